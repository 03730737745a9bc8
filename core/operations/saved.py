"""A control room as data for a study file, by ids, and back again."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields, replace
from datetime import datetime
from typing import Any

from core.errors import InputError
from core.network.faults import Faults
from core.network.model import Network
from core.network.state import State
from core.operations.field import Place
from core.operations.incident import Incident, Report
from core.operations.log import KINDS, Entry, Log
from core.operations.order_in_hand import OrderInHand, Paper, Replay
from core.operations.room import ControlRoom
from core.options import describe
from core.outage.safeguards import REMOVALS, Safeguard
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.result import RestorationResult
from core.restoration.saved import plan_from_json, plan_to_json
from core.switching.order.saved import state_from_json, state_to_json
from core.text import tr

Record = Mapping[str, Any]


@contextmanager
def reading() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, StopIteration):
        raise InputError(
            tr("The saved restoration study is damaged, or belongs to another network.")
        ) from None


def room_to_json(room: ControlRoom, unread: Mapping[int, Record] | None = None) -> dict[str, Any]:
    """`unread` holds the saved orders that are still being verified, by incident."""
    network = room.network
    incidents = [
        {
            "number": each.number,
            "faults": [[*p, at.time.isoformat(), at.entry] for p, at in each.reports.items()],
            "planned": each.planned,
            "begun": each.begun,
            "safeguards": [list(guard) for guard in each.safeguards],
            "home": state_to_json(network, each.home),
            "before_trips": each.before_trips and state_to_json(network, each.before_trips),
            "order": _order_to_json(each.order) if each.order else (unread or {}).get(each.number),
        }
        for each in room.incidents
    ]
    return {
        "present": state_to_json(network, room.state),
        "failed": list(room.failed),
        "incidents": incidents,
        "current": room.current.number,
        "log": [entry_to_json(entry) for entry in room.log],
    }


def room_from_json(network: Network, record: Record) -> tuple[ControlRoom, dict[int, Record]]:
    """The room without its orders, and those by incident, for `order_from_json`."""
    room = ControlRoom(network)
    with reading():
        room.state = state_from_json(network, record["present"])
        room.failed = tuple(network.devices.id[network.devices.index[i]] for i in record["failed"])
        room.log = Log(tuple(map(_entry, range(1, len(record["log"]) + 1), record["log"])))
        room.incidents = [_incident(room, saved) for saved in record["incidents"]]
        room.current = next(each for each in room.incidents if each.number == record["current"])
        orders = {saved["number"]: saved["order"] for saved in record["incidents"]}
    return room, {number: order for number, order in orders.items() if order}


def entry_to_json(entry: Entry) -> dict[str, Any]:
    """Without what it leaves at the default."""
    return {
        item.name: value.isoformat() if isinstance(value, datetime) else _listed(value)
        for item in fields(Entry)
        if (value := getattr(entry, item.name)) != item.default
    }


def order_from_json(network: Network, log: Log, record: Record) -> OrderInHand:
    """No search, but every plan is verified and costed again: the file may have been edited."""
    with reading():
        problem = _problem(network, record["problem"])
        known = {item.name for item in describe(RestorationOptions)}
        options = RestorationOptions(**{k: v for k, v in record["options"].items() if k in known})
        is_older = "reach_margin" not in record["options"] and network.devices.has_pickup.any()
        options = replace(options, reach_margin=0.0) if is_older else options
        outage, bound = problem.outage(options), record["lower_bound"]
        plans = tuple(plan_from_json(outage, options, saved) for saved in record["plans"])
        history = tuple((float(seconds), float(cost)) for seconds, cost in record["history"])
        figures = float(record["seconds"]), None if bound is None else float(bound)
        notes = tuple(map(str, record["notes"]))
        if is_older:
            notes += (tr("An earlier version made this order: reach was not checked."),)
        result = RestorationResult(problem, options, outage, plans, history, *figures, notes)
        order = OrderInHand(result, Replay(outage, plans[record["followed"]]))
        for plan, saved in zip(plans, record["plans"], strict=True):
            if paper := saved["paper"]:
                order.papers[plan] = Paper(str(paper[0]), read_time(paper[1]))
            if saved.get("acknowledged"):
                order.acknowledged.add(plan)
        ticked = record["plans"][record["followed"]]["order"]
        order.done = _ticked(order, ticked, [log[number].number for number in record["done"]])
        return order


def read_time(text: str) -> datetime:
    time = datetime.fromisoformat(text)
    try:
        return time if time.tzinfo else time.astimezone()
    except OSError as error:  # Windows knows no local time before 1970.
        raise ValueError(text) from error


def safeguards_from_json(saved: Any) -> tuple[Safeguard, ...]:
    found = tuple(Safeguard(str(kind), str(name), bool(remote)) for kind, name, remote in saved)
    if unknown := {each.kind for each in found} - REMOVALS.keys():
        raise ValueError(unknown)
    return found


def _listed(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value


def _entry(number: int, saved: Record) -> Entry:
    corrects, step, new_time = (saved.get(key) for key in ("corrects", "step", "new_time"))
    if saved["number"] != number or saved["kind"] not in KINDS or not 0 <= (corrects or 0) < number:
        raise ValueError(number)
    details: dict[str, Any] = {
        **{key: str(saved.get(key, "")) for key in ("operator", "kind", "text", "order", "where")},
        **{key: tuple(map(str, saved.get(key, ()))) for key in ("off", "back")},
        "corrects": int(corrects) if corrects else None,
        "new_time": read_time(new_time) if new_time else None,
        "step": int(step) if step else None,
    }
    return Entry(number, int(saved["incident"]), read_time(saved["time"]), **details)


def _incident(room: ControlRoom, saved: Record) -> Incident:
    reports = {
        Place({"bus": "bus", "branch": "branch"}[kind], str(name)): Report(  # type: ignore[arg-type]
            read_time(time), room.log[entry].number if entry else None
        )
        for kind, name, time, entry in saved["faults"]
    }
    if saved["begun"] and not room.log.of(saved["number"]):
        raise ValueError(saved["number"])
    return Incident(
        int(saved["number"]),
        state_from_json(room.network, saved["home"]),
        reports,
        planned=bool(saved["planned"]),
        begun=bool(saved["begun"]),
        safeguards=safeguards_from_json(saved["safeguards"]),
        before_trips=_state(room.network, saved["before_trips"]),
    )


def _state(network: Network, saved: Record | None) -> State | None:
    return state_from_json(network, saved) if saved else None


def _problem(network: Network, saved: Record) -> RestorationProblem:
    return RestorationProblem(
        network,
        Faults(tuple(saved["fault_buses"]), tuple(saved["fault_branches"])),
        _state(network, saved["present"]),
        bool(saved["planned"]),
        safeguards_from_json(saved["safeguards"]),
        _state(network, saved["home"]),
    )


def _order_to_json(order: OrderInHand) -> dict[str, Any]:
    result, problem, network = order.result, order.result.problem, order.result.problem.network
    plans = [
        plan_to_json(network, plan)
        | {"paper": paper and [paper.reference, paper.issued.isoformat()]}
        | {"acknowledged": plan in order.acknowledged}
        for plan, paper in zip(result.plans, map(order.papers.get, result.plans), strict=True)
    ]
    return {
        "problem": {
            "fault_buses": list(problem.faults.buses),
            "fault_branches": list(problem.faults.branches),
            "present": problem.present and state_to_json(network, problem.present),
            "planned": problem.planned,
            "safeguards": [list(guard) for guard in problem.safeguards],
            "home": problem.home and state_to_json(network, problem.home),
        },
        "options": {name: _listed(value) for name, value in vars(result.options).items()},
        "plans": plans,
        "followed": result.plans.index(order.plan),
        "done": list(order.done),
        "history": [list(point) for point in result.history],
        "seconds": result.seconds,
        "lower_bound": result.lower_bound,
        "notes": list(result.notes),
    }


def _ticked(order: OrderInHand, saved: Record, entries: list[int]) -> list[int]:
    """An order of study file 1 may have gained steps for sources: they are done with the next."""
    found, steps = order.replay.lines, [*saved["steps"], *saved["return_steps"]]
    if len(entries) > len(found):
        raise ValueError(entries)
    if sum(len(line.steps) for line in found) == len(steps):
        return entries
    done, left = [], list(zip(steps[: len(entries)], entries, strict=True))
    for line in found:
        if not left:
            break
        (step, entry), is_new = left[0], line.step.action in ("energise", "de_energise")
        if not is_new and (line.step.action, line.step.target) != (step["action"], step["target"]):
            raise InputError(tr("A saved order that is under way no longer holds. Restore again."))
        done.append(entry)
        left = left[not is_new :]
    return done
