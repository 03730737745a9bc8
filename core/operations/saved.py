"""A control room as a record for a study file. `saved_order` reads its orders in hand."""

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from core.codec import Record, decode, encode, refusing
from core.measurements.points import PointMap
from core.network.model import Network
from core.network.state import State
from core.operations.field import Place
from core.operations.finding import Finding
from core.operations.incident import Incident, Report
from core.operations.job import Job
from core.operations.kept_form import KeptForm
from core.operations.mobile_units import Unit
from core.operations.order_in_hand import OrderInHand
from core.operations.remote_control import as_wired
from core.operations.room import ControlRoom
from core.operations.saved_log import log_from_json, log_to_json, read_time
from core.operations.simulated import SavedDrill
from core.operations.storm_order import StormInHand
from core.operations.storm_record import Storm
from core.options import describe
from core.outage.safeguards import REMOVALS, Safeguard
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.result import Plan
from core.restoration.saved import Amendment, plan_to_json
from core.switching.order.saved import state_from_json, state_to_json
from core.text import tr

if TYPE_CHECKING:
    from core.measurements.allocation import Allocation

#: The fields of an incident that are not saved as they are, or not at all.
_NOT_PLAIN = (
    *("home", "before_trips", "reports", "suggested", "order", "saved_order"),
    *("finding", "turns", "storm"),
)
#: The fields of a result that are saved with its order.
_RESULT_FIELDS = ("history", "seconds", "lower_bound", "notes")
#: This stands for an order's allocation where that is the room's own.
CURRENT = "current"
#: Every saved incident has these. To take one's default could drop a tag in silence.
_NEEDED = {"planned", "begun", "safeguards", "moved", "overtaken"}


def reading() -> AbstractContextManager[None]:
    """Return the context in which a damaged record of a control room raises `InputError`."""
    return refusing(tr("The saved restoration study is damaged, or belongs to another network."))


def room_to_json(room: ControlRoom) -> dict[str, Any]:
    network = room.network
    return {
        "present": state_to_json(network, room.state),
        "base": state_to_json(network, room.base),
        "before": state_to_json(network, room.before),
        "failed": list(room.failed),
        "unexplained": list(room.unexplained),
        "no_remote": list(room.no_remote),
        "jobs": [job.to_json() for job in room.jobs],
        "allocation": room.allocation and room.allocation.to_json(),
        "points": room.points.to_json(),
        "form": room.kept_form.record,
        "disputed": dict(room.disputed),
        "incidents": [_incident_to_json(room, each) for each in room.incidents],
        "current": room.current.number,
        "mobile_units": encode(room.units),
        "log": log_to_json(room.log),
    } | ({"drill": room.drill.to_json()} if room.drill else {})


def room_from_json(network: Network, record: Record) -> ControlRoom:
    """Return the room. Its orders stay records until `core.operations.watch` has verified them."""
    room = ControlRoom(network)
    with reading():
        room.set_units(decode(tuple[Unit, ...], record.get("mobile_units", ())))
        network = room.network
        room.state, room.base, room.before = (
            state_from_json(network, record[key]) for key in ("present", "base", "before")
        )
        room.failed, room.unexplained = (
            _devices(network, record[k]) for k in ("failed", "unexplained")
        )
        room.no_remote = _devices(network, record.get("no_remote", ()))
        room.jobs = tuple(map(Job.from_json, decode(list[Record], record.get("jobs", ()))))
        room.allocation = allocation_from_json(record.get("allocation"))
        room.points = PointMap.from_json(record.get("points", []))
        room.kept_form = KeptForm.from_json(record.get("form"))
        room.disputed = decode(dict[str, str], record.get("disputed", {}))
        room.log = log_from_json(record["log"])
        room.incidents = [_incident_from_json(room, saved) for saved in record["incidents"]]
        room.current = {each.number: each for each in room.incidents}[
            decode(int, record["current"])
        ]
        if "drill" in record:
            time = read_time(record["drill"]["time"])
            room.drill, room.clock = SavedDrill(record["drill"]), lambda: time
    room.take_as_logged()
    return room


def _storm_plan_to_json(order: StormInHand) -> dict[str, Any]:
    network, plan = order.result.problem.network, order.plan
    return {
        "order": order.saved_steps,
        "state": state_to_json(network, plan.state),
        "storm": {
            "options": encode(order.options),
            "start": state_to_json(network, order.replay.outage.tripped),
            "first_minute": float(order.first_minute),
            "crews": list(order.crews),
            "zones": [[*place, zone] for place, zone in order.zones.items()],
            "notes": list(order.result.notes),
            **encode(Amendment(plan.supersedes, plan.warnings_read)),
        },
    }


