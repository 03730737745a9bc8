"""What an operator can change in a network."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.network.model import Complexes, Flags, Ints, Network


@dataclass(frozen=True, eq=False)
class State:
    """Treat the arrays as read-only; `changed` makes a new state."""

    closed: Flags  # by device
    shed: Flags  # by bus
    output_kva: Complexes  # by generator: P + jQ, injected while its bus is supplied
    forming: Flags  # by generator: it is the source of an island, and `output_kva` is ignored
    source_on: Flags  # by source: it is in service
    held: Flags  # by regulator: it is at neutral, with its control off

    @classmethod
    def normal(cls, network: Network) -> "State":
        generators = network.generators
        return cls(
            network.devices.closed,
            np.zeros(len(network.buses), bool),
            generators.p_kw + 1j * generators.q_kvar,
            np.zeros(len(generators), bool),
            np.ones(len(network.sources), bool),
            np.zeros(len(network.phase_regulators), bool),
        )

    @property
    def key(self) -> bytes:
        """Equal for equal states."""
        return b"".join(column.tobytes() for column in vars(self).values())

    def roots(self, network: Network) -> Ints:
        """The buses of the sources in service, then of the generators that form islands."""
        sources, sites = network.sources.bus, network.generators.bus
        return np.concatenate((sources[self.source_on], sites[self.forming]))

    def changed(self, column: str, rows: Any, value: Any) -> "State":
        """For example `state.changed("closed", [3, 7], False)`."""
        values = getattr(self, column).copy()
        values[rows] = value
        return replace(self, **{column: values})
