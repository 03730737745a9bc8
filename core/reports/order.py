"""The steps of a switching order, in the words and columns that crews read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import compress, groupby
from operator import itemgetter
from textwrap import wrap

from core.network.model import Network
from core.network.schema import AT_BOTH, BREAKER, DISCONNECTOR, FUSE, LOAD_BREAK, RECLOSER
from core.reports.sheet import Heading, Sheet, Value
from core.switching.order import TARGETS, Order, Step, line_numbers
from core.text import date_and_time, mark, number, tr

STAGES = {
    "isolate": mark("Isolate and tag"),
    "reenergise": mark("Re-energise"),
    "prepare": mark("Prepare"),
    "restore": mark("Restore"),
    "secure": mark("Secure for work"),
    "transfer": mark("Transfer load"),
    "return": mark("Return to normal"),
}

_OPEN_AND_CLOSE = {
    LOAD_BREAK: (mark("Open switch {id}"), mark("Close switch {id}")),
    BREAKER: (mark("Open breaker {id}"), mark("Close breaker {id}")),
    RECLOSER: (mark("Open recloser {id}"), mark("Close recloser {id}")),
    DISCONNECTOR: (mark("Open disconnector {id}"), mark("Close disconnector {id}")),
    FUSE: (mark("Open fuse {id}"), mark("Close fuse {id}")),
}
_PLAIN = mark("Open {id}"), mark("Close {id}")
#: From the control room, and by a crew.
_TAGS = {
    "tag": (mark("Inhibit control of {id} and tag it open"), mark("Lock and tag {id} open")),
    "untag": (mark("Remove the inhibit and tag from {id}"), mark("Unlock and untag {id}")),
}
_HOLDS = {
    "crew": mark("HOLD: crew in position at {id}"),
    "dead": mark("HOLD: confirm that the island of {id} is dead"),
    "permit": mark("HOLD: prove dead, earth, issue the permit"),
    "clear": mark("HOLD: permit cancelled, earths off, everyone clear"),
}
_OTHERS = {
    "lock": mark("Lock {id} open"),
    "unlock": mark("Unlock {id}"),
    "hold_tap": mark("Put regulator {id} to neutral and hold it"),
    "release_tap": mark("Return regulator {id} to automatic"),
    "shed": mark("Confirm shedding at bus {id}"),
    "reconnect": mark("End the shedding at bus {id}"),
    "energise": mark("Switch on the source at bus {id}"),
    "de_energise": mark("Switch off the source at bus {id}"),
    "disconnect": mark("Disconnect generator {id}"),
    "lock_out": mark("Lock out generator {id}"),
    "release": mark("Release generator {id}"),
}

#: When each line was done, by its index in `lines`.
Ticks = Mapping[int, datetime]


@dataclass(frozen=True)
class Line:
    """A numbered line of an order: a step, or a run of generators that reconnect by themselves."""

    number: int
    steps: tuple[Step, ...]
    end: int  # how many of `all_steps` are done once it is

    @property
    def step(self) -> Step:
        return self.steps[-1]


def all_steps(order: Order) -> tuple[Step, ...]:
    """The return to normal follows on."""
    return order.steps + order.return_steps


def lines(order: Order) -> list[Line]:
    steps, found, end = all_steps(order), [], 0
    for count, run in groupby(zip(line_numbers(steps), steps, strict=True), itemgetter(0)):
        together = tuple(step for _, step in run)
        end += len(together)
        found.append(Line(count, together, end))
    return found


def instruction(network: Network, line: Line) -> str:
    step = line.step
    name = step.device or step.target
    if step.replaces_fuse:
        return tr("Replace and close fuse {id}", id=name)
    if step.action in ("open", "close"):
        kind = int(network.devices.kind[network.devices.index[name]])
        says_kind = kind == LOAD_BREAK and name.lower().startswith("switch")
        texts = _PLAIN if says_kind else _OPEN_AND_CLOSE[kind]
        return tr(texts[step.action == "close"], id=name)
    if step.action in _TAGS:
        return tr(_TAGS[step.action][not step.remote], id=name)
    if step.action != "dispatch":
        return tr(_HOLDS[step.confirm] if step.confirm else _OTHERS[step.action], id=name)
    p_kw, q_kvar = number(sum(each.p_kw or 0 for each in line.steps)), number(step.q_kvar or 0)
    if len(line.steps) > 1:
        return tr(
            "{count} generators reconnect by themselves, {p} kW", count=len(line.steps), p=p_kw
        )
    if step.automatic:
        return tr("Generator {id} reconnects by itself, {p} kW", id=name, p=p_kw)
    if step.grid_forming:
        return tr("Start generator {id} as an island", id=name)
    if not (step.p_kw or step.q_kvar):
        return tr("Stop generator {id}", id=name)
    return tr("Set generator {id} to {p} kW, {q} kvar", id=name, p=p_kw, q=q_kvar)


def location(network: Network, line: Line) -> str:
    """Where the crew goes."""
    step, buses, branches = line.step, network.buses, network.branches
    if len(line.steps) > 1:
        return ""
    if step.confirm in ("permit", "clear"):
        return tr("The isolated zone")
    if step.device is None and TARGETS.get(step.action) != "branches":
        if TARGETS.get(step.action) == "buses":
            return tr("Bus {id}", id=step.target)
        bus = network.generators.bus[network.generators.index[step.target]]
        return tr("Bus {id}", id=buses.id[bus])
    row = branches.index[step.target]
    ends = [
        bus for bus in (branches.from_bus[row], branches.to_bus[row]) if not buses.internal[bus]
    ]
    names = buses.ids(ends)
    if len(names) < 2:
        return tr("Bus {id}", id=names[0]) if names else tr("Branch {id}", id=step.target)
    if step.device is None or network.devices.end[network.devices.index[step.device]] == AT_BOTH:
        return tr("Between buses {start} and {end}", start=names[0], end=names[1])
    there = names[names[0] == step.at_bus]
    return tr("At bus {here}, towards bus {there}", here=step.at_bus, there=there)


def operated_by(step: Step) -> str:
    if step.automatic:
        return tr("Itself")
    if not step.remote:
        return tr("Crew")
    return tr("Remote") if step.action in ("open", "close") else tr("Control")


def remark(step: Step) -> str:
    caution = step.caution and tr("CAUTION: {caution}", caution=step.caution)
    taps = step.taps and tr("Taps go to {taps}.", taps=step.taps)
    return " ".join(filter(None, (caution, step.note, taps, step.marginal)))


def steps_sheet(network: Network, order: Order) -> Sheet:
    """The switching list for a screen, one row for each of `lines`, with no empty column."""
    headings = [
        Heading(tr("Step"), 0),
        *map(Heading, (tr("Stage"), tr("Instruction"), tr("By"))),
        *_reading_headings(),
        Heading(tr("Note")),
    ]
    rows = []
    for line in lines(order):
        step = line.step
        what = tr(STAGES[step.stage]), instruction(network, line), operated_by(step)
        rows.append((line.number, *what, *_readings(step), remark(step)))
    used = [not rows or any(row[at] is not None for row in rows) for at in range(len(headings))]
    kept = [tuple(compress(row, used)) for row in rows]
    return Sheet(tr("Switching order"), list(compress(headings, used)), kept)


def steps_text(network: Network, order: Order, title: str) -> str:
    """The switching list for a terminal: each step's caution and note stand under it."""
    sheet = steps_sheet(network, order)
    table = Sheet(title, sheet.headings[:-1], [row[:-1] for row in sheet.rows]).as_text()
    title, heading, rule, *rows = table.split("\n", 2 + len(sheet.rows))
    text, indent = [title, heading, rule], " " * (len(sheet.headings[0].label) + 4)
    for shown, row in zip(rows, sheet.rows, strict=True):
        text += [shown, *wrap(str(row[-1]), 100, initial_indent=indent, subsequent_indent=indent)]
    return "\n".join(text)


