"""Basic variable neighbourhood search, after Possagnolo and Romero.

Each open point takes its turn as the centre of the shakes, and is left alone once they have failed
often enough since its feeders last changed. So the work grows with the network, not its square.

Other departures from the paper:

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
    AWAKE,
    UNSETTLED,
    Search,
    descend,
    is_stressed,
    pop,
    push,
    slide,
    trim,
    value_of,
    wake,
)
from core.reconfiguration.feeders import solve
from core.reconfiguration.tree import (
    KEY,
    OPERATIONS,
    RANDOM,
    TRIAL,
    WORK,
    draw,
    exchange_at_random,
    forget,
    step_back,
)
from core.reconfiguration.workspace import WORK_SLICE, Workspace

#: A shaken topology is worth an AC descent if its cost is within this share of its feeders' cost.
NEAR = 0.002
RUNNERS_UP = 16
MOST_DIFFERENCES = 64


@by_address
class Shaker(NamedTuple):
    neighbourhoods: int
    patience: int
    spreads: bool  # whether a gain unsettles the ties around it, or just those that it moved
    failures: Ints  # by tie: rounds of shakes without a gain
    tried: Ints  # a hash table of the KEYs of the trials so far
    runners_up: Ints  # the best trials since the last gain: branches to toggle, then -1
    margin: Floats  # by runner-up: how much worse it is


@inner
def _shake(search: Search, centre: int, exchanges: int) -> bool:
    """Exchange at the centre, then at ties nearby. Return whether a limit matters there."""
    tree, queues, tie = search.tree, search.queues, centre
    bound = False
    for _ in range(exchanges):
        if not tree.closed[tie]:
            wake(search, exchange_at_random(tree, tie))
        at = queues.ends[AWAKE, 0] + draw(tree.tally, queues.ends[AWAKE, 1])
        bound |= is_stressed(tree, search.feeders, tie)
        tie = queues.ring[AWAKE, at % queues.ring.shape[1]]
        bound |= search.held[tie]
    return bound


@inner
def _note_runner_up(search: Search, shaker: Shaker, margin: float) -> None:
    count, worst = search.tree.tally[TRIAL], 0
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
def _accept(search: Search, shaker: Shaker) -> None:
    """Make the trial the incumbent, and start afresh on the ties of the feeders that it changed."""
    tree = search.tree
    for at in range(tree.tally[TRIAL]):
        wake(search, tree.members[TRIAL, at])
    while search.queues.ends[AWAKE, 1]:
        tie = pop(search.queues, AWAKE)
        draw(tree.tally, tie)
        tree.code[tie] = tree.tally[RANDOM]  # Trials that move it may now end differently.
        if shaker.spreads or tree.place[TRIAL, tie] >= 0:
            shaker.failures[tie] = 0
            push(search.queues, UNSETTLED, tie)
    forget(tree, TRIAL)
    for row in range(len(shaker.margin)):
        shaker.margin[row] = np.inf


@inner
def _try(search: Search, shaker: Shaker, centre: int, exchanges: int) -> bool:
    """Shake, descend, and move there or go back. Return whether it gained."""
    tree, feeders = search.tree, search.feeders
    operations, tree.forecast[0] = tree.tally[OPERATIONS], 0.0
    # A large feeder takes long to solve, so there a trial must promise a gain or meet a violation.
    head = max(feeders.head[tree.from_bus[centre]], feeders.head[tree.to_bus[centre]])
    large = head >= 0 and feeders.large[head]
    bound = _shake(search, centre, exchanges)
    # The estimate would undo what a limit forces, so near one it is sometimes left out.
    style = draw(tree.tally, 8)
    direct = style == 0 and (is_stressed(tree, feeders, centre) if large else bound)
    if not direct:
        slide(search, style % 2 == 1)
    if tree.tally[OPERATIONS] > search.most_operations:
        trim(search, direct or style == 1)
        if not direct:
            slide(search, style % 2 == 1)
    while search.queues.ends[AWAKE, 1]:
        pop(search.queues, AWAKE)
    slot = (tree.tally[KEY] >> 24) % len(shaker.tried)
    promising = direct or not large or tree.forecast[0] < -search.operation_price
    if promising and tree.tally[TRIAL] and shaker.tried[slot] != tree.tally[KEY]:
        shaker.tried[slot] = tree.tally[KEY]
        cost, excess, before = solve(tree, feeders, False)
        if direct or cost < (0.0 if large else NEAR * before) or excess < 0:
            for at in range(tree.tally[TRIAL]):
                wake(search, tree.members[TRIAL, at])
            descend(search, False, tree.tally[WORK] + 4 * WORK_SLICE, False)
            cost, excess, _ = solve(tree, feeders, False)
        value = value_of(search, cost, excess, tree.tally[OPERATIONS] - operations)
        if tree.tally[TRIAL] and value < -search.operation_price / 2:
            solve(tree, feeders, True)
            _accept(search, shaker)
            return True
        if tree.tally[TRIAL]:
            _note_runner_up(search, shaker, value)
    while tree.tally[TRIAL]:
        step_back(tree, TRIAL)
    return False


@kernel
def _advance(search: Search, shaker: Shaker, until_work: int) -> bool:
    """Give the unsettled ties their turns. Return whether any gained."""
    tree, queues, gained = search.tree, search.queues, False
    while queues.ends[UNSETTLED, 1] and tree.tally[WORK] < until_work:
        centre = pop(queues, UNSETTLED)
        if tree.closed[centre] or shaker.failures[centre] >= shaker.patience:
            continue
        shaker.failures[centre] += 1
        push(queues, UNSETTLED, centre)
        for exchanges in range(1, shaker.neighbourhoods + 1):
            if _try(search, shaker, centre, exchanges):
                gained = True
                break
    return gained


class Bvns:
    """Improves a workspace's topology, within its limit on operations."""

    def __init__(
        self, space: Workspace, neighbourhoods: int, patience: int, spreads: bool = True
    ) -> None:
        self.space = space
        count, ties = len(space.tree.closed), len(space.ties)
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
        space = self.space
        forget(space.tree, TRIAL)
        space.queue(UNSETTLED, centres)
        work = 10_000  # Short at first, so that early gains are timed closely.
        while space.search.queues.ends[UNSETTLED, 1] and not clock.must_stop:
            report(_advance(space.search, self.shaker, space.work + work))
            work = min(work + work // 4, WORK_SLICE)

    @property
    def fraction(self) -> float:
        """How near the ties are to being settled; a gain sets it back a little."""
        failures = self.shaker.failures[self.space.ties]
        return float(failures.sum()) / max(1, len(failures) * self.shaker.patience)

    def runners_up(self) -> list[Flags]:
        """Other local optima met since the last gain, the best first."""
        found = []
        for row in np.argsort(self.shaker.margin)[: np.isfinite(self.shaker.margin).sum()]:
            closed, toggled = self.space.closed, self.shaker.runners_up[row]
            closed[toggled[toggled >= 0]] ^= True
            found.append(closed)
        return found
