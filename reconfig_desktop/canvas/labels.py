"""Labels, which appear as the zoom makes room for them and never cover each other."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from core.network.model import Floats
from reconfig_desktop.canvas.drawing import Drawing, Marks
from reconfig_desktop.canvas.symbols import translucent
from reconfig_desktop.canvas.viewport import Viewport

CELL_PX = 6
MOST_LABELS = 450
MOST_TAGS = 60
LONGEST = 28  # characters


def label_font(size_px: int = 10, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size_px)
    font.setBold(bold)
    return font


class _Space:
    """Which cells of the view are taken."""

    def __init__(self) -> None:
        self._taken: set[tuple[int, int]] = set()

    def claim(self, box: QRectF, by_force: bool = False) -> bool:
        left, top, right, bottom = (int(edge // CELL_PX) for edge in box.getCoords())  # type: ignore[attr-defined]
        cells = list(product(range(left, right + 1), range(top, bottom + 1)))
        if not by_force and not self._taken.isdisjoint(cells):
            return False
        self._taken.update(cells)
        return True


def paint_labels(painter: QPainter, drawing: Drawing, viewport: Viewport) -> None:
    layout, network, theme = drawing.layout, drawing.scene.network, drawing.theme
    space = _Space()
    across_px, up_px = (layout.pitch * viewport.scale).tolist()
    tagged = [marks for marks in reversed(drawing.marks) if marks.labels]
    for marks in tagged:
        for x, y, _ in _in_view(marks.xy, marks.labels, viewport, MOST_TAGS):
            space.claim(QRectF(x - 5, y - 5, 10, 10), by_force=True)
    for marks in tagged:
        _paint_tags(painter, marks, drawing, viewport, space)
    if across_px >= 19 and up_px >= 14:
        painter.setFont(label_font(10 if across_px < 60 else 11))
        painter.setPen(QColor(theme.ink if across_px >= 40 else theme.muted))
        _paint_names(painter, layout.xy, network.buses.id, viewport, space, above=True)
    if across_px >= 34 and up_px >= 22:
        named = ~drawing.closed | (across_px >= 75)
        xy, rows = drawing.switch_points(named & ~drawing.changed)
        font = label_font(9 if across_px < 75 else 10)
        font.setItalic(True)
        painter.setFont(font)
        painter.setPen(QColor(theme.muted))
        seen = viewport.sees(viewport.to_pixels(xy), 0)
        names = network.branches.ids(rows[seen])
        _paint_names(painter, xy[seen], names, viewport, space, above=False)


def _in_view(
    xy: Floats, names: Sequence[str], viewport: Viewport, most: int
) -> list[tuple[float, float, str]]:
    """Nothing, if there are too many to read."""
    pixels = viewport.to_pixels(xy)
    rows = np.flatnonzero(viewport.sees(pixels, 0))
    if len(rows) > most:
        return []
    found = zip(pixels[rows].tolist(), (names[row] for row in rows.tolist()), strict=True)
    return [(x, y, n if len(n) <= LONGEST else n[: LONGEST - 1] + "…") for (x, y), n in found]


def _paint_names(
    painter: QPainter,
    xy: Floats,
    names: Sequence[str],
    viewport: Viewport,
    space: _Space,
    above: bool,
) -> None:
    metrics = QFontMetricsF(painter.font())
    for x, y, name in _in_view(xy, names, viewport, MOST_LABELS):
        width = metrics.horizontalAdvance(name)
        # A bus's name stands to one side of the upright that may leave it.
        left, baseline = (x + 3, y - 5) if above else (x - width / 2, y + 14)
        if space.claim(QRectF(left + 1, baseline - 7, width - 2, 6)):
            painter.drawText(QPointF(left, baseline), name)


def _paint_tags(
    painter: QPainter, marks: Marks, drawing: Drawing, viewport: Viewport, space: _Space
) -> None:
    theme = drawing.theme
    colours = {"fault": theme.danger, "tripped": theme.danger, "source": theme.muted}
    colour = QColor(colours.get(marks.symbol, theme.accent))
    painter.setFont(label_font(10, bold=True))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    metrics = QFontMetricsF(painter.font())
    view = QRectF(0, 0, viewport.width, viewport.height)
    most = 12 if marks.symbol == "source" else MOST_TAGS
    for x, y, text in _in_view(marks.xy, marks.labels, viewport, most):
        width = metrics.horizontalAdvance(text) + 8
        middle = x - width / 2
        places = [(middle, y - 27), (middle, y + 12), (x + 13, y - 7), (x - 13 - width, y - 7)]
        places += [(left, top) for top in (y - 27, y + 12) for left in (x + 4, x - 4 - width)]
        for box in (QRectF(left, top, width, 15) for left, top in places):
            if view.contains(box) and space.claim(box.adjusted(1, 2, -1, -2)):
                painter.setPen(QPen(colour, 0.8))
                painter.setBrush(translucent(theme.surface, 235))
                painter.drawRoundedRect(box, 3, 3)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
                break
