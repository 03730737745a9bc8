from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.city import city_network
from core import reconfigure
from core.monitor import Clock
from core.reconfiguration import restarts
from core.reconfiguration.bvns import Bvns
from core.reconfiguration.feeders import solve
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.problem import make_problem
from core.reconfiguration.restarts import Outcome, take_better_feeders
from core.reconfiguration.tree import estimate, exchange
from core.reconfiguration.workspace import Workspace
from tests.reconfiguration.support import is_radial, judge, random_case
from tests.support.networks import random_network


def workspace(network, **chosen):
    space = Workspace(make_problem(network, ReconfigurationOptions(**chosen)))
    space.start()
    return space


def choices(space, tie):
    lengths = estimate(space.tree, tie, 10**6, np.inf)
    tree = space.tree
    return [(tree.choice[s, at], tree.change[s, at]) for s in (0, 1) for at in range(lengths[s])]


@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
def test_solving_only_the_touched_feeders_agrees_with_the_whole_flow(seed):
    network, chosen = random_case(seed, buses=24, ties=5)
    both_ends = 0 * network.branches.switch_at  # Kernels only estimate an open-ended cable.
    network = replace(network, branches=replace(network.branches, switch_at=both_ends))
    space, rng = workspace(network, **chosen), np.random.default_rng(seed)
    for _ in range(3):
        before = space.feeders.cost.sum(), space.excess
        for _ in range(3):
            tie = rng.choice(space.ties)
            if found := choices(space, tie):
                exchange(space.tree, tie, found[rng.integers(len(found))][0])
        on_trial = solve(space.tree, space.feeders, False)
        assert (space.feeders.cost.sum(), space.excess) == before
        solve(space.tree, space.feeders, True)
        after = space.feeders.cost.sum(), space.excess
        assert on_trial[:2] == pytest.approx(np.subtract(after, before), abs=1e-9)
        assert is_radial(network, space.closed)
        expected = judge(network, space.closed, ReconfigurationOptions(**chosen))
        assert (space.cost, space.excess) == pytest.approx(expected, rel=1e-6, abs=1e-5)


@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
def test_a_feeder_that_is_recalled_is_the_one_that_would_be_solved(seed):
    network, chosen = random_case(seed, buses=12, ties=3)
    space, rng = workspace(network, **chosen), np.random.default_rng(seed)
    fresh, before = workspace(network, **chosen), space.feeders.cost.sum()
    for _ in range(30):
        tie = rng.choice(space.ties)
        if found := choices(space, tie):
            exchange(space.tree, tie, found[rng.integers(len(found))][0])
        fresh.adopt(space.closed)
        change = solve(space.tree, space.feeders, False)[0]
        assert before + change == pytest.approx(fresh.feeders.cost.sum(), rel=1e-9)


def test_two_topologies_that_are_each_spoilt_elsewhere_give_back_the_good_one():
    space = workspace(city_network(3000))
    space.descend(Clock(None), thorough=True)
    good, head, spoilt, used = space.closed, space.feeders.head.copy(), [], set()
    for tie in space.ties:
        heads = {head[space.tree.from_bus[tie]], head[space.tree.to_bus[tie]]}
        space.adopt(good)
        if len(spoilt) < 2 and not heads & used and (found := choices(space, tie)):
            exchange(space.tree, tie, found[0][0])
            solve(space.tree, space.feeders, True)
            spoilt.append(Outcome.of(space))
            used |= heads
    space.adopt(spoilt[0].closed)
    take_better_feeders(space, spoilt[1])
    assert np.array_equal(space.closed, good)


def test_many_ties_give_the_same_topology_on_any_number_of_cores(monkeypatch):
    network, found = random_network(1, buses=250, ties=90, sources=6), []
    for cores in (1, 3):
        monkeypatch.setattr(restarts, "usable_cores", lambda cores=cores: cores)
        result = reconfigure(network, patience=2, neighbourhoods=5, tradeoff=False, v_min=0.5)
        found.append([each.open_branches for each in result.solutions])
    assert found[0] == found[1]


def test_the_estimate_is_the_true_change_when_voltages_hardly_move():
    network = random_network(3, buses=20, ties=4, sources=1)
    space = workspace(network, load_factor=1e-3)
    for tie in space.ties:
        for opened, change in choices(space, tie):
            exchange(space.tree, tie, opened)
            assert solve(space.tree, space.feeders, False)[0] == pytest.approx(change, 1e-2, 0)
            exchange(space.tree, opened, tie)


def test_prim_grows_the_heaviest_spanning_tree():
    network = random_network(5, buses=40, ties=12, sources=1)
    branches, weight = network.branches, np.random.default_rng(0).random(len(network.branches))
    space = workspace(network)
    space.grow(weight)
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(zip(branches.from_bus, branches.to_bus, weight, strict=True))
    heaviest = nx.maximum_spanning_tree(graph).size("weight")
    assert weight[space.closed].sum() == pytest.approx(heaviest)


def test_work_grows_with_the_network_and_not_with_its_square():
    work = []
    for buses in (10_000, 50_000):
        space = workspace(city_network(buses))
        space.descend(Clock(None))
        Bvns(space, 5, 1).run(Clock(None), space.ties)
        work.append(space.work)
    assert work[1] < 7.5 * work[0]
