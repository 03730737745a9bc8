"""What can be wrong within and between the per-phase tables, once each cell has its type."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from core.errors import is_unknown, must_be
from core.network.cells import (
    node_lists,
    number_lists,
    pair_lists,
    read_nodes,
    read_numbers,
    read_pairs,
)
from core.network.lists import Lists
from core.network.schema import SENSED_PHASES, SHUNT_CONTROLS
from core.text import mark, tr

Columns = dict[str, dict[str, Any]]
#: A table, a row, a column and the cause.
Finding = tuple[str, int, str, str]

_NODES = node_lists, read_nodes, mark("nodes such as 'a b c n'")
_PAIRS = pair_lists, read_pairs, mark("pairs of nodes such as 'a-g b-g c-g'")
_NUMBERS = number_lists, read_numbers, mark("numbers with spaces between them")
#: This gives, by table and column, the column's reader, a cell's reader, and what a cell must be.
_READERS: dict[str, dict[str, tuple[Callable[[Any], Lists], Callable[[str], Any], str]]] = {
    "sources": {"nodes": _NODES, "phase_factor": _NUMBERS, "phase_deg": _NUMBERS},
    "generators": {"nodes": _PAIRS},
    "phase_lines": dict.fromkeys(("from_nodes", "to_nodes", "open_from", "open_to"), _NODES)
    | dict.fromkeys(("r_ohm", "x_ohm", "b_us"), _NUMBERS),
    "phase_windings": {"nodes": _PAIRS, "x_pct": _NUMBERS},
    "phase_loads": {"nodes": _PAIRS},
    "phase_shunts": {"nodes": _PAIRS, "b_us": _NUMBERS, "g_us": _NUMBERS},
    "phase_regulators": {"watch_nodes": _PAIRS},
}


def check_phases(columns: Columns) -> tuple[list[Finding], Columns]:
    """Return what is wrong, and the values that the text cells hold, as `Lists`."""
    read: Columns = {table: {} for table in _READERS}
    found = []
    for table, readers in _READERS.items():
        for column, (read_column, read_cell, wanted) in readers.items():
            try:
                read[table][column] = read_column(columns[table][column])
            except (ValueError, OverflowError):
                for row, text in enumerate(columns[table][column]):
                    try:
                        read_cell(text)
                    except (ValueError, OverflowError):
                        found.append((table, row, column, must_be(column, tr(wanted), text)))
    found = found or [
        *_sizes(columns, read),
        *_windings(columns, read),
        *_regulators(columns, read),
        *_shunt_controls(columns),
    ]
    return found, read


def _wrong_size(table: str, row: int, column: str, given: int, wanted: int) -> Finding:
    cause = tr(
        "{column} has {count} values, but needs {wanted}.",
        column=column,
        count=int(given),
        wanted=int(wanted),
    )
    return table, row, column, cause


def _sizes(columns: Columns, read: Columns) -> Iterator[Finding]:
    lines = read["phase_lines"]
    order = lines["from_nodes"].sizes
    sizes = {"to_nodes": order} | dict.fromkeys(
        ("r_ohm", "x_ohm", "b_us"), order * (order + 1) // 2
    )
    given, wanted = np.array([lines[name].sizes for name in sizes]), np.array([*sizes.values()])
    for row, at in np.argwhere(((given != 0) & (given != wanted)).T).tolist():
        column = list(sizes)[at]
        yield _wrong_size("phase_lines", row, column, given[at, row], wanted[at, row])
    for table, names in (("phase_shunts", "b_us g_us"), ("sources", "phase_factor phase_deg")):
        for row, nodes in enumerate(read[table]["nodes"].sizes.tolist()):
            for column in names.split():
                if (size := len(read[table][column][row])) not in (0, 1, nodes or 3):
                    yield _wrong_size(table, row, column, size, nodes or 3)
    loads = columns["phase_loads"]
    for row in (
        (loads["v_low_pu"] > loads["v_min_pu"]) | (loads["v_min_pu"] > loads["v_max_pu"])
    ).nonzero()[0]:
        yield "phase_loads", row, "v_min_pu", tr("v_low_pu, v_min_pu and v_max_pu must rise.")


def _windings(columns: Columns, read: Columns) -> Iterator[Finding]:
    table, branches = columns["phase_windings"], columns["branches"]
    nodes, x_pct = (read["phase_windings"][key].sizes.tolist() for key in ("nodes", "x_pct"))
    units: dict[str, list[int]] = {}
    for row, name in enumerate(table["transformer"]):
        earlier = units.setdefault(name, [])
        first, branch = (earlier or [row])[0], table["branch"][row]
        if nodes[row] != nodes[first]:
            yield _wrong_size("phase_windings", row, "nodes", nodes[row], nodes[first])
        if x_pct[row] != len(earlier):
            yield _wrong_size("phase_windings", row, "x_pct", x_pct[row], len(earlier))
        ends = branches["from_bus"][branch], branches["to_bus"][branch]
        if branch != table["branch"][first] or table["bus"][row] not in ends:
            cause = tr("a transformer's windings must be at the ends of one branch.")
            yield "phase_windings", row, "bus", cause
        earlier.append(row)
    for rows in units.values():
        if len(set(table["bus"][rows].tolist())) < 2:
            cause = tr("the transformer needs a winding at each end of its branch.")
            yield "phase_windings", rows[0], "transformer", cause


def _unknown(table: str, row: int, column: str, value: str) -> Finding:
    return table, row, column, is_unknown(column, value)


def _regulators(columns: Columns, read: Columns) -> Iterator[Finding]:
    name, table = "phase_regulators", columns["phase_regulators"]
    if not table["id"]:
        return
    windings = {text: row for row, text in enumerate(columns["phase_windings"]["id"])}
    known = {"winding": windings, "tap_winding": windings, "watch_bus": set(columns["buses"]["id"])}
    for row, winding in enumerate(table["winding"]):
        for column, ids in known.items():
            if (value := table[column][row]) and value not in ids:
                yield _unknown(name, row, column, value)
        if winding in windings:
            coils = len(read["phase_windings"]["nodes"][windings[winding]])
            if (phase := SENSED_PHASES[table["phase"][row]]).isdigit() and int(phase) > coils:
                yield name, row, "phase", must_be("phase", tr("at most {high}", high=coils), phase)
            if (watched := len(read[name]["watch_nodes"][row])) not in (0, coils):
                yield _wrong_size(name, row, "watch_nodes", watched, coils)
        if table["min_tap"][row] > table["max_tap"][row]:
            yield name, row, "min_tap", tr("the lowest tap is above the highest.")


def _shunt_controls(columns: Columns) -> Iterator[Finding]:
    name, table = "phase_shunts", columns["phase_shunts"]
    if not table["id"]:
        return
    lines, branches, buses = columns["phase_lines"], columns["branches"], columns["buses"]["id"]
    ends = {
        text: (buses[branches["from_bus"][branch]], buses[branches["to_bus"][branch]])
        for text, branch in zip(lines["id"], lines["branch"].tolist(), strict=True)
    }
    windings = columns["phase_windings"]
    ends |= {
        text: (buses[bus],) * 2 for text, bus in zip(windings["id"], windings["bus"], strict=True)
    }
    for row, (watch, bus) in enumerate(zip(table["watch"], table["watch_bus"], strict=True)):
        if watch and watch not in ends:
            yield _unknown(name, row, "watch", watch)
        elif bus and bus not in (ends[watch] if watch else buses):
            yield _unknown(name, row, "watch_bus", bus)
        elif not watch and SHUNT_CONTROLS[table["control"][row]] not in ("none", "voltage"):
            yield name, row, "watch", tr("{column} is empty.", column="watch")
