"""The tables of a screening study."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.reports.sheet import Heading, Sheet, Value
from core.screening.ranking import Bottleneck, ContractValue
from core.screening.result import ScreeningResult, Survey
from core.text import joined, listing, mark, money, number, tr

#: Below this, a load or a difference shows as zero and counts as none.
NEGLIGIBLE_KVA = 1e-6

#: This gives each kind of bottleneck its name, and the wording and decimals of its values.
_LIMITS = {
    "max_a": (mark("Current in {id}"), mark("{value} A"), 0),
    "max_kva": (mark("Source {id}"), mark("{value} kVA"), 0),
    "v_min": (mark("Low voltage at {id}"), mark("{value} pu"), 3),
    "v_max": (mark("High voltage at {id}"), mark("{value} pu"), 3),
    "island_kva": (mark("Generator {id}"), mark("{value} kVA"), 0),
    "island_reverse": (mark("Reverse power in {id}"), mark("{value} kW"), 0),
    "phase": (mark("A missing phase at {id}"), "", 0),
    "backwards": (mark("Regulator {id}"), "", 0),
    "backfeed": (mark("Backfeed through transformer {id}"), "", 0),
    "tap_hunts": (mark("Regulator {id}"), "", 0),
    "capacitor_hunts": (mark("The capacitor at {id}"), "", 0),
    "reach": (mark("Reach of protection to {id}"), mark("{value} A"), 0),
    "pickup": (mark("Pickup of {id}"), mark("{value} A"), 0),
    "breaking": (mark("Breaking rating of {id}"), mark("{value} A"), 0),
    "emergency": (mark("Current in {id}"), mark("{value} h"), 2),
    "battery": (mark("Battery {id}"), mark("{value} kWh"), 0),
    "output": (mark("Battery {id}"), mark("{value} kW"), 0),
    "collapse": (mark("Voltage collapse through {id}"), "", 0),
}


@dataclass(frozen=True)
class Totals:
    """The counts of faults by their outcome, with the worst load and the mean cost."""

    screened: int
    restored: int  # in full, or affecting nobody
    blocked: int  # some load has a path, but stays dark
    worst_kva: float
    mean_cost: float


def totals(survey: Survey) -> Totals:
    screened = restored = blocked = 0
    worst_kva = cost = 0.0
    for case, outcome in survey.solved():
        count = len(case.ids)
        screened += count
        restored += count * (outcome.unserved_kva < NEGLIGIBLE_KVA)
        blocked += count * any(s.kva > 0 and s.cause != "no_path" for s in outcome.dark_sections)
        worst_kva, cost = max(worst_kva, outcome.unserved_kva), cost + count * outcome.cost
    return Totals(screened, restored, blocked, worst_kva, cost / max(screened, 1))


def summary(survey: Survey) -> str:
    return totals_text(totals(survey), factor_text(survey.load_factor))


def totals_text(found: Totals, factor: str, currency: str = "") -> str:
    """Return the totals in words. A `currency` takes the place of the open network's."""
    own_cost = joined([currency, number(found.mean_cost, 2)], " " * (len(currency) > 1))
    return tr(
        "Load multiplier {factor}. Faults screened: {screened}; restored in full: {restored}; "
        "leaving dark only load with no path: {no_path}; leaving dark load that has a path: "
        "{blocked}. Most unserved: {worst} kVA. Mean cost: {cost}.",
        factor=factor,
        screened=number(found.screened),
        restored=number(found.restored),
        no_path=number(found.screened - found.restored - found.blocked),
        blocked=number(found.blocked),
        worst=number(found.worst_kva),
        cost=own_cost if currency else money(found.mean_cost),
    )


def factor_text(load_factor: float) -> str:
    return number(load_factor, next((d for d in (1, 2) if round(load_factor, d) == load_factor), 3))


def survey_name(survey: Survey) -> str:
    return tr("Load ×{factor}", factor=factor_text(survey.load_factor))


