"""A control room's order as a document: on the study's form, with all that the log has of it."""

from dataclasses import replace

from core.network.model import Network
from core.operations import orders
from core.operations.instructions import instructions
from core.operations.job import Job
from core.operations.kept_form import KeptForm
from core.operations.log import KINDS, NO_INCIDENT, Entry, Log
from core.operations.order_in_hand import OrderInHand
from core.operations.present import STUDY
from core.operations.room import ControlRoom
from core.operations.storm_order import StormInHand
from core.reports.order_cells import PermitRecord, Progress
from core.reports.order_document import OrderDocument
from core.reports.plan_document import plan_document
from core.reports.sheet import Heading, Sheet
from core.reports.storm_incident import storm_document
from core.switching.form.template import Template
from core.text import date_and_time, tr


def form_of(network: Network, to_print: bool = True) -> Template:
    """Return the form of the study file that a network came from, or else the usual one."""
    kept = KeptForm.from_json(network.studies.get(STUDY, {}).get("form"))
    return kept.to_print() if to_print else kept.template


def issued_document(room: ControlRoom, warnings: list[str], before: list[Entry]) -> OrderDocument:
    """Return the order in hand as a document. `before` is what was carried out ahead of it."""
    order, form = orders.current_order(room), room.kept_form.to_print()
    paper, own, log = orders.paper(room), room.current, room.log
    entries = log.standing(own.number)
    job = next((entry for entry in entries if entry.kind == "job" and entry.job), None)
    is_its_order = job and paper.number.startswith(job.order)
    if isinstance(order, StormInHand):
        document = storm_document(room, order)
    else:
        start = job.time if job and is_its_order else None
        document = plan_document(order.result, order.plan, start=start)
    faults = [log.time_of(entry.number) for entry in entries if entry.kind in ("fault", "clue")]
    headings = [Heading(tr("Time")), Heading(tr("Outcome")), Heading(tr("Instruction"))]
    rows = [(date_and_time(entry.time), tr(KINDS[entry.kind]), entry.text) for entry in before]
    return replace(
        document,
        notes=warnings[len(order.plan.order.warnings) :],
        lists=[*document.lists, Sheet(tr("Done before this order"), headings, rows)],
        done=orders.times_done(room),
        progress=_progress(room, order),
        reference=paper.reference,
        issued=paper.issued,
        form=form,
        incident=own.number if own.begun else None,
        fault_time=min(faults) if faults else room.started(own),
        supersedes=order.plan.supersedes or _unfinished(entries, paper.number),
        signed=_signed(log, job) if job and paper.number == job.order else {},
    )


def job_document(room: ControlRoom, job: Job, order: OrderInHand) -> OrderDocument:
    """Return a job's order, from `jobs.as_prepared` or `jobs.checked`, under its own number."""
    numbers = [entry.order for entry in room.log.of(NO_INCIDENT) if entry.job == job.number]
    document = plan_document(order.result, order.plan, start=job.start)
    return replace(
        document,
        purpose=document.purpose or job.title,
        reference=job.paper.reference,
        issued=job.paper.issued,
        form=room.kept_form.to_print(),
        supersedes=next((n for n in reversed(numbers) if n and n != job.paper.number), ""),
        signed={"prepared": job.prepared_by, "approved": job.approved_by},
    )


def _unfinished(entries: list[Entry], number: str) -> str:
    """Return the incident's order before this one, unless it was carried out to its end."""
    first = next((at for at, entry in enumerate(entries) if entry.order == number), len(entries))
    last = next((entry for entry in reversed(entries[:first]) if entry.order), None)
    return last.order if last and last.kind in ("order", "alarm") else ""


def _signed(log: Log, started: Entry) -> dict[str, str]:
    own = [entry for entry in log.of(NO_INCIDENT) if entry.order == started.order]
    return {"prepared": own[0].operator, "approved": own[-1].name} if own else {}


def _progress(room: ControlRoom, order: OrderInHand) -> Progress:
    log = room.log
    done = {number - 1: log[entry] for number, entry in order.done.items()}
    given = {at: log[entry.answers[0]] for at, entry in done.items() if entry.answers}
    given |= {number - 1: entry for number, entry in instructions(room).items()}
    return Progress(
        {at: log.time_of(entry.number) for at, entry in given.items()},
        {at: entry.crew for at, entry in given.items() if not order.replay.lines[at].step.remote},
        {at: PermitRecord(e.permit, e.holder, e.earths) for at, e in done.items() if e.permit},
    )
