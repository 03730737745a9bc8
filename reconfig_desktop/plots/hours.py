"""A plot of figures against the time of day, with their limits."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QResizeEvent

from core.network.model import Floats
from core.network.profiles import Period, time_of_day
from core.text import day_and_month
from reconfig_desktop.canvas.symbols import translucent
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.widgets.theme import Theme

TICK_PX = 44
_TICK_HOURS = (0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 168, 720, 2160, 100_000)


class Curve(NamedTuple):
    name: str
    values: Floats  # one for each row of the period
    limit: float | None = None  # it is drawn dashed, in the same colour


class HoursPlot(Plot):
    #: It carries the row under a click.
    picked = Signal(int)

    def __init__(self, title: str, y_label: str, shade_name: str, hint: str) -> None:
        super().__init__(title, "", y_label, hint)
        self._shade_name, self._cursor = shade_name, pg.InfiniteLine()
        self.curves: Sequence[Curve] = ()

    def set_curves(
        self, period: Period, curves: Sequence[Curve], shaded: Sequence[tuple[int, int]]
    ) -> None:
        """Show the curves. Each of `shaded` gives a first row, and the row after the last."""
        self._period, self.curves, self._shaded, self._row = period, curves, shaded, -1
        self._edges = period.edges_minutes[: 1 + len(curves[0].values)] / 60
        self.redraw()

    def set_row(self, row: int) -> None:
        self._row = min(row, len(self._edges) - 2)
        self._cursor.setVisible(row >= 0)
        self._cursor.setPos(self._edges[max(self._row, 0) :][:2].mean())

    def draw(self, theme: Theme) -> None:
        edges, brush = self._edges, translucent(theme.muted, 34)
        for span in (spans := [edges[list(each)] for each in self._shaded if each[0] < each[1]]):
            self.item.addItem(
                pg.LinearRegionItem(span, brush=brush, pen=pg.mkPen(None), movable=False)
            )
        if spans:
            self.add_key(self._shade_name, pg.mkPen(brush, width=7))
        for at, (name, values, limit) in enumerate(self.curves):
            self.line(np.repeat(edges, 2)[1:-1], np.repeat(values, 2), theme.series[at], name)
            if limit is not None:
                self.line(edges[[0, -1]], [limit, limit], theme.series[at], dashes=1)
        self._cursor = pg.InfiniteLine(pen=pg.mkPen(theme.ink, style=Qt.PenStyle.DotLine))
        self.item.addItem(self._cursor)
        self.set_row(self._row)
        self.item.getAxis("bottom").setTicks([self._ticks()])
        self.item.setXRange(0, edges[-1], padding=0.01)
        shown = (np.r_[curve.values, curve.limit or np.nan] for curve in self.curves)
        self.hold_range(np.concatenate(list(shown)), "y")

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.has_data:
            self.item.getAxis("bottom").setTicks([self._ticks()])
        super().resizeEvent(event)

    def clicked(self, at: QPointF) -> None:
        row = np.searchsorted(self._edges, self.item.vb.mapSceneToView(at).x()) - 1
        self.picked.emit(int(np.clip(row, 0, len(self._edges) - 2)))

    def _ticks(self) -> list[tuple[float, str]]:
        edges, period = self._edges, self._period
        most = max((self.width() - 80) / TICK_PX, 1.5)
        step = next(hours for hours in _TICK_HOURS if edges[-1] / hours <= most)
        places = np.arange(-period.clock[0] / 60 % min(step, 24), edges[-1], step)
        rows = np.searchsorted(edges, places, "right") - 1
        times = [period.time(r, 60 * (x - edges[r])) for r, x in zip(rows, places, strict=True)]
        texts = (
            day_and_month(datetime.fromisoformat(time)) if "T00:00" in time else time_of_day(time)
            for time in times
        )
        return list(zip(places.tolist(), texts, strict=True))
