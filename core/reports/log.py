"""The one log of a control room, searched and filtered."""

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from core.codec import encode_sparse
from core.operations.log import KINDS, Entry, Log
from core.operations.room import ControlRoom
from core.reports.order_document import json_bytes
from core.reports.sheet import Heading, Sheet
from core.text import date_and_time, tr


@dataclass(frozen=True)
class Filter:
    """What to look for in the log.

    An entry must pass each part that is given. Case and accents do not count.
    """

    text: str = ""  # words that it all has, in its text, place, order, crew, permit or switches
    incident: int | None = None  # 0 for what belongs to none
    kinds: Collection[str] = ()
    operator: str = ""
    since: datetime | None = None  # these two go by its time as last corrected
    until: datetime | None = None


def search(log: Log, wanted: Filter, after: int = 0) -> list[Entry]:
    """Return the entries that pass, among those `after` the entry of that number."""
    words, operator = _bare(wanted.text).split(), _bare(wanted.operator)

    def passes(e: Entry) -> bool:
        if (wanted.kinds and e.kind not in wanted.kinds) or operator not in _bare(e.operator):
            return False
        time = log.time_of(e.number)
        if not (wanted.since or time) <= time <= (wanted.until or time):
            return False
        parts = e.text, e.where, e.order, e.crew, e.permit, *e.switches, *e.earths
        text = _bare(" ".join(parts)) if words else ""
        return all(word in text for word in words)

    among = (e for e in log.entries[after:] if wanted.incident in (None, e.incident))
    return list(filter(passes, among))


def _bare(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def entry_text(entry: Entry) -> str:
    if entry.step is None or entry.kind == "taken_back":
        return entry.text
    text = tr("Step {number}: {what}", number=entry.step, what=entry.text)
    if entry.crew and entry.kind != "countermanded":
        return tr("{what} ({crew})", what=text, crew=entry.crew)
    return text


@dataclass(frozen=True, eq=False)
class LogExtract:
    network: str
    issued: datetime
    log: Log
    entries: list[Entry]

    @classmethod
    def of(cls, room: ControlRoom, wanted: Filter) -> "LogExtract":
        """Return the entries that pass. No filter drops a drill's first, which says it is one."""
        found = search(room.log, wanted, after=int(bool(room.drill)))
        first = [room.log[1]] if room.drill else []
        return cls(room.network.name, room.clock(), room.log, [*first, *found])

    @property
    def title(self) -> str:
        return tr("Log")

    def sheets(self) -> list[Sheet]:
        headings = [Heading(tr("Entry"), 0), Heading(tr("Time")), Heading(tr("Incident"), 0)]
        headings += map(Heading, (tr("Operator"), tr("Kind"), tr("What"), tr("Corrected")))
        rows = [
            (
                *(e.number, date_and_time(e.time), e.incident or None, e.operator),
                *(tr(KINDS[e.kind]), entry_text(e), self._correction(e)),
            )
            for e in self.entries
        ]
        return [Sheet(self.title, headings, rows)]

    def to_json(self) -> dict[str, Any]:
        entries = [encode_sparse(entry) for entry in self.entries]
        return {"network": self.network, "issued": self.issued.isoformat(), "log": entries}

    def as_json(self) -> bytes:
        return json_bytes(self.to_json())

    def _correction(self, entry: Entry) -> str:
        if entry.number in self.log.taken_back:
            return tr("Taken back")
        time = self.log.time_of(entry.number)
        return date_and_time(time) if time != entry.time and entry.kind != "taken_back" else ""
