"""The elements that set no limit, found with networkx and none of the product's code."""

import networkx as nx
import numpy as np

from core.network.schema import NO_SWITCH


def _graph(network, rows):
    graph, branches = nx.MultiGraph(), network.branches
    graph.add_nodes_from(range(len(network.buses)))
    graph.add_edges_from((branches.from_bus[row], branches.to_bus[row], row) for row in rows)
    return graph


def spurs_of(network):
    """By branch: no tie, and no generator that may be dispatched, is at it or below it."""
    branches, devices, units = network.branches, network.devices, network.generators
    graph = _graph(network, np.flatnonzero(branches.closed))
    graph.add_edges_from((-1, bus, -1) for bus in network.sources.bus)
    live = nx.node_connected_component(graph, -1)
    marked = {-1, *units.bus[units.dispatchable | units.grid_forming]}
    for row in devices.branch[~devices.closed & (devices.kind != NO_SWITCH)]:
        if (ends := {branches.from_bus[row], branches.to_bus[row]}) <= live:
            marked |= ends
    found = np.zeros(len(branches), bool)
    for row in np.flatnonzero(branches.closed):
        ends = branches.from_bus[row], branches.to_bus[row]
        rest = nx.restricted_view(graph, [], [(*ends, row)])
        found[row] = any(not nx.node_connected_component(rest, end) & marked for end in ends)
    return found


def lines_above(network, spurs, buses):
    """The rows of the `spurs` with no device that feed these buses."""
    graph = _graph(network, np.flatnonzero(spurs))
    whole = _graph(network, np.flatnonzero(network.branches.closed))
    plain = set(network.devices.branch[network.devices.kind == NO_SWITCH])
    paths = nx.multi_source_dijkstra_path(whole, set(network.sources.bus))
    steps = (step for bus in buses for step in nx.utils.pairwise(paths.get(bus, ())))
    return [row for step in steps for row in graph.get_edge_data(*step, default=()) if row in plain]


def free_buses(network, options, closed):
    """By bus: it is at low voltage below a transformer, where no device differs from normal."""
    branches, devices, kv = network.branches, network.devices, network.buses.kv
    free = (kv <= 1) & (not options.low_voltage_limits)
    if not free.any():
        return free
    inside = free[branches.from_bus] & free[branches.to_bus]
    inside[devices.branch[~closed & ~devices.closed]] = False
    moved = np.flatnonzero(closed != devices.closed)
    held = {*network.sources.bus, *(network.device_bus(device) for device in moved)}
    for buses in nx.connected_components(_graph(network, np.flatnonzero(inside))):
        free[list(buses)] &= not buses & held
    return free
