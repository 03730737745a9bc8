"""Reads a network on the worker, and puts it in the document."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from core.errors import ReconfigError
from core.formats.load import OPEN_SUFFIXES, Imported, import_network
from core.formats.report import Answers, QuestionError
from core.formats.samples import Sample, find_sample
from core.text import tr
from reconfig_desktop.canvas.layout import Layout, lay_out
from reconfig_desktop.panels.widgets import tip
from reconfig_desktop.workspace import Workspace


@dataclass(frozen=True)
class Loaded:
    imported: Imported
    layout: Layout
    path: Path | None
    sample: Sample | None


def prepared(source: str | Path, imported: Imported) -> Loaded:
    path = Path(source).absolute() if Path(source).exists() else None
    return Loaded(
        imported, lay_out(imported.network), path, None if path else find_sample(str(source))
    )


class Opener(QObject):
    #: Carries a `Loaded`, once the document holds it.
    opened = Signal(object)
    busy_changed = Signal()

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window
        #: What is being read, if anything.
        self.reading = ""

    def choose_file(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in OPEN_SUFFIXES)
        filters = f"{tr('Networks')} ({patterns});;{tr('All files')} (*)"
        path, _ = QFileDialog.getOpenFileName(
            self._window, tr("Open a network"), self._folder(), filters
        )
        if path:
            self.open(path)

    def choose_folder(self) -> None:
        title = tr("Open a folder of CSV tables")
        if path := QFileDialog.getExistingDirectory(self._window, title, self._folder()):
            self.open(path)

    def open(self, source: str | Path, answers: Answers | None = None) -> None:
        """`source` is a path or a sample's name. On failure the open network stays as it is."""

        def failed(error: Exception) -> None:
            self._set_reading("")
            if isinstance(error, QuestionError):
                self._ask(source, answers or {}, error)
            elif isinstance(error, ReconfigError):
                self._workspace.problem.emit(str(error))

        worker = self._workspace.worker
        worker.cancel()  # Or the file would wait for a running study.
        worker.submit(
            self,
            lambda _: prepared(source, import_network(source, answers)),
            self.show,
            failed=failed,
        )
        self._set_reading(Path(source).name or str(source))

    def cancel(self) -> None:
        self._workspace.worker.drop(self)
        self._set_reading("")

    def show(self, loaded: Loaded) -> None:
        self._set_reading("")
        self._workspace.document.open(
            loaded.imported.network, loaded.layout, loaded.path, loaded.sample
        )
        self.opened.emit(loaded)

    def _ask(self, source: str | Path, answers: Answers, error: QuestionError) -> None:
        question = error.question
        values = {text: value for value, text in question.choices.items()}
        dialog = QInputDialog(self._window)
        dialog.setWindowTitle(tr("Open a network"))
        dialog.setLabelText(tip(question.text))
        dialog.setComboBoxItems(list(values))
        dialog.textValueSelected.connect(
            lambda text: self.open(source, {**answers, question.key: values[text]})
        )
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _set_reading(self, name: str) -> None:
        self.reading = name
        self.busy_changed.emit()

    def _folder(self) -> str:
        path = self._workspace.document.path
        return str(path.parent) if path else ""
