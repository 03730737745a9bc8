"""A candidate, with those of its faults that the planner has planned again."""

from functools import cached_property

import numpy as np

from core.network.model import Flags, Floats, Ints
from core.reinforcement.candidates import Candidate
from core.reinforcement.gaps import LEAST_KVA
from core.screening.outcome import Failure
from core.screening.weights import fault_weights
from core.variants.build import Built
from core.variants.fault_plans import Planned

#: A work is a near copy of another if they share this much of its gain, and of its place.
SHARED_GAIN, SHARED_PLACE = 0.6, 0.5
#: A search is not worth making for a fault that has less than this share of the estimate.
LEAST_SHARE = 0.02
#: No more than this share of a proposal's gain may come from plans that do not need it.
MOST_LUCK = 0.5


class Trial:
    """A fault that has not been planned again keeps the plan that it has without the work."""

    def __init__(self, candidate: Candidate) -> None:
        self.candidate, self.base = candidate, candidate.base
        self.planned: dict[int, Planned] = {}
        self.dark_kva = self.base.dark_kva.copy()
        self.is_planned = np.zeros(len(self.dark_kva), bool)
        #: By case: its plan is better, but could be carried out without the work too.
        self.is_lucky = np.zeros(len(self.dark_kva), bool)
        #: By case: the share of all faults that the new line itself adds.
        self.own_shares = np.zeros(len(self.dark_kva))
        #: It cannot be built, or it leaves some fault with no plan.
        self.has_failed = False

    def note_built(self, built: Built) -> None:
        """A new line fails too, and takes out the zone that it is live from."""
        base, ends = self.base, self.candidate.ends
        if len(ends) and base.basis != "zones" and (case := base.case_of[ends[0]]) >= 0:
            weights = fault_weights(built.network, base.options.faults).by_node
            self.own_shares[case] = weights[-1] / base.total_weight

    def take(self, case: int, found: Planned | Failure) -> None:
        self.is_planned[case] = True
        if isinstance(found, Failure):
            self.has_failed = True
        else:
            self.planned[case], self.dark_kva[case] = found, found.dark_kva
            if found.was_searched and found.dark_kva < self.base.dark_kva[case] - LEAST_KVA:
                self.is_lucky[case] = self.base.allows(case, found.moved)

    @property
    def gains_kva(self) -> Floats:
        """By case: its part in the `gain_kva`."""
        base = self.base
        return base.shares * (base.dark_kva - self.dark_kva) - self.own_shares * self.dark_kva

    @property
    def gain_kva(self) -> float:
        """What it takes off the dark load of the average fault."""
        return float(self.gains_kva.sum())

    @property
    def is_useful(self) -> bool:
        """A search that is merely luckier than the last one does not make a work useful."""
        is_earned = self.gains_kva @ self.is_lucky <= MOST_LUCK * self.gain_kva
        return bool(not self.has_failed and self.gain_kva > LEAST_KVA and is_earned)

    @property
    def most_kva(self) -> float:
        """The greatest gain that planning its other faults could show."""
        shares = (self.base.shares + self.own_shares) * ~self.is_planned
        rest_kva = float(shares @ self.candidate.bound_kva)
        return -np.inf if self.has_failed else self.gain_kva + rest_kva

    @property
    def hoped_kva(self) -> float:
        """The gain to expect, if the other faults do as well against the estimate as these did."""
        estimates = self.base.shares * self.candidate.estimate_kva
        met = (self.gain_kva + LEAST_KVA) / (estimates @ self.is_planned + LEAST_KVA)
        rest_kva = estimates[self.likely_cases].sum() * min(max(met, 0), 1)
        return -np.inf if self.has_failed else float(self.gain_kva + rest_kva)

    def for_price(self, kva: float) -> float:
        return kva / max(self.candidate.price, 1e-9)

    def _left(self, among: Flags, kva: Floats) -> Ints:
        cases = np.flatnonzero(among & ~self.is_planned)
        return cases[np.argsort(-(self.base.shares * kva)[cases], kind="stable")]

    @cached_property
    def _is_likely(self) -> Flags:
        estimates = self.base.shares * self.candidate.estimate_kva
        return np.asarray(estimates > LEAST_SHARE * estimates.sum() * self.base.was_searched)

    @property
    def likely_cases(self) -> Ints:
        """The cases left that it is estimated to help, those that count most first."""
        return self._left(self._is_likely, self.candidate.estimate_kva)

    @property
    def possible_cases(self) -> Ints:
        """The cases left that it could help at all."""
        bound_kva = self.candidate.bound_kva
        return self._left((self.base.shares + self.own_shares) * bound_kva > 0, bound_kva)

    @property
    def touched_cases(self) -> Ints:
        """The cases left whose plan it could alter in any way."""
        counts = (self.base.shares + self.own_shares > 0) & self.candidate.touched
        return self._left(counts, self.candidate.bound_kva)


def is_near_copy(one: Candidate, gains: Floats, other: Candidate, other_gains: Floats) -> bool:
    """Return whether `other` gives most of what `one` gives, in the same place."""
    if np.minimum(gains, other_gains).clip(0).sum() < SHARED_GAIN * gains.clip(0).sum():
        return False
    km = one.base.lines.geometry.km
    return any(
        km[np.intersect1d(own, theirs)].sum() >= SHARED_PLACE * min(km[own].sum(), km[theirs].sum())
        for own, theirs in ((one.loop, other.loop), (one.route, other.route))
        if len(own) and len(theirs)
    )
