"""The currents that faults along the feeder give, against the one that was measured."""

import numpy as np

from core.location.result import LocationResult
from core.text import tr
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.widgets.theme import Theme


class CurrentPlot(Plot):
    def __init__(self) -> None:
        x_label, hint = tr("Impedance from the device (Ω)"), tr("Fault currents along the feeder.")
        super().__init__(tr("Fault currents"), x_label, tr("Current (A)"), hint)

    def set_result(self, result: LocationResult) -> None:
        self._result = result
        if np.isfinite(result.lines[:, :, 1:]).any():
            self.redraw()

    def draw(self, theme: Theme) -> None:
        lines, measured_a = self._result.lines, self._result.measured_a
        ohms, least_a, most_a = (
            np.pad(lines, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 3).T
        )
        self.line(ohms, most_a, theme.series[1], tr("Greatest"))
        self.line(ohms, least_a, theme.series[0], tr("Least"))
        if measured_a:
            self.line([0, np.nanmax(ohms)], [measured_a] * 2, theme.ink, tr("Measured"), 1)
            self.item.setYRange(0, 3 * measured_a)
