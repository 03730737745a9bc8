from core.network.faults import Faults
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve
from tests.support.networks import network_from_text


def test_an_ordinary_tie_is_found_when_a_disconnector_at_the_source_is_refused():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\nS,11,0,0\na,11,400,100\nb,11,300,100",
        branches="id,from_bus,to_bus,r_ohm,x_ohm,state,switch\nsa,S,a,2,2,,breaker\n"
        "sb,S,b,1,1,,breaker\ntie,a,b,2,2,open,\nbypass,S,b,0.1,0.1,open,disconnector",
        sources="bus\nS",
    )
    result = solve(
        RestorationProblem(Present.normal(network), Faults((), ("sb",))), RestorationOptions()
    )
    assert (result.plans[0].cost.total, result.plans[0].open_branches) == (0, ("sb", "bypass"))


def test_a_step_that_breaks_two_rules_is_cautioned_for_both():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\nS,10,0,0\na,10,1000,0\nb,10,10,0",
        branches="id,from_bus,to_bus,r_ohm,x_ohm,max_a,switch\n"
        "sa,S,a,1,1,40,disconnector\nab,a,b,1,1,,",
        sources="bus\nS",
        generators="id,bus,max_kva,p_kw\ng,a,500,500",
    )
    (plan,) = solve(
        RestorationProblem(Present.normal(network), Faults(("b",))), RestorationOptions()
    ).plans
    (caution,) = (step.caution for step in plan.order.steps if step.caution)
    assert "disconnector under load" in caution
    assert "above 40.0 A" in caution
