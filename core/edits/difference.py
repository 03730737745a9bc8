"""The edits that turn one set of tables into another."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator

from core.edits.edit import NAMED, Edit, NewIds
from core.edits.plain import Plain, PlainTable, plain, same
from core.edits.rows import with_new_ids
from core.network.schema import SCHEMA, Cell, Tables

#: The tables whose key is a name that the user is free to choose.
RENAMABLE = tuple(t for t in SCHEMA if SCHEMA[t][0].kind == "id" and t != "settings")


def difference(before: Tables, after: Tables, renamed: NewIds | None = None) -> list[Edit]:
    """Return the edits, renames first. Neither set of tables has to be sound.

    The order of rows, and the way in which a cell is spelt, make no difference. A cell that follows
    from rows of another table is left out, and so are profiles. The renames are found, unless they
    are given.
    """
    old, new = plain(before), plain(after)
    renamed = find_renames(old, new) if renamed is None else renamed
    edits = [Edit.rename(t, was, now) for t, ids in renamed.items() for was, now in ids.items()]
    old = plain(with_new_ids(before, renamed)) if edits else old
    return edits + [edit for table in SCHEMA for edit in table_difference(old[table], new[table])]


def table_difference(old: PlainTable, new: PlainTable) -> Iterator[Edit]:
    table = old.name
    shared = [(key, old.index[key], row) for row, key in enumerate(new.keys) if key in old.index]
    changed = []
    for name in dict.fromkeys([*new.names, *old.names]):
        was, now = old.column(name), new.column(name)
        if was == now and old.keys == new.keys:
            continue
        decided = new.decided(name)
        changed += [
            (row, Edit.cell(table, key, name, now[row], was[at]))
            for key, at, row in shared
            if was[at] != now[row] and key not in decided and not same(was[at], now[row])
        ]
    yield from (edit for _, edit in sorted(changed, key=lambda pair: pair[0]))
    yield from (Edit("add", table, k, cells=new.row(k)) for k in new.keys if k not in old.index)
    yield from (Edit("remove", table, k, cells=old.row(k)) for k in old.keys if k not in new.index)


def find_renames(old: Plain, new: Plain) -> dict[str, dict[str, str]]:
    """Pair each row whose id is gone with the one new row that plainly is the same element."""
    found: dict[str, dict[str, str]] = {}
    for table in RENAMABLE:
        gone = [key for key in old[table].keys if key not in new[table].index]
        fresh = [key for key in new[table].keys if key not in old[table].index]
        pairs: dict[str, str] = {}
        for sign_of in _SIGNS.get(table, (_cells,)) if gone and fresh else ():
            taken = set(pairs.values())
            pairs |= unique_pairs(
                (key for key in gone if key not in pairs),
                (key for key in fresh if key not in taken),
                sign_of(old, table, found),
                sign_of(new, table, {}),
            )
        if pairs:
            found[table] = pairs
    return found


Sign = Callable[[str], Hashable]


def unique_pairs(
    ones: Iterable[str], others: Iterable[str], sign_of_one: Sign, sign_of_other: Sign
) -> dict[str, str]:
    """Pair the keys that are alone, on each side, in having some sign. None is no sign."""
    left, right = defaultdict(list), defaultdict(list)
    for key in ones:
        left[sign_of_one(key)].append(key)
    for key in others:
        right[sign_of_other(key)].append(key)
    return {
        keys[0]: right[sign][0]
        for sign, keys in left.items()
        if sign is not None and len(keys) == 1 == len(right.get(sign, ()))
    }


def followed(table: str, column: str, cell: Cell, ids: NewIds) -> Cell:
    """Return a cell with the new id of the row that it names."""
    for other in NAMED.get((table, column), ()):
        if isinstance(cell, str) and cell in ids.get(other, ()):
            return ids[other][cell]
    return cell


def _cells(tables: Plain, table: str, ids: NewIds) -> Sign:
    def sign(key: str) -> Hashable:
        cells = tables[table].row(key).items()
        return frozenset((name, followed(table, name, cell, ids)) for name, cell in cells)

    return sign


def _branches_at(tables: Plain, table: str, ids: NewIds) -> Sign:
    branches, at = tables["branches"], defaultdict(set)
    for end in ("from_bus", "to_bus"):
        for key, bus in zip(branches.keys, branches.column(end), strict=True):
            at[bus].add((key, end))
    return lambda key: frozenset(at[key]) or None


def _place(*columns: str) -> Callable[[Plain, str, NewIds], Sign]:
    def signs(tables: Plain, table: str, ids: NewIds) -> Sign:
        def sign(key: str) -> Hashable:
            cells = tuple(followed(table, c, tables[table].cell(key, c), ids) for c in columns)
            return None if None in cells else cells

        return sign

    return signs


def _cells_in_row(tables: Plain, table: str, ids: NewIds) -> Sign:
    cells = _cells(tables, table, ids)
    return lambda key: (tables[table].index[key], cells(key))


#: By table: what shows, in this order, that two rows are one element.
_SIGNS = {
    "buses": (_branches_at, _place("x", "y", "kv"), _cells_in_row),
    "branches": (_cells, _place("from_bus", "to_bus")),
    "switches": (_cells, _place("branch", "end")),
}
