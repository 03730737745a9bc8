"""Local search by branch exchange, either on the estimated loss alone or confirmed by AC flow."""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.jit import inlined, inner, kernel
from core.network.model import Flags, Ints
from core.reconfiguration.feeders import PENALTY, Feeders, solve
from core.reconfiguration.tree import (
    MOVED,
    OPERATIONS,
    UNSOLVED,
    WORK,
    Tree,
    estimate,
    exchange,
    random_below,
)

#: The two queues: the ties whose loop should be looked at again, and those still to be shaken.
TO_CHECK, TO_SHAKE = range(2)
#: How many moved open points are compared when one must go back.
TRIM_SAMPLE = 32


@by_address
class Queues(NamedTuple):
    """Queues of ties, first in and first out, in which no tie stands twice.

    `ends` holds each queue's start in its `ring`, and its length.
    """

    ring: Ints
    queued: Flags
    ends: Ints


@by_address
class DescentArrays(NamedTuple):
    """All the arrays that a descent reads and writes."""

    tree: Tree
    feeders: Feeders
    queues: Queues
    held: Flags  # by branch: the estimate would move this tie, but the flow or a limit says no
    no_gain: Ints  # a hash table of the `_surroundings` in which a tie had no gain
    most_operations: int
    operation_price: float  # next to nothing: of two equal topologies, the nearer wins


@inlined
def push(queues: Queues, which: int, tie: int) -> None:
    if not queues.queued[which, tie]:
        at = (queues.ends[which, 0] + queues.ends[which, 1]) % queues.ring.shape[1]
        queues.ring[which, at], queues.queued[which, tie] = tie, True
        queues.ends[which, 1] += 1


@inlined
def pop(queues: Queues, which: int) -> int:
    tie = queues.ring[which, queues.ends[which, 0]]
    queues.ends[which, 0] = (queues.ends[which, 0] + 1) % queues.ring.shape[1]
    queues.ends[which, 1] -= 1
    queues.queued[which, tie] = False
    return tie


@inner
def queue_ties_near(search: DescentArrays, branch: int) -> None:
    """Queue the ties of the districts at both ends of a branch, and the branch if it is open."""
    tree, feeders, grid = search.tree, search.feeders, search.feeders.grid
    for end in (tree.from_bus[branch], tree.to_bus[branch]):
        bus = feeders.tied[0, feeders.district[end]]
        while bus >= 0:
            for link in range(grid.first_link[bus], grid.first_link[bus + 1]):
                tie = grid.link_branch[link]
                if tree.movable[tie] and not tree.closed[tie] and tie != branch:
                    push(search.queues, TO_CHECK, tie)
            bus = feeders.tied[1, bus]
            tree.counters[WORK] += 2
    if not tree.closed[branch]:
        push(search.queues, TO_CHECK, branch)


@inner
def is_near_violation(tree: Tree, feeders: Feeders, branch: int) -> bool:
    """Return whether a district or a source at either end of a branch breaks a limit."""
    for bus in (tree.from_bus[branch], tree.to_bus[branch]):
        head = bus if feeders.head[bus] < 0 else feeders.head[bus]
        if (
            feeders.breaks_limit[feeders.district[bus]]
            or feeders.overload[feeders.source_of[head]] > 0
        ):
            return True
    return False


@inner
def best_choice(tree: Tree, tie: int, most_operations: int, reduced: bool) -> tuple[int, float]:
    """Return the branch to open in place of a tie, or -1, and the estimated change of loss."""
    found = estimate(tree, tie, most_operations, 0.0 if reduced else np.inf)
    best, least = -1, np.inf
    for side in range(2):
        for at in range(found[side]):
            if tree.change[side, at] < least:
                best, least = tree.choice[side, at], tree.change[side, at]
    return best, least


@kernel
def descend_on_estimate(search: DescentArrays, keep_held: bool) -> None:
    """Descend on the estimated loss until no queued tie gains.

    It solves no flow, and so sees no limit. With `keep_held`, the ties that the AC flow has refused
    to move stay where they are.
    """
    tree, queues, moved = search.tree, search.queues, False
    while queues.ends[TO_CHECK, 1]:
        tie = pop(queues, TO_CHECK)
        if not (tree.closed[tie] or (keep_held and search.held[tie])):
            most = max(search.most_operations, tree.counters[OPERATIONS])
            opened, change = best_choice(tree, tie, most, True)
            if change < -search.operation_price:
                exchange(tree, tie, opened)
                tree.forecast[0] += change
                queue_ties_near(search, tie)
                moved = True
        if (
            moved and not queues.ends[TO_CHECK, 1]
        ):  # `queue_ties_near` knows only the ties of the last flow.
            moved = False
            for at in range(tree.counters[UNSOLVED]):
                push(queues, TO_CHECK, tree.members[UNSOLVED, at])


