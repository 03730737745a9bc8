"""Every study starts from the present state. The network is that of `test_room.py`."""

import pytest

import core
from core.errors import InputError
from core.operations import orders, records
from core.operations.field import Place
from core.operations.watch import alarms, watch
from core.reports.incident import IncidentReport, warnings
from tests.operations.rooms import fault, open_devices, reopened, restore, room_for, tick
from tests.support.networks import network_from_text
from tests.switching.cases import actions, two_feeders


def words(steps):
    return [f"{s.get('confirm') or s['action']} {s.get('device') or s['target']}" for s in steps]


@pytest.fixture
def permit_on_a4(tmp_path, run):
    core.save_network(two_feeders(branches={"t3": {"max_a": 5}}), path := tmp_path / "s.reconfig")
    shown = run("incident", path, "--fault-bus", "a4", "--restore", "--acknowledge")
    while shown["next_step"]["stage"] != "return":
        shown = run("incident", path, "--done", shown["next_step"]["number"])
    return path


def test_a_study_file_is_restored_under_its_tags(permit_on_a4, run):
    by_command = run("restore", permit_on_a4, "--fault-bus", "a1")
    from_python = core.restore(core.load_network(permit_on_a4), fault_bus="a1").to_json()
    for found in (by_command, from_python):
        assert found["affected_buses"] == ["a2", "a3"] and found["for_switching"]
        for plan in found["plans"]:
            assert not {"close t4", "close a4", "untag t4"} & {*words(plan["steps"])}
            assert not {"close t4", "close a4", "untag t4"} & {*words(plan["return_steps"])}
    more = run("restore", permit_on_a4, "--fault-bus", "a1", "--now-open", "b3")
    assert more["tripped_devices"] == ["a1"]
    assert "tagged" in run(
        "restore", permit_on_a4, "--fault-bus", "a1", "--now-closed", "t4", status=2
    )


def test_the_normal_state_gives_orders_that_are_not_for_switching(permit_on_a4, run):
    found = run("restore", permit_on_a4, "--fault-bus", "a1", "--normal-state")
    plan = found["plans"][0]
    assert "close t4" in words(plan["steps"]) and "NOT FOR SWITCHING" in plan["warnings"][0]
    assert (found["state"], found["for_switching"]) == ("normal", False)


def test_flow_and_a_reconfiguration_order_start_from_the_present_state(permit_on_a4, run, tmp_path):
    def dead(*flags):
        return [bus["id"] for bus in run("flow", permit_on_a4, *flags)["buses"] if not bus["v_pu"]]

    assert (dead(), dead("--normal-state")) == (["a4"], [])
    assert "a4" in run("reconfigure", permit_on_a4, "--export", tmp_path / "o.json", status=2)


def test_what_was_dead_stays_dead_until_its_switch_may_be_closed():
    def first(**more):
        found = core.restore(two_feeders(), fault_bus="b1", now_open="a4", **more).to_json()
        plan = found["plans"][0]
        return found["affected_buses"], words(plan["steps"] + plan["return_steps"])

    affected, steps = first()
    assert affected == ["b2", "b3"] and not {"close a4", "close t4"} & {*steps}
    assert "a4" in first(may_close="a4")[0]


def test_a_return_goes_back_to_the_state_before_its_incident():
    room = room_for(two_feeders())
    records.record_position(room, "a4", False)
    records.record_position(room, "t4", True)
    fault(room, "a2")
    restore(room)
    tick(room)
    room.close()
    assert open_devices(room) == {"a4", "t3"}
    steps = restore(room).plan.order.steps
    assert (steps[0].confirm, steps[0].device) == ("may_close", "a4")
    tick(room := reopened(room))
    assert open_devices(room) == {"t3", "t4"} and room.situation().is_home and not room.unexplained


def test_the_way_to_normal_leaves_a_dead_section_that_nobody_has_explained():
    room = room_for(two_feeders())
    records.record_position(room, "a4", False)
    assert words(step.to_json() for step in restore(room).plan.order.steps) == ["may_close a4"]
    tick(room)
    records.allow_closing(room, ["a4"])
    assert actions(restore(room).plan.order.steps) == ["close a4"]


@pytest.mark.parametrize(("stuck", "left_open"), [("a3", {"a3", "t3"}), ("t4", {"a3", "t3"})])
def test_a_return_stops_at_a_hold_for_a_failed_switch(stuck, left_open):
    room = room_for(two_feeders(branches={"t3": {"max_a": 5}}))
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    records.mark_failed(room, stuck)
    watch(room)
    assert stuck in room.current.alarm and room.log[len(room.log)].kind == "alarm"
    last = restore(room).plan.order.return_steps[-1]
    assert (last.confirm, last.device) == ("freed", stuck)
    tick(room)
    assert open_devices(room) == left_open and not room.log.off and not alarms(room)
    records.mark_repaired(room, stuck)
    restore(room)
    tick(room)
    assert open_devices(room) == {"t3", "t4"}


