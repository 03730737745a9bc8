"""Which source feeds which bus. This needs no compiled kernel, so the window can use it at once."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order

from core.errors import LoopError
from core.network.graph import label_nodes
from core.network.model import Flags, Ints, Network
from core.network.parallels import Parallels, find_parallels, loop_rows
from core.text import listing, tr


@dataclass(frozen=True, eq=False)
class Tree:
    """A spanning forest of the supplied nodes of a graph. Arrays are by node, with -1 for none."""

    order: Ints  # the supplied nodes, each followed by its subtree
    parent: Ints
    edge: Ints  # to the parent
    position: Ints  # in `order`
    supplied: Flags

    @cached_property
    def root(self) -> Ints:
        """Return the source that feeds each node."""
        return self._nearest_head(self.parent[self.order] < 0)

    @cached_property
    def feeder(self) -> Ints:
        """Return the first node below the source on the way to each node. A source is its own."""
        parent = self.parent[self.order]
        return self._nearest_head((parent < 0) | (self.parent[parent] < 0))

    @cached_property
    def size(self) -> Ints:
        """Return the number of nodes in each subtree, which ends where its last child's does."""
        last, fed = np.arange(len(self.order)), self.parent[self.order] >= 0
        np.maximum.at(last, self.position[self.parent[self.order[fed]]], last[fed])
        while not np.array_equal(further := last[last], last):
            last = further
        size = np.zeros(len(self.parent), np.int64)
        size[self.order] = last + 1 - np.arange(len(last))
        return size

    def subtree(self, node: int) -> Ints:
        return self.order[self.position[node] : self.position[node] + self.size[node]]

    def path_up(self, node: int) -> list[int]:
        """Return the edges from a node to its source."""
        path = []
        while self.parent[node] >= 0:
            path.append(int(self.edge[node]))
            node = self.parent[node]
        return path

    def _nearest_head(self, is_head: Flags) -> Ints:
        latest = np.maximum.accumulate(np.where(is_head, np.arange(len(self.order)), 0))
        heads = np.full(len(self.parent), -1)
        heads[self.order] = self.order[latest]
        return heads


@dataclass(frozen=True, eq=False)
class Topology(Tree):
    """The tree of a network's buses and branches."""

    network: Network
    loop_branches: Ints  # supplied branches that close a new loop in some phase: see `Parallels`

    @property
    def parent_branch(self) -> Ints:
        return self.edge

    def sums_below(self, values: np.ndarray) -> np.ndarray:
        """Return for each branch the sum of `values` over the buses that it feeds in the forest."""
        sums, fed = np.r_[0, np.cumsum(values[self.order])], np.flatnonzero(self.edge >= 0)
        found, first = np.zeros(len(self.network.branches), sums.dtype), self.position[fed]
        found[self.edge[fed]] = sums[first + self.size[fed]] - sums[first]
        return found

    def loop(self, branch: int) -> list[int]:
        """Return the loop, or the path between sources, that a branch outside the forest closes."""
        left = self.path_up(self.network.branches.from_bus[branch])
        right = self.path_up(self.network.branches.to_bus[branch])
        while left and right and left[-1] == right[-1]:
            del left[-1], right[-1]
        return [*left[::-1], int(branch), *right]

    def require_radial(self) -> None:
        if len(self.loop_branches):
            loop = self.loop(self.loop_branches[0])
            last = max(loop)  # Ties are usually listed last.
            raise LoopError(
                tr(
                    "{place}: branch '{id}' closes a loop, or joins two sources, through "
                    "branches {loop}. Open one of them.",
                    place=self.network.place("branches", last),
                    id=self.network.branches.id[last],
                    loop=listing(self.network.branches.ids(loop), most=30),
                )
            )


