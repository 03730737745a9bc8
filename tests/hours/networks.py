"""Two feeders and a tie. Feeder b may carry 30 A, and each 100 kW is 5.8 A."""

from core.network.build import build_network, to_tables
from tests.support.networks import network_from_text
from tests.support.over_time import daily

#: Twice as much from 18:00 to 20:00.
EVENING = [1.0] * 18 + [2.0] * 2 + [1.0] * 4


def feeders(emergency="", profiles=None, **more):
    """With a2 on it, feeder b has 400 kW, or 600 kW in the evening; it takes 520 kW."""
    network = network_from_text(
        buses="""id,kv,p_kw,q_kvar,profile
            s,10,0,0,
            a1,10,0,0,
            a2,10,200,0,homes
            b1,10,200,0,""",
        branches=f"""id,from_bus,to_bus,r_ohm,x_ohm,state,max_a,emergency_a
            sa,s,a1,0.01,0.01,closed,,
            a12,a1,a2,0.01,0.01,closed,,
            sb,s,b1,0.01,0.01,closed,30,{emergency}
            tie,b1,a2,0.01,0.01,open,,""",
        sources="bus\ns",
        **more,
    )
    profiles = profiles or daily(homes=EVENING, price=[1] * 19 + [3] * 5, sun=[1] * 19 + [0] * 5)
    return build_network("feeders", to_tables(network) | {"profiles": profiles})
