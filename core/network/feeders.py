"""Where feeders begin."""

import numpy as np

from core.network.graph import label_nodes
from core.network.model import Flags, Ints, Network
from core.network.schema import BREAKER, LOW_VOLTAGE_KV
from core.network.topology import Topology


def busbars(normal: Topology) -> Flags:
    """Sources, and the buses next to them that only pass power on to several feeders."""
    network, parent = normal.network, normal.parent
    buses, branches, count = network.buses, network.branches, len(parent)
    fed = np.flatnonzero(parent >= 0)
    above, through = parent[fed], normal.parent_branch[fed]
    children = np.bincount(above, minlength=count)
    has_breaker = network.devices.any_on_branch(network.devices.kind == BREAKER)
    breakers = np.bincount(above, has_breaker[through], count)
    coupled = (branches.r_ohm[through] == 0) & (branches.x_ohm[through] == 0)
    is_lead = (children[above] == 1) & ~has_breaker[through]  # A breaker begins a feeder.
    forks = (buses.p_kw[fed] == 0) & (children[fed] > 1) & (coupled | is_lead)
    transformed = (buses.kv[fed] != buses.kv[above]) & (buses.kv[fed] > 1) & (children[fed] > 0)
    could_be = _sub_transmission(network) & (parent >= 0)
    could_be[fed] |= forks | transformed | (breakers[fed] > 1)
    busbar = np.zeros(count, bool)
    busbar[network.sources.bus] = True
    for bus in normal.order[could_be[normal.order]].tolist():
        busbar[bus] = busbar[parent[bus]]
    return busbar


def _sub_transmission(network: Network) -> Flags:
    """The buses of a voltage level that has no customers, and feeds substations."""
    kv, start, end = network.buses.kv, network.branches.from_bus, network.branches.to_bus
    same, lower = kv[start] == kv[end], np.minimum(kv[start], kv[end])
    level = label_nodes(len(kv), start[same], end[same])
    above = level[np.where(kv[start] > kv[end], start, end)]
    serves = np.r_[level[network.buses.p_kw != 0], above[~same & (lower <= LOW_VOLTAGE_KV)]]
    return np.isin(level, above[~same]) & ~np.isin(level, serves)


def feeder_heads(topology: Topology, busbar: Flags) -> Ints:
    """By bus, the first branch of its feeder; -1 on busbars, island roots and dark buses."""
    order = topology.order
    parent = topology.parent[order]
    # Pointer jumping: each bus ends up at the nearest head above it.
    up = np.arange(len(busbar))
    up[order] = np.where((parent < 0) | busbar[parent] | busbar[order], order, parent)
    while not np.array_equal(further := up[up], up):
        up = further
    return np.where(busbar, -1, topology.parent_branch[up])
