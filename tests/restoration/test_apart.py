"""Searching parts of a network apart: the feeders of a stiff busbar, and the areas of a storm."""

from dataclasses import replace

import pytest

from benchmarks.city import city_network
from benchmarks.scale import central_faults
from core.formats.load import load_network
from core.monitor import Clock
from core.network.faults import Faults
from core.outage.judge import judge
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.planner.planner import Planner
from core.restoration.problem import RestorationProblem
from core.restoration.search import busbars, walkers
from core.restoration.search.kernels.archive import CHEAPEST
from core.restoration.search.splice import splice
from core.restoration.search.workspace import Workspace
from tests.support.networks import network_from_text


def planner_of(network, faults, cores=1, **chosen):
    options = RestorationOptions.for_network(network, **chosen)
    outage = RestorationProblem(Present.normal(network), Faults(tuple(faults))).outage(options)
    return Planner(outage, options, Clock(None), with_return=False, cores=cores)


def plans_of(planner):
    for _ in planner.search():
        pass
    return planner.plans()


def stiff_ids(network, **chosen):
    found = busbars.stiff_busbars(planner_of(network, ["380"], **chosen).searches.main)
    return set(network.buses.ids(found))


def test_a_busbar_is_stiff_only_while_nothing_ties_its_feeders_together():
    network = load_network("sweden-533")
    assert stiff_ids(network) == {"2", "3"}
    rated = replace(network.sources, max_kva=network.sources.max_kva.clip(max=50_000))
    assert not stiff_ids(replace(network, sources=rated))
    assert not stiff_ids(network, v_min=0.97)  # Some buses are below that already.


def test_feeders_apart_give_states_that_the_judge_accepts():
    planner = planner_of(load_network("sweden-533"), ["380"], effort=0.1)
    best, (_, apart) = plans_of(planner)[0], planner.searches._works
    assert len(apart.arrays.feeder) > 10 * 3
    found = [apart.candidate(row) for row in apart.rows(CHEAPEST)]
    assert len(found) > 5
    assert not any(judge(planner.outage, each.state).objection for each in found)
    assert best.cost.total <= min(each.cost for each in found) + 1e-6


def test_a_splice_keeps_the_gains_of_both_states():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\n" + "\n".join(f"{bus},11,100,0" for bus in "sabcdef"),
        branches="id,from_bus,to_bus,r_ohm,x_ohm,state\n"
        + "\n".join(
            f"{a}-{b},{a},{b},1,1,{'open' if a + b in ('bc', 'ef') else 'closed'}"
            for a, b in ("sa", "ab", "sc", "bc", "sd", "de", "sf", "ef")
        ),
        sources="bus\ns",
    )
    planner = planner_of(network, ["a", "d"])
    estimate, start = planner.searches.estimate, planner.searches.estimate.outage.start
    works = [Workspace(estimate, planner.options) for _ in range(2)]
    for work, tie in zip(works, ("b-c", "e-f"), strict=True):
        work.take_in(start.changed("closed", network.branches.index[tie], True))
        assert work.cost(work.best(CHEAPEST)) > 0
    splice(*works, CHEAPEST)
    assert works[0].cost(works[0].best(CHEAPEST)) == pytest.approx(0)


def test_a_storm_has_the_same_plans_on_any_number_of_cores(monkeypatch):
    spliced, network = [], city_network(900)
    monkeypatch.setattr(walkers, "WORK_PER_WALKER", 20_000)
    monkeypatch.setattr(walkers, "splice", lambda *given: spliced.append(splice(*given)))
    faults = central_faults(network, 8, 1.0, 0)
    one, three = (plans_of(planner_of(network, faults, cores, effort=0.05)) for cores in (1, 3))
    assert spliced
    assert [plan.state.key for plan in one] == [plan.state.key for plan in three]
