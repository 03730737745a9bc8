"""Which feeder each bus is on, and a colour for each feeder. No Qt."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.network.model import Flags, Ints, Network
from core.network.schema import BREAKER
from core.network.topology import Topology, trace

COLOURS = 8


@dataclass(frozen=True, eq=False)
class FeederColours:
    """A feeder is named by its first branch below a busbar, so it keeps its colour in any state."""

    busbar: Flags  # by bus
    colour: Ints  # by branch

    def heads(self, topology: Topology) -> Ints:
        """By bus, the first branch of its feeder; -1 on busbars, island roots and dark buses."""
        return _heads(topology, self.busbar)


@lru_cache(maxsize=2)
def feeders_of(network: Network) -> FeederColours:
    normal = trace(network)
    busbar = _busbars(normal)
    head = _heads(normal, busbar)
    ends = head[network.branches.from_bus], head[network.branches.to_bus]
    neighbours = defaultdict(list)
    for one, other in np.column_stack(ends)[(ends[0] != ends[1]) & (np.minimum(*ends) >= 0)]:
        neighbours[one].append(other)
        neighbours[other].append(one)
    # Feeders that a tie joins get different colours, so that a transfer shows.
    chosen: dict[int, int] = {}
    uses = [0] * COLOURS
    names, sizes = np.unique(head[head >= 0], return_counts=True)
    for feeder in names[np.argsort(-sizes, kind="stable")].tolist():
        taken = [chosen.get(other) for other in neighbours[feeder]]
        chosen[feeder] = min((taken.count(c), uses[c], c) for c in range(COLOURS))[2]
        uses[chosen[feeder]] += 1
    colour = np.arange(len(network.branches)) % COLOURS
    colour[list(chosen)] = list(chosen.values())
    return FeederColours(busbar, colour)


def _busbars(normal: Topology) -> Flags:
    """Sources, and the buses next to them that only pass power on to several feeders."""
    network, parent = normal.network, normal.parent
    buses, branches, count = network.buses, network.branches, len(parent)
    fed = np.flatnonzero(parent >= 0)
    above, through = parent[fed], normal.parent_branch[fed]
    children = np.bincount(above, minlength=count)
    has_breaker = network.devices.any_on_branch(network.devices.kind == BREAKER)
    breakers = np.bincount(above, has_breaker[through], count)
    coupled = (branches.r_ohm[through] == 0) & (branches.x_ohm[through] == 0)
    forks = (buses.p_kw[fed] == 0) & (children[fed] > 1) & (coupled | (children[above] == 1))
    transformed = (buses.kv[fed] != buses.kv[above]) & (buses.kv[fed] > 1) & (children[fed] > 0)
    could_be = np.zeros(count, bool)
    could_be[fed] = forks | transformed | (breakers[fed] > 1)
    busbar = np.zeros(count, bool)
    busbar[network.sources.bus] = True
    for bus in normal.order[could_be[normal.order]].tolist():
        busbar[bus] = busbar[parent[bus]]
    return busbar


def _heads(topology: Topology, busbar: Flags) -> Ints:
    order = topology.order
    parent = topology.parent[order]
    # Pointer jumping: each bus ends up at the nearest head above it.
    up = np.arange(len(busbar))
    up[order] = np.where((parent < 0) | busbar[parent] | busbar[order], order, parent)
    while not np.array_equal(further := up[up], up):
        up = further
    return np.where(busbar, -1, topology.parent_branch[up])
