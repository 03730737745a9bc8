"""The panel beside the diagram, with the values of new elements and the list of problems."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QWidget,
)

from core.checking.finding import Finding
from core.network.schema import Cell
from core.text import from_typed, number, tr
from reconfig_desktop.studies.editor.findings import ERROR
from reconfig_desktop.studies.editor.meanings import meaning_of
from reconfig_desktop.studies.editor.titles import title_of
from reconfig_desktop.studies.editor.typed import shown
from reconfig_desktop.widgets.basic import Banner, column, label, with_role
from reconfig_desktop.widgets.theme import themes

#: These are only examples: a small distribution transformer, and about a kilometre of overhead
#: line.
FIRST_VALUES = {"buses": {"p_kw": 100.0, "q_kvar": 30.0}, "branches": {"r_ohm": 0.3, "x_ohm": 0.4}}


class NewValues(QWidget):
    """The values that new elements start with. They are on show, so none is assumed unseen."""

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, QLineEdit] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 6)
        grid.setSpacing(4)
        titles = {"buses": tr("New buses start with"), "branches": tr("New branches start with")}
        for line, (table, values) in enumerate(FIRST_VALUES.items()):
            grid.addWidget(label(titles[table], "section"), 2 * line, 0, 1, 4)
            for place, (key, value) in enumerate(values.items()):
                field = self.fields[key] = QLineEdit(shown(value))
                field.setAlignment(Qt.AlignmentFlag.AlignRight)
                field.setAccessibleName(title_of(table, key))
                field.setToolTip(meaning_of(table, key))
                grid.addWidget(label(title_of(table, key)), 2 * line + 1, 2 * place)
                grid.addWidget(field, 2 * line + 1, 2 * place + 1)

    def row(self, table: str) -> dict[str, Cell]:
        return {key: _cell(self.fields[key].text()) for key in FIRST_VALUES[table]}


def _cell(text: str) -> Cell:
    try:
        return float(from_typed(text).replace(",", "."))
    except ValueError:  # The list of problems names it.
        return text.strip() or None


class SidePanel(QWidget):
    #: It carries the `Finding` that was chosen.
    chosen = Signal(object)

    def __init__(self, banner: Banner) -> None:
        super().__init__()
        self.findings: Sequence[Finding] = ()
        self.new_values, self.heading = NewValues(), label(role="section")
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Problems"))
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setMinimumHeight(40)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        self.open_loops = with_role(QPushButton(tr("Open the loops at the best points")), "primary")
        parts = (self.new_values, banner, self.heading, self.list, self.open_loops)
        self.setLayout(column(*parts, margin=8))
        self.new_values.hide()
        themes().changed.connect(self._fill)

    def show_findings(self, findings: Sequence[Finding], has_loops: bool) -> None:
        self.findings = findings
        count = number(len(findings))
        self.heading.setText(tr("Problems: {count}", count=count) if findings else tr("Problems"))
        self.open_loops.setVisible(has_loops)
        self._fill()

    def _fill(self) -> None:
        theme = themes().current
        self.list.clear()
        for found in self.findings:
            is_error = found.kind == ERROR
            item = QListWidgetItem(f"⚠ {found.text}" if is_error else found.text, self.list)
            item.setForeground(QColor(theme.danger if is_error else theme.ink))
        if not self.findings:
            item = QListWidgetItem(tr("None: the network is ready for a study."), self.list)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setForeground(QColor(theme.muted))

    def _choose(self, item: QListWidgetItem) -> None:
        if self.findings:
            self.chosen.emit(self.findings[self.list.row(item)])
