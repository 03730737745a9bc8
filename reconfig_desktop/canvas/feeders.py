"""Which feeder each bus is on, and a colour for each feeder. No Qt."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.network.model import Flags, Ints, Network
from core.network.schema import BREAKER
from core.network.services import LOW_VOLTAGE_KV
from core.network.topology import Topology, label_nodes, trace

COLOURS = 8


@dataclass(frozen=True, eq=False)
class FeederColours:
    """A feeder is named by its first branch below a busbar, so it keeps its colour in any state."""

    busbar: Flags  # by bus
    colour: Ints  # by branch

    def heads(self, topology: Topology) -> Ints:
        """By bus, the first branch of its feeder; -1 on busbars, island roots and dark buses."""
        return _heads(topology, self.busbar)

    def colours(self, topology: Topology) -> Ints:
        """By bus; -1 where it is on no feeder."""
        return np.r_[self.colour, -1][self.heads(topology)]


@lru_cache(maxsize=2)
def feeders_of(network: Network) -> FeederColours:
    """Colours follow from the wiring alone, so moving the open points changes none."""
    busbar, branches = _busbars(trace(network)), network.branches
    heads = np.flatnonzero(busbar[branches.from_bus] != busbar[branches.to_bus])
    neighbours = _neighbours(network, busbar, heads)
    chosen: dict[int, int] = {}
    uses = [0] * COLOURS
    for feeder in heads.tolist():  # Those that a tie may join differ, so that a transfer shows.
        near = [chosen.get(other) for other in neighbours[feeder]]
        far = [chosen.get(beyond) for other in neighbours[feeder] for beyond in neighbours[other]]
        chosen[feeder] = min((near.count(c), far.count(c), uses[c], c) for c in range(COLOURS))[-1]
        uses[chosen[feeder]] += 1
    colour = np.arange(len(branches)) % COLOURS
    colour[list(chosen)] = list(chosen.values())
    return FeederColours(busbar, colour)


def _neighbours(network: Network, busbar: Flags, heads: Ints) -> dict[int, set[int]]:
    """With each bus given to the nearest head along any branches, open or closed."""
    start, end, count = network.branches.from_bus, network.branches.to_bus, len(busbar)
    neighbours: dict[int, set[int]] = defaultdict(set)
    inner = ~busbar[start] & ~busbar[end]
    first = np.where(busbar[start], end, start)[heads]
    if len(heads):
        graph = csr_array((np.ones(inner.sum()), (start[inner], end[inner])), shape=(count, count))
        nearest = dijkstra(graph, False, first, True, unweighted=True, min_only=True)[2]
        head_at = dict(zip(first.tolist(), heads.tolist(), strict=True))
        pairs = np.column_stack((nearest[start], nearest[end]))[inner]
        for one, other in pairs[pairs[:, 0] != pairs[:, 1]].tolist():
            neighbours[head_at[one]].add(head_at[other])
            neighbours[head_at[other]].add(head_at[one])
    return neighbours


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
    could_be = _sub_transmission(network) & (parent >= 0)
    could_be[fed] |= forks | transformed | (breakers[fed] > 1)
    busbar = np.zeros(count, bool)
    busbar[network.sources.bus] = True
    for bus in normal.order[could_be[normal.order]].tolist():
        busbar[bus] = busbar[parent[bus]]
    return busbar


def _sub_transmission(network: Network) -> Flags:
    """The buses of a voltage level that has no customers, and feeds substations."""
    kv, start, end = network.buses.kv, network.branches.from_bus, network.branches.to_bus
    same, lower = kv[start] == kv[end], np.minimum(kv[start], kv[end])
    level = label_nodes(len(kv), start[same], end[same])
    above = level[np.where(kv[start] > kv[end], start, end)]
    serves = np.r_[level[network.buses.p_kw != 0], above[~same & (lower <= LOW_VOLTAGE_KV)]]
    return np.isin(level, above[~same]) & ~np.isin(level, serves)


def _heads(topology: Topology, busbar: Flags) -> Ints:
    order = topology.order
    parent = topology.parent[order]
    # Pointer jumping: each bus ends up at the nearest head above it.
    up = np.arange(len(busbar))
    up[order] = np.where((parent < 0) | busbar[parent] | busbar[order], order, parent)
    while not np.array_equal(further := up[up], up):
        up = further
    return np.where(busbar, -1, topology.parent_branch[up])
