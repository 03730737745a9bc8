"""The reasons for dark load, and the plans of single ties, against an independent flow."""

from collections import Counter
from itertools import product

import networkx as nx
import numpy as np
import pytest

import core
from core.restoration.planner.searches import Searches
from tests.support.networks import network_from_text, random_network
from tests.support.reference import reference_flow

V_MIN = 0.95


def case(seed):
    network = random_network(seed, 14, ties=5, sources=3, headroom=(1.6, 4.0))
    return network, {"fault_bus": f"n{3 + seed % 4}", "v_min": V_MIN}


def graph_of(network, closed):
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(len(network.buses)))
    branches = network.branches
    graph.add_edges_from(zip(branches.from_bus[closed], branches.to_bus[closed], strict=True))
    return graph


def holds(network, closed, isolated):
    """What was beyond a limit before the fault, or once it is isolated, may stay there."""
    flow, before = (
        reference_flow(network, closed),
        [reference_flow(network, c) for c in (None, isolated)],
    )
    least_pu = np.fmin(V_MIN, np.fmin(*(each.v_pu for each in before)))
    most_a = np.fmax(network.branches.max_a, np.fmax(*(each.i_a for each in before)))
    return (
        flow.radial
        and not (flow.v_pu < least_pu - 1e-7).any()
        and (flow.i_a <= most_a + 1e-5).all()
    )


def test_every_reason_is_true():
    met = Counter()
    for seed, more in product(range(10), ({}, {"switch_cost": 2000}, {"max_operations": 2}, None)):
        network, options = case(seed)
        options |= more or {}
        locked = ~network.devices.closed & (more is None)
        result = core.restore(network, lock=network.devices.ids(locked), **options)
        boundary = result.outage.isolation.boundary | locked
        isolated, paths = network.devices.closed & ~boundary, graph_of(network, ~boundary)
        for plan in result.every_plan:
            for section in plan.to_json()["dark_sections"]:
                met[cause := section["cause"]] += 1
                buses = [network.buses.index[name] for name in section["buses"]]
                has_path = any(nx.has_path(paths, root, buses[0]) for root in network.sources.bus)
                assert has_path == (cause != "no_path")
                if not has_path:
                    continue
                closed = plan.state.closed | np.isin(network.devices.id, section["through"])
                flow, broken = reference_flow(network, closed), section["violation"]
                assert np.isfinite(flow.v_pu[buses]).all()
                assert holds(network, closed, isolated) == (cause != "limit")
                assert all(name in section["reason"] for name in section["through"])
                operations = (closed != network.devices.closed).sum()
                if cause == "limit" and broken["kind"] == "v_min":
                    assert flow.v_pu[network.buses.index[broken["id"]]] == pytest.approx(
                        broken["value"]
                    )
                elif cause == "limit":
                    assert flow.i_a[network.branches.index[broken["id"]]] == pytest.approx(
                        broken["value"]
                    )
                elif cause == "operations":
                    assert operations > 2
                elif cause == "cost":
                    worth = 1.57 * (network.buses.priority * abs(network.load_kva))[buses].sum()
                    assert 2000 * (operations - plan.operations) >= worth
                else:
                    assert cause == "choice"
                    assert plan is not result.plans[0]
    assert met.keys() == {"no_path", "limit", "operations", "cost", "choice"}


def test_a_state_that_no_order_reaches_is_not_offered_and_the_reason_says_so():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,10,0,0\na,10,100,0\nb,10,100,0\nt,10,0,0",
        branches="""
            id,from_bus,to_bus,r_ohm,x_ohm,state,switch
            sa,s,a,0.1,0.1,,breaker
            ab,a,b,0.1,0.1,,
            tie,t,b,0.1,0.1,open,disconnector
        """,
        sources="bus\ns\nt",
    )
    result = core.restore(network, fault_bus="a")
    (plan,) = result.every_plan
    assert [(each.cause, each.through) for each in plan.dark_sections] == [("sequence", ("tie",))]


@pytest.mark.parametrize("seed", range(12))
def test_the_best_choice_of_single_ties_is_found_with_no_search_at_all(seed, monkeypatch):
    monkeypatch.setattr(Searches, "candidates", lambda *given: ())
    network, options = case(seed)
    result = core.restore(network, **options)
    isolation, worth = result.outage.isolation, network.buses.priority * abs(network.load_kva)
    isolated = network.devices.closed & ~isolation.boundary
    ties, least = np.flatnonzero(~isolated & ~isolation.boundary), np.inf
    for bits in product((False, True), repeat=len(ties)):
        closed = isolated | np.isin(np.arange(len(isolated)), ties[list(bits)])
        if holds(network, closed, isolated):
            dark = isolation.affected & np.isnan(reference_flow(network, closed).v_pu)
            least = min(least, 1.57 * worth[dark].sum())
    assert result.plans[0].cost.total == pytest.approx(least)
