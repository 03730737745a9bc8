"""Carry all the work that a study holds into a new import."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from core.edits.bulk import by_hand, is_of_fit, of_feeder_record
from core.edits.difference import difference
from core.edits.edit import Edit, Misfit
from core.edits.merge import Merged, merge
from core.edits.plain import plain
from core.edits.profiles import digests_in, digests_of, profile_edits
from core.edits.unrecorded import likely_import, undone, wiped, without_later_columns
from core.edits.update import Outcome, Update
from core.errors import InputError
from core.formats.baseline import Baseline
from core.formats.load import import_network, size_of
from core.formats.new_data.room import carried_room
from core.formats.new_data.studies import Ids, carried_drawing, carried_studies
from core.formats.report import Answers, ImportReport, QuestionError
from core.network.build import to_tables
from core.network.model import Network
from core.network.schema import Tables
from core.operations.present import STUDY, has_present_state
from core.operations.shared import log_of
from core.text import joined, listing, number, tr

Source = str | Path
#: Answers that vouch for what one file holds, and so must be given again for another.
_FOR_ONE_FILE = ("live_earths", "unread_branches", "loads", "odd_ids", "time")
#: The formats that a study can be exported to and edited in. Such a file may hold the user's work.
_WRITTEN = ("tables", "gis", "pandapower", "opendss")


class EarlierAnswersError(InputError):
    """The new data could not be read, and the answers of the earlier import may be why."""

    def __init__(self, text: str, answers: Answers) -> None:
        super().__init__(text)
        self.answers = answers


def edits_of(network: Network) -> list[Edit]:
    """Return what the user has changed since the import. Raises `InputError` if it is not known."""
    if not (baseline := _baseline(network)):
        raise InputError(tr("{name} has no record of what was imported.", name=network.name))
    base = baseline.read()
    profiles = profile_edits(digests_in(base), digests_of(network.profiles))
    return difference(base, to_tables(network)) + profiles


def earlier_answers(old: Network) -> dict[str, str]:
    """Return the answers of a study's import that may hold for the next one too."""
    answers = baseline.answers if (baseline := _baseline(old)) else {}
    return {key: answer for key, answer in answers.items() if key not in _FOR_ONE_FILE}


def load_with_edits(
    source: Source,
    old: Source | Network,
    answers: Answers | None = None,
    profiles: Source | None = None,
    imported_from: Source | None = None,
) -> Update:
    """Import `source` as `old` was imported, and carry the work of `old` into it.

    `answers` take the place of the earlier ones, and one that is empty withdraws an earlier one.
    """
    old, given = _opened(old), answers or {}
    reused = {key: answer for key, answer in earlier_answers(old).items() if key not in given}
    pairs = listing(f"{key}={answer}" for key, answer in reused.items())
    note = tr("The earlier import's answers were used again: {answers}.", answers=pairs)
    chosen = reused | {key: answer for key, answer in given.items() if answer}
    try:
        new = import_network(source, chosen, profiles)
    except InputError as error:
        if isinstance(error, QuestionError) or not reused or not Path(source).exists():
            raise
        raise EarlierAnswersError(joined([str(error), note]), reused) from None
    update = keep_edits(new.network, old, imported_from)
    notes = [note, *update.notes] if reused else update.notes
    return replace(update, notes=notes, report=new.report)


def keep_edits(new: Network, old: Source | Network, imported_from: Source | None = None) -> Update:
    """Return `new` with the work of the study `old`, and a report of what became of each edit.

    `imported_from` is the file that `old` came from, for a study that has no record of that.
    Raises `InputError` if a tag, a permit, an incident or the present state cannot be carried.
    """
    old = _opened(old)
    if old.is_drill or new.is_drill:
        raise InputError(tr("A drill keeps the network that it was made on."))
    if has_present_state(new) or len(log_of(new.studies.get(STUDY, {}))):
        text = tr(
            "{name} has a present state or a log of its own, which would be lost.", name=new.name
        )
        raise InputError(text)
    first, base, remark = _first_import(old, new, imported_from)
    own, theirs, fixed = to_tables(old), to_tables(new), edits_of(new) if _baseline(new) else []
    may_hold_work = _format(first) in _WRITTEN
    is_export = may_hold_work and _format(new) not in ("", "tables", _format(first))
    is_known = bool(base) and not is_export
    merged = merge(
        base if base and is_known else likely_import(base or own, theirs), old, new, fixed
    )
    if is_known:
        doubted = wiped(merged.changes, base, theirs) if base and may_hold_work else []
    else:
        unread = without_later_columns(theirs, base or own, _had_guesses(old, new))[1]
        doubted = [e for e in merged.changes if f"{e.table}.{e.column}" not in unread]
    ids, undecided = Ids(old, merged), _undecided(doubted, merged)
    earlier = _still_held(ImportReport(**old.import_report).held_back, merged)
    studies, notes = carried_studies(old.studies, ids)
    if STUDY in studies:
        room, said = carried_room(old, merged.network, ids)
        studies[STUDY], notes = room | _options_of(studies[STUDY]), said + notes
    if not is_known and undecided:
        remark = _without_record(old, first, len(undecided))
    merged, in_bulk = _without_bulk(merged)
    notes = [*filter(None, (_few_buses(old, merged), remark)), *notes, *in_bulk]
    held = (*merged.held_back, *earlier, *undecided)
    devices = merged.network.devices
    network = replace(
        merged.network,
        import_report={**new.import_report, "held_back": held},
        studies={**new.studies, **studies},
        drawing=carried_drawing(old, merged),
        open_as_read=tuple(devices.ids(~devices.closed)),
        inputs=(*new.inputs, *old.inputs, *map(str, filter(None, [imported_from]))),
    )
    outcomes = [*merged.outcomes, *map(_as_outcome, (*earlier, *undecided))]
    return Update(network, outcomes, merged.changes if is_known else [], notes, is_known)


