import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.monitor import Monitor
from core.reinforcement import saved, study
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.trees import along_paths, over_subtrees
from core.variants.changes import NewTie, Reconductor
from tests.reinforcement import networks
from tests.support.networks import network_from_text
from tests.variants.networks import village


def proposed(network, monitor=None, ties=None, **options):
    options = {"workers": 1, "tie_distance": 500} | networks.PRICES | options
    return study.solve(network, ReinforcementOptions(**options), monitor, ties)


@pytest.fixture
def candidates(monkeypatch):
    """Those of each search that a study makes."""
    found, make = [], study.Candidates
    monkeypatch.setattr(study, "Candidates", lambda *a: found.append(make(*a)) or found[-1])
    return found


def pairs(candidates):
    ties = (candidates[0][at].tie for at in range(len(candidates[0])))
    return {frozenset((tie.from_bus, tie.to_bus)) for tie in ties if tie}


def test_a_route_is_restrung_whole_since_one_span_only_exposes_the_next():
    (best,) = proposed(networks.weak_backup(), propose="conductors").proposals
    assert best.changes == (Reconductor("thick", ("d1", "d2")),)
    assert best.price == pytest.approx(1.27 * 30_000)
    (effect,) = best.helped
    assert (effect.fault, effect.after_kva, effect.new_path) == ("a1", 0, False)
    assert (effect.before_kva, effect.limit.kind) == (1400, "max_a")
    assert best.gain_kva == pytest.approx(1400 * 1.05 / 6.32)


def test_a_spur_is_tied_to_its_own_trunk_and_the_tie_is_live_from_the_safer_end():
    best = proposed(networks.weak_backup(), propose="ties").proposals[0]
    (tie,) = best.changes
    assert (tie.from_bus, tie.to_bus) == ("end", "a1")
    assert {e.fault: e.gain_kva for e in best.helped} == {"a2": 500, "spur": 300}
    assert all(effect.new_path for effect in best.helped)


def test_faults_count_by_their_rates_where_there_are_any():
    network = networks.weak_backup()
    rates = np.where(np.array(network.branches.id) == "a1", 1.0, 0.001)
    network = replace(network, branches=replace(network.branches, failures_per_year=rates))
    result = proposed(network)
    assert result.weighted_by == "rates"
    assert result.proposals[0].changes == (Reconductor("thick", ("d1", "d2")),)
    assert isinstance(proposed(networks.weak_backup()).proposals[0].changes[0], NewTie)


def neighbours(kv=10, shift=0, phases="abc", own="abc"):
    """The ends `a2` and `b2` are 100 m apart. `b1` is below a transformer."""
    return network_from_text(
        buses=f"""
            id,kv,p_kw,q_kvar,x,y
            s,10,0,0,0,0
            a1,10,0,0,1000,600
            a2,10,100,0,2000,50
            t,{kv},0,0,0,0
            b1,{kv},0,0,1000,-600
            b2,{kv},100,0,2000,-50
        """,
        branches=f"""
            id,from_bus,to_bus,r_ohm,x_ohm,length_km,switch,switch_at,shift_deg,phases
            a1,s,a1,0.3,0.3,1.17,breaker,from,0,abc
            a2,a1,a2,0.3,0.3,1.14,load_break,from,0,{own}
            t,s,t,0,0.001,,none,,{shift},abc
            b1,t,b1,0.3,0.3,1.17,breaker,from,0,abc
            b2,b1,b2,0.3,0.3,1.14,load_break,from,0,{phases}
        """,
        sources="bus\ns",
    )


@pytest.mark.parametrize(
    ("differs", "can_be_tied"),
    [
        ({}, True),
        ({"kv": 20}, False),
        ({"shift": 30}, False),
        ({"phases": "b"}, True),
        ({"phases": "b", "own": "c"}, False),
    ],
)
def test_only_lines_of_one_voltage_shift_and_phase_are_tied(differs, can_be_tied, candidates):
    result = proposed(neighbours(**differs), balanced=True)
    assert pairs(candidates) == ({frozenset(("a2", "b2"))} if can_be_tied else set())
    assert bool(result.proposals) == can_be_tied


def test_ties_are_looked_for_further_where_lines_lie_far_apart():
    network = village()
    assert not proposed(network, propose="ties").proposals
    result = proposed(network, propose="ties", tie_distance=None)
    assert result.proposals[0].works[0].length_km == 1
    assert "Ties of up to 8,000 m were looked for." in result.notes


