"""The search against brute force, on small random networks with tight limits."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from core.errors import NoSafeSequenceError
from core.network.faults import Faults
from core.network.topology import trace
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.planner.plans import plan_from_state
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve
from tests.support.enumeration import enumerate_outcomes
from tests.support.networks import random_network


def random_case(seed, **network_options):
    rng = np.random.default_rng([seed, 1])
    network = random_network(
        seed,
        buses=int(rng.integers(7, 12)),
        ties=int(rng.integers(2, 5)),
        sources=int(rng.integers(1, 4)),
        contracts=3,
        devices=rng.random() < 0.4,
        electrical=rng.random() < 0.3,
        headroom=(1.0, 2.2),
        **network_options,
    )
    if rng.random() < 0.3:
        share_kva = abs(network.load_kva.sum()) / len(network.sources)
        max_kva = share_kva * rng.uniform(0.9, 1.8, len(network.sources))
        network = replace(network, sources=replace(network.sources, max_kva=max_kva))
    normal = trace(network)
    fed = np.flatnonzero(normal.parent >= 0)
    weights = normal.size[fed] ** 2.0
    buses = rng.choice(fed, rng.choice([1, 1, 2]), replace=False, p=weights / weights.sum())
    on_bus = rng.random(len(buses)) < 0.4
    faults = Faults(
        tuple(network.buses.ids(buses[on_bus])),
        tuple(network.branches.ids(normal.parent_branch[buses[~on_bus]])),
    )
    options = RestorationOptions(
        v_min=float(rng.choice([0.93, 0.97, 0.985])),
        switch_cost=float(rng.choice([0, 0, 40])),
        max_operations=[None, None, None, 4][rng.integers(4)],
        cold_load=float(rng.choice([1, 1, 1.3])),
        lock=tuple(rng.choice(network.branches.id, int(rng.random() < 0.2))),
    )
    return RestorationProblem(Present.normal(network), faults), options


def check_the_list(problem, options):
    result = solve(problem, options)
    outcomes = enumerate_outcomes(result.outage, options)
    cheapest = result.plans[0]
    assert cheapest.cost.total == pytest.approx(outcomes[0].cost, abs=1e-6)
    assert cheapest.operations == outcomes[0].operations
    without_shedding = next(o for o in outcomes if not o.state.shed.any())
    listed = next(plan for plan in result.plans if not plan.shed_buses)
    assert listed.cost.total == pytest.approx(without_shedding.cost, abs=1e-6)
    least_kva = min(outcome.unserved_kva for outcome in outcomes)
    assert min(plan.unserved_kva for plan in result.plans) == pytest.approx(least_kva, abs=1e-6)
    for plan in result.plans:
        if plan.roles == ("recommended",):  # More operations may be quicker, if they are remote.
            assert all(plan.cost.timed <= other.cost.timed for other in result.plans)
            continue
        assert not any(
            outcome.cost <= plan.cost.total + 1e-6
            and outcome.unserved_kva <= plan.unserved_kva + 1e-6
            and outcome.operations < plan.operations
            and outcome.state.shed.sum() <= len(plan.shed_buses)
            for outcome in outcomes
        ), f"the plan {plan.roles} has a needless operation"


def check_islands(problem, options):
    """Generators start at rest, so an island is all that they can add."""
    network = problem.network
    count = len(network.generators)
    idle = replace(network.generators, p_kw=np.zeros(count), dispatchable=np.zeros(count, bool))
    problem = replace(problem, present=Present.normal(replace(network, generators=idle)))
    options = replace(options, islands=True)
    result = solve(problem, options)
    for outcome in enumerate_outcomes(result.outage, options):
        try:
            plan_from_state(result.outage, outcome.state, options)
        except NoSafeSequenceError:
            continue
        assert result.plans[0].cost.total == pytest.approx(outcome.cost, abs=1e-6)
        return
    pytest.fail("no state can be reached")


@settings(max_examples=200)
@given(st.integers(0, 10**6))
def test_the_listed_plans_are_the_best_there_are(seed):
    check_the_list(*random_case(seed))


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_named_devices_and_parallels_give_the_enumerated_optimum(seed):
    """The enumeration moves every device by itself, where the search moves whole branches."""
    network = random_network(seed, 7, ties=2, contracts=2, headroom=(1.2, 2.5), switchgear=True)
    problem = RestorationProblem(Present.normal(network), Faults(branches=(f"s{seed % 3}",)))
    options = RestorationOptions(v_min=0.9)
    result = solve(problem, options)
    assume((result.outage.movable & ~result.outage.isolation.boundary).sum() <= 11)
    for outcome in enumerate_outcomes(result.outage, options):
        with suppress(NoSafeSequenceError):
            plan_from_state(result.outage, outcome.state, options)
            break
    assert result.plans[0].cost.total == pytest.approx(outcome.cost, abs=1e-6)


@settings(max_examples=40)
@example(1146)  # An island costs less than closing the tie.
@given(st.integers(0, 10**6))
def test_islands_give_the_enumerated_optimum(seed):
    check_islands(*random_case(seed, generators=2, grid_forming=True))
