"""Run a method, and gather the best topologies and the saving for each number of operations."""

import math

import numpy as np

from core.errors import FlowError
from core.monitor import Clock
from core.network.model import Flags
from core.reconfiguration.alternatives import by_operations, next_best
from core.reconfiguration.bvns import Bvns
from core.reconfiguration.evolution import Evolution
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.phases import improved
from core.reconfiguration.problem import ReconfigurationProblem
from core.reconfiguration.restarts import Restarts
from core.reconfiguration.result import (
    ReconfigurationResult,
    evaluate,
    evaluate_all,
    frontier,
    ranked,
)
from core.reconfiguration.workspace import Workspace
from core.text import mark, tr

REPORT_EVERY_S = 0.03
#: The first search shakes as often as if the network had this many ties. With more, the rest of
#: their shakes go to `Restarts`.
USUAL_TIES = 40


class TopologySearch:
    """Runs BVNS or the evolutionary algorithm, and records when each gain was made."""

    def __init__(self, workspace: Workspace, options: ReconfigurationOptions, clock: Clock) -> None:
        self.workspace, self.options, self.clock = workspace, options, clock
        self.history: list[tuple[float, float]] = []
        self.reported_s, self.done = -REPORT_EVERY_S, 0.0

    def result(self) -> ReconfigurationResult:
        workspace, options, problem = self.workspace, self.options, self.workspace.problem
        workspace.start(from_normal=options.method == "evolutionary")
        found, steps = [workspace.closed], list[Flags]()
        if len(workspace.ties):
            found, steps = self._best_and_tradeoff()
            found = self._merge(found, steps if problem.loops else [*steps, problem.normal])
        best = next_best(workspace, found, options.solutions, self.clock)
        judged = evaluate_all(problem, [c for c in best if not problem.feeds_backwards(c)])
        normal = evaluate_all(problem, [problem.normal])
        is_misled = len(judged) < len(best) or not all(each.feasible for each in judged)
        if is_misled and problem.low_voltage_ties.any():
            judged += [] if problem.loops else normal
            judged = judged and improved(problem, judged, self.clock)
        if not (solutions := ranked(judged, options.solutions)):
            raise _no_flow(problem, best[0])
        steps = [closed for closed in steps if not problem.feeds_backwards(closed)]
        if not self.history or solutions[0].cost < self.history[-1][1] * (1 - 1e-7):
            self.history.append((self.clock.seconds, solutions[0].cost))
        curve = [*evaluate_all(problem, steps), solutions[0], *([] if problem.loops else normal)]
        return ReconfigurationResult(
            problem=problem,
            options=options,
            solutions=solutions,
            normal=normal[0] if normal else None,
            seconds=self.clock.seconds,
            tradeoff=frontier(curve) if options.tradeoff else (),
            history=tuple(self.history),
        )

    @property
    def _patience(self) -> int:
        return math.ceil(self.options.patience * USUAL_TIES / len(self.workspace.ties))

    def _best_and_tradeoff(self) -> tuple[list[Flags], list[Flags]]:
        """Return the best topologies, and the best for each smaller number of operations."""
        workspace, options, clock = self.workspace, self.options, self.clock
        if options.method == "evolutionary":
            found = self._evolve()
            return found, self._tradeoff(found[0])
        start = self._descend()
        found = self._search()
        shakes = max(options.patience - self._patience, 0) * options.neighbourhoods
        with Restarts(workspace.problem, start, shakes, options.seed, clock) as restarts:
            steps = self._tradeoff(found[0])
            while not restarts.done_within(REPORT_EVERY_S):
                self._send(1.0, mark("Searching for the best open points"))
        if shakes:
            workspace.adopt(found[0])
            restarts.improve(workspace)
            workspace.descend(clock, thorough=True)
            self._report(True, 1.0)
            found.insert(0, workspace.closed)
        return found, steps

    def _tradeoff(self, best: Flags) -> list[Flags]:
        if not self.options.tradeoff:
            return []
        return by_operations(self.workspace, best, self.options, self.clock, self._report_tradeoff)

    def _descend(self) -> Flags:
        workspace = self.workspace
        self._report(True, 0.0)
        capped = workspace.problem.max_operations is not None
        workspace.descend(self.clock, workspace.promising_ties() if capped else None)
        self._report(True, 0.0)
        return workspace.closed

    def _search(self) -> list[Flags]:
        """Run BVNS from the workspace's topology. Return the best, and then other local optima."""
        workspace, clock = self.workspace, self.clock
        bvns = Bvns(workspace, self.options.neighbourhoods, self._patience)
        bvns.run(clock, workspace.ties, lambda gained: self._report(gained, bvns))
        others = bvns.runners_up()
        workspace.descend(clock, thorough=True)
        self._report(True, 1.0)
        return [workspace.closed, *others]

    def _evolve(self) -> list[Flags]:
        evolution = Evolution(self.workspace, self.options)
        evolution.run(self.clock, lambda gained: self._report(gained, evolution))
        if self.options.descent_share:
            self.workspace.descend(self.clock, thorough=True)
            self._report(True, 1.0)
        return [self.workspace.closed, *evolution.topologies()]

    def _merge(self, found: list[Flags], nearer: list[Flags]) -> list[Flags]:
        """Return the best of both lists, searching on from any in `nearer` that beats `found`.

        Under tight limits, a topology that is nearer the normal state can do so.
        """
        workspace, values = self.workspace, []
        candidates = [found[0], *nearer[-self.options.solutions - 1 :]]
        for closed in candidates:
            workspace.adopt(closed)
            values.append(workspace.value)
        if min(values) < values[0] - workspace.search.operation_price:
            workspace.adopt(candidates[int(np.argmin(values))])
            better = [workspace.closed]
            if self.options.method != "evolutionary":
                self._descend()
                better = self._search()
            found = [better[0], found[0], *better[1:], *found[1:]]
        return [*found[: self.options.solutions], *candidates[:0:-1]]

    def _report(self, gained: bool, progress: float | Bvns | Evolution) -> None:
        seconds = self.clock.seconds
        if gained and self.workspace.excess == 0:
            cost = self.workspace.cost
            if not self.history or cost < self.history[-1][1]:
                self.history.append((seconds, cost))
        if seconds >= self.reported_s + REPORT_EVERY_S:
            fraction = progress if isinstance(progress, float) else progress.fraction
            self._send(0.7 * fraction, mark("Searching for the best open points"))

    def _report_tradeoff(self, fraction: float) -> None:
        if self.clock.seconds >= self.reported_s + REPORT_EVERY_S:
            self._send(0.7 + 0.3 * fraction, mark("Searching with fewer operations"))

    def _send(self, fraction: float, message: str) -> None:
        self.reported_s, self.done = self.clock.seconds, max(self.done, fraction)
        cost = self.history[-1][1] if self.history else None
        self.clock.report(fraction=self.done, message=tr(message), cost=cost)


def _no_flow(problem: ReconfigurationProblem, closed: Flags) -> FlowError:
    cause = ""
    try:
        evaluate(problem, closed)
    except FlowError as error:
        cause = str(error)
    return FlowError(tr("No topology was found that can carry the load. {cause}", cause=cause))
