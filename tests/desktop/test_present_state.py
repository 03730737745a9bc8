"""Every tab works from the one present state, and says so. Alarms reach the operator anywhere."""

import json

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QMessageBox

from core.network.build import check_tables, to_tables
from core.network.faults import Faults
from core.operations.intake import Request
from reconfig_desktop.printing.preview import Preview
from tests.desktop import test_operator_hand
from tests.desktop.test_hours import feeders
from tests.desktop.test_operator_hand import choose, dark, scene_of
from tests.desktop.test_safeguards import leave
from tests.switching.cases import actions, two_feeders

study = test_operator_hand.study


def state_text(operator):
    return operator.window.area.state_bar.text.full_text


def switch_to_normal(operator):
    operator.qtbot.keyClick(operator.window.area.state_bar.normal, Qt.Key.Key_Space)


def open_ids(operator):
    scene = scene_of(operator)
    return set(scene.network.devices.ids(~scene.shown_state.closed))


def transfer_a4(operator):
    """Record that a4 is fed from the other feeder."""
    operator.window.area.show_study("restoration")
    choose(operator, "t4", "Record that it is now closed")
    choose(operator, "a4", "Record that it is now open")


def test_each_tab_names_its_state_and_draws_it(operator, window):
    operator.open(two_feeders())
    transfer_a4(operator)
    for name in window.area.kinds:
        window.area.show_study(name)
        is_operational = name in ("restoration", "storm", "flow", "windows")
        start = "Present state. Open: a4. Closed: t4." if is_operational else "Normal state"
        assert state_text(operator).startswith(start) and window.area.state_bar.isVisible(), name
        assert open_ids(operator) == ({"t3", "a4"} if is_operational else {"t3", "t4"}), name


def test_a_flow_has_the_tags_and_goes_out_of_date_with_the_present_state(operator, window, study):
    operator.tick(2)
    window.area.show_study("flow")
    assert not window.area.state_bar.normal.isVisible()
    flow = window.area.show_study("planning_flow")
    flow.use_normal_state(False)
    operator.run()
    assert flow.network.devices.ids(scene_of(operator).tagged) == ["a2"] and "a1" in dark(operator)
    switch_to_normal(operator)
    assert not flow.can_export and state_text(operator).startswith("Normal state")
    operator.run()
    assert flow.result.flow.supplied.all() and not len(scene_of(operator).tagged)
    switch_to_normal(operator)
    operator.run()
    study.operations.act(lambda room: room.add_note("The crew is on its way."))
    assert flow.can_export
    window.area.show_study("restoration")
    operator.tick()
    assert not flow.can_export and "present state has changed" in flow.banner.text


def test_the_present_state_is_there_before_restoration_is_shown(operator, window):
    network = two_feeders()
    tables, document = to_tables(network), window.context.document
    tables["buses"].columns["kv"] = ["high"] * len(network.buses)
    document.open(network, tables=tables, problems=check_tables("test", tables)[1])
    assert window.area.shown == "editor"
    document.edit("Mend", to_tables(network))
    flow = window.area.show_study("flow")
    operator.run()
    assert flow.result.flow.supplied.all() and len(flow.result.flow.supplied) == 9


def find_windows(operator):
    study = operator.window.area.show_study("windows")
    operator.click("bus", "a1")
    study.form.set_value("at", "12:00")
    study.form.set_value("days", 1.0)
    operator.run()
    study.table.select_rows([1])
    return study


def test_an_order_from_the_normal_state_is_marked_on_every_page(operator, window, tmp_path):
    restoration = operator.open(feeders())
    window.area.show_study("windows")
    switch_to_normal(operator)
    operator.press(find_windows(operator).plan)
    operator.wait()
    preview = operator.dialog(Preview)
    printer = preview.printer()
    printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
    printer.setOutputFileName(str(tmp_path / "order.pdf"))
    preview.paintRequested.emit(printer)
    pages = [page.extract_text() for page in PdfReader(tmp_path / "order.pdf").pages]
    assert len(pages) > 1 and all("NOT FOR SWITCHING" in " ".join(p.split())[:90] for p in pages)
    assert not restoration.room.current.reports and restoration.order is None


