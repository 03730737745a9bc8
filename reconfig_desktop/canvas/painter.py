"""Paints a drawing: one call for each pen, and only the detail that the zoom has room for."""

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.network.model import Floats
from core.network.schema import ROW_KINDS
from reconfig_desktop.canvas.drawing import Drawing, Marks
from reconfig_desktop.canvas.labels import paint_labels
from reconfig_desktop.canvas.symbols import paint_symbol, translucent
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.widgets.theme import Theme

#: Width, as a multiple of a live branch's, and dashes, in widths.
LINE_STYLES: dict[str, tuple[float, tuple[float, ...]]] = {
    "live": (1.0, ()),
    "tie": (0.8, ()),
    "thin": (0.55, ()),  # It has one or two phases.
    "open": (0.4, (4.0, 2.5)),
    "dark": (0.8, (1.6, 1.3)),
    "out": (1.2, (1.0, 0.8)),
    "island": (2.3, ()),
    "heavy": (1.8, ()),
    "busbar": (1.7, ()),
    "halo": (5.0, ()),
    "shade": (5.0, ()),
}
# Wide, smooth lines cost Qt about twenty times as much as hairlines.
MOST_WIDE_LINES = 2500
MOST_SYMBOLS = 250
MOST_DETAILS = 24
_DETAILS = ("generator", *ROW_KINDS)
_ALWAYS_FULL_SIZE = ("fault", "tripped", "new_unit")


def paint_drawing(
    painter: QPainter, drawing: Drawing, viewport: Viewport, for_screen: bool = True
) -> None:
    """Paint into the rectangle from the origin to the viewport's size.

    Only a screen gets hairlines when it is crowded: on paper they would all but vanish.
    """
    room_px = float(drawing.layout.pitch.min()) * viewport.scale
    batches = [(stroke, visible(stroke.segments, viewport)) for stroke in drawing.strokes]
    crowded = sum(len(pixels) for _, pixels in batches) > MOST_WIDE_LINES
    width = float(np.clip(0.9 + room_px / 14, 1.1, 2.4))
    painter.save()
    for stroke, pixels in batches:
        common = stroke.style in ("live", "thin", "open", "tie", "busbar")
        hairline = for_screen and crowded and (common or len(pixels) > MOST_WIDE_LINES / 3)
        paint_lines(
            painter, pixels, stroke.style, stroke.colour, 0 if hairline else width, drawing.theme
        )
    if drawing.shows_heat:
        _paint_heat(painter, drawing, viewport, room_px)
    elif room_px >= 4 and not crowded:
        _paint_buses(painter, drawing, viewport, float(np.clip(2.2 + room_px / 5, 3.4, 8)))
    size = float(np.clip(0.55 + room_px / 36, 0.6, 1.1))
    for marks in drawing.marks:
        # Units and closed devices by the hundred would hide the network: they appear with the zoom.
        if marks.symbol not in _DETAILS or len(marks.xy) <= MOST_DETAILS or room_px >= 28:
            _paint_marks(painter, marks, viewport, drawing.theme, size)
    paint_labels(painter, drawing, viewport)
    painter.restore()


def visible(xy: Floats, viewport: Viewport) -> Floats:
    pixels = viewport.to_pixels(xy)
    return pixels[viewport.sees(pixels)]


def paint_lines(
    painter: QPainter, pixels: Floats, style: str, colour: str, width: float, theme: Theme
) -> None:
    """A `width` of 0 draws hairlines."""
    if not len(pixels):
        return
    factor, dashes = LINE_STYLES[style]
    pen = QPen(translucent(colour, 80 if style == "halo" else 255), factor * width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap if dashes else Qt.PenCapStyle.SquareCap)
    if style in ("halo", "shade"):
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    if dashes and (width or style != "open"):
        pen.setDashPattern(list(dashes))
    lines = _primitives(QLineF, pixels)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, width > 0)
    if style == "tie" and width:  # A gap on either side tells a crossing from a junction.
        painter.setPen(QPen(QColor(theme.surface), 2.4 * width, c=Qt.PenCapStyle.FlatCap))
        painter.drawLines(*lines.drawargs())
    painter.setPen(pen)
    painter.drawLines(*lines.drawargs())
    if style == "island" and width:  # A double line.
        painter.setPen(QPen(QColor(theme.surface), 0.7 * width))
        painter.drawLines(*lines.drawargs())


def paint_dots(painter: QPainter, pixels: Floats, colour: QColor, diameter: float) -> None:
    if not len(pixels):
        return
    smooth = len(pixels) <= MOST_WIDE_LINES / 2
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    boxes = _boxes(pixels, diameter)
    if smooth:
        for box in boxes.tolist():
            painter.drawEllipse(QRectF(*box))
    else:
        rectangles = _primitives(QRectF, boxes)
        painter.drawRects(*rectangles.drawargs())


def _paint_buses(painter: QPainter, drawing: Drawing, viewport: Viewport, diameter: float) -> None:
    for colour, filled, xy in drawing.dots:
        pixels = visible(xy, viewport)
        paint_dots(painter, pixels, QColor(colour), diameter if filled else diameter + 1)
        if not filled:
            paint_dots(painter, pixels, QColor(drawing.theme.surface), 0.62 * diameter)


def _paint_heat(painter: QPainter, drawing: Drawing, viewport: Viewport, room_px: float) -> None:
    """Size tells the value, as well as colour."""
    heat, colours, layout = drawing.scene.heat, drawing.colours, drawing.layout
    assert heat
    for step, colour in enumerate(drawing.theme.ramp):
        diameter = float(np.clip(room_px / 4, 2, 7)) * (1 + 0.4 * step)
        for values, steps, xy in (
            (heat.buses, colours.bus, layout.xy),
            (heat.branches, colours.branch, layout.anchors),
        ):
            if values is not None and (step or room_px >= 4):
                paint_dots(painter, visible(xy[steps == step], viewport), QColor(colour), diameter)


def _paint_marks(
    painter: QPainter, marks: Marks, viewport: Viewport, theme: Theme, size: float
) -> None:
    pixels = visible(marks.xy, viewport)
    if len(pixels) > MOST_SYMBOLS:
        # Symbols that would hide each other are thinned out; open points all stay, as small boxes.
        if marks.symbol == "open":
            _paint_boxes(painter, pixels, theme, 4 if len(pixels) > 4 * MOST_SYMBOLS else 5)
            return
        cell_px = 8.0
        while len(pixels) > MOST_SYMBOLS:
            cells = (pixels // cell_px).astype(np.int64) @ np.array([1 << 20, 1])
            pixels, cell_px = pixels[np.unique(cells, return_index=True)[1]], 1.5 * cell_px
    size = max(size, 1.0) if marks.symbol in _ALWAYS_FULL_SIZE else size
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for x, y in pixels.tolist():
        paint_symbol(painter, marks.symbol, theme, x, y, size)


def _paint_boxes(painter: QPainter, pixels: Floats, theme: Theme, side: float) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(Qt.PenStyle.NoPen)
    for colour, size in ((theme.ink, side), (theme.surface, side - 2)):
        painter.setBrush(QColor(colour))
        rectangles = _primitives(QRectF, _boxes(pixels.round(), size))
        painter.drawRects(*rectangles.drawargs())


def _boxes(centres: Floats, side: float) -> Floats:
    return np.column_stack((centres - side / 2, np.full(centres.shape, side)))


def _primitives(kind: type, rows: Floats) -> PrimitiveArray:
    """Qt reads the array's own memory: keep the result alive while it draws."""
    array = PrimitiveArray(kind, 4)
    array.resize(len(rows))
    array.ndarray()[:] = rows
    return array
