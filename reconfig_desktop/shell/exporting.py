"""Asks where to write a file, and says how the write went."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from core.errors import ReconfigError
from core.text import tr
from reconfig_desktop.studies.context import StudyContext


class Exporter(QObject):
    def __init__(self, context: StudyContext, window: QWidget) -> None:
        super().__init__(window)
        self._context, self._window = context, window
        self._folder = ""

    def ask(self, subject: str, formats: Mapping[str, str], write: Callable[[Path], None]) -> None:
        """`formats` maps an extension to its marked name; `write` goes by the extension."""
        name = f"{self._context.document.network.name} {subject.lower()}"
        self.choose(tr("Export"), name, formats, lambda path: self.write(path, write))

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
        dialog.selectFile(re.sub(r"[^\w-]+", "-", name))
        dialog.fileSelected.connect(lambda path: chosen(Path(path)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def write(self, path: Path, write: Callable[[Path], None]) -> bool:
        self._folder = str(path.parent)
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            write(path)
        except ReconfigError as error:
            self._context.problem.emit(str(error))
            return False
        else:
            self._context.problem.emit("")
            self._context.status.emit(tr("Saved {path}", path=path))
            return True
        finally:
            QApplication.restoreOverrideCursor()
