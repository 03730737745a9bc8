"""The generator study, used as a planner would."""

import json

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from core.network.faults import Faults
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve as restore
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.selection import Element


@pytest.fixture
def study(operator):
    opened = operator.open("baran-wu-33", "generation")
    opened.form.set_value("patience", 60)
    return opened


def click_row(qtbot, table, row):
    at = table.visualRect(table.model().index(row, 0)).center()
    qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)


def test_units_go_on_the_buses_that_were_picked(operator, study, qtbot):
    operator.click("bus", "5")
    assert study.form.value("candidates") == ()
    operator.press(study.inputs.pick)
    for bus in ("1", "14", "18", "24", "30", "18"):
        operator.click("bus", bus)
    assert study.form.value("candidates") == ("14", "24", "30")
    operator.run()
    assert study.network.buses.ids(study.scene().new_units) == ["14", "24", "30"]
    assert len(study.results.dispatch.sheet.rows) == 9 and study.dispatch.output_kva.shape == (3, 3)
    click_row(qtbot, study.results.dispatch, 4)
    assert study.selection.elements == (Element("bus", "24"),)
    heavy = study.scene().flow.loss_kw
    study.level.setCurrentText("light")
    assert study.scene().flow.loss_kw == study.placement.topology.level_loss_kw[0] < heavy


def test_too_few_candidates_get_a_message(operator, study):
    menu = QMenu()
    study.fill_menu(menu, Hit(Element("bus", "17")))
    menu.actions()[1].trigger()
    assert study.form.value("candidates") == ("17", "18")
    operator.run()
    assert "more new units (3) than candidate buses (2)" in study.banner.text
    assert not study.results.add.isEnabled()


def test_scenarios_side_by_side_exported_and_saved(operator, study, qtbot, tmp_path):
    operator.press(study.inputs.scenarios)
    operator.wait()
    assert list(study.voltages.profiles) == ["I", "II", "III", "IV", "V"]
    assert study.saving.percent.round(1).tolist() == [0, 31.7, 72.4, 75.5, 95.8]
    click_row(qtbot, study.results.choices, 0)
    assert "below 0.9000 pu" in study.banner.text and not study.results.add.isEnabled()
    click_row(qtbot, study.results.choices, 3)
    assert study.network.buses.ids(study.scene().new_units) == ["7", "17", "25"]
    study.results.tabs.setCurrentWidget(study.results.switches)
    assert study.scene().changed.sum() == len(study.results.switches.sheet.rows) == 6
    operator.export(tmp_path / "study.xlsx")
    assert openpyxl.load_workbook(tmp_path / "study.xlsx")["Dispatch"]["A2"].value == "New at 7"
    state, cost = json.loads(json.dumps(study.save_state())), study.placement.cost
    study.reset()
    study.load_state(state)
    operator.wait()
    assert study.placement.cost == pytest.approx(cost) and len(study.result.scenarios) == 5
    opened = state["result"]["solutions"][0]["open_branches"]
    opened.append("1")  # It would leave every load dark, and so lose nothing.
    study.load_state(state)
    operator.wait()
    assert study.result is None and "does not fit" in study.banner.text
    opened.pop()
    state["result"]["solutions"][0]["units"][0]["bus"] = "gone"
    study.load_state(state)
    operator.wait()
    assert study.result is None and "does not fit" in study.banner.text


def test_saving_against_the_number_of_units(operator, study):
    operator.press(study.inputs.by_units)
    operator.wait()
    assert study.saving.isVisible() and study.saving.names == ["0", "1", "2", "3"]
    assert (np.diff(study.saving.percent) > 0).all()


def test_restoration_uses_the_added_units(operator, study):
    operator.run()
    operator.press(study.results.add)
    network = study.network
    assert network.buses.ids(network.generators.bus) == ["8", "25", "32"]
    assert network.branches.ids(~network.branches.closed) == ["5", "13", "20", "27", "35"]
    assert (
        study.can_export
        and not study.results.add.isEnabled()
        and "DG1, DG2, DG3" in study.banner.text
    )
    problem = RestorationProblem(Present.normal(network), Faults(branches=("2",)))
    plan = restore(problem, RestorationOptions(v_min=0.96)).to_json()["plans"][0]
    assert "DG1" in [step["target"] for step in plan["steps"] if step["action"] == "dispatch"]


def test_it_streams_and_can_be_cancelled(operator, study, qtbot):
    study.form.set_value("patience", 10**9)
    study.run()
    qtbot.waitUntil(lambda: study.result is not None, timeout=240_000)
    assert study.running and len(study.scene().new_units) == 3 and not study.results.add.isEnabled()
    study.cancel()
    operator.wait()
    assert "not run to its end" in study.banner.text and study.results.add.isEnabled()
