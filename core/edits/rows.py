"""Changes to the tables. Each gives new tables that share whatever it left alone."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Literal

from core.network.schema import PHASE_TABLES, SCHEMA, Cell, Table, Tables, cell_text
from core.options import split_ids

#: New cells, by column and then by row.
Changes = Mapping[str, Mapping[int, Cell]]
Row = Mapping[str, Cell]

#: The settings whose value is a list of ids of branches or devices.
ID_LISTS = ("lock", "open", "feeder", "relay", "seen", "unseen")
KIND_OF: dict[str, Literal["bus", "branch", "device"]] = {
    "buses": "bus",
    "branches": "branch",
    "switches": "device",
}
#: By table: the columns that name its rows.
REFERENCES = {
    table: [(t, c.name) for t, columns in SCHEMA.items() for c in columns if c.kind == kind]
    for table, kind in KIND_OF.items()
}
#: And those that name them only to say what a control acts on or senses.
MENTIONS = {
    "buses": [("phase_shunts", "watch_bus"), ("phase_regulators", "watch_bus")],
    "conductor_types": [("branches", "conductor_type")],
    "phase_lines": [("phase_shunts", "watch")],
    "phase_windings": [
        ("phase_shunts", "watch"),
        ("phase_regulators", "winding"),
        ("phase_regulators", "tap_winding"),
    ],
}
_NUMBERED = re.compile(r"(.*?)([0-9]{1,12})", re.DOTALL)


def key_of(table: str) -> str:
    """The column that tells the table's rows apart."""
    return SCHEMA[table][0].name


def cells_of(tables: Tables, table: str, column: str) -> list[Cell]:
    """One cell for each row, even if the column is missing or short. Do not change the list."""
    found = tables.get(table, Table())
    cells = found.columns.get(column, [])
    return cells if len(cells) == len(found) else [*cells, *[None] * (len(found) - len(cells))]


def texts_of(tables: Tables, table: str, column: str) -> list[str]:
    return [cell_text(cell) for cell in cells_of(tables, table, column)]


def count_of(tables: Tables, table: str) -> int:
    return len(tables.get(table, Table()))


def with_cells(tables: Tables, table: str, changes: Changes) -> Tables:
    """Rows beyond the end are added."""
    old = tables.get(table, Table())
    count = max([len(old), *(max(cells, default=-1) + 1 for cells in changes.values())])
    columns, grown = dict(old.columns), count > len(old)
    for key in dict.fromkeys([*(columns if grown else ()), *changes]):
        cells = columns.get(key, [])
        cells = columns[key] = [*cells, *[None] * (count - len(cells))]
        for row, cell in changes.get(key, {}).items():
            cells[row] = cell
    return tables | {table: Table(columns) if grown else replace(old, columns=columns)}


def with_row(tables: Tables, table: str, row: Row) -> Tables:
    at = count_of(tables, table)
    blank: dict[str, Cell] = {column.name: None for column in SCHEMA[table] if column.required}
    return with_cells(tables, table, {key: {at: cell} for key, cell in {**blank, **row}.items()})


def without_rows(tables: Tables, table: str, rows: Collection[int]) -> Tables:
    """A bus takes along its branches, source, generators and contract; a branch its switches."""
    if not rows:
        return tables
    gone = set(rows)
    kept = [row not in gone for row in range(count_of(tables, table))]
    columns = {key: list(compress(cells, kept)) for key, cells in tables[table].columns.items()}
    edited = tables | {table: Table(columns)}
    if table in KIND_OF:
        lost = set(texts_of(tables, table, "id")) - {"", *texts_of(edited, table, "id")}
        if table != "buses":
            edited = _in_settings(edited, dict.fromkeys(lost, ""))
        for other, column in REFERENCES[table]:
            edited = without_rows(edited, other, rows_with(edited, other, column, lost))
    return edited


def rows_with(tables: Tables, table: str, column: str, names: Collection[str]) -> list[int]:
    return [row for row, text in enumerate(texts_of(tables, table, column)) if text in names]


