"""Conversion of pages as they were typed into tables in the schema's terms."""

import math
from collections.abc import Iterable
from pathlib import PurePath

import numpy as np

from core.errors import InputError, must_be
from core.formats.geography import project
from core.formats.report import ImportReport
from core.formats.tables.accounting import enter_columns
from core.formats.tables.layout import Page
from core.formats.tables.numbers import read_numbers, scaled
from core.formats.tables.vocabulary import (
    IMPEDANCES,
    PER_KM,
    PER_UNIT,
    fold,
    table_named,
)
from core.formats.tables.words import read_words
from core.network.addresses import is_about_place
from core.network.conductors import LENGTH, TYPE
from core.network.lengths import LATITUDES, LENGTHS, LONGITUDES
from core.network.schema import PROFILES, SCHEMA, Cell, Table, Tables, cell_text
from core.text import tr


def pick_tables(names: Iterable[str], report: ImportReport, files: bool) -> dict[str, str]:
    """Return the file or sheet that holds each table. The documented name is preferred."""
    every, picked = list(names), {}
    tables = {name: table_named(PurePath(name).stem if files else name) for name in every}
    for table in (*SCHEMA, PROFILES):
        rivals = [name for name in every if tables[name] == table]
        if (exact := f"{table}.csv" if files else table) in rivals:
            picked[table] = exact
        elif len(rivals) == 1:
            picked[table] = rivals[0]
        elif rivals:
            question = tr("More than one table could be {table}. Which is it?", table=table)
            picked[table] = report.ask(table, question, {name: name for name in rivals})
    return picked


def tidy(pages: list[Page], report: ImportReport) -> Tables:
    tables = read_cells(pages, report)
    for page in (page for page in pages if page.name == "branches" and "buses" in tables):
        ohms_per_unit(page, tables["buses"], report)
    if "phases" not in tables.get("branches", Table()).columns:
        return tables
    from core.formats.tables.banks import merge_banks  # It loads the kernels' modules.

    return merge_banks(tables, report)


def read_cells(pages: list[Page], report: ImportReport) -> Tables:
    """Return the pages' tables. `ohms_per_unit` is left to the caller, as it needs every bus."""
    read_numbers(pages, report)
    read_words(pages, report)
    tables = {page.name: page.table for page in pages}
    for page in pages:
        used = []
        if page.name == "buses":
            used = _place_on_map(page, report)
        elif page.name == "branches":
            used = _ohms_per_km(page)
            used += [name for name in page.extras if fold(name) in LENGTHS]
            if "conductor_types" in tables:
                used += [TYPE.name, LENGTH.name]
        used += [name for name in page.extras if is_about_place(page.name, name)]
        enter_columns(report.account, page, used)
    if "switches" in tables and not len(tables["switches"]):
        _note_default_switches(tables, report)
    return tables


def _note_default_switches(tables: Tables, report: ImportReport) -> None:
    """Warn that an empty table of switches, as a failed export leaves, makes each line a switch."""
    if "switch" not in tables.get("branches", Table()).columns:
        text = tr(
            "{file} has no rows, so each branch with no 'switch' cell has a load-break switch.",
            file=tables["switches"].origin,
        )
        report.assumed.insert(0, text)


def _extra_numbers(page: Page, name: str) -> list[float]:
    numbers = []
    for row, cell in enumerate(page.table.columns[name]):
        text = cell_text(cell)
        try:
            value = float(text.replace(",", ".")) if text else math.nan
        except ValueError:
            value = math.inf
        if abs(value) > 1e15:
            cause = must_be(name, tr("a number"), text)
            raise InputError(f"{page.place(row)}: {cause}")
        numbers.append(value)
    return numbers


def _multiply(cells: list[Cell], factors: list[float]) -> None:
    for row, (cell, factor) in enumerate(zip(cells, factors, strict=True)):
        if isinstance(cell, float):
            cells[row] = scaled(cell, factor) if math.isfinite(factor) else None


def _place_on_map(page: Page, report: ImportReport) -> list[str]:
    east = [name for name in page.extras if fold(name) in LONGITUDES]
    north = [name for name in page.extras if fold(name) in LATITUDES]
    if not (east and north) or "x" in page.headers or "y" in page.headers:
        return [*east[:1], *north[:1]] if east and north else []  # GeoJSON is written with them.
    degrees = np.array([_extra_numbers(page, east[0]), _extra_numbers(page, north[0])])
    if not np.isfinite(degrees).all(axis=0).any():
        return []
    for name, metres in zip("xy", project(*degrees), strict=True):
        page.table.columns[name] = [None if math.isnan(at) else at for at in metres.tolist()]
        page.headers[name] = name
    report.read.append(tr("Longitude and latitude, projected to a map in metres."))
    return [east[0], north[0]]


def _ohms_per_km(page: Page) -> list[str]:
    columns = [name for name in IMPEDANCES if page.units.get(name) == PER_KM]
    if not columns:
        return []
    length = next((name for name in page.extras if fold(name) in LENGTHS), None)
    if length is None:
        raise InputError(
            tr(
                "{file}: the column '{header}' is per km, so a column 'length_km' is needed.",
                file=page.place(),
                header=page.headers[columns[0]],
            )
        )
    km = [value * LENGTHS[fold(length)] for value in _extra_numbers(page, length)]
    for name in columns:
        _multiply(page.table.columns[name], km)
    return [length]


def ohms_per_unit(page: Page, buses: Table, report: ImportReport) -> None:
    columns = [name for name in IMPEDANCES if page.units.get(name) == PER_UNIT]
    if not columns or "from_bus" not in page.headers:
        return
    question = tr("{file}: the impedances are per unit. On which base?", file=page.place())
    bases = {base: f"{base} MVA" for base in ("0.1", "1", "10", "100", "1000")}
    base_mva = float(report.ask("base_mva", question, bases))
    known = buses.columns
    kv = dict(zip(known.get("id", ()), known.get("kv", ()), strict=False))
    levels = [kv.get(bus) for bus in page.table.columns["from_bus"]]
    # A wrong bus or voltage is reported by the checks, so any factor will do for it.
    factors = [kv * kv / base_mva if isinstance(kv, float) else 1.0 for kv in levels]
    for name in columns:
        _multiply(page.table.columns[name], factors)
