"""Restoring one fault after another, each on the feeders around it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.errors import FlowError, NoSafeSequenceError
from core.monitor import Clock
from core.network.faults import Faults
from core.network.model import Network
from core.restoration.options import CostOptions
from core.restoration.region import FeederMap
from core.restoration.result import Plan
from core.restoration.search import Planner
from core.screening.contracts import Without
from core.screening.options import ScreeningOptions
from core.screening.outcome import Failure, Outcome, Saving
from core.switching.outage import Outage, make_outage
from core.text import mark

QUICK_EFFORT = 0.08
NO_FLOW = mark("The power flow has no solution once this fault is isolated")
NO_SEQUENCE = mark("No safe switching sequence isolates this fault")


@dataclass(frozen=True)
class Batch:
    """Cases that touch the same feeders, and so share one cut of the network."""

    survey: int
    near: tuple[int, ...]
    cases: tuple[tuple[int, Faults], ...]  # with their indices
    seconds_each: float | None = None


#: The survey, the index of the case, and what became of it.
Finding = tuple[int, int, Outcome | Failure]


class Screener:
    """`tick` is called every few milliseconds; it may raise to abandon the work."""

    def __init__(
        self, network: Network, options: ScreeningOptions, tick: Callable[[], None] = lambda: None
    ) -> None:
        self._quick, self._tick = options.is_quick(network), tick
        self._options = [CostOptions(**options.for_one_fault(f)) for f in options.load_factors]
        if self._quick:
            effort = max(options.effort * QUICK_EFFORT, 0.01)
            # With crews as quick as remote control, no time goes into the order's timetable.
            hasty: dict[str, Any] = {"effort": effort, "manual_minutes": 1.0, "remote_minutes": 1.0}
            self._options = [replace(each, **hasty) for each in self._options]
        self.feeders = [FeederMap(make_outage(network, each)) for each in self._options]

    def run(self, batch: Batch) -> Iterator[Finding]:
        part = self.feeders[batch.survey].around(np.array(batch.near)).outage
        for index, faults in batch.cases:
            self._tick()
            found: Outcome | Failure
            try:
                outage, clock = part.with_faults(faults), Clock(None, batch.seconds_each)
                found = self._assess(outage, self._options[batch.survey], clock)
            except FlowError:
                found = Failure(NO_FLOW)
            except NoSafeSequenceError:
                found = Failure(NO_SEQUENCE)
            yield batch.survey, index, found

    def _assess(self, outage: Outage, options: CostOptions, clock: Clock) -> Outcome:
        planner = Planner(outage, options, clock, only_cheapest=self._quick)
        for _ in planner.search():
            self._tick()
        cut_short, plan = clock.must_stop, planner.plans(only_cheapest=True)[0]
        savings = []
        for bus in plan.shed_buses:
            if outage.horizon:
                savings.append(self._saving_over_time(outage, options, clock, plan, bus))
                continue
            without = Without(planner.estimate, options, plan, bus)
            for _ in without.search(quick=self._quick or clock.must_stop):
                self._tick()
            savings.append(without.saving())
        # Not `outage.load_kva`, in which a source's bus carries the feeders that were cut off.
        kva = np.abs(outage.network.load_kva) * options.load_factor
        kva = outage.horizon.size_kva if outage.horizon else kva
        return Outcome(
            faulted_kva=float(kva[outage.isolation.out_buses].sum()),
            affected_kva=float(kva[outage.isolation.affected].sum()),
            unserved_kva=plan.unserved_kva,
            shed_kw=plan.shed_kw,
            cost=plan.cost.total,
            operations=plan.operations,
            dark_sections=plan.dark_sections,
            savings=tuple(savings),
            cut_short=cut_short,
        )

    def _saving_over_time(
        self, outage: Outage, options: CostOptions, clock: Clock, plan: Plan, bus: str
    ) -> Saving:
        planner = Planner(outage, options, clock, True, outage.network.buses.index[bus])
        for _ in planner.search():
            self._tick()
        without = planner.plans()[0]
        if (cost := without.cost.total - plan.cost.total) < 1e-6:
            return Saving(bus, 0.0, 0.0)
        return Saving(bus, cost, without.unserved_kva - plan.unserved_kva)
