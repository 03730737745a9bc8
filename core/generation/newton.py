"""Least-loss dispatch of one level by Newton steps on the AC flow, within every limit.

A unit's output is `rating * (p + j q sin)`. With `sin` taken out of q, its power-factor range
is `|q| cos <= p`, which keeps an interior even at unity power factor.
"""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.generation.case import (
    NO_SOLUTION,
    ROWS,
    Case,
    Layout,
    LevelArrays,
    excess,
    project,
    run_level,
    supplied_count,
)
from core.generation.interior import Subproblem, make_subproblem, minimise
from core.jit import inner, kernel
from core.network.model import Complexes, Flags
from core.powerflow.forest import Forest
from core.powerflow.grid import Grid

TOLERANCE_PU = 1e-12
DIFFERENCE_STEP = 2e-6  # The change in a variable for its finite differences.
MOST_STEPS = 30
FULL_STEPS = 8  # Later ones are damped: only a zigzag between broken limits lasts that long.
LIMIT_PRICE = 1e5  # The price of a unit of excess, in multiples of the loss.
UNIT_PRICE = 1e10


@by_address
class Slopes(NamedTuple):
    """The limits and currents at the present dispatch, and their derivatives by variable."""

    rows: Complexes
    row_slope: Complexes
    current: Complexes
    current_slope: Complexes
    is_included: Flags  # by row: it is in the subproblem
    best: Complexes  # by unit
    sub: Subproblem


def make_slopes(bus_count: int, unit_count: int) -> Slopes:
    rows, size = ROWS * bus_count, 2 * unit_count
    shapes = (rows, (size, rows), bus_count, (size, bus_count))
    values, slopes, current, current_slope = (np.zeros(shape, np.complex128) for shape in shapes)
    return Slopes(
        values, slopes, current, current_slope, np.zeros(rows, bool),
        np.zeros(unit_count, np.complex128), make_subproblem(size, rows + 3 * unit_count),
    )  # fmt: skip


@inner
def _linearise(
    grid: Grid, forest: Forest, case: Case, layout: Layout, arrays: LevelArrays, slopes: Slopes,
    level: int, loss: float,
) -> None:  # fmt: skip
    """Fill in the derivatives at the flow that was just solved, and a model of the loss.

    The model is Gauss-Newton's, of the loss as a share of the present `loss`.
    """
    count, sub = supplied_count(forest, case.roots), slopes.sub
    for at in range(count):
        slopes.current[at] = forest.j[at]
    for row in range(ROWS * count):
        slopes.rows[row] = arrays.rows[row]
    scale = 1 / (loss + 1e-9)
    for a in range(len(sub.step)):
        unit = a // 2
        output = layout.output[level, unit]
        along = complex(0, case.sin[unit]) if a % 2 else 1 + 0j
        layout.output[level, unit] += DIFFERENCE_STEP * case.rating[unit] * along
        nudged, violation = run_level(grid, forest, case, layout, arrays, level, TOLERANCE_PU)
        layout.output[level, unit] = output
        per = 1 / DIFFERENCE_STEP if violation < NO_SOLUTION and along != 0 else 0.0
        sub.gradient[a] = (nudged - loss) * per * scale
        for row in range(ROWS * count):
            slopes.row_slope[a, row] = (arrays.rows[row] - slopes.rows[row]) * per if per else 0j
        for at in range(count):
            weight = per * np.sqrt(2 * scale * forest.z[at].real) if forest.up[at] >= 0 else 0.0
            slopes.current_slope[a, at] = (
                (forest.j[at] - slopes.current[at]) * weight if per else 0j
            )
        for b in range(a + 1):
            total = 0.0
            for at in range(count):
                total += (
                    slopes.current_slope[a, at] * slopes.current_slope[b, at].conjugate()
                ).real
            sub.hessian[a, b] = sub.hessian[b, a] = total
        sub.gradient[a] -= (
            0.5 * DIFFERENCE_STEP * sub.hessian[a, a]
        )  # The bias of a forward difference.
        sub.hessian[a, a] += 1e-6 * (1 + sub.hessian[a, a])  # Two units may share a bus.


