"""Everything that decides whether a state is safe: loads, limits, faults and locks."""

from dataclasses import dataclass, replace

import numpy as np

from core.network.faults import Faults, Isolation, isolate
from core.network.model import Complexes, Flags, Network
from core.network.state import State
from core.network.topology import components
from core.powerflow.flow import Flow, solve_flow
from core.powerflow.limits import Limits
from core.switching.options import SwitchingOptions


@dataclass(frozen=True, eq=False)
class Incident:
    network: Network
    start: State  # before the faults: nothing has tripped yet
    isolation: Isolation
    planned: bool  # work, not a fault: nothing trips, and the section is live at the start
    movable: Flags
    load_kva: Complexes  # by bus, with the load factor
    block_kva: Complexes
    cold_load: Flags  # the buses whose load is multiplied by `cold_factor`
    cold_factor: float
    rated: Limits
    limits: Limits  # `rated`, widened for what was broken before the faults or once isolated

    @property
    def isolated(self) -> State:
        """The faults merely isolated, with the healthy part supplied."""
        return self.start.changed("closed", self.isolation.boundary, False)

    def demand_kva(self, state: State) -> Complexes:
        demand = self.load_kva - self.block_kva * state.shed
        return np.where(self.cold_load, demand * self.cold_factor, demand)

    def flow(self, state: State) -> Flow:
        """The flow of a radial state while the faulted part is out of service."""
        return solve_flow(self.network, state, self.demand_kva(state), self.isolation.out_buses)

    def with_faults(self, faults: Faults, planned: bool = False) -> "Incident":
        """Add faults, or planned work, to incident that have none."""
        return self._isolating(
            isolate(self.network, faults, self.start.closed, self.movable), planned
        )

    def _isolating(self, isolation: Isolation, planned: bool) -> "Incident":
        if planned:
            isolation = replace(isolation, tripped=np.zeros_like(isolation.tripped))
        start = self.start
        if start.forming.any():  # An island with a fault in it has lost its generator.
            island = components(self.network, start.closed)
            faulted = isolation.out_buses.copy()
            faulted[self.network.branches.from_bus[isolation.out_branches & start.closed]] = True
            lost = np.isin(island[self.network.generators.bus], island[faulted])
            start = start.changed("forming", lost, False)
        new = replace(
            self, start=start, isolation=isolation, planned=planned, cold_load=isolation.affected
        )
        return replace(new, limits=new.limits.allowing(new.flow(new.isolated)))


def make_incident(
    network: Network,
    options: SwitchingOptions,
    faults: Faults | None = None,
    start: State | None = None,
    planned: bool = False,
) -> Incident:
    """`start` is the present state, where it is not the normal one."""
    normal = State.normal(network)
    start = start or normal
    movable = network.movable(options.lock)
    isolation = isolate(network, faults or Faults(), start.closed, movable)
    load_kva = network.load_kva * options.load_factor
    rated = Limits.rated(network, options.v_min, options.v_max, options.island_reserve)
    incident = Incident(
        network=network,
        start=start,
        isolation=isolation,
        planned=planned,
        movable=movable,
        load_kva=load_kva,
        block_kva=network.block_kva * options.load_factor,
        cold_load=isolation.affected,
        cold_factor=options.cold_load,
        rated=rated,
        limits=rated.allowing(solve_flow(network, normal, load_kva)),
    )
    return incident._isolating(isolation, planned)
