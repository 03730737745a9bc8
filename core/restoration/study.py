"""The restoration study."""

from dataclasses import replace
from functools import cache

import numpy as np

from core.cores import usable_cores
from core.errors import InputError, NoSafeSequenceError
from core.exact.proof_of import ProofOf
from core.monitor import Clock, Monitor, Muted
from core.network.build import build_network
from core.network.faults import Faults
from core.network.schema import Table
from core.network.state import State
from core.outage.present import Present
from core.powerflow.flow import solve_flow
from core.radial.fold import fold
from core.radial.zones import zones_of
from core.restoration.options import CostOptions, RestorationOptions
from core.restoration.planner.beyond_limits import plans_beyond_limits, restores_more
from core.restoration.planner.planner import Planner
from core.restoration.planner.plans import describe, plan_from_state
from core.restoration.problem import RestorationProblem
from core.restoration.result import Plan, RestorationResult
from core.restoration.rules import with_a_path
from core.restoration.search import packing
from core.restoration.studied.choice import region_for
from core.restoration.studied.folded import fold_ahead
from core.switching.order.steps import Order
from core.switching.sequence import order_back
from core.switching.verify import verify
from core.switching.writing.reclosing import with_reclosing
from core.switching.writing.wording import all_steps
from core.text import joined, tr

REPORT_EVERY_S, PLAN_EVERY_S = 0.03, 0.15
#: The search goes on for at least this many times as long as an interim plan took to sequence.
SEARCH_PER_PLAN = 3
#: With several faults the cheapest plan is seldom the one recommended, so it is shown less often.
STORM_SEARCH_PER_PLAN = 10
#: After a search this long the other orders may be slow too, so the cheapest is shown first.
LONG_SEARCH_S = 1.0


def solve(
    problem: RestorationProblem,
    options: RestorationOptions,
    monitor: Monitor | None = None,
    every_return: bool = True,
) -> RestorationResult:
    """Return the plans. With no fault left, the plan is the way back, as far as switches allow.

    Without `every_return`, only the recommended plan gets its return, which saves much time.
    """
    present = problem.present
    if not (problem.faults or present.safeguards) and present.state.key == present.home.key:
        raise InputError(
            tr(
                "There is nothing to restore. "
                "Name at least one fault, with --fault-bus or --fault-branch."
            )
        )
    problem.faults.nodes(problem.network)  # Refuse unknown ids before the kernels load.
    warm_up(options.method, problem.network.as_studied(options.balanced).per_phase)
    fold_ahead(problem.network, options)
    if not problem.faults and (way_back := _way_back(problem, options)):
        return way_back
    clock = Clock(monitor, options.time_limit)
    region, outage = region_for(problem, options, may_cut=not options.prove)
    whole = region.whole_outage(outage)
    planner = Planner(outage, options, clock, with_return=every_return, cores=usable_cores())
    beyond: list[Plan] = []

    def result(plans: tuple[Plan, ...]) -> RestorationResult:
        history, notes = _leading_to(plans[0], planner.history), tuple(planner.notes)
        plans = tuple(map(region.whole_plan, plans))
        found = RestorationResult(problem, options, whole, plans, history, 0.0, notes=notes)
        found = replace(found, plans_beyond_limits=tuple(map(region.whole_plan, beyond)))
        return replace(found.looked_ahead(), seconds=clock.seconds)

    is_storm = outage.isolation.trips > 1
    per_plan = STORM_SEARCH_PER_PLAN if is_storm else SEARCH_PER_PLAN
    reported_s = due_s = -1.0
    shown_cost = np.inf
    for fraction in planner.search():
        if clock.seconds - reported_s < REPORT_EVERY_S:
            continue
        cost, interim = planner.history[-1][1], None
        if cost < shown_cost and clock.monitor.wants_results and (begun_s := clock.seconds) > due_s:
            interim, shown_cost = result((planner.best_so_far(),)), cost
            due_s = clock.seconds + max(PLAN_EVERY_S, per_plan * (clock.seconds - begun_s))
        clock.report(fraction=fraction, message=tr("Searching"), cost=cost, result=interim)
        reported_s = clock.seconds

    def is_awaited() -> bool:
        return clock.monitor.wants_results and clock.seconds > LONG_SEARCH_S and not clock.must_stop

    def show(*plans: Plan) -> None:
        clock.report(message=tr("Searching"), cost=plans[0].cost.total, result=result(plans))

    if is_storm and not clock.must_stop:
        # It comes before the other orders even if it is not shown, so that the list is the same.
        recommended = planner.recommended()
        if clock.monitor.wants_results:
            clock.report(message=tr("Searching"), result=result((recommended,)))
    elif is_awaited():
        show(planner.best_so_far())
    plans = planner.plans()
    if is_awaited():
        show(*plans)
    found_beyond = plans_beyond_limits(outage, options, plans, clock, usable_cores(), every_return)
    if [plan for plan in found_beyond if not plan.excess and planner.adopt(plan.state) is not None]:
        plans = planner.plans()
    beyond += [plan for plan in found_beyond if plan.excess and restores_more(plan, plans)]
    if not every_return:
        plans = tuple(planner.with_return(p) if "recommended" in p.roles else p for p in plans)
    if not (problem.faults or any(all_steps(plan.order) for plan in (*plans, *beyond))):
        raise _no_switching(plans[0].order)
    if not options.prove:
        return result(plans)
    if outage.horizon or outage.given_up:
        planner.notes.append(tr("The proof covers only the first plans, and those at one moment."))
        return result(plans)
    if outage.network.per_phase:
        left_s = options.time_limit and max(options.time_limit - clock.seconds, 0)
        balanced = replace(options, balanced=True, time_limit=left_s)
        found = solve(problem, balanced, Muted(clock.monitor)).proof
        planner.notes += [found.caveat()] if found else []
        return replace(result(plans), proof=found)

    from core.restoration.proof import prove

    clock.report(
        message=tr("Finding a lower bound"), cost=plans[0].cost.total, result=result(plans)
    )
    proof = prove(outage, options, plans[0].cost.total, plans[0].state, clock, planner.adopt)
    planner.notes += proof.notes
    plans, bound = planner.plans(), proof.lower_bound
    found = None if bound is None else ProofOf("balanced", bound, plans[0].cost.total)
    return replace(result(plans), lower_bound=bound, proof=found)


