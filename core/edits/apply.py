"""Make a list of edits in a set of tables."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from core.edits.consequences import FROM_PHASES, FollowsError, with_consequences
from core.edits.edit import Edit, Misfit
from core.edits.plain import plain
from core.edits.rows import count_of, key_of, with_cells, with_new_ids, without_rows
from core.network.conductors import LENGTH, TYPE
from core.network.schema import SCHEMA, Cell, Tables, cell_text
from core.text import mark, tr

_BEAR_ON_PHASES = (*FROM_PHASES, "shunt_kvar", TYPE.name, LENGTH.name)


@dataclass(frozen=True)
class Applied:
    tables: Tables
    misfits: list[Misfit]


def apply_edits(tables: Tables, edits: Iterable[Edit]) -> Applied:
    """Return new tables with the edits that fit, and the reason for each that does not.

    An edit fits if the rows that it names exist, and the id that it gives is free. Its `old` value
    is not looked at. As in the editor, a removed row takes along what stands on it, and a line's
    ohms are carried to and from its per-phase rows. The new tables are not checked.
    """
    given = list(edits)
    edits = [edit for edit in given if edit.table in SCHEMA]
    tables, misfits = _renamed(tables, [edit for edit in edits if edit.kind == "rename"])
    # What was meant for a row under its new id must not reach another row that has that id.
    back: dict[str, dict[str, str]] = defaultdict(dict)
    for each in misfits:
        back[each.edit.table][cell_text(each.edit.new)] = each.edit.key
    text = mark("Profiles are read from a file, with File > Import profiles.")
    misfits += [Misfit(edit, tr(text)) for edit in given if edit.table not in SCHEMA]
    pairs = [(e, e.with_ids(back) if back else e) for e in edits if e.kind != "rename"]
    while True:
        fitting, unfit = _fitting(tables, pairs)
        try:
            written = with_consequences(tables, _written(tables, fitting))
        except FollowsError as error:
            blamed = [pair for pair in pairs if _bears_on(pair[1], error)]
            blamed = blamed or [pair for pair in pairs if pair[1].table == "conductor_types"]
            if not blamed:
                raise
            misfits += [Misfit(edit, error.args[0]) for edit, _ in blamed]
            pairs = [pair for pair in pairs if pair not in blamed]
        else:
            return Applied(_removed(written, fitting), misfits + unfit)


def _bears_on(edit: Edit, error: FollowsError) -> bool:
    return (edit.table, edit.key) == (error.table, error.key) and edit.column in _BEAR_ON_PHASES


def missing(table: str, key: str) -> str:
    return tr("{table} has no row '{key}'.", table=table, key=key)


def taken(table: str, key: str) -> str:
    return tr("{table} already has a row '{key}'.", table=table, key=key)


def _renamed(tables: Tables, edits: list[Edit]) -> tuple[Tables, list[Misfit]]:
    now, misfits = plain(tables), []
    ids: dict[str, dict[str, str]] = defaultdict(dict)
    given = set()
    for edit in edits:
        index, new = now[edit.table].index, cell_text(edit.new)
        if edit.key not in index or edit.key in ids[edit.table]:
            misfits.append(Misfit(edit, missing(edit.table, edit.key)))
        elif new in index or (edit.table, new) in given:
            misfits.append(Misfit(edit, taken(edit.table, new)))
        else:
            ids[edit.table][edit.key] = new
            given.add((edit.table, new))
    return with_new_ids(tables, ids), misfits


def _fitting(tables: Tables, pairs: list[tuple[Edit, Edit]]) -> tuple[list[Edit], list[Misfit]]:
    """Each pair is an edit as it was given, and as it is made. Rows are added before all else."""
    now, order = plain(tables), list(SCHEMA)
    added: set[tuple[str, str]] = set()
    fitting, misfits = [], []

    def exists(table: str, key: str) -> bool:
        return key in now[table].index or (table, key) in added

    def turn(pair: tuple[Edit, Edit]) -> int:
        return order.index(pair[1].table) if pair[1].kind == "add" else len(order)

    for given, edit in sorted(pairs, key=turn):
        own = [] if edit.kind == "add" else [(edit.table, edit.key)]
        if lacking := [row for row in own + edit.named() if not exists(*row)]:
            misfits.append(Misfit(given, missing(*lacking[0])))
        elif edit.kind == "add" and exists(edit.table, edit.key):
            misfits.append(Misfit(given, taken(edit.table, edit.key)))
        else:
            fitting.append(edit)
            if edit.kind == "add":
                added.add((edit.table, edit.key))
    return fitting, misfits


def _written(tables: Tables, edits: list[Edit]) -> Tables:
    now = plain(tables)
    for table in dict.fromkeys(edit.table for edit in edits):
        rows, count = dict(now[table].index), count_of(tables, table)
        changes: dict[str, dict[int, Cell]] = defaultdict(dict)
        for edit in (edit for edit in edits if edit.table == table):
            if edit.kind == "add":
                rows[edit.key], count = count, count + 1
                blank = dict.fromkeys(column.name for column in SCHEMA[table] if column.required)
                for column, cell in {**blank, **edit.cells, key_of(table): edit.key}.items():
                    changes[column][rows[edit.key]] = cell
            elif edit.kind == "cell":
                changes[edit.column][rows[edit.key]] = edit.new
        if changes:
            tables = with_cells(tables, table, changes)
    return tables


def _removed(tables: Tables, edits: list[Edit]) -> Tables:
    before = tables
    for table in SCHEMA:
        if keys := {edit.key for edit in edits if edit.kind == "remove" and edit.table == table}:
            index = plain(tables)[table].index
            tables = without_rows(tables, table, [index[key] for key in keys if key in index])
    return tables if tables is before else with_consequences(before, tables)
