"""The steps of a switching order, in the words and columns that crews read."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import compress

from core.network.model import Network
from core.network.schema import AT_FROM, AT_TO, BREAKER, DISCONNECTOR, LOAD_BREAK
from core.reports.sheet import Heading, Sheet, Value
from core.switching.order import Order, Step
from core.text import date_and_time, mark, number, tr

STAGES = {
    "isolate": mark("Isolate and tag"),
    "reenergise": mark("Re-energise"),
    "prepare": mark("Prepare"),
    "restore": mark("Restore"),
    "transfer": mark("Transfer load"),
    "return": mark("Return to normal"),
}

_SWITCHING = {
    ("open", LOAD_BREAK): mark("Open switch {id}"),
    ("open", BREAKER): mark("Open breaker {id}"),
    ("open", DISCONNECTOR): mark("Open disconnector {id}"),
    ("close", LOAD_BREAK): mark("Close switch {id}"),
    ("close", BREAKER): mark("Close breaker {id}"),
    ("close", DISCONNECTOR): mark("Close disconnector {id}"),
}

_OTHERS = {
    "tag": mark("Lock and tag {id} open"),
    "untag": mark("Remove the tag from {id}"),
    "shed": mark("Confirm shedding at bus {id}"),
    "reconnect": mark("End the shedding at bus {id}"),
    "lock_out": mark("Lock out generator {id}"),
    "release": mark("Release generator {id}"),
}

#: When each step was done, by its index in `all_steps`.
Ticks = Mapping[int, datetime]


def all_steps(order: Order) -> tuple[Step, ...]:
    """The steps as they are numbered: the return to normal follows on."""
    return order.steps + order.return_steps


def is_on_branch(step: Step) -> bool:
    return step.action in ("open", "close", "tag", "untag")


def instruction(network: Network, step: Step) -> str:
    if step.action in ("open", "close"):
        kind = int(network.branches.switch[network.branches.index[step.target]])
        return tr(_SWITCHING[step.action, kind], id=step.target)
    if step.action != "dispatch":
        return tr(_OTHERS[step.action], id=step.target)
    if step.grid_forming:
        return tr("Start generator {id} as an island", id=step.target)
    if not (step.p_kw or step.q_kvar):
        return tr("Take generator {id} to zero output", id=step.target)
    p_kw, q_kvar = number(step.p_kw or 0), number(step.q_kvar or 0)
    return tr("Set generator {id} to {p} kW, {q} kvar", id=step.target, p=p_kw, q=q_kvar)


def location(network: Network, step: Step) -> str:
    """Where the crew goes."""
    names = network.buses.id
    if step.action in ("shed", "reconnect"):
        return tr("Bus {id}", id=step.target)
    if not is_on_branch(step):
        bus = network.generators.bus[network.generators.index[step.target]]
        return tr("Bus {id}", id=names[bus])
    branches = network.branches
    row = branches.index[step.target]
    start, end = names[branches.from_bus[row]], names[branches.to_bus[row]]
    if branches.switch_at[row] == AT_FROM:
        return tr("At bus {here}, towards bus {there}", here=start, there=end)
    if branches.switch_at[row] == AT_TO:
        return tr("At bus {here}, towards bus {there}", here=end, there=start)
    return tr("Between buses {start} and {end}", start=start, end=end)


def operated_by(step: Step) -> str:
    if not is_on_branch(step):
        return tr("Control")
    return tr("Remote") if step.remote else tr("Crew")


def remark(step: Step) -> str:
    caution = step.caution and tr("CAUTION: {caution}", caution=step.caution)
    return " ".join(filter(None, (caution, step.note)))


def steps_sheet(network: Network, order: Order, notes: bool = True) -> Sheet:
    """The switching list for a screen, one row for each of `all_steps`, with no empty column."""
    headings = [
        Heading(tr("Step"), 0),
        Heading(tr("Stage")),
        Heading(tr("Instruction")),
        Heading(tr("By")),
        *_reading_headings(),
        Heading(tr("Note")),
    ]
    rows = [
        (
            count, tr(STAGES[step.stage]), instruction(network, step), operated_by(step),
            *_readings(step), remark(step) if notes else None,
        )
        for count, step in enumerate(all_steps(order), 1)
    ]  # fmt: skip
    used = [not rows or any(row[at] is not None for row in rows) for at in range(len(headings))]
    kept = [tuple(compress(row, used)) for row in rows]
    return Sheet(tr("Switching order"), list(compress(headings, used)), kept)


def steps_form(network: Network, order: Order, done: Ticks) -> Sheet:
    """The switching list for a file: with action and target apart, and room to sign."""
    headings = [
        Heading(tr("Step"), 0),
        *map(Heading, (tr("Stage"), tr("Action"), tr("Target"), tr("Instruction"))),
        *map(Heading, (tr("Location"), tr("By"))),
        *_reading_headings(),
        *map(Heading, (tr("Note"), tr("Time done"), tr("Initials"))),
    ]
    rows = [
        (
            index + 1, tr(STAGES[step.stage]), step.action, step.target,
            instruction(network, step), location(network, step), operated_by(step),
            *_readings(step), remark(step),
            date_and_time(done[index]) if index in done else None, None,
        )
        for index, step in enumerate(all_steps(order))
    ]  # fmt: skip
    return Sheet(tr("Steps"), headings, rows)


def _reading_headings() -> list[Heading]:
    return [
        Heading(tr("After (min)"), 0),
        Heading(tr("Lowest (pu)"), 4),
        Heading(tr("At bus")),
        Heading(tr("Loading (%)"), 1),
        Heading(tr("On branch")),
        Heading(tr("Restored (kW)"), 0),
        Heading(tr("Customers"), 0),
    ]


def _readings(step: Step) -> Sequence[Value]:
    return (
        step.minute,
        None if step.v_min_bus is None else step.v_min_pu,
        step.v_min_bus,
        step.loading_pct,
        step.loading_branch,
        step.restored_kw,
        step.restored_customers or None,
    )
