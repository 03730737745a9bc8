"""The one place that decides whether a state is allowed. Searches only estimate it."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from core.errors import FlowError
from core.network.model import Complexes, Flags, Network
from core.network.state import State
from core.powerflow.flow import Flow, solve_flow
from core.powerflow.limits import Limits, Violation
from core.switching.incident import Incident
from core.text import tr


@dataclass(frozen=True, eq=False)
class Verdict:
    flow: Flow | None  # None if the voltage collapses
    violations: tuple[Violation, ...] = ()  # the worst first

    @property
    def objection(self) -> str:
        """Why the state is not allowed; empty if it is."""
        if self.flow is None:
            return tr("the voltage collapses")
        return str(self.violations[0]) if self.violations else ""


def judge(
    incident: Incident,
    state: State,
    limits: Limits | None = None,
    *,
    cold: Flags | None = None,
    off: Flags | None = None,
    in_parallel: bool = False,
) -> Verdict:
    """The limits (default: the incident's) that a state breaks. A loop raises `LoopError`.

    The keywords are for a moment within an order: the buses that have been dark so far, the
    generators that have tripped, and whether a brief parallel is closed.
    """
    network = incident.network
    running = state if off is None or not off.any() else state.changed("output_kva", off, 0)
    demand_kva = incident.demand_kva(state, cold)
    key = running.key + demand_kva.tobytes()
    if not (flow := _solved(_Case(network, key, in_parallel, running, demand_kva))):
        return Verdict(None)
    broken = (limits or incident.limits).violations(network, flow)
    if broken and off is not None:
        waiting = off & flow.supplied[network.generators.bus]
        waived = set(network.branches.ids(services_of(incident, waiting)))
        broken = [one for one in broken if one.kind != "max_a" or one.element not in waived]
    return Verdict(flow, tuple(broken))


@dataclass(frozen=True)
class _Case:
    network: Network
    key: bytes
    in_parallel: bool
    state: State = field(compare=False)
    demand_kva: Complexes = field(compare=False)


@lru_cache(maxsize=48)  # The verifier asks for the flows that the sequencer has just had.
def _solved(case: _Case) -> Flow | None:
    try:
        return solve_flow(case.network, case.state, case.demand_kva, case.in_parallel)
    except FlowError:
        return None


def services_of(incident: Incident, units: Flags) -> Flags:
    """No switching can relieve these branches while they wait for their own generators."""
    network, found = incident.network, np.zeros(len(incident.network.branches), bool)
    buses = network.generators.bus[units]
    while len(buses := buses[incident.services[buses] >= 0]):
        rows = incident.services[buses]
        found[rows] = True
        buses = np.unique(network.branches.from_bus[rows] + network.branches.to_bus[rows] - buses)
    return found
