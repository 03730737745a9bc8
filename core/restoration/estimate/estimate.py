"""The simpler outage that a search works on, and the way between its states and real ones.

Each branch has one switch and parallels are merged. A large network is folded too, and then the
search does not count on generators that have yet to reconnect by themselves. Only the judge accepts
a plan: where it refuses one, the estimate is tightened.

On a per-phase network the moves are made on its balanced equivalent, and `phases` has their flows.
"""

from collections.abc import Iterable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from core.errors import FlowError
from core.network.backfeed import at_upper_end, upper_buses
from core.network.model import Flags, Floats, Ints
from core.network.parts import part_of
from core.network.services import dead_ends, low_voltage_buses
from core.network.state import State
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.powerflow.limits import Limits, Violation
from core.powerflow.result import Flow
from core.radial.fold import Fold, fold
from core.radial.links import Links, make_links
from core.restoration.estimate.reach import Reach

if TYPE_CHECKING:
    from core.restoration.estimate.phase_estimate import PhaseEstimate

#: A network with more buses than this is folded.
MOST_EXACT_BUSES, MOST_EXACT_PHASE_BUSES = 1000, 250


@dataclass(frozen=True, eq=False)
class Hour:
    row: int
    estimate: "Estimate"
    is_light: bool  # It binds by too much generation, so nothing is shed in it.
    is_early: bool = False  # The switching is still going on, so what has tripped is still off.


@dataclass(frozen=True, eq=False)
class Estimate:
    """`outage` starts with the faults isolated. The rows of `real` that it keeps are listed."""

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
    phases: "PhaseEstimate | None" = None
    reach: Reach | None = None
    shape: Flow | None = None  # see `fold`
    others: tuple["Hour", ...] = ()  # the other rows of a horizon that bind
    shed_share: float = 1.0  # of the horizon: how long a block is taken to be shed for

    @property
    def operations(self) -> Ints:
        """By branch: how many devices move with it."""
        return self.links.operations[self.branches]

    @property
    def upper_bus(self) -> Ints:
        """By branch: the bus that it must not feed, or else -1. See `upper_buses`."""
        upper = np.where(self.real.back_fed_already, -1, upper_buses(self.real.network))
        return np.where(upper >= 0, self.host[upper], -1)[self.branches]

    @property
    def is_folded(self) -> bool:
        return len(self.buses) < len(self.host)

    @property
    def isolating(self) -> int:
        """The operations that every plan has."""
        return int((self.real.isolated.closed != self.real.start.closed).sum())

    def expand(self, state: State) -> State:
        closed = self.links.closed.copy()
        closed[self.branches] = state.closed
        return with_holds(
            self.real.network,
            replace(self.real.isolated, closed=self.links.to_devices(closed))
            .changed("shed", self.buses, state.shed)
            .changed("output_kva", self.generators, state.output_kva)
            .changed("forming", self.generators, state.forming),
        )

    def reduce(self, state: State) -> State:
        closed, units = self.links.from_devices(state.closed)[self.branches], self.generators
        start = replace(self.outage.start, closed=closed, shed=state.shed[self.buses])
        return replace(start, output_kva=state.output_kva[units], forming=state.forming[units])

    def with_outage(self, **changes: object) -> "Estimate":
        return replace(self, outage=replace(self.outage, **changes))  # type: ignore[arg-type]

    def with_hour(
        self, row: int, moment: Outage, is_light: bool, is_early: bool = False
    ) -> "Estimate":
        hour = Hour(row, make_estimate(moment, like=self), is_light, is_early)
        return replace(self, others=(*self.others, hour))

    def tightened(
        self, state: State, violations: Iterable[Violation], margin: float, wary: bool = False
    ) -> "Estimate":
        """So that a state breaks the estimate's limits by as much as it breaks the real ones.

        A tightened limit also keeps `margin` of a rating free, or a tenth of that of a voltage.
        """
        network, outage, violations = self.real.network, self.outage, list(violations)
        limits, reach = deepcopy(outage.limits), self.reach
        for broken in (each for each in violations if each.kind == "output"):
            at = self.generators == network.generators.index[broken.element]
            output_kw = np.where(at, broken.limit * (1 - margin), np.inf)
            limits = replace(limits, output_kw=np.minimum(limits.output_kw, output_kw))
        if self.phases:
            phases = self.phases.tightened(self.reduce(state), violations, margin, wary)
            return replace(self.with_outage(limits=limits), phases=phases)
        flow = outage.flow(self.reduce(state))
        for broken in (each for each in violations if each.kind not in ("output", "backfeed")):
            over = broken.value / (broken.limit or 1)
            if broken.kind in ("reach", "breaking"):
                reach = reach and reach.tightened(self, self.reduce(state), broken, margin)
            elif broken.kind == "v_min":
                bus = self.host[network.buses.index[broken.element]]
                np.fmax.at(limits.v_min_pu, bus, flow.v_pu[bus] / over + margin / 10)
            elif broken.kind == "v_max":
                bus = self.host[network.buses.index[broken.element]]
                np.fmin.at(limits.v_max_pu, bus, flow.v_pu[bus] / over - margin / 10)
            elif broken.kind == "max_kva":
                at = network.sources.bus == network.buses.index[broken.element]
                limits.source_kva[at] = abs(flow.source_kva[at]) / over * (1 - margin)
            elif broken.kind not in ("max_a", "pickup"):
                at = self.generators == network.generators.index[broken.element]
                share = (1 - margin) / over if broken.kind == "island_kva" else 0
                limits.island_kva[at] = abs(flow.island_kva[at]) * share
            elif (branch := self.stands_for[row := broken.branch(network)]) >= 0:
                np.fmin.at(limits.max_a, branch, flow.i_a[branch] / over * (1 - margin))
            else:  # Only a higher voltage lowers the current of a fixed load.
                bus = self.host[network.branches.to_bus[row]]
                np.fmax.at(limits.v_min_pu, bus, flow.v_pu[bus] * over + margin / 10)
        limits = limits.allowing(outage.flow(outage.start))
        return replace(self.with_outage(limits=limits), reach=reach)


