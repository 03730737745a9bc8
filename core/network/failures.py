"""What the tables say of how often each branch fails, and for how long."""

import numpy as np

from core.network.conductors import TYPE
from core.network.model import Flags, Floats, Network
from core.network.parallels import COUPLER_OHM_PER_KV2
from core.network.schema import cell_text


def has_impedance(network: Network) -> Flags:
    """Return the branches that have more impedance than a switch or a piece of busbar."""
    branches = network.branches
    most_ohm = COUPLER_OHM_PER_KV2 * network.buses.kv[branches.to_bus] ** 2
    return np.asarray(np.hypot(branches.r_ohm, branches.x_ohm) > most_ohm)


def branch_failures(network: Network, km: Floats) -> tuple[Floats, Floats]:
    """Return the failures in a year and the hours of a repair, as new arrays with NaN for unknown.

    A branch's own cells come first, and then those of its conductor type.
    """
    branches, types = network.branches, network.conductor_types
    rate, hours = branches.failures_per_year.copy(), branches.repair_hours.copy()
    if len(types) and (named := network.extras.get("branches", {}).get(TYPE.name)):
        rows = [types.index.get(cell_text(name), -1) for name in named]
        rate = np.where(np.isnan(rate), np.r_[types.failures_per_km_year, np.nan][rows] * km, rate)
        hours = np.where(np.isnan(hours), np.r_[types.repair_hours, np.nan][rows], hours)
    return rate, hours
