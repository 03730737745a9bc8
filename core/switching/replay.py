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
from core.switching.incident import Incident
from core.switching.order import Step


def first_state(incident: Incident) -> State:
    """Where every order begins: protection has acted, and an island with a fault has collapsed."""
    network, isolation = incident.network, incident.isolation
    state = incident.start.changed("closed", isolation.tripped, False)
    if incident.planned or not state.forming.any():
        return state
    section = components(network, state.closed)
    faulted_ends = network.branches.from_bus[isolation.out_branches & state.closed]
    faulted = np.r_[section[isolation.out_buses], section[faulted_ends]]
    lost = state.forming & np.isin(section[network.generators.bus], faulted)
    return state.changed("forming", lost, False).changed("output_kva", lost, 0)


def sources_out(incident: Incident, state: State) -> Flags:
    """The buses whose source is out of service. For planned work it runs until it is isolated."""
    isolation = incident.isolation
    if incident.planned and (state.closed & isolation.boundary).any():
        return np.zeros_like(isolation.out_buses)
    return isolation.out_buses


def repaired(incident: Incident, state: State) -> Incident:
    """The incident of the way back from `state`: nothing is out, and no load is cold."""
    network = incident.network
    no_bus, no_branch = np.zeros_like(state.shed), np.zeros_like(state.closed)
    return replace(
        incident,
        start=state,
        isolation=Isolation(no_bus, no_branch, no_branch, no_branch, no_bus, no_bus),
        planned=False,
        # A switch that failed away from its normal position is repaired with the rest.
        movable=incident.movable | (state.closed != network.branches.closed),
        cold_load=no_bus,
    )


def roots_of(incident: Incident, state: State) -> Ints:
    """The buses of the sources in service, and of the generators that form islands."""
    network = incident.network
    sources = network.sources.bus[~sources_out(incident, state)[network.sources.bus]]
    return np.concatenate((sources, network.generators.bus[state.forming]))


def supplied(incident: Incident, state: State) -> Flags:
    return trace(incident.network, state.closed, roots_of(incident, state)).supplied


def states(incident: Incident, steps: Sequence[Step]) -> list[State]:
    """The state before the first step, then the state after each. Needs no compiled kernel.

    `steps` may go on into the return steps. A generator whose bus is energised again has no
    output until a step dispatches it.
    """
    network, found = incident.network, [first_state(incident)]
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
            now = repaired(incident, before) if step.stage == "return" else incident
            picked_up = (supplied(now, state) & ~supplied(now, before))[network.generators.bus]
            state = state.changed("output_kva", picked_up & ~state.forming, 0)
        found.append(state)
    return found


def flow_after(incident: Incident, state: State, step: Step | None = None) -> Flow:
    """The flow of one of `states`, also during a parallel; `step` is the one that led to it."""
    if step and step.stage == "return":
        incident = repaired(incident, state)
    arguments = (state, incident.demand_kva(state), sources_out(incident, state))
    try:
        return solve_flow(incident.network, *arguments)
    except LoopError:
        return solve_meshed(incident.network, *arguments)
