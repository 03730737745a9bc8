"""Which faults a change to the network can touch, so that only those are planned again."""

from collections.abc import Sequence

import numpy as np

from core.network.graph import label_nodes
from core.network.model import Flags, Ints
from core.restoration.studied.cut import FeederMap
from core.screening.problem import Case


class Influence:
    """For each case, the feeders on which a change may alter its plan.

    Those are the feeders of the region that it is planned in, as far as they are tied to its own.
    Feeders that only share a source act on each other through its rating, or per phase through its
    impedance, and otherwise not at all.
    """

    def __init__(self, feeders: FeederMap, cases: Sequence[Case]) -> None:
        network, self._label = feeders.outage.network, feeders.label
        start, end, sources = network.branches.from_bus, network.branches.to_bus, network.sources
        is_stiff = np.zeros(len(network.buses), bool)
        is_stiff[sources.bus] = np.isinf(sources.max_kva) & (not network.per_phase)
        joins = ~is_stiff[start] & ~is_stiff[end]
        group = label_nodes(len(is_stiff), start[joins], end[joins])
        rows = {near: row for row, near in enumerate(dict.fromkeys(case.near for case in cases))}
        self._row = np.array([rows[case.near] for case in cases], np.int64)
        self._feeders = np.zeros((len(rows), self._label.max() + 1), bool)
        for near, row in rows.items():
            buses = feeders.buses_around(np.array(near)) & np.isin(group, group[list(near)])
            self._feeders[row, self._label[buses & ~is_stiff]] = True

    def of(self, buses: Ints) -> Flags:
        """Return, by case, whether a change at any of these buses may alter its plan."""
        return np.asarray(self._feeders[:, self._label[buses]].any(axis=1))[self._row]

    def on(self, case: int) -> Flags:
        """Return, by bus, whether a change there may alter the plan of one case."""
        return np.asarray(self._feeders[self._row[case], self._label])


def touched_cases(feeders: FeederMap, cases: Sequence[Case], buses: Ints) -> Flags:
    """Return, by case, whether a change at these buses may alter its plan.

    `feeders` is that of the changed network, if several new ties may lead from one to the next.
    """
    return Influence(feeders, cases).of(buses)
