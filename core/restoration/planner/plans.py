"""From a final state to a plan: sequenced, verified and costed, with no help from the search."""

from contextlib import suppress

import numpy as np

from core.errors import FlowError, NoSafeSequenceError
from core.monitor import Clock
from core.network.state import State
from core.outage.hours import Measures, hours_of
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.powerflow.limits import Violation
from core.powerflow.result import Flow
from core.powerflow.service_limits import ServiceWarnings
from core.restoration.options import CostOptions
from core.restoration.planner.darkness import dark_sections
from core.restoration.result import Cost, Dispatch, Plan, RestorationResult
from core.restoration.rules import unserved_costs
from core.restoration.schedule import make_schedule
from core.switching.order.replay import applied
from core.switching.order.steps import Order
from core.switching.sequence import sequence
from core.switching.timetable.timed_steps import timed_steps_of
from core.switching.verify import verify
from core.text import tr


def plan_from_state(
    outage: Outage,
    state: State,
    options: CostOptions,
    with_return: bool = True,
    clock: Clock | None = None,
) -> Plan:
    """Raise `NoSafeSequenceError` unless the state is valid and can be reached safely."""
    state = with_holds(outage.network, state)
    if outage.horizon:
        state, order = _over_time(outage, state, options, with_return, clock)
    else:
        order = sequence(outage, state, options, with_return, clock)
    verify(outage, state, order, options)
    return describe(outage, state, options, order)


def _over_time(
    outage: Outage, state: State, options: CostOptions, with_return: bool, clock: Clock | None
) -> tuple[State, Order]:
    """The state that the switching has to reach, and the order with its timed steps.

    The switching itself must do whatever falls due before it ends, which may make it longer.
    """
    hours, minutes = hours_of(outage), 0.0

    def scheduled(minutes: float) -> Measures:
        schedule = make_schedule(hours, state, pickup_minutes=minutes, busy_minutes=minutes)
        if schedule.breach and not schedule.holds and state.key != outage.isolated.key:
            cause = tr("In the final state {limit}.", limit=schedule.breach.objection)
            raise NoSafeSequenceError(cause)
        return schedule.measures

    measures = scheduled(minutes)

    def timed(taken_minutes: float) -> Measures:
        nonlocal measures, minutes
        is_later = hours.horizon.row_at(taken_minutes) > hours.horizon.row_at(minutes)
        if taken_minutes > minutes and (is_later or outage.cold_factor != 1):
            measures, minutes = scheduled(taken_minutes), taken_minutes
        return measures

    while True:
        first = measures.at(0)
        order = sequence(outage, first, options, with_return, clock, timed)
        if measures.at(0).key == first.key:
            return first, order


def describe(outage: Outage, state: State, options: CostOptions, order: Order) -> Plan:
    """Over a horizon its flow is that at the fault, and its kVA and kW are means."""
    flow, course = outage.flow(state), None
    network, affected = outage.network, outage.isolation.affected
    kva, lost = outage.size_kva, outage.lost_share(flow)
    operations = int((state.closed != outage.start.closed).sum())
    shed, output_kva = state.shed, state.output_kva.copy()
    shed_kw, worth_kw = outage.block_kva.real @ shed, outage.block_worth_kw @ shed
    if horizon := outage.horizon:
        course = timed_steps_of(outage, state, order.steps, order.switching_minutes)
        by_row = course.measures.shed[: horizon.count]
        blocks_kw = horizon.demand.block_kva.real[: horizon.count]
        shed, worth_kw = np.asarray(by_row.any(axis=0)), horizon.block_worth_kw[by_row].sum()
        shed_kw = horizon.weights @ (blocks_kw * by_row).sum(axis=1)
        for step in (step for step in order.steps if step.time and step.action == "dispatch"):
            output_kva[network.generators.index[step.target]] = complex(
                step.p_kw or 0, step.q_kvar or 0
            )
    changed = state.forming | (output_kva != outage.isolated.output_kva)
    output_kva = np.where(state.forming, flow.island_kva, output_kva)
    service_warnings = outage.service_warnings(state, flow)
    return Plan(
        state=state,
        flow=flow,
        order=order,
        cost=Cost(
            unserved=float((unserved_costs(outage, options) * lost)[lost > 0].sum()),
            demand_response=float(options.shed_rate * worth_kw),
            switching=float(options.switch_cost * operations),
        ),
        operations=operations,
        open_branches=tuple(network.open_branches(state.closed)),
        open_devices=tuple(network.open_devices(state.closed)),
        unserved_buses=tuple(network.buses.named(lost > 0)),
        shed_buses=tuple(network.buses.ids(shed)),
        dispatch=tuple(
            Dispatch(
                network.generators.id[unit],
                float(output_kva[unit].real),
                float(output_kva[unit].imag),
                bool(state.forming[unit]),
            )
            for unit in np.flatnonzero(changed & flow.supplied[network.generators.bus])
        ),
        restored_kva=float((kva * flow.served)[affected & flow.supplied].sum()),
        unserved_kva=float((kva * lost)[lost > 0].sum()),
        shed_kw=float(shed_kw),
        dark_sections=dark_sections(outage, state, flow, options),
        existing_violations=broken_already(outage, flow, service_warnings),
        service_warnings=service_warnings,
        course=course,
    )


def plan_at(result: RestorationResult, plan: Plan, row: int) -> tuple[State, Flow | None]:
    """At a row of the horizon, on the whole network. Its course may be that of a region."""
    outage, state = result.outage, plan.state
    if not (horizon := outage.horizon):
        return state, plan.flow
    for step in plan.order.steps:
        if step.time and horizon.row_at(step.minute) <= row:
            state = applied(outage.network, state, step)
    with suppress(FlowError):
        return state, hours_of(outage).moment(row, plan.order.switching_minutes).flow(state)
    return state, None


def broken_already(outage: Outage, flow: Flow, worse: ServiceWarnings) -> tuple[Violation, ...]:
    """A branch on its emergency rating is not one of them, nor is what the plan makes `worse`."""
    network = outage.network
    excused = {("max_a", name) for name in network.branches.ids(outage.limits.on_emergency(flow))}
    excused |= {(each.kind, each.element) for each in worse.found}
    broken = outage.rated.violations(network, flow)
    return tuple(each for each in broken if (each.kind, each.element) not in excused)
