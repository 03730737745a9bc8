"""The power flow of one state of a network."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from core.errors import FlowError, LoopError
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.forest import build_forest, make_forest
from core.powerflow.grid import BASE_KVA, Grid, make_grid, open_ends, with_open_ends
from core.powerflow.loops import Loops
from core.powerflow.sweep import collect, solve_forest, turn
from core.text import tr

TOLERANCE_PU = 1e-10
ISLAND_V_PU = 1.0

_grids: WeakKeyDictionary[Network, Grid] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Flow:
    v_pu: Floats  # by bus; NaN if it is dark
    angle_deg: Floats  # by bus, with phase shifts
    i_a: Floats  # by branch: the larger end's, referred to the from side
    inflow_kva: Complexes  # by bus: what it and all below it draw, in a spanning forest
    source_kva: Complexes  # by source
    island_kva: Complexes  # by generator; 0 unless it forms an island
    loss_kw: float

    @property
    def supplied(self) -> Flags:
        return ~np.isnan(self.v_pu)

    @property
    def v_min_pu(self) -> float:
        """0 if nothing is supplied."""
        return float(np.nanmin(self.v_pu)) if self.supplied.any() else 0.0


def grid_of(network: Network) -> Grid:
    if network not in _grids:
        _grids[network] = make_grid(network)
    return _grids[network]


def solve_flow(
    network: Network,
    state: State | None = None,
    load_kva: Complexes | None = None,
    any_loop: bool = False,
) -> Flow:
    """Solve a state (default: normal), or raise `FlowError`.

    `load_kva` (default: factor 1) is what the buses draw, net of any shedding. A loop other than
    the network's `Parallels` raises `LoopError`, unless `any_loop`.
    """
    state = state or State.normal(network)
    sources, devices, bus_count = network.sources, network.devices, len(network.buses)
    hanging = open_ends(grid_of(network), devices, state.closed)
    grid = with_open_ends(grid_of(network), hanging)
    carrying, roots = devices.all_on_branch(state.closed), state.roots(network)
    islands, forest = int(state.forming.sum()), make_forest(bus_count)
    root_v = np.concatenate((sources.v_pu[state.source_on], np.full(islands, ISLAND_V_PU)))
    count = build_forest(grid, carrying, roots, root_v, forest)
    if count < 0:
        raise LoopError(tr("Two sources share one bus."))
    buses, live = forest.bus[:count], carrying & (forest.position >= 0)[grid.from_bus]
    loop_count = int(np.count_nonzero(live)) - (count - len(roots))
    if loop_count and not any_loop and loop_count > len(network.parallels.twins(live)):
        trace(network, state.closed, roots).require_radial()

    load = np.array(network.load_kva if load_kva is None else load_kva, np.complex128)
    np.subtract.at(load, network.generators.bus, np.where(state.forming, 0, state.output_kva))
    load /= BASE_KVA
    i_a, turn_deg, loss_kw = np.zeros(len(carrying)), np.zeros(count), 0.0
    turn_deg[forest.position[sources.bus[state.source_on]]] = sources.angle_deg[state.source_on]
    turn(grid, forest, count, network.branches.shift_deg.copy(), turn_deg)
    if loop_count:
        live[forest.branch[:count][forest.up[:count] >= 0]] = False
        loops = Loops(grid, forest, np.flatnonzero(live), network.branches.shift_deg, turn_deg)
        if not loops.solve(count, load, TOLERANCE_PU):
            raise _no_solution(network, int(loops.rows[0]))
        i_a[loops.rows], loss_kw = loops.currents_and_loss()
    elif (failed := solve_forest(forest, count, load, TOLERANCE_PU)) >= 0:
        raise _no_solution(network, int(forest.branch[failed]))
    loss_kw += collect(grid, forest, count, i_a)

    v = forest.v[:count]
    v_pu, angle_deg = np.full(bus_count, np.nan), np.full(bus_count, np.nan)
    v_pu[buses], angle_deg[buses] = np.abs(v), np.angle(v, deg=True) + turn_deg
    if len(hanging[0]):
        loss_kw += _add_open_ends(grid, hanging, v_pu, i_a)
    inflow_kva = np.zeros(bus_count, np.complex128)
    inflow_kva[buses] = v * forest.j[:count].conj() * BASE_KVA
    source_kva = np.where(state.source_on, inflow_kva[sources.bus], 0)
    island_kva = np.where(state.forming, inflow_kva[network.generators.bus], 0)
    return Flow(v_pu, angle_deg, i_a, inflow_kva, source_kva, island_kva, loss_kw)


def _add_open_ends(
    grid: Grid, hanging: tuple[Ints, Ints, Complexes], v_pu: Floats, i_a: Floats
) -> float:
    """Fill in the currents of the branches that hang from one end, and return their loss in kW."""
    rows, buses, y = hanging
    v, turns = np.nan_to_num(v_pu[buses]), grid.ratio[rows] ** (buses == grid.to_bus[rows])
    i_a[rows] = np.abs(y) * v * grid.base_a[rows] / turns
    return float(y.real @ v**2) * BASE_KVA


def _no_solution(network: Network, branch: int) -> FlowError:
    return FlowError(
        tr(
            "{place}: the power flow does not converge on the feeder that starts at branch "
            "'{id}'. Its load is more than it can carry; check the units of loads and "
            "impedances, and the load factor.",
            place=network.place("branches", branch),
            id=network.branches.id[branch],
        )
    )
