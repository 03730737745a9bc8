"""The dialog in which a control system's points are joined to the network's ids."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QAbstractItemModel, QSortFilterProxyModel, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLineEdit,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from core.errors import ReconfigError
from core.formats.report import Answers, QuestionError
from core.formats.snapshot.elements import Elements
from core.formats.snapshot.point_map import proposed_points, read_point_map, write_point_map
from core.measurements.points import PointMap
from core.network.model import Network
from core.operations.room import ControlRoom
from core.text import mark, number, tr
from reconfig_desktop.model.measured import elements_at
from reconfig_desktop.shell.beside import BesideDiagram
from reconfig_desktop.shell.exporting import Exporter
from reconfig_desktop.shell.snapshots.point_rows import CHOICES, NAMES, PointRows
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.widgets.basic import Banner, column, label, row, text_px, with_role
from reconfig_desktop.widgets.dialogs import ask, choose_table, prompt
from reconfig_desktop.widgets.sheet_model import Index

_FORMATS = {".csv": mark("CSV table"), ".xlsx": mark("Excel workbook")}
_WIDTHS_PX = 96, 200, 110, 150, 46, 56, 70, 56, 70


class PointEditor(BesideDiagram):
    """The study gets what was changed here on Save, so another window's rows are kept."""

    def __init__(
        self, parent: QWidget, context: StudyContext, exporter: Exporter, unmapped: Sequence[str]
    ) -> None:
        super().__init__(parent, context.canvas)
        self.setWindowTitle(tr("Map of points"))
        self._context, self._exporter, room = context, exporter, context.operations.room
        self._network, self._elements = room.network, Elements(room.network)
        self.model = PointRows(self, self._elements)
        self.model.add(room.points, unmapped)
        self._first, self._as_opened = room.points, self.model.contents()
        self._shown = QSortFilterProxyModel(self, dynamicSortFilter=False)
        self._shown.setSourceModel(self.model)
        self._shown.setFilterKeyColumn(NAMES.index("point"))
        self._shown.setFilterCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.filter = QLineEdit(placeholderText=tr("Find a point"), clearButtonEnabled=True)
        self.filter.setAccessibleName(self.filter.placeholderText())
        self.filter.textChanged.connect(self._shown.setFilterFixedString)
        self.table = self._make_table()
        self.hint, self.problem, self.counts = Banner(), Banner(), label(role="muted")
        self.confirm = self._button(tr("Confirm"), partial(self._on_selected, self.model.confirm))
        self.confirm_all = self._button(tr("Confirm all proposals"), self._confirm_all)
        self.ignore = self._button(tr("Ignore"), partial(self._on_selected, self.model.ignore))
        self.unmap = self._button(tr("Clear"), partial(self._on_selected, self.model.unmap))
        self.import_button = self._button(tr("Import…"), self._choose)
        self.export_button = self._button(tr("Export…"), self._export)
        self.cancel = self._button(tr("Cancel"), self.reject)
        self.save = with_role(self._button(tr("Save"), self._save), "primary")
        tools = row(self.filter, self.confirm, self.confirm_all, self.ignore, self.unmap)
        files = self.import_button, self.export_button
        buttons = row(*files, self.counts, None, self.cancel, self.save, spacing=8)
        self.setLayout(column(self.hint, tools, self.table, self.problem, buttons, margin=12))
        self.resize(text_px(900), text_px(500))
        self.model.dataChanged.connect(self._update)
        self.model.modelReset.connect(self._update)
        self.finished.connect(self._end)
        context.document.opened.connect(self._abandon)
        self._update()
        if unmapped:
            network = self._network
            context.reader.submit(
                self, lambda _: proposed_points(unmapped, network), self.model.propose
            )

    def reject(self) -> None:
        if self.model.contents() == self._as_opened:
            super().reject()
            return
        choices = {tr("Save"): self._save, tr("Don't save"): self._abandon}
        prompt(self, tr("Save the changes to the map?"), tr("Otherwise they are lost."), choices)

    def read(self, path: Path, answers: Answers | None = None) -> None:
        """Add the rows of a map in a file."""
        network, given = self._network, answers or {}

        def failed(error: Exception) -> None:
            if isinstance(error, QuestionError):
                ask(self, error.question, lambda new: self.read(path, {**given, **new}))
            elif isinstance(error, ReconfigError):
                self.problem.say(str(error), "problem")

        self._context.reader.submit(
            self.model, lambda _: read_point_map(path, network, given), self.model.add, None, failed
        )

    def _make_table(self) -> QTableView:
        table = QTableView()
        table.setModel(self._shown)
        table.setAccessibleName(self.windowTitle())
        table.setItemDelegate(_Cells(table, self._network))
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 9)
        header = table.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionsClickable(False)
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        for at, width in enumerate(_WIDTHS_PX):
            table.setColumnWidth(at, text_px(width))
        table.selectionModel().selectionChanged.connect(self._show_selection)
        return table

    def _button(self, text: str, slot: Callable[[], object]) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(lambda: slot())
        return button

    def _selected(self) -> list[int]:
        chosen, shown = self.table.selectionModel().selection(), self._shown
        spans = (range(s.top(), s.bottom() + 1) for s in map(chosen.at, range(chosen.size())))
        return [shown.mapToSource(shown.index(at, 0)).row() for span in spans for at in span]

    def _on_selected(self, change: Callable[[Iterable[int]], None]) -> None:
        change(self._selected())

    def _confirm_all(self) -> None:
        self.model.confirm(self.model.with_status("proposed"))

    def _show_selection(self) -> None:
        rows = self._selected()
        for button in (self.confirm, self.ignore, self.unmap):
            button.setEnabled(bool(rows))
        if len(rows) == 1 and self._network is self._context.document.drawn:
            cells = self.model.rows[rows[0]].cells
            if element := self._elements.find(cells["id"], cells["table"]):
                self._context.selection.set(elements_at(self._network, *element), self)

    def _update(self) -> None:
        model = self.model
        mapped, proposed, unmapped, wrong = (
            model.with_status(each) for each in ("mapped", "proposed", "unmapped", "wrong")
        )
        text = tr(
            "Mapped: {mapped}. Proposed: {proposed}. Not mapped: {unmapped}.",
            mapped=number(len(mapped)),
            proposed=number(len(proposed)),
            unmapped=number(len(unmapped)),
        )
        self.counts.setText(text)
        hint = tr("Double-click a cell to change it. Ignore the points that no study needs.")
        if proposed:
            hint = tr(
                "The proposals are guesses from the points' names, and are not used until you "
                "confirm them. Check the unit and the sign of each power."
            )
        elif not model.rows:
            hint = tr("Read a snapshot, and its points are listed here. Or import a map.")
        self.hint.say(hint, "notice" if proposed else "info")
        self.confirm_all.setEnabled(bool(proposed))
        first = model.rows[wrong[0]] if wrong else None
        self.problem.say(f"{first.cells['point']}: {first.problem}" if first else "", "problem")
        self.save.setEnabled(not wrong)
        self.export_button.setEnabled(bool(model.rows) and not wrong)
        self._show_selection()

    def _choose(self) -> None:
        choose_table(self, tr("Import a map of points"), self._context.document.path, self.read)

    def _export(self) -> None:
        model, name = self.model, f"{self._network.name} {tr('Map of points').lower()}"
        left = [model.rows[at].cells["point"] for at in model.with_status("proposed", "unmapped")]
        write = partial(write_point_map, points=model.points, unmapped=left)

        def start(path: Path) -> None:
            self._exporter.start(path, lambda path: partial(write, path))

        self._exporter.choose(tr("Export"), name, _FORMATS, start)

    def _save(self) -> None:
        if not self.save.isEnabled():  # The wrong row is named under the table.
            return
        points, before = self.model.points, {*self._first.rows}
        changed = PointMap(tuple(each for each in points.rows if each not in before))
        gone = {each.point for each in before} - {each.point for each in points.rows}

        def save(room: ControlRoom) -> None:
            kept = tuple(each for each in room.points.rows if each.point not in gone)
            room.points = PointMap(kept).joined(changed)

        if cause := self._context.operations.refusal_of(save, anyway=True):
            self.problem.say(cause, "problem")
        else:
            self.accept()

    def _abandon(self) -> None:
        super().reject()

    def _end(self) -> None:
        self._context.reader.drop(self)
        self._context.reader.drop(self.model)
        self.deleteLater()


class _Cells(QStyledItemDelegate):
    """A list for each column with choices, and the network's ids to complete what is typed."""

    def __init__(self, parent: QWidget, network: Network) -> None:
        super().__init__(parent)
        devices = network.devices
        ids = *devices.ids(devices.real), *network.branches.id, *network.generators.id
        self._ids = list(dict.fromkeys((*ids, *network.buses.id)))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if (name := NAMES[index.column()]) in CHOICES:
            box = QComboBox(parent)
            box.addItem("", "")
            for value, text in CHOICES[name].items():
                box.addItem(tr(text), value)
            box.activated.connect(lambda: self.commitData.emit(box))
            return box
        field = QLineEdit(parent)
        if name == "id":
            completer = QCompleter(self._ids, field)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            field.setCompleter(completer)
        return field

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findData(index.data(Qt.ItemDataRole.EditRole)))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentData())
        else:
            super().setModelData(editor, model, index)
