"""Benders decomposition: a master chooses the topology, and power flows return cuts.

On a fixed tree the cone relaxation separates by branch, and the power flow gives each branch's
multipliers. Each cut is then a tangent to a convex cone, so it holds for every topology.

Ferreira, Oliveira, Araujo, Carvalho and Oliveira make one cut for each topology, from the
non-convex flow at one level, and solve the master again each time. Here the master has linear flows
and each branch has its own cut, so the master can price topologies that it has not yet seen. The
cuts are added within one search tree.
"""

import math
from contextlib import suppress
from dataclasses import replace

from core.errors import FlowError
from core.exact.solver import Solver, StoppedError, with_default_limit
from core.monitor import Clock
from core.network.model import Flags
from core.reconfiguration.benders_master import Master, level_groups, region_of
from core.reconfiguration.result import ReconfigurationResult, evaluate, ranked
from core.text import number, tr

DEFAULT_LIMIT_S = 120.0
#: The sizes of the first master and of the largest, as arcs times groups of levels.
FIRST_SIZE, MOST_SIZE = 1000, 8000
#: The objective is scaled so that the first topology costs this much.
_SCALED_COST = 1000.0


def prove(start: ReconfigurationResult, clock: Clock) -> ReconfigurationResult:
    """Bound the cost of every topology within the limits, and improve on `start` if one can."""
    search = _Prover(start, with_default_limit(clock, DEFAULT_LIMIT_S))
    with suppress(StoppedError):
        search.run()
    return search.result()


class _Prover:
    """Keeps the best topologies and the lower bound, from one master to the next."""

    def __init__(self, start: ReconfigurationResult, clock: Clock) -> None:
        self.start, self.problem, self.clock = start, start.problem, clock
        self.region = region_of(start.problem)
        self.gap = start.options.gap / 100
        self.unit = (abs(start.best.cost) or 1.0) / _SCALED_COST
        self.solutions, self.history = start.solutions, list(start.history)
        self.bounds: list[tuple[float, float]] = []
        # Only a negative conductance could make a loss negative.
        self.bound = 0.0 if (self.problem.network.branches.g_us >= 0).all() else -math.inf
        self.failed = self.too_large = False

    @property
    def cost(self) -> float:
        return self.solutions[0].cost if self.solutions[0].feasible else math.inf

    @property
    def proven(self) -> bool:
        return self.bound >= self._less_gap(self.cost) - 1e-9 * self.unit

    def run(self) -> None:
        """Solve masters that tell more and more levels apart, until one closes the gap."""
        arcs = int(self.problem.live.sum())
        if arcs <= MOST_SIZE:  # Otherwise even listing them would be a long wait for nothing.
            arcs = max(1, len(self.region.arcs))
        most = min(len(self.problem.weights), MOST_SIZE // arcs)
        count = max(1, FIRST_SIZE // arcs)
        self.too_large = most == 0
        while not (self.too_large or self.proven or self.failed):
            last = 2 * count > most
            self._solve(most if last else count, last)
            if last:
                break
            count *= 3

    def _solve(self, groups: int, last: bool) -> None:
        with Solver(self.clock) as solver:
            master = Master(
                solver, self.problem, self.region, level_groups(self.problem, groups), self.unit
            )

            def aim_below(closed: Flags) -> None:
                solver.lower_cutoff(self._less_gap(self.cost) / self.unit)
                with suppress(FlowError):
                    coarse = master.cut(closed)
                    if not last:  # A coarse master understates costs, and can prove no more.
                        solver.lower_cutoff(self._less_gap(coarse) / self.unit)

            def subproblem() -> None:
                if (closed := master.next_topology()) is not None:
                    with suppress(FlowError):
                        (aim_below if self._improves(closed) else master.cut)(closed)

            def report() -> None:
                self._raise_bound(solver.bound * self.unit)

            if self.solutions[0].feasible:
                aim_below(self.solutions[0].closed_links)
            solver.minimise(master.objective, subproblem, report)
            self.failed = solver.failed
            report()

    def _less_gap(self, cost: float) -> float:
        # A little less than the gap is taken, so that the reported gap never rounds to above it.
        return cost - abs(cost) * max(0.999 * self.gap, 1e-7) if cost < math.inf else cost

    def _improves(self, closed: Flags) -> bool:
        before = self.cost
        found = (*self.solutions, evaluate(self.problem, closed))
        self.solutions = ranked(found, self.start.options.solutions)
        if self.cost < before:
            self.history.append((self.clock.seconds, self.cost))
        return self.cost < before

    def _raise_bound(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = bound
            if bound < math.inf:
                self.bounds.append((self.clock.seconds, bound))
        self.clock.report(
            message=tr("Finding a lower bound"),
            cost=self.cost if self.cost < math.inf else None,
            lower_bound=self.bound if math.isfinite(self.bound) else None,
        )

    def result(self) -> ReconfigurationResult:
        best, tradeoff = self.solutions[0], self.start.tradeoff
        if tradeoff and best is not self.start.best:
            tradeoff = (*(step for step in tradeoff if step.operations < best.operations), best)
        known = math.isfinite(self.bound) and not self.too_large
        return replace(
            self.start,
            solutions=self.solutions,
            tradeoff=tradeoff,
            history=tuple(self.history),
            lower_bound=min(self.bound, self.cost) if known else None,
            bounds=tuple(self.bounds),
            notes=(*self.start.notes, *self._notes()),
        )

    def _notes(self) -> list[str]:
        if self.too_large:
            return [tr("The network is too large for the solver, so there is no lower bound.")]
        notes = []
        if self.failed:
            notes.append(tr("The solver stopped on numerical trouble; its last bound stands."))
        if self.bound == math.inf:
            return [*notes, tr("Proven: no radial topology meets the limits.")]
        if self.cost == math.inf or self.bound == -math.inf:
            return [*notes, tr("The proof stopped early: a better topology may exist.")]
        share = max(0.0, 1 - self.bound / self.cost) if self.cost else 0.0
        gap = number(math.ceil(share * 1e5) / 1e3, 3)
        if self.proven:
            return [*notes, tr("Proven: no topology is more than {gap}% cheaper.", gap=gap)]
        return [*notes, tr("The proof stopped early, with a gap of {gap}%.", gap=gap)]
