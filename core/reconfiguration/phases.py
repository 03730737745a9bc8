"""Reconfigure a per-phase network: per-phase flows improve on what the balanced search finds."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.monitor import Clock
from core.network.model import Flags
from core.network.topology import trace
from core.reconfiguration.problem import ReconfigurationProblem
from core.reconfiguration.result import (
    ReconfigurationResult,
    Solution,
    evaluate,
    evaluate_all,
    frontier,
    ranked,
)
from core.text import tr


def judged_per_phase(
    problem: ReconfigurationProblem, balanced: ReconfigurationResult, clock: Clock
) -> ReconfigurationResult:
    """Return the result with each topology costed per phase, and the best one improved."""
    proposed = [each.closed_links for each in (*balanced.solutions, *balanced.tradeoff)]
    normal = next(iter(evaluate_all(problem, [problem.normal])), None)
    found = evaluate_all(problem, proposed) or [evaluate(problem, proposed[0])]
    found += [normal] if normal and not problem.loops else []
    found = improved(problem, found, clock)
    return replace(
        balanced,
        problem=problem,
        solutions=ranked(found, balanced.options.solutions),
        normal=normal,
        tradeoff=frontier(found) if balanced.tradeoff else (),
        history=((clock.seconds, min(found, key=lambda each: each.rank).cost),),
        lower_bound=None,
        bounds=(),
    )


def improved(
    problem: ReconfigurationProblem, solutions: list[Solution], clock: Clock
) -> list[Solution]:
    """Return these solutions, and all that exchanging the best one's open points leads to."""
    found, tried = list(solutions), {solution.closed_links.tobytes() for solution in solutions}
    best, before = min(found, key=lambda solution: solution.rank), None
    while best is not before:
        before = best
        for tie in np.flatnonzero(problem.movable & ~best.closed_links).tolist():
            for closed in _exchanges(problem, best.closed_links, tie):
                if closed.tobytes() not in tried and not clock.must_stop:
                    tried.add(closed.tobytes())
                    found += evaluate_all(problem, [closed])
            best = min(found, key=lambda solution: solution.rank)
            clock.report(message=tr("Exchanging open points"))
    return found


def _exchanges(problem: ReconfigurationProblem, closed: Flags, tie: int) -> Iterator[Flags]:
    """Yield the topologies in which the tie is closed, and a switch of its loop is open."""
    most = problem.max_operations
    for link in trace(problem.links.network, closed).loop(tie):
        if link != tie and problem.movable[link]:
            after = closed.copy()
            after[tie], after[link] = True, False
            is_near = most is None or problem.operations(after) <= most
            if is_near and not problem.feeds_backwards(after):
                yield after
