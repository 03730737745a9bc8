"""A power flow that shares no code or method with the engine's: nodal analysis in volts and amps.

Unknowns are the phase voltage at each bus and the series current in each branch, so ideal switches
and closed loops need no special case.
"""

from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

from core.network.schema import AT_FROM, AT_TO


@dataclass
class ReferenceFlow:
    v_pu: np.ndarray  # NaN where dark
    angle_deg: np.ndarray
    i_a: np.ndarray
    root_kva: dict  # by bus row
    loss_kw: float
    radial: bool  # but for loops that are closed in the normal state
    live_branches: np.ndarray


def joined_ends(network, closed):
    """By branch: whether no open device parts it from its from bus, and from its to bus."""
    joined, devices = np.ones((2, len(network.branches)), bool), network.devices
    for row in np.flatnonzero(~closed):
        sides = {AT_FROM: [0], AT_TO: [1]}.get(devices.end[row], [0, 1])
        joined[sides, devices.branch[row]] = False
    return joined


def _loop_count(roots, start, end):
    graph = nx.MultiGraph([(-1, bus) for bus in roots])
    graph.add_edges_from(zip(start.tolist(), end.tolist(), strict=True))
    return graph.number_of_edges() - len(graph) + nx.number_connected_components(graph)


def reference_flow(network, closed=None, net_load_kva=None, roots=None):
    """`closed` is by device. `roots` maps bus rows to complex voltages (default: the sources).

    `net_load_kva` is load less generation. Return None if there is no solution.
    """
    buses, branches, sources = network.buses, network.branches, network.sources
    at_from, at_to = joined_ends(network, network.devices.closed if closed is None else closed)
    closed = at_from & at_to
    if net_load_kva is None:
        net_load_kva, units = network.load_kva, network.generators
        np.subtract.at(net_load_kva, units.bus, units.p_kw + 1j * units.q_kvar)
    if roots is None:
        phasors = sources.v_pu * np.exp(1j * np.radians(sources.angle_deg))
        roots = dict(zip(sources.bus.tolist(), phasors, strict=True))
    n = len(buses)
    graph = nx.Graph((-1, bus) for bus in roots)
    graph.add_node(-1)
    ends = branches.from_bus[closed].tolist(), branches.to_bus[closed].tolist()
    graph.add_edges_from(zip(*ends, strict=True))
    live = np.zeros(n, bool)
    live[list(nx.node_connected_component(graph, -1) - {-1})] = True
    rows = np.flatnonzero(closed & live[branches.from_bus])
    a, b, own = branches.from_bus[rows], branches.to_bus[rows], n + np.arange(len(rows))
    nominal = buses.kv * 1000 / np.sqrt(3)
    tap = branches.ratio[rows] * np.exp(1j * np.radians(branches.shift_deg[rows]))
    turns = buses.kv[a] / buses.kv[b]
    z = branches.r_ohm[rows] + 1j * branches.x_ohm[rows]
    half = (branches.g_us[rows] + 1j * branches.b_us[rows]) * 0.5e-6
    every, one = np.arange(n), np.ones(len(rows))
    hanging = np.flatnonzero(at_from != at_to)
    on = np.where(at_from, branches.from_bus, branches.to_bus)[hanging]
    scale = np.where(
        at_from, 1 / branches.ratio, buses.kv[branches.from_bus] / buses.kv[branches.to_bus]
    )[hanging]
    end_y = (branches.g_us + 1j * branches.b_us)[hanging] * 0.5e-6
    end_y += end_y / (1 + end_y * (branches.r_ohm + 1j * branches.x_ohm)[hanging])
    blocks = [
        (a, own, 1 / tap.conj()), (a, a, half / abs(tap) ** 2),
        (b, own, -turns), (b, b, half * turns**2),
        (every, every, 1j * buses.shunt_kvar / 1000 / buses.kv**2),
        (on, on, end_y * scale**2),
        (own, a, 1 / tap), (own, b, -turns), (own, own, -z * one),
    ]  # fmt: skip
    row, column, value = (np.concatenate(part) for part in zip(*blocks, strict=True))
    size = n + len(rows)
    kirchhoff = coo_array((value, (row, column)), shape=(size, size)).tocsr()
    fixed = np.r_[~live, np.zeros(len(rows), bool)]
    fixed[list(roots)] = True
    keep, pinned = ~fixed[row], np.flatnonzero(fixed)
    places = np.r_[row[keep], pinned], np.r_[column[keep], pinned]
    solver = splu(coo_array((np.r_[value[keep], np.ones(len(pinned))], places)).tocsc())
    given = np.r_[nominal, np.zeros(len(rows))].astype(complex)
    for bus, phasor in roots.items():
        given[bus] *= phasor
    x = solver.solve(np.where(fixed, given, 0))
    for _ in range(500):
        drawn = np.r_[(net_load_kva * 1000 / 3 / x[:n]).conj(), np.zeros(len(rows))]
        x, previous = solver.solve(np.where(fixed, given, -drawn)), x
        if np.abs((x - previous)[:n] / nominal).max() < 1e-11:
            break
    else:
        return None
    v = x[:n]
    near, far = v[a] / tap, v[b] * turns
    i_a = np.zeros(len(branches))
    i_a[rows] = np.maximum(abs(x[n:] + half * near), abs(x[n:] - half * far)) / abs(tap)
    end_v = abs(v[on]) * scale * live[on]
    i_a[hanging] = abs(end_y) * end_v / branches.ratio[hanging]
    supplied_kva = 3 * v * (kirchhoff @ x + drawn)[:n].conj() / 1000
    loss_w = 3 * (z.real * abs(x[n:]) ** 2 + half.real * (abs(near) ** 2 + abs(far) ** 2)).sum()
    loss_w += 3 * end_y.real @ end_v**2
    standing, sources = branches.closed[rows], [bus for bus in roots if bus in network.sources.bus]
    return ReferenceFlow(
        np.where(live, abs(v) / nominal, np.nan),
        np.where(live, np.angle(v, deg=True), np.nan),
        i_a,
        {bus: supplied_kva[bus] for bus in roots},
        loss_w / 1000,
        _loop_count(roots, a, b) == _loop_count(sources, a[standing], b[standing]),
        at_from & live[branches.from_bus] | at_to & live[branches.to_bus],
    )
