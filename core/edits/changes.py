"""What the data themselves have changed from one import to the next."""

from collections.abc import Iterator

from core.edits.difference import followed
from core.edits.edit import NAMED, Edit
from core.edits.matching import BY_BUS, Matching
from core.edits.places import DEGREES, map_shift, places_of
from core.edits.plain import Plain, same
from core.network.schema import SCHEMA, Cell

POSITION = ("x", "y", *DEGREES)
_OTHER_END = {"from": "to", "to": "from", "from_bus": "to_bus", "to_bus": "from_bus"}
_ENDS = (("switches", "end"), ("branches", "switch_at"))
_RESPELT = {*NAMED, *_ENDS, ("buses", "x"), ("buses", "y")}


class Respelling:
    """Writes a cell of the earlier import as the new import would have it, had nothing changed.

    The new import may have other ids, another origin for its map, and branches turned round.
    """

    def __init__(self, old: Plain, new: Plain, matching: Matching) -> None:
        self.old, self.matching = old, matching
        east, north = map_shift(old, new, matching.keys["buses"]).tolist()
        self.shift = {"x": east, "y": north}

    def column(self, table: str, key: str, column: str) -> str:
        is_turned = table == "branches" and key in self.matching.turned
        return _OTHER_END.get(column, column) if is_turned and column.endswith("_bus") else column

    def place(self, table: str, key: str, column: str, cell: Cell, branch: Cell = None) -> Cell:
        """Return a coordinate on the new map, or the end of a branch as it now runs."""
        if table == "buses" and column in self.shift and isinstance(cell, float):
            return cell + self.shift[column]
        if (table, column) in _ENDS:
            if table == "branches":
                branch = key
            elif branch is None and key in self.old[table].index:
                branch = self.old[table].cell(key, "branch")
            if branch in self.matching.turned:
                return _OTHER_END.get(str(cell), cell)
        return cell

    def cell(self, table: str, key: str, column: str, cell: Cell) -> Cell:
        return followed(table, column, self.place(table, key, column, cell), self.matching.keys)


def data_changes(old: Plain, new: Plain, matching: Matching) -> list[Edit]:
    """Return them as edits, by the new keys. A row that is gone has its old key."""
    respelling, places, changes = Respelling(old, new, matching), places_of(old, new), []
    for table in SCHEMA:
        keys = {a: b for a, b in matching.keys[table].items() if a in old[table].index}
        taken = set(keys.values())
        if table not in BY_BUS:
            changes += [Edit.rename(table, was, now) for was, now in keys.items() if was != now]
        fresh = (key for key in new[table].keys if key not in taken)
        changes += [Edit("add", table, key, cells=new[table].row(key)) for key in fresh]
        gone = (key for key in old[table].keys if key not in keys)
        changes += [Edit("remove", table, key, cells=old[table].row(key)) for key in gone]
        for was, edit in _changed_cells(old, new, table, keys, respelling):
            is_position = table == "buses" and edit.column in POSITION
            if not (is_position and places.distance(was, edit.key) <= places.same_pole):
                changes.append(edit)
    return changes


def _changed_cells(
    old: Plain, new: Plain, table: str, keys: dict[str, str], respelling: Respelling
) -> Iterator[tuple[str, Edit]]:
    before, after = old[table], new[table]
    rows = [(was, before.index[was], now, after.index[now]) for was, now in keys.items()]
    for name in dict.fromkeys([*after.names, *before.names]):
        cells, decided = after.column(name), after.decided(name)
        earlier, is_respelt = before.column(name), (table, name) in _RESPELT
        for was, at, now, row in rows:
            if (earlier[at] == cells[row] and not is_respelt) or now in decided:
                continue
            cell = before.column(respelling.column(table, was, name))[at]
            if not same(cell := respelling.cell(table, was, name, cell), cells[row]):
                yield was, Edit.cell(table, now, name, cells[row], cell)
