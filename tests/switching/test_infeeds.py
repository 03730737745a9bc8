"""Every way into a work zone is secured before its permit, or the verifier refuses the order."""

from dataclasses import replace

import pytest

import core
from core.errors import NoSafeSequenceError
from core.network.build import build_network, to_tables
from core.switching.verify import verify
from tests.support.networks import network_from_text
from tests.support.over_time import daily
from tests.switching.cases import actions, two_feeders


def low_voltage_tie(ends="both"):
    """Transformers U and V feed u and v at 400 V, from a2 and b1. LV is the tie between those."""
    switches = "".join(f"\nU.{end},U,{end},load_break" for end in ends.split() if end != "both")
    return network_from_text(
        buses="id,kv,p_kw,q_kvar\nS,11,0,0\nT,11,0,0\na1,11,0,0\na2,11,0,0\nb1,11,0,0\n"
        "u,0.4,25,5\nv,0.4,25,5",
        branches="id,from_bus,to_bus,r_ohm,x_ohm,state,switch\nA1,S,a1,.1,.1,,breaker\n"
        "A2,a1,a2,.1,.1,,load_break\nB1,T,b1,.1,.1,,breaker\n"
        f"U,a2,u,3,10,,{'load_break' * (ends == 'both') or 'none' * (not ends)}\n"
        "V,b1,v,3,10,,load_break\nLV,u,v,.01,.01,open,load_break",
        sources="bus\nS\nT",
        **({"switches": "id,branch,end,kind" + switches} if switches else {}),
    )


def safeguards(steps):
    return [f"{step.confirm or step.action} {step.device or step.target}" for step in steps]


def exporting_at_noon():
    tables = to_tables(two_feeders({"a2": {"profile": "sun"}}))
    return build_network("noon", tables | {"profiles": daily(sun=[1] * 12 + [-2] + [1] * 11)})


OPEN_POINT = {"t3": {"switch": "none"}}


@pytest.mark.parametrize(
    ("network", "place", "secured", "freed"),
    [
        (two_feeders(), "S", "infeed S", "infeed_back S"),
        (two_feeders({"a2": {"p_kw": -50}}), "a2", "lock_out a2", "release a2"),
        (exporting_at_noon(), "a2", "lock_out a2", "release a2"),
        (two_feeders(generators="id,bus,max_kva\nG,a2,90"), "a2", "lock_out G", "release G"),
        (two_feeders(branches=OPEN_POINT), "a3", "open_point t3", "open_point_off t3"),
        (two_feeders(), "a3", "lock t3", "unlock t3"),
        (low_voltage_tie(""), "a2", "backfeed U", "backfeed_off U"),
        (low_voltage_tie(""), "a2", "tag LV", "untag LV"),
    ],
)
def test_a_way_in_is_secured_before_the_permit_and_freed_after_it(network, place, secured, freed):
    result = core.restore(network, fault_bus=place)
    plan = result.plans[0]
    there, back = safeguards(plan.order.steps), safeguards(plan.order.return_steps)
    assert secured in there and there[-1].startswith("permit")
    assert freed in back and back[0].startswith("clear")
    steps = tuple(s for s, text in zip(plan.order.steps, there, strict=True) if text != secured)
    with pytest.raises(NoSafeSequenceError, match=r"not secured|no tag"):
        verify(result.outage, plan.state, replace(plan.order, steps=steps), result.options)


@pytest.mark.parametrize(
    ("ends", "place", "opened"),
    [
        ("both", "a1", "U"),
        ("from to", "a1", "U.to"),
        ("to", "a1", "U.to"),
        ("from to", "a2", "U.to"),
    ],
)
def test_a_transformer_is_parted_from_its_low_voltage_side_before_a_tie_feeds_that(
    ends, place, opened
):
    steps = actions(core.restore(low_voltage_tie(ends), fault_bus=place).plans[0].order.steps)
    assert steps.index(f"open {opened}") < steps.index("close LV")


@pytest.mark.parametrize(("ends", "place"), [("", "a1"), ("from", "a1"), ("from", "a2")])
def test_no_tie_feeds_a_transformer_that_cannot_be_parted_from_it(ends, place):
    for plan in core.restore(low_voltage_tie(ends), fault_bus=place).plans:
        assert "close LV" not in actions(plan.order.steps)


def test_a_transformer_that_normally_steps_up_may_go_on_doing_so():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\nG,0.4,0,0\nm,11,10,0\nn,11,10,0\no,11,10,0",
        branches="id,from_bus,to_bus,r_ohm,x_ohm,state,switch\nUP,G,m,.001,.005,,breaker\n"
        "N,m,n,.1,.1,,breaker\nO,n,o,.1,.1,,\nTIE,m,o,.1,.1,open,",
        sources="bus\nG",
    )
    assert "close TIE" in actions(core.restore(network, fault_bus="n").plans[0].order.steps)
