"""A network in per unit, as kernels read it.

A branch is an ideal transformer of `ratio`:1 at its from end, then a pi section. A phase shift
changes no magnitude in a radial network, so the kernels leave it out.
"""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.jit import kernel
from core.network.devices import Devices
from core.network.model import Complexes, Flags, Floats, Ints, Network

BASE_KVA = 1000.0
ISLAND_V_PU = 1.0


@by_address
class Grid(NamedTuple):
    """A network in per unit. A *link* here is a branch as one of its two buses sees it.

    The links of bus b are `first_link[b]:first_link[b + 1]`.
    """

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


def bare_grid(count: int, tail: Ints, head: Ints) -> Grid:
    """Return any graph as a grid with no impedances. An edge from a node to itself has no links."""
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
    """Return a network's grid. An open branch is taken to be open at its `Devices.open_points`."""
    network = network.balanced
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
    """Return the branches that are joined to one bus alone, with that bus and their admittance."""
    if devices.part_both_ends:
        return np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0, np.complex128)
    at_from, at_to = devices.joined_ends(closed)
    rows = np.flatnonzero(at_from != at_to)
    half_y, at_from = grid.half_y[rows], at_from[rows]
    y = half_y * (1 + 1 / (1 + grid.z[rows] * half_y)) / grid.ratio[rows] ** (2 * at_from)
    return rows, np.where(at_from, grid.from_bus[rows], grid.to_bus[rows]), y


def with_open_ends(grid: Grid, ends: tuple[Ints, Ints, Complexes]) -> Grid:
    """Return the grid in which each open branch charges up to its open device."""
    if not len(ends[0]) and not grid.open_y.any():
        return grid
    open_y = np.zeros(len(grid.open_y), np.complex128)
    _hang(grid, *ends, open_y)
    return grid._replace(open_y=open_y)


@kernel
def _hang(grid: Grid, rows: Ints, buses: Ints, y: Complexes, open_y: Complexes) -> None:
    for at in range(len(rows)):
        for link in range(grid.first_link[buses[at]], grid.first_link[buses[at] + 1]):
            if grid.link_branch[link] == rows[at]:
                open_y[link] = y[at]
