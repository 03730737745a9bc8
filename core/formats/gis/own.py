"""Our own GeoPackage and GeoJSON, which hold the network's tables and need no question."""

import math
from typing import Any

import numpy as np
import shapely

from core.formats.gis import projection
from core.formats.gis.drawing import places_of
from core.formats.gis.layers import POINTS, TABLE, Layer
from core.formats.layer_files import damaged
from core.formats.report import ImportReport
from core.formats.tables.accounting import enter_other, mark_rows
from core.formats.tables.layout import Page
from core.formats.tables.profiles import read_profile_rows
from core.formats.tables.tidy import read_cells
from core.formats.tables.vocabulary import UNITS
from core.network.schema import PROFILES, REQUIRED_TABLES, SCHEMA, Cell, Table, Tables, cell_number
from core.reports.geojson import features_digest
from core.reports.geopackage import STYLES
from core.text import mark, tr

__all__ = ["STYLES", "excuse_results", "from_layers", "from_map"]

#: What our maps say of a state, and what follows from the other properties.
_RESULTS = (
    "branch.live branch.faulted branch.i_a branch.loading_pct bus.supplied bus.faulted "
    "bus.affected bus.shed bus.v_pu switch.point_of_isolation switch.steps *.order"
)


def from_map(name: str, whole: dict[str, Any], report: ImportReport) -> Tables | None:
    """Return the tables that a GeoJSON file carries, unless its features were edited since."""
    if not (own := whole.get("reconfig")):
        return None
    try:
        if own["features"] != features_digest(whole["features"]):
            text = tr(
                "The features of {file} were changed after Reconfig wrote it. They were read, "
                "and the tables that it also holds, with any per-phase data, were not.",
                file=name,
            )
            report.differences.append(text)
            return None
        layers = []
        for table, given in own["tables"].items():
            columns = {key: list(map(_cell, cells)) for key, cells in given.items()}
            (count,) = set(map(len, columns.values()))
            layers.append(Layer(table, name, columns, np.arange(count) + 1))
    except (KeyError, TypeError, AttributeError, ValueError, OverflowError):
        raise damaged(name) from None
    return from_layers(layers, report)


def _cell(value: Any) -> Cell:
    return value if value is None or isinstance(value, str) else float(value)


def from_layers(layers: list[Layer], report: ImportReport) -> Tables | None:
    """Return the layers as tables, if they have our tables' names and all required columns."""
    named = {layer.name: layer for layer in layers if layer.name in (*SCHEMA, PROFILES)}
    others = [layer for layer in layers if layer.name not in named]
    for name, layer in named.items():
        required = ("name", "values") if name == PROFILES else _required(name)
        if not layer.columns.keys() >= set(required):
            return None
    if not named.keys() >= set(REQUIRED_TABLES) or any(map(_is_equipment, others)):
        return None
    for layer in others:
        enter_other(report.account, layer.name, layer.name, len(layer) + (len(layer) > 0))
    _place_buses(named["buses"])
    timed = named.pop(PROFILES, None)
    pages = [_page(named[name]) for name in SCHEMA if name in named]
    tables = mark_rows(report.account, read_cells(pages, report))
    if timed and len(timed) > 1:
        (_, times), *series = zip(timed.texts("name"), timed.texts("values"), strict=True)
        factors = ([cell_number(each) for each in values.split(",")] for _, values in series)
        cells = ([None if math.isnan(each) else each for each in own] for own in factors)
        rows: list[Any] = [timed.texts("name"), *map(list, zip(times.split(","), *cells))]  # noqa: B905
        profiles = read_profile_rows(timed.origin, enumerate(rows, 1), report)
        tables[PROFILES] = Table(profiles=profiles)
    return tables


def _required(table: str) -> list[str]:
    return [column.name for column in SCHEMA[table] if column.required]


def _is_equipment(layer: Layer) -> bool:
    return layer.name.lower() in ("loads", "transformers", "capacitors") and layer.shape != TABLE


def _page(layer: Layer) -> Page:
    own = [column.name for column in SCHEMA[layer.name] if column.name in layer.columns]
    page = Page(layer.name, Table(dict(layer.columns), layer.origin, layer.numbers.tolist()), "")
    page.headers = {name: name for name in own}
    page.units = {name: next(iter(UNITS.get(name, [""]))) for name in own}
    return page


def _place_buses(buses: Layer) -> None:
    """Buses that have no columns for their places take those of their points."""
    if buses.shape == POINTS and buses.columns.keys().isdisjoint(("x", "y", "longitude")):
        if not projection.fits(buses.crs, buses.outline().bounds):
            buses.crs = "metres"  # The places only draw the diagram, so any unit will do.
        on_map = projection.Map([buses])
        for name, cells in on_map.columns(places_of(shapely.centroid(buses.shapes))).items():
            buses.columns[name] = [cell if math.isfinite(cell) else None for cell in cells]


def excuse_results(layers: list[Layer], whole: dict[str, Any], report: ImportReport) -> None:
    """Prepare a map that Reconfig wrote, but without its tables, to be read like any layers."""
    named = {layer.name: layer for layer in layers}
    if not ("branch" in named and "live" in named["branch"].columns):
        return
    report.account.declare_irrelevant({mark("It is a result, and no part of the data."): _RESULTS})
    if "order" in whole or "order" in named["branch"].columns:
        text = tr("The map is that of an order. The state before the order was taken for normal.")
        report.assumed.append(text)
    if switches := named.get("switch"):
        switches.columns["closed"] = switches.columns.pop(
            "closed_before", switches.columns["closed"]
        )
        switched, lines = set(switches.texts("branch")), named["branch"]
        states = zip(lines.texts("id"), lines.columns["closed"], strict=True)
        lines.columns["closed"] = [1.0 if name in switched else state for name, state in states]
