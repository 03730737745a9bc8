"""A network's tables, or the map of an order, as a GeoPackage that QGIS shows in its own styles."""

import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from core.errors import InputError
from core.network.model import Floats, Network
from core.network.schema import SCHEMA, cell_text
from core.network.state import State
from core.reports.geojson import More, map_layers, places_in_degrees, whole_tables
from core.reports.map_styles import style_of
from core.text import tr

#: The table in which QGIS keeps styles.
STYLES = "layer_styles"
_PLURALS = {"branch": "branches", "bus": "buses", "switch": "switches", "generator": "generators"}


class _Layer(NamedTuple):
    columns: Mapping[str, Sequence[Any]]
    #: By row: one place for a point, or two for a line.
    places: Floats | None = None


def network_geopackage(network: Network) -> bytes:
    """Return every table as a layer of its own name, with geometry where its rows have a place."""
    places, crs = _places(network)
    branches, switches = network.branches, network.switches
    ends = np.c_[branches.from_bus, branches.to_bus]
    at = {
        "buses": np.arange(len(network.buses)),
        "branches": ends,
        "switches": ends[switches.branch, switches.end],
        "sources": network.sources.bus,
        "generators": network.generators.bus,
    }
    layers = {
        name: _Layer(columns, places[at[name]] if name in at else None)
        for name, columns in whole_tables(network).items()
    }
    return _package(layers, crs)


def state_geopackage(network: Network, state: State, more: More, **about: str) -> bytes:
    """Return the layers of `state_geojson`. Each feature also has what the map is `about`."""
    places, crs = _places(network)
    layers = {}
    for name, (at, columns) in map_layers(network, state, more).items():
        if len(at):
            told = {key: [text] * len(at) for key, text in about.items()}
            layers[name] = _Layer(columns | told, places[at])
    return _package(layers, crs)


def _places(network: Network) -> tuple[Floats, str | None]:
    """Without longitudes and latitudes, the network's own coordinates have no system."""
    if (places := places_in_degrees(network)) is not None:
        return places, "EPSG:4326"
    return np.c_[network.buses.x, network.buses.y], None


def _package(layers: Mapping[str, _Layer], crs: str | None) -> bytes:
    try:
        import shapely
        from pyogrio.raw import write
    except ImportError as error:
        text = tr("GIS layers need {name}: pip install {name}", name=error.name)
        raise InputError(text) from None
    styles = {
        name: style
        for name, layer in layers.items()
        if (style := style_of(_PLURALS.get(name, name), layer.columns))
    }
    rows: dict[str, list[Any]] = {
        "f_table_catalog": [""] * len(styles),
        "f_table_schema": [""] * len(styles),
        "f_table_name": list(styles),
        "f_geometry_column": ["geom"] * len(styles),
        "styleName": list(styles),
        "styleQML": list(styles.values()),
        "styleSLD": [""] * len(styles),
        "useAsDefault": [True] * len(styles),
        "description": ["Reconfig"] * len(styles),
        "owner": [""] * len(styles),
        "ui": [""] * len(styles),
        "update_time": [np.datetime64("now")] * len(styles),
    }
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "network.gpkg")
        for name, (columns, places) in {**layers, STYLES: _Layer(rows)}.items():
            shapes, kind = None, None
            if places is not None:
                is_line = places.ndim == 3
                kind = "LineString" if is_line else "Point"
                shapes = (shapely.linestrings if is_line else shapely.points)(places)
                shapes[~np.isfinite(places).all(axis=(1, 2) if is_line else 1)] = None
                shapes = shapely.to_wkb(shapes)
            numeric = {c.name for c in SCHEMA.get(name, ()) if c.kind == "number"}
            arrays = [_array(cells, key in numeric) for key, cells in columns.items()]
            options: dict[str, Any] = {"layer": name, "driver": "GPKG", "geometry_type": kind}
            # Version 1.2 opens without a warning in every QGIS that is still in use.
            options |= {"crs": crs if kind else None, "dataset_options": {"VERSION": "1.2"}}
            write(str(path), shapes, arrays, _field_names(columns), **options)
        return path.read_bytes()


def _array(cells: Sequence[Any], is_numeric: bool) -> np.ndarray:
    kinds = set(map(type, cells))
    if kinds in ({bool}, {np.datetime64}):
        return np.array(cells)
    if not any(issubclass(kind, str) for kind in kinds) and (is_numeric or kinds - {type(None)}):
        return np.array(cells, float)
    texts = (cell if cell is None or isinstance(cell, str) else cell_text(cell) for cell in cells)
    # SQLite's text ends at a zero, and cannot hold half of a character.
    plain = (t and t.replace("\0", " ").encode(errors="backslashreplace").decode() for t in texts)
    return np.array(list(plain), object)


def _field_names(columns: Mapping[str, Any]) -> list[str]:
    """SQLite tells no case apart, and GDAL keeps two names for itself."""
    taken, names = {"fid", "geom"}, []
    for name in columns:
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        names.append(name)
    return names
