"""The three-way merge of an earlier import, the user's tables that came of it, and a new import."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.edits.aiming import Aimed, Aimer
from core.edits.apply import apply_edits
from core.edits.changes import data_changes
from core.edits.difference import difference
from core.edits.edit import Edit, Misfit
from core.edits.matching import BY_BUS
from core.edits.order import in_users_order
from core.edits.places import places_of
from core.edits.plain import plain
from core.edits.profiles import digests_in, merge_profiles
from core.edits.rows import texts_of, with_new_ids
from core.edits.soundness import Supply, blamed_for_problems, unsound
from core.edits.update import Outcome
from core.errors import InputError
from core.network.build import build_network, check_tables, to_tables
from core.network.graph import label_nodes
from core.network.model import Network
from core.network.schema import PROFILE_COLUMNS, PROFILES, SCHEMA, Table, Tables, cell_text
from core.text import tr

#: The cells of a branch that are changed along with its ends.
_OF_A_ROUTE = ("from_bus", "to_bus", "length_km", "r_ohm", "x_ohm", "b_us", "r0_ohm", "x0_ohm")


@dataclass(frozen=True)
class Merged:
    tables: Tables
    network: Network
    outcomes: list[Outcome]
    changes: list[Edit]
    #: By table and the id in the user's tables: the id in the merged ones, if the row is there.
    keys: dict[str, dict[str, str]]
    #: What must be added to an `x` and a `y` of the user's tables.
    shift: tuple[float, float]
    #: How far apart, in `x` and `y`, two points on one pole may be.
    same_pole: float
    #: The edits that were held back, with the ids of the merged tables where those have the rows.
    held_back: list[Misfit]


def merge(base: Tables, mine: Network, new: Network, fixed: Collection[Edit] = ()) -> Merged:
    """Return the new import with each edit that fits it. The result is always a sound network.

    `fixed` are the edits that `new` has had since its own import. They stand.
    """
    own, theirs = to_tables(mine), to_tables(new)
    edits = difference(base, own)
    aimer = Aimer(base, own, theirs, edits)
    aimed = _deferring([aimer.aim(edit) for edit in edits], fixed)
    given = digests_in(base)
    may_replace = not any(edit.table == PROFILES for edit in fixed)
    used = _profiles_used(new, theirs, aimed)
    profiles, of_profiles = merge_profiles(given, mine.profiles, new.profiles, may_replace, used)
    theirs.pop(PROFILES, None)
    theirs |= {PROFILES: Table(profiles=profiles)} if profiles else {}
    tables, network, aimed = _settled(theirs, aimed, Supply(new, mine, aimer.key_of_mine))
    renamed: dict[str, dict[str, str]] = defaultdict(dict)
    for step in (step for each in aimed for step in each.steps if step.kind == "rename"):
        renamed[step.table][step.key] = cell_text(step.new)
    if renamed:
        network = build_network(new.name, tables := with_new_ids(tables, renamed))
    keys = _keys(aimer, renamed, tables)
    if (ordered := in_users_order(tables, aimer, keys["switches"])) is not tables:
        network = build_network(new.name, tables := ordered)
    outcomes = [_outcome(each, keys) for each in (*aimed, *of_profiles)]
    shift = aimer.respelling.shift
    held = [_kept(each, aimer, keys) for each in outcomes if each.fate == "held_back"]
    changes = data_changes(aimer.base, aimer.new, aimer.matching)
    pole = places_of(aimer.base, aimer.new).same_pole
    return Merged(tables, network, outcomes, changes, keys, (shift["x"], shift["y"]), pole, held)


def _deferring(aimed: list[Aimed], fixed: Collection[Edit]) -> list[Aimed]:
    cells = {(edit.table, edit.key, edit.column) for edit in fixed if edit.kind == "cell"}
    text = tr("This cell was set after the new data were imported, and that value stands.")
    return [
        each.held(text) if any((s.table, s.key, s.column) in cells for s in each.steps) else each
        for each in aimed
    ]


def _profiles_used(new: Network, tables: Tables, aimed: list[Aimed]) -> set[str]:
    """Return the new import's profiles that a cell names which the user has not replaced."""
    if not (profiles := new.profiles):
        return set()
    edited = {(step.table, step.key, step.column) for each in aimed for step in each.steps}
    cells = set()
    for table, column in PROFILE_COLUMNS.values():
        rows = zip(plain(tables)[table].keys, texts_of(tables, table, column), strict=True)
        cells |= {c for key, c in rows if not {(table, key, column), (table, key, "")} & edited}
    terms = {at for cell in cells for at, _ in profiles.terms(cell)}
    return {name for at, name in enumerate(profiles.names) if at in terms}


def _settled(
    new: Tables, aimed: list[Aimed], supply: Supply
) -> tuple[Tables, Network, list[Aimed]]:
    """Hold edits back until the rest make a sound network. Renames are left for the caller."""
    groups = _groups([each.edit for each in aimed])
    while True:
        aimed = _together(aimed, groups)
        steps = [[step for step in each.steps if step.kind != "rename"] for each in aimed]
        tables, network, blamed = _tried(supply.new.name, new, steps)
        if network and not blamed and not (blamed := supply.blamed(network, steps)):
            return tables, network, aimed
        blamed = blamed or _first_unsound(new, steps, groups)
        aimed = [each.held(blamed[at]) if at in blamed else each for at, each in enumerate(aimed)]


