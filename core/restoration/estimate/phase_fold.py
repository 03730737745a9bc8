"""A per-phase circuit reduced to a folded estimate's buses, with the limits of what has gone."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.jit import Records
from core.network.model import Flags, Floats
from core.network.state import State
from core.network.wiring import GROUND
from core.outage.judge import TAP_PLAY
from core.outage.outage import Outage
from core.powerflow.phases.controls import FAILED, settle, solve_as_set
from core.powerflow.phases.records import Work
from core.powerflow.phases.reduce import Reduced, reduce
from core.powerflow.phases.solver import solver_of
from core.restoration.estimate.phase_kernel import TOLERANCE_PU
from core.restoration.estimate.reduction import Reduction


class PhaseFold(NamedTuple):
    """A reduced circuit, with its voltage limits by node."""

    reduced: Reduced
    v_min_pu: Floats
    v_max_pu: Floats
    pickup_v_min_pu: Floats


def fold_phases(
    estimate: Reduction, gate: Floats, control: Records | None, waiting: Flags
) -> PhaseFold:
    """Return the circuit reduced to an estimate's buses.

    `gate` is the isolated state's, and `waiting` marks the generators that have tripped.
    """
    real, network, limits = estimate.real, estimate.real.network, estimate.real.limits
    solver, normal = (
        solver_of(network),
        replace(State.normal(network), output_kva=real.running(real.isolated).output_kva),
    )
    without = normal.changed("output_kva", waiting, 0)
    work = running = _reference(real, without, control, solver.own_work("reference"))
    if without.key != normal.key:
        running = _reference(real, normal, control, solver.own_work("running"))
    named = np.isin(np.arange(len(network.branches)), estimate.branches)
    reduced, found = (
        reduce(network, _staying(estimate), gate, named, work, running),
        solver.read(work),
    )

    v_pu = found.judged_pu.ravel()
    host = reduced.host[: len(v_pu)]
    nodes = np.flatnonzero((host != GROUND) & ~np.isnan(v_pu))
    gain = v_pu[host[nodes]] / v_pu[nodes]
    # The drop to a load of constant power grows as its voltage falls, and so does its current.
    slope = np.minimum(gain, 1 + (reduced.exponent - 1) * (gain - 1))
    hidden = np.flatnonzero((estimate.stands_for < 0) & (reduced.exponent < 0.5))
    loading = (found.i_a / limits.most_a).max(axis=1)[hidden, None]
    ends, high = network.branches.to_bus[hidden], limits.v_max_pu.ravel().copy()

    def lower_limits(play: float) -> Floats:
        v_min_pu = limits.v_min_pu.copy()
        np.fmax.at(v_min_pu, ends, found.judged_pu[ends] * (loading - play) * (loading <= 1))
        low = v_min_pu.ravel()
        np.fmax.at(low, host[nodes], v_pu[host[nodes]] - (v_pu[nodes] - low[nodes]) * slope)
        return low

    low = lower_limits(0)
    least = lower_limits(0.6 * TAP_PLAY["max_a"] * bool(len(network.phase_regulators)))
    v_pu = solver.read(running).judged_pu.ravel()
    gain = np.fmin(gain, v_pu[host[nodes]] / v_pu[nodes])
    np.fmin.at(high, host[nodes], high[nodes] * gain)
    return PhaseFold(reduced, low, high, least)


def fold_service(
    estimate: Reduction, reduced: Reduced, served_by: Floats, short_by: Flags
) -> tuple[Floats, Flags]:
    """Return `served_by` and `short_by`, with the loads that have gone counted at their hosts.

    Both are by bus, and by its live phases as bits.
    """
    network, stays, short_by = estimate.real.network, _staying(estimate), short_by.copy()
    solver = solver_of(network)
    load, kv = solver.parts.load, network.buses.kv
    load = load[(load["owner"] < len(stays)) & ~stays[network.wiring.bus_of[load["a"]]]]
    node = reduced.host[load["a"]]
    bus = estimate.buses[estimate.host[load["owner"]]]
    own_kva = abs(solver.parts.total_kva[: len(stays)]) * stays + 1e-12
    served_kva = served_by * own_kva[:, None]
    np.add.at(served_kva, bus, abs(load["kva"])[:, None] * (np.arange(8) >> node[:, None] % 3 & 1))
    served_by = (served_kva / served_kva[:, 7:].clip(1e-12)).round(9)
    hosts = estimate.buses[estimate.host]
    level = (kv == kv[hosts]) & ~stays
    np.logical_or.at(
        short_by,
        hosts[level],
        short_by[level] & solver.short_by.reshape(-1, 8)[level],
    )
    return served_by, short_by


def _staying(estimate: Reduction) -> Flags:
    return np.isin(np.arange(len(estimate.host)), estimate.buses)


def _reference(real: Outage, state: State, control: Records | None, work: Work) -> Work:
    """Solve a state with the affected load as it is when it is picked up, if that has a flow."""
    solver = solver_of(real.network)
    for demand_kva in (real.demand_kva(real.isolated), real.load_kva):
        solver.start(state, demand_kva, control, work)
        if (
            solve_as_set(solver.circuit, work, TOLERANCE_PU)
            and settle(solver.circuit, work, TOLERANCE_PU) != FAILED
        ):
            break
    return work
