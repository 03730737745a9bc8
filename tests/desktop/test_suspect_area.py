"""Until a fault's place is confirmed, all that is suspect stays isolated."""

from core.network.faults import Faults
from core.operations.intake import Request
from core.reports.incident import order_document
from reconfig_desktop.model.selection import Element
from tests.desktop.test_operator_hand import choose, dark
from tests.desktop.test_present_state import open_ids, transfer_a4
from tests.support.networks import network_from_text
from tests.switching.cases import two_feeders


def locate(operator, relay, **indicators):
    study = operator.window.area.show_study("location")
    for name in ("relay", "seen", "unseen"):
        study.form.editors[name].clear()
        operator.qtbot.keyClicks(
            study.form.editors[name], (indicators | {"relay": relay}).get(name, "")
        )
    operator.run()
    return study


def restore_around(operator, study):
    operator.press(study.restore)
    operator.answer("Open a new incident")
    operator.wait()
    return operator.window.area.current


def test_the_area_stays_dead_until_the_fault_is_found(operator):
    operator.open(two_feeders())
    location = locate(operator, "a1", seen="a2", unseen="a4")
    assert not location.found.isEnabled()
    study = restore_around(operator, location)
    operator.begin()
    while study.order.left:
        operator.tick()
        assert {"a2", "a3"} <= dark(operator)
    assert dark(operator) == {"a2", "a3"} and not study.situation.earthed.any()
    assert "suspect area: t3, a2, a4." in study.inputs.present.guards.text()

    operator.window.area.show_study("location")
    assert location.can_export
    sections = location.result.sections
    location.table.selectRow(next(at for at, each in enumerate(sections) if each.buses == ("a2",)))
    operator.press(location.found)
    operator.answer("Not yet")
    assert study.situation.faults.unconfirmed
    operator.press(location.found)
    operator.answer("It was found there")
    operator.wait()
    operator.tick(len(study.plan.order.steps))
    assert dark(operator) == {"a2"} and len(study.room.incidents) == 1


def test_the_device_that_was_seen_to_trip_is_the_one_that_is_open(operator):
    operator.open(two_feeders(branches={"a2": {"switch": "breaker"}}))
    study = restore_around(operator, locate(operator, "a1", seen="a3"))
    operator.press(study.stages.buttons["now"])
    assert open_ids(operator) == {"a1", "t3", "t4"}
    assert "Protection opens a1." in study.room.log[1].text
    operator.tick(len(study.plan.order.steps))
    assert dark(operator) == {"a3", "a4"}


def test_a_fuse_at_the_far_end_of_its_own_branch_trips_nothing_above_it(operator):
    operator.open(two_feeders(switches="id,branch,end,kind\na1,a1,from,breaker\na3,a3,to,fuse"))
    study = restore_around(operator, locate(operator, "a3"))
    assert study.network.devices.ids(~study.room.state.closed) == ["t3", "t4", "a3"]
    assert "a3" not in study.situation.faults.branches


def test_an_area_that_the_tripped_device_does_not_cut_off_is_refused(operator):
    study = operator.open(two_feeders())
    study.receive({"for": Request(Faults(("a2", "a4"), unconfirmed=True), tripped="a3")})
    operator.answer("Open a new incident")
    assert "has supply" in study.banner.text and not len(study.room.log)


def test_a_breaker_that_was_recorded_open_is_explained_by_its_trip(operator):
    operator.open(two_feeders())
    choose(operator, "a1", "Record that it is now open")
    study = restore_around(operator, locate(operator, "a1", seen="a3"))
    operator.tick(len(study.plan.order.steps))
    assert dark(operator) == {"a3", "a4"}


def test_a_transferred_section_is_suspect_on_the_feeder_that_has_it_now(operator):
    operator.open(two_feeders())
    transfer_a4(operator)
    found = locate(operator, "b1").result
    assert found.network.buses.ids(found.buses) == ["a4", "b1", "b2", "b3"]


def test_locating_beside_another_incident_leaves_its_tags_on(operator):
    study = operator.open(two_feeders())
    operator.click("bus", "a2")
    operator.run()
    operator.tick(len(study.plan.order.steps))
    restore_around(operator, locate(operator, "b1", seen="b3"))
    operator.tick(len(study.plan.order.steps))
    assert [each.unconfirmed for each in study.room.incidents] == [False, True]
    assert {"a2", "b3"} <= dark(operator) and not {"b1", "b2"} & dark(operator)


def test_a_large_area_is_one_row_one_mark_and_a_short_line(operator):
    count = 600
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\n" + "\n".join(f"n{at},11,1,0" for at in range(count + 1)),
        branches="id,from_bus,to_bus,r_ohm,x_ohm\n"
        + "\n".join(f"s{at},n{at // 2},n{at},0.01,0.01" for at in range(1, count + 1)),
        sources="bus\nn0",
    )
    operator.open(network)
    study = restore_around(operator, locate(operator, "s1"))
    assert len(study.room.current.reports) == 2 * count and study.inputs.faults.list.count() == 1
    assert study.headline.incidents.currentText() == "Incident 1: the suspect area"
    marks = {each.symbol: len(each.xy) for each in operator.canvas.drawing.marks}
    assert marks["suspect"] == 1 and "fault" not in marks
    assert max(len(value) for _, value in order_document(study.room).situation()) < 400
    study.faults.toggle(Element("bus", "n300"))
    operator.answer("It was found there")
    assert study.situation.faults.buses == ("n300",) and not study.situation.faults.unconfirmed
