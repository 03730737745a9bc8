"""The board: a row for every open incident and every job. It verifies and solves nothing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import lru_cache, partial, reduce
from typing import Any

import numpy as np

from core.codec import encode
from core.network.feeders import feeders_in
from core.network.model import Flags, Ints, Network
from core.network.topology import trace
from core.operations.field import Place
from core.operations.forecast import Progress, after_repairs, due_times, progress_of
from core.operations.incident import Incident
from core.operations.instructions import crew_of, given_out
from core.operations.job import Job
from core.operations.log import Entry
from core.operations.permits import permits_of
from core.operations.repairs import damage_states
from core.operations.restoration_times import storm_due_times, times_by
from core.operations.room import ControlRoom
from core.operations.storm_record import crew_title
from core.switching.order.replay import applied, supplied
from core.switching.order.steps import CHANGES
from core.switching.writing.wording import Line, instruction
from core.text import joined, listing, mark, tr, wording

KINDS = {
    "fault": mark("Fault"),
    "suspected": mark("Fault to be found"),
    "no_trip": mark("Live danger"),
    "supply_lost": mark("Supply lost"),
    "storm": mark("Storm"),
    "planned": mark("Planned work"),
    "switching": mark("Switching##incident"),
    "job": mark("Job"),
}
STATUSES = {
    "no_order": mark("No order"),
    "to_acknowledge": mark("Warnings to read"),
    "under_way": mark("Under way"),
    "at_work": mark("Work under permit"),
    "stopped": mark("Order stopped"),
    "finished": mark("Order finished"),
    "prepared": mark("Awaiting approval"),
    "approved": mark("Approved"),
    "due": mark("Due"),
}


@dataclass(frozen=True)
class Row:
    """It has the number of an `incident`, or of a `job`, or both once a job has been started."""

    incident: int | None
    job: int | None
    kind: str  # a key of `KINDS`
    status: str  # a key of `STATUSES`
    title: str
    place: str
    feeder: str
    start: datetime | None
    customers_off: float = 0.0
    priority_customers_off: float = 0.0
    load_off_kw: float = 0.0
    minutes_off: float | None = None  # of those who have been off longest
    crew: str = ""
    order: str = ""
    ready: tuple[int, ...] = ()  # the numbers of the steps that wait for no other
    next_step: int | None = None  # the first of them, unless that waits for a repair
    next_step_text: str = ""
    instructed: datetime | None = None  # when the next step was
    unconfirmed: tuple[str, ...] = ()  # every instructed step, that of a stopped order too
    customers_by_switching: float = 0.0
    switching_time: datetime | None = None  # when the last of those should be back
    customers_at_repair: float = 0.0
    repair_time: datetime | None = None
    repair_time_is_set: bool = False  # by an operator, and not from the order's parameters
    is_due: bool = False
    alarm: str = ""

    def to_json(self) -> dict[str, Any]:
        return encode(self)


def board(room: ControlRoom) -> list[Row]:
    """Return the incidents with alarms first, then by who is off, and then the jobs by start."""
    log, index = room.log, room.network.buses.index
    since = np.zeros(len(room.network.buses), np.int64)  # The entry with which each bus went off.
    known = [name for name in log.off_since if name in index]
    since[[index[name] for name in known]] = [log.off_since[name] for name in known]
    rows = [_incident_row(room, each, since) for each in room.incidents if each.begun]
    rows.sort(key=lambda r: (not r.alarm, -r.priority_customers_off, -r.customers_off))
    return rows + [_job_row(room, job) for job in sorted(room.jobs, key=lambda job: job.start)]


def _incident_row(room: ControlRoom, own: Incident, since: Ints) -> Row:
    network, log, now = room.network, room.log, room.clock()
    entries, buses = log.standing(own.number), network.buses
    causes = [log[number] for number in np.unique(since[since > 0]).tolist()]
    causes = [entry for entry in causes if entry.incident == own.number and not entry.earlier]
    off, start = np.isin(since, [entry.number for entry in causes]), room.started(own)
    times = [start if e.kind == "taken_back" else log.time_of(e.number) for e in causes]
    first = min(filter(None, times), default=None)
    job = next((entry for entry in entries if entry.job), None)
    holders = [permit.holder for permit in permits_of(room, own) if permit.holder]
    told = [entry.crew for entry in log.unanswered(own.number) if wording(entry.crew) != "Control"]
    estimate = next((entry.repair_time for entry in entries[::-1] if entry.repair_time), None)
    kind = "planned" if own.planned else own.event if own.reports else "switching"
    danger, is_withheld = "", own.unconfirmed and room.drill and not room.drill.has_adviser
    if own.event == "no_trip":
        danger = replace(room.situation(own), others=()).danger
    row = Row(
        own.number,
        job.job if job else None,
        "suspected" if own.unconfirmed and kind == "fault" else kind,
        "stopped" if own.alarm else "no_order",
        job.reason if job else "",
        *_where(network, [] if is_withheld else list(own.reports), off),
        start,
        _customers(network, off),
        _customers(network, off & (buses.priority > 1)),
        float(np.maximum(buses.p_kw[off], 0).sum()),
        max((now - first).total_seconds() / 60, 0.0) if first else None,
        listing(dict.fromkeys(filter(None, (crew_of(room, own.number), *told, *holders)))),
        unconfirmed=tuple(room.unconfirmed_steps(own)),
        customers_at_repair=_customers(network, off),
        repair_time=estimate,
        repair_time_is_set=bool(estimate),
        alarm=joined([danger, own.alarm]),
    )
    if own.storm:
        row = _as_storm(room, own, row)
    progress = progress_of(room, own)
    if not progress or (own.alarm and progress.is_begun):
        return row
    order = next((e.order for e in entries[::-1] if e.order), "") if progress.is_begun else ""
    if not progress.left:
        return row if row.kind == "suspected" else replace(row, status="finished", order=order)
    row = _with_steps(room, replace(row, order=order), progress)
    if own.storm:
        return _with_storm_times(room, own, row, progress)
    return _with_times(room, row, progress, entries, off)


def _as_storm(room: ControlRoom, own: Incident, row: Row) -> Row:
    assert own.storm
    states = Counter(each.state for each in damage_states(room.log, own))
    title = tr(
        "Repairs: {done} done, {begun} begun, {waiting} waiting",
        done=states["done"],
        begun=states["begun"],
        waiting=states["waiting"],
    )
    crews = listing((crew_title(crew.name) for crew in own.storm.crews), 4)
    return replace(
        row, kind="storm", title=title, crew=crews, repair_time=None, repair_time_is_set=False
    )


def _with_steps(room: ControlRoom, row: Row, progress: Progress) -> Row:
    first = min(progress.ready, key=lambda line: line.step.confirm == "clear")
    given = given_out(room.log, row.incident or 0, progress.ready).get(first.number)
    status = "at_work" if first.step.confirm == "clear" else "under_way"
    return replace(
        row,
        status=status if progress.is_begun else "to_acknowledge",
        ready=tuple(line.number for line in progress.ready),
        next_step=first.number,
        next_step_text=instruction(room.network, first, room.form.wording),
        instructed=room.log.time_of(given.number) if given else None,
    )


def _with_storm_times(room: ControlRoom, own: Incident, row: Row, progress: Progress) -> Row:
    times = times_by(room, own, progress, storm_due_times(room, own, progress))
    switched, repaired = (
        [t for t in times if t.waits_for_repair == waits] for waits in (False, True)
    )
    return replace(
        row,
        customers_by_switching=sum(each.customers for each in switched),
        switching_time=switched[-1].time if switched else None,
        customers_at_repair=sum(each.customers for each in repaired),
        repair_time=repaired[-1].time if repaired else None,
    )


def _with_times(
    room: ControlRoom, row: Row, progress: Progress, entries: list[Entry], off: Flags
) -> Row:
    network, due = room.network, due_times(progress, room.log, row.incident or 0, room.clock())
    returned = {ln.number for ln in progress.lines if ln.step.stage == "return"} & {*progress.done}
    is_return = bool(returned) or progress.lines[0].step.stage == "return"
    ahead = [line for line in progress.left if not line.step.time]
    if waiting := after_repairs(progress) if is_return else set():
        ahead = [line for line in ahead if line.number not in waiting]
        steps = (step for line in ahead for step in line.steps)
        back = off & supplied(network, reduce(partial(applied, network), steps, room.state))
    else:
        ahead = [line for line in ahead if (line.step.stage == "return") == is_return]
        back = off if is_return else off & supplied(network, progress.target)
    switching = [line for line in ahead if line.step.action in CHANGES]
    pickups = switching if is_return else _pickups(progress.lines, switching)
    repair_time = row.repair_time
    if not repair_time and (waiting or not is_return):
        begins = row.start
        last = None if is_return else max((due[line.number] for line in ahead), default=None)
        if row.kind == "planned":  # Its hours run from the permit.
            issued = [room.log.time_of(e.number) for e in entries if e.action == "permit"]
            begins = last or max(issued, default=None)
        repair_time = begins and begins + timedelta(hours=progress.repair_hours)
        if repair_time and last:  # No repair ends before its permit is issued.
            repair_time = max(repair_time, last)
    switched = max((due[line.number] for line in pickups), default=None)
    return replace(
        row,
        customers_by_switching=_customers(network, back),
        switching_time=switched if back.any() else None,
        customers_at_repair=_customers(network, off & ~back),
        repair_time=repair_time,
    )


def _pickups(every: list[Line], switching: list[Line]) -> list[Line]:
    """Return those of these that restore load, or else all of them."""

    def restores(line: Line) -> bool:
        return line.step.restored_kw > (line.number > 1) * every[line.number - 2].step.restored_kw

    return [line for line in switching if restores(line)] or switching


def _job_row(room: ControlRoom, job: Job) -> Row:
    network, is_due = room.network, job.start <= room.clock()
    off = np.zeros(len(network.buses), bool)
    off[[network.buses.index[n] for n in job.stays_off if n in network.buses.index]] = True
    return Row(
        None,
        job.number,
        "job",
        "prepared" if not job.approved_by else "due" if is_due else "approved",
        job.title,
        *_where(network, job.places, off),
        job.start,
        order=job.paper.number,
        customers_at_repair=_customers(network, off),
        is_due=is_due,
        alarm=tr("It is due, and is not approved.") if is_due and not job.approved_by else "",
    )


def _customers(network: Network, buses: Flags) -> float:
    return float(np.nansum(network.buses.customers[buses]))


def _where(network: Network, places: Sequence[Place], off: Flags) -> tuple[str, str]:
    """Return the places in words, and the feeders that they, or else those off, are normally on."""
    branches, rows = network.branches, []
    for place in (each for each in places if each.is_in(network)):
        if place.kind == "bus":
            rows.append(network.buses.index[place.id])
        else:
            rows += [
                ends[branches.index[place.id]] for ends in (branches.from_bus, branches.to_bus)
            ]
    feeder = _normal_feeders(network)
    found = [at for at in np.unique(feeder[rows]) if at >= 0] or np.unique(feeder[off])
    names = (feeders_in(network).name[at] for at in found if at >= 0)
    return listing((place.name for place in places), 3), listing(names, 4)


@lru_cache(maxsize=2)
def _normal_feeders(network: Network) -> Ints:
    return feeders_in(network).of_buses(trace(network))
