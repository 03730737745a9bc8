"""Local search by branch exchange: on the estimate alone, or each move confirmed by AC flow."""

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
    draw,
    estimate,
    exchange,
)

#: Queues of ties: those whose loop should be looked at again, and those still to be shaken.
AWAKE, UNSETTLED = range(2)
#: How many moved open points are compared when one must go back.
TRIM_SAMPLE = 32


@by_address
class Queues(NamedTuple):
    """First in, first out, and without repeats. `ends` holds each queue's start and length."""

    ring: Ints
    queued: Flags
    ends: Ints


@by_address
class Search(NamedTuple):
    tree: Tree
    feeders: Feeders
    queues: Queues
    held: Flags  # by branch: the estimate would move this tie, but the flow or a limit says no
    resting: Ints  # a hash table of the `_surroundings` in which a tie had no gain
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
def wake(search: Search, branch: int) -> None:
    """Queue the ties of the districts at both ends of a branch, then the branch if it is one."""
    tree, feeders, grid = search.tree, search.feeders, search.feeders.grid
    for end in (tree.from_bus[branch], tree.to_bus[branch]):
        bus = feeders.tied[0, feeders.district[end]]
        while bus >= 0:
            for link in range(grid.first_link[bus], grid.first_link[bus + 1]):
                tie = grid.link_branch[link]
                if tree.movable[tie] and not tree.closed[tie] and tie != branch:
                    push(search.queues, AWAKE, tie)
            bus = feeders.tied[1, bus]
            tree.tally[WORK] += 2
    if not tree.closed[branch]:
        push(search.queues, AWAKE, branch)


@inner
def is_stressed(tree: Tree, feeders: Feeders, branch: int) -> bool:
    """Whether a district or a source at either end of a branch breaks a limit."""
    for bus in (tree.from_bus[branch], tree.to_bus[branch]):
        head = bus if feeders.head[bus] < 0 else feeders.head[bus]
        if feeders.strained[feeders.district[bus]] or feeders.overload[feeders.source_of[head]] > 0:
            return True
    return False


@inner
def best_choice(tree: Tree, tie: int, most_operations: int, reduced: bool) -> tuple[int, float]:
    """The branch to open instead of a tie (-1 if there is none), and the estimated change."""
    found = estimate(tree, tie, most_operations, 0.0 if reduced else np.inf)
    best, least = -1, np.inf
    for side in range(2):
        for at in range(found[side]):
            if tree.change[side, at] < least:
                best, least = tree.choice[side, at], tree.change[side, at]
    return best, least


@kernel
def slide(search: Search, keep_held: bool) -> None:
    """Descend on the estimate, blind to limits, until no awake tie gains. Solves no flow."""
    tree, queues, moved = search.tree, search.queues, False
    while queues.ends[AWAKE, 1]:
        tie = pop(queues, AWAKE)
        if not (tree.closed[tie] or (keep_held and search.held[tie])):
            most = max(search.most_operations, tree.tally[OPERATIONS])
            opened, change = best_choice(tree, tie, most, True)
            if change < -search.operation_price:
                exchange(tree, tie, opened)
                tree.forecast[0] += change
                wake(search, tie)
                moved = True
        if moved and not queues.ends[AWAKE, 1]:  # `wake` knows only the ties of the last flow.
            moved = False
            for at in range(tree.tally[UNSOLVED]):
                push(queues, AWAKE, tree.members[UNSOLVED, at])


@kernel
def trim(search: Search, at_random: bool) -> None:
    """Put open points back, the cheapest first, until the operations are within their limit."""
    tree = search.tree
    while tree.tally[OPERATIONS] > search.most_operations:
        count = tree.tally[MOVED]
        first, compared = draw(tree.tally, count), 0
        best_tie, best, least = -1, -1, np.inf
        for at in range(count):
            tie = tree.members[MOVED, (first + at) % count]
            if not tree.closed[tie]:
                opened, change = best_choice(tree, tie, tree.tally[OPERATIONS] - 1, False)
                compared += opened >= 0
                if change < least:
                    best_tie, best, least = tie, opened, change
                if compared >= (1 if at_random else TRIM_SAMPLE):
                    break
        if best < 0:
            return
        exchange(tree, best_tie, best)
        tree.forecast[0] += least
        wake(search, best)


@inner
def value_of(search: Search, cost: float, excess: float, operations: int) -> float:
    """The change of the penalised objective; an excess too small to be a violation is rounding."""
    penalty = PENALTY * excess if abs(excess) > 1e-8 else 0.0
    return cost + penalty + search.operation_price * operations


@inlined
def _surroundings(search: Search, tie: int) -> int:
    """A hash of a tie, its two feeders and the operations that are left."""
    tree = search.tree
    total = 3 * tree.mark[tie] + min(search.most_operations - tree.tally[OPERATIONS], 16)
    for end in (tree.from_bus[tie], tree.to_bus[tie]):
        bus, key = end, 0
        while tree.up[bus] >= 0:
            key, bus = tree.key[bus], tree.up[bus]
        total += key
    return total


@inner
def _value(search: Search) -> tuple[float, float]:
    """The penalised objective, and the excess, above those of the last flow that was kept."""
    cost, excess, _ = solve(search.tree, search.feeders, False)
    return value_of(search, cost, excess, search.tree.tally[OPERATIONS]), excess


@inner
def _best_by_flow(search: Search, tie: int, every: bool, base: float) -> int:
    tree = search.tree
    found = estimate(tree, tie, search.most_operations, np.inf if every else 1.0)
    best, least, tempted = -1, -search.operation_price / 2, False
    for side in range(2):
        previous, at = 0.0, 0
        while at < found[side] and (every or tree.change[side, at] <= tree.doubt[side, at]):
            tempted |= tree.change[side, at] < -search.operation_price
            opened = tree.choice[side, at]
            exchange(tree, tie, opened)
            value = _value(search)[0] - base
            exchange(tree, opened, tie)
            if value < least:
                best, least = opened, value
            if value > previous + 5 * search.operation_price:
                break
            previous, at = value, at + 1 + at // 3  # Strides lengthen along a long loop.
    search.held[tie] = tempted and best < 0
    return best


@kernel
def descend(search: Search, thorough: bool, until_work: int, keep: bool) -> None:
    """Descend by AC flow. Unless it is to `keep` each move's flow, they pile up as unsolved.

    Each side of a loop is walked from the tie until the objective rises. Unless `thorough` or
    beside a violation, a choice is solved only if its estimate leaves room for a gain.
    """
    tree, feeders, queues, moved = search.tree, search.feeders, search.queues, False
    base, excess = _value(search)
    while queues.ends[AWAKE, 1] and tree.tally[WORK] < until_work:
        tie = pop(queues, AWAKE)
        key = _surroundings(search, tie)
        slot = (key >> 8) % len(search.resting)
        if not tree.closed[tie] and (keep or excess > 1e-8 or search.resting[slot] != key):
            every = thorough or excess > 1e-8 or is_stressed(tree, feeders, tie)
            best = _best_by_flow(search, tie, every, base)
            if best < 0:
                search.resting[slot] = key
            else:
                exchange(tree, tie, best)
                if keep:
                    solve(tree, feeders, True)
                base, excess = _value(search)
                wake(search, best)
                moved = True
        if moved and not queues.ends[AWAKE, 1]:
            moved = False
            for at in range(tree.tally[UNSOLVED]):
                wake(search, tree.members[UNSOLVED, at])
