"""A per-phase flow, as the figures by bus and by branch that the search steers by."""

import math
from typing import NamedTuple

from core.by_address import by_address
from core.jit import Records, inner, kernel, record
from core.network.model import Flags, Floats, Ints
from core.powerflow.phases.controls import (
    FAILED,
    SURE_TO_REVERSE,
    sensed_kva,
    settle,
    solve_as_set,
)
from core.powerflow.phases.nodal import measure, prepare
from core.powerflow.phases.records import Circuit, Work
from core.powerflow.sweep import abs2

TOLERANCE_PU = 2e-6
#: A phase of a bus: its node, what that is measured against, and its limits. They are wider by
#: their play during a pickup, where the sequencer would call them marginal.
PHASE = record(
    f8="per_volt low high low_play high_play lowest highest", i8="node reference bus bit"
)
METER = record(f8="most play found", i8="branch")


@by_address
class Watch(NamedTuple):
    phase: Records
    meter: Records
    supply_node: Ints  # by regulator: a node on its supply side
    regulator_gate: Ints
    reversible: Flags
    bus_pu: Floats  # by bus: how far it is beyond its limits, and how far above the lower
    live_phases: Ints  # by bus, as bits
    loading: Floats  # by branch: the largest current over its limit


@inner
def _record(c: Circuit, w: Work, watch: Watch, with_play: bool) -> None:
    measure(c, w)
    for at in range(len(watch.phase)):
        phase = watch.phase[at]
        if w.live[phase.node]:
            bus = phase.bus
            v_pu = math.sqrt(abs2(w.v[phase.node] - w.v[phase.reference])) * phase.per_volt
            phase.lowest, phase.highest = min(phase.lowest, v_pu), max(phase.highest, v_pu)
            beyond = max(
                phase.low - phase.low_play * with_play - v_pu,
                v_pu - phase.high - phase.high_play * with_play,
            )
            watch.bus_pu[bus, 0] = max(watch.bus_pu[bus, 0], beyond)
            watch.bus_pu[bus, 1] = min(watch.bus_pu[bus, 1], v_pu - phase.low)
            watch.live_phases[bus] |= phase.bit
    for at in range(len(watch.meter)):
        meter = watch.meter[at]
        i_a = math.sqrt(abs2(w.meter_a[at]))
        meter.found, loading = max(meter.found, i_a), i_a / meter.most - meter.play * with_play
        watch.loading[meter.branch] = max(watch.loading[meter.branch], loading)


@inner
def _is_backwards(w: Work, watch: Watch, at: int) -> bool:
    node = watch.supply_node[at]
    return bool(w.live[node] and w.fed_through[node] == watch.regulator_gate[at])


@inner
def _hold_idle(c: Circuit, w: Work, watch: Watch) -> bool:
    """Hold the banks that carry too little backwards to turn round. Return whether any do."""
    found = False
    for at in range(len(c.regulator)):
        unit = c.regulator[at]
        is_free = _is_backwards(w, watch, at) and not w.control[at].held
        if is_free and sensed_kva(c, w, unit).real < SURE_TO_REVERSE * unit.reverse_kw:
            for other in range(len(c.regulator)):
                if watch.regulator_gate[other] == watch.regulator_gate[at]:
                    w.control[other].held = found = True
    return found


@kernel
def assess(c: Circuit, w: Work, watch: Watch, afresh: bool, sudden: bool) -> bool:
    """Solve the state in `w`, with what it feeds backwards held. Return whether it has a flow.

    `watch` keeps the worst since it was last `afresh`; if `sudden`, before the controls act too.
    """
    if afresh:
        for bus in range(len(watch.live_phases)):
            watch.bus_pu[bus, 0], watch.bus_pu[bus, 1], watch.live_phases[bus] = 0.0, 1.0, 0
        for at in range(len(watch.phase)):
            watch.phase[at].lowest, watch.phase[at].highest = math.inf, 0.0
        for at in range(len(watch.meter)):
            watch.meter[at].found = watch.loading[watch.meter[at].branch] = 0.0
    prepare(c, w)
    for at in range(len(c.regulator)):
        w.control[at].held = _is_backwards(w, watch, at) and not watch.reversible[at]
    if not solve_as_set(c, w, TOLERANCE_PU):
        return False
    if _hold_idle(c, w, watch) and not solve_as_set(c, w, TOLERANCE_PU):
        return False
    if sudden:
        _record(c, w, watch, not afresh)
    if settle(c, w, TOLERANCE_PU) == FAILED:
        return False
    _record(c, w, watch, not afresh)
    return True
