"""Carry the profiles that the user has added or changed. All profiles share one column of times."""

import hashlib
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.edits.aiming import Aimed
from core.edits.edit import Edit
from core.network.columns import Floats
from core.network.profiles import Profiles
from core.network.schema import PROFILES, Table, Tables, cell_text
from core.text import tr


class Digest(NamedTuple):
    """Two profiles with equal digests are equal. An import is kept so, as its values are many."""

    times: str
    values: str


Digests = dict[str, Digest]


def digests_of(profiles: Profiles | None) -> Digests:
    if not profiles:
        return {}
    times = _hashed(np.r_[profiles.clock, profiles.daily])
    return {name: Digest(times, _hashed(_factors(profiles, name))) for name in profiles.names}


def digests_in(tables: Tables) -> Digests:
    """The table has profiles, or else the columns that `digest_table` gave it."""
    table = tables.get(PROFILES, Table())
    rows = zip(
        *(map(cell_text, table.cells(key)) for key in ("name", *Digest._fields)), strict=True
    )
    return digests_of(table.profiles) if table.profiles else {n: Digest(*d) for n, *d in rows}


def digest_table(profiles: Profiles) -> Table:
    digests = digests_of(profiles).items()
    rows = [{"name": name, **digest._asdict()} for name, digest in digests]
    return Table({key: [row[key] for row in rows] for key in ("name", *Digest._fields)})


def profile_edits(base: Digests, mine: Digests) -> list[Edit]:
    """Return an edit for each profile that the user added, replaced or removed. It has no cells."""
    own = (Edit("add", PROFILES, name) for name in mine if mine[name] != base.get(name))
    return [*own, *(Edit.remove(PROFILES, name) for name in base if name not in mine)]


def merge_profiles(
    base: Digests, mine: Profiles | None, new: Profiles | None, may_replace: bool, used: set[str]
) -> tuple[Profiles | None, list[Aimed]]:
    """`used` are the new import's profiles that the tables will still name.

    If `may_replace`, a table that the user brought whole takes the place of the new import's.
    """
    own, theirs = digests_of(mine), digests_of(new)
    if not (edits := profile_edits(base, own)):
        return new, []
    if base == theirs and may_replace and (used <= own.keys() or not mine):
        return mine, [Aimed(edit, "carried") for edit in edits]
    if not new:
        return mine, [Aimed(edit, "carried" if edit.kind == "add" else "agreed") for edit in edits]
    if mine and _times(own) != _times(theirs):
        if may_replace and _times(own) != _times(base) and used <= own.keys():
            text = tr("The new data have profiles for other times. Yours stand.")
            return mine, [Aimed(edit, "both_changed", reason=text) for edit in edits]
        text = tr(
            "The new data have profiles for other times: {span}. Yours stay in the earlier study.",
            span=tr("one day, which repeats") if new.daily else new.span(),
        )
        return new, [Aimed(edit, "held_back", reason=text) for edit in edits]
    columns, aimed = {name: _factors(new, name) for name in new.names}, []
    for edit in edits:
        name = edit.key
        if own.get(name) == theirs.get(name):
            aimed.append(Aimed(edit, "agreed"))
        elif (name in theirs and not may_replace) or (edit.kind == "remove" and name in used):
            aimed.append(Aimed(edit, "held_back", reason=tr("The new data use this profile.")))
        else:
            is_kept = base.get(name) == theirs.get(name)
            aimed.append(Aimed(edit, "carried" if is_kept else "both_changed"))
            if mine and edit.kind == "add":
                columns[name] = _factors(mine, name)
            else:
                del columns[name]
    if not columns:
        return None, aimed
    return replace(new, names=tuple(columns), factors=np.column_stack([*columns.values()])), aimed


def _factors(profiles: Profiles, name: str) -> Floats:
    return profiles.factors[:, profiles.index[name]]


def _times(digests: Digests) -> set[str]:
    return {digest.times for digest in digests.values()}


def _hashed(values: np.ndarray) -> str:
    """Single precision lets a spreadsheet round the last digits."""
    rounded = np.nan_to_num(values, nan=np.inf).astype("<f4" if values.dtype.kind == "f" else "<i8")
    return hashlib.sha256(rounded.tobytes()).hexdigest()[:16]
