"""Where a fault can be, as a table and a sentence."""

from core.location.result import LocationResult
from core.reports.sheet import Heading, Sheet
from core.text import joined, listing, number, tr


def sections_sheet(result: LocationResult) -> Sheet:
    headings = [
        Heading(tr("Section")),
        Heading(tr("Share (%)"), 0),
        Heading(tr("Least (A)"), 0),
        Heading(tr("Most (A)"), 0),
    ]
    rows = []
    for each in result.sections:
        names = [tr("branch {id}", id=name) for name in each.branches]
        names += [tr("bus {id}", id=name) for name in each.buses if not names]
        rows.append((listing(names, 3), 100 * each.share, each.least_a, each.most_a))
    return Sheet(tr("Where the fault can be"), headings, rows)


def summary(result: LocationResult) -> str:
    if not result.sections:
        return joined(result.notes)
    count = tr("Sections in which the fault can be: {count}.", count=number(len(result.sections)))
    if not (split := result.split):
        return count
    text = tr(
        "Opening {id} halves them best, with {share}% beyond it.",
        id=split.device,
        share=number(100 * split.share_beyond),
    )
    return joined([count, text, "" if split.remote else tr("It needs a crew.")])
