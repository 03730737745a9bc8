"""The restoration study: search, shortlist, and verify each plan before anyone sees it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from core.errors import InputError, NoSafeSequenceError
from core.monitor import Clock, Monitor
from core.network.build import build_network
from core.network.faults import Faults
from core.network.schema import Table
from core.network.state import State
from core.restoration.annealing import Annealing
from core.restoration.dispatch import holds, settle_dispatch
from core.restoration.kernels.archive import CHEAPEST
from core.restoration.plans import plan_from_state
from core.restoration.problem import CostOptions, RestorationOptions, RestorationProblem
from core.restoration.region import Feeders
from core.restoration.result import Plan, RestorationResult
from core.restoration.shortlist import Candidate, shortlist
from core.restoration.workspace import Workspace
from core.switching.conditions import Conditions
from core.text import tr

REPORT_EVERY_S, PLAN_EVERY_S = 0.03, 0.15


def solve(
    problem: RestorationProblem, options: RestorationOptions, monitor: Monitor | None = None
) -> RestorationResult:
    if not problem.faults and problem.present is None:
        raise InputError(tr("Name at least one fault, with --fault-bus or --fault-branch."))
    network = problem.network  # Refuse unknown ids before the kernels load.
    network.bus_rows(problem.faults.buses, tr("Fault"))
    network.branch_rows(problem.faults.branches, tr("Fault"))
    warm_up(options.method)
    clock = Clock(monitor, options.time_limit)
    conditions = problem.conditions(options)
    planner = Planner(conditions, options, clock)

    def result(plans: tuple[Plan, ...]) -> RestorationResult:
        history, notes = tuple(planner.history), tuple(planner.notes)
        return RestorationResult(
            problem, options, conditions, plans, history, clock.seconds, notes=notes
        )

    reported_s = planned_s = -1.0
    shown_cost = np.inf
    for fraction in planner.search():
        if clock.seconds - reported_s < REPORT_EVERY_S:
            continue
        cost, interim = planner.history[-1][1], None
        due = cost < shown_cost and clock.seconds - planned_s > PLAN_EVERY_S
        if due and clock.monitor.wants_results:
            interim = result(planner.plans(only_cheapest=True, last=False))
            shown_cost, planned_s = cost, clock.seconds
        clock.report(fraction=fraction, message=tr("Searching"), cost=cost, result=interim)
        reported_s = clock.seconds
    plans = planner.plans()
    if not options.prove:
        return result(plans)

    from core.restoration.proof import prove

    clock.report(message=tr("Proving"), cost=plans[0].cost.total, result=result(plans))
    proof = prove(conditions, options, plans[0].cost.total, plans[0].state, clock, planner.adopt)
    planner.notes += proof.notes
    return replace(result(planner.plans()), lower_bound=proof.lower_bound)


class Planner:
    """Searches the feeders around the faults, and turns what it finds into plans.

    With `only_cheapest` it spends nothing on the other plans or on the way back to normal.
    """

    def __init__(
        self,
        conditions: Conditions,
        options: CostOptions,
        clock: Clock,
        only_cheapest: bool = False,
    ) -> None:
        self.conditions, self.options, self.clock = conditions, options, clock
        self.only_cheapest = only_cheapest
        self.feeders = Feeders(conditions)
        isolation, branches = conditions.isolation, conditions.network.branches
        near = isolation.affected | isolation.out_buses
        near[branches.from_bus[isolation.boundary]] = near[branches.to_bus[isolation.boundary]] = (
            True
        )
        self.region = self.feeders.around(near)
        self.history: list[tuple[float, float]] = []
        self.notes: list[str] = []
        self._works = [Workspace(self.region.conditions, options)]
        self._adopted: list[Candidate] = []
        self._plans: dict[bytes, Plan | None] = {}
        cap, isolating = options.max_operations, self._works[0].isolating
        if cap is not None and cap < isolating:
            note = tr("Isolating takes {count} operations, more than the cap.", count=isolating)
            self.notes.append(note)

    def search(self) -> Iterator[float]:
        """Yield the share that is done, every few milliseconds."""
        work = self._works[-1]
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
                self.notes.append(tr("The search was stopped early: a better plan may exist."))
                return

    def plans(self, only_cheapest: bool = False, last: bool = True) -> tuple[Plan, ...]:
        """Verified plans, the cheapest first. `last` says that the search is over."""
        only_cheapest |= self.only_cheapest
        pool, refused = self._pool(last), False
        while True:
            chosen = shortlist(pool, self._works[0].run["epsilon"], only_cheapest)
            plans = {candidate: self._plan(candidate.state) for candidate in chosen}
            if all(plans.values()):
                break
            refused = True
            if last and self._search_without_tripped():
                pool = self._pool(last)
            pool = [c for c in pool if self._plans.get(_key(c.state), True)]
            if not pool:  # Even isolating is refused: let that say why.
                isolated = self.conditions.isolated
                return (plan_from_state(self.conditions, isolated, self.options, self.feeders),)
        first, *others = (
            replace(plan, roles=chosen[candidate]) for candidate, plan in plans.items() if plan
        )
        if refused:
            sections = [
                replace(section, cause="sequence") if section.cause == "choice" else section
                for section in first.dark_sections
            ]
            first = replace(first, dark_sections=tuple(sections))
        return (first, *sorted(others, key=lambda p: (round(p.cost.total, 6), p.operations)))

    def adopt(self, state: State) -> float | None:
        """Take in a state of the whole network found elsewhere. Return its cost if it is valid."""
        try:
            plan = plan_from_state(self.conditions, state, self.options, self.feeders)
        except NoSafeSequenceError:
            return None
        work = self._works[0]
        if (
            plan.operations > work.isolating + work.run["most_operations"]
            and self.options.max_operations is not None
        ):
            return None
        inside = self.region.inside(state)
        if _key(self.region.outside(inside)) == _key(state):
            work.take_in(inside)  # Rid it of needless operations.
        self._plans[_key(state)] = plan
        blocks = int((state.shed & ~self.conditions.start.shed).sum())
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

    def _pool(self, last: bool) -> list[Candidate]:
        pool = list(self._adopted)
        for work in self._works:
            if last:
                work.tidy()
            for row in work.rows() if last else (work.rows()[0], work.best(CHEAPEST)):
                entry, state = work.store.entry[row], work.state(row)
                if work.without_tripped and not holds(work.conditions, state):
                    state = state.changed("output_kva", work.tripped, 0)
                pool.append(
                    Candidate(
                        self.region.outside(state), work.cost(row), float(entry["unserved"]),
                        float(entry["unserved_kva"]), int(entry["operations"]) + work.isolating,
                        int(entry["units"]), int(entry["shed_count"]), float(entry["tie"]),
                    )
                )  # fmt: skip
        return pool

    def _plan(self, state: State) -> Plan | None:
        key = _key(state)
        if key not in self._plans:
            self._plans[key] = None
            inside = settle_dispatch(self.region.conditions, self.region.inside(state))
            for attempt in {_key(s): s for s in (self.region.outside(inside), state)}.values():
                try:
                    self._plans[key] = plan_from_state(
                        self.conditions, attempt, self.options, self.feeders, not self.only_cheapest
                    )
                    break
                except NoSafeSequenceError:
                    continue
        return self._plans[key]

    def _search_without_tripped(self) -> bool:
        """A plan may lean on a generator that cannot be reached in time: search again without."""
        affected = self.conditions.isolation.affected[self.conditions.network.generators.bus]
        if len(self._works) > 1 or not affected.any():
            return False
        self._works.append(Workspace(self.region.conditions, self.options, without_tripped=True))
        for fraction in self.search():
            self.clock.report(fraction=fraction, message=tr("Searching"))
        return True


def _key(state: State) -> bytes:
    return b"".join(column.tobytes() for column in vars(state).values())


@cache
def warm_up(method: str = "annealing") -> None:
    """Load or compile the kernels, on a ring of three buses."""
    tables = {
        "buses": {"id": ["a", "b", "c"], "kv": [10] * 3, "p_kw": [1] * 3, "q_kvar": [0] * 3},
        "branches": {
            "id": ["ab", "bc", "ca"], "from_bus": ["a", "b", "c"], "to_bus": ["b", "c", "a"],
            "r_ohm": [1] * 3, "x_ohm": [1] * 3, "state": ["closed", "closed", "open"],
        },
        "sources": {"bus": ["a"]},
    }  # fmt: skip
    network = build_network("ring", {name: Table(cells) for name, cells in tables.items()})  # type: ignore[arg-type]
    options = CostOptions(method=method, effort=0.01)
    conditions = RestorationProblem(network, Faults(("b",))).conditions(options)
    planner = Planner(conditions, options, Clock(None))
    for _ in planner.search():
        pass
    planner.plans()
