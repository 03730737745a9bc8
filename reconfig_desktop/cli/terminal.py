"""Progress on a terminal."""

import sys
from typing import Self

from core.monitor import Monitor, Progress


class TerminalMonitor(Monitor):
    """Keeps one line up to date on standard error, unless that is a file or a pipe."""

    def __init__(self) -> None:
        self._line = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._show("")

    def report(self, progress: Progress) -> None:
        self._show(progress.message)

    def _show(self, line: str) -> None:
        if line != self._line and sys.stderr and sys.stderr.isatty():
            print(f"\r{line:{len(self._line)}}\r", end="", file=sys.stderr, flush=True)
        self._line = line
