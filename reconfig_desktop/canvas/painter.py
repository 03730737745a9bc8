"""Paints a drawing: one call for each pen, and only the detail that the zoom has room for."""

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from core.network.model import Floats
from reconfig_desktop.canvas.drawing import Drawing, Stroke
from reconfig_desktop.canvas.labels import paint_labels
from reconfig_desktop.canvas.placing import MOST_SYMBOLS, Placed, place_marks
from reconfig_desktop.canvas.sprites import stamp_dots, stamp_symbols
from reconfig_desktop.canvas.symbols import OPEN, SYMBOLS, paint_symbol, translucent
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.widgets.theme import Theme

#: Each style has a width, as a multiple of a live branch's, and dashes, in widths.
LINE_STYLES: dict[str, tuple[float, tuple[float, ...]]] = {
    "live": (1.0, ()),
    "thin": (0.55, ()),  # It has one or two phases.
    "open": (0.4, (4.0, 2.5)),
    "dark": (0.8, (1.6, 1.3)),
    "out": (1.2, (1.0, 0.8)),
    "island": (2.3, ()),
    "sketch": (1.5, (2.5, 1.2)),  # It is not built yet.
    "heavy": (1.8, ()),
    "busbar": (1.7, ()),
    "halo": (5.0, ()),
    "strain": (4.2, ()),
    "shade": (5.0, ()),
    "hatch": (3.6, (0.25, 0.55)),  # Short dashes of a wide pen are ticks across the line.
    "wide_hatch": (7.0, (0.25, 0.2)),
    "band": (10.0, ()),
}
_OPACITY = {"halo": 80, "strain": 95, "band": 70, "hatch": 110, "wide_hatch": 150}
# Wide, smooth lines cost Qt about twenty times as much as hairlines.
MOST_WIDE_LINES = 2500
#: With less room between buses than this, an open point stands on a disc. The key says whether the
#: layout is a schematic.
DENSE_PX = {False: 20.0, True: 2.5}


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
    is_under = False
    for stroke, pixels in batches:
        if is_under and not stroke.is_tie and not (for_screen and crowded):
            _paint_gaps(painter, batches, width, drawing.theme)
        is_under = stroke.is_tie and (is_under or len(pixels) > 0)
        common = stroke.style in ("live", "thin", "open", "busbar")
        hairline = for_screen and crowded and (common or len(pixels) > MOST_WIDE_LINES / 3)
        paint_lines(
            painter, pixels, stroke.style, stroke.colour, 0 if hairline else width, drawing.theme
        )
    if drawing.shows_heat:
        _paint_heat(painter, drawing, viewport, room_px)
    elif room_px >= (12 if drawing.has_few_switches else 4) and not crowded:
        diameter = 2.2 + room_px / (14 if drawing.has_few_switches else 5)
        _paint_buses(painter, drawing, viewport, float(np.clip(diameter, 3.4, 8)))
    placed = place_marks(drawing, viewport, room_px)
    is_dense = room_px < DENSE_PX[drawing.layout.schematic] or drawing.has_few_switches
    for batch in placed:
        _paint_marks(painter, batch, drawing.theme, is_dense)
    lines = np.concatenate([np.empty((0, 4)), *(pixels for _, pixels in batches)])
    paint_labels(painter, drawing, viewport, placed, lines)
    painter.restore()


def visible(xy: Floats, viewport: Viewport) -> Floats:
    pixels = viewport.to_pixels(xy)
    return pixels[viewport.sees(pixels)]


def paint_lines(
    painter: QPainter, pixels: Floats, style: str, colour: str, width: float, theme: Theme
) -> None:
    """Paint segments in one style. A `width` of 0 draws hairlines."""
    if not len(pixels):
        return
    factor, dashes = LINE_STYLES[style]
    pen = QPen(translucent(colour, _OPACITY.get(style, 255)), factor * width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap if dashes else Qt.PenCapStyle.SquareCap)
    if style in ("halo", "shade", "band"):
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    if dashes and (width or style != "open"):
        pen.setDashPattern(list(dashes))
    lines = _primitives(QLineF, pixels)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, width > 0)
    painter.setPen(pen)
    painter.drawLines(*lines.drawargs())
    if style == "island" and width:  # An island has a double line.
        painter.setPen(QPen(QColor(theme.surface), 0.7 * width))
        painter.drawLines(*lines.drawargs())


def paint_dots(painter: QPainter, pixels: Floats, colour: QColor, diameter: float) -> None:
    if not len(pixels):
        return
    smooth = len(pixels) <= MOST_WIDE_LINES / 2
    if smooth and _is_for_screen(painter):
        stamp_dots(painter, pixels, colour, diameter)
        return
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


def _is_for_screen(painter: QPainter) -> bool:
    """Return whether it paints for the screen. Paper and files get true shapes, to stay sharp."""
    return isinstance(painter.device(), QPixmap) and not painter.transform().isScaling()


def _paint_gaps(
    painter: QPainter, batches: list[tuple[Stroke, Floats]], width: float, theme: Theme
) -> None:
    """Clear the ties from beside the feeders: a gap tells a crossing from a junction."""
    above = [pixels for stroke, pixels in batches if not stroke.is_tie]
    lines = _primitives(QLineF, np.concatenate(above))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(QPen(QColor(theme.surface), 3.4 * width, c=Qt.PenCapStyle.FlatCap))
    painter.drawLines(*lines.drawargs())


def _paint_buses(painter: QPainter, drawing: Drawing, viewport: Viewport, diameter: float) -> None:
    for colour, filled, xy in drawing.dots:
        pixels = visible(xy, viewport)
        paint_dots(painter, pixels, QColor(colour), diameter if filled else diameter + 1)
        if not filled:
            paint_dots(painter, pixels, QColor(drawing.theme.surface), 0.62 * diameter)


def _paint_heat(painter: QPainter, drawing: Drawing, viewport: Viewport, room_px: float) -> None:
    """Paint a heat map's dots, whose size tells the value as well as their colour."""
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


def _paint_marks(painter: QPainter, batch: Placed, theme: Theme, is_dense: bool) -> None:
    marks, rows, pixels, size = batch
    turns = SYMBOLS[marks.symbol].turns
    angles = (
        marks.angles_deg[rows] if turns and marks.angles_deg is not None else np.zeros(len(rows))
    )
    if len(pixels) > MOST_SYMBOLS:  # Only open points come in such numbers.
        _paint_boxes(painter, pixels, theme, 4 if len(pixels) > 4 * MOST_SYMBOLS else 5)
        return
    if marks.symbol.endswith(OPEN) and is_dense:  # Or open points would be lost among the lines.
        for colour, diameter in ((theme.ink, 17), (theme.surface, 15)):
            paint_dots(painter, pixels, QColor(colour), diameter * size)
    if _is_for_screen(painter):
        stamp_symbols(painter, marks.symbol, theme, pixels, size, angles)
        return
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for (x, y), angle_deg in zip(pixels.tolist(), angles.tolist(), strict=True):
        paint_symbol(painter, marks.symbol, theme, x, y, size, angle_deg)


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
    """Return the rows as Qt shapes. Qt reads their memory, so keep the result while it draws."""
    array = PrimitiveArray(kind, 4)
    array.resize(len(rows))
    array.ndarray()[:] = rows
    return array
