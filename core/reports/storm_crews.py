"""Who does what in a storm: the repairs, each crew's sheet, and the mobile generators' moves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.network.addresses import branch_address, bus_address
from core.network.model import Network
from core.operations.field import Place
from core.operations.storm_record import crew_title, place_of
from core.reports.order import numbers_text
from core.reports.sheet import Heading, Sheet, Value
from core.reports.storm_clock import StormClock
from core.storms.problem import Damage
from core.storms.result import StormResult, Work
from core.switching.order.precedence import follows
from core.switching.writing.phrases import Wording
from core.switching.writing.wording import Line, instruction, lines, location, remark
from core.text import duration, joined, listing, mark, number, tr


class Task(NamedTuple):
    """A row of a crew's sheet: a journey, a repair, or a `line` of the order."""

    minute: float
    what: str
    where: str
    place: Place | None
    line: Line | None = None
    after: tuple[int, ...] = ()  # the numbers of the lines that it must follow
    note: str = ""


def damage_by_id(result: StormResult) -> dict[str, Damage]:
    return {each.id: each for each in result.problem.damage}


def crew_names(result: StormResult) -> dict[int, str]:
    """Return the crews' names, by the numbers that the steps have."""
    return {at: crew_title(crew.name) for at, crew in enumerate(result.crews, 1)}


def numbered_names(result: StormResult) -> list[str]:
    """Return each crew's name with its number, since a map has room only for the number."""
    pairs = zip(crew_names(result).items(), result.crews, strict=True)
    return [name if crew.name == str(at) else f"{at} · {name}" for (at, name), crew in pairs]


def repairs_sheet(result: StormResult, clock: StormClock) -> Sheet:
    damage, names = damage_by_id(result), crew_names(result)
    has_names = any(each.name for each in damage.values())
    headings = [
        Heading(tr("Damage##one")),
        *[Heading(tr("Place##noun"))] * has_names,
        *map(Heading, (tr("Crew"), tr("Begins"), tr("Ends"))),
        Heading(tr("Start (min)"), 0),
        Heading(tr("End (min)"), 0),
    ]
    rows: list[tuple[Value, ...]] = [
        (
            each.id if has_names else place_of(damage[each.id]).name,
            *[place_of(damage[each.id]).name] * has_names,
            names[each.crew],
            *map(clock.short, (each.start_minute, each.end_minute)),
            each.start_minute,
            each.end_minute,
        )
        for each in result.repairs
    ]
    return Sheet(tr("Repairs"), headings, rows)


def moves_sheet(result: StormResult, clock: StormClock) -> Sheet:
    headings = [
        *map(Heading, (tr("Generator"), tr("Bus"), tr("Leaves"), tr("Supplies from"), tr("Until"))),
        Heading(tr("Customers"), 0),
        Heading(tr("Load (kVA)"), 0),
        Heading(tr("Location")),
    ]
    rows: list[tuple[Value, ...]] = [
        (
            move.generator,
            move.bus,
            *map(clock.short, (move.leave_minute, move.start_minute, move.end_minute)),
            move.customers,
            move.load_kva,
            bus_address(result.network, result.network.buses.index[move.bus]),
        )
        for move in result.moves
    ]
    return Sheet(tr("Mobile generators"), headings, rows)


