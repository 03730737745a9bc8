"""Kernels for the loads' currents, four pairs of nodes at a time.

Within a range of voltage, any load is a *mix* of constant power, current and impedance. So are all
the loads between one pair of nodes together. A *bank* holds that mix for up to four pairs at one
bus, with the range in which it is right, and is fitted again only when a voltage leaves its range.
"""

import math
from typing import Any

from core.jit import inlined, inner, kernel
from core.network.model import Complexes
from core.powerflow.forest import scaled, unsigned
from core.powerflow.phases.blocks import combined, squares
from core.powerflow.phases.lanes import (
    LANES,
    RowVector,
    all_above,
    apart,
    conjugate,
    imaginaries,
    joined,
    put,
    reals,
    spread,
    square_roots,
    take,
)
from core.powerflow.phases.records import Circuit, Work
from core.powerflow.sweep import abs2

#: A bank's rows in `Work.mix`. Its admittance at V volts is `POWER` / V² + `CURRENT` / V +
#: `IMPEDANCE`, less what the matrix has. `RANGE` has the least V², and the greatest negated.
MIX_ROWS = 4
POWER, CURRENT, IMPEDANCE, RANGE = range(MIX_ROWS)
#: Other exponents are matched to second order over steps of this size, to 1e-7 of the load or so.
STEP_PU = 1 / 128
#: It is added to each V², so that none is zero.
LEAST_V2 = 1e-30
Mix = tuple[complex, complex, complex]


@inlined
def _has_its_phases(w: Work, load: Any) -> bool:
    return w.live[load.a] and (w.live[load.b] or not load.needs_b)


@inner
def _matched(exponent: float, v_pu: float) -> tuple[float, float, float]:
    """Return the parabola in the voltage that matches its power of `exponent` at `v_pu`."""
    if exponent == 0 or exponent == 1 or exponent == 2:
        return 1.0 * (exponent == 0), 1.0 * (exponent == 1), 1.0 * (exponent == 2)
    value = v_pu**exponent
    return (
        value * (exponent - 1) * (exponent - 2) / 2,
        value * exponent * (2 - exponent) / v_pu,
        value * exponent * (exponent - 1) / 2 / (v_pu * v_pu),
    )


@inlined
def _mix(load: Any, y: complex, v_pu: float, is_live: bool) -> tuple[Mix, float, float]:
    """Return the mix of a load whose nominal admittance is `y`, and its range, in per unit.

    A load that has lost a phase becomes an impedance, and a generator that has lost one stops.
    """
    if not is_live:
        return (0j, 0j, y if y.real > 0 else 0j), 0.0, math.inf
    if v_pu <= load.floor:
        return (0j, 0j, y), 0.0, load.floor
    if v_pu <= load.low:
        slope = (load.low ** (load.edge - 1) - load.floor) / (load.low - load.floor)
        return (0j, scaled(y, load.floor * (1 - slope)), scaled(y, slope)), load.floor, load.low
    if v_pu > load.high:
        return (0j, 0j, scaled(y, load.high ** (load.edge - 2))), load.high, math.inf
    low, high = max(load.low, load.floor), load.high
    if not load.is_mix:
        start = math.floor(v_pu / STEP_PU) * STEP_PU
        low, high, v_pu = max(low, start), min(high, start + STEP_PU), start + STEP_PU / 2
    p, q = _matched(load.p_exponent, v_pu), _matched(load.q_exponent, v_pu)
    g, b = y.real, y.imag
    mix = complex(g * p[0], b * q[0]), complex(g * p[1], b * q[1]), complex(g * p[2], b * q[2])
    return mix, low, high


@inner
def _fit(c: Circuit, w: Work, index: int) -> None:
    """Fit a bank to the voltages that it has now."""
    bank, mix, first = c.bank[index], w.mix, LANES * MIX_ROWS * index
    put(mix, MIX_ROWS * index + POWER, spread(0.0))
    put(mix, MIX_ROWS * index + CURRENT, spread(0.0))
    put(mix, MIX_ROWS * index + IMPEDANCE, spread(0.0) - take(w.inside, index))
    put(mix, MIX_ROWS * index + RANGE, spread(-math.inf))
    has_current = False
    for at in range(bank.first, bank.last):
        row = unsigned(c.banked[unsigned(at)])
        y = w.drawn[row]
        if y != 0:
            load, volts = c.load[row], c.load[row].volts
            v_pu = math.sqrt(abs2(w.v[load.a] - w.v[load.b]) + LEAST_V2) / volts
            parts, low, high = _mix(load, y, v_pu, _has_its_phases(w, load))
            lane = first + load.a % LANES
            mix[unsigned(lane + LANES * POWER)] += scaled(parts[0], volts * volts)
            mix[unsigned(lane + LANES * CURRENT)] += scaled(parts[1], volts)
            mix[unsigned(lane + LANES * IMPEDANCE)] += parts[2]
            known = mix[unsigned(lane + LANES * RANGE)]
            mix[unsigned(lane + LANES * RANGE)] = complex(
                max(known.real, (low * volts) ** 2), max(known.imag, -((high * volts) ** 2))
            )
            has_current |= parts[1] != 0
    w.has_current[index] = has_current


