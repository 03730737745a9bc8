"""Kernels of the nodal flow: the matrix is factorised, and the loads' currents are iterated."""

import math
from typing import Any

from core.jit import inlined, inner, kernel
from core.network.model import Complexes
from core.powerflow.forest import scaled, unsigned
from core.powerflow.phases.records import Circuit, Work
from core.powerflow.sparse import decompose, substitute
from core.powerflow.sweep import abs2

MOST_ITERATIONS = 400


@inlined
def _trace(c: Circuit, w: Work) -> None:
    """Mark the nodes that a root reaches, and put in the roots' currents."""
    for node in range(len(w.live)):
        w.live[node], w.driven[node], w.v[node] = False, 0j, 0j
    count = 0
    for p in range(len(c.port)):
        port = c.port[p]
        w.scale[p] = w.gate[port.gate]
        if port.root >= 0 and w.scale[p] != 0 and port.a >= 0:
            for at in range(c.first_y[p], c.first_y[p + 1]):
                w.driven[port.a] += c.y[at] * c.port[c.y_port[at]].emf
            if not w.live[port.a]:
                w.live[port.a], w.fed_through[port.a], w.queue[count] = True, -1, port.a
                count += 1
    done = 0
    while done < count:
        node = w.queue[done]
        done += 1
        for at in range(c.first_feed[node], c.first_feed[node + 1]):
            feed = c.feed[at]
            if w.gate[feed.gate] != 0 and w.live[feed.also] and not w.live[feed.gives]:
                w.live[feed.gives], w.fed_through[feed.gives] = True, feed.gate
                w.queue[count] = feed.gives
                count += 1
    for at in range(count):
        w.v[w.queue[at]] = c.guess[w.queue[at]]
    w.live[-1] = True


@inlined
def has_its_phases(w: Work, load: Any) -> bool:
    return w.live[load.a] and (w.live[load.b] or not load.needs_b)


@inner
def _faint(y: complex) -> float:
    return 1e-13 * (abs(y.real) + abs(y.imag))


@kernel
def prepare(c: Circuit, w: Work) -> None:
    """Build and factorise the part of the matrix that no control changes."""
    _trace(c, w)
    fixed, count = w.fixed, 0
    for slot in range(len(fixed)):
        fixed[slot] = 0j
    for at in range(c.fixed_entries):
        entry = c.entry[at]
        scale = w.scale[unsigned(entry.p)] * w.scale[unsigned(entry.q)]
        fixed[unsigned(entry.slot)] += scaled(entry.y, scale)
    for at in range(len(c.load)):
        load = c.load[at]
        kva = scaled(load.kva, w.factor[load.owner]) + scaled(
            w.remainder_kva[load.owner], load.weight
        )
        if abs2(kva) > 1e-20:
            y = scaled(kva.conjugate(), 1000 / (load.volts * load.volts))
            # What of its current is proportional to its voltage need not be iterated.
            share = min(max(load.p_exponent + load.q_exponent, 0.0) / 4, 1.0)
            if not has_its_phases(w, load):
                share = 1.0 if kva.real > 0 else 0.0
            elif load.anchors:
                share = 1.0
            inside = scaled(y, share)
            w.drawn[at], w.inside[at], w.active[count] = y, inside, at
            fixed[load.a] += inside
            fixed[load.b] += inside
            fixed[load.slot] -= inside
            count += 1
    w.active[-1] = count
    for node in range(len(c.per_volt)):
        if not w.live[node]:  # A faint path to ground, so that it has a voltage.
            fixed[node] += 1e-9 + _faint(fixed[node])
    decompose(c.first_below, c.target, fixed, c.late, False)


@kernel
def factorise(c: Circuit, w: Work) -> None:
    """Add the controlled entries, and leave L and the inverse of D, where the matrix is L D Lᵀ."""
    matrix, count = w.matrix, len(c.per_volt)
    for slot in range(len(matrix)):
        matrix[slot] = w.fixed[slot]
    for at in range(c.fixed_entries, len(c.entry)):
        entry = c.entry[at]
        for p in (entry.p, entry.q):
            w.scale[p] = w.gate[c.port[p].gate] * w.per_tap[c.port[p].tap]
        y = scaled(entry.y, w.scale[entry.p] * w.scale[entry.q])
        matrix[entry.slot] += y + (
            _faint(y) if entry.slot < count and not w.live[entry.slot] else 0
        )
    decompose(c.first_below, c.target, matrix, c.late, True)


