"""Asks where to write a file, and says how the write went."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from core.errors import InputError, ReconfigError
from core.formats.replacing import is_network, is_study, refuse_input
from core.text import joined, tr
from reconfig_desktop.studies.context import StudyContext

#: Runs on the window's thread, and returns what writes the file on another.
JobFor = Callable[[Path], Callable[[], object]]


class Exporter(QObject):
    #: A write in the background has ended.
    finished = Signal()

    def __init__(self, context: StudyContext, window: QWidget) -> None:
        super().__init__(window)
        self._context, self._window = context, window
        self._folder = ""

    def ask(self, subject: str, formats: Mapping[str, str], job_for: JobFor) -> None:
        """`formats` maps an extension to its marked name."""
        name = f"{self._context.document.network.name} {subject.lower()}"
        self.choose(tr("Export"), name, formats, lambda path: self.start(path, job_for))

    def start(
        self, path: Path, job_for: JobFor, is_a_network: bool = False, remark: str = ""
    ) -> None:
        """Write in the background. Only what `is_a_network` itself may replace one."""
        context, self._folder = self._context, str(path.parent)

        def failed(error: Exception) -> None:
            context.status.emit("")
            context.problem.emit(str(error) if isinstance(error, ReconfigError) else "")
            self.finished.emit()

        def done(_: object) -> None:
            self._say_saved(path, remark)
            self.finished.emit()

        try:
            self.check(path, is_a_network)
            job = job_for(path)
        except ReconfigError as error:
            failed(error)
            return
        context.status.emit(tr("Writing {path}…", path=path))
        context.writer.submit(object(), lambda monitor: job(), done, failed=failed)

    def check(self, path: Path, is_a_network: bool = False) -> None:
        """Raise `InputError` for a file that no export may replace, though the dialog has asked."""
        refuse_input(path, filter(None, [self._context.document.path]))
        if is_study(path):
            raise InputError(tr("{path} is a study file. Choose another name.", path=path))
        if not is_a_network and is_network(path):
            raise InputError(tr("{path} holds a network. Choose another name.", path=path))

    def choose(
        self,
        title: str,
        name: str,
        formats: Mapping[str, str],
        chosen: Callable[[Path], object],
        beside: Path | None = None,
    ) -> None:
        filters = {f"{tr(name)} (*{suffix})": suffix for suffix, name in formats.items()}
        dialog = QFileDialog(self._window, title, str(beside.parent) if beside else self._folder)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(filters))
        # The dialog adds the extension itself, so that it asks before replacing that very file.
        dialog.setDefaultSuffix(next(iter(formats)))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        dialog.selectFile(re.sub(r"[^\w-]+", "-", name)[:80])  # Windows allows 260 in a path.
        dialog.fileSelected.connect(lambda path: chosen(Path(path)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def write(self, path: Path, write: Callable[[Path], None]) -> bool:
        """Write at once."""
        self._folder = str(path.parent)
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            write(path)
        except ReconfigError as error:
            self._context.problem.emit(str(error))
            return False
        else:
            self._say_saved(path)
            return True
        finally:
            QApplication.restoreOverrideCursor()

    def _say_saved(self, path: Path, remark: str = "") -> None:
        self._context.problem.emit("")
        self._context.status.emit(joined([tr("Saved {path}", path=path), remark], ". "))
