"""The glow around what is selected, or under the pointer."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPen

from reconfig_desktop.canvas.drawing import Drawing
from reconfig_desktop.canvas.painter import MOST_WIDE_LINES, paint_dots, paint_lines, visible
from reconfig_desktop.canvas.symbols import translucent
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.model.selection import Element

MOST_RINGS = 25


class Emphasis:
    def __init__(self, drawing: Drawing, elements: Iterable[Element]) -> None:
        rows: dict[str, list[int]] = {"bus": [], "branch": []}
        network = drawing.scene.network
        for element in elements:
            if (row := element.row(network)) is not None and element.kind == "device":
                rows["branch"].append(network.devices.branch[row])
            elif row is not None:
                rows[element.kind].append(row)
        branches = drawing.scene.branch_mask(rows["branch"])
        self._accent, self._theme = drawing.theme.accent, drawing.theme
        self._buses = drawing.layout.xy[rows["bus"]]
        self._segments = drawing.segments(branches, whole=True)  # It shows where a stub leads.
        #: The buses, then the switches.
        self.points = np.concatenate((self._buses, drawing.switch_points(branches)[0]))

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        lines, dots = visible(self._segments, viewport), visible(self._buses, viewport)
        width = 1.8 if len(lines) < MOST_WIDE_LINES else 0
        paint_lines(painter, lines, "halo", self._accent, width, self._theme)
        if len(dots) > MOST_RINGS:
            size = 10 if len(dots) < MOST_WIDE_LINES else 2
            paint_dots(painter, dots, translucent(self._accent, 90), size)
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(self._accent), 1.8))
        painter.setBrush(translucent(self._accent, 35))
        radius = 12.0 if len(dots) == 1 else 7.0
        for x, y in dots.tolist():
            painter.drawEllipse(QPointF(x, y), radius, radius)
