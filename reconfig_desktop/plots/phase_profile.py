"""How far each bus lies along its feeder, for a voltage profile by phase. This uses no Qt."""

from dataclasses import dataclass

import numpy as np

from core.network.lengths import lengths_km
from core.network.model import Floats, Ints, Network
from core.network.services import low_voltage_buses
from core.powerflow.result import Flow
from core.text import tr


@dataclass(frozen=True, eq=False)
class PhaseProfile:
    """The distances and phase voltages of the supplied buses above low voltage."""

    buses: Ints
    above: Ints  # the index in `buses` of each one's parent, or its own if it has none
    distance: Floats
    v_pu: Floats  # by bus and phase
    x_label: str

    def curve(self, phase: int) -> tuple[Floats, Floats]:
        """Return a stroke from each bus's parent to it, with NaN between strokes."""
        rows = np.flatnonzero(~np.isnan(self.v_pu[:, phase]))
        x, y = (
            np.c_[values[self.above[rows]], values[rows], np.full(len(rows), np.nan)].ravel()
            for values in (self.distance, self.v_pu[:, phase])
        )
        return x, y


def phase_profile(network: Network, flow: Flow) -> PhaseProfile:
    assert flow.phases and flow.feeding is not None
    branches, (lengths, x_label) = network.branches, _lengths(network)
    own, fed = np.arange(len(network.buses)), flow.feeding >= 0
    parent = own.copy()
    parent[fed] = (branches.from_bus + branches.to_bus)[flow.feeding[fed]] - own[fed]
    distance, ancestor = np.r_[lengths, 0][flow.feeding], parent
    while (ancestor != ancestor[ancestor]).any():
        distance, ancestor = distance + distance[ancestor], ancestor[ancestor]
    shown = flow.supplied & ~low_voltage_buses(network) & ~network.buses.internal
    buses = np.flatnonzero(shown)
    above = np.searchsorted(buses, np.where(shown[parent], parent, own)[buses])
    return PhaseProfile(buses, above, distance[buses], flow.phases.judged_pu[buses], x_label)


def _lengths(network: Network) -> tuple[Floats, str]:
    """Return each branch's length, or its ohms if there are no lengths, and the axis's label."""
    if (km := lengths_km(network)) is not None:
        return km, tr("Distance from the source (km)")
    branches, kv = network.branches, network.buses.kv
    is_line = (kv[branches.from_bus] == kv[branches.to_bus]) & ~network.inside_source
    ohms = np.hypot(branches.r_ohm, branches.x_ohm) * is_line
    return ohms, tr("Distance from the source (Ω of line)")
