"""The arrays in which power flows and all searches lay out their feeders.

A *forest* has one tree for each *root*, which is a source or a generator that forms an island. Its
buses are listed in node-depth order, with each bus before all that it feeds. A bus's place in that
list is its *position*.
"""

from typing import Any, NamedTuple

import numpy as np

from core.by_address import by_address
from core.jit import inlined, inner, kernel
from core.network.model import Complexes, Flags, Floats, Ints
from core.powerflow.grid import Grid

#: An unsigned index spares the test for a negative one.
unsigned: Any = np.uint64


@by_address
class Forest(NamedTuple):
    """The trees' arrays, by position. The subtree at p is the slice `p:p + size[p]`.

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
    open_links: Ints  # how many of the bus's links are open
    position: Ints  # by bus; -1 if it is dark
    seen: Ints  # by bus: the last layout that reached it; the last cell numbers the layouts
    stack: Ints


def make_forest(size: int) -> Forest:
    """Return an empty forest with room for `size` positions, and as many buses."""
    bus, up, branch, subtree, open_links, position = np.full((6, size), -1)
    z, y, v, j = np.zeros((4, size), np.complex128)
    gain, seen, stack = np.ones(size), np.zeros(size + 1, np.int64), np.empty(2 * size, np.int64)
    return Forest(bus, up, branch, subtree, z, gain, y, v, j, open_links, position, seen, stack)


@inner
def scaled(value: complex, factor: float) -> complex:
    return complex(factor * value.real, factor * value.imag)


@inlined
def begin(forest: Forest) -> None:
    """Start a new layout, in which no bus has been visited yet."""
    forest.seen[-1] += 1


@inlined
def plant(forest: Forest, at: int, bus: int, v: float, y: complex) -> None:
    """Put a root at a position."""
    forest.bus[at], forest.up[at], forest.branch[at], forest.size[at] = bus, -1, -1, 1
    forest.v[at], forest.y[at], forest.seen[bus] = v, y, forest.seen[-1]


@inlined
def attach(grid: Grid, forest: Forest, at: int, bus: int, up: int, branch: int) -> None:
    """Put `bus` at position `at`, fed from position `up`, with its voltage at no load."""
    here, above, row = unsigned(at), unsigned(up), unsigned(branch)
    forest.bus[here], forest.up[here], forest.branch[here], forest.size[here] = bus, up, branch, 1
    gain, z, y_here, y_above = grid.ratio[row], grid.z[row], grid.half_y[row], grid.half_y[row]
    if gain != 1:
        if grid.to_bus[row] == bus:
            gain, y_above = 1 / gain, scaled(y_above, 1 / (gain * gain))
        else:
            z, y_here = scaled(z, gain * gain), scaled(y_here, 1 / (gain * gain))
    forest.gain[here], forest.z[here] = gain, z
    forest.y[here] = grid.bus_y[unsigned(bus)] + y_here
    forest.y[above] += y_above
    forest.v[here] = scaled(forest.v[above], gain)


@inlined
def grow(grid: Grid, closed: Flags, forest: Forest, at: int, first: int, last: int) -> int:
    """Lay out what the links `first:last` of the bus at a position feed. Return where it ends.

    `closed` is by branch. A branch that would close a loop is left out.
    """
    stack, seen, top, layout = forest.stack, forest.seen, 0, forest.seen[-1]
    seen[unsigned(forest.bus[at])] = layout
    while True:
        open_links = 0
        for link in range(unsigned(first), unsigned(last)):
            far = unsigned(grid.link_bus[link])
            if not closed[unsigned(grid.link_branch[link])]:
                forest.y[unsigned(at)] += grid.open_y[link]
                open_links += 1
            elif seen[far] != layout:
                seen[far], stack[unsigned(top)], stack[unsigned(top + 1)] = layout, link, at
                top += 2
        forest.open_links[unsigned(at)] = open_links
        at += 1
        if top == 0:
            return at
        top -= 2
        chosen = unsigned(stack[unsigned(top)])
        bus = grid.link_bus[chosen]
        attach(grid, forest, at, bus, stack[unsigned(top + 1)], grid.link_branch[chosen])
        first, last = grid.first_link[unsigned(bus)], grid.first_link[unsigned(bus + 1)]


@inlined
def count_subtrees(forest: Forest, root: int, end: int) -> None:
    for at in range(end - 1, root, -1):
        forest.size[unsigned(forest.up[unsigned(at)])] += forest.size[unsigned(at)]


@kernel
def build_forest(grid: Grid, closed: Flags, roots: Ints, root_v: Floats, forest: Forest) -> int:
    """Lay out all that the roots supply. Return the number of buses, or -1 if roots coincide."""
    begin(forest)
    for bus in range(len(forest.position)):
        forest.position[bus] = -1
    for bus in roots:
        if forest.seen[bus] == forest.seen[-1]:
            return -1
        forest.seen[bus] = forest.seen[-1]
    end = 0
    for tree in range(len(roots)):
        bus, root = roots[tree], end
        plant(forest, root, bus, root_v[tree], grid.bus_y[bus])
        end = grow(grid, closed, forest, root, grid.first_link[bus], grid.first_link[bus + 1])
        count_subtrees(forest, root, end)
    for at in range(end):
        forest.position[unsigned(forest.bus[at])] = at
    return end
