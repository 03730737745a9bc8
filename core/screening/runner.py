"""Batches of faults on all cores, with progress, a time limit and a way to cancel."""

import math
import time
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Self

from core.cores import usable_cores
from core.monitor import Clock, Monitor
from core.network.model import Network
from core.restoration.study import warm_up
from core.screening.options import ScreeningOptions
from core.screening.pool import Pool
from core.screening.problem import Case
from core.screening.search import Batch, FaultPlanner
from core.text import duration, number, tr

CASES_PER_BATCH = 8
GOLDEN_RATIO = 1.618033988749895
REPORT_EVERY_S, WAIT_S = 0.05, 0.01
#: The time left is first given after this long, and goes by the pace over this long.
FIRST_GUESS_S, PACE_S = 1.0, 20.0
#: A worker takes a second or two to start, so each needs this much work ahead of it.
WORK_PER_WORKER_S = 2.0
#: Under a time limit a case may take this many even shares of the time left: most need far less.
SHARES_PER_CASE = 2
#: By survey and index.
Found = dict[tuple[int, int], Any]


def make_batches(cases: Sequence[Case], surveys: int) -> deque[Batch]:
    """Spread over the network, so that the first rows are typical and progress is even.

    Those that touch many feeders take longest: none comes late, where it would leave cores idle.
    """
    groups = defaultdict(list)
    for index, case in enumerate(cases):
        groups[case.near].append((index, case.faults))
    batches = [
        Batch(survey, near, tuple(members[first : first + CASES_PER_BATCH]))
        for near, members in groups.items()
        for first in range(0, len(members), CASES_PER_BATCH)
        for survey in range(surveys)
    ]

    def place(batch: Batch) -> float:
        return batch.cases[0][0] * GOLDEN_RATIO % 1 * (0.7 if len(batch.near) > 4 else 1)

    return deque(sorted(batches, key=place))


class _Stopped(Exception):
    """Abandons the case in hand."""


class Runner:
    """Its workers live until it is left, so it can `run` many times."""

    def __init__(
        self,
        kind: type[FaultPlanner],
        network: Network,
        options: ScreeningOptions,
        monitor: Monitor | None,
    ) -> None:
        network.movable(options.lock)  # Refuse unknown ids before the kernels load.
        warm_up(options.method)
        self.clock = Clock(monitor, options.time_limit)
        self.found: Found = {}
        self.total = self._done_before = 0
        self.cores = options.workers or usable_cores()
        self.planner = kind(network, options, self._tick)
        self.pool = Pool(self.planner, deque(), self._allot)
        self._report: Callable[[], None] = lambda: None
        self._pace: deque[tuple[float, int]] = deque()
        self._begun_s = self._reported_s = self.clock.seconds

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.pool.__exit__()

    @property
    def done(self) -> int:
        return len(self.found)

    def run(self, batches: Sequence[Batch], report: Callable[[], None]) -> Found:
        """Once the clock has stopped it, some are missing, and nothing more is run."""
        pool, self._done_before = self.pool, self._done_before + self.done
        self.found, self.total, self._report = {}, sum(len(b.cases) for b in batches), report
        if self.clock.must_stop:
            return self.found
        pool.waiting.extend(batches)
        self._pace.clear()
        with suppress(_Stopped):
            while self.done < self.total:
                if pool.ready < self.cores and (batch := pool.take()):
                    for finding in self.planner.run(batch):
                        pool.findings.put(finding)
                else:
                    time.sleep(WAIT_S)
                self._tick()
        self._collect()
        return self.found

    def report_faults(self, done: int, count: int, interim: Any = None) -> None:
        message = tr("{done} of {count} faults screened", done=number(done), count=number(count))
        if (left_s := self._left_s()) is not None:
            message = tr("{done}, about {time} left", done=message, time=duration(left_s))
        self.clock.report(fraction=self.done / self.total, message=message, result=interim)

    def _allot(self, batch: Batch) -> Batch:
        if self.clock.time_limit_s is None:
            return batch
        left_s = max(self.clock.time_limit_s - self.clock.seconds, 0)
        share = SHARES_PER_CASE * max(self.pool.ready, 1) / max(self.total - self.done, 1)
        return replace(batch, seconds_each=left_s * min(share, 0.5))

    def _tick(self) -> None:
        self._collect()
        if self.clock.must_stop:
            raise _Stopped
        if self.clock.seconds - self._reported_s >= REPORT_EVERY_S:
            self._reported_s = self.clock.seconds
            self._recruit()
            self._report()

    def _collect(self) -> None:
        while not self.pool.findings.empty():
            survey, index, found = self.pool.findings.get()
            self.found[survey, index] = found

    def _recruit(self) -> None:
        """This thread works too, except beside a window, which needs the GIL to draw."""
        most = self.cores if self.clock.monitor.wants_results and self.cores > 1 else self.cores - 1
        spent_s = (self.clock.seconds - self._begun_s) * (self.pool.ready + 1)
        # A study that runs again and again is likely to go on for as long as it has.
        left = self.total - self.done + self._done_before
        ahead_s = spent_s / (self._done_before + self.done + CASES_PER_BATCH) * left
        if self.pool.started < most and ahead_s > WORK_PER_WORKER_S * (self.pool.started + 1):
            self.pool.start_worker()

    def _left_s(self) -> float | None:
        """At the pace of the last few seconds, since workers join as it goes."""
        self._pace.append((self.clock.seconds, self.done))
        while self._pace[0][0] < self._pace[-1][0] - PACE_S:
            self._pace.popleft()
        then_s, done_then = self._pace[0]
        if self.done == done_then or (spent_s := self.clock.seconds - then_s) < FIRST_GUESS_S:
            return None
        left_s = spent_s / (self.done - done_then) * (self.total - self.done)
        return min(left_s, max((self.clock.time_limit_s or math.inf) - self.clock.seconds, 0))
