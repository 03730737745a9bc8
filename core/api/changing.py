"""A network as plain tables, and a checked network from tables that a user has changed."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from core.api import as_read
from core.api.as_read import AS_READ
from core.api.cells import table_of
from core.api.keyword import nearest, wrong_type
from core.api.present_state import present_table, unmarked, with_present_table, with_state_of
from core.api.sealed import IMPORTED, imported_table, report_in
from core.api.unused import unread_columns, without_effect
from core.edits.places import DEGREES
from core.edits.rows import texts_of
from core.errors import InputError, must_be
from core.formats.load import collector_paused
from core.formats.report import Answers, ImportReport
from core.formats.tables.profiles import as_cells
from core.formats.times import make_profiles
from core.network.build import check_tables, to_tables
from core.network.conductors import LENGTH
from core.network.model import Network
from core.network.public import PlainTable
from core.network.schema import (
    PRESENT_STATE,
    PROFILES,
    SCHEMA,
    Cell,
    Origin,
    Table,
    Tables,
    cell_number,
    cell_text,
)
from core.network.table_reader import LARGEST_NUMBER, Problem
from core.network.tables import NetworkTables
from core.text import joined, mark, tr

_KEYS = {name: columns[0].name for name, columns in SCHEMA.items()}
_KEYS |= {PROFILES: "time", AS_READ: "", IMPORTED: "", PRESENT_STATE: ""}
#: The fields of a `Network` that its tables decide. It keeps the others through a change.
_FROM_TABLES = {item.name for item in fields(NetworkTables)}
_FROM_TABLES |= {"extras", "origins", "conductor_types", "profiles", "open_as_read"}


def tables_of(network: Network) -> dict[str, PlainTable]:
    """A number that is not given, or that is no limit, is NaN. A text that is not given is None."""
    with collector_paused():
        tables = to_tables(network)
        recorded = as_read.record(network, tables)
        profiles = as_cells(network.profiles) if network.profiles else Table({"time": []})
        plain = {
            name: _plain(name, table) for name, table in (tables | {PROFILES: profiles}).items()
        }
    plain[AS_READ] = recorded
    if imported := imported_table(network):
        plain[IMPORTED] = imported
    if present := present_table(network):
        plain[PRESENT_STATE] = present
        plain["sources"][PRESENT_STATE] = ["yes"] * len(network.sources)
    return plain


def _plain(name: str, table: Table) -> PlainTable:
    numeric = {column.name for column in SCHEMA.get(name, ()) if column.kind == "number"}
    numeric = {*table.columns} - {"time"} if name == PROFILES else numeric
    plain: PlainTable = {
        column: [math.nan if cell is None else cell for cell in cells]
        if column in numeric
        else cells
        for column, cells in table.columns.items()
    }
    for column in plain.keys() & {LENGTH.name, *DEGREES}:  # A CSV file gives these as text.
        if all(math.isfinite(cell_number(cell)) or not cell_text(cell) for cell in plain[column]):
            plain[column] = [*map(cell_number, plain[column])]
    return plain


def network_from_tables(tables: Mapping[str, Any], name: str = "network") -> Network:
    """Return the checked network of these tables, which are given by name.

    Each is a data frame, a dictionary of columns or a list of rows. `buses`, `branches` and
    `sources` are required. Raises `InputError`, with the table, the row and the cause, for a cell
    that is wrong. To change a network that you have, use its `with_tables`.
    """
    with collector_paused():
        given = _read(tables)
        present, imported = given.pop(PRESENT_STATE, None), given.pop(IMPORTED, None)
        old = as_read.values_in(given.pop(AS_READ, Table()))
        network = _built(str(name), unmarked(given) if present else given, old, warn_level=3)
    report = report_in(imported) if imported else ImportReport()
    unread = unread_columns(network, old if imported else {})
    report.unread |= {".".join(column): count for column, count in unread.items()}
    network = replace(network, import_report=report.kept())
    return with_present_table(network, present) if present else network


def with_tables(network: Network, tables: Mapping[str, Any], named: Mapping[str, Any]) -> Network:
    with collector_paused():
        given, own = _read(tables) | _read(named), to_tables(network)
        recorded = Table(as_read.record(network, own))
        old = as_read.values_in(given.pop(AS_READ, recorded))
        given.pop(IMPORTED, None)  # The network keeps its own.
        kept, present = present_table(network), given.pop(PRESENT_STATE, None)
        if present and not (kept and {*present.cells("record")} == {*kept["record"]}):
            text = mark("{table} is not this network's. Leave it out: the network keeps its own.")
            raise InputError(tr(text, table=PRESENT_STATE))
        every = own | (unmarked(given) if kept else given)
        return _in_place_of(network, _built(network.name, every, old, warn_level=4))


def with_changes(network: Network, changes: Sequence[Any]) -> Network:
    from core.api.works import checked_works
    from core.variants.build import build
    from core.variants.changes import Change

    for change in changes:
        if not isinstance(change, Change):
            raise wrong_type("change", "core.NewTie | core.Reconductor | core.RemoteSwitch", change)
    return _in_place_of(network, build(network, checked_works(changes)).network)


def with_profiles_from(network: Network, path: str, answers: Answers) -> Network:
    from core.formats.meters.read import with_profiles

    tables = with_profiles(to_tables(network), Path(path), ImportReport(answers=answers))
    changed = _in_place_of(network, _built(network.name, tables, {}))
    return replace(changed, inputs=(*network.inputs, str(Path(path).absolute())))


def _in_place_of(old: Network, new: Network) -> Network:
    kept = {f.name: getattr(old, f.name) for f in fields(Network) if f.name not in _FROM_TABLES}
    return with_state_of(old, replace(new, **kept, open_as_read=_normally_open(new)))


def _normally_open(network: Network) -> tuple[str, ...]:
    return tuple(network.devices.ids(~network.devices.closed))


def _read(tables: Mapping[str, Any]) -> Tables:
    if not isinstance(tables, Mapping):
        raise wrong_type("tables", tr("a dictionary of tables by name"), tables)
    read = {}
    for name, given in tables.items():
        if name not in _KEYS:
            unknown = tr("A network has no table '{name}'.", name=name)
            raise InputError(joined([unknown, nearest(str(name), _KEYS)]))
        if name == "settings" and isinstance(given, Mapping) and "name" not in given:
            given = {"name": [*given], "value": [*given.values()]}
        read[name] = table = table_of(name, given, _KEYS[name])
        known = {column.name for column in SCHEMA.get(name, ())}
        for column in table.columns.keys() - known:
            if column.lower() in known and any(table.columns[column]):
                unknown = tr("{table} has no column '{name}'.", table=name, name=column)
                raise InputError(joined([unknown, nearest(column, known)]))
    if PROFILES in read:
        read[PROFILES] = _profiles(read[PROFILES])
    return read


def _profiles(table: Table) -> Table:
    """An empty cell is a gap."""
    if not len(table):
        return Table()
    if "time" not in table.columns:
        cause = tr("the column '{column}' is missing.", column="time")
        raise InputError(f"{PROFILES}: {cause}")
    names, place = [name for name in table.columns if name != "time"], Origin(PROFILES).place
    factors = np.empty((len(table), len(names)))
    for at, name in enumerate(names):
        cells = table.columns[name]
        factors[:, at] = [c if isinstance(c, float) else cell_number(c) for c in cells]
        for row in np.flatnonzero(~(abs(factors[:, at]) < LARGEST_NUMBER)).tolist():
            if cell_text(cells[row]):
                raise InputError(f"{place(row)}: {must_be(name, tr('a number'), cells[row])}")
    times = list(map(cell_text, table.columns["time"]))
    return Table(profiles=make_profiles(names, times, factors, place, ImportReport()))


def _built(name: str, tables: Tables, old: as_read.Values, warn_level: int = 0) -> Network:
    """With a `warn_level`, the caller that far up is warned of whatever has no effect."""
    _refuse_ties_without_switch(tables)
    tables = as_read.with_changes_followed(tables, old)
    network, problems = check_tables(name, tables)
    if network is None and old:
        network, problems = check_tables(name, tables := as_read.with_ohms_followed(tables, old))
    if network is None:
        raise InputError(_message(problems, tables))
    for sentence in without_effect(network, tables, old) if warn_level else ():
        warnings.warn(sentence, stacklevel=warn_level)
    return replace(network, open_as_read=_normally_open(network))


def _refuse_ties_without_switch(tables: Tables) -> None:
    """Where `switches` has rows, an empty `switch` cell means none, and no plan could close it."""
    if not (switched := set(texts_of(tables, "switches", "branch"))):
        return
    cells = (texts_of(tables, "branches", column) for column in ("id", "state", "switch"))
    for row, (name, state, switch) in enumerate(zip(*cells, strict=True)):
        if state.lower() == "open" and not switch and name not in switched:
            text = mark(
                "'{id}' is open, but has no switch. Give it a row in switches, or set its switch "
                "to load_break, or to none if no plan may close it."
            )
            raise InputError(f"{Origin('branches').place(row)}: {tr(text, id=name)}")


def _message(problems: list[Problem], tables: Tables) -> str:
    """A data frame's rows may be labelled otherwise than from 1, so the row's id is given too."""
    first = problems[0]
    key: Cell = (
        None if first.row is None else tables[first.table].cells(_KEYS[first.table])[first.row]
    )
    named = f" ({_KEYS[first.table]} '{cell_text(key)[:60]}')" if cell_text(key) else ""
    return f"{first.place}{named}: {first.cause}"
