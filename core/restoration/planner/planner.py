"""From an outage to a short list of verified plans, in one loop: search, judge, tighten.

The searches work on an estimate, and fill a pool with candidates. The best of the pool go to the
judge, and then to the sequencer. What either refuses leaves the pool, and tightens the estimate,
which is then searched again. The loop ends when all that is chosen has a verified order.
"""

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import TypeVar

import numpy as np

from core.errors import NoSafeSequenceError
from core.monitor import Clock, OutOfTime
from core.network.state import State
from core.outage.hours import Breach
from core.outage.judge import judge
from core.outage.outage import Outage
from core.restoration.candidate import Candidate, as_served, candidate_of, operations_of, passes_cap
from core.restoration.estimate.estimate import make_estimate
from core.restoration.options import CostOptions
from core.restoration.planner.critical_hours import CriticalHours
from core.restoration.planner.darkness import with_a_section_fed
from core.restoration.planner.more_phases import with_more_phases
from core.restoration.planner.opened_loops import with_loops_opened
from core.restoration.planner.plans import BreachError, TimedPath, plan_along, settled_path_to
from core.restoration.planner.refusals import Refusal, heeding
from core.restoration.planner.searches import Searches
from core.restoration.planner.single_ties import SingleTies
from core.restoration.result import Plan
from core.restoration.shortlist import Roles, shortlist, with_recommended
from core.switching.path import NoPathError
from core.text import tr

#: The margin of each tightening of the estimate. There are no more searches than these.
MARGINS = (0.005, 0.03, 0.1, 0.1)
#: The share of the effort for each later search, and for any search of a folded network.
LATER_EFFORT, FOLDED_EFFORT = 0.2, 0.25
#: The most paths that are found only to see whether they are the quickest.
MOST_RIVALS = 4
T = TypeVar("T")
#: It takes the chosen candidates a step further, and returns whether there was anything to do.
Stage = Callable[[Roles], bool]


