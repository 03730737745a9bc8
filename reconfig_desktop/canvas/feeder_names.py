"""Each feeder's name, beside a part of it that is in view and where it hides least."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from core.network.model import Floats, Ints
from core.text import tr
from reconfig_desktop.canvas.drawing import Drawing
from reconfig_desktop.canvas.viewport import Viewport

MOST_FEEDERS = 24
#: At most this many buses of a feeder are tried, and this many samples of the lines are taken.
BUSES_TRIED, MOST_SAMPLES = 16, 6000
CELL_PX, HEIGHT_PX, GAP_PX = 5, 14, 7
LONGEST_PX = 150
#: The caption and the legend may lie over this much of the top and the bottom.
EDGES_PX = 22, 40


def paint_feeder_names(
    painter: QPainter,
    drawing: Drawing,
    viewport: Viewport,
    lines: Floats,
    claim: Callable[[tuple[float, float, float, float]], bool],
) -> None:
    """Paint the feeders' names.

    `lines` are the segments in view, in pixels. `claim` takes a box, if no label has it.
    """
    feeders, theme = drawing.feeders, drawing.theme
    pixels = viewport.to_pixels(feeders.xy)
    is_clear = (pixels[:, 1] >= EDGES_PX[0]) & (pixels[:, 1] <= viewport.height - EDGES_PX[1])
    seen = np.flatnonzero(viewport.sees(pixels, 0) & is_clear)
    ends = np.searchsorted(seen, feeders.starts)
    in_view = np.flatnonzero(np.diff(ends))
    if not 0 < len(in_view) <= MOST_FEEDERS:
        return
    drawn, metrics = _LineGrid(lines, viewport), QFontMetricsF(painter.font())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for feeder in in_view.tolist():
        text = tr("Feeder {name}##diagram", name=feeders.names[feeder])
        text = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, LONGEST_PX)
        width, own = metrics.horizontalAdvance(text) + 10, seen[ends[feeder] : ends[feeder + 1]]
        corners = _corners(pixels[own[:: -(-len(own) // BUSES_TRIED)]], width, viewport)
        best = corners[np.argsort(drawn.under(corners, width), kind="stable")[:BUSES_TRIED]]
        boxes = ((left, top, width, HEIGHT_PX) for left, top in best.tolist())
        if box := next(filter(claim, boxes), None):
            fill = QColor(feeders.colours[feeder])
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(fill)
            painter.drawRoundedRect(QRectF(*box), 7, 7)
            painter.setPen(QColor(theme.readable_on(fill)))
            painter.drawText(QRectF(*box), Qt.AlignmentFlag.AlignCenter, text)


def _corners(buses: Floats, width: float, viewport: Viewport) -> Floats:
    """Return the top left corners of the places in view above, below and beside each bus."""
    above, level = -GAP_PX - HEIGHT_PX, -HEIGHT_PX / 2
    steps = [(-width / 2, above), (-width / 2, GAP_PX), (GAP_PX, level), (-GAP_PX - width, level)]
    corners = (buses[:, None] + np.array(steps)).reshape(-1, 2)
    most = viewport.width - width, viewport.height - EDGES_PX[1] - HEIGHT_PX
    return corners[((corners >= (0, EDGES_PX[0])) & (corners <= most)).all(axis=1)]


class _LineGrid:
    """A grid of the cells that lines run through. The cells move with the network as it pans."""

    def __init__(self, lines: Floats, viewport: Viewport) -> None:
        self._origin = viewport.to_pixels(np.zeros((1, 2)))[0] % CELL_PX - CELL_PX
        self._last = np.array([viewport.width, viewport.height], np.int64) // CELL_PX + 2
        lines = lines[:: len(lines) // MOST_SAMPLES + 1]
        along = lines[:, 2:] - lines[:, :2]
        counts = np.minimum(np.abs(along).max(axis=1) // CELL_PX + 1, 200).astype(np.int64)
        line = np.repeat(np.arange(len(lines)), counts)
        share = (np.arange(len(line)) - (counts.cumsum() - counts)[line] + 0.5) / counts[line]
        grid = np.zeros(self._last + 2, np.int32)
        across, down = self._cells(lines[line, :2] + share[:, None] * along[line]).T
        grid[across + 1, down + 1] = 1
        self._sums = grid.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32)

    def under(self, corners: Floats, width: float) -> Ints:
        left, top = self._cells(corners).T
        right, bottom = self._cells(corners + np.array([width, HEIGHT_PX])).T + 1
        sums = self._sums
        return sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top]

    def _cells(self, pixels: Floats) -> Ints:
        return np.clip((pixels - self._origin) // CELL_PX, 0, self._last).astype(np.int64)
