"""The cheapest choice of one feeder for each source branch, or *head*, that feeds no bus twice.

Branch and bound. Prices on buses give each part of the tree a Lagrangian bound, and then guide a
short exact search in it. Where that runs out, the bound is usually weak because it feeds a share of
a large load, so the tree branches on that load.
"""

import heapq
from dataclasses import dataclass, replace
from itertools import count, pairwise

import numpy as np
from scipy.sparse import csr_array

from core.network.model import Flags, Floats, Ints
from core.restoration.search.kernels.cover import Cover, search_cover

#: Subgradient steps at the root and below it, and the work of each exact search.
FIRST_STEPS, LATER_STEPS, MOST_WORK = 100, 50, 1_000_000
_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little")


@dataclass(frozen=True, eq=False)
class _Part:
    rows: Ints  # the feeders that are left
    needed: Flags  # by bus
    price: Floats  # by bus
    bound: float = -np.inf


class Packing:
    """By feeder, in order of `head`: its `cost`, and its `buses` as bits. By bus: its `load`."""

    def __init__(self, head: Ints, cost: Floats, buses: Ints, load: Floats) -> None:
        self._head = np.unique(head, return_inverse=True)[1]
        self._cost, self._buses, self._load = cost, buses, load
        octets = buses.view(np.uint8)
        rows, places = np.nonzero(octets)
        cells = np.ones(len(rows)), (rows, 256 * places + octets[rows, places])
        self._holds = csr_array(cells, shape=(len(cost), 256 * octets.shape[1]))

    def cheapest(self, needed: Flags, ceiling: float, most_parts: int) -> Ints | None:
        """The rows of the best choice found below `ceiling` that feeds the `needed` buses."""
        best, ticket = None, count()
        root = _Part(np.arange(len(self._cost)), needed, np.zeros(len(needed)))
        queue = [(root.bound, next(ticket), root)]
        for _ in range(most_parts):
            if not queue or (part := heapq.heappop(queue)[2]).bound >= ceiling:
                break
            part, rise, share = self._priced(part, ceiling)
            if (room := ceiling - part.bound) <= 0:
                continue
            part, rise = replace(part, rows=part.rows[rise < room]), rise[rise < room]
            order = np.lexsort((rise, self._head[part.rows]))
            rows, waste = part.rows[order], -part.price * ~part.needed
            cover = make_cover(
                self._buses[rows], rise[order], self._first(rows), part.needed, waste
            )
            found, work = search_cover(cover, room, MOST_WORK)
            if found < room:
                best, ceiling = rows[cover.best], part.bound + found - 1e-9 * abs(ceiling)
            for half in self._halves(part, share) if work >= MOST_WORK else ():
                if np.diff(self._first(half.rows)).all():
                    heapq.heappush(queue, (half.bound, next(ticket), half))
        return best

    def _first(self, rows: Ints) -> Ints:
        return np.searchsorted(self._head[rows], np.arange(self._head[-1] + 2))

    def _priced(self, part: _Part, ceiling: float) -> tuple[_Part, Floats, Floats]:
        """With each feeder's rise above the bound, and by head and bus the share that it feeds."""
        cost, buses, holds = self._cost[part.rows], self._buses[part.rows], self._holds[part.rows]
        first, needed = self._first(part.rows), part.needed
        counted = as_flags(np.bitwise_or.reduce(buses)) | needed
        best = price = part.price * counted
        bound, rise, stride, heading = -np.inf, cost, 0.15, np.zeros(len(price))
        share = np.zeros((len(first) - 1, len(price)))
        for step in range(LATER_STEPS if part.bound > -np.inf else FIRST_STEPS):
            net = cost - holds @ (price.reshape(-1, 8) @ _BITS).ravel()
            picks = [a + net[a:b].argmin() for a, b in pairwise(first)]
            fed = as_flags(buses[picks])
            share += (fed - share) / min(step + 1, 20)
            heading += (counted - fed.sum(axis=0) - heading) * (0.15 if step else 1)
            if (found := net[picks].sum() + price.sum()) > bound:
                bound, best, stride = found, price, min(stride * 1.15, 0.6)
                rise = net - np.repeat(net[picks], np.diff(first))
                if bound >= ceiling:
                    break
            else:
                stride *= 0.94
            way = np.where(~needed & (best >= 0) & (heading > 0), 0, heading)
            price = best + stride * (ceiling - bound) / (way @ way + 1e-9) * way
            price = np.where(needed, price, np.minimum(price, 0))
        return replace(part, price=best, bound=float(bound)), rise, share

    def _halves(self, part: _Part, share: Floats) -> tuple[_Part, _Part]:
        """A bus is fed or it is not; or else it is on a certain head or it is not."""
        fed = share.sum(axis=0)
        in_doubt = self._load * fed * (1 - fed) * ~part.needed
        split = self._load * share * (1 - share)
        head, bus = divmod(int(split.argmax()), len(fed))
        if is_optional := in_doubt.max() > split.max() / 2:
            bus = int(in_doubt.argmax())
        rows, has = part.rows, self._buses[part.rows, bus >> 6] >> (bus & 63) & 1 > 0
        if is_optional:
            needed = part.needed | (np.arange(len(fed)) == bus)
            return replace(part, needed=needed), replace(part, rows=rows[~has])
        own = self._head[rows] == head
        return replace(part, rows=rows[has == own]), replace(part, rows=rows[~(has & own)])


def make_cover(buses: Ints, rise: Floats, first: Ints, needed: Flags, waste: Floats) -> Cover:
    heads, (count, words) = len(first) - 1, buses.shape
    left, bounds = np.zeros(count * (heads + 1), np.int64), np.tile(first, (heads + 1, 1))
    left[:count] = np.arange(count)
    can_feed = np.zeros((heads + 1, heads + 2, words), np.int64)
    can_feed[0, :heads] = np.bitwise_or.reduceat(buses, first[:-1])
    spent, floor = np.zeros((2, heads + 1))
    floor[0] = rise[first[:-1]].sum()
    return Cover(
        buses, rise, np.packbits(needed, bitorder="little").view(np.int64),
        np.flatnonzero(waste), waste[waste != 0], left, bounds,
        np.zeros((heads + 1, words), np.int64), spent, floor,
        np.zeros((heads + 1, 2), np.int64), can_feed, *np.zeros((2, heads), np.int64),
    )  # fmt: skip


def as_flags(words: Ints) -> Flags:
    return np.unpackbits(words.view(np.uint8), axis=-1, bitorder="little").view(bool)


def warm_up() -> None:
    none = np.zeros((1, 1), np.int64)
    search_cover(
        make_cover(none, np.zeros(1), np.arange(2), as_flags(none[0]), np.zeros(64)), 0.0, 0
    )
