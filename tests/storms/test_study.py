"""The storm study from end to end, against enumeration and an independent flow."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.errors import InputError
from core.monitor import Monitor
from core.outage.present import Present
from core.reports.storm_crews import crew_tasks
from core.storms.problem import Crew, Damage, Journey, MobileGenerator
from core.storms.track import storm_damage
from tests.support.networks import network_from_text, random_network
from tests.support.over_time import timed_network
from tests.support.storms import (
    NO_SWITCHING_TIME,
    audit,
    least_weighted_minutes,
    random_damage,
    storm,
)
from tests.switching.cases import order_for


def two_feeders(remote="yes", tie_a="", x="", priority=1):
    """The feeders s-a-b-c and t-d, with a tie from c to d."""
    places = [f"{at * x},0" if x else "," for at in (0, 1, 2, 3, 5, 4)]
    rows = ("s,11,0,0,0,1", "a,11,100,0,10,1", "b,11,200,0,20,1", f"c,11,300,0,30,{priority}")
    rows += ("t,11,0,0,0,1", "d,11,400,0,40,1")
    return network_from_text(
        buses="id,kv,p_kw,q_kvar,customers,priority,x,y\n"
        + "\n".join(f"{row},{place}" for row, place in zip(rows, places, strict=True)),
        branches=f"""id,from_bus,to_bus,r_ohm,x_ohm,state,switch,remote,max_a
            sa,s,a,0.1,0.1,closed,breaker,yes,
            ab,a,b,0.1,0.1,closed,load_break,{remote},
            bc,b,c,0.1,0.1,closed,load_break,{remote},
            td,t,d,0.1,0.1,closed,breaker,yes,
            tie,c,d,0.1,0.1,open,load_break,{remote},{tie_a}""",
        sources="bus\ns\nt",
    )


def back(result):
    return {each["bus"]: each["minute"] for each in result.to_json()["restoration"]}


@pytest.mark.parametrize(("seed", "places", "crews"), [(0, 7, 2), (1, 6, 1), (2, 5, 3), (3, 6, 2)])
def test_with_no_switching_time_it_equals_enumeration(seed, places, crews):
    network = random_network(seed, buses=14, ties=seed)
    damage = random_damage(network, places, seed)
    options = {"crews": crews, "v_min": 0.1, "effort": 1, **NO_SWITCHING_TIME}
    result = storm(network, *damage, options=options)
    least = least_weighted_minutes(network, damage, crews)
    assert result.weighted_minutes == pytest.approx(least)
    assert result.lower_bound == pytest.approx(least)
    audit(result)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(seed=st.integers(0, 10_000), places=st.integers(1, 5), crews=st.integers(1, 3))
def test_any_storm_is_safe_in_any_allowed_sequence_and_beats_both_rules(seed, places, crews):
    network = random_network(
        seed, 14, 3, contracts=seed % 2, generators=seed % 3, devices=True, headroom=(1.1, 2.5),
        grid_forming=True, switchgear=seed % 2 == 0,
    )  # fmt: skip
    options = {"crews": crews, "v_min": 0.9, "islands": seed % 5 == 0, "effort": 0.03}
    generators = (MobileGenerator("M", 700),) * (seed % 3 == 0)
    damage = random_damage(network, places, seed)
    result = storm(network, *damage, options=options, generators=generators)
    audit(result)
    assert result.weighted_minutes <= min(result.rules.values()) * (1 + 1e-9)
    assert result.curve.customers_off[-1] == 0
    area = result.curve.customers_off[:-1] @ np.diff(result.curve.minutes)
    assert area == pytest.approx(result.customer_minutes)


def test_damage_behind_a_tie_waits_and_its_customers_go_back_afterwards():
    network = two_feeders()
    result = storm(network, ("ab", 1), Damage(3, bus="a"), options=NO_SWITCHING_TIME)
    assert [each.id for each in result.repairs] == ["a", "ab"]
    assert back(result) == {"a": 180, "b": 0, "c": 0}
    assert result.at(200).state.closed[network.devices.index["tie"]]
    assert (result.at(240).state.closed == network.devices.closed).all()


def test_a_tie_takes_only_what_it_can_carry():
    result = storm(two_feeders(tie_a=20), ("ab", 2), options=NO_SWITCHING_TIME)
    assert back(result) == {"a": 0, "b": 120, "c": 0}
    audit(result)


def test_cold_load_counts_on_a_tie_until_it_has_warmed_up():
    """The tie carries both buses only if no more than one of them is cold."""
    options = {"cold_load": 1.5, **NO_SWITCHING_TIME}
    result = storm(two_feeders(tie_a=33), ("ab", 5), options=options)
    assert back(result) == {"a": 0, "b": 90, "c": 0}
    late = next(step for step in result.order.steps if (step.action, step.minute) == ("close", 90))
    assert "on for 90 min" in late.note


def test_switching_by_hand_takes_the_crew_s_time():
    result = storm(two_feeders(remote="no"), ("bc", 10), options={"crews": 2})
    (repair,) = result.repairs
    assert repair.start_minute >= 30
    assert 30 <= back(result)["c"] <= 60
    by_hand = [
        step for step in result.order.steps if step.action in ("open", "close") and not step.remote
    ]
    assert {step.crew for step in by_hand} == {1, 2}
    spells = result.spells.end_minute - result.spells.start_minute
    assert spells[result.spells.start_minute > 0].tolist() == [1]  # Two crews hand the load back.
    assert any("interrupts 30 customers" in text for text in result.order.warnings)
    audit(result)


def test_places_in_one_zone_share_a_permit():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,11,0,0\na,11,100,0\nb,11,100,0",
        branches="id,from_bus,to_bus,r_ohm,x_ohm,switch\nsa,s,a,1,1,breaker\nab,a,b,1,1,none",
        sources="bus\ns",
    )
    result = storm(
        network, ("ab", 1), Damage(2, bus="b"), options={"crews": 2, **NO_SWITCHING_TIME}
    )
    assert [step.confirm for step in result.order.steps if step.confirm] == ["permit", "clear"]
    assert back(result) == {"a": 120, "b": 120}
    assert "Each of crews 1, 2" in next(s.note for s in result.order.steps if s.confirm == "clear")
    assert result.weighted_minutes == pytest.approx(200 * 120)  # With no customers, by load.
    for crew, tasks in crew_tasks(result).items():
        permit, repair, clear = (t for t in tasks if "zone of" in t.what)
        assert (permit.line.step.confirm, clear.line.step.confirm) == ("permit", "clear")
        assert repair.what.endswith(f"zone of {result.repairs[0].zone}, with Crew {3 - crew}")


def test_priority_goes_before_numbers():
    for priority, first in ((1, "td"), (10, "bc")):
        options = {"lock": "tie", **NO_SWITCHING_TIME}
        result = storm(two_feeders(priority=priority), ("bc", 1), ("td", 1), options=options)
        assert result.repairs[0].id == first
    assert [each.id for each in result.priority_customers] == ["c"]


def test_damage_on_a_tie_a_source_or_a_dead_part():
    network = two_feeders()
    assert not back(storm(network, ("tie", 1)))
    result = storm(network, Damage(2, bus="s"), options=NO_SWITCHING_TIME)
    assert back(result) == {"s": 120, "a": 0, "b": 0, "c": 0}
    assert "infeed" in [step.confirm for step in result.order.steps]
    audit(result)
    dead = Present.normal(network).state.changed("closed", network.devices.index["ab"], False)
    result = storm(network, ("bc", 1), present=Present(network, dead, dead, dead))
    assert not back(result)
    assert (result.at(1e6).state.closed == dead.closed).all()


def test_a_switch_that_has_failed_open_leaves_its_customers_on_the_tie():
    network = two_feeders()
    normal, row = Present.normal(network), network.devices.index["ab"]
    present = replace(normal, state=normal.state.changed("closed", row, False), fixed=("ab",))
    result = storm(network, ("bc", 1), present=present, options=NO_SWITCHING_TIME)
    assert back(result) == {"b": 60, "c": 0}
    assert any("cannot go back" in text for text in result.order.warnings)


def test_journeys_come_from_the_map_or_the_table():
    options = {"lock": "tie", **NO_SWITCHING_TIME}
    result = storm(two_feeders(x=5000), Damage(1, bus="c"), options=options)
    assert result.repairs[0].start_minute == pytest.approx(60 * 1.3 * 15 / 30)
    table = Journey("A", "bc", 50), Journey("A", "td", 10), Journey("bc", "td", 7)
    result = storm(
        two_feeders(), ("bc", 1), ("td", 1), options=options, crews=(Crew("A"),), journeys=table
    )
    assert [(each.id, each.start_minute) for each in result.repairs] == [("td", 10), ("bc", 77)]
    assert result.at(5).crews[0][2:4] == (0.5, "travel")


def test_skills_shifts_and_access_are_kept():
    crews = (
        Crew("lines", skills=("line",), shift_end_minute=90),
        Crew("cable", "", 30, skills=("cable",)),
    )
    damage = (
        Damage(2, branch="bc", skill="line"),
        Damage(1, branch="td", skill="cable", ready_minute=45),
    )
    result = storm(two_feeders(), *damage, crews=crews, options=NO_SWITCHING_TIME)
    assert [(r.crew, r.start_minute, r.end_minute) for r in result.repairs] == [
        (1, 0, 120 + 480),
        (2, 45, 105),
    ]


def test_a_mobile_generator_supplies_an_island_until_its_repair():
    unit, options = (
        MobileGenerator("M", 400, connect_minutes=20),
        {"lock": "tie", **NO_SWITCHING_TIME},
    )
    result = storm(two_feeders(), ("bc", 6), generators=(unit,), options=options)
    (move,) = result.moves
    assert (move.bus, move.start_minute, move.end_minute, move.customers) == ("c", 20, 360, 30)
    assert result.customer_minutes == 20 * 30
    assert result.at(100).generators["M"].doing == "supply"
    audit(result)


def test_one_more_crew_saves_what_a_second_run_with_it_does():
    options = {"lock": "tie", **NO_SWITCHING_TIME}
    one, two = (
        storm(two_feeders(), ("bc", 1), ("td", 2), options=options | {"crews": n}) for n in (1, 2)
    )
    assert one.savings[0].customer_minutes == one.customer_minutes - two.customer_minutes > 0


@pytest.mark.parametrize("seed", range(4))
def test_a_tie_holds_at_every_hour_for_which_it_is_closed(seed):
    network = timed_network(seed, buses=12, contracts=1)
    result = storm(network, *storm_damage(network, 3, seed), options={"at": "05:00"})
    for hour in range(int(result.end_minute // 60) + 1):
        state, time = result.at(60 * hour + 59).state, f"{(5 + hour) % 24:02}:00"
        if (state.closed > network.devices.closed).any() and not state.shed.any():
            flows = (
                core.flow(network, at=time, open=network.open_devices(closed)).to_json()
                for closed in (state.closed, network.devices.closed)
            )
            now, usual = ({each["id"] for each in flow["violations"]} for flow in flows)
            assert now <= usual


def test_per_phase_with_regulators_transformers_and_a_first_schedule():
    class Watch(Monitor):
        wants_results, results = True, ()

        def report(self, progress):
            self.results += (progress.result,) if progress.result else ()

    network, watch = core.load_network("valley-phases"), Watch()
    options = {"crews": 2, "at": "16:00", "effort": 0.03}
    result = storm(network, *storm_damage(network, 5, 1), options=options, monitor=watch)
    assert watch.results[0].is_interim and len(watch.results[0].repairs) == 5
    assert result.to_json()["model"] == "per_phase"
    assert np.isfinite(result.spells.end_minute).all()


def test_a_cancelled_study_still_gives_a_verified_order():
    monitor = Monitor()
    monitor.cancel()
    network = random_network(1, 20)
    result = storm(network, *random_damage(network, 5, 1), monitor=monitor)
    assert "stopped early" in result.notes[-1]
    audit(result)


@pytest.mark.parametrize(
    ("damage", "more", "cause"),
    [
        (Damage(1, bus="nowhere"), {}, "has no bus 'nowhere'"),
        (Damage(-1, bus="a"), {}, "repair_hours must be"),
        (Damage(float("nan"), bus="a"), {}, "repair_hours must be"),
        (Damage(1, "a", "ab"), {}, "either a bus or a branch"),
        (Damage(1, branch="bc"), {}, "'bc' is listed twice"),
        (Damage(1, "a", skill="cable"), {"crews": (Crew("A", skills=("line",)),)}, "skill 'cable'"),
    ],
)
def test_bad_damage_gets_one_message_with_its_row(damage, more, cause):
    with pytest.raises(InputError, match=f"^damage.csv, row 3: .*{cause}"):
        storm(two_feeders(), ("bc", 1), replace(damage, origin="damage.csv, row 3"), **more)


@pytest.mark.parametrize("places", [("tc",), ("bc", "l1"), ("bc", "td", "sa"), ("ta", "ab")])
def test_no_transformer_in_a_low_voltage_mesh_is_fed_from_below(places):
    network = network_from_text(
        buses="""id,kv,p_kw,q_kvar,customers
            s,11,0,0,0
            a,11,0,0,0
            b,11,50,0,5
            c,11,0,0,0
            d,11,0,0,0
            la,0.4,40,0,20
            lb,0.4,30,0,10
            lc,0.4,-5,0,10
            ld,0.4,30,0,10""",
        branches="""id,from_bus,to_bus,r_ohm,x_ohm,state,switch,switch_at,remote
            sa,s,a,.1,.1,closed,breaker,from,yes
            ab,a,b,.1,.1,closed,load_break,from,no
            bc,b,c,.1,.1,closed,load_break,both,yes
            sd,s,d,.1,.1,closed,breaker,from,yes
            ta,a,la,2,10,closed,load_break,both,no
            tc,c,lc,2,10,closed,load_break,from,no
            td,d,ld,2,10,closed,load_break,both,no
            l1,la,lb,.01,.01,closed,load_break,both,no
            l2,lb,lc,.01,.01,closed,load_break,both,no
            l3,lc,ld,.01,.01,open,load_break,both,no""",
        sources="bus\ns",
    )
    result = storm(network, *((place, 2) for place in places), options={"effort": 0.02})
    assert not any(step.caution for step in result.order.steps)
    assert {each.id for each in result.transformers} >= {"tc"}
    assert (result.at(1e6).state.closed == network.devices.closed).all()


def mixed_feeders():
    """The feeders s-a-b-c-d and t-e, with a tie from d to e. Only bc and bx are worked by hand."""
    return network_from_text(
        buses="id,kv,p_kw,q_kvar,customers\ns,11,0,0,0\nt,11,0,0,0\n"
        + "\n".join(f"{name},11,100,0,10" for name in "abcdexy"),
        branches="""id,from_bus,to_bus,r_ohm,x_ohm,state,switch,remote
            sa,s,a,0.1,0.1,closed,breaker,yes
            ab,a,b,0.1,0.1,closed,load_break,yes
            bc,b,c,0.1,0.1,closed,load_break,no
            cd,c,d,0.1,0.1,closed,load_break,yes
            bx,b,x,0.1,0.1,closed,load_break,no
            xy,x,y,0.1,0.1,closed,disconnector,no
            te,t,e,0.1,0.1,closed,breaker,yes
            tie,d,e,0.1,0.1,open,load_break,yes""",
        sources="bus\ns\nt",
    )


def test_remote_switches_bring_back_what_they_can_before_any_crew_is_there():
    result = storm(mixed_feeders(), ("bc", 2), crews=(Crew("Day", "", 360),))
    assert back(result) == {"a": 2, "d": 2, "b": 391, "x": 391, "y": 391, "c": 391}
    assert result.estimate == pytest.approx(result.weighted_minutes, rel=0.02)
    audit(result)


def test_a_disconnector_is_made_dead_by_remote_control_where_that_interrupts_less():
    result = storm(mixed_feeders(), ("xy", 2))
    assert "bx" not in [step.target for step in result.order.steps]
    spells = result.spells.end_minute - result.spells.start_minute
    assert spells[result.spells.start_minute > 60].max() == 2
    audit(result)


def test_one_more_generator_saves_what_a_second_run_with_it_does_in_the_way_of_a_tie():
    """Bus b is back through the tie after two hours, and has its own supply after ten."""
    units = MobileGenerator("M", 380, sites=("b", "c")), MobileGenerator("N", 380, sites=("b", "c"))
    damage, options = (("ab", 10), ("bc", 2), ("td", 1)), {"crews": 3, **NO_SWITCHING_TIME}
    one, two = (
        storm(two_feeders(), *damage, generators=units[:count], options=options) for count in (1, 2)
    )
    assert {move.bus for move in two.moves} == {"b", "c"}
    assert one.savings[1].customer_minutes == one.customer_minutes - two.customer_minutes > 0
    audit(two)


def test_a_large_generator_is_set_to_a_fixed_output_before_a_tie_picks_it_up():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,11,0,0\na,11,500,0\nt,11,0,0",
        branches="""id,from_bus,to_bus,r_ohm,x_ohm,state,switch,remote
            sa,s,a,0.1,0.1,closed,breaker,yes
            tie,t,a,0.1,0.1,open,breaker,yes""",
        sources="bus\ns\nt",
        generators="id,bus,p_kw,q_kvar,max_kva,dispatchable\n"
        "steam,a,400,-300,600,no\nroof,a,5,1,6,no",
    )
    orders = [
        storm(network, ("sa", 3)).order,
        order_for(network, ["s"], closed=["tie"]),
        order_for(network, opened=["sa"], closed=["tie"]),  # in parallel, with no interruption
    ]
    for order in orders:
        (step,) = (s for s in order.steps + order.return_steps if "fixed output" in s.note)
        assert (step.action, step.target) == ("close", "tie")
        assert "steam" in step.note and "300 kvar" in step.note and "roof" not in step.note


def test_a_storm_of_one_place_has_the_warnings_of_that_fault_s_own_order():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar,customers\ns,11,0,0,0\na,11,100,0,1\nb,11,100,0,1\n"
        "c,11,900,0,1\nlow,0.4,100,0,9\nt,11,0,0,0",
        branches="""id,from_bus,to_bus,r_ohm,x_ohm,state
            sa,s,a,0.1,0.1,closed
            ab,a,b,0.1,0.1,closed
            bc,b,c,0.1,0.1,closed
            tx,c,low,80,50,closed
            tie,t,c,4,4,open""",
        switches="""id,branch,end,kind,state
            head,sa,from,breaker,closed
            near,ab,to,load_break,closed
            middle,bc,from,recloser,closed
            open,tie,from,load_break,open""",
        sources="bus\ns\nt",
        generators="id,bus,p_kw,max_kva\ninside,a,50,50",
    )
    found = storm(network, ("ab", 4)).order.warnings
    own = order_for(network, ["a"], closed=["open"]).warnings
    for opening in ("Generators inside", "Fed backwards", "Protection was", "Customers on trans"):
        (expected,) = (text for text in own if text.startswith(opening))
        assert expected in found


def test_a_spur_that_is_overloaded_until_its_generator_reconnects_is_warned_of():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,11,0,0\na,11,0,0\nb,11,1000,0",
        branches="""id,from_bus,to_bus,r_ohm,x_ohm,switch,max_a
            sa,s,a,0.01,0.01,breaker,
            ab,a,b,0.01,0.01,none,40""",
        sources="bus\ns",
        generators="id,bus,max_kva,dispatchable,p_kw\npv,b,500,no,500",
    )
    found = core.storm(network, damage=[{"branch": "sa", "repair_hours": 1}]).to_json()
    # 1,000 kW at 11 kV are 52.5 A.
    assert "Overloaded, up to 131%, where no switching can relieve them: ab." in found["warnings"]
