"""The user's edits, each made into one named step of the document's history."""

from collections.abc import Collection, Iterable

import numpy as np

from core.edits import rows as edits
from core.edits.consequences import with_consequences
from core.edits.rows import Changes, Row, count_of
from core.errors import InputError
from core.network.conductors import TYPE
from core.network.schema import DEVICE_KINDS, STATES, SWITCH_ENDS, Cell, Tables, cell_text
from core.network.topology import components
from core.text import tr
from reconfig_desktop.model.document import Document, Renamed
from reconfig_desktop.model.placing import Positions
from reconfig_desktop.model.selection import Element, Kind
from reconfig_desktop.model.unfinished import cells_of, texts_of

TABLE_OF: dict[Kind, str] = {"bus": "buses", "branch": "branches"}


class Actions:
    def __init__(self, document: Document) -> None:
        self.document = document

    def set_cells(self, text: str, table: str, changes: Changes) -> None:
        before = self.document.tables
        if table == "branches" and count_of(before, "conductor_types"):
            # A branch that is given a type loses its own ohms, so that the type's count.
            typed = dict.fromkeys(row for row, cell in changes.get(TYPE.name, {}).items() if cell)
            changes = {"r_ohm": typed, "x_ohm": typed, **changes} if typed else changes
        after = edits.with_cells(before, table, changes)
        if all(cells_of(before, table, key) == cells_of(after, table, key) for key in changes):
            return
        if table == "buses" and "id" in changes:
            _require_references_kept(before, after, changes["id"])
        renamed = edits.renames(before, after, table)
        kind = edits.KIND_OF.get(table)
        self._edit(
            text,
            edits.with_references(after, table, renamed),
            renamed={Element(kind, old): new for old, new in renamed.items() if kind},
        )

    def set_devices(self, text: str, rows: Iterable[int], column: str, cell: Cell) -> None:
        """Edit a column of `switches`, or its counterpart where a branch has its own switch."""
        devices, tables = self.document.drawn.devices, self.document.tables
        for row in rows:
            table = "branches" if devices.row[row] < 0 else "switches"
            key = "switch" if (table, column) == ("branches", "kind") else column
            at = edits.rows_with(tables, table, "id", {devices.id[row]})[0]
            tables = edits.with_cells(tables, table, {key: {at: cell}})
        self._edit(text, tables)

    def add_device(self, branch: str, end: str) -> int:
        """Add a row of `switches`, and return its number.

        A branch's own switch becomes rows too, since rows take its place.
        """
        network, tables = self.document.drawn, self.document.tables
        devices = network.devices
        own = devices.first[network.branches.index[branch]]
        row = edits.new_row(tables, "switches") | {"branch": branch, "end": end}
        if devices.row[own] < 0:
            row["state"] = STATES[devices.state[own]]
        if devices.row[own] < 0 and devices.real[own]:
            row |= {"kind": DEVICE_KINDS[devices.kind[own]]}
            row |= {"remote": "yes" if devices.remote[own] else "no"}
            if SWITCH_ENDS[devices.end[own]] != end:
                other = "to" if end == "from" else "from"
                tables = edits.with_row(tables, "switches", row | {"end": other})
                row["id"] = edits.new_row(tables, "switches")["id"]
        self._edit(tr("Add a switch"), edits.with_row(tables, "switches", row), placed={})
        return edits.count_of(tables, "switches")

    def row_of(self, table: str, column: str, name: str) -> int | None:
        return next(iter(edits.rows_with(self.document.tables, table, column, {name})), None)

    def add_row(self, table: str, bus: str | None = None) -> int:
        tables = self.document.tables
        row = edits.new_row(tables, table, bus)
        self._edit(tr("Add a row"), edits.with_row(tables, table, row), placed={})
        return edits.count_of(tables, table)

    def remove_rows(self, table: str, rows: Collection[int]) -> None:
        if rows:
            tables = edits.without_rows(self.document.tables, table, rows)
            self._edit(tr("Remove rows"), tables, placed={})

    def remove(self, elements: Collection[Element]) -> None:
        tables = self.document.tables
        for kind, table in TABLE_OF.items():
            names = {element.id for element in elements if element.kind == kind}
            tables = edits.without_rows(tables, table, edits.rows_with(tables, table, "id", names))
        if tables is not self.document.tables:
            self._edit(tr("Remove from the diagram"), tables, placed={})

    def move(self, placed: Positions) -> None:
        self.document.edit(tr("Move"), self._located(self.document.tables, placed), placed)

    def add_bus(
        self, at: tuple[float, float], bus: Row, start: str = "", branch: Row | None = None
    ) -> str:
        """Add a bus at a point, joined by a new branch to any `start`, and return its id."""
        tables = self.document.tables
        row = edits.new_row(tables, "buses", start) | dict(bus)
        name = cell_text(row["id"])
        tables = self._located(edits.with_row(tables, "buses", row), {name: at})
        if start:
            tables = edits.with_row(tables, "branches", self._branch(start, name, branch or {}))
        self._edit(tr("Add bus {id}", id=name), tables, {name: at})
        return name

    def add_branch(self, start: str, end: str, branch: Row) -> tuple[str, bool]:
        """Add a branch.

        Return its id, and whether it is an open tie, since it would close a loop.
        """
        drawn = self.document.drawn
        part = components(drawn, drawn.devices.closed)
        ends = part[[drawn.buses.index[start], drawn.buses.index[end]]]
        is_tie = bool(ends[0] == ends[1] or np.isin(ends, part[drawn.sources.bus]).all())
        row = self._branch(start, end, branch) | ({"state": "open"} if is_tie else {})
        name, tables = cell_text(row["id"]), edits.with_row(self.document.tables, "branches", row)
        self._edit(tr("Add branch {id}", id=name), tables, placed={})
        return name, is_tie

    def _edit(
        self,
        text: str,
        tables: Tables,
        placed: Positions | None = None,
        renamed: Renamed | None = None,
    ) -> None:
        self.document.edit(text, with_consequences(self.document.tables, tables), placed, renamed)

    def _branch(self, start: str, end: str, given: Row) -> dict[str, Cell]:
        tables = self.document.tables
        row = edits.new_row(tables, "branches", start) | {"to_bus": end} | dict(given)
        leaves_source = bool(edits.rows_with(tables, "sources", "bus", {start, end}))
        return row | ({"switch": "breaker"} if leaves_source else {})

    def _located(self, tables: Tables, placed: Positions) -> Tables:
        """Return the tables with a map's new coordinates. A schematic must not overwrite them."""
        is_map = not self.document.layout.schematic
        return edits.with_coordinates(tables, placed) if is_map else tables


def _require_references_kept(before: Tables, after: Tables, rows: Collection[int]) -> None:
    """Refuse to empty or repeat a bus's id, since its branches could then not be told apart."""
    old, new = texts_of(before, "buses", "id"), texts_of(after, "buses", "id")
    if len(rows) != 1 or (row := next(iter(rows))) >= len(old):
        return
    if not old[row] or old[row] in new:
        return
    if not new[row]:
        raise InputError(tr("A bus needs an id. To remove it, remove its row."))
    if new[row] in old:
        raise InputError(tr("There is a bus '{id}' already.", id=new[row]))