def make_estimate(real: Outage, may_fold: bool = True, like: Estimate | None = None) -> Estimate:
    """One that is `like` that of another hour has the same rows, and leaves protection to it."""
    network, real = real.network, real.as_searched
    if not network.per_phase:
        estimate = _balanced_estimate(
            real, may_fold and len(network.buses) > MOST_EXACT_BUSES, like
        )
        return estimate if like else replace(estimate, reach=Reach.of(estimate))
    from core.powerflow.phases.reduce import controlled_buses
    from core.restoration.estimate.phase_estimate import PhaseEstimate

    folds = may_fold and len(network.buses) > MOST_EXACT_PHASE_BUSES
    estimate = replace(
        _balanced_estimate(real.balanced, folds, like, controlled_buses(network)), real=real
    )
    return replace(estimate, phases=PhaseEstimate(estimate))


def _balanced_estimate(
    real: Outage, folds: bool, like: Estimate | None, staying: Flags | bool = False
) -> Estimate:
    network, isolation, isolated = real.network, real.isolation, real.isolated
    movable = real.movable & ~isolation.boundary & ~(at_upper_end(network) & isolated.closed)
    links = like.links if like else make_links(network, isolated.closed, movable)
    given = real.limits
    limits = Limits(
        given.v_min_pu,
        given.v_max_pu,
        links.ratings_a(given.most_a),
        given.source_kva,
        given.island_kva,
    )
    limits = replace(limits, output_kw=given.output_kw)
    outage = _on(real, links, limits)
    size_kva = real.size_kva
    buses, branches, units = (
        np.arange(len(table)) for table in (network.buses, network.branches, network.generators)
    )
    worth_kva = size_kva * network.buses.priority
    exact = Estimate(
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
    if folds:
        return _folded(exact, staying, like.shape if like else None)
    if len(network.parallels.rows):
        return exact.with_outage(limits=limits.allowing(outage.flow(outage.start)))
    return exact


def _on(real: Outage, links: Links, limits: Limits) -> Outage:
    """The outage with links for devices."""
    isolation, none = real.isolation, np.zeros(len(links.leader), bool)
    tripped = real.network.devices.any_on_branch(isolation.tripped)
    return replace(
        real,
        network=links.network,
        start=replace(real.isolated, closed=links.closed),
        isolation=replace(isolation, boundary=none, tripped=tripped, assumed=none, stuck=none),
        movable=links.movable,
        limits=limits,
        horizon=None,
        counted_kva=None,
        given_up=None,
    )


def _folded(exact: Estimate, staying: Flags | bool, shape: Flow | None) -> Estimate:
    large, real = exact.outage, exact.real
    network, isolation, start = large.network, large.isolation, large.start
    generators, ends = network.generators, (network.branches.from_bus, network.branches.to_bus)
    waiting = generators.automatic & isolation.affected[generators.bus]
    reference = _reference(real, waiting)

    kept = exact.sheddable | start.shed | staying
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
        output_factor=None if large.output_factor is None else large.output_factor[units],
    )
    return replace(
        exact,
        outage=replace(outage, limits=limits.allowing(outage.flow(outage.start))),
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
    """The flow before the faults, but with the affected load as it is when it is picked up."""
    with suppress(FlowError):
        if waiting.any() or real.cold_factor != 1:
            return real.flow(State.normal(real.network).changed("output_kva", waiting, 0))
    return real.normal_flow


def _healthy_spurs(outage: Outage) -> Flags:
    """The branches into dead ends of healthy buses, which no plan may open."""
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
