"""From a search's archive to a short list of plans, each verified before anyone sees it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import FlowError, NoSafeSequenceError
from core.monitor import Clock, OutOfTime
from core.network.state import State
from core.restoration.annealing import Annealing
from core.restoration.dispatch import settle_dispatch
from core.restoration.estimate import make_estimate
from core.restoration.kernels.archive import CHEAPEST, RANKINGS
from core.restoration.more_phases import with_more_phases
from core.restoration.options import CostOptions
from core.restoration.plans import plan_from_state
from core.restoration.result import Plan
from core.restoration.shortlist import Candidate, shortlist
from core.restoration.staging import stages
from core.restoration.workspace import Workspace
from core.switching.judge import judge
from core.switching.outage import Outage
from core.switching.simulator import Blocked
from core.text import tr

#: Refusing a plan costs the sequencer about its operations times the buses of each flow. Once this
#: much has gone on one search's plans, those that lean on a tripped generator are no longer tried.
MOST_WASTED, FLOW_OVERHEAD_BUSES = 20_000, 300
#: The margin of each tightening of the estimate, and the share of the effort for the next search.
MARGINS, LATER_EFFORT = (0.005, 0.03, 0.1), 0.2
#: The same for each stage, and for a folded network, since judging its plans takes long too.
STAGE_EFFORT = FOLDED_EFFORT = 0.25
#: And for a quick first search without the tripped generators, when time is limited.
FIRST_EFFORT = 0.03


class Planner:
    """Searches an estimate of an outage, and turns what it finds into plans.

    With `only_cheapest` it spends nothing on the other plans or on the way back to normal.
    """

    def __init__(
        self, outage: Outage, options: CostOptions, clock: Clock, only_cheapest: bool = False
    ) -> None:
        self.outage, self.options, self.clock = outage, options, clock
        self.only_cheapest = only_cheapest
        self.history: list[tuple[float, float]] = []
        self.notes: list[str] = []
        self._plans: dict[bytes, Plan | None] = {}
        if clock.time_limit_s is not None:  # First, so that its time is within the limit.
            self._plans[outage.isolated.key] = self._sequenced(outage.isolated)
        self.estimate = self._searched = make_estimate(outage)
        self._effort = options.effort * (FOLDED_EFFORT if self.estimate.is_folded else 1)
        self._works = [Workspace(self.estimate, options)]
        self._adopted: list[Candidate] = []
        self._wasted: Counter[object] = Counter()  # by workspace
        self._tightenings, self._staged = 0, False
        cap, isolating = options.max_operations, self.estimate.isolating
        if cap is not None and cap < isolating:
            note = tr("Isolating takes {count} operations, more than the cap.", count=isolating)
            self.notes.append(note)

    def search(self) -> Iterator[float]:
        """Yield the share that is done, every few milliseconds."""
        outage = self.estimate.outage
        generators = outage.network.generators
        off = outage.isolation.affected[generators.bus] & (outage.start.output_kva != 0)
        if self.clock.time_limit_s is not None and off.any():
            # Plans that lean on these may be refused, with no time left to search again.
            self._works.append(wary := Workspace(self.estimate, self.options, off))
            yield from (0.0 for _ in self._search(wary, FIRST_EFFORT, True))
        yield from self._search(self._works[0], 1.0, self.only_cheapest)

    def plans(self, only_cheapest: bool = False, last: bool = True) -> tuple[Plan, ...]:
        """Verified plans, the cheapest first. `last` says that the search is over."""
        only_cheapest |= self.only_cheapest
        if last and self._wasted:  # A plan was refused while the search was streaming.
            self._search_in_stages()
        pool = self._pool(last, only_cheapest)
        if last and self.clock.time_limit_s is not None:  # A refusal could use up the time.
            by_cost = sorted(pool, key=lambda candidate: candidate.cost)
            if sure := next(filter(self._holds_alone, by_cost), None):
                self._plan(sure)
        while True:
            pool = [candidate for candidate in pool if self._is_worth_trying(candidate)]
            if not pool:  # Even isolating is refused: let that say why.
                return (self._sequenced(self.outage.isolated),)
            chosen = shortlist(pool, self._works[0].run["epsilon"], only_cheapest)
            if last and self._search_tighter(list(chosen)):
                pool = self._pool(last, only_cheapest)
            elif all(self._plan(candidate) for candidate in chosen):
                break
            elif last and self._wasted and self._search_in_stages():
                pool = self._pool(last, only_cheapest)
        first, *others = (
            replace(plan, roles=roles) for c, roles in chosen.items() if (plan := self._plan(c))
        )
        if self._wasted:
            sections = [
                replace(section, cause="sequence") if section.cause == "choice" else section
                for section in first.dark_sections
            ]
            first = replace(first, dark_sections=tuple(sections))
        return (first, *sorted(others, key=lambda p: (round(p.cost.total, 6), p.operations)))

    def adopt(self, state: State) -> float | None:
        """Take in a state that was found elsewhere. Return its cost if it is valid."""
        try:
            plan = self._sequenced(state)
        except (NoSafeSequenceError, OutOfTime):
            return None
        estimate, cap = self.estimate, self.options.max_operations
        if cap is not None and plan.operations > max(cap, estimate.isolating):
            return None
        if estimate.expand(reduced := estimate.reduce(state)).key == state.key:
            self._works[0].take_in(reduced)  # Rid it of needless operations.
        self._plans[state.key] = plan
        blocks = int((state.shed & ~self.outage.start.shed).sum())
        figures = plan.cost.total, plan.cost.unserved, plan.unserved_kva, plan.operations
        self._adopted.append(Candidate(state, *figures, len(plan.dispatch), blocks, np.inf))
        if plan.cost.total < self.history[-1][1]:
            self.history.append((self.clock.seconds, plan.cost.total))
        return plan.cost.total

    def _search(self, work: Workspace, share: float, only_cheapest: bool) -> Iterator[float]:
        options = replace(self.options, effort=max(self._effort * share, 0.01))
        self._note_cost(work)
        if options.method == "bvns":
            from core.restoration.bvns import bvns_steps

            steps = bvns_steps(work, options)
        else:
            steps = Annealing(work, options, only_cheapest).steps()
        for fraction in steps:
            work.check()
            self._note_cost(work)
            yield fraction
            if self.clock.must_stop:
                self._note_early_stop()
                return

    def _search_again(self, work: Workspace, share: float, only_cheapest: bool) -> None:
        self._works.append(work)
        for fraction in self._search(work, share, only_cheapest):
            self.clock.report(fraction=fraction, message=tr("Searching"))

    def _search_tighter(self, chosen: list[Candidate]) -> bool:
        """If the judge refuses some of these, tighten the estimate there and search on."""
        estimate = self.estimate
        for state in (c.state for c in chosen if c.state.key not in self._plans):
            if (verdict := judge(self.outage, state)).objection:
                self._plans[state.key] = None
                with suppress(FlowError):
                    estimate = estimate.tightened(state, verdict.violations, self._margin)
        if estimate is self.estimate:
            return False
        self.estimate = estimate
        self._search_tightened()
        return True

    @property
    def _margin(self) -> float:
        return MARGINS[min(self._tightenings, len(MARGINS) - 1)]

    def _search_tightened(self) -> None:
        self._searched, self._tightenings = self.estimate, self._tightenings + 1
        if self._tightenings <= len(MARGINS) and not self.clock.must_stop:
            self._search_again(Workspace(self.estimate, self.options), LATER_EFFORT, True)

    def _search_in_stages(self) -> bool:
        """A plan may lean on a generator that cannot be reached without it: search more warily."""
        count = len(self._works)
        if self.estimate is not self._searched:
            self._search_tightened()
        if not self._staged and not self.clock.overdue:
            self._staged = True
            for work in stages(
                self.estimate, replace(self.options, effort=self._effort), self.clock
            ):
                self._search_again(work, STAGE_EFFORT, self.only_cheapest)
        return len(self._works) > count

    def _note_cost(self, work: Workspace) -> None:
        cost = work.cost(work.best(CHEAPEST))
        if not self.history or cost < self.history[-1][1] - work.run["epsilon"]:
            self.history.append((self.clock.seconds, cost))

    def _note_early_stop(self) -> None:
        note = tr("The search was stopped early: a better plan may exist.")
        self.notes += [] if note in self.notes else [note]

    def _pool(self, last: bool, only_cheapest: bool) -> list[Candidate]:
        pool, rankings = list(self._adopted), [CHEAPEST] if only_cheapest else range(RANKINGS)
        for work in self._works:
            if only_cheapest or self.clock.must_stop:
                work.tidy([work.best(CHEAPEST)])
            else:
                work.tidy([row for ranking in rankings for row in work.rows(ranking)])
            work.check()
            rows = [row for ranking in rankings for row in work.rows(ranking)]
            pool += map(work.candidate, rows if last else (rows[0], work.best(CHEAPEST)))
        if last and self.estimate.phases:
            for candidate in shortlist(pool, self._works[0].run["epsilon"], only_cheapest):
                pool += with_more_phases(self.outage, candidate, self.options)
        return pool

    def _is_worth_trying(self, candidate: Candidate) -> bool:
        outage, state = self.outage, candidate.state
        if state.key in self._plans:
            return self._plans[state.key] is not None
        if state.key == outage.isolated.key:
            return True
        if self.clock.overdue:
            self._note_early_stop()
            return False
        wasted, phases = self._wasted[candidate.origin], self.estimate.phases
        if phases and phases.is_folded and wasted:
            return self._tightenings <= len(MARGINS) and phases.allows(self.estimate.reduce(state))
        if wasted < MOST_WASTED and not (wasted and self.clock.must_stop):
            return True
        return self._holds_alone(candidate)

    def _holds_alone(self, candidate: Candidate) -> bool:
        """Without the generators that have tripped, which makes a safe order likely."""
        tripped = self.outage.isolation.affected[self.outage.network.generators.bus]
        return not judge(self.outage, candidate.state, off=tripped).objection

    def _plan(self, candidate: Candidate) -> Plan | None:
        """With the dispatch settled, if that can be sequenced too; None if it is refused."""
        state = candidate.state
        if (key := state.key) not in self._plans:
            self._plans[key] = None
            try:
                self._plans[key] = self._sequenced(state)
                if (settled := settle_dispatch(self.outage, state)) is not state:
                    self._plans[key] = self._sequenced(settled)
            except OutOfTime:
                self._note_early_stop()
            except NoSafeSequenceError as error:
                if self._plans[key] is None:
                    self._learn(state, error.__cause__)
                    buses = len(self.outage.load_kva) + FLOW_OVERHEAD_BUSES
                    self._wasted[candidate.origin] += candidate.operations * buses
        return self._plans[key]

    def _learn(self, state: State, refusal: BaseException | None) -> None:
        """Per phase, a state that holds at rest may break a limit while the taps catch up.

        Only a folded estimate is tightened too: an exact one is wrong only about the order.
        """
        estimate = self.estimate
        broken = refusal.violation if isinstance(refusal, Blocked) else None
        if estimate.phases and broken and (broken.sudden or estimate.is_folded):
            limits = [broken] if estimate.is_folded else []
            self.estimate = estimate.tightened(state, limits, self._margin, broken.sudden)

    def _sequenced(self, state: State) -> Plan:
        with_return = not self.only_cheapest
        return plan_from_state(self.outage, state, self.options, with_return, self.clock)
