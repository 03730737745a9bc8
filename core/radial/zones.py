"""A network as switching sees it: zones, in which nothing can be switched, joined by devices."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from core.errors import LoopError
from core.network.graph import label_nodes
from core.network.model import Flags, Floats, Ints, Network
from core.network.topology import Tree
from core.powerflow.forest import build_forest, make_forest
from core.powerflow.grid import Grid, bare_grid
from core.text import tr

_latest: WeakKeyDictionary[Network, tuple[bytes, "Zones"]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Zones:
    """Edge k is device k. What lies between two devices of one branch is a zone with no bus."""

    count: int
    of_bus: Ints
    near: Ints  # by device: the zone on its from side
    far: Ints
    grid: Grid

    def total(self, by_bus: Floats | Flags) -> Floats:
        return np.bincount(self.of_bus, by_bus, self.count).astype(np.float64)

    def trace(self, closed: Flags, root_buses: Ints) -> Tree:
        """A device that would close a loop is left out."""
        forest, roots = make_forest(self.count), self.of_bus[root_buses]
        size = build_forest(self.grid, np.array(closed), roots, np.ones(len(roots)), forest)
        if size < 0:
            raise LoopError(tr("Two sources share one bus."))
        order, up = forest.bus[:size], forest.up[:size]
        parent, edge = np.full((2, self.count), -1)
        parent[order], edge[order] = np.where(up < 0, -1, order[up]), forest.branch[:size]
        return Tree(order, parent, edge)


def zones_of(network: Network, solid: Flags) -> Zones:
    """`solid` marks the devices that stay closed whatever happens."""
    key, zones = _latest.get(network, (b"", None))
    if zones is None or key != solid.tobytes():
        zones = _find_zones(network, solid)
        _latest[network] = solid.tobytes(), zones
    return zones


def _find_zones(network: Network, solid: Flags) -> Zones:
    devices, branches, buses = network.devices, network.branches, len(network.buses)
    after = buses + np.arange(len(devices)) - devices.branch
    tail, head = after - 1, after
    tail[devices.first[:-1]], head[devices.first[1:] - 1] = branches.from_bus, branches.to_bus
    zone = np.arange(buses + len(devices) - len(branches))
    if solid.any():
        zone = label_nodes(len(zone), tail[solid], head[solid])
    count, near, far = int(zone.max()) + 1, zone[tail], zone[head]
    return Zones(count, zone[:buses], near, far, bare_grid(count, near, far))
