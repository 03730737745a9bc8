"""Every valid feeder that a walk meets, kept so that those of different states can be combined."""

from typing import Any

import numpy as np

from core.jit import inner
from core.restoration.search.kernels.arrays import SearchArrays

#: The sets that a pooled feeder has, each as bits.
BUSES, BRANCHES, SHED = range(3)


@inner
def is_unweighed(s: SearchArrays, index: int, out: Any) -> bool:
    """Whether this tree is met for the first time in a while."""
    key = index + 1
    for at in range(out.start + 1, out.end):
        key += s.bus[s.forest.bus[at]].code * (2 * s.forest.branch[at] + 1)
    entry = s.pooled[(key >> 8) & (len(s.pooled) - 1)]
    is_new, entry.weighed = entry.weighed != key, key
    return is_new and out.end > out.start + 1


@inner
def remember(s: SearchArrays, index: int, out: Any) -> bool:
    """Pool a valid feeder. Return whether it is a gain, which needs an exact flow to be kept.

    Of feeders with the same buses the cheapest stays; of others in one slot, the latest.
    """
    forest, run = s.forest, s.run[0]
    key, cost, price = (index + 1) * 0x9E3779B97F4A7C1, 0.0, 0.0
    for at in range(out.start + 1, out.end):
        bus, branch = s.bus[forest.bus[at]], s.branch[forest.branch[at]]
        key ^= bus.code
        price += bus.price * bus.shed
        cost += bus.price * bus.shed - bus.value
        cost += (
            0.0 if branch.start else (2 * run.switch_cost + 100 * run.epsilon) * branch.operations
        )
    if price > run.most_price:
        return False
    slot = (key >> 8) & (len(s.pooled) - 1)
    entry, bits = s.pooled[slot], s.pooled_bits
    is_gain = entry.key != key or cost < entry.cost - run.epsilon
    if not (is_gain and out.exact):
        return is_gain
    entry.key, entry.cost, entry.feeder = key, cost, index
    for word in range(bits.shape[2]):
        bits[slot, BUSES, word] = bits[slot, BRANCHES, word] = bits[slot, SHED, word] = 0
    for at in range(out.start + 1, out.end):
        row, branch = forest.bus[at], forest.branch[at]
        bits[slot, BUSES, row >> 6] |= np.int64(1) << (row & 63)
        bits[slot, SHED, row >> 6] |= np.int64(s.bus[row].shed) << (row & 63)
        bits[slot, BRANCHES, branch >> 6] |= np.int64(1) << (branch & 63)
    return True
