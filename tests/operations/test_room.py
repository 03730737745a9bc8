"""S feeds a1-a2-a3-a4 and T feeds b1-b2-b3, with 100 customers at each. Ties t3 and t4."""

from dataclasses import replace

import pytest

from core.edits.rows import with_row, without_rows
from core.errors import InputError, NoSafeSequenceError
from core.network.build import build_network, to_tables
from core.operations import orders, records
from core.operations.edits import follow_edit
from core.operations.field import Place
from core.reports.incident import IncidentReport, order_document
from tests.operations.rooms import (
    NOON,
    fault,
    open_devices,
    reopened,
    restore,
    resume,
    room_for,
    tick,
)
from tests.switching.cases import actions, two_feeders


@pytest.fixture
def room():
    return room_for(two_feeders(branches={"t3": {"max_a": 5}}))


def spells(room, incident=1):
    found = IncidentReport.of(room, incident).interruptions
    return {
        each.buses: tuple(t and (t - NOON).total_seconds() / 60 for t in (each.start, each.end))
        for each in found
    }


def test_a_study_logs_nothing_and_leaves_no_trace(room):
    fault(room, "a2")
    assert "a1" in open_devices(room)
    room.clear_faults([Place("bus", "a2")])
    assert open_devices(room) == {"t3", "t4"} and not len(room.log) and not room.is_under_way


def test_the_outage_report_counts_each_customer_from_the_fault_to_their_step(room):
    fault(room, "a2")
    room.clock.minutes = 10
    order = restore(room)
    at = {f"{e.step.action} {e.step.device}": 10 + e.number for e in order.replay.lines[:9]}
    tick(room, stage="return")
    assert spells(room) == {
        ("a1",): (0, at["close a1"]),
        ("a3", "a4"): (0, at["close t4"]),
        ("a2",): (0, None),
    }
    expected = 100 * (at["close a1"] + 2 * at["close t4"] + room.clock.minutes)
    totals = IncidentReport.of(room, 1).totals()
    assert (totals["customer_minutes"], totals["customers_off"]) == (expected, 100)
    assert totals["energy_not_supplied_kwh"] == pytest.approx(expected * 4 / 60)


def test_corrections_add_to_the_log_and_put_the_report_right(room):
    fault(room, "a2")
    restore(room)
    tick(room, 3)
    before = room.log.entries
    assert before[-1].text == "Close breaker a1"
    room.clock.minutes = 7
    orders.take_back(room)
    assert spells(room) == {("a1", "a2", "a3", "a4"): (0, None)}
    tick(room, 1)
    room.correct_time(1, "11:30")
    room.correct_time(len(room.log) - 1, "12:05")
    assert spells(room)[("a1",)] == (-30, 5) and room.log.entries[: len(before)] == before
    assert [entry.step for entry in IncidentReport.of(room, 1).carried_out()] == [1, 2, 3]
    assert orders.times_done(room)[2].minute == 5
    for entry, time, cause in ((1, "12:30", "future"), (2, "11:00", "no time"), (1, "x", "like")):
        with pytest.raises(InputError, match=cause):
            room.correct_time(entry, time)


def test_a_fault_reported_by_mistake_never_put_anyone_off(room):
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    state, before = room.state.key, spells(room)
    fault(room, "b2", apart=True)
    room.clock.minutes += 3
    room.clear_faults([Place("bus", "b2")])
    assert room.state.key == state and spells(room) == before and spells(room, 2) == {}
    assert [entry.kind for entry in room.log.of(2)] == ["fault", "taken_back"]


def test_no_step_is_done_before_the_warnings_are_acknowledged(room):
    fault(room, "a2")
    restore(room).acknowledged.clear()
    with pytest.raises(InputError, match="Acknowledge"):
        orders.tick(room)


def test_a_plan_does_not_feed_another_incidents_fault_that_is_not_yet_isolated():
    room = room_for(two_feeders())
    fault(room, "a2")
    room.begin()
    fault(room, "b1", apart=True)
    order = restore(room)
    assert {"a1", "t3", "t4"} <= set(order.result.problem.present.fixed)
    for plan in order.result.plans:
        assert not any(step.action == "close" for step in plan.order.steps)
    assert "need these to stay open" in order_document(room).warnings[0]
    tick(room)
    assert open_devices(room) == {"a1", "t3", "t4"}


def test_a_return_undoes_its_own_switching_and_leaves_the_others_tags(room):
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    fault(room, "a4", apart=True)
    order = restore(room)
    assert order.result.to_json()["tripped_devices"] == ["b1"]
    tick(room, stage="return")
    room = reopened(room)
    tick(room)
    room.close()
    assert open_devices(room) == {"a2", "a3", "t3"}
    assert {guard.id for guard in room.current.safeguards} == {"a2", "a3"}
    assert orders.is_current(room)  # Everything is as its order left it.
    tick(room)
    room.close()
    assert open_devices(room) == {"t3", "t4"} and not room.log.off and not room.is_under_way


