"""The one thread on which studies, imports and other slow jobs run, one after another."""

import logging
import queue
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, Signal

from core.errors import ReconfigError
from core.monitor import Monitor, Progress

Job = Callable[[Monitor], Any]

_log = logging.getLogger(__name__)
# Qt aborts the process if a running thread is destroyed, and compiling cannot be interrupted.
_unfinished: list["Worker"] = []


class _Ticket(Monitor):
    wants_results = True

    def __init__(self, lane: object, job: Job, post: Callable[..., None]) -> None:
        self.lane, self.job, self.post = lane, job, post
        self.handlers: dict[str, Callable[[Any], None] | None] = {}
        self.dropped = False

    def report(self, progress: Progress) -> None:
        if not self.dropped and self.handlers["progress"]:
            self.post(self, "progress", progress)


class _Thread(QThread):
    def __init__(self) -> None:
        super().__init__()
        self.tickets: queue.SimpleQueue[_Ticket | None] = queue.SimpleQueue()
        self.setStackSize(16 << 20)  # Compiling recurses deeper than some systems' default allows.

    def run(self) -> None:
        while ticket := self.tickets.get():
            if ticket.dropped:
                continue
            try:
                ticket.post(ticket, "done", ticket.job(ticket))
            except Exception as error:
                ticket.post(ticket, "failed", error)


class Worker(QObject):
    """The queue of jobs.

    Their handlers run on the window's thread, and never once one is dropped.
    """

    #: It carries an expected failure of a job that has no `failed` handler.
    failed = Signal(object)
    _posted = Signal(object, str, object)

    def __init__(self) -> None:
        super().__init__()
        self._lanes: dict[object, _Ticket] = {}
        #: It says whether a lane's job must wait. Call `release` when the answer may have changed.
        self.holds: Callable[[object], bool] = lambda lane: False
        self._held: dict[object, _Ticket] = {}
        self._warm_ups: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()
        self._warmer: threading.Thread | None = None
        self._warmer_lock = threading.Lock()
        self._closed = False
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread = _Thread()

    def submit(
        self,
        lane: object,
        job: Job,
        done: Callable[[Any], None],
        progress: Callable[[Progress], None] | None = None,
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        """Queue `job(monitor)`. It supersedes the job in the same `lane`, which is any key."""
        self.drop(lane)
        if not self._closed:
            ticket = self._lanes[lane] = _Ticket(lane, job, self._posted.emit)
            ticket.handlers = {"done": done, "progress": progress, "failed": failed}
            self._held[lane] = ticket
            self.release()

    def release(self) -> None:
        """Queue the jobs that need wait no longer. Others may pass one that waits."""
        for lane in [lane for lane in self._held if not self.holds(lane)]:
            self._thread.tickets.put(self._held.pop(lane))
            self._thread.start()  # With the first job. After that, this does nothing.

    def is_held(self, lane: object) -> bool:
        return lane in self._held

    def busy(self, lane: object = None) -> bool:
        return bool(self._lanes) if lane is None else lane in self._lanes

    def cancel(self, lane: object = None) -> None:
        """Ask one job, or all, to stop early. Each still delivers the best it has."""
        for ticket in self._lanes.values():
            if lane is None or ticket.lane == lane:
                ticket.cancel()

    def drop(self, lane: object) -> None:
        """Stop a job and ignore whatever it still sends."""
        self._held.pop(lane, None)
        if ticket := self._lanes.pop(lane, None):
            ticket.dropped = True
            ticket.cancel()

    def warm(self, warm_up: Callable[[], object]) -> None:
        """Load kernels beside the queue, so that opening a file never waits for them."""
        with self._warmer_lock:
            self._warm_ups.put(warm_up)
            if self._warmer is None:
                self._warmer = threading.Thread(target=self._warm_all, name="warm-up", daemon=True)
                self._warmer.start()

    @property
    def warming(self) -> bool:
        """Return whether a job may still be waiting for its kernels."""
        return self._warmer is not None or bool(self._held)

    def close(self, patience_s: float = 1.0) -> bool:
        """Drop every job and end the threads.

        Return False if one is still busy: then call again, or exit.
        """
        self._closed = True
        for lane in list(self._lanes):
            self.drop(lane)
        self._thread.tickets.put(None)
        deadline = time.monotonic() + patience_s
        ended = self._thread.wait(round(1000 * patience_s))
        if warmer := self._warmer:
            warmer.join(max(0.0, deadline - time.monotonic()))
        if not ended:
            _unfinished.append(self)
        return ended and not self.warming

    def _warm_all(self) -> None:
        while True:
            with self._warmer_lock:
                if self._closed or self._warm_ups.empty():
                    self._warmer = None
                    return
            try:
                self._warm_ups.get()()
            except Exception:  # The study meets the same error when it runs, and shows it then.
                _log.exception("Warming up failed")

    def _deliver(self, ticket: _Ticket, event: str, value: Any) -> None:
        if ticket.dropped:
            return
        if event != "progress":
            del self._lanes[ticket.lane]
        if handler := ticket.handlers[event]:
            handler(value)
        elif isinstance(value, ReconfigError):
            self.failed.emit(value)
        if event == "failed" and not isinstance(value, ReconfigError):
            raise value  # This is a defect, which goes on to the unexpected-error dialog.
