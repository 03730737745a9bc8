"""Permits, instructions, failed remote controls, the board, the log, the handover and jobs."""

import json
from contextlib import suppress
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.formats.save import save_network
from core.network.faults import Faults
from core.operations import intake, jobs, orders, permits, records, shift
from core.operations.board import board
from core.operations.field import Place
from core.operations.log import Entry, Log
from core.operations.merge import merge
from core.operations.parameters import Parameters
from core.operations.reminders import earlier_work
from core.operations.saved import room_from_json, room_to_json
from core.operations.saved_log import log_from_json, log_to_json
from core.operations.watch import watch
from core.reports.handover import Handover, sign_over
from core.reports.incident import IncidentReport
from core.reports.log import Filter, search
from core.restoration.options import RestorationOptions
from core.restoration.study import solve
from core.switching.order.replay import supplied
from reconfig_desktop.cli.main import main
from tests.operations.rooms import NOON, fault, open_devices, reopened, restore, room_for, tick
from tests.support.networks import network_from_text
from tests.switching.cases import two_feeders

NETWORK = two_feeders(buses={"a4": {"priority": 5}})


def faulted(network=NETWORK):
    fault(room := room_for(network), "a2")
    restore(room)
    return room


def tick_until(room, action):
    while action not in ((step := orders.next_line(room).step).confirm, step.action):
        tick(room, 1)


def unverified(room):
    new = room_from_json(room.network, json.loads(json.dumps(room_to_json(room))))
    new.clock, new.operator = room.clock, room.operator
    return new


def prepare(room, bus="b2", replaces=None):
    start = NOON + timedelta(hours=2)
    options = jobs.options_for(room, RestorationOptions(effort=0.02), start, 3)
    result = solve(jobs.problem_for(room, [Place("bus", bus)]), options)
    return jobs.prepare(room, result, result.recommended, "New pole", start, replaces=replaces)


def test_a_permit_goes_back_only_from_its_holder():
    tick_until(room := faulted(), "permit")
    orders.issue_permit(room, "Rui")
    (permit,) = permits.in_force(room := reopened(room))
    assert (permit.number, permit.holder, permit.earths) == ("P-0001", "Rui", ("a2", "a3"))
    permits.transfer(room, "Eva")
    with pytest.raises(InputError, match="Eva holds"):
        orders.cancel_permit(room, "Rui")
    orders.cancel_permit(room, "Rui", override=True)
    assert not permits.in_force(room) and "overrides" in room.log.entries[-1].text
    orders.take_back(room)
    assert permits.in_force(room)[0].holder == "Eva"
    with pytest.raises(InputError, match="issued before"):
        permits.issue(room, "a2", "Rui", number="P-0001")


def test_a_permit_of_an_older_file_says_that_it_has_no_number():
    tick(room := faulted(), stage="return")
    record = json.loads(json.dumps(room_to_json(room)))
    for entry in record["log"]:
        for key in ("permit", "holder", "earths", "action", "target", "switches"):
            entry.pop(key, None)
    sheet = Handover.of(room_from_json(NETWORK, record))
    assert "No number" in sheet.parts["permits"][0]["number"]


def test_an_instructed_step_outlives_its_order():
    room = faulted()
    orders.instruct(room, "Crew 7")
    room.correct_time(len(room.log), "11:50")
    fault(room, "a4")
    assert "Crew 7 at 2030-05-06 11:50" in room.current.alarm
    assert "Crew 7" in board(room)[0].unconfirmed[0]
    assert Handover.of(room).parts["instructed"][0]["crew"] == "Crew 7"
    order = restore(room)
    assert "Crew 7" in earlier_work(room, order.result)[0]
    orders.countermand(room)
    assert not board(room)[0].unconfirmed


def test_a_switch_that_is_recorded_as_instructed_is_the_incidents_own():
    name = (room := faulted()).current.order.left[0].step.device
    orders.instruct(room, "Crew 7")
    fault(room, "a4")
    records.record_position(room, name, False)
    assert not room.unexplained and not room.log.unanswered(1)
    restore(room)
    tick(room)
    assert room.state.key == room.base.key


def test_no_other_step_is_taken_while_one_is_instructed():
    tick(room := faulted(), 1)
    orders.instruct(room)
    for action in (orders.instruct, orders.take_back):
        with pytest.raises(InputError, match="not confirmed"):
            action(room)
    tick(room, 1)
    assert not room.log.unanswered(1) and room.log.entries[-1].answers == (len(room.log) - 1,)


