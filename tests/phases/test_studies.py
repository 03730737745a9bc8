"""The other studies on a per-phase network, costed again in OpenDSS."""

import pytest

import core
from tests.phases.circuits import draw, opened, script
from tests.support.opendss import solved


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    path = script(
        tmp_path_factory.mktemp("dss"),
        draw(4).text + "".join(f"New Generator.{b} bus1={b} kw=9\n" for b in ("a1", "b1")),
    )
    return path, opened(path)


def loss_kw(path, network, open_branches, more=""):
    switching = "".join(
        f"{'Open' if name in open_branches else 'Close'} Line.{name} {end}\n"
        for name in network.branches.id
        for end in (1, 2)
    )
    (changed := path.with_name("changed.dss")).write_text(path.read_text() + switching + more)
    return solved(changed).Losses[0] / 1000


def test_reconfiguration_is_costed_per_phase(drawn):
    result = core.reconfigure(drawn[1]).to_json()
    assert result["model"] == "per_phase" and len(result["solutions"]) > 1
    for solution in result["solutions"]:
        expected = loss_kw(*drawn, solution["open_branches"])
        assert solution["loss_kw"] == pytest.approx(expected, rel=1e-4)


def test_an_overloaded_service_does_not_decide_the_open_points(tmp_path):
    service = "New Transformer.v phases=1 buses=[a3.1 v.1] kvs=[7.2 .12] kvas=[1 1] xhl=.1\n"
    service += "New Load.v bus1=v.1 phases=1 kv=.12 kw=3 vminpu=.7"
    network = opened(script(tmp_path, draw(2).text + service))
    best = core.reconfigure(network).to_json()["solutions"]
    assert best[0]["feasible"]
    assert best[0]["cost"] == min(solution["cost"] for solution in best) and len(best) > 1


def test_new_generators_are_costed_per_phase(drawn):
    result = core.place_dg(drawn[1], units=1).to_json()
    best = result["solutions"][0]
    (unit,) = best["units"]
    (output,) = unit["dispatch"]
    added = f"New Generator.g bus1={unit['bus']} kw={output['p_kw']} kvar={output['q_kvar']}"
    assert result["model"] == "per_phase"
    assert best["cost"] == pytest.approx(loss_kw(*drawn, best["open_branches"], added), rel=1e-3)


def test_screening_finds_the_plans_that_restore_does(drawn):
    result = core.screen(drawn[1]).to_json()
    assert result["model"] == "per_phase" and any(fault["cost"] for fault in result["faults"])
    for fault in result["faults"]:
        plan = core.restore(drawn[1], fault_bus=[fault["id"]]).to_json()["plans"][0]
        assert fault["cost"] == pytest.approx(plan["cost"]["total"]), fault["id"]


def test_a_proof_says_that_it_is_for_the_balanced_equivalent(drawn):
    result = core.restore(drawn[1], fault_branch=["la1"], prove=True).to_json()
    assert result["model"] == "per_phase" and result["lower_bound"] is None
    assert result["proof"]["model"] == "balanced"
