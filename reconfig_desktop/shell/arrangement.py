"""The window's place and size, and those of its panels, from one start to the next."""

from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtWidgets import QWidget

from reconfig_desktop.shell.study_area import StudyArea


def remember_arrangement(window: QWidget, area: StudyArea) -> None:
    settings = QSettings()
    settings.setValue("window/geometry", window.saveGeometry())
    if area.docks_sized:
        settings.setValue("window/panels", area.arrangement())
    settings.sync()


def restore_arrangement(window: QWidget, area: StudyArea) -> bool:
    """False if no size is remembered. Qt brings back a window whose screen has gone."""
    geometry, panels = (QSettings().value(f"window/{key}") for key in ("geometry", "panels"))
    if isinstance(panels, QByteArray):
        area.remembered = panels
    return isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)
