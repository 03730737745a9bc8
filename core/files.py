"""Atomic file writes."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from core.errors import WriteError
from core.text import tr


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
        scratch.replace(target)
    except OSError as error:
        raise WriteError(
            tr("Cannot write {path}: {cause}.", path=path, cause=error.strerror or error)
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()
