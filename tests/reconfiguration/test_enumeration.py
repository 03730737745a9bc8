"""Random networks, against every topology judged by the independent power flow."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import NoSafeSequenceError
from core.outage.present import Present
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.study import solve
from core.reconfiguration.switching import plan_transfer
from tests.reconfiguration.support import enumerate_topologies, random_case
from tests.support.networks import random_network
from tests.support.reference import reference_flow


def same(solution, outcome):
    excess = sum(violation.severity for _, violation in solution.violations)
    return (solution.cost, excess) == pytest.approx((outcome.cost, outcome.excess), 1e-6, 1e-6)


@settings(max_examples=20)
@given(seed=st.integers(0, 10**6))
def test_both_methods_find_the_best_and_the_best_for_each_number_of_operations(seed):
    network, chosen = random_case(seed, buses=9)
    outcomes = enumerate_topologies(network, ReconfigurationOptions(**chosen))
    by_name = {outcome.open_branches: outcome for outcome in outcomes}
    for method in ("bvns", "evolutionary"):
        result = solve(network, ReconfigurationOptions(method=method, **chosen))
        assert same(result.best, outcomes[0])
        assert result.best.feasible == (outcomes[0].excess == 0)
        for solution in result.solutions + result.tradeoff:
            assert same(solution, by_name[solution.open_branches])
            assert solution.operations == by_name[solution.open_branches].operations
        for most in range(0, result.best.operations + 1, 2):
            found = [step for step in result.tradeoff if step.operations <= most][-1]
            assert same(found, next(o for o in outcomes if o.operations <= most))


@pytest.mark.parametrize("seed", range(4))
def test_the_list_is_the_five_best(seed):
    network, _ = random_case(seed)
    options = ReconfigurationOptions(v_min=0.5, v_max=2, ratings=False, tradeoff=False)
    costs = sorted(outcome.cost for outcome in enumerate_topologies(network, options))
    assert [s.cost for s in solve(network, options).solutions] == pytest.approx(costs[:5])


def test_named_devices_and_parallels_get_a_safe_order_that_saves_what_it_says():
    moved = 0
    for seed in range(8):
        network = random_network(seed, 14, ties=4, electrical=True, switchgear=True)
        options = ReconfigurationOptions(v_min=0.8, v_max=1.2, ratings=False, tradeoff=False)
        result = solve(network, options)
        best = result.best
        flow = reference_flow(network, best.closed)
        assert flow.radial and best.cost == pytest.approx(flow.loss_kw, rel=1e-6)
        assert best.cost <= reference_flow(network).loss_kw + 0.02
        assert best.operations == (best.closed != network.devices.closed).sum()
        closed = network.devices.closed
        try:
            steps = plan_transfer(
                Present.normal(result.problem.network), result.problem, best, options
            ).order.steps
        except NoSafeSequenceError:
            continue
        for step in (step for step in steps if step.action in ("open", "close")):
            row = network.devices.index[step.device]
            assert not network.devices.locked[row]
            closed[row], moved = step.action == "close", moved + 1
        assert (closed == best.closed).all()
    assert moved > 8


@pytest.mark.parametrize("seed", [0, 2, 3, 5, 6, 7])
def test_closed_loops_are_opened_at_the_best_points(seed):
    network, chosen = random_case(seed, buses=9)
    closed = network.branches.closed
    closed[np.flatnonzero(~closed)[:2]] = True
    network = network.with_closed(closed)
    assert not network.parallels.side_by_side  # Those would stay closed.
    chosen |= {"lock": (), "max_operations": (None, 2, 4)[seed % 3]}
    options = ReconfigurationOptions(method=("bvns", "evolutionary")[seed % 2], **chosen)
    outcomes, result = enumerate_topologies(network, options), solve(network, options)
    assert same(result.best, outcomes[0])
    assert result.tradeoff[0].to_close == ()
    assert same(result.tradeoff[0], next(o for o in outcomes if o.operations == 2))
