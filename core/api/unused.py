"""What a user has put in the tables that will have no effect, so that a warning can say so."""

import math
from collections import defaultdict
from collections.abc import Iterator

from core.api.as_read import OWN, Values, is_same, open_by_switches
from core.api.keyword import nearest
from core.api.study import setting_names
from core.edits.rows import cells_of, texts_of
from core.formats.tables.accounting import LABELS
from core.formats.tables.vocabulary import fold, meaning
from core.network.conductors import LENGTH, TYPE
from core.network.lengths import LATITUDES, LENGTHS, LONGITUDES
from core.network.model import Network
from core.network.schema import SCHEMA, Tables, cell_number, cell_text
from core.text import joined, listing, mark, tr

_MEASURES = {"buses": {*LONGITUDES, *LATITUDES}, "branches": {*LENGTHS}}
#: pandas makes these of a frame's row numbers.
_ROW_NUMBERS = ("index", "level0", "unnamed0")


def unread_columns(network: Network, old: Values) -> dict[tuple[str, str], int]:
    """By table and column: how many cells hold data that no study reads, in a new column."""
    found = {}
    for table, columns in network.extras.items():
        for column, cells in columns.items():
            is_type = (table, column) == ("branches", TYPE.name) and len(network.conductor_types)
            word = fold(column)
            if column in old.get((table, OWN), {}):
                continue
            if is_type or word in (*_MEASURES.get(table, ()), *_ROW_NUMBERS):
                continue
            if not LABELS.fullmatch(word) and (count := sum(bool(cell_text(c)) for c in cells)):
                found[table, column] = count
    return found


def without_effect(network: Network, tables: Tables, old: Values) -> Iterator[str]:
    """Yield a sentence for each. `network` was made of `tables`, and `old` is what they held."""
    yield from _new_names(network, old)
    ids = texts_of(tables, "branches", "id")
    if names := _overruled_states(tables, ids, old):
        text = mark(
            "The state in branches has no effect where it differs from the branch's rows in "
            "switches, which decide it: {names}."
        )
        yield tr(text, names=listing(names, 5))
    if names := _lengths_alone(network, ids, tables, old):
        text = mark(
            "The length of these branches has changed, but not their ohms, which follow no "
            "conductor type: {names}. Change r_ohm and x_ohm too, if you mean them to change."
        )
        yield tr(text, names=listing(names, 5))


def _new_names(network: Network, old: Values) -> Iterator[str]:
    new: dict[str, list[str]] = defaultdict(list)
    for table, column in unread_columns(network, old):
        new[table].append(column)
    for table, columns in new.items():
        known = [column.name for column in SCHEMA[table]]
        meant = [found.column for name in columns if (found := meaning(table, name))]
        text = mark("No study reads these columns of {table}: {names}.")
        said = tr(text, table=table, names=listing(columns))
        yield joined([said, nearest((meant or columns)[0], known)])
    for name in sorted(network.settings.keys() - old.get(("settings", OWN), {}).keys()):
        if name not in (names := setting_names()):
            said = tr("No study has the setting '{name}'.", name=name)
            yield joined([said, nearest(name, sorted(names))])


def _overruled_states(tables: Tables, ids: list[str], old: Values) -> list[str]:
    """Where the earlier state is known, a change to it has been refused already."""
    is_open, known = open_by_switches(tables), old.get(("branches", "state"), {})
    states = map(str.lower, texts_of(tables, "branches", "state"))
    return [
        name
        for name, state in zip(ids, states, strict=True)
        if state and name in is_open and name not in known and (state == "open") != is_open[name]
    ]


def _lengths_alone(network: Network, ids: list[str], tables: Tables, old: Values) -> list[str]:
    lengths, r_ohm = (old.get(("branches", name), {}) for name in (LENGTH.name, "r_ohm"))
    cells = cells_of(tables, "branches", LENGTH.name)
    return [
        name
        for name, cell, now in zip(ids, cells, network.branches.r_ohm.tolist(), strict=True)
        if name in lengths and math.isfinite(cell_number(cell)) and not is_same(cell, lengths[name])
        if now and is_same(now, r_ohm.get(name))
    ]
