"""Keeps a plan's final state by ids, so that a changed network can be switched to it again."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.network.state import State
from core.outage.outage import Outage


@dataclass(frozen=True)
class FinalState:
    """How a plan's final state differs from the state in which the fault is only isolated."""

    moved: tuple[str, ...]
    shed: tuple[str, ...]
    outputs: tuple[tuple[str, complex, bool], ...]  # each generator's kVA, and if it forms a grid

    @classmethod
    def of(cls, outage: Outage, state: State) -> Self:
        network, isolated = outage.network, outage.isolated
        units = np.flatnonzero(state.forming | (state.output_kva != isolated.output_kva)).tolist()
        return cls(
            tuple(network.devices.ids(state.closed != isolated.closed)),
            tuple(network.buses.ids(state.shed)),
            tuple(
                (network.generators.id[at], complex(state.output_kva[at]), bool(state.forming[at]))
                for at in units
            ),
        )

    def on(self, outage: Outage) -> State:
        """Return this state for the same fault, on a network whose equipment may have changed."""
        network, state = outage.network, outage.isolated
        rows = [network.devices.index[name] for name in self.moved]
        state = state.changed("closed", rows, ~state.closed[rows])
        state = state.changed("shed", [network.buses.index[name] for name in self.shed], True)
        for name, kva, forms in self.outputs:
            unit = network.generators.index[name]
            state = state.changed("output_kva", unit, kva).changed("forming", unit, forms)
        return state