def test_a_failed_remote_control_sends_a_crew_and_the_order_goes_on():
    tick_until(room := faulted(), "close")
    before, number = room.current.order.steps_left, orders.paper(room).number
    due, name = board(room)[0].switching_time, before[0].device
    assert orders.remote_failed(room) and not room.failed
    assert board(room)[0].switching_time == due + timedelta(minutes=29)
    after = (room := reopened(room)).current.order.steps_left
    assert after[0].minute == before[0].minute + 29 and orders.paper(room).number == number
    assert not any(s.remote for s in after if s.device == name and s.action in ("open", "close"))
    tick(room)
    room.close()
    fault(room, "a2")
    assert not any(
        s.remote for s in restore(room).steps_left if s.device == name and s.action == "close"
    )
    records.mark_repaired(room, name)
    assert room.loaded is room.network


def test_no_parallel_is_made_before_the_crew_that_ends_it_is_there():
    (room := room_for(NETWORK)).set_planned(True)
    fault(room, "a2")
    close, opening = restore(room).steps_left[:2]
    assert (close.action, opening.action) == ("close", "open")
    records.mark_remote_failed(room, opening.device)
    watch(room)
    first, second = orders.current_order(room).steps_left[:2]
    assert f"crew in position at {opening.device}" in first.note and not second.remote
    assert (first.minute, second.minute) == (close.minute + 29, opening.minute + 29)


def test_an_order_goes_on_from_a_parallel_that_control_cannot_end():
    (room := room_for(NETWORK)).set_planned(True)
    fault(room, "a2")
    restore(room)
    tick(room, 1)
    assert orders.remote_failed(room) and "parallel stays" in room.log.entries[-1].text
    tick(room := reopened(room))
    assert not room.log.off


def test_a_live_danger_does_not_wait_for_a_crew():
    intake.open_event(room := room_for(NETWORK), Faults(("a3",), no_trip=True))
    assert restore(room).steps_left[0].device == "a3"
    assert not orders.remote_failed(room)
    assert "quickest way to make it dead is to open a2" in room.current.alarm
    assert restore(room).steps_left[0].device == "a2"


def test_the_board_agrees_with_the_field_and_needs_no_verified_order():
    room = faulted()
    room.clock.minutes = 10
    shift.expect_repair(room, NOON + timedelta(hours=5))
    (row,) = board(room)
    assert (row.customers_off, row.priority_customers_off, row.minutes_off) == (400, 100, 10)
    assert (row.customers_by_switching, row.customers_at_repair, row.next_step) == (300, 100, 1)
    assert board(unverified(room)) == [row] and row.repair_time == NOON + timedelta(hours=5)
    tick(room, stage="return")
    (row,) = board(room)
    assert (row.customers_off, row.switching_time, row.status) == (100, None, "at_work")


def test_what_happens_with_no_incident_is_logged_and_handed_over():
    records.record_position(room := room_for(NETWORK), "b3", False, "Poda de árvore")
    room.clock.minutes = 30
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    assert IncidentReport.of(room, 1).totals()["customers_interrupted"] == 400
    assert [e.incident for e in search(room.log, Filter("ARVORE poda"))] == [0]
    assert len(search(room.log, Filter(until=NOON, operator="ana"))) == 1
    sheet = Handover.of(room)
    reasons = {item["id"]: item["reason"] for item in sheet.parts["off_normal"]}
    assert reasons["b3"] == "Poda de árvore" and "Open switch a2" in reasons["a2"]
    room.clock.minutes += 5
    sign_over(room, "Bia", sheet.digest)
    assert Handover.of(unverified(room)).signed.name == "Bia"
    tick(room, 1)
    with pytest.raises(InputError, match="has changed"):
        sign_over(room, "Bia", sheet.digest)


def test_blocked_reclosing_is_handed_over_after_its_order_is_left():
    tick(room := faulted(), stage="return")
    room.leave_order()
    sheet = Handover.of(reopened(room))
    assert "a1" in [item["id"] for item in sheet.parts["tags"] if item["kind"] == "reclose"]
    assert [item["kind"] for item in sheet.parts["time_limits"]] == ["unknown"]


@pytest.mark.parametrize("faulty", [True, False])
def test_a_later_order_puts_back_the_auto_reclose_that_an_earlier_one_blocked(faulty):
    changes = {"t4": {"remote": "no"}, "b2": {"switch": "breaker"}}
    network, left_on = two_feeders(branches=changes), set()
    for count in range(1, len(faulted(network).current.order.left)):
        tick(room := faulted(network), count)
        left_on |= set(room.log.reclosing_blocked(1))
        if faulty:
            fault(room, "a4")
        restore(room)
        tick(room := reopened(room))
        assert not room.log.reclosing_blocked(1), count
    assert left_on == {"a1", "b2"}


