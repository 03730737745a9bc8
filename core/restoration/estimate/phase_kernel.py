"""A per-phase flow, as the figures by bus and by branch that the search steers by."""

import math
from typing import NamedTuple

from core.by_address import by_address
from core.jit import Records, inlined, inner, kernel, record
from core.network.model import Complexes, Flags, Floats
from core.powerflow.forest import unsigned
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
#: This is a phase of a bus: its node, what that is measured against, and its limits. They are wider
#: by their play during a pickup, where the sequencer would call them marginal.
PHASE = record(
    f8="per_volt low high low_play high_play lowest highest", i4="node reference bus bit"
)
METER = record(f8="most play found", i4="branch place")
#: This is how far a bus is beyond its limits and above the lower one, and its live phases as bits.
BUS = record(f8="beyond_pu margin_pu", i8="phases")
#: This is a gate that a link sets, with its value when that link is open and when it is closed.
GATE = record(f8="when_open when_closed", i8="gate link")
#: This is the owner of a block's load, with its demand when the block is on and when it is shed.
BLOCK = record(c16="on_kva shed_kva", f8="on_factor shed_factor", i8="bus owner")
#: These are the gate of a generator's island, and the owner of its output.
UNIT = record(i8="gate owner")
#: This is the owner of the output of a generator that has yet to reconnect, with room to keep it.
WAITING = record(c16="kva", i8="owner")
#: `supply` is a node on its supply side.
REGULATOR = record(i8="supply gate", b1="reversible")
#: One record. `pickups` is 1 if each state is followed through its pickup, and 0 if none is; at -1,
#: only those that hold at rest are. `hunts` is of the last flow.
MODE = record(i8="pickups", b1="is_folded judges_instant hunts")


@by_address
class Watch(NamedTuple):
    """The state to solve, the limits to hold it to, and what is found."""

    closed: Flags
    shed: Flags
    forming: Flags
    output_kva: Complexes
    mode: Records
    gate: Records
    block: Records
    unit: Records
    waiting: Records
    regulator: Records
    control: Records  # where the controls stand before the faults
    isolated_control: Records  # and before the pickups
    may_hunt: Flags  # by control
    phase: Records
    meter: Records
    bus: Records
    loading: Floats  # by branch: the largest current over its limit
    root_kva: Complexes  # at rest
    served_by: Floats  # by bus and its live phases: the share of its load that has supply
    short_by: Flags  # the same: whether it lacks a phase that it must have


@inner
def _record(c: Circuit, w: Work, watch: Watch, with_play: bool) -> bool:
    """Keep the worst so far. Return whether this flow keeps every limit."""
    measure(c, w)
    holds, play = True, 1.0 if with_play else 0.0
    for at in range(len(watch.phase)):
        phase = watch.phase[at]
        if w.live[unsigned(phase.node)]:
            bus = watch.bus[unsigned(phase.bus)]
            v_pu = math.sqrt(abs2(w.v[unsigned(phase.node)] - w.v[phase.reference]))
            v_pu *= phase.per_volt
            phase.lowest, phase.highest = min(phase.lowest, v_pu), max(phase.highest, v_pu)
            low, high = phase.low - phase.low_play * play, phase.high + phase.high_play * play
            if not low <= v_pu <= high:
                bus.beyond_pu, holds = max(bus.beyond_pu, low - v_pu, v_pu - high), False
            bus.margin_pu = min(bus.margin_pu, v_pu - phase.low)
            bus.phases |= phase.bit
    for at in range(len(watch.meter)):
        meter = watch.meter[at]
        i_a, branch = math.sqrt(abs2(w.meter_a[unsigned(meter.place)])), unsigned(meter.branch)
        meter.found, loading = max(meter.found, i_a), i_a / meter.most - meter.play * play
        watch.loading[branch] = max(watch.loading[branch], loading)
        holds &= loading <= 1
    return holds


@inner
def _is_backwards(w: Work, watch: Watch, at: int) -> bool:
    node = watch.regulator[at].supply
    return bool(w.live[node] and w.fed_through[node] == watch.regulator[at].gate)


