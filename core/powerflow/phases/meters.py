"""The kernels that read a solved circuit by bus and by branch."""

import math

from core.jit import Records, kernel, record
from core.network.model import Complexes, Flags, Floats, Ints
from core.powerflow.phases.records import Work
from core.powerflow.sweep import abs2

#: By bus and phase: its node, the node that it is judged against, and 1 over each nominal voltage.
VOLTMETER = record(f8="per_volt per_judged_volt", i8="node reference")


@kernel
def read_buses(w: Work, meters: Records, v_pu: Floats, judged_pu: Floats, live: Ints) -> None:
    """Fill in the voltages by bus and phase, and each bus's `live` phases as bits."""
    for bus in range(len(meters)):
        live[bus] = 0
        for phase in range(3):
            meter = meters[bus, phase]
            v_pu[bus, phase] = judged_pu[bus, phase] = math.nan
            if meter.node >= 0 and w.live[meter.node]:
                volts = w.v[meter.node]
                live[bus] += 1 << phase
                v_pu[bus, phase] = math.sqrt(abs2(volts)) * meter.per_volt
                across = volts - w.v[meter.reference]
                judged_pu[bus, phase] = math.sqrt(abs2(across)) * meter.per_judged_volt


@kernel
def read_branches(w: Work, place: Ints, is_line: Flags, i_a: Floats) -> None:
    """Fill in the currents: a line's at its higher end, and a transformer's at its from end."""
    for branch in range(len(is_line)):
        for phase in range(3):
            at = 6 * branch + phase
            far = abs2(w.meter_a[place[at + 3]]) if is_line[branch] else 0.0
            i_a[branch, phase] = math.sqrt(max(abs2(w.meter_a[place[at]]), far))


@kernel
def sum_up(
    judged_pu: Floats,
    volts: Complexes,
    phase_a: Floats,
    v_pu: Floats,
    angle_deg: Floats,
    i_a: Floats,
) -> None:
    """Give each bus its lowest phase and the angle of its first, and each branch its highest."""
    for bus in range(len(v_pu)):
        lowest, first = math.inf, -1
        for phase in range(2, -1, -1):
            if not math.isnan(judged_pu[bus, phase]):
                lowest, first = min(lowest, judged_pu[bus, phase]), phase
        v_pu[bus] = angle_deg[bus] = math.nan
        if first >= 0:
            own = volts[3 * bus + first]
            turned_deg = math.degrees(math.atan2(own.imag, own.real)) + 120 * first
            v_pu[bus], angle_deg[bus] = lowest, turned_deg - 360 * (turned_deg >= 180)
    for branch in range(len(i_a)):
        i_a[branch] = max(phase_a[branch, 0], max(phase_a[branch, 1], phase_a[branch, 2]))
