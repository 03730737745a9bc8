"""The figures that an order shows beside each step."""

from typing import Any

import numpy as np

from core.network.model import Network
from core.powerflow.result import Flow


def readings_of(network: Network, flow: Flow) -> dict[str, Any]:
    """The lowest voltage and the highest loading, as a `Step` has them."""
    figures: dict[str, Any] = {}
    if (named := ~np.isnan(flow.v_pu) & flow.supplied & ~network.buses.internal).any():
        lowest = int(np.where(named, flow.v_pu, np.inf).argmin())
        figures |= {"v_min_pu": float(flow.v_pu[lowest]), "v_min_bus": network.buses.id[lowest]}
        figures["v_min_phase"] = flow.lowest_phase(lowest) or None
    if (loading_pct := 100 * flow.i_a / network.rated_a).any():
        highest = int(loading_pct.argmax())
        figures["loading_pct"] = float(loading_pct[highest])
        figures["loading_branch"] = network.branches.id[highest]
        figures["loading_phase"] = flow.highest_phase(highest) or None
    return figures
