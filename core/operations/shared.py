"""The part of a control room that every window and command on one study file must agree on."""

from copy import copy
from dataclasses import replace
from typing import Any

from core.codec import Record
from core.operations.log import REMARKS, Log
from core.operations.migrate import OLD_KEYS, locks_of, log_from_format_3
from core.operations.room import ControlRoom
from core.operations.saved import reading, room_to_json
from core.operations.saved_log import log_from_json


def real_room(room: ControlRoom) -> ControlRoom:
    """Return a copy of a room without the faults that are only being studied."""
    real = copy(room)
    real.incidents = [replace(each, reports=dict(each.reports)) for each in room.incidents]
    real.current = real.incidents[room.incidents.index(room.current)]
    if not real.current.begun:
        real.close()
    return real


def gist(room: ControlRoom) -> dict[str, Any]:
    """Return all that is shared but the log. Verifying a saved order again does not change it."""
    real = real_room(room)
    real.log = Log()
    record = room_to_json(real)
    begun = [saved for saved in record["incidents"] if saved["begun"]]
    incidents = [saved | {"order": _order_gist(saved["order"])} for saved in begun]
    return record | {"incidents": incidents, "current": None, "lock": sorted(room.lock)}


def is_in_use(record: Record) -> bool:
    """Whether a saved room has an open incident, a tag or a job. `InputError` if damaged."""
    with reading():
        if "incidents" in record:
            is_open = any(saved["begun"] or saved["safeguards"] for saved in record["incidents"])
            return is_open or bool(record.get("jobs"))
        return any(record.get(key) for key in ("log", "tagged", "safeguards"))


def is_continued_by(log: Log, later: Log) -> bool:
    """Whether a later log has every entry of a log, in the same place."""
    pairs = zip(log, later, strict=False)
    return len(log) <= len(later) and all(
        (a.time, a.incident, a.operator, a.kind, a.step)
        == (b.time, b.incident, b.operator, b.kind, b.step)
        for a, b in pairs
    )


def has_only_notes_more(later: ControlRoom, room: ControlRoom) -> bool:
    """Whether a later record of a room differs by nothing that an action could be aimed at."""
    are_notes = all(e.kind in REMARKS for e in later.log.entries[len(room.log) :])
    return are_notes and is_continued_by(room.log, later.log) and gist(later) == gist(room)


def log_of(record: Record) -> Log:
    """Return the log of a saved room of any version. Raises `InputError` if it is damaged."""
    with reading():
        saved = record.get("log", ())
        return log_from_json(saved) if "incidents" in record else log_from_format_3(saved)


def would_lose(record: Record, log: Log) -> bool:
    """Whether a saved room has tags or entries that a room with this log does not know of."""
    return not is_continued_by(log_of(record), log) or (is_in_use(record) and not len(log))


def with_room(record: Record, room: ControlRoom) -> dict[str, Any]:
    """Return a study's record with this room in it. Its options hold the locks."""
    kept = {key: value for key, value in record.items() if key not in OLD_KEYS}
    options = dict(record.get("options", {}))
    if room.lock != locks_of(room.network, record):
        options["lock"] = list(room.lock)
    return kept | room_to_json(room) | {"options": options}


def _order_gist(saved: Record | None) -> object:
    """The log counts the steps that are done."""
    with reading():
        plans = saved and [(p["paper"], bool(p.get("acknowledged"))) for p in saved["plans"]]
        return saved and (saved["seconds"], saved["followed"], plans)
