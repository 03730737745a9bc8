"""Restoration's slow work, for the window and the command line. Solvers load on first use."""

from core.errors import ReconfigError
from core.monitor import Monitor
from core.network.model import Network
from core.network.state import State
from core.operations.log import Log
from core.operations.order_in_hand import OrderInHand
from core.operations.saved import Record, order_from_json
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


def read_order(network: Network, log: Log, record: Record) -> OrderInHand | str:
    """A saved order, verified again; or why it no longer holds."""
    try:
        return order_from_json(network, log, record)
    except ReconfigError as error:
        return str(error)
