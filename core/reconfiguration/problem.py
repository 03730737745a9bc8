"""The reconfiguration problem: to find the radial topology whose losses cost the least."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import FlowError, InputError
from core.network.backfeed import at_upper_end, back_fed
from core.network.balanced import phase_share
from core.network.levels import planned_loads
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.services import joined_to, low_voltage_buses, service_buses, workable, worked
from core.network.state import State
from core.network.tables import Levels
from core.network.topology import meshes
from core.powerflow.faults.cover import cover_of
from core.powerflow.flow import solve_flow, with_holds
from core.powerflow.limits import Limits
from core.powerflow.result import Flow
from core.powerflow.service_limits import (
    guiding,
    with_services,
    without_overloaded_spurs,
    without_services,
)
from core.radial.links import Links, make_links
from core.reconfiguration.options import PlanningOptions
from core.text import listing, tr

#: While its voltage stays within the limits, a spur's current rises by this factor at most.
SPUR_GAIN = 1.15


@dataclass(frozen=True, eq=False)
class ReconfigurationProblem:
    """Choose which `movable` links are closed, so that the `live` buses are fed radially.

    Every other link keeps its normal state. The cost is `weights` times the loss in kW by level.
    """

    network: Network
    links: Links  # of its balanced equivalent, which is what the kernels search
    levels: Levels
    load_kva: Complexes  # by level and bus, with the load factor; generators are not in it
    nominal_kva: Complexes  # by bus: the load at which `loss_kw` is reported
    live: Flags  # by bus: supplied in the normal state, and so in every topology
    movable: Flags  # by link: an unlocked switch between two live buses
    limits: Limits  # what the searches keep at every level; `limits_in` judges a result
    rated: Limits  # `limits`, and those of all the `services` too
    services: Flags  # by bus: low voltage that sets no limit, unless a switch is worked there
    loops: int  # the meshes of the normal state that are to be opened, with one operation each
    max_operations: int | None
    output_kva: Complexes | None = None  # by level and generator, if not their present outputs

    @property
    def level_names(self) -> tuple[str, ...]:
        return self.levels.name

    @property
    def weights(self) -> Floats:
        """Return the cost of a kW of loss at each level."""
        return self.levels.hours * self.levels.price_per_kwh

    @cached_property
    def balanced(self) -> "ReconfigurationProblem":
        """Return the balanced equivalent's problem, where no tie that lacks a phase may close."""
        network, branches = self.network, self.network.branches
        if not network.per_phase:
            return self
        whole = np.asarray(network.wiring.present.all(axis=1))
        is_whole = (branches.phases == 0) & whole[branches.from_bus] & whole[branches.to_bus]
        share = phase_share(network)
        limits, rated = (replace(one, max_a=one.max_a * share) for one in (self.limits, self.rated))
        movable = self.movable & (is_whole | self.links.closed)
        return replace(self, network=self.links.whole, limits=limits, rated=rated, movable=movable)

    def limits_in(self, closed: Flags) -> Limits:
        """Return the limits of a topology, which is by device."""
        network, normal = self.network, State.normal(self.network)
        held = worked(network, self.services, normal, replace(normal, closed=closed))
        return without_services(self.rated, network, self.services & ~held)

    @cached_property
    def low_voltage_ties(self) -> Flags:
        """Mark the links that are ties at low voltage.

        The searches know neither what these would feed backwards, nor all their limits.
        """
        low, branches = low_voltage_buses(self.network), self.network.branches
        return self.movable & ~self.links.closed & (low[branches.from_bus] | low[branches.to_bus])

    def feeds_backwards(self, closed: Flags) -> bool:
        """Return whether a topology energises a distribution transformer from its low side."""
        state = replace(State.normal(self.network), closed=self.links.to_devices(closed))
        return bool(back_fed(self.network, state).any())

    def with_units_at(self, buses: Ints) -> "ReconfigurationProblem":
        """Return the problem with the limits that generators at these buses can affect.

        Those are the limits of the low voltage around them. A spur above them that is overloaded
        may stay so, but its current may rise only by `SPUR_GAIN`.
        """
        network, max_a = self.network, self.limits.max_a
        held = joined_to(network, self.services, buses, network.devices.closed)
        sites = np.bincount(buses, minlength=len(network.buses))
        spurs = np.isinf(self.rated.max_a) & np.isfinite(network.rated_a)
        spurs &= meshes(network).sums_below(sites) > 0
        most_a = SPUR_GAIN * np.max([network.rated_a, *(f.i_a for f in self.normal_flows)], axis=0)
        rated = replace(self.rated, max_a=np.where(spurs, most_a, self.rated.max_a))
        limits = replace(self.limits, max_a=np.where(spurs, most_a, max_a))
        limits = with_services(limits, network, held, rated)
        return replace(self, limits=limits, rated=rated, services=self.services & ~held)

    @property
    def normal_flows(self) -> list[Flow]:
        """Return the normal topology's flow at each level at which it has a solution."""
        flows = []
        for level in range(len(self.levels)):
            with suppress(FlowError):
                flows.append(self.level_flow(self.normal, level))
        return flows

    @property
    def normal(self) -> Flags:
        """Return the closed links of the normal state, as a new array."""
        return self.links.closed.copy()

    @cached_property
    def link_limits(self) -> Limits:
        """Return `limits` with a rating for each link, in place of each branch."""
        return replace(self.limits, max_a=self.links.ratings_a(self.balanced.limits.max_a))

    def operations(self, closed: Flags) -> int:
        return int(self.links.operations @ (closed != self.links.closed))

    @cached_property
    def net_kva(self) -> Complexes:
        """Return the load less the generators' present output, by level and bus."""
        generators = self.network.generators
        output = np.zeros(len(self.network.buses), np.complex128)
        np.add.at(output, generators.bus, generators.p_kw + 1j * generators.q_kvar)
        return self.load_kva - output

    def flow(self, closed: Flags, load_kva: Complexes, level: int | None = None) -> Flow:
        """Return the flow of a topology of links. Raise `FlowError` if it has no solution."""
        state = replace(State.normal(self.network), closed=self.links.to_devices(closed))
        if self.output_kva is not None and level is not None:
            state = replace(state, output_kva=self.output_kva[level])
        return solve_flow(self.network, with_holds(self.network, state), load_kva)

    def level_flow(self, closed: Flags, level: int) -> Flow:
        try:
            return self.flow(closed, self.load_kva[level], level)
        except FlowError as error:
            name = self.level_names[level]
            raise FlowError(tr("At level '{level}': {cause}", level=name, cause=error)) from None


