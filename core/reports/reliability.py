"""The reliability and automation studies as tables."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from core.reliability_indices.automation.result import AutomationResult, Solution
from core.reliability_indices.result import Indices, ReliabilityResult, Year
from core.reports.record import (
    brief_fit_sheet,
    fit_sheet,
    fit_text,
    fitted_label,
    marked,
    record_sheet,
    record_text,
)
from core.reports.sheet import Heading, Sheet, Value
from core.text import as_typed, joined, mark, number, tr

_KINDS = {
    "bus": mark("Bus"),
    "branch": mark("Branch"),
    "tie": mark("Tie"),
    "contract": mark("Contract"),
    "generator": mark("Generator"),
}


class HasRates(Protocol):
    """A result that says where its failure rates come from."""

    @property
    def assumed(self) -> bool: ...
    @property
    def fitted(self) -> bool: ...


def labelled(label: str, result: HasRates) -> str:
    """Add to an index's label that its rates are fitted, or else that they are assumed."""
    if result.fitted:
        return fitted_label(label)
    return tr("{index}, assumed", index=label) if result.assumed else label


def kind_name(kind: str) -> str:
    return tr(_KINDS.get(kind, kind))


def _headings() -> list[Heading]:
    return [Heading(tr("SAIFI"), 4), Heading(tr("SAIDI (h)"), 4), Heading(tr("ENS (kWh)"), 0)]


def figures(indices: Indices, result: HasRates) -> list[tuple[str, str]]:
    """Return each index's label and value."""
    found = [
        (tr("SAIFI"), number(indices.saifi, 3)),
        (tr("SAIDI"), tr("{value} h", value=number(indices.saidi_h, 3))),
        (
            tr("CAIDI"),
            "–" if indices.caidi_h is None else tr("{value} h", value=number(indices.caidi_h, 2)),
        ),
        (tr("ENS"), tr("{value} kWh", value=number(indices.ens_kwh))),
    ]
    return [(labelled(label, result), value) for label, value in found]


def besides(result: ReliabilityResult, year: Year) -> str:
    """Say what the indices leave out, and what they hold that no element causes."""
    short = tr(
        "Interruptions under {time} min, counted apart: {count} for each customer.",
        time=as_typed(result.options.short_minutes),
        count=number(year.indices.maifi, 3),
    )
    moved = tr(
        "Interruptions to move healthy load: {count} for each customer.",
        count=number(year.transfers, 3),
    )
    shed = tr("Shed under contract: {value} kWh.", value=number(year.shed_kwh))
    other = tr(
        "The supply above, planned work and low voltage give {count} of the interruptions and "
        "{hours} of the hours.",
        count=number(year.other.saifi, 3),
        hours=number(year.other.saidi_h, 3),
    )
    counts = year.other.saifi, year.indices.maifi, year.transfers, year.shed_kwh
    texts = other, short, moved, shed
    return joined(text for text, count in zip(texts, counts, strict=True) if count)


def summary(result: ReliabilityResult, year: Year) -> str:
    said = "; ".join(f"{label} {value}" for label, value in figures(year.indices, result))
    text = tr(
        "A year at load multiplier {factor}: {indices}.",
        factor=as_typed(year.load_factor),
        indices=said,
    )
    is_first = year is result.years[0]
    parts = [text, record_text(result.record() if is_first else None), besides(result, year)]
    if is_first and result.fit:
        parts.append(fit_text(result.fit.kinds))
    return joined(parts) if result.covered else ""


def comparison_sheet(result: ReliabilityResult) -> Sheet:
    """Set the record beside the indices: for the network, and then for each feeder."""
    whole = [((tr("All"),), record)] if (record := result.record()) else []
    feeders = [((name,), each) for name, each in result.feeder_records().items()]
    return record_sheet([tr("Feeder")], whole + feeders)


def feeders_sheet(result: ReliabilityResult, year: Year) -> Sheet:
    headings = [
        Heading(tr("Feeder")),
        *_headings(),
        Heading(tr("CAIDI (h)"), 2),
        Heading(tr("Customers"), 0),
    ]
    rows = [(name, *each[:3], each.caidi_h, count) for name, count, each, _ in result.feeders(year)]
    return Sheet(tr("Feeders"), headings, rows)


def buses_sheet(result: ReliabilityResult, year: Year) -> Sheet:
    """List the buses with customers or load, the worst first."""
    buses = result.network.buses
    headings = [Heading(tr("Bus")), Heading(tr("Interruptions"), 4), Heading(tr("Hours off"), 4)]
    headings += [Heading(tr("ENS (kWh)"), 0), Heading(tr("Customers"), 0)]
    customers = np.nan_to_num(buses.customers)
    rows = [
        (buses.id[bus], *year.by_bus[bus, :3].tolist(), float(customers[bus]))
        for bus in np.argsort(-year.by_bus[:, 1], kind="stable").tolist()
        if customers[bus] or buses.p_kw[bus] > 0
    ]
    return Sheet(tr("Buses"), headings, rows)