def check(
    problem: RestorationProblem, options: RestorationOptions, state: State, role: str = "manual"
) -> RestorationResult:
    """Return the result whose one plan ends in `state`, or raise `NoSafeSequenceError`."""
    (region, outage), clock = region_for(problem, options, may_cut=False), Clock(None)
    plan = replace(plan_from_state(outage, region.own_state(state), options), roles=(role,))
    plan = region.whole_plan(plan)
    if problem.tested:
        plan = replace(plan, order=with_reclosing(region.whole, plan.order, problem.tested))
    plans = (plan,)
    return RestorationResult(
        problem, options, region.whole, plans, (), clock.seconds
    ).looked_ahead()


def _leading_to(plan: Plan, history: list[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """Return the history up to a plan, without cheaper states that had no safe order."""
    cost = plan.cost.total
    dearer = [point for point in history if point[1] > cost * (1 + 1e-9) + 1e-9]
    return (*dearer, (history[min(len(dearer), len(history) - 1)][0], cost))


def _way_back(problem: RestorationProblem, options: RestorationOptions) -> RestorationResult | None:
    """Return the way back to normal, or None if it would do nothing for those who are off.

    A search may then find them another supply.
    """
    (region, outage), clock = region_for(problem, options, may_cut=False), Clock(None)
    state, order = order_back(outage, options)
    is_idle = not outage.safeguards and state.key == outage.isolated.key
    if is_idle and (outage.isolation.affected & with_a_path(outage, options)).any():
        return None
    if not order.steps:
        raise _no_switching(order)
    verify(outage, state, order, options)
    role = "release" if outage.safeguards and state.key == outage.isolated.key else "to_normal"
    plan = region.whole_plan(replace(describe(outage, state, options, order), roles=(role,)))
    return RestorationResult(
        problem, options, region.whole, (plan,), (), clock.seconds
    ).looked_ahead()


def _no_switching(order: Order) -> NoSafeSequenceError:
    """Return the error for an order with no steps, whose warnings say what blocks the way back."""
    return NoSafeSequenceError(joined([tr("No switching is possible now."), *order.warnings]))


@cache
def warm_up(method: str = "annealing", per_phase: bool = False) -> None:
    """Load or compile the kernels, on a ring of three buses."""
    tables = {
        "buses": {"id": ["a", "b", "c"], "kv": [10] * 3, "p_kw": [1] * 3, "q_kvar": [0] * 3},
        "branches": {
            "id": ["ab", "bc", "ca"], "from_bus": ["a", "b", "c"], "to_bus": ["b", "c", "a"],
            "r_ohm": [1] * 3, "x_ohm": [1] * 3, "state": ["closed", "closed", "open"],
        },
        "sources": {"bus": ["a"], "nodes": ["a b c" * per_phase]},
    }  # fmt: skip
    network = build_network("ring", {name: Table(cells) for name, cells in tables.items()})  # type: ignore[arg-type]
    options = CostOptions(method=method, effort=0.01)
    outage = RestorationProblem(Present.normal(network), Faults(("b",))).outage(options)
    planner = Planner(outage, options, Clock(None))
    for _ in planner.search():
        pass
    planner.plans()
    packing.warm_up()
    zones_of(network, ~outage.movable).pieces(outage.start.closed)
    fold(ring := network.balanced, solve_flow(ring), *np.zeros((3, 3), bool))
    if per_phase:
        from core.powerflow.phases.reduce import warm_up as warm_up_reduction

        warm_up_reduction(network)
