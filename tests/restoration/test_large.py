"""Networks large enough to be folded for the search, and the one deadline."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest

import core
from core.network.faults import Faults
from core.network.services import dead_ends
from core.outage.judge import judge
from core.outage.present import Present
from core.restoration.estimate import estimate
from core.restoration.estimate.tightening import tightened
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve
from tests.support.networks import random_network
from tests.switching.referee import Referee


def sparse_network(seed):
    """One closed branch in five has a switch."""
    network = random_network(seed, buses=60, ties=5, sources=3, generators=2, headroom=(1.1, 2.2))
    branches, rng = network.branches, np.random.default_rng(seed)
    plain = branches.closed & (np.minimum(branches.from_bus, branches.to_bus) >= 3)
    switch = np.where(plain & (rng.random(len(plain)) < 0.8), 3, 0)
    return replace(network, branches=replace(branches, switch=switch))


@pytest.mark.parametrize("seed", range(8))
def test_a_folded_search_is_safe_and_about_as_good_as_an_exact_one(seed, monkeypatch):
    network, options = sparse_network(seed), RestorationOptions(v_min=0.9)
    problem = RestorationProblem(Present.normal(network), Faults((f"n{3 + seed % 3}",)))
    exact = solve(problem, options).plans[0]
    monkeypatch.setattr(estimate, "MOST_EXACT_BUSES", 10)
    assert len(estimate.make_estimate(problem.outage(options)).buses) < 45
    result = solve(problem, options).to_json()
    for plan in result["plans"]:
        Referee(network, options, problem.faults, result).judge(plan)
    assert result["plans"][0]["cost"]["total"] <= 1.05 * exact.cost.total + 1e-6


def test_a_tightened_estimate_refuses_what_the_judge_refused(monkeypatch):
    monkeypatch.setattr(estimate, "MOST_EXACT_BUSES", 10)
    refused = 0
    for seed in range(8):
        options = RestorationOptions(v_min=0.9)
        outage = RestorationProblem(Present.normal(sparse_network(seed)), Faults(("n3",))).outage(
            options
        )
        folded = estimate.make_estimate(outage)
        small = folded.outage
        dark = small.isolation.affected[
            [small.network.branches.from_bus, small.network.branches.to_bus]
        ]
        for tie in np.flatnonzero(small.movable & ~small.start.closed & (dark[0] != dark[1])):
            state = folded.expand(small.start.changed("closed", tie, True))
            if violations := judge(outage, state).violations:
                loose = replace(small.limits, max_a=np.full(len(small.movable), np.inf))
                tighter = tightened(folded.with_outage(limits=loose), state, violations, 0.005)
                assert judge(tighter.outage, tighter.reduce(state)).violations
                refused += 1
    assert refused


def test_dead_ends_stop_at_what_is_kept():
    tail, head = np.arange(5), np.arange(1, 6)
    kept = np.isin(np.arange(6), [0, 2])
    rounds = dead_ends(tail, head, np.ones(5, bool), kept)
    assert [nodes.tolist() for nodes, _, _ in rounds] == [[5], [4], [3]]


@pytest.mark.parametrize("ticks", [0, 3, 30, 300])
def test_whenever_time_runs_out_there_is_a_safe_answer(ticks, monkeypatch):
    """The clock stands still for some readings, and is then far past the limit."""
    network, faults = core.load_network("sections-53"), Faults(("3", "43"))
    options, readings = RestorationOptions.for_network(network, time_limit=1), count()
    isolating = core.restore(network, fault_bus=faults.buses, effort=0.01, max_operations=0)
    seconds = property(lambda clock: 0.0 if next(readings) < ticks else 99.0)
    monkeypatch.setattr("core.monitor.Clock.seconds", seconds)
    result = solve(RestorationProblem(Present.normal(network), faults), options).to_json()
    assert next(readings) < ticks + 200
    assert result["plans"][0]["cost"]["total"] <= isolating.plans[0].cost.total
    for plan in result["plans"]:
        assert plan["return_steps"]
        Referee(network, options, faults, result).judge(plan)


def test_cancelling_gives_an_answer_too():
    monitor = core.Monitor()
    monitor.cancel()
    result = core.restore(
        core.load_network("sections-53"), fault_bus="3", monitor=monitor
    ).to_json()
    assert result["plans"][0]["steps"] and any("stopped early" in note for note in result["notes"])