def crew_tasks(result: StormResult, own: Wording | None = None) -> dict[int, list[Task]]:
    """Return each crew's tasks in time sequence, by its number.

    A crew has the permit and its cancellation for every zone in which it repairs.
    """
    network, numbered, names = result.network, lines(result.order), crew_names(result)
    after, damage = follows(result.order.steps), damage_by_id(result)
    repairs, working = {each.id: each for each in result.repairs}, defaultdict(set)
    for repair in result.repairs:
        working[repair.zone].add(repair.crew)
    permits: dict[str, list[Line]] = defaultdict(list)
    tasks: dict[int, list[Task]] = {crew: [] for crew in range(1, len(result.crews) + 1)}
    for line in numbered:
        step, crews = line.step, {line.step.crew or 0} - {0}
        if step.confirm in ("permit", "clear"):
            crews |= working[step.target]
            permits[step.target] += [line] * (step.confirm == "permit")
        for crew in crews:
            what, where = worded(network, line, own), location(network, line)
            more = line, tuple(after[line.number]), remark(step, own)
            tasks[crew].append(Task(step.minute, what, where, place_of_line(network, line), *more))
    for work in result.work:
        if work.kind == "travel":
            _insert(tasks[work.crew], _journey(network, work))
        elif work.kind == "repair":
            issued = [each.number for each in permits[repairs[work.id].zone]]
            issued = [n for n in issued if numbered[n - 1].step.minute <= work.start_minute][-1:]
            task, zone = (
                _repair(network, work, damage[work.id], tuple(issued)),
                repairs[work.id].zone,
            )
            if others := [names[crew] for crew in sorted(working[zone] - {work.crew})]:
                text = mark("{task}, in the zone of {id}, with {crews}")
                what = tr(text, task=task.what, id=zone, crews=listing(others, len(others)))
                task = task._replace(what=what)
            _insert(tasks[work.crew], task)
    return tasks


def worded(network: Network, line: Line, own: Wording | None = None) -> str:
    """Return a line's instruction. A storm has many permits, so each names its zone."""
    text = instruction(network, line, own)
    if line.step.confirm in ("permit", "clear"):
        return tr("{instruction} (zone of {id})", instruction=text, id=line.step.target)
    return text


def place_of_line(network: Network, line: Line) -> Place | None:
    step = line.step
    if len(line.steps) > 1 or not step.target:
        return None
    if step.table == "generators":
        bus = network.generators.bus[network.generators.index[step.target]]
        return Place("bus", network.buses.id[bus])
    is_bus = step.table == "buses" or (not step.table and step.target in network.buses.index)
    return Place("bus" if is_bus else "branch", step.target)


def _insert(tasks: list[Task], task: Task) -> None:
    """Put a task after all that is due by its start, but a repair before its permit's end."""

    def is_later(other: Task) -> bool:
        is_clear = bool(other.line and other.line.step.confirm == "clear" and task.after)
        if is_clear and other.line and other.minute == task.minute:
            return other.line.number > task.after[0]
        return other.minute > task.minute

    tasks.insert(next((at for at, each in enumerate(tasks) if is_later(each)), len(tasks)), task)


def lasting(minutes: float) -> str:
    hours, rest = divmod(whole := max(round(minutes), 1), 60)
    return duration(60 * whole, 60) if rest else tr("{value} h", value=number(hours))


def _journey(network: Network, work: Work) -> Task:
    what = tr(
        "Travel to bus {id} ({time})",
        id=work.bus,
        time=lasting(work.end_minute - work.start_minute),
    )
    where = bus_address(network, network.buses.index[work.bus])
    return Task(work.start_minute, what, where, Place("bus", work.bus))


def _repair(network: Network, work: Work, damage: Damage, permit: tuple[int, ...]) -> Task:
    place, time = place_of(damage), lasting(work.end_minute - work.start_minute)
    what = tr("REPAIR {place} ({time})", place=place.name, time=time)
    if damage.bus:
        street = bus_address(network, network.buses.index[damage.bus])
    else:
        street = branch_address(network, int(network.branch_rows([damage.branch], "")[0]))
    where = joined([damage.name, street], " · ")
    note = tr("Begin only under the zone's permit to work.")
    return Task(work.start_minute, what, where, place, None, permit, note)


def crew_sheet(title: str, tasks: Sequence[Task], clock: StormClock) -> Sheet:
    headings = [
        Heading(tr("Time")),
        Heading(tr("Step"), 0),
        *map(Heading, (tr("Instruction"), tr("Only after"), tr("Location"), tr("Note"))),
        Heading(tr("Time done")),
    ]
    rows = [
        (
            clock.short(task.minute),
            task.line.number if task.line else None,
            *(task.what, numbers_text(task.after), task.where, task.note, None),
        )
        for task in tasks
    ]
    return Sheet(title, headings, rows)


def crew_sheets(
    result: StormResult, clock: StormClock, own: Wording | None = None
) -> Iterator[Sheet]:
    for crew, tasks in crew_tasks(result, own).items():
        if tasks:
            yield crew_sheet(crew_names(result)[crew], tasks, clock)
