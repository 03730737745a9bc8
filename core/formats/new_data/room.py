"""Carry a control room onto a new import, or refuse: no tag, permit or incident is ever dropped."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.errors import InputError
from core.formats.new_data.studies import Ids
from core.measurements.points import PointMap
from core.network.model import Network
from core.network.state import State
from core.network.topology import trace
from core.operations.edits import follow_edit
from core.operations.field import around, off_supply, permit_nodes
from core.operations.migrate import OLD_KEYS, read_room
from core.operations.present import STUDY, has_present_state
from core.operations.room import ControlRoom
from core.operations.saved import room_to_json
from core.operations.shared import real_room
from core.outage.safeguards import TABLES, GuardKey, needed_for
from core.text import joined, listing, tr

_KINDS = {"buses": "bus", "branches": "branch", "switches": "device"}


def carried_room(old: Network, new: Network, ids: Ids) -> tuple[dict[str, Any], list[str]]:
    """Return the room's record for the new network, and sentences about it."""
    record = old.studies[STUDY]
    if old.open_as_read != tuple(old.devices.ids(~old.devices.closed)) and has_present_state(old):
        raise _refusal(old, tr("Its normal state was changed after its present state was read."))
    if ids.is_unchanged:
        return dict(record), []
    room = real_room(read_room(old, record))
    alarms, was_wrong = [each.alarm for each in room.incidents], room.situation().conflict
    unsecured, loops = len(_unsecured(room)), _loops(room)
    dark = set(room.network.buses.ids(off_supply(room.network, room.state)))
    renamed = {(kind, a): b for t, kind in _KINDS.items() for a, b in ids.changed[t].items()}
    _require_places(room, old, ids)
    renumbered = _renumbered_safeguards(room, ids)
    followed = _follow_normal_positions(room, new, ids)
    lost = follow_edit(room, new, renamed)
    room.lock = tuple(ids.each(room.lock, "devices", "branches"))
    if lost:
        text = tr(
            "The new data lack {ids}, which it records as moved or failed.", ids=listing(lost)
        )
        raise _refusal(old, text)
    if room.situation().conflict and not was_wrong:
        text = tr("In the new data, a fault, a tagged switch or an earthed zone would be live.")
        raise _refusal(old, text)
    if len(ways := _unsecured(room)) > unsecured:
        names = listing(dict.fromkeys(name for _, name in ways))
        text = tr("In the new data a work zone can be made live by {ids}, with no tag.", ids=names)
        raise _refusal(old, text)
    if _loops(room) > max(loops, len(trace(new).loop_branches)):
        raise _refusal(old, tr("In the new data, its switches as they stand would close a loop."))
    known = {now: was for was, now in ids.kept["buses"].items()}
    off = room.network.buses.named(off_supply(room.network, room.state))
    if newly := [bus for bus in off if (known[bus] not in dark if bus in known else not dark)]:
        text = tr(
            "In the new data, its switches as they stand would leave buses {ids} without supply.",
            ids=listing(newly),
        )
        raise _refusal(old, text)
    notes = [i.alarm for i, was in zip(room.incidents, alarms, strict=True) if i.alarm != was]
    if followed:
        text = tr(
            "The new data give {ids} another normal position. Nothing was recorded of them, so the "
            "present state follows the new data: check them in the field.",
            ids=listing(followed, 40),
        )
        notes.append(text)
    notes += renumbered + _remarks(room, ids)
    kept = {key: value for key, value in record.items() if key not in OLD_KEYS}
    return kept | room_to_json(room), notes


def _refusal(old: Network, cause: str) -> InputError:
    return InputError(
        joined(
            [
                tr("The present state of {name} does not fit the new data.", name=old.name),
                cause,
                tr("Nothing was changed. Update it once that work has ended, or mend the data."),
            ]
        )
    )


def _require_places(room: ControlRoom, old: Network, ids: Ids) -> None:
    """Every element that a fault, a safeguard or a planned job names must still be there."""
    tables = {"bus": ("buses",), "branch": ("branches",)} | TABLES
    named: list[tuple[str, str]] = [place for job in room.jobs for place in job.places]
    for each in room.incidents:
        named += [*each.reports, *((guard.kind, guard.id) for guard in each.safeguards)]
    gone = [name for kind, name in named if ids.follow(name, *tables[kind]) is None]
    # The record of a lock-out cannot follow a generator to another id.
    gone += [
        name for kind, name in named if kind == "lock_out" and name in ids.changed["generators"]
    ]
    gone += [unit.bus for unit in room.units if unit.bus not in ids.kept["buses"]]
    if gone:
        text = tr(
            "The new data lack {ids}, where a fault, a tag, a permit or a planned job stands.",
            ids=listing(dict.fromkeys(gone)),
        )
        raise _refusal(old, text)


