"""Reads a network or a study on the worker, and puts it in the document."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from core.errors import ReconfigError
from core.formats.gis.errors import LayersError
from core.formats.kinds import OPEN_SUFFIXES
from core.formats.report import Answers, QuestionError
from core.text import tr
from reconfig_desktop.model.loading import Loaded, load, new_network
from reconfig_desktop.shell.gis.asking import ask_after, read_as_remembered
from reconfig_desktop.shell.gis.memory import remember
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.widgets.dialogs import ask

Action = Callable[[], None]


class Opener(QObject):
    #: Carries a `Loaded`, once the document holds it.
    opened = Signal(object)
    busy_changed = Signal()
    #: Carries a `Loaded` that is a drill. The document stays as it is.
    drill_read = Signal(object)

    def __init__(self, context: StudyContext, window: QWidget) -> None:
        super().__init__(window)
        self._context, self._window = context, window
        #: What is being read, if anything.
        self.reading = ""
        #: Runs an action that replaces the document, unless the user wants to keep that.
        self.guard: Callable[[Action], None] = lambda action: action()

    def choose_file(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in OPEN_SUFFIXES)
        filters = f"{tr('Studies and networks')} ({patterns});;{tr('All files')} (*)"
        path, _ = QFileDialog.getOpenFileName(
            self._window, tr("Open a study or a network"), self._folder(), filters
        )
        if path:
            self.open(path)

    def choose_folder(self) -> None:
        title = tr("Open a folder of CSV tables, GIS layers, CYME files or a BDGD")
        if path := QFileDialog.getExistingDirectory(self._window, title, self._folder()):
            self.open(path)

    def new(self) -> None:
        self.cancel()
        self.show(new_network())

    def open(self, source: str | Path, answers: Answers | None = None) -> None:
        """`source` is a path or a sample's name. On failure the open network stays as it is."""

        def failed(error: Exception) -> None:
            self._set_reading("")
            if isinstance(error, LayersError):
                ask_after(self._window, Path(source).name, error, partial(self.open, source))
            elif isinstance(error, QuestionError):
                ask(self._window, error.question, lambda new: self.open(source, {**given, **new}))
            elif isinstance(error, ReconfigError):
                self._context.problem.emit(str(error))

        worker, given = self._context.worker, answers or {}
        worker.cancel()  # Or the file would wait for a running study.
        worker.submit(self, lambda _: load(source, given), self.show, failed=failed)
        self._set_reading(Path(source).name or str(source))

    def cancel(self) -> None:
        self._context.worker.drop(self)
        self._set_reading("")

    def show(self, loaded: Loaded) -> None:
        """Asking only now also covers what was changed while the file was read."""
        self._set_reading("")
        if read_as_remembered(loaded.report.form, partial(self.open, loaded.path or "")):
            return
        remember(loaded.report.form)
        if loaded.network.is_drill:
            self.drill_read.emit(loaded)
        else:
            self.guard(lambda: self._replace(loaded))

    def _replace(self, loaded: Loaded) -> None:
        if loaded.is_outdated():  # The prompt has just saved over this very file.
            self.open(loaded.path or "")
        else:
            self.put(loaded)

    def put(self, loaded: Loaded) -> None:
        """Replace the document, asking nothing."""
        self._context.document.open(
            loaded.network,
            loaded.layout,
            loaded.path,
            loaded.sample,
            loaded.tables,
            loaded.problems,
            loaded.report,
        )
        self.opened.emit(loaded)

    def _set_reading(self, name: str) -> None:
        self.reading = name
        self.busy_changed.emit()

    def _folder(self) -> str:
        path = self._context.document.path
        return str(path.parent) if path else ""
