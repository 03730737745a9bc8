"""Making a book, or bringing one up to date: only what may have changed is planned again."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from datetime import datetime
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.formats.replacing import refuse_input
from core.monitor import Clock, Monitor
from core.network.model import Flags, Network
from core.order_book.changes import changes_between, matched
from core.order_book.data import (
    Data,
    Dependencies,
    Difference,
    buses_depended_on,
    option_differences,
)
from core.order_book.entry import Entry, Stamp
from core.order_book.folder import RECORD, Folder, held_folder
from core.order_book.options import BookOptions, Publisher, shaping
from core.order_book.places import has_place, list_places
from core.order_book.planner import EntryPlanner, Wording, wording_digest
from core.order_book.publishing import Stopped, file_names, publish
from core.order_book.record import Record, read_record
from core.order_book.result import Book
from core.order_book.volume import in_index_order
from core.reports.issued_order import form_of
from core.screening.runner import GOLDEN_RATIO, Runner
from core.screening.search import Batch
from core.text import current_language, number, tr
from core.utility.kept import key_of
from core.workers.version import code_version

#: A long run keeps its finished entries this often, so that a power cut loses little.
KEEP_EVERY_S = 120.0


def solve(
    network: Network,
    options: BookOptions,
    monitor: Monitor | None = None,
    scheduler: str | None = None,
    publisher: Publisher = Publisher(),  # noqa: B008  It is frozen.
    among: Flags | bool = True,
    name: str = "",
) -> Book:
    """`among` marks what may be faulted: the buses, then the branches. `name` is the book's."""
    if network.is_drill:  # Its pages could replace those of the real network.
        raise InputError(tr("A drill has no book. Make it from the real study."))
    if (path := publisher.folder) is not None:
        refuse_input(path, network.inputs)
    with nullcontext() if path is None else held_folder(path) as folder:
        run = _Run(network, options, publisher, folder, name or network.name)
        return run.finish(among, monitor, scheduler)


def read_book(network: Network, options: BookOptions | None, publisher: Publisher) -> Book:
    """Return the book in a folder as it stands. With `options`, it tells what is `outdated`."""
    path = Path(publisher.folder or "")
    if not (record := read_record(path / RECORD)):
        raise InputError(tr("{path} holds no book.", path=path))
    data = Data.of(network, any(each.loading.at for each in record.entries))
    _refuse_foreign(path, record, network.name, data)
    outdated = {each.number for each in record.entries if data.version != record.data.version}
    if options:
        run = _Run(network, options, publisher, None, network.name)
        current = {_key(each): each for each in run.wanted(True, record)[0]}
        outdated = {
            old.number
            for old in record.entries
            if not (new := current.get(_key(old))) or not _is_current(old, new)
        }
    form = publisher.form or form_of(network, to_print=False)
    book = Book(network, network.model, record.entries, record.stamp, form, path, record.changes)
    return replace(book, outdated=frozenset(outdated), asked=record.asked)


def _refuse_foreign(path: Path, record: Record, name: str, data: Data) -> None:
    if not record.is_of(name, data):
        text = tr(
            "{path} holds the book of another network, {name}. Choose another folder.",
            path=path,
            name=record.name,
        )
        raise InputError(text)