def case_text(result: ScreeningResult, survey: Survey, index: int) -> str:
    """Return a few lines on one case."""
    ids = listing(survey.cases[index].ids, most=3)
    is_bus = result.options.faults == "buses"
    lines = [tr("Fault on bus {ids}", ids=ids) if is_bus else tr("Fault on branch {ids}", ids=ids)]
    if found := survey.outcomes.get(index):
        text = tr("{unserved} of {affected} kVA affected stay dark.")
        if found.unserved_kva < NEGLIGIBLE_KVA:
            text = tr("All {affected} kVA affected are restored.")
        if found.affected_kva < NEGLIGIBLE_KVA:
            text = tr("No load outside its zone loses supply.")
        unserved, affected = number(found.unserved_kva), number(found.affected_kva)
        lines.append(text.format(unserved=unserved, affected=affected))
    return "\n".join(filter(None, [*lines, reason(survey, index)]))


def worst_first(survey: Survey) -> list[int]:
    """Return the indices of the cases reached: those with no plan, then by unserved load."""
    found = survey.outcomes
    ranked = sorted(found, key=lambda i: (-found[i].unserved_kva, -found[i].cost, i))
    return sorted(survey.failures) + ranked


def cases_sheet(survey: Survey, order: Sequence[int]) -> Sheet:
    """Return a table with one row for all the faults in a zone."""
    cases = survey.cases
    rows = [(cases[i].ids[0], *_figures(survey, i), len(cases[i].ids)) for i in order]
    headings = [Heading(tr("Fault")), *figure_headings(), Heading(tr("Faults alike"), 0)]
    return _with_reasons(Sheet(tr("Faults"), headings, rows), survey, order)


def faults_sheet(result: ScreeningResult, survey: Survey) -> Sheet:
    """Return a row for each fault, in the network's order. One not reached has no figures."""
    figures = [_figures(survey, index) for index in range(len(survey.cases))]
    rows = [(name, *figures[index]) for name, index in result.faults()]
    sheet = Sheet(tr("Faults"), [Heading(tr("Fault")), *figure_headings()], rows)
    return _with_reasons(sheet, survey, [index for _, index in result.faults()])


def bottlenecks_sheet(survey: Survey) -> Sheet:
    return ranked_bottlenecks(survey.bottlenecks)


def ranked_bottlenecks(bottlenecks: Sequence[Bottleneck]) -> Sheet:
    headings = [
        Heading(tr("Bottleneck")),
        Heading(tr("Blocked in all (kVA)"), 0),
        Heading(tr("Faults"), 0),
        Heading(tr("Most at once (kVA)"), 0),
        Heading(tr("Worst fault")),
        Heading(tr("Limit")),
        Heading(tr("Would reach")),
    ]
    rows = [
        (
            bottleneck_name(found), found.blocked_kva, found.faults, found.worst_kva,
            found.worst_fault, _with_unit(found, found.limit), _with_unit(found, found.needed),
        )
        for found in bottlenecks
    ]  # fmt: skip
    return Sheet(tr("Bottlenecks"), headings, rows)


def bottleneck_name(bottleneck: Bottleneck) -> str:
    return tr(_LIMITS[bottleneck.kind][0], id=bottleneck.id)


def contracts_sheet(survey: Survey) -> Sheet:
    return ranked_contracts(survey.contracts)


def ranked_contracts(contracts: Sequence[ContractValue]) -> Sheet:
    headings = [
        Heading(tr("Bus")),
        Heading(tr("Saves in all ($)"), 2),
        Heading(tr("Faults"), 0),
        Heading(tr("Restores in all (kVA)"), 0),
        Heading(tr("Block (kW)"), 0),
        Heading(tr("Saves most in")),
    ]
    rows = [
        (value.bus, value.saving, value.faults, value.restored_kva, value.p_kw, value.best_fault)
        for value in contracts
    ]
    return Sheet(tr("Contracts"), headings, rows)


