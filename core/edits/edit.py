"""One edit to the tables, as a plain value that names its row by key and never by position."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from core.edits.rows import MENTIONS, REFERENCES, key_of
from core.errors import InputError
from core.network.schema import PROFILES, SCHEMA, Cell, cell_text
from core.text import as_typed, mark, tr

EditKind = Literal["cell", "add", "remove", "rename"]
#: New ids, by table and then by the id that they replace.
NewIds = Mapping[str, Mapping[str, str]]

#: By table and column: the tables whose rows a cell there may name.
NAMED: dict[tuple[str, str], list[str]] = {}
for _table, _columns in (*REFERENCES.items(), *MENTIONS.items()):
    for _column in _columns:
        NAMED.setdefault(_column, []).append(_table)

_WORDS = {
    "cell": mark("{table} '{key}': {column} from {old} to {new}"),
    "add": mark("{table} '{key}': added"),
    "remove": mark("{table} '{key}': removed"),
    "rename": mark("{table} '{key}': renamed to '{new}'"),
}


@dataclass(frozen=True)
class Edit:
    """`key` is the row's first cell: its id, its name, or the bus of a source or a contract.

    In a list of edits the renames are made first, so the others go by the new ids.
    """

    kind: EditKind
    table: str
    key: str
    column: str = ""
    old: Cell = None
    #: The cell's new value, or the row's new id.
    new: Cell = None
    #: The cells of a row that is added, or that was removed.
    cells: Mapping[str, Cell] = field(default_factory=dict, hash=False)

    @classmethod
    def cell(cls, table: str, key: str, column: str, new: Cell, old: Cell = None) -> Self:
        return cls("cell", table, key, column, old, new)

    @classmethod
    def add(cls, table: str, cells: Mapping[str, Cell]) -> Self:
        others = {column: cell for column, cell in cells.items() if column != key_of(table)}
        return cls("add", table, cell_text(cells.get(key_of(table))), cells=others)

    @classmethod
    def remove(cls, table: str, key: str) -> Self:
        return cls("remove", table, key)

    @classmethod
    def rename(cls, table: str, key: str, new: str) -> Self:
        return cls("rename", table, key, new=new)

    @property
    def text(self) -> str:
        """The edit in words, in the reader's language."""
        values = {"table": self.table, "key": self.key, "column": self.column}
        return tr(_WORDS[self.kind], **values, old=shown(self.old), new=shown(self.new))

    def named(self) -> list[tuple[str, str]]:
        """Return the table and key of each bus or branch that the edit's new cells refer to."""
        cells = {self.column: self.new} if self.kind == "cell" else {}
        if self.kind == "add":
            cells = {**self.cells, key_of(self.table): self.key}
        return [
            (table, cell_text(cells[column]))
            for table, columns in REFERENCES.items()
            for owner, column in columns
            if owner == self.table and column in cells
        ]

    def with_ids(self, ids: NewIds) -> Self:
        """Return the same edit for tables in which these rows have other ids."""
        if self.table == PROFILES:
            return self

        def follow(column: str, cell: Cell) -> Any:
            own = [self.table] if column == key_of(self.table) else []
            for table in own + NAMED.get((self.table, column), []):
                if cell_text(cell) in ids.get(table, ()):
                    return ids[table][cell_text(cell)]
            return cell

        return replace(
            self,
            key=follow(key_of(self.table), self.key),
            old=follow(self.column, self.old),
            new=follow(self.column, self.new),
            cells={column: follow(column, cell) for column, cell in self.cells.items()},
        )

    def to_json(self) -> dict[str, Any]:
        record: dict[str, Any] = {"kind": self.kind, "table": self.table, "key": self.key}
        if self.kind == "cell":
            return record | {"column": self.column, "old": self.old, "new": self.new}
        return record | ({"new": self.new} if self.kind == "rename" else {"cells": {**self.cells}})

    @classmethod
    def from_json(cls, record: Any) -> Self:
        """Raise `InputError` if the record is not one that `to_json` could have given."""
        match record:
            case {"kind": str(kind), "table": str(table), "key": str(key)} if (
                kind in _WORDS
                and table in (*SCHEMA, PROFILES)
                and isinstance(record.get("cells", {}), dict)
            ):
                column, old, new = record.get("column", ""), record.get("old"), record.get("new")
                cells = {name: _cell(cell) for name, cell in record.get("cells", {}).items()}
                if isinstance(column, str) and bool(column) == (kind == "cell"):
                    return cls(record["kind"], table, key, column, _cell(old), _cell(new), cells)
        raise _not_an_edit(record)


@dataclass(frozen=True)
class Misfit:
    """An edit that was not made. `reason` is a whole sentence."""

    edit: Edit
    reason: str
    #: It is a difference that may be the user's edit, or may be a change in the data.
    undecided: bool = False

    def to_json(self) -> dict[str, Any]:
        flag = {"undecided": True} if self.undecided else {}
        return self.edit.to_json() | {"reason": self.reason} | flag

    @classmethod
    def from_json(cls, record: Any) -> Self:
        edit = Edit.from_json(record)
        if not isinstance(record.get("reason"), str):
            raise _not_an_edit(record)
        return cls(edit, record["reason"], record.get("undecided") is True)


def shown(cell: Cell) -> str:
    """Return a cell as a sentence gives it."""
    if isinstance(cell, float):
        return as_typed(float(f"{cell:.6g}"))
    return cell_text(cell) or tr("(empty)")


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, str):
        return value
    if type(value) in (int, float) and abs(value) < 1e300 and math.isfinite(value):
        return float(value)
    raise _not_an_edit(value)


def _not_an_edit(record: Any) -> InputError:
    return InputError(tr("This is not an edit of a table: {text}", text=str(record)[:80]))
