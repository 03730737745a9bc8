"""The customers' end of a network: low voltage, and the spurs that no switching can relieve."""

from functools import lru_cache

import numpy as np

from core.network.graph import label_nodes
from core.network.model import Flags, Ints, Network
from core.network.schema import LOW_VOLTAGE_KV
from core.network.state import State
from core.network.topology import Topology, trace


def low_voltage_buses(network: Network) -> Flags:
    """Return the buses of 1 kV or less that lie below a transformer."""
    return _low_voltage_buses(network).copy()


@lru_cache(maxsize=4)
def _low_voltage_buses(network: Network) -> Flags:
    kv, start, end = network.buses.kv, network.branches.from_bus, network.branches.to_bus
    low = kv <= LOW_VOLTAGE_KV
    if not low.any():
        return low
    same = kv[start] == kv[end]
    level = label_nodes(len(kv), start[same], end[same])
    return low & ~np.isin(level, level[network.sources.bus])


def service_buses(network: Network, are_limits: bool) -> Flags:
    """Return the low-voltage buses that set no limit, which is none if they `are_limits`."""
    return low_voltage_buses(network) & (not are_limits)


def low_voltage_networks(network: Network, carrying: Flags | bool = True) -> Ints:
    """Return a label for each bus, shared by those that low-voltage branches join, open or not.

    With `carrying`, which is by branch, only those branches join them.
    """
    low, branches = network.buses.kv <= LOW_VOLTAGE_KV, network.branches
    inside = low[branches.from_bus] & low[branches.to_bus] & carrying
    return label_nodes(len(low), branches.from_bus[inside], branches.to_bus[inside])


def joined_to(network: Network, services: Flags, buses: Ints, closed: Flags) -> Flags:
    """Return those of the low-voltage buses `services` that `closed` devices join to `buses`."""
    if not len(buses := buses[services[buses]]):
        return np.zeros_like(services)
    label = low_voltage_networks(network, network.devices.all_on_branch(closed))
    return services & np.isin(label, label[buses])


def worked(network: Network, services: Flags, start: State, state: State) -> Flags:
    """Return those of the buses `services` at whose low voltage a switch or generator is worked.

    A generator that has only stopped does not count, since any fault trips it. Nor does one that
    has gone back to its own output.
    """
    moved = np.flatnonzero(state.closed != start.closed)
    rows = network.devices.branch[moved[services[network.device_buses[moved]]]]
    units = (state.output_kva != start.output_kva) & (state.output_kva != 0)
    units &= state.output_kva != network.generators.present_kva
    units |= state.forming != start.forming
    ends = network.branches.from_bus[rows], network.branches.to_bus[rows]
    buses = np.concatenate((*ends, network.generators.bus[units]))
    return joined_to(network, services, buses, start.closed | state.closed)


def workable(network: Network, services: Flags, ties: Flags, units: Flags) -> Flags:
    """Return those of the buses `services` that these ties (by device) or generators could load."""
    buses = np.r_[network.device_buses[ties], network.generators.bus[units]]
    return joined_to(network, services, buses, network.devices.closed | ties)


def dead_ends(tail: Ints, head: Ints, may_go: Flags, kept: Flags) -> list[tuple[Ints, Ints, Ints]]:
    """Take off a graph's leaves in rounds, and return each round's nodes, edges and nodes above.

    A leaf stays if it is `kept`, or if its edge is not marked in `may_go`.
    """
    count, edges = len(kept), np.arange(len(tail))
    degree = np.bincount(np.r_[tail, head], minlength=count)
    # The sum of a node's remaining edges is the edge itself once just one is left.
    edge_sum = np.bincount(np.r_[tail, head], np.r_[edges, edges], count).astype(np.int64)
    rounds, nodes = [], np.flatnonzero(degree == 1)
    while len(nodes := nodes[(degree[nodes] == 1) & ~kept[nodes]]):
        nodes = nodes[may_go[edge_sum[nodes]]]
        # A bus may be named twice, and a lone edge has two leaves.
        edges, first = np.unique(edge_sum[nodes], return_index=True)
        nodes = nodes[first]
        above = tail[edges] + head[edges] - nodes
        degree[nodes] = 0
        np.subtract.at(degree, above, 1)
        np.subtract.at(edge_sum, above, edges)
        rounds.append((nodes, edges, above))
        nodes = np.sort(above)
    return rounds


def spurs(network: Network, state: State) -> Flags:
    """Return the *spurs*: the branches that feed the same buses in every plan.

    A spur has no tie at it or below it, and lies on no closed loop. A generator that a plan may
    dispatch counts as a tie.
    """
    return _spurs(network, state.closed.tobytes())[0]


def spurs_above(network: Network, state: State, units: Flags) -> Flags:
    """Return the spurs that have no device, and one of these generators below them."""
    if not units.any():
        return np.zeros(len(network.branches), bool)
    found, tree = _spurs(network, state.closed.tobytes())
    sites = np.bincount(network.generators.bus[units], minlength=len(network.buses))
    plain = ~network.devices.any_on_branch(network.devices.real)
    return found & plain & (tree.sums_below(sites) > 0)


@lru_cache(maxsize=4)
def _spurs(network: Network, closed_bytes: bytes) -> tuple[Flags, Topology]:
    closed, devices = np.frombuffer(closed_bytes, bool), network.devices
    tree, generators = trace(network, closed), network.generators
    start, end = network.branches.from_bus, network.branches.to_bus
    carrying, live = devices.all_on_branch(closed), tree.supplied[start] & tree.supplied[end]
    ties = ~carrying & devices.all_on_branch(closed | devices.real)
    ties &= live | network.branches.closed
    in_tree = tree.sums_below(np.ones(len(network.buses), np.int64)) > 0
    marks = np.zeros(len(network.buses), np.int64)
    marks[start[ties]] = marks[end[ties]] = 1
    marks[generators.bus[generators.dispatchable | generators.grid_forming]] = 1
    return in_tree & (tree.sums_below(marks) == 0) & ~network.parallels.looped(carrying), tree
