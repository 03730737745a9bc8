"""The faults that the operator has placed, and what they take out. No Qt, and no kernel."""

from dataclasses import dataclass, replace
from functools import cached_property

from core.network.faults import Faults, Isolation, isolate
from core.network.model import Network
from core.network.state import State
from core.restoration.problem import RestorationProblem
from reconfig_desktop.selection import Element


@dataclass(frozen=True, eq=False)
class Case:
    network: Network
    elements: tuple[Element, ...] = ()  # faulted, in the order in which they were placed
    suggested: bool = False  # a sample's own faults, which the first click replaces
    lock: tuple[str, ...] = ()
    present: State | None = None  # the state to plan from, if not the normal one
    planned: bool = False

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
    def locked_rows(self) -> list[int]:
        """Without the ids that are unknown, as one is while it is being typed."""
        index = self.network.branches.index
        return [index[name] for name in self.lock if name in index]

    @cached_property
    def isolation(self) -> Isolation:
        """Raises `LoopError` if the network is not radial."""
        movable = self.network.movable(self.network.branches.ids(self.locked_rows))
        return isolate(self.network, self.faults, self.start.closed, movable)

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

    def on(self, network: Network) -> "Case":
        """The same faults on an edited network, less those on elements that it has lost."""
        kept = tuple(element for element in self.elements if element.row(network) is not None)
        present = self.present if network is self.network else None
        return replace(self, network=network, elements=kept, present=present)
