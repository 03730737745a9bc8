"""The figures that an order shows beside each step."""

from typing import Any

from core.network.feeders import feeders_in
from core.network.model import Network
from core.powerflow.extremes import lowest_bus, main_buses, most_loaded
from core.powerflow.result import Flow

#: A step that moves no feeder's current by this much concerns no feeder.
LEAST_CHANGE_A = 0.05


def readings_of(network: Network, flow: Flow) -> dict[str, Any]:
    """Return the lowest voltages and the trunk's highest loading, as a `Step` has them."""
    figures: dict[str, Any] = {}
    for key, among in (("v_min", ~network.buses.internal), ("mv_min", main_buses(network))):
        if (bus := lowest_bus(flow.v_pu, among & flow.supplied)) is not None:
            figures |= {f"{key}_pu": float(flow.v_pu[bus]), f"{key}_bus": network.buses.id[bus]}
            figures[f"{key}_phase"] = flow.lowest_phase(bus) or None
    if (row := most_loaded(network, flow.i_a)) is not None:
        figures["loading_a"] = float(flow.i_a[row])
        figures["loading_pct"] = float(100 * flow.i_a[row] / network.rated_a[row])
        figures["loading_branch"] = network.branches.id[row]
        figures["loading_phase"] = flow.highest_phase(row) or None
    return figures


def feeder_reading(network: Network, flow: Flow | None, before: Flow | None) -> dict[str, Any]:
    """Return the feeder whose current has changed most, which is what a meter would show."""
    if not (flow and before) or flow is before:
        return {}
    feeders = feeders_in(network)
    change_a = abs(flow.i_a[feeders.head] - before.i_a[feeders.head])
    if change_a.max(initial=0) < LEAST_CHANGE_A:
        return {}
    at = int(change_a.argmax())
    return {"feeder": feeders.name[at], "feeder_a": float(flow.i_a[feeders.head[at]])}
