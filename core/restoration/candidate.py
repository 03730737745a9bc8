"""A final state that may become a plan, with the figures that it is chosen by."""

from dataclasses import dataclass, replace

import numpy as np

from core.network.state import State
from core.outage.judge import judge
from core.outage.outage import Outage
from core.restoration.options import CostOptions
from core.restoration.rules import shed_costs, unserved_costs
from core.switching.order.replay import supplied


@dataclass(frozen=True, eq=False)
class Candidate:
    state: State
    cost: float
    unserved_cost: float
    unserved_kva: float
    operations: int
    generators: int  # how many it changes
    blocks: int  # how many it sheds
    tie: float = np.inf  # it decides between equal candidates, and the least wins
    delay: float = 0.0  # what a search expects the timetable to add to the cost
    is_judged: bool = False  # it holds, and `cost` counts its blocks only while they are shed


def candidate_of(outage: Outage, options: CostOptions, state: State) -> Candidate:
    """Cost a state that no search has costed. Its blocks count as shed until the repair."""
    flow = judge(outage, state).flow if outage.network.per_phase else None
    dark = outage.isolation.affected & ~supplied(outage.network, state)
    lost, isolated = outage.lost_share(flow) if flow else dark, outage.isolated
    unserved = float(unserved_costs(outage, options) @ lost)
    operations = operations_of(outage, state)
    shedding = float(shed_costs(outage, options) @ state.shed)
    return Candidate(
        state,
        unserved + shedding + options.switch_cost * operations,
        unserved,
        float(outage.size_kva @ lost),
        operations,
        int((state.forming | (state.output_kva != isolated.output_kva)).sum()),
        int((state.shed & ~isolated.shed).sum()),
    )


def as_served(outage: Outage, options: CostOptions, found: Candidate) -> Candidate:
    """Return a candidate with its dark load costed by the real flow.

    An estimate can err where a bus lacks a phase.
    """
    if not outage.network.per_phase:
        return found
    real = candidate_of(outage, options, found.state)
    cost = found.cost - found.unserved_cost + real.unserved_cost
    return replace(
        found, cost=cost, unserved_cost=real.unserved_cost, unserved_kva=real.unserved_kva
    )


def operations_of(outage: Outage, state: State) -> int:
    return int((outage.spared(state).closed != outage.start.closed).sum())


def passes_cap(outage: Outage, options: CostOptions, state: State) -> bool:
    """Return whether a state takes too many operations. Isolating alone never does."""
    cap = np.inf if options.max_operations is None else options.max_operations
    return operations_of(outage, state) > max(cap, operations_of(outage, outage.isolated))
