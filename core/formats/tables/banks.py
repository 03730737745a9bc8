"""*Banks*: single-phase lines or switches side by side, which become one branch."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from core.formats.banks import ARE_BANKS
from core.formats.draft import SETTINGS
from core.formats.report import ImportReport, note
from core.network import guesses
from core.network.build import check_tables
from core.network.cells import matrix_text
from core.network.conductors import TYPE
from core.network.model import Network
from core.network.schema import PHASE_SETS, SCHEMA, Cell, Table, Tables, cell_number, cell_text
from core.powerflow.phases.ports import plain_ohms

Row = dict[str, Cell]
#: A bank leaves these cells empty, so that they follow its members' rows in `phase_lines`.
FROM_LINES = ("r_ohm", "x_ohm", "b_us", "g_us", "shift_deg", "r0_ohm", "x0_ohm", TYPE.name)


def merge_banks(tables: Tables, report: ImportReport) -> Tables:
    """Return the tables with each bank as one branch, whose members are switched together.

    Each member keeps its own impedance as a row of `phase_lines`.
    """
    phases = tables["branches"].columns["phases"]
    network = check_tables("", tables)[0] if set(phases) - {None, "", "abc"} else None
    if not network or not (banks := _find(network)):
        return tables
    rows = {
        name: dict(enumerate(tables.get(name, Table()).records()))
        for name in ("branches", "switches")
    }
    lines = tables.get("phase_lines", Table()).records()
    for bank in banks:
        branch = _merged(rows["branches"], "branches", bank)
        branch["phases"] = "".join(
            sorted("".join(PHASE_SETS[p] for p in network.branches.phases[bank]))
        )
        branch |= dict.fromkeys(branch.keys() & FROM_LINES)
        if "emergency_a" in branch:
            most_a = np.fmax(network.branches.max_a[bank], network.branches.emergency_a[bank]).min()
            branch["emergency_a"] = float(most_a) if np.isfinite(most_a) else None
        lines += [_line(network, row) | {"branch": branch["id"]} for row in bank]
        poles = (np.flatnonzero(network.switches.branch == row).tolist() for row in bank)
        for together in zip(*poles, strict=True):
            _merged(rows["switches"], "switches", list(together))["branch"] = branch["id"]
    note(report.assumed, ARE_BANKS, (cell_text(rows["branches"][bank[0]]["id"]) for bank in banks))
    merged = {name: _table(tables[name], kept) for name, kept in rows.items() if kept}
    return tables | merged | {"phase_lines": _table(Table(), dict(enumerate(lines)))}


def _find(network: Network) -> list[list[int]]:
    """Return the groups of lines between two buses that share no phase and have like switchgear."""
    branches, devices, kv = network.branches, network.devices, network.buses.kv
    is_line = (kv[branches.from_bus] == kv[branches.to_bus]) & (branches.ratio == 1)
    beside: dict[object, list[int]] = defaultdict(list)
    for row in np.flatnonzero(network.wiring.plain & is_line & (branches.phases > 0)).tolist():
        gear = tuple(
            (
                devices.kind[d],
                devices.state[d],
                devices.remote[d],
                devices.locked[d],
                devices.row[d] < 0,
            )
            for d in devices.on(row)
        )
        at = tuple(network.device_bus(d) for d in devices.on(row) if devices.end[d])
        bank = beside[frozenset((branches.from_bus[row], branches.to_bus[row])), gear, at]
        taken = "".join(PHASE_SETS[branches.phases[other]] for other in bank)
        if set(taken).isdisjoint(PHASE_SETS[branches.phases[row]]):
            bank.append(row)
    return [bank for bank in beside.values() if len(bank) > 1]


def _table(old: Table, rows: dict[int, Row]) -> Table:
    keys = dict.fromkeys(key for row in rows.values() for key in row)
    numbers = old.row_numbers and [old.row_numbers[at] for at in rows]
    columns = {key: [row.get(key) for row in rows.values()] for key in keys}
    return replace(old, columns=columns, row_numbers=numbers)


def _merged(rows: dict[int, Row], table: str, members: list[int]) -> Row:
    """Merge rows into the first, and return it.

    It takes their ids, their least ratings, the sum of their failures and the user's own cells.
    """
    group = [rows[members[0]], *(rows.pop(at) for at in members[1:])]
    known = {column.name for column in SCHEMA[table]} - {"id"}
    for key in group[0]:
        cells = [row[key] for row in group if row[key] not in (None, "")]
        if key in ("max_a", *SETTINGS) and cells:
            group[0][key] = min(map(cell_number, cells))
        elif key == "failures_per_year" and cells:
            group[0][key] = sum(map(cell_number, cells))
        elif key == "line_kind" and "cable" in cells:
            group[0][key] = "cable"
        elif key == "assumed":
            group[0][key] = guesses.together(map(cell_text, cells))
        elif key not in known and cells:
            texts = dict.fromkeys(map(cell_text, cells))
            group[0][key] = " + ".join(texts) if len(texts) > 1 else cells[0]
    return group[0]


def _line(network: Network, row: int) -> Row:
    phases = PHASE_SETS[network.branches.phases[row]]
    z_ohm = plain_ohms(network.branches, np.array([row]), len(phases))[0]
    b_us = network.branches.b_us[row] * np.eye(len(phases))
    line: Row = {"id": network.branches.id[row], "from_nodes": " ".join(phases)}
    matrices = {"r_ohm": z_ohm.real, "x_ohm": z_ohm.imag, "b_us": b_us}
    return line | {name: matrix_text(matrix.tolist()) for name, matrix in matrices.items()}
