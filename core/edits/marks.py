"""Show, take back and re-aim single edits, as the editor does."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from core.edits.difference import find_renames, followed
from core.edits.edit import Edit
from core.edits.plain import Plain, plain, same
from core.edits.rows import key_of
from core.network.schema import SCHEMA, Tables, cell_text


class Marks:
    """Says of one cell at a time whether the user has changed it. It reads only those columns."""

    def __init__(self, base: Plain, tables: Tables) -> None:
        self._base, self._now = base, plain(tables)

    @cached_property
    def _renamed(self) -> dict[str, dict[str, str]]:
        return find_renames(self._base, self._now)

    @cached_property
    def _first_keys(self) -> dict[str, dict[str, str]]:
        return {t: {now: was for was, now in ids.items()} for t, ids in self._renamed.items()}

    def edit_at(self, table: str, row: int, column: str) -> Edit | None:
        """A row that was added is marked at its key alone."""
        base, now = self._base[table], self._now[table]
        key = now.keys[row]
        first = self._first_keys.get(table, {}).get(key, key)
        first = cell_text(followed(table, key_of(table), first, self._first_keys))
        if column == key_of(table):
            if first not in base.index:
                return Edit("add", table, key)
            is_renamed = first in self._renamed.get(table, ())
            return Edit.rename(table, first, key) if is_renamed else None
        if first not in base.index or key in now.decided(column):
            return None
        old = followed(table, column, base.cell(first, column), self._renamed)
        new = now.column(column)[row]
        return None if same(old, new) else Edit.cell(table, key, column, new, old)


def reversed_edits(edits: Sequence[Edit]) -> list[Edit]:
    """Return the edits that take these back."""
    back: dict[str, dict[str, str]] = {table: {} for table in SCHEMA}
    for edit in (edit for edit in edits if edit.kind == "rename"):
        back[edit.table][cell_text(edit.new)] = edit.key
    return [opposite(e) if e.kind == "rename" else opposite(e).with_ids(back) for e in edits]


def opposite(edit: Edit) -> Edit:
    if edit.kind == "cell":
        return replace(edit, old=edit.new, new=edit.old)
    if edit.kind == "rename":
        return Edit.rename(edit.table, cell_text(edit.new), edit.key)
    return replace(edit, kind="add" if edit.kind == "remove" else "remove")


def target_of(edit: Edit, tables: Tables) -> tuple[str, str]:
    """Return the table and key that another id should replace: one that is missing, or its own."""
    now, own = plain(tables), (edit.table, edit.key)
    named = edit.named() if edit.kind == "add" else [own, *edit.named()]
    lacking = [row for row in named if row[0] in now and row[1] not in now[row[0]].index]
    return lacking[0] if lacking else own
