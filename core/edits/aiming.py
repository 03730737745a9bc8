"""Aim each of the user's edits at a new import, or say why it has no target there."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from core.edits.changes import POSITION, Respelling
from core.edits.difference import followed
from core.edits.edit import NAMED, Edit, shown
from core.edits.matching import BY_BUS, ends_of, match
from core.edits.plain import plain, plain_cell, same
from core.edits.rows import ID_LISTS, REFERENCES, count_of, key_of, with_cells
from core.edits.update import Fate
from core.network.guesses import sentences
from core.network.schema import SCHEMA, Cell, Tables, cell_text
from core.options import split_ids
from core.text import joined, listing, tr

#: Cells that hold only while their branch joins the same two buses.
_OF_THE_ENDS = {
    "branches": (
        *("r_ohm", "x_ohm", "b_us", "r0_ohm", "x0_ohm", "length_km", "failures_per_year"),
        *("switch_at", "assumed"),
    ),
    "switches": ("end", "assumed"),
    "phase_lines": ("r_ohm", "x_ohm", "b_us"),
}
#: Cells that hold only for the kind of device that they were entered for.
_OF_THE_KIND = ("pickup_a", "earth_pickup_a", "breaking_ka", "dead_only", "never_trips")


@dataclass(frozen=True)
class Aimed:
    """`steps` are the edits that make it in the new import."""

    edit: Edit
    fate: Fate
    steps: tuple[Edit, ...] = ()
    reason: str = ""
    imported: Cell = None

    def held(self, reason: str) -> "Aimed":
        return replace(self, fate="held_back", steps=(), reason=reason)


class Aimer:
    """`edits` lead from the earlier import, `base`, to the user's tables, `mine`.

    The steps go by the new import's ids, and the user's renames come after them all.
    """

    def __init__(self, base: Tables, mine: Tables, new: Tables, edits: list[Edit]) -> None:
        self.base, self.mine, self.new = plain(base), plain(mine), plain(new)
        #: By table: the earlier import's id of each row that the user has renamed.
        self.first_ids: dict[str, dict[str, str]] = {table: {} for table in SCHEMA}
        for edit in (edit for edit in edits if edit.kind == "rename"):
            self.first_ids[edit.table][cell_text(edit.new)] = edit.key
        self._edits = [self._as_imported(edit) for edit in edits]
        # The new data may have what the user added, so those rows are matched too.
        self._known = plain(_with_rows(base, (e for e in self._edits if e.kind == "add")))
        self.matching = match(self._known, self.new)
        self.respelling = Respelling(self._known, self.new, self.matching)
        #: By table and the earlier id: the id in the steps.
        self.keys = {table: dict(keys) for table, keys in self.matching.keys.items()}
        for edit in (edit for edit in self._edits if edit.kind == "add"):
            key = self.keys["buses"].get(edit.key) if edit.table in BY_BUS else edit.key
            if key and key not in self.new[edit.table].index:
                self.keys[edit.table].setdefault(edit.key, key)
        removed = (edit for edit in self._edits if edit.kind == "remove")
        self._removed = {(e.table, self.keys[e.table].get(e.key)) for e in removed}
        self._moved = {
            (e.table, self.keys[e.table].get(e.key))
            for e in self._edits
            if e.kind == "cell" and e.named()
        }
        self._standing: dict[tuple[str, Cell], list[tuple[str, str]]] | None = None

    def aim(self, edit: Edit) -> Aimed:
        own = self._as_imported(edit)
        key = self.keys[own.table].get(own.key)
        if key is None and own.kind == "remove":
            return Aimed(edit, "agreed", reason=self._why_lost(own.table, own.key))
        if lost := [row for row in own.named() if row[1] not in self.keys[row[0]]]:
            return Aimed(edit, "held_back", reason=self._why_lost(*lost[0]))
        if key is None:
            return Aimed(edit, "held_back", reason=self._why_lost(own.table, own.key))
        ways = {
            "cell": self._cell,
            "add": self._add,
            "remove": self._remove,
            "rename": self._rename,
        }
        aimed = replace(ways[own.kind](own, key), edit=edit)
        if key != own.key and aimed.fate != "held_back" and key != edit.new:
            text = tr("The new data call it '{id}': it has the same place and connections.", id=key)
            return replace(aimed, reason=joined([aimed.reason, text]))
        return aimed

    def key_of_mine(self, table: str, key: str) -> str | None:
        """Return the id that the steps have for a row of the user's tables."""
        first = self.first_ids["buses" if table in BY_BUS else table].get(key, key)
        return self.keys[table].get(first)

    def _as_imported(self, edit: Edit) -> Edit:
        return edit if edit.kind == "rename" else edit.with_ids(self.first_ids)

    def _why_lost(self, table: str, key: str) -> str:
        if table in BY_BUS and key not in self.keys["buses"]:
            table = "buses"
        if key in self.new[table].index and table not in BY_BUS:
            return tr(
                "In the new data, '{key}' of {table} is another element, or lies somewhere else.",
                table=table,
                key=key,
            )
        return tr("The new data have no '{key}' in {table}.", table=table, key=key)

    def _spelt(self, edit: Edit, column: str, cell: Cell) -> Cell:
        cell = self.respelling.place(edit.table, edit.key, column, cell, edit.cells.get("branch"))
        if edit.table == "settings" and edit.key in ID_LISTS and column == "value":
            return ",".join(filter(None, map(self.switch_id, split_ids(cell_text(cell))))) or None
        return followed(edit.table, column, cell, self.keys)

    def switch_id(self, name: str) -> str | None:
        """Return the new id of a device or a branch, or None if it is gone."""
        tables = [t for t in ("switches", "branches") if name in self.mine[t].index]
        return self.key_of_mine(tables[0], name) if tables else name

    def _dropped_ids(self, edit: Edit, cell: Cell) -> str:
        if edit.table != "settings" or edit.key not in ID_LISTS:
            return ""
        gone = [name for name in split_ids(cell_text(cell)) if not self.switch_id(name)]
        return tr("Left out, since they are gone: {names}.", names=listing(gone)) if gone else ""

    # Each kind of edit

    def _cell(self, edit: Edit, key: str) -> Aimed:
        table, column = edit.table, self.respelling.column(edit.table, edit.key, edit.column)
        old, cell = (self._spelt(edit, edit.column, each) for each in (edit.old, edit.new))
        imported, remark = self.new[table].cell(key, column), self._dropped_ids(edit, edit.new)
        if same(imported, cell) and key not in self.new[table].decided(column):
            return Aimed(edit, "agreed", reason=remark, imported=imported)
        if doubt := self._doubt(edit, key, imported):
            return Aimed(edit, "held_back", reason=doubt, imported=imported)
        steps = (*self._type_for(edit.table, column, cell), Edit.cell(table, key, column, cell))
        is_kept = same(imported, old) or column == "assumed"
        if is_kept and (text := self._altered(edit, key)):
            return Aimed(edit, "both_changed", steps, text, imported)
        if is_kept or (table == "buses" and column in POSITION):
            return Aimed(edit, "carried", steps, remark, imported)
        text = tr("The new data have {value}. Yours stands.", value=shown(imported))
        return Aimed(edit, "both_changed", steps, joined([text, remark]), imported)

    def _doubt(self, edit: Edit, key: str, imported: Cell) -> str:
        """Return why an edit may not be true of the element as the new data have it."""
        table, column, rows = edit.table, edit.column, self.new[edit.table]
        unlocks = (table, column, edit.new) == ("switches", "locked", "no")
        if (unlocks or column in _OF_THE_ENDS.get(table, ())) and self._has_other_ends(edit, key):
            return tr("The new data join its branch to other buses than it had when you edited it.")
        if column == "assumed" and sentences(cell_text(imported)) - sentences(cell_text(edit.old)):
            return tr("The new import has guessed something about it that you have not checked.")
        if (table, column) == ("branches", "state") and any(
            row[0] == "switches" and row not in self._removed and row not in self._moved
            for row in self._standing_on(table, key)
        ):
            return tr("The new data give this branch rows in switches, which decide its state.")
        if table == "switches" and column in _OF_THE_KIND:
            kinds = self.base[table].cell(edit.key, "kind"), self._mine(table, edit.key, "kind")
            if kinds[0] == kinds[1] != (kind := rows.cell(key, "kind")):
                return tr("The new data make it another kind of device: {kind}.", kind=kind)
        return ""

    def _altered(self, edit: Edit, key: str) -> str:
        """Say what the new data have changed, beside its cell, that an edit was made for."""
        table, column, was, now = (
            edit.table,
            edit.column,
            self.base[edit.table],
            self.new[edit.table],
        )
        if (table, column, edit.new) == ("switches", "locked", "yes"):
            states = was.cell(edit.key, "state"), self._mine(table, edit.key, "state")
            if states[0] == states[1] != now.cell(key, "state"):
                return tr("The new data give it the other position, and it is now locked there.")
        if table == "switches" and column in _OF_THE_KIND and self._has_other_ends(edit, key):
            return tr("The new data put the device between other buses. Yours stands.")
        if (table, column) == ("buses", "priority") and was.cell(edit.key, "p_kw"):
            return "" if now.cell(key, "p_kw") else tr("The new data have no load at this bus.")
        return ""

    def _mine(self, table: str, first_id: str, column: str) -> Cell:
        renamed = (now for now, was in self.first_ids[table].items() if was == first_id)
        key, rows = next(renamed, first_id), self.mine[table]
        cell = rows.cell(key, column) if key in rows.index else None
        return followed(table, column, cell, self.first_ids)

    def _has_other_ends(self, edit: Edit, key: str) -> bool:
        was, now = edit.key, key
        if edit.table != "branches":
            was = str(self.base[edit.table].cell(was, "branch"))
            now = str(self.new[edit.table].cell(now, "branch"))
        if was not in self.base["branches"].index:
            return False
        ends, buses = set(ends_of(self.new, now)), self.keys["buses"]
        before = ends_of(self.base, was)
        mine = [self._mine("branches", was, end) for end in ("from_bus", "to_bus")]
        # An end that the user has moved goes where the user put it, whatever the new data say.
        kept = {buses.get(str(bus)) for bus, own in zip(before, mine, strict=True) if bus == own}
        return not kept <= ends

    def _type_for(self, table: str, column: str, cell: Cell) -> tuple[Edit, ...]:
        """A conductor type that the user chose comes along, if the new data no longer list it."""
        name, types = cell_text(cell), "conductor_types"
        is_lost = name in self.base[types].index and name not in self.keys[types]
        if types in NAMED.get((table, column), ()) and is_lost and name in self.mine[types].index:
            return (Edit("add", types, name, cells=self.mine[types].row(name)),)
        return ()

    def _add(self, edit: Edit, key: str) -> Aimed:
        table, rows = edit.table, self.new[edit.table]
        cells = {name: self._spelt(edit, name, cell) for name, cell in edit.cells.items()}
        types = self._type_for(table, "conductor_type", cells.get("conductor_type"))
        remark = self._dropped_ids(edit, edit.cells.get("value"))
        if key not in rows.index:
            return Aimed(edit, "carried", (*types, Edit("add", table, key, cells=cells)), remark)
        placing = (*POSITION, "from_bus", "to_bus", "branch", "end", "switch_at")
        own = {
            name: cell
            for name, cell in cells.items()
            if name not in placing and key not in rows.decided(name)
            if not (same(cell, plain_cell(table, name, None)) or same(cell, rows.cell(key, name)))
        }
        if not own:
            return Aimed(edit, "agreed", reason=remark)
        text = tr("The new data have it too. Your cells stand: {names}.", names=listing(own))
        steps = (*types, *(Edit.cell(table, key, name, cell) for name, cell in own.items()))
        return Aimed(edit, "both_changed", steps, joined([text, remark]))

    def _remove(self, edit: Edit, key: str) -> Aimed:
        table, rows = edit.table, self.new[edit.table]
        for row in self._standing_on(table, key):
            if row not in self._removed and row not in self._moved:
                text = tr("The new data have '{key}' of {table} on it.", table=row[0], key=row[1])
                return Aimed(edit, "held_back", reason=text)
        changed = [
            name
            for name, cell in edit.cells.items()
            if name not in POSITION
            if not same(
                self._spelt(edit, name, cell),
                rows.cell(key, self.respelling.column(table, edit.key, name)),
            )
        ]
        if not changed:
            return Aimed(edit, "carried", (Edit.remove(table, key),))
        text = tr("The new data change its {names}. It stays removed.", names=listing(changed))
        return Aimed(edit, "both_changed", (Edit.remove(table, key),), text)

    def _standing_on(self, table: str, key: str) -> list[tuple[str, str]]:
        if self._standing is None:
            self._standing = {}
            for owner, columns in REFERENCES.items():
                for other, column in columns:
                    rows = self.new[other]
                    for name, cell in zip(rows.keys, rows.column(column), strict=True):
                        self._standing.setdefault((owner, cell), []).append((other, name))
        return self._standing.get((table, key), [])

    def _rename(self, edit: Edit, key: str) -> Aimed:
        name = cell_text(edit.new)
        if name == key:
            return Aimed(edit, "agreed")
        if name in self.new[edit.table].index:
            return Aimed(edit, "held_back", reason=self._why_lost(edit.table, name))
        return Aimed(edit, "carried", (Edit.rename(edit.table, key, name),))


def _with_rows(tables: Tables, added: Iterable[Edit]) -> Tables:
    changes: dict[str, dict[str, dict[int, Cell]]] = {}
    counts: dict[str, int] = {}
    for edit in added:
        row = counts.setdefault(edit.table, count_of(tables, edit.table))
        counts[edit.table] += 1
        for column, cell in {key_of(edit.table): edit.key, **edit.cells}.items():
            changes.setdefault(edit.table, {}).setdefault(column, {})[row] = cell
    for table, cells in changes.items():
        tables = with_cells(tables, table, cells)
    return tables
