"""The board and the planned jobs, as tables."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from core.operations.board import KINDS, STATUSES, Row
from core.operations.job import Job
from core.reports.sheet import Heading, Sheet, Value
from core.text import date_and_time, duration, joined, listing, number, tr, weekday


def board_sheet(rows: Sequence[Row], now: datetime) -> Sheet:
    headings = [
        *map(Heading, (tr("Incident or job"), tr("Place##noun"), tr("Feeder"), tr("Status"))),
        *(Heading(label, 0) for label in (tr("Customers off"), tr("Priority customers off"))),
        Heading(tr("Load off (kW)"), 0),
        *map(Heading, (tr("Time off"), tr("Crew"), tr("Next step"))),
        *map(Heading, (tr("Expected restoration"), tr("Alarm"))),
    ]
    return Sheet(tr("Board"), headings, [_cells(row, now) for row in rows])


def _cells(row: Row, now: datetime) -> list[Value]:
    figures = row.customers_off, row.priority_customers_off, row.load_off_kw
    return [
        joined([name_of(row), tr(KINDS[row.kind]) if row.incident else ""], ": "),
        *(joined([row.title * (row.title != row.place), row.place], ": "), row.feeder),
        tr(STATUSES[row.status]),
        *(figures if row.incident else (None, None, None)),
        "" if row.minutes_off is None else duration(60 * row.minutes_off, 60),
        *(row.crew, next_step_text(row, now), restoration_text(row, now), row.alarm),
    ]


def name_of(row: Row) -> str:
    if row.incident:
        return tr("Incident {number}", number=row.incident)
    return tr("Job {number}", number=row.job)


def next_step_text(row: Row, now: datetime) -> str:
    if not row.incident and row.start:
        return tr("Start at {time}", time=when(row.start, now))
    if row.next_step is None:
        return joined(row.unconfirmed)
    text = tr("Step {number}: {what}", number=row.next_step, what=row.next_step_text)
    if row.instructed:
        text = tr("{what} (instructed at {time})", what=text, time=when(row.instructed, now))
    if others := [str(each) for each in row.ready if each != row.next_step]:
        also = tr("Also ready: {numbers}.", numbers=listing(others))
        out = tr("Steps not confirmed: {count}.", count=len(row.unconfirmed))
        return joined([text, joined([also, out if row.unconfirmed else ""])], ". ")
    return text if row.instructed else joined([text, *row.unconfirmed], ". ")


def restoration_text(row: Row, now: datetime) -> str:
    """Return when supply is expected back, with counts of customers if the network has them."""

    def counted(text: str, customers: float) -> str:
        return tr("{what} ({count})", what=text, count=number(customers)) if customers else text

    parts = []
    if row.switching_time:
        text = tr("By switching at {time}", time=when(row.switching_time, now))
        parts.append(counted(text, row.customers_by_switching))
    if row.repair_time:
        time = when(row.repair_time, now)
        text = tr("Repair or work ends at {time}", time=time)
        if row.kind == "storm":
            text = tr("The last by repair at {time}", time=time)
        elif row.repair_time < now:
            text = tr("Repair or work overdue since {time}", time=time)
        elif not row.repair_time_is_set:
            text = tr("Repair or work assumed to end at {time}", time=time)
        parts.append(counted(text, row.customers_at_repair))
    return joined(parts, "; ")


def when(time: datetime, now: datetime) -> str:
    """Return a time, with its date only if that is not today's."""
    time = time.astimezone(now.tzinfo)
    return f"{time:%H:%M}" if time.date() == now.date() else date_and_time(time)


def soon(time: datetime, now: datetime) -> str:
    """Return a time for a narrow column, in which one of the next days goes by its name."""
    local = time.astimezone(now.tzinfo)
    if 0 < (local.date() - now.date()).days < 7:
        return joined([weekday(local.weekday()), f"{local:%H:%M}"])
    return when(time, now)


def approval_text(job: Job) -> str:
    if job.approved_by:
        return tr("Approved by {name}", name=job.approved_by)
    return tr("Awaiting approval")


def job_json(job: Job) -> dict[str, Any]:
    saved = job.to_json()
    names = ("number", "title", "places", "start", "hours", "prepared_by", "approved_by", "notify")
    steps = {key: job.plan["order"][key] for key in ("steps", "return_steps", "warnings")}
    return {name: saved[name] for name in names} | {"order": job.paper.number} | steps
