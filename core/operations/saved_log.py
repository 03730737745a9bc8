"""The log as data for a study file. Each entry is encoded once, however often it is saved."""

import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Mapping
from datetime import datetime
from itertools import compress
from typing import Any

import numpy as np

from core.codec import Record, decode, encode_sparse
from core.operations.log import KINDS, Entry, Log
from core.text import with_recipes

#: An entry that has more buses than this, which earlier entries have named, saves them as bits.
MOST_REPEATED = 64
_TIMES = ("time", "new_time", "repair_time")


class SavedLog(list[dict[str, Any]]):
    """The entries as JSON data, which must not be changed. `content` is their text in the file."""

    content = b""
    log = Log()  # that it was made from
    #: The buses that its entries name, each with its place in the order of first mention.
    buses: Mapping[str, int] = {}


def log_to_json(log: Log) -> SavedLog:
    known: SavedLog = log.saved or SavedLog()
    buses = dict(known.buses) if len(known) < len(log) else {}
    if new := [_packed(encode_sparse(entry), buses) for entry in log.entries[len(known) :]]:
        text = json.dumps(with_recipes(new), separators=(",", ":"))[1:-1].encode()
        content = b",".join((known.content, text)) if known else text
        known = log.saved = SavedLog(known + new)
        known.content, known.buses, known.log = content, buses, log
    return known


def log_from_json(saved: Any) -> Log:
    if isinstance(saved, SavedLog):
        return saved.log
    buses: dict[str, None] = {}
    records = decode(list[Record], saved)
    return Log(_entry(number, _unpacked(each, buses)) for number, each in enumerate(records, 1))


def _packed(saved: dict[str, Any], buses: dict[str, int]) -> dict[str, Any]:
    """Return an entry's record, in which the buses that earlier entries have named are bits.

    A feeder's thousands of buses go off and come back many times, and so are named only once.
    """
    for key in (key for key in ("off", "back") if key in saved):
        known = [buses[name] for name in saved[key] if name in buses]
        new = [name for name in saved[key] if name not in buses]
        if len(known) > MOST_REPEATED:
            bits = np.zeros(len(buses), bool)
            bits[known] = True
            saved[key] = new
            saved[f"{key}_again"] = b64encode(zlib.compress(np.packbits(bits).tobytes())).decode()
        for name in new:
            buses.setdefault(name, len(buses))
    return saved


def _unpacked(saved: Record, buses: dict[str, None]) -> Record:
    for key in ("off", "back"):
        named = decode(list[str], saved[key]) if key in saved else []
        if packed := saved.get(f"{key}_again"):
            try:
                data = zlib.decompressobj().decompress(b64decode(packed), len(buses) // 8 + 1)
            except zlib.error as error:
                raise ValueError(key) from error
            bits = np.unpackbits(np.frombuffer(data, np.uint8)).tolist()
            saved = {**saved, key: sorted([*compress(buses, bits), *named])}
        buses.update(dict.fromkeys(named))
    return saved


def read_time(text: str) -> datetime:
    """Return a saved time. One with no offset is taken as this computer's local time."""
    time = datetime.fromisoformat(text)
    try:
        return time if time.tzinfo else time.astimezone()
    except OSError as error:  # Windows knows no local time before 1970.
        raise ValueError(text) from error


def _entry(number: int, saved: Record) -> Entry:
    given = {key: value for key, value in saved.items() if value is not None}
    entry = decode(Entry, given | {key: read_time(given[key]) for key in _TIMES if key in given})
    if entry.number != number or entry.kind not in KINDS or not 0 <= (entry.corrects or 0) < number:
        raise ValueError(number)
    return entry