def renames(before: Tables, after: Tables, table: str) -> dict[str, str]:
    """Ids that gave way to new ones. Ids that only changed rows, as in a sorted paste, are not."""
    if table not in KIND_OF | MENTIONS:
        return {}
    if cells_of(before, table, "id") is cells_of(after, table, "id"):
        return {}
    old, new = texts_of(before, table, "id"), texts_of(after, table, "id")
    gone, fresh = set(old) - {"", *new}, set(new) - {"", *old}
    return {was: now for was, now in zip(old, new, strict=False) if was in gone and now in fresh}


def with_references(tables: Tables, table: str, renamed: Mapping[str, str]) -> Tables:
    """Whatever named a renamed bus, branch or switch now uses its new id."""
    if not renamed:
        return tables
    if table in ("branches", "switches"):
        tables = _in_settings(tables, renamed)
    for other, column in REFERENCES.get(table, []) + MENTIONS.get(table, []):
        texts = enumerate(texts_of(tables, other, column))
        if changes := {row: renamed[text] for row, text in texts if text in renamed}:
            tables = with_cells(tables, other, {column: changes})
    return tables


def keys_of(tables: Tables, table: str) -> list[str]:
    """Return each row's key. One that is repeated, which is a mistake, gets a number."""
    keys = texts_of(tables, table, key_of(table))
    if len(set(keys)) < len(keys):
        seen = Counter[str]()
        for row, key in enumerate(keys):
            seen[key] += 1
            keys[row] = key if seen[key] == 1 else f"{key} #{seen[key]}"
    return keys


def with_new_ids(tables: Tables, renamed: Mapping[str, Mapping[str, str]]) -> Tables:
    """Rename rows, which are given by table and key, and all that names them."""
    for table, ids in renamed.items():
        keys = enumerate(keys_of(tables, table) if ids else ())
        if changes := {row: ids[key] for row, key in keys if key in ids}:
            tables = with_cells(tables, table, {key_of(table): changes})
            tables = with_references(tables, table, ids)
    return tables


def fresh_id(taken: Sequence[str], first: str = "1") -> str:
    """Carries on from the last id: B17 after B16."""
    match = _NUMBERED.fullmatch(taken[-1]) if taken else None
    match = match or _NUMBERED.fullmatch(first)
    assert match
    used, count = set(taken), int(match[2])
    while (name := match[1] + str(count).zfill(len(match[2]))) in used:
        count += 1
    return name


def new_row(tables: Tables, table: str, bus: str | None = None) -> dict[str, Cell]:
    """An id, and the bus if there is one. Ratings and impedances are left for the user to give."""
    firsts = {
        "buses": "1",
        "branches": "L1",
        "switches": "S1",
        "conductor_types": "C1",
        "generators": "G1",
        "levels": "level1",
        **dict.fromkeys(PHASE_TABLES, "1"),
    }
    row: dict[str, Cell] = {}
    if table in firsts:
        row[key_of(table)] = fresh_id(texts_of(tables, table, key_of(table)), firsts[table])
    if table == "buses":
        near = rows_with(tables, table, "id", {bus} if bus else ())
        levels = cells_of(tables, table, "kv")
        row |= {"kv": levels[near[0] if near else -1] if levels else None}
        row |= {"p_kw": 0.0, "q_kvar": 0.0}
    elif table == "levels":
        row |= {"hours": 1.0, "price_per_kwh": 1.0, "factor": 1.0}
    elif table == "switches":
        row |= {"end": "from", "kind": "load_break"}
    elif table == "settings":
        row["name"] = None
    else:
        row |= {c.name: bus for c in SCHEMA[table] if c.name in ("bus", "from_bus")}
    return row


def with_coordinates(tables: Tables, places: Mapping[str, Iterable[float]]) -> Tables:
    ids = enumerate(texts_of(tables, "buses", "id"))
    rows = {row: tuple(places[bus]) for row, bus in ids if bus in places}
    changes = {axis: {row: xy[at] for row, xy in rows.items()} for at, axis in enumerate("xy")}
    return with_cells(tables, "buses", changes)


def _in_settings(tables: Tables, renamed: Mapping[str, str]) -> Tables:
    """An id that is renamed to nothing leaves the list."""
    for row in rows_with(tables, "settings", "name", ID_LISTS):
        old = split_ids(cell_text(cells_of(tables, "settings", "value")[row]))
        if any(name in renamed for name in old):
            text = ",".join(filter(None, (renamed.get(name, name) for name in old)))
            tables = with_cells(tables, "settings", {"value": {row: text}})
    return tables
