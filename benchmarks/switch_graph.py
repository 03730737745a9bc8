"""Zones, dark sections and ties of a network, worked out apart from the engine."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csgraph


class Section(NamedTuple):
    buses: np.ndarray  # a mask
    ties: list[int]  # open switches from it to a bus that has supply, or to another dark section


class SwitchGraph:
    """A state of the network is a mask of its closed branches."""

    def __init__(
        self,
        bus_count: int,
        ends: np.ndarray,
        is_switch: np.ndarray,
        normal: np.ndarray,
        sources: np.ndarray,
    ) -> None:
        self.bus_count, self.ends, self.is_switch = bus_count, ends, is_switch
        self.normal, self.sources = normal, sources
        self.zone = self.parts(normal & ~is_switch)

    def _matrix(self, closed: np.ndarray) -> coo_array:
        pairs = tuple(self.ends[closed].T.astype(np.int32))
        return coo_array((np.ones(closed.sum()), pairs), (self.bus_count, self.bus_count))

    def parts(self, closed: np.ndarray) -> np.ndarray:
        return csgraph.connected_components(self._matrix(closed), directed=False)[1]

    def live(self, closed: np.ndarray) -> np.ndarray:
        part = self.parts(closed)
        return np.isin(part, part[self.sources])

    def depth(self, closed: np.ndarray) -> np.ndarray:
        """Count the branches from each bus to its source. A dead bus has infinity."""
        matrix = self._matrix(closed).tocsr()
        return csgraph.dijkstra(matrix, False, self.sources, unweighted=True, min_only=True)

    def boundary(self, bus: int) -> np.ndarray:
        return self.is_switch & (self.zone[self.ends] == self.zone[bus]).any(axis=1)

    def isolated(self, bus: int) -> np.ndarray:
        return self.normal & ~self.boundary(bus)

    def dark_sections(self, bus: int) -> list[Section]:
        """Return what loses its supply, outside the zone, once a fault on the bus is isolated."""
        closed = self.isolated(bus)
        is_healthy = self.live(self.normal) & (self.zone != self.zone[bus])
        is_tie = self.is_switch & ~self.normal & is_healthy[self.ends].all(axis=1)
        part, sections = self.parts(closed), []
        for number in np.unique(part[is_healthy & ~self.live(closed)]):
            buses = part == number
            ties = np.flatnonzero(is_tie & (buses[self.ends].sum(axis=1) == 1))
            sections.append(Section(buses, ties.tolist()))
        return sections
