"""Results: one from the steps that were taken, and an interim one from the schedule alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from heapq import nlargest
from operator import itemgetter

import numpy as np

from core.network.profiles import shown
from core.network.topology import trace
from core.outage.judge import judge
from core.storms.area import StormArea
from core.storms.field.dispatcher import Dispatcher
from core.storms.modelling import StormModel
from core.storms.options import StormOptions
from core.storms.problem import Crew
from core.storms.result import Repair, Spells, StormResult, Work
from core.storms.roads import Roads
from core.storms.schedule.model import Schedule
from core.storms.verify import loosened
from core.switching.order.replay import applied
from core.switching.order.steps import Order, Step
from core.switching.writing.advice import common_warnings, overloaded_spurs
from core.switching.writing.assumptions import with_assumptions
from core.switching.writing.warnings import a_few
from core.text import joined, listing, number, tr

#: Transformers and low voltage are solved in this many states: those that borrow the most supply.
MOST_SOLVED_WHOLE = 3


def result_of(run: Dispatcher, options: StormOptions, crews: tuple[Crew, ...]) -> StormResult:
    """Return the times of a storm that has been worked through, with no order yet."""
    repairs = sorted(run.repairing.repairs, key=lambda each: (each.start_minute, each.crew))
    work = tuple(each for team in run.teams for each in team.work)
    moves = tuple(sorted(run.islands.moves, key=lambda move: move.leave_minute))
    notes = tuple(_notes(run.area, run.roads))
    spells = run.board.all_spells()
    return _result(run.area, options, crews, repairs, work, spells, moves=moves, notes=notes)


def interim_of(
    area: StormArea, plan: StormModel, schedule: Schedule, options: StormOptions,
    crews: tuple[Crew, ...],
) -> StormResult:  # fmt: skip
    now, repairs, work = area.problem.now_minute, [], []
    for number_, route in enumerate(schedule.routes[: len(crews)], 1):
        bus, minute = crews[number_ - 1].start, now
        for job in (job for job in route if schedule.end_min[job] < np.inf):
            task, times = (
                plan.tasks[job],
                (schedule.arrive_min, schedule.start_min, schedule.end_min),
            )
            arrive, start, end = (now + float(each[job]) for each in times)
            if arrive > minute:
                work.append(Work(number_, "travel", minute, arrive, task.place.bus, from_bus=bus))
            bus, minute = task.place.bus, end
            if task.damage < 0:
                work.append(Work(number_, "switch", start, end, bus))
                continue
            name = area.problem.damage[task.damage].id
            repairs.append(Repair(name, number_, start, end, area.work_zones[task.work].name))
            work.append(Work(number_, "repair", start, end, bus, name))
    back = zip(plan.blocks, (now + schedule.block_min).tolist(), strict=True)
    spells = [(zone, now, minute) for zones, minute in back for zone in zones.tolist()]
    repairs.sort(key=lambda each: each.start_minute)
    return _result(area, options, crews, repairs, tuple(work), spells, is_interim=True)


def _result(
    area: StormArea, options: StormOptions, crews: tuple[Crew, ...], repairs: Sequence[Repair],
    work: tuple[Work, ...], spells: list[tuple[int, float, float]], **more: object,
) -> StormResult:  # fmt: skip
    whole = area.whole
    return StormResult(
        area.problem, options, whole, whole.tripped, crews, Order(()), tuple(repairs), work,
        _by_bus(area, spells), area.bus_customers, area.bus_weight, area.bus_kva,
        **more,  # type: ignore[arg-type]
    )  # fmt: skip


def _by_bus(area: StormArea, spells: list[tuple[int, float, float]]) -> Spells:
    rows, zones = area.zone_of_whole
    zone, start, end = np.array(spells, np.float64).reshape(-1, 3).T
    order, sizes = np.argsort(zones, kind="stable"), np.bincount(zones, minlength=area.zones.count)
    first, counts = (sizes.cumsum() - sizes)[zone.astype(int)], sizes[zone.astype(int)]
    within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    buses = rows[order[np.repeat(first, counts) + within]]
    return Spells(buses, np.repeat(start, counts), np.repeat(end, counts))


def order_of(run: Dispatcher, result: StormResult) -> Order:
    """Return the verified order of a storm that has been worked through and written down."""
    area, board = run.area, run.board
    assert board.journal
    steps = list(_with_the_work(board.journal.steps, result))
    interrupted = float(area.customers @ board.interrupted)
    warnings = (*_warnings(run, steps), *_interruptions(run, result), *_overloads(steps))
    totals = float(board.lost_kwh), result.customer_minutes, interrupted, interrupted
    order = loosened(area, Order(tuple(steps), (), warnings, *totals))
    return with_assumptions(area.whole.network, area.whole.tripped, order)


def _with_the_work(steps: Sequence[Step], result: StormResult) -> Iterator[Step]:
    """Say on each permit what it is for, and who else works under it."""
    by_zone: dict[str, list[Repair]] = defaultdict(list)
    for repair in result.repairs:
        by_zone[repair.zone].append(repair)
    for step in steps:
        repairs = by_zone[step.target] if step.confirm in ("permit", "clear") else []
        crews = [result.crews[at - 1].name for at in sorted({each.crew for each in repairs})]
        notes = []
        if step.confirm == "permit" and [each.id for each in repairs] not in ([], [step.target]):
            notes.append(tr("For the repair of {ids}.", ids=listing(r.id for r in repairs)))
        if len(crews) > 1 and step.confirm == "permit":
            notes.append(tr("Crews {names} all work under it.", names=listing(crews, len(crews))))
        elif len(crews) > 1:
            names = listing(crews, len(crews))
            notes.append(tr("Each of crews {names} must have reported clear.", names=names))
        yield replace(step, note=joined([*notes, step.note])) if notes else step


def _interruptions(run: Dispatcher, result: StormResult) -> Iterator[str]:
    """Name those who have supply, or have it back, and whom a step switches off."""
    (bus, start, end), buses = result.spells, result.network.buses
    is_own = (start > result.problem.now_minute) & run.area.whole.may_draw[bus]
    if is_own.any():
        chosen = np.isin(np.arange(len(buses)), bus[is_own])
        load = tr("{load} kW", load=number(run.area.whole.load_kva.real.clip(0) @ chosen))
        if run.area.has_counts:
            count = number(float(result.customers @ chosen))
            load = tr("{count} customers ({load})", count=count, load=load)
        yield tr(
            "Switching interrupts {load} for up to {time} min, at buses {ids}.",
            load=load,
            time=number((np.minimum(end, result.end_minute) - start)[is_own].max()),
            ids=a_few(buses.named(chosen)),
        )


def _overloads(steps: Sequence[Step]) -> Iterator[str]:
    """The limits allow a branch to stay about as far beyond its rating as it was anyway."""
    over = [step for step in steps if (step.loading_pct or 0) > 100.05 and not step.caution]
    if over:
        yield tr(
            "These branches carry up to {loading}% of their ratings at some steps: {ids}. Each was "
            "overloaded before the storm too, or is named in a caution.",
            loading=number(max(step.loading_pct or 0 for step in over)),
            ids=a_few(dict.fromkeys(step.loading_branch or "" for step in over)),
        )


def _notes(area: StormArea, roads: Roads) -> Iterator[str]:
    yield from roads.basis
    if area.loads.horizon:
        yield tr(
            "Each step is checked at the load of its own minute. If the work runs far ahead or "
            "behind, plan again."
        )
    if not area.has_counts:
        yield tr(
            "The data count no customers. The schedule goes by load, and each bus with load is "
            "counted as one customer."
        )


def _warnings(run: Dispatcher, steps: Sequence[Step]) -> Iterator[str]:
    area, board = run.area, run.board
    network, horizon = area.network, area.loads.horizon
    assert board.journal
    board.journal.note_lasting(board.at, is_last=True)
    mobile = tuple(f"{each.id}@" for each in area.problem.generators)
    is_fixed = np.array([not name.startswith(mobile) for name in network.generators.id], bool)
    yield from common_warnings(board.sim, steps, board.journal.lasting, is_fixed)
    yield from _of_services(area, steps, board.journal.peaks)
    yield from overloaded_spurs(
        network, np.arange(len(network.branches)), board.journal.spur_loading
    )
    for minute, limit in board.overruns.values():
        text = tr(
            "At minute {minute}, with load on a tie or a generator, {limit}. Relieve it before "
            "then.",
            minute=number(minute),
            limit=limit,
        )
        yield text
    if ids := a_few(network.devices.ids(board.state.closed != area.outage.home.closed)):
        yield tr(
            "These switches cannot go back to where they were before the storm: {ids}.", ids=ids
        )
    if horizon and board.minute > horizon.period.edges_minutes[-1]:
        yield tr(
            "The profiles have been read until {time}. Later steps are checked at the load of "
            "that time.",
            time=shown(horizon.period.time(len(horizon.period))),
        )


def _of_services(
    area: StormArea, steps: Sequence[Step], peaks: Sequence[tuple[int, float]]
) -> list[str]:
    """Say what borrowed supplies do to transformers, low voltage and spurs, at their worst."""
    whole, network = area.whole, area.whole.network
    home, state, taken = trace(network, whole.home.closed), whole.tripped, 0
    borrowing = []
    for count, minute in peaks:
        for step in steps[taken:count]:
            state = applied(network, state, step)
        tree, taken = trace(network, state.closed, state.roots(network)), count
        turned = tree.order[(tree.edge != home.edge)[tree.order]]
        load_kva = np.r_[0, np.cumsum(whole.size_kva[tree.order])]
        first = tree.position[turned]
        lent_kva = (load_kva[first + tree.size[turned]] - load_kva[first]).max(initial=0)
        borrowing += [(lent_kva, minute, state)] if lent_kva else []
    found = []
    for _, minute, state in nlargest(MOST_SOLVED_WHOLE, borrowing, key=itemgetter(0)):
        outage = whole.at_row(area.loads.row_at(minute))
        outage = replace(outage, cold_load=np.zeros_like(outage.cold_load))
        if flow := judge(outage, state).flow:
            found.append(outage.service_warnings(state, flow))
    worst = max(found, key=lambda each: (each.all_customers, len(each.found)), default=None)
    return worst.sentences() if worst else []
