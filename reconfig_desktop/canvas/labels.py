"""Labels, which appear as the zoom makes room for them and never cover each other."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from core.network.model import Floats
from reconfig_desktop.canvas.drawing import Drawing, Marks
from reconfig_desktop.canvas.feeder_names import paint_feeder_names
from reconfig_desktop.canvas.placing import Placed
from reconfig_desktop.canvas.symbols import translucent
from reconfig_desktop.canvas.viewport import Viewport

CELL_PX = 4
MOST_LABELS = 450
MOST_TAGS = 60
MOST_SOURCE_TAGS = 12
LONGEST = 28  # characters
TAG_HEIGHT_PX = 15
#: Where most buses are poles, their names wait for this much room, so as not to bury the switches.
POLE_NAMES_PX, SWITCH_NAMES_PX = 60, 19

#: A box is its left, top, width and height.
Box = tuple[float, float, float, float]


def label_font(size_px: int = 10, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size_px)
    font.setBold(bold)
    return font


class _TakenCells:
    """The cells of the view that labels and symbols have taken."""

    def __init__(self) -> None:
        self._taken: set[tuple[int, int]] = set()

    def is_free(self, box: Box) -> bool:
        return self._taken.isdisjoint(_cells(box))

    def take(self, box: Box) -> None:
        self._taken.update(_cells(box))

    def claim(self, box: Box) -> bool:
        """Take a box if it is free, and return whether it was."""
        if is_free := self.is_free(box):
            self.take(box)
        return is_free

    def take_points(self, pixels: Floats, radius: float) -> None:
        if len(pixels) <= MOST_LABELS:
            for x, y in pixels.tolist():
                self.take((x - radius, y - radius, 2 * radius, 2 * radius))


def _cells(box: Box) -> "product[tuple[int, int]]":
    left, top, width, height = box
    return product(
        range(int(left // CELL_PX), int((left + width) // CELL_PX) + 1),
        range(int(top // CELL_PX), int((top + height) // CELL_PX) + 1),
    )


def paint_labels(
    painter: QPainter, drawing: Drawing, viewport: Viewport, placed: list[Placed], lines: Floats
) -> None:
    """Paint the labels of marks first, then of feeders, then of switches, and of buses last."""
    layout, network, theme = drawing.layout, drawing.scene.network, drawing.theme
    across_px, up_px = (layout.pitch * viewport.scale).tolist()
    least_px = POLE_NAMES_PX if drawing.has_few_switches else 19
    names_buses = across_px >= least_px and up_px >= 14 and drawing.layers.labels
    names_switches = (
        drawing.has_few_switches and across_px >= SWITCH_NAMES_PX and drawing.layers.labels
    )
    space, dots = _TakenCells(), _TakenCells()
    for batch in placed:
        if names_buses or names_switches or not batch.marks.is_detail:
            space.take_points(batch.centres, 3 if batch.marks.is_detail else 5)
    if names_buses:
        pixels = viewport.to_pixels(layout.xy[layout.shown_buses])
        dots.take_points(pixels[viewport.sees(pixels)], 1)
    tagged: set[tuple[float, float]] = set()
    for marks in reversed(drawing.marks):
        if marks.labels:
            tagged.update(_paint_tags(painter, marks, drawing, viewport, space, dots))
    if drawing.layers.labels:
        painter.setFont(label_font(10, bold=True))
        paint_feeder_names(painter, drawing, viewport, lines, space.claim)
    if names_switches:
        _paint_switch_names(painter, drawing, placed, space)
    if names_buses:
        painter.setFont(label_font(10 if across_px < 60 else 11))
        painter.setPen(QColor(theme.ink if across_px >= 40 else theme.muted))
        # A name stands to one side of the upright that may leave its bus, and below the bus only if
        # rows are far apart.
        drops = (-5, 12) if up_px >= 28 else (-5,)
        xy = np.where(layout.shown_buses[:, None], layout.xy, np.nan)
        names = _in_view(xy, network.buses.id, viewport)
        _paint_names(painter, [name for name in names if name[:2] not in tagged], space, drops, 3)
    if across_px >= 30 and up_px >= 22 and drawing.layers.labels and not names_switches:
        _paint_branch_names(painter, drawing, viewport, space, every=across_px >= 75)


def _paint_switch_names(
    painter: QPainter, drawing: Drawing, placed: list[Placed], space: _TakenCells
) -> None:
    """Name the switches that are drawn and that no mark has labelled, the open ones first.

    A name stands level with its switch, so that it cannot be taken for the next one's.
    """
    painter.setFont(label_font(10))
    painter.setPen(QColor(drawing.theme.ink))
    metrics, backing = QFontMetricsF(painter.font()), translucent(drawing.theme.surface, 200)
    ids = drawing.scene.network.devices.id
    labelled = (m.devices.tolist() for m in drawing.marks if m.labels and m.devices is not None)
    done = {device for devices in labelled for device in devices}
    for marks, rows, pixels, _ in reversed(placed):
        if marks.devices is None or len(rows) > MOST_LABELS:
            continue
        for (x, y), device in zip(pixels.tolist(), marks.devices[rows].tolist(), strict=True):
            if device in done:
                continue
            done.add(device)
            width = metrics.horizontalAdvance(name := _short(ids[device]))
            boxes = ((left, y - 4, width, 8) for left in (x + 11, x - 11 - width))
            if box := next(filter(space.claim, boxes), None):
                painter.fillRect(QRectF(*box).adjusted(-1, -1, 1, 1), backing)
                painter.drawText(QPointF(box[0], y + 4), name)


def _short(name: str) -> str:
    return name if len(name) <= LONGEST else name[: LONGEST - 1] + "…"


def _paint_branch_names(
    painter: QPainter, drawing: Drawing, viewport: Viewport, space: _TakenCells, every: bool
) -> None:
    """Name the open switches, or `every` one, each on the side away from the nearer bus."""
    font = label_font(10 if every else 9)
    font.setItalic(True)
    painter.setFont(font)
    painter.setPen(QColor(drawing.theme.muted))
    network, closed = drawing.scene.network, drawing.scene.shown_state.closed
    scene, shown = drawing.scene, drawing.layout.shown_branches[network.devices.branch]
    named = drawing.changed | scene.device_mask(scene.moved) | scene.device_mask(scene.next_device)
    xy, devices = drawing.device_points((~closed | every) & ~named & shown)
    rows = network.devices.branch[devices]
    seen = viewport.sees(viewport.to_pixels(xy), 0)
    xy, rows, devices = xy[seen], rows[seen], devices[seen]
    start, end = (xy - drawing.layout.routes[rows, corner] for corner in (0, -1))
    above = np.where(np.hypot(*start.T) < np.hypot(*end.T), start[:, 1], end[:, 1]) > 1e-9
    for side, drop in ((above, -7), (~above, 14)) if len(rows) <= MOST_LABELS else ():
        names = network.devices.ids(devices[side])
        _paint_names(painter, _in_view(xy[side], names, viewport), space, (drop,))


def _in_view(
    xy: Floats, names: Sequence[str], viewport: Viewport, most: int = MOST_LABELS
) -> list[tuple[float, float, str]]:
    """Return the names in view with their pixels, or none if there are too many to read."""
    pixels = viewport.to_pixels(xy)
    rows = np.flatnonzero(viewport.sees(pixels, 0))
    if len(rows) > most:
        return []
    found = zip(pixels[rows].tolist(), (names[row] for row in rows.tolist()), strict=True)
    return [(x, y, _short(name)) for (x, y), name in found]


def _paint_names(
    painter: QPainter,
    names: list[tuple[float, float, str]],
    space: _TakenCells,
    drops: Sequence[float],
    indent: float | None = None,
) -> None:
    """Paint each name at the first of the baselines `drops`, below its point, that is free.

    With no `indent`, names are centred.
    """
    metrics = QFontMetricsF(painter.font())
    for x, y, name in names:
        width = metrics.horizontalAdvance(name)
        left = x + (-width / 2 if indent is None else indent)
        for drop in drops:
            if space.claim((left + 1, y + drop - 7, width - 2, 6)):
                painter.drawText(QPointF(left, y + drop), name)
                break


def _paint_tags(
    painter: QPainter,
    marks: Marks,
    drawing: Drawing,
    viewport: Viewport,
    space: _TakenCells,
    dots: _TakenCells,
) -> list[tuple[float, float]]:
    """Paint the marks' labels, where they hide no bus if possible. Return the points labelled."""
    tagged = []
    theme, is_source = drawing.theme, marks.symbol == "source"
    colours = {"fault": theme.danger, "tripped": theme.danger, "source": theme.muted}
    colours |= {"next": theme.notice, "move": theme.notice}
    colours |= {"near_limit": theme.notice, "overload": theme.danger, "work": theme.ink}
    colours |= {"chance": theme.danger, "number": theme.ink}
    colours |= {"damage": theme.danger, "repairing": theme.ink}
    painter.setFont(label_font(10, bold=True))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(colours.get(marks.symbol, theme.accent)), 0.8))
    painter.setBrush(translucent(theme.surface, 225))
    metrics = QFontMetricsF(painter.font())
    view = QRectF(0, 0, viewport.width, viewport.height)
    most = MOST_SOURCE_TAGS if is_source else MOST_TAGS
    for x, y, text in _in_view(marks.xy, marks.labels, viewport, most):
        width = metrics.horizontalAdvance(text) + 8
        lefts = [x - 5 - width, x + 5] if is_source else [x - width / 2, x - 5, x + 5 - width]
        places = [(left, top) for left in lefts for top in (y - 25, y + 10)]
        places += [(x + 13, y - 7), (x - 13 - width, y - 7)]
        boxes = [(left, top + 2, width, TAG_HEIGHT_PX - 4) for left, top in places]
        free = [box for box in boxes if view.contains(QRectF(*box)) and space.is_free(box)]
        if free:
            box = next(filter(dots.is_free, free), free[0])
            space.take(box)
            frame = QRectF(*box).adjusted(0, -2, 0, 2)
            painter.drawRoundedRect(frame, 3, 3)
            painter.drawText(frame, Qt.AlignmentFlag.AlignCenter, text)
            tagged.append((x, y))
    return tagged
