"""Reads the restoration study of any study file. Before format 4 it held one incident, unnamed."""

from typing import Any

from core.network.faults import Faults
from core.network.model import Network
from core.operations.field import as_places
from core.operations.incident import Report
from core.operations.log import Entry, Log
from core.operations.room import ControlRoom
from core.operations.saved import Record, read_time, reading, room_from_json, safeguards_from_json
from core.outage.safeguards import tagged_ids
from core.restoration.options import RestorationOptions
from core.switching.order.saved import state_from_json
from core.text import tr

#: The keys that `read_room` takes over, and that are not written again.
OLD_KEYS = ("fault_buses", "fault_branches", "planned", "tagged", "safeguards", "result")


def read_room(
    network: Network, record: Record, options: RestorationOptions
) -> tuple[ControlRoom, dict[int, Record]]:
    """As `room_from_json`. `options` are the study's own, which an older order was made with."""
    if "incidents" in record:
        room, orders = room_from_json(network, record)
        room.lock = options.lock
        return room, orders
    with reading():
        room, result = ControlRoom(network), record.get("result")
        own, problem = room.current, _problem(record)
        room.lock = options.lock
        room.failed = tuple(i for i in record.get("failed", ()) if i in network.devices.index)
        if problem["present"]:
            room.state = state_from_json(network, problem["present"])
        places = as_places(Faults(problem["fault_buses"], problem["fault_branches"]))
        own.reports = {place: Report(room.clock()) for place in places if place.is_in(network)}
        own.planned = problem["planned"]
        own.safeguards = safeguards_from_json(problem["safeguards"])
        room.trip()
        _take_over_log(room, record, len(result["done"]) if result else 0)
        return room, {1: _order(room, result, options)} if result else {}


def _problem(record: Record) -> dict[str, Any]:
    """A file with no `safeguards` has only its tags."""
    guards = [list(guard) for guard in record.get("safeguards", ())]
    known = tagged_ids(safeguards_from_json(guards))
    guards += [["tag", name, True] for name in record.get("tagged", ()) if name not in known]
    faults = {key: tuple(record.get(key, ())) for key in ("fault_buses", "fault_branches")}
    found = {"present": record.get("present"), "planned": bool(record.get("planned"))}
    return faults | found | {"safeguards": guards, "home": None}


def _take_over_log(room: ControlRoom, record: Record, ticks: int) -> None:
    """Its last lines are the ticks of the saved order. It has no names and no outage times."""
    old = list(record.get("log", ()))
    if ticks > len(old):
        raise ValueError(ticks)
    if not (old or room.current.safeguards):
        return
    room.current.begun = True
    entries = (
        Entry(n, 1, read_time(t), "", "step", str(text)) for n, (t, text) in enumerate(old, 1)
    )
    room.log = Log(tuple(entries))
    text = tr("Taken over from an earlier release, which kept no outage times before this.")
    room.write("note", text, room.log[len(old)].time if old else None)


def _order(room: ControlRoom, result: Record, options: RestorationOptions) -> Record:
    ticks, steps = len(result["done"]), len(room.log.events)
    followed, lock = result["followed"], (*options.lock, *result["case"].get("failed", ()))
    return {
        **result,
        "problem": _problem(result["case"]),
        "options": {k: v for k, v in vars(options).items() if k != "reach_margin"}
        | {"lock": list(lock)},
        "plans": [
            plan | {"acknowledged": bool(ticks) and index == followed}
            for index, plan in enumerate(result["plans"])
        ],
        "done": list(range(steps - ticks + 1, steps + 1)),
    }
