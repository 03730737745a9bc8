"""Batches of faults on all cores, with progress, a time limit and a way to cancel."""

import math
import time
from collections import defaultdict, deque
from collections.abc import Callable, Container, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial
from typing import Any, Self

from core.cores import usable_cores
from core.monitor import Clock, Monitor
from core.network.model import Network
from core.network.schema import PHASE_TABLES
from core.restoration.study import warm_up
from core.screening.options import ScreeningOptions
from core.screening.problem import Case
from core.screening.search import Batch, FaultPlanner, Finding
from core.text import duration, number, tr
from core.workers.base import WorkerDied
from core.workers.choice import workers_at

CASES_PER_BATCH = 8
GOLDEN_RATIO = 1.618033988749895
REPORT_EVERY_S, WAIT_S = 0.05, 0.01
#: The time left is first given after this long, and goes by the pace over this long.
FIRST_GUESS_S, PACE_S = 1.0, 20.0
#: A worker takes a second or two to start, so each needs this much work ahead of it.
WORK_PER_WORKER_S = 2.0
#: Before any fault is timed, this many buses are taken to be that much work.
BUSES_PER_WORKER = 2500
#: A worker gets about this much work in one task, and holds its next task already, so that it
#: never waits for this process.
TASK_S, TASKS_AHEAD = 0.1, 2
#: Under a time limit a case may take this many even shares of the time left: most need far less.
SHARES_PER_CASE = 2
#: Results go by survey, and by the index of their case.
Found = dict[tuple[int, int], Any]


def make_batches(
    cases: Sequence[Case], surveys: int, done: Container[tuple[int, int]] = ()
) -> deque[Batch]:
    """Return batches spread over the network, so that the first are typical and progress is even.

    Those that touch many feeders take longest: none comes late, where it would leave cores idle.
    Those that are `done`, by survey and index, are left out.
    """
    groups = defaultdict(list)
    for index, case in enumerate(cases):
        groups[case.near].append((index, case.faults))
    batches = [
        Batch(survey, near, left)
        for near, members in groups.items()
        for first in range(0, len(members), CASES_PER_BATCH)
        for survey in range(surveys)
        if (
            left := tuple(
                each
                for each in members[first : first + CASES_PER_BATCH]
                if (survey, each[0]) not in done
            )
        )
    ]

    def place(batch: Batch) -> float:
        return batch.cases[0][0] * GOLDEN_RATIO % 1 * (0.7 if len(batch.near) > 4 else 1)

    return deque(sorted(batches, key=place))


class _Stopped(Exception):
    """The run has been stopped, so the case in hand is abandoned."""


