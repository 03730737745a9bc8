"""Every way in which a zone could be made live. Each is secured before a permit is issued."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.network.backfeed import at_upper_end, upper_buses
from core.network.model import Flags, Network
from core.network.schema import AT_FROM, AT_TO, PHASE_KW


@dataclass(frozen=True, eq=False)
class Infeeds:
    """The ways into a zone, as masks of the network's rows."""

    devices: Flags  # the points of isolation, whether they are open yet or not
    open_points: Flags  # by branch: open, and with no switch that could take a tag
    transformers: Flags  # by branch: in the zone, with another way to their low-voltage side
    generators: Flags
    exporters: Flags  # by bus: it gives power out, with no generator named
    sources: Flags


def infeeds(network: Network, zone: Flags, solid: Flags) -> Infeeds:
    """Return the ways into `zone`, which marks buses and then branches.

    `solid` marks the devices that stay closed. A transformer that is cut off from the zone on its
    upper side is opened on its lower side too, if a low-voltage tie could reach it.
    """
    devices, (buses, branches) = network.devices, np.split(zone, [len(network.buses)])
    around = touching(network, zone) & ~solid
    cut_off = devices.any_on_branch(around & at_upper_end(network)) & ~branches
    around |= cut_off[devices.branch] & devices.real & ~solid & ~at_upper_end(network)
    one_end = buses[network.branches.from_bus] != buses[network.branches.to_bus]
    return Infeeds(
        devices=around,
        open_points=devices.any_on_branch(~devices.real & ~devices.closed) & one_end,
        transformers=branches & (upper_buses(network) >= 0),
        generators=buses[network.generators.bus],
        exporters=buses & exporting_buses(network),
        sources=buses[network.sources.bus],
    )


def touching(network: Network, nodes: Flags) -> Flags:
    """Return the devices in or next to these buses and branches."""
    devices, branches = network.devices, network.branches
    return devices.real & (
        nodes[len(network.buses) + devices.branch]
        | (nodes[branches.from_bus[devices.branch]] & (devices.end != AT_TO))
        | (nodes[branches.to_bus[devices.branch]] & (devices.end != AT_FROM))
    )


@lru_cache(maxsize=8)
def exporting_buses(network: Network) -> Flags:
    """Return the buses whose load is negative, in any phase or at any time of their profile."""
    buses, loads, profiles = network.buses, network.phase_loads, network.profiles
    exports = np.any([getattr(buses, name) < 0 for name in ("p_kw", *PHASE_KW)], axis=0)
    exports[loads.bus[loads.p_kw < 0]] = True
    if profiles and (profiles.factors < 0).any():
        weights, cells = network.profile_weights["p"], np.array(buses.profile)
        for row in np.unique(cells, return_index=True)[1].tolist():
            if profiles.mixed(weights[[row]], np.arange(len(profiles))).min() < 0:
                exports |= (cells == cells[row]) & (buses.p_kw != 0)
    return np.asarray(exports)
