"""The per-phase flow of one state, with its regulators and switched capacitors."""

from dataclasses import replace

import numpy as np

from core.errors import FlowError
from core.network.model import Complexes, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.phases.arrangement import arrangement_of
from core.powerflow.phases.backwards import not_turned_round
from core.powerflow.phases.controls import AT_REST, FAILED, settle, solve_as_set
from core.powerflow.phases.meters import sum_up
from core.powerflow.phases.records import Work
from core.powerflow.phases.solver import Solver, solver_of
from core.powerflow.result import Flow
from core.text import joined, tr

TOLERANCE_PU = 1e-7


def solve_phases(
    network: Network,
    state: State,
    demand_kva: Complexes,
    any_loop: bool,
    before: Flow | None,
    sudden: bool,
) -> Flow:
    """Return a state's per-phase flow. The arguments are those of `solve_flow`."""
    solver, laid_out = solver_of(network), arrangement_of(network, state)
    if laid_out.may_have_loop and not any_loop:
        trace(network, state.closed, state.roots(network)).require_radial()
    control = before.phases.control if before and before.phases else None
    work = solver.start(state, demand_kva, control, solver.own_work())

    def flow() -> Flow:
        phases, sources = solver.read(work), len(network.sources)
        v_pu, angle_deg = np.empty((2, len(network.buses)))
        i_a = np.empty(len(phases.i_a))
        sum_up(phases.judged_pu, phases.volts, phases.i_a, v_pu, angle_deg, i_a)
        return Flow(
            supplied=laid_out.supplied,
            v_pu=v_pu,
            angle_deg=angle_deg + laid_out.turn_deg,
            i_a=i_a,
            inflow_kva=np.broadcast_to(0j, len(v_pu)),
            source_kva=phases.root_kva[:sources],
            island_kva=phases.root_kva[sources:],
            loss_kw=phases.loss_kw,
            phases=phases,
            feeding=laid_out.feeding,
            backwards=laid_out.must_be_held,
        )

    if not solve_as_set(solver.circuit, work, TOLERANCE_PU):
        raise _no_solution(network, solver, work)
    at_once = flow() if sudden else None
    outcome = settle(solver.circuit, work, TOLERANCE_PU)
    if outcome == FAILED:
        raise _no_solution(network, solver, work)
    rested = at_once if at_once and outcome == AT_REST else replace(flow(), sudden=at_once)
    return replace(
        rested,
        backwards=laid_out.must_be_held
        | not_turned_round(network, laid_out.fed_backwards, work.control),
    )


def _no_solution(network: Network, solver: Solver, work: Work) -> FlowError:
    """Return the error, which names the bus of the load that is furthest from its voltage."""
    load = solver.circuit.load[rows := np.flatnonzero(work.drawn)]
    off = abs(abs(work.v[load["a"]] - work.v[load["b"]]) / load["volts"] - 1) * work.live[load["a"]]
    node = solver.parts.load["a"][rows[off.argmax()]] if len(rows) else 0
    bus = int(network.wiring.bus_of[node])
    cause = tr(
        "{place}: the power flow does not converge, least of all at bus '{id}'. The load is more "
        "than the network can carry; check the units of loads and impedances, and the load "
        "multiplier.",
        place=network.place("buses", bus),
        id=network.buses.id[bus],
    )
    return FlowError(joined([cause, *network.wiring.floating()[:1]]))
