"""The key of caches whose results depend on the switches alone."""

from dataclasses import dataclass, field

from core.network.model import Network
from core.network.state import State


@dataclass(frozen=True)
class Switched:
    """A network in a state. Two are equal if their networks and their `topology_key` are."""

    network: Network
    key: bytes
    state: State = field(compare=False)
