"""Reads the control room of any study file. Before format 4 it held one incident, unnamed."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.codec import Record
from core.errors import InputError
from core.network.faults import Faults
from core.network.model import Network
from core.network.state import State
from core.operations.field import as_places
from core.operations.incident import Report
from core.operations.log import Entry, Log
from core.operations.order_in_hand import OrderInHand
from core.operations.room import ControlRoom
from core.operations.saved import (
    options_from_json,
    reading,
    room_from_json,
    safeguards_from_json,
)
from core.operations.saved_log import log_from_json, read_time
from core.options import as_ids, describe
from core.outage.safeguards import tagged_ids
from core.restoration.options import RestorationOptions
from core.switching.order.saved import state_from_json, state_to_json
from core.text import tr

#: The keys that `read_room` takes over, and that are not written again.
OLD_KEYS = ("fault_buses", "fault_branches", "planned", "tagged", "safeguards", "result")
#: How format 1 worded the steps that put a safeguard on and took it off, in its two languages.
_FORMAT_1_STEPS = {
    ("tag", True): "Lock and tag (.+) open|Bloquear e sinalizar (.+) na posição aberta",
    ("tag", False): "Remove the tag from (.+)|Retirar o bloqueio e a sinalização de (.+)",
    ("lock_out", True): "Lock out generator (.+)|Bloquear o gerador (.+) desligado",
    ("lock_out", False): "Release generator (.+)|Desbloquear o gerador (.+)",
}


def read_room(network: Network, record: Record) -> ControlRoom:
    """Return the room of a study's record, with the switches that its options lock."""
    with reading():
        if "incidents" not in record:
            room = _from_format_3(network, record)
        else:
            room = room_from_json(
                network, record if "base" in record else _from_format_7(network, record)
            )
        room.lock = locks_of(network, record)
    room.watched_key = room.key
    return room


def locks_of(network: Network, record: Record) -> tuple[str, ...]:
    names = as_ids(record.get("options", {}).get("lock", network.settings.get("lock", ())))
    return tuple(name for name in names if len(network.known_devices([name])))


def _from_format_7(network: Network, record: Record) -> Record:
    """Only the log said which switches were moved outside any order."""
    state, incidents = state_from_json(network, record["present"]), record["incidents"]
    base = state_from_json(network, incidents[0]["before_trips"] or record["present"])
    if begun := {saved["number"] for saved in incidents if saved["begun"]}:
        base = State.normal(network)
        entries = (e for e in log_from_json(record["log"]) if e.incident >= min(begun))
        for name, closed in (
            p for e in entries if e.kind == "position" for p in _positions(e.text)
        ):
            if (row := network.devices.index.get(name)) is not None:
                base = base.changed("closed", row, closed)
    recorded = base.closed != network.devices.closed

    def upgraded(saved: Record) -> Record:
        home = state_from_json(network, saved["home"])
        home = home.changed("closed", recorded, base.closed[recorded])
        moved = network.devices.ids(home.closed != state.closed)
        more = {"moved": moved, "overtaken": len(incidents) > 1}
        return {**saved, **more, "home": state_to_json(network, home)}

    return {
        **record,
        **dict.fromkeys(("base", "before"), state_to_json(network, base)),
        "unexplained": network.devices.ids(recorded & ~base.closed & ~state.closed),
        "incidents": list(map(upgraded, incidents)),
    }


def _positions(text: str) -> Iterator[tuple[str, bool]]:
    """Yield the switch that an entry of the log is about, and whether it is closed."""
    match getattr(text, "recipe", ()):
        case ("joined", [first, *_], _):
            yield from _positions(first)
        case ("tr", "Switch {id} is open." | "Switch {id} is closed." as words, {"id": name}):
            yield name, "closed" in words


def _from_format_3(network: Network, record: Record) -> ControlRoom:
    room, result = ControlRoom(network), record.get("result")
    own, problem = room.current, _problem(network, record)
    room.lock = locks_of(network, record)
    room.failed = tuple(i for i in record.get("failed", ()) if i in network.devices.index)
    if problem["present"]:
        room.state = state_from_json(network, problem["present"])
    first = result["case"] if result else record  # With no log, no order has moved anything yet.
    if first.get("present") and not (first.get("log") or _problem(network, first)["safeguards"]):
        room.base = room.before = own.home = state_from_json(network, first["present"])
        opened = network.devices.closed & ~room.base.closed & ~room.state.closed
        room.unexplained = tuple(network.devices.ids(opened))
    places = as_places(Faults(problem["fault_buses"], problem["fault_branches"]))
    own.reports = {place: Report(room.clock()) for place in places if place.is_in(network)}
    own.planned = problem["planned"]
    own.safeguards = safeguards_from_json(problem["safeguards"])
    room.trip()
    _take_over_log(room, record, len(result["done"]) if result else 0)
    room.take_as_logged()
    own.saved_order = result and _order(room, result, record.get("options", {}))
    return room


