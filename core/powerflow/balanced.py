"""The balanced flows of one topology, at one load or at many."""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.jit import kernel
from core.network.model import Complexes, Floats, Ints, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.forest import Forest
from core.powerflow.grid import BASE_KVA, Grid, open_ends, with_open_ends
from core.powerflow.layout import grid_of, lay_out
from core.powerflow.loops import Loops, collect_loops, make_loops, solve_loops
from core.powerflow.result import Flow
from core.powerflow.sweep import collect, solve_forest, turn

TOLERANCE_PU = 1e-10


@by_address
class Solutions(NamedTuple):
    """What the kernel finds. Each array is by load case, and then by bus or branch."""

    v: Complexes
    inflow: Complexes
    i_a: Floats
    loss_kw: Floats
    failed: Ints  # a branch of the feeder that has no solution, or -1


class BalancedSolver:
    """A state's topology, laid out once so that it can be solved at many loads.

    A loop other than the network's `Parallels` raises `LoopError`, unless `any_loop` is set.
    """

    def __init__(self, network: Network, state: State, any_loop: bool = False) -> None:
        self.network, self.state = network, state
        sources, devices, shift_deg = network.sources, network.devices, network.branches.shift_deg
        self.hanging = open_ends(grid_of(network), devices, state.closed)
        self.grid = grid = with_open_ends(grid_of(network), self.hanging)
        carrying, roots = devices.all_on_branch(state.closed), state.roots(network)
        self.forest, self.count = forest, count = lay_out(network, grid, state, carrying)
        live = carrying & (forest.position >= 0)[grid.from_bus]
        live[forest.branch[:count][forest.up[:count] >= 0]] = False
        if len(rows := np.flatnonzero(live)) and not any_loop:
            in_service = carrying & (forest.position >= 0)[grid.from_bus]
            if len(rows) > len(network.parallels.twins(in_service, roots)):
                trace(network, state.closed, roots).require_radial()
        self.turn_deg, on = np.zeros(count + 1), state.source_on
        self.turn_deg[forest.position[sources.bus[on]]] = sources.angle_deg[on]
        turn(grid, forest, count, shift_deg.copy(), self.turn_deg)
        self.loops = make_loops(grid, forest, count, rows, shift_deg, self.turn_deg)
        self._no_load = forest.v.copy()

    def solve(self, load_kva: Complexes, output_kva: Complexes) -> tuple[Flow, Ints]:
        """Return the flows of many load cases, and `Solutions.failed`.

        Both arguments are by case, and then by bus or generator. The flow's arrays have one more
        axis than usual, which is by case, and so has its `loss_kw`.
        """
        network, state, forest = self.network, self.state, self.forest
        load, sites = np.array(load_kva, np.complex128, order="C"), network.generators.bus
        np.subtract.at(load.T, sites, (output_kva * ~state.forming).T)
        found = Solutions(
            np.full(load.shape, np.nan + 0j),
            np.zeros_like(load),
            np.zeros((len(load), len(network.branches))),
            np.zeros(len(load)),
            np.zeros(len(load), np.int64),
        )
        _solve_each(
            self.grid, forest, self.count, self.loops, self._no_load, load / BASE_KVA, found
        )
        v_pu, i_a, loss_kw = np.asarray(abs(found.v).T, np.float64), found.i_a.T, found.loss_kw
        if len(self.hanging[0]):
            loss_kw += self._add_open_ends(v_pu, i_a)
        if (inner := network.inside_source).any():
            loss_kw -= 3e-3 * network.branches.r_ohm[inner] @ i_a[inner] ** 2
        inflow_kva = found.inflow.T * BASE_KVA
        flow = Flow(
            supplied=forest.position >= 0,
            v_pu=v_pu,
            angle_deg=(np.angle(found.v, deg=True) + self.turn_deg[forest.position]).T,
            i_a=i_a,
            inflow_kva=inflow_kva,
            source_kva=inflow_kva[network.sources.bus] * state.source_on[:, None],
            island_kva=inflow_kva[sites] * state.forming[:, None],
            loss_kw=loss_kw,  # type: ignore[arg-type]
        )
        return flow, found.failed

    def _add_open_ends(self, v_pu: Floats, i_a: Floats) -> Floats:
        """Fill in the currents of branches that hang from one end, and return their loss in kW."""
        grid, (rows, buses, y) = self.grid, self.hanging
        v, turns = np.nan_to_num(v_pu[buses]), grid.ratio[rows] ** (buses == grid.to_bus[rows])
        i_a[rows] = (np.abs(y) * grid.base_a[rows] / turns)[:, None] * v
        return np.asarray(y.real @ v**2 * BASE_KVA)


@kernel
def _solve_each(
    grid: Grid,
    forest: Forest,
    count: int,
    loops: Loops,
    no_load: Complexes,
    load: Complexes,
    found: Solutions,
) -> None:
    """Solve each load case, starting from the solution of the one before."""
    for row in range(len(load)):
        if row == 0 or found.failed[row - 1] >= 0:
            for at in range(count):
                forest.v[at] = no_load[at]
            for loop in loops.loop:
                loop.series = 0j
        if len(loops.loop):
            solved = solve_loops(grid, forest, count, loops, load[row], TOLERANCE_PU)
            found.failed[row] = -1 if solved else loops.loop[0].branch
        else:
            head = solve_forest(forest, count, load[row], TOLERANCE_PU)
            found.failed[row] = forest.branch[head] if head >= 0 else -1
        if found.failed[row] < 0:
            i_a = found.i_a[row]
            found.loss_kw[row] = collect(grid, forest, count, i_a) + collect_loops(grid, loops, i_a)
            for at in range(count):
                found.v[row, forest.bus[at]] = forest.v[at]
                found.inflow[row, forest.bus[at]] = forest.v[at] * forest.j[at].conjugate()
