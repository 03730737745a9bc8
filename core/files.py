"""Files: the check of a name's ending, a look at the first bytes, and atomic writes."""

import os
import secrets
import shutil
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from core.errors import InputError, WriteError
from core.text import listing, tr

#: On Windows, virus scanners and indexers hold a new file open for a moment.
PAUSES_S = (0.02, 0.1, 0.4)


def head_of(file: Path, size_bytes: int) -> bytes:
    with file.open("rb") as stream:
        return stream.read(size_bytes)


def write_atomic(path: str | Path, *content: bytes | memoryview) -> None:
    """Replace `path` with these pieces of `content` in one step, or leave it as it was."""
    write_pieces(path, content)


def write_pieces(path: str | Path, content: Iterable[bytes | memoryview]) -> None:
    """Do as `write_atomic` does, with pieces that may be made one by one."""
    target = Path(os.path.realpath(path))
    scratch = _scratch_beside(target)
    try:
        with scratch.open("xb") as stream:
            stream.writelines(content)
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


@contextmanager
def written_together(files: Mapping[str, bytes]) -> Iterator[None]:
    """Write these files. If one fails, or the block does, all go back to what they were."""
    with ExitStack() as stack:
        for path, content in files.items():
            stack.enter_context(_written_unless_undone(path, content))
        yield


def write_all(files: Mapping[str, bytes]) -> None:
    """Write all of these files, or none."""
    with written_together(files):
        pass


@contextmanager
def _written_unless_undone(path: str, content: bytes) -> Iterator[None]:
    """Write a file, and put the older one back if the block fails.

    The older file is copied first, so that putting it back needs no room on the disk.
    """
    target = Path(os.path.realpath(path))
    older = _scratch_beside(target)
    try:
        try:
            if existed := target.is_file():
                shutil.copy2(target, older)
        except OSError as error:
            raise unwritable(path, error) from error
        write_atomic(path, content)
        try:
            yield
        except BaseException:
            with suppress(OSError):
                replace_patiently(older, target) if existed else target.unlink()
            raise
    finally:
        with suppress(OSError):
            older.unlink()


def _scratch_beside(target: Path) -> Path:
    return target.parent / f".{secrets.token_hex(6)}.tmp"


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


def check_ending(path: str | Path, endings: Collection[str]) -> str:
    """Return a name's ending in lower case, or raise `InputError` if it is none of these."""
    if (suffix := Path(path).suffix.lower()) not in endings:
        text = tr(
            "{path}: the name must end in one of {endings}.", path=path, endings=listing(endings)
        )
        raise InputError(text)
    return suffix
