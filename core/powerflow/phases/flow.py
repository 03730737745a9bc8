"""The per-phase flow of one state, with its regulators and switched capacitors."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.errors import FlowError
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.forest import Forest
from core.powerflow.phases.controls import AT_REST, FAILED, HOLD, settle, solve_as_set
from core.powerflow.phases.records import Work
from core.powerflow.phases.solver import Solver, solver_of
from core.powerflow.result import Flow
from core.text import tr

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
    supplied, backwards = forest.position >= 0, fed_backwards(network, forest)

    def flow() -> Flow:
        phases, sources = solver.read(work), len(network.sources)
        first = np.isnan(phases.v_pu).argmin(axis=1)
        volts = phases.volts[3 * np.arange(len(first)) + first]
        a, b, c = phases.v_pu.T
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
            backwards=backwards,
        )

    if not solve_as_set(solver.circuit, work, TOLERANCE_PU):
        raise _no_solution(network, solver, work)
    at_once = flow() if sudden else None
    outcome = settle(solver.circuit, work, TOLERANCE_PU)
    if outcome == FAILED:
        raise _no_solution(network, solver, work)
    return at_once if at_once and outcome == AT_REST else replace(flow(), sudden=at_once)


def fed_backwards(network: Network, forest: Forest) -> Flags:
    """The regulators that a forest feeds from their load side, but for those made for that."""
    at = forest.position[supply_sides(network)]
    is_below = (at >= 0) & (forest.branch[at] == network.regulator_branch)
    return np.asarray(is_below & (network.phase_regulators.reverse == HOLD))


@lru_cache(maxsize=4)
def supply_sides(network: Network) -> Ints:
    """By regulator: the end that feeds it in the normal state, or else that it does not sense."""
    windings, rows = network.phase_windings, network.regulator_branch
    sensed = windings.bus[[windings.index[name] for name in network.phase_regulators.winding]]
    other = network.branches.from_bus[rows] + network.branches.to_bus[rows] - sensed
    return np.where(trace(network).parent_branch[other] == rows, sensed, other)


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
    return FlowError(" ".join([cause, *network.wiring.floating()[:1]]))
