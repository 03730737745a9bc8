"""The loops that a network may run with: parallel transformers, cables and bus couplers."""

from dataclasses import dataclass

import numpy as np

from core.network.columns import Flags, Ints
from core.network.graph import label_nodes
from core.network.tables import NetworkTables

#: A branch within one voltage level is a coupler up to this many ohms per kV squared.
COUPLER_OHM_PER_KV2 = 2e-5


@dataclass(frozen=True, eq=False)
class Parallels:
    """Couplers and leads join buses into busbars; branches between the same two are parallel.

    Only branches that are closed in the normal state count, so a plan can make no new loop.
    """

    rows: Ints  # the branches that are in such a loop in the normal state, the couplers first
    ends: list[tuple[int, int]]
    couplers: int

    def twins(self, carrying: Flags) -> dict[int, int]:
        """The branches to leave out for a radial network, each with the one that it runs beside.

        That is -1 for a branch whose ends are on one busbar.
        """
        leader: dict[int, int] = {}

        def busbar(bus: int) -> int:
            while (above := leader.get(bus, bus)) != bus:
                bus = above
            return bus

        found: dict[int, int] = {}
        first: dict[frozenset[int], int] = {}
        for at in np.flatnonzero(carrying[self.rows]).tolist():
            row, (near, far) = int(self.rows[at]), map(busbar, self.ends[at])
            if near == far:
                found[row] = -1
            elif at < self.couplers:
                leader[near] = far
            elif (beside := first.setdefault(frozenset((near, far)), row)) != row:
                found[row] = beside
        return found

    def radial(self, carrying: Flags) -> Flags:
        """`carrying` without the twins: any loop that is left is not allowed."""
        if not len(self.rows):
            return carrying
        kept = carrying.copy()
        kept[list(self.twins(carrying))] = False
        return kept


def find_parallels(network: NetworkTables, routes: Flags | bool = False) -> Parallels:
    """`routes` marks further branches to take as couplers."""
    branches, kv = network.branches, network.buses.kv
    start, end, closed = branches.from_bus, branches.to_bus, branches.closed
    short = np.hypot(branches.r_ohm, branches.x_ohm) <= COUPLER_OHM_PER_KV2 * kv[start] ** 2
    coupler = closed & short & (kv[start] == kv[end]) & (branches.ratio == 1)
    coupler = coupler & (branches.shift_deg == 0) | routes
    found = _between_busbars(network, coupler)
    if (leads := _leads(network) & ~coupler).any():
        with_leads = _between_busbars(network, coupler | leads)
        if len(with_leads.twins(closed)) > len(found.twins(closed)):
            return with_leads
    return found


def _leads(network: NetworkTables) -> Flags:
    """The lines that do nothing but join a transformer to a bus."""
    branches, buses, count = network.branches, network.buses, len(network.buses)
    start, end, closed = branches.from_bus, branches.to_bus, branches.closed
    transforms = closed & (buses.kv[start] != buses.kv[end])

    def degree(rows: Flags) -> Ints:
        return np.bincount(np.r_[start[rows], end[rows]], minlength=count)

    terminal = (degree(closed) == 2) & (degree(transforms) == 1) & (network.load_kva == 0)
    return closed & ~transforms & (terminal[start] | terminal[end])


def _between_busbars(network: NetworkTables, coupler: Flags) -> Parallels:
    branches, count = network.branches, len(network.buses)
    start, end, closed = branches.from_bus, branches.to_bus, branches.closed
    busbar = label_nodes(count, start[coupler], end[coupler])
    low, high = np.sort([busbar[start], busbar[end]], axis=0)
    others = np.flatnonzero(closed & ~coupler)
    _, group, sizes = np.unique(
        low[others] * count + high[others], return_inverse=True, return_counts=True
    )
    others = others[(sizes[group] > 1) | (low == high)[others]]
    looped = np.bincount(low[coupler], minlength=count) >= np.bincount(busbar, minlength=count)
    looped[low[others]] = looped[high[others]] = True
    couplers = np.flatnonzero(coupler & looped[low])
    rows = np.r_[couplers, others]
    ends = list(zip(start[rows].tolist(), end[rows].tolist(), strict=True))
    return Parallels(rows, ends, len(couplers))
