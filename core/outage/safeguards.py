"""What protects those who work in a zone. Each stands until a step removes it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.network.model import Flags, Network

#: Each kind with the action that removes it, in the order in which they come off.
REMOVALS = {"permit": "clear", "lock": "unlock", "tag": "untag", "lock_out": "release"}


class Safeguard(NamedTuple):
    """`id` is a device, a generator that is locked out, or a bus or branch under a permit."""

    kind: str
    id: str
    remote: bool = False  # it was put on from the control room

    def is_in(self, network: Network) -> bool:
        if self.kind == "permit":
            return self.id in network.buses.index or self.id in network.branches.index
        return self.id in (network.generators if self.kind == "lock_out" else network.devices).index


def ids_of(safeguards: Iterable[Safeguard], *kinds: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.id for each in safeguards if each.kind in kinds))


def tagged_ids(safeguards: Iterable[Safeguard]) -> tuple[str, ...]:
    """The devices under a tag or a lock."""
    return ids_of(safeguards, "tag", "lock")


def tagged_devices(network: Network, safeguards: Iterable[Safeguard]) -> Flags:
    found = np.zeros(len(network.devices), bool)
    found[[network.devices.index[name] for name in tagged_ids(safeguards)]] = True
    return found
