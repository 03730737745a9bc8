"""Zip archives."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from core.errors import InputError
from core.formats import limits
from core.text import number, tr


@contextmanager
def opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        if not path.is_file():
            raise InputError(tr("{path}: no such file.", path=path))
        with zipfile.ZipFile(path) as archive:
            yield archive
    # The last three are for a password, an unknown compression, and a damaged name or offset.
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        NotImplementedError,
        ValueError,
    ):
        text = tr("{file} is damaged, incomplete or protected by a password.", file=path.name)
        raise InputError(text) from None


def members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """Without what macOS adds."""
    files = (part for part in archive.infolist() if not part.filename.endswith("/"))
    return [part for part in files if not part.filename.startswith("__MACOSX/")]


def check_unpacked_size(name: str, parts: list[zipfile.ZipInfo]) -> None:
    """The sizes that a zip file declares hold: `zipfile` unpacks no more than that."""
    if sum(part.file_size for part in parts) > limits.MOST_UNPACKED_BYTES:
        limit = number(limits.MOST_UNPACKED_BYTES / limits.MEGABYTE)
        raise InputError(
            tr("{file} unpacks to more than the limit of {limit} MB.", file=name, limit=limit)
        )


def check_sound(name: str, archive: zipfile.ZipFile, parts: list[zipfile.ZipInfo]) -> None:
    """Their size, and their checksums. Call it inside `opened`."""
    check_unpacked_size(name, parts)
    for part in parts:
        with archive.open(part) as stream:
            while stream.read(limits.MEGABYTE):
                pass
