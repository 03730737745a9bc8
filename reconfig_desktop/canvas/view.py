"""The widget that shows the diagram, and pans, zooms and selects in it."""

import time
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QMenu, QToolTip, QWidget

from core.network.model import Flags, Floats
from core.text import tr
from reconfig_desktop.canvas.drawing import Drawing
from reconfig_desktop.canvas.emphasis import Emphasis
from reconfig_desktop.canvas.painter import (
    paint_drawing,
)
from reconfig_desktop.canvas.picking import marked_device, nearest_device, pick, tooltip
from reconfig_desktop.canvas.tool import Hit, Tool
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.model.selection import Element, Selection, device_elements

FIT_PITCH_PX = 70  # Fitting never spreads neighbouring buses further than this.
FRAMED_PITCH_PX, LEGIBLE_PITCH_PX, WORTH_ZOOMING = 50, 8, 1.25
SLOW_FRAME_S = 0.03  # Beyond this, the last picture is slid about until the view rests.
REST_MS = 120
_ARROWS = {
    Qt.Key.Key_Left: (60, 0),
    Qt.Key.Key_Right: (-60, 0),
    Qt.Key.Key_Up: (0, 60),
    Qt.Key.Key_Down: (0, -60),
}


class Canvas(QWidget):
    #: It carries the context menu, for others to add to after the tool has.
    menu_opening = Signal(QMenu)

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self.selection, self.tool = selection, Tool()
        self.drawing: Drawing | None = None
        self.viewport = Viewport(640, 480)
        #: The whole network is in view, and stays so when the window is resized.
        self.fitted = True
        #: This was last framed. It stays in view as panels open and shut, until the user moves on.
        self._framed: tuple[Flags, Flags] | None = None
        #: The caption and the legend cover this much at the top and at the bottom.
        self.covered_px = (8, 22)
        self._picture: tuple[QPixmap, Viewport] | None = None
        self._frame_s = 0.0
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self.update)
        self._selected: Emphasis | None = None
        self._hovered: Element | None = None
        self._pressed_at: QPointF | None = None
        self._gesture = ""  # "click", until it turns into "pan" or "drag"
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(240, 132)
        self.setAccessibleName(tr("Network diagram"))
        selection.changed.connect(self._follow_selection)

    def set_drawing(self, drawing: Drawing) -> None:
        self.drawing, self._picture, self._selected = drawing, None, None
        self.update()

    def set_viewport(self, viewport: Viewport) -> None:
        self.viewport, self.fitted, self._framed = viewport, False, None
        if self._frame_s > SLOW_FRAME_S:
            self._rest.start()
        self.update()

    def fit(self) -> None:
        if self.drawing:
            self.set_viewport(self._fitting(self.drawing.layout.xy))
            self._rest.stop()
        self.fitted = True

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        if self.drawing:
            at = QRectF(self.rect()).center() if at is None else at
            least = self._fitting(self.drawing.layout.xy).scale / 3
            most = 3000 / self.drawing.layout.pitch[0]
            scale = float(np.clip(self.viewport.scale * factor, least, most))
            self.set_viewport(self.viewport.zoomed(scale / self.viewport.scale, at.x(), at.y()))

    def zoom_to(self, xy: Floats, pitch_px: float = FIT_PITCH_PX) -> None:
        if len(xy):
            self.set_viewport(self._fitting(xy, pitch_px, margin=50))

    def frame(self, buses: Flags, at_least: Flags) -> None:
        """Show these buses or, if they are too many to read, those marked `at_least`.

        The view stays if they are in it, and would come little closer.
        """
        if self.drawing and len(xy := self.drawing.layout.xy[buses]):
            framed = self._fitting(xy, FRAMED_PITCH_PX, margin=36)
            if framed.scale * self.drawing.layout.pitch.min() < LEGIBLE_PITCH_PX and at_least.any():
                xy = self.drawing.layout.xy[at_least]
                framed = self._fitting(xy, FRAMED_PITCH_PX, margin=36)
            pixels, (top, bottom) = self.viewport.to_pixels(xy), self.covered_px
            is_clear = (top + 12 < pixels[:, 1]) & (pixels[:, 1] < self.height() - bottom)
            is_seen = (self.viewport.sees(pixels, 0) & is_clear).all()
            if not is_seen or framed.scale > WORTH_ZOOMING * self.viewport.scale:
                self.set_viewport(framed)
            self._framed = buses, at_least

    def zoom_to_selection(self, pitch_px: float = FIT_PITCH_PX) -> None:
        self.zoom_to(self._points(self.selection.elements), pitch_px)

    def position_of(self, element: Element) -> QPointF:
        """Return the pixel at which a click hits the element."""
        return QPointF(*self.viewport.to_pixels(self._points((element,)))[0].tolist())

    def hit(self, at: QPointF) -> Hit:
        x, y = self.viewport.to_world(at.x(), at.y())
        hit, where = Hit(None, x, y), (self.viewport, at.x(), at.y())
        if self.drawing and (device := marked_device(self.drawing, *where)) is not None:
            hit = self._device_hit(device, x, y)
        elif self.drawing:
            hit = self._hit(pick(self.drawing, *where), x, y)
        return replace(hit, modifiers=QApplication.keyboardModifiers())

    def menu_for(self, hit: Hit) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.tool.fill_menu(menu, hit)
        menu.addSeparator()
        if element := hit.element:
            menu.addAction(tr("Zoom here"), lambda: self.zoom_to(self._points((element,))))
            menu.addAction(tr("Copy id"), lambda: QApplication.clipboard().setText(element.id))
        menu.addAction(tr("Fit the network"), self.fit)
        self.menu_opening.emit(menu)
        return menu

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.drawing:
            return
        picture, taken_at = self._current_picture(self.drawing)
        corner = self.viewport.to_pixels(np.array([taken_at.to_world(0, 0)]))[0].tolist()
        size = picture.deviceIndependentSize() * (self.viewport.scale / taken_at.scale)
        with QPainter(self) as painter:
            if taken_at == self.viewport:
                painter.drawPixmap(0, 0, picture)
            else:
                painter.fillRect(self.rect(), QColor(self.drawing.theme.surface))
                painter.drawPixmap(QRectF(QPointF(*corner), size), picture, picture.rect())
            self._selected = self._selected or Emphasis(self.drawing, self.selection.elements)
            self._selected.paint(painter, self.viewport)
            if self._hovered:
                painter.setOpacity(0.55)
                Emphasis(self.drawing, (self._hovered,)).paint(painter, self.viewport)
                painter.setOpacity(1)
            self.tool.paint_overlay(painter, self.viewport)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = replace(self.viewport, width=self.width(), height=self.height())
        if self.fitted:
            self.fit()
        elif self._framed and self.drawing and len(self._framed[0]) == len(self.drawing.layout.xy):
            self.frame(*self._framed)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.25 ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        gestures = {Qt.MouseButton.LeftButton: "click", Qt.MouseButton.MiddleButton: "pan"}
        self._gesture, self._pressed_at = gestures.get(event.button(), ""), event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if not self._gesture or self._pressed_at is None:
            hit = self.hit(at)
            self._hover(hit.element)
            self.tool.hover(hit)
            return
        moved = at - self._pressed_at
        if self._gesture == "click" and moved.manhattanLength() >= 6:
            self._gesture = "drag" if self.tool.start_drag(self.hit(self._pressed_at)) else "pan"
        if self._gesture == "drag":
            self.tool.drag(self.hit(at))
            self.update()
        elif self._gesture == "pan":
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._pressed_at = at
            self.set_viewport(self.viewport.panned(moved.x(), moved.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, ""
        hit = replace(self.hit(event.position()), modifiers=event.modifiers())
        if gesture == "click":
            self._select(hit)
            self.tool.click(hit)
        elif gesture == "drag":
            self.tool.drop(hit)
            self.update()
        elif gesture == "pan":
            self.unsetCursor()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.double_click(self.hit(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ARROWS:
            self.set_viewport(self.viewport.panned(*_ARROWS[key]))
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(1 / 1.4 if key == Qt.Key.Key_Minus else 1.4)
        elif key in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if (hit := self._selected_hit()).element:
                self.tool.click(hit)
        elif not self.tool.press_key(key):
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        hit = self.hit(QPointF(event.pos())) if by_mouse else self._selected_hit()
        if hit.element:
            self._select(hit)
        self.menu_for(hit).popup(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self.drawing:
            element = self.hit(QPointF(event.pos())).element
            text = tooltip(self.drawing.scene, element) if element else ""
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return super().event(event)

    def _current_picture(self, drawing: Drawing) -> tuple[QPixmap, Viewport]:
        density = self.devicePixelRatioF()
        kept = (
            self._picture
            if self._picture and self._picture[0].devicePixelRatio() == density
            else None
        )
        if kept and (kept[1] == self.viewport or self._rest.isActive()):
            return kept
        started = time.perf_counter()
        picture = QPixmap(self.size() * density)
        picture.setDevicePixelRatio(density)
        picture.fill(QColor(drawing.theme.surface))
        with QPainter(picture) as painter:
            paint_drawing(painter, drawing, self.viewport)
        self._picture, self._frame_s = (picture, self.viewport), time.perf_counter() - started
        return self._picture

    def _points(self, elements: tuple[Element, ...]) -> Floats:
        return Emphasis(self.drawing, elements).points if self.drawing else np.empty((0, 2))

    def _fitting(self, xy: Floats, pitch_px: float = FIT_PITCH_PX, margin: float = 24) -> Viewport:
        assert self.drawing
        top, bottom = self.covered_px
        clear = replace(self.viewport, height=self.viewport.height - top - bottom)
        fitted = clear.fitting(xy, pitch_px / self.drawing.layout.pitch[0], margin)
        return replace(fitted, height=self.viewport.height).panned(0, (top - bottom) / 2)

    def _selected_hit(self) -> Hit:
        """Return the selection as a hit.

        A device counts before its branch, which may have others.
        """
        elements = self.selection.elements
        chosen = tuple(each for each in elements[:2] if each.kind == "device")[:1] or elements[:1]
        if not (self.drawing and len(points := self._points(chosen))):
            return Hit(None)
        if (
            chosen[0].kind == "device"
            and (row := chosen[0].row(self.drawing.scene.network)) is not None
        ):
            return self._device_hit(row, *points[0].tolist())
        return self._hit(chosen[0], *points[0].tolist())

    def _select(self, hit: Hit) -> None:
        chosen = [hit.element] if hit.element else []
        if self.drawing and hit.device is not None:
            chosen = device_elements(self.drawing.scene.network, hit.device)
        self.selection.set(chosen, self)

    def _device_hit(self, device: int, x: float, y: float) -> Hit:
        assert self.drawing
        return Hit(device_elements(self.drawing.scene.network, device)[0], x, y, device=device)

    def _hit(self, element: Element | None, x: float, y: float) -> Hit:
        device = nearest_device(self.drawing, element, x, y) if self.drawing else None
        return Hit(element, x, y, device=device)

    def _hover(self, element: Element | None) -> None:
        if element != self._hovered:
            self._hovered = element
            self.setCursor(
                Qt.CursorShape.PointingHandCursor if element else Qt.CursorShape.ArrowCursor
            )
            self.update()

    def _follow_selection(self, origin: object) -> None:
        """Bring what another view selected into sight, without zooming in."""
        self._selected = None
        points = self._points(self.selection.elements)
        if (
            origin is not self
            and not self.viewport.sees(self.viewport.to_pixels(points), -20).all()
        ):
            self.set_viewport(self.viewport.fitting(points, self.viewport.scale, 50))
        self.update()
