"""A plot of the best cost, and any lower bound, while a search runs."""

import math
from collections.abc import Sequence

import numpy as np

from core.monitor import Progress
from core.text import tr
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.widgets.theme import Theme

#: A history is made of pairs of seconds and cost.
History = Sequence[tuple[float, float]]


class ConvergencePlot(Plot):
    def __init__(self, hint: str, y_label: str = "") -> None:
        super().__init__(tr("Search progress"), "", y_label or tr("Cost ($)"), hint)
        self.item.getAxis("bottom").setTickDensity(0.6)  # Two-digit seconds need the room.
        self.costs: list[tuple[float, float]] = []
        self.bounds: list[tuple[float, float]] = []
        self._seconds = 0.0

    def set_history(self, costs: History, bounds: History = (), seconds: float = 0.0) -> None:
        """Show a search's history. The curves keep their last values until `seconds`."""
        self.costs = [point for point in costs if math.isfinite(point[1])]
        self.bounds = [point for point in bounds if math.isfinite(point[1])]
        self._seconds = max([seconds, *(at for at, _ in self.costs + self.bounds)])
        if self.costs or self.bounds:
            self.redraw()
        else:
            self.clear()

    def add(self, progress: Progress) -> None:
        """Follow a running study."""
        before = len(self.costs) + len(self.bounds)
        for points, value in ((self.costs, progress.cost), (self.bounds, progress.lower_bound)):
            if value is not None and (not points or points[-1][1] != value):
                points.append((progress.seconds, value))
        if len(self.costs) + len(self.bounds) > before or progress.seconds > self._seconds + 0.5:
            self.set_history(self.costs, self.bounds, progress.seconds)

    def clear(self) -> None:
        self.costs, self.bounds, self._seconds = [], [], 0.0
        super().clear()

    def draw(self, theme: Theme) -> None:
        per_second = 1000 if self._seconds < 1 else 1
        self.item.getAxis("bottom").setLabel(tr("Time (ms)") if per_second > 1 else tr("Time (s)"))
        curves = ((self.costs, tr("Best")), (self.bounds, tr("Lower bound")))
        for index, (points, name) in enumerate(curves):
            if points:
                at, cost = np.array(points).T
                colour, at = theme.series[index], np.r_[at, self._seconds] * per_second
                steps = np.repeat(at, 2)[1:-1], np.repeat(cost, 2)
                self.line(*steps, colour, name * bool(self.bounds), dashes=index)
                dots = {"symbol": "ot"[index], "symbolSize": 5, "symbolPen": None}
                self.item.plot(at[:-1][-50:], cost[-50:], pen=None, symbolBrush=colour, **dots)
        self.item.setXRange(0, self._seconds * per_second or 1)
        self.hold_range([cost for _, cost in self.costs + self.bounds], "y")
