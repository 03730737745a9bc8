"""The part of a network that an exact model covers.

An *arc* is a branch in one direction, in which it feeds the bus at its *head* from the bus at its
*tail*. A *root* is a bus that needs no feed, such as a source's.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property

import networkx as nx
import numpy as np

from core.network.model import Flags, Floats, Network
from core.powerflow.grid import ISLAND_V_PU
from core.powerflow.layout import grid_of
from core.powerflow.limits import Limits

#: Limits are widened by this share, so that rounding in the solver cannot cut off a valid state.
MARGIN = 2e-6
#: The power flow gives up below this voltage, so no valid state has a lower one.
COLLAPSE_PU = 0.1
#: This imaginary bus feeds every generator that forms an island.
ISLANDS = -1
_ALL_ROOTS = -2


@dataclass(frozen=True, eq=False)
class Arc:
    """An ideal transformer of `gain`, then a pi section.

    Values are per unit, at the head's side.
    """

    edge: int  # a branch; or ~g, for generator g forming an island
    tail: int
    head: int
    gain: float = 1.0
    z: complex = 0j
    half_y: complex = 0j
    max_i: float = np.inf
    bridge: bool = False  # it is the only way to its head
    always_used: bool = False  # it is in use whenever its tail is supplied


@dataclass(frozen=True, eq=False)
class Region:
    """The buses and branches that are modelled. Its masks are by bus or by branch.

    `roots` gives the lowest and highest voltage of each root, in per unit.
    """

    network: Network
    limits: Limits
    roots: dict[int, tuple[float, float]]
    required: Flags  # buses that must be supplied
    usable: Flags  # branches that may be closed; they decide which buses the region holds
    solid: Flags  # usable branches that cannot open
    island_generators: list[int] = field(default_factory=list)  # generators that may form an island

    @cached_property
    def meshes(self) -> list[tuple[Arc | None, list[int]]]:
        """Return the sets of buses that loops join, each with the bridge that feeds it.

        Each set comes after the one that it hangs from. The first has no bridge: it holds the loops
        that pass through a root.
        """
        graph, pairs = nx.MultiGraph(), {}
        graph.add_node(_ALL_ROOTS)
        for pair in self._pairs:
            graph.add_edge(self._node(pair[0].tail), self._node(pair[0].head))
            pairs.update({(self._node(arc.tail), self._node(arc.head)): arc for arc in pair})
        bridges = defaultdict(list)
        for one, other in list(nx.bridges(graph, _ALL_ROOTS)):
            graph.remove_edge(one, other)
            bridges[one].append(other)
            bridges[other].append(one)
        meshes: list[tuple[Arc | None, list[int]]] = []
        waiting: list[Arc | None] = [None]
        while waiting:
            entry = waiting.pop()
            nodes = nx.node_connected_component(graph, entry.head if entry else _ALL_ROOTS)
            meshes.append((entry, sorted(nodes - {_ALL_ROOTS})))
            for node in sorted(nodes):
                for below in bridges[node]:
                    bridges[below].remove(node)
                    arc = pairs[node, below]
                    always_used = self.required[arc.head] or (
                        arc.edge >= 0 and self.solid[arc.edge]
                    )
                    waiting.append(replace(arc, bridge=True, always_used=bool(always_used)))
        return meshes

    @cached_property
    def buses(self) -> list[int]:
        """Return the buses that can be supplied, other than the roots."""
        return [bus for _, buses in self.meshes for bus in buses]

    @cached_property
    def arcs(self) -> list[Arc]:
        arcs = [entry for entry, _ in self.meshes if entry]
        bridged, entered = {arc.edge for arc in arcs}, {arc.head for arc in arcs}
        fed = set(self.buses) - entered
        pairs = (pair for pair in self._pairs if pair[0].edge not in bridged)
        return arcs + [arc for pair in pairs for arc in pair if arc.head in fed]

    @cached_property
    def into(self) -> dict[int, list[Arc]]:
        """Return the arcs that can feed each bus."""
        return self._grouped("head")

    @cached_property
    def out_of(self) -> dict[int, list[Arc]]:
        """Return the arcs that each bus can feed."""
        return self._grouped("tail")

    @cached_property
    def along(self) -> dict[int, list[Arc]]:
        """Return the arcs of each edge: one for each direction in which it can feed."""
        return self._grouped("edge")

    @cached_property
    def open_ended(self) -> dict[int, list[tuple[int, complex]]]:
        """Return by bus the branches that stay joined to it when open, with their admittance."""
        grid, found = grid_of(self.network), defaultdict(list)
        for link in np.flatnonzero(grid.open_y).tolist():
            row = int(grid.link_branch[link])
            bus = grid.from_bus[row] + grid.to_bus[row] - grid.link_bus[link]
            found[int(bus)].append((row, complex(grid.open_y[link])))
        return dict(found)

    @cached_property
    def squared_voltages(self) -> tuple[Floats, Floats]:
        """Return the lowest and highest squared voltage of each bus.

        The last is that of `ISLANDS`.
        """
        low = np.r_[np.maximum(self.limits.v_min_pu * (1 - MARGIN), COLLAPSE_PU), ISLAND_V_PU]
        high = np.r_[self.limits.v_max_pu * (1 + MARGIN), ISLAND_V_PU]
        for bus, (lowest, highest) in self.roots.items():
            low[bus], high[bus] = max(lowest, COLLAPSE_PU), highest
        return low**2, high**2

    def is_root(self, bus: int) -> bool:
        return bus == ISLANDS or bus in self.roots

    def _node(self, bus: int) -> int:
        return _ALL_ROOTS if self.is_root(bus) else bus

    def _grouped(self, key: str) -> dict[int, list[Arc]]:
        groups = defaultdict(list)
        for arc in self.arcs:
            groups[getattr(arc, key)].append(arc)
        return groups

    @cached_property
    def _pairs(self) -> list[tuple[Arc, ...]]:
        """Return both arcs of each usable branch, and then one for each island generator."""
        grid, sites = grid_of(self.network), self.network.generators.bus
        max_i = self.limits.max_a / grid.base_a * (1 + MARGIN)
        pairs: list[tuple[Arc, ...]] = []
        for row in np.flatnonzero(self.usable).tolist():
            start, end = int(grid.from_bus[row]), int(grid.to_bus[row])
            ratio, z, y = float(grid.ratio[row]), complex(grid.z[row]), complex(grid.half_y[row])
            forward = Arc(row, start, end, 1 / ratio, z, y, float(max_i[row]) * ratio)
            back = Arc(row, end, start, ratio, z * ratio**2, y / ratio**2, float(max_i[row]))
            pairs.append((forward, back))
        pairs += [(Arc(~unit, ISLANDS, int(sites[unit])),) for unit in self.island_generators]
        return [pair for pair in pairs if self._node(pair[0].tail) != self._node(pair[0].head)]
