"""A dialog that is read together with the diagram."""

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QDialog, QWidget

from reconfig_desktop.canvas.view import Canvas

#: From the window's lower right corner, and around an element that is to be seen.
MARGIN_PX, CLEAR_PX = QPoint(8, 40), 30


class BesideDiagram(QDialog):
    """It does not block the window. What is selected in it is moved out from under it."""

    def __init__(self, window: QWidget, canvas: Canvas) -> None:
        super().__init__(window)
        self._window, self._canvas, self._is_placed = window, canvas, False
        canvas.selection.changed.connect(self._uncover)

    def bring_up(self) -> None:
        if not self._is_placed:
            self._is_placed, room = True, self._window.geometry()
            self.resize(self.size().boundedTo(room.size() * 0.9))
            self.move(room.bottomRight() - self.rect().bottomRight() - MARGIN_PX)
        self.show()
        self.raise_()
        self.activateWindow()

    def _uncover(self, origin: object) -> None:
        canvas, elements = self._canvas, self._canvas.selection.elements
        is_own = origin is self or (isinstance(origin, QWidget) and self.isAncestorOf(origin))
        if not (is_own and elements and canvas.drawing):
            return
        if elements[0].row(canvas.drawing.scene.network) is None:
            return
        at, whole = canvas.position_of(elements[0]).toPoint(), canvas.rect()
        cover = QRect(canvas.mapFromGlobal(self.frameGeometry().topLeft()), self.frameSize())
        cover.adjust(-CLEAR_PX, -CLEAR_PX, CLEAR_PX, CLEAR_PX)
        sides = [QRect(whole) for _ in range(4)]
        sides[0].setRight(cover.left())
        sides[1].setLeft(cover.right())
        sides[2].setBottom(cover.top())
        sides[3].setTop(cover.bottom())
        free = [side & whole for side in sides if side.isValid()]
        if cover.contains(at) and free:
            shift = max(free, key=lambda side: side.width() * side.height()).center() - at
            canvas.set_viewport(canvas.viewport.panned(shift.x(), shift.y()))
