"""The reinforcement study: the ties and reconductoring that remove most dark load for a price."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import InputError
from core.monitor import Monitor
from core.network.model import Network
from core.reinforcement.baseline import Baseline
from core.reinforcement.candidates import Candidates
from core.reinforcement.gaps import LEAST_KVA
from core.reinforcement.lines import Lines
from core.reinforcement.notes import notes_on
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.replanning import ChangedBatch, Replanner
from core.reinforcement.result import Effect, HoldUp, Proposal, ReinforcementResult
from core.reinforcement.search import BestWorkSearch, Stopped, allowed_searches
from core.reinforcement.sites import poles_of
from core.reinforcement.trial import Trial
from core.screening.problem import list_cases
from core.screening.runner import Found, Runner, make_batches
from core.screening.weights import fault_weights
from core.text import number, tr
from core.variants.changes import NewTie
from core.variants.fault_plans import KeptPlans, Planned, worth_keeping, zones_of

#: Screening today's network is shown as this share of the progress.
SCREENING_SHARE = 0.25
#: Each later step of a programme gets this share of the searches.
LATER_SEARCHES = 0.5
#: So many hold-ups are listed, if each has this share of the dark load.
MOST_HOLD_UPS, LEAST_HELD_UP = 5, 0.01


def solve(
    network: Network,
    options: ReinforcementOptions,
    monitor: Monitor | None = None,
    ties: Sequence[NewTie] | None = None,
    kept: KeptPlans | None = None,
) -> ReinforcementResult:
    """`ties` are the candidates, in place of those between nearby lines.

    A run that is cancelled, or out of time, returns the proposals that it has checked so far.
    It starts from today's plans that are `kept`, and adds its own for a comparison to use.
    """
    lines = Lines(network, options)  # An unknown conductor is refused before the kernels load.
    with Runner(Replanner, network, options, monitor) as runner:
        study = _Study(runner, options, ties, kept or KeptPlans())
        try:
            today = study.screened(lines)
            search = study.search_on(today, options.budget, allowed_searches(network, options))
        except Stopped:
            raise InputError(tr("It was stopped before it had any candidates.")) from None
        steps: list[Trial] = []
        with suppress(Stopped):
            search.run(options.proposals)
            if options.wants_programme:
                study.add_steps(search, steps)
        listed, candidates = search.ranked(options.proposals), search.candidates
        study.keep_plans(today, listed)
        proposals, programme = (tuple(map(study.proposal, each)) for each in (listed, steps))
        is_proven = not search.rivals() and not any(len(t.touched_cases) for t in listed[:1])
        held_up = candidates.held_up_kva.most_common(MOST_HOLD_UPS)
        result = ReinforcementResult(
            network=network,
            options=options,
            weighted_by=today.basis,
            dark_kva=today.mean_kva,
            no_path_kva=max(today.mean_kva - float(today.shares @ candidates.blocked_kva), 0.0),
            proposals=proposals,
            programme=programme,
            candidates=len(candidates),
            checked=sum(bool(each.planned) for each in search.trials.values()),
            is_proven=is_proven and not study.was_hurried(listed),
            hold_ups=tuple(
                HoldUp(network.branches.id[row], float(kva))
                for row, kva in held_up
                if kva > LEAST_HELD_UP * today.mean_kva
            ),
            notes=(),
            seconds=runner.clock.seconds,
        )
        is_cut_short = runner.clock.must_stop or study.was_hurried(listed)
        notes = notes_on(result, today, ties is not None, candidates.reach_m, is_cut_short)
        return replace(result, notes=notes)


class _Study:
    def __init__(
        self,
        runner: Runner,
        options: ReinforcementOptions,
        ties: Sequence[NewTie] | None,
        kept: KeptPlans,
    ) -> None:
        assert isinstance(runner.planner, Replanner)
        self._runner, self._planner = runner, runner.planner
        self._options, self._ties, self._kept = options, ties, kept
        self._searches: list[BestWorkSearch] = []

    def screened(self, lines: Lines) -> Baseline:
        """Plan every fault that counts, and those that a new tie's own faults would be among."""
        runner, options, network = self._runner, self._options, lines.network
        weights, feeders = fault_weights(network, options.faults), self._planner.feeders[0]
        among = weights.by_node > 0
        if weights.basis != "zones" and options.faults != "buses":
            among[: len(network.buses)] |= poles_of(lines)
        cases, case_of = list_cases(feeders, "all", options.feeder, among)
        if not (total_weight := float(weights.by_node @ (case_of >= 0))):
            raise InputError(tr("Nothing on those feeders has a failure rate."))

        zones, plans = zones_of(feeders, cases), self._kept.on(network, options)
        found: Found = {(0, case): plans[zone] for case, zone in enumerate(zones) if zone in plans}

        def report() -> None:
            done = len(found) + runner.done
            text = tr("{done} of {count} faults screened", done=done, count=len(cases))
            runner.clock.report(fraction=SCREENING_SHARE * done / len(cases), message=text)

        batches = [ChangedBatch(**vars(each)) for each in make_batches(cases, 1, found)]
        found |= runner.run(batches, report)
        plans |= worth_keeping((zones[case], each) for (_, case), each in found.items())
        if len(found) < len(cases):
            raise Stopped
        planned = {case: each for (_, case), each in found.items() if isinstance(each, Planned)}
        shares = weights.shares(case_of) * np.isin(range(len(cases)), list(planned))
        return Baseline(
            (),
            network,
            options,
            feeders,
            cases,
            case_of,
            planned,
            weights.basis,
            total_weight,
            shares,
        )

    def keep_plans(self, today: Baseline, trials: list[Trial]) -> None:
        zones = zones_of(today.feeders, today.cases)
        for trial in trials:
            plans = self._kept.on(today.network, self._options, trial.candidate.changes)
            plans |= worth_keeping((zones[case], each) for case, each in trial.planned.items())

    def search_on(self, base: Baseline, budget: float | None, searches: float) -> BestWorkSearch:
        def tick() -> None:
            if self._runner.clock.must_stop:
                raise Stopped
            self._report(tr("Listing the candidates"))

        candidates = Candidates(base, self._ties, tick)
        most_price = math.inf if budget is None else budget
        search = BestWorkSearch(
            self._runner, base, candidates, searches, most_price, self._report_checks
        )
        self._searches.append(search)
        return search

    def _report_checks(self) -> None:
        count = sum(bool(t.planned) for each in self._searches for t in each.trials.values())
        self._report(tr("Candidates checked: {count}", count=number(count)))

    def _report(self, message: str) -> None:
        """With a budget alone the number of steps is not known, so one more is always expected."""
        options, done = self._options, 0.0
        if self._searches:
            last, count = self._searches[-1], len(self._searches)
            steps = options.works or count + (options.budget is not None)
            done = (count - 1 + last.share_done) / steps
        fraction = SCREENING_SHARE + (1 - SCREENING_SHARE) * done
        self._runner.clock.report(fraction=fraction, message=message)

    def add_steps(self, first: BestWorkSearch, steps: list[Trial]) -> None:
        """Take the most for its price each time, which can spend a budget on small works alone.

        So if one larger work within the budget gives more than all of those, begin with that.
        """
        self._add_in_turn(first, first.ranked(1), steps)
        if self._options.budget is None or not steps:
            return
        larger = first.largest(sum(each.gain_kva for each in steps))
        if larger and larger is not steps[0]:
            others: list[Trial] = []
            self._add_in_turn(first, [larger], others)
            steps[:] = max(steps, others, key=lambda each: sum(t.gain_kva for t in each))

    def _add_in_turn(self, search: BestWorkSearch, best: list[Trial], steps: list[Trial]) -> None:
        options, searches = self._options, LATER_SEARCHES * search.allowance
        while best:
            search.complete(step := best[0])
            if step.is_useful:
                steps.append(step)
                if len(steps) == options.works:
                    return
                spent = sum(each.candidate.price for each in steps)
                left = None if options.budget is None else options.budget - spent
                search = self.search_on(self._with_built(step), left, searches)
                search.run(1)
            best = search.ranked(1)

    def _with_built(self, trial: Trial) -> Baseline:
        base, changes = trial.base, (*trial.base.changes, *trial.candidate.changes)
        planner = self._planner.planner(changes)
        cases, case_of = planner.cases
        return replace(
            base,
            changes=changes,
            network=planner.network,
            feeders=planner.feeders[0],
            cases=tuple(
                replace(each, near=cases[case_of[each.faults.nodes(planner.network)[0]]].near)
                for each in base.cases
            ),
            planned={**base.planned, **trial.planned},
            shares=base.shares + trial.own_shares,
        )

    def was_hurried(self, trials: list[Trial]) -> bool:
        """Return whether the time limit cut short any plan that the figures rest on."""
        every = [self._searches[0].base.planned, *(each.planned for each in trials)]
        return any(one.cut_short for each in every for one in each.values())

    def proposal(self, trial: Trial) -> Proposal:
        base, candidate = trial.base, trial.candidate
        works = self._planner.built((*base.changes, *candidate.changes)).works[len(base.changes) :]
        changed = abs(base.dark_kva - trial.dark_kva) * (base.shares > 0) > LEAST_KVA
        cases = sorted(np.flatnonzero(changed).tolist(), key=lambda case: -trial.gains_kva[case])
        effects = []
        for case in cases:
            faults, before, after = base.cases[case].faults, base.planned[case], trial.planned[case]
            effects.append(
                Effect(
                    fault=(*faults.buses, *faults.branches)[0],
                    on_bus=bool(faults.buses),
                    share=float(base.shares[case]),
                    before_kva=before.dark_kva,
                    after_kva=after.dark_kva,
                    new_path=bool(candidate.new_paths_kva[case] > 0),
                    by_luck=bool(trial.is_lucky[case]),
                    limit=before.limit,
                    limit_after=after.limit,
                )
            )
        gain_kva, left = trial.gain_kva, len(trial.touched_cases)
        return Proposal(
            candidate.changes, works, gain_kva, base.mean_kva - gain_kva, tuple(effects), left
        )
