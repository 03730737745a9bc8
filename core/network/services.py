"""The customers' end of a network: low voltage, and the branches that no switching can relieve."""

import numpy as np

from core.network.graph import label_nodes
from core.network.model import Flags, Ints, Network

LOW_VOLTAGE_KV = 1.0


def low_voltage_buses(network: Network) -> Flags:
    """Buses of 1 kV or less below a transformer."""
    kv, start, end = network.buses.kv, network.branches.from_bus, network.branches.to_bus
    low = kv <= LOW_VOLTAGE_KV
    if not low.any():
        return low
    same = kv[start] == kv[end]
    level = label_nodes(len(kv), start[same], end[same])
    return low & ~np.isin(level, level[network.sources.bus])


def dead_ends(tail: Ints, head: Ints, may_go: Flags, kept: Flags) -> list[tuple[Ints, Ints, Ints]]:
    """Take off a graph's leaves, round by round: each round's nodes, edges and nodes above.

    A leaf stays if it is `kept`, or unless its edge `may_go`.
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


def service_branches(network: Network) -> Ints:
    """By bus: the branch that feeds it, if that has no device at or below it; or else -1."""
    branches, devices = network.branches, network.devices
    is_source = np.zeros(len(network.buses), bool)
    is_source[network.sources.bus] = True
    solid = devices.all_on_branch(~devices.real & devices.closed)
    feeding = np.full(len(is_source), -1)
    for buses, rows, _ in dead_ends(branches.from_bus, branches.to_bus, solid, is_source):
        feeding[buses] = rows
    return feeding
