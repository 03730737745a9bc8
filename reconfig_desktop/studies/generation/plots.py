"""The dispatch by level, and the saving of each scenario or number of units."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Signal

from core.generation.result import Placement
from core.text import number, tr
from reconfig_desktop.canvas.labels import label_font
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.plots.plot import Plot, ring
from reconfig_desktop.widgets.theme import Theme

MOST_BAR_LEVELS = 6  # More levels read better as curves.
MOST_LABELS = 8


class DispatchPlot(Plot):
    """Each unit's output by level. Active power is solid, and reactive power hollow or dashed."""

    def __init__(self, selection: Selection, hint: str) -> None:
        super().__init__(tr("Dispatch"), "", tr("kW, kvar"), hint)
        self._selection = selection
        self.levels: Sequence[str] = ()
        self.units: list[tuple[str, str]] = []  # name and bus
        self.output_kva = np.zeros((0, 0), complex)  # by unit and level
        self.item.getAxis("bottom").names = lambda place: _name_at(self.levels, place)

    def set_placement(self, placement: Placement) -> None:
        self.levels = placement.planning.level_names
        self.units = [
            (unit.generator or tr("Bus {id}", id=unit.bus), unit.bus) for unit in placement.units
        ]
        self.output_kva = np.array([unit.output_kva for unit in placement.units])
        if self.units:
            self.redraw()
        else:
            self.clear()

    def draw(self, theme: Theme) -> None:
        as_bars, (places, width) = len(self.levels) <= MOST_BAR_LEVELS, self._places()
        self.item.getAxis("bottom").setLabel(
            tr("Level (P filled, Q hollow)") if as_bars else tr("Level (P solid, Q dashed)")
        )
        for index, ((name, _), output) in enumerate(zip(self.units, self.output_kva, strict=True)):
            colour, x = theme.series[index % len(theme.series)], places[index]
            if not as_bars:
                self.line(x, output.real, colour, name)
                self.line(x, output.imag, colour, dashes=1)
                continue
            self.line([], [], colour, name)
            for shift, height, brush in (
                (-1, output.real, colour),
                (1, output.imag, theme.surface),
            ):
                shape = {"x": x + shift * width / 2, "height": height, "width": 0.8 * width}
                self.item.addItem(pg.BarGraphItem(**shape, brush=brush, pen=colour))

    def clicked(self, at: QPointF) -> None:
        places, point = self._places()[0], self.item.vb.mapSceneToView(at)
        level = int(np.clip(round(point.x()), 0, len(self.levels) - 1))
        gaps = places[:, level] - point.x()
        if len(self.levels) > MOST_BAR_LEVELS:
            gaps = self.output_kva[:, level].real - point.y()
        self._selection.set([Element("bus", self.units[int(np.abs(gaps).argmin())][1])], self)

    def _places(self) -> tuple[np.ndarray, float]:
        """Return where each unit's pair of bars stands at each level, and the width of a bar."""
        count = len(self.units)
        width = 0.4 / count if len(self.levels) <= MOST_BAR_LEVELS else 0.0
        offsets = (2 * np.arange(count) + 1 - count) * width
        return offsets[:, None] + np.arange(len(self.levels)), width


class SavingPlot(Plot):
    #: The user clicked this point.
    picked = Signal(int)

    def __init__(self, hint: str) -> None:
        super().__init__(tr("Saving"), "", tr("Saving (%)"), hint)
        self.names: Sequence[str] = ()
        self.percent = np.zeros(0)
        self._joined, self._marked = False, 0
        self.item.getAxis("bottom").names = lambda place: _name_at(self.names, place)

    def set_savings(
        self, x_label: str, percent: dict[str, float | None], marked: int, joined: bool
    ) -> None:
        """Show the savings as a curve if `joined`, or else as a stem for each name."""
        self.x_label, self.names, self._marked, self._joined = (
            x_label,
            list(percent),
            marked,
            joined,
        )
        self.percent = np.array(list(percent.values()), float)
        if np.isfinite(self.percent).any():
            self.redraw()
        else:
            self.clear()

    def draw(self, theme: Theme) -> None:
        places, colour = np.flatnonzero(np.isfinite(self.percent)), theme.series[0]
        percent = self.percent[places]
        if self._joined:
            self.line(places, percent, colour)
        else:
            self.item.addItem(
                pg.BarGraphItem(x=places, height=percent, width=0.05, brush=colour, pen=colour)
            )
        self.item.plot(
            places, percent, pen=None, symbol="o", symbolSize=7, symbolPen=None, symbolBrush=colour
        )
        for place, value in zip(places, percent, strict=True):
            if len(places) <= MOST_LABELS or place == self._marked:
                text = pg.TextItem(number(value, 1), color=theme.ink, anchor=(0.5, 1.15))
                text.setFont(label_font(10))
                text.setPos(place, value)
                self.item.addItem(text, ignoreBounds=True)
        marker = ring(theme)
        marker.setData(places[places == self._marked], percent[places == self._marked])
        self.item.addItem(marker, ignoreBounds=True)
        low, high = min(percent.min(), 0), max(percent.max(), 1)
        span = high - low
        self.item.setRange(
            xRange=(-0.5, len(self.names) - 0.5),
            yRange=(low - 0.08 * span, high + 0.3 * span),
            padding=0,
        )

    def clicked(self, at: QPointF) -> None:
        place = round(self.item.vb.mapSceneToView(at).x())
        if 0 <= place < len(self.names):
            self.picked.emit(place)


def _name_at(names: Sequence[str], place: int) -> str:
    return names[place] if 0 <= place < len(names) else ""
