"""A table that edits like a spreadsheet: type, copy, paste, fill down, clear."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import QItemSelectionModel, QItemSelectionRange, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHeaderView,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from core.edits.edit import Edit
from core.edits.rows import Changes
from core.errors import InputError
from core.formats.report import Answers, ImportReport, QuestionError
from core.text import decimal_mark, tr
from reconfig_desktop.model import own_edits
from reconfig_desktop.studies.editor import typed
from reconfig_desktop.studies.editor.actions import Actions
from reconfig_desktop.studies.editor.findings import known_settings
from reconfig_desktop.studies.editor.table_model import Index, TableModel
from reconfig_desktop.widgets.basic import text_px
from reconfig_desktop.widgets.dialogs import ask
from reconfig_desktop.widgets.theme import themes

ROWS_MEASURED = 40
Key = QKeySequence.StandardKey


class _Choices(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        assert isinstance(model, TableModel)
        names_setting = (model.table, index.column()) == ("settings", 0)
        choices = (
            ["", *sorted(known_settings())] if names_setting else model.choices(index.column())
        )
        if not choices:
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems(choices)
        box.activated.connect(self._commit)
        QTimer.singleShot(0, box, box.showPopup)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(index.data()))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: TableModel, index: Index) -> None:  # type: ignore[override]
        if not isinstance(editor, QComboBox):
            super().setModelData(editor, model, index)
        elif editor.currentIndex() >= 0 and editor.currentText() != index.data():
            model.setData(index, editor.currentText())

    def _commit(self) -> None:
        self.commitData.emit(self.sender())
        self.closeEditor.emit(self.sender())


class TableView(QTableView):
    #: It carries a line for the user, and its kind as for a `Banner`.
    said = Signal(str, str)
    #: The user moved to other rows.
    rows_chosen = Signal()
    #: This is what any table copied last, whose decimal mark is therefore known.
    _copied = ""

    def __init__(self, actions: Actions, table: str) -> None:
        super().__init__()
        self._actions, self.table, self._quiet = actions, table, False
        self.cells = TableModel(actions.document, table)
        self.cells.setParent(self)
        self.setModel(self.cells)
        self.setItemDelegate(_Choices(self))
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setMinimumHeight(60)
        rows = self.verticalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 9)
        for header in (rows, self.horizontalHeader()):
            # Sharing the cells' selection, a header would walk all of it at every repaint.
            header.setSelectionModel(QItemSelectionModel(self.cells, self))
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self.cells.sort)
        self.cells.typed.connect(self._enter)
        self.selectionModel().selectionChanged.connect(self._announce)

    def refresh(self, afresh: bool = False) -> None:
        at, self._quiet = self.currentIndex(), True
        place, column, was_empty = at.row(), at.column(), not self.cells.count
        if afresh:
            self.reset()
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        columns = self.cells.keys
        if self.cells.refresh(afresh) and place >= 0 and self.cells.rows and not afresh:
            self.go_to(self.cells.rows[min(place, self.cells.rowCount() - 1)], column)
        if afresh or was_empty or columns != self.cells.keys:
            self._fit_columns()
        self._quiet = False

    def go_to(self, row: int, column: int) -> None:
        """Go to a row of the table, without `rows_chosen`. A filter that hides it is lifted."""
        if row not in self.cells.rows:
            self.cells.set_filter("")
        quiet, self._quiet = self._quiet, True
        index = self.cells.index(
            self.cells.rows.index(row) if row < self.cells.count else -1, column
        )
        self.selectionModel().setCurrentIndex(
            index, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        self.scrollTo(index)
        self._quiet = quiet

    def selected(self) -> tuple[list[int], list[int]]:
        """Return the table's rows, in the order shown, and the columns with a selected cell."""
        spans = self._spans()
        places = {place for span in spans for place in range(span.top(), span.bottom() + 1)}
        columns = {column for span in spans for column in range(span.left(), span.right() + 1)}
        return [self.cells.rows[place] for place in sorted(places)], sorted(columns)

    def copy(self, with_headers: bool = False) -> None:
        rows, columns = self.selected()
        if with_headers:
            rows, columns = self.cells.rows, list(range(len(self.cells.keys)))
        lines = [[self.cells.cell(row, column) for column in columns] for row in rows]
        # Plain text: a QMimeData made in Python crashes the process if it outlives the interpreter.
        TableView._copied = typed.to_text([self.cells.keys, *lines] if with_headers else lines)
        QApplication.clipboard().setText(self._copied)

    def paste(self) -> None:
        if text := QApplication.clipboard().text():
            known = _own_mark() if text == self._copied else {}
            self._apply(tr("Paste"), lambda report: self._pasted(text, report), known)
            self._fit_columns()

    def fill_down(self) -> None:
        changes = {
            key: dict.fromkeys(rows, self.cells.cell(rows[0], self.cells.keys.index(key)))
            for key, rows in self._selected_cells().items()
        }
        self._apply(tr("Fill down"), lambda report: changes, {})

    def clear_cells(self) -> None:
        changes = {key: dict.fromkeys(rows) for key, rows in self._selected_cells().items()}
        self._apply(tr("Clear cells"), lambda report: changes, {})

    def remove_rows(self) -> None:
        self._actions.remove_rows(self.table, self.selected()[0])

    def revert(self) -> None:
        try:
            own_edits.revert(self._actions.document, list(self._own_edits()))
        except InputError as error:
            self.said.emit(str(error), "problem")

    def _own_edits(self) -> Iterator[Edit]:
        cells = ((row, key) for key, rows in self._selected_cells().items() for row in rows)
        return filter(None, (self.cells.edit_at(*cell) for cell in cells))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        control = event.modifiers() == Qt.KeyboardModifier.ControlModifier
        if event.matches(Key.Copy):
            self.copy()
        elif event.matches(Key.Paste):
            self.paste()
        elif control and event.key() == Qt.Key.Key_D:
            self.fill_down()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            whole_rows = len(self.selected()[1]) == len(self.cells.keys)
            (self.remove_rows if whole_rows else self.clear_cells)()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() != QTableView.State.EditingState and self.currentIndex().isValid():
                self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        """Close a cell's editor. Enter moves on to the row below."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if hint == QStyledItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(tr("Paste"), self.paste)
        menu.addAction(tr("Copy the table with its headers"), lambda: self.copy(True))
        menu.addSeparator()
        for text, slot in (
            (tr("Copy"), lambda: self.copy()),
            (tr("Fill down") + "\tCtrl+D", self.fill_down),
            (tr("Clear cells"), self.clear_cells),
            (tr("Remove rows"), self.remove_rows),
        ):
            menu.addAction(text, slot).setEnabled(self.selectionModel().hasSelection())
        menu.addAction(tr("Revert to the import"), self.revert).setEnabled(any(self._own_edits()))
        menu.popup(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(themes().current.muted))
                text = tr("No rows yet. Add one, or paste some from a spreadsheet.")
                text = tr("No row has that text.") if self.cells.count else text
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)

    def _spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(place) for place in range(selection.count())]

    def _selected_cells(self) -> dict[str, list[int]]:
        found: dict[str, set[int]] = {}
        for span in self._spans():
            for key in self.cells.keys[span.left() : span.right() + 1]:
                found.setdefault(key, set()).update(range(span.top(), span.bottom() + 1))
        return {
            key: [self.cells.rows[at] for at in sorted(places)] for key, places in found.items()
        }

    def _pasted(self, text: str, report: ImportReport) -> Changes:
        """Return what a paste changes.

        One value fills the selection, and with nothing selected, rows go to the end.
        """
        tables, grid = self._actions.document.tables, typed.to_grid(text)
        if typed.has_header(self.table, grid):
            return typed.by_header(tables, self.table, grid, report)
        rows, columns = self.selected()
        if rows and len(grid) == len(grid[0]) == 1:
            texts = {
                key: dict.fromkeys(at, grid[0][0]) for key, at in self._selected_cells().items()
            }
        else:
            shown, count = self.cells.rows, self.cells.count
            below = shown[shown.index(rows[0]) :] if rows else []
            keys = self.cells.keys[columns[0] if rows else 0 :]
            texts = typed.spread(grid, keys, [*below, *range(count, count + len(grid))])
        return typed.by_place(tables, self.table, texts, report)

    def _enter(self, key: str, row: int, text: str) -> None:
        def read(report: ImportReport) -> Changes:
            tables = self._actions.document.tables
            return typed.by_place(tables, self.table, {key: {row: text.strip()}}, report)

        known = _own_mark() if decimal_mark() in text else {}
        self._apply(tr("Edit {column}", column=self.cells.title(key)), read, known)

    def _apply(self, text: str, read: Callable[[ImportReport], Changes], answers: Answers) -> None:
        report = ImportReport(answers=answers)
        try:
            self._actions.set_cells(text, self.table, read(report))
        except QuestionError as error:
            ask(self, error.question, lambda new: self._apply(text, read, {**answers, **new}))
        except InputError as error:
            self.said.emit(str(error), "problem")
        else:
            self.said.emit(" ".join(report.brief()), "notice")

    def _announce(self) -> None:
        if not self._quiet:
            self.rows_chosen.emit()

    def _fit_columns(self) -> None:
        cells, metrics = self.cells, self.fontMetrics()
        rows = range(0, cells.rowCount(), max(1, cells.rowCount() // ROWS_MEASURED))
        for place, key in enumerate(cells.keys):
            texts = {cells.title(key), *(cells.data(cells.index(row, place)) for row in rows)}
            widest = max(map(metrics.horizontalAdvance, texts.union(cells.choices(place))))
            least = 160 if self.table == "settings" else 76
            self.setColumnWidth(place, min(max(widest + 24, text_px(least)), text_px(260)))


def _own_mark() -> Answers:
    return {"decimal": "point" if decimal_mark() == "." else "comma"}
