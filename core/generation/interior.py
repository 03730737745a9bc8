"""A primal-dual interior-point method for the small convex problem behind each Newton step.

    minimise  g.d + d.H.d / 2 + sum of price[i] * max(0, excess of limit i at d)

Limit i is `value[i] + slope[i].d`, held to a half plane or to the unit circle (see `case`).
Pricing the excess means that there is always a solution: the one that breaks the limits least.
"""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.generation.case import excess
from core.jit import inner
from core.network.model import Complexes, Flags, Floats

MOST_ITERATIONS = 80
FINAL_GAP = 1e-11
MARGIN = 1e-7  # Aim this far inside each limit, so that rounding does not break it.


@by_address
class Subproblem(NamedTuple):
    """The convex problem of one Newton step, with its solution and the method's own arrays."""

    hessian: Floats
    gradient: Floats
    value: Complexes  # by limit
    slope: Complexes  # by limit and variable
    is_circle: Flags
    price: Floats
    step: Floats  # the solution
    matrix: Floats
    change: Floats
    normal: Floats  # by limit and variable: the gradient of its excess
    pairs: Floats  # by limit: slack, multiplier, overshoot, price less multiplier
    moves: Floats  # their changes


def make_subproblem(size: int, limits: int) -> Subproblem:
    return Subproblem(
        np.zeros((size, size)), np.zeros(size), np.zeros(limits, np.complex128),
        np.zeros((limits, size), np.complex128), np.zeros(limits, bool), np.zeros(limits),
        np.zeros(size), np.zeros((size, size)), np.zeros(size), np.zeros((limits, size)),
        np.zeros((limits, 4)), np.zeros((limits, 4)),
    )  # fmt: skip


@inner
def solve_cholesky(matrix: Floats, vector: Floats) -> None:
    """Solve in place from the lower triangle. A direction lost to rounding gets no step."""
    size = len(vector)
    for row in range(size):
        for column in range(row + 1):
            total = matrix[row, column]
            for k in range(column):
                total -= matrix[row, k] * matrix[column, k]
            if column < row:
                matrix[row, column] = total / matrix[column, column]
            else:
                matrix[row, row] = np.sqrt(total) if total > 1e-15 * matrix[row, row] else 1e64
        for k in range(row):
            vector[row] -= matrix[row, k] * vector[k]
        vector[row] /= matrix[row, row]
    for row in range(size - 1, -1, -1):
        for k in range(row + 1, size):
            vector[row] -= matrix[k, row] * vector[k]
        vector[row] /= matrix[row, row]


@inner
def _assemble(sub: Subproblem, count: int, target: float) -> float:
    """Build the Newton system for a complementarity of `target`. Return the largest residual."""
    size, matrix, change, normal = len(sub.step), sub.matrix, sub.change, sub.normal
    for a in range(size):
        change[a] = -sub.gradient[a]
        for b in range(size):
            matrix[a, b] = sub.hessian[a, b]
            change[a] -= sub.hessian[a, b] * sub.step[b]
    residual = 0.0
    for row in range(count):
        slack, dual = sub.pairs[row, 0], sub.pairs[row, 1]
        over, room = sub.pairs[row, 2], sub.pairs[row, 3]
        value, is_circle = sub.value[row], sub.is_circle[row]
        for a in range(size):
            value += sub.slope[row, a] * sub.step[a]
        level = excess(value, is_circle) + MARGIN
        residual = max(residual, abs(level + slack - over))
        stiffness = 1 / (slack / dual + over / room)
        pull = stiffness * (level + target / dual - target / room)
        sub.moves[row, 0], sub.moves[row, 1] = stiffness, pull
        facing, bend = (value.conjugate(), dual) if is_circle else (1 + 0j, 0.0)
        for a in range(size):
            slope = sub.slope[row, a]
            normal[row, a] = (facing * slope).real
            if slope != 0:
                change[a] -= normal[row, a] * (dual + pull)
                for b in range(a + 1):
                    curvature = (slope.conjugate() * sub.slope[row, b]).real
                    matrix[a, b] += stiffness * normal[row, a] * normal[row, b] + bend * curvature
    return residual


@inner
def minimise(sub: Subproblem, count: int) -> None:
    """Fill `sub.step`, under the first `count` limits."""
    size, pairs, moves = len(sub.step), sub.pairs, sub.moves
    for a in range(size):
        sub.step[a] = 0.0
    for row in range(count):
        pairs[row, 0], pairs[row, 1] = 1.0, 1.0
        pairs[row, 2], pairs[row, 3] = 1 / sub.price[row], sub.price[row] - 1
    gap, length = 1.0, 0.5
    for _ in range(MOST_ITERATIONS):
        target = max(gap * max(0.03, (1 - length) ** 2), 0.5 * FINAL_GAP)
        residual = _assemble(sub, count, target)
        if gap < FINAL_GAP and residual < 1e-8:
            return
        solve_cholesky(sub.matrix, sub.change)
        longest = 1.01
        for row in range(count):
            rise = moves[row, 1]
            for a in range(size):
                rise += moves[row, 0] * sub.normal[row, a] * sub.change[a]
            moves[row, 1], moves[row, 3] = rise, -rise
            for k in range(0, 4, 2):
                moves[row, k] = (target - pairs[row, k] * moves[row, k + 1]) / pairs[row, k + 1]
                moves[row, k] -= pairs[row, k]
            for k in range(4):
                if pairs[row, k] + longest * moves[row, k] < 0:
                    longest = -pairs[row, k] / moves[row, k]
        length, gap = 0.99 * longest, 0.0
        for a in range(size):
            sub.step[a] += length * sub.change[a]
        for row in range(count):
            for k in range(4):
                pairs[row, k] += length * moves[row, k]
            gap += (pairs[row, 0] * pairs[row, 1] + pairs[row, 2] * pairs[row, 3]) / (2 * count)
