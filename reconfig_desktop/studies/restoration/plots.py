"""The restoration study's plots."""

import numpy as np

from core.errors import ReconfigError
from core.network.model import Floats, Network
from core.powerflow.flow import solve_flow
from core.powerflow.result import Flow
from core.restoration.result import RestorationResult
from core.text import number, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.model.selection import Selection
from reconfig_desktop.plots.convergence import ConvergencePlot
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.plots.scatter import ScatterPlot
from reconfig_desktop.plots.voltage import VoltagePlot


class Plots:
    def __init__(self, selection: Selection) -> None:
        self.voltages = VoltagePlot(selection, tr("Restore to compare the voltages."))
        self.convergence = ConvergencePlot(tr("Restore to follow the search."))
        self.tradeoff = ScatterPlot(
            tr("Plans"),
            tr("Load restored (kVA)"),
            tr("Cost ($)"),
            tr("Restore to weigh the plans."),
        )
        self.every: list[Plot] = [self.voltages, self.convergence, self.tradeoff]
        self._v_before: Floats | None = None

    def show_result(self, result: RestorationResult, final: bool) -> None:
        plans = result.plans
        names = [number(count) for count in range(1, len(plans) + 1)]
        self.tradeoff.set_points(
            [p.restored_kva for p in plans], [p.cost.total for p in plans], names
        )
        if final:
            self.convergence.set_history(result.history, self.convergence.bounds, result.seconds)

    def show_voltages(self, base: Scene, name: str, flow: Flow | None) -> None:
        """Beside the normal state's. With a flow at hand the kernels are loaded, so it is quick."""
        if flow is None:
            self.voltages.clear()
            return
        if self._v_before is None:
            self._v_before = _normal_voltages(base.network, base.load_factor)
        profiles = {tr("Normal"): self._v_before, name: flow.v_pu}
        self.voltages.set_profiles(base.network, profiles, base.v_min, base.v_max, flow)

    def clear(self) -> None:
        self._v_before = None
        self.convergence.y_label = self.tradeoff.y_label = tr("Cost ($)")  # The sign may be new.
        for plot in self.every:
            plot.clear()


def _normal_voltages(network: Network, load_factor: float) -> Floats:
    try:
        return solve_flow(network, None, network.load_kva * load_factor).v_pu
    except ReconfigError:
        return np.full(len(network.buses), np.nan)
