"""A radial topology that changes by branch exchange. A move takes time only along its loop.

Closing an open branch (a *tie*) makes one loop, or joins two sources; opening any branch of that
loop makes the network radial again. With the load currents held constant, moving the current I
from side s of the loop to side o changes the loss by

    R_loop |I|^2 - 2 Re(conj(I) (E_s - E_o)),    E = the sum of r J over one side.

Currents are held by *component*: a few combinations of the levels whose squares add up to the
weighted sum over all levels. The estimate for 24 levels then costs little more than for one.
"""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.jit import inlined, inner, kernel
from core.network.model import Complexes, Flags, Floats, Ints
from core.powerflow.grid import Grid
from core.powerflow.sweep import abs2
from core.radial.links import Links

#: The tree keeps three sets of branches. They hold those whose state differs from that in the last
#: flow, from the normal state, and from the best topology so far.
UNSOLVED, MOVED, TRIAL = range(3)
#: Further cells of `Tree.counters`. KEY is a hash of the TRIAL set; WORK counts buses visited;
#: OPERATIONS counts the devices of the MOVED set.
STAMP, WORK, RANDOM, OPERATIONS, KEY = range(3, 8)
NO_LIMIT = 2**40


@by_address
class Tree(NamedTuple):
    """The topology, with its currents and the arrays that its moves work in.

    Set s of branches is `members[s, :counters[s]]`. `place[s, branch]` is a branch's index there,
    or -1.
    """

    from_bus: Ints
    to_bus: Ints
    r: Floats
    idle_loss: Floats  # by branch: what it loses by being energised
    movable: Flags
    operations: Ints  # by branch
    closed: Flags
    up: Ints  # by bus: its parent; -1 at a source or a dead bus
    branch: Ints  # by bus: the branch to its parent
    current: Complexes  # by bus and component: what its subtree draws
    key: Ints  # by bus: the sum of the `mark`s of its branch and of all below it
    mark: Ints  # by branch: a random number
    members: Ints
    place: Ints
    counters: Ints
    code: Ints  # by branch: a random number, for KEY
    seen: Ints  # by bus: the stamp of its last visit
    path: Ints  # by side of a loop: its buses, from the tie upwards
    drop: Complexes  # by side and component: E
    choice: Ints  # by side: the branches that `estimate` could open, from the tie upwards
    change: Floats  # the estimated change of loss for each choice
    uncertainty: Floats  # how far that estimate may be out
    forecast: Floats  # one cell, to which the moves of a trial add their estimated change


def make_tree(
    grid: Grid, links: Links, movable: Flags, live: Flags, components: int, seed: int
) -> Tree:
    """Return a tree, which is usable once `start.prim` and `feeders.solve` have run on it."""
    normal = links.closed
    buses, branches = len(live), len(normal)
    members, place = np.zeros((3, branches), np.int64), np.full((3, branches), -1, np.int64)
    unsolved = np.flatnonzero(normal & live[grid.from_bus])
    members[UNSOLVED, : len(unsolved)] = unsolved
    place[UNSOLVED, unsolved] = np.arange(len(unsolved))
    random = np.random.default_rng(seed)
    counters = np.zeros(KEY + 1, np.int64)
    counters[UNSOLVED], counters[RANDOM] = len(unsolved), random.integers(2**62)
    return Tree(
        from_bus=grid.from_bus,
        to_bus=grid.to_bus,
        r=grid.z.real.copy(),
        idle_loss=2 * grid.half_y.real,
        movable=movable.copy(),
        operations=links.operations.copy(),
        closed=normal.copy(),
        up=np.full(buses, -1, np.int64),
        branch=np.full(buses, -1, np.int64),
        current=np.zeros((buses, components), np.complex128),
        key=np.zeros(buses, np.int64),
        mark=np.random.default_rng(0).integers(2**62, size=branches),
        members=members,
        place=place,
        counters=counters,
        code=random.integers(2**62, size=branches),
        seen=np.zeros(buses, np.int64),
        path=np.zeros((2, buses), np.int64),
        drop=np.zeros((2, components), np.complex128),
        choice=np.zeros((2, buses), np.int64),
        change=np.zeros((2, buses)),
        uncertainty=np.zeros((2, buses)),
        forecast=np.zeros(1),
    )