def make_problem(network: Network, options: PlanningOptions) -> ReconfigurationProblem:
    network = network.as_studied(options.balanced)
    branches = network.branches
    loads = planned_loads(network, options.at, options.profile_levels, options.load_factor)
    levels = loads.levels
    closed, free = network.devices.closed, network.movable(options.lock)
    free &= ~(at_upper_end(network) & closed)
    services = service_buses(network, options.low_voltage_limits)
    searched = _equivalent(network, services, free) if network.per_phase else network
    links = make_links(searched, closed, free, _may_open(network))
    topology = meshes(links.network)
    live, loops = topology.supplied, len(topology.loop_branches)
    if options.max_operations is not None and options.max_operations < loops:
        links, loops = make_links(searched, closed, free), 0
    movable = links.movable & live[branches.from_bus] & live[branches.to_bus]
    limits = Limits.rated(network, options).allowing_cover(cover_of(network, State.normal(network)))
    limits = replace(limits, max_a=limits.most_a, pickup_a=np.inf)
    if not options.ratings:
        limits = replace(limits, max_a=limits.max_a + np.inf, source_kva=limits.source_kva + np.inf)
    if network.per_phase and (
        phases := solve_flow(network, None, 0 * network.load_kva, True).phases
    ):
        limits = replace(limits, may_be_short=phases.short, least_served=phases.served)
    rows = _level_rows(network, levels.name, options.level)
    problem = ReconfigurationProblem(
        network=network,
        links=links,
        levels=levels.take(np.array(rows)),
        load_kva=loads.level_kva[rows],
        nominal_kva=loads.nominal_kva,
        live=live,
        movable=movable,
        limits=limits,
        rated=limits,
        services=services,
        loops=loops,
        max_operations=options.max_operations,
    )
    return _with_what_switching_decides(problem)


def _equivalent(network: Network, services: Flags, movable: Flags) -> Network:
    """Return the balanced equivalent, with next to no impedance where no switch changes a loss.

    Its loads draw constant power, so a weak service could leave it with no flow at all.
    """
    equivalent, units = network.balanced, np.zeros(len(network.generators), bool)
    idle = services & ~workable(network, services, movable & ~network.devices.closed, units)
    old = equivalent.branches
    scale = np.where(idle[old.from_bus] | idle[old.to_bus], 1e-3, 1)
    branches = replace(old, r_ohm=old.r_ohm * scale, x_ohm=old.x_ohm * scale)
    return replace(equivalent, branches=branches) if idle.any() else equivalent


def _may_open(network: Network) -> Flags:
    """Return the branches of the meshes that are to be opened: those above low voltage."""
    tree, low, branches = meshes(network), low_voltage_buses(network), network.branches
    is_low = low[branches.from_bus] | low[branches.to_bus]
    found = np.zeros_like(is_low)
    for twin in sorted(tree.loop_branches.tolist(), key=is_low.__getitem__):
        found[tree.loop(twin)] = not is_low[twin]
    return found


def _with_what_switching_decides(problem: ReconfigurationProblem) -> ReconfigurationProblem:
    """Return the problem without the limits that no switching can affect.

    These are the limits of the services, and of the spurs that are overloaded at any level.
    """
    network, rated, flows = problem.network, problem.rated, problem.normal_flows
    for flow in flows:
        rated = without_overloaded_spurs(rated, network, State.normal(network), flow.i_a)
    limits = without_services(rated, network, problem.services)
    ties = ~network.devices.closed & problem.movable[network.devices.branch]
    buses = workable(network, problem.services, ties, np.zeros(len(network.generators), bool))
    if buses.any():
        limits = with_services(limits, network, buses, guiding(rated, network, flows))
    return replace(problem, limits=limits, rated=rated)


def _level_rows(network: Network, names: tuple[str, ...], level: str | None) -> list[int]:
    if level is None:
        return list(range(len(names)))
    if level not in names:
        raise InputError(
            tr(
                "{network} has no level '{level}'. Its levels are: {levels}.",
                network=network.name,
                level=level,
                levels=listing(names, most=24),
            )
        )
    return [names.index(level)]
