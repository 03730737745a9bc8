"""Kernels of the radial AC power flow: a node-depth forest and the backward/forward sweep.

A branch is an ideal transformer of `ratio`:1 at its from end, then a pi section. A phase shift
changes no magnitude in a radial network, so the kernels leave it out.
"""

from typing import Any, NamedTuple

import numpy as np

from core.jit import inlined, inner, kernel
from core.network.devices import Devices
from core.network.model import Complexes, Flags, Floats, Ints, Network

BASE_KVA = 1000.0
MOST_ITERATIONS = 300

#: An unsigned index spares the test for a negative one.
unsigned: Any = np.uint64


class Grid(NamedTuple):
    """A network in per unit. The links of bus b are `first_link[b]:first_link[b + 1]`."""

    first_link: Ints
    link_branch: Ints
    link_bus: Ints
    from_bus: Ints
    to_bus: Ints
    z: Complexes
    half_y: Complexes
    ratio: Floats
    base_a: Floats
    bus_y: Complexes
    open_y: Complexes  # by link: what its branch draws from the near bus while it is open


class Forest(NamedTuple):
    """Arrays by position in node-depth order: the subtree at p is the slice `p:p + size[p]`.

    With `up` the parent's position, `v[p] = gain[p] * v[up] - z[p] * j[p]`, where `j[p]` is the
    current that the subtree draws. The parent supplies `gain[p] * j[p]`.
    """

    bus: Ints
    up: Ints
    branch: Ints
    size: Ints
    z: Complexes
    gain: Floats
    y: Complexes
    v: Complexes
    j: Complexes
    position: Ints  # by bus; -1 if it is dark
    stack: Ints


def bare_grid(count: int, tail: Ints, head: Ints) -> Grid:
    """Any graph, with no impedances. An edge from a node to itself gets no links."""
    edges = np.flatnonzero(tail != head)
    ends = np.r_[tail[edges], head[edges]]
    links, none = np.argsort(ends, kind="stable"), np.zeros(len(tail), np.complex128)
    return Grid(
        first_link=np.r_[0, np.cumsum(np.bincount(ends, minlength=count))].astype(np.int64),
        link_branch=np.tile(edges, 2)[links],
        link_bus=np.r_[head[edges], tail[edges]][links],
        from_bus=tail.copy(),
        to_bus=head.copy(),
        z=none,
        half_y=none,
        ratio=np.ones(len(tail)),
        base_a=np.ones(len(tail)),
        bus_y=np.zeros(count, np.complex128),
        open_y=np.zeros(len(links), np.complex128),
    )


def make_grid(network: Network) -> Grid:
    """A branch that is open is taken to be so at its `Devices.open_points`."""
    branches, count = network.branches, len(network.buses)
    kv = network.buses.kv[branches.from_bus]
    base_ohm = kv**2 * 1000 / BASE_KVA
    grid = bare_grid(count, branches.from_bus, branches.to_bus)._replace(
        z=np.asarray((branches.r_ohm + 1j * branches.x_ohm) / base_ohm, complex),
        half_y=np.asarray((branches.g_us + 1j * branches.b_us) * 0.5e-6 * base_ohm, complex),
        ratio=branches.ratio.copy(),
        base_a=BASE_KVA / (np.sqrt(3) * kv),
        bus_y=1j * network.buses.shunt_kvar / BASE_KVA,
    )
    devices = network.devices
    closed = ~devices.open_points(devices.closed, network.movable())
    return with_open_ends(grid, open_ends(grid, devices, closed))


def open_ends(grid: Grid, devices: Devices, closed: Flags) -> tuple[Ints, Ints, Complexes]:
    """The branches that hang from one bus alone, each with that bus and its admittance there."""
    at_from, at_to = devices.joined_ends(closed)
    rows = np.flatnonzero(at_from != at_to)
    half_y, at_from = grid.half_y[rows], at_from[rows]
    y = half_y * (1 + 1 / (1 + grid.z[rows] * half_y)) / grid.ratio[rows] ** (2 * at_from)
    return rows, np.where(at_from, grid.from_bus[rows], grid.to_bus[rows]), y


