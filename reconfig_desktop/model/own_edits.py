"""The user's edits in the open document: which they are, and taking them back or up."""

from collections.abc import Sequence
from functools import lru_cache

from core.edits.apply import apply_edits
from core.edits.bulk import by_hand
from core.edits.difference import difference
from core.edits.edit import Edit, Misfit
from core.edits.marks import Marks, reversed_edits
from core.edits.plain import Plain, plain
from core.edits.profiles import digests_in, profile_edits
from core.edits.rows import KIND_OF
from core.errors import InputError
from core.formats.baseline import Baseline
from core.network.schema import Tables, cell_text
from core.text import tr
from reconfig_desktop.model.document import Document
from reconfig_desktop.model.selection import Element


@lru_cache(maxsize=1)
def _imported(baseline: Baseline) -> tuple[Tables, Plain] | None:
    try:
        tables = baseline.read()
    except InputError:  # An update says that it is damaged. Until then the study is usable.
        return None
    return tables, plain(tables)


def marks_of(document: Document) -> Marks | None:
    """Return the marks of the edited cells, or None if the study has no record of its import."""
    found = document.report.baseline and _imported(document.report.baseline)
    return Marks(found[1], document.tables) if found else None


def edits_in(document: Document) -> list[Edit] | None:
    """Return the user's edits, or None if the study has no record of its import."""
    if not (found := document.report.baseline and _imported(document.report.baseline)):
        return None
    base, tables = found[0], document.tables
    return by_hand(difference(base, tables)) + profile_edits(digests_in(base), digests_in(tables))


def revert(document: Document, edits: Sequence[Edit]) -> None:
    """Put back what was imported. Raises `InputError` if that cannot be done for all of them."""
    _make(document, tr("Revert to the import"), reversed_edits(edits), document.held_back)


def take_up(document: Document, held: Sequence[Misfit], edits: Sequence[Edit]) -> None:
    """Make these edits in the place of those that are held back. Raises `InputError`."""
    _make(document, tr("Apply edits that were held back"), edits, _without(document, held))


def dismiss(document: Document, held: Sequence[Misfit]) -> None:
    text = tr("Dismiss edits that were held back")
    document.edit(text, document.tables, placed={}, held_back=_without(document, held))


def _without(document: Document, held: Sequence[Misfit]) -> tuple[Misfit, ...]:
    gone = set(map(id, held))
    return tuple(each for each in document.held_back if id(each) not in gone)


def _make(document: Document, text: str, edits: Sequence[Edit], held: Sequence[Misfit]) -> None:
    applied = apply_edits(document.tables, edits)
    if applied.misfits:
        raise InputError(applied.misfits[0].reason)
    renamed = {
        Element(KIND_OF[edit.table], edit.key): cell_text(edit.new)
        for edit in edits
        if edit.kind == "rename" and edit.table in KIND_OF
    }
    moves = any(edit.table == "buses" and edit.column in ("x", "y") for edit in edits)
    document.edit(text, applied.tables, None if moves else {}, renamed, held)
