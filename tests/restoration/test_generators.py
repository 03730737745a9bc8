"""Dispatch and islands, on a feeder whose only tie is rated for about 1,000 kVA."""

import math

import pytest

from core.network.faults import Faults
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve
from tests.support.networks import network_from_text


def restore(generators, max_a=58, fault="sa", **options):
    network = network_from_text(
        buses="""
            id,kv,p_kw,q_kvar
            s,10,0,0
            a,10,400,200
            b,10,400,200
            c,10,400,200
            n,10,300,100
            t,10,0,0
        """,
        branches=f"""
            id,from_bus,to_bus,r_ohm,x_ohm,max_a,state
            sa,s,a,0.2,0.2,,
            ab,a,b,0.2,0.2,,
            bc,b,c,0.2,0.2,,
            cn,c,n,0.2,0.2,,open
            tn,t,n,0.2,0.2,{max_a},
        """,
        sources="bus\ns\nt",
        generators="id,bus,max_kva,min_pf,grid_forming\n" + generators,
    )
    faults = Faults((), tuple(fault.split()))
    return solve(
        RestorationProblem(Present.normal(network), faults), RestorationOptions(**options)
    ).plans[0]


def test_a_generator_is_dispatched_within_its_capability_to_restore_more():
    plan = restore("g,n,800,0.9,no")
    (dispatch,) = plan.dispatch
    assert plan.unserved_buses == ()
    assert math.hypot(dispatch.p_kw, dispatch.q_kvar) <= 800
    assert abs(dispatch.q_kvar) <= dispatch.p_kw * math.tan(math.acos(0.9))


def test_a_generator_that_is_not_needed_is_left_alone():
    plan = restore("g,n,800,0.9,no", max_a=200)
    assert (plan.unserved_buses, plan.dispatch) == ((), ())


def test_a_tripped_generator_is_reached_before_it_is_leant_on():
    plan = restore("g,c,800,0.9,no")
    steps = [(step.action, step.target) for step in plan.order.steps]
    assert plan.unserved_buses == ()
    assert steps.index(("close", "cn")) < steps.index(("dispatch", "g"))
    assert max(step.loading_pct for step in plan.order.steps) <= 100


def test_a_tripped_generator_out_of_reach_is_not_counted_on():
    plan = restore("g,a,2000,0.8,no")
    assert (plan.unserved_buses, plan.dispatch) == (("a", "b"), ())


def test_one_generator_opens_the_way_to_the_next():
    plan = restore("near,c,400,0.8,no\nfar,b,900,0.8,no\nuseless,a,1,1,no")
    assert plan.unserved_buses == ()
    assert {"near", "far"} <= {dispatch.generator for dispatch in plan.dispatch}


@pytest.mark.parametrize(("reserve", "unserved"), [(0.1, ("c",)), (0.2, ("b", "c"))])
def test_an_island_keeps_its_reserve(reserve, unserved):
    plan = restore("g,a,1000,0.8,yes", fault="sa cn", islands=True, island_reserve=reserve)
    assert plan.unserved_buses == unserved
    assert plan.dispatch[0].grid_forming


def test_without_the_option_there_is_no_island():
    plan = restore("g,a,1000,0.8,yes", fault="sa cn")
    assert [section.cause for section in plan.dark_sections] == ["no_path"]


def test_the_least_effort_is_enough_for_a_search_in_stages():
    assert restore("g,a,2000,0.8,no", effort=0.01).unserved_buses == ("a", "b")
