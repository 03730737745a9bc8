from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.hard_cases import hard_case
from core.formats.load import load_network
from core.monitor import Clock
from core.network.faults import Faults
from core.network.state import State
from core.outage.present import Present
from core.restoration import proof
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from tests.exact.cases import Recorder, plan_cost, restoration_case
from tests.support.enumeration import enumerate_outcomes
from tests.support.networks import network_from_text

TWO_FEEDERS = {
    "buses": """id,kv,p_kw,q_kvar
        s,11,0,0
        a,11,100,0
        b,11,300,0
        c,11,200,0
        d,11,100,0""",
    "branches": """id,from_bus,to_bus,r_ohm,x_ohm,max_a,state
        sa,s,a,0.1,0.1,,closed
        ab,a,b,0.1,0.1,,closed
        bc,b,c,0.1,0.1,,closed
        sd,s,d,0.1,0.1,20,closed
        dc,d,c,0.1,0.1,,open""",
    "sources": "bus\ns",
}


def prove_unaided(outage, options, monitor=None, adopts=True):
    """Start from the plan that only isolates. Return the proof and the states it offered."""
    cost, offered = partial(plan_cost, outage, options), []

    def accept(state):
        offered.append(state)
        return cost(state) if adopts else None

    start = outage.isolated
    return proof.prove(outage, options, cost(start), start, Clock(monitor), accept), offered


def optimum_of(outage, options):
    """With room for the rounding of a sum taken in another order."""
    return enumerate_outcomes(outage, options)[0].cost * (1 + 1e-12)


def two_feeders(faults, present=None, tables=None, **chosen):
    network = network_from_text(**TWO_FEEDERS | (tables or {}))
    options = RestorationOptions(unserved_rate=1, **chosen)
    state = present(State.normal(network)) if present else State.normal(network)
    return RestorationProblem(replace(Present.normal(network), state=state), faults).outage(
        options
    ), options


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_the_bound_meets_the_enumerated_optimum_from_below(seed):
    outage, options = restoration_case(seed)
    monitor = Recorder()
    found, _ = prove_unaided(outage, options, monitor)
    assert found.optimal
    assert max([found.lower_bound, *monitor.bounds]) <= optimum_of(outage, options)


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_dispatch_only_lowers_the_bound(seed):
    outage, options = restoration_case(seed, dispatchable=True)
    found, _ = prove_unaided(outage, options)
    assert found.lower_bound <= optimum_of(outage, options)
    assert found.optimal or "dispatch" in found.notes[0]


@pytest.mark.parametrize("seed", range(12))
def test_leaving_out_the_healthy_feeders_keeps_the_bound_true(monkeypatch, seed):
    outage, options = restoration_case(seed)
    most = outage.isolation.affected.sum() + len(outage.network.sources)
    monkeypatch.setattr(proof.search, "MOST_BUSES", most)
    found, _ = prove_unaided(outage, options)
    assert found.lower_bound <= optimum_of(outage, options)
    assert found.optimal or "too large" in found.notes[0]


@pytest.mark.parametrize(("shedding", "optimum"), [(False, 4284.89), (True, 3459.69)])
def test_sections_53_gives_the_known_optima(shedding, optimum, capfd):
    options = RestorationOptions(demand_response=shedding)
    problem = RestorationProblem(Present.normal(load_network("sections-53")), Faults(("3", "43")))
    found, _ = prove_unaided(problem.outage(options), options)
    assert found.optimal
    assert found.lower_bound == pytest.approx(optimum, abs=0.005)
    assert capfd.readouterr() == ("", "")


def test_a_state_that_cannot_be_adopted_holds_the_bound_down():
    found, _ = prove_unaided(*two_feeders(Faults(("a",))), adopts=False)
    assert found.lower_bound == pytest.approx(300)  # Only c fits within the 20 A.
    assert not found.optimal
    assert "no safe switching order" in found.notes[0]


def test_load_with_no_path_needs_no_solver(monkeypatch):
    monkeypatch.setattr(proof.search, "Solver", None)
    found, _ = prove_unaided(*two_feeders(Faults(("a",)), lock=("dc",), switch_cost=7))
    assert found == proof.Proof(514, optimal=True)


def test_a_generator_is_dispatched_to_relieve_a_rating():
    tables = {"generators": "id,bus,max_kva\ng,b,230"}
    found, offered = prove_unaided(*two_feeders(Faults(("a",)), tables=tables))
    assert found == proof.Proof(0, optimal=True)
    assert 219 < offered[-1].output_kva[0].real <= 230


def test_a_block_that_is_shed_already_stays_shed_and_is_paid_for():
    tables = {"demand_response": "bus,p_kw,dic_dec\nd,50,2"}
    case = two_feeders(Faults(("a",)), lambda s: s.changed("shed", 4, True), tables, shed_rate=1)
    found, _ = prove_unaided(*case)
    assert found.lower_bound == pytest.approx(300 + 100)


def test_cancelling_reports_the_gap_and_claims_no_proof():
    network, faults, overrides = hard_case(10)
    options = RestorationOptions.for_network(network, **overrides)
    outage = RestorationProblem(Present.normal(network), faults).outage(options)
    found, _ = prove_unaided(outage, options, Recorder(reports=4))
    assert not found.optimal
    assert found.notes[-1].startswith("The proof stopped early")
