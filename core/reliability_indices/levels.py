"""The loads at which each fault is planned."""

from typing import NamedTuple

import numpy as np

from core.errors import InputError
from core.network.demand import net_load_kw, profiles_of, starts_that_last
from core.network.model import Complexes, Network
from core.reliability_indices.options import ReliabilityOptions
from core.text import tr


class Level(NamedTuple):
    """A load that stands for part of the year, given by a time in the profiles or by bus."""

    name: str
    share: float  # of the year
    at: str | None = None
    load_kva: Complexes | None = None


def levels_of(network: Network, options: ReliabilityOptions) -> list[Level]:
    if options.profile_levels:
        return _from_profiles(network, options.profile_levels, options.repair_hours)
    if not options.levels:
        return [Level(options.at or "", 1.0, options.at)]
    table = network.levels
    if not (network.is_priced and table.hours.any()):
        raise InputError(tr("{network} has no demand levels with hours.", network=network.name))
    every = zip(table.name, table.hours / table.hours.sum(), network.level_loads_kva(), strict=True)
    return [Level(name, float(share), None, load_kva) for name, share, load_kva in every if share]


def _from_profiles(network: Network, count: int, hours: float) -> list[Level]:
    """Sort the rows by net load into equal bands, and take the row nearest to each one's mean."""
    profiles, net_kw = profiles_of(network), net_load_kw(network)
    rows = np.flatnonzero(starts_that_last(network, hours))
    if not len(rows):
        raise InputError(tr("{file} has a gap in every row.", file=profiles.origin))
    rows, minutes = rows[np.argsort(-net_kw[rows], kind="stable")], np.diff(profiles.elapsed)
    found = []
    for band in np.array_split(rows, min(count, len(rows))):
        mean_kw = np.average(net_kw[band], weights=minutes[band])
        time = profiles.time_text(int(band[abs(net_kw[band] - mean_kw).argmin()]))
        found.append(Level(time, float(minutes[band].sum() / minutes[rows].sum()), time))
    return found
