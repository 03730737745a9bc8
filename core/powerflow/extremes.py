"""The lowest voltage and the highest loading among those that an operator watches."""

import numpy as np

from core.network.feeders import trunk_branches
from core.network.model import Flags, Floats, Network
from core.network.services import low_voltage_buses


def main_buses(network: Network) -> Flags:
    """Return the buses above the distribution transformers."""
    return ~network.buses.internal & ~low_voltage_buses(network)


def lowest_bus(v_pu: Floats, among: Flags) -> int | None:
    among = among & ~np.isnan(v_pu)
    return int(np.where(among, v_pu, np.inf).argmin()) if among.any() else None


def most_loaded(network: Network, i_a: Floats, among: Flags | bool = True) -> int | None:
    """Return the branch of a trunk that is nearest to its rating, if any has one."""
    loading = i_a / network.rated_a * (trunk_branches(network) & among)
    return int(loading.argmax()) if loading.any() else None
