"""The cells that give a line its conductor."""

import numpy as np

from core.network.cells import matrix_text
from core.network.conductors import FILLED, LENGTH, TYPE
from core.network.schema import Cell
from core.variants.conductors import Conductor
from core.variants.site import Site, cell_of


def branch_cells(
    site: Site, conductor: Conductor, km: float, has_matrix: bool, has_length: bool
) -> dict[str, Cell]:
    """Return the cells of `branches`. Those that a type or a matrix decides are left empty."""
    z_ohm, z0_ohm = conductor.z_ohm * km, conductor.z0_ohm * km
    values = z_ohm.real, z_ohm.imag, conductor.b_us * km, conductor.max_a
    cells = dict(zip(FILLED, map(cell_of, values), strict=True))
    cells["emergency_a"] = cell_of(conductor.emergency_a)
    if len(site.network.conductor_types):
        cells[TYPE.name] = None
    if has_matrix:
        return cells | dict.fromkeys(("r_ohm", "x_ohm", "b_us", "g_us"))
    if site.network.per_phase:
        cells |= {"r0_ohm": cell_of(z0_ohm.real), "x0_ohm": cell_of(z0_ohm.imag)}
    if conductor.is_type and has_length and site.lengths == (LENGTH.name, 1.0):
        cells |= dict.fromkeys(FILLED) | {TYPE.name: conductor.id}
    return cells


def matrix_cells(z_ohm: np.ndarray, b_us: np.ndarray) -> dict[str, Cell]:
    """Return the cells of `phase_lines`."""
    parts = {"r_ohm": z_ohm.real, "x_ohm": z_ohm.imag, "b_us": b_us.real}
    return {name: matrix_text(matrix.tolist()) for name, matrix in parts.items()}


def type_failures(site: Site, conductor: Conductor, km: float) -> tuple[float, float]:
    """Return the failures in a year and the hours of a repair that its type gives, or NaN."""
    types = site.network.conductor_types
    if not conductor.is_type or (row := types.index.get(conductor.id)) is None:
        return np.nan, np.nan
    return float(types.failures_per_km_year[row]) * km, float(types.repair_hours[row])
