"""The verified switching order from the present state to a topology."""

from dataclasses import dataclass, fields, replace

import numpy as np

from core.errors import FlowError, NoSafeSequenceError
from core.network.schema import PHASE_KVAR, PHASE_KW
from core.network.state import State
from core.outage.make import make_outage
from core.outage.options import SwitchingOptions
from core.outage.outage import Outage
from core.outage.present import Present
from core.powerflow.flow import with_holds
from core.reconfiguration.options import PlanningOptions
from core.reconfiguration.problem import ReconfigurationProblem
from core.reconfiguration.result import Solution
from core.switching.order.steps import Order
from core.switching.sequence import sequence
from core.switching.verify import verify
from core.text import tr


@dataclass(frozen=True, eq=False)
class Transfer:
    """A verified order that leads to a topology."""

    outage: Outage
    target: State
    order: Order
    options: SwitchingOptions
    level: str  # the demand level at which every step was checked
    notes: tuple[str, ...] = ()


def plan_transfer(
    present: Present, problem: ReconfigurationProblem, solution: Solution, options: PlanningOptions
) -> Transfer:
    """Return an order that is safe at the heaviest level, or else at a lighter one.

    A note then says at which. Raise `NoSafeSequenceError`, with the reason, if there is none.
    """
    by_load = np.argsort(-np.abs(problem.load_kva).sum(axis=1), kind="stable").tolist()
    refusals = []
    for level in dict.fromkeys((by_load[0], by_load[len(by_load) // 2], by_load[-1])):
        try:
            transfer = _at_level(present, problem, solution, options, problem.level_names[level])
        except (NoSafeSequenceError, FlowError) as error:
            refusals.append(str(error))
            continue
        if not refusals:
            return transfer
        note = tr(
            "Switch only while the load is at or below level '{level}'. At level '{peak}': {why}",
            level=transfer.level,
            peak=problem.level_names[by_load[0]],
            why=refusals[0],
        )
        return replace(transfer, notes=(note,))
    raise NoSafeSequenceError(refusals[-1])


def _at_level(
    present: Present,
    problem: ReconfigurationProblem,
    solution: Solution,
    options: PlanningOptions,
    level: str,
) -> Transfer:
    network = problem.network
    row = problem.level_names.index(level)
    factor = float(problem.levels.factor[row]) * options.load_factor
    # The level's factor becomes the order's load factor, and its class curves go into the loads.
    load_kva = problem.load_kva[row] / (factor or 1.0)
    loads = {"p_kw": load_kva.real.copy(), "q_kvar": load_kva.imag.copy()}
    scale = abs(load_kva) / abs(network.load_kva).clip(1e-12)
    loads |= {name: getattr(network.buses, name) * scale for name in (*PHASE_KW, *PHASE_KVAR)}
    buses = replace(network.buses, **loads)
    network = replace(network, buses=buses)
    names = [item.name for item in fields(SwitchingOptions) if hasattr(options, item.name)]
    chosen = {name: getattr(options, name) for name in names}
    switching = replace(SwitchingOptions(**chosen), load_factor=factor, at=None)
    outage = make_outage(replace(present, network=network), switching)
    target = with_holds(network, replace(outage.start, closed=solution.closed))
    order = sequence(outage, target, switching, with_return=False)
    verify(outage, target, order, switching)
    return Transfer(outage, target, order, switching, level)
