"""What the diagram shows of a variant, over the network as it is."""

from collections.abc import Iterable
from typing import Any

from core.network.model import Network
from core.variants.build import Built
from core.variants.changes import Change, Work
from reconfig_desktop.model.selection import Element


def scene_details(network: Network, changes: Iterable[Change], built: Built) -> dict[str, Any]:
    """Return the fields of a `Scene`. A line to a bus that only the variant has is a ring."""
    details: dict[str, list[Any]] = {
        key: [] for key in ("restrung", "new_ties", "made_remote", "highlighted", "candidates")
    }
    for change, work in zip(changes, built.works, strict=True):
        for name in work.branches:
            if (row := network.branches.index.get(name)) is None:
                ends = tuple(_ends(network, built.network, name))
                details["new_ties"] += [ends] * (len(ends) == 2)
                details["candidates"] += ends if len(ends) < 2 else ()
            elif change.kind == "remote":
                devices = network.devices
                details["made_remote"].append(devices.index.get(change.id, devices.first[row]))
            else:
                details["restrung" if change.kind == "conductor" else "highlighted"].append(row)
    return details


def elements_of(network: Network, built: Built, work: Work) -> list[Element]:
    """Return what to select for a change: its branches, or the buses of a new one."""
    found = []
    for name in work.branches:
        if name in network.branches.index:
            found.append(Element("branch", name))
        else:
            ends = _ends(network, built.network, name)
            found += [Element("bus", each) for each in network.buses.ids(ends)]
    return found


def _ends(network: Network, changed: Network, branch: str) -> list[int]:
    if (row := changed.branches.index.get(branch)) is None:
        return []
    names = changed.buses.ids((changed.branches.from_bus[row], changed.branches.to_bus[row]))
    return [network.buses.index[name] for name in names if name in network.buses.index]