@inner
def random_below(counters: Ints, below: int) -> int:
    """Return a random number in `range(below)`, from the top bits of a congruential generator."""
    counters[RANDOM] = counters[RANDOM] * 6364136223846793005 + 1442695040888963407
    return ((counters[RANDOM] >> 33) & 0x7FFFFFFF) * below >> 31


@inlined
def flip(members: Ints, place: Ints, counters: Ints, which: int, branch: int) -> None:
    """Add a branch to a set, or take it out if it is there."""
    at = place[which, branch]
    if at < 0:
        members[which, counters[which]], place[which, branch] = branch, counters[which]
        counters[which] += 1
    else:
        counters[which] -= 1
        last = members[which, counters[which]]
        members[which, at], place[which, last] = last, at
        place[which, branch] = -1


@kernel
def clear_set(tree: Tree, which: int) -> None:
    """Empty a set, so that it is measured from the present topology."""
    for at in range(tree.counters[which]):
        tree.place[which, tree.members[which, at]] = -1
    tree.counters[which] = 0
    if which == TRIAL:
        tree.counters[KEY] = 0


@inlined
def added_operations(tree: Tree, branch: int) -> int:
    return tree.operations[branch] if tree.place[MOVED, branch] < 0 else -tree.operations[branch]


@inlined
def toggle(tree: Tree, branch: int) -> None:
    tree.counters[OPERATIONS] += added_operations(tree, branch)
    tree.closed[branch] = not tree.closed[branch]
    tree.counters[KEY] ^= tree.code[branch]
    for which in range(3):
        flip(tree.members, tree.place, tree.counters, which, branch)


@inlined
def trace_loop(tree: Tree, tie: int) -> tuple[int, int]:
    """Fill `path` with the loop that a tie closes. Return the lengths of its two sides."""
    up, seen, path = tree.up, tree.seen, tree.path
    first = tree.counters[STAMP] + 1
    bus, left, right = tree.from_bus[tie], 0, 0
    while up[bus] >= 0:
        path[0, left], seen[bus] = bus, first + left
        left += 1
        bus = up[bus]
    tree.counters[STAMP] += left
    bus = tree.to_bus[tie]
    while up[bus] >= 0 and seen[bus] < first:
        path[1, right] = bus
        right += 1
        bus = up[bus]
    tree.counters[WORK] += left + right + 4
    return (seen[bus] - first if up[bus] >= 0 else left), right


@inlined
def _add_key(tree: Tree, bus: int, change: int) -> None:
    while bus >= 0:
        tree.key[bus] += change
        bus = tree.up[bus]


@kernel
def exchange(tree: Tree, tie: int, opened: int) -> None:
    """Close `tie` and open a branch of its loop. `exchange(tree, opened, tie)` undoes it."""
    lengths = trace_loop(tree, tie)
    path, current = tree.path, tree.current
    side, cut = 0, 0
    for each in range(2):
        for at in range(lengths[each]):
            if tree.branch[path[each, at]] == opened:
                side, cut = each, at
    for part in range(current.shape[1]):
        moved = current[path[side, cut], part]
        for at in range(lengths[1 - side]):
            current[path[1 - side, at], part] += moved
        for at in range(cut + 1, lengths[side]):
            current[path[side, at], part] -= moved
        for at in range(cut, 0, -1):
            current[path[side, at], part] = moved - current[path[side, at - 1], part]
        current[path[side, 0], part] = moved
    key, mark = tree.key, tree.mark
    leaving = key[path[side, cut]]
    below = leaving - mark[opened]
    _add_key(tree, tree.up[path[side, cut]], -leaving)
    for at in range(cut, 0, -1):
        bus = path[side, at - 1]
        key[path[side, at]] = below - key[bus] + mark[tree.branch[bus]]
    key[path[side, 0]] = below + mark[tie]
    _add_key(tree, tree.from_bus[tie] if side else tree.to_bus[tie], below + mark[tie])
    above, branch = tree.from_bus[tie] if side else tree.to_bus[tie], tie
    for at in range(cut + 1):
        bus = path[side, at]
        tree.up[bus], above = above, bus
        tree.branch[bus], branch = branch, tree.branch[bus]
    toggle(tree, tie)
    toggle(tree, opened)


