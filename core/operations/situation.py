"""The network as one incident finds it, and what the other open incidents ask of its orders."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import InputError, LoopError, NoSafeSequenceError
from core.network.faults import Faults, Isolation, isolate
from core.network.model import Flags, Network
from core.network.state import State
from core.network.topology import sections
from core.operations.field import (
    around,
    as_faults,
    as_places,
    live_nodes,
    open_around,
    permit_nodes,
    same,
)
from core.operations.incident import Incident
from core.operations.order_in_hand import OrderInHand
from core.outage.safeguards import Safeguard, tagged_ids
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.switching.order.replay import after
from core.switching.order.steps import Order, Step
from core.text import listing, tr


@dataclass(frozen=True, eq=False)
class Situation:
    """A snapshot: its incidents are copies."""

    network: Network
    state: State  # in the field: protection has acted
    incident: Incident
    others: tuple[Incident, ...] = ()
    lock: tuple[str, ...] = ()
    failed: tuple[str, ...] = ()  # switches that are stuck in their present position

    @cached_property
    def faults(self) -> Faults:
        return self._known_faults([self.incident])

    @cached_property
    def every_fault(self) -> Faults:
        return self._known_faults([self.incident, *self.others])

    @property
    def safeguards(self) -> tuple[Safeguard, ...]:
        """Those of every incident."""
        return tuple(guard for each in (self.incident, *self.others) for guard in each.safeguards)

    @cached_property
    def under_tags(self) -> Flags:
        return self.mask(tagged_ids(self.safeguards))

    @cached_property
    def taken_out(self) -> Flags:
        """By node: the dead zones of every incident's faults."""
        zone = sections(self.network, self.state.closed & ~self.movable)
        is_out = np.isin(zone, zone[self.every_fault.nodes(self.network)])
        return is_out & ~self._live

    @cached_property
    def earthed(self) -> Flags:
        """By node."""
        nodes = permit_nodes(self.network, self.state, self.safeguards)
        return around(self.network, self.state, nodes)

    @cached_property
    def reserved(self) -> Flags:
        """By node: the dead sections with another incident's fault or earths in them."""
        return around(self.network, self.state, self._kept_dead)

    @cached_property
    def held(self) -> Flags:
        """By device: those that stay open for other incidents."""
        return self._others_tags | open_around(self.network, self.state, self.reserved)

    @cached_property
    def immovable(self) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys((*self.lock, *self.failed, *self.network.devices.ids(self.held)))
        )

    @cached_property
    def movable(self) -> Flags:
        return self.network.movable() & ~self.mask(self.immovable)

    @cached_property
    def home(self) -> State | None:
        """Where its return ends; None for normal, as the only incident's does."""
        if not self.others:
            return None
        network, home = self.network, self.incident.home.changed("closed", self.held, False)
        home = home.changed("source_on", self.reserved[network.sources.bus], False)
        return home.changed("forming", self.reserved[network.generators.bus], False)

    @property
    def is_home(self) -> bool:
        """Whether nothing is left to do for the incident."""
        home = self.home or State.normal(self.network)
        at_rest = replace(self.state, output_kva=home.output_kva)
        return same(at_rest, home) and not (self.incident.reports or self.incident.safeguards)

    @cached_property
    def start(self) -> State:
        """The state to plan from: that before the latest trips, so that the order knows of them."""
        if (before := self.incident.before_trips) and not (before.closed & self.held).any():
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
    def conflict(self) -> str:
        """What is wrong with the record, so that no order can be safe."""
        network, own = self.network, (self.incident, *self.others)
        gone = [guard.id for guard in self.safeguards if not guard.is_in(network)]
        gone += [place.id for each in own for place in each.reports if not place.is_in(network)]
        if gone:
            return tr(
                "The network no longer has {ids}, where a fault, tag or permit stands. Put it back "
                "in the editor: until then no order can be made.",
                ids=listing(dict.fromkeys(gone)),
            )
        if (self.earthed & self._live).any() or (self.under_tags & self.state.closed).any():
            return tr(
                "As edited, the network closes a tagged switch or feeds an earthed zone. Undo that "
                "edit, or record the new switch as open: until then no order can be made."
            )
        faults = self._known_faults([each for each in own if each.begun and not each.planned])
        if self._live[faults.nodes(network)].any():
            return tr(
                "A fault is fed, through a loop or after an edit, and what has tripped is not "
                "known. Record the switches that are open: until then no order can be made."
            )
        return ""

    @property
    def problem(self) -> RestorationProblem:
        """To be solved with `immovable` as the option `lock`."""
        if self.conflict:
            raise InputError(self.conflict)
        is_normal = self.start.key == State.normal(self.network).key and not self.others
        present, own = None if is_normal else self.start, self.incident
        return RestorationProblem(
            self.network, self.faults, present, own.planned, own.safeguards, self.home
        )

    @cached_property
    def key(self) -> object:
        return self.state.key, frozenset(self.immovable), self.reserved.tobytes()

    def mask(self, ids: Sequence[str]) -> Flags:
        """By device. Unknown ids are left out."""
        found = np.zeros(len(self.network.devices), bool)
        found[self.network.known_devices(ids)] = True
        return found

    def after_trips(self, state: State) -> State:
        """Once protection has acted on this incident's faults. Raises `LoopError`."""
        if self.incident.planned or not self.faults:
            return state
        movable = self.network.movable() & ~self.mask((*self.lock, *self.failed))
        isolation = isolate(self.network, self.faults, state, movable)
        return isolation.after_trips(isolation.without_islands(self.network, state))

    def holds(self, order: OrderInHand) -> bool:
        """Whether what is left of an order is known to be safe from here."""
        own = self.incident
        is_same = {*as_places(order.faults)} == {*own.reports}
        if self.conflict or not is_same or {*order.safeguards} != {*own.safeguards}:
            return False
        if order.verified_for == self.key:
            return True
        locked = self.mask(self.immovable) & ~self.mask(order.result.options.lock)
        return same(order.state, self.state) and not self._moved(
            order.steps_left, locked | self.held
        )

    def verify_rest(self, steps: Sequence[Step], options: RestorationOptions) -> None:
        """Raise `NoSafeSequenceError` unless the rest of an order is safe from here too."""
        from core.switching.verify import verify

        count = sum(step.stage != "return" for step in steps)
        there, back = (steps[:count], steps[count:]) if self.faults else (steps, ())
        target, end = self.after([step for step in there if not step.time]), self.after(steps)
        options = replace(options, lock=self.immovable)
        problem = replace(self.problem, home=end if back or not self.faults else self.home)
        verify(problem.outage(options), target, Order(tuple(there), tuple(back)), options)

    def after(self, steps: Sequence[Step]) -> State:
        """The state after some steps. Raises `NoSafeSequenceError` if they cross another's work."""
        state, dead = self.state, self._kept_dead
        if ids := self._moved(steps, self._others_tags):
            raise NoSafeSequenceError(
                tr("Another incident needs {ids} to stay open.", ids=listing(ids))
            )
        for step in steps:
            state = after(self.network, state, step)
            if dead and live_nodes(self.network, state)[dead].any():
                raise NoSafeSequenceError(tr("It would energise the zone of another incident."))
        return state

    @cached_property
    def _live(self) -> Flags:
        return live_nodes(self.network, self.state)

    @cached_property
    def _others_tags(self) -> Flags:
        return self.mask([name for other in self.others for name in tagged_ids(other.safeguards)])

    @cached_property
    def _kept_dead(self) -> list[int]:
        """The nodes of the others' faults and permits. Work that has not begun is still live."""
        network, guards = self.network, [g for other in self.others for g in other.safeguards]
        nodes = self._known_faults(self.others).nodes(network)
        nodes += permit_nodes(network, self.state, guards)
        return [node for node in nodes if not self._live[node]]

    def _moved(self, steps: Sequence[Step], among: Flags) -> list[str]:
        index = self.network.devices.index
        operated = (step.device or "" for step in steps if step.action in ("open", "close"))
        return [name for name in dict.fromkeys(operated) if among[index[name]]]

    def _known_faults(self, incidents: Sequence[Incident]) -> Faults:
        places = dict.fromkeys(place for each in incidents for place in each.reports)
        return as_faults(place for place in places if place.is_in(self.network))
