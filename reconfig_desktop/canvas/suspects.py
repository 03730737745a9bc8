"""What a scene shows of the search for a fault, on the screen and on the patrol sheet. No Qt."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from core.network.model import Flags, Network
from core.operations.finding import Finding
from reconfig_desktop.canvas.scene import Pin

if TYPE_CHECKING:
    from core.location.area import SuspectArea
    from core.location.sections import Section

#: The likeliest sections stand out until they hold this much of the chance.
LIKELY_SHARE = 0.5


def likeliest(area: "SuspectArea") -> list["Section"]:
    """Return the sections that stand out. None does if all are about as likely."""
    chances = np.array([section.chance for section in area.sections])
    is_likely = np.cumsum(chances) - chances < LIKELY_SHARE * chances.sum()
    is_likely &= chances > 1.1 * chances.min(initial=1)
    return list(area.sections[: is_likely.sum()])


def likely_branches(area: "SuspectArea") -> list[int]:
    index = area.network.branches.index
    return [index[name] for section in likeliest(area) for name in section.branches]


def node_among(network: Network, buses: Sequence[str], branches: Sequence[str]) -> int:
    """Return where to pin something about these places: on the first branch, or else bus."""
    if branches:
        return len(network.buses) + network.branches.index[branches[0]]
    return network.buses.index[buses[0]]


def section_node(network: Network, section: "Section") -> int:
    return node_among(network, (), section.lines) if section.lines else int(section.places[0])


def indicator_node(network: Network, name: str) -> int | None:
    """Return the node of an indicator's device or branch, or None if an edit has removed it."""
    row = network.devices.index.get(name)
    branch = network.branches.index.get(name) if row is None else int(network.devices.branch[row])
    return None if branch is None else len(network.buses) + branch


def indicator_pins(network: Network, finding: Finding) -> list[Pin]:
    read = [
        (c.kind, name) for c in finding.clues if c.kind in ("seen", "unseen") for name in c.devices
    ]
    nodes = [(kind, indicator_node(network, name)) for kind, name in read]
    return [Pin(kind, node) for kind, node in nodes if node is not None]


def buses_around(area: "SuspectArea") -> Flags:
    """Return the buses that a view of the area should hold, with those at what has tripped."""
    network, found = area.network, area.buses.copy()
    lines = area.branches | network.devices.any_on_branch(area.tripping.devices)
    found[np.r_[network.branches.from_bus[lines], network.branches.to_bus[lines]]] = True
    return found
