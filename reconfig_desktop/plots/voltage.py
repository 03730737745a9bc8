"""A plot of the voltage at each bus, with the limits."""

from collections.abc import Mapping

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt

from core.network.model import Floats, Ints, Network
from core.powerflow.result import Flow
from core.text import number, tr
from reconfig_desktop.canvas.feeders import feeders_of
from reconfig_desktop.model.layout import spanning_forest
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.plots.phase_profile import PhaseProfile, phase_profile
from reconfig_desktop.plots.plot import Plot, ring
from reconfig_desktop.widgets.theme import Theme

MOST_DOTS = 140
MOST_BUSES_COMPARED = 200
NOTICEABLE_PU = 5e-4


class VoltagePlot(Plot):
    """A profile that runs feeder by feeder, outwards from the source. A dark bus leaves a gap."""

    def __init__(self, selection: Selection, hint: str) -> None:
        super().__init__(tr("Voltage profile"), tr("Bus, by feeder"), tr("Voltage (pu)"), hint)
        self._selection = selection
        self._network: Network | None = None
        self._every = self._order = self._feeder = np.empty(0, np.int64)
        self.profiles: dict[str, Floats] = {}
        self.phases: PhaseProfile | None = None
        self._limits = (0.0, 0.0)
        self._ring: pg.ScatterPlotItem | None = None
        selection.changed.connect(self._mark_selected)

    def set_profiles(
        self,
        network: Network,
        profiles: Mapping[str, Floats],
        v_min: float,
        v_max: float,
        last: Flow | None = None,
    ) -> None:
        """Show named voltages by bus. If there are several profiles, the first is grey.

        `last` is the last profile's flow. If it is per phase, only its phases are shown, against
        the distance from the source.
        """
        if network is not self._network:
            forest = spanning_forest(network)
            self._network, self._every = network, forest.order
            self._feeder = feeders_of(network).heads(forest)
        self._limits = (v_min, v_max)
        self.phases = phase_profile(network, last) if last and last.phases else None
        if self.phases:
            self._order, name = self.phases.buses, [*profiles][-1]
            self.x_label = self.phases.x_label + f" · {name}" * (len(profiles) > 1)
            self.profiles = dict(zip("abc", self.phases.v_pu.T, strict=True))
        else:
            self._order = self._worth_showing(list(profiles.values()))
            whole = len(self._order) == len(self._every)
            self.x_label = tr("Bus, by feeder") if whole else tr("Bus, on the feeders that change")
            self.profiles = {name: v_pu[self._order] for name, v_pu in profiles.items()}
        self.item.getAxis("bottom").names = None if self.phases else self._name
        self.redraw()

    def draw(self, theme: Theme) -> None:
        places, last = self._places, len(self.profiles) - 1
        for index, (name, v_pu) in enumerate(self.profiles.items()):
            if self.phases:
                key = tr("Phase {phase}", phase=name)
                self.line(*self.phases.curve(index), theme.series[index], key)
                continue
            colour = theme.dead if index == 0 < last else theme.series[last - index]
            dots = {"symbol": "o", "symbolSize": 3.5, "symbolPen": None, "symbolBrush": colour}
            dotted = index == last and len(places) <= MOST_DOTS and not np.isnan(v_pu).all()
            self.line(
                places, v_pu, colour, name * (last > 0), last - index, **(dots if dotted else {})
            )
        every = np.concatenate([*self.profiles.values(), [self._limits[0] or 1.0, 1.0]])
        low, high = np.nanmin(every), np.nanmax(every)
        if self._limits[1] <= high + 0.1:  # A far limit would flatten the curves.
            high = max(high, self._limits[1])
        for limit in self._limits:
            pen = pg.mkPen(theme.notice, style=Qt.PenStyle.DashLine)
            line = pg.InfiniteLine(limit, angle=0, pen=pen)
            text = tr("limit {voltage}", voltage=number(limit, 3))
            caption = pg.InfLineLabel(
                line, text, position=0.01, color=theme.notice, anchors=[(0, 0.15)] * 2
            )
            caption.setFont(self.item.getAxis("left").style["tickFont"])
            self.item.addItem(line, ignoreBounds=True)
        self.item.setYRange(low - 0.16 * (high - low), high, padding=0.05)  # Room for a caption.
        self._ring = ring(theme)
        self.item.addItem(self._ring, ignoreBounds=True)
        self._mark_selected()

    def clicked(self, at: QPointF) -> None:
        count, every = len(self._order), np.concatenate(list(self.profiles.values()))
        index = self.nearest(at, np.tile(self._places, len(self.profiles)), every, within_px=40)
        if index is not None:
            self._selection.set([Element("bus", self._name(index % count))], self)

    @property
    def _places(self) -> Floats:
        return self.phases.distance if self.phases else np.arange(len(self._order), dtype=float)

    def _worth_showing(self, profiles: list[Floats]) -> Ints:
        """Return the buses to plot. A large network shows only the feeders that differ."""
        if len(self._every) <= MOST_BUSES_COMPARED:
            return self._every
        differs = np.ptp(np.nan_to_num(profiles), axis=0) > NOTICEABLE_PU
        shown = np.isin(self._feeder[self._every], self._feeder[differs])
        return self._every[shown] if shown.any() else self._every

    def _name(self, place: int) -> str:
        if self._network is None or not 0 <= place < len(self._order):
            return ""
        return self._network.buses.id[self._order[place]]

    def _mark_selected(self) -> None:
        if self.has_data and self._network and self._ring:
            every = list(self.profiles.values())
            v_pu = np.fmin.reduce(every) if self.phases else every[-1]
            chosen = np.isin(self._order, self._selection.rows(self._network, "bus")[:200])
            places = np.flatnonzero(chosen & ~np.isnan(v_pu))
            self._ring.setData(
                self._places[places], v_pu[places], size=14 if len(places) == 1 else 7
            )
