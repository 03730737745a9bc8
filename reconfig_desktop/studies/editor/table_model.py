"""One of the document's tables, as Qt sees it."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont

from core.edits.edit import Edit
from core.edits.marks import Marks
from core.edits.rows import count_of
from core.network.blanks import default_switch
from core.network.conductors import LENGTH, TYPE, by_type
from core.network.guesses import in_words
from core.network.schema import SCHEMA, Cell, Column, Table
from core.text import mark, tr
from reconfig_desktop.model.document import Document
from reconfig_desktop.model.own_edits import marks_of
from reconfig_desktop.model.unfinished import texts_of
from reconfig_desktop.studies.editor.meanings import meaning_of
from reconfig_desktop.studies.editor.titles import title_of
from reconfig_desktop.studies.editor.typed import columns_of, shown
from reconfig_desktop.widgets.basic import tip
from reconfig_desktop.widgets.sheet_model import sorted_rows
from reconfig_desktop.widgets.theme import themes

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
DIGITS_SHOWN = 6
_NO_LIMIT = mark("no limit")
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class TableModel(QAbstractTableModel):
    """A table's cells. An empty one shows its default in grey, and an edited one is marked.

    It changes nothing itself: see `typed`.
    """

    #: The user entered this text in this column and row.
    typed = Signal(str, int, str)

    def __init__(self, document: Document, table: str) -> None:
        super().__init__()
        self._document, self.table = document, table
        self.schema = {column.name: column for column in SCHEMA[table]}
        self.keys: list[str] = list(self.schema)
        self._cells: dict[str, list[Cell]] = {}
        self.count, self.wanted, self._sorting = 0, "", ("", False)
        #: This gives the table's row at each place in the view.
        self.rows: list[int] = []
        self._types: list[str] = []
        self._by_type: dict[int, dict[str, float]] = {}
        self._causes: dict[tuple[int | None, str | None], str] = {}

    def refresh(self, afresh: bool = False) -> bool:
        """Catch up with the document, and return whether the rows or columns have changed.

        An edit of a cell leaves its row where it is, whatever the sorting and the filter.
        """
        document, tables = self._document, self._document.tables
        found, keys = tables.get(self.table, Table()), columns_of(tables, self.table)
        reshaped = afresh or (len(found), keys) != (self.count, self.keys)
        if reshaped:
            self.beginResetModel()
        self._cells, self.count, self.keys = found.columns, len(found), keys
        self._causes = {
            (p.row, p.column): p.cause for p in document.problems if p.table == self.table
        }
        self._types, self._by_type = [], {}
        vars(self).pop("_marks", None)
        self._switch = default_switch(tables)
        if self.table == "branches":
            self._types = texts_of(tables, "conductor_types", "id")
            given = by_type(document.network.conductor_types, self._cells)
            self._by_type = {row: values for row, values in given if isinstance(values, dict)}
        if afresh:
            self.wanted, self._sorting = "", ("", False)
        if reshaped:
            self._arrange()
            self.endResetModel()
        elif self.rows:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, len(keys) - 1))
        return reshaped

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sort by a column. -1 brings back the table's own order, which is what is saved."""
        self._sorting = self.keys[column] if column >= 0 else "", order.value == 1
        self.set_filter(self.wanted)

    def set_filter(self, text: str) -> None:
        """Show only the rows that have this text in a cell."""
        self.beginResetModel()
        self.wanted = text.strip().casefold()
        self._arrange()
        self.endResetModel()

    def cell(self, row: int, column: int) -> Cell:
        """Return a cell, by the table's row and not the view's."""
        cells = self._cells.get(self.keys[column], ())
        return cells[row] if row < len(cells) else None

    @cached_property
    def _marks(self) -> Marks | None:
        return marks_of(self._document)

    def edit_at(self, row: int, key: str) -> Edit | None:
        """Return how a cell differs from the import, by the table's row."""
        is_there = row < count_of(self._document.tables, self.table)
        return self._marks.edit_at(self.table, row, key) if is_there and self._marks else None

    def choices(self, place: int) -> Sequence[str]:
        column = self.column(place)
        if column is TYPE:
            return ["", *self._types]
        return column.choices if column else ()

    def title(self, key: str) -> str:
        return title_of(self.table, key) if self.column(self.keys.index(key)) else key

    def _arrange(self) -> None:
        rows, (key, descending) = list(range(self.count)), self._sorting
        if self.wanted:
            columns = (enumerate(cells) for cells in self._cells.values())
            found = {
                r for cells in columns for r, c in cells if c and self.wanted in shown(c).casefold()
            }
            rows = sorted(found)
        if key in self.keys:
            rows = sorted_rows(
                rows, [self.cell(r, self.keys.index(key)) for r in range(self.count)], descending
            )
        self.rows = rows

    def column(self, column: int) -> Column | None:
        typed = {TYPE.name: TYPE, LENGTH.name: LENGTH} if self._types else {}
        return (self.schema | typed).get(self.keys[column])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            is_shown = role == Role.DisplayRole and section < len(self.rows)
            return self.rows[section] + 1 if is_shown else None
        if section >= len(self.keys):
            return None
        if role == Role.TextAlignmentRole:
            return self._alignment(section)
        if role == Role.ToolTipRole:
            return tip(f"{self.keys[section]}\n{meaning_of(self.table, self.keys[section])}")
        return self.title(self.keys[section]) if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        row, place = self.rows[index.row()], index.column()
        if role == Role.TextAlignmentRole:
            return self._alignment(place)
        cell, key = self.cell(row, place), self.keys[place]
        if role == Role.EditRole:
            return shown(cell)
        cause = self._causes.get((row, key)) or self._causes.get((None, key))
        if role == Role.DisplayRole:
            column = self.column(place)
            default = self._by_type.get(row, {}).get(key, column.default if column else None)
            if (self.table, key) == ("branches", "switch"):
                default = self._switch
            elif key == "assumed" and column and isinstance(cell, str):
                cell = in_words(cell)
            text = shown(cell, DIGITS_SHOWN) or _default_text(default)
            return f"⚠ {text}" if cause else text
        if role == Role.ForegroundRole and (cause or cell in (None, "")):
            return QColor(themes().current.danger if cause else themes().current.dead)
        if role == Role.BackgroundRole and cause:
            return QColor(themes().current.danger_tint)
        if role in (Role.BackgroundRole, Role.FontRole) and self.edit_at(row, key):
            font = QFont()
            font.setBold(True)
            return font if role == Role.FontRole else QColor(themes().current.notice_tint)
        if role != Role.ToolTipRole:
            return None
        said = cause or (key == "assumed" and isinstance(cell, str) and in_words(cell))
        lines = [line for line in (said, _imported_text(self.edit_at(row, key))) if line]
        return tip("\n".join(lines)) if lines else None

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        if str(value) != shown(self.cell(row := self.rows[index.row()], index.column())):
            self.typed.emit(self.keys[index.column()], row, str(value))
        return True

    def _alignment(self, place: int) -> Qt.AlignmentFlag:
        column = self.column(place)
        return _RIGHT if column and column.kind == "number" else _LEFT


def _imported_text(edit: Edit | None) -> str:
    if edit is None:
        return ""
    if edit.kind == "add":
        return tr("You added this row.")
    old = edit.key if edit.kind == "rename" else edit.old
    text = in_words(old) if edit.column == "assumed" and isinstance(old, str) else shown(old)
    return tr("You changed this. Imported: {value}", value=text or tr("(empty)"))


def _default_text(default: Cell) -> str:
    if isinstance(default, float) and not math.isfinite(default):
        return tr(_NO_LIMIT) if default > 0 else ""
    return shown(default, DIGITS_SHOWN)