def _renumbered_safeguards(room: ControlRoom, ids: Ids) -> list[str]:
    """The tags in the field, and the permits that the crews hold, still bear the earlier ids."""
    tables = {"bus": ("buses",), "branch": ("branches",)} | TABLES
    pairs = {
        f"{each.id} → {now}": None
        for each in room.situation().safeguards
        if (now := ids.follow(each.id, *tables[each.kind])) != each.id
    }
    text = tr(
        "Tags or permits stand on elements whose ids have changed: {ids}. The tags in the field "
        "and the crews' permits bear the earlier ids, so tell the crews.",
        ids=listing(pairs, len(pairs)),
    )
    return [text] if pairs else []


def _follow_normal_positions(room: ControlRoom, new: Network, ids: Ids) -> list[str]:
    """Give the new normal position to each switch of which the room has recorded nothing.

    Its position was only ever taken from the data. Return the new ids of those that change.
    """
    if not room.is_under_way and room.present().is_normal:
        return []
    devices, kept = room.network.devices, ids.kept["devices"]
    states = [room.state, room.base, room.before]
    named = {*room.failed, *room.unexplained, *(each.id for each in room.situation().safeguards)}
    for each in room.incidents:
        states += [each.home, each.before_trips or each.home]
        states += [each.finding.at_trip] if each.finding else []
        named |= {*each.moved, *each.tripped}
    is_recorded = np.any([state.closed != devices.closed for state in states], axis=0)
    rows = [
        row
        for row, name in enumerate(devices.id)
        if name in kept and name not in named and not is_recorded[row]
        if devices.closed[row] != new.devices.closed[new.devices.index[kept[name]]]
    ]

    def followed(state: State) -> State:
        return state.changed("closed", rows, ~devices.closed[rows])

    room.state, room.base, room.before = map(followed, (room.state, room.base, room.before))
    for each in room.incidents:
        each.home, each.before_trips = (
            followed(each.home),
            each.before_trips and followed(each.before_trips),
        )
        each.finding = each.finding and replace(
            each.finding, at_trip=followed(each.finding.at_trip)
        )
    return [kept[name] for name in devices.ids(rows)]


def _unsecured(room: ControlRoom) -> list[GuardKey]:
    """Return the ways into the zones under permit that no safeguard covers."""
    network, state, guards = room.network, room.state, room.situation().safeguards
    zone = around(network, state, permit_nodes(network, state, guards))
    covered = {(each.kind, each.id) for each in guards}
    needed = needed_for(network, zone, state.closed) if zone.any() else {}
    return [key for key in needed if key not in covered and key[0] != "lock"]


def _loops(room: ControlRoom) -> int:
    return len(trace(room.network, room.state.closed).loop_branches)


def _remarks(room: ControlRoom, ids: Ids) -> list[str]:
    """Bring the rest of the room up to date, and say what the operator should know."""
    notes = []
    if room.is_under_way or not room.present().is_normal:
        notes.append(
            tr(
                "The present state, its tags and the log were carried. Record nothing more in the "
                "earlier study."
            )
        )
    if room.jobs:
        notes.append(tr("Planned jobs are verified again when they start. Check them before then."))
    if room.allocation:
        room.allocation = None
        notes.append(tr("The last snapshot's loads were for the earlier data. Take a new one."))
    ids.dropped, every = [], ("devices", "branches", "generators", "buses")
    points = []
    for point in room.points.rows:
        tables = (point.table.replace("sources", "buses"),) if point.table else every
        is_gone = (name := ids.follow(point.id, *tables)) is None
        points.append(replace(point, ignored=True) if is_gone else replace(point, id=str(name)))
    room.points = PointMap(tuple(points))
    if ids.dropped:
        text = tr("The map of points now ignores {ids}, which are gone.", ids=listing(ids.dropped))
        notes.append(text)
    return notes
