"""Everything that decides whether a state is safe: loads, limits, faults and locks."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import FlowError
from core.network.faults import Faults, Isolation, isolate
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.services import low_voltage_buses, service_branches
from core.network.state import State
from core.powerflow.flow import solve_flow, with_holds
from core.powerflow.limits import SLACK, Limits
from core.powerflow.result import Flow
from core.switching.options import SwitchingOptions
from core.switching.safeguards import Safeguard, tagged_devices


@dataclass(frozen=True, eq=False)
class Outage:
    network: Network
    start: State  # before the faults: nothing has tripped yet
    home: State  # where the way back ends: normal, but for what other incidents have moved
    isolation: Isolation
    planned: bool  # work, not a fault: nothing trips, and the section is live at the start
    movable: Flags  # by device
    load_kva: Complexes  # by bus, with the load factor
    block_kva: Complexes
    cold_load: Flags  # the buses whose load is multiplied by `cold_factor`
    cold_factor: float
    normal_flow: Flow
    services: Ints  # by bus: see `service_branches`
    rated: Limits
    limits: Limits  # `rated`, widened for what was broken before the faults or once isolated
    safeguards: tuple[Safeguard, ...] = ()  # those that earlier orders have left on
    under_tags: Flags | bool = False  # by device: it would be movable but for them

    @property
    def tripped(self) -> State:
        """Where every order begins: protection has acted."""
        return self.isolation.after_trips(self.start)

    @cached_property
    def isolated(self) -> State:
        return with_holds(self.network, self.isolation.isolated(self.start))

    @cached_property
    def prior_flow(self) -> Flow:
        """Where the regulators stood before the faults."""
        if self.network.per_phase and self.start.key != State.normal(self.network).key:
            with suppress(FlowError):
                demand_kva = self.demand_kva(self.start, np.zeros_like(self.cold_load))
                return solve_flow(self.network, self.start, demand_kva, before=self.normal_flow)
        return self.normal_flow

    @property
    def balanced(self) -> "Outage":
        """The same on the balanced equivalent, whose own flows widen its limits."""
        network = self.network.balanced
        start, rated = (
            with_holds(network, self.start),
            replace(self.rated, max_a=network.rated_a.copy()),
        )
        normal_flow = solve_flow(network, None, self.load_kva)
        new = replace(self, network=network, start=start, home=with_holds(network, self.home))
        new = replace(new, normal_flow=normal_flow, rated=rated, limits=rated.allowing(normal_flow))
        return new._isolating(self.isolation, self.planned)

    def lost_share(self, flow: Flow) -> Floats:
        """By bus outside the zone: the share of its load that had supply and now has none."""
        isolation, normal = self.isolation, self.normal_flow
        if not flow.phases:
            return (isolation.affected & ~flow.supplied).astype(np.float64)
        had = np.where(normal.supplied, normal.served, 1) * (isolation.affected | isolation.healthy)
        return np.asarray(np.maximum(had - flow.served, 0))

    def may_parallel(self, options: SwitchingOptions) -> bool:
        """Whether transfers are made before they are broken, where the parallel is safe."""
        is_planned = self.planned or not self.isolation.takes_out
        return options.make_before_break or (is_planned and not options.break_before_make)

    def demand_kva(self, state: State, cold: Flags | None = None) -> Complexes:
        """`cold` (default: all) marks the buses that have been dark, so that cold load counts."""
        demand_kva = self.load_kva - self.block_kva * state.shed
        if self.cold_factor != 1:
            demand_kva[self.cold_load & (True if cold is None else cold)] *= self.cold_factor
        return demand_kva

    def flow(self, state: State) -> Flow:
        """Of a final state: what it feeds backwards is held, and the other controls are at rest."""
        state = with_holds(self.network, state)
        return solve_flow(self.network, state, self.demand_kva(state), before=self.prior_flow)

    def with_faults(self, faults: Faults, planned: bool = False) -> "Outage":
        """Add faults, or planned work, to an outage that has none."""
        isolation = isolate(self.network, faults, self.start, self.movable, planned, self.home)
        return self._isolating(isolation, planned)

    def guarded(self, safeguards: tuple[Safeguard, ...]) -> "Outage":
        """With what earlier orders have left on. A tagged device does not move."""
        if not safeguards:
            return self
        held = self.movable & tagged_devices(self.network, safeguards)
        return replace(self, safeguards=safeguards, movable=self.movable & ~held, under_tags=held)

    def releases_first(self, target: State) -> bool:
        """Whether an order is the way back to normal, which begins by taking safeguards off."""
        has_only_those = bool(self.safeguards) and not self.isolation.takes_out
        return has_only_those and target.key == self.home.key

    @property
    def returns_to_normal(self) -> bool:
        return self.home.key == State.normal(self.network).key

    @property
    def released(self) -> "Outage":
        return replace(self, movable=self.movable | self.under_tags)

    def repaired(self, state: State) -> "Outage":
        """The outage of the way back from `state`: nothing is out, and no load is cold."""
        isolation = Isolation.none(self.network, self.isolation.was_live)
        return replace(
            self,
            start=state,
            isolation=isolation,
            planned=False,
            # A device that failed away from its normal position is repaired with the rest.
            movable=self.released.movable | (state.closed != self.home.closed),
            cold_load=isolation.affected,
        )

    def _isolating(self, isolation: Isolation, planned: bool) -> "Outage":
        start = isolation.without_islands(self.network, self.start)
        new = replace(
            self, start=start, isolation=isolation, planned=planned, cold_load=isolation.affected
        )
        limits = new.limits.allowing(flow := new.flow(new.isolated))
        if flow.phases:
            limits = replace(limits, least_served=flow.served * isolation.healthy)
        limits.max_a[new._overloaded_services()] = np.inf
        return replace(new, limits=limits)

    def _overloaded_services(self) -> Ints:
        """Those overloaded before the faults, or at low voltage by their cold load alone."""
        buses = np.flatnonzero(self.services >= 0)
        rows = self.services[buses]
        i_a = self.normal_flow.i_a[rows]
        if self.cold_factor > 1 and len(rows):
            i_a[(self.cold_load & low_voltage_buses(self.network))[buses]] *= self.cold_factor
        return rows[i_a > self.rated.max_a[rows] * (1 + SLACK)]


def make_outage(
    network: Network,
    options: SwitchingOptions,
    faults: Faults | None = None,
    start: State | None = None,
    planned: bool = False,
    home: State | None = None,
) -> Outage:
    """`start` is the present state and `home` the one to return to, where they are not normal."""
    network = network.as_studied(options.balanced)
    normal = State.normal(network)
    start, home = start or normal, with_holds(network, home) if home else normal
    if len(start.held) != len(normal.held):  # It was made on the other model.
        start = with_holds(network, start)
    movable = network.movable(options.lock)
    isolation = isolate(network, faults or Faults(), start, movable, planned, home)
    load_kva = network.load_kva * options.load_factor
    rated = Limits.rated(network, options, options.island_reserve)
    normal_flow = solve_flow(network, normal, load_kva)
    outage = Outage(
        network=network,
        start=start,
        home=home,
        isolation=isolation,
        planned=planned,
        movable=movable,
        load_kva=load_kva,
        block_kva=network.block_kva * options.load_factor,
        cold_load=isolation.affected,
        cold_factor=options.cold_load,
        normal_flow=normal_flow,
        services=service_branches(network),
        rated=rated,
        limits=rated.allowing(normal_flow),
    )
    return outage._isolating(isolation, planned)
