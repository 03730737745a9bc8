"""Something to draw while the tables are unfinished or faulty. No Qt."""

import math
from dataclasses import replace
from itertools import compress

import numpy as np

from core.edits.rows import cells_of, texts_of
from core.network.blanks import default_switch, with_devices_named
from core.network.build import build_network
from core.network.model import Floats, Network
from core.network.schema import (
    PHASE_COLUMNS,
    ROW_KINDS,
    SCHEMA,
    SWITCH_ENDS,
    Cell,
    Column,
    Table,
    Tables,
)
from core.network.table_reader import LARGEST_NUMBER

#: This source bus lets any tables pass the checks, and is then cut off again.
_STAND_IN = "\0"
_NOT_DRAWN = ("residential", "commercial", "industrial", "min_kw", "min_kvar")


def first_tables() -> Tables:
    """Return the tables that a new network starts from, with one source bus."""
    bus: dict[str, Cell] = {"id": "1", "kv": 13.8, "p_kw": 0.0, "q_kvar": 0.0, "x": 0.0, "y": 0.0}
    return {
        "buses": Table({key: [cell] for key, cell in bus.items()}),
        "branches": Table({c.name: [] for c in SCHEMA["branches"] if c.required}),
        "sources": Table({"bus": ["1"]}),
    }


def drawable_part(name: str, tables: Tables) -> Network:
    """Return a network of the rows that can be placed, which is never for a study.

    Any number stands in for a wrong one.
    """
    buses = set(texts_of(tables, "buses", "id")) - {"", _STAND_IN}
    drawn: Tables = {}
    for table in ("buses", "branches", "switches", "sources", "generators"):
        is_switch = table == "switches"
        kept = _switches_to_draw(tables, drawn) if is_switch else _placeable(tables, table, buses)
        columns = {
            c.name: [_sound(c, cell) for cell in compress(cells_of(tables, table, c.name), kept)]
            for c in SCHEMA[table]
            if c.required or (c.name in tables.get(table, Table()).columns)
            if c.name not in _NOT_DRAWN and c.name not in PHASE_COLUMNS.get(table, ())
        }
        if table in ("buses", "sources"):
            for column in SCHEMA[table]:
                cell = _STAND_IN if column is SCHEMA[table][0] else _sound(column, None)
                columns.get(column.name, []).append(cell)
        drawn[table] = Table(columns)
    drawn = with_devices_named(drawn, default_switch(tables))
    network = build_network(name, drawn)
    return network.part(np.arange(len(network.buses)) < len(network.buses) - 1)


def located(network: Network, tables: Tables) -> Network:
    """Return the network with the tables' coordinates, since moving a bus makes no new one."""
    if len(network.buses) != len(tables.get("buses", Table())):
        return network
    x, y = (_coordinates(cells_of(tables, "buses", axis)) for axis in "xy")
    return replace(network, buses=replace(network.buses, x=x, y=y))


def is_coordinate(cell: Cell) -> bool:
    return isinstance(cell, float) and abs(cell) < LARGEST_NUMBER


def _coordinates(cells: list[Cell]) -> Floats:
    return np.array([cell if is_coordinate(cell) else math.nan for cell in cells], float)


def _placeable(tables: Tables, table: str, buses: set[str]) -> list[bool]:
    keys = texts_of(tables, table, SCHEMA[table][0].name)
    first = {key: row for row, key in reversed(list(enumerate(keys))) if key not in ("", _STAND_IN)}
    ends = [texts_of(tables, table, c.name) for c in SCHEMA[table] if c.kind == "bus"]
    return [
        first.get(key) == row and len(buses.intersection(named)) == len(named)
        for row, (key, *named) in enumerate(zip(keys, *ends, strict=True))
    ]


def _switches_to_draw(tables: Tables, drawn: Tables) -> list[bool]:
    """Return the rows of `switches` that can be drawn.

    A row with another branch's id waits until the tables are sound, since the ids may clash.
    """
    branches = set(texts_of(drawn, "branches", "id"))
    names = ("id", "branch", "end", "kind")
    rows = zip(*(texts_of(tables, "switches", name) for name in names), strict=True)
    return [
        is_first
        and on in branches
        and end in SWITCH_ENDS[1:]
        and kind in ROW_KINDS
        and (name == on or name not in branches)
        for is_first, (name, on, end, kind) in zip(
            _placeable(tables, "switches", set()), rows, strict=True
        )
    ]


def _sound(column: Column, cell: Cell) -> Cell:
    if column.choices:
        return cell if cell in column.choices else None
    if column.kind != "number":
        return cell
    if isinstance(cell, float) and is_coordinate(cell) and column.low < cell <= column.high:
        return cell
    return max(column.low, 0.0) if column.required else None
