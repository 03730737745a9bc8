"""From any state to any other, in safe steps."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import LoopError, NoSafeSequenceError
from core.monitor import Clock, OutOfTime
from core.network.state import State
from core.outage.hours import Measures
from core.outage.judge import judge
from core.outage.options import SwitchingOptions
from core.outage.outage import Outage
from core.outage.way_back import way_back
from core.powerflow.flow import with_holds
from core.switching.order.replay import supplied
from core.switching.order.steps import Order, Step, switching_minutes
from core.switching.sequencer.interleave import interleaved
from core.switching.sequencer.path import find_path
from core.switching.sequencer.simulator import Blocked, Leeway, Position, Simulator
from core.switching.timetable.course import course_of, course_warnings, with_timed_steps
from core.switching.timetable.meanwhile import first_late_breach
from core.switching.timetable.timeline import Timeline
from core.switching.writing.advice import short_of_home, warnings_for
from core.switching.writing.assumptions import with_assumptions
from core.switching.writing.narrate import narrate
from core.text import listing, tr

MOST_LATER = 3


class TooLateError(NoSafeSequenceError):
    """An order would be safe at the time of the fault, but not in the `row` that it runs into."""

    def __init__(self, message: str, row: int) -> None:
        super().__init__(message)
        self.row = row


def sequence(
    outage: Outage,
    target: State,
    options: SwitchingOptions,
    with_return: bool = True,
    clock: Clock | None = None,
    timed: Callable[[float], Measures | None] = lambda minutes: None,
) -> Order:
    """The order from `outage.start`, after the trips, to `target`; then the way back.

    Raises `NoSafeSequenceError` with the reason, or `OutOfTime`. Isolating alone and the way back
    always get an order: a step of theirs that has to break a rule carries a caution.

    Over a horizon, `timed` is told how long the switching takes, and gives what is to follow it.
    """
    target = with_holds(outage.network, target)
    only_isolates = target.key == outage.isolated.key
    _check_target(outage, target, only_isolates)
    parallels = outage.may_parallel(options)
    sim = Simulator(outage, target, options, parallels, clock)
    there, steps, late = _in_time(sim, only_isolates)
    last, course = there.path[-1], None
    if outage.horizon:
        minutes = switching_minutes(steps)
        if measures := timed(minutes):
            steps = with_timed_steps(outage, steps, measures)
        course = course_of(outage, target, steps, minutes)
        outage, end = course.at_repair()
        moved = end.output_kva != target.output_kva
        state = last.state.changed("output_kva", moved, end.output_kva[moved])
        last = replace(last, state=replace(state, shed=end.shed))
    back: Timeline | None = None
    return_steps: tuple[Step, ...] = ()
    blocked: tuple[str, ...] = ()
    if with_return and not outage.isolation.unconfirmed:
        repaired = outage.repaired(last.state)
        back, return_steps, blocked = _way_back(repaired, options, parallels, clock, steps, last)
    energy_kwh, customer_minutes = there.unsupplied(course.measures.shed if course else None)
    warnings = warnings_for(there, back, steps + return_steps) + blocked
    warnings += tuple(course_warnings(course)) if course else ()
    if late:
        warnings += (
            tr("By this order's timetable, {cause}. Switch sooner if you can.", cause=late),
        )
    order = Order(
        steps=steps,
        return_steps=return_steps,
        warnings=warnings,
        energy_not_supplied_kwh=energy_kwh,
        customer_minutes=customer_minutes,
        interrupted_customers=there.interrupted_customers,
    )
    return with_assumptions(outage.network, sim.outage.tripped, order)


def order_back(outage: Outage, options: SwitchingOptions) -> tuple[State, Order]:
    """Return where the way back ends, and its order, for an outage that has no fault left."""
    back, steps, blocked = _way_back(outage.released, options, outage.may_parallel(options))
    warnings = (warnings_for(back, None, steps) if steps else ()) + blocked
    order = Order(steps, (), warnings, *back.unsupplied(None), back.interrupted_customers)
    return back.sim.target, with_assumptions(outage.network, outage.tripped, order)


def _way_back(
    outage: Outage,
    options: SwitchingOptions,
    parallels: bool,
    clock: Clock | None = None,
    undoing: tuple[Step, ...] = (),
    after: Position | None = None,
) -> tuple[Timeline, tuple[Step, ...], tuple[str, ...]]:
    """Return its timeline, its steps, and warnings of whatever keeps it from going all the way."""
    way = way_back(outage)
    back = _timeline(Simulator(outage, way.state, options, parallels, clock, after), Leeway.ANY)
    steps = narrate(back, undoing, np.flatnonzero(way.waits_for).tolist())
    return back, steps, tuple(short_of_home(back, way))


def _in_time(sim: Simulator, only_isolates: bool) -> tuple[Timeline, tuple[Step, ...], str]:
    """Return the steps, and any limit that they break by running into a later hour.

    Only an order that does no more than isolate may break one.
    """
    while True:
        try:
            there = _timeline(sim, Leeway.ANY if only_isolates else Leeway.UNAVOIDABLE)
        except NoSafeSequenceError as error:
            if sim.later:
                raise TooLateError(str(error), sim.later[-1].row) from None
            raise
        there, steps = _written(there)
        late = first_late_breach(there)
        if not late or only_isolates:
            return there, steps, late[1] if late else ""
        if len(sim.later) == MOST_LATER or late[0].row in (each.row for each in sim.later):
            raise TooLateError(
                tr("No safe switching sequence was found. {why}", why=late[1]), late[0].row
            )
        sim.later.append(late[0])
        sim.first_refusal = None


def _written(there: Timeline) -> tuple[Timeline, tuple[Step, ...]]:
    sim, ways = there.sim, [there]
    with suppress(OutOfTime):
        for path in interleaved(sim, sim.outage.crews, there.path) if sim.outage.crews else ():
            ways.append(Timeline(sim, path))
    written = [(way, narrate(way)) for way in ways]
    return min(written, key=lambda each: each[0].dark_minutes) if ways[1:] else written[0]


def _timeline(sim: Simulator, most: Leeway) -> Timeline:
    """A clean path if there is one, or else one that takes the least leeway."""
    for leeway in Leeway:
        if leeway <= most and (sim.met_unavoidable or leeway != Leeway.UNAVOIDABLE):
            if leeway == Leeway.ANY:
                sim.clock = None  # It never backtracks far, and there has to be an answer.
            try:
                return Timeline(sim, find_path(sim, leeway).history())
            except Blocked as error:
                refusal = error
            except OutOfTime:
                if most != Leeway.ANY:
                    raise
                sim.leeway = Leeway.NONE
    raise NoSafeSequenceError(
        tr("No safe switching sequence was found. {why}", why=refusal)
    ) from refusal


def _check_target(outage: Outage, target: State, only_isolates: bool) -> None:
    network, isolation = outage.network, outage.isolation
    if (stuck := (target.closed != outage.start.closed) & ~outage.movable).any():
        ids = listing(network.devices.ids(stuck))
        text = tr("These are locked, failed or held open, or have no switch: {ids}.", ids=ids)
        raise NoSafeSequenceError(text)
    if (unisolated := target.closed & isolation.boundary).any():
        ids = listing(network.devices.ids(unisolated))
        raise NoSafeSequenceError(tr("These switches must be open to isolate: {ids}.", ids=ids))
    try:
        verdict = judge(outage, target)
    except LoopError as error:
        raise NoSafeSequenceError(str(error)) from None
    if flow := verdict.flow:
        if (flow.supplied & isolation.out_buses).any():
            raise NoSafeSequenceError(tr("A generator would energise the isolated zone."))
        usable = isolation.healthy | isolation.affected | supplied(network, outage.start)
        if ids := listing(network.buses.named(flow.supplied & ~usable)):
            raise NoSafeSequenceError(tr("These buses are dead, and must stay so: {ids}.", ids=ids))
        if (dark := isolation.healthy & ~flow.supplied).any():
            ids = listing(network.buses.named(dark))
            raise NoSafeSequenceError(tr("These healthy buses would be left dark: {ids}.", ids=ids))
    if verdict.objection and not only_isolates:
        raise NoSafeSequenceError(tr("In the final state {limit}.", limit=verdict.objection))
