"""An allocation as tables, and the age of its data."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from core.measurements.allocation import Allocation
from core.measurements.snapshot import Unused
from core.network.measured import Compared, Measured
from core.reports.sheet import Heading, Sheet
from core.text import date_and_time, duration, mark, number, tr

_QUANTITIES = {
    "i_a": mark("Current (A)"),
    "p_kw": mark("Active power (kW)"),
    "q_kvar": mark("Reactive power (kvar)"),
}
#: Clocks may differ by this many seconds without the data being from the future.
CLOCK_DOUBT_S = 300


def sheets(allocation: Allocation) -> list[Sheet]:
    """Return those of an allocation's three tables that have any rows."""
    every = compared(allocation.rows), unused(allocation.unused), areas(allocation)
    return [sheet for sheet in every if sheet.rows]


def compared(rows: Sequence[Compared]) -> Sheet:
    headings = [
        Heading(tr("Measured at")),
        Heading(tr("Quantity")),
        Heading(tr("Measured value"), 1),
        Heading(tr("Computed before"), 1),
        Heading(tr("Computed after"), 1),
        Heading(tr("Difference (%)"), 1),
        Heading(tr("Used")),
    ]
    lines = [
        (
            row.id,
            tr(_QUANTITIES[row.quantity]),
            row.measured,
            row.before,
            row.after,
            row.difference_pct,
            tr("Yes") if row.used else tr("No"),
        )
        for row in rows
    ]
    sheet = Sheet(tr("Measured and computed"), headings, lines)
    return sheet.with_phases(1, [row.phase.upper() for row in rows])


def unused(values: Iterable[Unused]) -> Sheet:
    labels = tr("Point"), tr("Value"), tr("Cause"), tr("Place in the file")
    lines = [(each.name, each.text, each.cause, each.place) for each in values]
    return Sheet(tr("Values not used"), [Heading(label) for label in labels], lines)


def areas(allocation: Allocation) -> Sheet:
    """Return the load that each measurement decides, without metered customers and generation."""
    headings = [
        Heading(tr("Measured at")),
        Heading(tr("Buses"), 0),
        Heading(tr("Load before (kW)"), 1),
        Heading(tr("Load after (kW)"), 1),
        Heading(tr("Factor"), 2),
        Heading(tr("Snapshot")),
    ]
    lines = [
        (
            group.name,
            len(group.buses),
            group.before_kw,
            group.after_kw,
            group.after_kw / group.before_kw if group.before_kw > 0 else None,
            tr("An earlier one") if group.kept else allocation.name,
        )
        for group in allocation.groups
    ]
    return Sheet(tr("Allocated load"), headings, lines)


def data_age(data: Allocation | Measured, now: datetime) -> str:
    """Return a sentence on the data's age. A time with no offset from UTC is this computer's."""
    if data.time is None:
        return tr("The data are from {file}, which gives no time.", file=data.name)
    seconds = (now.astimezone() - data.time.astimezone()).total_seconds()
    local = data.time.astimezone(now.tzinfo) if data.time.tzinfo else data.time
    names = {"file": data.name, "time": date_and_time(local)}
    if seconds < -CLOCK_DOUBT_S:
        return tr("The data are from {file}, dated {time}, which is in the future.", **names)
    age = duration(max(seconds, 0), 60)
    if seconds >= 2 * 86400:
        age = tr("{count} days", count=number(seconds // 86400))
    return tr("The data are from {file}, measured at {time}, {age} ago.", age=age, **names)
