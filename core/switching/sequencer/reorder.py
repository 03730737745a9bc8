"""The best order of a few slow switches, by shortest path over the sets of those already moved.

Where crews take long, it can pay to feed load by a roundabout way for a while, which going job by
job never tries. The path is found on connectivity alone, then played on the simulator.
"""

import heapq
from functools import cache

import numpy as np

from core.network.graph import label_nodes
from core.switching.sequencer.operate import adjust, units_to_dispatch
from core.switching.sequencer.simulator import Blocked, Position, Simulator

#: Switching a customer off once more has to save it at least this long in the dark.
INTERRUPTION_MINUTES = 3.0
MOST_SWITCHES = 10
MOST_ATTEMPTS = 12
LOOP = -1


def reordered(sim: Simulator, start: Position, to_beat: float) -> Position | None:
    """A position with every switch in place, reached in fewer weighted minutes, if there is one."""
    rows = np.flatnonzero(start.state.closed != sim.target.closed).tolist()
    if (
        not 2 < len(rows) <= MOST_SWITCHES
        or sim.minutes[rows].max() <= INTERRUPTION_MINUTES
        or (start.state.forming | sim.target.forming).any()
        or (start.state.source_on != sim.target.source_on).any()
    ):
        return None
    graph = _Graph(sim, start, rows)
    refused: set[int] = set()
    for _ in range(MOST_ATTEMPTS):
        if not (path := graph.shortest(to_beat, refused)):
            break
        at = start
        try:
            for index, moved in enumerate(path[1:], 1):
                at = _prepared(sim, graph, at, path[index - 1 :])
                row = rows[(moved ^ path[index - 1]).bit_length() - 1]
                at = sim.switch(at, row, bool(sim.target.closed[row]))
        except Blocked:
            refused.add(moved)
        else:
            return at
    return None


def _prepared(sim: Simulator, graph: "_Graph", at: Position, rest: list[int]) -> Position:
    """Shed, and dispatch what will not go dark again."""
    pieces = graph.piece[sim.sites].tolist()
    units = units_to_dispatch(sim, at)
    staying = [unit for unit in units if all(graph.live(m) >> pieces[unit] & 1 for m in rest)]
    return adjust(sim, at, staying, reconnect=False)


class _Graph:
    """Pieces joined by the switches that have to move. Sets of either are bits of an integer."""

    def __init__(self, sim: Simulator, start: Position, rows: list[int]) -> None:
        zones, kept = sim.zones, start.state.closed & sim.target.closed
        label = label_nodes(zones.count, zones.near[kept], zones.far[kept])
        ends = np.array([sim.ends(row) for row in rows])
        touched = np.unique(label[ends])
        # The pieces that no switch touches count as one, which is live and weighs nothing.
        rest = len(touched)
        self.piece = np.where(np.isin(label, touched), np.searchsorted(touched, label), rest)
        self.weights = np.bincount(self.piece, sim.weight)[:rest].tolist()
        self.ends = [(1 << near, 1 << far) for near, far in self.piece[ends].tolist()]
        sources = zones.of_bus[sim.network.sources.bus]
        self.roots = _bits([rest, *self.piece[sources[start.live[sources]]].tolist()])
        self.wanted = _bits(np.unique(self.piece[sim.wanted]).tolist())
        self.closed = _bits(np.flatnonzero(start.state.closed[rows]).tolist())
        self.faulted = [self.ends[at] for at in np.flatnonzero(sim.faulted[rows]).tolist()]
        self.dead_only = _bits(np.flatnonzero(sim.disconnector[rows]).tolist())
        self.minutes = sim.minutes[rows].tolist()
        self.live, self.weigh = cache(self._live), cache(self._weigh)

    def shortest(self, to_beat: float, refused: set[int]) -> list[int]:
        """The sets of moved switches along the best path, from none to all; or no path."""
        everything = (1 << len(self.ends)) - 1
        queue, best, came_from = [(0.0, 0)], {0: 0.0}, {0: 0}
        while queue:
            cost, moved = heapq.heappop(queue)
            if moved == everything:
                path = [moved]
                while path[-1]:
                    path.append(came_from[path[-1]])
                return path[::-1]
            if cost > best[moved]:
                continue
            live = self.live(moved)
            for index, minutes in enumerate(self.minutes):
                after = moved | 1 << index
                total = cost + minutes * self.weigh(~live)
                if (
                    total < best.get(after, to_beat)
                    and after not in refused
                    and self._allows(moved, index)
                ):
                    total += INTERRUPTION_MINUTES * self.weigh(live & ~self.live(after))
                    if total < best.get(after, to_beat):
                        best[after], came_from[after] = total, moved
                        heapq.heappush(queue, (total, after))
        return []

    def _allows(self, moved: int, index: int) -> bool:
        switch = 1 << index
        live, then = self.live(moved), self.live(moved | switch)
        if then == LOOP or then & ~live & ~self.wanted:
            return False
        return then == live or not switch & self.dead_only

    def _live(self, moved: int) -> int:
        closed = self.closed ^ moved
        left = [ends for index, ends in enumerate(self.ends) if closed >> index & 1]
        live = self.roots
        while reached := [ends for ends in left if (ends[0] | ends[1]) & live]:
            for near, far in reached:
                if (near & live and far & live) or (near, far) in self.faulted:
                    return LOOP
                live |= near | far
                left.remove((near, far))
        return live

    def _weigh(self, pieces: int) -> float:
        return sum(weight for index, weight in enumerate(self.weights) if pieces >> index & 1)


def _bits(indices: list[int]) -> int:
    return sum(1 << index for index in set(indices))
