"""A network as switching sees it: *zones*, in which nothing can be switched, joined by devices."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from core.errors import LoopError
from core.jit import kernel
from core.network.graph import label_nodes
from core.network.model import Flags, Floats, Ints, Network
from core.network.topology import Tree
from core.powerflow.grid import bare_grid
from core.text import tr

_latest: WeakKeyDictionary[Network, tuple[bytes, "Zones"]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Zones:
    """A graph whose nodes are the zones, and whose edge k is device k.

    What lies between two devices of one branch is a zone with no bus.
    """

    count: int
    of_bus: Ints
    near: Ints  # by device: the zone on its from side
    far: Ints
    parts: Flags  # by device: its two sides are different zones
    links: tuple[Ints, Ints, Ints]  # as a `Grid` has them: the first by zone, devices, far zones

    def total(self, by_bus: Floats | Flags) -> Floats:
        """Return the sum of a bus quantity over each zone."""
        return np.bincount(self.of_bus, by_bus, self.count).astype(np.float64)

    def trace(self, closed: Flags, root_buses: Ints) -> Tree:
        """Return the zones that the roots supply. A device that would close a loop is left out."""
        found, supplied = np.empty((5, self.count), np.int64), np.empty(self.count, bool)
        size = _trace(*self.links, np.array(closed), self.of_bus[root_buses], found, supplied)
        if size < 0:
            raise LoopError(tr("Two sources share one bus."))
        return Tree(found[0, :size], found[1], found[2], found[3], supplied)

    def joined_by(self, rows: Ints) -> "Zones":
        """Return the same zones with only these devices between them, as edges 0, 1 and so on."""
        return _linked(self.count, self.of_bus, self.near[rows], self.far[rows])

    def pieces(self, closed: Flags) -> Ints:
        """Return for each zone the first of those that these devices join it to, live or dead."""
        first = np.arange(self.count)
        _join(self.near, self.far, np.array(closed), first)
        return first


@kernel
def _join(near: Ints, far: Ints, closed: Flags, first: Ints) -> None:
    for device in range(len(closed)):
        one, other = near[device], far[device]
        if closed[device] and one != other:
            while first[one] != one:
                first[one] = first[first[one]]
                one = first[one]
            while first[other] != other:
                first[other] = first[first[other]]
                other = first[other]
            first[max(one, other)] = min(one, other)
    for zone in range(len(first)):
        first[zone] = first[first[zone]]


@kernel
def _trace(
    first_link: Ints, link_device: Ints, link_zone: Ints, closed: Flags, roots: Ints, found: Ints,
    supplied: Flags,
) -> int:  # fmt: skip
    """Fill the rows of `found` as a `Tree`. Return its size, or -1 if two roots are one zone."""
    order, parent, edge, position, stack = found[0], found[1], found[2], found[3], found[4]
    for zone in range(len(supplied)):
        parent[zone] = edge[zone] = position[zone] = -1
        supplied[zone] = False
    top, size = len(roots), 0
    for index in range(top):
        if supplied[roots[index]]:
            return -1
        supplied[roots[index]] = True
    for index in range(top):
        stack[top - 1 - index] = roots[index]
    while top:
        top -= 1
        zone = stack[top]
        order[size], position[zone], size = zone, size, size + 1
        for link in range(first_link[zone], first_link[zone + 1]):
            device, far = link_device[link], link_zone[link]
            if closed[device] and not supplied[far]:
                supplied[far], parent[far], edge[far] = True, zone, device
                stack[top], top = far, top + 1
    return size


def zones_of(network: Network, solid: Flags) -> Zones:
    """Return the zones, where the `solid` devices never open. The latest answer is cached."""
    key, zones = _latest.get(network, (b"", None))
    if zones is None or key != solid.tobytes():
        zones = find_zones(network, solid)
        _latest[network] = solid.tobytes(), zones
    return zones


def find_zones(network: Network, solid: Flags) -> Zones:
    devices, branches, buses = network.devices, network.branches, len(network.buses)
    after = buses + np.arange(len(devices)) - devices.branch
    tail, head = after - 1, after
    tail[devices.first[:-1]], head[devices.first[1:] - 1] = branches.from_bus, branches.to_bus
    zone = np.arange(buses + len(devices) - len(branches))
    if solid.any():
        zone = label_nodes(len(zone), tail[solid], head[solid])
    return _linked(int(zone.max()) + 1, zone[:buses], zone[tail], zone[head])


def _linked(count: int, of_bus: Ints, near: Ints, far: Ints) -> Zones:
    grid = bare_grid(count, near, far)
    links = grid.first_link, grid.link_branch, grid.link_bus
    return Zones(count, of_bus, near, far, near != far, links)
