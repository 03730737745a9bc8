"""The states that an order passes through, for stepping through it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.errors import LoopError
from core.network.faults import Isolation
from core.network.model import Flags, Ints
from core.network.state import State
from core.network.topology import components, trace
from core.powerflow.flow import Flow, solve_flow
from core.powerflow.meshed import solve_meshed
from core.switching.conditions import Conditions
from core.switching.order import Step


def first_state(conditions: Conditions) -> State:
    """Where every order begins: protection has acted, and an island with a fault has collapsed."""
    network, isolation = conditions.network, conditions.isolation
    state = conditions.start.changed("closed", isolation.tripped, False)
    if conditions.planned or not state.forming.any():
        return state
    section = components(network, state.closed)
    faulted_ends = network.branches.from_bus[isolation.out_branches & state.closed]
    faulted = np.r_[section[isolation.out_buses], section[faulted_ends]]
    lost = state.forming & np.isin(section[network.generators.bus], faulted)
    return state.changed("forming", lost, False).changed("output_kva", lost, 0)


def sources_out(conditions: Conditions, state: State) -> Flags:
    """The buses whose source is out of service. For planned work it runs until it is isolated."""
    isolation = conditions.isolation
    if conditions.planned and (state.closed & isolation.boundary).any():
        return np.zeros_like(isolation.out_buses)
    return isolation.out_buses


def repaired(conditions: Conditions, state: State) -> Conditions:
    """The conditions of the way back from `state`: nothing is out, and no load is cold."""
    network = conditions.network
    no_bus, no_branch = np.zeros_like(state.shed), np.zeros_like(state.closed)
    return replace(
        conditions,
        start=state,
        isolation=Isolation(no_bus, no_branch, no_branch, no_branch, no_bus, no_bus),
        planned=False,
        # A switch that failed away from its normal position is repaired with the rest.
        movable=conditions.movable | (state.closed != network.branches.closed),
        cold_load=no_bus,
    )


def roots_of(conditions: Conditions, state: State) -> Ints:
    """The buses of the sources in service, and of the generators that form islands."""
    network = conditions.network
    sources = network.sources.bus[~sources_out(conditions, state)[network.sources.bus]]
    return np.concatenate((sources, network.generators.bus[state.forming]))


def supplied(conditions: Conditions, state: State) -> Flags:
    return trace(conditions.network, state.closed, roots_of(conditions, state)).supplied


def states(conditions: Conditions, steps: Sequence[Step]) -> list[State]:
    """The state before the first step, then the state after each. Needs no compiled kernel.

    `steps` may go on into the return steps. A generator whose bus is energised again has no
    output until a step dispatches it.
    """
    network, found = conditions.network, [first_state(conditions)]
    for step in steps:
        state = before = found[-1]
        if step.action in ("open", "close"):
            row = network.branches.index[step.target]
            state = state.changed("closed", row, step.action == "close")
        elif step.action in ("shed", "reconnect"):
            state = state.changed("shed", network.buses.index[step.target], step.action == "shed")
        elif step.action == "dispatch":
            row = network.generators.index[step.target]
            state = state.changed("output_kva", row, complex(step.p_kw or 0, step.q_kvar or 0))
            state = state.changed("forming", row, step.grid_forming)
        elif step.action == "release":
            state = state.changed("output_kva", network.generators.index[step.target], 0)
        if (step.action == "close" or step.grid_forming) and state.output_kva.any():
            now = repaired(conditions, before) if step.stage == "return" else conditions
            picked_up = (supplied(now, state) & ~supplied(now, before))[network.generators.bus]
            state = state.changed("output_kva", picked_up & ~state.forming, 0)
        found.append(state)
    return found


def flow_after(conditions: Conditions, state: State, step: Step | None = None) -> Flow:
    """The flow of one of `states`, also during a parallel; `step` is the one that led to it."""
    if step and step.stage == "return":
        conditions = repaired(conditions, state)
    arguments = (state, conditions.demand_kva(state), sources_out(conditions, state))
    try:
        return solve_flow(conditions.network, *arguments)
    except LoopError:
        return solve_meshed(conditions.network, *arguments)
