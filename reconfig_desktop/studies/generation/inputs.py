"""The panel above the form, with the candidate buses and the comparisons to run."""

from PySide6.QtWidgets import QPushButton, QWidget

from core.text import tr
from reconfig_desktop.widgets.basic import column, label, row, tip


class InputsPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.count = label(role="muted", wrap=True)
        self.pick = _button(
            tr("Pick buses"), tr("While this is down, a click on the diagram adds or drops a bus.")
        )
        self.pick.setCheckable(True)
        self.clear = _button(tr("Any bus"), tr("Clear the candidates that were picked."))
        self.scenarios = _button(
            tr("Compare five scenarios"),
            tr(
                "As given; reconfigured; then with units at unity power factor; both at once; "
                "and both at once with reactive power."
            ),
        )
        self.by_units = _button(
            tr("Saving by number of units"), tr("Solve for each number of units up to yours.")
        )
        self.setLayout(
            column(
                label(tr("Candidate buses"), "strong"), self.count, row(self.pick, self.clear),
                label(tr("Comparisons"), "strong"), self.scenarios, self.by_units, spacing=4,
            )
        )  # fmt: skip

    def show_candidates(self, count: int) -> None:
        self.count.setText(
            tr("Picked: {count}.", count=count) if count else tr("A unit may go on any bus.")
        )
        self.clear.setEnabled(count > 0)


def _button(text: str, meaning: str) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(tip(meaning))
    return button
