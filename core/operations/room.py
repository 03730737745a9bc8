"""The control room: one present state, the incidents that are open on it, and their log."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from core.errors import InputError, LoopError
from core.network.model import Network
from core.network.state import State
from core.operations.field import Place, following, off_supply
from core.operations.incident import Incident, Report
from core.operations.log import EVENTS, Entry, Log
from core.operations.situation import Situation
from core.outage.safeguards import tagged_ids
from core.text import date_and_time, joined, listing, tr


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


class ControlRoom:
    """Methods act on `current`. One that refuses raises `InputError` and changes nothing.

    `core.operations.orders` carries orders out in it.
    """

    def __init__(self, network: Network, clock: Callable[[], datetime] = now) -> None:
        self.network, self.clock, self.operator = network, clock, ""
        self.state, self.log = State.normal(network), Log()
        self.lock: tuple[str, ...] = ()
        self.failed: tuple[str, ...] = ()
        self.current = Incident(1, self.state)
        #: Those that are open. Only `current` may not have begun.
        self.incidents = [self.current]

    @property
    def is_under_way(self) -> bool:
        return any(incident.begun for incident in self.incidents)

    def situation(self, incident: Incident | None = None) -> Situation:
        own = incident or self.current
        copies = {each: replace(each, reports=dict(each.reports)) for each in self.incidents}
        others = tuple(copy for each, copy in copies.items() if each is not own and each.begun)
        return Situation(self.network, self.state, copies[own], others, self.lock, self.failed)

    def started(self, incident: Incident) -> datetime | None:
        """The time of its first fault, as last corrected."""
        events = (e for e in self.log.events if e.incident == incident.number)
        times = [self.log.time_of(entry.number) for entry in events]
        return min(times or [report.time for report in incident.reports.values()], default=None)

    # Incidents

    def select(self, number: int) -> None:
        chosen = next((each for each in self.incidents if each.number == number), None)
        if chosen is None:
            raise InputError(tr("Incident {number} is not open.", number=number))
        self.incidents = [each for each in self.incidents if each.begun or each is chosen]
        self.current = chosen

    def add_incident(self) -> None:
        """Another one, unless the current one has not begun."""
        if self.current.begun:
            self.current = Incident(max(self.log.incidents) + 1, self.state)
            self.incidents.append(self.current)

    def begin(self) -> None:
        """From here on the incident is real, and everything is logged."""
        own, devices = self.current, self.network.devices
        if own.begun:
            return
        reports, is_first = own.reports, not self.is_under_way
        studied = self.state, own.before_trips
        self._undo_trips()
        moved = (self.state.closed != devices.closed) & is_first
        own.begun, own.suggested, own.reports = True, False, {}
        for row in moved.nonzero()[0].tolist():
            self.write("position", _position(devices.id[row], self.state.closed[row]))
        for name in self.failed if is_first else ():
            self.write("failed", tr("Switch {id} has failed.", id=name))
        for place, report in reports.items():
            self._report(place, report.time)
        self.state, own.before_trips = studied  # Faults that come together may trip more.

    def close(self) -> None:
        """End the incident. With the last one, the network is taken to be in its normal state."""
        own, others = self.current, [each for each in self.incidents if each is not self.current]
        if own.safeguards:
            raise InputError(tr("Its tags, locks or permits are still on: an order removes them."))
        if others and own.reports:
            raise InputError(tr("Clear its faults first."))
        self.leave_order()
        text = tr("The incident is closed.")
        if not others:
            if not self.situation().is_home:
                text = tr("The incident is closed, and the network recorded as normal.")
            self.move(State.normal(self.network))
            self.failed = self.failed if own.begun else ()
        self.write("closed", text)
        self.incidents = others or [Incident(max(self.log.incidents, default=0) + 1, self.state)]
        self.current = self.incidents[-1]

    def leave_order(self, incident: Incident | None = None) -> None:
        """Every switch and tag stays as it stands."""
        own = incident or self.current
        order, own.order = own.order, None
        if order and order.is_unfinished and (paper := order.papers.get(order.plan)):
            text = tr("Order {number} is left unfinished.", number=paper.number)
            self._append(own.number, "order", text, order=paper.number)

    # Faults

    def place_faults(self, places: Iterable[Place], suggested: bool = False) -> None:
        own, new = self.current, [Place(*p) for p in places if p not in self.current.reports]
        if missing := [place.name for place in new if not place.is_in(self.network)]:
            raise InputError(tr("The network has no {ids}.", ids=listing(missing)))
        if own.suggested:
            self.clear_faults(list(own.reports))
        if new and self.is_under_way:
            self.begin()
        for place in new:
            self.leave_order()
            self._report(place, self.clock())
            own.suggested = suggested

    def clear_faults(self, places: Iterable[Place]) -> None:
        """A fault for which nothing has been done is taken back; any other is repaired."""
        own = self.current
        for place in [Place(*place) for place in places if place in own.reports]:
            self.leave_order()
            entry, own.suggested = own.reports.pop(place).entry, False
            acts = (e for e in self.log.events if e.incident == own.number and e.kind == "step")
            if own.begun and (entry is None or any(act.number > entry for act in acts)):
                self.write("cleared", tr("No longer out of service: {place}.", place=place.name))
            else:
                self._undo_trips()
                self.trip()
                self.write_taking_back(entry)

    def set_planned(self, planned: bool) -> None:
        own = self.current
        if own.begun and own.reports:
            raise InputError(tr("An incident that has begun stays a fault, or planned work."))
        self.leave_order()
        self._undo_trips()
        own.planned = planned
        self.trip()

    def set_lock(self, lock: tuple[str, ...]) -> None:
        """In a study, a breaker that is locked no longer trips."""
        is_new, self.lock = lock != self.lock, lock
        if is_new and not self.is_under_way:
            self._undo_trips()
            self.trip()

    # Switches, outside any order

    def mark_failed(self, name: str, text: str = "", **details: Any) -> None:
        """It stays as it stands, so a breaker that has tripped is stuck open."""
        own, row = self.current, self._device(name)
        self._begin_if_under_way()
        if own.before_trips:
            own.before_trips = own.before_trips.changed("closed", row, self.state.closed[row])
        self.failed = tuple(dict.fromkeys((*self.failed, name)))
        self.write("failed", text or tr("Switch {id} has failed.", id=name), **details)

    def mark_repaired(self, name: str) -> None:
        if name not in self.failed:
            raise InputError(tr("Switch {id} has not failed.", id=name))
        self._begin_if_under_way()
        self.failed = tuple(other for other in self.failed if other != name)
        self.write("note", tr("Switch {id} is repaired.", id=name))

    def record_position(self, name: str, closed: bool) -> None:
        own, row = self.current, self._device(name)
        if closed and name in tagged_ids(self.situation().safeguards):
            raise InputError(tr("{id} is tagged, so it must stay open.", id=name))
        self._begin_if_under_way()
        state = self.state.changed("closed", row, closed)
        own.before_trips = own.before_trips and own.before_trips.changed("closed", row, closed)
        self.move(state)
        if not own.begun:  # In a study it stood so before the faults.
            self._undo_trips()
        self.write("position", joined([_position(name, closed), self.trip()]))

    # The log

    def write(self, kind: str, text: str, time: datetime | None = None, **details: Any) -> None:
        """With who has lost or regained supply since the last entry. A study logs nothing."""
        if not self.current.begun:
            return
        was, off = self.log.off, set(self.network.buses.ids(off_supply(self.network, self.state)))
        details |= {"off": tuple(sorted(off - was)), "back": tuple(sorted(was - off))}
        self._append(self.current.number, kind, text, time, **details)

    def add_note(self, text: str) -> None:
        self.begin()
        self.write("note", text)

    def correct_time(self, number: int, typed: str) -> None:
        if not 1 <= number <= len(self.log) or self.log[number].kind not in EVENTS:
            raise InputError(tr("Entry {number} has no time to correct.", number=number))
        if (time := self.log.nearest(number, typed)) > self.clock():
            raise InputError(tr("{time} is in the future.", time=date_and_time(time)))
        text = tr("Entry {number} took place at {time}.", number=number, time=date_and_time(time))
        self._append(self.log[number].incident, "retimed", text, corrects=number, new_time=time)

    # The present state

    def move(self, state: State, by: Incident | None = None) -> None:
        """What one incident moves, the others leave as it is on their way back."""
        for other in (each for each in self.incidents if each is not (by or self.current)):
            other.home = following(other.home, self.state, state)
            if other.before_trips:
                other.before_trips = following(other.before_trips, self.state, state)
        self.state = state

    def trip(self) -> str:
        """Let protection act on every fault that is fed, and say what opened."""
        before = self.state
        for incident in self.incidents:
            with suppress(LoopError):  # Planning names the loop.
                state = self.situation(incident).after_trips(self.state)
                if state.key != self.state.key:
                    incident.before_trips = incident.before_trips or self.state
                    self.move(state, incident)
        network = self.network
        sources = network.buses.ids(network.sources.bus[before.source_on & ~self.state.source_on])
        names = network.devices.ids(before.closed & ~self.state.closed)
        names += [tr("the source at {id}", id=name) for name in sources]
        return tr("Protection opens {ids}.", ids=listing(names)) if names else ""

    def _report(self, place: Place, time: datetime) -> None:
        own = self.current
        own.reports[place] = Report(time, len(self.log) + 1 if own.begun else None)
        what = tr("Fault on {place}.", place=place.name)
        if own.planned:
            what = tr("Work planned on {place}.", place=place.name)
        self.write("fault", joined([what, self.trip()]), time)

    def write_taking_back(self, number: int | None) -> None:
        if number:
            entry = self.log[number]
            text = tr("Entry {number} was wrong: {text}", number=number, text=entry.text)
            self.write("taken_back", text, corrects=number, order=entry.order, step=entry.step)

    def _append(
        self, incident: int, kind: str, text: str, time: datetime | None = None, **details: Any
    ) -> None:
        head = len(self.log) + 1, incident, time or self.clock(), self.operator
        self.log = Log((*self.log, Entry(*head, kind, text, **details)))

    def _undo_trips(self) -> None:
        own = self.current
        before, own.before_trips = own.before_trips, None
        self.move(before or self.state)

    def _begin_if_under_way(self) -> None:
        if self.is_under_way:
            self.begin()

    def _device(self, name: str) -> int:
        devices = self.network.devices
        if name not in devices.index or not devices.real[devices.index[name]]:
            raise InputError(tr("The network has no {ids}.", ids=tr("switch {id}", id=name)))
        return devices.index[name]


def _position(name: str, closed: bool) -> str:
    return tr("Switch {id} is closed.", id=name) if closed else tr("Switch {id} is open.", id=name)