@pytest.mark.parametrize("own_time", [None, "09:00"])
def test_a_fault_after_planned_work_is_not_checked_at_the_works_time(operator, own_time):
    restoration = operator.open(feeders())
    restoration.form.set_value("at", own_time)
    operator.press(find_windows(operator).plan)
    operator.wait()
    restoration.load_state(json.loads(json.dumps(restoration.save_state())))
    operator.wait()
    assert restoration.result.options.at == restoration.form.value("at") == "20:00"
    operator.press(restoration.inputs.faults.clear_button)
    operator.click("bus", "a1")
    operator.run()
    assert not restoration.result.problem.planned and restoration.result.options.at == own_time


def test_a_time_typed_for_planned_work_ends_with_it(operator):
    restoration = operator.open(feeders())
    operator.qtbot.keyClicks(restoration.form.editors["at"], "20:00")
    operator.qtbot.keyClick(restoration.inputs.faults.planned, Qt.Key.Key_Space)
    operator.click("bus", "a1")
    assert restoration.form.value("at") == "20:00"
    operator.press(restoration.inputs.faults.clear_button)
    assert restoration.form.value("at") is None


def test_a_request_during_an_incident_opens_another_only_if_it_is_meant(operator, study):
    operator.tick(6)
    order, request = study.order, {"for": Request(Faults(("b3",))), "options": {"load_factor": 0.5}}
    study.receive(request)
    operator.answer("No")
    assert len(study.room.incidents) == 1 and study.order is order
    study.receive(request)
    operator.answer("Open a new incident")
    operator.wait()
    assert study.room.current.number == 2 and study.result.options.load_factor == 0.5
    assert {"a2", "a3"} <= set(study.result.problem.present.fixed)
    operator.qtbot.keyClick(study.headline.incidents, Qt.Key.Key_Up)
    assert study.form.value("load_factor") == 1


def test_a_reconfiguration_order_follows_the_present_state_and_adopting_moves_nothing(
    operator, window
):
    restoration = operator.open(two_feeders(branches={"a4": {"r_ohm": 3}}))
    planner = window.area.show_study("reconfiguration")
    operator.run()
    first, before = planner.order, restoration.room.state.closed.copy()
    operator.press(planner.panel.adopt_button)
    operator.wait()
    assert (restoration.room.state.closed == before).all()
    assert (planner.network.devices.closed != before).any() and planner.can_print
    window.context.document.history.undo()
    window.context.document.history.redo()
    assert (restoration.room.state.closed == before).all()
    window.context.document.history.undo()

    operator.run()
    window.area.show_study("restoration")
    choose(operator, "t3", "Record that it is now closed")
    assert not planner.can_print
    choose(operator, "b2", "Record that it is now open")
    choose(operator, "b2", "May be closed again")
    operator.wait()
    assert actions(planner.order.order.steps) != actions(first.order.steps)
    assert (planner.order.outage.start.closed == restoration.room.state.closed).all()


def test_a_parallel_raises_an_alarm_until_it_is_opened(operator, window):
    restoration, bar = operator.open(two_feeders()), window.area.alarms
    choose(operator, "t4", "Record that it is now closed")
    window.area.show_study("screening")
    assert bar.isVisible() and "t4 has paralleled two sources" in bar.texts[0]
    operator.press(bar.buttons[0])
    assert window.area.current is restoration
    operator.run()
    assert actions(restoration.plan.order.steps) == ["open t4"]
    operator.double_click("bus", "a2")
    assert restoration.situation.faults and bar.isVisible()
    choose(operator, "t4", "Record that it is now open")
    assert not bar.isVisible()


