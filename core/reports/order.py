"""The steps of a switching order as tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import compress
from textwrap import wrap

from core.network.model import Network
from core.reports.sheet import Heading, Sheet, Value
from core.switching.order.precedence import follows
from core.switching.order.steps import CHANGES, Order, Step
from core.switching.writing.phrases import Wording
from core.switching.writing.wording import (
    STAGES,
    all_steps,
    instruction,
    lines,
    location,
    operated_by,
    remark,
)
from core.text import date_and_time, joined, number, tr

#: This gives when each line was done, by its index in `lines`.
Ticks = Mapping[int, datetime]


def awaited(order: Order) -> dict[int, tuple[int, ...]]:
    """Return the lines that each line follows, or nothing if each just follows the one before."""
    after = follows(all_steps(order))
    return after if any(each != (n - 1,)[: n - 1] for n, each in after.items()) else {}


def done_by(step: Step, crew_names: Mapping[int, str] | None) -> str:
    return (crew_names or {}).get(step.crew or 0) or operated_by(step)


def crew_heading(crew: int, crew_names: Mapping[int, str] | None) -> str:
    return (crew_names or {}).get(crew) or tr("Crew {number}", number=crew)


def sequence_rule() -> str:
    """Return the rule of an order whose steps need not be taken one after another."""
    return tr(
        "Take a step only once control has confirmed every step that it names under 'Only after'. "
        "It need not wait for any other. The figures beside the steps are for the listed sequence."
    )


def only_after(numbers: Sequence[int]) -> str:
    if len(numbers) > 1:
        return tr("Only after steps {numbers}.", numbers=numbers_text(numbers))
    return (
        tr("Only after step {number}.", number=numbers[0]) if numbers else tr("Waits for no step.")
    )


def numbers_text(numbers: Sequence[int]) -> str:
    """Return all the numbers, spaced so that no spreadsheet takes two for a decimal number."""
    return ", ".join(map(str, numbers))


def steps_sheet(
    network: Network,
    order: Order,
    own: Wording | None = None,
    crew_names: Mapping[int, str] | None = None,
) -> Sheet:
    """Return the switching list for a screen: a row for each of `lines`, and no empty column."""
    headings = [
        Heading(tr("Step"), 0),
        *map(Heading, (tr("Stage"), tr("Instruction"), tr("By"), tr("Only after"))),
        *_reading_headings(),
        Heading(tr("Note")),
    ]
    rows, waits = [], awaited(order)
    for line in lines(order):
        step, text = line.step, with_zone(instruction(network, line, own), line.step, order)
        after = (numbers_text(waits[line.number]) or "-") if waits else None
        what = tr(STAGES[step.stage]), text, done_by(step, crew_names), after
        rows.append((line.number, *what, *_readings(step), remark(step, own)))
    used = [not rows or any(row[at] is not None for row in rows) for at in range(len(headings))]
    kept = [tuple(compress(row, used)) for row in rows]
    return Sheet(tr("Switching order"), list(compress(headings, used)), kept)


def with_zone(text: str, step: Step, order: Order) -> str:
    """Where an order has several permits, name the zone of this one, for a table with no places."""
    is_permit = step.confirm in ("permit", "clear")
    if is_permit and sum(each.confirm == "permit" for each in order.steps) > 1:
        return tr("{instruction} (zone of {id})", instruction=text, id=step.target)
    return text


def no_steps() -> str:
    return tr("This order has no steps: no switch is to be operated.")


def steps_text(
    network: Network,
    order: Order,
    title: str,
    own: Wording | None = None,
    crew_names: Mapping[int, str] | None = None,
) -> str:
    """Return the switching list for a terminal, with each step's caution and note under it."""
    if not lines(order):
        return f"{title}\n{no_steps()}"
    sheet = steps_sheet(network, order, own, crew_names)
    table = Sheet(title, sheet.headings[:-1], [row[:-1] for row in sheet.rows]).as_text()
    title, heading, rule, *rows = table.split("\n", 2 + len(sheet.rows))
    text, indent = [title, heading, rule], " " * (len(sheet.headings[0].label) + 4)
    for shown, row in zip(rows, sheet.rows, strict=True):
        text += [shown, *wrap(str(row[-1]), 100, initial_indent=indent, subsequent_indent=indent)]
    return "\n".join([*text, *wrap(sequence_rule() if awaited(order) else "", 100)])


