from core.network.faults import Faults
from core.restoration.problem import RestorationOptions, RestorationProblem
from core.restoration.solve import solve
from tests.support.networks import network_from_text


def test_an_ordinary_tie_is_found_when_a_disconnector_at_the_source_is_refused():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\nS,11,0,0\na,11,400,100\nb,11,300,100",
        branches="id,from_bus,to_bus,r_ohm,x_ohm,state,switch\nsa,S,a,2,2,,breaker\n"
        "sb,S,b,1,1,,breaker\ntie,a,b,2,2,open,\nbypass,S,b,0.1,0.1,open,disconnector",
        sources="bus\nS",
    )
    result = solve(RestorationProblem(network, Faults((), ("sb",))), RestorationOptions())
    assert (result.plans[0].cost.total, result.plans[0].open_branches) == (0, ("sb", "bypass"))
