"""The network as one incident finds it, and what the other open incidents ask of its orders."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from core.errors import InputError, LoopError, NoSafeSequenceError
from core.network.faults import Faults, Isolation, isolate
from core.network.infeeds import touching
from core.network.model import Flags
from core.network.state import State
from core.network.topology import sections
from core.operations.field import (
    around,
    live_nodes,
    open_around,
    permit_nodes,
    same,
)
from core.operations.finding import Finding
from core.operations.remote_control import as_wired
from core.operations.standing import Standing
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.switching.order.replay import after, supplied
from core.switching.order.steps import Step
from core.text import listing, tr

if TYPE_CHECKING:
    from core.location.area import SuspectArea


@dataclass(frozen=True, eq=False)
class Situation(Standing):
    """It stays as it is: its incidents are copies. Its network has the measured loads."""

    @cached_property
    def taken_out(self) -> Flags:
        """By node: the dead zones of every incident's faults."""
        zone = sections(self.network, self.state.closed & ~self.movable)
        is_out = np.isin(zone, zone[self.every_fault.nodes(self.network)])
        return is_out & ~self._live

    @property
    def own_zone(self) -> Flags:
        """By node: what this incident's faults take out."""
        return np.r_[self.isolation.out_buses, self.isolation.out_branches]

    @cached_property
    def reserved(self) -> Flags:
        """By node: the dead sections with another incident's fault or earths in them."""
        return around(self.network, self.state, self._kept_dead)

    @cached_property
    def held(self) -> Flags:
        """By device: those that stay open for other incidents."""
        return self.others_tags | open_around(self.network, self.state, self.reserved)

    @cached_property
    def immovable(self) -> tuple[str, ...]:
        held = self.network.devices.ids(self.held)
        return tuple(dict.fromkeys((*self.lock, *self.failed, *held, *self.unexplained)))

    @cached_property
    def movable(self) -> Flags:
        return self.network.movable() & ~self.mask(self.immovable)

    @cached_property
    def home(self) -> State:
        """Where its return ends. The last incident's ends as the network was before the first."""
        network, home = self.network, self.incident.home
        if not self.others or (
            self._is_last and not (supplied(network, self.base) > supplied(network, home)).any()
        ):
            return self.base
        home = home.changed("closed", self.held, False)
        home = home.changed("source_on", self.reserved[network.sources.bus], False)
        return home.changed("forming", self.reserved[network.generators.bus], False)

    @property
    def is_home(self) -> bool:
        """Whether nothing is left to do for the incident."""
        at_rest = replace(self.state, output_kva=self.home.output_kva)
        return same(at_rest, self.home) and not self.incident.is_busy

    @property
    def goes_to_normal(self) -> bool:
        """Whether Restore would give the way to the normal state, as no incident asks for more."""
        own = self.incident
        return self._is_last and (self.is_home if own.begun else not own.is_busy)

    @property
    def has_work(self) -> bool:
        """Whether Restore has anything to plan."""
        is_normal = same(self.state, State.normal(self.network))
        return not is_normal if self.goes_to_normal else not self.is_home

    @cached_property
    def still_off(self) -> Flags:
        """By bus: those that had supply before the incident, and have none now."""
        return supplied(self.network, self.home) & ~self._live[: len(self.network.buses)]

    @cached_property
    def start(self) -> State:
        """The state to plan from: that before the latest trips, so that the order knows of them."""
        before = None if self.incident.overtaken else self.incident.before_trips
        if before and not (before.closed & self.held).any():
            with suppress(LoopError):
                if same(self.after_trips(before), self.state):
                    return before
        return self.state

    @cached_property
    def isolation(self) -> Isolation:
        """Raises `LoopError` if the network is not radial."""
        planned = self.incident.planned
        return isolate(self.network, self.faults, self.start, self.movable, planned, self.home)

    @property
    def isolated(self) -> State:
        return self.isolation.isolated(self.start)

    @cached_property
    def as_it_stands(self) -> Present:
        """The present state, as this incident's orders must take it."""
        own, normal = self.incident, State.normal(self.network)
        is_for_normal = own.begun and not own.reports and same(self.home, normal)  # Always allowed.
        states = self.start, self.home, normal if is_for_normal else self.before
        guards = own.safeguards
        lists = self.immovable, self.unexplained, self._claimed
        return Present(self.network, *states, guards, *lists, self.as_built, self.earlier_steps)

    @cached_property
    def as_it_is(self) -> Present:
        """As `as_it_stands`, but after the latest trips, and with every incident's safeguards."""
        return replace(self.as_it_stands, state=self.state, safeguards=self.safeguards)

    @cached_property
    def problem(self) -> RestorationProblem:
        """What Restore solves. Raises `InputError` if the record is in conflict."""
        if self.conflict:
            raise InputError(self.conflict)
        self._refuse_work_near_others()
        present = self._to_normal if self.goes_to_normal else self.as_it_stands
        return RestorationProblem(present, self.faults, self.incident.planned)

    @cached_property
    def key(self) -> object:
        states = self.state.key, self.home.key
        return (
            as_wired(self.network)[0],
            *states,
            frozenset(self.immovable),
            self.reserved.tobytes(),
        )

    def area(self, finding: Finding, options: RestorationOptions) -> "SuspectArea":
        return finding.area(self.network, self.lock + self.failed, options)

    def why_no_test(self, tested: Faults, options: RestorationOptions) -> str:
        """Return why these places may not be energised for a test now, or an empty text."""
        from core.location.moves import why_no_test

        if not ((finding := self.incident.finding) and self.incident.unconfirmed):
            return tr("This incident has no fault that has yet to be found.")
        facts = self.area(finding, options), self.as_it_is, options, finding.clues
        return why_no_test(*facts, tested.buses, tested.branches, self.crews_at)

    def after_trips(self, state: State) -> State:
        """Once protection has acted on this incident's faults. Raises `LoopError`."""
        if self.incident.planned or not self.faults:
            return state
        movable = self.network.movable() & ~self.mask((*self.lock, *self.failed))
        isolation = isolate(self.network, self.faults, state, movable)
        return isolation.after_trips(isolation.without_islands(self.network, state))

    def after(self, steps: Sequence[Step]) -> State:
        """The state after some steps. Raises `NoSafeSequenceError` if they cross another's work."""
        state, dead = self.state, self._kept_dead
        if ids := self.worked_among(steps, self.others_tags):
            raise NoSafeSequenceError(
                tr("Another incident needs {ids} to stay open.", ids=listing(ids))
            )
        for step in steps:
            state = after(self.network, state, step)
            if dead and live_nodes(self.network, state)[dead].any():
                raise NoSafeSequenceError(tr("It would energise the zone of another incident."))
        return state

    def _refuse_work_near_others(self) -> None:
        """Planned work waits for an island to end, and for a suspected fault to be found."""
        if not (self.incident.planned and self.faults):
            return
        network, nodes = self.network, self.faults.nodes(self.network)
        is_joined = around(network, self.state, nodes)[network.generators.bus]
        if ids := network.generators.ids(self.state.forming & is_joined):
            text = tr(
                "Generator {id} runs an island there. End the island before this work.", id=ids[0]
            )
            raise InputError(text)
        for other in (each for each in self.others if each.unconfirmed):
            if around(network, self.state, self._known_faults([other]).nodes(network))[nodes].any():
                text = tr(
                    "That is in the suspect area of incident {number}, where nobody may work. "
                    "Confirm the fault's place first.",
                    number=other.number,
                )
                raise InputError(text)

    @property
    def _is_last(self) -> bool:
        return not any(other.is_busy for other in self.others)

    @property
    def _to_normal(self) -> Present:
        """A switch that is open for no known reason stays so, if a dead bus is beyond it."""
        network, normal = self.network, State.normal(self.network)
        dead = self.dead_for_no_known_reason
        kept = network.devices.ids(open_around(network, self.state, dead) & normal.closed)
        ties = network.devices.ids(touching(network, dead) & ~normal.closed)  # Closed ones too.
        fixed = tuple(dict.fromkeys((*self.lock, *self.failed, *kept, *ties)))
        reasons = tuple(dict.fromkeys((*self.unexplained, *kept)))
        return Present(network, self.state, normal, normal, (), fixed, reasons, (), self.as_built)

    @cached_property
    def _claimed(self) -> tuple[str, ...]:
        """The switches with which other incidents will re-energise the healthy parts of feeders."""
        network, found = self.network, np.zeros(len(self.network.devices), bool)
        stuck = (*self.lock, *self.failed, *self.unexplained)
        movable = network.movable() & ~self.mask(stuck)
        for other in self.others:
            with suppress(LoopError):
                theirs = isolate(network, self._known_faults([other]), other.home, movable, True)
                waiting = np.r_[theirs.healthy, np.zeros(len(network.branches), bool)] & ~self._live
                found |= touching(network, waiting) & other.home.closed & ~theirs.boundary
        return tuple(network.devices.ids(found & movable & ~self.state.closed & ~self.under_tags))

    @cached_property
    def _kept_dead(self) -> list[int]:
        """The nodes of the others' faults and permits. Work that has not begun is still live."""
        network, guards = self.network, [g for other in self.others for g in other.safeguards]
        nodes = self._known_faults(self.others).nodes(network)
        nodes += permit_nodes(network, self.state, guards)
        return [node for node in nodes if not self._live[node]]
