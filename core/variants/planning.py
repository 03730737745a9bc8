"""Screening and reliability on one network of a comparison.

A fault that a variant cannot touch keeps the plan that it has in the base network.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from core.monitor import Monitor
from core.network.model import Floats, Ints, Network
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.problem import Problem
from core.reliability_indices.result import Indices
from core.reliability_indices.study import covered, notes_on
from core.reliability_indices.waits import WaitPlanner
from core.screening.options import ScreeningOptions
from core.screening.outcome import Outcome
from core.screening.problem import Case, list_cases
from core.screening.runner import Found, Runner, make_batches
from core.screening.search import Screener
from core.screening.touched import touched_cases
from core.screening.weights import fault_weights

#: By survey and the ids of a case's faults: what was found for it.
Known = Mapping[tuple[int, tuple[str, ...]], Any]


@dataclass(frozen=True, eq=False)
class Screened:
    """Arrays are by node: the buses, then the branches."""

    case_of: Ints  # -1 for an element that was not faulted
    outcomes: Sequence[Outcome | None]  # by case, with None for a fault that has no plan
    shares: Floats  # of all faults
    known: Known


@dataclass(frozen=True, eq=False)
class Timed:
    indices: Indices
    notes: tuple[str, ...]
    known: Known


@dataclass(frozen=True, eq=False)
class Planned:
    """A study that did not run, or did not finish, is None."""

    screened: Screened | None = None
    timed: Timed | None = None


@dataclass(frozen=True, eq=False)
class Reuse:
    """What was found in the base network, and the buses at which this network differs from it."""

    known: Known = field(default_factory=dict)
    buses: Ints | None = None  # None if it may differ anywhere


def screen(
    network: Network, options: ScreeningOptions, monitor: Monitor, reuse: Reuse
) -> Screened | None:
    """Plan the faults that `options.faults` names, and all others that have a share in the mean."""
    weights = fault_weights(network)
    is_bus = np.arange(len(weights.by_node)) < len(network.buses)
    among = (weights.by_node > 0) | (is_bus == (options.faults == "buses"))
    with Runner(Screener, network, options, monitor) as runner:
        cases, case_of = list_cases(runner.planner.feeders[0], "all", options.feeder, among)
        found = _plan(runner, cases, reuse)
    if len(found) < len(cases):
        return None
    listed, shares = case_of >= 0, np.zeros(len(case_of))
    own, of_listed = weights.by_node[listed], case_of[listed]
    in_case = np.bincount(of_listed, own)[of_listed]
    shares[listed] = weights.shares(case_of)[of_listed] * own / np.where(in_case, in_case, 1)
    outcomes = [found[0, index] for index in range(len(cases))]
    outcomes = [each if isinstance(each, Outcome) else None for each in outcomes]
    return Screened(case_of, outcomes, shares, _known(cases, found))


def time_outages(
    network: Network, options: ReliabilityOptions, monitor: Monitor, reuse: Reuse
) -> Timed | None:
    with Runner(WaitPlanner, network, options, monitor) as runner:
        problem = Problem(network, options, runner.planner)
        found = _plan(runner, problem.cases, reuse)
    if covered(problem, found) < 1:
        return None
    indices = problem.year(0, found).indices
    return Timed(indices, notes_on(problem, found), _known(problem.cases, found))


def _plan(runner: Runner, cases: Sequence[Case], reuse: Reuse) -> Found:
    feeders, kept = runner.planner.feeders, {}
    if reuse.known and reuse.buses is not None:
        for index in np.flatnonzero(~touched_cases(feeders[0], cases, reuse.buses)).tolist():
            for survey in range(len(feeders)):
                if found := reuse.known.get((survey, cases[index].ids)):
                    kept[survey, index] = found
    batches = [
        replace(batch, cases=left)
        for batch in make_batches(cases, len(feeders))
        if (left := tuple(each for each in batch.cases if (batch.survey, each[0]) not in kept))
    ]
    return kept | runner.run(batches, lambda: runner.report_faults(runner.done, runner.total))


def _known(cases: Sequence[Case], found: Found) -> Known:
    return {
        (survey, cases[index].ids): each
        for (survey, index), each in found.items()
        if not getattr(each, "cut_short", False)
    }
