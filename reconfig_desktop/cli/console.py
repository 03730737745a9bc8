"""Messages for the person who started the program."""

import ctypes
import sys

from core.text import printable

_ERROR_ICON = 0x10


def tell(message: str) -> None:
    """Print one line on standard error."""
    line = printable(message)
    if sys.stderr:
        print("reconfig:", line, file=sys.stderr, flush=True)
    elif sys.platform == "win32":  # The window's launcher has no console.
        ctypes.windll.user32.MessageBoxW(None, line, "Reconfig", _ERROR_ICON)
