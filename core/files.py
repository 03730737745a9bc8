"""Atomic file writes."""

import os
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from core.errors import WriteError
from core.text import tr

#: On Windows, virus scanners and indexers hold a new file open for a moment.
PAUSES_S = (0.02, 0.1, 0.4)


def write_atomic(path: str | Path, content: bytes) -> None:
    """Replace `path` with `content` in one step, or leave it as it was."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{secrets.token_hex(6)}.tmp"
    try:
        with scratch.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.is_file():
            shutil.copymode(target, scratch)
        replace_patiently(scratch, target)
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def replace_patiently(source: Path, target: Path) -> None:
    for pause_s in PAUSES_S:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause_s)
    source.replace(target)


def unwritable(path: str | Path, error: OSError) -> WriteError:
    text = tr("Cannot write {path}: {cause}.", path=path, cause=error.strerror or error)
    if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113, never raises
        text += " " + tr("If another program has it open, close it there and try again.")
    return WriteError(text)
