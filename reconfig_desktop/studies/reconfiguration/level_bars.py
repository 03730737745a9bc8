"""Which demand levels to study, and which level and side the diagram shows."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from core.text import tr
from reconfig_desktop.widgets.basic import Segments, row


class StudiedLevels(QWidget):
    """The choice of levels above the form. An item's data is a level's name, or None for all."""

    def __init__(self) -> None:
        super().__init__()
        self.level = _level_box(tr("Levels to study"))
        self.edit_button = QPushButton(tr("Edit levels…"))
        line = row(self.level, self.edit_button)
        line.setStretch(0, 1)
        self.setLayout(line)

    def set_levels(self, names: Sequence[str], chosen: str | None) -> None:
        self.level.clear()
        self.level.addItem(tr("All levels") if len(names) > 1 else tr("One level"), None)
        for name in names if len(names) > 1 else ():
            self.level.addItem(name, name)
        self.level.setCurrentIndex(max(0, self.level.findData(chosen)))


class ShownLevel(QWidget):
    """The bar above the diagram, which chooses the level, and before or after."""

    def __init__(self) -> None:
        super().__init__()
        self.side = Segments({"before": tr("Before"), "after": tr("After")})
        self.level = _level_box(tr("Level shown"))
        self.setLayout(row(self.side, self.level))

    def set_levels(self, names: Sequence[str], chosen: int) -> None:
        self.level.clear()
        self.level.addItems(names)
        self.level.setCurrentIndex(chosen)
        self.level.setVisible(len(names) > 1)


def _level_box(name: str) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setToolTip(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(7)
    return box
