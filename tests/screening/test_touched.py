"""A fault that a change cannot touch keeps its plan, and the weights of faults add up."""

import numpy as np
import pytest

from core.screening.options import ScreeningOptions
from core.screening.problem import list_cases
from core.screening.search import Screener
from core.screening.touched import touched_cases
from core.screening.weights import fault_weights
from tests.support.networks import network_from_text


def three_feeders(column="length_km", sources="bus\ns"):
    """Feeders `a` and `c` are tied, and `d` stands alone."""
    return network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,10,0,0\na,10,90,0\nb,10,90,0\nc,10,90,0\nd,10,90,0\ne,10,90,0",
        branches=f"""
            id,from_bus,to_bus,r_ohm,x_ohm,state,switch,switch_at,{column}
            sa,s,a,1,1,closed,breaker,from,1
            ab,a,b,1,1,closed,load_break,from,2
            sc,s,c,1,1,closed,breaker,from,3
            sd,s,d,1,1,closed,breaker,from,1
            de,d,e,1,1,closed,none,from,3
            tie,b,c,1,1,open,load_break,both,
        """,
        sources=sources,
    )


def touched_by(network, bus):
    feeders = Screener(network, ScreeningOptions()).feeders[0]
    cases, _ = list_cases(feeders, "buses")
    touched = touched_cases(feeders, cases, network.bus_rows([bus], ""))
    return {case.ids[0] for case, is_touched in zip(cases, touched, strict=True) if is_touched}


def test_a_change_touches_only_the_faults_on_the_feeders_that_are_tied_to_it():
    assert touched_by(three_feeders(), "c") == {"s", "a", "b", "c"}
    assert touched_by(three_feeders(), "e") == {"s", "d"}


def test_feeders_act_on_each_other_through_the_rating_of_their_source():
    network = three_feeders(sources="bus,max_kva\ns,900")
    assert touched_by(network, "e") == {"s", "a", "b", "c", "d"}


@pytest.mark.parametrize(
    ("column", "basis", "shares"),
    [
        ("failures_per_year", "rates", [0.1, 0.2, 0.3, 0.4]),
        ("length_km", "lengths", [0.1, 0.2, 0.3, 0.4]),
        ("remark", "zones", [1 / 6] * 6),
    ],
)
def test_faults_weigh_by_rate_or_by_length_or_else_each_zone_once(column, basis, shares):
    network = three_feeders(column)
    weights = fault_weights(network)
    feeders = Screener(network, ScreeningOptions()).feeders[0]
    _, case_of = list_cases(feeders, "all", among=weights.by_node > 0)
    assert weights.basis == basis
    assert np.sort(weights.shares(case_of)) == pytest.approx(shares)
