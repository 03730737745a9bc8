"""Figures against the hour, with their limits."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal

from core.network.model import Floats
from core.network.profiles import Period
from core.text import tr
from reconfig_desktop.canvas.symbols import translucent
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.widgets.theme import Theme

MOST_TICKS = 5
_TICK_HOURS = (0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 168, 720, 2160, 10_000)


class HoursPlot(Plot):
    """The rows after the repair are shaded."""

    #: Carries the row under a click.
    picked = Signal(int)

    def __init__(self, title: str, y_label: str) -> None:
        super().__init__(title, "", y_label, tr("Restore with a time to see the hours ahead."))
        self.curves: Mapping[str, Floats] = {}
        self._cursor = pg.InfiniteLine()

    def set_curves(
        self, period: Period, repair: int, curves: Mapping[str, Floats], limits: Sequence[float]
    ) -> None:
        """Each curve has as many of the period's rows as are to be shown."""
        self._period, self._repair, self.curves, self._limits = period, repair, curves, limits
        self._edges = period.edges_minutes[: 1 + max(map(len, curves.values()))] / 60
        self._row = 0
        self.redraw()

    def set_row(self, row: int) -> None:
        self._row = min(row, len(self._edges) - 2)
        self._cursor.setPos(self._edges[self._row : self._row + 2].mean())

    def draw(self, theme: Theme) -> None:
        edges = self._edges
        if self._repair < len(edges) - 1:
            span, brush = (edges[self._repair], edges[-1]), translucent(theme.muted, 28)
            self.item.addItem(
                pg.LinearRegionItem(span, brush=brush, pen=pg.mkPen(None), movable=False)
            )
            self._keys.append(
                (tr("After the repair"), pg.mkPen(translucent(theme.muted, 60), width=7))
            )
        for at, limit in enumerate(self._limits):
            self.line(edges[[0, -1]], [limit, limit], theme.danger, "" if at else tr("Limit"), 1)
        for at, values in enumerate(self.curves.values()):
            self.line(np.repeat(edges, 2)[1:-1], np.repeat(values, 2), theme.series[at])
        self._cursor = pg.InfiniteLine(pen=pg.mkPen(theme.ink, style=Qt.PenStyle.DotLine))
        self.item.addItem(self._cursor)
        self.set_row(self._row)
        self.item.getAxis("bottom").setTicks([self._ticks()])
        self.item.setXRange(0, edges[-1], padding=0.01)
        self.hold_range(np.concatenate([self._limits, *self.curves.values()]), "y")

    def clicked(self, at: QPointF) -> None:
        row = np.searchsorted(self._edges, self.item.vb.mapSceneToView(at).x()) - 1
        self.picked.emit(int(np.clip(row, 0, len(self._edges) - 2)))

    def _ticks(self) -> list[tuple[float, str]]:
        edges, period = self._edges, self._period
        step = next(hours for hours in _TICK_HOURS if edges[-1] / hours <= MOST_TICKS)
        places = np.arange(-period.clock[0] / 60 % min(step, 24), edges[-1], step)
        rows = np.searchsorted(edges, places, "right") - 1
        times = [period.time(r, 60 * (x - edges[r])) for r, x in zip(rows, places, strict=True)]
        shown = slice(5, 10) if step >= 24 and not period.undated else slice(-5, None)
        return [(x, time[shown]) for x, time in zip(places.tolist(), times, strict=True)]
