"""When to look for windows: a first day from a calendar, and the working hours and days."""

from contextlib import suppress
from datetime import date, datetime, time, timedelta

from PySide6.QtCore import QDate, QTime
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QTimeEdit, QToolButton, QWidget

from core.errors import InputError
from core.network.profiles import DAY_MINUTES, EPOCH, local_minutes
from core.text import tr, weekday
from core.work_windows.working_time import DAYS, WorkingTime
from reconfig_desktop.studies.shift.question import CLOCK, day_edit
from reconfig_desktop.widgets.basic import column, label, row
from reconfig_desktop.widgets.form import OptionsForm

#: The picker edits these options in the form's place.
EDITED = ("at", "working_hours", "working_days")


class WhenPicker(QWidget):
    """The editors of when to look. The form holds their values, and saves and resets them."""

    def __init__(self, form: OptionsForm) -> None:
        super().__init__()
        self._form, self._is_busy = form, False
        self.day = day_edit(tr("First day"))
        self.time = _time_edit(tr("Time"), 0)
        self.has_hours = QCheckBox(tr("Only in working hours"))
        self.has_hours.setToolTip(tr("A shift may pass midnight, as 22:00 to 06:00 does."))
        self.opens, self.closes = _time_edit(tr("From##time"), 7), _time_edit(tr("Until"), 18)
        self.days = [QToolButton() for _ in DAYS]
        for index, button in enumerate(self.days):
            button.setText(weekday(index))
            button.setProperty("role", "segment")
            button.setStyleSheet("padding-left: 0; padding-right: 0")
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            button.setCheckable(True)
            button.clicked.connect(self._read_days)
        self.setLayout(
            column(
                label(tr("Look from"), "section"),
                row(self.day, self.time),
                self.has_hours,
                row(self.opens, label("\N{EN DASH}"), self.closes, None),
                label(tr("Working days"), "muted"),
                row(*self.days, spacing=1),
                spacing=4,
            )
        )
        self.day.dateChanged.connect(self._read_start)
        self.time.timeChanged.connect(self._read_start)
        for signal in (self.has_hours.clicked, self.opens.timeChanged, self.closes.timeChanged):
            signal.connect(self._read_hours)
        form.changed.connect(self.show_values)
        self.show_values()

    @property
    def at(self) -> str:
        """Return the time to look from. Until one is chosen, it is the start of tomorrow."""
        return str(self._form.value("at") or self._shown_start())

    def show_values(self) -> None:
        if self._is_busy:
            return
        self._is_busy, form = True, self._form
        start, working = datetime.combine(date.today() + timedelta(days=1), time()), WorkingTime()
        with suppress(InputError):  # The study says what is wrong with a saved value.
            working = WorkingTime.parse(form.value("working_hours"), form.value("working_days"))
            minute = local_minutes(form.value("at") or "00:00")
            start = (start if minute in range(DAY_MINUTES) else EPOCH) + timedelta(minutes=minute)
        self.day.setDate(QDate(start.year, start.month, start.day))
        self.time.setTime(QTime(start.hour, start.minute))
        self.has_hours.setChecked(has_hours := bool(form.value("working_hours")))
        ends = working.first_minute, working.first_minute + working.minutes
        for editor, minute in zip((self.opens, self.closes), ends, strict=True):
            editor.setEnabled(has_hours)
            if has_hours:
                editor.setTime(QTime(0, 0).addSecs(60 * minute))
        for index, button in enumerate(self.days):
            button.setChecked(index in working.days)
        self._is_busy = False

    def _shown_start(self) -> str:
        return f"{self.day.date().toString('yyyy-MM-dd')}T{self.time.time().toString(CLOCK)}"

    def _read_start(self) -> None:
        self._set("at", self._shown_start())

    def _read_hours(self) -> None:
        ends, is_on = (self.opens, self.closes), self.has_hours.isChecked()
        for editor in ends:
            editor.setEnabled(is_on)
        hours = "-".join(editor.time().toString(CLOCK) for editor in ends)
        self._set("working_hours", hours if is_on else None)

    def _read_days(self) -> None:
        days = tuple(name for name, each in zip(DAYS, self.days, strict=True) if each.isChecked())
        if days:
            self._set("working_days", days if len(days) < len(DAYS) else ())
        else:  # The last day stays on.
            self.show_values()

    def _set(self, name: str, value: object) -> None:
        if not self._is_busy:
            self._is_busy = True
            self._form.set_value(name, value)
            self._is_busy = False


def _time_edit(name: str, hour: int) -> QTimeEdit:
    editor = QTimeEdit(QTime(hour, 0))
    editor.setDisplayFormat(CLOCK)
    editor.setWrapping(True)
    editor.setAccessibleName(name)
    return editor
