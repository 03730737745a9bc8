"""Edit a network's demand levels in a table, beside plots of their curves and prices."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from core.network.build import check_tables
from core.network.model import Network
from core.network.schema import LOAD_CLASSES, SCHEMA, Cell, Table
from core.network.tables import Levels
from core.text import as_typed, from_typed, mark, tr
from reconfig_desktop.studies.reconfiguration.plots import LevelsPlot
from reconfig_desktop.widgets.basic import Banner, column, label, row

HEADINGS = {
    "name": mark("Name"),
    "hours": mark("Hours (h)"),
    "price_per_kwh": mark("Price ($/kWh)"),
    "factor": mark("Factor (×)"),
    "residential": mark("Residential (×)"),
    "commercial": mark("Commercial (×)"),
    "industrial": mark("Industrial (×)"),
}


class _Table(QTableWidget):
    #: Cells from the clipboard, by row.
    pasted = Signal(object)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            lines = QApplication.clipboard().text().splitlines()
            self.pasted.emit([line.split("\t") for line in lines if line.strip()])
        else:
            super().keyPressEvent(event)


class LevelsEditor(QWidget):
    """The table of levels with its plots. `levels` is None while a cell is wrong."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.levels: Levels | None = None
        self._classes: list[str] = []
        self.table = _Table(0, len(HEADINGS))
        self.table.setAccessibleName(tr("Demand levels"))
        self.table.setHorizontalHeaderLabels([tr(text) for text in HEADINGS.values()])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.table.setAlternatingRowColors(True)
        self.table.itemChanged.connect(self._read)
        self.table.pasted.connect(self._paste)
        self.add_button = QPushButton(tr("Add a level"))
        self.remove_button = QPushButton(tr("Remove"))
        for button, action in ((self.add_button, self._add), (self.remove_button, self._remove)):
            button.setAutoDefault(False)
            button.clicked.connect(action)
        self.banner, self._hint = Banner(), label(role="muted", wrap=True)
        self.demand = LevelsPlot(tr("Demand"), tr("Factor (×)"))
        self.price = LevelsPlot(tr("Price"), tr("Price ($/kWh)"))
        buttons, plots = row(self.add_button, self.remove_button, self._hint), row()
        buttons.setStretch(2, 1)
        plots.addWidget(self.demand, 3)
        plots.addWidget(self.price, 2)
        box = column(self.table, buttons, self.banner, plots)
        box.setStretch(0, 3)
        box.setStretch(3, 2)
        self.setLayout(box)

    def set_network(self, network: Network) -> None:
        levels = network.levels
        self._classes = [name for name in LOAD_CLASSES if getattr(network.buses, name).any()]
        self._hint.setText(
            tr("A class's load is multiplied by its own factor and by the level's.")
            if self._classes
            else tr("No bus has a share in a load class, so only the level's factor counts.")
        )
        columns = [[_text(value) for value in getattr(levels, name)] for name in HEADINGS]
        self.table.setRowCount(0)
        self._write(0, 0, list(map(list, zip(*columns, strict=True))))

    def _write(self, top: int, left: int, rows: list[list[str]]) -> None:
        self.table.blockSignals(True)
        self.table.setRowCount(max(self.table.rowCount(), top + len(rows)))
        for line, cells in enumerate(rows, top):
            for place, text in zip(range(left, len(HEADINGS)), cells, strict=False):
                item = QTableWidgetItem(text.strip())
                if place:
                    item.setTextAlignment(
                        Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                    )
                self.table.setItem(line, place, item)
        self.table.blockSignals(False)
        self._read()

    def _paste(self, rows: list[list[str]]) -> None:
        self._write(max(0, self.table.currentRow()), max(0, self.table.currentColumn()), rows)

    def _add(self) -> None:
        count, taken = self.table.rowCount(), self._cells(0)
        names = (tr("level {number}", number=at + 1) for at in range(count, 2 * count + 1))
        last = [self._cells(place)[-1] if count else "1" for place in range(1, len(HEADINGS))]
        self._write(count, 0, [[next(name for name in names if name not in taken), *last]])
        self.table.setCurrentCell(count, 0)
        self.table.setFocus()

    def _remove(self) -> None:
        for line in sorted({index.row() for index in self.table.selectedIndexes()}, reverse=True):
            self.table.removeRow(line)
        self._read()

    def _cells(self, place: int) -> list[str]:
        items = (self.table.item(line, place) for line in range(self.table.rowCount()))
        return [item.text() if item else "" for item in items]

    def _read(self) -> None:
        cells: dict[str, list[Cell]] = {"name": list(self._cells(0))}
        for place, name in enumerate(list(HEADINGS)[1:], 1):
            cells[name] = [from_typed(text) for text in self._cells(place)]
        self.levels, problem = _checked(cells)
        self.banner.say(problem, "problem")
        if levels := self.levels:
            curves = {
                tr(HEADINGS[name]): levels.factor * getattr(levels, name) for name in self._classes
            }
            self.demand.set_curves(levels.hours, curves or {"": levels.factor})
            self.price.set_curves(levels.hours, {"": levels.price_per_kwh})
        else:
            self.demand.clear()
            self.price.clear()
        self.changed.emit()


class LevelsDialog(QDialog):
    """The dialog around the editor. It can be accepted only while the levels are valid."""

    def __init__(self, parent: QWidget | None, network: Network) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Demand levels"))
        self._network, self.editor = network, LevelsEditor()
        buttons = QDialogButtonBox()
        self.apply_button = buttons.addButton(tr("Apply"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.editor, buttons, margin=10))
        self.editor.changed.connect(self._allow)
        self.editor.set_network(network)
        self.resize(860, 600)

    def edited_network(self) -> Network:
        """Return the network with these levels. The user's own columns follow them by name."""
        network, levels = self._network, self.editor.levels or self._network.levels
        extras = dict(network.extras)
        for key, cells in extras.pop("levels", {}).items():
            by_name = dict(zip(network.levels.name, cells, strict=False))
            extras["levels"] = {
                **extras.get("levels", {}),
                key: tuple(map(by_name.get, levels.name)),
            }
        origins = {table: origin for table, origin in network.origins.items() if table != "levels"}
        return replace(network, levels=levels, extras=extras, origins=origins)

    def _allow(self) -> None:
        self.apply_button.setEnabled(self.editor.levels is not None)


def _checked(cells: dict[str, list[Cell]]) -> tuple[Levels | None, str]:
    """Return the levels, or else what is wrong with them by the rules for a file."""
    if not cells["name"]:
        return None, tr("There must be at least one level.")
    tables = {
        "buses": Table({item.name: ["1"] for item in SCHEMA["buses"] if item.required}),
        "branches": Table(),
        "sources": Table({"bus": ["1"]}),
        "levels": Table(cells, tr("Levels")),
    }
    network, problems = check_tables("", tables)
    return (network.levels, "") if network else (None, str(problems[0]))


def _text(value: str | float) -> str:
    return value if isinstance(value, str) else as_typed(value)