def _tried(
    name: str, new: Tables, steps: Sequence[Sequence[Edit]]
) -> tuple[Tables, Network | None, dict[int, str]]:
    applied = apply_edits(new, dict.fromkeys(step for own in steps for step in own))
    if reasons := {each.edit: each.reason for each in applied.misfits}:
        blamed = {at: reasons[s] for at, own in enumerate(steps) for s in own if s in reasons}
        return applied.tables, None, blamed
    network, problems = check_tables(name, applied.tables)
    return applied.tables, network, blamed_for_problems(problems, plain(applied.tables), steps)


def _first_unsound(new: Tables, steps: list[list[Edit]], groups: list[int]) -> dict[int, str]:
    """Find by halving the edits whose mistake shows in a cell that none of them wrote."""

    def problem(count: int) -> str:
        kept = (s for own, g in zip(steps, groups, strict=True) if rank[g] < count for s in own)
        problems = check_tables("", apply_edits(new, dict.fromkeys(kept)).tables)[1]
        return unsound(problems[0]) if problems else ""

    # A row may be added for a cell that names it, so the rows come first.
    order = sorted(range(len(steps)), key=lambda at: all(s.kind != "add" for s in steps[at]))
    rank = {group: at for at, group in enumerate(dict.fromkeys(groups[at] for at in order))}
    if text := problem(0):
        raise InputError(text)
    sound, broken = 0, len(rank)
    while broken - sound > 1:
        middle = (sound + broken) // 2
        sound, broken = (sound, middle) if problem(middle) else (middle, broken)
    text = problem(broken)
    return {at: text for at, group in enumerate(groups) if rank[group] == sound and steps[at]}


def _groups(edits: list[Edit]) -> list[int]:
    """Label the edits that make sense only together, such as a new branch and its switch."""
    rows = {(e.table, e.key): at for at, e in enumerate(edits) if e.kind in ("add", "remove")}
    rows |= {
        (e.table, e.key): at
        for at, e in enumerate(edits)
        if e.table == "branches" and e.column in ("from_bus", "to_bus")
    }
    rows |= {  # A branch has a state of its own only once its last row in `switches` has gone.
        (e.table, e.key): at
        for at, e in enumerate(edits)
        if (e.table, e.column, e.old) == ("branches", "state", None)
        and (e.table, e.key) not in rows
    }
    pairs = []
    for at, edit in enumerate(edits):
        before = replace(edit, kind="cell" if edit.kind == "cell" else "add", new=edit.old)
        named = [] if edit.kind == "rename" else [*edit.named(), *before.named()]
        named += [(edit.table, edit.key)] if edit.column in _OF_A_ROUTE else []
        pairs += [(at, rows[row]) for row in named if row in rows]
    start, end = np.array(pairs, np.int64).reshape(-1, 2).T
    return list(label_nodes(len(edits), start, end).tolist()) if edits else []


def _together(aimed: list[Aimed], groups: list[int]) -> list[Aimed]:
    pairs = list(zip(aimed, groups, strict=True))
    held = {group: each.edit for each, group in reversed(pairs) if each.fate == "held_back"}
    return [
        each.held(tr("It belongs with an edit that is held back: {edit}.", edit=held[group].text))
        if group in held and each.steps
        else each
        for each, group in pairs
    ]


def _keys(
    aimer: Aimer, renamed: dict[str, dict[str, str]], tables: Tables
) -> dict[str, dict[str, str]]:
    keys, now = {}, plain(tables)
    for table in SCHEMA:
        last = renamed.get("buses" if table in BY_BUS else table, {})
        found = ((key, aimer.key_of_mine(table, key)) for key in aimer.mine[table].keys)
        pairs = ((key, last.get(new, new)) for key, new in found if new is not None)
        keys[table] = {key: new for key, new in pairs if new in now[table].index}
    return keys


def _outcome(aimed: Aimed, keys: dict[str, dict[str, str]]) -> Outcome:
    edit = aimed.edit
    key = keys.get(edit.table, {}).get(cell_text(edit.new) if edit.kind == "rename" else edit.key)
    return Outcome(edit, aimed.fate, aimed.reason, key, aimed.imported)


def _kept(outcome: Outcome, aimer: Aimer, keys: dict[str, dict[str, str]]) -> Misfit:
    """Return a held edit as it would be made in the merged tables."""
    edit, place = outcome.edit, aimer.respelling.place
    if edit.kind == "rename":
        return Misfit(replace(edit, key=outcome.key_now or edit.key), outcome.reason)
    if edit.table == "buses":
        cells = {name: place("buses", "", name, cell) for name, cell in edit.cells.items()}
        edit = replace(edit, new=place("buses", "", edit.column, edit.new), cells=cells)
    if edit.kind == "remove" and edit.table in SCHEMA:
        edit = replace(edit, key=aimer.keys[edit.table].get(edit.key, edit.key))
        return Misfit(edit, outcome.reason)
    return Misfit(edit.with_ids(keys), outcome.reason)
