"""How the network stands in the field, where that is not its normal state."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMessageBox, QToolButton, QWidget

from core.switching.safeguards import ids_of
from core.text import listing, tr
from reconfig_desktop.studies.restoration.situation import Situation
from reconfig_desktop.widgets.basic import column, label, panel, row, tip

MOST_NAMES, MOST_LOG_LINES = 6, 25


class PresentPanel(QWidget):
    #: The operator has confirmed that the network is in its normal state.
    forgotten = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.forget = QToolButton()
        self.forget.setText(tr("Forget"))
        self.forget.setToolTip(tr("Take the network to be in its normal state again."))
        self.forget.clicked.connect(self._confirm)
        self.summary = label(wrap=True)
        heading = row(label(tr("Present state"), "strong"), None, self.forget)
        self.setLayout(column(panel(column(heading, self.summary, margin=6, spacing=0), "notice")))

    def show_situation(self, situation: Situation) -> None:
        network, state = situation.network, situation.start
        devices, lines = network.devices, []
        if opened := devices.ids(devices.closed & ~state.closed):
            lines.append(tr("Open: {ids}.", ids=listing(opened, MOST_NAMES)))
        if closed := devices.ids(~devices.closed & state.closed):
            lines.append(tr("Closed: {ids}.", ids=listing(closed, MOST_NAMES)))
        if off := network.buses.ids(network.sources.bus[~state.source_on]):
            lines.append(tr("Sources off: {ids}.", ids=listing(off, MOST_NAMES)))
        if shed := network.buses.ids(state.shed):
            lines.append(tr("Shed: {ids}.", ids=listing(shed, MOST_NAMES)))
        if situation.failed:
            lines.append(tr("Failed: {ids}.", ids=listing(situation.failed, MOST_NAMES)))
        if situation.tagged:
            lines.append(tr("Tagged: {ids}.", ids=listing(situation.tagged, MOST_NAMES)))
        if earthed := ids_of(situation.safeguards, "permit"):
            lines.append(tr("Earthed, under a permit: {ids}.", ids=listing(earthed, MOST_NAMES)))
        if situation.elements:
            lines.append(tr("Press Restore to plan from here."))
        elif situation.present or situation.safeguards:
            lines.append(tr("No fault is left: press Restore for the way back to normal."))
        self.summary.setText("\n".join(lines))
        log = (f"{time:%H:%M}  {text}" for time, text in situation.log[-MOST_LOG_LINES:])
        self.setToolTip(tip("\n".join(log)))
        self.setVisible(situation.is_under_way)
        self.forget.setVisible(not situation.safeguards)  # Only a step takes those off.

    def _confirm(self) -> None:
        text = tr(
            "Forget the present state, the failed switches and the steps ticked off? "
            "Plans will then start from the normal state."
        )
        buttons = QMessageBox.StandardButton.Ok | QMessageBox.StandardButton.Cancel
        box = QMessageBox(QMessageBox.Icon.Question, tr("Present state"), text, buttons, self)
        box.setDefaultButton(QMessageBox.StandardButton.Cancel)
        box.accepted.connect(self.forgotten)
        box.finished.connect(box.deleteLater)
        box.open()
