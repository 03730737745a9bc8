"""What else must change with an edit, so that it does all that it says and nothing more."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from core.edits.rows import cells_of, count_of, rows_with, texts_of, with_cells
from core.errors import InputError
from core.network.blanks import default_switch, with_devices_named
from core.network.build import disagreements
from core.network.cells import (
    PHASE_NODES,
    matrix_text,
    numbers_text,
    read_matrices,
    read_nodes,
    read_numbers,
)
from core.network.conductors import FILLED, LENGTH, TYPE
from core.network.phase_equivalents import Disagreement
from core.network.schema import PHASE_KVAR, PHASE_KW, Cell, Table, Tables, cell_number, cell_text
from core.text import tr

#: By per-phase table: the column that names the branch or bus that a row belongs to.
OWNERS = {"phase_lines": "branch", "phase_windings": "branch", "phase_shunts": "bus"}
#: The columns of `branches` that follow from a branch's per-phase rows, if it has any.
FROM_PHASES = ("r_ohm", "x_ohm", "b_us", "g_us", "ratio", "shift_deg", "phases", "r0_ohm", "x0_ohm")
#: The cells whose meaning for the per-phase rows is clear.
CARRIED_DOWN = {"phase_lines": ("r_ohm", "x_ohm", "b_us"), "phase_shunts": ("shunt_kvar",)}
#: A line's resistance and reactance bear a little on each other's equivalent, so it takes rounds.
MOST_ROUNDS = 6


class FollowsError(InputError):
    """A cell cannot take a value, because it follows from rows of a per-phase table."""

    def __init__(self, cell: Disagreement, owner: str) -> None:
        super().__init__(
            tr(
                "{column} of '{id}' was not changed, since it follows from its rows in {source}. "
                "Make the change there.",
                column=cell.column,
                id=owner,
                source=cell.source,
            )
        )
        self.table, self.key = cell.table, owner


def with_consequences(before: Tables, after: Tables) -> Tables:
    """Raises `FollowsError` for an edit that cannot take effect."""
    if default_switch(before) != default_switch(after):
        # The first row of `switches`, or the loss of the last, changes what an empty cell means.
        after = with_devices_named(after, default_switch(before))
    return _with_phases_agreed(before, _without_revived_switches(before, after))


def _without_revived_switches(before: Tables, after: Tables) -> Tables:
    """A branch that loses its last row in `switches` does not get its own old switch back."""
    if count_of(after, "switches") >= count_of(before, "switches"):
        return after
    old, new = (set(texts_of(each, "switches", "branch")) for each in (before, after))
    rows = rows_with(after, "branches", "id", old - new - {""})
    return with_cells(after, "branches", {"switch": dict.fromkeys(rows, "none")}) if rows else after


def _with_phases_agreed(before: Tables, after: Tables) -> Tables:
    """An edit to a per-phase row is carried up to its branch or bus, and the other way round."""
    if _are_alike_per_phase(before, after) or not (found := disagreements(after)):
        return after
    changed = {name for table in OWNERS for name in _changed_owners(before, after, table)}
    typed = [each for each in found if _was_typed(before, after, each)]
    ids = {table: texts_of(after, table, "id") for table in ("branches", "buses")}
    cells = {(each.table, each.row, each.column) for each in typed}
    tables = _with_all(
        after,
        (
            (each.table, each.column, each.row, each.wanted)
            for each in found
            if (each.table, each.row, each.column) not in cells
            if (each.source, ids[each.table][each.row]) in changed
        ),
    )
    edited = {(each.table, each.row) for each in typed}
    rows: dict[tuple[str, str], list[int]] = defaultdict(list)
    for table, column in OWNERS.items():
        for row, owner in enumerate(texts_of(after, table, column)):
            rows[table, owner].append(row)
    for _ in range(MOST_ROUNDS):
        if not typed:
            break
        owners = [(each, ids[each.table][each.row]) for each in typed]
        down = [_carried_down(tables, each, at, rows[each.source, at]) for each, at in owners]
        tables = _with_all(tables, chain.from_iterable(down))
        typed = [each for each in disagreements(tables) if (each.table, each.row) in edited]
    if typed:
        raise FollowsError(typed[0], ids[typed[0].table][typed[0].row])
    return tables


def _with_all(tables: Tables, cells: Iterable[tuple[str, str, int, Cell]]) -> Tables:
    """Write cells, each given by table, column and row. Every column is copied only once."""
    changes: dict[str, dict[str, dict[int, Cell]]] = defaultdict(lambda: defaultdict(dict))
    for table, column, row, cell in cells:
        changes[table][column][row] = cell
    for table, own in changes.items():
        tables = with_cells(tables, table, own)
    return tables


def _are_alike_per_phase(before: Tables, after: Tables) -> bool:
    """Whether an edit has left alone all that could disagree. Looking for that takes a while."""
    columns = [("branches", key) for key in (*FROM_PHASES, TYPE.name, LENGTH.name)]
    columns += [("buses", key) for key in ("kv", "shunt_kvar", *PHASE_KW, *PHASE_KVAR)]
    return all(before.get(t) is after.get(t) for t in (*OWNERS, "conductor_types")) and all(
        cells_of(before, *column) == cells_of(after, *column) for column in columns
    )


def _changed_owners(before: Tables, after: Tables, table: str) -> set[tuple[str, str]]:
    if before.get(table) is after.get(table):
        return set()
    old, new = (
        {
            (cell_text(row.get(OWNERS[table])), tuple(p for p in row.items() if p[1] is not None))
            for row in each.get(table, Table()).records()
        }
        for each in (before, after)
    )
    return {(table, owner) for owner, _ in old ^ new}


def _was_typed(before: Tables, after: Tables, cell: Disagreement) -> bool:
    """Whether this edit changed the cell, or the conductor that fills it."""
    if not cell.row < count_of(before, cell.table) <= count_of(after, cell.table):
        return False
    keys = [cell.column]
    if cell.column in FILLED and cells_of(after, cell.table, cell.column)[cell.row] is None:
        if before.get("conductor_types") is not after.get("conductor_types"):
            return True
        keys += [TYPE.name, LENGTH.name]
    return any(
        cells_of(before, cell.table, key)[cell.row] != cells_of(after, cell.table, key)[cell.row]
        for key in keys
    )


def _carried_down(
    tables: Tables, cell: Disagreement, owner: str, rows: list[int]
) -> Iterator[tuple[str, str, int, Cell]]:
    given, now = cell_number(cell.given), cell_number(cell.wanted)
    if cell.column not in CARRIED_DOWN.get(cell.source, ()) or (cell.table == "buses" and not now):
        raise FollowsError(cell, owner)
    column = "b_us" if cell.table == "buses" else cell.column
    of_nodes = "nodes" if cell.table == "buses" else "from_nodes"
    for row in rows:
        text, nodes = (cell_text(cells_of(tables, cell.source, c)[row]) for c in (column, of_nodes))
        if cell.table == "buses":
            if not set(read_nodes(nodes.replace("-", " "))).isdisjoint(PHASE_NODES):
                scaled = numbers_text(b * given / now for b in read_numbers(text))
                yield cell.source, column, row, scaled
            continue
        is_phase = np.isin(read_nodes(nodes), PHASE_NODES)
        matrix = read_matrices([text], len(is_phase))[0]
        if column == "b_us" and now:
            matrix *= given / now
        else:  # The conductors themselves change, and not their coupling or the earth's return.
            matrix += np.diag(is_phase * (given - now))
        yield cell.source, column, row, matrix_text(matrix.tolist())
