"""The loops that a network runs with, from parallel transformers to rings and meshes."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from core.network.columns import Flags, Ints
from core.network.graph import label_nodes, on_loops, shortest_ways
from core.network.schema import LOW_VOLTAGE_KV
from core.network.tables import NetworkTables

#: A branch within one voltage level is a coupler up to this many ohms per kV squared.
COUPLER_OHM_PER_KV2 = 2e-5
MOST_CACHED_STATES = 256


@dataclass(frozen=True, eq=False)
class Parallels:
    """The branches of the standing loops. A state may keep these closed, and close no other loop.

    Couplers and leads join buses into busbars, and branches between the same two busbars are *side
    by side*. Every other loop, and every path between two sources, is a *mesh*. A *twin* is a
    branch that is left out to make a state radial.
    """

    rows: Ints  # the couplers, then the other branches side by side, then the rest
    ends: Ints  # by row: its two buses
    couplers: int
    side_by_side: int  # the number of rows before the rest
    order: Ints  # of the rows, from the nearest to a source. Low voltage comes last.
    sources: Ints
    _known: dict[bytes, dict[int, int]] = field(default_factory=dict)

    def twins(self, carrying: Flags, roots: Ints | None = None) -> dict[int, int]:
        """Return the branches to leave out, each with the one that it runs beside, or else -1.

        `roots` (default: every source) are the buses that feed. A mesh is cut where it is furthest
        from them, which is about where it carries least.
        """
        closed = carrying[self.rows]
        fed = self.sources if roots is None else self.sources[np.isin(self.sources, roots)]
        if (key := closed.tobytes() + fed.tobytes()) not in self._known:
            if len(self._known) >= MOST_CACHED_STATES:
                self._known.clear()
            found = self.beside(carrying)
            order = self.order[(closed & ~np.isin(self.rows, list(found)))[self.order]]
            self._known[key] = found | dict.fromkeys(self._closing(order, fed), -1)
        return self._known[key]

    def beside(self, carrying: Flags) -> dict[int, int]:
        """Return the twins that are side by side. One with both ends on one busbar has -1."""
        leader: dict[int, int] = {}
        busbar = _finder(leader)
        found: dict[int, int] = {}
        first: dict[frozenset[int], int] = {}
        for at in np.flatnonzero(carrying[self.rows[: self.side_by_side]]).tolist():
            row, (near, far) = int(self.rows[at]), map(busbar, self.ends[at].tolist())
            if near == far:
                found[row] = -1
            elif at < self.couplers:
                leader[near] = far
            elif (beside := first.setdefault(frozenset((near, far)), row)) != row:
                found[row] = beside
        return found

    def radial(self, carrying: Flags, roots: Ints | None = None) -> Flags:
        """Return `carrying` without the twins, so that any loop that is left is a new one."""
        if not len(self.rows):
            return carrying
        kept = carrying.copy()
        kept[list(self.twins(carrying, roots))] = False
        return kept

    def looped(self, carrying: Flags) -> Flags:
        """Return the branches on the standing loops that `carrying` keeps closed."""
        found, closed = np.zeros(len(carrying), bool), carrying[self.rows]
        if closed.any():
            buses, ends = np.unique(self.ends[closed], return_inverse=True)
            roots = np.flatnonzero(np.isin(buses, self.sources))
            tail, head = ends.reshape(-1, 2).T
            found[self.rows[closed]] = on_loops(len(buses), tail, head, roots)
        return found

    def meshed(self, carrying: Flags) -> Flags:
        """Return the branches on the meshes that `carrying` keeps closed."""
        single = carrying.copy()
        single[list(self.beside(carrying))] = False
        return self.looped(single)

    def open_points(self, carrying: Flags, may_open: Flags) -> list[int]:
        """Return the branches among `may_open` at which the meshes are best opened."""
        order = self.order[self.meshed(carrying)[self.rows[self.order]]]
        order = order[np.argsort(may_open[self.rows[order]], kind="stable")]
        return [row for row in self._closing(order, self.sources) if may_open[row]]

    def _closing(self, order: Ints, fed: Ints) -> list[int]:
        """Return the branches that close a loop when they are added in this order."""
        leader = dict.fromkeys(fed.tolist(), -1)
        piece, found = _finder(leader), []
        for row, ends in zip(self.rows[order].tolist(), self.ends[order].tolist(), strict=True):
            near, far = map(piece, ends)
            if near == far:
                found.append(row)
            else:
                leader[near] = far
        return found


def _finder(leader: dict[int, int]) -> Callable[[int], int]:
    def find(node: int) -> int:
        while (above := leader.get(node, node)) != node:
            leader[node] = leader.get(above, above)
            node = leader[node]
        return node

    return find


def loop_rows(network: NetworkTables, carrying: Flags) -> Flags:
    """Return those of these branches that lie on a loop, or on a path between two sources."""
    start, end = network.branches.from_bus[carrying], network.branches.to_bus[carrying]
    found = carrying.copy()
    found[carrying] = on_loops(len(network.buses), start, end, network.sources.bus)
    return found


def find_parallels(network: NetworkTables, also: Flags | bool = False) -> Parallels:
    """Return the loops of the normal state. `also` marks the branches of further loops."""
    branches, kv = network.branches, network.buses.kv
    start, end, closed = branches.from_bus, branches.to_bus, branches.closed
    standing = loop_rows(network, closed) | also
    z_pu = np.hypot(branches.r_ohm, branches.x_ohm) / kv[start] ** 2
    rank = np.zeros(len(start))
    if standing.any():
        rows, length = np.flatnonzero(closed | standing), z_pu + 1e-9
        far = shortest_ways(len(kv), start[rows], end[rows], network.sources.bus, length[rows])[0]
        rank = far[start] + far[end] + length
    is_low = np.minimum(kv[start], kv[end]) <= LOW_VOLTAGE_KV

    def with_couplers(coupler: Flags) -> Parallels:
        couplers, others = _between_busbars(network, coupler)
        rows = np.r_[couplers, others]
        rows = np.r_[rows, np.setdiff1d(np.flatnonzero(standing), rows)]
        ends, order = np.c_[start[rows], end[rows]], np.lexsort((rank[rows], is_low[rows]))
        counts = len(couplers), len(couplers) + len(others)
        return Parallels(rows, ends, *counts, order, network.sources.bus)

    coupler = closed & (z_pu <= COUPLER_OHM_PER_KV2) & (kv[start] == kv[end])
    coupler &= (branches.ratio == 1) & (branches.shift_deg == 0)
    found = with_couplers(coupler)
    if standing.any() and (leads := _leads(network) & ~coupler).any():
        with_leads = with_couplers(coupler | leads)
        if len(with_leads.beside(closed)) > len(found.beside(closed)):
            return with_leads
    return found


def _leads(network: NetworkTables) -> Flags:
    """Return the *leads*: the lines that do nothing but join a transformer to a bus."""
    branches, buses, count = network.branches, network.buses, len(network.buses)
    start, end, closed = branches.from_bus, branches.to_bus, branches.closed
    transforms = closed & (buses.kv[start] != buses.kv[end])

    def degree(rows: Flags) -> Ints:
        return np.bincount(np.r_[start[rows], end[rows]], minlength=count)

    terminal = (degree(closed) == 2) & (degree(transforms) == 1) & (network.load_kva == 0)
    return closed & ~transforms & (terminal[start] | terminal[end])


def _between_busbars(network: NetworkTables, coupler: Flags) -> tuple[Ints, Ints]:
    """Return the couplers of the busbars that have a loop, and the branches side by side."""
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
    return np.flatnonzero(coupler & looped[low]), others
