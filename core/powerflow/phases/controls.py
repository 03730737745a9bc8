"""Kernels that let regulators and switched capacitors act until they rest.

In each round every control looks at the solved flow, and those with the shortest delay act. That
is the order of real controls, and of OpenDSS's static mode, whose steps these follow.
"""

import math
from typing import Any

from core.jit import inlined, inner, kernel
from core.network.schema import REVERSE_MODES, SENSED_PHASES, SHUNT_CONTROLS
from core.powerflow.phases.nodal import factorise, iterate, port_current
from core.powerflow.phases.records import Circuit, Work

HOLD, REGULATE, NEUTRAL, COGENERATION = range(len(REVERSE_MODES))
_, VOLTAGE, CURRENT, KVAR, POWER_FACTOR = range(len(SHUNT_CONTROLS))
HIGHEST, LOWEST, MEAN = range(3, len(SENSED_PHASES))
#: A regulator goes this share of the way in one round, so that several in a row do not overshoot.
APPROACH = 0.7
#: A control that has turned back this often is hunting, and is left where it is.
MOST_TURNS = 8
#: Flows between rounds are solved this far, and a band is wider by as much.
ROUGH_PU = 3e-5
#: A reversible control is trusted to turn round at this many times its threshold of power.
SURE_TO_REVERSE = 1.25
FAILED, AT_REST, MOVED = range(3)


@inner
def _current(c: Circuit, w: Work, channel: Any) -> complex:
    total = 0j
    for at in range(channel.first, channel.last):
        total += c.term[at].sign * port_current(c, w, c.term[at].port)
    return total


@inner
def sensed_kva(c: Circuit, w: Work, control: Any) -> complex:
    """Return the power that flows into the element which a control senses."""
    total = 0j
    for at in range(control.first, control.last):
        channel = c.channel[at]
        total += (w.v[channel.a] - w.v[channel.back]) * _current(c, w, channel).conjugate()
    return total * 1e-3


@inner
def _sensed(
    c: Circuit, w: Work, first: int, count: int, phase: int, amperes: bool
) -> tuple[float, int]:
    """Return the magnitude that a control reads, and the channel that it reads it from."""
    found, chosen, total = 0.0, 0, 0.0
    for at in range(count):
        channel = c.channel[first + at]
        value = abs(_current(c, w, channel) if amperes else w.v[channel.a] - w.v[channel.b])
        total += value
        if (
            at == 0
            or at == phase
            or (phase == HIGHEST and value > found)
            or (phase == LOWEST and value < found)
        ):
            found, chosen = value, at
    return total / count if phase == MEAN else found, chosen


@inlined
def _tap_steps(c: Circuit, w: Work, unit: Any, state: Any) -> float:
    """Return how many steps would bring a regulator to the middle of its band, or 0 within it."""
    count, backwards = unit.last - unit.first, state.reversed and unit.reverse != COGENERATION
    if state.reversed and unit.reverse == NEUTRAL:
        return round((1 - state.position) / unit.step_pu)
    first = unit.first if unit.remote < 0 else unit.remote
    chosen = _sensed(c, w, first, count, unit.phase, False)[1]
    channel, own = c.channel[first + chosen], c.channel[unit.first + chosen]
    volts = (w.v[channel.a] - w.v[channel.b]) * (1 / unit.pt_ratio)
    local_v = abs(w.v[own.a] - w.v[own.b]) / unit.pt_ratio
    if not w.live[channel.a]:
        return 0.0
    sensed_v = abs(volts)
    if unit.remote < 0:
        current = _current(c, w, own) * (1 / unit.ct_a)
        drop = (
            complex(unit.reverse_r_v, unit.reverse_x_v)
            if state.reversed
            else complex(unit.r_v, unit.x_v)
        )
        sensed_v = (
            abs(volts + drop * current) if unit.z_v == 0 else sensed_v - unit.z_v * abs(current)
        )
    set_v = unit.reverse_set_v if state.reversed else unit.set_v
    band_v = unit.reverse_band_v if state.reversed else unit.band_v
    boost_v = set_v - (sensed_v / state.position if backwards else sensed_v)
    state.boost_pu = boost_v / set_v
    if local_v > unit.limit_v:
        boost_v = unit.limit_v - local_v
    elif abs(boost_v) <= band_v / 2 + ROUGH_PU * set_v:
        return 0.0
    steps = round(boost_v * unit.pt_ratio / unit.rated_v / unit.step_pu)
    return -steps if backwards or unit.direction < 0 else steps


