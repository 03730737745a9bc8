"""Orders whose steps are taken in any sequence that they allow."""

import csv
import io
import os
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError, NoSafeSequenceError
from core.operations import orders, permits, records
from core.operations.amending import Action, Insert, amended, take
from core.operations.board import board
from core.operations.field import Place
from core.operations.holding import verify_rest
from core.operations.saved import room_from_json, room_to_json
from core.operations.watch import read_order, take_up, watch
from core.reports.handover import Handover
from core.reports.incident import IncidentReport, order_document
from tests.operations.rooms import fault, reopened, restore, room_for
from tests.operations.test_random_actions import check, live
from tests.support.networks import random_network
from tests.switching.cases import two_feeders


@pytest.fixture
def room():
    """Faults at the far ends of two feeders, whose switches two crews work by hand."""
    by_hand = {name: {"remote": "no"} for name in ("a4", "b3")}
    made = room_for(two_feeders(branches=by_hand | {"t4": {"from_bus": "a2", "to_bus": "b1"}}))
    fault(made, "a4")
    fault(made, "b3")
    restore(made, crews=2)
    return made


def number(room, action, name):
    lines = room.current.order.left
    return next(
        line.number
        for line in lines
        if (line.step.confirm or line.step.action, line.step.device or line.step.target)
        == (action, name)
    )


def reach(room, wanted):
    """Take just the steps that one waits for."""
    order = room.current.order
    for each in order.waits_for(order.replay.lines[wanted - 1]):
        if each not in order.done:
            reach(room, each)
            room.clock.minutes += 1
            orders.tick(room, True, each)
    return wanted


def test_a_step_that_is_not_ready_is_refused_with_what_it_waits_for(room):
    with pytest.raises(InputError, match=r"waits for step \d+ \(.*b3.*These steps are ready"):
        orders.tick(room, step=number(room, "close", "b1"))
    with pytest.raises(InputError, match="no step 99"):
        orders.instruct(room, "Lima", step=99)
    orders.tick(room, step=(first := number(room, "open", "b3")))
    with pytest.raises(InputError, match="done already"):
        orders.tick(room, step=first)


def test_two_crews_hold_steps_at_once_and_each_answers_for_itself(room):
    one, other = number(room, "open", "a4"), number(room, "open", "b3")
    orders.instruct(room, "Lima", step=one)
    orders.instruct(room, "Reis", step=other)
    assert [each["crew"] for each in Handover.of(room).parts["instructed"]] == ["Lima", "Reis"]
    assert board(room)[0].ready == tuple(sorted((one, other)))
    with pytest.raises(InputError, match="Name one of the steps"):
        orders.countermand(room)
    orders.tick(room := reopened(room), step=other)
    assert (room.log.entries[-1].crew, orders.instructed(room, one).crew) == ("Reis", "Lima")
    orders.countermand(room, step=one)
    assert not room.log.unanswered(1)


def test_one_zone_is_repaired_and_returned_while_the_other_stands(room):
    orders.issue_permit(room, "Lima", step=reach(room, number(room, "permit", "a4")))
    orders.cancel_permit(room, "Reis", step=reach(room, number(room, "clear", "b3")))
    orders.tick(room, step=reach(room, number(room, "close", "b3")))
    room = reopened(room)
    assert list(room.current.reports) == [Place("bus", "a4")] and ("bus", "b3") in live(room)
    assert [each.holder for each in permits.in_force(room)] == ["Lima"]
    records.record_position(room, "a3", False)
    records.record_position(room, "a3", True)
    records.mark_failed(room, "a2")
    watch(room)
    assert orders.is_current(room) and not room.current.alarm


def test_a_step_is_taken_back_past_those_that_do_not_follow_it(room):
    orders.tick(room, step=(clear := reach(room, number(room, "clear", "b3"))))
    orders.tick(room, step=number(room, "open", "a4"))
    permit = next(n for n in room.current.order.replay.follows[clear])
    with pytest.raises(InputError, match=f"Step {clear} follows"):
        orders.take_back(room, permit)
    orders.take_back(room, clear)
    assert Place("bus", "b3") in room.current.reports and permits.in_force(room)
    assert orders.is_current(room) and clear in [line.number for line in room.current.order.ready]


def test_an_order_is_amended_after_steps_out_of_turn(room):
    orders.tick(room, step=reach(room, number(room, "close", "b1")))
    orders.instruct(room, "Reis", step=(given := number(room, "permit", "b3")))
    done, first = room.current.order.steps_done, number(room, "open", "a4")
    change = Insert((Action("note", "Mind the dog"),), first)
    take(room, amended(room.situation(), change, [given]))
    order = reopened(room).current.order
    assert [(s.action, s.device) for s in order.steps_done] == [(s.action, s.device) for s in done]
    assert order.ready[0].step.confirm == "permit" and order.plan in order.acknowledged


def test_a_permit_is_handed_back_while_its_order_is_stopped(room):
    for zone in ("a4", "b3"):
        orders.issue_permit(room, "Lima", step=reach(room, number(room, "permit", zone)))
    fault(room, "a2")
    with pytest.raises(InputError, match="Lima holds this permit"):
        permits.hand_back(room, "Reis", "a4")
    permits.hand_back(room, "Lima", "a4")
    orders.finish_work(room, "Lima", "b3")
    room = reopened(room)
    assert not permits.in_force(room) and {p.id for p in room.current.reports} == {"a2", "a4"}
    order = restore(room)
    while order.left:
        orders.tick(room, True)
    room.close()


