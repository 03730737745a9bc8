"""Find the next best topologies, and the best one for each number of operations."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from core.monitor import Clock
from core.network.model import Flags
from core.reconfiguration.bvns import Bvns
from core.reconfiguration.descent import undo_extra_operations
from core.reconfiguration.feeders import PENALTY, solve
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.tree import estimate, exchange
from core.reconfiguration.workspace import Workspace

#: Every number of switch pairs up to this is searched. After it, each is 1.5 times the last.
EVERY_PAIR_UP_TO = 30
#: How many of the most promising ties are shaken for each number of pairs.
CENTRES = 24
#: All the numbers of pairs together get as many shakes as a search of this many ties.
ALL_CENTRES = 100
#: How many branches on each side of an open point are tried for a next best topology.
NEAREST = 3


def next_best(workspace: Workspace, found: list[Flags], count: int, clock: Clock) -> list[Flags]:
    """Return the `count` best topologies among `found` and their neighbours, best first."""
    waiting: dict[bytes, float] = {}
    for closed in found[: 2 * count]:
        workspace.adopt(closed)
        waiting[closed.tobytes()] = workspace.value
        if clock.must_stop:
            break
    chosen: dict[bytes, Flags] = {}
    while waiting and len(chosen) < count:
        best = min(waiting, key=waiting.__getitem__)
        del waiting[best]
        chosen[best] = np.frombuffer(best, bool).copy()
        if len(chosen) < count and not clock.must_stop:
            workspace.adopt(chosen[best])
            waiting |= {key: v for key, v in _neighbours(workspace, count + 3) if key not in chosen}
            waiting = dict(sorted(waiting.items(), key=lambda item: item[1])[:count])
    return list(chosen.values())


def _neighbours(workspace: Workspace, ties: int) -> Iterator[tuple[bytes, float]]:
    """Yield the topologies one exchange away at the most promising ties, with their values."""
    tree, search = workspace.tree, workspace.search
    value = workspace.value - search.operation_price * workspace.operations
    for tie in workspace.promising_ties()[:ties]:
        lengths = estimate(tree, tie, search.most_operations, np.inf)
        for opened in [b for s in (0, 1) for b in tree.choice[s, : min(lengths[s], NEAREST)]]:
            exchange(tree, tie, opened)
            cost, excess, _ = solve(tree, workspace.feeders, False)
            key, price = tree.closed.tobytes(), search.operation_price * workspace.operations
            exchange(tree, opened, tie)
            yield key, value + cost + PENALTY * excess + price


def by_operations(
    workspace: Workspace,
    best: Flags,
    options: ReconfigurationOptions,
    clock: Clock,
    report: Callable[[float], None],
) -> list[Flags]:
    """Return the best topology found within each limit on operations, up to what `best` takes.

    Each limit is searched from the answer to the one below, and then from the one above.
    """
    problem = workspace.problem
    limits = _limits(problem.loops, problem.operations(best))
    centres = max(1, len(limits)) * min(CENTRES, len(workspace.ties))
    patience = math.ceil(options.patience * min(1, ALL_CENTRES / centres))
    found: dict[int, tuple[float, Flags]] = {}
    workspace.start(from_normal=True)
    for done, limit in enumerate(limits):
        if clock.must_stop:
            break
        workspace.limit_operations(limit)
        _improve(workspace, options.neighbourhoods, patience, clock)
        found[limit] = workspace.value, workspace.closed
        report((done + 1) / len(limits))
    above = best
    for limit in reversed(found):
        if clock.must_stop or limit > problem.loops + 2 * EVERY_PAIR_UP_TO:
            above = found[limit][1]
            continue
        workspace.adopt(above)
        workspace.limit_operations(limit)
        undo_extra_operations(workspace.search, False)
        solve(workspace.tree, workspace.feeders, True)
        workspace.descend(clock, workspace.promising_ties()[:CENTRES])
        if workspace.value < found[limit][0] - workspace.search.operation_price:
            _improve(workspace, options.neighbourhoods, patience, clock)
            found[limit] = workspace.value, workspace.closed
        above = found[limit][1]
    workspace.limit_operations(problem.max_operations)
    return [closed for _, closed in found.values()]


def _limits(loops: int, most: int) -> list[int]:
    """Return the limits on operations to search. Opening each closed loop takes one."""
    limits, pairs = [], 0 if loops else 1
    while loops + 2 * pairs <= most:
        limits.append(loops + 2 * pairs)
        pairs += 1 if pairs < EVERY_PAIR_UP_TO else pairs // 2
    return limits


def _improve(workspace: Workspace, neighbourhoods: int, patience: int, clock: Clock) -> None:
    """Run a short search, in which the most promising ties get the free operations first."""
    ties, room = workspace.promising_ties(), workspace.search.most_operations - workspace.operations
    workspace.descend(clock, ties[: CENTRES + room])
    Bvns(workspace, neighbourhoods, patience, spreads=False).run(clock, ties[:CENTRES])
