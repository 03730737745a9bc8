"""Closed loops and weak services on a per-phase network, replayed in OpenDSS."""

import pytest

import core
from benchmarks.opendss_replay import replay
from core.errors import FlowError
from tests.phases.circuits import line, load, opened, script
from tests.phases.test_restore import twin
from tests.support.opendss import assert_same_flow, solved

LINES = (("la", "s", "a0"), ("l0", "a0", "a1"), ("l1", "a1", "a2"), ("l2", "a2", "a3"))
LINES += (("ring", "a1", "a3"), ("lb", "s", "b"), ("tie", "a2", "b"))
RING = "".join(line(*ends) for ends in LINES) + "Open Line.tie 1\nOpen Line.tie 2\n"
RING += load("a1", "1", 200) + load("a2", "123", 600) + load("a3", "2", 300)
#: At constant power this house would draw more than its transformer can pass.
WEAK = "New Transformer.v phases=1 buses=[a3.1 v.1] kvs=[7.2 .12] kvas=[5 5] xhl=5 %r=2\n"
WEAK += "New Load.v bus1=v.1 phases=1 kv=.12 kw=60 vminpu=.9\n"


@pytest.mark.parametrize("fault", ["l0", "l1", "ring"])
def test_orders_in_and_around_a_ring_hold_in_opendss(tmp_path, fault):
    network = opened(path := script(tmp_path, RING))
    assert_same_flow(network, solved(path))
    result = core.restore(network, fault_branch=[fault]).to_json()
    best = result["plans"][0]
    assert not best["unserved_kva"] and ("ring" in best["open_branches"]) == (fault == "ring")
    for plan in result["plans"]:
        assert replay(twin(path, network), result, plan) == []


def test_a_network_whose_balanced_equivalent_has_no_flow_is_studied_all_the_same(tmp_path):
    network = opened(script(tmp_path, RING + WEAK))
    with pytest.raises(FlowError, match="does not converge"):
        core.flow(network, balanced=True)
    assert not core.restore(network, fault_branch=["l0"]).plans[0].unserved_kva
    assert core.reconfigure(network).best.feasible