@inlined
def _plan_tap(c: Circuit, w: Work, unit: Any, state: Any) -> None:
    if state.held or unit.most_steps == 0 or not w.live[c.channel[unit.first].a]:
        return
    steps = _tap_steps(c, w, unit, state)
    if steps != 0:
        steps = math.copysign(min(max(int(APPROACH * abs(steps)), 1), unit.most_steps), steps)
        tap = min(max(state.position + steps * unit.step_pu, unit.min_tap), unit.max_tap)
        if (tap - state.position) * steps > 1e-9:
            state.change, state.delay_s = tap - state.position, unit.delay_s
    if unit.reverse != HOLD and unit.reverse_delay_s < state.delay_s:
        forward_kw = -sensed_kva(c, w, unit).real
        if forward_kw > unit.reverse_kw if state.reversed else forward_kw < -unit.reverse_kw:
            state.change, state.reverses, state.delay_s = 0.0, True, unit.reverse_delay_s


@inlined
def _plan_step(c: Circuit, w: Work, bank: Any, state: Any) -> None:
    count = bank.last - bank.first
    if count == 0 or not w.live[c.channel[bank.first].a]:
        return
    volts = _sensed(c, w, bank.first, count, bank.phase, False)[0]
    if bank.control == VOLTAGE:
        on, off = volts < bank.on_setting, volts > bank.off_setting
    elif volts < bank.min_v if state.position == 0 else volts > bank.max_v:
        on, off = state.position == 0, state.position > 0
    elif bank.control == POWER_FACTOR:  # On a scale from 0 to 2, where above 1 is leading.
        kva = sensed_kva(c, w, bank)
        factor = abs(kva.real) / abs(kva) if kva != 0 else 1.0
        factor = 2 - factor if kva.imag < 0 else factor
        on = factor < bank.on_setting % 2 and kva.imag > bank.kvar / bank.steps / 2
        off = factor > bank.off_setting % 2
    else:
        value = sensed_kva(c, w, bank).imag
        if bank.control == CURRENT:
            value = _sensed(c, w, bank.first, count, bank.phase, True)[0]
        on, off = value > bank.on_setting, value < bank.off_setting
    if off and state.position > 0:
        state.change, state.delay_s = -1.0, bank.off_delay_s
    elif on and state.position < bank.steps:
        state.change, state.delay_s = 1.0, bank.on_delay_s


@inner
def _act(c: Circuit, w: Work) -> bool:
    """Let the controls act for one round. Return whether any of them did something."""
    soonest_s, regulators = math.inf, len(c.regulator)
    for at in range(len(w.control)):
        state = w.control[at]
        state.change, state.reverses, state.delay_s = 0.0, False, math.inf
        if state.hunts:
            continue
        if at < regulators:
            _plan_tap(c, w, c.regulator[at], state)
        else:
            _plan_step(c, w, c.capacitor[at - regulators], state)
        soonest_s = min(soonest_s, state.delay_s)
    for at in range(len(w.control) if soonest_s < math.inf else 0):
        state = w.control[at]
        if state.delay_s == soonest_s:
            state.turns += state.reverses or state.change * state.last_change < 0
            state.hunts, state.last_change = state.turns >= MOST_TURNS, state.change
            state.position += state.change
            state.reversed = state.reversed != state.reverses
    return soonest_s < math.inf


@inner
def _solve(c: Circuit, w: Work, tolerance_pu: float) -> bool:
    regulators = len(c.regulator)
    for at in range(regulators):
        w.per_tap[c.regulator[at].tap] = 1 / w.control[at].position
    for at in range(len(c.capacitor)):
        bank = c.capacitor[at]
        w.gate[bank.gate] = math.sqrt(w.control[regulators + at].position / bank.steps)
    factorise(c, w)
    return iterate(c, w, tolerance_pu)


@kernel
def solve_as_set(c: Circuit, w: Work, tolerance_pu: float) -> bool:
    """Solve the flow before any control has acted. Return whether it converges."""
    for at in range(len(w.control)):
        state = w.control[at]
        state.turns, state.last_change, state.hunts = 0, 0.0, False
        if state.held:
            state.position = 1.0 + state.held_pu
    return _solve(c, w, tolerance_pu)


@kernel
def settle(c: Circuit, w: Work, tolerance_pu: float) -> int:
    """Let the controls act on a solved flow until they rest. Return FAILED, AT_REST or MOVED."""
    outcome = AT_REST
    while _act(c, w):
        outcome = MOVED
        if not _solve(c, w, max(ROUGH_PU, tolerance_pu)):
            return FAILED
    return outcome if outcome == AT_REST or iterate(c, w, tolerance_pu) else FAILED