def test_an_incident_with_customers_off_cannot_be_closed():
    room = room_for(two_feeders())
    fault(room, "a2")
    restore(room)
    tick(room, 1)
    with pytest.raises(InputError, match="Clear its faults"):
        room.close()
    room.clear_faults([Place("bus", "a2")])
    with pytest.raises(InputError, match="a1, a2, a3, a4 are still off"):
        room.close()


def shared_capacity():
    return network_from_text(
        buses="id,kv,p_kw,q_kvar\nS,11,0,0\nT,11,0,0\np,11,100,0\nq,11,2000,0\nr,11,100,0\n"
        "x,11,100,0\ny,11,2000,0",
        branches="id,from_bus,to_bus,r_ohm,x_ohm,max_a,state,switch\nP,S,p,.1,.1,140,,breaker\n"
        "Q,p,q,.1,.1,,,breaker\nR,q,r,.1,.1,,,\nX,T,x,.1,.1,140,,breaker\nY,x,y,.1,.1,,,\n"
        "TIE,p,y,.1,.1,,open,",
        sources="bus\nS\nT",
    )


def test_capacity_that_an_outage_has_freed_is_kept_for_its_customers():
    room = room_for(shared_capacity())
    fault(room, "r")
    room.begin()
    fault(room, "x", apart=True)
    assert all("close TIE" not in actions(plan.order.steps) for plan in restore(room).result.plans)


def test_a_feeder_is_not_reclosed_onto_capacity_that_was_taken_meanwhile():
    room = room_for(shared_capacity())
    fault(room, "r")
    restore(room)
    room.add_incident()
    records.record_position(room, "Y", False)
    records.record_position(room, "TIE", True)
    watch(room)
    assert "branch P carries" in room.incidents[0].alarm and "TIE is closed" in alarms(room)[0]
    room.select(1)
    for plan in restore(room).result.plans:
        assert max(step.loading_pct for step in plan.order.steps + plan.order.return_steps) < 100


def test_a_step_that_breaks_a_limit_is_accepted_on_its_own():
    units = "id,bus,max_kva,dispatchable,p_kw\nG,a1,900,no,800"
    room = room_for(two_feeders({"a1": {"p_kw": 2000}}, {"a1": {"max_a": 90}}, generators=units))
    records.record_position(room, "a3", False)
    fault(room, "a2")
    order = restore(room)
    while not any(step.breaks_limit for step in order.left[0].steps):
        orders.tick(room)
    with pytest.raises(InputError, match="breaks a limit"):
        orders.tick(room)
    orders.tick(room, accepted=True)
    assert "accepts" in room.log[len(room.log) - 1].text


def test_the_warnings_that_were_acknowledged_do_not_change():
    room = room_for(two_feeders())
    fault(room, "a4")
    order = restore(room)
    order.acknowledged[order.plan] = read = tuple(warnings(room, order.result, order.plan))
    records.mark_failed(room, "b2")
    order = (room := reopened(room)).current.order
    assert tuple(warnings(room, order.result, order.plan)) == read


def test_closing_a_tie_between_two_sources_raises_an_alarm_that_names_it():
    room = room_for(two_feeders())
    records.record_position(room, "t4", True)
    assert "Closing t4 has paralleled two sources" in alarms(room)[0]
    records.record_position(room, "a4", False)
    assert not alarms(room)


def test_a_suspect_area_stays_dead_until_the_fault_is_found():
    room = room_for(two_feeders())
    room.suspect([Place("bus", name) for name in ("a1", "a2", "a3")])
    order = restore(room)
    assert actions(order.plan.order.steps) == ["open a4", "close t4"]
    assert len(order.left) == 2  # It has no tag, no permit and no return.
    tick(room)
    room = reopened(room)
    with pytest.raises(InputError, match="does not hold bus b1"):
        fault(room, "b1")
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    assert room.log.off == {"a2"}
    tick(room)
    assert open_devices(room) == {"t3", "t4"}


def test_the_last_incident_undoes_what_overlapping_ones_have_left():
    room = room_for(two_feeders())
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    fault(room, "b2", apart=True)
    restore(room)
    tick(room)
    room.select(1)
    room.clear_faults([Place("bus", "a2")])
    restore(room)
    tick(room)
    assert open_devices(room) == {"t3", "t4"} and not room.log.off


