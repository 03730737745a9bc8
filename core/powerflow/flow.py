"""The power flow of one state of a network."""

from dataclasses import replace

import numpy as np

from core.errors import FlowError
from core.network.model import Complexes, Network
from core.network.state import State
from core.powerflow.balanced import Balanced
from core.powerflow.faults.cover import cover_of
from core.powerflow.feederwise import solve_feederwise
from core.powerflow.result import Flow
from core.text import tr


def with_holds(network: Network, state: State) -> State:
    """The state in which just those regulators are held that must be, at neutral."""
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
    """Solve a state (default: normal), per phase if the network has the data, or raise `FlowError`.

    `load_kva` (default: factor 1) is what the buses draw, net of any shedding. A loop other than
    the network's `Parallels` raises `LoopError`, unless `any_loop`. Controls start from where the
    flow `before` left them, or else from the tables; `sudden` asks for `Flow.sudden`.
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
