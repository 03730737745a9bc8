"""What a control room keeps: one present state, the incidents that are open on it, and the log."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, Any

from core.errors import InputError, LoopError
from core.measurements.points import PointMap
from core.network.model import Network
from core.network.state import State
from core.operations.field import (
    following,
    off_supply,
)
from core.operations.incident import Incident
from core.operations.job import Job
from core.operations.kept_form import KeptForm
from core.operations.log import EVENTS, NO_INCIDENT, TIMED, Entry, Log
from core.operations.mobile_units import Unit, with_generators_of, with_units
from core.operations.order_in_hand import held_order_number
from core.operations.remote_control import without_control
from core.operations.simulated import Simulation
from core.operations.situation import Situation
from core.operations.times import now
from core.outage.present import NO_STEPS, EarlierSteps, Present
from core.switching.form.template import Template
from core.text import date_and_time, joined, listing, tr

if TYPE_CHECKING:
    from core.measurements.allocation import Allocation


class RoomRecord:
    """The part of a `ControlRoom` that moves the state and writes the log."""

    def __init__(
        self, network: Network, clock: Callable[[], datetime] = now, as_built: bool = False
    ) -> None:
        self.network, self.clock, self.operator, self.as_built = network, clock, "", as_built
        #: The network of the user's tables. `network` has a storm's mobile generators as well.
        self.built = network
        self.units: tuple[Unit, ...] = ()
        self.state, self.log = State.normal(network), Log()
        #: The state without the open incidents, and as it really was before the first of them.
        self.base = self.before = self.state
        self.lock: tuple[str, ...] = ()
        self.failed: tuple[str, ...] = ()  # stuck as they stand
        self.no_remote: tuple[str, ...] = ()  # a crew can work them, but control cannot
        self.jobs: tuple[Job, ...] = ()  # prepared, and not yet started
        self.unexplained: tuple[str, ...] = ()  # open, for a reason that no order gave
        self.allocation: Allocation | None = None  # the loads by the last snapshot
        self.points, self.kept_form = PointMap(), KeptForm()
        #: By device: the alarm for a position in a snapshot that the record could not take.
        self.disputed: Mapping[str, str] = {}
        self.drill: Simulation | None = None
        self.current = Incident(1, self.state)
        #: Those that are open. Only `current` may not have begun.
        self.incidents = [self.current]
        self.take_as_logged()
        #: The `key` for which the orders were last checked.
        self.watched_key = self.key

    @property
    def key(self) -> object:
        """Equal for as long as nothing changes that an order rests on."""
        each = [(i.number, i.faults, i.safeguards, i.finding) for i in self.incidents if i.is_busy]
        return self.loaded, self.state.key, self.lock, self.failed, self.unexplained, each

    @property
    def loaded(self) -> Network:
        """The network with the loads and remote controls that plans are made for. Same rows."""
        measured = self.allocation.applied(self.network) if self.allocation else self.network
        return without_control(measured, self.no_remote)

    @property
    def running_units(self) -> list[str]:
        """The ids of the mobile generators that run an island."""
        index = self.network.generators.index
        return [unit.id for unit in self.units if self.state.forming[index[unit.id]]]

    def set_units(self, units: tuple[Unit, ...]) -> None:
        """Have just these mobile generators in the network. No order may be in hand."""
        carried = partial(with_generators_of, old=self.network, new=with_units(self.built, units))
        self.units, self.network = units, with_units(self.built, units)
        self.state, self.base, self.before = map(carried, (self.state, self.base, self.before))
        for own in self.incidents:
            own.home = carried(own.home)
            own.before_trips = own.before_trips and carried(own.before_trips)
            own.finding = own.finding and replace(own.finding, at_trip=carried(own.finding.at_trip))

    @property
    def form(self) -> Template:
        """The utility's form for orders, whose `wording` goes wherever a step is read."""
        return self.kept_form.template

    def use_form(self, form: Template) -> None:
        """The log records it, since the words of an order in hand may change with it."""
        if (kept := KeptForm.of(form)) != self.kept_form:
            self.kept_form = kept
            self.append(NO_INCIDENT, "note", tr("The form for orders is changed."))

    @property
    def is_under_way(self) -> bool:
        return any(incident.begun for incident in self.incidents)

    def situation(self, incident: Incident | None = None) -> Situation:
        own = incident or self.current
        copies = {each: replace(each, reports=dict(each.reports)) for each in self.incidents}
        others = tuple(copy for each, copy in copies.items() if each is not own and each.begun)
        shared = self.base, self.before, self.lock, self.failed, self.unexplained, self.as_built
        blocked = tuple(self.log.reclosing_blocked(own.number))
        done = EarlierSteps(blocked, self.log.opened_by_steps(own.number))
        return Situation(self.loaded, self.state, copies[own], others, *shared, done)

    def present(self) -> Present:
        """Return the state that a new incident would find. Faults only studied are left out."""
        own = self.current
        state = self.state if own.begun else own.before_trips or self.state
        found = replace(self.situation(), state=state, others=self._begun, earlier_steps=NO_STEPS)
        return replace(found, incident=Incident(0, state)).as_it_stands

    @property
    def _begun(self) -> tuple[Incident, ...]:
        return tuple(each for each in self.incidents if each.begun)

    def started(self, incident: Incident) -> datetime | None:
        """The time of its first fault, as last corrected."""
        events = (e for e in self.log.standing(incident.number) if e.kind in EVENTS)
        times = [self.log.time_of(entry.number) for entry in events]
        return min(times or [report.time for report in incident.reports.values()], default=None)

    # Orders

    def leave_order(self, incident: Incident | None = None, cause: str = "") -> None:
        """Every switch and tag stays as it stands. A `cause` raises the alarm."""
        own = incident or self.current
        order, saved, own.order, own.saved_order = own.order, own.saved_order, None, None
        if order and own.storm:
            coming = (replace(step, after=None) for step in order.reconnecting)
            own.storm = replace(own.storm, instructed=(*own.storm.instructed, *coming))
        number = held_order_number(saved) if saved else None
        if order and order.left and (paper := order.papers.get(order.plan)):
            number = paper.number if cause or order.is_begun else None
        if number is not None and own.begun and cause and not own.alarm:
            self.stop_order(own, number, cause)
        elif number is not None and own.begun:
            text = tr("Order {number} is left unfinished.", number=number)
            text = joined([text, *waiting]) if (waiting := self.unconfirmed_steps(own)) else text
            self.append(own.number, "order", text, order=number)

    def stop_order(self, incident: Incident, number: str, cause: str) -> None:
        """Raise the alarm for an order that a crew may hold."""
        incident.alarm = tr(
            "Stop order {number} of incident {incident}, and tell its crews. {cause}",
            number=number,
            incident=incident.number,
            cause=joined([cause, *self.unconfirmed_steps(incident)]),
        )
        self.append(incident.number, "alarm", incident.alarm, order=number)

    def resume_order(self, incident: Incident, number: str) -> None:
        incident.alarm = ""
        text = tr("Order {number} holds again, and may go on.", number=number)
        self.append(incident.number, "order", text, order=number)

    def unconfirmed_steps(self, incident: Incident) -> list[str]:
        """Return a warning for each step that is instructed, and may be happening in the field."""
        return [self.unconfirmed_step(entry) for entry in self.log.unanswered(incident.number)]

    def unconfirmed_step(self, entry: Entry) -> str:
        return tr(
            "Step {step} of order {order} ({what}) was instructed to {crew} at {time} and is "
            "not confirmed. Confirm it, record what was done, or countermand it.",
            step=entry.step,
            order=entry.order,
            what=entry.text,
            crew=entry.crew,
            time=date_and_time(self.log.time_of(entry.number)),
        )

    # The log

    def write(self, kind: str, text: str, time: datetime | None = None, **details: Any) -> None:
        """With who has lost or regained supply since the last entry. A study logs nothing."""
        if not self.current.begun:
            return
        was, off = self.log.off, set(self.network.buses.ids(off_supply(self.network, self.state)))
        details |= {"off": tuple(sorted(off - was)), "back": tuple(sorted(was - off))}
        self.append(self.current.number, kind, text, time, **details, switches=self._newly_moved())

    def record(self, kind: str, text: str, **details: Any) -> None:
        """Log something real. With no incident begun, it is under none and counts for no outage."""
        if self.current.begun:
            self.write(kind, text, **details)
        else:
            self.append(NO_INCIDENT, kind, text, **details, switches=self._newly_moved())

    def take_as_logged(self) -> None:
        """The next entry is not the reason for any switch's present position."""
        own, devices = self.current, self.network.devices
        state = self.state if own.begun else own.before_trips or self.state
        self._off_normal = frozenset(devices.ids(state.closed != devices.closed))

    def _newly_moved(self) -> tuple[str, ...]:
        before = self._off_normal
        self.take_as_logged()
        return tuple(sorted(before ^ self._off_normal))

    def write_taking_back(self, number: int | None) -> None:
        if number:
            entry = self.log[number]
            text = tr("Entry {number} was wrong: {text}", number=number, text=entry.text)
            self.write("taken_back", text, corrects=number, order=entry.order, step=entry.step)

    def append(
        self, incident: int, kind: str, text: str, time: datetime | None = None, **details: Any
    ) -> None:
        """Log something of any incident that changes nobody's supply."""
        head = len(self.log) + 1, incident, time or self.clock(), self.operator
        self.log = self.log.plus(Entry(*head, kind, text, **details))

    def correct_time(self, number: int, typed: str) -> None:
        if not 1 <= number <= len(self.log) or self.log[number].kind not in TIMED:
            raise InputError(tr("Entry {number} has no time to correct.", number=number))
        if (time := self.log.nearest(number, typed)) > self.clock():
            raise InputError(tr("{time} is in the future.", time=date_and_time(time)))
        entry = self.log[number]
        faults = (e for e in self.log.standing(entry.incident) if e.kind == "fault")
        began = min((self.log.time_of(e.number) for e in faults), default=time)
        if entry.kind == "step" and entry.back and time < began.replace(second=0):
            text = tr(
                "The incident began at {time}. Correct that first.", time=date_and_time(began)
            )
            raise InputError(text)
        text = tr("Entry {number} took place at {time}.", number=number, time=date_and_time(time))
        self.append(self.log[number].incident, "retimed", text, corrects=number, new_time=time)

    # The present state

    def move(self, state: State, by: Incident | None = None) -> None:
        """What one incident moves, the others leave as it is on their way back."""
        own, old, devices = by or self.current, self.state, self.network.devices
        own.moved = own.moved.union(devices.ids(old.closed != state.closed))
        adds_load = (state.closed > old.closed).any() or (state.source_on > old.source_on).any()
        adds_load |= (state.shed < old.shed).any() or (state.output_kva != old.output_kva).any()
        for other in (each for each in self.incidents if each is not own):
            kept = self.network.known_devices(other.moved)
            home = following(other.home, old, state)
            other.home = home.changed("closed", kept, other.home.closed[kept])
            if other.before_trips:
                other.before_trips = following(other.before_trips, old, state)
                other.overtaken |= bool(adds_load)
        self.state = state

    def aim_at(self, state: State) -> None:
        """An order to the normal state has begun, so nothing is to go back from where it ends."""
        self.base = self.current.home = state
        closed = self.network.devices.ids(state.closed)
        self.unexplained = tuple(name for name in self.unexplained if name not in closed)

    def trip(self, seen: Sequence[str] = ()) -> str:
        """Let protection act on every fault that is fed once `seen` are open. Say what opened."""
        before, own = self.state, self.current
        if seen:
            own.before_trips, own.overtaken, own.moved = before, False, own.moved.union(seen)
            own.tripped = tuple(seen)
            self.move(before.changed("closed", self.network.known_devices(seen), False))
        for incident in self.incidents:
            with suppress(LoopError):  # Planning names the loop.
                state = self.situation(incident).after_trips(self.state)
                if state.key != self.state.key:
                    if not incident.before_trips:
                        incident.before_trips, incident.overtaken = self.state, False
                    self.move(state, incident)
        network = self.network
        sources = network.buses.ids(network.sources.bus[before.source_on & ~self.state.source_on])
        names = network.devices.ids(before.closed & ~self.state.closed)
        names += [tr("the source at {id}", id=name) for name in sources]
        return tr("Protection opens {ids}.", ids=listing(names)) if names else ""

    def undo_trips(self, only_if_studied: bool = False) -> None:
        own = self.current
        if not (only_if_studied and own.begun):
            before, own.before_trips = own.before_trips, None
            self.move(before or self.state)