@inner
def _weigh(c: Circuit, w: Work, index: int) -> None:
    """Work out the nominal admittances of a bank's loads, and the part that the matrix takes."""
    bank, before = c.bank[index], apart(take(w.inside, index))
    put(w.inside, index, spread(0.0))
    for at in range(bank.first, bank.last):
        row = unsigned(c.banked[unsigned(at)])
        load, w.drawn[row] = c.load[row], 0j
        kva = scaled(load.kva, w.factor[load.owner])
        kva += scaled(w.remainder_kva[load.owner], load.weight)
        if abs2(kva) > 1e-20:
            w.drawn[row] = y = scaled(kva.conjugate(), 1000 / (load.volts * load.volts))
            # What of its current is proportional to its voltage need not be iterated.
            share = min(max(load.p_exponent + load.q_exponent, 0.0) / 4, 1.0)
            if not _has_its_phases(w, load):
                share = 1.0 if kva.real > 0 else 0.0
            elif load.anchors:
                share = 1.0
            w.inside[unsigned(LANES * index + load.a % LANES)] += scaled(y, share)
    put(w.mix, MIX_ROWS * index + RANGE, spread(math.inf))
    if before != apart(take(w.inside, index)):
        w.outdated[bank.block] = w.outdated[bank.other] = True


@inlined
def weigh_loads(c: Circuit, w: Work) -> None:
    """Work out anew the admittances of each bank whose demand or live phases have changed."""
    for owner in range(len(c.first_owned) - 1):
        factor, kva = w.factor[owner], w.remainder_kva[owner]
        if factor != w.weighed_factor[owner] or kva != w.weighed_kva[owner]:
            w.weighed_factor[owner], w.weighed_kva[owner] = factor, kva
            for at in range(c.first_owned[owner], c.first_owned[owner + 1]):
                w.weighed_phases[c.owned[at]] = -1
    for index in range(len(c.bank)):
        bank = c.bank[index]
        phases = w.phases[unsigned(bank.block)] | w.phases[bank.other] << LANES
        if phases != w.weighed_phases[index]:
            w.weighed_phases[index] = phases
            _weigh(c, w, index)


@inlined
def _current(c: Circuit, w: Work, index: int, across: RowVector) -> RowVector:
    v2, row = squares(across) + spread(LEAST_V2), MIX_ROWS * index
    if not all_above(conjugate(v2), take(w.mix, row + RANGE)):
        _fit(c, w, index)
    y = take(w.mix, row + POWER)
    if w.has_current[index]:
        y = y + take(w.mix, row + CURRENT) * square_roots(v2)
    y = y / v2 + take(w.mix, row + IMPEDANCE)
    return combined(across * reals(y), across * imaginaries(y))


@inlined
def draw_currents(c: Circuit, w: Work) -> None:
    """Take from `x` what the loads draw at the voltages `v`, beyond their part of the matrix."""
    v, x = w.v, w.x
    for index in range(len(c.bank)):
        bank = c.bank[index]
        across = take(v, bank.block)
        one, two = unsigned(bank.b0), unsigned(bank.b1)
        three, four = unsigned(bank.b2), unsigned(bank.b3)
        if bank.other >= 0:
            across = across - joined(v[one], v[two], v[three], v[four])
        current = _current(c, w, index, across)
        put(x, bank.block, take(x, bank.block) - current)
        if bank.other >= 0:
            back = apart(current)
            x[one] += back[0]
            x[two] += back[1]
            x[three] += back[2]
            x[four] += back[3]


@kernel
def load_currents(c: Circuit, w: Work, current_a: Complexes) -> None:
    """Fill in the whole current that each load draws."""
    for row in range(len(c.load)):
        load = c.load[row]
        across = w.v[load.a] - w.v[load.b]
        if across != 0 and w.drawn[row] != 0:
            v_pu = math.sqrt(abs2(across)) / load.volts
            mix = _mix(load, w.drawn[row], v_pu, _has_its_phases(w, load))[0]
            current_a[row] = (scaled(scaled(mix[0], 1 / v_pu) + mix[1], 1 / v_pu) + mix[2]) * across
