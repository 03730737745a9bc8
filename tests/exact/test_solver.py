import signal
import threading

import pytest

from core.exact.solver import Solver, StoppedError, with_default_limit
from core.monitor import Clock


def pick_one(solver):
    """Choose p = 1 or p = 2 for a cost of p², with a bonus of 3.5 for the second."""
    second, p, squared = solver.decision(), solver.variable(), solver.variable()
    solver.require("choice", p == 1 + second)
    solver.cone(p, solver.variable(0, 0), squared, solver.variable(1, 1), 1e-6)
    return second, squared - 3.5 * second


def test_the_bound_is_the_cheapest_point_that_the_subproblem_accepts():
    with Solver(Clock(None)) as solver:
        second, objective = pick_one(solver)

        def subproblem():
            solver.lower_cutoff(0.5 if solver.chosen([second])[0] else 1.0)
            solver.exclude([second])

        assert solver.minimise(objective, subproblem, lambda: None)
        assert solver.bound == 0.5


def test_ctrl_c_stops_the_search_and_leaves_nothing_behind():
    threads, handler = threading.active_count(), signal.getsignal(signal.SIGINT)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with Solver(Clock(None)) as solver, pytest.raises(KeyboardInterrupt):
            _, objective = pick_one(solver)
            solver.minimise(objective, lambda: signal.raise_signal(signal.SIGINT), lambda: None)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, handler)
    assert threading.active_count() == threads


def test_building_stops_once_cancelled():
    clock = Clock(None)
    clock.monitor.cancel()
    with Solver(with_default_limit(clock, 60)) as solver, pytest.raises(StoppedError):
        pick_one(solver)


def test_a_default_limit_never_replaces_the_users():
    assert with_default_limit(Clock(None, 500), 60).time_limit_s == 500
    assert 60 <= with_default_limit(Clock(None), 60).time_limit_s < 500
