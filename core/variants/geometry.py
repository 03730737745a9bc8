"""Where buses lie, how long lines are, and which route joins two buses."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.errors import InputError
from core.location.lines import USUAL_OHM_PER_KM
from core.network.failures import has_impedance
from core.network.feeders import feeders_in
from core.network.graph import shortest_ways
from core.network.lengths import degrees, lengths_km, looks_geographic
from core.network.model import Complexes, Flags, Floats, Network
from core.network.topology import trace
from core.outage.crews import LEAST_MAP_M
from core.powerflow.faults.impedances import transforms
from core.text import tr

KM_PER_DEGREE = 111.195
#: Lines sag and bend, so on a map in metres they are this much longer than they are drawn.
STRETCH_IN_METRES = (0.8, 1.5)
#: A drawing is to scale if the middle half of its lines agree on the scale within this ratio.
MOST_SCATTER = 2.0


@dataclass(frozen=True, eq=False)
class Geometry:
    #: By bus: km east as the real part and km north as the imaginary, or NaN with no map to scale.
    place_km: Complexes
    is_line: Flags  # by branch: it is no transformer, regulator, switch or piece of busbar
    km: Floats  # by branch, with 0 for all but lines
    is_stated: Flags  # by branch: the tables give its length, which is otherwise an estimate
    lag_deg: Floats  # by bus: the normal phase shift behind a source at 0, or NaN with no supply

    def distance_km(self, one: int, other: int) -> float:
        """Return the straight line between two buses, or NaN if the map does not tell."""
        return float(abs(self.place_km[one] - self.place_km[other]))


@lru_cache(maxsize=4)
def geometry_of(network: Network) -> Geometry:
    branches, given_km = network.branches, lengths_km(network)
    stated_km = np.zeros(len(branches)) if given_km is None else given_km
    is_line = (has_impedance(network) | (stated_km > 0)) & ~transforms(network)
    is_line &= ~network.inside_source
    is_line[network.phase_windings.branch] = False
    place_km = _places_km(network, stated_km * is_line)
    drawn_km = abs(place_km[branches.from_bus] - place_km[branches.to_bus])
    by_impedance_km = np.hypot(branches.r_ohm, branches.x_ohm) / USUAL_OHM_PER_KM
    km = np.select([stated_km > 0, drawn_km > 0], [stated_km, drawn_km], by_impedance_km)
    return Geometry(place_km, is_line, km * is_line, stated_km > 0, _lag_deg(network))


def _places_km(network: Network, stated_km: Floats) -> Complexes:
    """Coordinates are degrees, or in the unit that the lines' lengths show, or else metres."""
    x, y = network.buses.x, network.buses.y
    if (globe := degrees(network)) is not None or looks_geographic(x, y):
        east, north = (x, y) if globe is None else globe.T
        return KM_PER_DEGREE * (east * np.cos(np.radians(np.nanmean(north))) + 1j * north)
    drawn, branches = x + 1j * y, network.branches
    span = abs(drawn[branches.from_bus] - drawn[branches.to_bus])
    km_per_unit, known = np.nan, drawn[np.isfinite(drawn)]
    if (both := (span > 0) & (stated_km > 0)).any():
        low, middle, high = np.percentile(stated_km[both] / span[both], [25, 50, 75])
        if STRETCH_IN_METRES[0] <= 1000 * middle <= STRETCH_IN_METRES[1]:
            km_per_unit = 0.001
        elif high <= MOST_SCATTER * low:
            km_per_unit = middle
    elif len(known) and abs(known - known[0]).max() > LEAST_MAP_M:
        km_per_unit = 0.001
    return np.asarray(drawn * km_per_unit)


def _lag_deg(network: Network) -> Floats:
    tree, branches = trace(network), network.branches
    lag = np.full(len(network.buses), np.nan)
    lag[network.sources.bus] = -network.sources.angle_deg
    lag[tree.order] = lag[tree.root[tree.order]]
    for bus in np.flatnonzero((tree.edge >= 0) & (branches.shift_deg[tree.edge] != 0)).tolist():
        row = tree.edge[bus]
        lag[tree.subtree(bus)] += (
            branches.shift_deg[row] * (-1, 1)[int(branches.to_bus[row] == bus)]
        )
    return lag


def route_between(network: Network, start: int, end: int) -> list[int]:
    """Return the branches from one bus to another, at their own voltage.

    On one feeder, that is the way that power normally takes. Between two feeders it is the
    shortest way, which may cross an open tie.
    """
    branches, kv, ids = network.branches, network.buses.kv, network.buses.id
    level = (kv[branches.from_bus] == kv[start]) & (kv[branches.to_bus] == kv[start])
    one, other = feeders_in(network).of_buses(trace(network))[[start, end]]
    is_one_feeder = one == other or min(one, other) < 0
    rows, km = np.flatnonzero(level), geometry_of(network).km + 1e-6
    length = (km + km.sum() * (is_one_feeder & ~branches.closed))[rows]
    tail, head = branches.from_bus[rows], branches.to_bus[rows]
    edge = shortest_ways(len(kv), tail, head, np.array([end]), length)[1]
    route, bus = [], start
    while (step := edge[bus]) >= 0:
        route.append(int(rows[step]))
        bus = tail[step] + head[step] - bus
    if bus != end or not route:
        text = tr(
            "No line at one voltage leads from bus '{here}' to bus '{there}'.",
            here=ids[start],
            there=ids[end],
        )
        raise InputError(text)
    return route
