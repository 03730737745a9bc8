"""The situation that the operator has described, and what it takes out. No Qt, and no kernel."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

import numpy as np

from core.errors import LoopError
from core.network.faults import Faults, Isolation, isolate
from core.network.model import Flags, Network
from core.network.state import State
from core.restoration.problem import RestorationProblem
from core.switching.safeguards import Safeguard, tagged_devices, tagged_ids
from reconfig_desktop.model.selection import Element, Kind


@dataclass(frozen=True, eq=False)
class Situation:
    network: Network
    elements: tuple[Element, ...] = ()  # faulted, in the order in which they were placed
    suggested: bool = False  # a sample's own faults, which the first click replaces
    lock: tuple[str, ...] = ()
    failed: tuple[str, ...] = ()  # switches that are stuck in their present position
    safeguards: tuple[Safeguard, ...] = ()  # those ticked on, and not yet off
    present: State | None = None  # the state to plan from, if not the normal one
    planned: bool = False
    log: tuple[tuple[datetime, str], ...] = ()  # what was done to reach the present state

    @property
    def faults(self) -> Faults:
        buses, branches = (
            tuple(element.id for element in self.elements if element.kind == kind)
            for kind in ("bus", "branch")
        )
        return Faults(buses, branches)

    @property
    def start(self) -> State:
        return self.present or State.normal(self.network)

    @property
    def problem(self) -> RestorationProblem:
        return RestorationProblem(
            self.network, self.faults, self.present, self.planned, self.safeguards
        )

    @property
    def tagged(self) -> tuple[str, ...]:
        return tagged_ids(self.safeguards)

    @property
    def is_under_way(self) -> bool:
        return bool(self.present or self.failed or self.safeguards)

    @property
    def immovable(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.lock + self.failed))

    @property
    def under_tags(self) -> Flags:
        return tagged_devices(self.network, self.safeguards)

    def rows(self, ids: tuple[str, ...]) -> list[int]:
        return self.network.known_devices(ids).tolist()

    @cached_property
    def movable(self) -> Flags:
        movable = self.network.movable()
        movable[self.rows(self.immovable)] = False
        return movable

    @cached_property
    def isolation(self) -> Isolation:
        """Raises `LoopError` if the network is not radial."""
        return isolate(self.network, self.faults, self.start.closed, self.movable, self.planned)

    @property
    def isolated(self) -> State:
        return self.isolation.isolated(self.network, self.start)

    @property
    def in_the_field(self) -> State:
        """The present state once protection has acted."""
        try:
            return self.isolation.after_trips(self.start)
        except LoopError:
            return self.start

    def with_failed(self, name: str) -> "Situation":
        """A breaker that has tripped is stuck open; any other switch as it stands."""
        row = self.network.devices.index[name]
        situation = self.at(self.start.changed("closed", row, self.in_the_field.closed[row]))
        return replace(situation, failed=(*self.failed, name))

    def with_faults(self, faults: Faults, suggested: bool = False) -> "Situation":
        elements = [Element("bus", name) for name in faults.buses]
        elements += [Element("branch", name) for name in faults.branches]
        return replace(self, elements=tuple(elements), suggested=suggested).on(self.network)

    def toggled(self, element: Element) -> "Situation":
        if element in self.elements:
            elements = tuple(other for other in self.elements if other != element)
        else:
            elements = (element,) if self.suggested else (*self.elements, element)
        return replace(self, elements=elements, suggested=False)

    def at(self, state: State) -> "Situation":
        """A state of the balanced equivalent has no regulators, so they stay as they stand."""
        if len(state.held) != len(self.network.phase_regulators):
            state = replace(state, held=self.start.held)
        is_normal = state.key == State.normal(self.network).key
        return replace(self, present=None if is_normal else state, suggested=False)

    def renamed(self, names: Mapping[Element, str]) -> "Situation":
        """The same situation, with new ids for those elements."""

        def ids(kind: Kind, old: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(names.get(Element(kind, name), name) for name in old)

        if not names:
            return self
        buses, branches, switches = self.network.buses, self.network.branches, self.network.switches
        network = replace(
            self.network,
            buses=replace(buses, id=ids("bus", buses.id)),
            branches=replace(branches, id=ids("branch", branches.id)),
            switches=replace(switches, id=ids("device", switches.id)),
        )
        elements = tuple(Element(e.kind, names.get(e, e.id)) for e in self.elements)
        new = dict(zip(self.network.devices.id, network.devices.id, strict=True))
        places = {old.id: name for old, name in names.items() if old.kind != "device"}
        by_kind = {"tag": new, "lock": new, "permit": places, "lock_out": {}}
        guards = tuple(g._replace(id=by_kind[g.kind].get(g.id, g.id)) for g in self.safeguards)
        failed = tuple(new.get(name, name) for name in self.failed)
        return replace(self, network=network, elements=elements, failed=failed, safeguards=guards)

    def missing_from(self, network: Network) -> list[str]:
        """The faults, and the moved, failed or tagged switches, which that network lacks."""
        devices = self.network.devices
        moved = devices.ids(self.start.closed != devices.closed)
        named = [
            *self.elements,
            *(Element("device", name) for name in (*moved, *self.failed, *self.tagged)),
        ]
        return [element.title for element in dict.fromkeys(named) if element.row(network) is None]

    def on(self, network: Network) -> "Situation":
        """The same situation on an edited network, less what it says of elements that are gone."""
        situation = replace(
            self,
            network=network,
            elements=tuple(
                element for element in self.elements if element.row(network) is not None
            ),
            failed=tuple(name for name in self.failed if name in network.devices.index),
            safeguards=tuple(each for each in self.safeguards if each.is_in(network)),
        )
        if not (self.present or self.safeguards) or network is self.network:
            return situation
        state = _carried_over(self.start, self.network, network)
        return situation.at(state.changed("closed", situation.under_tags, False))


def _carried_over(state: State, old: Network, new: Network) -> State:
    """Editing the data moves no switch in the field."""
    carried = State.normal(new)
    tables = {
        "closed": "devices",
        "shed": "buses",
        "output_kva": "generators",
        "forming": "generators",
        "held": "phase_regulators",
    }
    for column, table in tables.items():
        before, after = getattr(old, table).index, getattr(new, table).index
        shared = [name for name in after if name in before]
        values = getattr(state, column)[[before[name] for name in shared]]
        carried = carried.changed(column, [after[name] for name in shared], values)
    off = old.buses.ids(old.sources.bus[~state.source_on])
    carried = carried.changed("source_on", np.isin(new.buses.ids(new.sources.bus), off), False)
    fixed = ~new.devices.real
    carried = carried.changed("closed", fixed, new.devices.closed[fixed])
    return carried.changed("shed", new.block_kva == 0, False)
