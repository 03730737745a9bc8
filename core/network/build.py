"""Conversion between unchecked tables and a `Network`."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from core.errors import InputError, must_be
from core.network import phase_tables
from core.network.blanks import default_switch, with_devices_named
from core.network.conductors import FILLED, by_type
from core.network.lists import distinct
from core.network.model import Flags, Network
from core.network.phase_checks import check_phases
from core.network.phase_equivalents import Disagreement, settle_equivalents
from core.network.schema import (
    LOAD_CLASSES,
    NO_SWITCH,
    PHASE_COLUMNS,
    PHASE_KVAR,
    PHASE_KW,
    PHASE_TABLES,
    PRESENT_STATE,
    PROFILE_COLUMNS,
    PROFILES,
    ROW_KINDS,
    SCHEMA,
    Cell,
    Column,
    Table,
    Tables,
    cell_text,
)
from core.network.table_reader import Problem, TableReader
from core.network.tables import (
    NO_TYPES,
    ONE_LEVEL,
    Branches,
    Buses,
    ConductorTypes,
    Contracts,
    Generators,
    Levels,
    Sources,
    Switches,
)
from core.text import tr


def build_network(name: str, tables: Tables) -> Network:
    """Return the network, or raise `InputError` for the first problem, with its place."""
    network, problems = check_tables(name, tables)
    if network is None:
        raise InputError(str(problems[0]))
    return network


def check_tables(name: str, tables: Tables) -> tuple[Network | None, list[Problem]]:
    """Return the network if the tables are sound, or else their problems."""
    reader = TableReader(name, tables)
    types, columns, found = _read_all(reader)
    for each in found:
        reader.report(each.table, each.row, each.column, each.cause)
    if reader.problems:
        return None, reader.problems
    _settle_switches(columns, tables.get("switches", Table()))
    levels = Levels(**columns["levels"])
    settings = columns["settings"]
    return Network(
        name,
        Buses(**columns["buses"]),
        Branches(**columns["branches"]),
        Switches(**columns["switches"]),
        Sources(**columns["sources"]),
        Generators(**columns["generators"]),
        Contracts(**columns["demand_response"]),
        levels if len(levels) else ONE_LEVEL,
        dict(zip(settings["name"], settings["value"], strict=True)),
        phase_tables.PhaseLines(**columns["phase_lines"]),
        phase_tables.Windings(**columns["phase_windings"]),
        phase_tables.PhaseLoads(**columns["phase_loads"]),
        phase_tables.Shunts(**columns["phase_shunts"]),
        phase_tables.Regulators(**columns["phase_regulators"]),
        reader.extras,
        reader.origins,
        types,
        reader.profiles,
    ), []


def disagreements(tables: Tables) -> list[Disagreement]:
    """Return the cells that contradict the per-phase tables.

    None are found while other cells are wrong.
    """
    has_phases = any(len(tables.get(name, Table())) for name in PHASE_TABLES)
    return _read_all(TableReader("", tables))[2] if has_phases else []


def to_tables(network: Network) -> Tables:
    """Return every table, with every column that the network's model has.

    A cell with no value, or no limit, is `None`.
    """
    tables = {}
    for name, every in SCHEMA.items():
        unused = () if network.per_phase else PHASE_COLUMNS.get(name, ())
        columns = [column for column in every if column.name not in unused]
        cells: dict[str, list[Cell]]
        if name == "settings":
            cells = {"name": list(network.settings), "value": list(network.settings.values())}
        elif name == "levels" and network.levels is ONE_LEVEL:
            cells = {column.name: [] for column in columns}
        else:
            source = getattr(network, name)
            cells = {c.name: _cells(network, c, getattr(source, c.name)) for c in columns}
        cells |= {key: list(extra) for key, extra in network.extras.get(name, {}).items()}
        tables[name] = Table(cells)
    branches = tables["branches"].columns
    for row, given in by_type(network.conductor_types, branches):
        for key, value in given.items() if isinstance(given, dict) else ():
            if branches[key][row] == value:  # An empty cell goes on following its type.
                branches[key][row] = None
    return tables | ({PROFILES: Table(profiles=network.profiles)} if network.profiles else {})


def _cells(network: Network, column: Column, values: Any) -> list[Cell]:
    if column.kind == "bus":
        return list(network.buses.ids(values))
    if column.kind == "branch":
        return list(network.branches.ids(values))
    if column.choices:
        return [column.choices[code] for code in values.tolist()]
    if column.kind == "number":
        return [value if math.isfinite(value) else None for value in values.tolist()]
    return [value or None for value in values] if column.kind == "text" else list(values)


def _read_all(
    reader: TableReader,
) -> tuple[ConductorTypes, dict[str, dict[str, Any]], list[Disagreement]]:
    if (kind := default_switch(reader.tables)) != "load_break":
        reader.tables = with_devices_named(reader.tables, kind)
    types = _fill_from_types(reader)
    given = reader.tables
    _zero_phase_ohms(reader)
    columns = {table: reader.read(table) for table in SCHEMA if table != "conductor_types"}
    _refuse_lost_tags(reader)
    if reader.problems:
        return types, columns, []
    _settle_phase_loads(columns["buses"])
    _check_across_columns(reader, columns)
    _check_profile_names(reader, columns)
    findings, read = check_phases(columns)
    for finding in findings:
        reader.report(*finding)
    if reader.problems or not any(columns[name]["id"] for name in PHASE_TABLES):
        return types, columns, []

    def is_given(table: str, column: str) -> Flags:
        return _filled(given[table].cells(column))

    return types, columns, settle_equivalents(columns, read, is_given)


def _refuse_lost_tags(reader: TableReader) -> None:
    if _filled(reader.tables.get("sources", Table()).cells(PRESENT_STATE)).any():
        cause = tr(
            "these tables come from a study with a present state, and its tags would be lost. In "
            "Python, keep the table 'present_state' with them, or use network.with_tables. To "
            "study the network as built, remove the column 'present_state'."
        )
        reader.report("sources", None, PRESENT_STATE, cause)


def _filled(cells: list[Cell]) -> Flags:
    blank = {cell for cell in set(cells) if isinstance(cell, str) and not cell.strip()} | {None}
    return ~np.fromiter(map(blank.__contains__, cells), bool, len(cells))


def _zero_phase_ohms(reader: TableReader) -> None:
    """Put 0 in the empty ohms of branches with per-phase rows, until those rows are read."""
    rows = [reader.tables.get(name, Table()) for name in ("phase_lines", "phase_windings")]
    if not (any(rows) and (table := reader.tables.get("branches"))):
        return
    ohms = {key: table.cells(key) for key in ("r_ohm", "x_ohm")}
    empty = [(key, row) for key in ohms for row in np.flatnonzero(~_filled(ohms[key])).tolist()]
    if empty:
        owners = {cell_text(cell) for each in rows for cell in each.cells("branch")}
        ids = table.cells("id")
        for key, row in empty:
            if cell_text(ids[row]) in owners:
                ohms[key][row] = 0.0
        reader.tables = reader.tables | {"branches": replace(table, columns=table.columns | ohms)}


def _fill_from_types(reader: TableReader) -> ConductorTypes:
    """Fill the empty cells of the branches that name a conductor type."""
    types = ConductorTypes(**reader.read("conductor_types"))
    if not (len(types) and (table := reader.tables.get("branches"))):
        return types
    filled = {key: table.cells(key) for key in FILLED}
    for row, given in by_type(NO_TYPES if reader.problems else types, table.columns):
        if isinstance(given, tuple):
            reader.report("branches", row, *given)
        for key in (key for key in FILLED if not cell_text(filled[key][row])):
            filled[key][row] = given[key] if isinstance(given, dict) else 1.0
    reader.tables = reader.tables | {"branches": replace(table, columns=table.columns | filled)}
    return types


def _settle_phase_loads(buses: dict[str, Any]) -> None:
    """Make each bus's total load the sum of its phases.

    A total that is larger than that sum is kept if a phase is blank, and that phase has the rest.
    """
    for total, names in (("p_kw", PHASE_KW), ("q_kvar", PHASE_KVAR)):
        phases = np.array([buses[name] for name in names])
        given, summed = (~np.isnan(phases)).sum(axis=0), np.nansum(phases, axis=0)
        wins = (given == 3) | ((given > 0) & (abs(summed) >= abs(buses[total])))
        buses[total] = np.where(wins, summed, buses[total])


def _settle_switches(columns: dict[str, dict[str, Any]], table: Table) -> None:
    """Give each branch the state of its switches, and make fuses manual by default."""
    switches, state = columns["switches"], columns["branches"]["state"]
    given = np.array([bool(cell_text(cell)) for cell in table.cells("remote")], bool)
    switches["remote"] &= given | (switches["kind"] != ROW_KINDS.index("fuse"))
    state[switches["branch"]] = 0
    np.maximum.at(state, switches["branch"], switches["state"])


def _check_profile_names(reader: TableReader, columns: dict[str, dict[str, Any]]) -> None:
    """Report the cells that name an unknown profile.

    Without profiles nothing is checked, since they may come later from a file of their own.
    """
    if not (profiles := reader.profiles):
        return
    for table, column in PROFILE_COLUMNS.values():
        cells, which = distinct(columns[table][column])
        causes = {}
        for at, cell in enumerate(cells):
            try:
                profiles.terms(cell)
            except KeyError as error:
                causes[at] = tr("there is no profile '{id}'.", id=error.args[0][:60])
        for row in np.flatnonzero(np.isin(which, list(causes))).tolist():
            reader.report(table, row, column, causes[which[row]])


def _check_across_columns(reader: TableReader, columns: dict[str, dict[str, Any]]) -> None:
    buses, branches = columns["buses"], columns["branches"]
    contracts, switches = columns["demand_response"], columns["switches"]
    generators, sources = columns["generators"], columns["sources"]
    is_arm = buses["internal"][branches["from_bus"]] | buses["internal"][branches["to_bus"]]
    for row in np.flatnonzero((branches["r_ohm"] < 0) & ~is_arm).tolist():
        cell = reader.tables["branches"].columns["r_ohm"][row]
        reader.report("branches", row, "r_ohm", must_be("r_ohm", tr("at least {low}", low=0), cell))
    has_own = branches["switch"] != NO_SWITCH
    has_own[switches["branch"]] = False
    taken = {name for name, own in zip(branches["id"], has_own.tolist(), strict=True) if own}
    checks = (
        (
            "switches",
            "id",
            np.array([name in taken for name in switches["id"]], bool),
            tr("the id is repeated: the switch of the branch with this id has it too."),
        ),
        (
            "generators",
            "min_kw",
            (generators["min_kw"] > generators["max_kw"])
            | (generators["min_kvar"] > generators["max_kvar"]),
            tr("the least output is above the most."),
        ),
        (
            "sources",
            "sc_max_mva",
            sources["sc_max_mva"] < sources["sc_mva"],
            tr("the greatest fault level is below the least."),
        ),
        (
            "branches",
            "to_bus",
            branches["from_bus"] == branches["to_bus"],
            tr("the branch starts and ends at the same bus."),
        ),
        (
            "buses",
            "residential",
            sum(buses[name] for name in LOAD_CLASSES) > 1.02,  # Rounded shares may reach 1.01.
            tr("the residential, commercial and industrial shares add up to more than 1."),
        ),
        (
            "demand_response",
            "p_kw",
            contracts["p_kw"] > np.maximum(buses["p_kw"][contracts["bus"]], 0) + 1e-6,
            tr("the block is larger than the load of its bus."),
        ),
    )
    for table, column, wrong, cause in checks:
        for row in np.flatnonzero(wrong).tolist():
            reader.report(table, row, column, cause)
