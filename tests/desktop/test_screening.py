import json

import numpy as np
import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt

from reconfig_desktop.model.selection import Element
from tests.screening.networks import leaning_on_a_generator, with_contracts


@pytest.fixture
def study(operator):
    """Screened at half the load, where the tie is enough, and at twice the load."""
    made = operator.open(with_contracts(), "screening")
    made.form.set_value("load_factor", 0.5)
    made.form.set_value("compare_load_factor", 2.0)
    operator.run()
    return made


def click_row(qtbot, table, place, twice=False):
    at = table.visualRect(table.model().index(place, 0)).center()
    qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    if twice:
        qtbot.mouseDClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)


def test_a_double_click_opens_the_plans_at_the_load_on_show(operator, study, qtbot):
    operator.press(study.panel.factors.buttons["second"])
    name, unserved_kva, _, cost, *_ = study.panel.faults.sheet.rows[1]
    assert (name, unserved_kva) == ("a", 1000)
    click_row(qtbot, study.panel.faults, 1, twice=True)
    operator.wait()
    restoration = operator.window.area.current
    assert restoration.result.problem.faults.buses == ("a",)
    assert restoration.result.plans[0].cost.total == cost


def test_the_heat_maps_and_the_chosen_fault_follow_the_clicks(operator, study, qtbot):
    np.testing.assert_allclose(study.scene().heat.buses, [np.nan, 0, 0, 0, 20, 0, 0])
    operator.press(study.maps.buttons["change"])
    np.testing.assert_allclose(study.scene().heat.buses, [np.nan, 1000, 400, 0, 60, 0, 1000])
    operator.press(study.panel.factors.buttons["second"])
    operator.click("bus", "f")
    assert study.panel.faults.selected_rows() == [1]
    assert "Fault on bus a, f\n1,000 of 1,000 kVA" in study.panel.detail.text()
    assert study.network.buses.ids(study.scene().highlighted_buses) == ["b", "=c"]
    study.panel.tabs.setCurrentWidget(study.panel.bottlenecks)
    click_row(qtbot, study.panel.bottlenecks, 0)
    assert study.selection.elements == (Element("branch", "tie"),)


def test_results_are_exported_saved_and_go_stale(operator, study, tmp_path):
    operator.export(tmp_path / "out.xlsx")
    operator.wait()
    assert load_workbook(tmp_path / "out.xlsx")["Faults"].max_row == 8
    state, expected = json.loads(json.dumps(study.save_state())), study.result.to_json()
    study.form.set_value("v_min", 0.9)
    assert (study.result, study.scene().heat, study.can_export) == (None, None, False)
    study.reset()
    study.load_state(state)
    operator.wait()
    assert study.result.to_json() == expected


def test_a_fault_with_no_plan_comes_first_and_says_why(operator, qtbot):
    study = operator.open(leaning_on_a_generator(), "screening")
    study.form.set_value("faults", "branches")
    operator.run()
    click_row(qtbot, study.panel.faults, 0)
    assert "Fault on branch ag\nThe power flow has no solution" in study.panel.detail.text()
    assert "no plan" in study.banner.text
    assert np.isnan(study.scene().heat.branches).tolist() == [False, True, False]


def test_a_transformer_that_is_fed_backwards_is_selected_as_a_branch():
    assert Element.violating("backfeed", "T1") == Element("branch", "T1")
