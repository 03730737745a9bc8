"""Slow work that the user waits for, such as writing a large workbook."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from PySide6.QtCore import QCoreApplication, QEventLoop

PAINT_EVERY_S = 0.05


def wait_for(job: Callable[[], None]) -> None:
    """Run `job`, which touches no widget, on a thread of its own, and raise what it raises.

    The window goes on painting, but takes no input: it cannot be closed on a half-written file.
    The worker will not do, since a study may hold it for minutes.
    """
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(job)
        while wait([running], PAINT_EVERY_S).not_done:
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        running.result()
