"""From a search's archive to a short list of plans, each verified before anyone sees it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import NoSafeSequenceError
from core.monitor import Clock
from core.network.state import State
from core.restoration.annealing import Annealing
from core.restoration.dispatch import holds, settle_dispatch
from core.restoration.kernels.archive import CHEAPEST, RANKINGS
from core.restoration.options import CostOptions
from core.restoration.plans import plan_from_state
from core.restoration.region import Feeders
from core.restoration.result import Plan
from core.restoration.shortlist import Candidate, shortlist
from core.restoration.staging import stages
from core.restoration.workspace import Workspace
from core.switching.incident import Incident
from core.text import tr

#: Refusing a plan costs the sequencer about its operations times the buses of each flow. Once this
#: much has gone on one search's plans, those that lean on a tripped generator are no longer tried.
MOST_WASTED, FLOW_OVERHEAD_BUSES = 20_000, 300


class Planner:
    """Searches the feeders around the faults, and turns what it finds into plans.

    With `only_cheapest` it spends nothing on the other plans or on the way back to normal.
    """

    def __init__(
        self,
        incident: Incident,
        options: CostOptions,
        clock: Clock,
        only_cheapest: bool = False,
    ) -> None:
        self.incident, self.options, self.clock = incident, options, clock
        self.only_cheapest = only_cheapest
        self.feeders = Feeders(incident)
        isolation, branches = incident.isolation, incident.network.branches
        near = isolation.affected | isolation.out_buses
        near[branches.from_bus[isolation.boundary]] = near[branches.to_bus[isolation.boundary]] = (
            True
        )
        self.region = self.feeders.around(near)
        self.history: list[tuple[float, float]] = []
        self.notes: list[str] = []
        self._works = [Workspace(self.region.incident, options)]
        self._adopted: list[Candidate] = []
        self._wasted: Counter[int] = Counter()  # by workspace
        self._plans: dict[bytes, Plan | None] = {}
        cap, isolating = options.max_operations, self._works[0].isolating
        if cap is not None and cap < isolating:
            note = tr("Isolating takes {count} operations, more than the cap.", count=isolating)
            self.notes.append(note)

    def search(self) -> Iterator[float]:
        """Yield the share that is done, every few milliseconds."""
        return self._search(self._works[0])

    def _search(self, work: Workspace) -> Iterator[float]:
        self._note_cost(work)
        if self.options.method == "bvns":
            from core.restoration.bvns import bvns_steps

            steps = bvns_steps(work, self.options)
        else:
            steps = Annealing(work, self.options, self.only_cheapest).steps()
        for fraction in steps:
            self._note_cost(work)
            yield fraction
            if self.clock.must_stop:
                note = tr("The search was stopped early: a better plan may exist.")
                self.notes += [] if note in self.notes else [note]
                return

    def plans(self, only_cheapest: bool = False, last: bool = True) -> tuple[Plan, ...]:
        """Verified plans, the cheapest first. `last` says that the search is over."""
        only_cheapest |= self.only_cheapest
        if last and self._wasted:  # A plan was refused while the search was streaming.
            self._search_in_stages()
        pool = self._pool(last, only_cheapest)
        while True:
            pool = [candidate for candidate in pool if self._is_worth_trying(candidate)]
            if not pool:  # Even isolating is refused: let that say why.
                isolated = self.incident.isolated
                return (plan_from_state(self.incident, isolated, self.options, self.feeders),)
            chosen = shortlist(pool, self._works[0].run["epsilon"], only_cheapest)
            failed = next((c for c in chosen if not self._plan(c.state)), None)
            if failed is None:
                break
            buses = len(self.region.incident.load_kva) + FLOW_OVERHEAD_BUSES
            self._wasted[failed.origin] += failed.operations * buses
            if last and self._search_in_stages():
                pool = self._pool(last, only_cheapest)
        first, *others = (
            replace(plan, roles=roles)
            for c, roles in chosen.items()
            if (plan := self._plan(c.state))
        )
        if self._wasted:
            sections = [
                replace(section, cause="sequence") if section.cause == "choice" else section
                for section in first.dark_sections
            ]
            first = replace(first, dark_sections=tuple(sections))
        return (first, *sorted(others, key=lambda p: (round(p.cost.total, 6), p.operations)))

    def adopt(self, state: State) -> float | None:
        """Take in a state of the whole network found elsewhere. Return its cost if it is valid."""
        try:
            plan = plan_from_state(self.incident, state, self.options, self.feeders)
        except NoSafeSequenceError:
            return None
        work = self._works[0]
        cap = self.options.max_operations
        if cap is not None and plan.operations > max(cap, work.isolating):
            return None
        inside = self.region.inside(state)
        if _key(self.region.outside(inside)) == _key(state):
            work.take_in(inside)  # Rid it of needless operations.
        self._plans[_key(state)] = plan
        blocks = int((state.shed & ~self.incident.start.shed).sum())
        self._adopted.append(
            Candidate(
                state, plan.cost.total, plan.cost.unserved, plan.unserved_kva, plan.operations,
                len(plan.dispatch), blocks, np.inf,
            )
        )  # fmt: skip
        if plan.cost.total < self.history[-1][1]:
            self.history.append((self.clock.seconds, plan.cost.total))
        return plan.cost.total

    def _note_cost(self, work: Workspace) -> None:
        cost = work.cost(work.best(CHEAPEST))
        if not self.history or cost < self.history[-1][1] - work.run["epsilon"]:
            self.history.append((self.clock.seconds, cost))

    def _pool(self, last: bool, only_cheapest: bool) -> list[Candidate]:
        pool, rankings = list(self._adopted), [CHEAPEST] if only_cheapest else range(RANKINGS)
        for origin, work in enumerate(self._works):
            if only_cheapest:
                work.tidy([work.best(CHEAPEST)])
            else:
                work.tidy([row for ranking in rankings for row in work.rows(ranking)])
            rows = [row for ranking in rankings for row in work.rows(ranking)]
            for row in rows if last else (rows[0], work.best(CHEAPEST)):
                entry, state = work.store.entry[row], work.state(row)
                if work.off.any() and not holds(work.incident, state):
                    state = state.changed("output_kva", work.off, 0)
                pool.append(
                    Candidate(
                        self.region.outside(state), work.cost(row), float(entry["unserved"]),
                        float(entry["unserved_kva"]), int(entry["operations"]) + work.isolating,
                        int(entry["units"]), int(entry["shed_count"]), float(entry["tie"]), origin,
                    )
                )  # fmt: skip
        return pool

    def _is_worth_trying(self, candidate: Candidate) -> bool:
        if (key := _key(candidate.state)) in self._plans:
            return self._plans[key] is not None
        wasted = self._wasted.get(candidate.origin, 0)
        if wasted < MOST_WASTED and not (wasted and self.clock.must_stop):
            return True
        part = self.region.incident
        tripped = part.isolation.affected[part.network.generators.bus]
        return holds(part, self.region.inside(candidate.state).changed("output_kva", tripped, 0))

    def _plan(self, state: State) -> Plan | None:
        """With the dispatch settled, if that can be sequenced too; None if it is refused."""

        def attempt(state: State) -> Plan:
            with_return = not self.only_cheapest
            return plan_from_state(self.incident, state, self.options, self.feeders, with_return)

        key = _key(state)
        if key not in self._plans:
            self._plans[key] = None
            with suppress(NoSafeSequenceError):
                self._plans[key] = attempt(state)
                settled = settle_dispatch(self.region.incident, self.region.inside(state))
                if (settled.output_kva != state.output_kva[self.region.generators]).any():
                    self._plans[key] = attempt(
                        state.changed("output_kva", self.region.generators, settled.output_kva)
                    )
        return self._plans[key]

    def _search_in_stages(self) -> bool:
        """A plan may lean on a generator that cannot be reached without it: search more warily."""
        if len(self._works) > 1:
            return False
        for work in stages(self.region.incident, self.options, self.clock):
            self._works.append(work)
            for fraction in self._search(work):
                self.clock.report(fraction=fraction, message=tr("Searching"))
        return len(self._works) > 1


def _key(state: State) -> bytes:
    return b"".join(column.tobytes() for column in vars(state).values())
