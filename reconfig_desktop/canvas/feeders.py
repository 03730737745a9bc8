"""Which feeder each bus is on, and a colour for each feeder. No Qt."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.network.feeders import busbars, feeder_heads, feeders_in
from core.network.model import Flags, Floats, Ints, Network
from core.network.topology import Topology, trace

COLOURS = 8


@dataclass(frozen=True, eq=False)
class FeederColours:
    """The colour of each feeder.

    A feeder goes by its first branch, so it keeps its colour in any state.
    """

    busbar: Flags  # by bus
    colour: Ints  # by branch
    normal: Topology

    def heads(self, topology: Topology) -> Ints:
        return feeder_heads(topology, self.busbar)

    def colours(self, topology: Topology) -> Ints:
        """Return each bus's colour, or -1 where it is on no feeder."""
        return np.r_[self.colour, -1][self.heads(topology)]


@lru_cache(maxsize=2)
def feeders_of(network: Network) -> FeederColours:
    """Return the colours. They follow from the wiring alone, so moving open points changes none."""
    busbar, branches = busbars(normal := trace(network)), network.branches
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
    return FeederColours(busbar, colour, normal)


class NamedFeeders(NamedTuple):
    """The feeders to name. `xy` has each one's buses from its head down, beginning at `starts`."""

    names: list[str]
    colours: list[str]
    starts: Ints
    xy: Floats


def named_buses(topology: Topology, shown: Flags) -> tuple[Ints, Ints, list[str]]:
    """Return the buses by feeder and from its head down, where each feeder starts, and the names.

    A feeder that is wholly dark keeps its name, on the buses that it normally has.
    """
    network = topology.network
    colours, named = feeders_of(network), feeders_in(network)
    names = dict(zip(named.head.tolist(), named.name, strict=True))
    now, normal = colours.heads(topology), colours.heads(colours.normal)
    is_dark = ~topology.supplied & ~np.isin(normal, now)
    head = np.where(is_dark, normal, now)
    place = np.where(is_dark, colours.normal.position, topology.position)
    loaded = np.unique(head[network.buses.p_kw > 0])
    buses = np.flatnonzero(shown & (head >= 0) & np.isin(head, [*names, *loaded]))
    buses = buses[np.lexsort((place[buses], head[buses]))]
    heads, starts = np.unique(head[buses], return_index=True)
    titles = [names.get(row, network.branches.id[row]) for row in heads.tolist()]
    return buses, np.r_[starts, len(buses)], titles


def _neighbours(network: Network, busbar: Flags, heads: Ints) -> dict[int, set[int]]:
    """Return the feeders next to each. A bus goes with the nearest head along any branches."""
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
