"""The buses and branches that are selected, shared by the diagram, the tables and the plots."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, Signal

from core.network.model import Network
from core.text import tr

Kind = Literal["bus", "branch"]


class Element(NamedTuple):
    kind: Kind
    id: str

    @classmethod
    def violating(cls, limit_kind: str, name: str) -> "Element":
        """The element that a `Violation` names, in a network without islands."""
        return cls("branch" if limit_kind == "max_a" else "bus", name)

    @property
    def title(self) -> str:
        return tr("Bus {id}", id=self.id) if self.kind == "bus" else tr("Branch {id}", id=self.id)

    def row(self, network: Network) -> int | None:
        return (network.buses if self.kind == "bus" else network.branches).index.get(self.id)


class Selection(QObject):
    #: Carries the view that made the change, which need not follow it.
    changed = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.elements: tuple[Element, ...] = ()

    def set(self, elements: Iterable[Element], origin: object = None) -> None:
        self.elements = tuple(dict.fromkeys(elements))
        self.changed.emit(origin)

    def rows(self, network: Network, kind: Kind) -> list[int]:
        found = (element.row(network) for element in self.elements if element.kind == kind)
        return [row for row in found if row is not None]
