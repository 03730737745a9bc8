"""File menu commands that write a network rather than a study."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from core.formats.save import save_tables, save_template
from core.formats.tables.vocabulary import table_named
from core.text import tr
from reconfig_desktop.model.document import Document
from reconfig_desktop.model.loading import WORKBOOK
from reconfig_desktop.shell.exporting import Exporter
from reconfig_desktop.widgets.dialogs import prompt


class NetworkWriter:
    def __init__(self, window: QWidget, document: Document, exporter: Exporter) -> None:
        self._window, self._document, self._exporter = window, document, exporter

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
        write = partial(self._exporter.write, write=save_template)
        self._exporter.choose(tr("Save a blank workbook"), tr("network"), WORKBOOK, write)

    def _write_folder(self, folder: Path) -> None:
        if any(table_named(path.stem) for path in folder.glob("*.csv")):
            prompt(
                self._window,
                tr("Replace the tables in {folder}?", folder=folder.name),
                tr("The folder already holds a network. Its other files are left alone."),
                {tr("Replace them"): lambda: self._write(folder)},
            )
        else:
            self._write(folder)

    def _write(self, path: Path) -> None:
        self._exporter.start(path, lambda path: partial(save_tables, self._document.tables, path))
