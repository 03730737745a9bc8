"""The review of an update from newer data."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QWidget

from core.edits.update import FATES, Update
from core.network.schema import SCHEMA
from core.reports.new_data import changes_sheet, fate_sheet, summary_sheet, update_sheets
from core.reports.sheet import Sheet
from core.reports.spreadsheet import write_sheets
from core.text import mark, number, tr
from reconfig_desktop.shell.exporting import Exporter
from reconfig_desktop.shell.import_dialog import ImportDialog
from reconfig_desktop.studies.editor.findings import TITLES
from reconfig_desktop.studies.editor.titles import title_of
from reconfig_desktop.widgets.basic import Banner, column, text_px, with_role
from reconfig_desktop.widgets.table import SheetTable

SHEET_FORMATS = {".xlsx": mark("Excel workbook"), ".csv": mark("CSV file")}


def counted(sheet: Sheet) -> str:
    return f"{sheet.title} ({number(len(sheet.rows))})"


def titled(sheet: Sheet) -> Sheet:
    """Name the tables and the columns as the editor does. Each row begins with its table."""
    labels, rows = [each.label for each in sheet.headings], [list(row) for row in sheet.rows]
    at = labels.index(tr("Column")) if tr("Column") in labels else 0
    known = {(table, column.name) for table, columns in SCHEMA.items() for column in columns}
    for row in rows:
        table, column = str(row[0]), str(row[at])
        row[at] = title_of(table, column) if (table, column) in known else row[at]
        row[0] = tr(TITLES[table]) if table in TITLES else table
    return replace(sheet, rows=rows)


class UpdateReview(QDialog):
    """No button is the default: an Enter that was meant for the file's name must change nothing."""

    #: Read the newer data again, with these answers.
    answered = Signal(object)

    def __init__(self, parent: QWidget, name: str, update: Update, exporter: Exporter) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Update from {name}", name=name))
        self._name, self._report = name, update.report
        self.verdict, self.notes, self.tabs = Banner(), Banner(), QTabWidget()
        needs_care = any(each.fate not in ("carried", "agreed") for each in update.outcomes)
        lines = update.lines()
        self.verdict.say(
            " ".join(lines[: len(lines) - len(update.notes)]), "notice" if needs_care else "info"
        )
        self.notes.say("\n".join(update.notes), "notice")
        for sheet in (fate_sheet(update, fate) for fate in FATES if update.of(fate)):
            self._add(sheet, counted(sheet)).wrap_column(len(sheet.headings) - 1)
        if update.knows_import:
            self._add(summary_sheet(update), tr("The data"))
            self._add(changes := changes_sheet(update), counted(changes))
        buttons, roles = QDialogButtonBox(), QDialogButtonBox.ButtonRole
        self.export = buttons.addButton(tr("Export…"), roles.ActionRole)
        self.details = buttons.addButton(tr("Import report…"), roles.ActionRole)
        self.take = with_role(
            buttons.addButton(tr("Update the study"), roles.AcceptRole), "primary"
        )
        self.cancel = buttons.addButton(tr("Cancel"), roles.RejectRole)
        self.cancel.setDefault(True)
        self.export.clicked.connect(
            lambda: exporter.ask(
                tr("Update"),
                SHEET_FORMATS,
                lambda path: partial(write_sheets, path, update_sheets(update)),
            )
        )
        self.details.clicked.connect(self._show_report)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        box = column(self.verdict, self.notes, self.tabs, buttons, margin=12, spacing=8)
        box.setStretchFactor(self.tabs, 1)
        self.setLayout(box)
        self.resize(text_px(1000), text_px(560))
        self.resize(self.size().boundedTo(parent.size()))
        self.finished.connect(self.deleteLater)

    def _add(self, sheet: Sheet, title: str) -> SheetTable:
        table = SheetTable(tr("The data have not changed."))
        table.set_sheet(titled(sheet))
        self.tabs.addTab(table, title)
        return table

    def _show_report(self) -> None:
        dialog = ImportDialog(self, self._name, self._report, 0, 0)
        dialog.verdict.clear()
        dialog.answered.connect(self.answered)
        dialog.answered.connect(self.reject)
        dialog.open()