def steps_form(
    network: Network,
    order: Order,
    done: Ticks,
    instructed: Ticks,
    own: Wording | None = None,
    crew_names: Mapping[int, str] | None = None,
) -> Sheet:
    """Return the switching list for a file, with action and target apart, and room to sign."""
    headings = [
        Heading(tr("Step"), 0),
        *map(Heading, (tr("Stage"), tr("Action"), tr("Target"), tr("Instruction"))),
        *map(Heading, (tr("Location"), tr("By"))),
        *_reading_headings(),
        *map(
            Heading, (tr("Note"), tr("Time done"), tr("Initials"), tr("Device"), tr("Instructed"))
        ),
        Heading(tr("Only after")),
    ]
    rows, after = [], follows(all_steps(order))
    for line in lines(order):
        step, time = line.step, done.get(line.number - 1)
        what = tr(STAGES[step.stage]), step.action, ", ".join(each.target for each in line.steps)
        how = instruction(network, line, own), location(network, line), done_by(step, crew_names)
        signed = date_and_time(time) if time else None, None
        given = instructed.get(line.number - 1)
        last = (
            step.device,
            date_and_time(given) if given else None,
            numbers_text(after[line.number]) or None,
        )
        rows.append((line.number, *what, *how, *_readings(step), remark(step, own), *signed, *last))
    return Sheet(tr("Steps"), headings, rows)


def crew_sheets(
    network: Network,
    order: Order,
    own: Wording | None = None,
    crew_names: Mapping[int, str] | None = None,
) -> list[Sheet]:
    """Return a sheet for each crew that has a step."""
    headings = [
        Heading(tr("Step"), 0),
        *map(Heading, (tr("Instruction"), tr("Location"), tr("Only after"))),
        Heading(tr("Journey (min)"), 0),
        Heading(tr("After (min)"), 0),
        *map(Heading, (tr("Note"), tr("Time done"))),
    ]
    rows, waits = defaultdict(list), follows(all_steps(order))
    for line in (line for line in lines(order) if line.step.crew):
        step = line.step
        after = joined((tr("step {number}", number=n) for n in waits[line.number]), ", ") or None
        what = instruction(network, line, own), location(network, line), after
        rows[step.crew].append(
            (line.number, *what, step.travel_minutes, step.minute, remark(step, own), None)
        )
    return [
        Sheet(crew_heading(n, crew_names), headings, rows[n]) for n in sorted(filter(None, rows))
    ]


def _reading_headings() -> list[Heading]:
    return [
        Heading(tr("After (min)"), 0),
        Heading(tr("Feeder")),
        Heading(tr("Feeder (A)"), 0),
        Heading(tr("Lowest (pu)"), 4),
        Heading(tr("At bus")),
        Heading(tr("Trunk (A)"), 0),
        Heading(tr("Loading (%)"), 1),
        Heading(tr("On branch")),
        Heading(tr("Restored (kW)"), 0),
        Heading(tr("Customers back"), 0),
        Heading(tr("Still off"), 0),
    ]


def with_phase(name: str | None, phase: str | None) -> str | None:
    return f"{name} ({phase})" if phase else name


def loading_text(loading_pct: float, branch: str, i_a: float | None = None) -> str:
    values = {"value": number(loading_pct, 1), "id": branch}
    if i_a is None:
        return tr("{value} % on {id}", **values)
    return tr("{current} A, {value} % on {id}", current=number(i_a), **values)


def expected(step: Step, is_in_turn: bool = True) -> list[str]:
    """Return what to expect once a step that changes the network is done, as it is printed.

    The figures of the whole network hold only for a step that is taken in its turn, as listed.
    """
    found = []
    if step.feeder_a is not None:
        found.append(
            tr("Feeder {id} carries {value} A.", id=step.feeder, value=number(step.feeder_a))
        )
    if step.lowest and is_in_turn:
        v_pu, where = number(step.lowest[0], 3), with_phase(*step.lowest[1:])
        found.append(tr("Lowest voltage {value} pu, at bus {id}.", value=v_pu, id=where))
    if step.loading_pct is not None and is_in_turn:
        where = with_phase(step.loading_branch, step.loading_phase)
        loading = loading_text(step.loading_pct, where or "", step.loading_a)
        found.append(tr("Highest loading {loading}.", loading=loading))
    if step.customers_off is not None and is_in_turn:
        found.append(tr("Customers still off: {count}.", count=number(step.customers_off)))
    return found if step.action in CHANGES else []


def _readings(step: Step) -> Sequence[Value]:
    v_pu, bus, phase = step.lowest or (None, None, None)
    return (
        step.minute,
        step.feeder,
        step.feeder_a,
        v_pu,
        with_phase(bus, phase),
        step.loading_a,
        step.loading_pct,
        with_phase(step.loading_branch, step.loading_phase),
        step.restored_kw,
        step.restored_customers or None,
        step.customers_off,
    )