def trace(network: Network, closed: Flags | None = None, roots: Ints | None = None) -> Topology:
    """Follow the closed devices (default: the normal state) from the roots (the sources)."""
    carrying = network.branches.closed if closed is None else network.devices.all_on_branch(closed)
    roots = network.sources.bus if roots is None else roots
    branches, count = network.branches, len(network.buses)
    rows = np.flatnonzero(network.parallels.radial(carrying, roots))
    start, end = branches.from_bus[rows], branches.to_bus[rows]
    # Arcs run both ways but never into a root, which hangs from one extra node instead.
    is_root = np.zeros(count, bool)
    is_root[roots] = True
    onward, back = ~is_root[end], ~is_root[start]
    tail = np.concatenate((start[onward], end[back], np.full(len(roots), count)))
    head = np.concatenate((end[onward], start[back], roots))
    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(count + 1, count + 1))
    order, before = depth_first_order(graph, count)
    order = order[1:].astype(np.int64)
    parent = np.where((before < 0) | (before == count), -1, before)[:count].astype(np.int64)
    parent_branch = np.full(count, -1)
    for child, other in ((start, end), (end, start)):
        feeds = parent[child] == other
        parent_branch[child[feeds]] = rows[feeds]
    outside = (parent_branch[start] != rows) & (parent_branch[end] != rows)
    supplied = is_root[start] | (parent[start] >= 0)
    loops = rows[outside & supplied]
    if len(loops) and network.per_phase:
        loops = network.wiring.loops(carrying, loops, roots)
    position = np.full(count, -1)
    position[order] = np.arange(len(order))
    return Topology(order, parent, parent_branch, position, position >= 0, network, loops)


def meshes(network: Network) -> Topology:
    """Return the normal state, with a `loop_branch` for each of its meshes that has supply."""
    tree, single, parallels = trace(network), network.branches.closed, network.parallels
    twins = np.array(sorted(parallels.twins(single)), np.int64)
    single[list(parallels.beside(single))] = False
    loops = twins[single[twins] & tree.supplied[network.branches.from_bus[twins]]]
    if len(loops) and network.per_phase:
        loops = network.wiring.loops(single, loops, network.sources.bus)
    return replace(tree, loop_branches=loops)


def with_loops_of(network: Network, states: Iterable[Flags]) -> Network:
    """Return the network in which the loops that these states close are standing ones too."""
    found = np.zeros(len(network.branches), bool)
    for closed in states:
        if (closed > network.devices.closed).any() and len(trace(network, closed).loop_branches):
            found |= loop_rows(network, network.devices.all_on_branch(closed))
    return _with_loops(network, tuple(network.branches.ids(found))) if found.any() else network


@dataclass(frozen=True, eq=False)
class _NetworkWithLoops(Network):
    #: These branches lie on loops that only the present state closes. They go by id, since rows
    #: change when a network is cut or folded.
    present_loops: tuple[str, ...] = ()

    @cached_property
    def parallels(self) -> Parallels:
        return find_parallels(self, np.isin(self.branches.id, self.present_loops))


@lru_cache(maxsize=2)  # What is worked out for a network is kept by its identity.
def _with_loops(network: Network, names: tuple[str, ...]) -> Network:
    values = {item.name: getattr(network, item.name) for item in fields(network)}
    values["present_loops"] = (*values.get("present_loops", ()), *names)
    return _NetworkWithLoops(**values)


def components(network: Network, joined: Flags) -> Ints:
    """Return a label for each bus, shared by those that `joined` devices alone connect."""
    branches, rows = network.branches, network.devices.all_on_branch(joined)
    return label_nodes(len(network.buses), branches.from_bus[rows], branches.to_bus[rows])


def sections(network: Network, joined: Flags) -> Ints:
    """Return the labels of `components` for the buses, followed by one for each branch."""
    branches, of_bus = network.branches, components(network, joined)
    at_from, at_to = network.devices.joined_ends(joined)
    alone = len(of_bus) + np.arange(len(branches))
    ends = [of_bus[branches.from_bus], of_bus[branches.to_bus]]
    return np.r_[of_bus, np.select([at_from, at_to], ends, alone)]


def live_branches(network: Network, closed: Flags, supplied: Flags) -> Flags:
    """Return the branches that are joined to a supplied bus, at one end or at both."""
    at_from, at_to = network.devices.joined_ends(closed)
    return at_from & supplied[network.branches.from_bus] | at_to & supplied[network.branches.to_bus]