@inlined
def sum_loop(tree: Tree, tie: int, lengths: tuple[int, int], current: Complexes) -> float:
    """Fill `drop` for the loop in `path`, and return its resistance."""
    resistance = tree.r[tie]
    for part in range(current.shape[1]):
        for side in range(2):
            real = imag = 0.0
            for at in range(lengths[side]):
                bus = tree.path[side, at]
                r = tree.r[tree.branch[bus]]
                real += r * current[bus, part].real
                imag += r * current[bus, part].imag
                resistance += 0.0 if part else r
            tree.drop[side, part] = complex(real, imag)
    return resistance


@kernel
def estimate(tree: Tree, tie: int, most_operations: int, tolerance: float) -> tuple[int, int]:
    """List the branches that a tie could replace. Return how many there are on each side.

    It fills `choice`, `change` and `uncertainty`. A choice that would take the operations beyond
    `most_operations` is left out. A side ends at its first choice that adds more loss than
    `tolerance` times its `uncertainty`, since the choices above it would move still more load.
    """
    lengths = trace_loop(tree, tie)
    resistance = sum_loop(tree, tie, lengths, tree.current)
    drop, moved = tree.drop, tree.place[MOVED]
    room = most_operations - tree.counters[OPERATIONS] - added_operations(tree, tie)
    drops = 0.0
    for part in range(drop.shape[1]):
        drops += abs2(drop[0, part]) + abs2(drop[1, part])
    left = found = 0
    for side in range(2):
        left, found = found, 0
        for at in range(lengths[side]):
            bus = tree.path[side, at]
            branch = tree.branch[bus]
            added = tree.operations[branch] if moved[branch] < 0 else -tree.operations[branch]
            if not tree.movable[branch] or added > room:
                continue
            squared = pull = 0.0
            for part in range(drop.shape[1]):
                flow, across = tree.current[bus, part], drop[side, part] - drop[1 - side, part]
                squared += abs2(flow)
                pull += flow.real * across.real + flow.imag * across.imag
            change = resistance * squared - 2 * pull + tree.idle_loss[tie] - tree.idle_loss[branch]
            tree.choice[side, found], tree.change[side, found] = branch, change
            # Load currents do change, by about as much as the voltages.
            tree.uncertainty[side, found] = 0.15 * resistance * squared + 0.07 * np.sqrt(
                squared * drops
            )
            found += 1
            if change > tolerance * tree.uncertainty[side, found - 1]:
                break
    return left, found


@inner
def exchange_at_random(tree: Tree, tie: int) -> int:
    """Close a tie and open any movable branch of its loop. Return the branch left open."""
    left, right = estimate(tree, tie, NO_LIMIT, np.inf)
    if left + right == 0:
        return tie
    pick = random_below(tree.counters, left + right)
    side, at = (0, pick) if pick < left else (1, pick - left)
    opened = tree.choice[side, at]
    tree.forecast[0] += tree.change[side, at]
    exchange(tree, tie, opened)
    return opened


@inner
def step_back(tree: Tree, which: int) -> None:
    """Make one exchange, at random, towards the radial topology that a set is measured from.

    The set must not be empty. Each of its open branches has one of its closed ones in its loop.
    """
    at = random_below(tree.counters, tree.counters[which])
    while tree.closed[tree.members[which, at]]:
        at = (at + 1) % tree.counters[which]
    tie = tree.members[which, at]
    lengths = trace_loop(tree, tie)
    opened = tie
    for side in range(2):
        for at in range(lengths[side]):
            if tree.place[which, tree.branch[tree.path[side, at]]] >= 0:
                opened = tree.branch[tree.path[side, at]]
    exchange(tree, tie, opened)
