"""Restoration's slow work, for the window and the command line. Solvers load on first use."""

from core.monitor import Monitor
from core.network.state import State
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.result import RestorationResult


def restore(
    problem: RestorationProblem, options: RestorationOptions, monitor: Monitor | None = None
) -> RestorationResult:
    from core.restoration import study

    return study.solve(problem, options, monitor)


def check(
    problem: RestorationProblem, options: RestorationOptions, state: State
) -> RestorationResult:
    from core.restoration import study

    return study.check(problem, options, state)
