"""Restoration's slow work, for the window and the command line. Solvers load on first use."""

from contextlib import suppress
from dataclasses import replace

from core.errors import NoSafeSequenceError
from core.monitor import Clock, Monitor
from core.network.state import State
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.result import RestorationResult


def restore(
    problem: RestorationProblem, options: RestorationOptions, monitor: Monitor | None = None
) -> RestorationResult:
    """With no fault left, the plan is the way back to normal, if the switches allow it."""
    from core.restoration.study import solve

    if problem.present and not problem.faults:
        with suppress(NoSafeSequenceError):
            return check(problem, options, State.normal(problem.network), "to_normal")
    return solve(problem, options, monitor)


def check(
    problem: RestorationProblem, options: RestorationOptions, state: State, role: str = "manual"
) -> RestorationResult:
    """The result whose one plan ends in `state`. Raises `NoSafeSequenceError` with the reason."""
    from core.restoration.plans import plan_from_state

    incident = problem.incident(options)
    clock = Clock(None)
    plan = replace(plan_from_state(incident, state, options), roles=(role,))
    return RestorationResult(problem, options, incident, (plan,), (), clock.seconds)
