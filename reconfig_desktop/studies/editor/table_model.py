"""One of the document's tables, as Qt sees it."""

import math
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from core.network.schema import SCHEMA, Cell, Column, Table
from core.text import mark, tr
from reconfig_desktop.model.document import Document
from reconfig_desktop.studies.editor.meanings import meaning_of
from reconfig_desktop.studies.editor.typed import columns_of, shown
from reconfig_desktop.widgets.basic import tip
from reconfig_desktop.widgets.theme import themes

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
DIGITS_SHOWN = 6
_NO_LIMIT = mark("no limit")
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class TableModel(QAbstractTableModel):
    """An empty cell shows its default in grey. It changes nothing itself: see `typed`."""

    #: The user entered this text in this column and row.
    typed = Signal(str, int, str)

    def __init__(self, document: Document, table: str) -> None:
        super().__init__()
        self._document, self.table = document, table
        self.schema = {column.name: column for column in SCHEMA[table]}
        self.keys: list[str] = list(self.schema)
        self._cells: dict[str, list[Cell]] = {}
        self._count = 0
        self._causes: dict[tuple[int | None, str | None], str] = {}

    def refresh(self) -> bool:
        """Catch up with the document. True if the rows or columns are no longer the same."""
        tables, problems = self._document.tables, self._document.problems
        found, keys = tables.get(self.table, Table()), columns_of(tables, self.table)
        if reshaped := (len(found), keys) != (self._count, self.keys):
            self.beginResetModel()
        self._cells, self._count, self.keys = found.columns, len(found), keys
        self._causes = {(p.row, p.column): p.cause for p in problems if p.table == self.table}
        if reshaped:
            self.endResetModel()
        elif self._count:
            self.dataChanged.emit(self.index(0, 0), self.index(self._count - 1, len(keys) - 1))
        return reshaped

    def cell(self, row: int, column: int) -> Cell:
        cells = self._cells.get(self.keys[column], ())
        return cells[row] if row < len(cells) else None

    def column(self, column: int) -> Column | None:
        return self.schema.get(self.keys[column])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == Role.DisplayRole else None
        if section >= len(self.keys):
            return None
        if role == Role.TextAlignmentRole:
            return self._alignment(section)
        if role == Role.ToolTipRole:
            return tip(meaning_of(self.table, self.keys[section]))
        return self.keys[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        row, place = index.row(), index.column()
        if role == Role.TextAlignmentRole:
            return self._alignment(place)
        cell, key = self.cell(row, place), self.keys[place]
        if role == Role.EditRole:
            return shown(cell)
        cause = self._causes.get((row, key)) or self._causes.get((None, key))
        if role == Role.DisplayRole:
            text = shown(cell, DIGITS_SHOWN) or _default_text(self.column(place))
            return f"⚠ {text}" if cause else text
        if role == Role.ForegroundRole and (cause or cell in (None, "")):
            return QColor(themes().current.danger if cause else themes().current.dead)
        if role == Role.BackgroundRole and cause:
            return QColor(themes().current.danger_tint)
        return tip(cause) if role == Role.ToolTipRole and cause else None

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        if str(value) != shown(self.cell(index.row(), index.column())):
            self.typed.emit(self.keys[index.column()], index.row(), str(value))
        return True

    def _alignment(self, place: int) -> Qt.AlignmentFlag:
        column = self.column(place)
        return _RIGHT if column and column.kind == "number" else _LEFT


def _default_text(column: Column | None) -> str:
    default = column.default if column else None
    if isinstance(default, float) and not math.isfinite(default):
        return tr(_NO_LIMIT) if default > 0 else ""
    return shown(default)
