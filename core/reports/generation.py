"""The generator study as tables and sentences."""

from collections.abc import Sequence

from core.generation.result import GenerationResult, Placement, Unit
from core.reports.planning import cost_heading, saving_pct, verdict, violations_sheet
from core.reports.sheet import Heading, Sheet, Value
from core.text import listing, number, tr


def unit_name(unit: Unit) -> str:
    if unit.generator is None:
        return tr("New at {bus}", bus=unit.bus)
    return tr("{generator} at {bus}", generator=unit.generator, bus=unit.bus)


def solutions_sheet(result: GenerationResult) -> Sheet:
    rows = [([rank], found) for rank, found in enumerate(result.solutions, 1)]
    return _comparison(result, tr("Solutions"), [Heading(tr("Rank"), 0)], rows)


def scenarios_sheet(result: GenerationResult) -> Sheet:
    rows = [([f"{s.numeral}. {s.title}"], s.placement) for s in result.scenarios]
    return _comparison(result, tr("Scenarios"), [Heading(tr("Scenario"))], rows)


def by_units_sheet(result: GenerationResult) -> Sheet:
    rows = [([units], found) for units, found in enumerate(result.by_units)]
    return _comparison(result, tr("Saving by number of units"), [Heading(tr("Units"), 0)], rows)


def dispatch_sheet(placement: Placement) -> Sheet:
    headings = [
        Heading(tr("Unit")), Heading(tr("Level")), Heading(tr("P (kW)"), 1),
        Heading(tr("Q (kvar)"), 1), Heading(tr("S (kVA)"), 1), Heading(tr("Power factor"), 3),
    ]  # fmt: skip
    rows = [
        (unit_name(unit), level, s.real, s.imag, abs(s), s.real / abs(s) if abs(s) > 0.05 else None)
        for unit in placement.units
        for level, s in zip(placement.planning.level_names, unit.output_kva.tolist(), strict=True)
    ]
    return Sheet(tr("Dispatch"), headings, rows)


def levels_sheet(placement: Placement) -> Sheet:
    planning, topology = placement.planning, placement.topology
    headings = [
        Heading(tr("Level")), Heading(tr("Loss (kW)"), 3), cost_heading(planning.network),
        Heading(tr("Lowest voltage (pu)"), 4),
    ]  # fmt: skip
    costs = (planning.weights * topology.level_loss_kw).tolist()
    columns = planning.level_names, topology.level_loss_kw, costs, topology.level_v_min_pu
    sheet = Sheet(tr("Levels"), headings, list(zip(*columns, strict=True)))
    return sheet.with_phases(3, topology.level_v_min_phase)


def switching_sheet(placement: Placement) -> Sheet:
    topology = placement.topology
    rows = [(name, tr("closed"), tr("open")) for name in topology.to_open]
    rows += [(name, tr("open"), tr("closed")) for name in topology.to_close]
    headings = [Heading(tr("Branch")), Heading(tr("As given")), Heading(tr("In this solution"))]
    return Sheet(tr("Switch changes"), headings, rows)


def voltages_sheet(result: GenerationResult, placement: Placement) -> Sheet:
    buses, headings, columns = result.problem.network.buses.id, [Heading(tr("Bus"))], []
    for title, shown in profiles(result, placement):
        for level, name in enumerate(shown.planning.level_names):
            headings.append(Heading(tr("{case}, {level} (pu)", case=title, level=name), 4))
            flow = shown.flow(level)
            voltages = zip(flow.v_pu.tolist(), flow.supplied, strict=True)
            columns.append([v_pu if supplied else None for v_pu, supplied in voltages])
    return Sheet(tr("Voltages"), headings, list(zip(buses, *columns, strict=True)))


def profiles(result: GenerationResult, placement: Placement) -> list[tuple[str, Placement]]:
    """Return the placements whose voltages are compared.

    They are the scenarios, or the network as given, and then this solution if it is another.
    """
    named = [(s.numeral, s.placement) for s in result.scenarios]
    named = named or [(tr("As given"), result.normal)]
    if all(shown is not placement for _, shown in named):
        named.append((tr("This solution"), placement))
    return [(title, shown) for title, shown in named if shown is not None]


def sheets(result: GenerationResult, placement: Placement) -> list[Sheet]:
    """Return every table that has rows, except the voltages."""
    every = (
        scenarios_sheet(result), by_units_sheet(result), solutions_sheet(result),
        dispatch_sheet(placement), levels_sheet(placement), switching_sheet(placement),
    )  # fmt: skip
    return [sheet for sheet in every if sheet.rows]


def export_sheets(result: GenerationResult, placement: Placement) -> list[Sheet]:
    broken = [] if placement.feasible else [violations_sheet(placement.violations)]
    return [*sheets(result, placement), *broken, voltages_sheet(result, placement)]


def summary(result: GenerationResult, placement: Placement) -> str:
    return "\n".join([headline(result, placement), *warnings(result, placement)])


def warnings(result: GenerationResult, placement: Placement, most: int = 5) -> list[str]:
    """Return what to know before trusting a solution. At most `most` broken limits are named."""
    lines = []
    if placement is result.best and not placement.feasible:
        lines.append(tr("No solution found meets every limit; this one breaks them least."))
    for level, found in placement.violations[:most]:
        lines.append(tr("Limit broken at level '{level}': {limit}.", level=level, limit=found))
    if (more := len(placement.violations) - most) > 0:
        lines.append(tr("Further limits broken: {count}.", count=more))
    if not result.best.units:
        lines.append(tr("There is no new unit, and no generator that can be dispatched."))
    if not result.complete:
        lines.append(tr("The search has not run to its end: better solutions may exist."))
    return lines


def headline(result: GenerationResult, placement: Placement) -> str:
    money = result.problem.network.loss_cost
    cost, saving = money(placement.cost), result.saving(placement)
    if saving is None:
        return tr("Losses cost {cost}. As given, the power flow has no solution.", cost=cost)
    if saving < 0:
        return tr("Losses cost {cost}: {rise} more than as given.", cost=cost, rise=money(-saving))
    return tr(
        "Losses cost {cost}: {saving} ({share}%) less than as given.",
        cost=cost,
        saving=money(saving),
        share=number(saving_pct(result.normal, placement) or 0, 1),
    )


def _comparison(
    result: GenerationResult,
    title: str,
    first_headings: list[Heading],
    placements: Sequence[tuple[Sequence[Value], Placement | None]],
) -> Sheet:
    def cells(found: Placement | None) -> list[Value]:
        if found is None:
            return [None, None, None, tr("no flow solution"), None, None, None, None]
        return [
            found.cost, result.saving(found), saving_pct(result.normal, found),
            verdict(found.feasible),
            listing(unit.bus for unit in found.new_units), found.topology.v_min_pu,
            found.topology.operations, listing(found.topology.open_branches, most=8),
        ]  # fmt: skip

    network = result.problem.network
    headings = [
        *first_headings, cost_heading(network),
        Heading(tr("Saving ({unit})", unit=network.loss_unit), 2),
        Heading(tr("Saving (%)"), 1), Heading(tr("Limits")), Heading(tr("New units at")),
        Heading(tr("Lowest voltage (pu)"), 4), Heading(tr("Operations"), 0),
        Heading(tr("Open branches")),
    ]  # fmt: skip
    sheet = Sheet(title, headings, [[*first, *cells(found)] for first, found in placements])
    phases = [found.topology.v_min_phase if found else "" for _, found in placements]
    return sheet.with_phases(len(first_headings) + 5, phases)
