"""The power flow of a state with closed loops, by current injection on a sparse factorisation."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

from core.errors import FlowError
from core.network.model import Complexes, Flags, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.flow import Flow, Supply, grid_of
from core.powerflow.sweep import BASE_KVA, MOST_ITERATIONS
from core.text import tr

LEAST_IMPEDANCE_PU = 1e-8  # Stands in for an ideal switch.
TOLERANCE_PU = 2e-8


def solve_meshed(
    network: Network,
    state: State,
    load_kva: Complexes | None = None,
    out_buses: Flags | None = None,
) -> Flow:
    """As `solve_flow`, but loops and joined sources are allowed, and `inflow_kva` is NaN."""
    grid, count = grid_of(network), len(network.buses)
    supply = Supply.of(network, state, load_kva, out_buses)
    live = trace(network, state.closed, supply.roots).supplied
    rows = np.flatnonzero(state.closed & live[grid.from_bus])
    start, end, half_y = grid.from_bus[rows], grid.to_bus[rows], grid.half_y[rows]
    y = 1 / np.where(np.abs(grid.z[rows]) < LEAST_IMPEDANCE_PU, LEAST_IMPEDANCE_PU, grid.z[rows])
    tap = grid.ratio[rows] * np.exp(1j * np.radians(network.branches.shift_deg[rows]))
    every = np.arange(count)
    entries = np.r_[(y + half_y) / abs(tap) ** 2, -y / tap.conj(), -y / tap, y + half_y, grid.bus_y]
    places = np.r_[start, start, end, end, every], np.r_[start, end, start, end, every]
    admittance = coo_array((entries, places), shape=(count, count)).tocsr()

    v = np.zeros(count, np.complex128)
    v[supply.roots] = supply.v_pu * np.exp(1j * np.radians(supply.angle_deg))
    free = np.setdiff1d(np.flatnonzero(live), supply.roots)
    if len(free):
        no_solution = FlowError(tr("The power flow with the loop closed does not converge."))
        try:
            solve = splu(admittance[free][:, free].tocsc()).solve
        except RuntimeError:
            raise no_solution from None
        v[free] = solve(-(admittance @ v)[free])
        for _ in range(MOST_ITERATIONS):
            if np.abs(v[free]).min() < 0.1:
                raise no_solution
            # Correcting by the mismatch keeps the rounding of near-ideal switches from adding up.
            step = solve((admittance @ v)[free] + (supply.load[free] / v[free]).conj())
            v[free] -= step
            if np.abs(step).max() < TOLERANCE_PU:
                break
        else:
            raise no_solution

    near, far = v[start] / tap, v[end]
    series = y * (near - far)
    larger = np.maximum(abs(series + half_y * near), abs(series - half_y * far))
    i_a = np.zeros(len(network.branches))
    i_a[rows] = larger / abs(tap) * grid.base_a[rows]
    loss = grid.z[rows].real * abs(series) ** 2 + half_y.real * (abs(near) ** 2 + abs(far) ** 2)
    injected_kva = (v * (admittance @ v).conj() + supply.load) * BASE_KVA
    return Flow(
        np.where(live, abs(v), np.nan),
        np.where(live, np.angle(v, deg=True), np.nan),
        i_a,
        np.full(count, np.nan, np.complex128),
        *supply.split(network, injected_kva[supply.roots]),
        float(loss.sum()) * BASE_KVA,
    )