def with_open_ends(grid: Grid, ends: tuple[Ints, Ints, Complexes]) -> Grid:
    """The grid in which each open branch charges up to its open device."""
    open_y = np.zeros(len(grid.open_y), np.complex128)
    _hang(grid, *ends, open_y)
    return grid._replace(open_y=open_y)


@kernel
def _hang(grid: Grid, rows: Ints, buses: Ints, y: Complexes, open_y: Complexes) -> None:
    for at in range(len(rows)):
        for link in range(grid.first_link[buses[at]], grid.first_link[buses[at] + 1]):
            if grid.link_branch[link] == rows[at]:
                open_y[link] = y[at]


def make_forest(bus_count: int) -> Forest:
    def ints(count: int = bus_count) -> Ints:
        return np.full(count, -1, np.int64)

    def complexes() -> Complexes:
        return np.zeros(bus_count, np.complex128)

    return Forest(
        ints(), ints(), ints(), ints(), complexes(), np.ones(bus_count), complexes(),
        complexes(), complexes(), ints(), ints(2 * bus_count),
    )  # fmt: skip


@kernel
def abs2(value: complex) -> float:
    return value.real * value.real + value.imag * value.imag


@inner
def _scaled(value: complex, factor: float) -> complex:
    return complex(factor * value.real, factor * value.imag)


@inner
def _drawn(load: complex, y: complex, v: complex) -> complex:
    return (_scaled(load.conjugate(), 1 / abs2(v)) + y) * v


@inlined
def attach(grid: Grid, forest: Forest, at: int, bus: int, up: int, branch: int) -> None:
    """Put `bus` at position `at`, fed from position `up`, with its voltage at no load."""
    here, above, row = unsigned(at), unsigned(up), unsigned(branch)
    forest.bus[here], forest.up[here], forest.branch[here], forest.size[here] = bus, up, branch, 1
    gain, z, y_here, y_above = grid.ratio[row], grid.z[row], grid.half_y[row], grid.half_y[row]
    if gain != 1:
        if grid.to_bus[row] == bus:
            gain, y_above = 1 / gain, _scaled(y_above, 1 / (gain * gain))
        else:
            z, y_here = _scaled(z, gain * gain), _scaled(y_here, 1 / (gain * gain))
    forest.gain[here], forest.z[here] = gain, z
    forest.y[here] = grid.bus_y[unsigned(bus)] + y_here
    forest.y[above] += y_above
    forest.v[here] = _scaled(forest.v[above], gain)


@kernel
def build_forest(grid: Grid, closed: Flags, roots: Ints, root_v: Floats, forest: Forest) -> int:
    """Order the supplied buses from the roots. Return their number, or -1 if two roots coincide.

    `closed` is by branch. One that would close a loop is left out.
    """
    position, stack = forest.position, forest.stack
    for bus in range(len(position)):
        position[bus] = -1
    for bus in roots:
        if position[bus] >= 0:
            return -1
        position[bus] = 0
    count = 0
    for tree in range(len(roots)):
        bus, top = roots[tree], 0
        forest.bus[count], forest.up[count], forest.branch[count] = bus, -1, -1
        forest.size[count], forest.y[count], forest.v[count] = 1, grid.bus_y[bus], root_v[tree]
        while True:
            row = unsigned(bus)
            position[row] = count
            for link in range(unsigned(grid.first_link[row]), unsigned(grid.first_link[bus + 1])):
                far = unsigned(grid.link_bus[link])
                if not closed[unsigned(grid.link_branch[link])]:
                    forest.y[unsigned(count)] += grid.open_y[link]
                elif position[far] < 0:
                    position[far] = 0
                    stack[unsigned(top)], stack[unsigned(top + 1)] = link, count
                    top += 2
            count += 1
            if top == 0:
                break
            top -= 2
            chosen = unsigned(stack[unsigned(top)])
            bus, branch = grid.link_bus[chosen], grid.link_branch[chosen]
            attach(grid, forest, count, bus, stack[unsigned(top + 1)], branch)
    for at in range(count - 1, 0, -1):
        if forest.up[at] >= 0:
            forest.size[forest.up[at]] += forest.size[at]
    return count


