"""The power flow of one state of a network."""

from dataclasses import replace

import numpy as np

from core.errors import FlowError
from core.network.model import Complexes, Network
from core.network.state import State
from core.powerflow.balanced import BalancedSolver
from core.powerflow.faults.cover import cover_of
from core.powerflow.feederwise import solve_feederwise
from core.powerflow.result import Flow
from core.text import tr


def with_holds(network: Network, state: State) -> State:
    """Return the state with the regulators held at neutral that must be, and no others."""
    if not len(network.phase_regulators):
        return replace(state, held=state.held[:0]) if len(state.held) else state
    from core.powerflow.phases.arrangement import arrangement_of

    return replace(state, held=arrangement_of(network, state).holds)


def solve_flow(
    network: Network,
    state: State | None = None,
    load_kva: Complexes | None = None,
    any_loop: bool = False,
    before: Flow | None = None,
    sudden: bool = False,
) -> Flow:
    """Return the flow of a state, per phase if the network has the data, or raise `FlowError`.

    By default the state is the normal one, and the loads are those of the tables. `load_kva` is
    what the buses draw, net of any shedding. A loop other than the network's `Parallels` raises
    `LoopError`, unless `any_loop` is set. Controls start from where the flow `before` left them, or
    else from the tables. `sudden` asks for `Flow.sudden` too.
    """
    state = state or State.normal(network)
    load_kva = network.load_kva if load_kva is None else load_kva
    if network.per_phase:
        from core.powerflow.phases.flow import solve_phases

        flow = solve_phases(network, state, load_kva, any_loop, before, sudden)
    else:
        flow = _solve_balanced(network, state, load_kva, any_loop)
    return replace(flow, cover=cover) if (cover := cover_of(network, state)) else flow


def _solve_balanced(network: Network, state: State, load_kva: Complexes, any_loop: bool) -> Flow:
    if not len(network.parallels.rows) and (flow := solve_feederwise(network, state, load_kva)):
        return flow
    flow, failed = BalancedSolver(network, state, any_loop).solve(
        load_kva[None], state.output_kva[None]
    )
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
            "impedances, and the load multiplier.",
            place=network.place("branches", branch),
            id=network.branches.id[branch],
        )
    )
