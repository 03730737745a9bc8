"""Distribution transformers that a low-voltage tie could feed backwards."""

from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from core.network.model import Flags, Ints, Network
from core.network.schema import AT_FROM, AT_TO, LOW_VOLTAGE_KV
from core.network.services import low_voltage_networks
from core.network.state import State
from core.network.topology import components


@lru_cache(maxsize=8)
def upper_buses(network: Network) -> Ints:
    """Return the upper bus of each transformer that could be fed backwards, and -1 elsewhere.

    Such a transformer shares its low-voltage network with another, or with a source. One that the
    normal state feeds from below is meant to be, and is left out.
    """
    low = network.buses.kv <= LOW_VOLTAGE_KV
    start, end = network.branches.from_bus, network.branches.to_bus
    upper, lower = np.where(low[start], end, start), np.where(low[start], start, end)
    transforms, label = low[start] != low[end], low_voltage_networks(network)
    feeds = np.bincount(label[np.r_[lower[transforms], network.sources.bus]], minlength=len(low))
    upper = np.where(transforms & (feeds[label[lower]] > 1), upper, -1)
    while (stepping_up := _fed_from_below(network, State.normal(network), upper)).any():
        upper[stepping_up] = -1
    return upper


def back_fed(network: Network, state: State) -> Flags:
    """Return the transformers that a source energises from below only. Islands do not count."""
    return _fed_from_below(network, state, upper_buses(network))


def at_upper_end(network: Network) -> Flags:
    """Return the devices at the upper end of a transformer that could be fed backwards.

    Opening one leaves the transformer joined to its low-voltage side.
    """
    devices = network.devices
    upper = upper_buses(network)[devices.branch]
    return np.asarray(np.isin(devices.end, (AT_FROM, AT_TO)) & (network.device_buses == upper))


def against_back_feed(network: Network, state: State, home: State, solid: Flags) -> Flags:
    """Return the devices to open, so that a low-voltage mesh keeps no section above it live.

    `solid` marks the devices that stay closed. A section that no device parts from a rightful
    supply stays live, and is cut off from the others. What `home` feeds backwards is left alone.
    """
    devices, upper = network.devices, upper_buses(network)
    if not back_fed(network, state).any():
        return np.zeros(len(devices), bool)
    upper = np.where(back_fed(network, home), -1, upper)
    start, end = network.branches.from_bus, network.branches.to_bus
    fed, zone = _fed(network, state, upper), components(network, solid)
    wrong = _fed(network, state, np.full_like(upper, -1)) & ~fed
    rightful = fed & (network.buses.kv > LOW_VOLTAGE_KV)
    rightful[network.sources.bus] = True
    stays = np.isin(zone, zone[rightful])
    dies = np.isin(zone, zone[wrong]) & ~stays
    apart = state.changed("closed", (dies[start] | dies[end])[devices.branch], False)
    live = _fed(network, apart, np.full_like(upper, -1))
    cut = devices.all_on_branch(state.closed) & (dies[start] & live[end] | dies[end] & live[start])
    free = ~solid & ~at_upper_end(network)
    free |= ~solid & ~devices.any_on_branch(free)[devices.branch]
    return cut[devices.branch] & devices.open_points(state.closed, free)


def _fed_from_below(network: Network, state: State, upper: Ints) -> Flags:
    if not (one_way := upper >= 0).any():
        return one_way
    start, end = network.branches.from_bus, network.branches.to_bus
    (at_from, at_to), fed = network.devices.joined_ends(state.closed), _fed(network, state, upper)
    from_start, from_end = at_from & fed[start], at_to & fed[end]
    return one_way & np.where(upper == start, from_end > from_start, from_start > from_end)


def _fed(network: Network, state: State, upper: Ints) -> Flags:
    """Return the buses that a source reaches without passing up through a one-way branch.

    `upper` gives each such branch's upper bus, and -1 for the others.
    """
    start, end, count = network.branches.from_bus, network.branches.to_bus, len(network.buses)
    carrying = network.devices.all_on_branch(state.closed)
    onward, backward = carrying & (upper != end), carrying & (upper != start)
    sources = network.sources.bus[state.source_on]
    tail = np.r_[start[onward], end[backward], np.full(len(sources), count)]
    head = np.r_[end[onward], start[backward], sources]
    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(count + 1, count + 1))
    fed = np.zeros(count + 1, bool)
    fed[breadth_first_order(graph, count, return_predecessors=False)] = True
    return fed[:count]
