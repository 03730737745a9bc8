"""Kernels of the radial AC power flow: the backward/forward sweep over a forest."""

import numpy as np

from core.jit import inner, kernel
from core.network.model import Complexes, Floats
from core.powerflow.forest import Forest, scaled, unsigned
from core.powerflow.grid import BASE_KVA, Grid

MOST_ITERATIONS = 300


@kernel
def abs2(value: complex) -> float:
    return value.real * value.real + value.imag * value.imag


@inner
def _drawn(load: complex, y: complex, v: complex) -> complex:
    return (scaled(load.conjugate(), 1 / abs2(v)) + y) * v


@kernel
def sweep(forest: Forest, start: int, end: int, load: Complexes, tolerance: float) -> bool:
    """Solve the subtree `start:end` from the voltages it holds; its parent's voltage is fixed.

    `load` is by bus, in per unit. Return whether it converged.
    """
    v, j, up, gain = forest.v, forest.j, forest.up, forest.gain
    first, count, one = unsigned(start), end - start, unsigned(1)
    for at in range(first, unsigned(end)):
        j[at] = _drawn(load[unsigned(forest.bus[at])], forest.y[at], v[at])
    for _ in range(MOST_ITERATIONS):
        at = unsigned(end)
        for _ in range(count - 1):
            at -= one
            j[unsigned(up[at])] += scaled(j[at], gain[at])
        change, lowest = 0.0, 1.0
        for at in range(first, unsigned(end)):
            new = scaled(v[unsigned(up[at])], gain[at]) - forest.z[at] * j[at]
            change, lowest = max(change, abs2(new - v[at])), min(lowest, abs2(new))
            v[at] = new
            # The next pass's load current, computed here while the chain of voltages waits.
            j[at] = _drawn(load[unsigned(forest.bus[at])], forest.y[at], new)
        if lowest < 0.01 or change > 100:
            return False
        if change < tolerance * tolerance:
            for at in range(end - 1, start, -1):
                j[up[at]] += scaled(j[at], gain[at])
            return True
    return False


@kernel
def solve_forest(forest: Forest, count: int, load: Complexes, tolerance: float) -> int:
    """Solve every feeder. Return -1, or the position of the head of one that has no solution."""
    at = 0
    while at < count:
        up = forest.up[at]
        if up < 0:
            v = forest.v[at]
            forest.j[at] = (load[forest.bus[at]].conjugate() * (1 / abs2(v)) + forest.y[at]) * v
            at += 1
        elif sweep(forest, at, at + forest.size[at], load, tolerance):
            forest.j[up] += forest.gain[at] * forest.j[at]
            at += forest.size[at]
        else:
            return at
    return -1


@kernel
def branch_flow(grid: Grid, forest: Forest, at: int) -> tuple[float, float]:
    """Return the squared current and the loss of the branch that feeds a position, in per unit.

    The current is the larger of its two ends', referred to the from side.
    """
    branch = forest.branch[at]
    ratio, half_y = grid.ratio[branch], grid.half_y[branch]
    near, far, series = forest.v[forest.up[at]], forest.v[at], forest.j[at]
    if grid.to_bus[branch] == forest.bus[at]:
        near = near * (1 / ratio)
    else:
        far, series = far * (1 / ratio), series * ratio
    squared = max(abs2(series + half_y * near), abs2(series - half_y * far)) / (ratio * ratio)
    loss = grid.z[branch].real * abs2(series) + half_y.real * (abs2(near) + abs2(far))
    return squared, loss


@kernel
def collect(grid: Grid, forest: Forest, count: int, i_a: Floats) -> float:
    """Fill the currents of the forest's branches, and return their loss in kW."""
    total = 0.0
    for at in range(count):
        branch = forest.branch[at]
        if branch >= 0:
            squared, loss = branch_flow(grid, forest, at)
            i_a[branch] = np.sqrt(squared) * grid.base_a[branch]
            total += loss
    return total * BASE_KVA


@kernel
def turn(grid: Grid, forest: Forest, count: int, shift_deg: Floats, turn_deg: Floats) -> None:
    """Carry `turn_deg`, which is by position, down from the roots through the phase shifts."""
    for at in range(count):
        branch = forest.branch[at]
        if branch >= 0:
            sign = -1.0 if grid.to_bus[branch] == forest.bus[at] else 1.0
            turn_deg[at] = turn_deg[forest.up[at]] + sign * shift_deg[branch]