@kernel
def sweep(forest: Forest, start: int, end: int, load: Complexes, tolerance: float) -> bool:
    """Solve the subtree `start:end` from the voltages it holds; its parent's voltage is fixed.

    `load` is by bus, in per unit. Return whether it converged.
    """
    v, j, up, gain = forest.v, forest.j, forest.up, forest.gain
    first, count, one = unsigned(start), end - start, unsigned(1)
    for at in range(first, unsigned(end)):
        j[at] = _drawn(load[unsigned(forest.bus[at])], forest.y[at], v[at])
    for _ in range(MOST_ITERATIONS):
        at = unsigned(end)
        for _ in range(count - 1):
            at -= one
            j[unsigned(up[at])] += _scaled(j[at], gain[at])
        change, lowest = 0.0, 1.0
        for at in range(first, unsigned(end)):
            new = _scaled(v[unsigned(up[at])], gain[at]) - forest.z[at] * j[at]
            change, lowest = max(change, abs2(new - v[at])), min(lowest, abs2(new))
            v[at] = new
            # The next pass's load current, computed here while the chain of voltages waits.
            j[at] = _drawn(load[unsigned(forest.bus[at])], forest.y[at], new)
        if lowest < 0.01 or change > 100:
            return False
        if change < tolerance * tolerance:
            for at in range(end - 1, start, -1):
                j[up[at]] += _scaled(j[at], gain[at])
            return True
    return False


@kernel
def solve_forest(forest: Forest, count: int, load: Complexes, tolerance: float) -> int:
    """Solve every feeder. Return -1, or the position of the head of one that has no solution."""
    at = 0
    while at < count:
        up = forest.up[at]
        if up < 0:
            v = forest.v[at]
            forest.j[at] = (load[forest.bus[at]].conjugate() * (1 / abs2(v)) + forest.y[at]) * v
            at += 1
        elif sweep(forest, at, at + forest.size[at], load, tolerance):
            forest.j[up] += forest.gain[at] * forest.j[at]
            at += forest.size[at]
        else:
            return at
    return -1


@kernel
def branch_flow(grid: Grid, forest: Forest, at: int) -> tuple[float, float]:
    """For the branch that feeds a position: its squared current and its loss, in per unit.

    The current is the larger of its two ends', referred to the from side.
    """
    branch = forest.branch[at]
    ratio, half_y = grid.ratio[branch], grid.half_y[branch]
    near, far, series = forest.v[forest.up[at]], forest.v[at], forest.j[at]
    if grid.to_bus[branch] == forest.bus[at]:
        near = near * (1 / ratio)
    else:
        far, series = far * (1 / ratio), series * ratio
    squared = max(abs2(series + half_y * near), abs2(series - half_y * far)) / (ratio * ratio)
    loss = grid.z[branch].real * abs2(series) + half_y.real * (abs2(near) + abs2(far))
    return squared, loss


@kernel
def collect(grid: Grid, forest: Forest, count: int, i_a: Floats) -> float:
    """Fill the currents of the forest's branches, and return their loss in kW."""
    total = 0.0
    for at in range(count):
        branch = forest.branch[at]
        if branch >= 0:
            squared, loss = branch_flow(grid, forest, at)
            i_a[branch] = np.sqrt(squared) * grid.base_a[branch]
            total += loss
    return total * BASE_KVA


@kernel
def turn(grid: Grid, forest: Forest, count: int, shift_deg: Floats, turn_deg: Floats) -> None:
    """Carry `turn_deg`, which is by position, down from the roots through the phase shifts."""
    for at in range(count):
        branch = forest.branch[at]
        if branch >= 0:
            sign = -1.0 if grid.to_bus[branch] == forest.bus[at] else 1.0
            turn_deg[at] = turn_deg[forest.up[at]] + sign * shift_deg[branch]
