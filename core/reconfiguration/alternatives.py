"""Beside the best topology: the next best, and the best for each number of operations."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from core.monitor import Clock
from core.network.model import Flags
from core.reconfiguration.bvns import Bvns
from core.reconfiguration.descent import trim
from core.reconfiguration.feeders import PENALTY, solve
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.tree import estimate, exchange
from core.reconfiguration.workspace import Workspace

#: Every number of switch pairs up to this is searched; beyond it, each is half as many again.
EVERY_PAIR_UP_TO = 30
#: How many of the most promising ties are shaken for each number of pairs.
CENTRES = 24
#: All the numbers of pairs together get as many shakes as a search of this many ties.
ALL_CENTRES = 100
#: How many branches on each side of an open point are tried for a next best topology.
NEAREST = 3


def next_best(space: Workspace, found: list[Flags], count: int, clock: Clock) -> list[Flags]:
    """The `count` best of `found` and their neighbours, by best-first search."""
    waiting: dict[bytes, float] = {}
    for closed in found[: 2 * count]:
        space.adopt(closed)
        waiting[closed.tobytes()] = space.value
        if clock.must_stop:
            break
    chosen: dict[bytes, Flags] = {}
    while waiting and len(chosen) < count:
        best = min(waiting, key=waiting.__getitem__)
        del waiting[best]
        chosen[best] = np.frombuffer(best, bool).copy()
        if len(chosen) < count and not clock.must_stop:
            space.adopt(chosen[best])
            waiting |= {key: v for key, v in _neighbours(space, count + 3) if key not in chosen}
            waiting = dict(sorted(waiting.items(), key=lambda item: item[1])[:count])
    return list(chosen.values())


def _neighbours(space: Workspace, ties: int) -> Iterator[tuple[bytes, float]]:
    tree, search = space.tree, space.search
    value = space.value - search.operation_price * space.operations
    for tie in space.promising_ties()[:ties]:
        lengths = estimate(tree, tie, search.most_operations, np.inf)
        for opened in [b for s in (0, 1) for b in tree.choice[s, : min(lengths[s], NEAREST)]]:
            exchange(tree, tie, opened)
            cost, excess, _ = solve(tree, space.feeders, False)
            key, price = tree.closed.tobytes(), search.operation_price * space.operations
            exchange(tree, opened, tie)
            yield key, value + cost + PENALTY * excess + price


def by_operations(
    space: Workspace,
    best: Flags,
    options: ReconfigurationOptions,
    clock: Clock,
    report: Callable[[float], None],
) -> list[Flags]:
    """The best topology found within each limit on operations, up to what `best` takes.

    Each limit is searched from the answer to the one below, and then from the one above.
    """
    problem = space.problem
    limits = _limits(problem.loops, problem.operations(best))
    centres = max(1, len(limits)) * min(CENTRES, len(space.ties))
    patience = math.ceil(options.patience * min(1, ALL_CENTRES / centres))
    found: dict[int, tuple[float, Flags]] = {}
    space.start(from_normal=True)
    for done, limit in enumerate(limits):
        if clock.must_stop:
            break
        space.limit_operations(limit)
        _improve(space, options.neighbourhoods, patience, clock)
        found[limit] = space.value, space.closed
        report((done + 1) / len(limits))
    above = best
    for limit in reversed(found):
        if clock.must_stop or limit > problem.loops + 2 * EVERY_PAIR_UP_TO:
            above = found[limit][1]
            continue
        space.adopt(above)
        space.limit_operations(limit)
        trim(space.search, False)
        solve(space.tree, space.feeders, True)
        space.descend(clock, space.promising_ties()[:CENTRES])
        if space.value < found[limit][0] - space.search.operation_price:
            _improve(space, options.neighbourhoods, patience, clock)
            found[limit] = space.value, space.closed
        above = found[limit][1]
    space.limit_operations(problem.max_operations)
    return [closed for _, closed in found.values()]


def _limits(loops: int, most: int) -> list[int]:
    limits, pairs = [], 0 if loops else 1
    while loops + 2 * pairs <= most:
        limits.append(loops + 2 * pairs)
        pairs += 1 if pairs < EVERY_PAIR_UP_TO else pairs // 2
    return limits


def _improve(space: Workspace, neighbourhoods: int, patience: int, clock: Clock) -> None:
    """A short search, in which the most promising ties get the free operations first."""
    ties, room = space.promising_ties(), space.search.most_operations - space.operations
    space.descend(clock, ties[: CENTRES + room])
    Bvns(space, neighbourhoods, patience, spreads=False).run(clock, ties[:CENTRES])
