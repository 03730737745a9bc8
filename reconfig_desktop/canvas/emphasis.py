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
        rows: dict[str, list[int]] = {"bus": [], "branch": [], "device": []}
        network = drawing.scene.network
        for element in elements:
            if (row := element.row(network)) is not None:
                rows[element.kind].append(row)
        devices = drawing.scene.device_mask(rows["device"])
        with_device = network.devices.any_on_branch(devices)
        branches = drawing.scene.branch_mask(rows["branch"]) | with_device
        self._accent, self._theme = drawing.theme.accent, drawing.theme
        self._ringed = np.r_[drawing.layout.xy[rows["bus"]], drawing.device_points(devices)[0]]
        self._segments = drawing.segments(branches, whole=True)  # It shows where a stub leads.
        #: These are the buses, the devices, and then the middles of the other branches.
        self.points = np.r_[self._ringed, drawing.switch_points(branches & ~with_device)[0]]

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        lines, dots = visible(self._segments, viewport), visible(self._ringed, viewport)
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
