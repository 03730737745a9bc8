"""Updating a study from newer data in the window, and the list of the user's edits."""

from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox

from core.edits.edit import Edit
from core.formats.save import save_tables
from core.formats.study_file import read_study
from reconfig_desktop.shell.new_data.my_edits import MyEdits
from reconfig_desktop.shell.new_data.review import UpdateReview
from tests.edits.support import cell, edited, filing

Role = Qt.ItemDataRole


@pytest.fixture
def editor(operator, tmp_path):
    """The first filing is open, with a priority typed in at a2 and at b4."""
    save_tables(filing(), tmp_path / "2023.xlsx")
    newer = edited(filing(), Edit.remove("buses", "b4"), Edit.cell("buses", "a2", "p_kw", 130.0))
    save_tables(newer, tmp_path / "2024.xlsx")
    study = operator.open(tmp_path / "2023.xlsx", "editor")
    for row in (2, 9):
        study.tables.view.cells.setData(priority(study, row), "5")
    return study


def priority(editor, row):
    cells = editor.tables.view.cells
    return cells.index(row, cells.keys.index("priority"))


def review(operator, monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    operator.window.commands.actions["update_file"].trigger()
    operator.wait()
    return operator.dialog(UpdateReview)


def test_an_edited_cell_is_marked_and_can_be_reverted(editor):
    assert priority(editor, 2).data(Role.FontRole).bold()
    assert "Imported: 1" in priority(editor, 2).data(Role.ToolTipRole)
    assert priority(editor, 3).data(Role.FontRole) is None
    editor.tables.view.setCurrentIndex(priority(editor, 2))
    editor.tables.view.revert()
    assert editor.network.buses.priority[[2, 9]].tolist() == [1, 5]
    assert priority(editor, 2).data(Role.FontRole) is None


def test_an_update_is_reviewed_and_what_is_held_back_can_be_re_aimed(
    operator, window, editor, monkeypatch, tmp_path
):
    document = window.context.document
    operator.export(tmp_path / "old.reconfig", "save_as")
    dialog = review(operator, monkeypatch, tmp_path / "2024.xlsx")
    assert [dialog.tabs.tabText(at) for at in (0, 1)] == ["Held back (1)", "Carried (1)"]
    operator.press(dialog.cancel)
    assert len(document.network.buses) == 10
    operator.press(review(operator, monkeypatch, tmp_path / "2024.xlsx").take)
    assert [cell(document.network, "buses", "a2", key) for key in ("priority", "p_kw")] == [5, 130]
    assert window.session.modified
    operator.save_as(new := tmp_path / "new.reconfig")

    window.commands.actions["my_edits"].trigger()
    mine = operator.dialog(MyEdits)
    assert list(mine.tables[1].sheet.rows[0][:3]) == ["Buses", "b4", "Priority"]
    mine.tables[1].selectRow(0)
    operator.press(mine.apply)
    assert "no row 'b4'" in mine.banner.text
    operator.press(mine.re_aim)
    operator.dialog(QInputDialog).setTextValue("b3")
    operator.dialog(QInputDialog).accept()
    assert (cell(document.network, "buses", "b3", "priority"), document.held_back) == (5, ())
    assert mine.tabs.tabText(0) == "In force (2)"
    document.history.undo()
    window.session.save()
    assert len(read_study(new).report.held_back) == 1
    mine.tables[1].selectRow(0)
    operator.press(mine.dismiss)
    window.session.save()
    assert read_study(new).report.held_back == ()
    assert read_study(new).report.baseline.file == "2024.xlsx"
    assert len(read_study(tmp_path / "old.reconfig").tables["buses"]) == 10


def test_a_study_with_no_record_asks_for_its_first_file(operator, window):
    operator.open(Path(__file__).parent.parent / "formats" / "version-5.reconfig")
    window.commands.updater.start(Path("baran-wu-33"))
    assert "imported from?" in operator.dialog(QMessageBox).text()
    operator.answer("Cancel")
    assert operator.dialog(UpdateReview) is None


def test_an_incident_under_way_goes_on_in_the_updated_study(
    operator, window, editor, monkeypatch, tmp_path
):
    window.area.show_study("restoration")
    operator.click("bus", "a3")
    operator.run()
    operator.tick(4)
    before = window.context.operations.room
    guards, count = before.current.safeguards, len(before.log)
    assert guards
    operator.press(review(operator, monkeypatch, tmp_path / "2024.xlsx").take)
    operator.wait()
    room = window.context.operations.room
    assert (len(room.network.buses), room.current.safeguards) == (9, guards)
    assert len(room.log) > count
    assert "Stop order" in room.current.alarm


def test_a_study_from_a_workbook_asks_for_its_first_file_before_another_format(
    operator, editor, monkeypatch, tmp_path
):
    save_tables(edited(filing(), Edit.cell("buses", "a2", "p_kw", 130.0)), tmp_path / "2024.json")
    assert review(operator, monkeypatch, tmp_path / "2024.json") is None
    operator.answer("Go on without the file")
    operator.wait()
    dialog = operator.dialog(UpdateReview)
    assert dialog.tabs.tabText(0).startswith("Undecided") and "2023.xlsx" in dialog.notes.text
