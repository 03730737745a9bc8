"""Networks whose screening can be worked out by hand."""

from tests.support.networks import network_from_text


def two_feeders(**more):
    """The tie carries 346 kVA: `=c` and what is left of `b` after shedding, but not both whole."""
    return network_from_text(
        buses="""
            id,kv,p_kw,q_kvar
            s,10,0,0
            a,10,100,0
            b,10,300,0
            =c,10,200,0
            d,10,50,0
            e,10,40,0
            f,10,10,0
        """,
        branches="""
            id,from_bus,to_bus,r_ohm,x_ohm,state,switch,max_a
            sa,s,a,0.1,0.1,closed,breaker,
            ab,a,b,0.1,0.1,closed,load_break,
            bc,b,=c,0.1,0.1,closed,load_break,
            sd,s,d,0.1,0.1,closed,breaker,
            af,a,f,0.1,0.1,closed,none,
            de,d,e,0.1,0.1,closed,load_break,
            tie,d,=c,0.1,0.1,open,load_break,20
        """,
        sources="bus\ns",
        **more,
    )


def with_contracts():
    return two_feeders(demand_response="bus,p_kw,dic_dec\nb,200,0.5\ne,10,1")


def leaning_on_a_generator():
    """Without the generator at `g`, the line to `a` cannot carry its load at any voltage."""
    return network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,10,0,0\na,10,5000,0\ng,10,0,0\nb,10,100,0",
        branches="""
            id,from_bus,to_bus,r_ohm,x_ohm
            sa,s,a,10,10
            ag,a,g,0.01,0.01
            sb,s,b,1,1
        """,
        sources="bus\ns",
        generators="id,bus,max_kva,p_kw\nG,g,6000,5000",
    )
