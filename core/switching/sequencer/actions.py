"""The simulator's actions, each with whatever it needs of the regulators.

One that is about to be fed backwards is held at neutral. One that would react too late is held at a
safe tap for the action, and released after it.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from core.errors import LoopError
from core.network.model import Floats
from core.network.state import State
from core.powerflow.flow import with_holds
from core.powerflow.result import Flow
from core.powerflow.taps import holds_forwards
from core.switching.sequencer.position import AllowedViolations, Blocked, Position
from core.switching.sequencer.simulator import Simulator
from core.switching.sequencer.taps import TapSetting

#: The taps for one step are found in at most this many trials.
MOST_TAP_TRIALS = 12

Action = Callable[[Position], Position]


def switch(sim: Simulator, at: Position, device: int, close: bool) -> Position:
    if not close and at.before and (at.action, at.row) == ("close", device):
        return at.before  # Spare the switch a close that the next step undoes.
    if sim.is_dead(at, device) or not len(at.state.held):
        return sim.switch(at, device, close)
    at = hold_for(sim, at, at.state.changed("closed", device, close))
    return with_taps_set(sim, at, lambda at: sim.switch(at, device, close))


def set_source(sim: Simulator, at: Position, source: int, on: bool) -> Position:
    at = hold_for(sim, at, at.state.changed("source_on", source, on))
    return with_taps_set(sim, at, lambda at: sim.set_source(at, source, on))


def shed(sim: Simulator, at: Position, bus: int, is_shed: bool) -> Position:
    return with_taps_set(sim, at, lambda at: sim.shed(at, bus, is_shed))


def dispatch(
    sim: Simulator, at: Position, unit: int, kva: complex, forming: bool = False
) -> Position:
    at = hold_for(sim, at, at.state.changed("forming", unit, True)) if forming else at
    return with_taps_set(sim, at, lambda at: sim.dispatch(at, unit, kva, forming))


def hold_for(sim: Simulator, at: Position, state: State) -> Position:
    """Hold at neutral the regulators that a state would feed backwards."""
    if len(state.held):
        with suppress(LoopError):  # The step itself will be refused.
            needed = with_holds(sim.network, state).held
            return _set_holds(sim, at, np.where(needed, needed, at.state.held))
    return at


def tidy_holds(sim: Simulator, at: Position) -> Position:
    """Release each regulator that is not fed backwards, unless it will be in the end."""
    if not (at.state.held.any() or sim.target.held.any()):
        return at
    needed = with_holds(sim.network, at.state).held
    return _set_holds(sim, at, np.maximum(needed, sim.target.held * (at.state.held > 0)))


def _set_holds(sim: Simulator, at: Position, ratios: Floats) -> Position:
    """`ratios` is as `State.held`. Regulators are held before any is released."""
    rows, differs = sim.network.regulator_branch, ratios != at.state.held
    by_branch = dict(zip(rows[differs].tolist(), ratios[differs].tolist(), strict=True))
    for branch in sorted(by_branch, key=lambda branch: not by_branch[branch]):
        act = partial(sim.set_tap, branch=branch, ratio=by_branch[branch])
        at = with_taps_set(sim, at, act, but=branch)
    return at


def with_taps_set(sim: Simulator, at: Position, act: Action, but: int = -1) -> Position:
    """Take an action. If it is unsafe until the regulators react, set their taps before it.

    They are released after it. The regulator on the branch `but` is not set.
    """
    if not len(at.state.held):
        return act(at)
    plain, flow = _attempt(at, act)
    is_sudden = not isinstance(plain, Blocked) or (plain.violation and plain.violation.sudden)
    if flow and (is_sudden or holds_forwards(flow)):
        limits = sim.outage.limits_in(at.state, sim.limits)
        setting = TapSetting(sim.network, limits, flow, at.flow, but)
        if setting.correct(flow) and (after := _while_held(sim, at, act, setting)):
            with suppress(Blocked):
                for branch in setting.ratios:
                    after = sim.set_tap(after, branch, 0.0)
                return after
    if isinstance(plain, Blocked):
        raise plain
    return plain


def _while_held(sim: Simulator, at: Position, act: Action, setting: TapSetting) -> Position | None:
    """Take an action with the taps that it needs, if there are any.

    They are first sought as if they stood there already, which takes one flow for each trial.
    """

    def assuming(at: Position) -> Position:
        state = at.state
        for branch, ratio in setting.ratios.items():
            state = state.changed("held", sim.network.regulator_branch == branch, ratio)
        return act(replace(at, state=state, before=at, breach=None, marginal=None))

    def step_by_step(at: Position) -> Position:
        with sim.allowing(AllowedViolations.NONE):
            for branch, ratio in reversed(setting.ratios.items()):
                at = sim.set_tap(at, branch, ratio)
        return act(at)

    for way in (assuming, step_by_step):
        found = None
        for _ in range(MOST_TAP_TRIALS):
            trial, flow = _attempt(at, way, is_strict=True)
            found = (trial, dict(setting.ratios)) if isinstance(trial, Position) else found
            if not (flow and setting.correct(flow)):
                break
        if not found:
            return None
        after, setting.ratios = found
    return after


def _attempt(
    at: Position, act: Action, is_strict: bool = False
) -> tuple[Position | Blocked, Flow | None]:
    """Return where an action leads or what blocks it, and its first flow that breaks a limit.

    If it `is_strict`, a limit that may be passed within the taps' play counts as broken too.
    """
    try:
        after = step = act(at)
    except Blocked as error:
        return error, error.flow
    flow = None
    while step is not at and step.before:
        if step.breach or step.wants_taps or (is_strict and step.marginal):
            flow = step.flow
        step = step.before
    return after, flow
