"""Fits the failure rates and the repair times to the record, from plans that are already made."""

from collections.abc import Iterator

import numpy as np

from core.network.feeders import feeders_in
from core.network.model import Flags, Floats, Network
from core.reliability_indices.fit.estimate import INTERVAL, Estimate, estimate
from core.reliability_indices.fit.events import Events, is_recorded, list_events
from core.reliability_indices.fit.groups import EVERYONE, KINDS, OTHER, Groups
from core.reliability_indices.fitted import Fit, Fitted, FittedKind
from core.reliability_indices.problem import Problem
from core.screening.runner import Found


def fit_to_record(
    problem: Problem, found: Found, network: Network, own: Flags | bool = True
) -> Fit:
    """`network` is the problem's, with the record. Only its `own` buses get other interruptions."""
    start, groups = problem.rates, Groups.of(problem.network, problem.rates)
    events = list_events(problem, found, network, groups)
    rates, repairs = estimate(events, groups.kind)
    factors = np.exp(np.c_[rates.used, repairs.used])

    by_node = np.c_[start.per_year, start.repair_hours]
    moves = (groups.of_node >= 0) & is_recorded(start.repair_hours, events.shortest_h)
    by_node[moves] *= factors[groups.of_node[moves]]
    by_node[moves, 1] = by_node[moves, 1].clip(events.shortest_h)

    gets_other = (groups.of_bus >= 0) & (problem.tree.supplied & own)[:, None]
    per_year = gets_other * events.other_per_year * factors[groups.of_bus, 0]
    hours = (events.other_h * factors[groups.of_bus, 1]).clip(events.shortest_h)
    other = np.c_[per_year.sum(axis=1), (per_year * hours).sum(axis=1)]

    customers = np.nan_to_num(network.buses.customers)[:, None] * gets_other
    kinds = _kinds(
        problem, groups, _starting_sums(problem, groups, events, customers), rates, repairs
    )
    before = problem.year(0, found).by_bus[:, :2]
    return Fit(tuple(kinds), _rounded(by_node), _rounded(other), before)


def _rounded(values: Floats) -> Floats:
    """Keep six digits, which every file format stores exactly."""
    return np.reshape([float(f"{each:.6g}") for each in values.ravel().tolist()], values.shape)


def _starting_sums(problem: Problem, groups: Groups, events: Events, customers: Floats) -> Floats:
    """Return each group's size, failures in a year and hours of repair in a year, before the fit.

    The size of a group of other interruptions is its customers, and they all count in its sums.
    """
    start, sums = problem.rates, np.zeros((len(groups) + 1, 3))
    of_nodes = np.c_[groups.size, start.per_year, start.per_year * start.repair_hours]
    np.add.at(sums, groups.of_node, of_nodes)
    for at, per_year in enumerate(events.other_per_year.tolist()):
        each = np.array([1, per_year, per_year * events.other_h])
        np.add.at(sums, groups.of_bus[:, at], customers[:, at, None] * each)
    return sums[:-1]


def _kinds(
    problem: Problem, groups: Groups, sums: Floats, rates: Estimate, repairs: Estimate
) -> Iterator[FittedKind]:
    """Yield each kind's mean rate and repair time: in the network, and then on each feeder."""
    is_shared = groups.feeder == EVERYONE
    for feeder, name in [(None, None), *enumerate(feeders_in(problem.network).name)]:
        for kind, key in enumerate(KINDS):
            own = (groups.kind == kind) & ~is_shared & (feeder is None or groups.feeder == feeder)
            if not (size := float(sums[:, 0] @ own)):
                continue
            share = own + is_shared * (kind == OTHER) * size / (sums[is_shared, 0].sum() or 1)
            failures, hours = share * sums[:, 1:].T
            factors = np.exp(rates.used)
            yield FittedKind(
                key,
                name,
                size,
                _fitted(rates, failures / size, failures.sum() / size),
                _fitted(
                    repairs, hours * factors / (failures @ factors), hours.sum() / failures.sum()
                ),
            )


def _fitted(found: Estimate, parts: Floats, start: float) -> Fitted:
    """Sum up a value to which each group adds its part times its factor."""
    value, likeliest = (float(parts @ np.exp(logs)) for logs in (found.used, found.likeliest))
    weights = parts * np.exp(found.likeliest) / (likeliest or 1)
    after, before = (float(weights @ each @ weights) for each in (found.covariance, found.prior))
    ratio = float(np.exp(INTERVAL * np.sqrt(after)))
    low, high = min(likeliest / ratio, value), max(likeliest * ratio, value)
    return Fitted(value, low, high, float(start), max(1 - after / before, 0) if before else 0.0)
