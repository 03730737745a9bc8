"""The per-phase flow of one state, with its regulators and switched capacitors."""

from dataclasses import replace

import numpy as np

from core.errors import FlowError
from core.network.model import Complexes, Floats, Network
from core.network.state import State
from core.powerflow.forest import Forest
from core.powerflow.phases.backwards import misled, must_be_held
from core.powerflow.phases.controls import AT_REST, FAILED, settle, solve_as_set
from core.powerflow.phases.records import Work
from core.powerflow.phases.solver import Solver, solver_of
from core.powerflow.result import Flow
from core.text import joined, tr

TOLERANCE_PU = 1e-7


def solve_phases(
    network: Network,
    state: State,
    demand_kva: Complexes,
    forest: Forest,
    turn_deg: Floats,
    before: Flow | None,
    sudden: bool,
) -> Flow:
    """`forest` is the state's, and `turn_deg` is by bus: the shifts that the circuit leaves out."""
    solver = solver_of(network)
    work = solver.start(
        state, demand_kva, before.phases.control if before and before.phases else None
    )
    supplied, backwards = forest.position >= 0, must_be_held(network, forest)
    feeding = np.where(supplied, forest.branch[forest.position], -1)

    def flow() -> Flow:
        phases, sources = solver.read(work), len(network.sources)
        first = np.isnan(phases.v_pu).argmin(axis=1)
        volts = phases.volts[3 * np.arange(len(first)) + first]
        a, b, c = phases.judged_pu.T
        v_pu = np.fmin(a, np.fmin(b, c))
        angle_deg = (np.angle(volts, deg=True) + 120 * first + 180) % 360 - 180 + turn_deg
        a, b, c = phases.i_a.T
        return Flow(
            supplied=supplied,
            v_pu=v_pu,
            angle_deg=angle_deg + 0 * v_pu,
            i_a=np.maximum(a, np.maximum(b, c)),
            inflow_kva=np.zeros(len(v_pu), np.complex128),
            source_kva=phases.root_kva[:sources],
            island_kva=phases.root_kva[sources:],
            loss_kw=phases.loss_kw,
            phases=phases,
            feeding=feeding,
            backwards=backwards,
        )

    if not solve_as_set(solver.circuit, work, TOLERANCE_PU):
        raise _no_solution(network, solver, work)
    at_once = flow() if sudden else None
    outcome = settle(solver.circuit, work, TOLERANCE_PU)
    if outcome == FAILED:
        raise _no_solution(network, solver, work)
    rested = at_once if at_once and outcome == AT_REST else replace(flow(), sudden=at_once)
    return replace(rested, backwards=backwards | misled(network, forest, work.control))


def _no_solution(network: Network, solver: Solver, work: Work) -> FlowError:
    """Name the bus of the load that is furthest from its voltage."""
    load = solver.circuit.load[rows := work.active[: work.active[-1]]]
    off = abs(abs(work.v[load["a"]] - work.v[load["b"]]) / load["volts"] - 1) * work.live[load["a"]]
    node = solver.parts.load["a"][rows[off.argmax()]] if len(rows) else 0
    bus = int(network.wiring.bus_of[node])
    cause = tr(
        "{place}: the power flow does not converge, least of all at bus '{id}'. The load is more "
        "than the network can carry; check the units of loads and impedances, and the load factor.",
        place=network.place("buses", bus),
        id=network.buses.id[bus],
    )
    return FlowError(joined([cause, *network.wiring.floating()[:1]]))
