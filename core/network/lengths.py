"""What the user's own columns say of lengths and places."""

import re

import numpy as np

from core.network.model import Floats, Network
from core.network.schema import cell_number

LONGITUDES = {"lon", "lng", "long", "longitude", "longitud"}
LATITUDES = {"lat", "latitude", "latitud"}
WIDEST_DEGREES = 3.0
LENGTH_UNITS = {"km": 1.0, "m": 1e-3}
#: This gives the km in the unit of each header, written without spaces or signs.
LENGTHS = {
    word + unit: km
    for word in ("length", "l", "comprimento", "extensao", "longitud")
    for unit, km in LENGTH_UNITS.items()
}


def _bare(header: str) -> str:
    return re.sub(r"[^a-z]", "", header.lower().replace("ã", "a"))


def own_column(network: Network, table: str, names: set[str]) -> tuple[str, Floats] | None:
    """Return the name and values of the user's first column with one of these names.

    A cell that is no number gives NaN.
    """
    for header, cells in network.extras.get(table, {}).items():
        if (name := _bare(header)) in names:
            numbers = np.array(list(map(cell_number, cells)))
            return name, np.where(abs(numbers) < 1e9, numbers, np.nan)
    return None


def lengths_km(network: Network) -> Floats | None:
    """Return each branch's length, with 0 where it has none, or None if no branch has one."""
    if not (found := own_column(network, "branches", set(LENGTHS))):
        return None
    km = np.nan_to_num(found[1]).clip(0) * LENGTHS[found[0]]
    return km if km.any() else None


def length_column(network: Network) -> tuple[str, float] | None:
    """Return the header that `lengths_km` reads and the km in its unit, if it holds any length."""
    if lengths_km(network) is None:
        return None
    header = next(each for each in network.extras["branches"] if _bare(each) in LENGTHS)
    return header, LENGTHS[_bare(header)]


def looks_geographic(x: Floats, y: Floats) -> bool:
    """Return whether the coordinates look like degrees.

    A drawing has round figures or lies around its origin, and a network on the globe does not.
    """
    known = np.isfinite(x) & np.isfinite(y)
    x, y = x[known], y[known]
    if not len(x) or abs(x).max() > 180 or abs(y).max() > 90:
        return False
    span = max(np.ptp(x), np.ptp(y))
    is_round = np.allclose(np.r_[x, y], np.r_[x, y].round(2), rtol=0, atol=1e-9)
    return bool(span < WIDEST_DEGREES and np.hypot(x.mean(), y.mean()) > 3 * span and not is_round)


def degrees(network: Network) -> Floats | None:
    """Return each bus's longitude and latitude, or None if no bus has them.

    A bus with only `x` and `y` is fitted in among the rest.
    """
    east, north = (own_column(network, "buses", names) for names in (LONGITUDES, LATITUDES))
    if not (east and north):
        return None
    found = np.c_[east[1], north[1]]
    drawn = np.c_[network.buses.x, network.buses.y, np.ones(len(found))]
    known, is_drawn = (abs(found) <= (360, 90)).all(axis=1), np.isfinite(drawn).all(axis=1)
    found[~known] = np.nan
    found[found[:, 0] > 180, 0] -= 360
    if (known & is_drawn).sum() > 2:
        fit = np.linalg.lstsq(drawn[known & is_drawn], found[known & is_drawn])[0]
        found[~known] = drawn[~known] @ fit
    return found.round(7) if known.any() else None
