"""The mouse on the diagram while editing: move, select in a box, add buses and draw branches."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.network.model import Floats, Ints
from core.text import tr
from reconfig_desktop.canvas.painter import paint_dots, paint_lines
from reconfig_desktop.canvas.tool import Hit, Tool
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.model.selection import Element
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.editor.actions import Actions
from reconfig_desktop.studies.editor.side_panel import NewValues
from reconfig_desktop.widgets.theme import themes

SNAP_PX = 5  # Positions fall on a round grid about this fine.
ALIGN_PX = 7  # A branch this close to level or upright is made so.


class Pen(Tool):
    """The editor's tool, whose `mode` is "select", "bus" or "branch".

    A drag changes nothing until it ends.
    """

    def __init__(self, context: StudyContext, actions: Actions, values: NewValues) -> None:
        self._context, self._document = context, context.document
        self._actions, self._values = actions, values
        self.mode = "select"
        #: The next branch starts at this bus.
        self.start = ""
        self._pointer = self._pressed = np.zeros(2)
        self._gesture = ""
        self._moving: Ints = np.empty(0, np.int64)

    def rest(self) -> None:
        self.start = self._gesture = ""
        self._context.canvas.update()

    def end_drag(self) -> None:
        """Give up a drag, since the network has changed under it, as by Undo."""
        self._gesture = ""

    def click(self, hit: Hit) -> None:
        self._pointer = np.array([hit.x, hit.y])
        if self.mode == "bus" and not _bus_of(hit):
            self._select(self._actions.add_bus(self._snapped(), self._values.row("buses")))
        elif self.mode == "branch":
            self._draw_to(hit)

    def hover(self, hit: Hit) -> None:
        self._pointer = np.array([hit.x, hit.y])
        if self.start:
            self._context.canvas.update()

    def start_drag(self, hit: Hit) -> bool:
        self._pointer = self._pressed = np.array([hit.x, hit.y])
        if self.mode == "branch" and _bus_of(hit):
            self._gesture, self.start = "draw", _bus_of(hit)
        elif hit.modifiers & Qt.KeyboardModifier.ShiftModifier:
            self._gesture = "box"
        elif hit.element:
            if hit.element not in self._context.selection.elements:
                self._context.selection.set([hit.element], self._context.canvas)
            self._gesture, self._moving = "move", self._selected_buses()
        else:
            return False
        return True

    def drag(self, hit: Hit) -> None:
        self._pointer = np.array([hit.x, hit.y])

    def drop(self, hit: Hit) -> None:
        self.drag(hit)
        gesture, self._gesture = self._gesture, ""
        buses, xy = self._document.drawn.buses, self._document.layout.xy
        if gesture == "move":
            places = [(x, y) for x, y in self._moved().tolist()]
            self._actions.move(dict(zip(buses.ids(self._moving), places, strict=True)))
        elif gesture == "box":
            low, high = np.sort([self._pressed, self._pointer], axis=0)
            self._select(*buses.ids(((low <= xy) & (xy <= high)).all(axis=1)))
        elif gesture == "draw":
            self._draw_to(hit)
            self.start = ""

    def paint_overlay(self, painter: QPainter, viewport: Viewport) -> None:
        theme, start = themes().current, self._start_xy()
        if self._gesture == "move":
            xy, branches = self._document.layout.xy.copy(), self._document.drawn.branches
            xy[self._moving] = self._moved()
            ends = np.column_stack((branches.from_bus, branches.to_bus))
            lines = xy[ends[np.isin(ends, self._moving).any(axis=1)]].reshape(-1, 4)
            dots = xy[self._moving]
        elif self._gesture == "box":
            corners = viewport.to_pixels(np.array([self._pressed, self._pointer])).tolist()
            painter.setPen(QPen(QColor(theme.accent), 1, Qt.PenStyle.DashLine))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(QPointF(*corners[0]), QPointF(*corners[1])))
            return
        elif start is not None:
            dots = np.array([self._snapped()])
            lines = np.r_[start, dots[0]][None]
        else:
            return
        paint_lines(painter, viewport.to_pixels(lines), "dark", theme.accent, 2, theme)
        paint_dots(painter, viewport.to_pixels(dots), QColor(theme.accent), 8)

    def _draw_to(self, hit: Hit) -> None:
        end, branch = _bus_of(hit), self._values.row("branches")
        start = self.start if self._start_xy() is not None else ""
        if not end:
            self.start = self._actions.add_bus(
                self._snapped(), self._values.row("buses"), start, branch
            )
            self._select(self.start)
        elif start and end != start:
            name, is_tie = self._actions.add_branch(start, end, branch)
            self.start = "" if is_tie else end
            self._context.selection.set([Element("branch", name)], self._context.canvas)
            if is_tie:
                text = tr("Branch {id} would close a loop, so it is an open tie.", id=name)
                self._context.status.emit(text)
        else:
            self.start = "" if start else end

    def _select(self, *buses: str) -> None:
        elements = (Element("bus", name) for name in buses)
        self._context.selection.set(elements, self._context.canvas)

    def _selected_buses(self) -> Ints:
        drawn, selection = self._document.drawn, self._context.selection
        rows = selection.rows(drawn, "branch")
        ends = np.r_[drawn.branches.from_bus[rows], drawn.branches.to_bus[rows]]
        return np.union1d(selection.rows(drawn, "bus"), ends).astype(np.int64)

    def _start_xy(self) -> Floats | None:
        row = self._document.drawn.buses.index.get(self.start)
        return None if row is None else self._document.layout.xy[row]

    def _digits(self) -> int:
        return -round(math.log10(SNAP_PX / self._context.canvas.viewport.scale))

    def _moved(self) -> Floats:
        shift = (self._pointer - self._pressed).round(self._digits())
        return (self._document.layout.xy[self._moving] + shift).round(max(self._digits(), 9))

    def _snapped(self) -> tuple[float, float]:
        at = self._pointer.round(self._digits()) + 0.0
        if (start := self._start_xy()) is not None:
            near = np.abs(at - start) * self._context.canvas.viewport.scale < ALIGN_PX
            at = np.where(near, start, at)
        return float(at[0]), float(at[1])


def _bus_of(hit: Hit) -> str:
    return hit.element.id if hit.element and hit.element.kind == "bus" else ""
