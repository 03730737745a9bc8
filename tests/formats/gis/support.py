"""Small sets of layers, given in metres from a place in Brazil."""

import warnings

import numpy as np
import pyproj
import shapely
from pyogrio.raw import write

from core.formats.load import import_network
from core.network.topology import meshes

TRUE_METRES = "+proj=aeqd +lat_0=-28.07 +lon_0=-52.01 +ellps=WGS84"
QUICK = {"layer_options": {"SPATIAL_INDEX": "NO"}}
UTM = "EPSG:31982"


def line(name, *points, **cells):
    usual = {"r_ohm_per_km": 0.5, "x_ohm_per_km": 0.4, "max_a": 200.0}
    return {"id": name, "shape": shapely.LineString(points), **usual, **cells}


def point(name, x, y, **cells):
    return {"id": name, "shape": shapely.Point(x, y), **cells}


def switch(name, x, y, state="closed", kind="load_break", **cells):
    return point(name, x, y, state=state, kind=kind, **cells)


def source(name, x, y, **cells):
    return point(name, x, y, **{"kv": 13.8} | cells)


def load(name, x, y, p_kw=100.0, **cells):
    return point(name, x, y, p_kw=p_kw, q_kvar=p_kw / 4, **cells)


def two_feeders():
    """West and East meet at the open switch TIE. `spur` tees off, and `over` crosses `w2`."""
    return {
        "lines": [
            line("w1", (0, 0), (400, 0)),
            line("w2", (400, 0), (700, 0), (1000, 0)),
            line("spur", (200, 0), (200, 300)),
            line("e1", (2000, 0), (1500, 0)),
            line("e2", (1500, 0), (1000, 0)),
            line("e3", (1500, 0), (1500, 200), (800, 200)),
            line("over", (800, 200), (800, -200)),
        ],
        "switches": [
            switch("BW", 0, 0, kind="breaker"),
            switch("BE", 2000, 0, kind="breaker"),
            switch("MID", 600, 0),
            switch("TIE", 1000, 0, "open"),
            switch("F", 200, 50, kind="fuse"),
        ],
        "sources": [source("West", 0, 0), source("East", 2000, 0)],
        "loads": [load("a", 200, 300), load("b", 900, 0, 200.0), load("c", 800, -200, 400.0)],
    }


def write_layers(path, layers, crs=UTM, **options):
    """Write a GeoPackage, or else a folder of shapefiles. `crs` may have one for each layer."""
    for name, rows in layers.items():
        fields = [key for key in dict.fromkeys(k for row in rows for k in row) if key != "shape"]
        cells = [[row.get(key) for row in rows] for key in fields]
        arrays = [np.array(own, object if str in map(type, own) else float) for own in cells]
        more, shapes = dict(options), None
        if "shape" in rows[0]:
            shapes = np.array([row["shape"] for row in rows], object)
            if own := crs[name] if isinstance(crs, dict) else crs:
                move = pyproj.Transformer.from_crs(TRUE_METRES, own, always_xy=True).transform
                places = shapely.get_coordinates(shapes, include_z=True)
                places[:, :2] = np.column_stack(move(*places[:, :2].T))
                shapes = shapely.set_coordinates(shapes.copy(), places)
            more |= {"crs": own, "geometry_type": "Unknown"}
            shapes = shapely.to_wkb(shapes)
        with warnings.catch_warnings(action="ignore"):
            if path.suffix == ".gpkg":
                write(str(path), shapes, arrays, fields, layer=name, driver="GPKG", **more, **QUICK)
            else:
                path.mkdir(exist_ok=True)
                file = path / (name + (".dbf" if shapes is None else ".shp"))
                write(str(file), shapes, arrays, fields, driver="ESRI Shapefile", **more)
    return path


def imported(folder, layers, **answers):
    path = folder / f"{len(list(folder.iterdir()))}.gpkg"
    return import_network(write_layers(path, layers), answers)


def feeds(network, opened=()):
    """Return the source of each bus that has load, or None, with these switches open too."""
    devices, branches = network.devices, network.branches
    closed = devices.closed
    closed[[devices.index[name] for name in opened]] = False
    live = np.flatnonzero(devices.all_on_branch(closed))
    ends = list(zip(branches.from_bus[live], branches.to_bus[live], strict=True))
    fed = {bus: network.buses.id[bus] for bus in network.sources.bus}
    for _ in ends:
        fed |= {
            b: fed[a] for pair in ends for a, b in (pair, pair[::-1]) if a in fed and b not in fed
        }
    return {network.buses.id[bus]: fed.get(bus) for bus in np.flatnonzero(network.buses.p_kw)}


def loops(network):
    return len(meshes(network).loop_branches)


def assumed(network):
    return dict(network.guesses)
