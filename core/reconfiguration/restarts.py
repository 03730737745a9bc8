"""Run many short searches side by side, and take the best result for each group of feeders.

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

#: The searches are shared among this many batches, so that no result depends on the cores.
BATCHES = 4
#: The searches shake by up to one, two and three exchanges in turn.
MOST_EXCHANGES = 3


@dataclass(frozen=True, eq=False)
class Outcome:
    """A topology, with the value of each of its feeders."""

    closed: Flags
    head: Ints  # by bus
    value: Floats  # by head

    @classmethod
    def of(cls, workspace: Workspace) -> Self:
        feeders = workspace.feeders
        return cls(workspace.closed, feeders.head.copy(), feeders.cost + PENALTY * feeders.excess)


class Restarts:
    """Searches that run in the background, each from the topology `start`.

    Together they shake each tie `shakes` times. Use the class in a `with` block.
    """

    def __init__(
        self, problem: ReconfigurationProblem, start: Flags, shakes: int, seed: int, clock: Clock
    ) -> None:
        self._problem, self._start, self._seed, self._clock = problem, start, seed, clock
        self._count, self._is_over = 2 * shakes // (1 + MOST_EXCHANGES), False
        self._pool = ThreadPoolExecutor(usable_cores())
        self._batches = [
            self._pool.submit(self._run, at) for at in range(min(BATCHES, self._count))
        ]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._is_over = True
        self._pool.shutdown()

    def done_within(self, seconds: float) -> bool:
        return not wait(self._batches, seconds).not_done

    def improve(self, workspace: Workspace) -> None:
        """Wait for the searches, and take their better feeders into the workspace."""
        for batch in self._batches:
            take_better_feeders(workspace, batch.result())

    def _run(self, batch: int) -> Outcome:
        rng = np.random.default_rng([self._seed, batch])
        workspace = Workspace(self._problem, int(rng.integers(2**62)))
        workspace.adopt(self._start)
        best = Outcome.of(workspace)
        for turn in range(batch, self._count, BATCHES):
            if self._is_over or self._clock.must_stop:
                break
            workspace.adopt(self._start)
            Bvns(workspace, 1 + turn % MOST_EXCHANGES, 1).run(
                self._clock, rng.permutation(workspace.ties)
            )
            take_better_feeders(workspace, best)
            best = Outcome.of(workspace)
        return best


def take_better_feeders(workspace: Workspace, other: Outcome) -> None:
    """Take each group of feeders from `other` that is better there than in the workspace.

    A group feeds the same buses in both topologies, and so can come from either.
    """
    own, tree = Outcome.of(workspace), workspace.tree
    fed = np.flatnonzero(own.head >= 0)
    group = label_nodes(len(own.head), np.r_[fed, fed], np.r_[own.head[fed], other.head[fed]])
    gains = (np.bincount(group, own.value - other.value) > workspace.search.operation_price)[group]
    mixed = np.where(gains[tree.from_bus] | gains[tree.to_bus], other.closed, own.closed)
    best, least = own.closed, workspace.value
    for closed in (mixed, other.closed):  # Groups share sources, and the cap on operations.
        workspace.adopt(closed)
        if workspace.value < least and workspace.operations <= workspace.search.most_operations:
            best, least = closed, workspace.value
    workspace.adopt(best)