def test_a_trunk_gets_the_conductor_that_is_too_rare_to_be_common():
    """Feeder `b` backs `a` up. Nearly all the km are `small`, and five short spans are `large`."""
    stubs = range(5)
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,10,0,0\na1,10,0,0\na2,10,1500,0\nb,10,900,0\nfar,10,1,0\n"
        + "\n".join(f"x{at},10,0,0" for at in stubs),
        branches="id,from_bus,to_bus,conductor_type,length_km,state,switch_at\n"
        "a1,s,a1,small,1,closed,from\na2,a1,a2,small,1,closed,from\nb,s,b,small,1,closed,from\n"
        "far,s,far,small,50,closed,from\ntie,b,a2,small,1,open,to\n"
        + "\n".join(f"x{at},s,x{at},large,0.1,closed,from" for at in stubs),
        conductor_types="id,r_ohm_per_km,x_ohm_per_km,max_a\nsmall,0.5,0.4,100\nlarge,0.2,0.3,300",
        sources="bus\ns",
    )
    result = proposed(network)
    assert result.proposals[0].changes == (Reconductor("large", ("b",)),)
    assert result.proposals[0].works[0].sentence.startswith("Reconductor line b: 1.00 km")
    assert not result.hold_ups


def test_the_progress_is_not_full_while_the_best_is_still_checked(monkeypatch):
    monkeypatch.setattr("core.screening.runner.REPORT_EVERY_S", 0)
    network = networks.network_of(*networks.seeded(3))
    proposed(network, monitor := Cancels("never"), tie_distance=1700, searches=1)
    assert monitor.fractions == sorted(monitor.fractions)
    assert monitor.fractions[-1] < 1


def test_a_single_phase_lateral_is_not_credited_with_three_phase_load():
    network = neighbours(phases="b")
    lateral = np.where(np.arange(6) == 5, 100.0, np.nan)
    columns = {f"{kind}_{p}_{unit}": lateral * (kind == "p" and p == "b")
               for kind, unit in (("p", "kw"), ("q", "kvar")) for p in "abc"}  # fmt: skip
    (best,) = proposed(replace(network, buses=replace(network.buses, **columns))).proposals
    gains = {effect.fault: effect.gain_kva for effect in best.helped}
    assert gains["b1"] == pytest.approx(100)
    assert gains.get("a1", 0) <= 100 / 3 + 1e-6


def test_no_tie_doubles_a_span_or_runs_beside_a_line(candidates):
    proposed(networks.weak_backup(), tie_distance=5000)
    found = pairs(candidates)
    assert {"end", "a1"} in found
    assert not any("s" in pair for pair in found)
    assert {"a1", "a2"} not in found  # one span
    assert {"a1", "spur"} not in found  # hardly shorter than the lines
    assert sum("end" in pair and bool(pair & {"d1", "d2", "d3"}) for pair in found) == 1


def test_near_copies_of_a_tie_are_listed_once():
    """Two feeders run side by side, so each pair of poles near their ends would do as well."""
    poles = [(side, at) for side in "ab" for at in range(1, 9)]
    buses = [
        f"{s}{at},10,{500 * (at == 8)},0,{2000 + 30 * at},{40 * (s == 'a')}" for s, at in poles
    ]
    lines = [
        f"{s}{at},{f'{s}{at - 1}' if at > 1 else 's'},{s}{at},0.01,0.01,{0.03 if at > 1 else 2},"
        "from"
        for s, at in poles
    ]
    network = network_from_text(
        buses="\n".join(["id,kv,p_kw,q_kvar,x,y", "s,10,0,0,0,20", *buses]),
        branches="\n".join(["id,from_bus,to_bus,r_ohm,x_ohm,length_km,switch_at", *lines]),
        sources="bus\ns",
    )
    result = proposed(network)
    assert result.candidates > 50
    assert [each.changes[0].name for each in result.proposals] == ["tie-a8-b8"]


def test_a_schematic_gets_no_guessed_distances_but_takes_a_table():
    network = networks.weak_backup()
    drawn = replace(network.buses, x=np.arange(8.0) ** 2, y=np.zeros(8))
    network = replace(network, buses=drawn)
    result = proposed(network, tie_distance=100_000)
    assert [type(c) for each in result.proposals for c in each.changes] == [Reconductor]
    assert any("no map to scale" in note for note in result.notes)
    result = proposed(network, ties=[NewTie("end", "a1", length_km=0.2, price=900.0)])
    assert (result.proposals[0].name, result.proposals[0].price) == ("Tie end – a1", 900)
    assert not any("no map" in note for note in result.notes)


