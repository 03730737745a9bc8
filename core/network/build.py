"""From unchecked tables to a `Network`, and back."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.errors import InputError, must_be
from core.network import phase_tables
from core.network.blanks import default_switch, with_devices_named
from core.network.conductors import FILLED, by_type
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
    PROFILE_COLUMNS,
    PROFILES,
    REQUIRED_TABLES,
    ROW_KINDS,
    SCHEMA,
    Cell,
    Column,
    Origin,
    Table,
    Tables,
    cell_text,
)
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
from core.text import as_typed, mark, tr

MOST_PROBLEMS = 1000
LARGEST_NUMBER = 1e15

_UNKNOWN = {
    "bus": mark("{column} '{value}' is an unknown bus."),
    "branch": mark("{column} '{value}' is an unknown branch."),
}


@dataclass(frozen=True)
class Problem:
    """Something wrong with a table; `row` counts its data rows from 0."""

    table: str
    row: int | None
    column: str | None
    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


def build_network(name: str, tables: Tables) -> Network:
    """Raise `InputError` for the first problem, with its place."""
    network, problems = check_tables(name, tables)
    if network is None:
        raise InputError(str(problems[0]))
    return network


def check_tables(name: str, tables: Tables) -> tuple[Network | None, list[Problem]]:
    """The network if the tables are sound, or else their problems."""
    reader = _Reader(name, tables)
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
    """The cells that contradict the per-phase tables. None are found while others are wrong."""
    has_phases = any(len(tables.get(name, Table())) for name in PHASE_TABLES)
    return _read_all(_Reader("", tables))[2] if has_phases else []


def to_tables(network: Network) -> Tables:
    """Every table with every column that its model has. No value, or no limit, is `None`."""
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
            if branches[key][row] == value:  # So that it goes on following its type.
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


class _Reader:
    def __init__(self, name: str, tables: Tables) -> None:
        self.tables, self.profiles = tables, tables.get(PROFILES, Table()).profiles
        self.problems: list[Problem] = []
        self.extras: dict[str, dict[str, tuple[Cell, ...]]] = {}
        self.origins = {table: Origin(name) for table in SCHEMA if table not in tables}
        self.origins |= {key: Origin(t.origin or key, t.row_numbers) for key, t in tables.items()}
        self.rows: dict[str, dict[str, int]] = {}  # by kind of column, and id

    def report(self, table: str, row: int | None, column: str | None, cause: str) -> None:
        if len(self.problems) < MOST_PROBLEMS:
            place = self.origins[table].place(row)
            self.problems.append(Problem(table, row, column, place, cause))

    def read(self, name: str) -> dict[str, Any]:
        table = self.tables.get(name, Table())
        count = len(table)
        if name in REQUIRED_TABLES and name not in self.tables:
            self.report(name, None, None, tr("the table '{table}' is missing.", table=name))
        elif name == "buses" and not count:
            self.report(name, None, None, tr("there is no bus."))
        elif name == "sources" and not count:
            self.report(name, None, None, tr("there is no source; name at least one source bus."))
        padded = {key: table.cells(key) for key in table.columns}
        columns = {}
        for column in SCHEMA[name]:
            cells = padded.pop(column.name, None)
            if cells is not None:
                values = self._values(name, column, cells)
            elif not column.required:
                values = [self._value(column, None)] * count
            else:
                values = []
                if count:
                    cause = tr("the column '{column}' is missing.", column=column.name)
                    self.report(name, None, column.name, cause)
            columns[column.name] = _typed(column, values)
        if padded:
            self.extras[name] = {key: tuple(cells) for key, cells in padded.items()}
        if kind := {"buses": "bus", "branches": "branch"}.get(name):
            self.rows[kind] = {text: row for row, text in enumerate(columns["id"])}
        return columns

    def _values(self, table: str, column: Column, cells: list[Cell]) -> list[Any]:
        if column.kind == "number" and _are_plain_numbers(column, cells):
            return [column.default if cell is None else cell for cell in cells]
        values = []
        unique = column is SCHEMA[table][0]
        seen = set()
        for row, cell in enumerate(cells):
            try:
                value = self._value(column, cell)
                if unique and value in seen:
                    text = cell_text(cell)
                    raise InputError(
                        tr("{column} '{value}' is repeated.", column=column.name, value=text)
                    )
            except InputError as error:
                self.report(table, row, column.name, str(error))
                value = 0
            else:
                if unique:
                    seen.add(value)
            values.append(value)
        return values

    def _value(self, column: Column, cell: Cell) -> Any:
        if cell is None or (isinstance(cell, str) and not cell.strip()):
            if column.default is None:
                raise InputError(tr("{column} is empty.", column=column.name))
            return column.choices.index(column.default) if column.choices else column.default
        if column.kind == "number":
            return _number(column, cell)
        text = cell_text(cell)
        if column.kind in _UNKNOWN:
            if text not in self.rows[column.kind]:
                raise InputError(tr(_UNKNOWN[column.kind], column=column.name, value=text))
            return self.rows[column.kind][text]
        if column.choices:
            if text.lower() not in column.choices:
                wanted = tr("one of {choices}", choices=", ".join(column.choices))
                raise _must_be(column, wanted, cell)
            return column.choices.index(text.lower())
        return text


def _read_all(
    reader: _Reader,
) -> tuple[ConductorTypes, dict[str, dict[str, Any]], list[Disagreement]]:
    if (kind := default_switch(reader.tables)) != "load_break":
        reader.tables = with_devices_named(reader.tables, kind)
    types = _fill_from_types(reader)
    given = reader.tables
    _await_phase_ohms(reader)
    columns = {table: reader.read(table) for table in SCHEMA if table != "conductor_types"}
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
        return np.array(list(map(_is_filled, given[table].cells(column))), bool)

    return types, columns, settle_equivalents(columns, read, is_given)


def _is_filled(cell: Cell) -> bool:
    return bool(cell.strip()) if isinstance(cell, str) else cell is not None


def _await_phase_ohms(reader: _Reader) -> None:
    """A branch with per-phase rows may leave its ohms empty. They are 0 until those are read."""
    rows = (reader.tables.get(name, Table()) for name in ("phase_lines", "phase_windings"))
    owners = {cell_text(cell) for table in rows for cell in table.cells("branch")}
    if owners and (table := reader.tables.get("branches")):
        waits = [cell_text(cell) in owners for cell in table.cells("id")]
        filled = {
            key: [
                0.0 if wait and not _is_filled(cell) else cell
                for wait, cell in zip(waits, table.cells(key), strict=True)
            ]
            for key in ("r_ohm", "x_ohm")
        }
        reader.tables = reader.tables | {"branches": replace(table, columns=table.columns | filled)}


def _fill_from_types(reader: _Reader) -> ConductorTypes:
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


def _are_plain_numbers(column: Column, cells: list[Cell]) -> bool:
    """A quick way past a column of sound numbers; any doubt is settled cell by cell."""
    given: list[Any] = cells if column.required else [cell for cell in cells if cell is not None]
    if not set(map(type, given)) <= {float}:
        return False
    values = np.array(given, np.float64)
    above = values > column.low if column.above_low else values >= column.low
    return bool((above & (values <= column.high) & (abs(values) < LARGEST_NUMBER)).all())


def _number(column: Column, cell: str | float) -> float:
    try:
        value = math.nan if isinstance(cell, str) and "_" in cell else float(cell)
    except (ValueError, OverflowError):
        value = math.nan
    if math.isinf(value) and value == column.default:
        return value
    if not abs(value) < LARGEST_NUMBER:
        raise _must_be(column, tr("a number"), cell)
    if column.above_low and value <= column.low:
        raise _must_be(column, tr("above {low}", low=as_typed(column.low)), cell)
    if value < column.low:
        raise _must_be(column, tr("at least {low}", low=as_typed(column.low)), cell)
    if value > column.high:
        raise _must_be(column, tr("at most {high}", high=as_typed(column.high)), cell)
    return value


def _must_be(column: Column, wanted: str, cell: Cell) -> InputError:
    return InputError(must_be(column.name, wanted, cell_text(cell)))


def _typed(column: Column, values: list[Any]) -> Any:
    if column.kind in ("id", "text"):
        return tuple(values)
    return np.array(values, {"number": np.float64, "flag": np.bool_}.get(column.kind, np.int64))


def _settle_phase_loads(buses: dict[str, Any]) -> None:
    """A total is the sum of its phases, unless it is more and leaves the rest to a blank phase."""
    for total, names in (("p_kw", PHASE_KW), ("q_kvar", PHASE_KVAR)):
        phases = np.array([buses[name] for name in names])
        given, summed = (~np.isnan(phases)).sum(axis=0), np.nansum(phases, axis=0)
        wins = (given == 3) | ((given > 0) & (abs(summed) >= abs(buses[total])))
        buses[total] = np.where(wins, summed, buses[total])


def _settle_switches(columns: dict[str, dict[str, Any]], table: Table) -> None:
    """A fuse needs a crew unless its row says otherwise, and rows decide their branch's state."""
    switches, state = columns["switches"], columns["branches"]["state"]
    given = np.array([bool(cell_text(cell)) for cell in table.cells("remote")], bool)
    switches["remote"] &= given | (switches["kind"] != ROW_KINDS.index("fuse"))
    state[switches["branch"]] = 0
    np.maximum.at(state, switches["branch"], switches["state"])


def _check_profile_names(reader: _Reader, columns: dict[str, dict[str, Any]]) -> None:
    """With no profiles the names wait, so that the profiles can come from a file of their own."""
    if not (profiles := reader.profiles):
        return
    for table, column in PROFILE_COLUMNS.values():
        for row, cell in enumerate(columns[table][column]):
            try:
                profiles.terms(cell)
            except KeyError as error:
                cause = tr("there is no profile '{id}'.", id=error.args[0][:60])
                reader.report(table, row, column, cause)


def _check_across_columns(reader: _Reader, columns: dict[str, dict[str, Any]]) -> None:
    buses, branches = columns["buses"], columns["branches"]
    contracts, switches = columns["demand_response"], columns["switches"]
    generators, sources = columns["generators"], columns["sources"]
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
