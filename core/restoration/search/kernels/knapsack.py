"""The cheapest blocks whose shedding brings one solved feeder within its ratings.

Currents are taken to fall by what is shed, so the flow has to confirm the answer.
"""

import math
from typing import Any

from core.jit import inner
from core.powerflow.sweep import abs2
from core.restoration.search.kernels.arrays import MOST_BLOCKS, SearchArrays

#: Shedding saves losses too.
HOPE = 1.035


@inner
def list_blocks(s: SearchArrays, out: Any) -> int:
    """Fill in each set of the feeder's blocks. Return how many blocks; 0 if they cannot help."""
    forest, sets, count, shed = s.forest, s.block_sets, 0, 0
    head = forest.j[out.start + 1]
    along = head * (1 / math.sqrt(abs2(head) + 1e-18))
    for at in range(out.start + 1, out.end):
        bus = s.bus[forest.bus[at]]
        if bus.sheddable:
            if count == MOST_BLOCKS:
                return 0
            relief = HOPE * (bus.block / forest.v[at] * along).real
            for each in range(1 << count):
                new = sets[each + (1 << count)]
                new.relief, new.price = sets[each].relief + relief, sets[each].price + bus.price
            sets[count].at = at
            shed |= bus.shed << count
            count += 1
    for each in range(1 << count):
        sets[each].fits = sets[each].price <= s.run[0].most_price
    for at in range(out.start + 1, out.end if count else 0):
        below = 0
        for block in range(count):
            below |= (at <= sets[block].at < at + forest.size[at]) << block
        over = math.sqrt(abs2(forest.j[at])) - s.branch[forest.branch[at]].cap
        over += sets[shed & below].relief
        if over > sets[below].relief:
            return 0
        for each in range(1 << count if over > 0 else 0):
            sets[each].fits &= sets[each & below].relief >= over
    for block in range(count):
        sets[block].at = forest.bus[sets[block].at]
    return count


@inner
def take_cheapest(s: SearchArrays, count: int) -> int:
    """The set, as bits, that fits and has not been taken yet; or -1."""
    sets, best = s.block_sets, -1
    for each in range(1 << count):
        if sets[each].fits and (best < 0 or sets[each].price < sets[best].price):
            best = each
    sets[best].fits = False
    return best


@inner
def shed_just(s: SearchArrays, count: int, chosen: int) -> int:
    """Outside the journal, so the caller must put back the set that is returned."""
    before = 0
    for block in range(count):
        row = s.block_sets[block].at
        bus = s.bus[row]
        before |= bus.shed << block
        bus.shed = chosen >> block & 1
        s.load[row] = bus.demand - bus.output - (bus.block if bus.shed else 0j)
    return before
