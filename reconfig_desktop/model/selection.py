"""The buses and branches that are selected, shared by the diagram, the tables and the plots."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, Signal

from core.checking.finding import Finding
from core.network.model import Network
from core.text import mark, tr

#: A device is selected along with its branch: see `device_elements`.
Kind = Literal["bus", "branch", "device"]
_TITLES = {"bus": mark("Bus {id}"), "branch": mark("Branch {id}"), "device": mark("Switch {id}")}


class Element(NamedTuple):
    kind: Kind
    id: str

    @classmethod
    def violating(cls, limit_kind: str, name: str) -> "Element":
        """Return the element that a `Violation` names, unless that is a generator."""
        if limit_kind in ("pickup", "breaking"):
            return cls("device", name)
        on_branch = ("max_a", "emergency", "collapse", "backwards", "backfeed", "tap_hunts")
        return cls("branch" if limit_kind in on_branch else "bus", name)

    @property
    def title(self) -> str:
        return tr(_TITLES[self.kind], id=self.id)

    def row(self, network: Network) -> int | None:
        tables = {"bus": network.buses, "branch": network.branches, "device": network.devices}
        return tables[self.kind].index.get(self.id)


def device_elements(network: Network, device: int) -> list[Element]:
    """Return what to select for a device: its branch, and itself too if the branch has others."""
    devices = network.devices
    branch = Element("branch", network.branches.id[devices.branch[device]])
    has_others = len(devices.on(devices.branch[device])) > 1
    return [branch, *[Element("device", devices.id[device])] * has_others]


def elements_of(network: Network, finding: Finding) -> list[Element]:
    """Return what to select for a finding. A source or a generator is shown by its bus."""
    table, ids = finding.table, finding.ids
    if table == "switches":
        devices = (network.devices.index[name] for name in ids)
        return [each for device in devices for each in device_elements(network, device)]
    if table == "generators":
        units = network.generators
        ids = tuple(network.buses.id[units.bus[units.index[name]]] for name in ids)
    return [Element("branch" if table == "branches" else "bus", name) for name in ids]


class Selection(QObject):
    #: It carries the view that made the change, which need not follow it.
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
