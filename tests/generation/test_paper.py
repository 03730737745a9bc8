"""The figures of Bueno, Macedo and Romero, with each cost confirmed by power-grid-model."""

import numpy as np
import pytest

from core.formats.load import load_network
from tests.generation.support import grid_model_cost, scipy_loss_kw, study

# A run with less patience is the start of the default run with the same seed.
QUICK = {"patience": 60}
BY_UNITS = [27_136.86, 11_235.36, 5_073.20, 3_411.90]
PAPERS_IV = {
    "open_branches": ["11", "28", "31", "33", "34"],
    "units": [
        {"bus": bus, "generator": None, "dispatch": [{"p_kw": p, "q_kvar": 0} for p in p_kw]}
        for bus, p_kw in (
            ("25", (633, 1280, 2000)), ("17", (375, 753, 1212)), ("7", (476, 957, 1560))
        )
    ],
}  # fmt: skip


@pytest.fixture(scope="module")
def network():
    return load_network("baran-wu-33")


def confirmed_cost(network, solution):
    assert solution["cost"] == pytest.approx(grid_model_cost(network, solution), rel=1e-6)
    return solution["cost"]


def test_the_papers_own_scenario_iv_costs_more_than_it_prints(network):
    assert grid_model_cost(network, PAPERS_IV) == pytest.approx(29_327.01, abs=0.01)  # 29,320.81


@pytest.mark.parametrize("seed", range(10))
def test_five_scenarios_cost_no_more_than_the_papers(network, seed):
    result = study(network, compare="scenarios", seed=seed, **QUICK).to_json()
    papers = [119_551.79, 81_652.73, 33_835.95, grid_model_cost(network, PAPERS_IV), 5_073.20]
    assert [row["scenario"] for row in result["scenarios"]] == ["I", "II", "III", "IV", "V"]
    for row, paper in zip(result["scenarios"], papers, strict=True):
        assert confirmed_cost(network, row["solution"]) <= paper + 0.005
        assert row["solution"]["feasible"] == (row["scenario"] != "I")
    _, second, third, fourth, _ = (row["solution"] for row in result["scenarios"])
    assert second["open_branches"] == third["open_branches"] == ["7", "9", "14", "28", "32"]
    assert not any(step["q_kvar"] for unit in fourth["units"] for step in unit["dispatch"])


@pytest.mark.parametrize("units", [1, 2, 3, 4])
def test_scenario_v_beats_the_paper_on_every_seed(network, units):
    for seed in range(10):
        best = study(network, units=units, seed=seed, **QUICK).best.to_json()
        assert best["feasible"] and len({unit["bus"] for unit in best["units"]}) == units
        assert confirmed_cost(network, best) < BY_UNITS[units - 1]


def test_saving_rises_with_each_unit(network):
    result = study(network, units=4, compare="units", **QUICK).to_json()
    costs = [confirmed_cost(network, row["solution"]) for row in result["by_units"]]
    assert costs[0] == pytest.approx(81_652.73, abs=0.01)
    assert (np.array(costs[1:]) < BY_UNITS).all()
    assert result["by_units"][4]["solution"]["saving"] == pytest.approx(119_551.79 - costs[4])


def test_fibonacci_sizing_agrees_with_newton(network):
    newton, paper = (study(network, sizing=s, **QUICK).best for s in ("newton", "fibonacci"))
    assert confirmed_cost(network, paper.to_json()) == pytest.approx(newton.cost, rel=1e-5)
    coarse = study(network, sizing="fibonacci", fibonacci_kva=300, **QUICK).best
    assert coarse.cost > paper.cost


@pytest.mark.parametrize("options", [{"units": 2}, {"units": 1, "v_min": 0.95}])
def test_dispatch_is_as_good_as_scipys(network, options):
    result = study(network, **options, **QUICK)
    best = result.best.to_json()
    assert best["feasible"]
    for level, row in enumerate(best["levels"]):
        least_kw = scipy_loss_kw(network, result.problem.options, best, level)
        assert least_kw * (1 - 1e-4) < row["loss_kw"] < least_kw * (1 + 1e-6)


@pytest.mark.parametrize(("name", "most"), [("baran-wu-69", 2_816.03), ("sweden-533", 235)])
def test_larger_networks(name, most):
    network = load_network(name)
    for solution in study(network, patience=40).to_json()["solutions"]:
        assert solution["feasible"] and confirmed_cost(network, solution) < most
