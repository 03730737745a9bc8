"""One topology of a problem, in the kernels' arrays, with the moves that the methods share."""

import numpy as np

from core.jit import kernel
from core.monitor import Clock
from core.network.model import Flags, Floats, Ints
from core.powerflow.grid import BASE_KVA
from core.reconfiguration.descent import (
    TO_CHECK,
    DescentArrays,
    Queues,
    best_choice,
    descend,
    is_near_violation,
)
from core.reconfiguration.feeders import PENALTY, make_feeders, solve
from core.reconfiguration.problem import ReconfigurationProblem
from core.reconfiguration.start import meshed_flow, prim
from core.reconfiguration.tree import NO_LIMIT, OPERATIONS, WORK, make_tree

#: How many buses a kernel visits before it returns to Python, which takes about 20 ms.
WORK_SLICE = 2_000_000


class Workspace:
    """The topology that a search works on. Between calls it is radial, and its flow is solved.

    It starts empty: give it a topology with `start`, `grow` or `adopt`.
    """

    def __init__(self, problem: ReconfigurationProblem, seed: int = 0) -> None:
        self.problem = problem
        self.feeders = feeders = make_feeders(problem)
        components, count = feeders.basis.shape[1], len(problem.movable)
        self.tree = make_tree(
            feeders.grid, problem.links, problem.movable, problem.live, components, seed
        )
        queues = Queues(
            np.zeros((2, count), np.int64), np.zeros((2, count), bool), np.zeros((2, 2), np.int64)
        )
        held, no_gain = np.zeros(count, bool), np.zeros(16 * count + 1, np.int64)
        self.search = DescentArrays(self.tree, feeders, queues, held, no_gain, 0, 0.0)
        self.limit_operations(problem.max_operations)
        self.roots = problem.network.sources.bus.copy()
        self.heap, self.keys = np.zeros(count, np.int64), np.zeros(count)

    @property
    def closed(self) -> Flags:
        return self.tree.closed.copy()

    @property
    def ties(self) -> Ints:
        return np.flatnonzero(self.tree.movable & ~self.tree.closed)

    @property
    def operations(self) -> int:
        return int(self.tree.counters[OPERATIONS])

    @property
    def cost(self) -> float:
        return float(self.feeders.cost.sum() * self.problem.weights.sum()) * BASE_KVA

    @property
    def excess(self) -> float:
        return float(self.feeders.excess.sum() + self.feeders.overload.sum())

    @property
    def value(self) -> float:
        """Return the penalised objective, in the kernels' units."""
        price = self.search.operation_price * self.operations
        return float(self.feeders.cost.sum()) + PENALTY * self.excess + price

    def limit_operations(self, most: int | None) -> None:
        most = NO_LIMIT if most is None else min(most, NO_LIMIT)
        self.search = self.search._replace(most_operations=int(most))

    def grow(self, weight: Floats) -> None:
        """Take the spanning tree whose branches have the greatest weight."""
        prim(self.tree, self.feeders.grid, self.roots, weight, self.heap, self.keys)
        solve(self.tree, self.feeders, True)
        if not self.search.operation_price:
            costs = self.feeders.cost[self.feeders.cost > 0]
            price = 1e-8 * (float(costs.mean()) if len(costs) else 1.0)
            self.search = self.search._replace(operation_price=max(price, 1e-15))

    def adopt(self, closed: Flags) -> None:
        self.grow(closed.astype(float))

    def start(self, from_normal: bool = False) -> None:
        """Take Prim's tree on the meshed flow, or with `from_normal` the tree nearest to normal.

        That one is also taken if Prim's tree would need too many operations.
        """
        normal = self.problem.normal
        self.adopt(normal)
        if from_normal and not self.problem.loops:
            return
        flow = meshed_flow(self.tree, self.ties)
        if not from_normal:
            self.grow(flow)
        if from_normal or self.operations > self.search.most_operations:
            self.grow(normal + flow / (2 * flow.max(initial=0) + 1))

    def queue(self, which: int, ties: Ints) -> None:
        """Replace what a queue holds."""
        queues = self.search.queues
        queues.ring[which, : len(ties)] = ties
        queues.queued[which] = False
        queues.queued[which, ties] = True
        queues.ends[which] = 0, len(ties)

    def promising_ties(self) -> Ints:
        """Return every tie: first those beside a violation, and then by the gain of moving it."""
        ties = self.ties
        change, near_violation = np.zeros(len(ties)), np.zeros(len(ties), bool)
        _estimate_ties(self.search, ties, change, near_violation)
        return ties[np.lexsort((change, ~near_violation))]

    def descend(self, clock: Clock, ties: Ints | None = None, thorough: bool = False) -> None:
        """Descend by AC flow, starting from these ties in their order, or by default from all."""
        self.queue(TO_CHECK, self.ties if ties is None else ties)
        while self.search.queues.ends[TO_CHECK, 1] and not clock.must_stop:
            descend(self.search, thorough, self.work + WORK_SLICE, True)

    @property
    def work(self) -> int:
        return int(self.tree.counters[WORK])


@kernel
def _estimate_ties(
    search: DescentArrays, ties: Ints, change: Floats, near_violation: Flags
) -> None:
    for at in range(len(ties)):
        change[at] = best_choice(search.tree, ties[at], search.most_operations, False)[1]
        near_violation[at] = is_near_violation(search.tree, search.feeders, ties[at])
