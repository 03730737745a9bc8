"""File menu commands that write a network rather than a study."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from core.formats.replacing import tables_in
from core.formats.save import save_tables, save_template
from core.reports.present import state_left_out_text
from core.text import listing, tr
from reconfig_desktop.model.loading import WORKBOOK
from reconfig_desktop.shell.exporting import Exporter
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.widgets.dialogs import prompt


class NetworkWriter:
    def __init__(self, window: QWidget, context: StudyContext, exporter: Exporter) -> None:
        self._window, self._document, self._exporter = window, context.document, exporter
        self._context = context

    def to_file(self, formats: Mapping[str, str]) -> None:
        name = self._document.drawn.name
        self._exporter.choose(tr("Export the network"), name, formats, self._write)

    def to_folder(self) -> None:
        dialog = QFileDialog(self._window, tr("Choose a folder for the CSV tables"))
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        dialog.fileSelected.connect(lambda path: self._write_folder(Path(path)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def template(self) -> None:
        def save(path: Path) -> None:
            self._exporter.check(path)
            save_template(path)

        write = partial(self._exporter.write, write=save)
        self._exporter.choose(tr("Save a blank workbook"), tr("network"), WORKBOOK, write)

    def _write_folder(self, folder: Path) -> None:
        if tables := tables_in(folder):
            prompt(
                self._window,
                tr("Replace the tables in {folder}?", folder=folder.name),
                tr(
                    "These are replaced or removed: {names}. Its other files are left alone.",
                    names=listing(tables),
                ),
                {tr("Replace them"): lambda: self._write(folder)},
            )
        else:
            self._write(folder)

    def _write(self, path: Path) -> None:
        """The operator has agreed to replace what is there."""
        job, operations = (
            partial(save_tables, self._document.tables, path, True),
            self._context.operations,
        )
        has_state = operations.is_under_way or not operations.present.is_normal
        self._exporter.start(path, lambda _: job, True, state_left_out_text() if has_state else "")
