"""A slider over the rows of a stretch of time."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSlider, QWidget

from core.text import tr
from reconfig_desktop.widgets.basic import label, row


class TimeBar(QWidget):
    #: The user chose this row.
    moved = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._text: Callable[[int], str] = str
        self.slider, self.time = QSlider(Qt.Orientation.Horizontal), label(role="strong")
        self.slider.setAccessibleName(tr("Time"))
        self.slider.setToolTip(tr("Drag, or use the arrow keys, to move through time."))
        self.slider.setMinimumWidth(60)
        self.slider.valueChanged.connect(self._move)
        box = row(self.time, self.slider)
        box.setStretch(1, 1)
        self.setLayout(box)

    def set_rows(self, count: int, text: Callable[[int], str], at: int = 0) -> None:
        """Set the number of rows, and the row on show. `text` gives a row's time."""
        self._text = text
        self.slider.blockSignals(True)
        self.slider.setRange(0, count - 1)
        self.slider.setPageStep(max(count // 24, 1))
        self.slider.setValue(at)
        self.slider.blockSignals(False)
        self.time.setText(text(at))

    def _move(self, at: int) -> None:
        self.time.setText(self._text(at))
        self.moved.emit(at)
