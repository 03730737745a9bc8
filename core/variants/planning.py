"""Screening and reliability on one network of a comparison.

A fault that a variant cannot touch keeps the plan that it has in the base network.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from core.monitor import Clock, Monitor
from core.network.faults import Faults
from core.network.model import Floats, Ints, Network
from core.outage.outage import Outage
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.problem import Problem
from core.reliability_indices.result import Indices
from core.reliability_indices.study import covered, notes_on
from core.reliability_indices.waits import WaitPlanner, Waits
from core.restoration.options import CostOptions
from core.restoration.planner.planner import Planner
from core.restoration.studied.region import Region
from core.screening.options import ScreeningOptions
from core.screening.problem import Case, list_cases
from core.screening.runner import Found, Runner, make_batches
from core.screening.touched import touched_cases
from core.screening.weights import Basis, fault_weights
from core.variants.fault_plans import DarkLoadPlanner, Planned, Plans, worth_keeping, zones_of

#: By survey and zone: what was found for it.
Known = Mapping[tuple[int, Faults], Any]


@dataclass(frozen=True, eq=False)
class Screened:
    """Arrays are by node: the buses, then the branches."""

    case_of: Ints  # -1 for an element that was not faulted
    plans: Sequence[Planned | None]  # by case, with None for a fault that has no plan
    weights: Floats  # with the basis "zones", the elements of each zone share a weight of one
    basis: Basis
    known: Known


@dataclass(frozen=True, eq=False)
class Timed:
    indices: Indices
    notes: tuple[str, ...]
    known: Known


@dataclass(frozen=True, eq=False)
class Studied:
    """A study that did not run, or did not finish, is None."""

    screened: Screened | None = None
    timed: Timed | None = None


@dataclass(frozen=True, eq=False)
class Reuse:
    """What was found in the base network, and the buses at which this network differs from it."""

    known: Known = field(default_factory=dict)
    buses: Ints | None = None  # None if it may differ anywhere


class _Both(NamedTuple):
    waits: Waits
    plan: Planned


class _BothPlanner(WaitPlanner, DarkLoadPlanner):
    """One search gives a fault's cheapest plan, and then the recommended one that is timed."""

    _search: Planner | None = None

    def assess(self, region: Region, outage: Outage, options: CostOptions, clock: Clock) -> Any:
        self._search = None
        plan = DarkLoadPlanner.assess(self, region, outage, options, clock)
        return _Both(WaitPlanner.assess(self, region, outage, options, clock), plan)

    def searched(
        self, outage: Outage, options: CostOptions, clock: Clock, spared: int = -1
    ) -> Planner:
        self._search = self._search or super().searched(outage, options, clock, spared)
        return self._search


def screen(
    network: Network, options: ScreeningOptions, monitor: Monitor, reuse: Reuse, plans: Plans
) -> Screened | None:
    """Plan the faults that `options.faults` names, and all others that have a share in the mean.

    `plans` are those known on this very network, and the new ones join them.
    """
    by_node, basis = fault_weights(network)
    is_bus = np.arange(len(by_node)) < len(network.buses)
    among = (by_node > 0) | (is_bus == (options.faults == "buses"))
    with Runner(DarkLoadPlanner, network, options, monitor) as runner:
        cases, case_of = list_cases(runner.planner.feeders[0], "all", options.feeder, among)
        zones = zones_of(runner.planner.feeders[0], cases)
        own = {(0, index): plans[zone] for index, zone in enumerate(zones) if zone in plans}
        found = _plan(runner, cases, own | _untouched(runner, cases, zones, reuse))
    plans |= worth_keeping((zones[index], each) for (_, index), each in found.items())
    if len(found) < len(cases):
        return None
    weights = by_node * (listed := case_of >= 0)
    if basis == "zones":
        weights[listed] /= np.bincount(case_of[listed])[case_of[listed]]
    every = (found[0, index] for index in range(len(cases)))
    by_case = [each if isinstance(each, Planned) else None for each in every]
    return Screened(case_of, by_case, weights, basis, _known(zones, found))


def time_outages(
    network: Network, options: ReliabilityOptions, monitor: Monitor, reuse: Reuse, plans: Plans
) -> Timed | None:
    """Where its searches are those that screening would make, their cheapest plans join `plans`."""
    is_shared = not (options.is_quick or options.levels or options.profile_levels)
    with Runner(_BothPlanner if is_shared else WaitPlanner, network, options, monitor) as runner:
        problem = Problem(network, options, runner.planner)
        zones = zones_of(runner.planner.feeders[0], problem.cases)
        found = _plan(runner, problem.cases, _untouched(runner, problem.cases, zones, reuse))
    both = {key: each for key, each in found.items() if isinstance(each, _Both)}
    plans |= worth_keeping((zones[index], each.plan) for (_, index), each in both.items())
    found |= {key: each.waits for key, each in both.items()}
    if covered(problem, found) < 1:
        return None
    indices = problem.year(0, found).indices
    return Timed(indices, notes_on(problem, found), _known(zones, found))


def _untouched(runner: Runner, cases: Sequence[Case], zones: list[Faults], reuse: Reuse) -> Found:
    """Return what was found in the base network for the cases that the changes cannot touch."""
    if not reuse.known or reuse.buses is None:
        return {}
    feeders = runner.planner.feeders
    return {
        (survey, index): found
        for index in np.flatnonzero(~touched_cases(feeders[0], cases, reuse.buses)).tolist()
        for survey in range(len(feeders))
        if (found := reuse.known.get((survey, zones[index])))
    }


def _plan(runner: Runner, cases: Sequence[Case], kept: Found) -> Found:
    batches = make_batches(cases, len(runner.planner.feeders), kept)
    return kept | runner.run(batches, lambda: runner.report_faults(runner.done, runner.total))


def _known(zones: list[Faults], found: Found) -> Known:
    return {
        (survey, zones[index]): each
        for (survey, index), each in found.items()
        if not getattr(each, "cut_short", False)
    }
