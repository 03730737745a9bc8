"""The study in per unit, and the kernels that solve one load level and measure its limits.

A *unit* is a generator that the study places or dispatches. Each position of the forest (see
`core.powerflow.forest`) has `ROWS` limits, and each limit is held as a complex number w:

    slots 0, 1   Re w <= 0   lowest and highest voltage (at a source: reverse flow, and nothing)
    slots 2, 3   |w| <= 1    current at each end of its branch (at a source: its rating)
"""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.jit import inner
from core.network.model import Complexes, Flags, Floats, Ints
from core.powerflow.forest import Forest
from core.powerflow.grid import Grid
from core.powerflow.sweep import abs2, solve_forest

ROWS = 4
VOLTAGE_WEIGHT = 10.0  # As in `Violation.severity`.
ROUNDING = 5e-8  # An excess below this counts as none. It is stricter than `limits.SLACK`.
NO_SOLUTION = 1e6  # The violation of a level whose power flow does not converge.


@by_address
class Case(NamedTuple):
    """The problem as the kernels take it, in per unit.

    The units are the `new_count` new ones, and then the existing generators that are dispatched.
    """

    load: Complexes  # by level and bus, net of the generators that keep their output
    weight: Floats  # by level: the cost of 1 pu of loss
    roots: Ints
    root_v: Floats
    movable: Flags  # by branch
    candidates: Ints
    new_count: int
    rating: Floats  # by unit
    cos: Floats  # by unit: its lowest power factor
    sin: Floats
    v_min: Floats  # by bus
    v_max: Floats
    per_max_current: Floats  # by branch: 1 / its rating
    per_max_power: Floats  # by bus: 1 / the rating of its source
    no_reverse: bool


@by_address
class Layout(NamedTuple):
    """What the search decides: the topology, and each unit's bus and output."""

    closed: Flags  # by branch
    site: Ints  # by unit
    output: Complexes  # by level and unit


@by_address
class LevelArrays(NamedTuple):
    """The arrays that `run_level` fills in."""

    net: Complexes  # by bus: load less output
    rows: Complexes  # by position and slot, flattened


def make_level_arrays(bus_count: int) -> LevelArrays:
    return LevelArrays(
        np.zeros(bus_count, np.complex128), np.zeros(ROWS * bus_count, np.complex128)
    )


@inner
def excess(value: complex, is_circle: bool) -> float:
    """Return by how much a limit is broken. The result is negative if the limit is kept."""
    return 0.5 * (abs2(value) - 1) if is_circle else value.real


@inner
def project(power: complex, rating: float, cos: float, sin: float) -> complex:
    """Return the nearest output that is within a unit's rating and its range of power factor."""
    p, q = power.real, abs(power.imag)
    if q * cos > p * sin or p < 0:
        size = min(max(p * cos + q * sin, 0.0), rating)
        return complex(size * cos, size * sin if power.imag > 0 else -size * sin)
    if p * p + q * q > rating * rating:
        scale = rating / np.sqrt(p * p + q * q)
        return complex(power.real * scale, power.imag * scale)
    return power


@inner
def run_level(
    grid: Grid, forest: Forest, case: Case, layout: Layout, arrays: LevelArrays, level: int,
    tolerance: float,
) -> tuple[float, float]:  # fmt: skip
    """Solve a level on the forest as built. Return its loss and the sum of its limits' excesses."""
    count, net, rows = supplied_count(forest, case.roots), arrays.net, arrays.rows
    for bus in range(len(net)):
        net[bus] = case.load[level, bus]
    for unit in range(len(layout.site)):
        net[layout.site[unit]] -= layout.output[level, unit]
    if solve_forest(forest, count, net, tolerance) >= 0:
        for at in range(count):  # The next flow must not start from diverged voltages.
            if forest.up[at] >= 0:
                forest.v[at] = forest.v[forest.up[at]] * forest.gain[at]
        return 0.0, NO_SOLUTION
    loss = violation = 0.0
    for at in range(count):
        row, branch, far, series = ROWS * at, forest.branch[at], forest.v[at], forest.j[at]
        if branch < 0:
            power = far * series.conjugate()
            rows[row], rows[row + 1] = -power.real if case.no_reverse else -1.0, -1.0
            rows[row + 2], rows[row + 3] = power * case.per_max_power[forest.bus[at]], 0.0
        else:
            v, low, high = (
                np.sqrt(abs2(far)),
                case.v_min[forest.bus[at]],
                case.v_max[forest.bus[at]],
            )
            rows[row] = VOLTAGE_WEIGHT * (low - v) / max(low, 0.1)
            rows[row + 1] = VOLTAGE_WEIGHT * (v - high) / high
            ratio, half_y, near = grid.ratio[branch], grid.half_y[branch], forest.v[forest.up[at]]
            if grid.to_bus[branch] == forest.bus[at]:
                near = near * (1 / ratio)
            else:
                far, series = far * (1 / ratio), series * ratio
            scale = case.per_max_current[branch] / ratio
            rows[row + 2] = (series + half_y * near) * scale
            rows[row + 3] = (series - half_y * far) * scale
            loss += grid.z[branch].real * abs2(series) + half_y.real * (abs2(near) + abs2(far))
        for slot in range(ROWS):
            over = excess(rows[row + slot], slot > 1)
            if over > ROUNDING:
                violation += over
    return loss, violation


@inner
def supplied_count(forest: Forest, roots: Ints) -> int:
    last = forest.position[roots[-1]]
    return last + forest.size[last]
