"""The cheapest state that can be put together from the feeders that walks have met.

Feeders are independent but for their sources' ratings. So a chain of transfers that no walk made
whole is found if each of its feeders was valid at some time, even in a state that was not.
"""

from collections.abc import Sequence

import numpy as np

from core.network.model import Ints
from core.restoration.search.kernels.archive import CHEAPEST, ISOLATED, SCRATCH, load
from core.restoration.search.kernels.pool import BRANCHES, BUSES, SHED
from core.restoration.search.packing import Packing, as_flags
from core.restoration.search.workspace import Workspace


class Recombiner:
    def __init__(self, work: Workspace) -> None:
        self.work, bus = work, work.arrays.bus
        self._needed = np.zeros(64 * work.arrays.pooled_bits.shape[2], bool)
        self._needed[: len(bus)] = bus["healthy"] & (bus["source"] < 0)
        self._load = np.zeros(len(self._needed))
        self._load[: len(bus)] = abs(bus["demand"])

    def improve(self, walkers: Sequence[Workspace], most_parts: int) -> None:
        """Offer the archive what beats its cheapest state. No walk may be under way."""
        work, s = self.work, self.work.arrays
        best = work.best(CHEAPEST)
        load(s, work.store, best)  # So that its own feeders are in the pool.
        pooled, bits = self._gathered(walkers)
        # A tie is priced as two operations, though one that only picks up is not.
        ceiling = work.store.entry["cost"][best] - s.bus["value"].sum() - 1e4 * work.run["epsilon"]
        ceiling += work.run["switch_cost"] * work.store.entry["operations"][best] / 2
        if pooled["feeder"].min(initial=len(s.feeder)) >= pooled["feeder"].max(initial=0):
            return
        packing = Packing(pooled["feeder"], pooled["cost"], bits[:, BUSES].copy(), self._load)
        if (rows := packing.cheapest(self._needed, ceiling, most_parts)) is not None:
            self._put(bits[rows])
            work.tidy([SCRATCH])

    def _gathered(self, walkers: Sequence[Workspace]) -> tuple[np.ndarray, Ints]:
        """The cheapest of each feeder, by source branch."""
        used = [(walker.arrays, np.flatnonzero(walker.arrays.pooled["key"])) for walker in walkers]
        pooled = np.concatenate([s.pooled[slots] for s, slots in used])
        bits = np.concatenate([s.pooled_bits[slots] for s, slots in used])
        rows = np.lexsort((pooled["cost"], pooled["key"], pooled["feeder"]))
        keys = pooled["key"][rows]
        rows = rows[(keys != np.r_[0, keys[:-1]])]
        return pooled[rows], bits[rows]

    def _put(self, bits: Ints) -> None:
        """Save the state with these feeders."""
        work, s, store = self.work, self.work.arrays, self.work.store
        sets, buses = as_flags(np.bitwise_or.reduce(bits)), len(s.bus)
        live = sets[BUSES, :buses] | (s.bus["source"] >= 0)
        untouched = ~(live[s.grid.from_bus] | live[s.grid.to_bus]) | ~s.branch["movable"]
        work.copy(ISOLATED, SCRATCH)
        store.closed[SCRATCH] = sets[BRANCHES, : len(s.branch)] | (untouched & s.branch["start"])
        store.dark[SCRATCH], store.shed[SCRATCH] = s.bus["affected"] & ~live, sets[SHED, :buses]
