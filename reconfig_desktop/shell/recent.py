"""The files that were opened or saved last, for the File menu and the start screen."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QMenu, QPushButton, QWidget

from core.text import tr
from reconfig_desktop.widgets.basic import column, label, text_px, tip
from reconfig_desktop.widgets.icons import set_icon

MOST_REMEMBERED = 10
MOST_BUTTONS = 4
BUTTON_TEXT_PX = 150
_KEY = "recent"


def recent_paths() -> list[Path]:
    """Read afresh, since another window may have added to them."""
    settings = QSettings()
    settings.sync()
    stored = settings.value(_KEY)
    texts = stored if isinstance(stored, list) else [stored]  # A list of one comes back bare.
    return [Path(text) for text in texts if isinstance(text, str) and text]


class Recent(QWidget):
    """A row of buttons. No file is looked at until it is chosen: a lost drive would stall."""

    #: Carries the path.
    chosen = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.buttons = [QPushButton() for _ in range(MOST_BUTTONS)]
        self._paths: list[Path] = []
        grid = QGridLayout()
        for place, button in enumerate(self.buttons):
            set_icon(button, "open")
            button.clicked.connect(self._choose)
            grid.addWidget(button, 0, place)
        grid.setColumnStretch(MOST_BUTTONS, 1)
        box = column(label(tr("Recent"), "section"), spacing=8)
        box.addLayout(grid)
        self.setLayout(box)
        self.refresh()

    def add(self, path: Path) -> None:
        self._store([path, *(other for other in recent_paths() if other != path)])

    def fill_menu(self, menu: QMenu) -> None:
        menu.clear()
        paths = recent_paths()
        for path in paths:
            text = f"{path.name}  –  {path.parent}".replace("&", "&&")
            menu.addAction(text, partial(self.chosen.emit, str(path)))
        menu.addSeparator()
        menu.addAction(tr("Clear the list"), lambda: self._store([])).setEnabled(bool(paths))

    def refresh(self) -> None:
        self._paths = recent_paths()[:MOST_BUTTONS]
        for place, button in enumerate(self.buttons):
            button.setVisible(place < len(self._paths))
        for button, path in zip(self.buttons, self._paths, strict=False):
            room = text_px(BUTTON_TEXT_PX)
            name = button.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, room)
            button.setText(name.replace("&", "&&"))
            button.setToolTip(tip(str(path)))
        self.setVisible(bool(self._paths))

    def _store(self, paths: list[Path]) -> None:
        QSettings().setValue(_KEY, [str(path) for path in paths[:MOST_REMEMBERED]])
        self.refresh()

    def _choose(self) -> None:
        for button, path in zip(self.buttons, self._paths, strict=False):
            if button is self.sender():
                self.chosen.emit(str(path))
