"""The reconfiguration study's own plots: saving by operations, and the demand levels."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg

from core.network.model import Floats
from core.reconfiguration.result import ReconfigurationResult
from core.reports.planning import saving_pct
from core.text import number, tr
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.plots.scatter import ScatterPlot
from reconfig_desktop.widgets.theme import Theme


class TradeoffPlot(ScatterPlot):
    """The saving for each number of operations. A topology that breaks a limit is crossed out."""

    def __init__(self) -> None:
        hint = tr("How much of the gain the first few switches bring.")
        super().__init__(tr("Saving by operations"), tr("Operations"), tr("Saving (%)"), hint)
        self.broken: Sequence[int] = ()
        self.item.getAxis("bottom").names = lambda count: number(count) if count >= 0 else ""

    def set_result(self, result: ReconfigurationResult) -> None:
        steps = result.tradeoff
        shares = [share for step in steps if (share := saving_pct(result.normal, step)) is not None]
        self.broken = [at for at, step in enumerate(steps) if not step.feasible]
        self.set_points([step.operations for step in steps] if shares else [], shares, joined=True)

    def draw(self, theme: Theme) -> None:
        super().draw(theme)
        if self.broken:
            x, y = self.points[self.broken].T
            self.item.addItem(
                pg.ScatterPlotItem(x, y, symbol="x", size=13, pen=None, brush=theme.danger)
            )


class LevelsPlot(Plot):
    """A curve with a step for each level, as wide as its hours."""

    def __init__(self, title: str, y_label: str) -> None:
        super().__init__(title, tr("Time (h)"), y_label, tr("Correct the table to see its curves."))
        self.hours = np.empty(0)
        self.curves: dict[str, Floats] = {}

    def set_curves(self, hours: Floats, curves: dict[str, Floats]) -> None:
        self.hours, self.curves = hours, curves
        self.redraw()

    def draw(self, theme: Theme) -> None:
        edges = np.repeat(np.r_[0, np.cumsum(self.hours)], 2)[1:-1]
        for index, (name, values) in enumerate(self.curves.items()):
            self.line(edges, np.repeat(values, 2), theme.series[index], name, dashes=index)
        self.item.setYRange(0, max(values.max() for values in self.curves.values()) or 1)
