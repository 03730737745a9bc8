"""How a running study reports progress and is stopped."""

import math
import time
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Progress:
    """A running study's report.

    `cost` and `lower_bound` are the best so far, and a `result` is fit to show.
    """

    fraction: float | None = None
    message: str = ""
    seconds: float = 0.0
    cost: float | None = None
    lower_bound: float | None = None
    result: Any = None


class Monitor:
    """The link to a running study.

    Override `report` to follow the study. A cancelled study returns the best it has.
    """

    #: This says whether `report` wants interim results, which take time to build and verify.
    wants_results = False
    cancelled = False

    def cancel(self) -> None:
        self.cancelled = True

    def report(self, progress: Progress) -> None:
        """Take a report. It comes on the study's thread, at most every few tens of milliseconds."""


#: A search's results may still be worked on for this long after it has had to stop.
GRACE_S = 0.5


class OutOfTime(Exception):
    """The deadline has passed, so this piece of work is given up."""


class Clock:
    """A study's one deadline. It runs from when the kernels are ready."""

    def __init__(self, monitor: Monitor | None, time_limit_s: float | None = None) -> None:
        self.monitor = monitor or Monitor()
        self.time_limit_s = time_limit_s
        self._started = time.perf_counter()
        self._cancelled_s = math.inf

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def must_stop(self) -> bool:
        out_of_time = self.time_limit_s is not None and self.seconds >= self.time_limit_s
        return out_of_time or self.monitor.cancelled

    @property
    def overdue(self) -> bool:
        """Return whether the grace after the time limit, or after a cancel, is used up too."""
        if self.monitor.cancelled:
            self._cancelled_s = min(self._cancelled_s, self.seconds)
        limit_s = math.inf if self.time_limit_s is None else self.time_limit_s
        return self.seconds >= min(limit_s, self._cancelled_s) + GRACE_S

    def report(self, **progress: Any) -> None:
        self.monitor.report(Progress(seconds=self.seconds, **progress))


class Muted(Monitor):
    """A monitor that passes on a cancellation, but keeps another study's progress from the user."""

    def __init__(self, outer: Monitor) -> None:
        self.outer = outer

    @property
    def cancelled(self) -> bool:  # type: ignore[override]
        return self.outer.cancelled
