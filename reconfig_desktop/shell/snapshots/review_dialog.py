"""Shows what a snapshot would change, and lets the operator apply it."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QPushButton, QScrollArea, QWidget

from core.formats.report import QuestionError
from core.reports.briefing import age_minutes, supply_text
from core.reports.measurements import data_age
from core.text import joined, number, tr
from reconfig_desktop.shell.beside import BesideDiagram
from reconfig_desktop.shell.snapshots.review_tables import ReviewTables
from reconfig_desktop.shell.snapshots.reviewer import Outcome, Reviewer
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.widgets.basic import (
    Banner,
    OnceButton,
    column,
    label,
    panel,
    row,
    text_px,
    tip,
    with_role,
)

CLOCK_MS = 5000
MOST_TRIPS_IN_SIGHT = 3


def error_text(outcome: Outcome, name: str) -> str:
    """The engine's words for a question and for unknown points are those of the command line."""
    if isinstance(outcome.error, QuestionError):
        return outcome.error.question.text
    if getattr(outcome.error, "points", ()):
        return tr("{file} cannot be used until its points are in the map.", file=name)
    return str(outcome.error or "")


class ReviewDialog(BesideDiagram):
    """No button is the default: an Enter that was meant for the file's name must apply nothing."""

    apply_wanted = Signal()

    def __init__(self, parent: QWidget, context: StudyContext, reviewer: Reviewer) -> None:
        super().__init__(parent, context.canvas)
        self._context, self._reviewer = context, reviewer
        self._shown = Outcome()
        self.age, self.summary = label(role="muted", wrap=True), label(role="strong", wrap=True)
        self.alarm, self.problem, self.notes = with_role(Banner(), "siren"), Banner(), Banner()
        self.tables = ReviewTables(context.selection)
        #: By device: whether to open an incident for its trip.
        self.trips: dict[str, QCheckBox] = {}
        self._trip_area = with_role(QScrollArea(widgetResizable=True), "clear")
        self._trip_area.hide()
        self.watch = QCheckBox(tr("Watch this file"))
        self.watch.setToolTip(tip(tr("Each new version is offered. None is applied without you.")))
        self.points, self.cancel = QPushButton(tr("Map of points…")), QPushButton(tr("Cancel"))
        self.apply = with_role(OnceButton(tr("Apply")), "primary")
        for button in (self.points, self.cancel, self.apply):
            button.setAutoDefault(False)
        self.apply.clicked.connect(self.apply_wanted)
        self.cancel.clicked.connect(self.reject)
        buttons = row(self.points, self.watch, None, self.cancel, self.apply, spacing=10)
        head = self.age, self.problem, self.alarm, self.summary, self.notes
        box = column(*head, self.tables, self._trip_area, buttons, margin=12, spacing=8)
        box.setStretchFactor(self.tables, 1)
        self.setLayout(box)
        self.resize(text_px(660), text_px(500))
        reviewer.changed.connect(self._follow)
        self._clock = QTimer(self, interval=CLOCK_MS)
        self._clock.timeout.connect(self._show_age)
        self._clock.start()

    @property
    def chosen_trips(self) -> list[str]:
        return [name for name, box in self.trips.items() if box.isChecked()]

    def _follow(self) -> None:
        reviewer, outcome = self._reviewer, self._reviewer.outcome
        name = reviewer.source.path.name if reviewer.source else ""
        self.setWindowTitle(tr("Snapshot {name}", name=name))
        self.apply.setEnabled(outcome.review is not None and not reviewer.is_working)
        if outcome.review is not self._shown.review or not outcome.review:
            self._show_review(outcome)
        self._shown = outcome
        problem = "" if reviewer.is_working else error_text(outcome, name)
        if problem and outcome.review:
            problem = joined([problem, tr("This is the last version that could be read.")])
        self.problem.say(problem, "problem")
        self._show_age()

    def _show_review(self, outcome: Outcome) -> None:
        review, room = outcome.review, self._context.operations.room
        self.tables.setEnabled(review is not None)
        self._offer_trips(review.lock_outs if review else ())
        if not review:
            self.tables.empty()
            self.alarm.hide()
            self.notes.clear()
            self.summary.clear()
            return
        self.tables.show_review(room, review, is_first=self._shown.review is None)
        self.summary.setText(supply_text(room.loaded, review))
        self.summary.setVisible(bool(self.summary.text()))
        text = tr(
            "⚠ Alarms: {count}. These positions are not recorded, and every tag stays.",
            count=number(len(review.alarms)),
        )
        self.alarm.say(text if review.alarms else "", "siren")
        notes = list(review.allocation.notes)
        times = review.allocation.time, room.allocation.time if room.allocation else None
        new, old = (age_minutes(time, room.clock()) for time in times)
        if is_older := new is not None and old is not None and new > old + 0.1:
            notes.insert(0, tr("This snapshot is older than the one in use."))
        self.notes.say(joined(notes), "notice" if is_older else "info")

    def _offer_trips(self, names: tuple[str, ...]) -> None:
        declined = self.trips.keys() - self.chosen_trips
        self.trips = {}
        for name in names:
            text = tr("{id} has tripped: open an incident for it", id=name)
            box = self.trips[name] = QCheckBox(text.replace("&", "&&"))
            box.setToolTip(tip(tr("Clear this if it was opened on purpose.")))
            box.setChecked(name not in declined)
        boxes = panel(column(*self.trips.values(), margin=6, spacing=0), "notice")
        self._trip_area.setWidget(boxes)
        line_px = max((box.sizeHint().height() for box in self.trips.values()), default=0)
        self._trip_area.setFixedHeight(line_px * min(len(names), MOST_TRIPS_IN_SIGHT) + 14)
        self._trip_area.setVisible(bool(names))

    def _show_age(self) -> None:
        review = self._reviewer.outcome.review
        if self._reviewer.is_working:
            text = tr("Comparing with the present state…") if review else tr("Reading…")
        else:
            text = (
                data_age(review.allocation, self._context.operations.room.clock()) if review else ""
            )
        self.age.setText(text)