def _problem(network: Network, record: Record) -> dict[str, Any]:
    """A file with no `safeguards` has only its tags."""
    guards = [list(guard) for guard in record.get("safeguards", ())]
    known = tagged_ids(safeguards_from_json(guards))
    guards += [["tag", name, True] for name in record.get("tagged", ()) if name not in known]
    if not record.keys() & {"safeguards", "tagged"}:
        guards = _logged_safeguards(network, record)
    faults = {key: tuple(record.get(key, ())) for key in ("fault_buses", "fault_branches")}
    found = {"present": record.get("present"), "planned": bool(record.get("planned"))}
    return faults | found | {"safeguards": guards, "home": None}


def _logged_safeguards(network: Network, record: Record) -> list[list[Any]]:
    """Format 1 has its tags only in the words of its log, which covers every order so far.

    It let a later order close a tagged switch. A tag is not put back on a switch that is closed.
    """
    standing: dict[tuple[str, str], bool] = {}
    for _, text in record.get("log", ()):
        for (kind, is_on), words in _FORMAT_1_STEPS.items():
            if found := re.fullmatch(words, text, re.DOTALL):
                standing[kind, found[1] or found[2]] = is_on
    present, devices = record.get("present"), network.devices
    closed = state_from_json(network, present).closed if present else devices.closed
    guards = []
    for kind, name in (key for key, is_on in standing.items() if is_on):
        row = devices.index.get(name) if kind == "tag" else None
        if row is None or not closed[row]:
            guards.append([kind, name, row is None or bool(devices.remote[row])])
    return guards


def log_from_format_3(saved: Any) -> Log:
    lines = enumerate(saved, 1)
    return Log(tuple(Entry(n, 1, read_time(t), "", "step", str(text)) for n, (t, text) in lines))


def _take_over_log(room: ControlRoom, record: Record, ticks: int) -> None:
    """Its last lines are the ticks of the saved order. It has no names and no outage times."""
    old = list(record.get("log", ()))
    if ticks > len(old):
        raise ValueError(ticks)
    if not (old or room.current.safeguards):
        return
    room.current.begun = True
    room.take_as_logged()
    room.log = log_from_format_3(old)
    text = tr("Taken over from an earlier release, which kept no outage times before this.")
    room.write("note", text, room.log[len(old)].time if old else None)


def _order(room: ControlRoom, result: Record, chosen: Record) -> Record:
    known = {item.name for item in describe(RestorationOptions)} & chosen.keys()
    options = RestorationOptions.for_network(room.network, **{name: chosen[name] for name in known})
    ticks, steps = len(result["done"]), len(room.log.events)
    followed, lock = result["followed"], (*options.lock, *result["case"].get("failed", ()))
    return {
        **result,
        "problem": _problem(room.network, result["case"]),
        "options": {k: v for k, v in vars(options).items() if k != "reach_margin"}
        | {"lock": list(lock)},
        "plans": [
            plan | {"acknowledged": bool(ticks) and index == followed}
            for index, plan in enumerate(result["plans"])
        ],
        "done": list(range(steps - ticks + 1, steps + 1)),
    }


def ticks_from_format_1(order: OrderInHand, saved: Record, entries: list[int]) -> list[int]:
    """Return the log's entry for each line done.

    An order of format 1 may have gained steps for sources. Each counts as done with the next step.
    """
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


def options_of_order(network: Network, order: Record) -> tuple[RestorationOptions, tuple[str, ...]]:
    """Return a saved order's options, with a note if it was made before reach was checked."""
    options = options_from_json(order["options"])
    if "reach_margin" in order["options"] or not network.devices.has_pickup.any():
        return options, ()
    note = tr("An earlier version made this order: reach was not checked.")
    return replace(options, reach_margin=0.0), (note,)