def _opened(old: Source | Network) -> Network:
    """Only a study file keeps its import, so any other file stands as one with no record."""
    if isinstance(old, Network):
        return old
    imported = import_network(old)
    if imported.report.original:
        return imported.network
    return replace(imported.network, import_report={})


def _baseline(network: Network) -> Baseline | None:
    return ImportReport(**network.import_report).baseline


def _format(network: Network) -> str:
    return baseline.format if (baseline := _baseline(network)) else ""


def _few_buses(old: Network, merged: Merged) -> str:
    if 2 * (found := len(merged.keys["buses"])) >= len(old.buses):
        return ""
    return tr(
        "The new data have only {count} of the study's {total} buses. Check that they are of the "
        "same network.",
        count=number(found),
        total=number(len(old.buses)),
    )


def _without_bulk(merged: Merged) -> tuple[Merged, list[str]]:
    """Put a sentence in the place of the cells of a fit, and of those of a record by feeder."""
    edits, notes = [each.edit for each in merged.outcomes], []
    if any(is_of_fit(edit) and edit.new for edit in edits):
        text = tr(
            "The fitted rates were carried. They were made for the earlier data, so fit again."
        )
        notes.append(text)
    if any(map(of_feeder_record(edits), edits)):
        text = tr(
            "Your record by feeder was carried, and stands in place of any record that the new "
            "data have for those buses. Read it again with the latest year."
        )
        notes.append(text)
    listed = set(map(id, by_hand(edits)))
    outcomes = [each for each in merged.outcomes if id(each.edit) in listed]
    were_held = (each for each in merged.outcomes if each.fate == "held_back")
    pairs = zip(merged.held_back, were_held, strict=True)
    held = [misfit for misfit, each in pairs if id(each.edit) in listed]
    return replace(merged, outcomes=outcomes, held_back=held), notes


def _options_of(state: dict[str, object]) -> dict[str, object]:
    return {key: state[key] for key in ("options", "parameters") if key in state}


def _first_import(
    old: Network, new: Network, file: Source | None
) -> tuple[Network, Tables | None, str]:
    """Return a network with the record of a study's import, its tables if known, and any remark."""
    if file is None:
        return old, baseline.read() if (baseline := _baseline(old)) else None, ""
    first = import_network(file, earlier_answers(new) | earlier_answers(old)).network
    base, own, report = to_tables(first), to_tables(old), ImportReport(**old.import_report)
    if size_of(first) not in report.read:
        _require_same_loads(base, own, file, old.name)
    base, unread = without_later_columns(base, own, _had_guesses(old, first))
    text = tr(
        "{name} has nothing in these columns, as if an earlier release had not read them, so they "
        "come from the new data: {names}.",
        name=old.name,
        names=listing(unread, 40),
    )
    return first, base, text if unread else ""


def _had_guesses(old: Network, read_today: Network) -> bool:
    """The releases that account for all that a file holds are those that mark their guesses."""
    then, now = (ImportReport(**each.import_report) for each in (old, read_today))
    return bool(old.guesses or then.irrelevant or then.unread or not now.irrelevant)


def _require_same_loads(base: Tables, own: Tables, file: Source, study: str) -> None:
    """With another year's file, every load would pass for an edit and be frozen."""
    buses = plain(own)["buses"]
    loaded = {key for key, kw in zip(buses.keys, buses.column("p_kw"), strict=True) if kw}
    edits = (e for e in difference(base, own) if e.table == "buses" and e.key in loaded)
    other = {edit.key for edit in edits if edit.kind == "add" or edit.column == "p_kw"}
    if 2 * len(other) > len(loaded):
        raise InputError(
            tr(
                "{name} was not imported from {file}, or not with these answers: {count} of its "
                "{total} loads differ.",
                name=study,
                file=Path(file).name,
                count=number(len(other)),
                total=number(len(loaded)),
            )
        )


def _still_held(held: Sequence[Misfit], merged: Merged) -> list[Misfit]:
    """What an earlier update held back waits on, since only the user can say where it belongs."""
    return [replace(each, edit=each.edit.with_ids(merged.keys)) for each in held]


def _undecided(changes: list[Edit], merged: Merged) -> list[Misfit]:
    """Return what would take these changes back, but for the cells where an edit now stands."""
    edited = {
        (e.edit.table, e.key_now, e.edit.column) for e in merged.outcomes if e.fate != "held_back"
    }
    changes = [e for e in changes if not e.column or (e.table, e.key, e.column) not in edited]
    reason = tr("It may be your edit, or a change in the data. The new data stand.")
    edits = (e.with_ids(merged.keys) if e.kind == "add" else e for e in undone(changes))
    return [Misfit(edit, reason, undecided=True) for edit in edits]


def _as_outcome(held: Misfit) -> Outcome:
    return Outcome(held.edit, "undecided" if held.undecided else "held_back", held.reason)


def _without_record(old: Network, first: Network, count: int) -> str:
    if baseline := _baseline(first):
        return tr(
            "{name} came from {file}, which is in another format than the new data and may hold "
            "work of yours. Differences that are undecided: {count}. Name the file that it first "
            "came from (--imported-from), and they are told apart.",
            name=old.name,
            file=baseline.file,
            count=number(count),
        )
    return tr(
        "{name} has no record of what was imported, so only what the new data say nothing about "
        "was carried. Other differences, which are undecided: {count}. Name the file that it was "
        "imported from (--imported-from), and they are told apart.",
        name=old.name,
        count=number(count),
    )
