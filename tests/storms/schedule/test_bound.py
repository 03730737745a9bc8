from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.storms.schedule.bound.proof import lower_bound
from core.storms.schedule.bound.relaxation import relaxed
from core.storms.schedule.search import solve
from tests.storms.schedule import plain
from tests.storms.schedule.models import storm


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(1, 3), st.lists(st.booleans(), min_size=4, max_size=4))
def test_from_a_poor_schedule_the_bound_is_the_cost_by_enumeration(seed, crews, flags):
    shifts, skills, travel, has_short_cuts = flags
    manual = seed % 3
    kind = {"shifts": shifts, "skills": skills, "travel": travel, "manual": manual, "ties": 0.6}
    model = storm(seed, 5 - manual, crews, **kind)
    if travel and has_short_cuts:
        shape = model.travel_minutes.shape
        model = replace(model, travel_minutes=np.random.default_rng(seed).integers(0, 200, shape))
    poor = solve(model, effort=0).rules["most_customers"]
    assert lower_bound(model, poor) == pytest.approx(plain.least_cost(model), rel=1e-9)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(1, 2), st.booleans(), st.sampled_from([0.004, 1.0]))
def test_no_relaxation_costs_more_than_the_optimum_by_enumeration(seed, crews, shifts, share):
    model = storm(seed, 3, crews, shifts=shifts, manual=2, ties=0.6)
    if seed % 2:
        shape = model.travel_minutes.shape
        model = replace(model, travel_minutes=np.random.default_rng(seed).integers(0, 200, shape))
    easier = relaxed(model, solve(model, effort=0.1), share)
    assert share < 1 or len(easier.jobs) == 3
    assert plain.least_cost(easier or model) <= plain.least_cost(model) * (1 + 1e-9)


def test_a_begun_job_holds_in_the_bound():
    model = storm(4, 5, 2)
    model = replace(model, crews=(replace(model.crews[0], begun=4), model.crews[1]))
    kept = (routes for routes in plain.every_schedule(model) if routes[0][:1] == (4,))
    least = min(plain.cost(model, routes) for routes in kept)
    assert lower_bound(model, solve(model).rules["most_customers"]) == pytest.approx(least)


@pytest.mark.parametrize("travel", [False, True])
def test_fifteen_places_are_within_two_percent_of_the_bound(travel):
    found = solve(model := storm(0, 15, 3, travel=travel), effort=0.3)
    assert 0.98 * found.cost <= lower_bound(model, found) <= found.cost


def test_there_is_none_for_a_large_storm_or_with_generators():
    for model in (storm(0, 40, 3), storm(0, 5, 2, mobile=1)):
        assert lower_bound(model, solve(model, effort=0)) is None
