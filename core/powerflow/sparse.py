"""Symmetric sparse matrices whose factorisation, L D Lᵀ, is laid out once for every state.

Nodes are numbered in the order in which it takes them out, and -1 is ground. A matrix is one array:
the diagonal, then the columns `first_below[j]:first_below[j + 1]`, then a spare slot for ground.
"""

import numpy as np
from scipy.sparse import csc_array, diags_array
from scipy.sparse.linalg import splu

from core.jit import inlined, kernel
from core.network.model import Complexes, Ints
from core.network.wiring import GROUND
from core.powerflow.forest import scaled, unsigned
from core.powerflow.sweep import abs2


class Pattern:
    """Where a matrix and its factors have their entries.

    `place` is the number of each given node, and `target` is the slot of each update in turn.
    """

    def __init__(self, count: int, row: Ints, column: Ints) -> None:
        self.count = count
        self.place, self.first_below, self.below = ordered(count, row, column)
        below, lengths = self.below, np.diff(self.first_below)
        self._keys = np.repeat(np.arange(count), lengths) * count + below
        # Taking out a node updates the matrix at each two of the nodes below it.
        left = np.repeat(self.first_below[1:], lengths) - np.arange(len(below))
        one = np.repeat(np.arange(len(below)), left)
        other = one + np.arange(len(one)) - np.repeat(np.cumsum(left) - left, left)
        self.target = self.slots(below[one], below[other])

    @property
    def size(self) -> int:
        return self.count + len(self.below) + 1

    def slots(self, one: Ints, other: Ints) -> Ints:
        low, high, count = np.minimum(one, other), np.maximum(one, other), self.count
        found = np.where(low == high, low, count + np.searchsorted(self._keys, low * count + high))
        return np.where(low == GROUND, self.size - 1, found)

    def assembled(self, slots: Ints, values: Complexes) -> Complexes:
        real, imaginary = (np.bincount(slots, x, self.size) for x in (values.real, values.imag))
        return real + 1j * imaginary

    def inverted(self, matrix: Complexes) -> Complexes:
        """Return the inverse's entries at the same slots.

        `matrix` is overwritten with its factors.
        """
        inverse = np.zeros(self.size, np.complex128)
        _invert(self.first_below, self.target, matrix, inverse)
        return inverse

    def solved(self, factors: Complexes, currents: Complexes) -> Complexes:
        """Return the voltages that these currents give. Both are by node, with ground last."""
        x = currents.copy()
        _solve(self.first_below, self.below, factors, x)
        return x


@inlined
def _decompose(first_below: Ints, target: Ints, matrix: Complexes) -> None:
    """Factorise a matrix in place, which leaves L and the inverse of D in it."""
    update, start = unsigned(0), unsigned(len(first_below) - 1)
    for node in range(start):
        first = start + unsigned(first_below[node])
        last = start + unsigned(first_below[node + unsigned(1)])
        matrix[node] = inverse = scaled(matrix[node].conjugate(), 1 / abs2(matrix[node]))
        for one in range(first, last):
            factor = matrix[one] * inverse
            for other in range(one, last):
                matrix[unsigned(target[update])] -= factor * matrix[other]
                update += unsigned(1)
            matrix[one] = factor


@kernel
def _solve(first_below: Ints, below: Ints, factors: Complexes, x: Complexes) -> None:
    """Turn the currents in `x` into voltages."""
    count, one = unsigned(len(first_below) - 1), unsigned(1)
    for node in range(count):
        current = x[node]
        for at in range(unsigned(first_below[node]), unsigned(first_below[node + one])):
            x[unsigned(below[at])] -= factors[count + at] * current
    node = count
    for _ in range(count):
        node -= one
        volts = x[node] * factors[node]
        for at in range(unsigned(first_below[node]), unsigned(first_below[node + one])):
            volts -= factors[count + at] * x[unsigned(below[at])]
        x[node] = volts
    x[count] = 0j


@kernel
def _invert(first_below: Ints, target: Ints, matrix: Complexes, inverse: Complexes) -> None:
    """Fill in the inverse, by the recurrence of Takahashi, Fagan and Chen (1973)."""
    _decompose(first_below, target, matrix)
    count, end = len(first_below) - 1, len(target)
    for node in range(count - 1, -1, -1):
        first, last = count + first_below[node], count + first_below[node + 1]
        end -= (last - first) * (last - first + 1) // 2
        update = end
        for one in range(first, last):
            for other in range(one, last):
                known = inverse[target[update]]
                inverse[one] -= known * matrix[other]
                if other != one:
                    inverse[other] -= known * matrix[one]
                update += 1
        inverse[node] = matrix[node]
        for one in range(first, last):
            inverse[node] -= matrix[one] * inverse[one]


def ordered(count: int, row: Ints, column: Ints) -> tuple[Ints, Ints, Ints]:
    """Return each node's place in a minimum-degree order, and the factor's lower pattern.

    SuperLU finds both, on a matrix of the same shape in which nothing can cancel.
    """
    apart = (row != column) & (row != GROUND) & (column != GROUND)
    joins = csc_array(
        (np.ones(np.count_nonzero(apart)), (row[apart], column[apart])), (count, count)
    )
    joins = joins + joins.T
    matrix = csc_array(diags_array(joins.sum(axis=0) + 1e-6) - joins)
    factors = splu(matrix, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    lower = csc_array(factors.L)
    lower.setdiag(0)
    lower.eliminate_zeros()
    lower.sort_indices()
    return (
        factors.perm_c.astype(np.int64),
        lower.indptr.astype(np.int64),
        lower.indices.astype(np.int64),
    )