class Planner:
    """Call `search` first, and then ask for plans.

    With `only_cheapest`, the search spends nothing on plans that trade cost for something else.
    No block is shed at the bus `spared`. A plan must leave less than `below_kva` dark, unless no
    other does, and then it only isolates.
    """

    def __init__(
        self,
        outage: Outage,
        options: CostOptions,
        clock: Clock,
        only_cheapest: bool = False,
        spared: int = -1,
        with_return: bool = True,
        cores: int = 1,
        below_kva: float = np.inf,
    ) -> None:
        self.outage, self.options, self.clock, self._cores = outage, options, clock, cores
        self._only_cheapest, self._with_return = only_cheapest, with_return
        self._below_kva = below_kva
        self.history: list[tuple[float, float]] = []
        self.notes: list[str] = []
        # These five are by the key of a candidate's state.
        self._pool: dict[bytes, Candidate] = {}
        self._paths: dict[bytes, TimedPath] = {}
        self._plans: dict[bytes, Plan] = {}
        self._dropped: set[bytes] = set()
        self._outdated: set[bytes] = set()  # found before the last tightening, so no lesson
        self._varied: set[tuple[bytes, bool, bool]] = set()  # and whether cheapest, or quickest
        self._rivals: set[bytes] = set()
        self._without_order: set[bytes] = set()  # by closed devices
        self._refusals: list[Refusal] = []
        self._interim: Planner | None = None
        self._tightenings, self._searches_time = 0, False
        self._isolated = replace(candidate_of(outage, options, outage.isolated), is_judged=True)
        self._pool[outage.isolated.key] = self._isolated
        if clock.time_limit_s is not None:  # First, so that there is an answer within the limit.
            self._sequence([self._isolated])
            self._write([self._isolated])
        estimate, self._hours = make_estimate(outage), None
        estimate = replace(estimate, sheddable=estimate.sheddable & (estimate.buses != spared))
        if outage.horizon:
            sheddable = np.isin(np.arange(len(outage.load_kva)), estimate.buses[estimate.sheddable])
            self._hours = CriticalHours(outage, options, sheddable)
            estimate = self._hours.first_hours(estimate)
        if outage.given_up:  # Leaving all as it stands is a candidate too.
            self._add(candidate_of(outage, options, outage.isolation.isolated(outage.start)))
        self.effort = FOLDED_EFFORT if estimate.is_folded else 1
        self.searches = Searches(estimate, options.briefer(self.effort), cores)
        self._ties = SingleTies(outage, options)
        self._opening = with_loops_opened(outage, self.searches.options, clock)
        cap, isolating = options.max_operations, estimate.isolating
        if cap is not None and cap < isolating:
            note = tr("Isolating takes {count} operations, more than the cap.", count=isolating)
            self.notes.append(note)

    def search(self) -> Iterator[float]:
        """Make the first search. Yield the share that is done, every few milliseconds."""
        if self.searches.estimate.phases:  # Its flows are too slow to come upon each by chance.
            self.searches.take_in(self._ties.each_alone())
        return self._followed(self.searches.for_cost(1.0, self._only_cheapest))

    def best_so_far(self) -> Plan:
        """Return the cheapest verified plan while the search is still going on.

        A copy of the planner makes it, so that the final list is the same with or without it.
        """
        if not (interim := self._interim):
            interim = copy(self)
            kept = vars(self).items()
            vars(interim).update({k: copy(v) for k, v in kept if isinstance(v, dict | set | list)})
            interim.searches = Searches(self.searches.estimate, self.searches.options, 1)
            self._interim = interim
        interim.searches.take_best_of(self.searches)
        interim._gather(only_cheapest=True)
        (plan,) = interim._plans_of(interim._cheapest, is_last=False)
        interim._forget_unjudged()
        return plan

    def cheapest_state(self) -> Candidate:
        """Return the cheapest candidate that keeps the limits, with no order yet."""
        self._gather(self._only_cheapest)
        return next(iter(self._settle(self._cheapest, [self._judge, self._vary])))

    def cheapest(self) -> Plan:
        """Unless that is all that is wanted, it has had every search that the whole list gets."""
        self.cheapest_state()
        if not self._only_cheapest:
            self._search_for_time()
        return self._plans_of(self._cheapest)[0]

    def recommended(self) -> Plan:
        """Return the plan with the least timed cost. No other plan gets an order."""
        self.cheapest_state()
        self._search_for_time()

        def choose() -> Roles:
            chosen = self._with_recommended(self._cheapest)
            is_settled = all(each.state.key in self._paths for each in chosen)
            return {c: r for c, r in chosen.items() if "recommended" in r or not is_settled}

        return self._plans_of(choose)[0]

    def plans(self) -> tuple[Plan, ...]:
        """Return the whole list, the cheapest first."""
        self.cheapest()  # Its order is written first, in case the time runs out.
        self._search_for_time()
        first, *others = self._plans_of(partial(self._with_recommended, self._listed))
        return (first, *sorted(others, key=lambda p: (round(p.cost.total, 6), p.operations)))

    def adopt(self, state: State) -> float | None:
        """Take in a state that was found elsewhere. Return its cost if it has a verified order."""
        if state.key in self._dropped or passes_cap(self.outage, self.options, state):
            return None
        self._add(found := replace(candidate_of(self.outage, self.options, state), is_judged=True))
        self._sequence([found])
        self._write([found])
        self._refusals.clear()
        if not (plan := self._plans.get(state.key)):
            return None
        self.searches.take_in([state])
        self._note_cost(plan.cost.total)
        return plan.cost.total

    def _plans_of(self, choose: Callable[[], Roles], is_last: bool = True) -> list[Plan]:
        stages: list[Stage] = [self._judge, *[self._vary] * is_last, self._sequence, self._write]
        chosen = self._settle(choose, stages, is_last)
        return [replace(self._plans[each.state.key], roles=roles) for each, roles in chosen.items()]

    def _settle(
        self, choose: Callable[[], Roles], stages: list[Stage], may_search: bool = True
    ) -> Roles:
        """The one loop. Once a stage has done anything, all is chosen anew."""
        while True:
            if self.clock.overdue:
                self._give_up_unwritten()
            if may_search and self._refusals:
                self._tighten()
            chosen = choose()
            if not any(stage(chosen) for stage in stages):
                return chosen

    def _cheapest(self) -> Roles:
        return shortlist(list(self._pool.values()), self.searches.epsilon, only_cheapest=True)

    def _listed(self) -> Roles:
        return shortlist(list(self._pool.values()), self.searches.epsilon, self._only_cheapest)

    def _with_recommended(self, choose: Callable[[], Roles]) -> Roles:
        """Once those chosen have paths, add in turn each rival that may be quicker than they."""
        chosen, paths, epsilon = choose(), self._paths, self.searches.epsilon
        if not all(each.state.key in paths for each in chosen):
            return chosen

        def timed(each: Candidate) -> float:
            return each.cost - each.unserved_cost + paths[each.state.key].unserved_cost

        known = [each for key, each in self._pool.items() if key in paths]
        least = min(map(timed, known))
        best = min(
            (each for each in known if timed(each) <= least + 100 * epsilon),
            key=lambda c: (c.generators, c.operations, c not in chosen, c.cost),
        )
        # The estimate errs much alike for all, so a rival only has to beat the best one's estimate.
        to_beat = max(least, best.cost + best.delay) - 100 * epsilon
        rivals = [c for key, c in self._pool.items() if key not in paths and c.cost < least]
        if self._below_kva < np.inf:
            rivals = [each for each in rivals if each is not self._isolated]
        if self._isolated not in rivals:  # No order's timed cost is less than its plain cost.
            may_try = len(self._rivals) < MOST_RIVALS
            rivals = [
                c
                for c in rivals
                if c.state.key in self._rivals or (may_try and c.cost + c.delay < to_beat)
            ]
        if not rivals:
            return with_recommended(chosen, best, best is self._isolated)
        rival = min(rivals, key=lambda c: (c is not self._isolated, c.cost + c.delay, c.tie))
        self._rivals |= {rival.state.key} if rival.is_judged else set()
        return chosen | {rival: ()}

    def _judge(self, chosen: Roles) -> bool:
        """Judge their final states. Over a horizon, cost their shedding for the hours it takes."""
        for each in (fresh := [each for each in chosen if not each.is_judged]):
            if self._hours:
                breach, held = self._hours.judged(each)
            elif (verdict := judge(self.outage, each.state)).objection:
                breach, held = Breach(0, verdict.violations, ""), None
            else:
                breach, held = None, replace(each, is_judged=True)
            if breach and each.state.key not in self._outdated:
                self._refusals.append(Refusal(each.state, breach))
            self._drop(each)
            if held:
                self._add(as_served(self.outage, self.options, held))
        return bool(fresh)

    def _vary(self, chosen: Roles) -> bool:
        """Add the simple plans that an estimate can miss."""
        outage, options, count = self.outage, self.options, len(self._pool)
        if self.clock.overdue:
            return False
        (cheapest,) = self._cheapest()
        while tied := self._ties.cheaper_than(cheapest.cost - self.searches.epsilon):
            if self._add(tied):
                return True
        for each in chosen:
            is_quickest = "recommended" in chosen[each]
            if (case := (each.state.key, each is cheapest, is_quickest)) in self._varied:
                continue
            self._varied.add(case)
            found = list(with_more_phases(outage, each, options))
            if each is cheapest:
                found += self._opening if each.cost > self.searches.epsilon else ()
                fed = with_a_section_fed(outage, options, each.state)
                found += [candidate_of(outage, options, state) for state in fed]
                found += self._hours.with_less_restored(each) if self._hours else []
            elif is_quickest:  # More load for a step fewer is likely to be quicker still.
                fed = with_a_section_fed(outage, options, each.state, only_sparing=True)
                spared = [candidate_of(outage, options, state) for state in fed]
                if best := min(spared, key=attrgetter("cost"), default=None):
                    found.append(best)
                    self._rivals.add(best.state.key)
            for variant in found:
                self._add(variant)
        return len(self._pool) > count

    def _sequence(self, chosen: Iterable[Candidate]) -> bool:
        """Find a safe path to the first of them that has none yet."""
        return self._attempt(chosen, self._paths, self._path_to)

    def _write(self, chosen: Iterable[Candidate]) -> bool:
        """Write and verify the order of the first of them that has a path and no order yet."""
        return self._attempt(
            [c for c in chosen if c.state.key in self._paths], self._plans, self._plan
        )

    def _path_to(self, state: State) -> TimedPath:
        known = self._interim._paths.get(state.key) if self._interim else None
        return known or settled_path_to(self.outage, state, self.options, self.clock)

    def _plan(self, state: State) -> Plan:
        path = self._paths[state.key]
        return plan_along(path, self.options, self._with_return, self.clock, self._without_order)

    def _attempt(
        self, chosen: Iterable[Candidate], done: dict[bytes, T], make: Callable[[State], T]
    ) -> bool:
        if not (each := next((each for each in chosen if each.state.key not in done), None)):
            return False
        try:
            done[each.state.key] = make(each.state)
        except OutOfTime:
            self._note_early_stop()
            self._drop(each)
        except NoSafeSequenceError as error:
            if each is self._isolated:
                raise
            self._drop(each)
            self._without_order.add(each.state.closed.tobytes())
            if isinstance(error, NoPathError | BreachError):
                cause = error.breach if isinstance(error, BreachError) else error
                self._refusals.append(Refusal(each.state, cause))
        return True

    def _tighten(self) -> None:
        """Learn from the refusals, and search again. Older finds stay, as it may overreact."""
        searched, refusals, self._refusals = self.searches.estimate, self._refusals, []
        if self._tightenings == len(MARGINS) or self.clock.must_stop:
            return
        estimate = heeding(self.outage, searched, refusals, MARGINS[self._tightenings])
        if estimate is searched:
            return
        has_new_hour = len(estimate.others) > len(searched.others)
        self._tightenings += not has_new_hour
        self.searches = Searches(estimate, self.searches.options, self._cores)
        self.searches.take_in(each.state for each in self._pool.values())
        if estimate.counts_on_tripped != searched.counts_on_tripped:
            self._forget_unjudged()  # They would be refused too, and a refused path is slow.
        self._outdated = {key for key, each in self._pool.items() if not each.is_judged}
        for key, each in list(self._pool.items()):
            if key not in self._paths and each.state.closed.tobytes() in self._without_order:
                del self._pool[key]
        self._search_on(self.searches.for_cost(LATER_EFFORT, self._only_cheapest))
        if self._searches_time:
            self._search_on(self.searches.for_time())

    def _search_for_time(self) -> None:
        if not self._searches_time:
            self._searches_time = True
            self._search_on(self.searches.for_time())

    def _search_on(self, steps: Iterator[float]) -> None:
        for done in () if self.clock.must_stop else self._followed(steps):
            self.clock.report(fraction=done, message=tr("Searching"))
        self._gather(self._only_cheapest)

    def _followed(self, steps: Iterator[float]) -> Iterator[float]:
        """Keep the history of a search, and stop it when the clock says so."""
        self._note_cost(self.searches.least_cost)
        for done in steps:
            self._note_cost(self.searches.least_cost)
            yield done
            if self.clock.must_stop:
                self._note_early_stop()
                return

    def _gather(self, only_cheapest: bool) -> None:
        for each in self.searches.candidates(only_cheapest or self.clock.must_stop):
            # When planning on, a search counts operations from the state that gives all up.
            operations = operations_of(self.outage, each.state)
            cost = each.cost + self.options.switch_cost * (operations - each.operations)
            self._add(replace(each, cost=cost, operations=operations))

    def _add(self, candidate: Candidate) -> bool:
        """Return whether it is new. Over a horizon, its shedding is free until it is judged."""
        key = candidate.state.key
        if candidate.unserved_kva >= self._below_kva:
            return False
        known = self._pool.get(key)
        self._outdated.discard(key)
        if candidate.is_judged and not (known and known.is_judged):
            self._dropped.discard(key)
        elif known or key in self._dropped:
            return False
        if self._hours and not candidate.is_judged:
            candidate = replace(candidate, cost=self._hours.least_cost(candidate))
        self._pool[key] = candidate
        return True

    def _drop(self, candidate: Candidate) -> None:
        self._pool.pop(candidate.state.key, None)
        self._dropped.add(candidate.state.key)

    def _forget_unjudged(self) -> None:
        self._pool = {key: each for key, each in self._pool.items() if each.is_judged}

    def _give_up_unwritten(self) -> None:
        """The plans that were shown during the search are kept."""
        if shown := self._interim:
            self._pool |= {key: each for key, each in shown._pool.items() if key in shown._plans}
            self._paths, self._plans = shown._paths | self._paths, shown._plans | self._plans
        for key, each in list(self._pool.items()):
            if key not in self._plans and each is not self._isolated:
                self._note_early_stop()
                self._drop(each)

    def _note_cost(self, cost: float) -> None:
        if not self.history or cost < self.history[-1][1] - self.searches.epsilon:
            self.history.append((self.clock.seconds, cost))

    def _note_early_stop(self) -> None:
        note = tr("The search was stopped early: a better plan may exist.")
        self.notes += [] if note in self.notes else [note]
