"""Variants in the window: drawn by clicks, compared, proposed, saved and adopted."""

import pytest
from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QInputDialog, QMessageBox

import core
from core.edits.rows import with_cells, with_new_ids, without_rows
from core.reports.spreadsheet import write_sheets
from core.reports.variants import variants_sheet
from core.variants.changes import NewTie, Reconductor, RemoteSwitch, Variant
from reconfig_desktop.cli.main import main
from reconfig_desktop.model.selection import Element
from reconfig_desktop.studies.shift.question import Question
from reconfig_desktop.studies.study import PLAN, workspace_of
from reconfig_desktop.studies.variants.change_dialog import ChangeDialog
from tests.desktop import test_language
from tests.variants.networks import village

portuguese = test_language.portuguese
TIE = Variant("Tie", (NewTie("b2", "c2"),))


@pytest.fixture
def study(operator):
    return operator.open(village(), "variants")


def draw(operator, study, mode, *clicks, **typed):
    operator.press(study.pencil.modes.buttons[mode])
    for click in clicks:
        operator.click(*click.split())
    return operator.confirm(**typed)


def listed(study):
    names = study.panel.names
    return [names.item(at).text() for at in range(names.count())]


def choose(study, text):
    next(each for each in study.panel.menu.actions() if each.text().startswith(text)).trigger()


def test_variants_are_drawn_compared_and_saved(operator, window, study, tmp_path, capsys):
    draw(operator, study, "tie", "bus b2", "bus c2", **{"Your own price ($)": "1,500"})
    draw(operator, study, "remote", "branch ab")
    assert study.scene().new_ties == [(4, 6)]
    operator.press(study.panel.new)
    draw(operator, study, "conductor", "bus s", "bus b2")
    operator.press(study.panel.rename)
    operator.dialog(QInputDialog).setTextValue("<b>Thick")
    operator.dialog(QInputDialog).accept()
    assert study.shelf.variants == (
        Variant("Variant 1", (NewTie("b2", "c2", price=1500), RemoteSwitch("ab"))),
        Variant("<b>Thick", (Reconductor("thick", (), "s", "b2"),)),
    )
    assert study.network.branches.ids(study.scene().restrung) == ["sb", "b"]
    operator.run()
    shown = study.compared.overview.sheet.rows
    assert [(row[0], row[-1]) for row in shown[1:]] == [("Variant 1", "21,500*"), ("<b>Thick", 1e5)]
    study.compared.overview.selectRow(1)
    assert study.shelf.at == 0
    assert study.compared.faults.sheet.rows[0][2] == 0
    window.commands.actions["save_as"].trigger()
    operator.save_as(path := tmp_path / "plan.reconfig")
    before, variants = study.result.to_json(), study.shelf.variants
    operator.open("baran-wu-33", "variants")
    assert listed(study) == []
    operator.open(path, "variants")
    assert (study.shelf.variants, study.result.to_json()) == (variants, before)
    assert main(["compare", str(path), "--workers", "1"]) == 0
    assert "<b>Thick" in capsys.readouterr().out


def test_a_wrong_value_keeps_the_dialog_open_and_escape_lifts_the_pencil(operator, study):
    dialog = draw(operator, study, "tie", "bus b2", "bus c2", **{"Length (km)": "far"})
    assert "must be a number" in dialog.banner.text
    operator.press(dialog.cancel)
    operator.click("bus", "a1")
    assert study.pencil.first == 1
    operator.qtbot.keyClick(operator.canvas, Qt.Key.Key_Escape)
    assert (study.pencil.first, study.shelf.variants) == (None, ())
    assert "remote control already" in draw(operator, study, "remote", "branch sd").banner.text
    assert operator.dialog(ChangeDialog)


