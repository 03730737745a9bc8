"""The tables of a whole utility."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from core.reports import reliability as reliability_reports
from core.reports import screening as screening_reports
from core.reports.record import fit_sheet, marked, record_sheet, record_text
from core.reports.sheet import Heading, Sheet, Value
from core.screening.ranking import ContractValue
from core.text import as_typed, joined, number, tr
from core.utility.reliability import Part, UtilityReliability
from core.utility.result import Outcome, Row, UtilityResult
from core.utility.screening import UtilityScreening

_FIGURES = ("unserved_kva", "affected_kva", "cost", "operations", "shed_kw", "faulted_kva")


class Listing(NamedTuple):
    """A table too long to hold, with a row for each fault or bus. `rows` reads them anew."""

    title: str
    headings: Sequence[Heading]
    rows: Callable[[], Iterator[Sequence[Value]]]


def groups_sheet(result: UtilityResult, at: int = 0) -> Sheet:
    """One row for each of `result.outcomes`."""
    figures: dict[Outcome, Sequence[Value]]
    if isinstance(result, UtilityReliability):
        headings = [*_index_headings(), Heading(tr("Customers"), 0)]
        figures = {
            each: (*result.indices(at, each)[:3], each.summary["customers"])
            for each in result.finished
        }
    else:
        labels = (
            tr("Faults"),
            tr("Restored in full"),
            tr("Dark with a path"),
            tr("Most unserved (kVA)"),
        )
        headings = [Heading(label, 0) for label in labels]
        keys = "screened", "restored", "blocked", "worst_kva"
        figures = {o: [o.summary["totals"][at][key] for key in keys] for o in result.finished}
    rows = [
        (
            each.group.name,
            _status(each),
            len(each.summary.get("feeders", each.group.feeders)) or None,
            each.summary.get("buses"),
            *figures.get(each, [None] * len(headings)),
            each.error or joined(each.summary.get("notes", ())),
        )
        for each in result.outcomes
    ]
    first = [Heading(tr("Group")), Heading(tr("Status")), Heading(tr("Feeders"), 0)]
    sheet = Sheet(
        tr("Groups"), [*first, Heading(tr("Buses"), 0), *headings, Heading(tr("Notes"))], rows
    )
    return marked(sheet, isinstance(result, UtilityReliability) and result.fitted)


def _status(outcome: Outcome) -> str:
    if outcome.summary:
        return tr("Finished earlier") if outcome.was_kept else tr("Finished")
    if outcome.is_under_way:
        return tr("Under way##group")
    return tr("Failed##group") if outcome.error else tr("Not studied")


def imports_sheet(result: UtilityResult) -> Sheet:
    rows = [(each.group.name, text) for each in result.finished if (text := each.summary["doubts"])]
    return Sheet(tr("Imports"), [Heading(tr("Group")), Heading(tr("Notes"))], rows)


def summary(result: UtilityResult) -> list[str]:
    """A line of totals for each load multiplier, and how many groups they cover."""
    return [*(_totals(result, at) for at in result.factors if result.finished), result.tally]


def _totals(result: UtilityResult, at: int) -> str:
    factor = result.load_factor(at)
    shown = tr("each model's own") if factor is None else as_typed(factor)
    if isinstance(result, UtilityScreening):
        return screening_reports.totals_text(result.totals(at), shown, result.currency)
    assert isinstance(result, UtilityReliability)
    figures = reliability_reports.figures(result.indices(at), result)
    figures.append((tr("Customers"), number(result.customers)))
    said = "; ".join(f"{label} {value}" for label, value in figures)
    text = tr("A year at load multiplier {factor}: {indices}.", factor=shown, indices=said)
    return joined([text, record_text(None if at else result.record)])


def rankings(result: UtilityResult, at: int = 0) -> list[Sheet]:
    """The first column of each names a group."""
    if isinstance(result, UtilityScreening):
        return [table(result, at) for table in (_worst_faults, _bottlenecks, _contracts)]
    assert isinstance(result, UtilityReliability)
    feeders = [
        (outcome.group.name, name, *indices[:3], indices.caidi_h, customers)
        for outcome, name, _, indices, customers in result.feeders(at)
    ]
    more = [Heading(tr("CAIDI (h)"), 2), Heading(tr("Customers"), 0)]
    headings = [Heading(tr("Group")), Heading(tr("Feeder")), *_index_headings(), *more]
    savings = [(*row[:3], *row[4:]) for row in _part_rows(result.savings(at))]
    tables = [
        Sheet(tr("Feeders"), headings, feeders),
        Sheet(tr("Worst causes"), _part_headings(), list(_part_rows(result.worst_causes(at)))),
        Sheet(tr("Savings"), _part_headings()[:3] + _index_headings()[1:], savings),
    ]
    compared = [] if at else [sheet for sheet in _record_sheets(result) if sheet.rows]
    return [*(marked(sheet, result.fitted) for sheet in tables), *compared]


def _record_sheets(result: UtilityReliability) -> list[Sheet]:
    rows = [((outcome.group.name, name), each) for outcome, name, each in result.feeder_records]
    fits = list(result.fits())
    return [
        record_sheet([tr("Group"), tr("Feeder")], rows),
        _by_group(fit_sheet(each for _, each in fits), (outcome for outcome, _ in fits)),
    ]


def listings(result: UtilityResult, at: int) -> list[Listing]:
    if isinstance(result, UtilityScreening):

        def faults() -> Iterator[Sequence[Value]]:
            return ((group, name, *_figures(case)) for group, name, case in result.faults(at))

        return [Listing(tr("Faults"), _fault_headings(result), faults)]
    assert isinstance(result, UtilityReliability)

    def buses() -> Iterator[Sequence[Value]]:
        """Those with customers, or with load that is ever lost."""
        every = result.buses(at)
        return (
            (group, bus, *row[:3], count) for group, bus, row, count in every if count or row[2]
        )

    def shown(headings: list[Heading]) -> Sequence[Heading]:
        return marked(Sheet("", headings, []), result.fitted).headings

    headings = [Heading(tr("Group")), Heading(tr("Bus")), Heading(tr("Interruptions"), 4)]
    headings += [
        Heading(tr("Hours off"), 4),
        Heading(tr("ENS (kWh)"), 0),
        Heading(tr("Customers"), 0),
    ]
    return [
        Listing(tr("Buses"), shown(headings), buses),
        Listing(tr("Causes"), shown(_part_headings()), lambda: _part_rows(result.causes(at))),
    ]


def _index_headings(decimals: int = 4) -> list[Heading]:
    means = [Heading(tr("SAIFI"), decimals), Heading(tr("SAIDI (h)"), decimals)]
    return [*means, Heading(tr("ENS (kWh)"), 0)]


def _part_headings() -> list[Heading]:
    """One element adds very little to the means of a whole utility."""
    return [Heading(tr("Group")), Heading(tr("Id")), Heading(tr("Kind")), *_index_headings(8)]


def _part_rows(parts: Iterable[Part]) -> Iterator[tuple[Value, ...]]:
    for outcome, kind, name, indices, _ in parts:
        yield outcome.group.name, name, reliability_reports.kind_name(kind), *indices[:3]


def _cost_heading(result: UtilityResult) -> Heading:
    return Heading(tr("Cost ({currency})", currency=result.currency), 2)


def _fault_headings(result: UtilityResult) -> list[Heading]:
    unserved, affected, _, *others = screening_reports.figure_headings()
    figures = [unserved, affected, _cost_heading(result), *others]
    return [Heading(tr("Group")), Heading(tr("Fault")), *figures, Heading(tr("Main reason"))]


def _figures(case: Row) -> tuple[Value, ...]:
    return *(case["figures"][key] for key in _FIGURES), case["reason"]


def _worst_faults(result: UtilityScreening, at: int) -> Sheet:
    """One row for all the faults in a zone."""
    rows = [(o.group.name, case["first"], *_figures(case)) for o, case in result.worst_cases(at)]
    return Sheet(tr("Worst faults"), _fault_headings(result), rows)


def _by_group(sheet: Sheet, outcomes: Iterable[Outcome]) -> Sheet:
    rows = [(each.group.name, *row) for each, row in zip(outcomes, sheet.rows, strict=True)]
    return Sheet(sheet.title, [Heading(tr("Group")), *sheet.headings], rows)


def _bottlenecks(result: UtilityScreening, at: int) -> Sheet:
    found = result.bottlenecks(at)
    sheet = screening_reports.ranked_bottlenecks([each for _, each in found])
    return _by_group(sheet, (outcome for outcome, _ in found))


def _contracts(result: UtilityScreening, at: int) -> Sheet:
    found = result.contracts(at)
    sheet = screening_reports.ranked_contracts([ContractValue(**row) for _, row in found])
    return _by_group(sheet, (outcome for outcome, _ in found))
