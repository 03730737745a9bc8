"""Messages for the person who started the program."""

import ctypes
import sys

from core.text import printable

_ERROR_ICON = 0x10


def tell(*lines: str) -> None:
    """Print one message on standard error. It is one line, unless that is a terminal."""
    is_terminal = bool(sys.stderr) and sys.stderr.isatty()
    line = ("\n" if is_terminal else " ").join(map(printable, lines))
    if sys.stderr:
        print("reconfig:", line, file=sys.stderr, flush=True)
    elif sys.platform == "win32":  # The window's launcher has no console.
        ctypes.windll.user32.MessageBoxW(None, line, "Reconfig", _ERROR_ICON)
