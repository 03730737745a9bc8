"""One order: its steps, stepping through them, and ticking them off."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from core.network.model import Network
from core.reports.order import Line, instruction, lines, location, remark, steps_sheet
from core.reports.sheet import Heading, Sheet
from core.switching.order import Order
from core.text import tr
from reconfig_desktop.model.selection import Selection
from reconfig_desktop.studies.steps import line_element
from reconfig_desktop.widgets.basic import OnceButton, OneLine, column, icon_button, label, row, tip
from reconfig_desktop.widgets.icons import set_icon
from reconfig_desktop.widgets.table import SheetTable


class OrderPanel(QWidget):
    #: The operator wants to see the network after this many steps.
    stepped = Signal(int)

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._network: Network | None = None
        self._lines: Sequence[Line] = ()
        self._place: int | None = None
        self._done = 0
        self.table = SheetTable(tr("The switching order appears here."), selection, sortable=False)
        self.table.row_chosen.connect(lambda index: self.stepped.emit(index + 1))
        self.back = icon_button("step-back", tr("Show the step before (Alt+Left)"))
        self.forward = icon_button("step-on", tr("Show the next step (Alt+Right)"))
        self.back.setShortcut("Alt+Left")
        self.forward.setShortcut("Alt+Right")
        self.back.clicked.connect(self._go_back)
        self.forward.clicked.connect(self._go_forward)
        self.position = OneLine("muted")
        self.tick, self.failed, self.untick = (OnceButton() for _ in range(3))
        set_icon(self.tick, "step-done")
        self.failed.setText(tr("Failed"))
        self.failed.setToolTip(tr("The next step's switch will not move: plan again without it."))
        self.untick.setText(tr("Untick"))
        self.untick.setToolTip(tr("Take back the last tick."))
        self.detail = label(role="muted", wrap=True)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        bar = row(
            self.back, self.forward, self.position, self.tick, self.failed, self.untick, spacing=3
        )
        bar.setStretch(2, 1)
        box = column(bar, self.table, self.detail, spacing=4)
        box.setContentsMargins(0, 4, 0, 0)
        self.setLayout(box)
        self.clear()

    def show_order(self, network: Network, order: Order, times: Mapping[int, datetime]) -> None:
        shown = self._lines = lines(order)
        self._network, self._done = network, len(times)
        sheet = steps_sheet(network, order)
        count, stage, what, *readings = sheet.headings
        rows = [
            (
                line[0],
                line[2],
                times[at].strftime("✓ %H:%M") if at in times else "",
                line[1],
                *line[3:],
            )
            for at, line in enumerate(sheet.rows)
        ]
        self.table.set_sheet(
            Sheet(sheet.title, [count, what, Heading(tr("Done")), stage, *readings], rows),
            lambda index: [line_element(network, shown[index])],
            tr("No switching is needed."),
        )

    def show_place(self, place: int | None) -> None:
        """None while the diagram shows something other than a step."""
        self._place, count = place, len(self._lines)
        self.back.setEnabled(bool(count) and place != 0)
        self.forward.setEnabled(bool(count) and place != count)
        if place is None or self._network is None:
            back = sum(line.step.stage == "return" for line in self._lines)
            parts = f"{count - back} + {back}" if 0 < back < count else count
            self.position.set_text(tr("{count} steps", count=parts) if count else "")
            self.detail.setText(tr("Click a step to see the network after it.") if count else "")
            return
        self.position.set_text(tr("{place} of {count}", place=place, count=count))
        if self.table.selected_rows() != [place - 1]:
            self.table.select_rows([place - 1] if place else [])
        self.table.scrollTo(self.table.model().index(place, max(0, self.table.columnAt(0))))
        if 0 < self._done == place < count:  # The operator is waiting for the next report.
            line = self._lines[place]
            what = tr("Next: {what}.", what=instruction(self._network, line))
            self.detail.setText(f"{what} {_details(self._network, line)}")
        elif place:
            self.detail.setText(_details(self._network, self._lines[place - 1]))
        else:
            self.detail.clear()

    def offer(self, line: Line | None, can_untick: bool) -> None:
        """`line` is the one that may be ticked off next."""
        self.tick.setEnabled(line is not None)
        self.tick.setText(tr("Step {number} done", number=self._done + 1) if line else tr("Done"))
        self.tick.setToolTip(
            tip(instruction(self._network, line)) if line and self._network else ""
        )
        self.failed.setEnabled(line is not None and line.step.action in ("open", "close"))
        self.untick.setEnabled(can_untick)

    def clear(self) -> None:
        self._lines = ()
        self.table.clear()
        self.show_place(None)
        self.offer(None, False)

    def _go_back(self) -> None:
        end = sum(line.step.stage != "return" for line in self._lines)
        self.stepped.emit(max(0, (end if self._place is None else self._place) - 1))

    def _go_forward(self) -> None:
        self.stepped.emit(self._done if self._place is None else self._place + 1)


def _details(network: Network, line: Line) -> str:
    return ". ".join(filter(None, (location(network, line), remark(line.step))))
