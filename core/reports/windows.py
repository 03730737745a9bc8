"""The windows for planned work, as a table."""

from core.network.profiles import shown
from core.reports.sheet import Heading, Sheet
from core.text import joined, number, tr
from core.work_windows.result import WindowsResult


def windows_sheet(result: WindowsResult) -> Sheet:
    headings = [
        *map(Heading, (tr("From##time"), tr("Until"))),
        Heading(tr("Hours"), 1),
        Heading(tr("Operations"), 0),
    ]
    rows = [(shown(w.start), shown(w.end), w.hours, w.plan.operations) for w in result.windows]
    return Sheet(tr("Windows"), headings, rows)


def summary(result: WindowsResult) -> str:
    text = tr(
        "Windows in which the work costs nobody supply: {count}.", count=number(len(result.windows))
    )
    return joined([text, *result.notes])
