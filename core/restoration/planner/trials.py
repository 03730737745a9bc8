"""Trying simple changes to a state on the real network, at every hour until the repair."""

from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from core.errors import LoopError
from core.network.model import Floats
from core.network.state import State
from core.outage.hours import Measures, hours_of
from core.outage.judge import judge
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.powerflow.limits import Violation


class Trial(NamedTuple):
    has_flow: bool
    violations: tuple[Violation, ...] = ()  # the worst first
    peak_a: Floats = np.zeros(0)  # by branch; kept only if protection is all that objects

    @property
    def holds(self) -> bool:
        return self.has_flow and not self.violations


#: The search for single ties and the reasons for dark load try many of the same states.
_trials: WeakKeyDictionary[Outage, dict[bytes, Trial]] = WeakKeyDictionary()


def with_closed(outage: Outage, state: State, branches: Iterable[int]) -> State:
    """Return the state with these branches closed. Raises `LoopError` if that makes a loop."""
    devices = [row for branch in branches for row in outage.network.devices.on(branch)]
    return with_holds(outage.network, state.changed("closed", devices, True))


def trial_of(outage: Outage, state: State, measures: Measures | None = None) -> Trial:
    """Judge a final state. Over a horizon, `measures` may say what it sheds and dispatches when."""
    key, known = state.key, _trials.setdefault(outage, {})
    if outage.horizon:
        steady = Measures.steady(state, outage.horizon.count)
        given, count = measures or steady, len(steady.shed)
        shed, output_kva = given.shed[:count], given.output_kva[:count]
        if (shed != steady.shed).any() or (output_kva != steady.output_kva).any():
            key += np.packbits(shed).tobytes() + output_kva.tobytes()
        measures = Measures(state, shed, output_kva)
    if key not in known:
        try:
            found = _over_time(outage, measures) if measures else _at_once(outage, state)
        except LoopError:
            found = Trial(False)
        needs_currents = all(each.kind in ("reach", "pickup") for each in found.violations[:1])
        known[key] = found if needs_currents and found.violations else Trial(*found[:2])
    return known[key]


def _at_once(outage: Outage, state: State) -> Trial:
    verdict = judge(outage, state)
    return Trial(True, verdict.violations, verdict.flow.i_a) if verdict.flow else Trial(False)


def _over_time(outage: Outage, measures: Measures) -> Trial:
    hours = hours_of(outage)
    needs_peaks = outage.network.devices.have_settings
    readings = hours.read(measures, np.arange(hours.horizon.count), until_broken=not needs_peaks)
    if np.isinf(readings.excess).any():
        return Trial(False)
    rows = {int(readings.excess.argmax())}
    if needs_peaks:  # Another limit may bind at another hour.
        rows |= {int(readings.lowest_pu.argmin()), int(readings.v_max_pu.argmax())}
        rows.add(int((readings.i_a / outage.network.rated_a).max(axis=1).argmax()))
    breaches = [hours.breach(measures, row) for row in sorted(rows) if readings.excess[row]]
    if not breaches and (breach := hours.first_breach(measures, readings)):
        breaches = [breach]
    broken = [each for breach in breaches for each in breach.violations]
    broken.sort(key=lambda each: -each.severity)
    return Trial(True, tuple(broken), readings.i_a.max(axis=0))
