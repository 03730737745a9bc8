"""A button for acts that must never follow from a click or a key that was meant for another."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QCursor, QHideEvent, QKeyEvent, QMouseEvent, QShowEvent, QWindow
from PySide6.QtWidgets import QToolTip
from shiboken6 import isValid

from core.text import tr
from reconfig_desktop.widgets.basic import OnceButton, tip

#: A hand that means to stay still may drift this far.
DRIFT_PX = 6
_PRESSES = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
_PRESSING_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Select)


class DeliberateButton(OnceButton):
    """A button that can be pressed only by someone who has gone to it since it was offered.

    The pointer must come onto it from outside, or Tab must bring the focus. So it is not pressed
    by a second click in the same place, by a held or repeated key, or because it has appeared or
    moved under a pointer at rest. It is offered whenever it is shown or enabled. Call
    `offer_again` when it stays on show but comes to stand for something else. Until then, once
    it has been pressed, it can be pressed again where it stands.
    """

    def __init__(self, text: str = "") -> None:
        super().__init__(text)
        self.setAutoDefault(False)
        #: This is where the button stood in its window when the pointer was last seen away from it.
        self._approached: QRect | None = None
        self._is_tabbed_to = self._is_in_use = False
        self._pointer: _InputFilter | None = None
        self.clicked.connect(self._note_use)

    def offer_again(self) -> None:
        self._approached, self._is_tabbed_to = None, False
        self._is_in_use = False
        self.setDown(False)

    def showEvent(self, event: QShowEvent) -> None:
        self.offer_again()
        self._pointer = follow_pointer(self.window().windowHandle())
        self._pointer.watch(self)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._pointer:
            self._pointer.buttons.discard(self)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.EnabledChange:
            self.offer_again()
        super().changeEvent(event)

    def refuses_mouse(self, event: QMouseEvent, before: QPoint | None) -> bool:
        """Return whether to keep a mouse event from the button.

        `before` is where the pointer was until this event, if that is known.
        """
        place, at = QRect(self.mapTo(self.window(), QPoint()), self.size()), event.position()
        around = place.adjusted(-DRIFT_PX, -DRIFT_PX, DRIFT_PX, DRIFT_PX)
        if before is not None and not around.contains(before):
            self._approached = place
        if event.type() not in _PRESSES or self.window().childAt(at.toPoint()) is not self:
            return False
        if self._approached == place or self._is_in_use or not self.isEnabled():
            return False
        why = tr("This button is new here. Move the pointer off it and back, and then click.")
        QToolTip.showText(event.globalPosition().toPoint(), tip(why), self)
        return True

    def refuses_key(self, event: QKeyEvent) -> bool:
        if event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            self._is_tabbed_to = True
        if event.key() not in _PRESSING_KEYS or not self.hasFocus():
            return False
        return event.isAutoRepeat() or not (self._is_tabbed_to or self._is_in_use)

    def _note_use(self) -> None:
        self._is_in_use = True


class _InputFilter(QObject):
    """A filter that sees a window's input first, and keeps back what a button refuses."""

    def __init__(self, window: QWindow) -> None:
        super().__init__(window)
        self.buttons: set[DeliberateButton] = set()
        self._at: QPoint | None = None
        window.installEventFilter(self)

    def watch(self, button: DeliberateButton) -> None:
        self.buttons.add(button)
        if self._at is None:
            self._at = button.window().mapFromGlobal(QCursor.pos())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            before, self._at = self._at, event.position().toPoint()
            return bool([each for each in self._alive() if each.refuses_mouse(event, before)])
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return bool([each for each in self._alive() if each.refuses_key(event)])
        if event.type() == QEvent.Type.Leave:  # For a dialog, say, whose clicks are not seen here.
            self._at = None
        return False

    def _alive(self) -> list[DeliberateButton]:
        self.buttons = set(filter(isValid, self.buttons))
        return list(self.buttons)


def follow_pointer(window: QWindow) -> _InputFilter:
    """Return a window's filter, which is made on the first call.

    Call it when a window is shown, so that its buttons know where the pointer came from.
    """
    return window.findChild(
        _InputFilter, options=Qt.FindChildOption.FindDirectChildrenOnly
    ) or _InputFilter(window)
