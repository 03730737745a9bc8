"""The drawing as a graph, whose edges are the bridges and the *pieces* of line between spots.

Edge k has the *ends* 2k and 2k + 1. A switch sits on an end, between its edge and its node.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, shortest_path

from core.formats.gis.drawing import Arm, Drawing, Join
from core.formats.gis.features import Feature
from core.network.columns import Flags, Floats, Ints


class Graph:
    def __init__(
        self, drawing: Drawing, joins: list[Join], used: set[int], roots: list[int]
    ) -> None:
        """Only the cuts that are `used` or joined split their lines. `roots` are the sources."""
        self.drawing = drawing
        used = used | {s for join in joins for s in join[:2]} if drawing.cuts else used
        spots: list[int] = []
        for part in range(len(drawing.lines)):
            if cuts := drawing.cuts.get(part):
                inner = sorted(used.intersection(cuts), key=drawing.at_m.__getitem__)
                spots += (s for pair in pairwise([2 * part, *inner, 2 * part + 1]) for s in pair)
            else:
                spots += 2 * part, 2 * part + 1
        self.pieces = len(spots) // 2
        self.feature: list[Feature] = [drawing.lines[drawing.part[spot]] for spot in spots[::2]]
        self.feature += [bridge.feature for bridge in drawing.bridges]
        #: By end.
        self.spot = spots + [spot for bridge in drawing.bridges for spot in bridge[:2]]
        pairs = np.array([join[:2] for join in joins], int).reshape(-1, 2)
        self.node_of_spot = _components(len(drawing.part), *pairs.T)
        self.node: Ints = self.node_of_spot[self.spot]
        self.nodes = int(self.node_of_spot.max()) + 1
        self.roots: Ints = self.node_of_spot[roots]
        self._end_of = np.full((len(drawing.part), 2), -1)
        self._end_of[spots, np.arange(len(spots)) % 2] = np.arange(len(spots))

    def end_of(self, arm: Arm) -> int:
        return int(self._end_of[arm[0], int(arm[1] < 0)])

    def arm_of(self, end: int) -> Arm:
        return self.spot[end], 1 - 2 * (end % 2)

    def line_ends_at(self, nodes: Iterable[int]) -> dict[int, list[int]]:
        ends = np.flatnonzero(np.isin(self.node[: 2 * self.pieces], list(nodes)))
        found = defaultdict(list)
        for end, node in zip(ends.tolist(), self.node[ends].tolist(), strict=True):
            found[node].append(end)
        return found

    def closed_ends(self, opened: Iterable[Arm]) -> Flags:
        """Return which ends carry power, with these arms open as well as the open features."""
        closed = ~np.array([feature.is_open for feature in self.feature]).repeat(2)
        closed[[self.end_of(arm) for arm in opened]] = False
        return closed

    def vertex(self, end: int) -> int:
        """Nodes and edges are both vertices, in that order, and the last stands for the grid."""
        return self.nodes + end // 2

    def _links(self, closed: Flags, with_grid: bool) -> tuple[int, Ints, Ints]:
        ends, grid = np.flatnonzero(closed), self.nodes + len(self.feature)
        roots = self.roots if with_grid else self.roots[:0]
        others = np.r_[self.nodes + ends // 2, np.full(len(roots), grid)]
        return grid + 1, np.r_[self.node[ends], roots], others

    def islands(self, closed: Flags, with_grid: bool = True) -> Ints:
        """Return by vertex a number that all those share which the closed ends connect."""
        return _components(*self._links(closed, with_grid))

    def on_loops(self, closed: Flags) -> Flags:
        """Return by vertex whether it is on a closed loop, or between two sources or two loops."""
        count, one, other = self._links(closed, True)
        if len(one) - count + _components(count, one, other).max() + 1 == 0:
            return np.zeros(count, bool)
        degree, beside = np.zeros(count, int), np.zeros(count, int)
        for here, there in ((one, other), (other, one)):
            np.add.at(degree, here, 1)
            np.bitwise_xor.at(beside, here, there)  # A leaf's is its only neighbour.
        degrees, besides = degree.tolist(), beside.tolist()
        for leaf in range(count):
            while degrees[leaf] == 1:
                degrees[leaf], inner = 0, besides[leaf]
                degrees[inner] -= 1
                besides[inner] ^= leaf
                leaf = inner
        return np.array(degrees) > 1

    def depths(self, closed: Flags) -> Floats:
        """Return by vertex the steps from a source, or infinity."""
        count, one, other = self._links(closed, True)
        matrix = coo_array((np.ones(len(one)), (one, other)), (count, count)).tocsr()
        return np.asarray(shortest_path(matrix, "D", False, unweighted=True, indices=count - 1))


def _components(count: int, one: Ints, other: Ints) -> Ints:
    matrix = coo_array((np.ones(len(one), bool), (one, other)), (count, count))
    return np.asarray(connected_components(matrix, directed=False)[1], np.int64)
