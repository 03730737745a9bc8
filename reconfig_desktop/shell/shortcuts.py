"""Keeps the window's shortcuts alive while a text field has the focus."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

Key = QKeySequence.StandardKey
_FOR_THE_FIELD = (Key.Copy, Key.Paste, Key.Cut, Key.Undo, Key.Redo, Key.SelectAll)


class ShortcutsFirst(QObject):
    """On some systems a field takes Ctrl+E and others for moving its cursor."""

    def __init__(self, window: QWidget, actions: dict[str, QAction]) -> None:
        super().__init__(window)
        self._window, self._actions = window, actions
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        is_command = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if not is_command or any(map(event.matches, _FOR_THE_FIELD)):
            return False
        keys = QKeySequence(event.keyCombination())
        return any(keys in action.shortcuts() for action in self._actions.values())

    def _watch(self, old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QLineEdit) and new.window() is self._window:
            new.installEventFilter(self)
