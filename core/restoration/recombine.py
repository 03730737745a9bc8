"""The cheapest state that can be put together from the feeders that walks have met.

Feeders are independent but for their sources' ratings. So a chain of transfers that no walk made
whole is found if each of its feeders was valid at some time, even in a state that was not.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from core.network.model import Flags, Floats, Ints
from core.restoration.kernels.archive import CHEAPEST, ISOLATED, SCRATCH, load
from core.restoration.kernels.cover import Cover, search_cover
from core.restoration.kernels.pool import BRANCHES, BUSES, SHED
from core.restoration.workspace import Workspace

PRICING_STEPS, MOST_WORK = 100, 30_000_000
#: Cheap choices are searched for first: within these shares of the gap above the bound.
GAP_SHARES = (0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 1.0)
_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little")


class Recombiner:
    def __init__(self, work: Workspace) -> None:
        self.work, bus = work, work.space.bus
        self._needed = np.zeros(64 * work.space.pooled_bits.shape[2], bool)
        self._needed[: len(bus)] = bus["healthy"] & (bus["source"] < 0)
        self._price = np.zeros(len(self._needed))

    def improve(self, lanes: Sequence[Workspace]) -> None:
        """Offer the archive what beats its cheapest state. No walk may be under way."""
        work, s = self.work, self.work.space
        best = work.best(CHEAPEST)
        load(s, work.store, best)  # So that its own feeders are in the pool.
        pooled, bits = self._gathered(lanes)
        # A tie is priced as two operations, though one that only picks up is not.
        ceiling = work.store.entry["cost"][best] - s.bus["value"].sum() - 1e4 * work.run["epsilon"]
        ceiling += work.run["switch_cost"] * work.store.entry["operations"][best] / 2
        first = np.r_[np.unique(pooled["feeder"], return_index=True)[1], len(pooled)]
        if len(first) < 3:
            return
        rise, waste, bound = self._priced(pooled["cost"], bits[:, BUSES], first, ceiling)
        order, work_left = np.lexsort((rise, pooled["feeder"])), MOST_WORK
        cover = make_cover(bits[order, BUSES], rise[order], first, self._needed, waste)
        for share in GAP_SHARES if bound < ceiling else ():
            found, spent = search_cover(cover, most := (ceiling - bound) * share, work_left)
            work_left -= spent
            if found < most:
                self._put(bits[order[cover.best]])
                work.tidy([SCRATCH])
                break

    def _gathered(self, lanes: Sequence[Workspace]) -> tuple[np.ndarray, Ints]:
        """The cheapest of each feeder, by source branch."""
        used = [(lane.space, np.flatnonzero(lane.space.pooled["key"])) for lane in lanes]
        pooled = np.concatenate([s.pooled[slots] for s, slots in used])
        bits = np.concatenate([s.pooled_bits[slots] for s, slots in used])
        rows = np.lexsort((pooled["cost"], pooled["key"], pooled["feeder"]))
        keys = pooled["key"][rows]
        rows = rows[(keys != np.r_[0, keys[:-1]])]
        return pooled[rows], bits[rows]

    def _priced(
        self, cost: Floats, buses: Ints, first: Ints, ceiling: float
    ) -> tuple[Floats, Floats, float]:
        """Each feeder's rise, each bus's waste, and the bound, by Lagrangian subgradient steps."""
        octets = buses.view(np.uint8)
        rows, places = np.nonzero(octets)
        cells = np.ones(len(rows)), (rows, 256 * places + octets[rows, places])
        holds = csr_array(cells, shape=(len(cost), 256 * octets.shape[1]))
        in_any, price = _flags(np.bitwise_or.reduce(buses)), self._price
        bound, rise, stride, heading = -np.inf, cost, 0.15, np.zeros(len(price))
        for step in range(PRICING_STEPS):
            net = cost - holds @ (price.reshape(-1, 8) @ _BITS).ravel()
            picks = [a + net[a:b].argmin() for a, b in pairwise(first)]
            unmet = in_any - _flags(buses[picks]).sum(axis=0)
            heading += (unmet - heading) * (0.15 if step else 1)
            if (found := net[picks].sum() + price.sum()) > bound:
                bound, self._price, stride = found, price, min(stride * 1.15, 0.6)
                rise = net - np.repeat(net[picks], np.diff(first))
            else:
                stride *= 0.94
            way = np.where(~self._needed & (self._price >= 0) & (heading > 0), 0, heading)
            price = self._price + stride * (ceiling - bound) / (way @ way + 1e-9) * way
            price = np.where(self._needed, price, np.minimum(price, 0))
        return rise, -self._price * ~self._needed, float(bound)

    def _put(self, bits: Ints) -> None:
        """Save the state with these feeders."""
        work, s, store = self.work, self.work.space, self.work.store
        sets, buses = _flags(np.bitwise_or.reduce(bits)), len(s.bus)
        live = sets[BUSES, :buses] | (s.bus["source"] >= 0)
        untouched = ~(live[s.grid.from_bus] | live[s.grid.to_bus]) | ~s.branch["movable"]
        work.copy(ISOLATED, SCRATCH)
        store.closed[SCRATCH] = sets[BRANCHES, : len(s.branch)] | (untouched & s.branch["start"])
        store.dark[SCRATCH], store.shed[SCRATCH] = s.bus["affected"] & ~live, sets[SHED, :buses]


def make_cover(buses: Ints, rise: Floats, first: Ints, needed: Flags, waste: Floats) -> Cover:
    heads, (count, words) = len(first) - 1, buses.shape
    left, bounds = np.zeros(count * (heads + 1), np.int64), np.tile(first, (heads + 1, 1))
    left[:count] = np.arange(count)
    reach = np.zeros((heads + 1, heads + 2, words), np.int64)
    reach[0, :heads] = np.bitwise_or.reduceat(buses, first[:-1])
    spent, floor = np.zeros((2, heads + 1))
    floor[0] = rise[first[:-1]].sum()
    return Cover(
        buses, rise, np.packbits(needed, bitorder="little").view(np.int64),
        np.flatnonzero(waste), waste[waste != 0], left, bounds,
        np.zeros((heads + 1, words), np.int64), spent, floor,
        np.zeros((heads + 1, 2), np.int64), reach, *np.zeros((2, heads), np.int64),
    )  # fmt: skip


def _flags(words: Ints) -> Flags:
    return np.unpackbits(words.view(np.uint8), axis=-1, bitorder="little").view(bool)


def warm_up() -> None:
    none = np.zeros((1, 1), np.int64)
    search_cover(make_cover(none, np.zeros(1), np.arange(2), _flags(none[0]), np.zeros(64)), 0.0, 0)
