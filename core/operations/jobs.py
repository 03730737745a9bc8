"""Preparing, approving, checking and starting planned jobs.

To prepare one, solve `problem_for` with `options_for`, and give the result to `prepare`. `checked`
is slow and changes nothing, so it can run on any thread with a copy from `real_room`.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from core.codec import encode
from core.errors import InputError, ReconfigError
from core.network.model import Network
from core.operations.field import Place, as_places
from core.operations.incident import Incident
from core.operations.job import Job, job_numbers
from core.operations.log import NO_INCIDENT
from core.operations.order_in_hand import OrderInHand, Paper, Replay
from core.operations.parameters import Parameters
from core.operations.room import ControlRoom
from core.operations.saved import options_from_json, reading
from core.operations.shared import real_room
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.result import Plan, RestorationResult
from core.restoration.saved import plan_from_json, plan_to_json
from core.switching.order.replay import supplied
from core.switching.order.saved import order_from_json, state_to_json
from core.switching.writing.wording import all_steps
from core.text import date_and_time, joined, listing, number, tr

#: An order with steps that are due at times of day may start this far from its own time.
LEEWAY = timedelta(minutes=15)


def job_of(room: ControlRoom, job_number: int) -> Job:
    if not (job := next((each for each in room.jobs if each.number == job_number), None)):
        raise InputError(tr("No job {number} is waiting.", number=job_number))
    return job


def problem_for(room: ControlRoom, places: Iterable[Place]) -> RestorationProblem:
    """Return the work as it will be once today's incidents are over."""
    return _with_work(_at_rest(room), places).situation().problem


def options_for(
    room: ControlRoom, options: RestorationOptions, start: datetime, hours: float
) -> RestorationOptions:
    """With profiles, the loads are those from the start, unless `options` name another time."""
    at = options.at or (_as_at(start) if room.network.profiles else None)
    return replace(options, at=at, repair_hours=hours)


def prepare(
    room: ControlRoom,
    result: RestorationResult,
    plan: Plan,
    title: str,
    start: datetime,
    notify: Sequence[Mapping[str, Any]] = (),
    replaces: int | None = None,
) -> Job:
    """Keep a plan as a job. One that `replaces` a job takes its number, and is not approved."""
    problem, log = result.problem, room.log
    old = None if replaces is None else job_of(room, replaces)
    if not (problem.planned and problem.faults):
        raise InputError(tr("A job needs the buses or branches to take out for work."))
    if start + timedelta(hours=result.options.repair_hours) < room.clock():
        raise InputError(tr("{time} is in the past.", time=date_and_time(start)))
    own = old.number if old else max(job_numbers(log), default=0) + 1
    revision = len({e.order for e in log.of(NO_INCIDENT) if e.job == own and e.order})
    reference = f"{start:%Y%m%d}-J{own}" + f"-{revision + 1}" * bool(revision)
    if room.form.numbering.pattern:
        reference = room.form.numbering.following((entry.order for entry in log), room.clock())
    places = tuple(as_places(problem.faults))
    job = Job(
        own,
        title.strip() or listing((place.name for place in places), 4),
        places,
        start,
        result.options.repair_hours,
        encode(result.options),
        plan_to_json(problem.network, plan),
        Paper(reference, room.clock()),
        *_who_goes_off(Replay(result.outage, plan)),
        tuple(notify),
        room.operator,
    )
    text = tr(
        "Job {number} is prepared: {title}, from {time}, with {hours} h of work.",
        number=own,
        title=job.title,
        time=date_and_time(start),
        hours=number(job.hours, 1),
    )
    void = tr("Its earlier approval is void.") if old and old.approved_by else ""
    _keep(room, job, joined([text, void]))
    return job


def approve(room: ControlRoom, job_number: int, name: str) -> None:
    job = job_of(room, job_number)
    if not (name := name.strip()):
        raise InputError(tr("Name who approves the job."))
    if job.approved_by:
        raise InputError(tr("{name} has approved it already.", name=job.approved_by))
    text = tr("Job {number} is approved by {name}.", number=job.number, name=name)
    _keep(room, replace(job, approved_by=name), text, name=name)


def cancel(room: ControlRoom, job_number: int, reason: str = "") -> None:
    job = job_of(room, job_number)
    room.jobs = tuple(each for each in room.jobs if each is not job)
    why = tr("Reason: {text}", text=reason) if reason else ""
    text = joined([tr("Job {number} is cancelled.", number=job.number), why])
    room.append(NO_INCIDENT, "job", text, job=job.number, reason=reason)


def as_prepared(room: ControlRoom, job_number: int) -> OrderInHand:
    """Return a job's order to read or print, verified as if today's incidents were over."""
    job = job_of(room, job_number)
    return _verified(_at_rest(room), job, job.start)


def checked(room: ControlRoom, job_number: int) -> OrderInHand:
    """Return a job's order, verified from the present state. `InputError` says why it fails.

    The loads are those of the job's own time, or of the present once that has passed.
    """
    job = job_of(room, job_number)
    return _verified(real_room(room), job, max(job.start, room.clock()))


