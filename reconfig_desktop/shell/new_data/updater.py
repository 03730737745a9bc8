"""File > Update with newer data. Nothing changes until the user has seen the review."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from core.edits.update import Update
from core.errors import ReconfigError
from core.formats.gis.errors import LayersError
from core.formats.kinds import OPEN_SUFFIXES
from core.formats.load import import_study
from core.formats.new_data import EarlierAnswersError, load_with_edits
from core.formats.report import Answers, QuestionError
from core.formats.save import study_of
from core.formats.study_file import StudyFile
from core.operations.present import STUDY
from core.operations.shared import log_of
from core.text import tr
from reconfig_desktop.model.loading import Loaded, from_study
from reconfig_desktop.shell.exporting import Exporter
from reconfig_desktop.shell.gis.asking import ask_about_layers
from reconfig_desktop.shell.new_data.review import UpdateReview
from reconfig_desktop.shell.opening import Opener
from reconfig_desktop.shell.session import Session
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.widgets.dialogs import ask, prompt


@dataclass(frozen=True)
class Request:
    source: Path
    imported_from: Path | None = None
    answers: Answers = field(default_factory=dict)
    #: The user has been asked for the file that the study came from.
    was_asked: bool = False


class Updater(QObject):
    """The updated study has no file until it is saved, and the earlier file stays as it is."""

    def __init__(
        self,
        window: QWidget,
        context: StudyContext,
        opener: Opener,
        exporter: Exporter,
        session: Session,
    ) -> None:
        super().__init__(window)
        self._window, self._context, self._document = window, context, context.document
        self._opener, self._exporter, self._session = opener, exporter, session

    def choose_file(self) -> None:
        if path := self._file(tr("Choose the newer data")):
            self.start(path)

    def choose_folder(self) -> None:
        title = tr("Choose the newer data")
        if path := QFileDialog.getExistingDirectory(self._window, title, self._folder()):
            self.start(Path(path))

    def start(self, source: Path) -> None:
        if self._document.problems:
            self._context.problem.emit(tr("Mend the problems that the editor lists first."))
        elif self._document.report.baseline:
            self.run(Request(source))
        else:
            cause = tr(
                "The study has no record of that. With the file, your edits are told from the "
                "data. Without it, most differences are left for you to decide."
            )
            self._ask_for_first_file(Request(source), cause)

    def _ask_for_first_file(self, request: Request, cause: str) -> None:
        def name_it() -> None:
            if first := self._file(tr("Choose the file that this study was imported from")):
                self.run(replace(request, imported_from=first))

        request = replace(request, was_asked=True)
        choices = {
            tr("Choose the file…"): name_it,
            tr("Go on without the file"): lambda: self.run(request),
        }
        prompt(self._window, tr("Which file was this study imported from?"), cause, choices)

    def run(self, request: Request) -> None:
        study, context = self._session.record(), self._context

        def done(found: tuple[Update, Loaded]) -> None:
            context.status.emit("")
            if not (found[0].knows_import or request.was_asked) and found[0].of("undecided"):
                cause = tr(
                    "It was opened from a file in another format than the newer data, which may "
                    "hold work of yours. With the file that the network first came from, your "
                    "edits are told from the data. Without it, the differences are left for you to "
                    "decide."
                )
                self._ask_for_first_file(request, cause)
                return
            review = UpdateReview(self._window, request.source.name, found[0], self._exporter)
            review.accepted.connect(lambda: self._take(request, study, found[1]))
            review.answered.connect(lambda new: self.run(replace(request, answers=new)))
            review.open()

        context.worker.cancel()  # Or the file would wait for a running study.
        context.problem.emit("")
        context.status.emit(tr("Comparing with {name}…", name=request.source.name))
        failed = partial(self._failed, request)
        context.worker.submit(self, lambda _: _updated(study, request), done, failed=failed)

    def _failed(self, request: Request, error: Exception) -> None:
        def again(answers: Answers) -> None:
            self.run(replace(request, answers={**request.answers, **answers}))

        self._context.status.emit("")
        if isinstance(error, LayersError) and isinstance(error, QuestionError):
            ask_about_layers(self._window, request.source.name, error.form, again)
        elif isinstance(error, QuestionError):
            ask(self._window, error.question, again)
        elif isinstance(error, EarlierAnswersError):
            withdrawn = dict.fromkeys(error.answers, "")
            choices = {tr("Read it without those answers"): lambda: again(withdrawn)}
            prompt(self._window, tr("The newer data could not be read."), str(error), choices)
        elif isinstance(error, ReconfigError):
            self._context.problem.emit(str(error))

    def _take(self, request: Request, compared: StudyFile, loaded: Loaded) -> None:
        """What was recorded while the review was open must be carried too."""
        self._session.shared.look()
        now = self._session.record()
        if now.tables is not compared.tables or _room(now) != _room(compared):
            self.run(request)
            self._context.problem.emit(tr("The study has just changed, so it is compared again."))
            return
        had_file = self._session.file
        self._opener.put(loaded)
        self._document.history.resetClean()
        self._session.keep_copy()
        text = tr("The study is updated. Save it under a new name: the earlier file is as it was.")
        self._context.status.emit(text)
        if had_file:
            self._session.save_as()

    def _file(self, title: str) -> Path | None:
        patterns = " ".join(f"*{suffix}" for suffix in OPEN_SUFFIXES)
        filters = f"{tr('Studies and networks')} ({patterns});;{tr('All files')} (*)"
        path = QFileDialog.getOpenFileName(self._window, title, self._folder(), filters)[0]
        return Path(path) if path else None

    def _folder(self) -> str:
        return str(self._document.path.parent) if self._document.path else ""


def _room(study: StudyFile) -> object:
    record = study.studies.get(STUDY, {})
    return len(log_of(record)), [record.get(key) for key in ("present", "failed", "jobs")]


def _updated(study: StudyFile, request: Request) -> tuple[Update, Loaded]:
    old = replace(import_study(Path("study"), study, {}, None).network, name=study.name, inputs=())
    update = load_with_edits(request.source, old, request.answers, None, request.imported_from)
    return update, from_study(study_of(update.network))