def test_a_section_that_was_dead_before_is_not_in_the_outage_report():
    room = room_for(two_feeders())
    records.record_position(room, "b3", False)
    fault(room, "a4")
    restore(room)
    assert IncidentReport.of(reopened(room), 1).totals()["customers_interrupted"] == 400


def test_a_secured_infeed_is_handed_back_before_it_helps_with_a_further_fault():
    room = room_for(two_feeders())
    fault(room, "S")
    restore(room)
    tick(room, stage="return")
    room.clear_faults([Place("bus", "S")])
    fault(room, "a2")
    order = restore(room).plan.order
    done = [step.confirm or step.action for step in order.steps if step.target == "S"]
    assert done == ["clear", "infeed_back", "energise"]


def test_the_normal_state_is_reached_though_it_is_beyond_a_limit():
    room = room_for(two_feeders(branches={"a1": {"max_a": 70}, "t4": {"max_a": 5}}))
    records.record_position(room, "a4", False)
    room.add_note("Somebody is on a4.")
    records.allow_closing(room, ["a4"])
    assert actions(restore(room).plan.order.steps) == ["close a4"]


def island_on_a4():
    units = "id,bus,max_kva,grid_forming\nG,a4,1500,yes"
    ties = {"t3": {"max_a": 1}, "t4": {"max_a": 1}}
    room = room_for(two_feeders(branches=ties, generators=units))
    fault(room, "a2")
    restore(room, islands=True)
    tick(room, stage="return")
    assert room.state.forming.all()
    return room


@pytest.mark.parametrize("planned", [False, True])
def test_another_incidents_island_keeps_running(planned):
    (room := island_on_a4()).add_incident()
    room.set_planned(planned)
    fault(room, "b1")
    for plan in restore(room).result.plans:
        assert plan.state.forming.all()
    tick(room)
    assert room.log.off == {"a2"}


def test_planned_work_waits_for_an_island_to_end_and_for_a_fault_to_be_found():
    suspected = room_for(two_feeders())
    suspected.suspect([Place("bus", "a2"), Place("bus", "a3")])
    suspected.begin()
    for room, cause in ((island_on_a4(), "runs an island"), (suspected, "suspect area")):
        room.add_incident()
        room.set_planned(True)
        fault(room, "a3")
        with pytest.raises(InputError, match=cause):
            restore(room)


def test_clearing_part_of_a_suspect_area_leaves_the_rest_dead():
    room = room_for(two_feeders())
    room.suspect([Place("bus", "a2"), Place("bus", "a3")])
    restore(room)
    tick(room)
    room.clear_faults([Place("bus", "a2")])
    restore(room)
    tick(room)
    assert room.log.off == {"a3"} and room.current.unconfirmed


def test_a_fault_is_never_taken_for_more_planned_work(tmp_path, run):
    core.save_network(two_feeders(), path := tmp_path / "s.reconfig")
    run("incident", path, "--planned", "--fault-bus", "a4")
    assert "stays a fault, or planned" in run("incident", path, "--fault-bus", "b2", status=2)
    assert run("incident", path, "--planned", "--fault-bus", "a3")["customers_off"] == 0


def test_a_section_that_a_record_put_off_comes_back_once_that_is_explained():
    room = room_for(two_feeders(branches={"t3": {"max_a": 5}}))
    fault(room, "a2")
    restore(room)
    tick(room, stage="return")
    records.record_position(room, "b3", False)
    restore(room)
    tick(room)
    assert room.log.off == {"a3", "a4", "b3"}
    assert "t4" not in open_devices(room)  # Or a3 and a4 would lose the reason why they are dead.
    records.allow_closing(room, ["b3"])
    restore(room)
    tick(room)
    assert open_devices(room) == {"t3", "t4"}


def test_an_alarm_gives_the_step_its_number_on_the_crews_sheet():
    room = room_for(two_feeders())
    fault(room, "a2")
    order = restore(room)
    tick(room, stage="return")
    number = next(e.number for e in order.left if (e.step.action, e.step.device) == ("close", "a2"))
    records.mark_failed(room, "a2")
    watch(room)
    assert f"Step {number}: a2" in room.current.alarm


def test_an_overload_that_isolating_alone_brings_is_no_ordinary_step():
    network = two_feeders({"a1": {"p_kw": 2000}, "a4": {"p_kw": -1800}}, {"a1": {"max_a": 90}})
    for plan in core.restore(network, fault_bus="a2").plans:
        flagged = [step for step in plan.order.steps if step.breaks_limit]
        assert actions(flagged) == ["close a1"] and flagged[0].loading_pct > 110
