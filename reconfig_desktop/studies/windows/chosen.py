"""The work window that is chosen: its start, its timetable, and whom to notify."""

from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from core.reports.windows import local_time, notify_sheet, times_rows
from core.text import joined, tr
from core.work_windows.result import Window, WindowsResult
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.widgets.basic import column, label, row
from reconfig_desktop.widgets.table import SheetTable


class ChosenWindow(QWidget):
    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._shown: tuple[WindowsResult, Window] | None = None
        self.sheet = notify_sheet([])  # for an export, with every date
        self.start = QComboBox()
        self.start.setAccessibleName(tr("First step"))
        self.start.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.times = label(role="muted", wrap=True)
        self.table = SheetTable("", selection)
        self.table.give_way(tr("Minutes off"), tr("Feeder"), tr("Priority"))
        self.export = QPushButton(tr("Export the list…"))
        self.setLayout(
            column(
                row(label(tr("First step")), self.start, None),
                self.times,
                row(label(tr("To notify"), "section"), None, self.export),
                self.table,
            )
        )
        self.start.activated.connect(self._fill)
        self.hide()

    @property
    def start_minute(self) -> float:
        return float(self.start.currentData())

    def show_window(self, result: WindowsResult, window: Window) -> None:
        self._shown = result, window
        self.start.clear()
        for minute in window.start_minutes:
            self.start.addItem(local_time(result.period.time_at(minute)), minute)
        self.start.setCurrentIndex(window.start_minutes.index(window.best_minute))
        self._fill()
        self.show()

    def clear(self) -> None:
        self._shown = None
        self.hide()

    def _fill(self) -> None:
        if not self._shown:
            return
        result, window = self._shown
        times = times_rows(result.times(window, self.start_minute))[1:]
        self.times.setText(joined((f"{name}: {time}" for name, time in times), " · "))
        rows = result.to_notify(window, self.start_minute)
        links = [[Element("bus" if r["kind"] == "bus" else "branch", r["id"])] for r in rows]
        self.sheet, begun = notify_sheet(rows), result.period.time_at(self.start_minute)
        self.table.set_sheet(notify_sheet(rows, begun), links.__getitem__, tr("Nobody goes off."))
        self.export.setEnabled(bool(rows))
