"""Basic variable neighbourhood search (BVNS), after Possagnolo and Romero.

A *shake* makes a few random branch exchanges, and a descent follows it. Together they are a
*trial*, which replaces the best topology so far if it gains. Each open point takes its turn as the
centre of the shakes. It is *settled*, and left alone, once they have failed often enough since its
feeders last changed. So the work grows with the size of the network, and not with its square.

It also departs from the paper in these ways:

- The meshed flow that weights the first tree is solved on resistances alone, with fixed currents:
  that is the flow of least loss, and it cannot diverge.
- The exchanges of one shake are on neighbouring feeders, since those far apart do not interact.
- A second descent confirms each move by AC flow: the estimate sees no limits.
- The upper voltage limit and source ratings are penalised too.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.jit import inner, kernel
from core.monitor import Clock
from core.network.model import Flags, Floats, Ints
from core.reconfiguration.descent import (
    TO_CHECK,
    TO_SHAKE,
    DescentArrays,
    descend,
    descend_on_estimate,
    is_near_violation,
    pop,
    push,
    queue_ties_near,
    undo_extra_operations,
    value_of,
)
from core.reconfiguration.feeders import solve
from core.reconfiguration.tree import (
    KEY,
    OPERATIONS,
    RANDOM,
    TRIAL,
    WORK,
    clear_set,
    exchange_at_random,
    random_below,
    step_back,
)
from core.reconfiguration.workspace import WORK_SLICE, Workspace

#: A shaken topology is worth an AC descent if its cost is within this share of its feeders' cost.
NEAR = 0.002
RUNNERS_UP = 16
MOST_DIFFERENCES = 64


@by_address
class Shaker(NamedTuple):
    """The settings of the shakes, and what they have tried so far."""

    neighbourhoods: int
    patience: int
    spreads: bool  # whether a gain unsettles the ties around it, or just those that it moved
    failures: Ints  # by tie: rounds of shakes without a gain
    tried: Ints  # a hash table of the KEYs of the trials so far
    runners_up: Ints  # the best trials since the last gain: branches to toggle, then -1
    margin: Floats  # by runner-up: how much worse it is


@inner
def _shake(search: DescentArrays, centre: int, exchanges: int) -> bool:
    """Exchange at the centre, and then at ties nearby. Return whether a limit matters there."""
    tree, queues, tie = search.tree, search.queues, centre
    meets_limit = False
    for _ in range(exchanges):
        if not tree.closed[tie]:
            queue_ties_near(search, exchange_at_random(tree, tie))
        at = queues.ends[TO_CHECK, 0] + random_below(tree.counters, queues.ends[TO_CHECK, 1])
        meets_limit |= is_near_violation(tree, search.feeders, tie)
        tie = queues.ring[TO_CHECK, at % queues.ring.shape[1]]
        meets_limit |= search.held[tie]
    return meets_limit


@inner
def _note_runner_up(search: DescentArrays, shaker: Shaker, margin: float) -> None:
    """Keep the trial among the runners-up, if it is worse than the best by little enough."""
    count, worst = search.tree.counters[TRIAL], 0
    for row in range(len(shaker.margin)):
        if abs(shaker.margin[row] - margin) < search.operation_price:
            return
        if shaker.margin[row] > shaker.margin[worst]:
            worst = row
    if margin < shaker.margin[worst] and count <= MOST_DIFFERENCES:
        shaker.margin[worst] = margin
        for at in range(MOST_DIFFERENCES):
            shaker.runners_up[worst, at] = search.tree.members[TRIAL, at] if at < count else -1


@inner
def _accept(search: DescentArrays, shaker: Shaker) -> None:
    """Make the trial the best topology, and shake the ties of the changed feeders afresh."""
    tree = search.tree
    for at in range(tree.counters[TRIAL]):
        queue_ties_near(search, tree.members[TRIAL, at])
    while search.queues.ends[TO_CHECK, 1]:
        tie = pop(search.queues, TO_CHECK)
        random_below(tree.counters, tie)
        tree.code[tie] = tree.counters[RANDOM]  # Trials that move it may now end differently.
        if shaker.spreads or tree.place[TRIAL, tie] >= 0:
            shaker.failures[tie] = 0
            push(search.queues, TO_SHAKE, tie)
    clear_set(tree, TRIAL)
    for row in range(len(shaker.margin)):
        shaker.margin[row] = np.inf


@inner
def _try(search: DescentArrays, shaker: Shaker, centre: int, exchanges: int) -> bool:
    """Shake and descend. Keep the result if it gains, or else undo it, and return which."""
    tree, feeders = search.tree, search.feeders
    operations, tree.forecast[0] = tree.counters[OPERATIONS], 0.0
    # A large feeder takes long to solve, so there a trial must promise a gain or meet a violation.
    head = max(feeders.head[tree.from_bus[centre]], feeders.head[tree.to_bus[centre]])
    large = head >= 0 and feeders.large[head]
    meets_limit = _shake(search, centre, exchanges)
    # The estimate would undo what a limit forces, so near one it is sometimes left out.
    style = random_below(tree.counters, 8)
    direct = style == 0 and (is_near_violation(tree, feeders, centre) if large else meets_limit)
    if not direct:
        descend_on_estimate(search, style % 2 == 1)
    if tree.counters[OPERATIONS] > search.most_operations:
        undo_extra_operations(search, direct or style == 1)
        if not direct:
            descend_on_estimate(search, style % 2 == 1)
    while search.queues.ends[TO_CHECK, 1]:
        pop(search.queues, TO_CHECK)
    slot = (tree.counters[KEY] >> 24) % len(shaker.tried)
    promising = direct or not large or tree.forecast[0] < -search.operation_price
    if promising and tree.counters[TRIAL] and shaker.tried[slot] != tree.counters[KEY]:
        shaker.tried[slot] = tree.counters[KEY]
        cost, excess, before = solve(tree, feeders, False)
        if direct or cost < (0.0 if large else NEAR * before) or excess < 0:
            for at in range(tree.counters[TRIAL]):
                queue_ties_near(search, tree.members[TRIAL, at])
            descend(search, False, tree.counters[WORK] + 4 * WORK_SLICE, False)
            cost, excess, _ = solve(tree, feeders, False)
        value = value_of(search, cost, excess, tree.counters[OPERATIONS] - operations)
        if tree.counters[TRIAL] and value < -search.operation_price / 2:
            solve(tree, feeders, True)
            _accept(search, shaker)
            return True
        if tree.counters[TRIAL]:
            _note_runner_up(search, shaker, value)
    while tree.counters[TRIAL]:
        step_back(tree, TRIAL)
    return False


@kernel
def _advance(search: DescentArrays, shaker: Shaker, until_work: int) -> bool:
    """Give the unsettled ties their turns. Return whether any gained."""
    tree, queues, gained = search.tree, search.queues, False
    while queues.ends[TO_SHAKE, 1] and tree.counters[WORK] < until_work:
        centre = pop(queues, TO_SHAKE)
        if tree.closed[centre] or shaker.failures[centre] >= shaker.patience:
            continue
        shaker.failures[centre] += 1
        push(queues, TO_SHAKE, centre)
        for exchanges in range(1, shaker.neighbourhoods + 1):
            if _try(search, shaker, centre, exchanges):
                gained = True
                break
    return gained


class Bvns:
    """Improves a workspace's topology, within its limit on operations."""

    def __init__(
        self, workspace: Workspace, neighbourhoods: int, patience: int, spreads: bool = True
    ) -> None:
        self.workspace = workspace
        count, ties = len(workspace.tree.closed), len(workspace.ties)
        self.shaker = Shaker(
            neighbourhoods=int(max(1, min(neighbourhoods, ties))),
            patience=int(patience),
            spreads=spreads,
            failures=np.zeros(count, np.int64),
            tried=np.zeros(4096 + 64 * ties, np.int64),
            runners_up=np.zeros((RUNNERS_UP, MOST_DIFFERENCES), np.int64),
            margin=np.full(RUNNERS_UP, np.inf),
        )

    def run(
        self, clock: Clock, centres: Ints, report: Callable[[bool], None] = lambda _: None
    ) -> None:
        """Shake until every tie is settled. `report(gained)` is called every few milliseconds."""
        workspace = self.workspace
        clear_set(workspace.tree, TRIAL)
        workspace.queue(TO_SHAKE, centres)
        work = 10_000  # Short at first, so that early gains are timed closely.
        while workspace.search.queues.ends[TO_SHAKE, 1] and not clock.must_stop:
            report(_advance(workspace.search, self.shaker, workspace.work + work))
            work = min(work + work // 4, WORK_SLICE)

    @property
    def fraction(self) -> float:
        """Return the share of the search that is done. A gain sets it back a little."""
        failures = self.shaker.failures[self.workspace.ties]
        return float(failures.sum()) / max(1, len(failures) * self.shaker.patience)

    def runners_up(self) -> list[Flags]:
        """Return the other local optima that were met since the last gain, the best first."""
        found = []
        for row in np.argsort(self.shaker.margin)[: np.isfinite(self.shaker.margin).sum()]:
            closed, toggled = self.workspace.closed, self.shaker.runners_up[row]
            closed[toggled[toggled >= 0]] ^= True
            found.append(closed)
        return found