def test_no_order_uses_a_variant_until_it_is_adopted(operator, window, study, tmp_path):
    def closed_by_an_order():
        window.commands.actions["save"].trigger()
        operator.wait()
        plan = core.restore(core.load_network(path), fault_bus="c1").to_json()["plans"][0]
        return [step["target"] for step in plan["steps"] if step["action"] == "close"]

    window.commands.actions["save_as"].trigger()
    operator.save_as(path := tmp_path / "plan.reconfig")
    study.shelf.add(TIE)
    operator.run()
    room = window.context.operations.room
    assert "tie-b2-c2" not in room.network.branches.index
    assert closed_by_an_order() == []
    operator.press(study.panel.adopt)
    operator.answer("Put into the network")
    assert listed(study) == ["Tie (in the network)"]
    assert room.network.open_branches(room.state.closed) == ["ab", "tie-b2-c2"]
    assert "tie-b2-c2" in closed_by_an_order()
    window.commands.actions["undo"].trigger()
    assert (listed(study), len(study.network.branches)) == (["Tie"], 9)


def test_a_variant_follows_a_new_id_and_outlasts_its_bus(window, study):
    study.shelf.add(TIE)
    document = window.context.document
    tables = with_new_ids(document.tables, {"buses": {"c2": "end"}})
    document.edit("", tables, renamed={Element("bus", "c2"): "end"})
    assert study.shelf.changes[0].to_bus == "end"
    document.edit("", without_rows(document.tables, "buses", [6]))
    assert listed(study) == ["Tie (does not fit)"]
    assert "has no bus 'end'" in study.panel.changes.sheet.rows[0][0]
    assert not study.panel.adopt.isEnabled()


def test_the_last_edits_leave_the_network_and_become_a_variant(operator, window, study):
    document = window.context.document
    for row, p_kw in ((1, 450.0), (2, 900.0)):
        document.edit("Edit", with_cells(document.tables, "buses", {"p_kw": {row: p_kw}}))
    choose(study, "Make a variant")
    operator.dialog(Question).fields["From the edit"].setCurrentIndex(1)
    operator.confirm()
    assert study.network.buses.p_kw[1:3].tolist() == [450, 500]
    assert study.shelf.built(study.shelf.changes).network.buses.p_kw[1:3].tolist() == [450, 900]


def test_variants_are_read_from_a_table_copied_and_deleted(operator, study, tmp_path):
    write_sheets(path := tmp_path / "v.xlsx", [variants_sheet([TIE])])
    choose(study, "Read variants")
    operator.save_as(path)
    operator.run()
    operator.press(study.panel.copy)
    assert [each.name for each in study.result.variants] == listed(study) == ["Tie", "Tie (2)"]
    draw(operator, study, "remote", "branch ab")
    assert "Not compared yet: Tie (2)" in study.banner.text
    operator.press(study.panel.delete)
    assert operator.dialog(QMessageBox)
    operator.answer("Delete")
    assert (listed(study), study.banner.text) == (["Tie"], "")


def test_a_proposal_is_drawn_and_becomes_a_variant(operator, study):
    study.form.set_value("tie_distance", 1500.0)
    study.tabs.setCurrentWidget(study.proposals)
    operator.press(study.proposals.propose)
    operator.wait()
    best = study.proposals.result.proposals[0]
    assert study.scene().new_ties or len(study.scene().restrung)
    operator.press(study.proposals.keep)
    assert study.shelf.changes == best.changes
    study.shelf.rename("A name that is far too long for one line of the list of variants")
    names = study.panel.names
    assert names.visualItemRect(names.item(0)).height() > 1.5 * names.fontMetrics().height()
    operator.run()
    gain = study.result.to_json()["variants"][0]["difference"]["mean_dark_kva"]
    assert gain == pytest.approx(-best.gain_kva)
    state = study.save_state()
    study.form.set_value("tie_distance", 900.0)
    assert (study.proposals.result, bool(study.result)) == (None, True)
    study.load_state(state)
    assert study.proposals.result.proposals[0].changes == best.changes


def test_every_tab_of_the_plan_workspace_shows_in_portuguese(portuguese, operator, window):
    operator.open(village())
    tabs, commands = window.area.navigator.tabs, window.commands
    for name in (name for name in window.area.kinds if workspace_of(name) == PLAN):
        window.area.show_study(name)
        QCoreApplication.processEvents()
        assert window.width() == 1366
        assert tabs.width() >= tabs.sizeHint().width(), name
        assert commands._named_buttons[0].isVisible()