@pytest.mark.parametrize("per_phase", [False, True])
def test_no_plan_beats_a_bound(per_phase, candidates):
    buses, lines = networks.seeded(3, per_phase, count=6, most_thin=2)
    network, total_km = networks.network_of(buses, lines), sum(e["length_km"] for e in lines)
    proposed(network, conductor="thick", tie_distance=networks.REACH_M)
    before, by_id = networks.dark_kva_km(buses, lines), {each["id"]: each for each in buses}
    assert len(candidates[0]) >= 3
    for at, bound in enumerate(candidates[0].bound):
        each = candidates[0][at]
        tie = each.tie and (by_id[each.tie.from_bus], by_id[each.tie.to_bus], "abc")
        new, _ = networks.with_works(lines, tie, network.branches.ids(each.route))
        assert (before - networks.dark_kva_km(buses, new)) / total_km <= bound + 1e-6


def test_a_budget_is_kept_and_is_not_spent_on_a_small_work_that_bars_a_larger_one():
    network = networks.weak_backup()
    tie, route = proposed(network, works=5).programme[:2]
    assert tie.gain_kva / tie.price > route.gain_kva / route.price
    assert route.gain_kva > tie.gain_kva
    steps = proposed(network, budget=route.price + 1).programme
    assert [each.changes for each in steps] == [route.changes]
    steps = proposed(network, budget=route.price + tie.price + 1).programme
    assert [each.changes for each in steps] == [tie.changes, route.changes]
    poor = proposed(network, budget=100)
    assert poor.proposals == poor.programme == ()


def test_with_few_searches_nothing_is_called_proven():
    result = proposed(networks.network_of(*networks.seeded(3)), tie_distance=1700, searches=1)
    assert result.proposals[0].not_planned == 0
    assert not result.is_proven


def test_a_work_gets_no_credit_for_a_plan_that_the_first_search_only_missed(monkeypatch):
    """Today's plan for `a1` is made to look worse, and the tie is of no use for any fault."""
    network, screened = networks.weak_backup(), study._Study.screened

    def with_a_miss(self, lines):
        base = screened(self, lines)
        case = base.case_of[network.buses.index["a1"]]
        missed = replace(base.planned[case], dark_kva=base.planned[case].dark_kva + 5000)
        return replace(base, planned={**base.planned, case: missed})

    monkeypatch.setattr(study._Study, "screened", with_a_miss)
    idle = NewTie("spur", "a2", length_km=0.1)
    result = proposed(network, ties=[idle], propose="ties")
    assert (result.checked, result.proposals) == (1, ())


class Cancels(Monitor):
    def __init__(self, at):
        self.at, self.fractions = at, []

    def report(self, progress):
        self.fractions.append(progress.fraction)
        self.cancelled |= progress.message.startswith(self.at)


def test_it_reports_progress_and_a_cancel_keeps_what_was_checked(monkeypatch):
    monkeypatch.setattr("core.screening.runner.REPORT_EVERY_S", 0)
    result = proposed(networks.weak_backup(), monitor := Cancels("Candidates checked: 2"), works=2)
    assert result.proposals
    assert "stopped early" in result.notes[-1]
    assert monitor.fractions == sorted(monitor.fractions)
    assert 0 <= monitor.fractions[0] < monitor.fractions[-1] < 1
    with pytest.raises(InputError, match="stopped before"):
        proposed(networks.weak_backup(), Cancels("1 of"))


def test_a_saved_result_comes_back_whole_and_only_for_its_own_inputs():
    result = proposed(network := networks.weak_backup(), works=2)
    record = json.loads(json.dumps(saved.to_record(result)))
    assert saved.from_record(network, result.options, record).to_json() == result.to_json()
    for options, damaged in (
        (replace(result.options, tie_distance=10), record),
        (result.options, record | {"proposals": [{"changes": []}]}),
    ):
        with pytest.raises(InputError, match="does not fit"):
            saved.from_record(network, options, damaged)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(-9, 9)), min_size=1, max_size=40))
def test_sums_over_a_forest_equal_a_plain_walk(nodes):
    parent = np.array([max(at - 1 - back, -1) for at, (back, _) in enumerate(nodes)])
    values = np.array([float(value) for _, value in nodes])
    above, below = values.copy(), values.copy()
    for node in np.flatnonzero(parent >= 0):
        above[node] += above[parent[node]]
    for node in np.flatnonzero(parent >= 0)[::-1]:
        below[parent[node]] += below[node]
    assert along_paths(parent, values, np.add).tolist() == above.tolist()
    assert over_subtrees(parent, values, np.add).tolist() == below.tolist()
