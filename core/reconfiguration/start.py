"""Spanning trees by Prim's algorithm, and the meshed flow that weights the first one."""

import numpy as np

from core.jit import inner, kernel
from core.network.model import Complexes, Floats, Ints
from core.powerflow.grid import Grid
from core.reconfiguration.tree import STAMP, WORK, Tree, sum_loop, toggle, trace_loop

MESHED_PASSES = 12


@inner
def _push(heap: Ints, keys: Floats, size: int, link: int, key: float) -> None:
    at = size
    while at and keys[(at - 1) // 2] < key:
        heap[at], keys[at] = heap[(at - 1) // 2], keys[(at - 1) // 2]
        at = (at - 1) // 2
    heap[at], keys[at] = link, key


@inner
def _pop(heap: Ints, keys: Floats, size: int) -> int:
    """Take the link with the largest key off the heap, whose size is then `size`."""
    top, at = heap[0], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and keys[child + 1] > keys[child]:
            child += 1
        if keys[child] <= keys[size]:
            break
        heap[at], keys[at] = heap[child], keys[child]
        at = child
    heap[at], keys[at] = heap[size], keys[size]
    return top


@kernel
def prim(tree: Tree, grid: Grid, roots: Ints, weight: Floats, heap: Ints, keys: Floats) -> None:
    """Grow the tree anew from the sources, always by the heaviest branch that leads to a new bus.

    A branch that cannot move keeps its state. `heap` and `keys` are scratch, one cell a branch.
    The tree's currents are stale until its feeders are solved.
    """
    tree.counters[STAMP] += 1
    stamp, size, rooted = tree.counters[STAMP], 0, 0
    for bus in roots:
        tree.seen[bus] = stamp
    while size or rooted < len(roots):
        if rooted < len(roots):
            bus = roots[rooted]
            rooted += 1
        else:
            size -= 1
            link = _pop(heap, keys, size)
            bus, branch = grid.link_bus[link], grid.link_branch[link]
            if tree.seen[bus] == stamp:
                continue
            tree.seen[bus], tree.branch[bus] = stamp, branch
            tree.up[bus] = tree.from_bus[branch] + tree.to_bus[branch] - bus
        for link in range(grid.first_link[bus], grid.first_link[bus + 1]):
            branch = grid.link_branch[link]
            usable = tree.movable[branch] or tree.closed[branch]
            if usable and tree.seen[grid.link_bus[link]] != stamp:
                _push(heap, keys, size, link, weight[branch] if tree.movable[branch] else np.inf)
                size += 1
    for branch in range(len(tree.closed)):
        used = branch in (tree.branch[tree.from_bus[branch]], tree.branch[tree.to_bus[branch]])
        if tree.movable[branch] and used != tree.closed[branch]:
            toggle(tree, branch)
    tree.counters[WORK] += 8 * len(tree.closed)


@kernel
def _close_loops(tree: Tree, ties: Ints, current: Complexes, through: Complexes) -> None:
    """Correct each loop's current in turn, until the drops around every loop cancel."""
    for _ in range(MESHED_PASSES):
        for tie in ties:
            lengths = trace_loop(tree, tie)
            resistance = sum_loop(tree, tie, lengths, current)
            for part in range(current.shape[1] if resistance > 0 else 0):
                across = tree.drop[0, part] - tree.drop[1, part] - tree.r[tie] * through[tie, part]
                step = across * (1 / resistance)
                through[tie, part] += step
                for side in range(2):
                    for at in range(lengths[side]):
                        current[tree.path[side, at], part] += step if side else -step


def meshed_flow(tree: Tree, ties: Ints) -> Floats:
    """Return each branch's current with the `ties` closed too, as a weighted root mean square.

    The loops are closed on the resistances alone, which gives the flow of least loss.
    """
    current = tree.current.copy()
    through = np.zeros((len(tree.closed), current.shape[1]), np.complex128)
    _close_loops(tree, ties, current, through)
    fed = tree.up >= 0
    through[tree.branch[fed]] = current[fed]
    return np.sqrt((through.real**2 + through.imag**2).sum(axis=1))
