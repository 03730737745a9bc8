import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.monitor import Monitor
from core.storms.schedule.annealing import Annealer
from core.storms.schedule.model import Block, Crew, Gate, Generator, Job, Model, Site
from core.storms.schedule.rules import rho_factors
from core.storms.schedule.search import (
    solve,
    with_another_crew,
    with_another_generator,
)
from core.storms.schedule.timing import timed
from tests.storms.schedule import plain
from tests.storms.schedule.models import storm


def laterals(minutes, weights, crews=(), **more):
    """Each repair has its own block, and its own place after place 0."""
    jobs = tuple(
        Job(m, j + 1, weight=w) for j, (m, w) in enumerate(zip(minutes, weights, strict=True))
    )
    gates = tuple(Gate(ends=(j,)) for j in range(len(jobs)))
    return Model(
        jobs, crews or (Crew(),), gates, tuple(map(Block, weights, range(len(jobs)))), **more
    )


@pytest.mark.parametrize(
    ("places", "kind"),
    [
        (7, {"travel": False, "ties": 0}),
        (7, {"ties": 0.5}),
        (6, {"shifts": True, "skills": True}),
        (4, {"manual": 2, "ties": 0.5}),
        (4, {"manual": 2, "ties": 0.5, "shifts": True}),
    ],
)
def test_it_equals_enumeration(places, kind):
    model = storm(places + len(kind), places, 2, **kind)
    assert solve(model).cost == pytest.approx(plain.least_cost(model), rel=1e-9)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(1, 14), st.integers(1, 4), st.booleans(), st.booleans())
def test_a_schedule_is_whole_rightly_timed_and_no_worse_than_the_rules(
    seed, places, crews, shifts, skills
):
    model = storm(seed, places, crews, manual=seed % 7, shifts=shifts, skills=skills)
    found = solve(model, seed=seed, effort=0.02)
    assert set(found.rules) == {"most_customers", "customers_per_hour"}
    for schedule in (found, *found.rules.values()):
        done = sorted(itertools.chain(*schedule.routes))
        assert done[:places] == list(range(places))
        assert len(set(done)) == len(done)
        assert all(model.crews[schedule.crew[j]].can_do(model.jobs[j]) for j in done)
        start, end, passed = plain.times(model, schedule.routes)
        assert schedule.start_min == pytest.approx(start)
        assert schedule.end_min == pytest.approx(end)
        assert schedule.gate_min == pytest.approx(passed)
        assert schedule.cost == pytest.approx(plain.cost(model, schedule.routes))
        assert found.cost <= schedule.cost * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_cost_that_a_walk_keeps_up_is_that_of_its_routes(seed):
    model = storm(seed, 25, 4, manual=12, shifts=True, skills=True, mobile=2)
    annealer = Annealer(model, seed, Monitor())
    start = solve(model, effort=0.001).rules["most_customers"].routes
    best = annealer.run(start, 3e6, 3e4, 1e3)
    assert float(annealer.arrays.run["best"][0]) == pytest.approx(annealer.value(best), rel=1e-9)


def test_it_is_repeatable_and_gives_a_first_schedule():
    model, firsts = storm(3, 30, 5, manual=10), []
    one, other = (solve(model, effort=0.02, found=firsts.append) for _ in range(2))
    assert one.routes == other.routes
    assert one.cost < firsts[0].cost < math.inf
    again = solve(model, effort=0.02).rules
    assert all(again[name].routes == rule.routes for name, rule in one.rules.items())


def test_a_cancelled_search_returns_a_whole_schedule():
    class Impatient(Monitor):
        reports = 0

        def report(self, progress):
            self.reports += 1
            self.cancel()

    found = solve(storm(3, 40, 5, manual=10), monitor := Impatient(), effort=1000)
    assert monitor.reports == 1
    assert np.isfinite(found.end_min[:40]).all()


@pytest.mark.parametrize("seed", range(5))
def test_a_rho_factor_is_the_best_ratio_of_any_subtree(seed):
    jobs = (model := storm(seed, 9, 1, ties=0, travel=False)).jobs
    for j, factor in enumerate(rho_factors(model)):
        others = [k for k in range(9) if k != j]
        sets = ({j, *more} for n in range(9) for more in itertools.combinations(others, n))
        ratios = [
            sum(jobs[k].weight for k in each) / sum(jobs[k].minutes for k in each)
            for each in sets
            if all(jobs[k].upstream in each for k in each - {j})
        ]
        assert factor == pytest.approx(max(ratios))


@pytest.mark.parametrize("seed", range(3))
def test_the_rule_of_rho_factors_is_the_best_for_one_crew_with_no_travel_or_ties(seed):
    model = storm(seed, 6, 1, ties=0, travel=False)
    assert solve(model).rules["customers_per_hour"].cost == pytest.approx(plain.least_cost(model))


def test_the_two_rules_differ_on_a_long_repair_for_many_customers():
    rules = solve(laterals([600, 30], [100, 20])).rules
    assert rules["most_customers"].routes == ((0, 1),)
    assert rules["customers_per_hour"].routes == ((1, 0),)


@pytest.mark.parametrize(("tie_minutes", "route"), [(10, (2, 1, 0)), (500, (0, 1))])
def test_a_tie_is_closed_only_if_it_pays_and_then_its_damage_waits(tie_minutes, route):
    jobs = Job(100, weight=100), Job(100, weight=10), Job(tie_minutes, optional=True)
    gates = Gate(ends=(0, 2), any=True), Gate(ends=(1,))
    assert solve(Model(jobs, (Crew(),), gates, (Block(100, 0), Block(10, 1)))).routes == (route,)


