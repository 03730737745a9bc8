"""Our own GeoPackage and GeoJSON, which hold the network's tables and need no question."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from core.formats.gis import projection
from core.formats.gis.drawing import places_of
from core.formats.gis.layers import POINTS, TABLE, Layer
from core.formats.layer_files import damaged
from core.formats.report import ImportReport, note
from core.formats.tables.accounting import enter_other, mark_rows
from core.formats.tables.layout import Page
from core.formats.tables.profiles import read_profile_rows
from core.formats.tables.tidy import read_cells
from core.formats.tables.vocabulary import FLAGS, UNITS, by_word, fold
from core.network.schema import (
    PROFILES,
    REQUIRED_TABLES,
    SCHEMA,
    Cell,
    Table,
    Tables,
    cell_number,
    cell_text,
)
from core.reports.geojson import OF_SOURCE, features_digest
from core.reports.geopackage import STYLES
from core.text import mark, tr

__all__ = ["STYLES", "from_layers", "from_map", "prepare_map"]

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
    named = {name: _with_whole_names(layer) for name, layer in named.items()}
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


def _with_whole_names(layer: Layer) -> Layer:
    """A shapefile keeps ten characters of a name, which are most often those of one column."""
    names = [column.name for column in SCHEMA.get(layer.name, ())]
    cuts = Counter(name[:10] for name in names)
    whole = {n[:10]: n for n in names if cuts[n[:10]] == 1 and n not in layer.columns}
    return replace(layer, columns={whole.get(k, k): cells for k, cells in layer.columns.items()})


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


def prepare_map(layers: list[Layer], whole: dict[str, Any], report: ImportReport) -> None:
    """Prepare a map that Reconfig wrote, but without its tables, to be read like any layers."""
    named = {layer.name: layer for layer in layers}
    if not ("branch" in named and "live" in named["branch"].columns):
        return
    report.account.declare_irrelevant({mark("It is a result, and no part of the data."): _RESULTS})
    if is_order := "order" in whole or "order" in named["branch"].columns:
        text = tr("The map is that of an order. The state before the order was taken for normal.")
        report.assumed.append(text)
    if "reconfig" not in whole:
        text = tr(
            "The map has only its features. Any per-phase data, profiles, contracts, levels and "
            "settings of the network that it came from are missing."
        )
        report.assumed.append(text)
    if (buses := named.get("bus")) and "source" in buses.columns:
        layers += _sources(buses)
    lines, switches = named["branch"], named.get("switch")
    if switches and {"id", "closed"} <= lines.columns.keys():
        if "closed_before" in switches.columns:
            switches.columns["closed"] = switches.columns.pop("closed_before")
        if {"branch", "closed"} <= switches.columns.keys():
            odd = _follow_switches(lines, switches)
            text = mark(
                "Branches whose 'closed' is not that of their switches, which were followed: "
                "{names}."
            )
            note(report.differences, text, () if is_order else odd)
            if "switch_at" in lines.columns and {"id", "device"} <= switches.columns.keys():
                rest = _onto_branches(lines, switches)
                layers.remove(switches)
                layers += [rest] * bool(len(rest))


def _sources(buses: Layer) -> list[Layer]:
    """Move what the buses say of their sources into a layer of its own."""
    rows = np.flatnonzero([_is_yes(cell) for cell in buses.columns["source"]])
    if not len(rows):
        return []
    sources = replace(buses.take(rows), name="source")
    own = [name for name in buses.columns if name.startswith(OF_SOURCE) or name == "assumed"]
    cells = {name.removeprefix(OF_SOURCE): sources.columns[name] for name in own}
    sources.columns = cells | dict.fromkeys(
        ("id", "bus"), sources.columns.get("id", [None] * len(rows))
    )
    for name in ("source", *own):
        del buses.columns[name]
    return [sources]


def _follow_switches(lines: Layer, switches: Layer) -> list[str]:
    """Let the switches alone open their branches. Return the branches that said otherwise."""
    closed: dict[str, bool] = {}
    for name, cell in zip(switches.texts("branch"), switches.columns["closed"], strict=True):
        closed[name] = closed.get(name, True) and _is_yes(cell)
    states = list(zip(lines.texts("id"), lines.columns["closed"], strict=True))
    lines.columns["closed"] = [1.0 if name in closed else state for name, state in states]
    return [name for name, state in states if closed.get(name, _is_yes(state)) != _is_yes(state)]


def _onto_branches(lines: Layer, switches: Layer) -> Layer:
    """A branch with `switch_at` has a switch of its own, maybe at both ends. Return the others."""
    row_of = {name: row for row, name in enumerate(switches.texts("id"))}
    ends = zip(lines.texts("id"), lines.columns["switch_at"], strict=True)
    rows = [row_of.get(name) if end else None for name, end in ends]
    for name, theirs in (("switch", "device"), ("remote", "remote"), ("closed", "closed")):
        if cells := switches.columns.get(theirs):
            before = zip(rows, lines.columns.get(name, [None] * len(lines)), strict=True)
            lines.columns[name] = [cell if row is None else cells[row] for row, cell in before]
    return switches.take(np.setdiff1d(np.arange(len(switches)), [r for r in rows if r is not None]))


def _is_yes(cell: Cell) -> bool:
    return by_word(FLAGS).get(fold(cell_text(cell))) == "yes"
