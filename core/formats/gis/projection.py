"""From each layer's coordinate system to one flat map in true metres."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pyproj
import shapely
from pyproj.exceptions import ProjError

from core.errors import InputError
from core.formats.gis.layers import TABLE, Layer
from core.network.columns import Floats
from core.text import as_typed, tr

#: A grid with no place on the globe, and the metres in its unit.
LOCAL = {"metres": 1.0, "feet": 0.3048}
WGS84 = "EPSG:4326"
#: A utility may keep to one zone across the whole of its neighbours, but not beyond them.
MOST_OUTSIDE_DEG = 10.0


@lru_cache(maxsize=32)
def _to_degrees(crs: str) -> pyproj.Transformer | None:
    pyproj.network.set_network_enabled(False)  # A coordinate system may name a grid to fetch.
    try:
        system = pyproj.CRS.from_user_input(crs)
        if "undefined" in system.name.lower() or not (system.is_geographic or system.is_projected):
            return None
        return pyproj.Transformer.from_crs(system.to_2d(), WGS84, always_xy=True)
    except ProjError:
        return None


def fits(crs: str, bounds: Sequence[float]) -> bool:
    """Return whether coordinates within these bounds can be in this coordinate system."""
    if crs in LOCAL or not (crs and bounds):
        return crs in LOCAL
    if not (transformer := _to_degrees(crs)):
        return False
    east, north = np.array(transformer.transform(bounds[::2], bounds[1::2]))
    return bool((abs(east) <= 360).all() and (abs(north) <= 90).all())


def is_outside(crs: str, bounds: Sequence[float]) -> bool:
    """Return whether coordinates that fit a system lie far from where it is meant to be used."""
    if crs in LOCAL or not bounds or not (transformer := _to_degrees(crs)):
        return False
    system = pyproj.CRS.from_user_input(crs)
    if not (area := system.area_of_use or _listed(system).area_of_use) or area.west > area.east:
        return False
    east, north = transformer.transform((bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2)
    beyond = area.west - east, east - area.east, area.south - north, north - area.north
    return bool(max(beyond) > MOST_OUTSIDE_DEG)


def _listed(system: pyproj.CRS) -> pyproj.CRS:
    """A `.prj` file describes its system and omits its area, which the register has."""
    return pyproj.CRS.from_authority(*code) if (code := system.to_authority()) else system


def suggestions(known: Iterable[str], bounds: Sequence[float]) -> dict[str, str]:
    """Return the systems of the other layers, degrees if they fit, and the local grids."""
    systems = [pyproj.CRS.from_user_input(crs) for crs in dict.fromkeys(known) if crs not in LOCAL]
    systems += [pyproj.CRS(WGS84)] * fits(WGS84, bounds)
    codes = ((":".join(each.to_authority() or ()), each.name) for each in systems)
    found = {code: f"{code} ({name})" for code, name in codes if code}
    return found | {"metres": tr("A local grid in metres"), "feet": tr("A local grid in feet")}


def describe(crs: str, bounds: Sequence[float]) -> str:
    """Say where a layer lies, so that a wrong coordinate system shows."""
    x, y = (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2
    if not (crs and crs not in LOCAL and (transformer := _to_degrees(crs))):
        return f"x {as_typed(round(x, 4))}; y {as_typed(round(y, 4))}"
    east, north = (as_typed(round(each, 3)) for each in transformer.transform(x, y))
    return tr("latitude {north}, longitude {east}", north=north, east=east)


class Map:
    """Puts the layers' shapes in metres, on a plane that touches the globe in their middle."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        drawn = [layer for layer in layers if layer.shape != TABLE]
        local = [layer for layer in drawn if layer.crs in LOCAL]
        self._plane: pyproj.Proj | None = None
        if local and len(local) < len(drawn):
            text = tr(
                "{file} is on a local grid and other layers are not, so they cannot be joined. "
                "Give its coordinate system.",
                file=local[0].origin,
            )
            raise InputError(text)
        for layer in local:
            layer.shapes = shapely.transform(layer.shapes, partial(np.multiply, LOCAL[layer.crs]))
        if drawn and not local:
            self._project(drawn)

    def _project(self, layers: Sequence[Layer]) -> None:
        degrees = []
        for layer in layers:
            transformer = _to_degrees(layer.crs)
            assert transformer
            degrees.append(
                np.array(transformer.transform(*shapely.get_coordinates(layer.shapes).T))
            )
        east, north = max(degrees, key=lambda each: each.shape[1])
        # The median is a place of the network, even across the date line or with a stray point.
        middle = np.argsort(east)[len(east) // 2]
        plane = f"+proj=sterea +lon_0={east[middle]:.2f} +lat_0={np.median(north):.2f} +ellps=WGS84"
        self._plane = to_metres = pyproj.Proj(plane)
        for layer, own in zip(layers, degrees, strict=True):
            metres = np.column_stack(to_metres(own[0], own[1]))
            if not np.isfinite(metres).all():
                text = tr("{file}: the coordinates do not fit their system.", file=layer.origin)
                raise InputError(text)
            layer.shapes = shapely.set_coordinates(layer.shapes.copy(), metres)

    def columns(self, places: Floats) -> dict[str, Any]:
        """Return the columns of `buses` for these places on the map."""
        found = dict(zip("xy", places.round(2).T.tolist(), strict=True))
        if self._plane:
            degrees = np.round(self._plane(places[:, 0], places[:, 1], inverse=True), 7).tolist()
            found |= dict(zip(("longitude", "latitude"), degrees, strict=True))
        return found
