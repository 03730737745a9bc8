"""Short searches side by side, of which each group of feeders takes the best.

Among many ties, two good topologies can differ by a long chain of transfers that no shake makes.
Which of them a search ends in is settled early, so many short searches beat one long one.
"""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.cores import usable_cores
from core.monitor import Clock
from core.network.graph import label_nodes
from core.network.model import Flags, Floats, Ints
from core.reconfiguration.bvns import Bvns
from core.reconfiguration.feeders import PENALTY
from core.reconfiguration.problem import ReconfigurationProblem
from core.reconfiguration.workspace import Workspace

#: Each has its own searches, so that the result does not depend on the cores.
LANES = 4
#: The searches shake by up to one, two and three exchanges in turn.
MOST_EXCHANGES = 3


@dataclass(frozen=True, eq=False)
class Outcome:
    closed: Flags
    head: Ints  # by bus
    value: Floats  # by head

    @classmethod
    def of(cls, space: Workspace) -> Self:
        feeders = space.feeders
        return cls(space.closed, feeders.head.copy(), feeders.cost + PENALTY * feeders.excess)


class Restarts:
    """They run in the background from `start`, with that many `shakes` of each tie in all."""

    def __init__(
        self, problem: ReconfigurationProblem, start: Flags, shakes: int, seed: int, clock: Clock
    ) -> None:
        self._problem, self._start, self._seed, self._clock = problem, start, seed, clock
        self._count, self._is_over = 2 * shakes // (1 + MOST_EXCHANGES), False
        self._pool = ThreadPoolExecutor(usable_cores())
        self._lanes = [self._pool.submit(self._run, at) for at in range(min(LANES, self._count))]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._is_over = True
        self._pool.shutdown()

    def done_within(self, seconds: float) -> bool:
        return not wait(self._lanes, seconds).not_done

    def improve(self, space: Workspace) -> None:
        for lane in self._lanes:
            take_better_feeders(space, lane.result())

    def _run(self, lane: int) -> Outcome:
        rng = np.random.default_rng([self._seed, lane])
        space = Workspace(self._problem, int(rng.integers(2**62)))
        space.adopt(self._start)
        best = Outcome.of(space)
        for turn in range(lane, self._count, LANES):
            if self._is_over or self._clock.must_stop:
                break
            space.adopt(self._start)
            Bvns(space, 1 + turn % MOST_EXCHANGES, 1).run(self._clock, rng.permutation(space.ties))
            take_better_feeders(space, best)
            best = Outcome.of(space)
        return best


def take_better_feeders(space: Workspace, other: Outcome) -> None:
    """A group of feeders that feeds the same buses in both topologies can come from either."""
    own, tree = Outcome.of(space), space.tree
    fed = np.flatnonzero(own.head >= 0)
    group = label_nodes(len(own.head), np.r_[fed, fed], np.r_[own.head[fed], other.head[fed]])
    gains = (np.bincount(group, own.value - other.value) > space.search.operation_price)[group]
    mixed = np.where(gains[tree.from_bus] | gains[tree.to_bus], other.closed, own.closed)
    best, least = own.closed, space.value
    for closed in (mixed, other.closed):  # Groups share sources, and the cap on operations.
        space.adopt(closed)
        if space.value < least and space.operations <= space.search.most_operations:
            best, least = closed, space.value
    space.adopt(best)