def test_a_later_order_replaces_the_fuse_that_blew_and_not_one_that_a_step_opened():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,11,0,0\na,11,100,0\nb,11,100,0\nt,11,0,0",
        branches="id,from_bus,to_bus,r_ohm,x_ohm\nsa,s,a,1,1\nab,a,b,1,1\ntb,t,b,1,1",
        switches="""id,branch,end,kind,state
            above,sa,from,fuse,closed
            below,ab,from,fuse,closed
            tie,tb,from,breaker,open""",
        sources="bus\ns\nt",
    )
    fault(room := room_for(network), "a")
    restore(room)
    tick(room, stage="return")
    closed = [step for step in restore(reopened(room)).steps_left if step.action == "close"]
    assert {step.device: step.replaces_fuse for step in closed} == {"above": True, "below": False}


def test_the_handover_says_when_an_emergency_rating_ends():
    fault(room := room_for(two_feeders(branches={"b1": {"max_a": 70, "emergency_a": 200}})), "a2")
    restore(room, repair_hours=1.5)
    tick(room, stage="return")
    closed = next(e for e in room.log if e.action == "close" and e.target[0] == "t")
    (item,) = Handover.of(room).parts["time_limits"]
    assert "b1" in item["what"] and item["until"] == closed.time + timedelta(hours=2)


def test_a_change_after_the_sign_off_shows():
    tick(room := faulted())
    room.close()
    shift.give_cause(room, 1, "Vegetation: a branch", "Insulator")
    shift.sign_off(room, 1)
    assert IncidentReport.of(room, 1).to_json()["changed_since_sign_off"] == []
    room.correct_time(1, "11:30")
    assert "CHANGED" in IncidentReport.of(reopened(room), 1).sign_off_text()


def test_a_job_waits_through_a_fault_and_starts_only_if_it_holds():
    room = faulted()
    tick(room, stage="return")
    prepare(room)
    jobs.approve(room, 1, "Chief")
    job = prepare(room, replaces=1)
    with pytest.raises(InputError, match="not approved"):
        jobs.start(room, 1, Parameters())
    jobs.approve(room, 1, "Chief")
    room.clock.minutes = 121
    room = reopened(room)
    assert [row.status for row in board(room)] == ["at_work", "due"]
    before = room_to_json(room)
    with pytest.raises(InputError, match="does not hold"):
        jobs.start(room, 1, Parameters())
    assert room_to_json(room) == before
    tick(room)
    room.close()
    jobs.start(room, 1, Parameters())
    watch(room := reopened(room))
    assert orders.paper(room).number == job.paper.number and not room.jobs
    orders.acknowledge(room, ())
    tick(room)
    room.close()
    assert IncidentReport.of(room, 2).totals()["customers_interrupted"] >= 100


def test_two_records_keep_both_their_jobs():
    base = room_for(NETWORK)
    theirs, mine = unverified(base), unverified(base)
    prepare(theirs, "a3")
    prepare(mine, "b2")
    records.mark_remote_failed(mine, "t3")
    merge(theirs, base, mine, 0)
    assert [(job.number, job.places[0].id) for job in theirs.jobs] == [(1, "a3"), (2, "b2")]
    assert theirs.no_remote == ("t3",) and [e.job for e in theirs.log if e.job] == [1, 2]


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 300), st.integers(0, 300), st.booleans()), max_size=8))
def test_a_log_that_is_saved_as_it_grows_reads_back_whole(spans):
    log, off = Log(), set()
    for number, (first, last, goes_off) in enumerate(spans, 1):
        names = tuple(sorted(f"bus {at}" for at in range(first, last)))
        log = log.plus(
            Entry(number, 1, NOON, "", "step", "", *(names, ())[:: 1 if goes_off else -1])
        )
        off = off | {*names} if goes_off else off - {*names}
        back = log_from_json(json.loads(b"[" + log_to_json(log).content + b"]"))
        assert back == log and back.off == log.off == off