def test_a_permit_on_a_branch_is_not_taken_for_the_dead_bus_with_its_id():
    room = room_for(two_feeders(branches={name: {"max_a": 5} for name in ("t3", "t4")}))
    room.place_faults([Place("branch", "a2")])
    restore(room)
    orders.tick(room, step=reach(room, number(room, "permit", "a2")))
    earthed = room.situation().earthed
    assert not earthed[: len(room.network.buses)].any() and earthed.sum() == 1
    assert permits.in_force(room)[0].earths == ("a2",)


def test_a_failed_remote_control_delays_only_the_steps_that_follow_it(room):
    orders.tick(room, step=number(room, "open", "a4"))
    failed, other = number(room, "close", "b1"), number(room, "close", "a1")
    before = [line.step.minute for line in room.current.order.replay.lines]
    assert orders.remote_failed(room, reach(room, failed))
    lines = reopened(room).current.order.replay.lines
    assert not lines[failed - 1].step.remote and lines[failed - 1].step.minute > before[failed - 1]
    assert lines[other - 1].step.minute == before[other - 1]


def test_an_older_file_keeps_the_fault_whose_permit_was_not_cancelled_yet(room):
    while room.current.order.faults == room.current.order.result.problem.faults:
        orders.tick(room)
    saved, left = room_to_json(room), list(room.current.reports)
    del saved["incidents"][0]["order"]["done_steps"]
    saved["incidents"][0]["faults"] = []
    new = room_from_json(room.network, saved)
    take_up(new, new.current, read_order(new, new.current))
    assert list(new.current.reports) == left and len(left) == 1 and orders.is_current(new)


def test_a_file_with_steps_done_before_their_time_is_refused(room):
    orders.tick(room)
    saved = room_to_json(room)
    saved["incidents"][0]["order"]["done_steps"] = [number(room, "permit", "b3")]
    new = room_from_json(room.network, saved)
    assert "damaged" in read_order(new, new.current)


def test_the_spreadsheet_says_what_each_step_follows(room):
    document, after = order_document(room), room.current.order.replay.follows
    text = document.as_csv().decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))[: len(after)]
    listed = [tuple(map(int, row["Only after"].replace(",", " ").split())) for row in rows]
    assert listed == list(after.values()) and "It need not wait for any other" in text


def test_the_rest_of_an_order_may_still_reclose_a_tripped_disconnector_under_its_caution():
    fault(room := room_for(two_feeders(branches={"a1": {"switch": "disconnector"}})), "a3")
    order = restore(room)
    assert any("disconnector" in step.caution for step in order.steps_left if step.device == "a1")
    while order.left:
        verify_rest(room.situation(), order)
        orders.tick(room, True)


def walk(room, rng):
    """Finish the order at random. Return the room, and the customer-minutes of a plain count."""
    steps, minutes = {}, 0.0
    network, order = room.network, room.current.order
    customers = dict(zip(network.buses.id, network.buses.customers, strict=True))
    while (order := room.current.order).left:
        line, action = rng.choice(order.ready), rng.choice(["tick"] * 6 + ["tell", "undo", "save"])
        if action == "save":
            done, room = dict(order.done), reopened(room)
            assert list(room.current.order.done.items()) == list(done.items())
            verify_rest(room.situation(), room.current.order)
        elif action == "tell" and not (line.step.automatic or orders.instructed(room, line.number)):
            orders.instruct(room, f"Crew {line.number}", True, line.number)
        elif action == "undo" and order.done:
            now = (n for n, e in order.done.items() if room.log[e].time == room.clock())
            if (chosen := next(now, None)) and orders.can_take_back(room, chosen):
                orders.take_back(room, chosen)
        else:
            wait, is_live = rng.choice([0, 0, 7]), live(room)
            minutes += wait * sum(n for bus, n in customers.items() if ("bus", bus) not in is_live)
            room.clock.minutes += wait
            orders.tick(room, True, line.number)
            steps[len(room.log)] = line.step
        watch(room)
        assert not room.current.alarm and len(board(room)) == 1
        check(room, steps)
    return room, minutes


@settings(max_examples=int(os.environ.get("OPERATOR_RUNS", "10")))
@given(st.integers(0, 10**6))
def test_any_allowed_sequence_is_safe_and_is_counted_right(seed):
    rng = random.Random(seed)
    kinds = {"devices": seed % 2 == 0, "switchgear": seed % 3 == 0}
    room = room_for(random_network(seed, 18, 3, sources=3, generators=seed % 3, **kinds))
    room.place_faults(Place("bus", name) for name in rng.sample(room.network.buses.id[3:], 3))
    try:
        restore(room, crews=rng.choice([None, 2, 3]))
    except (InputError, NoSafeSequenceError):
        return
    room, minutes = walk(room, rng)
    assert IncidentReport.of(room, 1).totals()["customer_minutes"] == pytest.approx(minutes)
    assert not room.current.is_busy
