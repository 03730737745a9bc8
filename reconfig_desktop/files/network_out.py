"""File menu commands that write a network rather than a study."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from core.formats.save import save_tables, save_template
from core.formats.tables.vocabulary import table_named
from core.text import mark, tr
from reconfig_desktop.files.dialogs import prompt
from reconfig_desktop.waiting import wait_for

if TYPE_CHECKING:
    from reconfig_desktop.window import MainWindow

WORKBOOK = {".xlsx": mark("Excel workbook")}
PANDAPOWER = {".json": mark("pandapower network")}


def export_file(window: "MainWindow", formats: dict[str, str]) -> None:
    name = window.workspace.document.drawn.name
    window.exporter.choose(tr("Export the network"), name, formats, lambda p: _write(window, p))


def export_folder(window: "MainWindow") -> None:
    dialog = QFileDialog(window, tr("Choose a folder for the CSV tables"))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    dialog.fileSelected.connect(lambda path: _write_folder(window, Path(path)))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def export_template(window: "MainWindow") -> None:
    window.exporter.choose(
        tr("Save a blank workbook"),
        tr("network"),
        WORKBOOK,
        lambda path: window.exporter.write(path, save_template),
    )


def _write_folder(window: "MainWindow", folder: Path) -> None:
    if any(table_named(path.stem) for path in folder.glob("*.csv")):
        prompt(
            window,
            tr("Replace the tables in {folder}?", folder=folder.name),
            tr("The folder already holds a network. Its other files are left alone."),
            {tr("Replace them"): lambda: _write(window, folder)},
        )
    else:
        _write(window, folder)


def _write(window: "MainWindow", path: Path) -> None:
    tables = window.workspace.document.tables
    window.exporter.write(path, lambda path: wait_for(partial(save_tables, tables, path)))
