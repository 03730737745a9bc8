"""The flags of `reconfig incident` for planned jobs."""

import argparse
from typing import NamedTuple

from core.api.call import given_faults
from core.errors import InputError
from core.operations import jobs
from core.operations.field import places_of
from core.operations.job import Job
from core.operations.order_in_hand import OrderInHand
from core.operations.parameters import Parameters
from core.operations.room import ControlRoom
from core.operations.saved import options_from_json, reading
from core.operations.times import coming
from core.options import describe
from core.reports.board import approval_text
from core.reports.order import steps_text
from core.restoration.options import RestorationOptions
from core.switching.order.saved import order_from_json
from core.text import date_and_time, joined, mark, tr
from reconfig_desktop.studies.incident.flags import add_flags, given_flags
from reconfig_desktop.studies.restoration.jobs import restore

_FLAGS = {
    "--job": ("N", mark("The job to show, or to work on.")),
    "--prepare-job": (
        "[TITLE]",
        mark(
            "Prepare work on the buses and branches given as faults. With --job: prepare it again."
        ),
    ),
    "--start-at": ("TIME", mark("When the job's first step is due, as 2030-05-06 08:00.")),
    "--work-hours": ("H", mark("How long the job's work takes [the repair time].")),
    "--approve": ("[NAME]", mark("The job is approved, by this person [the operator].")),
    "--check-job": ("", mark("Check the job's order against the present state and loads.")),
    "--start": ("", mark("Check the job, and open it as an incident with its order.")),
    "--cancel-job": ("", mark("The job will not be done.")),
}


class Shown(NamedTuple):
    """A job that is still waiting, with its order if the call has made or verified that."""

    job: Job
    order: OrderInHand | None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_flags(parser.add_argument_group(tr("Planned jobs")), _FLAGS)


def acts(arguments: argparse.Namespace) -> bool:
    return bool({*given_flags(arguments, _FLAGS)} - {"--job", "--check-job"})


def without_places(arguments: argparse.Namespace) -> argparse.Namespace:
    """Return the flags that are left for the incidents, once a job has taken its own."""
    taken = {"fault_bus": [], "fault_branch": [], "planned": False, "plan": None}
    return argparse.Namespace(
        **vars(arguments) | (taken if arguments.prepare_job is not None else {})
    )


def apply(
    room: ControlRoom, parameters: Parameters, given: dict[str, object], flags: argparse.Namespace
) -> Shown | None:
    """`given` are the options that the call sets."""
    number = flags.job
    if flags.prepare_job is not None:
        number = _prepare(room, parameters, given, flags).number
    elif flags.start_at or flags.work_hours:
        raise InputError(tr("{flag} goes with {flags}.", flag="--start-at", flags="--prepare-job"))
    if number is None:
        if named := given_flags(flags, _FLAGS):
            raise InputError(tr("{flag} goes with {flags}.", flag=named[0], flags="--job"))
        return None
    if flags.approve is not None:
        jobs.approve(room, number, flags.approve or room.operator)
    job = jobs.job_of(room, number)
    if flags.cancel_job:
        jobs.cancel(room, number, flags.reason or "")
    elif flags.start:
        jobs.start(room, number, parameters)
    elif flags.check_job:
        return Shown(job, jobs.checked(room, number))
    else:
        return Shown(job, jobs.as_prepared(room, number) if flags.export_order else None)
    return None


def blocks(room: ControlRoom, shown: Shown, is_checked: bool) -> list[str]:
    job = shown.job
    head = joined([tr("Job {number}", number=job.number), job.title], ": ")
    start = tr("Start at {time}", time=date_and_time(job.start))
    found = [joined([head, start, approval_text(job)], "\n")]
    with reading():
        order = order_from_json(room.network, job.plan["order"])
    found.append(
        steps_text(room.network, order, joined([tr("Order"), job.paper.number]), room.form.wording)
    )
    found.append("\n".join(tr("Warning: {text}", text=text) for text in order.warnings))
    return [*found, tr("The order holds in the present state.") if is_checked else ""]


def _prepare(
    room: ControlRoom, parameters: Parameters, given: dict[str, object], flags: argparse.Namespace
) -> Job:
    """What is not given again stays as the job had it."""
    from core.work_windows.notify import to_notify

    old = None if flags.job is None else jobs.job_of(room, flags.job)
    places = places_of(room.network, given_faults(flags)) or (old.places if old else ())
    start = coming(room.clock(), flags.start_at) if flags.start_at else old and old.start
    if not (places and start):
        raise InputError(tr("A job needs --fault-bus or --fault-branch, and --start-at."))
    known = {item.name: item for item in describe(RestorationOptions)}
    chosen = {
        k: v for k, v in parameters.standing.items() if k in known and k not in ("at", "prove")
    }
    if old:
        chosen = vars(options_from_json(old.options)) | ({"at": None} if flags.start_at else {})
    if flags.work_hours:
        given = given | {"repair_hours": known["repair_hours"].parse(flags.work_hours)}
    options = RestorationOptions.for_network(room.network, **chosen | given)
    options = jobs.options_for(room, options, start, options.repair_hours)
    result = restore(jobs.problem_for(room, places), options)
    plan, count = result.recommended, len(result.every_plan)
    if flags.plan is not None:
        if not 1 <= flags.plan <= count:
            text = tr(
                "--plan must be from 1 to {count}, not {number}.", count=count, number=flags.plan
            )
            raise InputError(text)
        plan = result.every_plan[flags.plan - 1]
    title = flags.prepare_job or (old.title if old else "")
    return jobs.prepare(room, result, plan, title, start, to_notify(result, plan, start), flags.job)
