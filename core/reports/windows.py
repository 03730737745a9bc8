"""The windows for planned work, an order's times, and the list of those to notify, as tables."""

from collections.abc import Sequence
from datetime import datetime

from core.network.profiles import time_of_day
from core.reports.sheet import Heading, Sheet
from core.restoration.result import Plan, RestorationResult
from core.switching.timetable.job import Moment, OrderTimes
from core.text import day, duration, joined, number, tr
from core.work_windows.notify import Row, to_notify
from core.work_windows.result import Window, WindowsResult


def local_time(time: str, after: str = "") -> str:
    """Return an ISO time in the reader's format. Its date is left out if it is that of `after`."""
    if "T" not in time or time[:10] == after[:10]:
        return time_of_day(time)
    return joined([day(datetime.fromisoformat(time).date()), time_of_day(time)])


def _when(moment: Moment, after: str = "") -> str:
    if moment.time is None:
        return tr("After {time}", time=duration(60 * moment.minute, 60))
    return local_time(moment.time, after)


def windows_sheet(result: WindowsResult) -> Sheet:
    """Return the windows, or else the least harmful ones."""
    headings = [
        Heading(tr("No."), 0),
        *map(Heading, (tr("First start"), tr("Last start"), tr("Over by"), tr("Best start"))),
        Heading(tr("Customers off"), 0),
        Heading(tr("Not supplied (kWh)"), 0),
        Heading(tr("Whole job (h)"), 1),
        Heading(tr("Operations"), 0),
    ]
    rows = [
        (
            count,
            local_time(w.start),
            *(local_time(time, w.start) for time in (w.last_start, w.end, w.best_start)),
            w.customers_off if (result.network.buses.customers > 0).any() else None,
            w.energy_not_supplied_kwh,
            w.job_minutes / 60,
            w.plan.operations,
        )
        for count, w in enumerate(result.choices, 1)
    ]
    title = tr("Least harmful windows") if result.least_harmful else tr("Windows")
    return Sheet(title, headings, rows)


def times_rows(times: OrderTimes) -> list[tuple[str, str]]:
    """Return each of an order's times that it has, with its label."""
    labels = (
        tr("First step"),
        tr("First customer off"),
        tr("Permit issued"),
        tr("End of the work"),
        tr("Last customer back"),
        tr("Last step"),
    )
    first = times.first_step.time or ""
    return [
        (label, _when(moment, first if at else ""))
        for at, (label, moment) in enumerate(zip(labels, times, strict=True))
        if moment
    ]


def times_sheet(times: OrderTimes) -> Sheet:
    return Sheet(tr("Timetable"), [Heading(tr("Item")), Heading(tr("Time"))], times_rows(times))


def notify_sheet(rows: Sequence[Row], begun: str = "") -> Sheet:
    """Return the rows of `to_notify` as a table. The date of the time `begun` is left out."""
    headings = [
        *map(Heading, (tr("Transformer or bus"), tr("Feeder"))),
        Heading(tr("Customers"), 0),
        Heading(tr("Priority"), 1),
        *map(Heading, (tr("Goes off"), tr("Comes back"))),
        Heading(tr("Minutes off"), 0),
        Heading(tr("Interruption")),
    ]
    return Sheet(
        tr("To notify"),
        headings,
        [
            (
                *(row[name] for name in ("id", "feeder", "customers", "priority")),
                _when(Moment(row["off_minute"], row["off"]), begun),
                _when(Moment(row["back_minute"], row["back"]), row["off"] or ""),
                row["back_minute"] - row["off_minute"],
                tr("Brief, for switching") if row["brief"] else tr("For the work"),
            )
            for row in rows
        ],
    )


def notify_annex(result: RestorationResult, plan: Plan, start: datetime | None = None) -> Sheet:
    """Return the list for the annex of a printed order."""
    return notify_sheet(to_notify(result, plan, start))


def sheets(result: WindowsResult, window: Window | None, start: float | None = None) -> list[Sheet]:
    """Return every table of an export. The list to notify for one window comes first."""
    if window is None:
        return [windows_sheet(result)]
    own = notify_sheet(result.to_notify(window, start)), times_sheet(result.times(window, start))
    return [*own, windows_sheet(result)]


def summary(result: WindowsResult) -> str:
    return joined([verdict(result), *result.notes])


def verdict(result: WindowsResult) -> str:
    count = number(len(result.windows))
    text = tr("Windows in which the work costs nobody supply: {count}.", count=count)
    if result.windows and result.zone_kva:
        text = tr("Windows in which nobody outside the zone stays off: {count}.", count=count)
    elif result.least_harmful:
        text = tr("No time was found at which all others keep their supply. These harm least.")
    elif not result.windows:
        text = tr("No window was found.")
    return text
