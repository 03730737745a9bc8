"""Tell the user's work from the data in a study that has no record of its import.

Only what the new file says nothing about can safely be taken for the user's. Every other difference
may just as well be last year's data, so it is left for the user to decide.
"""

from collections.abc import Iterable
from dataclasses import replace

from core.edits.consequences import FROM_PHASES
from core.edits.difference import difference
from core.edits.edit import Edit
from core.edits.marks import opposite
from core.edits.plain import plain, plain_cell
from core.edits.rows import without_rows
from core.network.schema import (
    LOAD_CLASSES,
    PHASE_KVAR,
    PHASE_KW,
    PROFILES,
    SCHEMA,
    Table,
    Tables,
)

#: Loads and outputs, which every new filing changes.
LOADS = (
    *("p_kw", "q_kvar", "customers", "profile", "q_profile", "shunt_kvar"),
    *(*LOAD_CLASSES, *PHASE_KW, *PHASE_KVAR),
)
#: A file that leaves one of these at its default throughout still says something by that.
_ALWAYS_READ = {*LOADS, *FROM_PHASES, "state", "switch", "switch_at", "assumed", "internal"}
_OWN_TABLES = ("demand_response", "levels", "conductor_types")


def likely_import(mine: Tables, new: Tables) -> Tables:
    """Return the user's tables without all that the new import leaves unsaid."""
    given, own, base = plain(new), plain(mine), dict(mine)
    for table in (table for table in SCHEMA if table in mine and given[table].keys):
        if table.startswith("phase_") or table == "settings":
            continue
        required = {column.name for column in SCHEMA[table] if column.required}
        unsaid = {
            name
            for name in own[table].names
            if name not in required and name not in _ALWAYS_READ
            if set(given[table].column(name)) == {plain_cell(table, name, None)}
        }
        if PROFILES not in new:
            unsaid |= {"profile", "q_profile"}
        columns = {name: cells for name, cells in mine[table].columns.items() if name not in unsaid}
        base[table] = replace(mine[table], columns=columns)
    base |= {table: Table() for table in _OWN_TABLES if not given[table].keys}
    settings = enumerate(own["settings"].keys)
    rows = [row for row, name in settings if name not in given["settings"].index]
    base = without_rows(base, "settings", rows)
    return {name: table for name, table in base.items() if name != PROFILES or name in new}


def without_later_columns(
    base: Tables, mine: Tables, had_guesses: bool
) -> tuple[Tables, list[str]]:
    """Return an import that was read again without the columns that a study has in no row.

    A later release reads more of a file, and it was not the user who emptied those columns.
    """
    read, own, kept, unread = plain(base), plain(mine), dict(base), []
    always = {*LOADS, "state", "switch", "remote", "locked", *["assumed"] * had_guesses}
    for table in SCHEMA:
        names = [
            name
            for name in read[table].names
            if name not in always and name not in FROM_PHASES
            if set(own[table].column(name)) == (blank := {plain_cell(table, name, None)})
            if set(read[table].column(name)) - blank
        ]
        columns = {key: cells for key, cells in base[table].columns.items() if key not in names}
        kept[table] = replace(base[table], columns=columns)
        unread += [f"{table}.{name}" for name in names]
    return kept, unread


def wiped(changes: Iterable[Edit], base: Tables, new: Tables) -> list[Edit]:
    """Return the changes that come of the new data lacking a whole column, table or setting."""
    unsaid = difference(likely_import(base, new), base, {})
    places = {(e.table, e.column, e.key if e.table == "settings" else "") for e in unsaid}
    return [
        e
        for e in changes
        if e.kind in ("cell", "remove")
        if (e.table, e.column, e.key if e.table == "settings" else "") in places
    ]


def undone(changes: Iterable[Edit]) -> list[Edit]:
    """Return the edits that would put the study's values back. Those of loads come last."""
    edits = map(opposite, changes)
    order = {"switches": 0, "sources": 0, "branches": 1}
    return sorted(edits, key=lambda e: (e.column in LOADS, order.get(e.table, 2), e.kind != "cell"))
