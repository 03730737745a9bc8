"""One way by which more load could be fed, and the reconductoring that it would take.

Like the estimates in `gaps.py`, all of this is linear, and only guides the planner's checks.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from core.network.model import Flags, Floats, Ints
from core.reinforcement.gaps import LEAST_KVA, Gap
from core.reinforcement.sites import Sites
from core.reinforcement.trees import along_paths, over_subtrees

#: On a way with no more weak lines than this, every choice among them is a candidate.
MOST_COMBINED = 4
#: Routes are drawn up for so many amounts of load, and with this much to spare for losses.
LEVELS, SPARE = 4, 1.1


@dataclass(frozen=True, eq=False)
class Sag:
    """A bus whose voltage limits the load. Arrays are by weak line of the way."""

    margin_pu: float
    drop: float  # in pu for each kVA that is picked up
    regained_pu: Floats  # by reconductoring, at today's flow
    less_drop: Floats


@dataclass(frozen=True, eq=False)
class Way:
    """From a source, through an open switch or a new tie, to an area. Amounts are kVA picked up."""

    area: int
    least_kva: float
    wanted_kva: float
    worth_per_kva: float
    fixed_kva: float  # what the transformers, switches and large conductors allow
    fixed_by: int  # the branch that sets it, or -1
    weak: Ints  # the lines that could be reconductored; the next three arrays are by these
    price: Floats
    allows_kva: Floats
    would_allow_kva: Floats
    sags: tuple[Sag, ...]

    def room_kva(self, restrung: Flags) -> Floats:
        """Return the room for each row of `restrung`, whose columns are the weak lines."""
        allowed = np.where(restrung, self.would_allow_kva, self.allows_kva)
        room = allowed.min(axis=1, initial=self.fixed_kva)
        for sag in self.sags:
            drop = (sag.drop - restrung @ sag.less_drop).clip(1e-15)
            room = np.minimum(room, (sag.margin_pu + restrung @ sag.regained_pu).clip(0) / drop)
        return np.asarray(room)

    def restored_kva(self, restrung: Flags) -> Floats:
        room = self.room_kva(restrung)
        return np.minimum(room, self.wanted_kva) * (room >= self.least_kva) * self.worth_per_kva

    def routes(self) -> Flags:
        """Return the choices of weak lines that are worth considering, one in each row."""
        count = len(self.weak)
        if count <= MOST_COMBINED:
            sets = [c for size in range(count) for c in combinations(range(count), size + 1)]
            return np.array([np.isin(range(count), each) for each in sets]).reshape(
                len(sets), count
            )
        now, most = self.room_kva(np.array([[False] * count, [True] * count]))
        most = min(most, SPARE * self.wanted_kva)
        if most <= now + LEAST_KVA:
            return np.zeros((0, count), bool)
        levels = {*np.linspace(now, most, LEVELS + 1)[1:], min(self.wanted_kva, most)}
        levels |= {*self._cheap_steps(now, most), min(max(SPARE * self.least_kva, now), most)}
        found = np.unique([self._route_for(kva) for kva in levels], axis=0)
        return np.asarray(found[found.any(axis=1)])

    def _cheap_steps(self, now: float, most: float) -> Iterator[float]:
        """Yield the amounts at which lifting the tightest lines alone gives most for the price."""
        order = np.argsort(self.allows_kva, kind="stable")
        reached = np.r_[self.allows_kva[order][1:], np.inf].clip(now, most)
        ratio = (reached - now) / np.cumsum(self.price[order]).clip(1e-9)
        yield from reached[np.argsort(-ratio, kind="stable")[:2]]

    def _route_for(self, kva: float) -> Flags:
        """Take every line that would be overloaded, and then those that best hold the voltage."""
        chosen = self.allows_kva < kva * (1 - 1e-9)
        for sag in self.sags:
            helps_pu = sag.regained_pu + kva * sag.less_drop
            if (short_pu := kva * sag.drop - sag.margin_pu - helps_pu @ chosen) > 1e-9:
                rest = np.flatnonzero(~chosen & (helps_pu > 0))
                rest = rest[np.argsort(self.price[rest] / helps_pu[rest], kind="stable")]
                chosen[rest[: np.searchsorted(np.cumsum(helps_pu[rest]), short_pu) + 1]] = True
        return chosen


def ways_today(gap: Gap) -> list[Way]:
    """Return the ways through the open switches that the network has."""
    found = (_way(gap, here, there, row) for row, here, there in gap.entries)
    return list(filter(None, found))


def ways_with_tie(gap: Gap, sites: Sites, tie: int) -> list[Way]:
    """Return the ways through a new tie, and those to an area that it leads on from."""
    ends, found = (int(sites.start[tie]), int(sites.end[tie])), []
    for here, there in (ends, ends[::-1]):
        if gap.live[here]:
            found.append(_way(gap, here, there, tie=(sites.most_kva[tie], sites.drop[tie])))
        elif gap.dark[here] and gap.dark[there] and gap.area[here] != gap.area[there]:
            found += [
                _way(gap, near, far, row, beyond=(here, gap.area_kva[there]))
                for row, near, far in gap.entries
                if gap.area[far] == gap.area[here]
            ]
    return list(filter(None, found))


def _way(
    gap: Gap,
    here: int,
    there: int,
    switch: int = -1,
    tie: tuple[float, float] = (np.inf, 0.0),
    beyond: tuple[int, float] = (0, 0.0),
) -> Way | None:
    """Return the way from a live bus to another bus, if feeding that could help.

    The two are joined by the branch `switch`, or else by a new `tie`, which is given by its most
    kVA and its drop for each kVA. `beyond` is a bus of the area, and more load that hangs on it.
    """
    inside, wanted_kva, worth_per_kva = gap.taken_over(there)
    if (wanted_kva := wanted_kva + beyond[1]) <= LEAST_KVA:
        return None
    lines, count = gap.lines, len(gap.live)
    parent, edge = _grown_from(gap, there, inside)
    if parent[here] >= 0:
        return None
    load_kva = gap.load_kva.copy()
    load_kva[beyond[0]] += beyond[1]
    below_kva = over_subtrees(parent, load_kva, np.add)
    fed = np.flatnonzero((parent >= 0) & (below_kva > 0) & lines.medium)
    # Each branch of the area carries its share of whatever is picked up.
    share = np.zeros(len(lines.drop))
    share[edge[fed]] = below_kva[fed] / below_kva[there]
    supply = np.array([*gap.tree.path_up(here), *[switch] * (switch >= 0)], np.int64)
    share[supply] = 1
    turned_kva = np.zeros(len(share))
    turned_kva[edge[fed]] = gap.flow_kva[edge[fed]]  # That is the load which is taken over.
    rows = np.flatnonzero(share)
    allows, would_allow = np.full((2, len(share)), np.inf)
    allows[rows] = (gap.spare_kva + turned_kva)[rows] / share[rows]
    would_allow[rows] = (gap.new_spare_kva + turned_kva)[rows] / share[rows]

    drop = along_paths(parent, np.r_[lines.drop * share, 0][edge], np.add)
    farthest = int(np.argmax(drop + 1e-18 * (np.arange(count) == there)))
    to_here = _path(gap.unregulated, gap.tree.edge, here)
    to_farthest = np.r_[
        to_here, supply[len(supply) - (switch >= 0) :], _path(parent, edge, farthest)
    ]
    weakest = _weakest(gap, here)
    sagging = []
    for margin_pu, path, tie_drop in (
        (gap.v_pu[here] - gap.lowest_pu[farthest], to_farthest, tie[1]),
        (gap.margin_pu[weakest], _path(gap.unregulated, gap.tree.edge, weakest), 0.0),
    ):
        if margin_pu < SPARE * wanted_kva * (total := tie_drop + lines.drop[path] @ share[path]):
            sagging.append((margin_pu, path, total))
    matters = allows < SPARE * wanted_kva
    for _, path, _ in sagging:
        matters[path] = True
    weak, less = np.flatnonzero(matters & lines.is_weak), lines.drop - lines.new_drop
    sags = []
    for margin_pu, path, total in sagging:
        own = less[weak] * np.isin(weak, path)
        regained_pu = own * (gap.flow_kva - turned_kva)[weak]
        sags.append(Sag(float(margin_pu), float(total), regained_pu, own * share[weak]))
    fixed_kva = min(would_allow.min(), gap.source_kva[gap.tree.root[here]], tie[0])
    return Way(
        int(gap.area[there]) if gap.dark[there] else -1,
        float(gap.zone_kva[there]),
        wanted_kva,
        worth_per_kva,
        float(fixed_kva),
        int(would_allow.argmin()) if would_allow.min() == fixed_kva < wanted_kva else -1,
        weak,
        lines.price[weak],
        allows[weak],
        would_allow[weak],
        tuple(sags),
    )


def _grown_from(gap: Gap, root: int, inside: Flags) -> tuple[Ints, Ints]:
    """Return each bus's parent and the branch to it, in a tree of these branches."""
    branches, count, rows = gap.network.branches, len(gap.live), np.flatnonzero(inside)
    start, end = branches.from_bus[rows], branches.to_bus[rows]
    graph = csr_array((np.ones(len(rows)), (start, end)), shape=(count, count))
    parent = breadth_first_order(graph, root, directed=False)[1].clip(-1).astype(np.int64)
    edge = np.full(count, -1)
    for child, other in ((start, end), (end, start)):
        edge[child[parent[child] == other]] = rows[parent[child] == other]
    return parent, edge


def _path(parent: Ints, edge: Ints, bus: int) -> Ints:
    rows = []
    while parent[bus] >= 0:
        rows.append(edge[bus])
        bus = parent[bus]
    return np.array(rows, np.int64)


def _weakest(gap: Gap, bus: int) -> int:
    """Return the live bus whose voltage first limits what this one can give."""
    shared = np.zeros(len(gap.lines.drop) + 1)
    rows = _path(gap.unregulated, gap.tree.edge, bus)
    shared[rows] = gap.lines.drop[rows]
    drop = along_paths(gap.unregulated, shared[gap.tree.edge], np.add)
    return int(np.argmax(drop / (gap.margin_pu + 1e-9))) if drop.any() else bus
