"""The network as it stands: the one input of every study whose result someone may act on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from core.network.model import Network
from core.network.state import State
from core.outage.safeguards import Safeguard, ids_of


class EarlierSteps(NamedTuple):
    """What an incident's steps so far have done to devices, beyond what its state shows."""

    reclose_blocked: tuple[str, ...] = ()
    opened: tuple[str, ...] = ()  # A fuse among these has not blown.


NO_STEPS = EarlierSteps()


@dataclass(frozen=True, eq=False)
class Present:
    """A control room gives one for each incident. Devices go by their ids.

    A bus that has supply neither in `state` nor in `home` is dead, and no order energises it.
    """

    network: Network
    state: State  # the faults under study have tripped nothing yet
    home: State  # as it was before this incident: its return goes back here
    before: State  # as it really was before any incident: a limit broken then may stay so
    safeguards: tuple[Safeguard, ...] = ()  # this incident's own, which its return takes off
    fixed: tuple[str, ...] = ()  # locked, failed, or needed open: no step works these
    unexplained: tuple[str, ...] = ()  # open for a reason that no order gave
    claimed: tuple[str, ...] = ()  # other incidents will reclose these, and need the capacity
    as_built: bool = False  # the real state was set aside, so no order is for switching
    earlier_steps: EarlierSteps = NO_STEPS
    #: What else the control room knows, such as its snapshot, as keys for a result's JSON.
    briefing: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def normal(cls, network: Network, as_built: bool = False) -> "Present":
        normal = State.normal(network)
        return cls(network, normal, normal, normal, as_built=as_built)

    @property
    def is_normal(self) -> bool:
        return self._key[1:] == Present.normal(self.network, self.as_built)._key[1:]

    @property
    def secured_sources(self) -> tuple[str, ...]:
        """The buses of the sources that stay off until this incident's return hands them back."""
        return ids_of(self.safeguards, "infeed")

    @property
    def name(self) -> str:
        """As a result's JSON gives it."""
        return "normal" if self.as_built else "present"

    @cached_property
    def _key(self) -> tuple[object, ...]:
        states = self.state.key, self.home.key, self.before.key
        lists = self.safeguards, self.fixed, self.unexplained, self.claimed
        return self.network, *states, *lists, self.as_built

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Present) and self._key == other._key
