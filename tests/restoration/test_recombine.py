"""Lanes and the pool of feeders."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.hard_cases import crowded_case
from core.monitor import Clock
from core.restoration import lanes
from core.restoration.kernels.archive import CHEAPEST
from core.restoration.kernels.cover import search_cover
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.recombine import Recombiner, make_cover
from core.restoration.search import Planner
from core.restoration.workspace import Workspace
from core.switching.judge import judge


def searched(index, effort, cores=1):
    network, faults, _ = crowded_case(index)
    options = RestorationOptions.for_network(network, effort=effort)
    outage = RestorationProblem(network, faults).outage(options)
    planner = Planner(outage, options, Clock(None), cores=cores)
    for _ in planner.search():
        pass
    return planner


def test_a_seed_gives_the_same_plans_on_any_number_of_cores(monkeypatch):
    twins, make = [], lanes._twin
    monkeypatch.setattr(lanes, "_twin", lambda *given: twins.append(1) or make(*given))
    one, three = (searched(28, 0.08, cores).plans() for cores in (1, 3))
    assert len(twins) >= 6
    assert [plan.state.key for plan in one] == [plan.state.key for plan in three]


def test_pooled_feeders_alone_give_back_a_valid_state_as_cheap_as_the_searchs():
    planner = searched(62, 0.01)
    old, new = planner._works[0], Workspace(planner.estimate, planner.options)
    isolating = new.cost(new.best(CHEAPEST))
    Recombiner(new).improve([old, new])
    found = new.candidate(new.best(CHEAPEST))
    assert found.cost <= old.cost(old.best(CHEAPEST)) + 1e-6 < isolating
    assert not judge(planner.outage, found.state).objection


@settings(max_examples=150)
@given(st.integers(0, 10**6))
def test_the_cover_is_that_of_enumeration(seed):
    rng, heads, each = np.random.default_rng(seed), 4, 5
    places = rng.choice(128, 9, replace=False)
    holds, needed, waste = np.zeros((heads * each, 128), bool), np.zeros(128, bool), np.zeros(128)
    holds[:, places] = rng.random((heads * each, 9)) < 0.2
    needed[places[:3]], waste[places[3:]] = True, rng.random(6)
    rise = np.sort(rng.random((heads, each))).ravel()
    least = 100.0
    for choice in product(*np.arange(heads * each).reshape(heads, each).tolist()):
        fed = holds[list(choice)].sum(axis=0)
        if fed.max() <= 1 and fed[needed].all():
            least = min(least, rise[list(choice)].sum() + waste @ (fed == 0))
    words = np.packbits(holds, axis=1, bitorder="little").view(np.int64)
    cover = make_cover(words, rise, np.arange(heads + 1) * each, needed, waste)
    assert search_cover(cover, 100.0, 10**9)[0] == pytest.approx(least)
