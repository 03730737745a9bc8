"""A plot of an order's timetable, with a lane for the control room and one for each crew."""

import numpy as np
import pyqtgraph as pg

from core.switching.order.steps import Order
from core.switching.writing.wording import Line, lines
from core.text import number, tr
from reconfig_desktop.canvas.labels import label_font
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.widgets.theme import Theme

#: Steps that are nearer than this share of the width share one label.
LABEL_GAP = 0.07


class CrewsPlot(Plot):
    def __init__(self) -> None:
        super().__init__(tr("Timeline"), tr("Minutes"), "", tr("Restore with crews to see it."))
        self.lines: list[Line] = []

    def set_order(self, order: Order) -> None:
        self.lines = [e for e in lines(order) if e.end <= len(order.steps) and not e.step.time]
        self.redraw() if self.lines else self.clear()

    def draw(self, theme: Theme) -> None:
        crews = max(line.step.crew or 0 for line in self.lines)
        end = max(self.lines[-1].step.minute, 1)
        names = [tr("Control"), *(tr("Crew {number}", number=at + 1) for at in range(crews))]
        self.item.getAxis("left").setTicks([[(-at, name) for at, name in enumerate(names)]])
        journeys: list[tuple[float, float]] = []
        for lane in range(crews + 1):
            own, free, labelled = [e for e in self.lines if (e.step.crew or 0) == lane], 0.0, -end
            for line in own:
                if travel := line.step.travel_minutes:
                    journeys += [(free, -lane), (free + travel, -lane), (float("nan"), -lane)]
                free = line.step.minute
                if free - labelled > LABEL_GAP * end:
                    text = pg.TextItem(number(line.number), color=theme.muted, anchor=(0.5, 1.05))
                    text.setFont(label_font(10))
                    text.setPos(labelled := free, -lane)
                    self.item.addItem(text, ignoreBounds=True)
            minutes = [line.step.minute for line in own]
            dots = pg.ScatterPlotItem(
                minutes, [-lane] * len(own), size=7, pen=None, brush=theme.series[0]
            )
            self.item.addItem(dots)
        if journeys:
            x, y = np.transpose(journeys)
            self.line(x, y, theme.series[1], tr("Journey"))
        self.item.setRange(xRange=(0, end), yRange=(-crews - 0.3, 0.9), padding=0.03)
