"""Raise the lower bound over ever wider areas, and adopt any cheaper plan that turns up.

The first area holds the dark buses and the feeders next to them. The model assumes the best of
every other feeder (see `Area`). If it then finds a cheaper point that breaks a limit on the real
network, the feeders that this point relies on are added.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core.exact.solver import Solver, StoppedError, with_default_limit
from core.monitor import Clock
from core.network.model import Flags
from core.network.state import State
from core.outage.outage import Outage
from core.restoration.estimate.estimate import make_estimate
from core.restoration.options import CostOptions
from core.restoration.proof.area import Area
from core.restoration.proof.relaxation import Relaxation
from core.restoration.proof.states import valid_flow, within_limits, without_idle_moves
from core.restoration.rules import shed_costs, unserved_costs
from core.text import mark, number, tr

DEFAULT_LIMIT_S = 60.0
#: A plan counts as optimal when none can be cheaper by more than this share.
GAP = 1e-7
#: The most buses that one model holds.
MOST_BUSES = 2500
#: After this many points that can be neither adopted nor ruled out, the bound rests at theirs.
_MOST_UNSETTLED = 20
#: The solver's costs are scaled so that the best plan costs this much.
_SCALED_COST = 1000.0

_NO_ORDER = mark(
    "A cheaper state meets the limits, but no safe switching order to it was found, so the "
    "lower bound stays below this plan."
)
_NO_DISPATCH = mark(
    "The model cannot bound the dispatch of generators exactly here, so the lower bound stays "
    "below this plan."
)
_TOO_LARGE = mark(
    "The feeders around the faults are too large to model in full, so the lower bound may be "
    "well below the best possible plan."
)
_TROUBLE = mark("The solver stopped on numerical trouble; its last bound stands.")


@dataclass(frozen=True)
class Proof:
    """A lower bound on the cost of every plan. It is `optimal` if the best plan meets it."""

    lower_bound: float | None
    notes: tuple[str, ...] = ()
    optimal: bool = False


def prove(
    outage: Outage,
    options: CostOptions,
    best_cost: float,
    best_state: State,
    clock: Clock,
    accept: Callable[[State], float | None],
) -> Proof:
    """Return a lower bound on the cost of every plan.

    `accept` is offered each cheaper state. It returns the cost of the plan that it has made of that
    state, or None if it could make none.
    """
    if best_cost <= 0:
        return Proof(0.0, optimal=True)
    estimate = make_estimate(outage, may_fold=False)
    area, start = Area.affected(estimate, options), estimate.reduce(best_state)
    clock = with_default_limit(clock, DEFAULT_LIMIT_S)
    search = _Prover(area, best_cost, start, clock, lambda state: accept(estimate.expand(state)))
    with suppress(StoppedError):
        search.run(area)
    return search.proof()


def _cost(area: Area, state: State, supplied: Flags) -> float:
    outage, options, estimate = area.outage, area.options, area.estimate
    operations = estimate.isolating + estimate.operations @ (state.closed != outage.start.closed)
    return float(
        unserved_costs(outage, options)[outage.isolation.affected & ~supplied].sum()
        + shed_costs(outage, options)[state.shed].sum()
        + options.switch_cost * operations
    )


class _Prover:
    """Keeps the best plan and the lower bound, from one area to the next."""

    def __init__(
        self, area: Area, cost: float, state: State, clock: Clock,
        accept: Callable[[State], float | None],
    ) -> None:  # fmt: skip
        self.outage, self.clock, self.accept = area.outage, clock, accept
        self.cost, self.state, self.unit = cost, state, cost / _SCALED_COST
        # Every plan pays for load with no path, for isolating, and for what is shed already.
        self.unavoidable = self.bound = _cost(area, area.outage.isolated, area.near)
        self.notes: list[str] = []

    @property
    def optimal(self) -> bool:
        return self.bound >= self.cost * (1 - 2 * GAP)

    def run(self, area: Area) -> None:
        """Model the feeders next to the dark area, and then each that the model relies on."""
        self.report(self.bound)
        moved, branches = (
            self.state.closed != self.outage.isolated.closed,
            self.outage.network.branches,
        )
        used = np.r_[
            branches.from_bus[moved], branches.to_bus[moved], np.flatnonzero(self.state.shed)
        ]
        wider = area.grown([*area.ties.values(), *used[area.far[used]]])
        next_area: Area | None = wider if _is_small_enough(wider) else area
        if not _is_small_enough(area):
            next_area = None
            self.notes.append(_TOO_LARGE)
        while next_area and not self.optimal:
            with Solver(self.clock) as solver:
                next_area = _AreaSearch(self, solver, next_area).solve()

    def report(self, bound: float) -> None:
        self.bound = min(max(self.bound, bound), self.cost)
        message = tr("Finding a lower bound")
        self.clock.report(message=message, cost=self.cost, lower_bound=self.bound)

    def adopt(self, state: State) -> None:
        for trial in (without_idle_moves(self.outage, state, self.clock), state):
            if (cost := self.accept(trial)) is not None:
                if cost < self.cost:
                    self.cost, self.state = cost, trial
                return

    def proof(self) -> Proof:
        bound = min(self.bound, self.cost)
        if self.optimal:
            return Proof(bound, optimal=True)
        gap = number(np.ceil(1e4 * (1 - bound / self.cost)) / 100, 2)
        early = tr("The proof stopped early: a plan up to {gap}% cheaper may exist.", gap=gap)
        notes = [tr(note) for note in dict.fromkeys(self.notes)]
        return Proof(bound, (*notes, early) if self.clock.must_stop or not notes else tuple(notes))


def _is_small_enough(area: Area) -> bool:
    return int(area.near.sum()) <= MOST_BUSES


class _AreaSearch:
    """The search of one area's model."""

    def __init__(self, search: _Prover, solver: Solver, area: Area) -> None:
        self.search, self.solver, self.area = search, solver, area
        self.model = Relaxation(solver, area)
        self.next_area: Area | None = None
        self.unsettled: list[float] = []

    def solve(self) -> Area | None:
        """Return the area to model next, if this one proves too small."""
        search, solver = self.search, self.solver
        self._aim_below(search.cost)
        if flow := valid_flow(search.outage, search.state):
            self.model.seed(search.state, flow)
        objective = (self.model.cost + search.unavoidable) * (1 / search.unit)
        solver.minimise(objective, self._judge, self._report)
        self._report()
        if solver.failed:
            search.notes.append(_TROUBLE)
        return self.next_area

    def _aim_below(self, cost: float) -> None:
        self.solver.lower_cutoff(cost * (1 - GAP) / self.search.unit)

    def _report(self) -> None:
        self.search.report(min([self.solver.bound * self.search.unit, *self.unsettled]))

    def _judge(self) -> None:
        """Adopt the solver's point, or rule it out. If neither can be done, it caps the bound."""
        search, solver, model = self.search, self.solver, self.model
        arcs = model.radial.arcs_in_use()
        if model.radial.cut_rings(arcs) or solver.separate():
            return
        state = model.state(arcs)
        cost = _cost(self.area, state, model.radial.fed_buses(arcs))
        if cost >= search.cost * (1 - GAP):
            pass  # Only rounding brought it under the cutoff.
        elif valid := within_limits(search.outage, state):
            search.adopt(valid)
            self._aim_below(search.cost)
            if cost < search.cost * (1 - GAP):
                self._leave_unsettled(cost, _NO_ORDER)
        elif solver.separate(strictness=2000):
            return
        elif self.area.border:
            self._widen(state, cost)
        elif model.dispatches:
            self._leave_unsettled(cost, _NO_DISPATCH)
        # Otherwise the decisions fix the AC flow, which has just broken a limit.
        solver.exclude(model.decisions)

    def _widen(self, state: State, cost: float) -> None:
        wider = self.area.grown(self.area.buses_to_add(state))
        if _is_small_enough(wider):
            self.next_area = wider
            self.solver.stop()
        else:
            self.search.notes.append(_TOO_LARGE)
            self._aim_below(cost)

    def _leave_unsettled(self, cost: float, note: str) -> None:
        self.search.notes.append(note)
        self.unsettled.append(cost * (1 - GAP))
        if len(self.unsettled) >= _MOST_UNSETTLED:
            self._aim_below(min(self.unsettled))