def start(room: ControlRoom, job_number: int, parameters: Parameters) -> None:
    """Check an approved job for this moment, and open its incident. Its warnings are read next."""
    job = job_of(room, job_number)
    if not job.approved_by:
        raise InputError(tr("Job {number} is not approved.", number=job.number))
    if room.clock().astimezone(job.start.tzinfo).date() < (job.start - LEEWAY).date():
        text = tr(
            "Job {number} is approved for {time}, and not for today.",
            number=job.number,
            time=date_and_time(job.start),
        )
        raise InputError(text)
    if job.goes_off and room.clock() < job.start - LEEWAY:
        text = tr(
            "Job {number} switches customers off, and is approved for {time}. To begin sooner, "
            "prepare it again and tell them.",
            number=job.number,
            time=date_and_time(job.start),
        )
        raise InputError(text)
    order = _verified(real_room(room), job, room.clock())
    _with_work(room, job.places).begin()
    room.current.order, room.jobs = order, tuple(each for each in room.jobs if each is not job)
    text = tr(
        "Job {number} is started, with order {order}: {title}.",
        number=job.number,
        order=job.paper.number,
        title=job.title,
    )
    room.write("job", text, job=job.number, order=job.paper.number, reason=job.title)
    options = order.result.options
    parameters.lend(room, {"at": options.at, "repair_hours": options.repair_hours})


def _keep(room: ControlRoom, job: Job, text: str, **details: Any) -> None:
    others = (each for each in room.jobs if each.number != job.number)
    room.jobs = tuple(sorted((*others, job), key=lambda each: each.number))
    room.append(NO_INCIDENT, "job", text, job=job.number, order=job.paper.number, **details)


def _at_rest(room: ControlRoom) -> ControlRoom:
    """Return a copy of a room in which every open incident has returned."""
    rest = real_room(room)
    rest.state = rest.before = rest.base
    rest.current = Incident(max(rest.log.incidents, default=0) + 1, rest.base)
    rest.incidents = [rest.current]
    return rest


def _with_work(room: ControlRoom, places: Iterable[Place]) -> ControlRoom:
    room.open_afresh()
    room.set_planned(True)
    room.place_faults(places)
    return room


def _verified(trial: ControlRoom, job: Job, begins: datetime) -> OrderInHand:
    try:
        return _order_in(_with_work(trial, job.places), job, begins - job.start)
    except ReconfigError as error:
        text = tr(
            "The order of job {number} does not hold. {cause} Prepare the job again and have it "
            "approved, or wait until that has changed.",
            number=job.number,
            cause=error,
        )
        raise InputError(text) from None


def _order_in(trial: ControlRoom, job: Job, late: timedelta) -> OrderInHand:
    from core.restoration.studied.choice import region_for, verified

    situation = trial.situation()
    problem, network = situation.problem, situation.network
    with reading():
        options, steps = options_from_json(job.options), order_from_json(network, job.plan["order"])
        options = replace(options, at=_later(options.at, late), lock=())
        if abs(late) > LEEWAY and any(step.time for step in steps.steps):
            raise InputError(tr("It has steps for times of day, and its start has moved."))
        situation.after(all_steps(steps))
        target = situation.after([step for step in steps.steps if not step.time])
        region = region_for(problem, options, may_cut=False)[0]
        verified(region, target, steps, options, beyond_limits="beyond_limits" in job.plan["roles"])
        plan = plan_from_json(
            region, options, {**job.plan, "state": state_to_json(network, target)}
        )
    result = RestorationResult(problem, options, region.whole, (plan,), (), 0.0)
    order = OrderInHand(result, Replay(region.whole, plan), papers={plan: job.paper})
    order.allocation, (goes_off, stays_off) = trial.allocation, _who_goes_off(order.replay)
    if more := ({*goes_off} - {*job.goes_off}) | ({*stays_off} - {*job.stays_off}):
        text = tr("It would now also switch off buses {ids}.", ids=listing(sorted(more)))
        raise InputError(text)
    return order


def _who_goes_off(replay: Replay) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the buses that an order interrupts at all, and those that are off for the work."""
    network: Network = replay.outage.network
    first, *later = (supplied(network, state) for state in replay.states)
    always, at_work = np.all([first, *later], axis=0), supplied(network, replay.plan.state)
    return tuple(network.buses.named(first & ~always)), tuple(network.buses.named(first & ~at_work))


def _as_at(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M}"


def _later(at: str | None, late: timedelta) -> str | None:
    """Return the time of the profiles that stands for a start which has moved."""
    if not (at and late):
        return at
    if "-" not in at:
        return f"{datetime.strptime(at[:5].rstrip(':'), '%H:%M') + late:%H:%M}"
    return (datetime.fromisoformat(at) + late).isoformat(timespec="minutes")
