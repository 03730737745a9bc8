"""Turning the outputs that a search happened on into set points that an operator would give."""

import math

import numpy as np

from core.network.state import State
from core.restoration.schedule import make_schedule
from core.switching.hours import hours_of
from core.switching.judge import judge
from core.switching.outage import Outage

STEPS = 10


def holds(outage: Outage, state: State) -> bool:
    if outage.horizon:
        return make_schedule(hours_of(outage), state).holds
    return not judge(outage, state).objection


def _sheds_kw(outage: Outage, state: State) -> float:
    """Infinite if it does not hold. Over a horizon, less output must not mean more shedding."""
    if not outage.horizon:
        return 0.0 if holds(outage, state) else math.inf
    schedule = make_schedule(hours_of(outage), state)
    return schedule.worth_kw if schedule.holds else math.inf


def settle_dispatch(outage: Outage, state: State) -> State:
    """Move each generator no further than needed, plus one step of margin, in whole kW and kvar."""
    present_kva, generators = outage.isolated.output_kva, outage.network.generators
    units = np.flatnonzero((state.output_kva != present_kva) & ~state.forming).tolist()
    most_kw = _sheds_kw(outage, state) * (1 + 1e-9) if units and outage.horizon else 0
    for unit in units:
        present, found = outage.running(outage.isolated).output_kva[unit], state.output_kva[unit]
        tan_phi = math.tan(math.acos(generators.min_pf[unit]))
        valid = []
        for step in range(1, STEPS + 1):
            exact = present + (found - present) * step / STEPS
            p_kw = math.floor(exact.real + 1e-6)
            q_kvar = math.copysign(math.floor(min(abs(exact.imag), p_kw * tan_phi)), exact.imag)
            output = complex(p_kw, q_kvar + 0.0)
            trial = state.changed("output_kva", unit, output)
            if generators.can_give(unit, output) and _sheds_kw(outage, trial) <= most_kw:
                valid.append(trial)
            if len(valid) == 2:
                break
        if len(valid) == 2 or (valid and valid[-1] is trial):
            state = valid[-1]
    return state
