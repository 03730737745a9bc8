from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, settings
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


def started(network, **chosen):
    workspace = Workspace(make_problem(network, ReconfigurationOptions(**chosen)))
    workspace.start()
    return workspace


def choices(workspace, tie):
    lengths = estimate(workspace.tree, tie, 10**6, np.inf)
    tree = workspace.tree
    return [(tree.choice[s, at], tree.change[s, at]) for s in (0, 1) for at in range(lengths[s])]


@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
@example(seed=341413)
def test_solving_only_the_touched_feeders_agrees_with_the_whole_flow(seed):
    network, chosen = random_case(seed, buses=24, ties=5)
    both_ends = 0 * network.branches.switch_at  # Kernels only estimate an open-ended cable.
    network = replace(network, branches=replace(network.branches, switch_at=both_ends))
    workspace, rng = started(network, **chosen), np.random.default_rng(seed)
    max_a = workspace.problem.limits.max_a  # A spur that is overloaded anyway sets no limit.
    network = replace(network, branches=replace(network.branches, max_a=max_a))
    for _ in range(3):
        before = workspace.feeders.cost.sum(), workspace.excess
        for _ in range(3):
            tie = rng.choice(workspace.ties)
            if found := choices(workspace, tie):
                exchange(workspace.tree, tie, found[rng.integers(len(found))][0])
        on_trial = solve(workspace.tree, workspace.feeders, False)
        assert (workspace.feeders.cost.sum(), workspace.excess) == before
        solve(workspace.tree, workspace.feeders, True)
        after = workspace.feeders.cost.sum(), workspace.excess
        assert on_trial[:2] == pytest.approx(np.subtract(after, before), abs=1e-9)
        assert is_radial(network, workspace.closed)
        expected = judge(network, workspace.closed, ReconfigurationOptions(**chosen))
        assert (workspace.cost, workspace.excess) == pytest.approx(expected, rel=1e-6, abs=1e-5)


@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
def test_a_feeder_that_is_recalled_is_the_one_that_would_be_solved(seed):
    network, chosen = random_case(seed, buses=12, ties=3)
    workspace, rng = started(network, **chosen), np.random.default_rng(seed)
    fresh, before = started(network, **chosen), workspace.feeders.cost.sum()
    for _ in range(30):
        tie = rng.choice(workspace.ties)
        if found := choices(workspace, tie):
            exchange(workspace.tree, tie, found[rng.integers(len(found))][0])
        fresh.adopt(workspace.closed)
        change = solve(workspace.tree, workspace.feeders, False)[0]
        assert before + change == pytest.approx(fresh.feeders.cost.sum(), rel=1e-9)


def test_two_topologies_that_are_each_spoilt_elsewhere_give_back_the_good_one():
    workspace = started(city_network(3000))
    workspace.descend(Clock(None), thorough=True)
    good, head, spoilt, used = workspace.closed, workspace.feeders.head.copy(), [], set()
    for tie in workspace.ties:
        heads = {head[workspace.tree.from_bus[tie]], head[workspace.tree.to_bus[tie]]}
        workspace.adopt(good)
        if len(spoilt) < 2 and not heads & used and (found := choices(workspace, tie)):
            exchange(workspace.tree, tie, found[0][0])
            solve(workspace.tree, workspace.feeders, True)
            spoilt.append(Outcome.of(workspace))
            used |= heads
    workspace.adopt(spoilt[0].closed)
    take_better_feeders(workspace, spoilt[1])
    assert np.array_equal(workspace.closed, good)


def test_many_ties_give_the_same_topology_on_any_number_of_cores(monkeypatch):
    network, found = random_network(1, buses=250, ties=90, sources=6), []
    for cores in (1, 3):
        monkeypatch.setattr(restarts, "usable_cores", lambda cores=cores: cores)
        result = reconfigure(network, patience=2, neighbourhoods=5, tradeoff=False, v_min=0.5)
        found.append([each.open_branches for each in result.solutions])
    assert found[0] == found[1]


def test_the_estimate_is_the_true_change_when_voltages_hardly_move():
    network = random_network(3, buses=20, ties=4, sources=1)
    workspace = started(network, load_factor=1e-3)
    for tie in workspace.ties:
        for opened, change in choices(workspace, tie):
            exchange(workspace.tree, tie, opened)
            assert solve(workspace.tree, workspace.feeders, False)[0] == pytest.approx(
                change, 1e-2, 0
            )
            exchange(workspace.tree, opened, tie)


def test_prim_grows_the_heaviest_spanning_tree():
    network = random_network(5, buses=40, ties=12, sources=1)
    branches, weight = network.branches, np.random.default_rng(0).random(len(network.branches))
    workspace = started(network)
    workspace.grow(weight)
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(zip(branches.from_bus, branches.to_bus, weight, strict=True))
    heaviest = nx.maximum_spanning_tree(graph).size("weight")
    assert weight[workspace.closed].sum() == pytest.approx(heaviest)


def test_work_grows_with_the_network_and_not_with_its_square():
    work = []
    for buses in (10_000, 50_000):
        workspace = started(city_network(buses))
        workspace.descend(Clock(None))
        Bvns(workspace, 5, 1).run(Clock(None), workspace.ties)
        work.append(workspace.work)
    assert work[1] < 7.5 * work[0]
