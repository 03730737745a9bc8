"""A cache of flows, since the sequencer, the verifier and the hours all ask for the same ones."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import Lock
from typing import Generic, TypeVar

from core.errors import FlowError
from core.network.model import Complexes, Network
from core.network.state import State
from core.powerflow.flow import solve_flow
from core.powerflow.result import Flow

Value = TypeVar("Value")

#: A value takes about this much memory beside its arrays, counted in buses.
OVERHEAD_BUSES = 500


class Remembered(Generic[Value]):
    """A cache whose size is counted in buses, so that its memory is bounded for any network."""

    def __init__(self, most_buses: int) -> None:
        self._most_buses, self._buses, self._lock = most_buses, 0, Lock()
        self._known: OrderedDict[tuple[Network, Hashable], Value] = OrderedDict()

    def get(self, network: Network, key: Hashable, make: Callable[[], Value]) -> Value:
        with self._lock:
            if (known := self._known.pop((network, key), None)) is not None:
                self._known[network, key] = known
                return known
        value = make()
        with self._lock:
            self._buses += _size(network) * ((network, key) not in self._known)
            self._known[network, key] = value
            while self._buses > self._most_buses:
                self._buses -= _size(self._known.popitem(last=False)[0][0])
        return value

    def clear(self) -> None:
        with self._lock:
            self._known.clear()
            self._buses = 0


@dataclass(frozen=True, slots=True)
class _Case:
    """The key of a flow. Only the loads' sum is hashed, since hashing each of them is slow."""

    state: bytes
    total_kva: complex
    load_kva: bytes = field(hash=False)


class RememberedFlows(Remembered[Flow | str]):
    """A cache of flows, each up to 200 bytes a bus. For a flow that fails it keeps the message."""

    def solve(
        self,
        network: Network,
        state: State,
        load_kva: Complexes,
        any_loop: bool = False,
        before: Flow | None = None,
        sudden: bool = False,
    ) -> Flow:
        """Return what `solve_flow` would, from the cache if it is there."""

        def solved() -> Flow | str:
            try:
                return solve_flow(network, state, load_kva, any_loop, before, sudden)
            except FlowError as error:
                return str(error)

        given = [state.key, bytes((any_loop, sudden))]
        if before and before.phases:
            given += [before.phases.control[name].tobytes() for name in ("position", "reversed")]
        case = _Case(b"".join(given), complex(load_kva.sum()), load_kva.tobytes())
        if isinstance(found := self.get(network, case, solved), str):
            raise FlowError(found)
        return found


def _size(network: Network) -> int:
    return len(network.buses) + OVERHEAD_BUSES


#: Every fault needs the normal state's flow at each hour, so no other flow pushes those out.
normal_flows, switched_flows = RememberedFlows(550_000), RememberedFlows(300_000)
