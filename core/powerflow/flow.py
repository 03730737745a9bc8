"""The power flow of one state of a network."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from core.errors import FlowError, LoopError
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.forest import Forest, build_forest, make_forest
from core.powerflow.grid import BASE_KVA, ISLAND_V_PU, Grid, make_grid, open_ends, with_open_ends
from core.powerflow.loops import Loops
from core.powerflow.result import Flow
from core.powerflow.sweep import collect, solve_forest, turn
from core.text import tr

TOLERANCE_PU = 1e-10

_grids: WeakKeyDictionary[Network, Grid] = WeakKeyDictionary()


def grid_of(network: Network) -> Grid:
    if network not in _grids:
        _grids[network] = make_grid(network)
    return _grids[network]


def lay_out(network: Network, grid: Grid, state: State, carrying: Flags) -> tuple[Forest, int]:
    """The forest of a state, and how many buses it has."""
    forest, islands = make_forest(len(network.buses)), np.full(state.forming.sum(), ISLAND_V_PU)
    root_v = np.concatenate((network.sources.v_pu[state.source_on], islands))
    count = build_forest(grid, carrying, state.roots(network), root_v, forest)
    if count < 0:
        raise LoopError(tr("Two sources share one bus."))
    return forest, count


def with_holds(network: Network, state: State) -> State:
    """The state in which just those regulators are held that must be."""
    if not len(network.phase_regulators):
        return replace(state, held=state.held[:0]) if len(state.held) else state
    from core.powerflow.phases.backwards import must_be_held

    carrying = network.parallels.radial(network.devices.all_on_branch(state.closed))
    backwards = must_be_held(network, lay_out(network, grid_of(network), state, carrying)[0])
    rows = network.regulator_branch
    return replace(state, held=np.isin(rows, rows[backwards]))


def solve_flow(
    network: Network,
    state: State | None = None,
    load_kva: Complexes | None = None,
    any_loop: bool = False,
    before: Flow | None = None,
    sudden: bool = False,
) -> Flow:
    """Solve a state (default: normal), per phase if the network has the data, or raise `FlowError`.

    `load_kva` (default: factor 1) is what the buses draw, net of any shedding. A loop other than
    the network's `Parallels` raises `LoopError`, unless `any_loop`. Controls start from where the
    flow `before` left them, or else from the tables; `sudden` asks for `Flow.sudden`.
    """
    state = state or State.normal(network)
    load_kva = network.load_kva if load_kva is None else load_kva
    if not network.per_phase:
        return _solve_balanced(network, state, load_kva, any_loop)
    from core.powerflow.phases.flow import solve_phases

    grid, roots = grid_of(network), state.roots(network)
    carrying = network.parallels.radial(network.devices.all_on_branch(state.closed))
    forest, count = lay_out(network, grid, state, carrying)
    inside = np.count_nonzero(carrying & (forest.position >= 0)[grid.from_bus])
    if inside > count - len(roots) and not any_loop:
        trace(network, state.closed, roots).require_radial()
    turn_deg = np.zeros(len(network.buses))
    turn(grid, forest, count, network.branches.shift_deg * network.wiring.plain, turn_deg)
    return solve_phases(network, state, load_kva, forest, turn_deg[forest.position], before, sudden)


def _solve_balanced(network: Network, state: State, load_kva: Complexes, any_loop: bool) -> Flow:
    sources, devices, bus_count = network.sources, network.devices, len(network.buses)
    hanging = open_ends(grid_of(network), devices, state.closed)
    grid = with_open_ends(grid_of(network), hanging)
    carrying, roots = devices.all_on_branch(state.closed), state.roots(network)
    forest, count = lay_out(network, grid, state, carrying)
    buses, live = forest.bus[:count], carrying & (forest.position >= 0)[grid.from_bus]
    loop_count = int(np.count_nonzero(live)) - (count - len(roots))
    if loop_count and not any_loop and loop_count > len(network.parallels.twins(live)):
        trace(network, state.closed, roots).require_radial()

    load = np.array(load_kva, np.complex128)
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
    if (inner := network.inside_source).any():
        loss_kw -= 3e-3 * float(i_a[inner] ** 2 @ network.branches.r_ohm[inner])
    return Flow(
        forest.position >= 0, v_pu, angle_deg, i_a, inflow_kva, source_kva, island_kva, loss_kw
    )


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
