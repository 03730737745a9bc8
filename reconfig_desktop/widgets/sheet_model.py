"""A `Sheet` as a Qt model, whose cells are formatted only when they come into view."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from core.reports.sheet import Sheet, Value
from reconfig_desktop.widgets.basic import tip
from reconfig_desktop.widgets.theme import themes

Index = QModelIndex | QPersistentModelIndex
EMPTY = Sheet("", (), ())
_ROOT = QModelIndex()
# These are plain integers, since looking up Qt's enums for every cell is slow.
_DISPLAY, _TOOLTIP = Qt.ItemDataRole.DisplayRole.value, Qt.ItemDataRole.ToolTipRole.value
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
_INK, _FILL = Qt.ItemDataRole.ForegroundRole.value, Qt.ItemDataRole.BackgroundRole.value
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
_DIGITS = re.compile(r"\d+")


class SheetModel(QAbstractTableModel):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.sheet = EMPTY
        #: This gives the sheet's row at each place in the view.
        self.order: list[int] = []
        #: These rows of the sheet are shown as alarms.
        self.alarming: set[int] = set()

    def set_sheet(self, sheet: Sheet) -> None:
        self.beginResetModel()
        self.sheet, self.order, self.alarming = sheet, list(range(len(sheet.rows))), set()
        self.endResetModel()

    def text(self, place: int, column: int) -> str:
        return self.sheet.headings[column].show(self.sheet.rows[self.order[place]][column])

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.headings)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _ALIGNMENT:
            return self._alignment(index.column())
        if role in (_INK, _FILL) and self.order[index.row()] in self.alarming:
            theme = themes().current
            return QColor(theme.danger if role == _INK else theme.danger_tint)
        if role == _TOOLTIP and len(text := self.text(index.row(), index.column())) > 14:
            return tip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGNMENT) or section >= len(self.sheet.headings):
            return None
        if role == _ALIGNMENT:
            return self._alignment(section)
        return two_lines(self.sheet.headings[section].label)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sort by a column. A column of -1 brings back the sheet's own order."""
        rows = list(range(len(self.sheet.rows)))
        if 0 <= column < len(self.sheet.headings):
            cells = [row[column] for row in self.sheet.rows]
            rows = sorted_rows(rows, cells, order == Qt.SortOrder.DescendingOrder)
        self.beginResetModel()
        self.order = rows
        self.endResetModel()

    def _alignment(self, column: int) -> int:
        return _LEFT if self.sheet.headings[column].decimals is None else _RIGHT


def two_lines(heading: str) -> str:
    """Break a long heading at the space nearest its middle, to keep its column narrow."""
    spaces = [at for at, letter in enumerate(heading) if letter == " "]
    if len(heading) < 10 or not spaces:
        return heading
    at = min(spaces, key=lambda at: abs(2 * at - len(heading)))
    return f"{heading[:at]}\n{heading[at + 1 :]}"


def sorted_rows(rows: list[int], cells: Sequence[Value], descending: bool) -> list[int]:
    """Return the rows sorted by their cells. Those with an empty cell come last either way."""
    empty = [cell is None or cell != cell for cell in cells]
    filled = (row for row in rows if not empty[row])
    ordered = sorted(filled, key=lambda row: _key(cells[row]), reverse=descending)
    return ordered + [row for row in rows if empty[row]]


def _key(cell: Value) -> tuple[bool, Any]:
    """Return a key that puts numbers first, and then text in which bus 9 comes before bus 10."""
    if isinstance(cell, str):
        return True, _DIGITS.sub(lambda digits: digits[0].zfill(12), cell.casefold())
    return False, cell
