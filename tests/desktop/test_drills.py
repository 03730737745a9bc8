"""Drills in the window, as a trainee and an instructor do them."""

import json

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QFileDialog, QLabel, QMessageBox, QScrollArea

import core
from core.formats.drill_file import read_scenario
from core.formats.study_file import read_study
from core.operations.field import Place
from reconfig_desktop.canvas.suspects import indicator_node
from reconfig_desktop.model.operations import operator_name
from reconfig_desktop.model.selection import Element
from reconfig_desktop.studies.shift.question import Question
from tests.desktop import test_language
from tests.desktop.conftest import PATIENCE_MS
from tests.desktop.drilling import Trainee, graded
from tests.desktop.reporting import click_in, menu_at, pick, press, right_click
from tests.switching.cases import two_feeders

portuguese = test_language.portuguese
FAULT = "h6ab1-h6ab2"  # beyond the fuse f-h6ab1


def pages(path):
    return [page.extract_text() for page in PdfReader(path).pages]


def by_hand(operator, *faults):
    """The instructor clicks the faults on the valley, and starts the drill with no adviser."""
    study = operator.open("valley-phases", "drill")
    for name in faults:
        operator.click("branch", name)
    operator.qtbot.keyClick(study.setting.adviser, Qt.Key.Key_Space)
    operator.run()
    return Trainee(operator)


def switch(trainee, name, button):
    press(trainee, trainee.study.field_bar.switch)
    pick(trainee, name, button)
    trainee.wait_for_crews()


def test_a_whole_drill_from_the_start_screen_to_its_record(operator, tmp_path):
    trainee = graded(operator, 2)
    window, study = trainee.window, trainee.study
    assert "a customer has rung" in trainee.briefing and window.windowTitle().startswith("DRILL")
    assert window.field.messages.sheet.rows == [("15:00", "⚠ " + trainee.drill.messages[0].text)]
    assert not study.scene().faults  # The fault is hidden, and so is its debrief.
    window.area.turn_to("debrief")
    assert trainee.debrief.result is None and not trainee.debrief.scene().faults
    window.area.turn_to("restoration")

    trainee.follow_the_adviser(until=study.panel.card.permit.isVisible)
    assert list(trainee.room.current.reports) == [Place("branch", FAULT)]
    trainee.export(tmp_path / "order.pdf")
    trainee.follow_the_adviser()
    found = trainee.finish()
    assert found.score >= 95 and not found.unsafe_actions
    assert window.area.current is trainee.debrief
    assert trainee.debrief.verdict.score.text() == f"Score: {found.score:.0f}"

    slider, dark = trainee.debrief.time.slider, []
    for key in (Qt.Key.Key_Home, Qt.Key.Key_End):
        trainee.qtbot.keyClick(slider, key)
        scene = window.area.diagram.scene
        dark.append((scene.faults.branches, bool(scene.topology.supplied.all())))
    assert dark == [((FAULT,), False), ((), True)]

    trainee.export(tmp_path / "record.pdf")
    record = pages(tmp_path / "record.pdf")
    assert "Ana" in record[0] and "Instructor" in record[0] and FAULT in "".join(record)
    assert all(page.endswith("DRILL") for page in record + pages(tmp_path / "order.pdf"))
    assert operator_name() != "Ana"


def test_with_the_adviser_off_nothing_is_advised_and_the_job_is_done_by_hand(operator):
    trainee = by_hand(operator, FAULT)
    window, study = trainee.window, trainee.study
    assert "adviser is off" in trainee.briefing and operator.window.area.shown != "drill"
    for name in ("flow", "restoration"):
        window.area.turn_to(name)
        scene = window.area.diagram.scene
        assert not (scene.suspect or scene.faults or scene.isolation or len(scene.likely))
    trainee.wait()
    assert study.situation.faults.unconfirmed and not study.desk.isVisible()
    assert not window.commands.run_button.isEnabled() and not study.guards.isVisible()
    assert not study.stages.buttons["hand"].isEnabled()

    right_click(trainee, "branch", FAULT, "Send a crew to patrol")
    assert window.field.crews.sheet.rows[0][0].startswith("Crew 1: Patrol")
    trainee.wait_for_crews()
    assert window.area.diagram.scene.faults.branches == (FAULT,)
    switch(trainee, "f-h6ab1", "Tag it")
    right_click(trainee, "branch", FAULT, "Issue a permit")
    trainee.skip()
    assert "Permit P-0001" in study.inputs.present.guards.text()
    right_click(trainee, "branch", FAULT, "Cancel the permit")
    trainee.wait_for_crews()
    for button in ("Take its tag off", "Close it"):
        switch(trainee, "f-h6ab1", button)
    assert trainee.drill.is_complete
    found = trainee.finish()
    assert found.score > 80 and not found.unsafe_actions

    trainee.debrief.run()
    window.cancel()  # Half a debrief would have a wrong score.
    trainee.wait()
    assert "stopped" in trainee.debrief.banner.text and not trainee.debrief.can_export


