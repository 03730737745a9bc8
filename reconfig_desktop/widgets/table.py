"""A sortable table of a Sheet, whose rows select buses and branches."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QHeaderView, QMenu, QTableView

from core.reports.sheet import Sheet
from core.text import listing, tr
from reconfig_desktop.model.clipboard import inert, tabbed
from reconfig_desktop.model.selection import Element, Kind, Selection
from reconfig_desktop.widgets.basic import text_px, tip
from reconfig_desktop.widgets.sheet_model import EMPTY, SheetModel, two_lines
from reconfig_desktop.widgets.theme import themes

#: It returns the elements that a row of the sheet is about.
Links = Callable[[int], Iterable[Element]]
WIDEST_COLUMN_PX = 340
ROWS_MEASURED = 60
#: A column has this padding around its widest text, and can do without this much of it.
PADDING_PX, SQUEEZE_PX = 16, 4


class SheetTable(QTableView):
    """A table of a `Sheet`. Rows are numbered as in the sheet, however the view is sorted."""

    #: The user moved to this row.
    row_chosen = Signal(int)
    #: The user double-clicked this row, or pressed Enter on it.
    row_activated = Signal(int)
    #: It carries the context menu, to be added to, and its row or -1.
    menu_opening = Signal(QMenu, int)

    def __init__(
        self, hint: str, selection: Selection | None = None, sortable: bool = True
    ) -> None:
        super().__init__()
        self.hint = self._first_hint = hint
        self.sheet_model = SheetModel(self)
        self._selection, self._following = selection, False
        self._links: Links | None = None
        self._rows_of: dict[Element, list[int]] | None = None
        self._widths: list[int] = []
        self._wrapping: int | None = None
        self._optional: Sequence[str] = ()
        self.setModel(self.sheet_model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setMinimumHeight(60)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        # Sharing the rows' selection, the header would walk all of it at every repaint.
        header.setSelectionModel(QItemSelectionModel(self.sheet_model, self))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(sortable)
        header.setSortIndicatorClearable(True)
        header.setSectionsClickable(sortable)
        header.sectionPressed.disconnect()  # It would select the column, and so every row.
        header.sortIndicatorChanged.connect(self._sort)
        self.doubleClicked.connect(self._activate)
        self.selectionModel().selectionChanged.connect(self._announce)
        if selection:
            selection.changed.connect(self._follow)

    @property
    def sheet(self) -> Sheet:
        return self.sheet_model.sheet

    def set_sheet(self, sheet: Sheet, links: Links | Kind | None = None, hint: str = "") -> None:
        """Show a sheet, or the `hint` if it has no rows.

        `links` is "bus" or "branch" if the first column holds such ids.
        """
        if isinstance(links, str):
            links = _first_column(sheet, links)
        self._links, self._rows_of, self.hint = links, None, hint or self._first_hint
        same_columns = list(sheet.headings) == list(self.sheet.headings)
        self._widths = []  # What follows may resize the view, before the new columns are measured.
        self.sheet_model.set_sheet(sheet)
        header = self.horizontalHeader()
        if not same_columns:
            header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        elif header.sortIndicatorSection() >= 0:
            self.sheet_model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        header.setVisible(len(sheet.rows) > 0)
        self.setAccessibleName(sheet.title)
        self._fit_columns()

    def wrap_column(self, column: int) -> None:
        """Wrap a column's text in the room that the others leave, so nothing scrolls sideways."""
        self._wrapping = column
        self.setWordWrap(True)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setStretchLastSection(False)
        rows = self.verticalHeader()
        rows.setMinimumSectionSize(rows.defaultSectionSize())
        self.verticalScrollBar().valueChanged.connect(self._fit_rows)

    def give_way(self, *labels: str) -> None:
        """Let these columns hide, in this order, while the table is too narrow.

        A copy of the table still has them.
        """
        self._optional = labels

    def clear(self) -> None:
        self.set_sheet(EMPTY)

    def selected_rows(self) -> list[int]:
        chosen = self.selectionModel().selection()
        spans = sorted((span.top(), span.bottom()) for span in map(chosen.at, range(chosen.size())))
        order = self.sheet_model.order
        return list(dict.fromkeys(row for top, end in spans for row in order[top : end + 1]))

    def select_rows(self, rows: Sequence[int]) -> None:
        """Select and show rows, without any signal."""
        wanted, model, chosen = set(rows), self.sheet_model, QItemSelection()
        places = [place for place, row in enumerate(model.order) if row in wanted] if rows else []
        starts = [place for place in places if not place or model.order[place - 1] not in wanted]
        ends = [p for p in places if p + 1 == len(model.order) or model.order[p + 1] not in wanted]
        for start, end in zip(starts, ends, strict=True):
            chosen.select(model.index(start, 0), model.index(end, model.columnCount() - 1))
        self._following = True
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(chosen, flags.ClearAndSelect)
        if places:
            first = model.index(places[0], max(0, self.columnAt(0)))
            self.selectionModel().setCurrentIndex(first, flags.NoUpdate)
            self.scrollTo(first)
        self._following = False

    def show_row(self, place: int) -> None:
        self.scrollTo(self.sheet_model.index(place, 0), QTableView.ScrollHint.PositionAtTop)
        self._fit_rows()

    def copy(self, everything: bool = False) -> None:
        """Put the selected rows, or all, on the clipboard under their headings."""
        rows = (not everything and self.selected_rows()) or self.sheet_model.order
        headings = self.sheet.headings
        lines = [[heading.label for heading in headings]]
        for row in rows:
            cells = zip(headings, self.sheet.rows[row], strict=True)
            lines.append([inert(v) if isinstance(v, str) else h.show(v) for h, v in cells])
        QApplication.clipboard().setText(tabbed(lines))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._activate()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_opening.emit(menu, self._current_row())
        menu.addSeparator()
        menu.addAction(tr("Copy"), lambda: self.copy()).setEnabled(bool(self.selected_rows()))
        menu.addAction(tr("Copy table"), lambda: self.copy(True)).setEnabled(
            len(self.sheet.rows) > 0
        )
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._spread_columns()
        self._fit_rows()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.sheet_model.order:
            super().paintEvent(event)
            return
        with QPainter(self.viewport()) as painter:
            painter.setPen(QColor(themes().current.muted))
            flags = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
            painter.drawText(self.viewport().rect().adjusted(20, 4, -20, -4), flags, self.hint)

    def _fit_columns(self) -> None:
        model, metrics = self.sheet_model, self.fontMetrics()
        places = range(0, len(model.order), max(1, len(model.order) // ROWS_MEASURED))
        for column, heading in enumerate(self.sheet.headings):
            texts = {
                *two_lines(heading.label).split("\n"),
                *(model.text(p, column) for p in places),
            }
            width = max(map(metrics.horizontalAdvance, texts)) + PADDING_PX
            self._widths.append(min(width, text_px(WIDEST_COLUMN_PX)))
        self._spread_columns()

    def _spread_columns(self) -> None:
        """Give spare room to a last column of text, or else to all columns alike."""
        if self._widths and self._wrapping is not None:
            widths = [min(width, self.viewport().width() // 4) for width in self._widths]
            widths[self._wrapping] += self.viewport().width() - sum(widths)
            for column, width in enumerate(widths):
                self.setColumnWidth(column, width)
            self._fit_rows()
            return
        labels, room = [heading.label for heading in self.sheet.headings], self.viewport().width()
        shown, hidden = dict(enumerate(self._widths)), []
        for label in self._optional if shown else ():
            if label in labels and sum(shown.values()) - SQUEEZE_PX * len(shown) > room:
                del shown[labels.index(label)]
                hidden.append(label)
        more = max((room - sum(shown.values())) // max(len(shown), 1), -SQUEEZE_PX)
        if shown and self.sheet.headings[max(shown)].decimals is None:
            more = min(more, 0)
        header = self.horizontalHeader()
        header.setStretchLastSection(False)  # Or it keeps the width of a column that was the last.
        for column, width in enumerate(self._widths):
            self.setColumnHidden(column, column not in shown)
            self.setColumnWidth(column, width + more)
        header.setStretchLastSection(self._wrapping is None)
        text = tr("Widen the panel to see: {columns}.", columns=listing(hidden))
        header.setToolTip(tip(text) if hidden else "")

    def _fit_rows(self) -> None:
        """Fit the rows to their wrapped text. Only those in view are fitted, as a log is long."""
        place = self.rowAt(0) if self._wrapping is not None else -1
        while 0 <= place < len(self.sheet.rows) and self.rowViewportPosition(place) < self.height():
            room = QRect(0, 0, self.columnWidth(self._wrapping or 0) - 14, 0)
            text = self.sheet_model.text(place, self._wrapping or 0)
            needed = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()
            self.setRowHeight(place, needed + 8)
            place += 1

    def _current_row(self) -> int:
        index = self.currentIndex()
        return self.sheet_model.order[index.row()] if index.isValid() else -1

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        rows = self.selected_rows()
        self.sheet_model.sort(column, order)
        self.select_rows(rows)
        self._fit_rows()

    def _activate(self) -> None:
        if (row := self._current_row()) >= 0:
            self.row_activated.emit(row)

    def _announce(self) -> None:
        if self._following or not (rows := self.selected_rows()):
            return
        if self._selection and (links := self._links):
            self._selection.set((element for row in rows for element in links(row)), self)
        self.row_chosen.emit(rows[0])

    def _follow(self, origin: object) -> None:
        if origin is self or not self._links or not self._selection:
            return
        if self._rows_of is None:
            self._rows_of = {}
            for row in range(len(self.sheet.rows)):
                for element in self._links(row):
                    self._rows_of.setdefault(element, []).append(row)
        self.select_rows([r for e in self._selection.elements for r in self._rows_of.get(e, ())])


def _first_column(sheet: Sheet, kind: Kind) -> Links:
    return lambda row: (Element(kind, str(sheet.rows[row][0])),)
