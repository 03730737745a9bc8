"""The icons of `resources/icons`, in the colours of the theme."""

from importlib import resources

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton

from reconfig_desktop.widgets.theme import themes


def pixmap(name: str, colour: str = "black", size_px: int = 48) -> QPixmap:
    drawing = (resources.files("resources") / "icons" / f"{name}.svg").read_text("utf-8")
    image = QPixmap(size_px, size_px)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(drawing.replace("currentColor", colour).encode()).render(painter)
    return image


def set_icon(target: QAction | QAbstractButton, name: str, colour: str = "ink") -> None:
    """Give `target` an icon that follows the theme; `colour` names a field of `Theme`."""
    (target.findChild(_Icon) or _Icon(target)).show(name, colour)


class _Icon(QObject):
    def __init__(self, target: QAction | QAbstractButton) -> None:
        super().__init__(target)
        self._set_icon = target.setIcon
        self._look = ("", "")
        themes().changed.connect(self._paint)

    def show(self, name: str, colour: str) -> None:
        if self._look != (name, colour):
            self._look = (name, colour)
            self._paint()

    def _paint(self) -> None:
        (name, colour), theme = self._look, themes().current
        icon = QIcon(pixmap(name, getattr(theme, colour)))
        icon.addPixmap(pixmap(name, theme.dead), QIcon.Mode.Disabled)
        self._set_icon(icon)