class Runner:
    """A pool that plans faults. Its workers live until it is left, so it can `run` many times.

    They are on this computer, or else at the address of a Dask `scheduler`.
    """

    def __init__(
        self,
        kind: type[FaultPlanner],
        network: Network,
        options: ScreeningOptions,
        monitor: Monitor | None,
        scheduler: str | None = None,
    ) -> None:
        network.movable(options.lock)  # Refuse unknown ids before the kernels load.
        self.found: Found = {}
        self.total = self._done_before = 0
        self.cores = options.workers or usable_cores()
        self._waiting: deque[Batch] = deque()
        self._sent: dict[Future[Any], list[Batch]] = {}
        self._report: Callable[[], None] = lambda: None
        self._pace: deque[tuple[float, int]] = deque()
        # This thread works too, except beside a window, which needs the GIL to draw.
        is_beside_window = monitor is not None and monitor.wants_results and self.cores > 1
        self._started, self._most = 0, self.cores - (not is_beside_window)
        set_up = partial(_planner_in_worker, kind, _for_pickling(network), options)
        with ExitStack() as stack:
            self.workers = stack.enter_context(workers_at(scheduler, set_up))
            if not options.feeder:  # They load their kernels while this process does.
                self._recruit(len(network.buses) // BUSES_PER_WORKER)
            _warm_up(network, options)
            self.clock = Clock(monitor, options.time_limit)
            self.planner = kind(network, options, self._tick)
            stack.pop_all()
        self._begun_s = self._reported_s = self.clock.seconds

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.workers.close()

    @property
    def done(self) -> int:
        return len(self.found)

    def run(self, batches: Sequence[Batch], report: Callable[[], None]) -> Found:
        """Return what the batches find.

        Once the clock has stopped, some are missing and no more run.
        """
        self._done_before += self.done
        self.found, self.total, self._report = {}, sum(len(b.cases) for b in batches), report
        if self.clock.must_stop:
            return self.found
        self._waiting.extend(batches)
        self._pace.clear()
        with suppress(_Stopped):
            while self.done < self.total:
                if self._waiting and self.workers.is_local and self.workers.ready < self.cores:
                    for survey, index, found in self.planner.run(self._take()):
                        self.found[survey, index] = found
                else:
                    wait(self._sent, WAIT_S, FIRST_COMPLETED) if self._sent else time.sleep(WAIT_S)
                self._tick()
        return self.found

    def report_faults(self, done: int, count: int, interim: Any = None) -> None:
        message = tr("{done} of {count} faults screened", done=number(done), count=number(count))
        self.report(message, interim)

    def report(self, message: str, interim: Any = None) -> None:
        """Report how far the run has come, with the time that is left."""
        if (left_s := self._left_s()) is not None:
            message = tr("{done}, about {time} left", done=message, time=duration(left_s))
        self.clock.report(fraction=self.done / self.total, message=message, result=interim)

    def _take(self) -> Batch:
        batch = self._waiting.popleft()
        if self.clock.time_limit_s is None:
            return batch
        left_s = max(self.clock.time_limit_s - self.clock.seconds, 0)
        share = SHARES_PER_CASE * max(self.workers.ready, 1) / max(self.total - self.done, 1)
        return replace(batch, seconds_each=left_s * min(share, 0.5))

    def _tick(self) -> None:
        self._collect()
        if self.clock.must_stop:
            raise _Stopped
        self._send()
        if self.clock.seconds - self._reported_s >= REPORT_EVERY_S:
            self._reported_s = self.clock.seconds
            # A study that runs again and again is likely to go on for as long as it has.
            ahead_s = self._case_s() * (self.total - self.done + self._done_before)
            self._recruit(int(min(ahead_s / max(WORK_PER_WORKER_S, 1e-9), self._started + 1)))
            self._report()

    def _collect(self) -> None:
        for future in [each for each in self._sent if each.done()]:
            batches = self._sent.pop(future)
            try:
                self.found |= {(at, index): each for at, index, each in self.workers.result(future)}
            except WorkerDied:
                if not self.workers.is_local:  # Dask has tried other workers already.
                    raise
                self._waiting.extend(batches)

    def _send(self) -> None:
        """Send tasks to the workers.

        They get smaller towards the end, so that all finish together.
        """
        ready = self.workers.ready
        while self._waiting and len(self._sent) < TASKS_AHEAD * ready:
            if len(self._sent) >= ready >= len(self._waiting) and self.workers.is_local:
                return  # One of the last would wait behind another while a core is idle.
            share = len(self._waiting) / (TASKS_AHEAD * (ready + 1))
            batch_s = self._case_s() * len(self._waiting[0].cases) + 1e-9
            batches = [self._take() for _ in range(max(int(min(TASK_S / batch_s, share)), 1))]
            self._sent[self.workers.submit(_run_batches, batches)] = batches

    def _case_s(self) -> float:
        """Return the seconds of one core that a case has taken so far."""
        spent_s = (self.clock.seconds - self._begun_s) * (self.workers.ready + 1)
        return spent_s / (self._done_before + self.done + CASES_PER_BATCH)

    def _recruit(self, count: int) -> None:
        """Start workers up to `count`.

        One that dies is not replaced: this process does its share.
        """
        while self._started < min(count, self._most):
            self._started += 1
            with suppress(WorkerDied):
                self.workers.add()

    def _left_s(self) -> float | None:
        """Return the time left at the recent pace, since workers join as it goes."""
        self._pace.append((self.clock.seconds, self.done))
        while self._pace[0][0] < self._pace[-1][0] - PACE_S:
            self._pace.popleft()
        then_s, done_then = self._pace[0]
        if self.done == done_then or (spent_s := self.clock.seconds - then_s) < FIRST_GUESS_S:
            return None
        left_s = spent_s / (self.done - done_then) * (self.total - self.done)
        return min(left_s, max((self.clock.time_limit_s or math.inf) - self.clock.seconds, 0))


def _warm_up(network: Network, options: ScreeningOptions) -> None:
    warm_up(options.method, network.as_studied(options.balanced).per_phase)


def _for_pickling(network: Network) -> Network:
    """Return a copy without the indexes, which another thread may add while it is being pickled."""
    tables = ("buses", "branches", "switches", "generators", *PHASE_TABLES)
    return replace(network, **{name: replace(getattr(network, name)) for name in tables})


def _planner_in_worker(
    kind: type[FaultPlanner], network: Network, options: ScreeningOptions, monitor: Monitor
) -> FaultPlanner:
    def tick() -> None:
        if monitor.cancelled:
            raise _Stopped

    _warm_up(network, options)
    return kind(network, options, tick)


def _run_batches(planner: FaultPlanner, batches: Sequence[Batch]) -> list[Finding]:
    return [finding for batch in batches for finding in planner.run(batch)]
