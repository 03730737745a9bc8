"""The account of a file: every class, table, column and property that holds data, and its fate.

A reader first enters what the file holds, whether it knows it or not. Each name is then *used* as
the reader looks it up, or is declared *irrelevant* with a reason. What remains is *unread*.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import chain
from typing import Any

from core.network import guesses
from core.text import mark

#: These sentences report each of the `Amounts`.
TOTALS = {
    "load_kw": mark("Load: {file} kW in the file, {ours} kW read, and {dropped} kW left out."),
    "generation_kw": mark(
        "Generation: {file} kW in the file, {ours} kW read, and {dropped} kW left out."
    ),
    "customers": mark("Customers: {file} in the file, {ours} read, and {dropped} left out."),
}


@dataclass
class Kind:
    """A class of objects or a table. Its fields are the properties or the columns.

    The reader adds a field to `used` in the one function through which it looks fields up. A kind
    none of whose fields was used is unread as a whole, unless `is_read` is set.
    """

    name: str
    rows: int = 0
    #: This counts the rows in which each field holds data.
    held: Counter[str] = field(default_factory=Counter)
    used: set[str] = field(default_factory=set)
    is_read: bool = False

    def enter_row(self, fields: Iterable[str]) -> None:
        """Count one object or row, given the fields in which it holds data."""
        self.rows += 1
        self.held.update(fields)

    def enter_table(self, rows: int, held: Mapping[str, int]) -> None:
        """Count many rows at once, given how many of them hold data in each column."""
        self.rows += rows
        self.held.update({name: count for name, count in held.items() if count})


@dataclass(frozen=True)
class Amounts:
    """What is reconciled between a file and the network that is made from it."""

    load_kw: float = 0.0
    generation_kw: float = 0.0
    customers: float = 0.0

    def __add__(self, other: "Amounts") -> "Amounts":
        return Amounts(*(mine + vars(other)[name] for name, mine in vars(self).items()))


class Account:
    """What a file holds, and what its reader has done with each part."""

    def __init__(self) -> None:
        self.kinds: dict[str, Kind] = {}
        #: This counts the rows that the network does not have, by kind and reason.
        self.dropped: Counter[tuple[str, str]] = Counter()
        self.dropped_amounts = Amounts()
        #: These are the file's own totals, by the names in `Amounts`. A reader gives those that it
        #: can add up from the file's rows, before it drops or places any.
        self.totals: dict[str, float] = {}
        self._reasons: dict[str, str] = {}
        self._patterns: dict[str, str] = {}
        self._on_elements: set[str] = set()
        self._elements: list[tuple[dict[str, Any], str, Collection[str]]] = []

    def kind(self, name: str) -> Kind:
        if name not in self.kinds:
            self.kinds[name] = Kind(name)
        return self.kinds[name]

    def declare_irrelevant(self, reasons: Mapping[str, str]) -> None:
        """Declare names irrelevant.

        `reasons` gives each `mark`ed sentence its names, between spaces.

        A name is `Kind` or `Kind.field`. In it `*` stands for any text, and `?` for one character,
        such as a space.
        """
        for why, names in reasons.items():
            for name in names.split():
                (self._reasons if set(name).isdisjoint("*?[") else self._patterns)[name] = why

    def drop(self, kind: str, reason: str, rows: int = 1, amounts: Amounts | None = None) -> None:
        """Count rows that are left out of the network. `reason` is a `mark`ed sentence."""
        if rows:
            self.dropped[kind, reason] += rows
            self.dropped_amounts += amounts or Amounts()

    def describes(self, row: dict[str, Any], kind: str, fields: Collection[str] = ()) -> None:
        """Say that a row of ours comes from an object of this kind, with data in these fields.

        `row` is that of a device, source, generator or rated branch. Give also each object that
        refers to the element, such as a limit or a control. See `mark_elements`.
        """
        self._elements.append((row, kind, fields))

    def mark_elements(self) -> None:
        """Write in the `assumed` cell of each row what was not read of the objects behind it."""
        unread, found = self.unread(), dict[int, tuple[dict[str, Any], list[str]]]()
        for row, kind, fields in self._elements if unread else ():
            names = [name for name in (kind, *(f"{kind}.{f}" for f in fields)) if name in unread]
            if names:
                found.setdefault(id(row), (row, []))[1].extend(names)
        for row, names in found.values():
            self._on_elements.update(names)
            guesses.assume(row, guesses.UNREAD, names=", ".join(dict.fromkeys(names)))
        self._elements.clear()

    def unread(self) -> dict[str, int]:
        """Return how many rows hold data, for each name that is neither used nor irrelevant.

        The names that have marked an element come first, as orders may rely on those.
        """
        unread = (item for item in self._unused().items() if not self._reason(item[0]))
        return dict(sorted(unread, key=lambda item: item[0] not in self._on_elements))

    def irrelevant(self) -> dict[str, list[str]]:
        """Return, for each reason, the names in this file that it excuses."""
        found: dict[str, list[str]] = {}
        for name in self._unused():
            if reason := self._reason(name):
                found.setdefault(reason, []).append(name)
        return found

    def _unused(self) -> dict[str, int]:
        found: dict[str, int] = {}
        for name, kind in sorted(self.kinds.items()):
            if kind.used or kind.is_read:
                unused = sorted(kind.held.keys() - kind.used)
                found |= {f"{name}.{each}": kind.held[each] for each in unused}
            elif kind.rows:
                found[name] = kind.rows
        return found

    def _reason(self, name: str) -> str:
        """Return why a name is irrelevant, or "". An irrelevant kind excuses its fields too."""
        names = (name, name.partition(".")[0])
        exact = (self._reasons[each] for each in names if each in self._reasons)
        alike = (why for like, why in self._patterns.items() for n in names if fnmatchcase(n, like))
        return next(chain(exact, alike), "")
