"""The balanced flow of a state with no loop, solving only the feeders that differ from the last.

A source holds its voltage, and each feeder is solved from a flat start. So a flow is the same, to
the last bit, whatever was solved before it.
"""

import math
import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from core.by_address import by_address
from core.jit import inner, kernel
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.schema import AT_FROM, AT_TO
from core.network.state import State
from core.powerflow.balanced import TOLERANCE_PU
from core.powerflow.forest import Forest, begin, count_subtrees, grow, make_forest, plant
from core.powerflow.grid import BASE_KVA, ISLAND_V_PU, Grid
from core.powerflow.layout import grid_of
from core.powerflow.result import Flow
from core.powerflow.sweep import abs2, branch_flow, sweep


@by_address
class Memory(NamedTuple):
    """The last state and its flow. A feeder goes by the number of its link from a root."""

    grid: Grid  # with an `open_y` of its own
    forest: Forest  # scratch: one feeder
    first_device: Ints  # by branch
    device_branch: Ints
    device_end: Ints
    shift_deg: Floats  # by branch
    closed: Flags  # by device
    carrying: Flags  # by branch
    joined: Flags  # by link: the branch is joined to the near bus
    load_kva: Complexes  # by bus
    load: Complexes
    feeder: Ints  # by bus; -1 if it is dark, or a root
    stale: Flags  # by feeder
    draw: Complexes  # by feeder: its current
    loss: Floats  # by feeder
    turn_deg: Floats  # scratch, by position
    supplied: Flags
    v_pu: Floats
    angle_deg: Floats
    inflow_kva: Complexes
    i_a: Floats


class _Latest(threading.local):
    def __init__(self) -> None:
        self.of: WeakKeyDictionary[Network, tuple[bytes | None, Memory]] = WeakKeyDictionary()


_latest = _Latest()


def solve_feederwise(network: Network, state: State, load_kva: Complexes) -> Flow | None:
    """Return a state's balanced flow, or None if it has a loop or no solution."""
    sources, sites, on = network.sources, network.generators.bus, state.source_on
    roots, islands = state.roots(network), np.ones(np.count_nonzero(state.forming))
    root_v = np.concatenate((sources.v_pu[on], ISLAND_V_PU * islands))
    root_deg = np.concatenate((sources.angle_deg[on], 0 * islands))
    net_kva = np.array(load_kva, np.complex128)
    np.subtract.at(net_kva, sites, state.output_kva * ~state.forming)
    key, m = _latest.of.pop(network, (None, None))
    anew = key != (wanted := on.tobytes() + state.forming.tobytes())
    m = m or _make_memory(network)
    loss = _solve(m, np.array(state.closed), net_kva, roots, root_v, root_deg, anew)
    _latest.of[network] = None if math.isnan(loss) else wanted, m
    if math.isnan(loss):
        return None
    loss_kw = loss * BASE_KVA
    if (inside := network.inside_source).any():
        loss_kw -= float(3e-3 * network.branches.r_ohm[inside] @ m.i_a[inside] ** 2)
    return Flow(
        supplied=m.supplied.copy(),
        v_pu=m.v_pu.copy(),
        angle_deg=m.angle_deg.copy(),
        i_a=m.i_a.copy(),
        inflow_kva=m.inflow_kva.copy(),
        source_kva=m.inflow_kva[sources.bus] * on,
        island_kva=m.inflow_kva[sites] * state.forming,
        loss_kw=loss_kw,
    )


def _make_memory(network: Network) -> Memory:
    grid, devices = grid_of(network), network.devices
    buses, branches, links = len(network.buses), len(network.branches), len(grid.link_bus)
    load_kva, load, inflow_kva = np.zeros((3, buses), np.complex128)
    turn_deg, v_pu, angle_deg = np.zeros((3, buses))
    joined, stale = np.zeros((2, links), bool)
    return Memory(
        grid._replace(open_y=np.zeros(links, np.complex128)), make_forest(buses),
        devices.first.copy(), devices.branch.astype(np.int64), devices.end.astype(np.int64),
        network.branches.shift_deg.copy(), np.zeros(len(devices), bool), np.zeros(branches, bool),
        joined, load_kva, load, np.full(buses, -1), stale, np.zeros(links, np.complex128),
        np.zeros(links), turn_deg, np.zeros(buses, bool), v_pu, angle_deg, inflow_kva,
        np.zeros(branches),
    )  # fmt: skip


@inner
def _switch(m: Memory, branch: int) -> None:
    """Update a branch from its devices. If it is open at one end, it charges from the other."""
    grid, at_from, at_to = m.grid, True, True
    for device in range(m.first_device[branch], m.first_device[branch + 1]):
        at_from &= m.closed[device] or m.device_end[device] == AT_TO
        at_to &= m.closed[device] or m.device_end[device] == AT_FROM
    m.carrying[branch], m.i_a[branch] = at_from and at_to, 0.0
    half_y, ratio = grid.half_y[branch], grid.ratio[branch]
    y = half_y * (1 + 1 / (1 + grid.z[branch] * half_y))
    for side in range(2):
        bus, joined = (grid.to_bus[branch], at_to) if side else (grid.from_bus[branch], at_from)
        if m.feeder[bus] >= 0:
            m.stale[m.feeder[bus]] = True
        for link in range(grid.first_link[bus], grid.first_link[bus + 1]):
            if grid.link_branch[link] == branch:
                m.joined[link], m.stale[link] = joined, True
                grid.open_y[link] = (y if side else y * (1 / ratio**2)) if joined else 0j