def test_a_switch_that_two_incidents_have_tagged_stays_open_until_both_are_done(room):
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    fault(room, "a3", apart=True)
    restore(room)
    tick(room, stage="return")
    assert "needs a3" in resume(room, 1)
    with pytest.raises(InputError, match="has changed"):
        orders.tick(room)
    room.clear_faults([Place("bus", "a2")])
    restore(room)
    tick(room)
    with pytest.raises(NoSafeSequenceError, match="a4 would lose their supply"):
        restore(room)
    assert "a3" in open_devices(room) and "a2" not in open_devices(room)
    room.close()
    room.clear_faults([Place("bus", "a3")])
    restore(room)
    tick(room)
    assert room.situation().is_home and open_devices(room) == {"t3", "t4"}


def test_an_order_goes_on_past_switching_elsewhere_only_once_it_is_verified_again(room):
    fault(room, "a2")
    restore(room)
    tick(room, 2)
    fault(room, "b3", apart=True)
    assert "t4" in resume(room, 1)
    network = two_feeders(buses={"b3": {"p_kw": 0}}, branches={"t4": {"max_a": 5}})
    room = room_for(network)
    fault(room, "a2")
    restore(room)
    tick(room, 2)
    room.add_incident()
    room.set_planned(True)
    fault(room, "b3")
    restore(room)
    tick(room, stage="return")
    room.select(1)
    assert not orders.is_current(room) and not orders.can_take_back(room)
    assert not resume(room, 1)
    tick(room)
    assert open_devices(room) == {"b3", "t3", "t4"} and room.situation().is_home


def test_a_source_that_another_incident_switched_off_stays_off(room):
    fault(room, "S")
    restore(room)
    tick(room, stage="return")
    fault(room, "a4", apart=True)
    order = restore(room)
    assert "energise S" not in actions(order.steps_left)
    tick(room)
    assert room.state.source_on.tolist() == [False, True]


@pytest.mark.parametrize("edit", ["removes a tagged switch", "feeds the earthed zone"])
def test_no_order_is_made_while_an_edit_defeats_a_safeguard(room, edit):
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    network, state = room.network, room.state.key
    tables = without_rows(to_tables(network), "branches", [network.branches.index["a2"]])
    if edit.startswith("feeds"):
        new = {"id": "n", "from_bus": "b1", "to_bus": "a2", "r_ohm": 1.0, "x_ohm": 1.0}
        tables = with_row(to_tables(network), "branches", new)
    follow_edit(room, build_network("edited", tables), {})
    room = reopened(room)
    with pytest.raises(InputError, match="no order can be made"):
        restore(room)
    follow_edit(room, network, {})
    assert room.state.key == state and restore(room)


@pytest.mark.parametrize(("kind", "expected"), [("bus", "a2"), ("branch", "new")])
def test_a_permit_stays_on_its_branch_when_that_or_a_bus_with_its_id_is_renamed(kind, expected):
    room = room_for(two_feeders())
    room.place_faults([Place("branch", "a2")])
    restore(room)
    tick(room, stage="return")
    table = {"bus": "buses", "branch": "branches"}[kind]
    old, earthed = getattr(room.network, table), room.situation().earthed
    new = replace(old, id=tuple("new" if name == "a2" else name for name in old.id))
    follow_edit(room, replace(room.network, **{table: new}), {(kind, "a2"): "new"})
    assert [each.id for each in room.current.safeguards if each.kind == "permit"] == [expected]
    assert (room.situation().earthed == earthed).all() and not room.situation().conflict


def test_an_incident_with_tags_cannot_be_closed_nor_its_switch_recorded_closed(room):
    fault(room, "a2")
    restore(room)
    tick(room, 2)
    for action in (room.close, lambda: records.record_position(room, "a2", True)):
        with pytest.raises(InputError, match="tag"):
            action()


def test_a_breaker_closed_onto_the_fault_trips_again(room):
    fault(room, "a2")
    room.begin()
    records.record_position(room, "a1", True)
    assert "a1" in open_devices(room) and "Protection opens a1" in room.log[2].text


def test_each_zone_has_its_own_permit_and_keeps_it(room):
    fault(room, "a2")
    fault(room, "b3")
    restore(room)
    tick(room, stage="return")
    buses = room.network.buses
    assert buses.ids(room.situation().earthed[: len(buses)]) == ["a2", "b3"]
    assert not restore(room).plan.order.steps


def test_nothing_trips_under_a_source_that_is_off(room):
    fault(room, "S")
    room.begin()
    room.current.before_trips = None
    fault(room, "a3")
    assert restore(room).result.to_json()["tripped_devices"] == []


def test_a_plan_leaves_another_incident_the_capacity_that_its_feeder_needs():
    sources = "bus,max_kva\nS,\nT,1500"
    network = two_feeders(branches={"t3": {"from_bus": "a3", "to_bus": "T"}}, sources=sources)
    room = room_for(network)
    fault(room, "b3")
    room.begin()
    fault(room, "a2", apart=True)
    restore(room)
    tick(room, stage="return")
    room.select(1)
    plan = restore(room).plan
    assert "close b1" in actions(plan.order.steps) and abs(plan.flow.source_kva[1]) <= 1500
