"""A network in some state, as GeoJSON (RFC 7946)."""

import hashlib
import json
import math
import re
from collections import defaultdict
from typing import Any
from unicodedata import normalize

import numpy as np

from core.errors import InputError
from core.network.build import to_tables
from core.network.columns import Ints
from core.network.guesses import in_words
from core.network.lengths import degrees, looks_geographic
from core.network.model import Floats, Network
from core.network.schema import DEVICE_KINDS, PHASE_SETS, PROFILES, REQUIRED_TABLES, SCHEMA
from core.network.state import State
from core.network.topology import live_branches, trace
from core.text import tr

#: These are more properties by layer, each with a value for every row.
More = dict[str, dict[str, Any]]
#: By table, the further columns that a feature may have under their own names.
ON_FEATURES = {
    "buses": "priority residential commercial industrial shunt_kvar internal failures_per_year "
    "repair_hours",
    "branches": "b_us g_us ratio shift_deg from_tap to_tap r0_ohm x0_ohm emergency_a nameplate_a "
    "nameplate_kv end_temp_c failures_per_year repair_hours line_kind fault_indicator",
    "switches": "end max_a dead_only never_trips pickup_a earth_pickup_a breaking_ka",
    "sources": "v_pu max_kva sc_mva angle_deg sc_max_mva rx rx_max x0_x1 x0_x1_max r0_x0 r0_x0_max",
    "generators": "q_kvar min_pf dispatchable grid_forming min_kw max_kw min_kvar max_kvar "
    "energy_kwh sc_factor xd_pu",
}
#: A source has no feature, so its columns are on its bus, after this prefix.
OF_SOURCE = "source_"


def network_geojson(network: Network) -> bytes:
    """Return the map of the normal state. Its member `reconfig` holds all of the tables."""
    tables = whole_tables(network)
    whole = _collection(network, State.normal(network), _other_columns(network, tables), True)
    digest = features_digest(whole["features"])
    return _encoded(whole | {"reconfig": {"features": digest, "tables": tables}})


def _other_columns(network: Network, tables: dict[str, dict[str, list[Any]]]) -> More:
    """Return the columns of `ON_FEATURES` that hold data, since a GIS saves only the features."""
    source_row = np.full(len(network.buses), -1)
    source_row[network.sources.bus] = np.arange(len(network.sources))
    more: More = defaultdict(dict)
    for table, layer, rows in (
        ("buses", "bus", range(len(network.buses))),
        ("sources", "bus", source_row),
        ("branches", "branch", range(len(network.branches))),
        ("switches", "switch", network.devices.row),
        ("generators", "generator", range(len(network.generators))),
    ):
        for column in SCHEMA[table]:
            cells = tables.get(table, {}).get(column.name, [])
            is_carried = column.name in ON_FEATURES[table].split()
            if is_carried and not set(cells) <= {None, column.default}:
                name = OF_SOURCE * (table == "sources") + column.name
                more[layer][name] = [cells[row] if row >= 0 else None for row in rows]
    devices = network.devices
    if own := set(devices.branch[devices.real & (devices.row < 0)].tolist()):
        ends = enumerate(tables["branches"]["switch_at"])
        more["branch"]["switch_at"] = [end if row in own else None for row, end in ends]
    return more


def state_geojson(network: Network, state: State, more: More, **about: str) -> bytes:
    return _encoded(_collection(network, state, more, False, **about))


def features_digest(features: list[Any]) -> str:
    """Return what shows that features were edited, and not merely indented or sorted by key."""
    text = re.sub(r"\.0\b", "", json.dumps(features, ensure_ascii=False, sort_keys=True))
    return hashlib.sha256(normalize("NFC", text).encode(errors="replace")).hexdigest()


def whole_tables(network: Network) -> dict[str, dict[str, list[Any]]]:
    """Return the columns of each table that has rows.

    There may be more profiles than a layer can have columns, so each is a row, after one of times.
    """
    tables = {
        name: {key: _plain(cells) for key, cells in table.columns.items()}
        for name, table in to_tables(network).items()
        if name != PROFILES and (len(table) or name in REQUIRED_TABLES)
    }
    if profiles := network.profiles:
        rows = [map(profiles.stamp, range(len(profiles))), *profiles.factors.T.tolist()]
        values = [",".join(map(str, row)) for row in rows]
        tables[PROFILES] = {"name": ["time", *profiles.names], "values": values}
    return tables


