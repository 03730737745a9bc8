"""Which candidates the planner checks, and on which faults.

The estimates lead to the good candidates first. The bounds then rule out the rest, or show which of
them still have to be checked. Work is counted in searches and not in seconds, so that the result is
the same on any computer.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from core.network.model import Floats, Ints, Network
from core.reinforcement.baseline import Baseline
from core.reinforcement.candidates import Candidate, Candidates
from core.reinforcement.gaps import LEAST_KVA
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.replanning import ChangedBatch, Replanner
from core.reinforcement.trial import Trial, is_near_copy
from core.screening.runner import Found, Runner
from core.variants.build import MisfitError
from core.variants.fault_plans import Planned

#: So many candidates are checked side by side, whatever the number of cores.
AT_ONCE = 4
#: A candidate is first tried on so many faults, which shows whether its estimate holds.
FIRST_FAULTS = 3
#: A batch has about this many searches' worth of work.
SEARCHES_PER_BATCH = 2
#: A fault that needs no search counts as this share of one.
SIMPLE_FAULT = 0.01
#: Laying out a changed network counts as one search for so many buses.
BUSES_PER_SEARCH = 2500
#: The default allowance is about this long in one core's time.
USUAL_S = 45.0
#: What a search usually takes.
SEARCH_S_PER_BUS, LONG_SEARCH_S = 0.005, 0.9
#: The best is checked on every fault. If another then takes its place, so is that one.
MOST_COMPLETED = 2
Job = tuple[Trial, Ints]


class Stopped(Exception):
    """The study was cancelled, or its time is up."""


def allowed_searches(network: Network, options: ReinforcementOptions) -> int:
    """A search takes longer on a larger network, until it reaches the limit of its patience."""
    search_s = min(len(network.buses) * SEARCH_S_PER_BUS, LONG_SEARCH_S)
    return options.searches or round(USUAL_S / search_s)


class BestWorkSearch:
    """Finds the works that take most dark load off a baseline for their price.

    It checks the candidates that cost at most `most_price`, until it has spent its `allowance` of
    searches for a plan. `ranked` then gives the best, and `rivals` those that may still beat them.
    """

    def __init__(
        self,
        runner: Runner,
        base: Baseline,
        candidates: Candidates,
        allowance: float,
        most_price: float,
        report: Callable[[], None],
    ) -> None:
        self._runner, self.base, self.candidates, self._report = runner, base, candidates, report
        self.allowance, self.spent = allowance, 0.0
        self.trials: dict[int, Trial] = {}
        price = candidates.price.clip(1e-9)
        self._estimate, self._bound = candidates.estimate / price, candidates.bound / price
        order = np.lexsort((price, -self._bound, -self._estimate))
        fits = (candidates.price <= most_price * (1 + 1e-12)) & (candidates.bound > LEAST_KVA)
        self._order = order[fits[order]]
        self._cost = np.where(base.was_searched, 1, SIMPLE_FAULT)
        self._is_planning = False

    @property
    def share_done(self) -> float:
        """Checking the best in full comes on top of the allowance, so room is left for that."""
        spent = self.spent + (_searches_in(self._runner.found) if self._is_planning else 0)
        return spent / (max(spent, self.allowance) + float(self._cost.sum()))

    def run(self, count: int) -> None:
        """Look for the best `count` distinct proposals."""
        self._follow_estimates(count)
        while self._check_hopeful():
            pass
        self._finish_listed(count)
        if self.spent < self.allowance:
            while self._check_hopeful() or self._complete_listed(count) or self._check_rivals():
                pass
            self._finish_listed(count)

    def ranked(self, count: int) -> list[Trial]:
        """Return the best that have been checked, without near copies of a better one."""
        listed: list[Trial] = []
        for each in sorted(self.useful(), key=lambda each: -each.for_price(each.gain_kva)):
            own = each.candidate, each.gains_kva
            if not any(is_near_copy(*own, t.candidate, t.gains_kva) for t in listed):
                listed.append(each)
            if len(listed) == count:
                break
        return listed

    def largest(self, beyond_kva: float) -> Trial | None:
        """Return the work that gains most whatever its price, if it gains more than so much."""
        estimate = self.candidates.estimate
        order = self._order[np.argsort(-estimate[self._order], kind="stable")][:AT_ONCE]
        trials = [self._trial(index) for index in order[estimate[order] > beyond_kva].tolist()]
        self._plan([(each, each.likely_cases) for each in trials])
        larger = (each for each in self.useful() if each.gain_kva > beyond_kva)
        return max(larger, key=lambda each: each.gain_kva, default=None)

    def useful(self) -> list[Trial]:
        return [each for each in self.trials.values() if each.is_useful]

    def complete(self, trial: Trial) -> None:
        """Plan again every fault that it touches, so that its figures are those of screening."""
        self._plan([(trial, trial.touched_cases)])

    def rivals(self) -> list[int]:
        """Return the candidates that the bounds do not show to be at most as good as the best."""
        best = self._ratio_at(1) * (1 + 1e-9)

        def is_open(trial: Trial | None) -> bool:
            if trial is None:
                return True
            may_win = trial.for_price(trial.most_kva - LEAST_KVA) > best
            return may_win and len(trial.possible_cases) > 0

        order = self._order[self._bound[self._order] > best].tolist()
        return [index for index in order if is_open(self.trials.get(index))]

    def _ratio_at(self, place: int) -> float:
        last = self.ranked(place)[place - 1 :]
        return last[0].for_price(last[0].gain_kva) if last else 0.0

    def _trial(self, index: int) -> Trial:
        if index not in self.trials:
            self.trials[index] = Trial(self.candidates[index])
        return self.trials[index]

    def _follow_estimates(self, count: int) -> None:
        """Check the most hopeful, until none is expected to get on the list."""
        fresh, waiting = self._distinct(), list[Trial]()
        while self.spent < self.allowance:
            waiting += islice(fresh, AT_ONCE - sum(not t.is_planned.any() for t in waiting))
            waiting = [each for each in waiting if len(each.likely_cases)]
            waiting.sort(key=lambda each: -each.for_price(each.hoped_kva))
            least = self._ratio_at(count)
            if not (chosen := [t for t in waiting[:AT_ONCE] if t.for_price(t.hoped_kva) > least]):
                return
            self._go_on([(each, each.likely_cases) for each in chosen])

    def _distinct(self) -> Iterator[Trial]:
        """Yield the best by estimate, without near copies of those before them."""
        taken: list[tuple[Candidate, Floats]] = []
        for index in self._order[self._estimate[self._order] > 0].tolist():
            candidate = self.candidates[index]
            own = candidate, self.base.shares * candidate.estimate_kva
            if not any(is_near_copy(*own, *other) for other in taken):
                taken.append(own)
                yield self._trial(index)

    def _check_hopeful(self) -> bool:
        """Go on with some that are expected to beat the best. Return whether there were any."""
        best = self._ratio_at(1)
        trials = (self._trial(index) for index in self.rivals() if self._estimate[index] > best)
        hopeful = (t for t in trials if len(t.likely_cases) and t.for_price(t.hoped_kva) > best)
        return self._go_on([(each, each.likely_cases) for each in islice(hopeful, AT_ONCE)])

    def _check_rivals(self) -> bool:
        """Go on with some that only the bounds leave open. Return whether there were any."""
        trials = map(self._trial, self.rivals()[:AT_ONCE])
        return self._go_on([(each, each.possible_cases) for each in trials])

    def _go_on(self, jobs: Sequence[Job]) -> bool:
        if not jobs or self.spent >= self.allowance:
            return False
        self._plan([(each, self._next_of(each, cases)) for each, cases in jobs])
        return True

    def _finish_listed(self, count: int) -> None:
        """This may go beyond the allowance, since the figures of the list depend on it."""
        while jobs := [(t, t.likely_cases) for t in self.ranked(count) if len(t.likely_cases)]:
            self._plan(jobs)
        for _ in range(MOST_COMPLETED):
            for best in self.ranked(1):
                self.complete(best)

    def _complete_listed(self, count: int) -> bool:
        for each in self.ranked(count):
            cases = each.touched_cases
            if len(cases) and self.spent + self._cost[cases].sum() <= self.allowance:
                self.complete(each)
                return True
        return False

    def _next_of(self, trial: Trial, cases: Ints) -> Ints:
        """Return the first few cases, and each later time as many again as have been planned."""
        searches = max(float(self._cost @ trial.is_planned), FIRST_FAULTS)
        return cases[: np.searchsorted(np.cumsum(self._cost[cases]), searches) + 1]

    def _plan(self, jobs: Sequence[Job]) -> None:
        runner, base, batches = self._runner, self.base, []
        assert isinstance(runner.planner, Replanner)
        for place, (trial, cases) in enumerate(jobs):
            if not len(cases):
                continue
            changes = (*base.changes, *trial.candidate.changes)
            self.spent += SIMPLE_FAULT + len(base.network.buses) / BUSES_PER_SEARCH
            try:
                trial.note_built(runner.planner.built(changes))
            except MisfitError:
                trial.has_failed = trial.is_planned[:] = True
                continue
            part = np.cumsum(self._cost[cases]) // SEARCHES_PER_BATCH
            for rows in np.split(cases, np.flatnonzero(np.diff(part)) + 1):
                faults = tuple((case, base.cases[case].faults) for case in rows.tolist())
                batches.append(ChangedBatch(place, (), faults, changes=changes))
        self._is_planning = True
        found = runner.run(batches, self._report)
        self._is_planning, self.spent = False, self.spent + _searches_in(found)
        for (place, case), each in sorted(found.items(), key=lambda item: item[0]):
            jobs[place][0].take(case, each)
        if runner.clock.must_stop:
            raise Stopped


def _searches_in(found: Found) -> float:
    searched = sum(isinstance(each, Planned) and each.was_searched for each in found.values())
    return searched + SIMPLE_FAULT * (len(found) - searched)
