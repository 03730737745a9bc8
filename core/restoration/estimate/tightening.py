"""The tightening of an estimate, so that it refuses a state that the judge has refused."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from core.network.state import State
from core.powerflow.limits import Limits, Violation
from core.restoration.estimate.estimate import Estimate
from core.restoration.estimate.gauges import Gauges

_PROTECTION = ("reach", "breaking")


def tightened(
    estimate: Estimate, state: State, violations: Sequence[Violation], margin: float
) -> Estimate:
    """Return an estimate whose limits a state breaks by as much as it breaks the real ones.

    A tightened limit also keeps `margin` of a rating free, or a tenth of that of a voltage.
    Isolating alone stays allowed. Raises `FlowError` if the estimate has no flow for the state.
    """
    own, outage, reach = estimate.reduce(state), estimate.outage, estimate.reach
    limits, phases = deepcopy(outage.limits), estimate.phases and estimate.phases.refusing(own)
    limits = replace(limits, output_kw=limits.output_kw * np.ones(len(estimate.generators)))
    gauges = phases.gauges(own) if phases else _balanced_gauges(estimate, own, limits)
    for broken in violations:
        if broken.kind in _PROTECTION and phases:
            phases.checks_cover = True
        elif broken.kind in _PROTECTION:
            reach = reach and reach.demanding(estimate, own, broken, margin)
        elif gauges:
            _tighten(estimate, gauges, limits, broken, margin)
    if phases:
        phases.allow_isolating()
    else:
        limits = limits.allowing(outage.flow(outage.start))
    return replace(estimate.with_outage(limits=limits), phases=phases, reach=reach)


def _balanced_gauges(estimate: Estimate, state: State, limits: Limits) -> Gauges:
    flow, branches = estimate.outage.flow(state), np.arange(len(limits.max_a))
    return Gauges(
        np.repeat(estimate.host[:, None], 3, axis=1),
        limits.v_min_pu,
        limits.v_max_pu,
        flow.v_pu,
        flow.v_pu,
        branches,
        np.full(len(branches), -1),
        limits.max_a,
        flow.i_a,
        np.abs(flow.source_kva),
        np.abs(flow.island_kva),
    )


def _tighten(
    estimate: Estimate, gauges: Gauges, limits: Limits, broken: Violation, margin: float
) -> None:
    network, kind = estimate.real.network, broken.kind
    over, phase = broken.value / (broken.limit or 1), "abc".find(broken.phase)
    if kind in ("v_min", "v_max"):
        at = gauges.of_bus[network.buses.index[broken.element], phase : phase + 1]
        if kind == "v_min":
            np.fmax.at(
                gauges.v_min_pu, at := at[at >= 0], gauges.lowest_pu[at] / over + margin / 10
            )
        else:
            np.fmin.at(
                gauges.v_max_pu, at := at[at >= 0], gauges.highest_pu[at] / over - margin / 10
            )
    elif kind in ("max_a", "pickup"):
        row = broken.branch(network)
        is_phase = (gauges.phase == phase) | (not broken.phase)
        if len(at := np.flatnonzero((gauges.branch == estimate.stands_for[row]) & is_phase)):
            np.fmin.at(gauges.max_a, at, gauges.i_a[at] / over * (1 - margin) + 1e-9)
        else:  # The branch is folded into a load, whose current only a higher voltage lowers.
            at = gauges.of_bus[network.branches.to_bus[row]]
            np.fmax.at(
                gauges.v_min_pu, at := at[at >= 0], gauges.lowest_pu[at] * over + margin / 10
            )
    elif kind == "max_kva":
        at = network.sources.bus == network.buses.index[broken.element]
        limits.source_kva[at] = gauges.source_kva[at] / over * (1 - margin)
    elif kind in ("output", "island_kva", "island_reverse"):
        at = estimate.generators == network.generators.index[broken.element]
        if kind == "output":
            np.minimum.at(np.asarray(limits.output_kw), at, broken.limit * (1 - margin))
        else:
            share = (1 - margin) / over if kind == "island_kva" else 0
            limits.island_kva[at] = gauges.island_kva[at] * share
