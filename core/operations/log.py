"""The log of a control room. It only grows: a mistake is put right by a later entry."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from core.operations.times import nearest
from core.text import mark

KINDS = {
    "fault": mark("Fault"),
    "clue": mark("Reported"),
    "cleared": mark("Cleared"),
    "order": mark("Order"),
    "instructed": mark("Instructed"),
    "countermanded": mark("Countermanded"),
    "step": mark("Done"),
    "failed": mark("Failed"),
    "remote_failed": mark("Remote control failed"),
    "permit": mark("Permit"),
    "position": mark("Recorded"),
    "snapshot": mark("Snapshot"),
    "taken_back": mark("Taken back"),
    "retimed": mark("Corrected"),
    "alarm": mark("Alarm"),
    "storm": mark("Storm"),
    "note": mark("Note"),
    "job": mark("Job"),
    "handover": mark("Handover"),
    "report": mark("Outage report"),
    "signed_off": mark("Signed off"),
    "closed": mark("Closed##incident"),
}
#: Those that say what happened in the field.
EVENTS = ("fault", "clue", "cleared", "step", "failed", "position", "closed")
#: Those whose time can be corrected.
TIMED = (*EVENTS, "instructed", "countermanded", "remote_failed", "permit", "storm")
#: Those that change nothing which another operator's action could be aimed at.
REMARKS = ("note", "retimed", "handover", "report", "signed_off")
#: The `incident` of an entry that belongs to none.
NO_INCIDENT = 0


@dataclass(frozen=True)
class Entry:
    number: int  # from 1
    incident: int
    time: datetime  # as first written: see `Log.time_of`
    operator: str
    kind: str
    text: str
    off: tuple[str, ...] = ()  # the buses that lost supply with it
    back: tuple[str, ...] = ()
    corrects: int | None = None  # the entry that it takes back or gives a new time
    new_time: datetime | None = None
    order: str = ""  # the number of the order that it is about
    step: int | None = None
    where: str = ""
    earlier: bool = False  # It records how the network stood already when the incident began.
    action: str = ""  # of its step, or what that step confirms
    target: str = ""  # the device, or other element, that its step or failure is about
    switches: tuple[str, ...] = ()  # those that moved with it
    blocks_reclose: tuple[str, ...] = ()  # these two are as its step has them
    frees_reclose: tuple[str, ...] = ()
    reason: str = ""
    crew: str = ""
    answers: tuple[int, ...] = ()  # the instructions that it confirms or ends
    permit: str = ""  # a permit's number
    holder: str = ""  # who holds that permit from now on, or hands it back
    earths: tuple[str, ...] = ()
    repair_time: datetime | None = None  # as expected from now on
    cause: str = ""
    equipment: str = ""
    name: str = ""  # who approves, signs off or takes over
    digest: str = ""  # of what was handed over
    job: int | None = None
    damage: tuple[str, ...] = ()  # in a storm, the ids of the damage that it is about
    repairers: tuple[str, ...] = ()  # for each of those, the crew that begins its repair now


class Log:
    """It never changes: `plus` gives a longer one, and indexes only the entries that are new."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self.entries: tuple[Entry, ...] = ()
        #: What happened in the field, without what was taken back.
        self.events: list[Entry] = []
        self.taken_back: frozenset[int | None] = frozenset()
        #: For each bus that is without supply, the entry with which it went off.
        self.off_since: dict[str, int] = {}
        self._by_incident: dict[int, list[Entry]] = {}
        self._new_times: dict[int, datetime] = {}
        #: The saved form of its first entries, which `core.operations.saved_log` keeps here.
        self.saved: Any = None
        self._take(tuple(entries))

    def plus(self, *entries: Entry) -> "Log":
        longer = copy(self)
        longer._take(entries)
        return longer

    def _take(self, entries: tuple[Entry, ...]) -> None:
        """Shorter logs share the indexes, so each is replaced and none is changed."""
        self.entries += entries
        self.events = self.events + [entry for entry in entries if entry.kind in EVENTS]
        if void := {entry.corrects for entry in entries if entry.kind == "taken_back"}:
            self.taken_back |= void
            self.events = [entry for entry in self.events if entry.number not in void]
        if times := {e.corrects: e.new_time for e in entries if e.corrects and e.new_time}:
            self._new_times = self._new_times | times
        grown = {number: self.of(number) for number in {entry.incident for entry in entries}}
        self._by_incident, self.off_since = self._by_incident | grown, dict(self.off_since)
        for entry in entries:
            grown[entry.incident].append(entry)
            self.off_since.update(dict.fromkeys(entry.off, entry.number))
            for name in entry.back:
                self.off_since.pop(name, None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Log) and self.entries == other.entries

    def __hash__(self) -> int:
        return len(self)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, number: int) -> Entry:
        return self.entries[number - 1]

    def of(self, incident: int) -> list[Entry]:
        return list(self._by_incident.get(incident, ()))

    def standing(self, incident: int) -> list[Entry]:
        """Return an incident's entries without those that were taken back."""
        return [entry for entry in self.of(incident) if entry.number not in self.taken_back]

    def reclosing_blocked(self, incident: int) -> dict[str, Entry]:
        """Return the devices on which an incident has auto-reclose blocked, each with its step."""
        blocked: dict[str, Entry] = {}
        for entry in self.standing(incident):
            blocked |= dict.fromkeys(entry.blocks_reclose, entry)
            for name in entry.frees_reclose:
                blocked.pop(name, None)
        return blocked

    def opened_by_steps(self, incident: int) -> tuple[str, ...]:
        """Return the devices that an incident's steps opened, and that have not moved since."""
        last = {name: entry.action for entry in self.standing(incident) for name in entry.switches}
        return tuple(name for name, action in last.items() if action == "open")

    def unanswered(self, incident: int) -> list[Entry]:
        """Return the instructions that a crew may be carrying out at this moment."""
        entries = self.standing(incident)
        answered = {number for entry in entries for number in entry.answers}
        return [e for e in entries if e.kind == "instructed" and e.number not in answered]

    @property
    def incidents(self) -> list[int]:
        return sorted(self._by_incident.keys() - {NO_INCIDENT})

    @property
    def last_incident(self) -> int:
        """The incident that was written about last."""
        return next((e.incident for e in reversed(self.entries) if e.incident), NO_INCIDENT)

    @property
    def off(self) -> set[str]:
        """The buses that are without supply after the last entry."""
        return set(self.off_since)

    def time_of(self, number: int) -> datetime:
        """When it took effect. Taking something back dates from the thing itself."""
        entry = self[number]
        if entry.kind == "taken_back" and entry.corrects:
            return self.time_of(entry.corrects)
        return self._new_times.get(number, entry.time)

    def nearest(self, number: int, text: str) -> datetime:
        """Return the moment with a typed time of day that is nearest to an entry's."""
        return nearest(self[number].time, text)

    def following(
        self, buses: Mapping[str, str], devices: Mapping[str, str], branches: Mapping[str, str]
    ) -> "Log":
        """After elements were renamed. What was written stays as it was."""

        def ids(new: Mapping[str, str], old: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(new.get(name, name) for name in old)

        def followed(e: Entry) -> Entry:
            new = zones if e.permit or e.action in ("permit", "clear") else devices
            moved, target = ids(devices, e.switches), new.get(e.target, e.target)
            off, back = ids(buses, e.off), ids(buses, e.back)
            blocks, frees = ids(devices, e.blocks_reclose), ids(devices, e.frees_reclose)
            e = replace(e, blocks_reclose=blocks, frees_reclose=frees) if blocks or frees else e
            return replace(e, off=off, back=back, switches=moved, target=target)

        zones = {old: new for each in (branches, buses) for old, new in each.items() if old != new}
        return Log(map(followed, self))
