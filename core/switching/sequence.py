"""Write a safe path as a switching order, with its warnings and its return."""

from dataclasses import replace

import numpy as np

from core.monitor import Clock
from core.network.state import State
from core.outage.hours import Measures
from core.outage.options import SwitchingOptions
from core.outage.outage import Outage
from core.outage.way_back import way_back
from core.switching.order.steps import Order, Step
from core.switching.path import SafePath, find_path, path_of
from core.switching.sequencer.position import Position
from core.switching.sequencer.simulator import Simulator
from core.switching.timetable.timed_steps import (
    emergency_warnings,
    timed_steps_of,
    with_timed_steps,
)
from core.switching.timetable.timetable import Timetable
from core.switching.writing.advice import short_of_home, warnings_for
from core.switching.writing.assumptions import with_assumptions
from core.switching.writing.writer import write_return, write_steps
from core.text import tr


def sequence(
    outage: Outage,
    target: State,
    options: SwitchingOptions,
    with_return: bool = True,
    clock: Clock | None = None,
) -> Order:
    """Find the path to `target` and write it. Raises `NoPathError` or `OutOfTime`."""
    return write_order(find_path(outage, target, options, clock), None, with_return, clock)


def write_order(
    path: SafePath,
    measures: Measures | None = None,
    with_return: bool = True,
    clock: Clock | None = None,
) -> Order:
    """Return the order that follows a path. Over a horizon, `measures` become its timed steps.

    The return always gets its steps: one that has to break a rule carries a caution.
    """
    there = path.timetable
    sim, steps, last = there.sim, write_steps(there), there.path[-1]
    outage, timed = sim.outage, None
    if outage.horizon:
        steps = with_timed_steps(outage, steps, measures) if measures else steps
        timed = timed_steps_of(outage, sim.target, steps, path.switching_minutes)
        outage, end = timed.at_repair()
        moved = end.output_kva != sim.target.output_kva
        state = last.state.changed("output_kva", moved, end.output_kva[moved])
        last = replace(last, state=replace(state, shed=end.shed))
    back: Timetable | None = None
    return_steps: tuple[Step, ...] = ()
    blocked: tuple[str, ...] = ()
    if with_return and not outage.isolation.unconfirmed:
        back, return_steps, blocked = _way_back(
            outage.repaired(last.state), sim.options, sim.may_parallel, clock, steps, last
        )
    warnings = warnings_for(there, back, steps + return_steps) + blocked
    warnings += tuple(emergency_warnings(timed)) if timed else ()
    if path.late:
        cause = path.late.cause
        warnings += (
            tr("By this order's timetable, {cause}. Switch sooner if you can.", cause=cause),
        )
    unsupplied = there.unsupplied(timed.measures.shed if timed else None)
    order = Order(steps, return_steps, warnings, *unsupplied, *there.customers_switched_off())
    return with_assumptions(outage.network, sim.outage.tripped, order)


def order_back(outage: Outage, options: SwitchingOptions) -> tuple[State, Order]:
    """Return where the way back ends, and its order, for an outage that has no fault left."""
    back, steps, blocked = _way_back(outage.released, options, outage.may_parallel(options))
    warnings = (warnings_for(back, None, steps) if steps else ()) + blocked
    order = Order(steps, (), warnings, *back.unsupplied(), *back.customers_switched_off())
    return back.sim.target, with_assumptions(outage.network, outage.tripped, order)


def _way_back(
    outage: Outage,
    options: SwitchingOptions,
    may_parallel: bool,
    clock: Clock | None = None,
    undoing: tuple[Step, ...] = (),
    after: Position | None = None,
) -> tuple[Timetable, tuple[Step, ...], tuple[str, ...]]:
    """Return its timetable, its steps, and warnings of whatever keeps it from going all the way."""
    way = way_back(outage)
    sim = Simulator(outage, way.state, options, may_parallel, clock, after)
    positions = path_of(sim, must_succeed=True).timetable.path
    back, steps = write_return(sim, positions, undoing, np.flatnonzero(way.waits_for).tolist())
    return back, steps, tuple(short_of_home(back, way))
