"""A part of a network that can be studied alone, so that work follows the fault, not the city.

A source holds its voltage, so feeders meet only in its rating: those left out become a fixed load
on the source's bus, and the flows in the rest are exactly those of the whole network.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.network.faults import Isolation
from core.network.model import Flags, Ints
from core.network.state import State
from core.network.topology import components
from core.powerflow.flow import Flow
from core.powerflow.limits import Limits
from core.switching.incident import Incident

#: A network up to this size is not cut, and each faulted feeder may draw in this many buses.
REGION_BUSES = 2000
#: How many ties away from a faulted feeder load may be moved, in a network that is cut.
REGION_RINGS = 4


@dataclass(frozen=True, eq=False)
class Region:
    """The masks mark the region's elements in the whole network."""

    whole: Incident
    incident: Incident
    buses: Flags
    branches: Flags
    generators: Flags

    @cached_property
    def sources(self) -> Flags:
        return self.buses[self.whole.network.sources.bus]

    def inside(self, state: State) -> State:
        return _state_part(state, self.buses, self.branches, self.generators)

    def outside(self, state: State) -> State:
        """The whole network's state, with the rest as it is once the faults are isolated."""
        return (
            self.whole.isolated.changed("closed", self.branches, state.closed)
            .changed("shed", self.buses, state.shed)
            .changed("output_kva", self.generators, state.output_kva)
            .changed("forming", self.generators, state.forming)
        )


class Feeders:
    """A network's feeders and their ties. Feeders that share a bus normally or now count as one."""

    def __init__(self, incident: Incident) -> None:
        self.incident = incident
        network = incident.network
        self._start, self._end = network.branches.from_bus, network.branches.to_bus
        self._is_source = np.zeros(len(network.buses), bool)
        self._is_source[network.sources.bus] = True
        self._at_source = self._is_source[self._start] | self._is_source[self._end]
        closed = network.branches.closed | incident.start.closed
        #: A number for each bus; a source bus has one of its own.
        self.label = components(network, closed & ~self._at_source)
        self._size = np.bincount(self.label)
        self._heads = np.flatnonzero(self._at_source)

    def prepare(self) -> None:
        """Do now what the first cut would have to."""
        _ = self.isolated_flow, self._neighbours

    @cached_property
    def isolated_flow(self) -> Flow:
        return self.incident.flow(self.incident.isolated)

    def around(self, buses: Flags | Ints) -> Region:
        """The feeders of these buses, and their neighbours ring by ring."""
        if len(self.label) <= REGION_BUSES:
            return self._crop(np.ones(len(self.label), bool))
        ring = np.unique(self.label[buses]).tolist()
        room = REGION_BUSES * len(ring) - self._size[ring].sum()
        chosen = dict.fromkeys(ring)
        for count in range(REGION_RINGS):
            outer = []
            for feeder in (other for near in ring for other in self._neighbours[near]):
                if feeder not in chosen and (count == 0 or self._size[feeder] <= room):
                    chosen[feeder] = None
                    room -= self._size[feeder]
                    outer.append(feeder)
            ring = outer
        return self._crop(self._on(list(chosen)))

    def changed_by(self, state: State) -> Region:
        """The feeders in which anything differs between normal, now and `state`."""
        incident, network = self.incident, self.incident.network
        if len(self.label) <= REGION_BUSES / 10:
            return self._crop(np.ones(len(self.label), bool))
        isolation, normal = incident.isolation, State.normal(network)
        buses = isolation.out_buses | isolation.affected
        branches = isolation.boundary | isolation.tripped
        for other in (incident.start, state):
            buses |= other.shed
            branches |= other.closed != normal.closed
            changed = other.forming | (other.output_kva != normal.output_kva)
            buses[network.generators.bus[changed]] = True
        buses[self._start[branches]] = buses[self._end[branches]] = True
        return self._crop(self._on(self.label[buses]))

    @cached_property
    def _neighbours(self) -> dict[int, list[int]]:
        """Across ties, and across sources, where one feeder can make room for another."""
        neighbours = defaultdict(list)
        left, right = self.label[self._start], self.label[self._end]
        rows = np.flatnonzero((left != right) & (self.incident.movable | self._at_source))
        rows = rows[np.argsort(self._at_source[rows], kind="stable")]
        for a, b in zip(left[rows].tolist(), right[rows].tolist(), strict=True):
            neighbours[a].append(b)
            neighbours[b].append(a)
        return neighbours

    def _on(self, feeders: Ints | list[int]) -> Flags:
        chosen = np.zeros(len(self._size), bool)
        chosen[feeders] = True
        return chosen[self.label]

    def _crop(self, buses: Flags) -> Region:
        whole, network = self.incident, self.incident.network
        fed = buses & ~self._is_source
        heads = self._heads[fed[self._start[self._heads]] | fed[self._end[self._heads]]]
        buses[self._start[heads]] = buses[self._end[heads]] = True
        branches = buses[self._start] & buses[self._end]
        sources, generators = buses[network.sources.bus], buses[network.generators.bus]
        if buses.all():
            return Region(whole, whole, buses, branches, generators)

        def limits_part(limits: Limits) -> Limits:
            return Limits(
                limits.v_min_pu[buses],
                limits.v_max_pu[buses],
                limits.max_a[branches],
                limits.source_kva[sources],
                limits.island_kva[generators],
            )

        cut = whole.isolation
        part = replace(
            whole,
            network=network.part(buses),
            start=_state_part(whole.start, buses, branches, generators),
            isolation=Isolation(
                cut.out_buses[buses],
                cut.out_branches[branches],
                cut.boundary[branches],
                cut.tripped[branches],
                cut.affected[buses],
                cut.healthy[buses],
            ),
            movable=whole.movable[branches],
            load_kva=whole.load_kva[buses],
            block_kva=whole.block_kva[buses],
            cold_load=whole.cold_load[buses],
            rated=limits_part(whole.rated),
            limits=limits_part(whole.limits),
        )
        left_out_kva = self.isolated_flow.source_kva[sources] - part.flow(part.isolated).source_kva
        part.load_kva[part.network.sources.bus] += left_out_kva
        return Region(whole, part, buses, branches, generators)


def _state_part(state: State, buses: Flags, branches: Flags, generators: Flags) -> State:
    return State(
        state.closed[branches],
        state.shed[buses],
        state.output_kva[generators],
        state.forming[generators],
    )
