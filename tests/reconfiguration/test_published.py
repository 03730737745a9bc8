"""The best known topologies of the literature."""

import pytest

from core.formats.load import load_network
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.study import solve

METHODS = ["bvns", "evolutionary"]


def run(name, **chosen):
    network = load_network(name)
    return solve(network, ReconfigurationOptions.for_network(network, **chosen))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "level", "before_kw", "after_kw"),
    [
        ("civanlar-16", None, 511.436, 466.127),
        ("baran-wu-33", "medium", 202.677, 139.551),
        ("baran-wu-69", "medium", 224.992, 98.605),
        ("taiwan-84", None, 531.994, 469.878),
        ("zhang-118", None, 1298.092, 869.730),
        ("brazil-136", None, 320.364, 280.193),
        ("sweden-533", None, 525.371, 431.670),
    ],
)
def test_reaches_the_best_known_loss(name, level, before_kw, after_kw, method):
    result = run(name, method=method, level=level, tradeoff=False)
    assert result.normal.loss_kw == pytest.approx(before_kw, abs=6e-4)
    assert result.best.loss_kw == pytest.approx(after_kw, abs=6e-4)
    assert result.best.feasible
    assert result.history[-1][1] == pytest.approx(result.best.cost, rel=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_the_voltage_limit_at_the_heavy_level_rules_out_the_cheapest(method):
    best = run("baran-wu-33", method=method, tradeoff=False).best
    assert best.open_branches == ("7", "9", "14", "28", "32")
    assert best.cost == pytest.approx(81652.73, abs=0.01)
    loose = run("baran-wu-33", method=method, tradeoff=False, v_min=0.85).best
    assert loose.open_branches == ("7", "9", "14", "32", "37")
    assert loose.v_min_pu == pytest.approx(0.8967, abs=1e-4)


def test_the_evolutionary_algorithm_works_as_published_without_any_descent():
    result = run("taiwan-84", method="evolutionary", descent_share=0, tradeoff=False, solutions=1)
    assert result.best.loss_kw < 469.878 * 1.002
    assert result.history[0][1] > result.best.cost * 1.02


def test_the_daily_sample_has_curves_that_peak_apart():
    network = load_network("brazil-136-daily")
    assert network.levels.hours.sum() == len(network.levels) == 24
    assert network.levels.residential.argmax() > network.levels.commercial.argmax()
    result = run("brazil-136-daily", tradeoff=False, patience=2)
    assert result.best.feasible
    assert result.best.cost < 0.9 * result.normal.cost