def test_a_stopped_order_raises_an_alarm_that_leads_to_its_incident(operator, window, study):
    bar = window.area.alarms
    operator.tick(4)
    operator.double_click("bus", "b3")
    operator.answer("Open a new incident")
    window.area.show_study("flow")
    assert bar.isVisible() and "of incident 1" in bar.texts[0] and "b3" in bar.texts[0]
    operator.press(bar.buttons[0])
    assert window.area.current is study and study.room.current.number == 1
    window.workplace.show_page("log")
    table = study.log.table
    assert [table.sheet.rows[row][3] for row in table.sheet_model.alarming] == ["Alarm"]
    operator.run()
    assert bar.isVisible()
    operator.begin()
    assert not bar.isVisible()


def test_an_unexplained_switch_blocks_the_way_back_until_it_may_be_closed(operator):
    study = operator.open(two_feeders())
    choose(operator, "a4", "Record that it is now open")
    assert "no known reason: a4" in study.inputs.present.guards.text()
    operator.run()
    assert not (study.plan and actions(study.plan.order.steps))
    assert "a4" in " ".join([study.banner.text, *study.panel.warnings.warnings])
    choose(operator, "a4", "May be closed again")
    assert not study.inputs.present.guards.text()
    operator.run()
    assert actions(study.plan.order.steps) == ["close a4"]


def test_closing_an_incident_keeps_the_switches_and_restore_leads_back(operator):
    study = operator.open(two_feeders())
    transfer_a4(operator)
    operator.click("bus", "a2")
    operator.run()
    operator.tick(len(study.order.left))
    operator.close_incident()
    assert not study.room.is_under_way and open_ids(operator) == {"t3", "a4"}
    assert "way back" in study.panel.hint.text()
    operator.run()
    assert sorted(actions(study.plan.order.steps)) == ["close a4", "open t4"]


def test_a_what_if_names_the_dead_section_that_it_would_energise(operator):
    study = operator.open(two_feeders())
    choose(operator, "a4", "Record that it is now open")
    operator.click("bus", "b1")
    operator.press(study.stages.buttons["hand"])
    operator.click("branch", "t3")
    operator.click("branch", "t4")
    operator.wait()
    assert "dead section would be energised: buses a4" in study.what_if.verdict.text
    assert not study.what_if.make_plan.isEnabled()


def test_the_last_incident_leads_back_to_normal_whatever_the_other_has_left(operator, study):
    operator.tick(len(study.plan.order.steps))
    operator.press(study.headline.add)
    operator.click("bus", "b2")
    operator.run()
    operator.tick(len(study.plan.order.steps))
    for key in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Up):
        operator.qtbot.keyClick(study.headline.incidents, key)
        if study.situation.faults:
            leave(operator, study)
        if study.situation.has_work:
            operator.run()
            operator.tick(len(study.order.left))
    assert (study.room.state.closed == study.network.devices.closed).all()


def test_a_secured_infeed_is_listed(operator):
    study = operator.open(two_feeders())
    operator.click("bus", "S")
    operator.run()
    operator.tick(len(study.plan.order.steps))
    assert "Infeeds secured: S." in study.inputs.present.guards.text()


def test_a_step_that_breaks_a_limit_looks_different_and_asks(operator):
    units = "id,bus,max_kva,dispatchable,p_kw\nG,a1,900,no,800"
    network = two_feeders({"a1": {"p_kw": 2000}}, {"a1": {"max_a": 90}}, generators=units)
    study = operator.open(network)
    choose(operator, "a3", "Record that it is now open")
    operator.click("bus", "a2")
    operator.run()
    operator.begin()
    card = study.panel.card
    while not any(step.breaks_limit for step in study.order.left[0].steps):
        assert card.property("role") == "next" and card.done.text() == "Done"
        operator.tick()
    done = len(study.order.done)
    assert card.property("role") == "danger" and card.done.text() == "Accept…"
    operator.press(card.done)
    operator.answer("Not yet")
    assert len(study.order.done) == done and not operator.dialog(QMessageBox)
    operator.press(card.done)
    operator.answer("Accept it: the step is done")
    assert len(study.order.done) == done + 1
