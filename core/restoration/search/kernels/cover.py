"""Choosing one pooled feeder for each source branch, so that no bus is fed twice.

A depth-first search, which strikes out the feeders that its choices so far rule out. Buses have
prices, which make each feeder's `rise` and each dark bus's `waste` at least 0; those add up to the
cost above a lower bound.
"""

from typing import NamedTuple

from core.by_address import by_address
from core.jit import inner, kernel
from core.network.model import Floats, Ints


@by_address
class Cover(NamedTuple):
    """Feeders are listed by their source branch, or *head*, and then by `rise`."""

    buses: Ints  # by feeder and word
    rise: Floats  # by feeder
    needed: Ints  # by word: the buses that may not stay dark
    optional: Ints  # the other buses
    waste: Floats  # by those
    left: Ints  # the feeders that are still possible, one depth after another
    bounds: Ints  # by depth and head: where its feeders start in `left`; then where all end
    taken: Ints  # by depth and word
    spent: Floats  # by depth: the rise of the choices above
    floor: Floats  # by depth: a bound on all the rest
    branching: Ints  # by depth: the head being chosen, and its next place in `left`
    can_feed: Ints  # by depth, head and word: what its feeders left can feed; then two of scratch
    chosen: Ints  # by head
    best: Ints  # by head


@inner
def _narrow(c: Cover, depth: int, ceiling: float) -> int:
    """List the feeders that fit the choices down to `depth`. Return the work, negative if none."""
    heads, words = len(c.chosen), len(c.needed)
    above, here, taken = c.bounds[depth - 1], c.bounds[depth], c.taken[depth]
    could, can_feed, done = c.can_feed[depth - 1], c.can_feed[depth], c.branching[depth - 1, 0]
    alone, fed = (
        can_feed[heads],
        can_feed[heads + 1],
    )  # needed buses that one head must feed; all fed
    end, floor, work = above[heads], 0.0, heads * words
    room = ceiling - c.spent[depth] - c.floor[depth - 1]
    room += c.rise[c.left[above[done]]]
    for word in range(words):
        once = twice = taken[word]
        for head in range(heads):
            own, can_feed[head, word] = could[head, word] * (head != done), 0
            once, twice = once | own, twice | (once & own)
        if c.needed[word] & ~once:
            return -work
        alone[word], fed[word] = c.needed[word] & ~twice, taken[word]
    for head in range(heads):
        here[head] = end
        if head == done or above[head] == above[head + 1]:
            continue
        least = c.rise[c.left[above[head]]]
        for at in range(above[head], above[head + 1]):
            feeder, clash = c.left[at], 0
            if c.rise[feeder] - least >= room:
                break
            work += words
            for word in range(words):
                own = c.buses[feeder, word]
                clash |= (own & taken[word]) | (alone[word] & could[head, word] & ~own)
            if not clash:
                c.left[end] = feeder
                end += 1
                for word in range(words):
                    can_feed[head, word] |= c.buses[feeder, word]
                    fed[word] |= c.buses[feeder, word]
        if end == here[head]:
            return -work
        floor += c.rise[c.left[here[head]]]
        room -= c.rise[c.left[here[head]]] - least
    here[heads] = end
    for word in range(words):
        if c.needed[word] & ~fed[word]:
            return -work
    for at in range(len(c.optional)):
        if not fed[c.optional[at] >> 6] >> (c.optional[at] & 63) & 1:
            floor += c.waste[at]
    c.floor[depth] = floor
    return (work + len(c.optional)) * (1 if c.spent[depth] + floor < ceiling else -1)


@inner
def _branch(c: Cover, depth: int) -> None:
    """On the head with the fewest feeders left."""
    here, fewest = c.bounds[depth], len(c.left)
    for head in range(len(c.chosen)):
        if 0 < here[head + 1] - here[head] < fewest:
            fewest = here[head + 1] - here[head]
            c.branching[depth, 0], c.branching[depth, 1] = head, here[head]


@kernel
def search_cover(c: Cover, ceiling: float, most_work: int) -> tuple[float, int]:
    """Put the cheapest choice below `ceiling` in `best`. Return its rise, and the work done."""
    depth = work = 0
    _branch(c, 0)
    while depth >= 0 and work < most_work:
        head, at = c.branching[depth, 0], c.branching[depth, 1]
        if at == c.bounds[depth, head + 1]:
            depth -= 1
            continue
        feeder, first = c.left[at], c.left[c.bounds[depth, head]]
        if c.spent[depth] + c.floor[depth] + c.rise[feeder] - c.rise[first] >= ceiling:
            depth -= 1
            continue
        c.branching[depth, 1], c.chosen[head] = at + 1, feeder
        c.spent[depth + 1] = c.spent[depth] + c.rise[feeder]
        for word in range(len(c.needed)):
            c.taken[depth + 1, word] = c.taken[depth, word] | c.buses[feeder, word]
        done = _narrow(c, depth + 1, ceiling)
        work += abs(done)
        if done > 0 and depth + 1 == len(c.chosen):
            ceiling = c.spent[depth + 1] + c.floor[depth + 1]
            for each in range(len(c.chosen)):
                c.best[each] = c.chosen[each]
        elif done > 0:
            depth += 1
            _branch(c, depth)
    return ceiling, work