def steps_form(network: Network, order: Order, done: Ticks) -> Sheet:
    """The switching list for a file: with action and target apart, and room to sign."""
    headings = [
        Heading(tr("Step"), 0),
        *map(Heading, (tr("Stage"), tr("Action"), tr("Target"), tr("Instruction"))),
        *map(Heading, (tr("Location"), tr("By"))),
        *_reading_headings(),
        *map(Heading, (tr("Note"), tr("Time done"), tr("Initials"), tr("Device"))),
    ]
    rows = []
    for line in lines(order):
        step, time = line.step, done.get(line.number - 1)
        what = tr(STAGES[step.stage]), step.action, ", ".join(each.target for each in line.steps)
        how = instruction(network, line), location(network, line), operated_by(step)
        signed = date_and_time(time) if time else None, None
        rows.append(
            (line.number, *what, *how, *_readings(step), remark(step), *signed, step.device)
        )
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


def with_phase(name: str | None, phase: str | None) -> str | None:
    return f"{name} ({phase})" if phase else name


def _readings(step: Step) -> Sequence[Value]:
    return (
        step.minute,
        None if step.v_min_bus is None else step.v_min_pu,
        with_phase(step.v_min_bus, step.v_min_phase),
        step.loading_pct,
        with_phase(step.loading_branch, step.loading_phase),
        step.restored_kw,
        step.restored_customers or None,
    )