def options_from_json(saved: Record) -> RestorationOptions:
    known = {item.name for item in describe(RestorationOptions)}
    return RestorationOptions(**{name: value for name, value in saved.items() if name in known})


def safeguards_from_json(saved: Any) -> tuple[Safeguard, ...]:
    found = decode(tuple[Safeguard, ...], saved)
    if unknown := {each.kind for each in found} - REMOVALS.keys():
        raise ValueError(unknown)
    return found


def _incident_to_json(room: ControlRoom, incident: Incident) -> dict[str, Any]:
    network, order, before_trips = room.network, incident.order, incident.before_trips
    record = encode(incident, without=_NOT_PLAIN) | {
        "faults": encode([place + report for place, report in incident.reports.items()]),
        "home": state_to_json(network, incident.home),
        "before_trips": before_trips and state_to_json(network, before_trips),
        "order": order_to_json(room, order) if order else incident.saved_order,
        "turns": list(incident.turns),
        "finding": incident.finding and incident.finding.to_json(network),
    }
    return record | ({"storm": incident.storm.to_json()} if incident.storm else {})


def _incident_from_json(room: ControlRoom, saved: Record) -> Incident:
    network, finding, storm = room.network, saved.get("finding"), saved.get("storm")
    faults = decode(list[tuple[str, str, str, int | None]], saved["faults"])
    incident = decode(
        Incident,
        saved,
        home=state_from_json(network, saved["home"]),
        before_trips=state_or_none(network, saved["before_trips"]),
        reports={
            decode(Place, place): Report(read_time(time), entry and room.log[entry].number)
            for *place, time, entry in faults
        },
        safeguards=safeguards_from_json(saved["safeguards"]),
        suggested=False,
        order=None,
        saved_order=decode(Record | None, saved["order"]) or None,
        finding=None if finding is None else Finding.from_json(network, finding),
        storm=None if storm is None else Storm.from_json(network, storm),
    )
    if _NEEDED - saved.keys() or (incident.begun and not room.log.of(incident.number)):
        raise ValueError(incident.number)
    return incident


def allocation_from_json(saved: Record | None) -> "Allocation | None":
    if saved is None:
        return None
    from core.measurements.allocation import Allocation

    return Allocation.from_json(saved)


def state_or_none(network: Network, saved: Record | None) -> State | None:
    return None if saved is None else state_from_json(network, saved)


def _devices(network: Network, saved: Any) -> tuple[str, ...]:
    names = decode(tuple[str, ...], saved)
    if unknown := set(names) - network.devices.index.keys():
        raise KeyError(unknown)
    return names


def _problem_to_json(problem: RestorationProblem) -> dict[str, Any]:
    network, present, faults = problem.network, problem.present, problem.faults
    states = {"present": present.state, "home": present.home, "before": present.before}
    return {key: state_to_json(network, state) for key, state in states.items()} | encode(
        {
            "fault_buses": faults.buses,
            "fault_branches": faults.branches,
            **encode(faults, without=("buses", "branches")),
            "tested": (problem.tested.buses, problem.tested.branches),
            "planned": problem.planned,
            "safeguards": present.safeguards,
            "fixed": present.fixed,
            "unexplained": present.unexplained,
            "claimed": present.claimed,
        }
    )


_PLAN_RECORDS: WeakKeyDictionary[Plan, dict[str, Any]] = WeakKeyDictionary()


def _plan_record(network: Network, plan: Plan) -> dict[str, Any]:
    """Return a plan's record, made once: a window records its room several times at each action."""
    if plan not in _PLAN_RECORDS:
        _PLAN_RECORDS[plan] = plan_to_json(network, plan)
    return _PLAN_RECORDS[plan]


def order_to_json(room: ControlRoom, order: OrderInHand) -> dict[str, Any]:
    result, problem, network = order.result, order.result.problem, order.result.problem.network
    plans = [
        (
            _storm_plan_to_json(order)
            if isinstance(order, StormInHand)
            else _plan_record(network, plan)
        )
        | {"paper": encode(paper)}
        | {"acknowledged": plan in order.acknowledged}
        | {"warnings_read": list(order.acknowledged.get(plan, ()))}
        for plan, paper in ((each, order.papers.get(each)) for each in result.every_plan)
    ]
    is_current = order.allocation is room.allocation
    return {
        "problem": _problem_to_json(problem),
        "allocation": CURRENT if is_current else order.allocation and order.allocation.to_json(),
        "no_remote": list(as_wired(network)[1]),
        "options": encode(result.options),
        "plans": plans,
        "followed": result.every_plan.index(order.plan),
        "done": list(order.done.values()),
        "done_steps": list(order.done),
    } | {name: encode(getattr(result, name)) for name in _RESULT_FIELDS}
