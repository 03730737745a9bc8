"""Small pictures of the symbols, which a screen copies several times faster than it draws them."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from core.network.model import Floats
from reconfig_desktop.canvas.symbols import paint_symbol
from reconfig_desktop.widgets.theme import Theme

#: No symbol extends further from its origin, at the largest size.
HALF_SIDE_PX = 24
ANGLE_STEP_DEG = 6


def stamp_symbols(
    painter: QPainter, symbol: str, theme: Theme, pixels: Floats, size: float, angles_deg: Floats
) -> None:
    density = painter.device().devicePixelRatioF()
    corners = ((pixels - HALF_SIDE_PX) * density).round() / density
    angles = (ANGLE_STEP_DEG * np.round(angles_deg / ANGLE_STEP_DEG)).tolist()
    sprites = {a: _sprite(symbol, theme, round(size, 1), a, density) for a in set(angles)}
    for (x, y), angle in zip(corners.tolist(), angles, strict=True):
        painter.drawImage(QPointF(x, y), sprites[angle])


def stamp_dots(painter: QPainter, pixels: Floats, colour: QColor, diameter: float) -> None:
    density = painter.device().devicePixelRatioF()
    dot = _dot(colour.rgba(), round(diameter, 1), density)
    for x, y in (pixels - dot.width() / density / 2).tolist():
        painter.drawImage(QPointF(x, y), dot)


@lru_cache(maxsize=1024)
def _sprite(symbol: str, theme: Theme, size: float, angle_deg: float, density: float) -> QImage:
    with _painter(sprite := _blank(2 * HALF_SIDE_PX, density)) as painter:
        paint_symbol(painter, symbol, theme, HALF_SIDE_PX, HALF_SIDE_PX, size, angle_deg)
    return sprite


@lru_cache(maxsize=256)
def _dot(rgba: int, diameter: float, density: float) -> QImage:
    with _painter(dot := _blank(diameter + 2, density)) as painter:
        middle = dot.width() / density / 2
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor.fromRgba(rgba))
        painter.drawEllipse(QPointF(middle, middle), diameter / 2, diameter / 2)
    return dot


def _blank(side_px: float, density: float) -> QImage:
    side = round(side_px * density)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(density)
    image.fill(Qt.GlobalColor.transparent)
    return image


def _painter(image: QImage) -> QPainter:
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    return painter
