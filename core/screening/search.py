"""Restoring one fault after another, each on the feeders around it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from core.errors import FlowError, NoSafeSequenceError
from core.monitor import Clock
from core.network.faults import Faults
from core.network.model import Complexes, Network
from core.outage.make import make_outage
from core.outage.outage import Outage
from core.outage.present import Present
from core.restoration.options import CostOptions
from core.restoration.planner.floor import can_only_isolate, tied_at_floor
from core.restoration.planner.outline import Outline
from core.restoration.planner.planner import Planner
from core.restoration.planner.plans import path_to
from core.restoration.studied.cut import FeederMap
from core.restoration.studied.region import Region
from core.screening.contracts import WithoutContract
from core.screening.options import ScreeningOptions
from core.screening.outcome import Failure, Outcome, Saving
from core.text import mark

QUICK_EFFORT = 0.16
#: On a larger network, the search for a contract's saving has that effort too.
MOST_SMALL_BUSES = 1000
NO_FLOW = mark("The power flow has no solution once this fault is isolated")
NO_SEQUENCE = mark("No safe switching sequence isolates this fault")


@dataclass(frozen=True)
class Batch:
    """Cases that touch the same feeders, and so share one cut of the network."""

    survey: int
    near: tuple[int, ...]
    cases: tuple[tuple[int, Faults], ...]  # with their indices
    seconds_each: float | None = None
    change: Callable[[Outage], Outage] | None = None  # to try on the network; it must pickle
    remote: tuple[str, ...] = ()  # the devices to put under remote control
    earlier: Mapping[int, Any] = field(default_factory=dict)  # by index: see `assess_again`


#: A finding is the survey, the index of the case, and what became of it.
Finding = tuple[int, int, Any]
Tick = Callable[[], None]


@lru_cache(maxsize=4)  # A per-phase network takes as long to lay out as several faults do to plan.
def _with_remote(network: Network, ids: tuple[str, ...]) -> Network:
    return network.with_remote(ids)


class FaultPlanner:
    """The base of what plans a batch's faults.

    `tick` is called every few milliseconds, and may raise.

    A subclass says which `surveys` there are, and what to keep of a fault.
    """

    def __init__(
        self, network: Network, options: ScreeningOptions, tick: Tick = lambda: None
    ) -> None:
        self.network, self.options = network, options
        self._quick, self._tick = options.is_quick, tick
        quick: dict[str, Any] = {"effort": options.briefer(QUICK_EFFORT).effort}
        if not self.needs_timetable:  # With crews as quick as remote control, none is made.
            quick |= {"manual_minutes": 1.0, "remote_minutes": 1.0, "crews": None}
        self._options, self.feeders = [], []
        for each, load_kva in self.surveys():
            self._options.append(each := replace(each, **quick) if self._quick else each)
            self.feeders.append(
                FeederMap(make_outage(Present.normal(network), each, load_kva=load_kva))
            )

    @property
    def needs_timetable(self) -> bool:
        return False

    def surveys(self) -> list[tuple[CostOptions, Complexes | None]]:
        """Return each survey's options, and its loads where they are not the tables'."""
        given = self.options
        return [(CostOptions(**given.for_one_fault(f)), None) for f in given.load_factors]

    def run(self, batch: Batch) -> Iterator[Finding]:
        region = self.feeders[batch.survey].around(np.array(batch.near), batch.change)
        if batch.remote:
            network = _with_remote(region.outage.network, batch.remote)
            region = replace(region, outage=replace(region.outage, network=network))
        for index, named in batch.cases:
            faults = region.own_faults(named)
            self._tick()
            options, clock = self._options[batch.survey], Clock(None, batch.seconds_each)
            try:
                outage = region.outage.with_faults(faults)
                if index in batch.earlier:
                    found = self.assess_again(region, outage, options, batch.earlier[index])
                else:
                    found = self.assess(region, outage, options, clock)
            except FlowError:
                found = self.failed(region, faults, NO_FLOW)
            except NoSafeSequenceError:
                found = self.failed(region, faults, NO_SEQUENCE)
            yield batch.survey, index, found

    def assess(self, region: Region, outage: Outage, options: CostOptions, clock: Clock) -> Any:
        raise NotImplementedError

    def assess_again(
        self, region: Region, outage: Outage, options: CostOptions, earlier: Any
    ) -> Any:
        """Assess a fault on a changed network, from what was found for it before the change."""
        raise NotImplementedError

    def failed(self, region: Region, faults: Faults, cause: str) -> Any:
        return Failure(cause)

    def searched(
        self, outage: Outage, options: CostOptions, clock: Clock, spared: int = -1
    ) -> Planner:
        planner = Planner(outage, options, clock, self._quick or spared >= 0, spared, False)
        for _ in planner.search():
            self._tick()
        return planner


class Screener(FaultPlanner):
    def assess(self, region: Region, outage: Outage, options: CostOptions, clock: Clock) -> Outcome:
        plan, planner = self.cheapest(outage, options, clock)
        cut_short, kva = clock.must_stop and bool(planner), outage.size_kva
        buses = np.flatnonzero(plan.shed).tolist()
        return Outcome(
            faulted_kva=float(kva[outage.isolation.out_buses].sum()),
            affected_kva=float(kva[outage.isolation.affected].sum()),
            unserved_kva=plan.unserved_kva,
            shed_kw=plan.shed_kw,
            cost=plan.cost,
            operations=plan.operations,
            dark_sections=region.whole_sections(
                plan.dark_sections(planner.without_order if planner else ())
            ),
            savings=tuple(self._saving(planner, plan, bus) for bus in buses) if planner else (),
            cut_short=cut_short,
        )

    def cheapest(
        self, outage: Outage, options: CostOptions, clock: Clock
    ) -> tuple[Outline, Planner | None]:
        """Return the cheapest plan, with its planner if it took a search."""
        if plan := self._at_floor(outage, options):
            return plan, None
        return _cheapest(planner := self.searched(outage, options, clock)), planner

    def _at_floor(self, outage: Outage, options: CostOptions) -> Outline | None:
        """Return a simple plan that has a safe path, if no search could find a better one."""
        if self.options.depth == "full":
            return None
        if can_only_isolate(outage, options):
            return Outline(outage, options, outage.isolated)
        if state := tied_at_floor(outage, options):
            with suppress(NoSafeSequenceError):
                found = path_to(outage, state, options)
                plan = Outline(outage, options, found.path.target, found.measures)
                return None if plan.shed.any() else plan
        return None

    def _saving(self, planner: Planner, plan: Outline, bus: int) -> Saving:
        """Return how much worse the plan would be without the contract at a bus."""
        outage, options, clock = planner.outage, planner.options, planner.clock
        if not outage.horizon:
            is_brief = self.options.depth == "auto" and len(self.network.buses) > MOST_SMALL_BUSES
            options = options.briefer(min(planner.effort, QUICK_EFFORT if is_brief else 1))
            search = WithoutContract(planner.searches.estimate, options, plan, bus)
            for _ in search.search(quick=self._quick or clock.must_stop):
                self._tick()
            return search.saving()
        without, name = (
            _cheapest(self.searched(outage, options, clock, bus)),
            outage.network.buses.id[bus],
        )
        if (cost := without.cost - plan.cost) < 1e-6:
            return Saving(name, 0.0, 0.0)
        return Saving(name, cost, without.unserved_kva - plan.unserved_kva)


def _cheapest(planner: Planner) -> Outline:
    found = planner.cheapest_path()
    return Outline(planner.outage, planner.options, found.path.target, found.measures)
