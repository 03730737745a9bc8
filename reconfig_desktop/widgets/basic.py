"""Small widgets that the panels share. A `role` picks a look in `resources/style.qss`."""

from collections.abc import Sequence
from html import escape
from typing import TypeVar

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QFontInfo, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QButtonGroup,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.text import tr
from reconfig_desktop.widgets.icons import set_icon

W = TypeVar("W", bound=QWidget)
L = TypeVar("L", bound=QBoxLayout)


def with_role(widget: W, role: str) -> W:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
    return widget


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Return a label that never takes a user's text for markup."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setProperty("role", role)
    made.setText(text)
    made.setWordWrap(wrap)
    if wrap:  # A long word must not widen its panel.
        made.setMinimumWidth(40)
    return made


def text_px(length: int) -> int:
    """Return a length that suits 12-pixel text, stretched if the user's text is larger."""
    return round(length * max(1.0, QFontInfo(QApplication.font()).pixelSize() / 12))


def tip(text: str) -> str:
    """Return plain text as a tooltip, which then wraps."""
    return "<qt>" + escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def column(*items: QWidget | QBoxLayout | None, margin: int = 0, spacing: int = 6) -> QVBoxLayout:
    """Return a vertical layout of widgets and layouts. `None` stands for a stretch."""
    return _filled(QVBoxLayout(), items, margin, spacing)


def row(*items: QWidget | QBoxLayout | None, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def _filled(box: L, items: Sequence[QWidget | QBoxLayout | None], margin: int, spacing: int) -> L:
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for item in items:
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QWidget):
            box.addWidget(item)
        else:
            box.addLayout(item)
    return box


def panel(layout: QBoxLayout, role: str = "") -> QFrame:
    made = QFrame()
    made.setProperty("role", role)
    made.setLayout(layout)
    return made


def icon_button(icon: str, name: str) -> QToolButton:
    button = QToolButton()
    set_icon(button, icon)
    button.setToolTip(name)
    button.setAccessibleName(name)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button


class OneLine(QLabel):
    """A line of plain text, cut short where it does not fit. Its tooltip has all of it."""

    def __init__(self, role: str = "") -> None:
        super().__init__()
        self.full_text = ""
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_text(self, text: str) -> None:
        self.full_text = text
        room = self.contentsRect().width() - 6
        self.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room))
        self.setToolTip(tip(text) if self.text() != text else "")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.set_text(self.full_text)


class Banner(QFrame):
    """A message that stays until it is replaced. Its kind is "info", "notice" or "problem"."""

    #: `text` has changed.
    changed = Signal()

    def __init__(self, closable: bool = False) -> None:
        super().__init__()
        self._label = label(wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        #: Buttons may be added to this layout, after the text.
        self.box = row(self._label)
        self.box.setStretch(0, 1)
        self.box.setContentsMargins(10, 5, 6, 5)
        self.setLayout(self.box)
        if closable:
            button = icon_button("close", tr("Dismiss"))
            button.clicked.connect(self.clear)
            self.box.addWidget(button, 0, Qt.AlignmentFlag.AlignTop)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    @property
    def text(self) -> str:
        return self._label.text()

    def say(self, text: str, kind: str = "info") -> None:
        is_new = text != self.text
        self._label.setText(text)
        with_role(self, kind).setVisible(bool(text))
        if is_new:
            self.changed.emit()

    def clear(self) -> None:
        self.say("")


class Segments(QWidget):
    """A row of buttons, one of which is down."""

    #: The user picked this key.
    chosen = Signal(str)

    def __init__(self, titles: dict[str, str]) -> None:
        super().__init__()
        self._group = QButtonGroup(self)
        self.buttons = {key: QToolButton() for key in titles}
        for index, (key, button) in enumerate(self.buttons.items()):
            button.setProperty("role", "segment")
            button.setText(titles[key])
            button.setCheckable(True)
            button.setChecked(index == 0)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self._group.addButton(button, index)
        self._group.idClicked.connect(self._announce)
        self.setLayout(row(*self.buttons.values(), spacing=1))

    @property
    def value(self) -> str:
        return list(self.buttons)[self._group.checkedId()]

    def set_value(self, key: str) -> None:
        self.buttons[key].setChecked(True)

    def _announce(self) -> None:
        self.chosen.emit(self.value)


class Figures(QFrame):
    """The few numbers that matter most, each over its caption."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(8, 8, 8, 8)
        self._grid.setHorizontalSpacing(10)
        self._grid.setVerticalSpacing(0)
        self._cells: list[tuple[QLabel, QLabel]] = []
        self._arranged = (0, 0)
        self.figures: list[tuple[str, str]] = []
        self.setMinimumWidth(100)
        self.hide()

    def set_figures(self, figures: Sequence[tuple[str, str]]) -> None:
        """Show pairs of a caption and a value with its unit. With none, the card hides."""
        self.figures = list(figures)
        while len(self._cells) < len(figures):
            self._cells.append((label(role="muted"), label(role="figure")))
            for part in self._cells[-1]:
                part.setParent(self)
        blanks = [("", "")] * (len(self._cells) - len(figures))
        for cell, texts in zip(self._cells, [*figures, *blanks], strict=True):
            for part, text in zip(cell, texts, strict=True):
                part.setText(text)
                part.setVisible(bool(text))
        self._arrange()
        self.setVisible(bool(figures))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """Make the figures smaller, and then give them two rows, so that none is cut short."""
        cells = self._cells[: len(self.figures)]
        for role in ("figure", "strong"):
            widths = [
                max(c.sizeHint().width(), with_role(v, role).sizeHint().width()) for c, v in cells
            ]
            if fits := sum(widths) + 10 * len(cells) + 8 <= self.width():
                break
        columns = len(cells) if fits else (len(cells) + 1) // 2
        if self._arranged != (columns, len(cells)):
            self._arranged = (columns, len(cells))
            for index, cell in enumerate(cells):
                line, place = divmod(index, columns)
                for below, part in enumerate(reversed(cell)):
                    self._grid.removeWidget(part)
                    self._grid.addWidget(part, 3 * line + below, place)
            self._grid.setRowMinimumHeight(2, 8 * (columns < len(cells)))  # between the two rows


class Fold(QWidget):
    """A titled section that opens and shuts."""

    def __init__(self, title: str, content: QWidget, opened: bool = False) -> None:
        super().__init__()
        self._content = content
        self.button = with_role(QToolButton(), "section")
        self.button.setText(title)
        self.button.setCheckable(True)
        self.button.setChecked(opened)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.toggled.connect(self._set_opened)
        self.setLayout(column(self.button, content, spacing=2))
        self._set_opened(opened)

    def step_back(self, is_back: bool) -> None:
        """Shut a fold whose button is hidden and show the button, or undo that."""
        if is_back == self.button.isHidden():
            self.button.setChecked(not is_back)
            self.button.setVisible(is_back)

    def _set_opened(self, opened: bool) -> None:
        set_icon(self.button, "down" if opened else "right")
        self._content.setVisible(opened)


class SteadyStack(QStackedWidget):
    """A stack of one size whatever it holds, so that the diagram stays put between studies."""

    def __init__(self, width: int, height: int) -> None:
        super().__init__()
        self._wanted = QSize(width, height)

    def sizeHint(self) -> QSize:
        return self._wanted

    def minimumSizeHint(self) -> QSize:
        return self._wanted * 0.88


class OnceButton(QPushButton):
    """A button that a double-click presses only once."""

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        event.accept()
