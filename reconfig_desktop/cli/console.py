"""Messages for the person who started the program."""

import ctypes
import re
import sys

_ERROR_ICON = 0x10


def tell(message: str) -> None:
    """One line on standard error, whatever line breaks or escape codes a file's text holds."""
    line = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", message)
    if sys.stderr:
        print("reconfig:", line, file=sys.stderr, flush=True)
    elif sys.platform == "win32":  # The window's launcher has no console.
        ctypes.windll.user32.MessageBoxW(None, line, "Reconfig", _ERROR_ICON)
