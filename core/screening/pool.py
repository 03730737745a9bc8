"""Worker processes that take batches from a shared queue.

Threads would not do, as planning and verifying hold the GIL for much of a fault's time.
`multiprocessing` would either fork a process that runs Qt or import the caller's main script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from queue import SimpleQueue
from typing import IO, Self

from core.network.model import Network
from core.network.schema import PHASE_TABLES
from core.screening.search import Batch, FaultPlanner, Finding

#: A worker holds its next batch already, so that it never waits for the parent's GIL.
BATCHES_AHEAD = 2
IDLE_S = 0.005


class Pool:
    """A worker that fails, or never starts, leaves its batches in `waiting` for the caller."""

    def __init__(
        self,
        planner: FaultPlanner,
        waiting: deque[Batch],
        allot: Callable[[Batch], Batch] = lambda batch: batch,
    ) -> None:
        self.waiting, self.findings = waiting, SimpleQueue[Finding]()
        self.processes: list[subprocess.Popen[bytes]] = []
        self.started = 0
        self._planner, self._allot, self._closed = planner, allot, threading.Event()
        self._ready: set[int] = set()
        self._threads: list[threading.Thread] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._closed.set()
        for process in self.processes:
            process.kill()
        for thread in self._threads:
            thread.join()

    @property
    def ready(self) -> int:
        """How many workers are taking batches."""
        return len(self._ready)

    def take(self) -> Batch | None:
        try:
            return self._allot(self.waiting.popleft())
        except IndexError:
            return None

    def start_worker(self) -> None:
        self.started += 1
        if not sys.executable or getattr(sys, "frozen", False):
            return
        try:
            process = subprocess.Popen(
                # -P: a folder named `core` in the working directory must not be imported.
                [sys.executable, "-P", "-m", "core.screening.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=worker_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError:
            return
        thread = threading.Thread(target=self._serve, args=(process,), daemon=True)
        self.processes.append(process)
        self._threads.append(thread)
        thread.start()

    def _serve(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin and process.stdout
        held: deque[Batch] = deque()
        with suppress(OSError, EOFError, pickle.UnpicklingError), process:
            try:
                own = self._planner
                _send((type(own), _private(own.network), own.options), process.stdin)
                pickle.load(process.stdout)
                self._ready.add(process.pid)
                while not self._closed.is_set():
                    while len(held) < BATCHES_AHEAD and (batch := self.take()):
                        held.append(batch)
                        _send(batch, process.stdin)
                    if not held:
                        self._closed.wait(IDLE_S)
                        continue
                    for finding in pickle.load(process.stdout):
                        self.findings.put(finding)
                    held.popleft()
            finally:
                self._ready.discard(process.pid)
                self.waiting.extend(held)


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _private(network: Network) -> Network:
    """A copy without the indexes, which another thread may add while it is being pickled."""
    tables = ("buses", "branches", "switches", "generators", *PHASE_TABLES)
    named = {name: replace(getattr(network, name)) for name in tables}
    return replace(network, **named)


def worker_environment() -> dict[str, str]:
    """The caller's import path, and no idle threads for linear algebra that is never done."""
    return os.environ | {
        "PYTHONPATH": os.pathsep.join(os.path.realpath(entry) for entry in sys.path),
        "OPENBLAS_NUM_THREADS": "1",
    }
