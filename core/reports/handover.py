"""The handover sheet: all that the next operator must know, and signing it over."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from core.codec import encode
from core.errors import InputError
from core.network.profiles import shown
from core.operations import permits
from core.operations.board import Row, board
from core.operations.incident import Incident
from core.operations.log import KINDS, NO_INCIDENT, Entry
from core.operations.order_in_hand import OrderInHand
from core.operations.restoration_times import minutes_adrift
from core.operations.room import ControlRoom
from core.operations.shared import real_room
from core.operations.watch import alarms, read_order, take_up
from core.powerflow.limits import SLACK
from core.reports.board import board_sheet
from core.reports.order_document import json_bytes
from core.reports.sheet import Heading, Sheet, Value
from core.reports.storm_incident import adrift_text, storm_json, storm_sheets
from core.switching.order.steps import CHANGES
from core.text import date_and_time, joined, listing, mark, number, tr

Item = dict[str, Any]

_GUARDS = {
    "tag": mark("Tag##safeguard"),
    "lock": mark("Lock##safeguard"),
    "backfeed": mark("Low-voltage side secured"),
    "open_point": mark("Open point tagged"),
    "infeed": mark("Infeed locked off"),
    "lock_out": mark("Generator locked out"),
    "exporter": mark("Generator locked out"),
}
_LABELS = {
    "id": mark("Element"),
    "what": mark("What"),
    "reason": mark("Why"),
    "incident": mark("Incident"),
    "order": mark("Order"),
    "step": mark("Step"),
    "operator": mark("Operator"),
    "time": mark("Time"),
    "crew": mark("Crew"),
    "number": mark("Permit"),
    "holder": mark("Holder"),
    "zone": mark("Zone"),
    "earths": mark("Earths"),
    "until": mark("Until"),
}
_WHO = ("incident", "order", "operator", "time")
#: This gives each part's title and columns, by its key in JSON. The most urgent come first.
PARTS = {
    "alarms": (mark("Alarms and stopped orders"), ("what",)),
    "instructed": (mark("Instructed and not confirmed"), ("step", "what", "crew", *_WHO)),
    "permits": (mark("Permits in force"), ("number", "holder", "zone", "earths", *_WHO)),
    "time_limits": (mark("Emergency ratings and time limits"), ("incident", "what", "until")),
    "off_normal": (mark("Switches off normal"), ("id", "what", "reason", *_WHO)),
    "tags": (mark("Tags and locks"), ("id", "what", *_WHO)),
    "defects": (mark("Failed and locked switches"), ("id", "what", *_WHO)),
    "measures": (mark("Shed load, regulators and generators"), ("id", "what", *_WHO)),
}


@dataclass(frozen=True, eq=False)
class Handover:
    """What one operator hands over to the next."""

    network: str
    issued: datetime
    operator: str
    board: list[Row]
    parts: dict[str, list[Item]]  # by the keys of `PARTS`
    data_age: str
    #: It stays the same for as long as nothing changes but the time.
    digest: str
    signed: Entry | None  # the signing over of just this sheet
    storm: dict[str, Any] | None = None
    storm_sheets: Sequence[Sheet] = ()

    @classmethod
    def of(cls, room: ControlRoom) -> "Handover":
        """Return a room's sheet. This is slow only if a saved order has yet to be verified."""
        room = real_room(room)
        for own in (each for each in room.incidents if each.saved_order):
            take_up(room, own, read_order(room, own))
        parts: dict[str, list[Item]] = {
            "alarms": [{"what": text} for text in alarms(room)],
            "instructed": [
                {"step": e.step, "what": e.text, "crew": e.crew} | _who(room, e)
                for own in room.incidents
                for e in room.log.unanswered(own.number)
            ],
            "permits": list(_permits(room)),
            "time_limits": [item for own in room.incidents for item in _time_limits(room, own)],
            "off_normal": list(_off_normal(room)),
            "tags": list(_tags(room)),
            "defects": list(_defects(room)),
            "measures": list(_measures(room)),
        }
        digest = _digest(room, parts, rows := board(room))
        signed = (e for e in room.log.of(NO_INCIDENT)[::-1] if e.digest == digest)
        head = room.network.name, room.clock(), room.operator
        storm = next((each for each in room.incidents if each.storm), room.current)
        about = storm_json(room, storm), storm_sheets(room, storm)
        return cls(*head, rows, parts, _data_age(room), digest, next(signed, None), *about)

    @property
    def title(self) -> str:
        return tr("Handover")

    def sheets(self) -> list[Sheet]:
        """Return the tables. The summary counts every part, so that an empty one is seen to be."""
        signed = self.signed
        summary: list[tuple[str, str]] = [
            (tr("Network"), self.network),
            (tr("Issued"), date_and_time(self.issued)),
            (tr("Handed over by"), signed.operator if signed else self.operator),
            (tr("Taken over by"), signed.name if signed else tr("Not yet")),
            *([(tr("Signed over"), date_and_time(signed.time))] if signed else []),
            (tr("Digest"), self.digest),
            (tr("Loads"), self.data_age),
            (tr("Open incidents and jobs"), number(len(self.board))),
            *((tr(title), number(len(self.parts[key]))) for key, (title, _) in PARTS.items()),
        ]
        parts = [
            Sheet(
                tr(title),
                [Heading(tr(_LABELS[name])) for name in names],
                [[_cell(item.get(name)) for name in names] for item in self.parts[key]],
            )
            for key, (title, names) in PARTS.items()
        ]
        parts[2:2] = [*_narrow(board_sheet(self.board, self.issued)), *self.storm_sheets]
        first = Sheet(tr("Summary"), [Heading(tr("Item")), Heading(tr("Value"))], summary)
        return [first, *(sheet for sheet in parts if sheet.rows)]

    def to_json(self) -> dict[str, Any]:
        signed = self.signed
        return {
            "network": self.network,
            "issued": self.issued.isoformat(),
            "operator": self.operator,
            "digest": self.digest,
            "signed_over": signed
            and {"by": signed.operator, "to": signed.name, "time": signed.time.isoformat()},
            "data_age": self.data_age,
            "board": [row.to_json() for row in self.board],
            "storm": self.storm,
            **{key: encode(items) for key, items in self.parts.items()},
        }

    def as_json(self) -> bytes:
        return json_bytes(self.to_json())


