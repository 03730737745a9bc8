"""Small networks with something to gain from a tie."""

from tests.support.networks import network_from_text

TYPES = """
    id,r_ohm_per_km,x_ohm_per_km,max_a,failures_per_km_year,price_per_km
    thin,0.9,0.4,60,0.1,
    thick,0.2,0.3,400,,50000
"""


def village(**more):
    """Feeders `a` and `b` have a weak tie, and `c` and `d` have none. The map is in metres."""
    tables = {
        "buses": """
            id,kv,p_kw,q_kvar,customers,x,y
            s,10,0,0,0,0,0
            a1,10,400,100,40,1000,1000
            a2,10,500,100,50,2000,1000
            b1,10,300,100,30,1000,0
            b2,10,300,100,30,2000,0
            c1,10,200,50,20,1000,-1000
            c2,10,200,50,20,2000,-1000
            d1,10,100,50,10,-1000,0
            d2,10,100,50,10,-2000,0
        """,
        "branches": """
            id,from_bus,to_bus,conductor_type,length_km,state,switch,switch_at,remote
            sa,s,a1,thick,1.5,closed,breaker,from,yes
            a,a1,a2,thin,1,closed,load_break,from,no
            sb,s,b1,thin,1,closed,breaker,from,yes
            b,b1,b2,thin,1,closed,load_break,from,no
            sc,s,c1,thin,1.5,closed,breaker,from,yes
            c,c1,c2,thin,1,closed,load_break,from,no
            sd,s,d1,thin,1,closed,breaker,from,yes
            d,d1,d2,thin,1,closed,none,from,no
            ab,a2,b2,thin,1,open,load_break,to,no
        """,
        "sources": "bus\ns",
        "conductor_types": TYPES,
    }
    return network_from_text(**tables | more)
