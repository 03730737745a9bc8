import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.restoration.estimate import estimate
from tests.support.over_time import HOURS, OPTIONS, START, Oracle, timed_network


def restored(seed, **kinds):
    network = timed_network(seed, **kinds)
    result = core.restore(network, fault_branch=f"s{seed % 3}", **OPTIONS)
    return Oracle(network, result.outage.isolation), result.to_json()["plans"]


def assert_plans_hold(oracle, plans):
    for plan in plans:
        hour = oracle.first_break(plan)
        assert hour is None or hour >= HOURS
        assert plan["holds_until"] == (hour and f"{(START + hour) % 24:02d}:00")


@pytest.mark.parametrize("seed", range(12))
def test_the_best_plan_is_that_of_enumeration(seed):
    oracle, plans = restored(seed)
    assert plans[0]["cost"]["total"] == pytest.approx(oracle.least_cost(), abs=1e-6)
    assert_plans_hold(oracle, plans)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 10_000), st.integers(0, 9))
def test_every_plan_holds_until_it_says(seed, contracts):
    assert_plans_hold(*restored(seed, buses=16, contracts=contracts))


@pytest.mark.parametrize("seed", range(3))
def test_so_does_every_plan_from_a_folded_estimate(seed, monkeypatch):
    monkeypatch.setattr(estimate, "MOST_EXACT_BUSES", 0)
    oracle, plans = restored(seed, buses=20)
    assert_plans_hold(oracle, plans)
    assert np.isfinite(plans[0]["cost"]["total"])
