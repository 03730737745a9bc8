"""The record of interruptions beside the study's indices, and a fit to it, as tables and text."""

from collections.abc import Iterable, Sequence

from core.reliability_indices.fitted import Fitted, FittedKind
from core.reliability_indices.record import Comparison, Means
from core.reports.sheet import Heading, Sheet, Value
from core.text import joined, listing, mark, number, tr

#: This gives each kind's name, and what its rate is for.
_KINDS = {
    "line": (mark("Lines"), mark("km")),
    "cable": (mark("Cables"), mark("km")),
    "transformer": (mark("Transformers"), mark("element")),
    "equipment": (mark("Other equipment"), mark("element")),
    "other": (mark("Supply and planned work"), mark("customer")),
    "low_voltage": (mark("Low voltage"), mark("customer")),
}
#: The figures of a `Comparison`, in the order in which they are shown.
SOURCES = {
    "computed": mark("Computed"),
    "fitted": mark("Fitted"),
    "recorded": mark("Recorded##indices"),
}


def fitted_label(label: str) -> str:
    return tr("{index}, fitted", index=label)


def marked(sheet: Sheet, is_fitted: bool) -> Sheet:
    """Say in the heading of each index that it is fitted, if it is."""
    if not is_fitted:
        return sheet
    indices = {tr("SAIFI"), tr("SAIDI (h)"), tr("CAIDI (h)"), tr("ENS (kWh)"), tr("MAIFI")}
    indices |= {tr("Interruptions"), tr("Hours off")}
    headings = [
        Heading(fitted_label(each.label), each.decimals) if each.label in indices else each
        for each in sheet.headings
    ]
    return Sheet(sheet.title, headings, sheet.rows)


def sources_of(records: Iterable[Comparison]) -> list[str]:
    """Return the keys of `SOURCES` for which any of the comparisons has figures."""
    listed = list(records)
    return [key for key in SOURCES if any(getattr(each, key) for each in listed)]


def record_sheet(labels: Sequence[str], rows: Sequence[tuple[Sequence[str], Comparison]]) -> Sheet:
    """Return the record as a table. Each row has the names that `labels` head, and its figures."""
    sources = sources_of(record for _, record in rows)
    headings = [*map(Heading, labels)]
    for index in (tr("SAIFI"), tr("SAIDI (h)")):
        named = {
            "computed": tr("{index}, computed", index=index),
            "fitted": fitted_label(index),
            "recorded": tr("{index}, recorded", index=index),
        }
        headings += [Heading(named[key], 2) for key in sources]
    headings += [Heading(tr("Customers"), 0), Heading(tr("Years"), 1)]
    cells = [
        (
            *names,
            *((means := getattr(record, key)) and means[at] for at in (0, 1) for key in sources),
            record.customers,
            record.years,
        )
        for names, record in rows
    ]
    return Sheet(tr("Record##of interruptions"), headings, cells)


def record_text(record: Comparison | None) -> str:
    """Give the record in a sentence, with what was computed before a fit."""
    if record is None:
        return ""

    def said(means: Means) -> str:
        saifi, saidi = number(means.saifi, 3), number(means.saidi_h, 3)
        return tr("SAIFI {saifi}; SAIDI {saidi} h", saifi=saifi, saidi=saidi)

    parts = [tr("Recorded: {indices}.", indices=said(record.recorded))]
    if record.computed and record.fitted:
        parts.append(tr("Before the fit: {indices}.", indices=said(record.computed)))
    return joined(parts)


def fit_sheet(kinds: Iterable[FittedKind]) -> Sheet:
    def cells(found: Fitted) -> tuple[Value, ...]:
        return found.value, found.low, found.high, found.start, 100 * found.learned

    headings = [
        *map(Heading, (tr("Cause"), tr("Feeder"))),
        Heading(tr("Fitted rate (a year)"), 3),
        *(Heading(tr("Rate from"), 3), Heading(tr("Rate to"), 3), Heading(tr("Starting rate"), 3)),
        Heading(tr("Weight of the record on the rate (%)"), 0),
        Heading(tr("For each")),
        Heading(tr("Fitted time (h)"), 1),
        *(Heading(tr("Time from (h)"), 1), Heading(tr("Time to (h)"), 1)),
        *(
            Heading(tr("Starting time (h)"), 1),
            Heading(tr("Weight of the record on the time (%)"), 0),
        ),
    ]
    rows = [
        (
            tr(_KINDS[each.kind][0]),
            tr("All") if each.feeder is None else each.feeder,
            *cells(each.rate),
            tr(_KINDS[each.kind][1]),
            *cells(each.repair_hours),
        )
        for each in kinds
    ]
    return Sheet(tr("Fitted rates"), headings, rows)


def brief_fit_sheet(kinds: Iterable[FittedKind]) -> Sheet:
    """Give each value with its interval in one cell, for a screen."""

    def said(found: Fitted, decimals: int) -> str:
        value, low, high = (number(each, decimals) for each in found[:3])
        text = tr("{value} ({low} to {high})", value=value, low=low, high=high)
        return f"{text} *" if found.rests_on_start else text

    labels = tr("Cause"), tr("Feeder"), tr("Fitted rate (a year)")
    rows = [
        (
            tr(_KINDS[each.kind][0]),
            tr("All") if each.feeder is None else each.feeder,
            said(each.rate, 3),
            said(each.repair_hours, 1),
        )
        for each in kinds
    ]
    return Sheet(tr("Fitted rates"), [*map(Heading, (*labels, tr("Fitted time (h)")))], rows)


def fit_text(kinds: Sequence[FittedKind]) -> str:
    """Say how to read the fitted values, and which of them the record cannot tell."""
    whole = [(tr(_KINDS[each.kind][0]), each) for each in kinds if each.feeder is None]
    parts = [tr("Rates are for each km, element or customer, and have their 95% interval.")]
    if any(each.rate.rests_on_start or each.repair_hours.rests_on_start for each in kinds):
        parts.append(tr("A value with * rests more on its starting value than on the record."))
    if names := [name for name, each in whole if each.rate.rests_on_start]:
        parts.append(tr("The record cannot tell the rate of: {names}.", names=listing(names)))
    if names := [name for name, each in whole if each.repair_hours.rests_on_start]:
        parts.append(tr("The record cannot tell the time of: {names}.", names=listing(names)))
    return joined(parts)
