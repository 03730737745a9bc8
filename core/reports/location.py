"""A suspect area and the moves that narrow it, as tables and sentences."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from core.reports.sheet import Heading, Sheet, Value
from core.text import duration, joined, listing, mark, number, tr

if TYPE_CHECKING:
    from core.location.area import SuspectArea
    from core.location.moves import Advice, Move
    from core.location.result import LocationResult
    from core.location.sections import Section

LINE_KINDS = {
    "overhead": mark("Overhead"),
    "cable": mark("Cable"),
    "mixed": mark("Overhead and cable"),
    "unknown": mark("Not known"),
}


def section_name(section: "Section") -> str:
    return _name(section.lines or section.branches, section.buses)


def _name(branches: Sequence[str], buses: Sequence[str]) -> str:
    if len(branches) == 1:
        return tr("branch {id}", id=branches[0])
    if branches:
        return tr("branches {ids}", ids=listing(branches, 3))
    return listing((tr("bus {id}", id=name) for name in buses), 3)


def sections_sheet(area: "SuspectArea") -> Sheet:
    """Return a table with a row for each of `area.sections`."""
    return _sections(tr("Where the fault can be"), area.sections, most_switches=3)


def patrol_sheet(advice: "Advice") -> Sheet:
    """Return a row for each of `advice.patrol`, with its switches and room for the result."""
    sheet = _sections(tr("Sections to patrol, in this order"), advice.patrol, most_switches=1000)
    headings = [Heading("#", 0), *sheet.headings, Heading(tr("What was found"))]
    rows = [(turn, *row, "") for turn, row in enumerate(sheet.rows, 1)]
    return replace(sheet, headings=headings, rows=rows)


def _sections(title: str, sections: Sequence["Section"], most_switches: int) -> Sheet:
    columns: list[tuple[Heading, list[Value]]] = [
        (Heading(tr("Section")), [section_name(each) for each in sections]),
        (Heading(tr("Between")), [listing(each.switches, most_switches) for each in sections]),
        (Heading(tr("Chance (%)"), 1), [_percent(each.chance, 1) for each in sections]),
        (
            Heading(tr("Line")),
            [each.line_kind and tr(LINE_KINDS[each.line_kind]) for each in sections],
        ),
    ]
    if any(each.km is not None for each in sections):
        columns.append((Heading(tr("Length (km)"), 2), [each.km for each in sections]))
    if any(each.customers is not None for each in sections):
        columns.append((Heading(tr("Customers"), 0), [each.customers for each in sections]))
        fed = Heading(tr("Customers fed through it"), 0)
        columns.append((fed, [each.customers_fed for each in sections]))
    else:
        columns.append((Heading(tr("Load (kVA)"), 0), [each.load_kva for each in sections]))
    headings, cells = zip(*columns, strict=True)
    return Sheet(title, headings, list(zip(*cells, strict=True)))


def _percent(chance: float, decimals: int) -> Value:
    """Return a chance in per cent. A small one is never shown as none."""
    least = 10.0**-decimals
    return 100 * chance if 100 * chance >= least else f"< {number(least, decimals)}"


def _chance(chance: float) -> str:
    if chance < 0.01:
        return tr("under 1%")
    return tr("over 99%") if chance > 0.99 else f"{number(100 * chance)}%"


def move_sentence(move: "Move") -> str:
    """Return what to do, and what it will show."""
    values = {"opens": listing(move.opens, 4), "closes": listing(move.closes, 4)}
    if move.kind == "restore":
        text = tr("Restore what lies outside the suspect area, with {closes}.", **values)
        return joined([text, tr("Remote control is enough.") if move.is_remote else ""])
    if move.kind == "indicator":
        text = mark("Send a crew to read the indicator at {id}.")
        text = mark("Read the indicator or relay at {id} remotely.") if move.is_remote else text
        odds = tr("The chance that it has flagged is {chance}.", chance=_chance(move.chance))
        return joined([tr(text, id=move.indicator), odds])
    if move.kind == "test":
        text = mark("Test close: open {opens}, then close {closes}.")
        text = text if move.opens else mark("Test close: close {closes}.")
        odds = tr("The chance that it trips is {chance}.", chance=_chance(move.chance))
        is_all = move.chance > 1 - 1e-9
        return joined(
            [tr(text, **values), tr("It holds only if the fault has gone.") if is_all else odds]
        )
    odds = tr("The chance that the fault is there is {chance}.", chance=_chance(move.chance))
    return joined([_patrol(move), odds])


def _patrol(move: "Move") -> str:
    what = _name(move.branches, move.buses)
    first, others = move.fed_by, listing(move.switches[1:], 3)
    if move.is_whole_section and first and others:
        what = tr("the section from {first} to {others}", first=first, others=others)
    elif move.is_whole_section and first:
        what = tr("the section beyond {first}", first=first)
    elif first:
        what = tr("{what}, beyond {first}", what=what, first=first)
    if move.km:
        what = tr("{what} ({km} km)", what=what, km=number(move.km, 1 if move.km >= 1 else 2))
    if move.tests_cable:
        return tr("Isolate {what}, prove it dead, and test the insulation.", what=what)
    return tr("Patrol {what}.", what=what)


def moves_sheet(advice: "Advice") -> Sheet:
    """Return a table with a row for each of `advice.moves`."""
    cost = (
        tr("Expected customer-minutes") if advice.counts_customers else tr("Expected kVA-minutes")
    )
    headings = [Heading("#", 0), Heading(tr("Next move")), Heading(tr("Takes")), Heading(cost, 0)]
    rows = [
        (turn, move_sentence(move), duration(60 * move.minutes, 60), move.expected_customer_minutes)
        for turn, move in enumerate(advice.moves, 1)
    ]
    return Sheet(tr("What to do next, the best first"), headings, rows)


def summary(area: "SuspectArea") -> str:
    count = tr("Sections in which the fault can be: {count}.", count=number(len(area.sections)))
    return joined(["" if area.is_empty else count, *area.notes])


def located(result: "LocationResult") -> list[Sheet | str]:
    """Return all that `locate` prints."""
    area, advice = result.area, result.advice
    if area.is_empty:
        return [summary(area)]
    sheet, halving = sections_sheet(area), ""
    if any(most_a is not None for _, most_a in result.currents_a):
        headings = [*sheet.headings, Heading(tr("Least (A)"), 0), Heading(tr("Most (A)"), 0)]
        rows = [(*row, *more) for row, more in zip(sheet.rows, result.currents_a, strict=True)]
        sheet = replace(sheet, headings=headings, rows=rows)
    if split := result.split:
        text = tr(
            "Opening {id} halves them best, with {share}% beyond it.",
            id=split.device,
            share=number(100 * split.share_beyond),
        )
        halving = joined([text, "" if split.remote else tr("It needs a crew.")])
    verdict = joined([summary(area), halving], "\n")
    return [sheet, verdict, moves_sheet(advice), *filter(None, [advice.no_test])]
