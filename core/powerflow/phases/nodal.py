"""Kernels of the nodal flow: the matrix is factorised, and the loads' currents are iterated.

A `Work` remembers what it last solved, and each kernel does again only what has changed since.
The result never depends on that.
"""

import math

from core.jit import inlined, kernel
from core.powerflow.forest import scaled, unsigned
from core.powerflow.phases.banks import draw_currents, weigh_loads
from core.powerflow.phases.blocks import decompose, product, substitute
from core.powerflow.phases.lanes import LANES, apart, put, reals, spread, take
from core.powerflow.phases.records import Circuit, Work

MOST_ITERATIONS = 400


@inlined
def _make_live(w: Work, block: int, phases: int, gate: int, count: int) -> int:
    """Make phases of a block live, and queue it if any is new. Return the queue's length."""
    new = phases & ~w.reached[unsigned(block)]
    if not new:
        return count
    w.reached[unsigned(block)] |= new
    w.queue[unsigned(count)] = block
    for lane in (0, 1, 2, 3):
        if new >> lane & 1:
            w.fed_through[unsigned(LANES * block + lane)] = gate
    return count + 1


@inlined
def _trace(c: Circuit, w: Work) -> None:
    """Mark the nodes that a root supplies, work out the roots' currents, and guess the voltages."""
    count = done = 0
    for at in range(len(c.root_port)):
        p = c.root_port[at]
        port, w.driven[at] = c.port[p], 0j
        if w.gate[port.gate] != 0 and port.a >= 0:
            for term in range(c.first_y[p], c.first_y[p + 1]):
                w.driven[at] += c.y[term] * c.port[c.y_port[term]].emf
            count = _make_live(w, port.a // LANES, 1 << port.a % LANES, -1, count)
    while done < count:
        block = w.queue[unsigned(done)]
        done += 1
        shift = LANES * w.reached[unsigned(block)]
        for at in range(
            c.block[unsigned(block)].first_link, c.block[unsigned(block + 1)].first_link
        ):
            link = c.link[unsigned(at)]
            if w.gate[link.gate] != 0:
                count = _make_live(w, link.block, link.gives >> shift & 15, link.gate, count)
    for block in range(len(c.block) - 1):
        phases, w.reached[block] = w.reached[block], 0
        put(w.v, block, take(c.guess, block) * reals(take(c.masks, phases)))
        if phases != w.phases[block]:
            w.phases[block], w.outdated[block] = phases, True
            for lane in range(LANES):
                w.live[LANES * block + lane] = phases >> lane & 1


@inlined
def _scale(c: Circuit, w: Work, index: int) -> None:
    side = c.side[unsigned(index)]
    scale = w.gate[side.gate] * w.per_tap[side.tap]
    if scale != w.scale[unsigned(index)]:
        w.scale[unsigned(index)] = scale
        for at in range(side.first, side.last):
            w.outdated[min(side.block, c.stamp[at].block)] = True


@kernel
def prepare(c: Circuit, w: Work) -> None:
    """Bring the work arrays up to date with the gates and the loads."""
    _trace(c, w)
    for index in range(len(c.side)):
        _scale(c, w, index)
    weigh_loads(c, w)


@kernel
def factorise(c: Circuit, w: Work) -> None:
    """Bring the factors up to date with where the controls stand."""
    for at in range(len(c.controlled)):
        _scale(c, w, c.controlled[at])
    decompose(c, w)


@kernel
def iterate(c: Circuit, w: Work, tolerance_pu: float) -> bool:
    """Iterate from the voltages in `v` until they settle. Return whether they do."""
    before = math.inf
    for turn in range(MOST_ITERATIONS):
        for at in range(len(c.root_port)):
            w.x[c.port[c.root_port[at]].a] += w.driven[at]
        draw_currents(c, w)
        change = substitute(c, w)
        # Rounding keeps a system that is barely grounded from settling any further.
        if change < tolerance_pu * tolerance_pu or before <= change < 1e-10:
            return True
        if turn > 1 and not change < 100:
            return False
        before = change
    return False


@inlined
def port_current(c: Circuit, w: Work, p: int) -> complex:
    current = 0j
    for at in range(unsigned(c.first_y[p]), unsigned(c.first_y[p + 1])):
        port = c.port[unsigned(c.y_port[at])]
        current += c.y[at] * scaled(w.v[port.a] - w.v[port.b] - port.emf, w.per_tap[port.tap])
    return scaled(current, w.gate[c.port[p].gate] ** 2 * w.per_tap[c.port[p].tap])


@kernel
def measure(c: Circuit, w: Work) -> float:
    """Fill in the meters and the roots' power, and return the loss in kW."""
    for row in range(len(w.meter_a) // LANES):
        put(w.meter_a, row, spread(0.0))
    loss_w = spread(0.0)
    for index in range(len(c.side)):
        side = c.side[index]
        if w.scale[index] != 0 and (side.meter >= 0 or side.lossy):
            current = spread(0.0)
            for at in range(side.first, side.last):
                stamp = c.stamp[unsigned(at)]
                more = product(c.stamp_y, stamp.row, stamp.size, w.v, LANES * stamp.block, 1)
                current = current + more * spread(w.scale[unsigned(stamp.far)])
            current = current * spread(w.scale[index])
            if side.meter >= 0:
                put(w.meter_a, side.meter, take(w.meter_a, side.meter) + current)
            if side.lossy:
                loss_w = loss_w + current * take(w.v, side.block)
    for root in range(len(w.root_kva)):
        w.root_kva[root] = 0j
    for at in range(len(c.root_port)):
        port = c.port[c.root_port[at]]
        if w.gate[port.gate] != 0:
            power = (w.v[port.a] - w.v[port.b]) * port_current(c, w, c.root_port[at]).conjugate()
            w.root_kva[port.root] -= scaled(power, 1e-3)
    one, two, three, four = apart(loss_w)
    total = one + two + three + four
    return (total.real + total.imag) / 1000
