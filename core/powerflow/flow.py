"""The power flow of one state of a network."""

from dataclasses import replace

import numpy as np

from core.errors import FlowError
from core.network.model import Complexes, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.balanced import Balanced
from core.powerflow.faults.cover import cover_of
from core.powerflow.feederwise import solve_feederwise
from core.powerflow.layout import grid_of, lay_out
from core.powerflow.result import Flow
from core.powerflow.sweep import turn
from core.text import tr


def with_holds(network: Network, state: State) -> State:
    """The state in which just those regulators are held that must be, at neutral."""
    if not len(network.phase_regulators):
        return replace(state, held=state.held[:0]) if len(state.held) else state
    from core.powerflow.phases.backwards import must_be_held

    carrying = network.devices.all_on_branch(state.closed)
    backwards = must_be_held(network, lay_out(network, grid_of(network), state, carrying)[0])
    rows = network.regulator_branch
    return replace(state, held=np.isin(rows, rows[backwards]).astype(np.float64))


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
    if network.per_phase:
        flow = _solve_per_phase(network, state, load_kva, any_loop, before, sudden)
    else:
        flow = _solve_balanced(network, state, load_kva, any_loop)
    return replace(flow, cover=cover) if (cover := cover_of(network, state)) else flow


def _solve_per_phase(
    network: Network,
    state: State,
    load_kva: Complexes,
    any_loop: bool,
    before: Flow | None,
    sudden: bool,
) -> Flow:
    from core.powerflow.phases.flow import solve_phases

    grid, roots = grid_of(network), state.roots(network)
    carrying = network.parallels.radial(network.devices.all_on_branch(state.closed), roots)
    forest, count = lay_out(network, grid, state, carrying)
    inside = np.count_nonzero(carrying & (forest.position >= 0)[grid.from_bus])
    if inside > count - len(roots) and not any_loop:
        trace(network, state.closed, roots).require_radial()
    turn_deg = np.zeros(len(network.buses))
    turn(grid, forest, count, network.branches.shift_deg * network.wiring.plain, turn_deg)
    return solve_phases(network, state, load_kva, forest, turn_deg[forest.position], before, sudden)


def _solve_balanced(network: Network, state: State, load_kva: Complexes, any_loop: bool) -> Flow:
    if not len(network.parallels.rows) and (flow := solve_feederwise(network, state, load_kva)):
        return flow
    flow, failed = Balanced(network, state, any_loop).solve(load_kva[None], state.output_kva[None])
    if failed[0] >= 0:
        raise _no_solution(network, int(failed[0]))
    names = ("v_pu", "angle_deg", "i_a", "inflow_kva", "source_kva", "island_kva")
    columns = {name: getattr(flow, name)[:, 0] for name in names}
    return Flow(flow.supplied, loss_kw=float(np.sum(flow.loss_kw)), **columns)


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
