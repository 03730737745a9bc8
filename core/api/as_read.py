"""Cells that two tables both describe, such as a line's ohms and its rows in `phase_lines`.

`Network.tables` adds the table `as_read`, with the values that those cells had. From it we tell
which of the two the user has changed. The other then follows, or else the change is refused.
"""

import math
import zlib
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from core.edits.consequences import with_consequences
from core.edits.rows import cells_of, texts_of, with_cells
from core.errors import InputError
from core.network.build import disagreements
from core.network.conductors import FILLED, LENGTH, TYPE, by_type
from core.network.model import Network
from core.network.phase_equivalents import TOLERANCE
from core.network.public import PlainTable
from core.network.schema import (
    PHASE_KVAR,
    PHASE_KW,
    SCHEMA,
    Cell,
    Origin,
    Table,
    Tables,
    cell_number,
    cell_text,
)
from core.text import as_typed, mark, tr

AS_READ = "as_read"
#: Under this column are the names of the columns and settings that a network had of its own.
OWN = "own"
#: By table and column, the value that each id had.
Values = dict[tuple[str, str], dict[str, float]]
Changes = dict[str, dict[int, Cell]]
_PHASES = {"p_kw": PHASE_KW, "q_kvar": PHASE_KVAR}
#: The columns of `branches` in whose place its rows in `switches` stand.
_SWITCHGEAR = [
    c for c in SCHEMA["branches"] if c.name in ("state", "switch", "switch_at", "remote")
]


def record(network: Network, tables: Tables) -> PlainTable:
    """Return the table `as_read`. Fill in the cells of `tables` that a conductor type gives."""
    found: PlainTable = {"table": [], "column": [], "id": [], "value": []}
    for table, column, rows, values in _doubled(network, tables):
        found["table"] += [table] * len(rows)
        found["column"] += [column] * len(rows)
        found["id"] += getattr(network, table).ids(np.asarray(rows, np.int64))
        found["value"] += np.asarray(values, float).tolist()
    for table, names in (*network.extras.items(), ("settings", network.settings)):
        for name in names:
            for key, cell in zip(found, (table, OWN, name, 0.0), strict=True):
                found[key].append(cell)
    return found


def _doubled(network: Network, tables: Tables) -> Iterator[tuple[str, str, Any, Any]]:
    branches, buses, cells = network.branches, network.buses, tables["branches"].columns
    typed: dict[str, dict[int, float]] = defaultdict(dict)
    for row, given in by_type(network.conductor_types, cells):
        for column, value in given.items() if isinstance(given, dict) else ():
            if cells[column][row] is None and math.isfinite(value):
                cells[column][row] = typed[column][row] = value
    for column, values in typed.items():
        yield "branches", f"type_{column}", [*values], [*values.values()]
    numbers = {name: getattr(branches, name) for name in FILLED}
    numbers[LENGTH.name] = np.array([*map(_number, tables["branches"].cells(LENGTH.name))])
    numbers[TYPE.name] = np.array([*map(_type_code, texts_of(tables, "branches", TYPE.name))])
    for name, column in numbers.items():
        rows = np.flatnonzero(np.isfinite(column))
        yield "branches", name, rows, column[rows]
    for names, rows in (
        (("g_us", "ratio", "shift_deg"), np.unique(network.phase_windings.branch)),
        ([column.name for column in _SWITCHGEAR], np.unique(network.switches.branch)),
    ):
        yield from (("branches", name, rows, getattr(branches, name)[rows]) for name in names)
    rows = np.unique(network.phase_shunts.bus)
    yield "buses", "shunt_kvar", rows, buses.shunt_kvar[rows]
    for total in _PHASES:
        parts = _parts(tables, total)
        yield "buses", total, [*parts], getattr(buses, total)[[*parts]]
        yield "buses", f"phases_{total}", [*parts], [*parts.values()]


def values_in(table: Table) -> Values:
    values: Values = defaultdict(dict)
    for name, column, key, value in zip(
        *map(table.cells, ("table", "column", "id", "value")), strict=True
    ):
        values[str(name), str(column)][cell_text(key)] = _number(value)
    return values


def with_changes_followed(tables: Tables, old: Values) -> Tables:
    """Keep loads, switchgear and conductor types in step. `with_ohms_followed` does the rest."""
    for name in ("branches", "buses"):
        if name not in tables:
            return tables
    ids = texts_of(tables, "branches", "id")
    tables = _with_types_followed(tables, ids, old)
    _refuse_switchgear(tables, ids, old)
    for total in _PHASES:
        tables = _with_loads_agreed(tables, total, old)
    return tables


def _with_types_followed(tables: Tables, ids: list[str], old: Values) -> Tables:
    """Empty each unchanged cell that a type had filled, or whose branch has been given a type."""
    if not tables.get("conductor_types"):
        return tables
    types, codes = texts_of(tables, "branches", TYPE.name), old.get(("branches", TYPE.name), {})
    is_new = {
        row: _type_code(name) != codes.get(ids[row]) for row, name in enumerate(types) if name
    }
    changes: Changes = defaultdict(dict)
    for name in FILLED:
        cells = cells_of(tables, "branches", name)
        filled, every = (old.get(("branches", key), {}) for key in (f"type_{name}", name))
        for row in is_new:
            if is_same(cells[row], (every if is_new[row] else filled).get(ids[row])):
                changes[name][row] = None
    return with_cells(tables, "branches", changes) if changes else tables


def _type_code(name: str) -> float:
    """Return a number that stands for a conductor type, since `as_read` holds only numbers."""
    return float(zlib.crc32(name.encode(errors="replace"))) if name else math.nan