def sign_over(room: ControlRoom, name: str, read: str | None = None) -> None:
    """Log that the operator hands over to another. `read` is the digest of the sheet they saw."""
    if not (name := name.strip()) or name.casefold() == room.operator.casefold():
        raise InputError(tr("Name the operator who takes over."))
    sheet = Handover.of(room)
    if read not in (None, sheet.digest):
        raise InputError(tr("Something has changed since this sheet was shown. Read it again."))
    text = tr(
        "{old} hands over to {new}. Incidents and jobs: {open}. Permits: {permits}. Switches off "
        "normal: {switches}. Alarms: {alarms}. Steps not confirmed: {steps}. Digest {digest}.",
        old=room.operator,
        new=name,
        open=len(sheet.board),
        permits=len(sheet.parts["permits"]),
        switches=len(sheet.parts["off_normal"]),
        alarms=len(sheet.parts["alarms"]),
        steps=len(sheet.parts["instructed"]),
        digest=sheet.digest,
    )
    room.append(NO_INCIDENT, "handover", text, name=name, digest=sheet.digest)


def _narrow(sheet: Sheet) -> list[Sheet]:
    """Return the board as two tables that fit a page. Its alarms have a part of their own."""
    halves = (sheet.title, range(8)), (tr("What comes next"), (0, 8, 9, 10))
    return [
        Sheet(
            title, [sheet.headings[at] for at in own], [[r[at] for at in own] for r in sheet.rows]
        )
        for title, own in halves
    ]


