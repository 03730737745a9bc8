"""The restoration study."""

from dataclasses import replace
from functools import cache

import numpy as np

from core.errors import InputError
from core.monitor import Clock, Monitor
from core.network.build import build_network
from core.network.faults import Faults
from core.network.schema import Table
from core.restoration.options import CostOptions, RestorationOptions
from core.restoration.planner import Planner
from core.restoration.problem import RestorationProblem
from core.restoration.result import Plan, RestorationResult
from core.restoration.scope import Scope
from core.text import tr

REPORT_EVERY_S, PLAN_EVERY_S = 0.03, 0.15


def solve(
    problem: RestorationProblem, options: RestorationOptions, monitor: Monitor | None = None
) -> RestorationResult:
    if not problem.faults and problem.present is None:
        raise InputError(tr("Name at least one fault, with --fault-bus or --fault-branch."))
    network = problem.network  # Refuse unknown ids before the kernels load.
    network.bus_rows(problem.faults.buses, tr("Fault"))
    network.branch_rows(problem.faults.branches, tr("Fault"))
    warm_up(options.method)
    scope = Scope(problem, options, whole=options.prove)
    clock = Clock(monitor, options.time_limit)
    incident = scope.incident
    planner = Planner(incident, options, clock)

    def result(plans: tuple[Plan, ...]) -> RestorationResult:
        history, notes = tuple(planner.history), tuple(planner.notes)
        plans = tuple(map(scope.lift, plans))
        return RestorationResult(
            problem, options, scope.whole, plans, history, clock.seconds, notes=notes
        )

    reported_s = planned_s = -1.0
    shown_cost = np.inf
    for fraction in planner.search():
        if clock.seconds - reported_s < REPORT_EVERY_S:
            continue
        cost, interim = planner.history[-1][1], None
        due = cost < shown_cost and clock.seconds - planned_s > PLAN_EVERY_S
        if due and clock.monitor.wants_results:
            interim = result(planner.plans(only_cheapest=True, last=False))
            shown_cost, planned_s = cost, clock.seconds
        clock.report(fraction=fraction, message=tr("Searching"), cost=cost, result=interim)
        reported_s = clock.seconds
    plans = planner.plans()
    if not options.prove:
        return result(plans)

    from core.restoration.proof import prove

    clock.report(message=tr("Proving"), cost=plans[0].cost.total, result=result(plans))
    proof = prove(incident, options, plans[0].cost.total, plans[0].state, clock, planner.adopt)
    planner.notes += proof.notes
    return replace(result(planner.plans()), lower_bound=proof.lower_bound)


@cache
def warm_up(method: str = "annealing") -> None:
    """Load or compile the kernels, on a ring of three buses."""
    tables = {
        "buses": {"id": ["a", "b", "c"], "kv": [10] * 3, "p_kw": [1] * 3, "q_kvar": [0] * 3},
        "branches": {
            "id": ["ab", "bc", "ca"], "from_bus": ["a", "b", "c"], "to_bus": ["b", "c", "a"],
            "r_ohm": [1] * 3, "x_ohm": [1] * 3, "state": ["closed", "closed", "open"],
        },
        "sources": {"bus": ["a"]},
    }  # fmt: skip
    network = build_network("ring", {name: Table(cells) for name, cells in tables.items()})  # type: ignore[arg-type]
    options = CostOptions(method=method, effort=0.01)
    incident = RestorationProblem(network, Faults(("b",))).incident(options)
    planner = Planner(incident, options, Clock(None))
    for _ in planner.search():
        pass
    planner.plans()
