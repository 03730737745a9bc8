"""A plot of how much stays dark over all faults."""

import numpy as np

from core.network.model import Floats
from core.text import tr
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.widgets.theme import Theme


class RankedPlot(Plot):
    """Curves of the share of faults that leave at least so much load unserved."""

    def __init__(self, hint: str) -> None:
        super().__init__(tr("Unserved load"), tr("Faults, the worst first (%)"), tr("kVA"), hint)
        self.curves: dict[str, Floats] = {}

    def set_curves(self, unserved_kva: dict[str, Floats]) -> None:
        """Show a named curve for each array, which has a value or NaN for each fault."""
        known = {name: kva[~np.isnan(kva)] for name, kva in unserved_kva.items()}
        self.curves = {name: -np.sort(-kva) for name, kva in known.items() if len(kva)}
        if self.curves:
            self.redraw()
        else:
            self.clear()

    def draw(self, theme: Theme) -> None:
        for index, (name, kva) in enumerate(self.curves.items()):
            steps = np.flatnonzero(np.r_[True, np.diff(kva) != 0])
            edges = 100 * np.r_[steps, len(kva)] / len(kva)
            x, y = np.repeat(edges, 2)[1:-1], np.repeat(kva[steps], 2)
            self.line(x, y, theme.series[index], name, dashes=index)
        highest = max(kva[0] for kva in self.curves.values())
        self.item.setRange(xRange=(0, 100), yRange=(0, highest or 1), padding=0.04)