def causes_sheet(result: ReliabilityResult, year: Year) -> Sheet:
    total_h = year.indices.saidi_h or 1
    headings = [
        Heading(tr("Id")),
        Heading(tr("Kind")),
        Heading(tr("Of SAIDI (%)"), 1),
        *_headings(),
    ]
    rows = [
        (each.id, kind_name(each.kind), 100 * each.indices.saidi_h / total_h, *each.indices[:3])
        for each in result.causes(year)
    ]
    return Sheet(tr("Causes"), headings, rows)


def savings_sheet(year: Year) -> Sheet:
    headings = [Heading(tr("Id")), Heading(tr("Kind")), *_headings()[1:]]
    rows = [(s.id, kind_name(s.kind), s.saidi_h, s.ens_kwh) for s in year.savings]
    return Sheet(tr("Savings"), headings, rows)


def levels_sheet(year: Year) -> Sheet:
    headings = [Heading(tr("Level")), Heading(tr("Of the year (%)"), 1), *_headings()]
    rows = [(name, 100 * share, *each[:3]) for name, share, each in year.levels]
    return Sheet(tr("Levels"), headings, rows if len(rows) > 1 else [])


def rankings(result: ReliabilityResult, year: Year) -> list[Sheet]:
    tables = (table(result, year) for table in (feeders_sheet, buses_sheet, causes_sheet))
    every = *tables, savings_sheet(year), levels_sheet(year)
    return [marked(sheet, result.fitted) for sheet in every]


def terminal_tables(result: ReliabilityResult) -> list[Sheet]:
    """Return the tables to print. The record and the fit come last, next to the summary."""
    fit = brief_fit_sheet(result.fit.kinds if result.fit else ())
    every = *rankings(result, result.years[0]), comparison_sheet(result), fit
    return [sheet for sheet in every if sheet.rows]


def sheets(result: ReliabilityResult) -> list[Sheet]:
    headings = [
        Heading(tr("Load multiplier"), 2),
        *_headings(),
        Heading(tr("CAIDI (h)"), 2),
        Heading(tr("MAIFI"), 4),
    ]
    rows = [
        (y.load_factor, *y.indices[:3], y.indices.caidi_h, y.indices.maifi) for y in result.years
    ]
    fit = fit_sheet(result.fit.kinds if result.fit else ())
    tables = comparison_sheet(result), fit, *rankings(result, result.years[0])
    return [
        marked(Sheet(tr("Indices"), headings, rows if result.covered else []), result.fitted),
        *_notes(result.notes),
        *(sheet for sheet in tables if sheet.rows),
    ]


def _notes(notes: Sequence[str]) -> list[Sheet]:
    return [Sheet(tr("Notes"), [Heading(tr("Note"))], [(note,) for note in notes])] * bool(notes)


def gain_pct(result: AutomationResult, indices: Indices) -> float:
    """Return the gain in the index that the study brings down."""
    column = 2 if result.options.objective == "ens" else 1
    return 100 * (1 - indices[column] / result.base[column]) if result.base[column] else 0.0


def solutions_sheet(result: AutomationResult, title: str, solutions: Sequence[Solution]) -> Sheet:
    headings = [Heading(tr("Count"), 0), Heading(tr("Gain (%)"), 1), *_headings()[1:]]
    is_priced = result.options.device_price is not None
    headings += [*[Heading(tr("Pay-back (years)"), 1)] * is_priced, Heading(tr("Devices"))]
    rows: list[Sequence[Value]] = [
        (
            len(each.devices),
            gain_pct(result, each.indices),
            *each.indices[1:3],
            *[result.payback_years(each)] * is_priced,
            ", ".join(each.devices),
        )
        for each in solutions
    ]
    return marked(Sheet(title, headings, rows), result.fitted)


def automation_tables(result: AutomationResult) -> list[Sheet]:
    headings = [
        Heading(tr("Branch")),
        Heading(tr("At bus")),
        Heading(tr("Gain (%)"), 1),
        *_headings()[1:],
    ]
    rows = [(p.branch, p.bus, gain_pct(result, p.indices), *p.indices[1:3]) for p in result.places]
    return [
        solutions_sheet(result, tr("Best choices"), result.solutions),
        solutions_sheet(result, tr("By number"), result.curve),
        marked(Sheet(tr("New switch"), headings, rows), result.fitted),
    ]


def automation_sheets(result: AutomationResult) -> list[Sheet]:
    return [*(sheet for sheet in automation_tables(result) if sheet.rows), *_notes(result.notes)]


def automation_summary(result: AutomationResult) -> str:
    if not result.solutions:
        return ""
    best, base = result.solutions[0].indices, result.base
    text = tr(
        "Remote control takes SAIDI from {before} to {after} h, and the energy not supplied from "
        "{energy_before} to {energy_after} kWh.",
        before=number(base.saidi_h, 3),
        after=number(best.saidi_h, 3),
        energy_before=number(base.ens_kwh),
        energy_after=number(best.ens_kwh),
    )
    tried = tr("Every choice was tried.") if result.exhaustive else ""
    return joined([text, tr("The rates are fitted.") if result.fitted else "", tried])
