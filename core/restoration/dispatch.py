"""Set points that an operator would give, in place of the outputs that a search happened on."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from core.network.state import State
from core.outage.hours import hours_of
from core.outage.judge import judge
from core.outage.outage import Outage
from core.restoration.rules import has_tripped, holds_without_tripped
from core.restoration.schedule import make_schedule

STEPS = 10


def holds(outage: Outage, state: State) -> bool:
    """Return whether the judge accepts a state at the outage's own moment."""
    return not judge(outage, state).objection


def settle_dispatch(outage: Outage, state: State) -> State:
    """Move each generator no further than needed, plus one step of margin, in whole kW and kvar."""
    generators, present_kva = outage.network.generators, outage.running(outage.isolated).output_kva
    units = np.flatnonzero((state.output_kva != outage.isolated.output_kva) & ~state.forming)
    if not len(units):
        return state
    allows = _over_time(outage, state) if outage.horizon else partial(holds, outage)
    helps_pickup = has_tripped(outage, state) and holds_without_tripped(outage, state)
    for unit in units.tolist():
        present, found = present_kva[unit], state.output_kva[unit]
        tan_phi = math.tan(math.acos(generators.min_pf[unit]))
        valid = []
        for step in range(1, STEPS + 1):
            exact = present + (found - present) * step / STEPS
            p_kw = math.floor(exact.real + 1e-6)
            q_kvar = math.copysign(math.floor(min(abs(exact.imag), p_kw * tan_phi)), exact.imag)
            output = complex(p_kw, q_kvar + 0.0)
            trial = state.changed("output_kva", unit, output)
            is_valid = generators.can_give(unit, output) and allows(trial)
            if is_valid and (not helps_pickup or holds_without_tripped(outage, trial)):
                valid.append(trial)
            if len(valid) == 2:
                break
        if len(valid) == 2 or (valid and valid[-1] is trial):
            state = valid[-1]
    return state


def _over_time(outage: Outage, state: State) -> Callable[[State], bool]:
    """Return a test of whether other set points hold in the same hours, with no more shedding."""
    hours = hours_of(outage)
    measures, rows = make_schedule(hours, state).measures, np.arange(hours.horizon.count)

    def allows(trial: State) -> bool:
        output_kva = np.where(
            measures.output_kva == state.output_kva, trial.output_kva, measures.output_kva
        )
        new = replace(measures, output_kva=output_kva)
        return not hours.first_breach(new, hours.read(new, rows))

    return allows