def test_repairs_that_nobody_waits_for_are_shared_out():
    found = solve(laterals([60] * 4, [0] * 4, (Crew(), Crew())))
    assert sorted(found.end_min) == [60, 60, 120, 120]


def test_a_crew_does_not_wait_for_its_own_later_job():
    jobs, gates = (Job(0, needs=0, weight=9), Job(0)), (Gate(ends=(1,)), Gate(ends=(0,)))
    assert solve(Model(jobs, (Crew(),), gates, (Block(9, 1),))).routes == ((1, 0),)


def test_work_stops_for_a_rest():
    crew = Crew(shift_end_min=100, rest_minutes=50, shift_minutes=200)
    found = timed(laterals([100, 250, 10], [1, 1, 1], (crew,)), ((0, 1, 2),))
    assert found.start_min.tolist() == [0, 150, 450]
    assert found.end_min.tolist() == [100, 450, 460]


def test_nothing_to_do_and_nobody_to_do_it():
    assert solve(Model((), (Crew(),), (), ())).cost == 0
    with pytest.raises(ValueError, match="no crew"):
        solve(Model((Job(1, kind="cable"),), (Crew(skills=frozenset({"line"})),), (), ()))


def test_a_begun_job_stays_first_with_its_crew():
    found = solve(laterals([300, 10, 10], [1, 500, 400], (Crew(begun=0), Crew(from_min=20))))
    assert found.routes == ((0,), (1, 2))


@pytest.mark.parametrize(("weight", "first"), [(102, 0), (120, 1)])
def test_a_crew_on_its_way_is_redirected_only_for_a_real_gain(weight, first):
    model = laterals([60, 60], [100, weight], (Crew(heading=0),))
    assert solve(model, earlier=((0,),)).routes[0][0] == first
    assert solve(model, earlier=((0,),), redirect_percent=0).routes[0][0] == 1


def test_with_no_news_the_earlier_schedule_stays():
    model = storm(5, 20, 4, manual=6)
    earlier = solve(model, effort=0.2).routes
    assert solve(model, seed=9, effort=0.05, earlier=earlier).routes == earlier


def test_an_earlier_tie_that_has_lost_its_isolation_is_dropped():
    jobs = Job(60, weight=5), Job(5, optional=True), Job(5, optional=True, needs=0)
    gates = Gate(ends=(1,)), Gate(ends=(0, 2), any=True)
    assert solve(Model(jobs, (Crew(),), gates, (Block(5, 1),)), earlier=((2, 0),)).cost == 50


def test_what_one_more_crew_would_save():
    model = storm(2, 5, 1)
    larger = with_another_crew(model, solve(model))
    assert larger.cost == pytest.approx(plain.least_cost(replace(model, crews=model.crews * 2)))


def test_a_generator_lets_its_damage_wait():
    model = laterals([120, 120], [100, 60])
    assert solve(model).routes == ((0, 1),)
    model = replace(model, generators=(Generator(setup_minutes=30),), sites=(Site(0, 100, (0,)),))
    found = solve(model)
    assert found.routes == ((1, 0),)
    assert [(stay.start_min, stay.end_min) for stay in found.stays] == [(30, 240)]
    assert found.cost == 100 * 30 + 60 * 120
    assert solve(replace(model, sites=(Site(0, 100, (0,), until_min=200),))).routes == ((0, 1),)


def test_a_generator_moves_on_and_two_never_share_an_island():
    sites = tuple(Site(b, (200, 50)[b], (0,), b + 1, parts=(b,)) for b in (0, 0, 1))
    model = laterals(
        [200, 400], [500, 50], generators=(Generator(0, 0, 30, 20),), sites=sites,
        travel_minutes=10 - 10 * np.eye(3),
    )  # fmt: skip
    found = solve(model)
    assert [(stay.start_min, stay.end_min) for stay in found.stays] == [(40, 210), (270, 620)]
    more = with_another_generator(model, found)
    assert sorted((s.start_min, s.end_min) for s in more.stays) == [(40, 210), (40, 620)]


@pytest.mark.parametrize("seed", range(3))
def test_generators_and_repairs_together_equal_enumeration(seed):
    model = storm(seed, 3, 1, mobile=1)
    (unit,), least = model.generators, math.inf
    orders = [o for n in range(4) for o in itertools.permutations(model.sites, n)]
    for routes in plain.every_schedule(model):
        passed, without = plain.times(model, routes)[2], plain.cost(model, routes)
        for order in (o for o in orders if len({site.parts for site in o}) == len(o)):
            minute, place, cost = 0, unit.place, without
            for site in order:
                start = minute + model.travel(place, site.place) + unit.setup_minutes
                end = passed[model.blocks[site.block].gate] - site.changeover_minutes
                cost -= site.weight * (end - start) if end - start >= 30 else -math.inf
                minute, place = end + unit.removal_minutes, site.place
            least = min(least, cost)
    assert solve(model).cost == pytest.approx(least)


@pytest.mark.parametrize(("is_dead_end", "stays"), [(True, [(30, 400, 70)]), (False, [])])
def test_an_island_is_never_in_the_way_of_a_tie(is_dead_end, stays):
    gates = Gate(ends=(0,)), Gate(delay_minutes=100), Gate(gates=(0, 1), any=True)
    model = Model(
        (Job(400, weight=10),), (Crew(),), gates, (Block(10, 2, normal_gate=0),),
        generators=(Generator(0, 0, 30),), sites=(Site(0, 4, (0,), is_dead_end=is_dead_end),),
    )  # fmt: skip
    found = solve(model)
    assert [(s.start_min, s.end_min, s.saved_minutes) for s in found.stays] == stays
    assert found.cost == 1000 - 4 * 70 * is_dead_end
