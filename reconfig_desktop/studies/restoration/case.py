"""The situation that the operator has described, and what it takes out. No Qt, and no kernel."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

import numpy as np

from core.errors import LoopError
from core.network.faults import Faults, Isolation, isolate
from core.network.model import Network
from core.network.state import State
from core.restoration.problem import RestorationProblem
from reconfig_desktop.selection import Element, Kind


@dataclass(frozen=True, eq=False)
class Case:
    network: Network
    elements: tuple[Element, ...] = ()  # faulted, in the order in which they were placed
    suggested: bool = False  # a sample's own faults, which the first click replaces
    lock: tuple[str, ...] = ()
    failed: tuple[str, ...] = ()  # switches that are stuck in their present position
    tagged: tuple[str, ...] = ()  # switches whose tag has been ticked on, and not yet off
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
        return RestorationProblem(self.network, self.faults, self.present, self.planned)

    @property
    def immovable(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.lock + self.failed))

    def rows(self, ids: tuple[str, ...]) -> list[int]:
        """Without the ids that are unknown, as one is while it is being typed."""
        index = self.network.branches.index
        return [index[name] for name in ids if name in index]

    @cached_property
    def isolation(self) -> Isolation:
        """Raises `LoopError` if the network is not radial."""
        movable = self.network.movable(self.network.branches.ids(self.rows(self.immovable)))
        found = isolate(self.network, self.faults, self.start.closed, movable)
        return replace(found, tripped=found.tripped & (not self.planned))

    @property
    def in_the_field(self) -> State:
        """The present state once protection has acted."""
        try:
            return self.start.changed("closed", self.isolation.tripped, False)
        except LoopError:
            return self.start

    def with_failed(self, name: str) -> "Case":
        """A breaker that has tripped is stuck open; any other switch as it stands."""
        row = self.network.branches.index[name]
        case = self.at(self.start.changed("closed", row, self.in_the_field.closed[row]))
        return replace(case, failed=(*self.failed, name))

    def with_faults(self, faults: Faults, suggested: bool = False) -> "Case":
        elements = [Element("bus", name) for name in faults.buses]
        elements += [Element("branch", name) for name in faults.branches]
        return replace(self, elements=tuple(elements), suggested=suggested).on(self.network)

    def toggled(self, element: Element) -> "Case":
        if element in self.elements:
            elements = tuple(other for other in self.elements if other != element)
        else:
            elements = (element,) if self.suggested else (*self.elements, element)
        return replace(self, elements=elements, suggested=False)

    def at(self, state: State) -> "Case":
        normal = vars(State.normal(self.network))
        is_normal = all(np.array_equal(column, normal[k]) for k, column in vars(state).items())
        return replace(self, present=None if is_normal else state, suggested=False)

    def renamed(self, names: Mapping[Element, str]) -> "Case":
        """The same case, with new ids for those elements."""

        def ids(kind: Kind, old: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(names.get(Element(kind, name), name) for name in old)

        if not names:
            return self
        buses, branches = self.network.buses, self.network.branches
        network = replace(
            self.network,
            buses=replace(buses, id=ids("bus", buses.id)),
            branches=replace(branches, id=ids("branch", branches.id)),
        )
        elements = tuple(Element(e.kind, names.get(e, e.id)) for e in self.elements)
        failed, tagged = ids("branch", self.failed), ids("branch", self.tagged)
        return replace(self, network=network, elements=elements, failed=failed, tagged=tagged)

    def missing_from(self, network: Network) -> list[str]:
        """The faults, and the switches that have moved or failed, which that network lacks."""
        branches = self.network.branches
        moved = branches.ids(self.start.closed != branches.closed)
        named = [*self.elements, *(Element("branch", name) for name in (*moved, *self.failed))]
        return [element.title for element in dict.fromkeys(named) if element.row(network) is None]

    def on(self, network: Network) -> "Case":
        """The same case on an edited network, less what it says about elements that are gone."""
        case = replace(
            self,
            network=network,
            elements=tuple(
                element for element in self.elements if element.row(network) is not None
            ),
            failed=tuple(name for name in self.failed if name in network.branches.index),
        )
        if self.present is None or network is self.network:
            return case
        return case.at(_carried_over(self.present, self.network, network))


def _carried_over(state: State, old: Network, new: Network) -> State:
    """Editing the data moves no switch in the field."""
    carried = State.normal(new)
    tables = {
        "closed": "branches",
        "shed": "buses",
        "output_kva": "generators",
        "forming": "generators",
    }
    for column, table in tables.items():
        before, after = getattr(old, table).index, getattr(new, table).index
        shared = [name for name in after if name in before]
        values = getattr(state, column)[[before[name] for name in shared]]
        carried = carried.changed(column, [after[name] for name in shared], values)
    fixed = ~new.branches.switchable
    carried = carried.changed("closed", fixed, new.branches.closed[fixed])
    return carried.changed("shed", new.block_kva == 0, False)