def test_a_shift_on_the_command_line(tmp_path, capsys):
    save_network(NETWORK, path := tmp_path / "room.reconfig")

    def run(words, *more, status=0):
        flags = ["--effort", "0.02", "--operator", "Ana", *words.split(), *map(str, more)]
        assert main(["incident", str(path), *flags]) == status
        out, error = capsys.readouterr()
        return error if status else json.loads(out) if "--json" in words else out

    assert "Awaiting" in run(
        "--prepare-job Pole --fault-bus b3 --work-hours 2 --start-at", "2099-01-01 08:00"
    )
    assert "holds" in run("--job 1 --approve Chief --check-job --export-order", tmp_path / "j.csv")
    assert "not for today" in run("--job 1 --start", status=2)
    shown = run("--json --fault-bus a2 --restore --acknowledge --instruct 1 --crew Sul")
    assert shown["board"][0]["instructed"] and shown["jobs"][0]["notify"]
    shown = run("--json --insert-note Radio --before-step 2")
    assert shown["board"][0]["instructed"] and shown["board"][0]["order"].endswith("R1")
    shown = run("--json --remote-failed 1")
    assert shown["no_remote"] == ["a2"] and not shown["next_step"]["remote"]
    while (step := shown["next_step"]).get("confirm") != "permit":
        shown = run(f"--json --done {step['number']}")
    shown = run(f"--json --done {step['number']} --holder Rui --permit-number 77 --earths a2")
    assert [(p["number"], p["holder"], p["earths"]) for p in shown["permits"]] == [
        ("77", "Rui", ["a2"])
    ]
    assert "Rui holds" in run(f"--cancel-permit {step['number'] + 1} --holder Eva", status=2)
    run("--sign-over Bia --expect-repair 23:59 --handover", sheet := tmp_path / "sheet.json")
    assert json.loads(sheet.read_text())["signed_over"]["to"] == "Bia"
    assert "Work under permit" in run("--board --handover", tmp_path / "sheet.xlsx")
    kinds = [entry["kind"] for entry in run("--json --log --incident 0")["log"]]
    assert kinds == ["job", "job", "handover"]
    while step := shown["next_step"]:
        shown = run(f"--json --done {step['number']}")
    run("--close")
    shown = run("--json --incident 1 --cause animal --equipment Fuse --sign-off")
    assert (shown["cause"], shown["signed_off"]["name"]) == ("animal", "Ana")
    assert "goes with" in run("--holder Rui", status=2)
    assert not run("--json --job 1 --cancel-job --reason Rain")["board"]


@settings(derandomize=True, max_examples=12, deadline=None)
@given(
    st.sampled_from(["a1", "a2", "a3", "b2"]),
    st.booleans(),
    st.lists(st.sampled_from("tttirrcbos"), max_size=30),
)
def test_any_run_of_actions_keeps_the_board_true_and_ends_at_normal(bus, planned, letters):
    (room := room_for(NETWORK)).set_planned(planned)
    fault(room, bus)
    restore(room)
    actions = {
        "t": lambda room: tick(room, 1),
        "i": lambda room: orders.instruct(room, "Sul"),
        "r": orders.remote_failed,
        "c": orders.countermand,
        "b": orders.take_back,
        "s": lambda room: sign_over(room, "Bia"),
    }
    for letter in letters:
        room = reopened(room) if letter == "o" else room
        with suppress(InputError):
            actions.get(letter, watch)(room)
        watch(room)
        dark = ~supplied(NETWORK, room.state)
        assert board(room)[0].customers_off == NETWORK.buses.customers[dark].sum()
        assert all(item["entry"] for item in Handover.of(room).parts["off_normal"])
    tick(room)
    room.close()
    assert open_devices(room) == {"t3", "t4"} and not room.log.unanswered(1)


def test_a_crew_that_stands_in_for_a_remote_control_has_auto_reclose_blocked():
    tick_until(room := faulted(), "close")
    assert not room.current.order.steps_left[0].blocks_reclose
    orders.remote_failed(room)
    assert room.current.order.steps_left[0].blocks_reclose


def test_an_order_warns_of_auto_reclose_that_another_incident_has_blocked():
    tick(room := faulted(), stage="return")
    blocked = room.log.reclosing_blocked(1)
    fault(room, "b3", apart=True)
    said = [text for text in earlier_work(room, restore(room).result) if "reclose" in text]
    assert all(name in said[0] for name in blocked)


def test_an_emergency_rating_still_ends_after_a_second_plan():
    room = room_for(two_feeders(branches={"b1": {"max_a": 90, "emergency_a": 130}}))
    fault(room, "a2")
    restore(room, repair_hours=2)
    tick(room, stage="return")
    (first,) = Handover.of(room).parts["time_limits"]
    restore(room, repair_hours=2)
    (second,) = Handover.of(room).parts["time_limits"]
    assert "b1" in second["what"] and second["until"] <= first["until"]


def test_nobody_is_back_before_the_incident_began():
    tick_until(room := faulted(), "close")
    tick(room, 1)
    with pytest.raises(InputError, match="began"):
        room.correct_time(len(room.log), "11:00")