def change_kva(result: ScreeningResult) -> dict[int, float]:
    """Return how much more each case leaves unserved at the second load, the largest first."""
    first, second = (survey.outcomes for survey in result.surveys)
    change = {i: second[i].unserved_kva - first[i].unserved_kva for i in first if i in second}
    return dict(sorted(change.items(), key=lambda item: (-abs(item[1]), item[0])))


def comparison_sheet(result: ScreeningResult, faults: Sequence[tuple[str, int]]) -> Sheet:
    """Return a row for each of `faults`, which pairs an id with the index of its case."""
    factors = [factor_text(survey.load_factor) for survey in result.surveys]
    headings = [
        Heading(tr("Fault")),
        *(Heading(tr("Unserved at ×{factor} (kVA)", factor=factor), 0) for factor in factors),
        Heading(tr("Change (kVA)"), 0),
        *(Heading(tr("Cost at ×{factor} ($)", factor=factor), 2) for factor in factors),
    ]
    change, rows = change_kva(result), []
    for name, index in faults:
        pair = [survey.outcomes.get(index) for survey in result.surveys]
        unserved = (found.unserved_kva if found else None for found in pair)
        rows.append((name, *unserved, change.get(index), *(f.cost if f else None for f in pair)))
    return Sheet(tr("Load multipliers compared"), headings, rows)


def largest_changes(result: ScreeningResult) -> list[tuple[str, int]]:
    return [(result.cases[index].ids[0], index) for index in change_kva(result)]


def sheets(result: ScreeningResult) -> list[Sheet]:
    """Return every table, for an export."""
    first, *others = (
        [faults_sheet(result, survey), bottlenecks_sheet(survey), contracts_sheet(survey)]
        for survey in result.surveys
    )
    for second in others:
        first.append(comparison_sheet(result, list(result.faults())))
        factor = factor_text(result.surveys[1].load_factor)
        for sheet in second:
            title = tr("{table} at ×{factor}", table=sheet.title, factor=factor)
            first.append(Sheet(title, sheet.headings, sheet.rows))
    lines = [result.network.name, *map(summary, result.surveys), *result.notes]
    return [*first, Sheet(tr("Summary"), [Heading(tr("Screening"))], [(line,) for line in lines])]


def figure_headings() -> list[Heading]:
    return [
        Heading(tr("Unserved (kVA)"), 0),
        Heading(tr("Affected (kVA)"), 0),
        Heading(tr("Cost ($)"), 2),
        Heading(tr("Operations"), 0),
        Heading(tr("Shed (kW)"), 0),
        Heading(tr("Taken out (kVA)"), 0),
    ]


def _figures(survey: Survey, index: int) -> tuple[Value, ...]:
    if (found := survey.outcomes.get(index)) is None:
        return (None,) * 6
    return (
        found.unserved_kva, found.affected_kva, found.cost, found.operations, found.shed_kw,
        found.faulted_kva,
    )  # fmt: skip


def reason(survey: Survey, index: int) -> str:
    """Return why the largest dark section of a case stays dark, or why the case has no figures."""
    if index in survey.failures:
        return tr(survey.failures[index].cause)
    if index not in survey.outcomes:
        return tr("Not screened")
    sections = survey.dark_sections(index)
    return sections[0].reason if sections and sections[0].kva > 0 else ""


def _with_reasons(sheet: Sheet, survey: Survey, order: Sequence[int]) -> Sheet:
    reasons = {index: reason(survey, index) for index in set(order)}
    rows = [(*row, reasons[index]) for row, index in zip(sheet.rows, order, strict=True)]
    return Sheet(sheet.title, [*sheet.headings, Heading(tr("Main reason"))], rows)


def _with_unit(bottleneck: Bottleneck, value: float | None) -> str:
    _, wording, decimals = _LIMITS[bottleneck.kind]
    return "" if value is None or not wording else tr(wording, value=number(value, decimals))
