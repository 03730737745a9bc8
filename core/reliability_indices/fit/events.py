"""What the record observes, and which events could have caused it.

An *observation* is the mean record of some customers: those of a `record_group`, or neighbouring
buses whom every fault treats alike. An *event* is one way of being interrupted, such as a fault on
the lines of one zone. The plans that were made for the study say who is off after each, and for
how long, so the fit plans nothing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.network.model import Flags, Floats, Ints, Network
from core.reliability_indices.fit.groups import Groups
from core.reliability_indices.problem import Problem
from core.reliability_indices.record import recorded_customers
from core.reliability_indices.waits import Runs
from core.screening.runner import Found

#: The fit starts with these shares of the recorded interruptions left to no element: those that
#: reach everyone, those that reach one feeder, and those at low voltage.
OTHER_SHARES = np.array([0.15, 0.1, 0.15])
#: A record with fewer interruptions in a year, or none, is shared out as if it had this many.
LEAST_SAIFI = 0.05


class Reach(NamedTuple):
    """Whom an event interrupts. Each entry is a share of one observation's customers."""

    observation: Ints
    share: Floats
    wait_h: Floats  # infinite for those who wait for the repair


class Observations:
    """They are numbered down the normal tree, so that neighbours share most of their events."""

    def __init__(self, network: Network, order: Ints, cuts: Floats, of_bus: Ints) -> None:
        """`cuts` are the positions in the tree's `order` at which any fault's effect changes."""
        buses, customers = network.buses, recorded_customers(network)
        positions = np.flatnonzero(customers[order])
        rows = order[positions]
        stretches = np.searchsorted(cuts, positions, "right").tolist()
        numbers: dict[object, int] = {}
        pieces: dict[object, int] = {}
        observation, piece = np.zeros((2, len(rows)), np.int64)
        for at, (bus, stretch) in enumerate(zip(rows.tolist(), stretches, strict=True)):
            alike = stretch, buses.record_years[bus], *of_bus[bus].tolist()
            observation[at] = numbers.setdefault(buses.record_group[bus] or alike, len(numbers))
            piece[at] = pieces.setdefault((observation[at], alike), len(pieces))
        total = np.bincount(observation, customers[rows])
        self.interruptions, self.hours, self.years = (
            np.bincount(observation, customers[rows] * column[rows]) / total
            for column in (buses.fic, buses.dic_h, buses.record_years)
        )
        self.customer_share = total / total.sum()
        # A piece is the part of an observation that lies between two cuts.
        first = np.unique(piece, return_index=True)[1]
        self._position, self._groups = positions[first], of_bus[rows[first]]
        self._observation = observation[first]
        self._share = np.bincount(piece, customers[rows]) / total[self._observation]
        #: How much of the scatter of single buses is left in each observation's mean.
        self.scatter_share = np.bincount(self._observation, self._share**2)
        on_feeders = np.unique(np.c_[self._groups[:, 1], self._observation], axis=0)[:, 0]
        #: No feeder has more than one observation.
        self.is_by_feeder = len(on_feeders) == len(set(on_feeders.tolist()))

    def __len__(self) -> int:
        return len(self.years)

    def reached_by(self, runs: Runs) -> Reach:
        first, end = np.searchsorted(self._position, runs[:, :2]).T
        counts = end - first
        pieces = np.arange(counts.sum()) + np.repeat(end - np.cumsum(counts), counts)
        waits_h = np.repeat(runs[:, 2] / 60, counts)
        return Reach(self._observation[pieces], self._share[pieces], waits_h)

    def other_events(self) -> Iterator[tuple[int, int, Reach]]:
        """Yield each event that no element causes: its column of `Groups.of_bus`, and its group."""
        for at, groups in enumerate(self._groups.T):
            for group in np.unique(groups[groups >= 0]).tolist():
                own = groups == group
                waits_h = np.full(own.sum(), np.inf)
                yield at, group, Reach(self._observation[own], self._share[own], waits_h)


@dataclass(frozen=True, eq=False)
class Events:
    observations: Observations
    group: Ints
    per_year: Floats  # at the starting rates, as are the hours
    repair_hours: Floats
    event: Ints  # of each entry of `reach`
    reach: Reach
    shortest_h: float  # a shorter interruption is not in the record
    #: The starting values of the interruptions that no element causes, as in `OTHER_SHARES`.
    other_per_year: Floats
    other_h: float


def list_events(problem: Problem, found: Found, network: Network, groups: Groups) -> Events:
    """`network` holds the record. The plans are those at the first load multiplier."""
    rates, shortest_h = problem.rates, problem.options.short_minutes / 60
    plans = {key: found[key] for key in sorted(found) if key[0] < len(problem.levels)}
    cuts = np.unique(np.concatenate([waits.runs[:, :2].ravel() for waits in plans.values()]))
    observations = Observations(network, problem.tree.order, cuts, groups.of_bus)
    recorded = np.c_[observations.interruptions, observations.hours]
    saifi, saidi_h = (observations.customer_share @ recorded).tolist()
    other_per_year = OTHER_SHARES * max(saifi, LEAST_SAIFI)
    other_h = max(saidi_h / saifi if saifi and saidi_h else 1.0, shortest_h)
    rows = [(g, other_per_year[at], other_h, reach) for at, g, reach in observations.other_events()]
    for (level, case), waits in plans.items():
        reach = observations.reached_by(waits.runs[waits.runs[:, 2] >= 60 * shortest_h - 1e-9])
        nodes = problem.nodes[case]
        nodes = nodes[is_recorded(rates.repair_hours[nodes], shortest_h)]
        alike = np.c_[groups.of_node[nodes], rates.repair_hours[nodes]]
        pairs, members = np.unique(alike, axis=0, return_inverse=True)
        per_year = problem.levels[level].share * np.bincount(members.ravel(), rates.per_year[nodes])
        for (group, hours), rate in zip(pairs.tolist(), per_year.tolist(), strict=True):
            rows.append((int(group), rate, hours, reach))
    *columns, reaches = zip(*rows, strict=True)
    return Events(
        observations,
        *(np.array(columns[0]), np.array(columns[1]), np.array(columns[2])),
        np.repeat(np.arange(len(rows)), [len(each.share) for each in reaches]),
        Reach(*map(np.concatenate, zip(*reaches, strict=True))),
        shortest_h,
        other_per_year,
        other_h,
    )


def is_recorded(repair_hours: Floats, shortest_h: float) -> Flags:
    """Flag the repairs that take long enough for their interruptions to be in a record."""
    return repair_hours >= shortest_h - 1e-9 / 60