@inner
def _hanging_loss(m: Memory, bus: int, first: int, last: int, v_pu: float) -> float:
    """Return the loss of a bus's branches that are open at the far end. Fill in their currents."""
    grid, loss = m.grid, 0.0
    for link in range(first, last):
        branch, y = grid.link_branch[link], grid.open_y[link]
        if m.joined[link] and not m.carrying[branch]:
            turns = grid.ratio[branch] if bus == grid.to_bus[branch] else 1.0
            m.i_a[branch] = math.sqrt(abs2(y)) * grid.base_a[branch] / turns * v_pu
            loss += y.real * v_pu**2
    return loss


@inner
def _solve_feeder(m: Memory, link: int, root: int, v_pu: float, angle_deg: float) -> bool:
    grid, forest = m.grid, m.forest
    plant(forest, 0, root, v_pu, 0j)
    end = grow(grid, m.carrying, forest, 0, link, link + 1)
    count_subtrees(forest, 0, end)
    ends = 1 - forest.open_links[0]
    for at in range(1, end):
        bus = forest.bus[at]
        ends += grid.first_link[bus + 1] - grid.first_link[bus] - forest.open_links[at]
    if ends != 2 * (end - 1) or (end > 1 and not sweep(forest, 1, end, m.load, TOLERANCE_PU)):
        return False
    m.draw[link] = forest.y[0] * v_pu + (forest.gain[1] * forest.j[1] if end > 1 else 0j)
    loss, m.turn_deg[0] = _hanging_loss(m, root, link, link + 1, v_pu), angle_deg
    for at in range(1, end):
        bus, branch, v = forest.bus[at], forest.branch[at], forest.v[at]
        shift = -m.shift_deg[branch] if grid.to_bus[branch] == bus else m.shift_deg[branch]
        m.turn_deg[at] = m.turn_deg[forest.up[at]] + shift
        m.feeder[bus], m.supplied[bus], m.v_pu[bus] = link, True, math.sqrt(abs2(v))
        m.angle_deg[bus] = math.degrees(math.atan2(v.imag, v.real)) + m.turn_deg[at]
        m.inflow_kva[bus] = v * forest.j[at].conjugate() * BASE_KVA
        squared, lost = branch_flow(grid, forest, at)
        m.i_a[branch] = math.sqrt(squared) * grid.base_a[branch]
        loss += lost
        if forest.open_links[at]:
            first, last = grid.first_link[bus], grid.first_link[bus + 1]
            loss += _hanging_loss(m, bus, first, last, m.v_pu[bus])
    m.loss[link], m.stale[link] = loss, False
    return True


@inner
def _darken(m: Memory, bus: int) -> None:
    m.feeder[bus], m.supplied[bus], m.inflow_kva[bus] = -1, False, 0j
    m.v_pu[bus] = m.angle_deg[bus] = math.nan
    for link in range(m.grid.first_link[bus], m.grid.first_link[bus + 1]):
        if m.joined[link]:
            m.i_a[m.grid.link_branch[link]] = 0.0


@kernel
def _solve(
    m: Memory, closed: Flags, load_kva: Complexes, roots: Ints, root_v: Floats, root_deg: Floats,
    anew: bool,
) -> float:  # fmt: skip
    """Bring the flow up to date. Return the loss in per unit, or NaN if it cannot be solved."""
    grid, forest, loss = m.grid, m.forest, 0.0
    for device in range(len(closed)):
        if anew or closed[device] != m.closed[device]:
            m.closed[device] = closed[device]
            _switch(m, m.device_branch[device])
    for bus in range(len(load_kva)):
        if load_kva[bus] != m.load_kva[bus]:
            m.load_kva[bus], m.load[bus] = load_kva[bus], load_kva[bus] * (1 / BASE_KVA)
            if m.feeder[bus] >= 0:
                m.stale[m.feeder[bus]] = True
    for bus in range(len(load_kva)):
        if anew or (m.feeder[bus] >= 0 and m.stale[m.feeder[bus]]):
            _darken(m, bus)
    begin(forest)
    for root in roots:
        if forest.seen[root] == forest.seen[-1]:
            return math.nan
        forest.seen[root] = forest.seen[-1]
    for index in range(len(roots)):
        root, v_pu = roots[index], root_v[index]
        current = m.load[root].conjugate() * (1 / v_pu) + grid.bus_y[root] * v_pu
        for link in range(grid.first_link[root], grid.first_link[root + 1]):
            if m.stale[link] and not _solve_feeder(m, link, root, v_pu, root_deg[index]):
                return math.nan
            current, loss = current + m.draw[link], loss + m.loss[link]
        m.supplied[root], m.v_pu[root], m.angle_deg[root] = True, v_pu, root_deg[index]
        m.inflow_kva[root] = current.conjugate() * v_pu * BASE_KVA
    return loss
