"""Make the studies' clocks count CPU time, so that other work on the machine does not show."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from unittest import mock

from core import monitor
from core.exact import solver


@contextmanager
def cpu_clocks() -> Iterator[None]:
    with (
        mock.patch.object(monitor, "time", SimpleNamespace(perf_counter=time.process_time)),
        mock.patch.dict(solver.SETTINGS, {"timing/clocktype": 1}),
    ):
        yield
