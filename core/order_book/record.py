"""The file in which a book keeps its entries and the data that they were made from.

Its first line has the format's version and a checksum. The rest is compressed JSON.
"""

import hashlib
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from core.codec import decode
from core.errors import InputError
from core.order_book.changes import Change
from core.order_book.data import Data
from core.order_book.entry import Entry, Stamp
from core.text import from_recipe, tr

MARK, VERSION = b"reconfig-book", 1


@dataclass(frozen=True, eq=False)
class Record:
    name: str  # of its network
    data: Data
    entries: tuple[Entry, ...] = ()
    stamp: Stamp = Stamp()  # noqa: RUF009  It is frozen.
    asked: Mapping[str, Any] = field(default_factory=dict)  # the options, by name
    engine: str = ""
    wording: str = ""
    feeders: tuple[str, ...] | None = ()  # those that it covers; None for all
    last_number: int = 0  # No number is given twice, as a page with it may still be about.
    changes: tuple[Change, ...] = ()  # of its last edition
    #: By the name of each file that it has written: the checksum, and a digest of what it shows.
    files: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    def is_of(self, name: str, data: Data) -> bool:
        """A new import may have another name, and an edit may change every impedance."""
        ends = ("id", "from_bus", "to_bus")
        is_like = data.shares_with(self.data, (*ends, "r_ohm")) >= 0.5
        is_kin = name == self.name and data.shares_with(self.data, ends) > 0
        return is_like or is_kin or data.version == self.data.version

    def as_bytes(self) -> bytes:
        parts = {"data": self.data.rows, "entries": [each.to_record() for each in self.entries]}
        body = zlib.compress(json.dumps(vars(self) | parts).encode(), 3)
        return b"%s %d %s\n%s" % (MARK, VERSION, checksum(body).encode(), body)


def read_record(path: Path) -> Record | None:
    """Return None if there is no such file. Raises `InputError` for one that cannot be used."""
    try:
        if not path.exists():
            return None
        head, _, body = (path.read_bytes() if path.is_file() else b"").partition(b"\n")
    except OSError as error:
        cause = error.strerror or error
        raise InputError(tr("Cannot read {path}: {cause}.", path=path, cause=cause)) from None
    try:
        mark, version, expected = head.split()
        if mark == MARK and int(version) > VERSION:
            raise InputError(tr("{path} is a book of a later version of Reconfig.", path=path))
        if mark != MARK or expected.decode() != checksum(body):
            raise ValueError(mark)
        saved = json.loads(zlib.decompress(body), object_hook=from_recipe)
        entries = tuple(map(Entry.from_record, saved["entries"]))
        return decode(Record, saved, data=Data(saved["data"]), entries=entries)
    except (LookupError, TypeError, ValueError, zlib.error):
        text = tr(
            "{path} is damaged, or is no book of Reconfig. Make the book again in an empty folder.",
            path=path,
        )
        raise InputError(text) from None


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
