"""The reconfiguration study, driven through the window."""

import json

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from reconfig_desktop.studies.reconfiguration.levels_editor import LevelsDialog


def optimised(operator, name):
    study = operator.open(name, "reconfiguration")
    operator.run()
    return study


def click_row(operator, table, row):
    at = table.visualRect(table.model().index(row, 0)).center()
    operator.qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    operator.wait()


def test_from_optimise_to_a_printed_order_and_a_new_normal_state(operator, tmp_path):
    study = optimised(operator, "baran-wu-33")
    assert ("Cost of losses", "$81,652.73") in study.panel.figures.figures
    assert study.scene().changed.sum() == len(study.panel.steps.sheet.rows) == 10
    assert study.scene().flow.v_min_pu == pytest.approx(0.9027, abs=1e-4)
    assert study.can_print

    click_row(operator, study.panel.best, 3)
    assert len(study.panel.steps.sheet.rows) == 8
    operator.export(tmp_path / "order.pdf")
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "order.pdf").pages)
    assert "Open switch 11" in " ".join(text.split())
    operator.export(tmp_path / "all.json")
    assert len(json.loads((tmp_path / "all.json").read_text())["order"]["steps"]) == 8

    operator.press(study.panel.adopt_button)
    branches = study.network.branches
    assert branches.ids(~branches.closed) == ["7", "11", "28", "32", "34"]
    operator.wait()
    assert study.can_print and study.scene().changed.sum() == 8
    study.document.history.undo()
    assert not study.can_print


def test_levels_and_sides_change_what_is_drawn(operator):
    study = optimised(operator, "baran-wu-33")
    study.panel.details.setCurrentWidget(study.panel.levels)
    click_row(operator, study.panel.levels, 1)
    lowest = {name: v_pu.min() for name, v_pu in study.voltages.profiles.items()}
    assert lowest == pytest.approx({"Before": 0.9131, "After": 0.9413}, abs=1e-4)
    operator.press(study.shown.side.buttons["before"])
    assert (study.scene().shown_state.closed == study.network.branches.closed).all()

    study.tradeoff.picked.emit(1)
    operator.wait()
    assert study.solution.operations == 2
    assert study.tradeoff.broken == [0, 1, 2]
    assert "breaks a limit" in study.banner.text


def test_a_saved_state_brings_back_the_chosen_topology(operator):
    study = optimised(operator, "civanlar-16")
    click_row(operator, study.panel.best, 2)
    chosen, state = study.solution.open_branches, json.loads(json.dumps(study.save_state()))
    study = operator.open("civanlar-16", "reconfiguration")
    assert study.result is None
    study.load_state(state)
    assert study.save_state() == state
    with operator.qtbot.assertNotEmitted(study.edited):
        operator.wait()
    assert study.solution.open_branches == chosen
    assert study.order is not None


def test_closed_loops_can_be_opened_and_adopted(operator):
    network = operator.open("civanlar-16").network
    study = optimised(operator, network.with_closed(np.ones(16, bool)))
    opened = [step.device for step in study.order.order.steps if step.action == "open"]
    assert sorted(opened) == ["16", "7", "8"]
    operator.press(study.panel.adopt_button)
    assert study.network.branches.ids(~study.network.branches.closed) == ["7", "8", "16"]


def test_the_levels_editor_refuses_bad_cells_and_applies_good_ones(operator, window, qtbot):
    study = optimised(operator, "civanlar-16")
    operator.press(study.inputs.edit_button)
    dialog = window.findChild(LevelsDialog)
    editor = dialog.editor
    editor.table.item(0, 1).setText("-3")
    assert "row 1: hours must be at least 0" in editor.banner.text
    assert not dialog.apply_button.isEnabled()

    QApplication.clipboard().setText("day\t16\t0.1\t1\nnight\t8\t0.05\t0.5\n")
    editor.table.setCurrentCell(0, 0)
    qtbot.keyClick(editor.table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    operator.press(editor.add_button)
    assert editor.levels.name == ("day", "night", "level 3")
    operator.press(editor.remove_button)
    assert editor.price.curves[""].tolist() == [0.1, 0.05]
    operator.press(dialog.apply_button)
    assert study.result is None

    study.inputs.level.setFocus()
    qtbot.keyClick(study.inputs.level, Qt.Key.Key_Down)
    operator.run()
    assert study.result.problem.level_names == ("day",)
    assert study.result.best.cost == pytest.approx(1.6 * 466.127, abs=0.01)
