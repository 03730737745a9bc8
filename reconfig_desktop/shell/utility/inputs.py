"""What is asked of a whole utility: the study, its options, and where it runs."""

from PySide6.QtWidgets import QFormLayout, QLineEdit, QPushButton, QScrollArea, QWidget

from core.errors import InputError
from core.formats.history import FeederRecord, read_history
from core.formats.report import ImportReport
from core.options import split_ids
from core.outage.options import CREW_OPTIONS
from core.reliability_indices.options import TYPICAL
from core.text import from_typed, mark, tr
from core.utility.request import GROUP_SEGMENTS, OPTIONS, Request, Study
from reconfig_desktop.studies.groups import PLANNING
from reconfig_desktop.widgets.basic import Fold, Segments, column, row, text_px, tip
from reconfig_desktop.widgets.form import OptionsForm

#: The form shows a time only for an open network with profiles, so that has a field of its own.
_HIDDEN = ("at", "profile_levels", "feeder", "plan_on", "compare_load_factor")
_TIMETABLE = ("remote_minutes", "manual_minutes", *CREW_OPTIONS)
_FAILURES = {mark("Failures"): ("repair_hours", *TYPICAL, "fit")}
#: By name: the label, what an empty field stands for, and the tooltip.
_FIELDS = {
    "at": (mark("Time"), mark("not set"), mark("The moment in each model's profiles.")),
    "feeder": (
        mark("Only"),
        mark("All"),
        mark("The names of the models, feeders or substations to study, with commas between them."),
    ),
    "answers": (
        mark("Answers"),
        mark("not set"),
        mark("How to read ambiguous files, as KEY=VALUE. A group that fails gives the choices."),
    ),
    "history": (
        mark("Record##of interruptions"),
        mark("not set"),
        mark("A table of each feeder's recorded SAIFI and SAIDI, to compare with or fit to."),
    ),
    "group_segments": (GROUP_SEGMENTS.label, str(GROUP_SEGMENTS.default), GROUP_SEGMENTS.help),
    "scheduler": (
        mark("Dask scheduler"),
        mark("This computer"),
        mark("Work on the Dask cluster at this address, such as tcp://host:8786."),
    ),
}


class Inputs(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.studies = Segments({"screen": tr("Screening"), "reliability": tr("Reliability")})
        self.forms = {
            "screen": OptionsForm(OPTIONS["screen"], PLANNING, _HIDDEN + _TIMETABLE, PLANNING),
            "reliability": OptionsForm(
                OPTIONS["reliability"], _FAILURES | PLANNING, _HIDDEN, PLANNING
            ),
        }
        self.typical = QPushButton(tr("Assume typical rates"))
        self.fields = {name: QLineEdit() for name in _FIELDS}
        grid = self._grid = QFormLayout(holder := QWidget())
        grid.setContentsMargins(4, 0, 0, 0)
        for name, (title, empty, meaning) in _FIELDS.items():
            self.fields[name].setPlaceholderText(tr(empty))
            self.fields[name].setToolTip(tip(tr(meaning)))
            grid.addRow(tr(title), self.fields[name])
        run = Fold(tr("Run##of a utility"), holder, opened=True)
        parts = row(self.studies, None), run, self.typical, *self.forms.values(), None
        (content := QWidget()).setLayout(column(*parts, margin=4))
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFixedWidth(text_px(320))
        self.studies.chosen.connect(self._show_form)
        self.typical.clicked.connect(self._assume)
        self._show_form()

    @property
    def study(self) -> Study:
        return "screen" if self.studies.value == "screen" else "reliability"

    def request(self) -> Request:
        """Raises `InputError` while a field is wrong."""
        form, typed = self.forms[self.study], {k: v.text().strip() for k, v in self.fields.items()}
        form.options()
        chosen = form.save_state() | {k: typed[k] for k in ("at", "feeder") if typed[k]}
        pairs = [answer.partition("=") for answer in split_ids(typed["answers"])]
        if not all(equals for _, equals, _ in pairs):
            raise InputError(tr("Give each answer as KEY=VALUE, with commas between them."))
        segments = from_typed(typed["group_segments"] or str(GROUP_SEGMENTS.default))
        answers = {key.strip(): value.strip() for key, _, value in pairs}
        return Request(
            self.study,
            chosen,
            answers,
            group_segments=GROUP_SEGMENTS.parse(segments),
            scheduler=typed["scheduler"] or None,
            history=self._history(typed["history"], answers),
        )

    def _history(self, path: str, answers: dict[str, str]) -> dict[str, FeederRecord]:
        is_wanted = path and self.study == "reliability"
        return read_history(path, ImportReport(answers=answers)) if is_wanted else {}

    def _show_form(self) -> None:
        for name, form in self.forms.items():
            form.setVisible(name == self.study)
        self.typical.setVisible(self.study == "reliability")
        self._grid.setRowVisible(self.fields["history"], self.study == "reliability")

    def _assume(self) -> None:
        for name, value in TYPICAL.items():
            self.forms["reliability"].set_value(name, value)
