"""Closed loops, by compensation: each branch outside the forest becomes a current at its ends.

The currents are corrected, through the loops' impedance matrix, until the voltage across each of
those branches is what its current needs (Shirmohammadi et al., IEEE Trans. Power Systems, 1988).
"""

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse import csr_array

from core.network.model import Complexes, Floats, Ints
from core.powerflow.forest import Forest
from core.powerflow.grid import BASE_KVA, Grid
from core.powerflow.sweep import solve_forest

MOST_CORRECTIONS = 200
LEAST_IMPEDANCE_PU = 1e-11  # Keeps a loop of ideal couplers solvable.


class Loops:
    """The `rows` are the closed branches outside a forest. `turn_deg` is by position."""

    def __init__(
        self, grid: Grid, forest: Forest, rows: Ints, shift_deg: Floats, turn_deg: Floats
    ) -> None:
        self.grid, self.forest, self.rows = grid, forest, rows
        self.start, self.end = (
            forest.position[grid.from_bus[rows]],
            forest.position[grid.to_bus[rows]],
        )
        # The forest leaves out its own phase shifts, so these branches take up what remains.
        across_deg = shift_deg[rows] - turn_deg[self.start] + turn_deg[self.end]
        self.tap = grid.ratio[rows] * np.exp(1j * np.radians(across_deg))
        self.z, self.half_y = grid.z[rows], grid.half_y[rows]
        self.series = np.zeros(len(rows), np.complex128)  # on the to side of the tap

    def solve(self, count: int, load: Complexes, tolerance: float) -> bool:
        """Solve a forest that is freshly built, with its loops closed. Return if that converged."""
        forest = self.forest
        np.add.at(forest.y, self.start, self.half_y / np.abs(self.tap) ** 2)
        np.add.at(forest.y, self.end, self.half_y)
        paths = self._paths(count)
        z = forest.z[:count] * (forest.up[:count] >= 0)
        impedance = (paths.conj() * z @ paths.T).toarray() + np.diag(self.z + LEAST_IMPEDANCE_PU)
        factors = lu_factor(impedance, check_finite=False)
        # The forest alone may be unable to carry the load, so the first currents are linear ones.
        below = np.r_[0, np.cumsum(load[forest.bus[:count]].conj())]
        drop = z * (below[np.arange(count) + forest.size[:count]] - below[:count])
        near, far = self._end_voltages()
        mismatch, accuracy = near - far - paths.conj() @ drop, 1e-4
        for _ in range(MOST_CORRECTIONS):
            self.series += lu_solve(factors, mismatch, check_finite=False)
            drawn = load.copy()
            np.add.at(drawn, forest.bus[self.start], near * self.series.conj())
            np.subtract.at(drawn, forest.bus[self.end], far * self.series.conj())
            if solve_forest(forest, count, drawn, accuracy) >= 0:
                return False
            before, (near, far) = (near, far), self._end_voltages()
            mismatch = near - far - self.z * self.series
            error = np.abs(np.concatenate((mismatch, near - before[0], far - before[1]))).max()
            if max(error, accuracy) <= tolerance:
                return True
            accuracy = max(tolerance, min(error / 20, accuracy))
        return False

    def currents_and_loss(self) -> tuple[Floats, float]:
        """As `sweep.branch_flow` gives them, in amperes and kW."""
        (near, far), series, half_y = self._end_voltages(), self.series, self.half_y
        larger = np.maximum(abs(series + half_y * near), abs(series - half_y * far))
        loss = self.z.real * abs(series) ** 2 + half_y.real * (abs(near) ** 2 + abs(far) ** 2)
        return larger / abs(self.tap) * self.grid.base_a[self.rows], float(loss.sum()) * BASE_KVA

    def _end_voltages(self) -> tuple[Complexes, Complexes]:
        return self.forest.v[self.start] / self.tap, self.forest.v[self.end]

    def _paths(self, count: int) -> csr_array:
        """By loop and position: the current that a unit current in the loop adds there."""
        forest, loops = self.forest, len(self.rows)
        loop, at = np.tile(np.arange(loops), 2), np.r_[self.start, self.end]
        current, parts = np.r_[1 / self.tap.conj(), -np.ones(loops)], []
        while len(at):
            parts.append((current, loop, at))
            fed = forest.up[at] >= 0
            current, loop, at = (current * forest.gain[at])[fed], loop[fed], forest.up[at][fed]
        current, loop, at = map(np.concatenate, zip(*parts, strict=True))
        return csr_array((current, (loop, at)), shape=(loops, count))
