"""What the user's own columns say of lengths and places."""

import re

import numpy as np

from core.network.model import Floats, Network
from core.network.schema import cell_number

LONGITUDES = {"lon", "lng", "long", "longitude", "longitud"}
LATITUDES = {"lat", "latitude", "latitud"}
#: By header, without spaces or signs: the km in its unit.
LENGTHS = {
    word + unit: km
    for word in ("length", "l", "comprimento", "extensao", "longitud")
    for unit, km in (("km", 1.0), ("m", 1e-3))
}


def own_column(network: Network, table: str, names: set[str]) -> tuple[str, Floats] | None:
    """The first with one of the names. What is no number is NaN."""
    for header, cells in network.extras.get(table, {}).items():
        if (name := re.sub(r"[^a-z]", "", header.lower().replace("ã", "a"))) in names:
            numbers = np.array(list(map(cell_number, cells)))
            return name, np.where(abs(numbers) < 1e9, numbers, np.nan)
    return None


def lengths_km(network: Network) -> Floats | None:
    """By branch, with 0 where there is none."""
    if not (found := own_column(network, "branches", set(LENGTHS))):
        return None
    km = np.nan_to_num(found[1]).clip(0) * LENGTHS[found[0]]
    return km if km.any() else None


def degrees(network: Network) -> Floats | None:
    """By bus: longitude and latitude. A bus with only `x` and `y` is fitted in among the rest."""
    east, north = (own_column(network, "buses", names) for names in (LONGITUDES, LATITUDES))
    if not (east and north):
        return None
    found = np.c_[east[1], north[1]]
    drawn = np.c_[network.buses.x, network.buses.y, np.ones(len(found))]
    known, is_drawn = (abs(found) <= 360).all(axis=1), np.isfinite(drawn).all(axis=1)
    if (known & is_drawn).sum() > 2:
        fit = np.linalg.lstsq(drawn[known & is_drawn], found[known & is_drawn])[0]
        found[~known] = drawn[~known] @ fit
    return found.round(7) if known.any() else None
