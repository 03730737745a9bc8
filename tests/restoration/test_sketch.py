"""The balanced search that proposes states to a per-phase one learns from each that fails."""

from dataclasses import replace

from core.network.faults import Faults
from core.outage.make import make_outage
from core.outage.present import Present
from core.restoration.estimate.estimate import make_estimate
from core.restoration.options import CostOptions
from core.restoration.search.sketch import _matched
from tests.support.networks import network_from_text
from tests.switching.cases import target_of


def test_a_state_that_adds_to_one_phase_of_an_overloaded_trunk_is_not_proposed_again():
    """It takes 300 kW off phase b of the trunk, and puts 200 kW on phase a."""
    network = network_from_text(
        buses="""id,kv,p_kw,q_kvar,p_a_kw,p_b_kw,p_c_kw
            s,11,0,0,,,
            a,11,300,0,300,0,0
            b,11,300,0,0,300,0
            fault,11,0,0,,,
            dark,11,200,0,200,0,0""",
        branches="""id,from_bus,to_bus,r_ohm,x_ohm,state,max_a
            trunk,s,a,0.1,0.1,closed,20
            ab,a,b,0.1,0.1,closed,
            head,s,fault,0.1,0.1,closed,
            on,fault,dark,0.1,0.1,closed,
            pickup,a,dark,0.1,0.1,open,
            relief,s,b,0.1,0.1,open,""",
        sources="bus\ns",
    )
    outage = make_outage(Present.normal(network), CostOptions(), Faults(("fault",)))
    estimate = make_estimate(outage)
    state = estimate.reduce(target_of(outage, ["ab"], ["pickup", "relief"]))
    sketch = replace(estimate, phases=None)
    start, flow = sketch.outage.flow(sketch.outage.start), sketch.outage.flow(state)

    def refuses(sketch):
        return bool(sketch.outage.limits.allowing(start).violations(sketch.outage.network, flow))

    assert estimate.phases.assessed(state).loading.max() > 1.5
    assert not refuses(sketch) and refuses(_matched(sketch, estimate, state, start))
