"""The choice of a few plans that really differ, from the many that a search has met."""

from collections.abc import Sequence

import numpy as np

from core.restoration.candidate import Candidate

MOST_PLANS = 6
#: A trade-off is listed only if it differs from each listed plan by this share of the range.
LEAST_DIFFERENCE = 0.08
#: This says why each candidate is listed.
Roles = dict[Candidate, tuple[str, ...]]


def shortlist(pool: Sequence[Candidate], epsilon: float, only_cheapest: bool = False) -> Roles:
    """Return the candidates to list, the cheapest first. Costs within `epsilon` count as equal."""

    def best(among: Sequence[Candidate], *keys: str) -> Candidate:
        for key in (*keys, "cost", "generators", "operations", "blocks"):
            least = min(getattr(candidate, key) for candidate in among)
            margin = epsilon if isinstance(least, float) else 0
            among = [c for c in among if getattr(c, key) <= least + margin]
        return min(among, key=lambda candidate: candidate.tie)

    def beats(a: Candidate, b: Candidate) -> bool:
        as_good = a.cost <= b.cost + epsilon and a.unserved_kva <= b.unserved_kva + epsilon
        # A generator is dispatched to restore more, never only to save switching.
        return as_good and (a.operations <= b.operations or a.generators < b.generators)

    def is_worth_its_cost(candidate: Candidate) -> bool:
        """Return whether it takes fewer operations than every cheaper plan, or restores more."""
        cheaper = [other for other in pool if other.cost < candidate.cost - epsilon]
        return all(candidate.operations < other.operations for other in cheaper) or all(
            candidate.unserved_kva < other.unserved_kva - epsilon for other in cheaper
        )

    cheapest = best(pool)
    chosen: Roles = {cheapest: ("cheapest",)}
    if only_cheapest:
        return chosen
    most = best(pool, "unserved_kva", "unserved_cost")
    if unshed := [c for c in pool if not c.state.shed.any()]:
        candidate = cheapest if cheapest in unshed else best(unshed)
        chosen[candidate] = (*chosen.get(candidate, ()), "no_shedding")
    chosen[most] = (*chosen.get(most, ()), "most_restored")
    by_priority = best(pool, "unserved_cost")
    if by_priority.unserved_cost < most.unserved_cost - epsilon:
        chosen.setdefault(by_priority, ("more_restored",))
    fewest = best(pool, "operations", "generators", "blocks")
    if not any(beats(other, fewest) for other in chosen):
        idle = fewest.unserved_kva >= max(c.unserved_kva for c in pool) - epsilon
        chosen[fewest] = ("isolate_only" if idle else "fewer_operations",)

    front = [
        c
        for c in pool
        if not any(beats(other, c) for other in chosen)
        and not any(beats(other, c) and not beats(c, other) for other in pool)
        and is_worth_its_cost(c)
    ]
    span = np.ptp([_point(c) for c in (*front, *chosen)], axis=0) + epsilon
    while front and len(chosen) < MOST_PLANS:
        listed = np.array([_point(c) for c in chosen])
        gaps = [np.abs((listed - _point(c)) / span).max(axis=1).min() for c in front]
        if max(gaps) < LEAST_DIFFERENCE:
            break
        candidate = front.pop(int(np.argmax(gaps)))
        fewer = candidate.operations < cheapest.operations
        more = candidate.unserved_kva < cheapest.unserved_kva - epsilon
        chosen[candidate] = ("fewer_operations" if fewer or not more else "more_restored",)
    return chosen


def with_recommended(chosen: Roles, best: Candidate, only_isolates: bool) -> Roles:
    """Add the candidate with the least timed cost. On a full list, the last makes room."""
    kept = chosen if best in chosen else dict(list(chosen.items())[: MOST_PLANS - 1])
    others = chosen.get(best, ("isolate_only",) * only_isolates)
    return kept | {best: ("recommended", *others)}


def _point(candidate: Candidate) -> tuple[float, float, float]:
    return candidate.cost, candidate.unserved_kva, candidate.operations
