"""A plot of alternatives as points, of which a click picks one."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Signal

from reconfig_desktop.canvas.labels import label_font
from reconfig_desktop.plots.plot import Plot, ring
from reconfig_desktop.widgets.theme import Theme

#: A longer name is cut short, since it would run into the next point.
LONGEST_NAME = 26


class ScatterPlot(Plot):
    #: It carries the index of the point that was clicked.
    picked = Signal(int)

    def __init__(self, title: str, x_label: str, y_label: str, hint: str) -> None:
        super().__init__(title, x_label, y_label, hint)
        self.points = np.empty((0, 2))
        self._names: Sequence[str] = ()
        self._joined = False
        self._current: int | None = None
        self._ring: pg.ScatterPlotItem | None = None

    def set_points(
        self,
        x: Sequence[float],
        y: Sequence[float],
        names: Sequence[str] = (),
        joined: bool = False,
    ) -> None:
        self.points, self._names, self._joined = (
            np.column_stack((x, y)).astype(float),
            names,
            joined,
        )
        self._current = None
        if len(self.points):
            self.redraw()
        else:
            self.clear()

    def set_current(self, index: int | None) -> None:
        self._current = index
        if self.has_data and self._ring:
            self._ring.setData(*self.points[[] if index is None else [index]].T, size=17)

    def draw(self, theme: Theme) -> None:
        x, y = self.points.T
        if self._joined:
            self.line(x, y, theme.series[0])
        self.item.addItem(pg.ScatterPlotItem(x, y, size=8, pen=None, brush=theme.series[0]))
        spread = self.points / np.maximum(np.ptp(self.points, axis=0), 1e-9)
        for index, (name, point) in enumerate(zip(self._names, self.points.tolist(), strict=False)):
            across, up = (spread - spread[index]).T
            if (np.hypot(across, up)[:index] < 0.04).any():
                continue  # It would cover an earlier name.
            # A name goes to the right, or above or below if a neighbour is there.
            near = (across > 0) & (across < 0.14) & (np.abs(up) < 0.14)
            anchor = (0.5, 1.15 if up[near].mean() <= 0.03 else -0.2) if near.any() else (0, 0.55)
            if np.ptp(x) and point[0] > x.max() - 0.15 * np.ptp(x):
                anchor = (1, 0.55)  # At the right edge it would be cut off.
            short = name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…"
            text = pg.TextItem(f"   {short}   ", color=theme.muted, anchor=anchor)
            text.setFont(label_font(10))
            text.setPos(*point)
            self.item.addItem(text, ignoreBounds=True)
        self._ring = ring(theme)
        self.item.addItem(self._ring, ignoreBounds=True)
        self.set_current(self._current)
        self.hold_range(x, "x")
        self.hold_range(y, "y")

    def clicked(self, at: QPointF) -> None:
        if (index := self.nearest(at, self.points[:, 0], self.points[:, 1])) is not None:
            self.set_current(index)
            self.picked.emit(index)