def with_ohms_followed(tables: Tables, old: Values) -> Tables:
    """A cell that is as it was follows its per-phase rows, and they follow one that is not."""
    following: dict[str, Changes] = {"branches": defaultdict(dict), "buses": defaultdict(dict)}
    earlier: dict[str, Changes] = {"branches": defaultdict(dict), "buses": defaultdict(dict)}
    ids = {table: texts_of(tables, table, "id") for table in following}
    for each in disagreements(tables):
        if (value := old.get((each.table, each.column), {}).get(ids[each.table][each.row])) is None:
            continue
        if is_same(each.given, value):
            following[each.table][each.column][each.row] = each.wanted
        else:
            earlier[each.table][each.column][each.row] = value
    for table, changes in following.items():
        tables = with_cells(tables, table, changes)
    before = tables
    for table, changes in earlier.items():
        before = with_cells(before, table, changes)
    return with_consequences(before, tables) if any(earlier.values()) else tables


def open_by_switches(tables: Tables) -> dict[str, bool]:
    """By the id of each branch that has rows in `switches`: whether one of them is open."""
    rows = zip(*(texts_of(tables, "switches", key) for key in ("branch", "state")), strict=True)
    is_open: dict[str, bool] = defaultdict(bool)
    for branch, state in rows:
        is_open[branch] |= state.lower() == "open"
    return dict(is_open)


def _refuse_switchgear(tables: Tables, ids: list[str], old: Values) -> None:
    is_open = open_by_switches(tables)
    for column in _SWITCHGEAR:
        values, cells = (
            old.get(("branches", column.name), {}),
            texts_of(tables, "branches", column.name),
        )
        for row, key in enumerate(ids):
            if key not in is_open or key not in values or not (cell := cells[row].lower()):
                continue
            allowed = [text for at, text in enumerate(column.choices) if at == values[key]]
            if cell not in allowed and cell != ("closed", "open")[is_open[key]]:
                text = mark(
                    "{column} of '{id}' was not changed, since it follows from its rows in "
                    "{source}. Make the change there."
                )
                cause = tr(text, column=column.name, id=key, source="switches")
                raise InputError(f"{Origin('branches').place(row)}: {cause}")


def _with_loads_agreed(tables: Tables, total: str, old: Values) -> Tables:
    """A bus's load is in its total, and again in its own phases or its rows in `phase_loads`."""
    ids, totals = texts_of(tables, "buses", "id"), cells_of(tables, "buses", total)
    phases = {name: cells_of(tables, "buses", name) for name in _PHASES[total]}
    old_totals, old_parts = (old.get(("buses", name), {}) for name in (total, f"phases_{total}"))
    changes: Changes = defaultdict(dict)
    for row, parts in _parts(tables, total).items():
        own = {name: _number(cells[row]) for name, cells in phases.items() if cell_text(cells[row])}
        now, was, parts_were = (
            _number(totals[row]),
            old_totals.get(ids[row]),
            old_parts.get(ids[row]),
        )
        if not cell_text(totals[row]):
            changes[total][row] = parts
        elif not math.isfinite(now + parts):
            continue  # The check of the cells names it.
        elif was is None or parts_were is None:
            if not now and (own or old):  # A new load, with 0 in place of its total.
                changes[total][row] = parts
            elif own and _overrules(own, now):
                raise _two_loads(row, ids[row], total, now, parts)
        elif is_same(parts, parts_were):
            for name, value in own.items() if not is_same(now, was) else ():
                changes[name][row] = value * now / was if was else None
        else:
            implied = was + (parts - parts_were) * (
                was / parts_were if parts_were and not own else 1
            )
            if is_same(now, was):
                changes[total][row] = implied
            elif _overrules(own, now) if own else not (_near(now, implied) or _near(now, parts)):
                raise _two_loads(row, ids[row], total, now, parts)
    return with_cells(tables, "buses", changes) if changes else tables


def _overrules(own: dict[str, float], total: float) -> bool:
    """Whether a bus's own phases would take the place of its total."""
    parts = sum(own.values())
    return (len(own) == 3 or abs(parts) >= abs(total)) and not _near(total, parts)


def _two_loads(row: int, bus: str, column: str, total: float, parts: float) -> InputError:
    cause = tr(
        "{column} of '{id}' is {total}, but its phases add up to {parts}. Make them agree, or "
        "empty {column} to have it follow them.",
        column=column,
        id=bus,
        total=as_typed(float(f"{total:.6g}")),
        parts=as_typed(float(f"{parts:.6g}")),
    )
    return InputError(f"{Origin('buses').place(row)}: {cause}")


def _parts(tables: Tables, total: str) -> dict[int, float]:
    """By row of `buses`: the sum of its loads by phase, if it has any."""
    sums: dict[int, float] = defaultdict(float)
    rows = {key: row for row, key in enumerate(texts_of(tables, "buses", "id"))}
    loads = texts_of(tables, "phase_loads", "bus"), cells_of(tables, "phase_loads", total)
    for bus, cell in zip(*loads, strict=True):
        if bus in rows:
            sums[rows[bus]] += _number(cell)
    for name in _PHASES[total]:
        for row, cell in enumerate(cells_of(tables, "buses", name)):
            if cell is not None and cell_text(cell):
                sums[row] += _number(cell)
    return sums


def _number(cell: Cell) -> float:
    return cell if isinstance(cell, float) else cell_number(cell)


def is_same(cell: Cell, value: float | None) -> bool:
    return value is not None and math.isclose(_number(cell), value, rel_tol=1e-9, abs_tol=1e-12)


def _near(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=TOLERANCE, abs_tol=1e-6)
