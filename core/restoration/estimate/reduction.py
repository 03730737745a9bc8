"""A simpler balanced outage for a search to move on, and the way between its states and real ones.

Each branch has one switch and parallels are merged. A large network is folded too, and then the
search does not count on generators that have yet to reconnect by themselves.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.errors import FlowError
from core.network.backfeed import at_upper_end, upper_buses
from core.network.model import Flags, Floats, Ints
from core.network.parts import part_of
from core.network.services import dead_ends, low_voltage_buses
from core.network.state import State
from core.network.topology import components
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.powerflow.limits import Limits
from core.powerflow.result import Flow
from core.radial.fold import Fold, fold
from core.radial.links import Links, make_links


@dataclass(frozen=True, eq=False)
class Reduction:
    """A simpler `outage` that starts with the faults isolated, and the real rows that it keeps."""

    real: Outage
    outage: Outage
    links: Links
    buses: Ints
    branches: Ints
    generators: Ints
    host: Ints  # by real bus: the bus that stands for it
    stands_for: Ints  # by real branch: its branch, or -1 if it is folded into a bus
    size_kva: Floats  # by bus: the sum of |load|
    worth_kva: Floats  # the same, times priority
    sheddable: Flags  # by bus
    shape: Flow | None = None  # see `fold`

    @property
    def operations(self) -> Ints:
        """Return how many devices move with each branch."""
        return self.links.operations[self.branches]

    @property
    def upper_bus(self) -> Ints:
        """Return the bus that each branch must not feed, or else -1. See `upper_buses`."""
        upper = np.where(self.real.back_fed_already, -1, upper_buses(self.real.network))
        return np.where(upper >= 0, self.host[upper], -1)[self.branches]

    @property
    def is_folded(self) -> bool:
        return len(self.buses) < len(self.host)

    @property
    def isolating(self) -> int:
        """Return the number of operations that every plan has."""
        return int((self.real.isolated.closed != self.real.start.closed).sum())

    def expand(self, state: State) -> State:
        """Return the real state that a state of the simpler outage stands for."""
        closed = self.links.closed.copy()
        closed[self.branches] = state.closed
        isolated, islands = self.real.isolated, self.real.standing_islands
        return with_holds(
            self.real.network,
            replace(isolated, closed=self.links.to_devices(closed))
            .changed("shed", self.buses, state.shed)
            .changed("output_kva", self.generators, state.output_kva)
            .changed("forming", self.generators, state.forming)
            .changed("output_kva", islands, isolated.output_kva[islands])
            .changed("forming", islands, True),
        )

    def reduce(self, state: State) -> State:
        """Return a real state as one of the simpler outage."""
        closed, units = self.links.from_devices(state.closed)[self.branches], self.generators
        start = replace(self.outage.start, closed=closed, shed=state.shed[self.buses])
        return replace(start, output_kva=state.output_kva[units], forming=state.forming[units])

    def with_outage(self, **changes: object) -> Self:
        return replace(self, outage=replace(self.outage, **changes))  # type: ignore[arg-type]


def reduced(
    real: Outage, folds: bool, like: Reduction | None, staying: Flags | None = None
) -> Reduction:
    """Return the reduction of an outage. One that is `like` another has the same rows.

    With `staying`, the buses that a fold has to keep, `real` is a balanced equivalent. Per-phase
    flows then judge each state, so none of its own is needed.
    """
    network, isolation, isolated = real.network, real.isolation, real.isolated
    movable = real.movable & ~isolation.boundary & ~(at_upper_end(network) & isolated.closed)
    links = like.links if like else make_links(network, isolated.closed, movable)
    given = real.limits
    limits = Limits(
        given.v_min_pu,
        given.v_max_pu,
        links.ratings_a(given.most_a) if staying is None else given.most_a,
        given.source_kva,
        given.island_kva,
    )
    limits = replace(limits, output_kw=given.output_kw)
    outage = _on(real, links, limits)
    outage = replace(outage, movable=outage.movable & ~_never_off_load(outage))
    size_kva = real.size_kva
    buses, branches, units = (
        np.arange(len(table)) for table in (network.buses, network.branches, network.generators)
    )
    worth_kva = size_kva * network.buses.priority
    exact = Reduction(
        real,
        outage,
        links,
        buses,
        branches,
        units,
        buses,
        links.leader,
        size_kva,
        worth_kva,
        network.block_share > 0,
    )
    found = _folded(exact, staying, like.shape if like else None) if folds else exact
    if staying is None and (folds or len(network.parallels.rows)):
        outage = found.outage
        return found.with_outage(limits=outage.limits.allowing(outage.flow(outage.start)))
    return found


def _on(real: Outage, links: Links, limits: Limits) -> Outage:
    """Return the outage with links for devices."""
    isolation, none = real.isolation, np.zeros(len(links.leader), bool)
    tripped = real.network.devices.any_on_branch(isolation.cleared_by)
    by_device = dict.fromkeys(("boundary", "assumed", "stuck", "left_open", "urgent_devices"), none)
    return replace(
        real,
        network=links.network,
        start=replace(real.isolated, closed=links.closed),
        isolation=replace(isolation, tripped=tripped, **by_device),  # type: ignore[arg-type]
        movable=links.movable,
        limits=limits,
        horizon=None,
        counted_kva=None,
        given_up=None,
    )


def _never_off_load(outage: Outage) -> Flags:
    """Return the disconnectors that no order can move, since they would switch load current.

    Each has load on one side, and on the other a source with no load-break switch on the way.
    """
    network, isolation = outage.network, outage.isolation
    if not (is_disconnector := network.devices.dead_only).any():
        return is_disconnector
    start, end, closed = network.branches.from_bus, network.branches.to_bus, outage.start.closed
    piece = components(
        network, closed & (is_disconnector | ~outage.movable) & ~isolation.cleared_by
    )
    always_live = np.isin(piece, piece[network.sources.bus]) & isolation.healthy
    zone = components(network, closed & ~outage.movable)
    loaded = np.isin(zone, zone[outage.load_kva != 0])
    stuck = always_live[start] & loaded[end] | always_live[end] & loaded[start]
    return stuck & is_disconnector & ~isolation.cleared_by


def _folded(exact: Reduction, staying: Flags | None, shape: Flow | None) -> Reduction:
    large, real = exact.outage, exact.real
    network, isolation, start = large.network, large.isolation, large.start
    generators, ends = network.generators, (network.branches.from_bus, network.branches.to_bus)
    waiting = generators.automatic & isolation.affected[generators.bus]
    reference = _reference(real, waiting)

    kept = exact.sheddable | start.shed | (False if staying is None else staying)
    kept[network.sources.bus] = kept[generators.bus[~generators.automatic]] = True
    one_way = upper_buses(real.network) >= 0
    kept[ends[0][one_way]] = kept[ends[1][one_way]] = True
    low_voltage = low_voltage_buses(network)
    inside = isolation.affected[ends[0]] == isolation.affected[ends[1]]
    solid = start.closed & inside & (~large.movable | (low_voltage[ends[0]] & low_voltage[ends[1]]))
    solid |= start.closed & _healthy_spurs(large)
    folded = fold(network, reference, kept, solid, ~start.closed & ~large.movable, shape)

    units = np.flatnonzero(kept[generators.bus] & ~waiting)
    cold = np.where(large.cold_load, large.cold_factor, 1)
    load_kva = large.load_kva + folded.absorbed_kva / cold
    fixed = ~kept[generators.bus] & ~waiting
    np.subtract.at(load_kva, generators.bus[fixed], large.running(start).output_kva[fixed])
    buses, rows = folded.buses, folded.branches
    small = replace(
        folded.network, generators=generators.take(units, bus=folded.host[generators.bus[units]])
    )
    tables = {"buses": buses, "branches": rows, "devices": rows, "generators": units}
    tables["sources"] = np.arange(len(network.sources))
    limits = _folded_limits(large, folded, reference, units)
    outage = replace(
        large,
        network=small,
        start=part_of(start, tables),
        isolation=part_of(isolation, tables),
        movable=(large.movable & ~solid)[rows],
        load_kva=folded.shares @ load_kva,
        block_kva=large.block_kva[buses],
        cold_load=large.cold_load[buses],
        services=large.services[buses],
        rated=limits,
        limits=limits,
        output_factor=None if large.output_factor is None else large.output_factor[units],
    )
    return replace(
        exact,
        outage=outage,
        buses=buses,
        branches=rows,
        generators=units,
        host=folded.host,
        stands_for=folded.stands_for[exact.links.leader],
        size_kva=folded.shares @ exact.size_kva,
        worth_kva=folded.shares @ exact.worth_kva,
        sheddable=exact.sheddable[buses],
        shape=shape or reference,
    )


def _reference(real: Outage, waiting: Flags) -> Flow:
    """Return the flow before the faults, with the affected load as it is when it is picked up."""
    with suppress(FlowError):
        if waiting.any() or real.cold_factor != 1:
            return real.flow(State.normal(real.network).changed("output_kva", waiting, 0))
    return real.normal_flow


def _healthy_spurs(outage: Outage) -> Flags:
    """Return the branches into dead ends of healthy buses, which no plan may open."""
    branches, found = outage.network.branches, np.zeros_like(outage.movable)
    rows = np.flatnonzero(outage.start.closed | outage.movable)
    stay = ~outage.isolation.healthy
    stay[outage.network.sources.bus] = True
    ends = branches.from_bus[rows], branches.to_bus[rows]
    for _, edges, _ in dead_ends(*ends, outage.start.closed[rows], stay):
        found[rows[edges]] = True
    return found


def _folded_limits(large: Outage, folded: Fold, reference: Flow, units: Ints) -> Limits:
    limits, branches = large.limits, large.network.branches
    v_min_pu, v_max_pu = limits.v_min_pu[folded.buses], limits.v_max_pu[folded.buses]
    np.maximum.at(v_min_pu, folded.host, limits.v_min_pu / folded.gain)
    np.minimum.at(v_max_pu, folded.host, limits.v_max_pu / folded.gain)
    max_a, rows = limits.max_a[folded.branches], np.flatnonzero(folded.stands_for >= 0)
    np.minimum.at(max_a, folded.stands_for[rows], limits.max_a[rows])
    # A folded branch's current rises as its voltage falls.
    hidden = (folded.stands_for < 0) & large.start.closed & (reference.i_a <= limits.max_a)
    hosts = folded.host[branches.to_bus[hidden]]
    least_pu = reference.v_pu[folded.buses[hosts]] * reference.i_a[hidden] / limits.max_a[hidden]
    np.fmax.at(v_min_pu, hosts, least_pu)
    found = Limits(v_min_pu, v_max_pu, max_a, limits.source_kva, limits.island_kva[units])
    return replace(found, output_kw=np.asarray(limits.output_kw)[units])
