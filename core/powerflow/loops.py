"""Closed loops, by compensation: each branch outside the forest becomes a current at its ends.

The currents are corrected, through the loops' impedance matrix, until the voltage across each of
those branches is what its current needs (Shirmohammadi et al., IEEE Trans. Power Systems, 1988).
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from core.by_address import by_address
from core.jit import Records, inner, record
from core.network.model import Complexes, Floats, Ints
from core.powerflow.forest import Forest
from core.powerflow.grid import BASE_KVA, Grid
from core.powerflow.sweep import abs2, solve_forest

MOST_CORRECTIONS = 200
LEAST_IMPEDANCE_PU = 1e-11  # Keeps a loop of ideal couplers solvable.
#: `start` and `end` are positions. `series` is the current, and `near` the voltage, past the tap.
LOOP = record(c16="tap series mismatch near far", i8="branch start end")


@by_address
class Loops(NamedTuple):
    """The branches that close loops, with the matrix that corrects their currents."""

    loop: Records
    inverse: Complexes  # of the impedance matrix
    drawn: Complexes  # by bus: the load with the loops' currents


def make_loops(
    grid: Grid, forest: Forest, count: int, rows: Ints, shift_deg: Floats, turn_deg: Floats
) -> Loops:
    """Close the branches `rows` in a forest that is freshly built. `turn_deg` is by position."""
    loop, drawn = np.zeros(len(rows), LOOP), np.empty(len(forest.position), np.complex128)
    if not len(rows):
        return Loops(loop, np.zeros((0, 0), np.complex128), drawn)
    start, end = forest.position[grid.from_bus[rows]], forest.position[grid.to_bus[rows]]
    # The forest leaves out its own phase shifts, so these branches take up what remains.
    across_deg = shift_deg[rows] - turn_deg[start] + turn_deg[end]
    tap = grid.ratio[rows] * np.exp(1j * np.radians(across_deg))
    loop["branch"], loop["start"], loop["end"], loop["tap"] = rows, start, end, tap
    np.add.at(forest.y, start, grid.half_y[rows] / np.abs(tap) ** 2)
    np.add.at(forest.y, end, grid.half_y[rows])
    paths, z = _paths(forest, count, loop), forest.z[:count] * (forest.up[:count] >= 0)
    impedance = (paths.conj() * z @ paths.T).toarray() + np.diag(grid.z[rows] + LEAST_IMPEDANCE_PU)
    return Loops(loop, np.ascontiguousarray(np.linalg.inv(impedance), np.complex128), drawn)


@inner
def solve_loops(
    grid: Grid, forest: Forest, count: int, loops: Loops, load: Complexes, tolerance: float
) -> bool:
    """Solve a meshed flow from the present voltages and currents. Return whether it converges."""
    each, drawn, accuracy = loops.loop, loops.drawn, 1e-4
    _draw(forest, loops, load)
    _sweep_once(forest, count, drawn)  # The forest alone may be unable to carry the load.
    _mismatch(grid, forest, each)
    for _ in range(MOST_CORRECTIONS):
        for one in range(len(each)):
            for other in range(len(each)):
                each[one].series += loops.inverse[one, other] * each[other].mismatch
        for at in range(count):  # `_sweep_once` may have left them far too low.
            if abs2(forest.v[at]) < 0.25:
                forest.v[at] = 1.0
        _draw(forest, loops, load)
        if solve_forest(forest, count, drawn, accuracy) >= 0:
            return False
        error = _mismatch(grid, forest, each)
        if max(error, accuracy) <= tolerance:
            return True
        accuracy = max(tolerance, min(error / 20, accuracy))
    return False


@inner
def _draw(forest: Forest, loops: Loops, load: Complexes) -> None:
    for bus in range(len(load)):
        loops.drawn[bus] = load[bus]
    for loop in loops.loop:
        loop.near, loop.far = forest.v[loop.start] / loop.tap, forest.v[loop.end]
        loops.drawn[forest.bus[loop.start]] += loop.near * loop.series.conjugate()
        loops.drawn[forest.bus[loop.end]] -= loop.far * loop.series.conjugate()


@inner
def _sweep_once(forest: Forest, count: int, load: Complexes) -> None:
    v, j = forest.v, forest.j
    for at in range(count):
        j[at] = (load[forest.bus[at]] / v[at]).conjugate() + forest.y[at] * v[at]
    for at in range(count - 1, -1, -1):
        if forest.up[at] >= 0:
            j[forest.up[at]] += forest.gain[at] * j[at]
    for at in range(count):
        if forest.up[at] >= 0:
            v[at] = forest.gain[at] * v[forest.up[at]] - forest.z[at] * j[at]


@inner
def _mismatch(grid: Grid, forest: Forest, each: Records) -> float:
    """Fill in the loops' voltage mismatches. Return the largest one, or the largest change."""
    error = 0.0
    for loop in each:
        near, far = forest.v[loop.start] / loop.tap, forest.v[loop.end]
        loop.mismatch = near - far - grid.z[loop.branch] * loop.series
        error = max(error, abs2(loop.mismatch), abs2(near - loop.near), abs2(far - loop.far))
        loop.near, loop.far = near, far
    return math.sqrt(error)


@inner
def collect_loops(grid: Grid, loops: Loops, i_a: Floats) -> float:
    """Fill in the currents of the branches that close loops, and return their loss in kW."""
    total = 0.0
    for loop in loops.loop:
        row, series, half_y = loop.branch, loop.series, grid.half_y[loop.branch]
        squared = max(abs2(series + half_y * loop.near), abs2(series - half_y * loop.far))
        i_a[row] = math.sqrt(squared / abs2(loop.tap)) * grid.base_a[row]
        total += grid.z[row].real * abs2(series) + half_y.real * (abs2(loop.near) + abs2(loop.far))
    return total * BASE_KVA


def _paths(forest: Forest, count: int, each: Records) -> csr_array:
    """Return the current that a unit current in each loop adds at each position."""
    loops = len(each)
    loop, at = np.tile(np.arange(loops), 2), np.r_[each["start"], each["end"]]
    current, parts = np.r_[1 / each["tap"].conj(), -np.ones(loops)], []
    while len(at):
        parts.append((current, loop, at))
        fed = forest.up[at] >= 0
        current, loop, at = (current * forest.gain[at])[fed], loop[fed], forest.up[at][fed]
    current, loop, at = map(np.concatenate, zip(*parts, strict=True))
    return csr_array((current, (loop, at)), shape=(loops, count))
