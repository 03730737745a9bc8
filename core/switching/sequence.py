"""From any state to any other, in safe steps."""

import numpy as np

from core.errors import FlowError, LoopError, NoSafeSequenceError
from core.network.state import State
from core.switching.board import Blocked, Board, Leeway, Position
from core.switching.conditions import Conditions
from core.switching.narrate import narrate, write_order
from core.switching.options import SwitchingOptions
from core.switching.order import Order, Step
from core.switching.replay import repaired
from core.switching.search import find_path
from core.text import listing, tr


def sequence(
    conditions: Conditions, target: State, options: SwitchingOptions, with_return: bool = True
) -> Order:
    """The order from `conditions.start`, after the trips, to `target`; then back to normal.

    Raises `NoSafeSequenceError` with the reason. Isolating alone and the way back always get an
    order: a step of theirs that has to break a rule carries a caution.
    """
    _check_target(conditions, target)
    board = Board(conditions, target, options)
    last = _path(
        board, Leeway.ANY if _only_isolates(conditions, target) else Leeway.UNAVOIDABLE_DUTY
    )
    back: tuple[Step, ...] = ()
    if with_return:
        normal = State.normal(conditions.network)
        way_back = Board(repaired(conditions, last.state), normal, options, last.tripped)
        back = narrate(way_back, _path(way_back, Leeway.ANY), undoing=conditions)
    return write_order(board, last, back)


def _path(board: Board, most: Leeway) -> Position:
    """A clean path if there is one, or else one that takes the least leeway."""
    isolation = board.conditions.isolation
    has_duty = (board.disconnector & (isolation.tripped | isolation.boundary)).any()
    for leeway in Leeway:
        if leeway <= most and (has_duty or leeway != Leeway.UNAVOIDABLE_DUTY):
            try:
                return find_path(board, leeway)
            except Blocked as error:
                refusal = error
    raise NoSafeSequenceError(tr("No safe switching sequence was found. {why}", why=refusal))


def _only_isolates(conditions: Conditions, target: State) -> bool:
    isolated = vars(conditions.isolated)
    return all(np.array_equal(column, isolated[name]) for name, column in vars(target).items())


def _check_target(conditions: Conditions, target: State) -> None:
    network, isolation = conditions.network, conditions.isolation
    stuck = (target.closed != conditions.start.closed) & ~conditions.movable
    if stuck.any():
        ids = listing(network.branches.ids(stuck))
        raise NoSafeSequenceError(
            tr("These branches are locked or have no switch: {ids}.", ids=ids)
        )
    if (unisolated := target.closed & isolation.boundary).any():
        ids = listing(network.branches.ids(unisolated))
        raise NoSafeSequenceError(tr("These switches must be open to isolate: {ids}.", ids=ids))
    try:
        flow = conditions.flow(target)
    except (LoopError, FlowError) as error:
        raise NoSafeSequenceError(str(error)) from None
    if (flow.supplied & isolation.out_buses).any():
        raise NoSafeSequenceError(tr("A generator would energise the isolated zone."))
    if (dark := isolation.healthy & ~flow.supplied).any():
        ids = listing(network.buses.ids(dark))
        raise NoSafeSequenceError(tr("These healthy buses would be left dark: {ids}.", ids=ids))
    broken = conditions.limits.violations(network, flow)
    if broken and not _only_isolates(conditions, target):
        raise NoSafeSequenceError(tr("In the final state {limit}.", limit=broken[0]))
