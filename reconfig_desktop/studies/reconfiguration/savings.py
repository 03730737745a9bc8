"""The saving against the number of operations."""

from collections.abc import Sequence

import pyqtgraph as pg

from core.reconfiguration.result import ReconfigurationResult
from core.reports.reconfiguration import saving_pct
from core.text import number, tr
from reconfig_desktop.plots.scatter import ScatterPlot
from reconfig_desktop.theme import Theme


class SavingsPlot(ScatterPlot):
    """A point for each of the result's `tradeoff`; one that breaks a limit is crossed out."""

    def __init__(self) -> None:
        hint = tr("How much of the gain the first few switches bring.")
        super().__init__(tr("Saving by operations"), tr("Operations"), tr("Saving (%)"), hint)
        self.broken: Sequence[int] = ()
        self.item.getAxis("bottom").names = lambda count: number(count) if count >= 0 else ""

    def set_result(self, result: ReconfigurationResult) -> None:
        steps = result.tradeoff
        shares = [share for step in steps if (share := saving_pct(result, step)) is not None]
        self.broken = [at for at, step in enumerate(steps) if not step.feasible]
        self.set_points([step.operations for step in steps] if shares else [], shares, joined=True)

    def draw(self, theme: Theme) -> None:
        super().draw(theme)
        if self.broken:
            x, y = self.points[self.broken].T
            self.item.addItem(
                pg.ScatterPlotItem(x, y, symbol="x", size=13, pen=None, brush=theme.danger)
            )
