"""Bars side by side for each of some names, such as a feeder's computed and recorded indices."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QFontMetrics, QResizeEvent

from reconfig_desktop.canvas.labels import label_font
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.widgets.theme import Theme

#: A name's bars fill this share of its room.
FILLED = 0.8
AXIS_PX, NAME_GAP_PX = 70, 8


class BarsPlot(Plot):
    #: It carries the index of the name whose bars were clicked.
    picked = Signal(int)

    def __init__(self, title: str, y_label: str, hint: str) -> None:
        super().__init__(title, "", y_label, hint)
        self.names: Sequence[str] = ()
        self.series: Mapping[str, Sequence[float]] = {}

    def set_bars(self, names: Sequence[str], series: Mapping[str, Sequence[float]]) -> None:
        """Show a height of each series for each name. The last series is grey, as the reference."""
        self.names, self.series = names, series
        if names:
            self.redraw()
        else:
            self.clear()

    def draw(self, theme: Theme) -> None:
        count = len(self.series)
        colours, width = [*theme.series[: count - 1], theme.muted], FILLED / count
        for at, (name, heights) in enumerate(self.series.items()):
            x = np.arange(len(self.names)) + (at - (count - 1) / 2) * width
            bars = pg.BarGraphItem(
                x=x, height=heights, width=0.9 * width, brush=colours[at], pen=pg.mkPen(None)
            )
            self.item.addItem(bars)
            self.add_key(name, pg.mkPen(colours[at], width=7))
        highest = max(map(max, self.series.values())) or 1
        self.item.setRange(
            xRange=(-0.6, len(self.names) - 0.4), yRange=(0, 1.08 * highest), padding=0
        )
        self._name_the_bars()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.has_data:
            self._name_the_bars()
        super().resizeEvent(event)

    def clicked(self, at: QPointF) -> None:
        if 0 <= (index := round(self.item.vb.mapSceneToView(at).x())) < len(self.names):
            self.picked.emit(index)

    def _name_the_bars(self) -> None:
        """Name as many as fit side by side."""
        widest_px = max(map(QFontMetrics(label_font(10)).horizontalAdvance, self.names))
        room_px = max(self.width() - AXIS_PX, 1) / len(self.names)
        step = int(np.ceil((widest_px + NAME_GAP_PX) / room_px))
        self.item.getAxis("bottom").setTicks([list(enumerate(self.names))[::step]])