def test_livening_a_permit_ends_the_drill_and_it_can_be_rewound(operator):
    trainee = by_hand(operator, FAULT)
    right_click(trainee, "branch", FAULT, "Send a crew to patrol")
    trainee.wait_for_crews()
    switch(trainee, "f-h6ab1", "Tag it")
    right_click(trainee, "branch", FAULT, "Issue a permit")
    trainee.skip()
    minute = trainee.drill.minute
    switch(trainee, "f-h6ab1", "Close it")  # It is tagged, and nothing refuses that.
    assert trainee.drill.ended
    found = trainee.finish()
    shown = [text for text, _ in trainee.debrief.verdict.unsafe]
    assert found.score == 0 and any("permit" in text for text in shown)
    assert trainee.debrief.decisions.sheet_model.alarming
    assert "left unrepaired" in trainee.debrief.verdict.why.text()

    press(trainee, trainee.debrief.verdict.unsafe[0][1])
    assert trainee.window.area.current is trainee.study and trainee.debrief.result is None
    assert (trainee.drill.minute, trainee.drill.ended) == (minute, "")
    assert "Permit P-0001" in trainee.study.inputs.present.guards.text()
    right_click(trainee, "branch", FAULT, "Cancel the permit")
    trainee.wait_for_crews()
    trainee.follow_the_adviser()  # Restore gives the way back to normal.
    found = trainee.finish()
    assert found.score > 80 and not found.unsafe_actions and found.attempt.rewinds == (minute,)


def test_the_clock_runs_pauses_and_waits_for_a_dialog(operator):
    trainee = graded(operator, 1)
    window, clock, speeds = trainee.window, trainee.window.clock, trainee.window.bar.speeds
    trainee.press(speeds.buttons["60"])
    trainee.qtbot.waitUntil(lambda: trainee.drill.minute > 0, timeout=PATIENCE_MS)
    assert window.bar.time.text() == f"{trainee.room.clock():%H:%M:%S}" != "10:00:00"
    trainee.press(window.bar.briefing)
    minute, briefing = trainee.drill.minute, trainee.dialog(Question)
    trainee.qtbot.wait(600)
    assert trainee.drill.minute == minute and briefing.windowTitle().startswith("DRILL")
    trainee.press(briefing.cancel)

    right_click(trainee, "branch", "t6-t7", "Open t6-t7 by remote control")
    clock.run_for(5)
    assert "t6-t7" in trainee.drill.messages[-1].text and clock.speed == 1
    operator.window.context.operations.alarmed.emit()
    assert clock.speed == 0 and speeds.value == "0" and "NOT PART" in window.real_alarm.text


def test_routine_steps_run_on_until_one_needs_thought(operator):
    trainee = graded(operator, 4)
    study = trainee.study
    trainee.follow_the_adviser(until=lambda: study.is_begun and not study.search.finding)
    done = len(study.order.done)
    press(trainee, study.run_on)
    trainee.qtbot.waitUntil(lambda: not study.run_on.isChecked(), timeout=PATIENCE_MS)
    assert study.execution.line.step.confirm == "permit" and len(study.order.done) > done + 2
    assert not study.run_on.isVisible()


def test_a_drill_from_a_past_incident_leaves_the_real_study_alone(operator, window, tmp_path):
    real, saved = tmp_path / "real.reconfig", tmp_path / "drill.reconfig"
    study = operator.open("civanlar-16")
    operator.run()
    operator.tick()
    faults = list(study.room.current.reports)
    operator.export(real, "save")
    study.form.set_value("v_min", 0.8)  # This is not saved yet.
    window.session.keep_copy()
    (copy,) = window.session._recovery.folder.glob("*.reconfig")
    before = real.read_bytes(), read_study(copy).studies, study.save_state()

    editor = window.area.show_study("drill")
    press(operator, editor.script.past)
    operator.confirm()
    assert [event.place for event in editor.table.events] == faults
    press(operator, editor.script.save)
    operator.dialog(QFileDialog).setOption(QFileDialog.Option.DontConfirmOverwrite)
    operator.save_as(real)
    assert "is no drill" in window.banner.text
    press(operator, editor.script.save)
    operator.save_as(saved)
    assert read_scenario(saved, core.load_network(saved)).events == editor.scenario.events

    window.opener.open(saved)
    trainee = Trainee(operator)
    trainee.skip()
    minute = trainee.drill.minute
    assert minute and read_study(saved).studies["restoration"]["drill"]["minute"] == minute
    assert not trainee.window.commands.actions["open"].isEnabled()
    trainee.window.close()
    assert window.drills.window is None and window.session.modified
    assert (real.read_bytes(), read_study(copy).studies, study.save_state()) == before


