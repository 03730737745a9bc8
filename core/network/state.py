"""What an operator can change in a network."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.network.model import Complexes, Flags, Floats, Ints, Network


@dataclass(frozen=True, eq=False)
class State:
    """The position of everything that can be operated.

    Treat the arrays as read-only: `changed` makes a new state.
    """

    closed: Flags  # by device
    shed: Flags  # by bus
    output_kva: Complexes  # by generator: P + jQ, injected while its bus is supplied
    forming: Flags  # by generator: it is the source of an island, and `output_kva` is ignored
    source_on: Flags  # by source: it is in service
    held: Floats  # by regulator: the ratio at which it is fixed; 0 if its control is on

    @classmethod
    def normal(cls, network: Network) -> "State":
        generators = network.generators
        return cls(
            network.devices.closed,
            np.zeros(len(network.buses), bool),
            generators.present_kva,
            np.zeros(len(generators), bool),
            np.ones(len(network.sources), bool),
            np.zeros(len(network.phase_regulators)),
        )

    @property
    def key(self) -> bytes:
        """Return bytes that are equal for equal states."""
        return b"".join(column.tobytes() for column in vars(self).values())

    @property
    def topology_key(self) -> bytes:
        """Return bytes that are equal for states with the same switches, sources and islands."""
        return self.closed.tobytes() + self.source_on.tobytes() + self.forming.tobytes()

    def following(self, network: Network, factor: Complexes) -> "State":
        """Return the state in which each generator at its table's output is scaled by `factor`."""
        follows = self.output_kva == network.generators.present_kva
        return replace(self, output_kva=self.output_kva * np.where(follows, factor, 1))

    def roots(self, network: Network) -> Ints:
        """Return the buses of the sources in service, then of the generators that form islands."""
        sources, sites = network.sources.bus, network.generators.bus
        return np.concatenate((sources[self.source_on], sites[self.forming]))

    def changed(self, column: str, rows: Any, value: Any) -> "State":
        """Return a state with new values in some rows, as in `changed("closed", [3, 7], False)`."""
        values = getattr(self, column).copy()
        values[rows] = value
        return State(**vars(self) | {column: values})