def places_in_degrees(network: Network) -> Floats | None:
    x, y = network.buses.x, network.buses.y
    if (places := degrees(network)) is None and looks_geographic(x, y):
        return np.c_[x, y]
    return places


def _collection(
    network: Network, state: State, more: More, with_internal: bool, **about: str
) -> dict[str, Any]:
    if (places := places_in_degrees(network)) is None:
        raise InputError(
            tr(
                "GeoJSON needs longitudes and latitudes (WGS 84), and {name} has none. Give its "
                "buses the columns 'longitude' and 'latitude'.",
                name=network.name,
            )
        )
    features = []
    for layer, (at, cells) in map_layers(network, state, more, with_internal).items():
        for row, points in enumerate(places[at]):
            shape = {"type": "Point" if points.ndim == 1 else "LineString"}
            is_placed = np.isfinite(points).all()
            feature = {
                "type": "Feature",
                "geometry": shape | {"coordinates": points.tolist()} if is_placed else None,
                "properties": {"layer": layer} | {key: own[row] for key, own in cells.items()},
            }
            features.append(feature)
    return {"type": "FeatureCollection", "name": network.name, **about, "features": features}


def _encoded(whole: dict[str, Any]) -> bytes:
    return json.dumps(whole, ensure_ascii=False, allow_nan=False).encode(errors="backslashreplace")


def map_layers(
    network: Network, state: State, more: More, with_internal: bool = False
) -> dict[str, tuple[Ints, dict[str, Any]]]:
    """Return each layer's bus, or two buses, for every feature, and its properties."""
    buses, branches, devices = network.buses, network.branches, network.devices
    units = network.generators
    supplied = trace(network, state.closed, state.roots(network)).supplied
    of_buses = {key: getattr(buses, key) for key in ("id", "kv", "p_kw", "q_kvar", "customers")}
    of_buses["source"] = np.isin(np.arange(len(buses)), network.sources.bus)
    of_sources = dict(zip(network.sources.bus.tolist(), network.sources.assumed, strict=True))
    of_buses["assumed"] = [
        (cell := of_sources.get(b, "")) and in_words(cell) for b in range(len(buses))
    ]
    assumed = [cell and in_words(cell) for cell in branches.assumed]
    of_branches = {
        "id": branches.id,
        "from_bus": buses.ids(branches.from_bus),
        "to_bus": buses.ids(branches.to_bus),
        "phases": np.take(PHASE_SETS, branches.phases),
        "r_ohm": branches.r_ohm,
        "x_ohm": branches.x_ohm,
        "max_a": network.rated_a,
        "closed": devices.all_on_branch(state.closed),
        "live": live_branches(network, state.closed, supplied),
        "assumed": assumed,
    }
    of_devices = {key: getattr(devices, key) for key in ("id", "remote", "locked")}
    of_devices |= {"branch": branches.ids(devices.branch), "closed": state.closed}
    of_devices["device"] = np.take(DEVICE_KINDS, devices.kind)
    of_devices["assumed"] = [
        assumed[branch] if row < 0 else in_words(network.switches.assumed[row])
        for branch, row in zip(devices.branch.tolist(), devices.row.tolist(), strict=True)
    ]
    of_units = {"id": units.id, "max_kva": units.max_kva, "p_kw": state.output_kva.real}
    of_units["assumed"] = list(map(in_words, units.assumed))
    layers = {}
    for layer, at, shown, columns in (
        ("branch", np.c_[branches.from_bus, branches.to_bus], True, of_branches),
        (
            "bus",
            np.arange(len(buses)),
            ~buses.internal | with_internal,
            of_buses | {"supplied": supplied},
        ),
        ("switch", network.device_buses, devices.real, of_devices),
        ("generator", units.bus, True, of_units),
    ):
        rows = np.flatnonzero(np.broadcast_to(shown, len(at))).tolist()
        cells = {key: _plain(values) for key, values in (columns | more.get(layer, {})).items()}
        layers[layer] = at[rows], {key: [own[row] for row in rows] for key, own in cells.items()}
    return layers


def _plain(values: Any) -> list[Any]:
    values = values.tolist() if isinstance(values, np.ndarray) else values
    return [None if isinstance(v, float) and not math.isfinite(v) else v for v in values]