@inner
def _find_step(case: Case, output: Complexes, slopes: Slopes, row_count: int) -> None:
    """Solve the subproblem, taking in each of the network's limits once a step would break it."""
    sub, size = slopes.sub, 2 * len(output)
    for unit in range(len(output)):
        share, cos, sin = output[unit] * (1 / case.rating[unit]), case.cos[unit], case.sin[unit]
        q = share.imag / sin if sin > 0 else 0.0
        for side in range(-1, 2):
            row = 3 * unit + side + 1
            sub.is_circle[row], sub.price[row] = side == 0, UNIT_PRICE
            sub.value[row] = complex(side * q * cos - share.real, 0) if side else share
            sub.slope[row, 2 * unit] = -1.0 if side else 1.0
            sub.slope[row, 2 * unit + 1] = complex(side * cos, 0) if side else complex(0, sin)
    while True:
        count = 3 * len(output)
        for row in range(row_count):
            if slopes.is_included[row]:
                sub.value[count], sub.is_circle[count] = slopes.rows[row], row % ROWS > 1
                sub.price[count], influence = LIMIT_PRICE, 0.0
                for a in range(size):
                    sub.slope[count, a] = slopes.row_slope[a, row]
                    influence += abs(sub.slope[count, a].real) + abs(sub.slope[count, a].imag)
                if influence > 1e-4:  # Otherwise no unit affects it, and its slopes are noise.
                    count += 1
        minimise(sub, count)
        complete = True
        for row in range(row_count):
            if not slopes.is_included[row]:
                value = slopes.rows[row]
                for a in range(size):
                    value += slopes.row_slope[a, row] * sub.step[a]
                if excess(value, row % ROWS > 1) > 0:
                    slopes.is_included[row], complete = True, False
        if complete:
            return


@kernel
def dispatch_level(
    grid: Grid, forest: Forest, case: Case, layout: Layout, arrays: LevelArrays, slopes: Slopes,
    level: int,
) -> tuple[float, float]:  # fmt: skip
    """Improve `layout.output[level]` on the forest as built. Return its loss and violation."""
    output, step = layout.output[level], slopes.sub.step
    row_count = ROWS * supplied_count(forest, case.roots)
    for row in range(row_count):
        slopes.is_included[row] = False
    best_loss, best_violation, last_loss, last_violation, damping = 0.0, np.inf, 0.0, 0.0, 1.0
    for attempt in range(MOST_STEPS):
        loss, violation = run_level(grid, forest, case, layout, arrays, level, TOLERANCE_PU)
        rise = loss - best_loss + LIMIT_PRICE * (violation - best_violation) * (loss + 1e-9)
        if (rise < 0 and (violation == 0 or best_violation > 0)) or violation == 0 < best_violation:
            best_loss, best_violation = loss, violation
            for unit in range(len(output)):
                slopes.best[unit] = output[unit]
        if violation >= NO_SOLUTION:  # Only more output can help.
            if attempt > 0:
                break
            for unit in range(len(output)):
                full = complex(0.9, 0.44) * case.rating[unit]
                output[unit] = project(full, case.rating[unit], case.cos[unit], case.sin[unit])
            continue
        settled = abs(loss - last_loss) <= 1e-7 * loss
        if len(output) == 0 or (settled and abs(violation - last_violation) <= 1e-6 * violation):
            break
        last_loss, last_violation = loss, violation
        _linearise(grid, forest, case, layout, arrays, slopes, level, loss)
        _find_step(case, output, slopes, row_count)
        if attempt >= FULL_STEPS:
            damping *= 0.75
        for unit in range(len(output)):
            rating, sin = case.rating[unit], case.sin[unit]
            moved = complex(step[2 * unit], step[2 * unit + 1] * sin) * (damping * rating)
            output[unit] = project(output[unit] + moved, rating, case.cos[unit], sin)
    for unit in range(len(output)):
        output[unit] = slopes.best[unit]
    return best_loss, best_violation
