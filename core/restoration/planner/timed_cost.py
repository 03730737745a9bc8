"""The cost of a plan by its order's own clock."""

from collections.abc import Sequence

import numpy as np

from core.network.model import Floats
from core.outage.outage import Outage
from core.powerflow.result import Flow
from core.radial.zones import zones_of
from core.restoration.options import CostOptions
from core.switching.order.replay import applied
from core.switching.order.steps import Step, switching_minutes

_SUPPLYING = ("open", "close", "energise", "de_energise", "dispatch")


def unserved_cost(outage: Outage, options: CostOptions, off_kva: Floats) -> float:
    """Price the load that is off, by bus. The isolated zone's is the same in every plan."""
    counted = outage.isolation.affected | outage.isolation.healthy
    return float(options.unserved_rate * (outage.network.buses.priority * off_kva) @ counted)


def mean_off_kva(outage: Outage, options: CostOptions, steps: Sequence[Step], flow: Flow) -> Floats:
    """Return by bus the load that an order leaves off, as a mean over the repair time.

    It is read from the steps, so that a saved order is costed as a new one is. `flow` is that of
    the final state. A fault's repair runs from the fault, and planned work from the last step.
    """
    network, lost, repair = outage.network, outage.lost_share(flow), 60 * options.repair_hours
    if not repair:
        return lost * outage.size_kva
    zones, state = zones_of(network, outage.start.closed & ~outage.movable), outage.tripped
    minutes, dark = [0.0], [~zones.trace(state.closed, state.roots(network)).supplied]
    for step in steps:
        if step.action in _SUPPLYING and not (step.automatic or step.time):
            state = applied(network, state, step)
            minutes.append(step.minute)
            dark.append(~zones.trace(state.closed, state.roots(network)).supplied)
    end = repair + outage.planned * switching_minutes(steps)
    edges = np.minimum([*minutes, end], end)[:, None]
    starts = np.zeros(1)
    shape: Floats = np.ones((1, 1))
    if horizon := outage.horizon:  # By row, each bus's load as a share of its mean.
        starts, shape = horizon.period.edges_minutes[:-1], np.abs(horizon.demand.load_kva)
        shape = shape / np.maximum(horizon.weights @ shape[: horizon.count], 1e-12)
    by_row = np.diff(np.r_[starts, np.inf].clip(edges[:-1], edges[1:]))
    off = (by_row.T @ np.array(dark))[:, zones.of_bus]
    off += lost * flow.supplied * (by_row.sum(axis=0)[:, None] - off)
    return np.asarray(outage.size_kva * (off * shape).sum(axis=0) / repair)
