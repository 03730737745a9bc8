"""A per-phase flow, as the figures by bus and by branch that the search steers by."""

import math
from typing import NamedTuple

from core.jit import Records, kernel, record
from core.network.model import Floats, Ints
from core.powerflow.phases.controls import FAILED, HOLD, settle, solve_as_set
from core.powerflow.phases.nodal import measure, prepare
from core.powerflow.phases.records import Circuit, Work
from core.powerflow.sweep import abs2

TOLERANCE_PU = 2e-6
#: A phase of a bus: its node, what that is measured against, and its limits.
PHASE = record(f8="per_volt low high found", i8="node reference bus bit")
METER = record(f8="most found", i8="branch")


class Watch(NamedTuple):
    phase: Records
    meter: Records
    supply_node: Ints  # by regulator: a node on its supply side
    regulator_gate: Ints
    bus_pu: Floats  # by bus: how far it is beyond its limits, and how far above the lower
    live_phases: Ints  # by bus, as bits
    loading: Floats  # by branch: the largest current over its limit


@kernel
def assess(c: Circuit, w: Work, watch: Watch) -> bool:
    """Solve the state in `w`, with what it feeds backwards held. Return whether it has a flow."""
    prepare(c, w)
    for at in range(len(c.regulator)):
        node = watch.supply_node[at]
        is_backwards = w.live[node] and w.fed_through[node] == watch.regulator_gate[at]
        w.control[at].held = is_backwards and c.regulator[at].reverse == HOLD
    if not solve_as_set(c, w, TOLERANCE_PU) or settle(c, w, TOLERANCE_PU) == FAILED:
        return False
    measure(c, w)
    for bus in range(len(watch.live_phases)):
        watch.bus_pu[bus, 0], watch.bus_pu[bus, 1], watch.live_phases[bus] = 0.0, 1.0, 0
    for at in range(len(watch.phase)):
        phase = watch.phase[at]
        phase.found, bus = math.nan, phase.bus
        if w.live[phase.node]:
            phase.found = math.sqrt(abs2(w.v[phase.node] - w.v[phase.reference])) * phase.per_volt
            beyond = max(phase.low - phase.found, phase.found - phase.high)
            watch.bus_pu[bus, 0] = max(watch.bus_pu[bus, 0], beyond)
            watch.bus_pu[bus, 1] = min(watch.bus_pu[bus, 1], phase.found - phase.low)
            watch.live_phases[bus] |= phase.bit
    for branch in range(len(watch.loading)):
        watch.loading[branch] = 0.0
    for at in range(len(watch.meter)):
        meter = watch.meter[at]
        meter.found = math.sqrt(abs2(w.meter_a[at]))
        watch.loading[meter.branch] = max(watch.loading[meter.branch], meter.found / meter.most)
    return True
