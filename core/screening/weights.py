"""How much each fault counts in a mean over all of them."""

from typing import Literal, NamedTuple

import numpy as np

from core.network.failures import branch_failures, has_impedance
from core.network.lengths import lengths_km
from core.network.model import Floats, Ints, Network
from core.network.services import low_voltage_buses

Basis = Literal["rates", "lengths", "zones"]


class FaultWeights(NamedTuple):
    """The weights of the buses and then the branches: failures in a year, km of line, or ones."""

    by_node: Floats
    basis: Basis

    def shares(self, case_of: Ints) -> Floats:
        """Return each case's share of all faults. `case_of` is by node, with -1 for none."""
        listed = case_of >= 0
        sums = np.bincount(case_of[listed], self.by_node[listed]).astype(np.float64)
        sums = np.ones(len(sums)) if self.basis == "zones" else sums
        return np.asarray(sums / (sums.sum() or 1))


def fault_weights(network: Network, kind: str = "all") -> FaultWeights:
    """Weigh by failure rate, or else by the length of medium-voltage line, or else each zone alike.

    In no case does a zone count more for being drawn in many short pieces. `kind` is "buses",
    "branches" or "all".
    """
    counts = [len(network.buses), len(network.branches)]
    counted = np.repeat([kind != "branches", kind != "buses"], counts)
    given_km = lengths_km(network)
    km = has_impedance(network).astype(np.float64) if given_km is None else given_km
    rates = np.r_[network.buses.failures_per_year, branch_failures(network, km)[0]]
    if (rates := np.nan_to_num(rates) * counted).any():
        return FaultWeights(rates, "rates")
    if given_km is not None:
        medium = ~low_voltage_buses(network)[network.branches.to_bus]
        if (lengths := np.r_[np.zeros(counts[0]), given_km * medium] * counted).any():
            return FaultWeights(lengths, "lengths")
    return FaultWeights(counted.astype(np.float64), "zones")