@inner
def _hold_idle(c: Circuit, w: Work, watch: Watch) -> bool:
    """Hold the banks that carry too little backwards to turn round. Return whether any do."""
    found = False
    for at in range(len(c.regulator)):
        unit = c.regulator[at]
        is_free = _is_backwards(w, watch, at) and not w.control[at].held
        if is_free and sensed_kva(c, w, unit).real < SURE_TO_REVERSE * unit.reverse_kw:
            for other in range(len(c.regulator)):
                if watch.regulator[other].gate == watch.regulator[at].gate:
                    w.control[other].held = found = True
    return found


@inner
def _comes_to_rest(c: Circuit, w: Work, watch: Watch, sudden: bool) -> bool:
    """Solve `w`, with what it feeds backwards held. If `sudden`, record it before controls act."""
    prepare(c, w)
    for at in range(len(c.regulator)):
        w.control[at].held = _is_backwards(w, watch, at) and not watch.regulator[at].reversible
    if not solve_as_set(c, w, TOLERANCE_PU):
        return False
    if _hold_idle(c, w, watch) and not solve_as_set(c, w, TOLERANCE_PU):
        return False
    if sudden:
        _record(c, w, watch, True)
    return settle(c, w, TOLERANCE_PU) != FAILED


@inlined
def _set_up(w: Work, watch: Watch) -> None:
    for at in range(len(watch.gate)):
        gate = watch.gate[at]
        is_closed = watch.closed[unsigned(gate.link)]
        w.gate[unsigned(gate.gate)] = gate.when_closed if is_closed else gate.when_open
    for at in range(len(watch.unit)):
        unit, forms = watch.unit[at], watch.forming[at]
        w.gate[unit.gate], w.remainder_kva[unit.owner] = (
            forms,
            0j if forms else -watch.output_kva[at],
        )
    for at in range(len(watch.block)):
        block = watch.block[at]
        is_shed = watch.shed[block.bus]
        w.factor[block.owner] = block.shed_factor if is_shed else block.on_factor
        w.remainder_kva[block.owner] = block.shed_kva if is_shed else block.on_kva
    for at in range(len(w.control)):
        w.control[at] = watch.control[at]
    for at in range(len(watch.bus)):
        watch.bus[at].beyond_pu, watch.bus[at].margin_pu, watch.bus[at].phases = 0.0, 1.0, 0
    for at in range(len(watch.phase)):
        watch.phase[at].lowest, watch.phase[at].highest = math.inf, 0.0
    for at in range(len(watch.meter)):
        watch.meter[at].found = 0.0
    for at in range(len(watch.loading)):
        watch.loading[at] = 0.0


@inlined
def _picks_up(c: Circuit, w: Work, watch: Watch) -> bool:
    """From the taps of the isolated state, and with the generators that wait off at first.

    On a folded network, those that were handed over are the last owner of loads.
    """
    mode, solved = watch.mode[0], False
    for at in range(len(w.control)):
        w.control[at] = watch.isolated_control[at]
    for is_back in (False, True):
        for at in range(len(watch.waiting)):
            waiting = watch.waiting[at]
            if not is_back:
                waiting.kva = w.remainder_kva[waiting.owner]
            w.remainder_kva[waiting.owner] = waiting.kva if is_back else 0j
        if mode.is_folded:
            w.factor[-1] = is_back
        if not is_back:
            solved = _comes_to_rest(c, w, watch, mode.judges_instant)
        elif solved and mode.judges_instant and len(watch.waiting):
            solved = _comes_to_rest(c, w, watch, True)
        else:
            break
        if solved:
            _record(c, w, watch, True)
    return solved


@kernel
def assess(c: Circuit, w: Work, watch: Watch) -> bool:
    """Solve the state in `watch`. Return whether it has a flow."""
    mode = watch.mode[0]
    _set_up(w, watch)
    if not _comes_to_rest(c, w, watch, False):
        return False
    holds, mode.hunts = _record(c, w, watch, False), False
    for at in range(len(w.root_kva)):
        watch.root_kva[at] = w.root_kva[at]
    for at in range(len(w.control)):
        mode.hunts |= w.control[at].hunts and not watch.may_hunt[at]
    if (mode.is_folded or mode.judges_instant) and (
        holds if mode.pickups < 0 else mode.pickups > 0
    ):
        return _picks_up(c, w, watch)
    return True
