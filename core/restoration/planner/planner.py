"""From a search's archive to a short list of plans, each verified before anyone sees it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import FlowError, NoSafeSequenceError
from core.monitor import Clock, OutOfTime
from core.network.state import State
from core.outage.hours import Breach
from core.outage.judge import judge
from core.outage.outage import Outage
from core.restoration.dispatch import settle_dispatch
from core.restoration.estimate.estimate import Estimate, make_estimate
from core.restoration.options import CostOptions
from core.restoration.planner.binding import Binding
from core.restoration.planner.more_phases import with_more_phases
from core.restoration.planner.plans import plan_from_state
from core.restoration.planner.staging import stages
from core.restoration.result import Plan
from core.restoration.rules import reachable, shed_costs, unserved_costs
from core.restoration.search.annealing import Annealing
from core.restoration.search.busbars import stiff_busbars
from core.restoration.search.kernels.archive import CHEAPEST, RANKINGS
from core.restoration.search.workspace import Workspace
from core.restoration.shortlist import Candidate, shortlist
from core.switching.order.replay import supplied
from core.switching.path import NoPathError
from core.text import tr

#: Refusing a plan costs the sequencer about its operations times the buses of each flow. Once this
#: much has gone on one search's plans, those that lean on a tripped generator are no longer tried.
MOST_WASTED, FLOW_OVERHEAD_BUSES = 20_000, 300
#: An order with more operations is so slow to make that its dispatch is settled first.
SHORT_ORDER = 30
#: The margin of each tightening of the estimate, and the share of the effort for the next search.
MARGINS, LATER_EFFORT = (0.005, 0.03, 0.1), 0.2
#: The same for each stage, and for a folded network, since judging its plans takes long too.
STAGE_EFFORT = FOLDED_EFFORT = 0.25
#: With stiff busbars: for their feeders apart, and then coupled.
APART_EFFORT, COUPLED_EFFORT = 0.25, 0.3
#: And for a quick first search without the tripped generators, when time is limited.
FIRST_EFFORT = 0.03
#: Over a horizon, further searches take a block to be shed for these shares of the time.
SHED_SHARES = (0.4, 0.1)


class Planner:
    """Searches an estimate of an outage, and turns what it finds into plans.

    With `only_cheapest` it spends nothing on the other plans or on the way back to normal. It
    sheds no block at the bus `spared`.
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
    ) -> None:
        self.outage, self.options, self.clock, self._cores = outage, options, clock, cores
        self.only_cheapest, self._with_return = only_cheapest, with_return and not only_cheapest
        self.history: list[tuple[float, float]] = []
        self.notes: list[str] = []
        self._plans: dict[bytes, Plan | None] = {}
        if clock.time_limit_s is not None:  # First, so that its time is within the limit.
            self._plans[outage.isolated.key] = self._sequenced(outage.isolated)
        estimate, self._binding = make_estimate(outage), None
        estimate = replace(estimate, sheddable=estimate.sheddable & (estimate.buses != spared))
        if outage.horizon:
            sheddable = np.isin(np.arange(len(outage.load_kva)), estimate.buses[estimate.sheddable])
            self._binding = Binding(outage, options, sheddable)
            estimate = self._binding.first_hours(estimate)
        self.estimate = self._searched = estimate
        self._heeded: set[bytes] = set()
        self._hours_known: dict[bytes, int] = {}  # by state: how many, to the search that found it
        self.effort = FOLDED_EFFORT if self.estimate.is_folded else 1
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
        if busbars := stiff_busbars(self._works[0]):
            yield from self._search_feeders_apart(busbars)
        else:
            yield from self._search(self._works[0], 1.0, self.only_cheapest)
        for work in self._brief_shedding(self._works[0]):
            self._works.append(work)
            yield from (1.0 for _ in self._search(work, LATER_EFFORT, True))

    def _search_feeders_apart(self, busbars: dict[int, float]) -> Iterator[float]:
        coupled, apart = self._works[0], Workspace(self.estimate, self.options, busbars=busbars)
        self._works.append(apart)
        yield from (0.6 * done for done in self._search(apart, APART_EFFORT, self.only_cheapest))
        coupled.take_in(apart.state(apart.best(CHEAPEST)))
        if self._may_gain(coupled) and not self.clock.must_stop:
            yield from (0.6 + 0.4 * done for done in self._search(coupled, COUPLED_EFFORT, True))

    def _may_gain(self, work: Workspace) -> bool:
        """Whether its cheapest plan costs more than the load that has no path."""
        no_path = work.space.bus["value"] @ ~reachable(work.outage, self.options)
        return bool(work.store.entry["cost"][work.best(CHEAPEST)] > no_path + work.run["epsilon"])

    def _brief_shedding(self, searched: Workspace) -> Iterator[Workspace]:
        """A search prices a block for the whole horizon, and a plan may need it for an hour."""
        can_shed = searched.space.bus["sheddable"].any()
        if not (self._binding and can_shed and self._binding.hours.horizon.count > 1):
            return
        for share in SHED_SHARES if self._may_gain(searched) else ():
            if not self.clock.must_stop:
                yield Workspace(replace(self.estimate, shed_share=share), self.options)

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
        thinned: set[bytes] = set()
        while True:
            pool = [candidate for candidate in pool if self._is_worth_trying(candidate)]
            if not pool:  # Even isolating is refused: let that say why.
                return (self._sequenced(self.outage.isolated),)
            chosen = shortlist(pool, self._works[0].run["epsilon"], only_cheapest)
            if self._binding and not all(candidate.is_costed for candidate in chosen):
                binding, fresh = self._binding, [c for c in chosen if not c.is_costed]
                if last and self._search_tighter(fresh):
                    pool = self._pool(last, only_cheapest)
                else:
                    pool = [binding.costed(c) if c in fresh else c for c in pool]
            elif (
                last
                and self._binding
                and (best := next(iter(chosen))).blocks
                and best.state.key not in thinned
            ):
                thinned.add(best.state.key)
                pool += self._binding.with_less_restored(best)
            elif last and self._search_tighter(list(chosen)):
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
        options = self.options.briefer(self.effort * share)
        self._note_cost(work)
        if options.method == "bvns":
            from core.restoration.search.bvns import bvns_steps

            steps = bvns_steps(work, options)
        else:
            steps = Annealing(work, options, only_cheapest, self._cores).steps()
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
            if self._binding:
                estimate = self._heed(self._binding, estimate, state)
            elif (verdict := judge(self.outage, state)).objection:
                self._plans[state.key] = None
                with suppress(FlowError):
                    estimate = estimate.tightened(state, verdict.violations, self._margin)
        if estimate is self.estimate:
            return False
        self.estimate = estimate
        self._search_tightened()
        return True

    def _heed(self, binding: Binding, estimate: Estimate, state: State) -> Estimate:
        """An hour that has just been added is searched before it is tightened."""
        schedule, is_new = binding.schedule(state), state.key not in self._heeded
        self._heeded.add(state.key)
        if not schedule.holds:
            self._plans[state.key] = None
        if (breach := schedule.breach) and is_new and not self._is_stale(state, breach):
            with suppress(FlowError):
                fresh = {hour.row for hour in estimate.others[len(self.estimate.others) :]}
                if breach.row not in fresh:
                    return binding.tightened(estimate, state, breach, self._margin)
        return estimate

    def _is_stale(self, state: State, breach: Breach) -> bool:
        """Whether the search that found a state did not know of an hour that is searched now."""
        knew, now = self._hours_known.get(state.key, 0), self.estimate.others
        return any(hour.row == breach.row for hour in now[knew:])

    @property
    def _margin(self) -> float:
        return MARGINS[min(self._tightenings, len(MARGINS) - 1)]

    def _search_tightened(self) -> None:
        has_new_hour = len(self.estimate.others) > len(self._searched.others)
        self._searched, self._tightenings = self.estimate, self._tightenings + (not has_new_hour)
        if (has_new_hour or self._tightenings <= len(MARGINS)) and not self.clock.must_stop:
            work = Workspace(self.estimate, self.options)
            self._search_again(work, LATER_EFFORT, self.only_cheapest or not has_new_hour)
            for brief in self._brief_shedding(work):
                self._search_again(brief, LATER_EFFORT, True)

    def _search_in_stages(self) -> bool:
        """A plan may lean on a generator that cannot be reached without it: search more warily."""
        count = len(self._works)
        if self.estimate is not self._searched:
            self._search_tightened()
        if not self._staged and not self.clock.overdue:
            self._staged = True
            for work in stages(self.estimate, self.options.briefer(self.effort), self.clock):
                self._search_again(work, STAGE_EFFORT, self.only_cheapest)
        return len(self._works) > count

    def _note_cost(self, work: Workspace) -> None:
        cost = work.cost(work.best(CHEAPEST)) if work.estimate.shed_share == 1 else np.inf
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
            found = list(map(work.candidate, rows if last else (rows[0], work.best(CHEAPEST))))
            pool += found
            for candidate in found if self._binding else ():
                self._hours_known[candidate.state.key] = len(work.estimate.others)
        if self.outage.given_up:
            pool = [self._from_here(each) for each in (*pool, self._as_it_stands())]
        if binding := self._binding:  # Until one is costed, hope for the best.
            distinct = {candidate.state.key: candidate for candidate in pool[::-1]}.values()
            pool = [replace(c, cost=binding.least_cost(c)) for c in distinct][::-1]
        if last and self.estimate.phases:
            for candidate in shortlist(pool, self._works[0].run["epsilon"], only_cheapest):
                pool += with_more_phases(self.outage, candidate, self.options)
        return pool

    def _as_it_stands(self) -> Candidate:
        outage, options = self.outage, self.options
        state = outage.isolation.isolated(outage.start)
        dark = outage.isolation.affected & ~supplied(outage.network, state)
        unserved = float(unserved_costs(outage, options) @ dark)
        cost = unserved + float(shed_costs(outage, options) @ state.shed)
        units = int((state.output_kva != outage.isolated.output_kva).sum())
        kva = float(outage.size_kva @ dark)
        return Candidate(state, cost, unserved, kva, 0, units, int(state.shed.sum()))

    def _from_here(self, candidate: Candidate) -> Candidate:
        """The search counts operations from the state that gives everything up."""
        operations = int((candidate.state.closed != self.outage.start.closed).sum())
        cost = candidate.cost + self.options.switch_cost * (operations - candidate.operations)
        return replace(candidate, cost=cost, operations=operations)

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
                if candidate.operations <= SHORT_ORDER:  # A refusal is slow, so risk just one.
                    self._plans[key] = self._sequenced(state)
                if (settled := settle_dispatch(self.outage, state)) is not state:
                    with suppress(NoSafeSequenceError):
                        self._plans[key] = self._sequenced(settled)
                self._plans[key] = self._plans[key] or self._sequenced(state)
            except OutOfTime:
                self._note_early_stop()
            except NoSafeSequenceError as error:
                self._learn(state, error)
                if self._binding and isinstance(error, NoPathError) and error.row is not None:
                    estimate = self._binding.with_early_hour(self.estimate, error.row)
                    self._staged &= estimate is self.estimate
                    self.estimate = estimate
                buses = len(self.outage.load_kva) + FLOW_OVERHEAD_BUSES
                self._wasted[candidate.origin] += candidate.operations * buses
        return self._plans[key]

    def _learn(self, state: State, refusal: BaseException | None) -> None:
        """Per phase, a state that holds at rest may break a limit while the taps catch up.

        Only a folded estimate is tightened too: an exact one is wrong only about the order.
        """
        estimate = self.estimate
        broken = refusal.obstacle.violation if isinstance(refusal, NoPathError) else None
        broken = broken if isinstance(refusal, NoPathError) and refusal.obstacle.action else None
        if estimate.phases and broken and (broken.sudden or estimate.is_folded):
            limits = [broken] if estimate.is_folded else []
            self.estimate = estimate.tightened(state, limits, self._margin, broken.sudden)

    def _sequenced(self, state: State) -> Plan:
        return plan_from_state(self.outage, state, self.options, self._with_return, self.clock)
