"""Make the tables of an earlier study file mean to this release what they meant to their own."""

from collections.abc import Mapping
from dataclasses import replace

from core.formats.report import ImportReport
from core.network.blanks import default_switch, with_devices_named, with_nameplates
from core.network.build import disagreements
from core.network.schema import (
    FAILURE_COLUMNS,
    FITTED_COLUMNS,
    PHASE_COLUMNS,
    RECORD_COLUMNS,
    Origin,
    Table,
    Tables,
    cell_text,
)
from core.network.table_reader import TableReader
from core.text import mark, number, tr, wording

#: By version and table: the columns that it added. Before, such a name was the user's own.
_ADDED: dict[int, Mapping[str, tuple[str, ...]]] = {
    3: PHASE_COLUMNS,
    5: {
        "buses": ("profile", "q_profile"),
        "branches": ("emergency_a", "end_temp_c", "from_tap", "to_tap"),
        "switches": ("earth_pickup_a", "breaking_ka"),
        "sources": ("sc_mva", "sc_max_mva", "rx", "rx_max"),
        "generators": ("profile", "energy_kwh", "sc_factor", "xd_pu"),
        "demand_response": ("profile",),
    },
    6: {
        "buses": FAILURE_COLUMNS,
        "branches": FAILURE_COLUMNS,
        "conductor_types": ("failures_per_km_year", "repair_hours"),
    },
    7: {"branches": ("nameplate_a",)},
    8: {
        "buses": ("feeder", "motor_sc_kva", "motor_rx"),
        "branches": ("assumed", "nameplate_kv"),
        "sources": ("assumed", "x0_x1", "x0_x1_max", "r0_x0", "r0_x0_max"),
        "generators": (
            *("assumed", "nameplate_kva", "nameplate_kv", "nameplate_pf"),
            *("locked_rotor_pu", "sc_rx", "q_profile"),
        ),
        "switches": ("assumed", "dead_only", "never_trips"),
    },
    9: {"branches": ("line_kind", "fault_indicator")},
    11: {
        "buses": (*FITTED_COLUMNS, *RECORD_COLUMNS),
        "branches": FITTED_COLUMNS,
        "conductor_types": ("price_per_km",),
    },
}
MOST_LISTED = 12
#: Ends the name of the column to which an edit that never took effect is moved.
SET_ASIDE = " (not used)"
_TO_MEND = mark(
    "{place}: {column} disagreed with {source}, which per-phase studies have always used. Its "
    "value is now in the column '{aside}'. If it is the right one, enter it again in the editor, "
    "or change {source}; then clear it there."
)
#: Before version 11, the import of a BDGD gave the buses these columns, and no study read them.
_BDGD_RECORD, _BDGD_SET = ("fic", "dic_h"), ("fec", "dec_h")


def upgraded(tables: Tables, report: ImportReport, version: int) -> Tables:
    """Return the tables of a study file of this version as today's."""
    for added in (columns for since, columns in _ADDED.items() if version < since):
        rename_own_columns(tables, added)
    return from_version_7(tables, report) if version < 8 else tables


def rename_own_columns(tables: Tables, added: Mapping[str, tuple[str, ...]]) -> None:
    """Add " (own)" to each column whose name a later version has taken, by table."""
    for name in added.keys() & tables.keys():
        taken, renamed = set(added[name]), {}
        if name == "buses" and taken.issuperset(_BDGD_RECORD) and _has_bdgd_record(tables[name]):
            taken.difference_update(_BDGD_RECORD)
        for key, cells in tables[name].columns.items():
            while key in renamed or key in taken:
                key += " (own)"
            renamed[key] = cells
        tables[name].columns = renamed


def _has_bdgd_record(buses: Table) -> bool:
    """Say whether `fic` and `dic_h` came from a BDGD, and still hold what a record may."""
    if not buses.columns.keys() >= {*_BDGD_RECORD, *_BDGD_SET}:
        return False
    reader = TableReader("", {"buses": Table({key: buses.columns[key] for key in _BDGD_RECORD})})
    reader.read("buses")
    return not any(problem.column in _BDGD_RECORD for problem in reader.problems)


def from_version_7(tables: Tables, report: ImportReport) -> Tables:
    """Write out the defaults that version 8 changed, and set aside edits that never took effect.

    An empty `switch` always meant a load-break switch, and an empty `nameplate_a` meant `max_a`.
    """
    if default_switch(tables) != "load_break":
        tables = with_devices_named(tables, "load_break")
    return _without_idle_edits(with_nameplates(tables), report)


def left_to_mend(tables: Tables, report: ImportReport) -> list[str]:
    """What the report says of the edits that were set aside, until the user has cleared them."""
    columns = (column for table in tables.values() for column in table.columns.items())
    waits = any(any(map(cell_text, cells)) for key, cells in columns if key.endswith(SET_ASIDE))
    return [entry for entry in report.left_out if waits and wording(entry) == _TO_MEND]


def _without_idle_edits(tables: Tables, report: ImportReport) -> Tables:
    """The study's orders rest on the per-phase tables, so those hold, and the report says so."""
    found, tables = disagreements(tables), dict(tables)
    for name in {each.table for each in found}:
        table = tables[name]
        tables[name] = replace(table, columns={key: table.cells(key) for key in table.columns})
    for at, each in enumerate(found):
        table, aside = tables[each.table], each.column + SET_ASIDE
        table.columns.setdefault(aside, [None] * len(table))[each.row] = each.given
        table.columns.setdefault(each.column, [None] * len(table))[each.row] = each.wanted
        if at < MOST_LISTED:
            text = tr(
                _TO_MEND,
                place=Origin(table.origin).place(each.row),
                column=each.column,
                source=each.source,
                aside=aside,
            )
            report.left_out.append(text)
    if (more := len(found) - MOST_LISTED) > 0:
        report.left_out.append(tr("{count} more cells were set aside so.", count=number(more)))
    return tables