class _Run:
    def __init__(
        self,
        network: Network,
        options: BookOptions,
        publisher: Publisher,
        folder: Folder | None,
        name: str,
    ) -> None:
        self._network, self._options, self._folder, self._name = network, options, folder, name
        form = publisher.form or form_of(network)
        self._wording = Wording(form, publisher.language or current_language())
        self._data = Data.of(network, options.at is not None)
        self._old = (folder and folder.record) or Record(name, self._data)
        if folder and not publisher.overwrite:
            _refuse_foreign(folder.path, self._old, name, self._data)
        if not self._old.is_of(name, self._data):
            self._old = Record(name, self._data)
        network.movable(options.lock)
        self._kind: Any = partial(EntryPlanner, wording=self._wording)
        self._feeders = self._kind(network, options, lambda: None).feeders
        self._record = Record(
            name,
            self._data,
            asked=options.for_record(),
            engine=code_version(),
            wording=wording_digest(self._wording),
        )

    def wanted(
        self, among: Flags | bool, old: Record
    ) -> tuple[list[Entry], tuple[str, ...] | None]:
        """Return an empty entry for each place and loading, and the feeders that they cover.

        A feeder that the book has stays in it, so that `--feeder` leaves nothing stale behind.
        """
        options, record, found = self._options, self._record, []
        had = {member for each in old.entries for member in each.place.members}
        every = list_places(self._feeders[0], options, among)
        places = [
            place
            for place, is_asked in every
            if is_asked
            or old.feeders is None
            or place.feeder in old.feeders
            or not had.isdisjoint(place.members)
        ]
        depends = [Dependencies(each, self._data, options) for each in self._feeders]
        shared = key_of(shaping(record.asked), record.engine)
        for place in places:
            for loading, own in zip(options.loadings, depends, strict=True):
                plan, words = own.of(place.faults)
                digests = key_of(shared, plan, loading), key_of(record.wording, words)
                found.append(Entry(place, loading, inputs=digests[0], looks=digests[1]))
        is_whole = old.feeders is None or not options.feeder
        kept = {*(old.feeders or ()), *({place.feeder for place, _ in every} & {*options.feeder})}
        return found, None if is_whole else tuple(sorted(kept))

    def finish(self, among: Flags | bool, monitor: Monitor | None, scheduler: str | None) -> Book:
        folder, old, began = self._folder, self._old, Clock(monitor)
        wanted, feeders = self.wanted(among, old)
        if folder:
            folder.refuse_others(file_names({each.place.feeder for each in wanted}))
        done, to_do = self._sorted_out(wanted)
        seconds = began.seconds
        if to_do:
            seconds += self._plan(done, to_do, monitor, scheduler)
        clock, entries = Clock(monitor), self._numbered([done[at] for at in sorted(done)])
        is_stopped = len(done) < len(wanted)
        is_update = bool(old.stamp.edition) and not is_stopped
        changes = tuple(changes_between(old.entries, entries, self._causes)) if is_update else ()
        made = datetime.now().astimezone().isoformat(timespec="minutes")
        edition = old.stamp.edition + bool(changes or not old.stamp.edition)
        stamp = Stamp(edition, self._data.version, made)
        entries = [each if each.stamp.edition else replace(each, stamp=stamp) for each in entries]
        record = replace(
            self._record,
            entries=tuple(entries),
            stamp=stamp,
            feeders=feeders,
            last_number=max([old.last_number, *(each.number for each in entries)]),
            changes=changes or old.changes,
        )
        written: Sequence[str] = ()
        if folder and not is_stopped:
            try:
                written = publish(folder, record, old, changes, self._wording.form, clock)
            except Stopped:
                is_stopped = True
        return Book(
            self._network,
            self._feeders[0].outage.network.model,
            record.entries,
            stamp,
            self._wording.form,
            folder.path if folder else None,
            changes,
            tuple(written),
            sum(not entry.packed for at, entry in to_do.items() if at in done),
            len(wanted) - len(done),
            is_stopped,
            is_update,
            seconds=seconds + clock.seconds,
        )

    def _sorted_out(self, wanted: Sequence[Entry]) -> tuple[dict[int, Entry], dict[int, Entry]]:
        """Return the entries that stand, and the others, with their plans if those stand."""
        known, unfinished = {}, self._folder and self._folder.unfinished
        for each in (*self._old.entries, *(unfinished.entries if unfinished else ())):
            known[_key(each), each.inputs] = each
        done, to_do = {}, {}
        for at, entry in enumerate(wanted):
            if not (was := known.get((_key(entry), entry.inputs))):
                to_do[at] = entry
            elif _is_current(was, entry):
                done[at] = was
            else:
                to_do[at] = replace(was, place=entry.place, looks=entry.looks, error="")
        return done, to_do

    def _plan(
        self,
        done: dict[int, Entry],
        to_do: dict[int, Entry],
        monitor: Monitor | None,
        scheduler: str | None,
    ) -> float:
        """Add what is finished to `done`, and keep it in the folder however the run ends."""
        loadings, kept_s = self._options.loadings, 0.0
        # Spread over the network, so that progress is even. The slowest kinds come first.
        order = sorted(
            to_do, key=lambda at: (to_do[at].place.kind == "zone", at * GOLDEN_RATIO % 1)
        )
        batches = [
            Batch(
                loadings.index(entry.loading), (), ((at, entry.place.faults),), earlier={at: entry}
            )
            for at in order
            for entry in [to_do[at]]
        ]

        def keep() -> None:
            done.update({at: entry for (_, at), entry in runner.found.items()})
            if self._folder and runner.found:
                self._folder.keep_unfinished(replace(self._record, entries=tuple(done.values())))

        def report() -> None:
            nonlocal kept_s
            if runner.clock.seconds - kept_s > KEEP_EVERY_S:
                kept_s = runner.clock.seconds
                keep()
            counts = {"done": number(runner.done), "count": number(len(to_do))}
            runner.report(tr("{done} of {count} entries prepared", **counts))

        with Runner(self._kind, self._network, self._options, monitor, scheduler) as runner:
            try:
                runner.run(batches, report)
            finally:
                keep()
            return runner.clock.seconds

    def _numbered(self, entries: list[Entry]) -> list[Entry]:
        """An entry keeps its number, and its stamp too for as long as its page is the same."""
        before, last = matched(entries, self._old.entries), self._old.last_number
        found, fresh = dict[int, Entry](), defaultdict(list)
        for at, entry in enumerate(entries):
            if was := before.get(at):
                stamp = was.stamp if was.content == entry.content else Stamp()
                found[at] = replace(entry, number=was.number, stamp=stamp)
            else:
                fresh[entry.place.feeder].append(replace(entry, number=at))
        for own in fresh.values():
            for entry in sorted(in_index_order(own), key=lambda each: not each.is_main):
                found[entry.number] = replace(entry, number=(last := last + 1), stamp=Stamp())
        return [found[at] for at in range(len(entries))]

    @cached_property
    def _differences(self) -> list[Difference]:
        old, new = self._old, self._record
        found = [
            *option_differences(shaping(new.asked), shaping(old.asked)),
            *self._data.since(old.data),
        ]
        if new.wording != old.wording:
            found.insert(0, Difference(tr("The form or the language"), ()))
        if new.engine != old.engine:
            found.append(Difference(tr("Another version of Reconfig"), ()))
        return found

    def _causes(self, entry: Entry) -> list[Difference]:
        """What is gone, or was at a bus that is gone, cannot be placed, and so always counts."""
        index = self._network.buses.index
        if not has_place(self._network, entry.place):
            return self._differences
        depended_on = buses_depended_on(self._feeders[0], entry.place.faults, self._options)
        if depended_on.all():
            return self._differences
        return [
            each
            for each in self._differences
            if not (rows := [index[bus] for bus in each.buses if bus in index])
            or depended_on[rows].any()
        ]


def _key(entry: Entry) -> tuple[object, ...]:
    return entry.place.buses, entry.place.branches, entry.place.sources, entry.loading


def _is_current(old: Entry, new: Entry) -> bool:
    return (old.inputs, old.looks, old.place) == (new.inputs, new.looks, new.place)
