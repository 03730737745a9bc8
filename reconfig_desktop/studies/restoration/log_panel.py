"""The log of an incident, with notes, corrections and its report."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QFrame, QMenu, QPushButton

from core.operations.log import EVENTS, Log
from core.reports.incident import IncidentReport
from core.reports.sheet import Sheet
from core.text import tr
from reconfig_desktop.printing.export import REPORT_FORMATS, export_report
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.widgets.basic import column, label, row, tip
from reconfig_desktop.widgets.dialogs import ask_text
from reconfig_desktop.widgets.table import SheetTable


class LogPanel(QFrame):
    def __init__(self, context: StudyContext) -> None:
        super().__init__()
        self._context, self._operations = context, context.operations
        self._shown: tuple[Log, int] | None = None
        self.setProperty("role", "card")
        self.incident = QComboBox()
        self.incident.setAccessibleName(tr("Incident"))
        self.incident.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.incident.activated.connect(self._fill)
        self.note, self.export = QPushButton(tr("Add a note…")), QPushButton(tr("Export report…"))
        self.export.setToolTip(tip(tr("The log, the orders as carried out, and who was off.")))
        self.note.clicked.connect(
            lambda: ask_text(self, tr("Note for the log"), "", self._add_note)
        )
        self.export.clicked.connect(self._export)
        self.table = SheetTable("", sortable=False)
        self.table.wrap_column(4)
        self.table.setToolTip(tr("Right-click an entry to correct its time."))
        self.table.menu_opening.connect(self._fill_menu)
        top = row(label(tr("Log"), "strong"), self.incident, None, self.note, self.export)
        top.setContentsMargins(6, 0, 0, 0)
        self.setLayout(column(top, self.table, margin=4, spacing=3))

    @property
    def report(self) -> IncidentReport:
        return IncidentReport.of(self._operations.room, self.incident.currentData() or 0)

    def show_room(self) -> None:
        room = self._operations.room
        self.note.setEnabled(room.current.begun)
        if self._shown != (shown := (room.log, room.current.number)):
            self._shown, numbers = shown, room.log.incidents
            self.incident.clear()
            for each in numbers:
                self.incident.addItem(tr("Incident {number}", number=each), each)
            latest = room.log[len(room.log)].incident if numbers else 0
            wanted = room.current.number if room.current.begun else latest
            self.incident.setCurrentIndex(self.incident.findData(wanted))
            self._fill()

    def correct_time(self, entry: int) -> None:
        def accept(text: str) -> None:
            self._operations.act(lambda room: room.correct_time(entry, text))

        time = self._operations.room.log.time_of(entry)
        ask_text(self, tr("When it really happened"), f"{time:%H:%M}", accept)

    def _fill(self) -> None:
        """The latest first, and with the day only where it is not today."""
        report = self.report
        sheet, today = report.log_sheet(), report.issued.date()
        rows = [
            (
                cells[0],
                f"{entry.time:%H:%M}" if entry.time.date() == today else cells[1],
                *cells[2:],
            )
            for entry, cells in zip(report.entries, sheet.rows, strict=True)
        ]
        self.table.set_sheet(Sheet(sheet.title, sheet.headings, rows[::-1]))
        kinds = enumerate(entry.kind for entry in reversed(report.entries))
        self.table.sheet_model.alarming = {place for place, kind in kinds if kind == "alarm"}

    def _fill_menu(self, menu: QMenu, place: int) -> None:
        if place >= 0 and (entry := self.report.entries[-1 - place]).kind in EVENTS:
            menu.addAction(tr("Correct the time…"), partial(self.correct_time, entry.number))

    def _add_note(self, text: str) -> None:
        if text.strip():
            self._operations.act(lambda room: room.add_note(text.strip()), anyway=True)

    def _export(self) -> None:
        self._context.export_requested.emit(
            self.report.title,
            REPORT_FORMATS,
            lambda path: partial(export_report, path, self.report),
        )
