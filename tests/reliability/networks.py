from dataclasses import replace

import numpy as np

from tests.support.networks import network_from_text, random_network


def ring(max_a="", **more):
    """Breaker cb feeds a, then b past the manual switch sw. A fuse feeds c. The tie is manual."""
    tables = {
        "buses": """id,kv,p_kw,q_kvar,customers,failures_per_year,repair_hours
            s,11,0,0,0,,
            a,11,400,0,100,,
            b,11,300,0,60,,
            c,11,100,0,20,0.01,10
            d,11,200,0,20,,""",
        "branches": f"""id,from_bus,to_bus,r_ohm,x_ohm,switch,max_a,failures_per_year,repair_hours
            sa,s,a,0.1,0.1,none,,0.2,
            ab,a,b,0.1,0.1,none,,0.1,6
            ac,a,c,0.1,0.1,none,,0.3,2
            sd,s,d,0.1,0.1,none,{max_a},,
            db,d,b,0.1,0.1,none,,,""",
        "switches": """id,branch,end,kind,state,remote
            cb,sa,from,breaker,closed,yes
            sw,ab,from,load_break,closed,no
            fuse,ac,from,fuse,closed,no
            cb2,sd,from,breaker,closed,yes
            tie,db,to,load_break,open,no""",
        "sources": "bus\ns",
    }
    return network_from_text(**tables | more)


def with_rates(network, seed, manual=0.7):
    """Most devices that are not breakers become manual."""
    rng, buses, branches = np.random.default_rng(seed), network.buses, network.branches
    switches = network.switches
    return replace(
        network,
        buses=replace(buses, customers=np.ceil(buses.p_kw / rng.uniform(1, 9, len(buses)))),
        branches=replace(
            branches,
            failures_per_year=rng.uniform(0.02, 0.2, len(branches)),
            repair_hours=rng.choice([3.0, 8.0], len(branches)),
            remote=rng.random(len(branches)) > manual,
        ),
        switches=replace(switches, remote=switches.remote & (rng.random(len(switches)) > manual)),
    )


def small(seed, buses=9):
    features = {"devices": True, "switchgear": seed % 2 == 1, "headroom": (1.2, 3)}
    return with_rates(random_network(seed, buses, ties=2, contracts=1, **features), seed)