@inner
def _power(v2: float, exponent: float) -> float:
    """The admittance of a load whose power goes with that power of the voltage."""
    if exponent == 0:
        return 1 / v2
    return 1.0 if exponent == 2 else math.exp((exponent / 2 - 1) * math.log(v2))


@inlined
def admittance(load: Any, nominal: complex, across: complex, is_live: bool) -> complex:
    """Of a load at a voltage. One that has lost a phase is an impedance, and a generator stops."""
    v2 = abs2(across) / (load.volts * load.volts)
    if not is_live:
        return nominal if nominal.real > 0 else 0j
    if v2 <= load.floor * load.floor:
        return nominal
    if v2 <= load.low * load.low:
        v, at_low = math.sqrt(v2), load.low * _power(load.low * load.low, load.edge)
        slope = (at_low - load.floor) / (load.low - load.floor)
        return scaled(nominal, (load.floor + slope * (v - load.floor)) / v)
    if v2 > load.high * load.high:
        return scaled(nominal, _power(load.high * load.high, load.edge))
    return complex(
        nominal.real * _power(v2, load.p_exponent), nominal.imag * _power(v2, load.q_exponent)
    )


@kernel
def iterate(c: Circuit, w: Work, tolerance_pu: float) -> bool:
    """From the voltages in `v`, until they settle. Return whether they do."""
    v, x, before = w.v, w.next_v, math.inf
    for turn in range(MOST_ITERATIONS):
        for node in range(len(x)):
            x[node] = w.driven[node]
        for at in range(w.active[-1]):
            row = unsigned(w.active[at])
            load = c.load[row]
            across = v[load.a] - v[load.b]
            if across != 0:
                y = admittance(load, w.drawn[row], across, has_its_phases(w, load))
                current = (y - w.inside[row]) * across
                x[load.a] -= current
                x[load.b] += current
        substitute(c.first_below, c.below, w.matrix, x)
        change = 0.0
        for node in range(len(c.per_volt)):
            change = max(change, abs2(x[node] - v[node]) * c.per_volt[node] ** 2)
            v[node] = x[node]
        # Rounding keeps a system that is barely grounded from settling any further.
        if change < tolerance_pu * tolerance_pu or before <= change < 1e-10:
            return not math.isnan(abs2(x[len(c.per_volt) - 1]))
        if turn > 1 and not change < 100:
            return False
        before = change
    return False


@kernel
def load_currents(c: Circuit, w: Work, current_a: Complexes) -> None:
    for at in range(w.active[-1]):
        row = w.active[at]
        load = c.load[row]
        across = w.v[load.a] - w.v[load.b]
        if across != 0:
            current_a[row] = (
                admittance(load, w.drawn[row], across, has_its_phases(w, load)) * across
            )


@inlined
def port_current(c: Circuit, w: Work, p: int) -> complex:
    current = 0j
    for at in range(unsigned(c.first_y[p]), unsigned(c.first_y[p + 1])):
        q = unsigned(c.y_port[at])
        port = c.port[q]
        current += c.y[at] * scaled(w.v[port.a] - w.v[port.b] - port.emf, w.scale[q])
    return scaled(current, w.scale[p])


@kernel
def measure(c: Circuit, w: Work) -> float:
    """Fill in the meters and the roots' power, and return the loss in kW."""
    for meter in range(len(w.meter_a)):
        w.meter_a[meter] = 0j
    for root in range(len(w.root_kva)):
        w.root_kva[root] = 0j
    loss_w = 0.0
    for p in range(len(c.port)):
        port = c.port[p]
        if w.scale[p] != 0 and (port.branch >= 0 or port.root >= 0 or port.lossy):
            current = port_current(c, w, p)
            power = (w.v[port.a] - w.v[port.b]) * current.conjugate()
            w.meter_a[port.meter_a] += current
            w.meter_a[port.meter_b] -= current
            loss_w += power.real * port.lossy
            if port.root >= 0:
                w.root_kva[port.root] -= scaled(power, 1e-3)
    return loss_w / 1000