def _digest(room: ControlRoom, parts: dict[str, list[Item]], rows: list[Row]) -> str:
    """Return a digest of ids, names and times alone, so that it is the same in every language."""
    facts = ("id", "kind", "entry", "incident", "time", "holder")
    items = {key: [[item.get(n) for n in facts] for item in each] for key, each in parts.items()}
    work = [
        (r.incident, r.job, r.kind, r.status, r.order, r.next_step, r.load_off_kw, *r.ready[1:])
        for r in rows
    ]
    estimates = [row.repair_time for row in rows if row.repair_time_is_set]
    news = (e for own in room.incidents for e in room.log.standing(own.number) if e.kind == "storm")
    estimates += [room.log.time_of(entry.number) for entry in news]
    loads = room.allocation and (room.allocation.name, room.allocation.time)
    content = json.dumps([items, work, estimates, loads], default=str)
    return hashlib.sha256(content.encode()).hexdigest()[:12]


def _cell(value: Any) -> Value:
    if isinstance(value, datetime):
        return date_and_time(value)
    return joined(value, ", ") if isinstance(value, tuple) else str(value or "")


def _who(room: ControlRoom, entry: Entry | None) -> Item:
    if not entry:
        return dict.fromkeys(("entry", *_WHO))
    found = entry.incident or None, entry.order, entry.operator, room.log.time_of(entry.number)
    return {"entry": entry.number} | dict(zip(_WHO, found, strict=True))


def _latest(room: ControlRoom) -> Iterator[Entry]:
    void = room.log.taken_back
    return (
        e for e in reversed(room.log.entries) if e.number not in void and e.kind != "taken_back"
    )


def _done(room: ControlRoom, actions: tuple[str, ...], target: str) -> Item:
    """Return who last did one of these to an element."""
    found = (e for e in reversed(room.log.events) if e.target == target and e.action in actions)
    return _who(room, next(found, None))


def _permits(room: ControlRoom) -> Iterator[Item]:
    for permit in permits.in_force(room):
        yield _done(room, ("permit",), permit.zone) | {
            "number": permit.shown_number,
            "holder": permit.shown_holder,
            "zone": permit.zone,
            "earths": permit.earths,
            "incident": permit.incident,
        }


def _off_normal(room: ControlRoom) -> Iterator[Item]:
    devices, closed = room.network.devices, room.state.closed
    last = {name: e for e in list(_latest(room))[::-1] for name in e.switches}
    for name in devices.ids(closed != devices.closed):
        is_closed, entry = bool(closed[devices.index[name]]), last.get(name)
        reason = tr("The log does not say.")
        if entry and entry.kind == "position":
            reason = entry.reason or tr("Recorded outside any order, with no reason given.")
        elif entry and entry.step:
            reason = tr("Step {number}: {what}", number=entry.step, what=entry.text)
        elif entry:
            reason = joined([tr(KINDS[entry.kind]), entry.text], ": ")
        what = tr("Closed##state") if is_closed else tr("Open##state")
        what = tr("Open, and may not be closed") if name in room.unexplained else what
        yield {"id": name, "closed": is_closed, "what": what, "reason": reason} | _who(room, entry)


def _tags(room: ControlRoom) -> Iterator[Item]:
    for own in room.incidents:
        for guard in (each for each in own.safeguards if each.kind != "permit"):
            what = tr(_GUARDS[guard.kind])
            what = tr("Lock and tag") if guard.kind == "tag" and not guard.remote else what
            who = _done(room, ("lock_out" if guard.kind == "exporter" else guard.kind,), guard.id)
            yield (
                {"id": guard.id, "kind": guard.kind, "what": what} | who | {"incident": own.number}
            )
        for name, entry in room.log.reclosing_blocked(own.number).items():
            what = tr("Auto-reclose is blocked")
            yield {"id": name, "kind": "reclose", "what": what} | _who(room, entry)


def _defects(room: ControlRoom) -> Iterator[Item]:
    for kind, names, what in (
        ("failed", room.failed, tr("Failed: it will not move")),
        ("remote_failed", room.no_remote, tr("Remote control failed")),
        ("locked", room.lock, tr("Locked in the parameters")),
    ):
        for name in names:
            entry = next((e for e in _latest(room) if e.kind == kind and e.target == name), None)
            yield {"id": name, "kind": kind, "what": what} | _who(room, entry)