@kernel
def undo_extra_operations(search: DescentArrays, at_random: bool) -> None:
    """Put open points back, the cheapest first, until the operations are within their limit."""
    tree = search.tree
    while tree.counters[OPERATIONS] > search.most_operations:
        count = tree.counters[MOVED]
        first, compared = random_below(tree.counters, count), 0
        best_tie, best, least = -1, -1, np.inf
        for at in range(count):
            tie = tree.members[MOVED, (first + at) % count]
            if not tree.closed[tie]:
                opened, change = best_choice(tree, tie, tree.counters[OPERATIONS] - 1, False)
                compared += opened >= 0
                if change < least:
                    best_tie, best, least = tie, opened, change
                if compared >= (1 if at_random else TRIM_SAMPLE):
                    break
        if best < 0:
            return
        exchange(tree, best_tie, best)
        tree.forecast[0] += least
        queue_ties_near(search, best)


@inner
def value_of(search: DescentArrays, cost: float, excess: float, operations: int) -> float:
    """Return the change of the penalised objective. A tiny excess is taken for rounding."""
    penalty = PENALTY * excess if abs(excess) > 1e-8 else 0.0
    return cost + penalty + search.operation_price * operations


@inlined
def _surroundings(search: DescentArrays, tie: int) -> int:
    """Return a hash of a tie, its two feeders and the operations that are left."""
    tree = search.tree
    total = 3 * tree.mark[tie] + min(search.most_operations - tree.counters[OPERATIONS], 16)
    for end in (tree.from_bus[tie], tree.to_bus[tie]):
        bus, key = end, 0
        while tree.up[bus] >= 0:
            key, bus = tree.key[bus], tree.up[bus]
        total += key
    return total


@inner
def _value(search: DescentArrays) -> tuple[float, float]:
    """Return how far the penalised objective and the excess are above the last kept flow's."""
    cost, excess, _ = solve(search.tree, search.feeders, False)
    return value_of(search, cost, excess, search.tree.counters[OPERATIONS]), excess


@inner
def _best_by_flow(search: DescentArrays, tie: int, every: bool, base: float) -> int:
    """Return the branch of a tie's loop that the AC flow finds best to open, or else -1."""
    tree = search.tree
    found = estimate(tree, tie, search.most_operations, np.inf if every else 1.0)
    best, least, estimate_gains = -1, -search.operation_price / 2, False
    for side in range(2):
        previous, at = 0.0, 0
        while at < found[side] and (every or tree.change[side, at] <= tree.uncertainty[side, at]):
            estimate_gains |= tree.change[side, at] < -search.operation_price
            opened = tree.choice[side, at]
            exchange(tree, tie, opened)
            value = _value(search)[0] - base
            exchange(tree, opened, tie)
            if value < least:
                best, least = opened, value
            if value > previous + 5 * search.operation_price:
                break
            previous, at = value, at + 1 + at // 3  # Strides lengthen along a long loop.
    search.held[tie] = estimate_gains and best < 0
    return best


@kernel
def descend(search: DescentArrays, thorough: bool, until_work: int, keep: bool) -> None:
    """Descend by AC flow, until no queued tie gains or the count of work is `until_work`.

    With `keep`, each move's flow becomes the one that later moves are measured from. Each side of a
    loop is walked from the tie until the objective rises. A choice is solved only if its estimate
    leaves room for a gain, unless the descent is `thorough` or a limit is broken nearby.
    """
    tree, feeders, queues, moved = search.tree, search.feeders, search.queues, False
    base, excess = _value(search)
    while queues.ends[TO_CHECK, 1] and tree.counters[WORK] < until_work:
        tie = pop(queues, TO_CHECK)
        key = _surroundings(search, tie)
        slot = (key >> 8) % len(search.no_gain)
        if not tree.closed[tie] and (keep or excess > 1e-8 or search.no_gain[slot] != key):
            every = thorough or excess > 1e-8 or is_near_violation(tree, feeders, tie)
            best = _best_by_flow(search, tie, every, base)
            if best < 0:
                search.no_gain[slot] = key
            else:
                exchange(tree, tie, best)
                if keep:
                    solve(tree, feeders, True)
                base, excess = _value(search)
                queue_ties_near(search, best)
                moved = True
        if moved and not queues.ends[TO_CHECK, 1]:
            moved = False
            for at in range(tree.counters[UNSOLVED]):
                queue_ties_near(search, tree.members[UNSOLVED, at])
