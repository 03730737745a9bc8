"""The window's place and size, and those of its panels, from one start to the next."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QSettings

if TYPE_CHECKING:
    from reconfig_desktop.window import MainWindow


def remember_arrangement(window: "MainWindow") -> None:
    settings = QSettings()
    settings.setValue("window/geometry", window.saveGeometry())
    if window.bench.docks_sized:
        settings.setValue("window/panels", window.bench.arrangement())
    settings.sync()


def restore_arrangement(window: "MainWindow") -> bool:
    """False if no size is remembered. Qt brings back a window whose screen has gone."""
    geometry, panels = (QSettings().value(f"window/{key}") for key in ("geometry", "panels"))
    if isinstance(panels, QByteArray):
        window.bench.docks_sized = window.bench.restoreState(panels)
    return isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)
