"""Distribution transformers that a low-voltage tie could feed backwards."""

from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from core.network.model import Flags, Ints, Network
from core.network.schema import AT_FROM, AT_TO
from core.network.services import LOW_VOLTAGE_KV, low_voltage_networks
from core.network.state import State


@lru_cache(maxsize=8)
def upper_buses(network: Network) -> Ints:
    """By branch: the upper bus of a transformer that could be fed backwards, and otherwise -1.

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
    """By branch: the transformers that a source energises from below only. Islands do not count."""
    return _fed_from_below(network, state, upper_buses(network))


def at_upper_end(network: Network) -> Flags:
    """By device: it leaves such a transformer joined to its low-voltage side when it opens."""
    devices = network.devices
    upper = upper_buses(network)[devices.branch]
    return np.asarray(np.isin(devices.end, (AT_FROM, AT_TO)) & (network.device_buses == upper))


def _fed_from_below(network: Network, state: State, upper: Ints) -> Flags:
    if not (one_way := upper >= 0).any():
        return one_way
    start, end, count = network.branches.from_bus, network.branches.to_bus, len(network.buses)
    at_from, at_to = network.devices.joined_ends(state.closed)
    onward, backward = at_from & at_to & (upper != end), at_from & at_to & (upper != start)
    sources = network.sources.bus[state.source_on]
    tail = np.r_[start[onward], end[backward], np.full(len(sources), count)]
    head = np.r_[end[onward], start[backward], sources]
    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(count + 1, count + 1))
    fed = np.zeros(count + 1, bool)
    fed[breadth_first_order(graph, count, return_predecessors=False)] = True
    from_start, from_end = at_from & fed[start], at_to & fed[end]
    return one_way & np.where(upper == start, from_end > from_start, from_start > from_end)
