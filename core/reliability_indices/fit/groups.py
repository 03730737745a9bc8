"""The groups that share a fitted factor: one for each kind of cause on each feeder."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.network.feeders import feeders_in
from core.network.model import Floats, Ints, Network
from core.network.schema import CABLE
from core.network.services import low_voltage_buses
from core.network.topology import trace
from core.powerflow.faults.impedances import transforms
from core.reliability_indices.rates import Rates, branch_km

#: `equipment` is a bus, or a branch with no length. The last two kinds are no element's failures:
#: they stand for loss of the supply above, planned work, and faults at low voltage.
KINDS = ("line", "cable", "transformer", "equipment", "other", "low_voltage")
LINE, UNDERGROUND, TRANSFORMER, EQUIPMENT, OTHER, LOW_VOLTAGE = range(len(KINDS))
#: Stands in place of a feeder's number for what all customers share. Busbars have the number -1.
EVERYONE = -2


@dataclass(frozen=True, eq=False)
class Groups:
    """A row of -1 in `of_node` or `of_bus` belongs to no group."""

    kind: Ints
    feeder: Ints
    of_node: Ints
    #: By bus, its three groups of interruptions that no element causes: those that reach everyone,
    #: those that reach its feeder, and those at low voltage that reach it alone.
    of_bus: Ints
    size: Floats  # by node: the km of a line or cable, and else 1

    @classmethod
    def of(cls, network: Network, rates: Rates) -> Self:
        branches, km, count = network.branches, branch_km(network), len(network.buses)
        on = feeders_in(network).of_buses(trace(network))
        of_branch = np.select(
            [transforms(network), km == 0, branches.line_kind == CABLE],
            [TRANSFORMER, EQUIPMENT, UNDERGROUND],
            LINE,
        )
        kind = np.r_[np.repeat([OTHER, OTHER, LOW_VOLTAGE, EQUIPMENT], count), of_branch]
        of_ends = np.maximum(on[branches.from_bus], on[branches.to_bus])
        feeder = np.r_[np.full(count, EVERYONE), on, on, on, of_ends]
        exists = np.r_[np.ones(2 * count, bool), low_voltage_buses(network), rates.per_year > 0]
        pairs, found = np.unique(np.c_[kind, feeder][exists], axis=0, return_inverse=True)
        group = np.full(len(kind), -1)
        group[exists] = found.ravel()
        of_bus, of_node = np.split(group, [3 * count])
        size = np.r_[np.ones(count), np.where(of_branch <= UNDERGROUND, km, 1.0)]
        return cls(pairs[:, 0], pairs[:, 1], of_node, of_bus.reshape(3, count).T, size)

    def __len__(self) -> int:
        return len(self.kind)