def _measures(room: ControlRoom) -> Iterator[Item]:
    network, state = room.network, room.state
    units, held = network.generators, list[str]()
    if state.held.any():
        held = network.branches.ids(dict.fromkeys(network.regulator_branch[state.held > 0]))
    sources = network.buses.ids(network.sources.bus[~state.source_on])
    is_set = (state.output_kva != room.base.output_kva) & ~state.forming
    for kind, action, names, what in (
        ("shed", "shed", network.buses.ids(state.shed), tr("Load is shed")),
        ("held", "hold_tap", held, tr("Regulator is held")),
        ("island", "dispatch", units.ids(state.forming), tr("Runs an island")),
        ("output", "dispatch", units.ids(is_set & units.dispatchable), tr("Its output is changed")),
        ("source_off", "de_energise", sources, tr("Source is off")),
    ):
        for name in names:
            yield {"id": name, "kind": kind, "what": what} | _done(room, (action,), name)


def _time_limits(room: ControlRoom, own: Incident) -> Iterator[Item]:
    order, found = own.order, list[tuple[str, str, datetime | str | None]]()
    if own.storm and order and order.left:
        if late := minutes_adrift(room, own):
            found.append(("adrift", adrift_text(late), None))
    elif order and order.is_begun and order.left:
        found += [*_limits_of(room, order), *_earlier_overloads(room, own, order)]
    elif (room.state.closed & ~own.home.closed).any() and own.begun:
        text = tr("Load has been moved, and no order in hand says for how long that holds.")
        found.append(("unknown", text, None))
    for kind, what, until in found:
        yield {"incident": own.number, "kind": kind, "what": what, "until": until}


def _earlier_overloads(
    room: ControlRoom, own: Incident, order: OrderInHand
) -> Iterator[tuple[str, str, datetime | str | None]]:
    """Yield what an earlier order put beyond its rating, timed from the incident's first close."""
    outage = order.result.outage
    rated_a, start = outage.network.rated_a * (1 + SLACK), order.replay.flow(0)
    closes = (e for e in room.log.standing(own.number) if e.kind == "step" and e.action == "close")
    first = next((entry for entry in closes if entry.number not in order.done.values()), None)
    if (
        first
        and start
        and (rows := (start.i_a > rated_a) & (outage.before_flow.i_a <= rated_a)).any()
    ):
        until = room.log.time_of(first.number) + timedelta(
            hours=order.result.options.emergency_hours
        )
        ids = listing(outage.network.branches.ids(rows))
        yield "emergency", tr("On emergency rating: {ids}.", ids=ids), until


def _limits_of(
    room: ControlRoom, order: OrderInHand
) -> Iterator[tuple[str, str, datetime | str | None]]:
    """Yield an order's time limits.

    Without profiles, an emergency rating runs from the first step that used it.
    """
    plan, outage = order.plan, order.result.outage
    branches, text = outage.network.branches, mark("On emergency rating: {ids}.")
    if course := plan.course:
        period, used = course.hours.horizon.period, course.readings.on_emergency
        for row in np.flatnonzero(used.any(axis=0)).tolist():
            until = shown(period.time(used[:, row].nonzero()[0][-1] + 1))
            yield "emergency", tr(text, ids=branches.id[row]), until
        if course.holds_until:
            yield "holds_until", course.sentence(), shown(course.holds_until)
    elif (rows := outage.limits.on_emergency(plan.flow)).any():
        until_time = None
        for count, (line, entry) in enumerate(order.done.items(), 1):
            changes = order.replay.lines[line - 1].step.action in CHANGES
            flow = changes and order.replay.flow_after([*order.done][:count])
            if flow and (outage.limits.on_emergency(flow) & rows).any():
                allowed = timedelta(hours=order.result.options.emergency_hours)
                until_time = room.log.time_of(entry) + allowed
                break
        yield (
            "emergency",
            tr(text, ids=listing(branches.ids(rows))),
            until_time or tr("Not yet in use"),
        )
    for excess in plan.excess:
        yield "beyond_limits", str(excess), None


def _data_age(room: ControlRoom) -> str:
    if not room.allocation:
        return tr("No snapshot is in use: the loads are those of the network's data.")
    from core.reports.measurements import data_age

    return data_age(room.allocation, room.clock())