def test_the_instructor_draws_a_drill_and_adds_events(operator):
    editor = operator.open("valley-phases", "drill")
    operator.run()
    assert editor.banner.text.startswith("Hide a fault first")
    operator.qtbot.keyClicks(editor.setting.at, "19:30")
    press(operator, editor.script.draw)
    (drawn,) = editor.scenario.events
    assert editor.scenario.at == "19:30" and editor.scene().faults

    menu = menu_at(operator, "branch", "t6-t7")
    assert not [each for each in menu.actions() if "indicator" in each.text()]  # It has none.
    click_in(operator, menu, "Stuck switch")
    press(operator, editor.script.storm)
    operator.confirm(At_minute="20")
    first, stuck, *storm = editor.scenario.events
    assert first == drawn and (stuck.kind, stuck.id) == ("stuck", "t6-t7")
    assert len(storm) >= 3 and all(each.place and each.minute >= 20 for each in storm)

    editor.setting.at.setText("teatime")
    operator.run()
    assert "teatime" in editor.banner.text and operator.window.drills.window is None
    assert not operator.window.session.modified


def test_a_damaged_drill_gets_one_message_and_no_window(operator, window, tmp_path):
    editor = operator.open("civanlar-16", "drill")
    press(operator, editor.script.draw)
    press(operator, editor.script.save)
    operator.save_as(path := tmp_path / "drill.reconfig")
    record = json.loads(path.read_text("utf-8"))
    record["studies"]["restoration"]["drill"]["scenario"] = "?"
    path.write_text(json.dumps(record), "utf-8")
    window.opener.open(path)
    operator.qtbot.waitUntil(lambda: bool(window.banner.text), timeout=PATIENCE_MS)
    assert "damaged" in window.banner.text and window.drills.window is None
    assert window.context.document.network.name == "civanlar-16"


@pytest.mark.parametrize("answer", ["Cancel", "Don't save"])
def test_closing_the_main_window_asks_about_the_drill_first(operator, window, answer):
    trainee = graded(operator, 2)
    trainee.skip()
    window.close()
    assert "attempt" in trainee.dialog(QMessageBox).text()
    trainee.answer(answer)
    if answer == "Cancel":
        QCoreApplication.processEvents()
        assert window.isVisible() and trainee.window.isVisible()
    else:
        operator.qtbot.waitUntil(lambda: not window.isVisible())
        assert window.drills.window is None


def test_a_drill_in_portuguese_fits_a_small_screen(portuguese, operator, window):
    for card in window.start.drill_cards:
        for text in card.findChildren(QLabel):
            assert text.heightForWidth(text.width()) <= text.height()
            assert text.wordWrap() or text.sizeHint().width() <= text.width()
    trainee = graded(operator, 2)
    assert trainee.window.windowTitle().startswith("SIMULADO")
    for look in (trainee.skip, trainee.finish):
        look()
        areas = [each for each in trainee.window.findChildren(QScrollArea) if each.isVisible()]
        assert trainee.window.width() == 1366
        assert not any(each.horizontalScrollBar().maximum() for each in areas)


def test_flags_follow_a_second_trip_and_nothing_gives_the_scenario_away(operator, tmp_path):
    indicated = {name: {"fault_indicator": "remote"} for name in ("a3", "a4", "b2")}
    core.save_network(two_feeders(branches=indicated), tmp_path / "town")
    study = operator.open(str(tmp_path / "town"), "drill")
    operator.click("bus", "a3")
    operator.window.context.selection.set([Element("bus", "a3")])
    operator.qtbot.keyClick(study.setting.adviser, Qt.Key.Key_Space)
    operator.run()
    trainee = Trainee(operator)
    assert not operator.window.context.selection.elements

    def flags():
        scene = trainee.window.area.diagram.scene
        kinds = {pin.node: pin.symbol for pin in scene.pins if pin.symbol.endswith("seen")}
        return [kinds.get(indicator_node(scene.network, name)) for name in indicated]

    assert flags() == ["seen", "unseen", None]
    switch(trainee, "a3", "Open it")
    switch(trainee, "t4", "Close it")
    assert flags()[1:] == ["seen", "seen"]
    found = trainee.finish()
    assert trainee.debrief.curves.curves.end >= found.minutes  # Everyone is still off.
