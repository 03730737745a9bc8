"""Tables in one spelling, so that two of them differ only where they mean something different.

A file may leave a default out or write it, and give a number as text. Some cells follow from rows
of other tables, and are empty here, since only those rows can be edited.
"""

import math
from collections.abc import Iterator
from functools import cached_property

from core.edits.consequences import FROM_PHASES
from core.edits.rows import cells_of, keys_of, texts_of
from core.network.blanks import default_switch
from core.network.schema import (
    PHASE_KVAR,
    PHASE_KW,
    SCHEMA,
    Cell,
    Column,
    Table,
    Tables,
    cell_number,
    cell_text,
)

#: Numbers that differ by less than this share are equal: a spreadsheet rounds the last digits.
ROUNDING = 1e-9
_COLUMNS = {table: {c.name: c for c in columns} for table, columns in SCHEMA.items()}
#: By table and column: the tables whose rows decide that cell of the bus or branch that they name.
_DECIDED_BY = {
    **{("branches", column): ("phase_lines", "phase_windings") for column in FROM_PHASES},
    ("branches", "state"): ("switches",),
    ("buses", "shunt_kvar"): ("phase_shunts",),
}
_PARTS = {"p_kw": PHASE_KW, "q_kvar": PHASE_KVAR}


class PlainTable:
    """One table by key. Each column is worked out when it is first asked for."""

    def __init__(self, tables: Tables, name: str) -> None:
        self._tables, self.name = tables, name
        self._columns: dict[str, list[Cell]] = {}
        self._decided: dict[tuple[str, ...], set[str]] = {}

    @cached_property
    def keys(self) -> list[str]:
        return keys_of(self._tables, self.name)

    @cached_property
    def index(self) -> dict[str, int]:
        return {key: row for row, key in enumerate(self.keys)}

    @cached_property
    def names(self) -> list[str]:
        """Its columns but the key: those of the schema, and then the user's own."""
        given = self._tables.get(self.name, Table()).columns
        return list(dict.fromkeys([*_COLUMNS[self.name], *given]))[1:]

    def column(self, name: str) -> list[Cell]:
        if name not in self._columns:
            self._columns[name] = self._read(name)
        return self._columns[name]

    def cell(self, key: str, column: str) -> Cell:
        return self.column(column)[self.index[key]]

    def row(self, key: str) -> dict[str, Cell]:
        """Return a row's cells, without its key and without those that are empty."""
        cells = ((name, self.column(name)[self.index[key]]) for name in self.names)
        return {name: cell for name, cell in cells if cell is not None}

    def decided(self, column: str) -> set[str]:
        """Return the keys of the rows in which this column follows from another table."""
        others = _DECIDED_BY.get((self.name, column), ())
        if others not in self._decided:
            owner = "bus" if self.name == "buses" else "branch"
            self._decided[others] = {k for t in others for k in texts_of(self._tables, t, owner)}
        return self._decided[others]

    def _read(self, name: str) -> list[Cell]:
        given = cells_of(self._tables, self.name, name)
        spelt = {cell: plain_cell(self.name, name, cell) for cell in set(given)}
        if (self.name, name) == ("branches", "switch"):
            blank = default_switch(self._tables)
            spelt |= {cell: blank for cell in spelt if not cell_text(cell)}
        cells = list(map(spelt.__getitem__, given))
        for row, cell in self._overruled(name, given, cells):
            cells[row] = cell
        return cells

    def _overruled(
        self, name: str, given: list[Cell], cells: list[Cell]
    ) -> Iterator[tuple[int, Cell]]:
        if decided := self.decided(name):
            yield from ((row, None) for row, key in enumerate(self.keys) if key in decided)
        elif (self.name, name) == ("switches", "remote"):
            for row, kind in enumerate(self.column("kind")):
                if kind == "fuse" and not cell_text(given[row]):
                    yield row, "no"
        elif self.name == "buses" and name in _PARTS:
            for row, phases in enumerate(zip(*map(self.column, _PARTS[name]), strict=True)):
                parts = [each for each in phases if isinstance(each, float)]
                if parts and (len(parts) == 3 or abs(sum(parts)) >= abs(cell_number(cells[row]))):
                    yield row, sum(parts)


Plain = dict[str, PlainTable]


def plain(tables: Tables) -> Plain:
    return {name: PlainTable(tables, name) for name in SCHEMA}


def plain_cell(table: str, column: str, cell: Cell) -> Cell:
    """Return what a cell means. No value and no limit are both None."""
    known = _COLUMNS[table].get(column)
    if isinstance(cell, float) and math.isnan(cell):
        cell = None
    if known and known.kind == "number":
        return _number(known, cell)
    if not (text := cell_text(cell)):
        return (known.default or None) if known else None
    if not known:
        return cell if isinstance(cell, float) and math.isfinite(cell) else text
    return text.lower() if known.choices else text


def _number(column: Column, cell: Cell) -> Cell:
    if not isinstance(cell, float):
        try:
            cell = float(cell_text(cell) or column.default)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            return cell_text(cell) or None
    return cell if math.isfinite(cell) else None


def same(one: Cell, other: Cell) -> bool:
    """Whether two plain cells are equal. A column of the user's own may hold 7 as "7"."""
    if one == other:
        return True
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=ROUNDING)
    if isinstance(one, float) or isinstance(other, float):
        return cell_text(one) == cell_text(other) or cell_number(one) == cell_number(other)
    return False
