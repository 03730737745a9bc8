"""The reconfiguration study as tables, and its switching order as a document."""

from collections.abc import Sequence

from core.outage.present import Present
from core.reconfiguration.result import ReconfigurationResult, Solution
from core.reconfiguration.switching import plan_transfer
from core.reports.order_document import OrderDocument
from core.reports.planning import cost_heading, saving_pct, verdict, violations_sheet
from core.reports.sheet import Heading, Sheet
from core.text import listing, number, tr


def solutions_sheet(result: ReconfigurationResult) -> Sheet:
    return _topologies(tr("Best topologies"), result, result.solutions)


def tradeoff_sheet(result: ReconfigurationResult) -> Sheet:
    sheet = _topologies(tr("Saving by operations"), result, result.tradeoff)
    return Sheet(sheet.title, sheet.headings[1:], [row[1:] for row in sheet.rows])


def _topologies(title: str, result: ReconfigurationResult, solutions: Sequence[Solution]) -> Sheet:
    headings = [
        Heading(tr("No."), 0),
        Heading(tr("Operations"), 0),
        cost_heading(result.problem.network),
        Heading(tr("Saving (%)"), 2),
        Heading(tr("Loss (kW)"), 3),
        Heading(tr("Lowest (pu)"), 4),
        *map(Heading, (tr("Limits"), tr("Open"), tr("Close"))),
    ]
    rows = [
        (
            count, solution.operations, solution.cost, saving_pct(result.normal, solution),
            solution.loss_kw, solution.v_min_pu, verdict(solution.feasible),
            listing(solution.devices_to_open, most=8), listing(solution.devices_to_close, most=8),
        )
        for count, solution in enumerate(solutions, 1)
    ]  # fmt: skip
    return Sheet(title, headings, rows).with_phases(5, [each.v_min_phase for each in solutions])


def levels_sheet(result: ReconfigurationResult, solution: Solution) -> Sheet:
    headings = [
        Heading(tr("Level")),
        Heading(tr("Loss before (kW)"), 3),
        Heading(tr("Loss after (kW)"), 3),
        Heading(tr("Lowest before (pu)"), 4),
        Heading(tr("Lowest after (pu)"), 4),
        Heading(tr("Cost after ({unit})", unit=result.problem.network.loss_unit), 2),
    ]
    before, problem = result.normal, result.problem
    rows = [
        (
            name, before.level_loss_kw[level] if before else None, solution.level_loss_kw[level],
            before.level_v_min_pu[level] if before else None, solution.level_v_min_pu[level],
            float(problem.weights[level]) * solution.level_loss_kw[level],
        )
        for level, name in enumerate(problem.level_names)
    ]  # fmt: skip
    return Sheet(tr("Levels"), headings, rows).with_phases(4, solution.level_v_min_phase)


def changes_sheet(result: ReconfigurationResult, solution: Solution) -> Sheet:
    """Return the switches that differ from the normal state. It is no order to move them in."""
    network, rows = result.problem.network, []
    buses, branches, devices = network.buses, network.branches, network.devices
    for state, names in (
        (tr("Open##state"), solution.devices_to_open),
        (tr("Closed"), solution.devices_to_close),
    ):
        for name in names:
            row = devices.branch[devices.index[name]]
            rows.append((name, *buses.ids((branches.from_bus[row], branches.to_bus[row])), state))
    labels = tr("Switch"), tr("From bus"), tr("To bus"), tr("New state")
    return Sheet(tr("Changed switches"), [Heading(label) for label in labels], rows)


def sheets(result: ReconfigurationResult, solution: Solution) -> list[Sheet]:
    """Return every table that has rows. The last three describe `solution`."""
    every = (
        solutions_sheet(result),
        tradeoff_sheet(result),
        changes_sheet(result, solution),
        levels_sheet(result, solution),
        violations_sheet(solution.violations),
    )
    return [sheet for sheet in every if sheet.rows]


def headline(result: ReconfigurationResult, solution: Solution) -> str:
    money = result.problem.network.loss_cost
    cost, share = money(solution.cost), saving_pct(result.normal, solution)
    if not solution.operations:
        return tr("As given, the losses cost {cost}.", cost=cost)
    if result.normal is None or share is None:
        text = tr("After {count} operations the losses cost {cost}.")
        return text.format(count=solution.operations, cost=cost)
    values = {"count": solution.operations, "cost": cost, "before": money(result.normal.cost)}
    if share < 0:
        text = tr(
            "{count} operations raise the cost of losses by {share}%, from {before} to {cost}."
        )
    else:
        text = tr("{count} operations cut the cost of losses by {share}%, from {before} to {cost}.")
    return text.format(share=number(abs(share), 1), **values)


def broken_text(solution: Solution) -> str:
    level, violation = solution.violations[0]
    text = tr("This topology breaks a limit: at level '{level}', {violation}.")
    return text.format(level=level, violation=violation)


def bound_text(result: ReconfigurationResult) -> str:
    if result.lower_bound is None:
        return ""
    return tr(
        "Lower bound on the cost: {bound}.",
        bound=result.problem.network.loss_cost(result.lower_bound),
    )


def summary(result: ReconfigurationResult, solution: Solution) -> str:
    opened = tr("Open branches: {ids}.", ids=listing(solution.open_branches, most=60))
    lines = headline(result, solution), solution.open_branches and opened, bound_text(result)
    return "\n".join([*(line for line in lines if line), *result.notes])


def order_document(
    present: Present, result: ReconfigurationResult, solution: Solution
) -> OrderDocument:
    """Return the order that reaches a topology, or raise `NoSafeSequenceError` if none is safe."""
    transfer = plan_transfer(present, result.problem, solution, result.options)
    figures = [
        (tr("Steps checked at level"), transfer.level),
        (tr("Lowest voltage after"), tr("{value} pu", value=number(solution.v_min_pu, 4))),
    ]
    notes = list(transfer.notes)
    if not solution.feasible:
        notes.append(broken_text(solution))
    return OrderDocument(
        transfer.outage,
        transfer.target,
        transfer.order,
        transfer.options,
        purpose=headline(result, solution),
        figures=figures,
        notes=notes,
        details={"level": transfer.level, "cost": solution.cost, "loss_kw": solution.loss_kw},
    )
