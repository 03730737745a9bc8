"""Kernels that factorise and solve the nodal matrix, in blocks of one bus's nodes.

The matrix is L D Lᵀ, where D is block diagonal. Each column of blocks is worked out from its own
admittances and from the earlier columns that update it, always in the same order. So after a switch
or a tap has moved, only the columns from there to the root are done again, and the factors are
those of starting afresh, to the last bit.
"""

from core.jit import inlined, inner
from core.network.model import Complexes
from core.powerflow.forest import scaled, unsigned
from core.powerflow.phases.lanes import (
    LANES,
    RowVector,
    apart,
    conjugate,
    larger,
    parts_of,
    put,
    spread,
    swapped,
    take,
)
from core.powerflow.phases.records import Circuit, Work
from core.powerflow.sweep import abs2


@inlined
def combined(by_real: RowVector, by_imaginary: RowVector) -> RowVector:
    """Return `by_real + 1j * by_imaginary`."""
    return by_real - conjugate(swapped(by_imaginary))


@inlined
def squares(lanes: RowVector) -> RowVector:
    """Return the squared magnitude of each complex number, in both its parts."""
    return lanes * lanes + swapped(lanes * lanes)


@inlined
def product(
    matrix: Complexes, row: int, count: int, x: Complexes, first: int, step: int
) -> RowVector:
    """Multiply the `count` columns that begin at a row by items of `x` that lie `step` apart."""
    real, imaginary = parts_of(x, first)
    by_real, by_imaginary = take(matrix, row) * real, take(matrix, row) * imaginary
    for at in (1, 2, 3):
        if at == count:
            break
        real, imaginary = parts_of(x, first + at * step)
        by_real = by_real + take(matrix, row + at) * real
        by_imaginary = by_imaginary + take(matrix, row + at) * imaginary
    return combined(by_real, by_imaginary)


@inlined
def _assemble(c: Circuit, w: Work, block: int) -> None:
    """Leave in `matrix` what is left of a column once the earlier ones have been taken out."""
    own, end, matrix = c.block[unsigned(block)], c.block[unsigned(block + 1)], w.matrix
    for row in range(own.row, end.row):
        put(matrix, row, spread(0.0))
    for at in range(own.first_entry, end.first_entry):
        entry = c.entry[unsigned(at)]
        scale = w.scale[unsigned(entry.near)] * w.scale[unsigned(entry.far)]
        for lane in range(own.size if scale != 0 else 0):
            y = take(c.stamp_y, entry.row + lane) * spread(scale)
            put(matrix, entry.target + lane, take(matrix, entry.target + lane) + y)
    for at in range(own.first_shunt, end.first_shunt):
        shunt = c.shunt[unsigned(at)]
        siemens = w.inside[unsigned(shunt.pair)]
        if siemens != 0:
            matrix[unsigned(shunt.target)] += scaled(siemens, shunt.sign)
    for lane in range(own.size):
        if not w.phases[unsigned(block)] >> lane & 1:  # A faint path to ground gives it a voltage.
            item = unsigned(LANES * (own.row + lane) + lane)
            matrix[item] += 1e-9 + 1e-13 * (abs(matrix[item].real) + abs(matrix[item].imag))
    for at in range(own.first_update, end.first_update):
        update = c.update[unsigned(at)]
        for lane in range(own.size):
            first = LANES * update.right + lane
            less = product(w.factors, update.left, update.size, matrix, first, LANES)
            put(matrix, update.target + lane, take(matrix, update.target + lane) - less)


@inlined
def _divide(c: Circuit, w: Work, block: int) -> None:
    """Leave the inverse of D and the column of L, by Gauss-Jordan steps on their columns."""
    own, end, factors = c.block[unsigned(block)], c.block[unsigned(block + 1)], w.factors
    size, spare = own.size, w.spare
    for lane in range(size):
        put(spare, lane, take(w.matrix, own.row + lane))
        put(factors, own.row + lane, take(c.masks, 1 << lane))
    for row in range(own.row + size, end.row):
        put(factors, row, take(w.matrix, row))
    for pivot in range(size):
        y = spare[unsigned(LANES * pivot + pivot)]
        real, imaginary = spread(y.real / abs2(y)), spread(-y.imag / abs2(y))
        column = combined(take(spare, pivot) * real, take(spare, pivot) * imaginary)
        put(spare, pivot, column)
        row = own.row + pivot
        while row < end.row:
            put(factors, row, combined(take(factors, row) * real, take(factors, row) * imaginary))
            row += size
        for lane in range(size):
            if lane != pivot:
                real, imaginary = parts_of(spare, LANES * lane + pivot)
                put(spare, lane, take(spare, lane) - combined(column * real, column * imaginary))
                row = own.row
                while row < end.row:
                    lanes = take(factors, row + pivot)
                    less = combined(lanes * real, lanes * imaginary)
                    put(factors, row + lane, take(factors, row + lane) - less)
                    row += size
    for at in range(own.first_below, end.first_below):
        below = c.below[unsigned(at)]
        for lane in range(size):
            for other in range(below.size):
                item = factors[unsigned(LANES * (below.row + lane) + other)]
                w.turned[unsigned(LANES * (below.turned + other) + lane)] = item


@inner
def decompose(c: Circuit, w: Work) -> None:
    """Work out the columns that are `outdated`, and those that depend on them."""
    for block in range(len(c.block) - 1):
        if w.outdated[block]:
            _assemble(c, w, block)
            _divide(c, w, block)
            w.outdated[block], w.outdated[c.block[block].parent] = False, True


@inlined
def substitute(c: Circuit, w: Work) -> float:
    """Turn the currents in `x` into the voltages `v`, and clear `x`.

    Return the square of the greatest change of a voltage in per unit, or NaN.
    """
    x, v, factors, count = w.x, w.v, w.factors, len(c.block) - 1
    for at in range(len(c.below)):
        below = c.below[at]
        less = product(factors, below.row, below.column_size, x, LANES * below.column, 1)
        put(x, below.block, take(x, below.block) - less)
    most = total = spread(0.0)
    for block in range(count - 1, -1, -1):
        own = c.block[unsigned(block)]
        volts = product(factors, own.row, own.size, x, LANES * block, 1)
        for at in range(own.first_below, c.block[unsigned(block + 1)].first_below):
            below = c.below[unsigned(at)]
            volts = volts - product(w.turned, below.turned, below.size, v, LANES * below.block, 1)
        change = squares((volts - take(v, block)) * take(c.per_volt, block))
        most, total = larger(change, most), total + change
        put(v, block, volts)
        put(x, block, spread(0.0))
    a, b, d, e = apart(most + total * spread(0.0))  # Zero times NaN is NaN.
    return max(a.real, b.real, d.real, e.real) + 0.0 * (a + b + d + e).real
