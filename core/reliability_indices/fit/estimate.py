"""Estimates a factor on each group's failure rates, and one on its repair times.

Events occur as Poisson processes. Each reaches many observations, so the record's mean and its
covariance both follow from the rates, and a feeder's one bad day counts once and not once for each
customer. The logarithms of the factors solve the quasi-likelihood equations
`Jᵀ Σ⁻¹ (record - mean) = K⁻¹ log(factors)` by Fisher scoring, where the prior covariance `K` draws
each feeder towards the others, and all of them towards the starting rates. Where the record shows
that the feeders differ more than that prior allows, the prior is widened to suit.

The rates come from the numbers of interruptions alone, so that a wrong switching time cannot bend
them. The repair times then come from the hours, given those numbers.

Last, the factors move until the network's SAIFI and SAIDI equal the record's. The least certain
ones move most, and none leaves its interval, so a year with no interruptions gives no rate of zero.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag
from scipy.optimize import brentq, minimize_scalar
from scipy.sparse.linalg import SuperLU, splu

from core.network.model import Floats, Ints
from core.reliability_indices.fit.events import LEAST_SAIFI, Events
from core.reliability_indices.fit.groups import LOW_VOLTAGE, OTHER

#: Before the record is seen: the standard deviation of the logarithm of a factor. At 1.2, the
#: network's rate is within ten times the starting one, either way, with a chance of 95%.
RATE_SPREAD, OTHER_RATE_SPREAD, REPAIR_SPREAD = 1.2, 1.5, 1.0
#: The same for a feeder's difference from the network, at the least.
FEEDER_RATE_SPREAD, FEEDER_REPAIR_SPREAD = 0.4, 0.3
#: That belief weighs as much as this many feeders whose factors are known.
FEEDERS_BELIEVED = 2
#: The standard deviation of one event's repair time and switching time, over their means.
REPAIR_VARIATION, SWITCHING_VARIATION = 1.0, 0.5
#: The bounds on the variance that a bus has of its own in a year, in interruptions squared.
LEAST_SCATTER, MOST_SCATTER = 1e-4, 1e4
#: The standard deviations on each side of a 95% interval.
INTERVAL = 1.96
MOST_STEPS, TOLERANCE, MOST_WIDENINGS = 60, 2e-3, 5


class Estimate(NamedTuple):
    """The logarithms of the groups' factors, with their covariance after and before the record."""

    likeliest: Floats
    used: Floats  # those that also give the recorded total
    covariance: Floats
    prior: Floats


class _Moments(NamedTuple):
    """The record as the model sees it at some factors. Its covariance is that of the events, plus
    a multiple of `scatter` for what happens to single buses.
    """

    residual: Floats
    slopes: Floats  # of the mean, by the logarithms
    covariance: sparse.csc_array
    scatter: sparse.csc_array
    most_scatter: float

    def solver(self, scatter: float) -> SuperLU:
        whole = (self.covariance + scatter * self.scatter).tocsc()
        return splu(whole, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)

    def likeliest_scatter(self) -> float:
        def misfit(log_scatter: float) -> float:
            solver = self.solver(np.exp(log_scatter))
            log_determinant = np.log(abs(solver.U.diagonal())).sum()
            return float(log_determinant + self.residual @ solver.solve(self.residual))

        bounds = np.log([LEAST_SCATTER, self.most_scatter])
        return float(np.exp(minimize_scalar(misfit, bounds=bounds, options={"xatol": 0.3}).x))


def estimate(events: Events, kind: Ints) -> tuple[Estimate, Estimate]:
    """Return the estimates for the failure rates and for the repair times."""
    model, count = _Model(events, kind), len(kind)
    alike = kind[:, None] == kind
    spread = np.where(kind >= OTHER, OTHER_RATE_SPREAD, RATE_SPREAD)
    rate_prior, (rates, scatter, information) = _pooled(
        model.counts, alike * spread**2, FEEDER_RATE_SPREAD
    )
    rate_covariance = _posterior(information, rate_prior)
    repair_prior, (repairs, _, information) = _pooled(
        partial(model.hours, rates, scatter), alike * REPAIR_SPREAD**2, FEEDER_REPAIR_SPREAD
    )
    both = _posterior(information, block_diag(repair_prior, rate_prior))
    repair_covariance, seen = both[:count, :count], events.observations
    used_rates = _matched(
        model.saifi, seen.customer_share @ seen.interruptions, rates, rate_covariance
    )
    used_repairs = _matched(
        partial(model.saidi_h, used_rates),
        seen.customer_share @ seen.hours,
        repairs,
        repair_covariance,
    )
    return (
        Estimate(rates, used_rates, rate_covariance, rate_prior),
        Estimate(repairs, used_repairs, repair_covariance, repair_prior),
    )


def _pooled(
    moments_at: Callable[[Floats], _Moments], shared: Floats, least_spread: float
) -> tuple[Floats, tuple[Floats, float, Floats]]:
    """Return the prior and the solution, with the spread between feeders that the record shows.

    The spread is the mean square of the feeders' differences, over as many of them as the record
    determines (MacKay's update).
    """
    variance, count = least_spread**2, len(shared)
    for _ in range(MOST_WIDENINGS):
        prior = shared + variance * np.eye(count)
        logs, _, information = solution = _solve(moments_at, prior)
        precision, after = np.linalg.inv(prior), _posterior(information[:count, :count], prior)
        differences = variance * precision @ logs
        determined = variance * np.trace(precision - precision @ after @ precision)
        squares = differences @ differences + FEEDERS_BELIEVED * least_spread**2
        if (shown := squares / (determined + FEEDERS_BELIEVED)) < 1.2 * variance:
            break
        variance = float(shown)
    return prior, solution


def _posterior(information: Floats, prior: Floats) -> Floats:
    return np.asarray(np.linalg.inv(information + np.linalg.inv(prior)), np.float64)


def _matched(
    index_at: Callable[[Floats], tuple[float, Floats]],
    recorded: float,
    logs: Floats,
    covariance: Floats,
) -> Floats:
    """Move the logarithms the likeliest way, until an index is as recorded."""
    index, slopes = index_at(logs)
    if not (variance := slopes @ covariance @ slopes) > 0:
        return logs
    whole_way = np.sign(recorded - index) * INTERVAL * covariance @ slopes / np.sqrt(variance)

    def miss(share: float) -> float:
        return index_at(logs + share * whole_way)[0] - recorded

    shares = np.linspace(0, 1, 9)
    misses = np.array(list(map(miss, shares)))
    if len(passed := np.flatnonzero(misses * misses[0] < 0)):
        return np.asarray(logs + brentq(miss, 0, shares[passed[0]]) * whole_way)
    return np.asarray(logs + shares[abs(misses).argmin()] * whole_way)


def _solve(moments_at: Callable[[Floats], _Moments], prior: Floats) -> tuple[Floats, float, Floats]:
    """Return the logarithms, the buses' scatter, and the information in the record.

    The unknowns are the first columns of the slopes. A record that strays further from the fit
    than chance explains gives less information in proportion, which widens the intervals.
    """
    precision, logs = np.linalg.inv(prior), np.zeros(len(prior))
    moments = moments_at(logs)
    for _ in range(2):  # The first round's scatter includes the error of the starting rates.
        scatter, last, pace = moments.likeliest_scatter(), np.zeros(len(logs)), 1.0
        for _ in range(MOST_STEPS):
            slopes = moments.slopes[:, : len(logs)]
            weighted = moments.solver(scatter).solve(slopes).T
            pull = weighted @ moments.residual - precision @ logs
            step = np.linalg.solve(weighted @ slopes + precision, pull)
            # The hours have a kink wherever a repair ends just as switching does.
            pace = pace / 2 if step @ last < 0 else min(1.2 * pace, 1.0)
            last = step * pace / max(abs(step).max(), 1)
            if abs(last).max() < TOLERANCE:
                break
            moments = moments_at(logs := logs + last)
    solver = moments.solver(scatter)
    straying = max(moments.residual @ solver.solve(moments.residual) / len(moments.residual), 1)
    return logs, scatter, moments.slopes.T @ solver.solve(moments.slopes) / straying


class _Model:
    """Each row is an observation less the one before it. An event reaches a stretch of neighbours,
    so this leaves the covariance sparse, and changes no estimate.
    """

    def __init__(self, events: Events, kind: Ints) -> None:
        self.events, seen = events, events.observations
        count = len(seen)
        self._less = (sparse.eye_array(count) - sparse.eye_array(count, k=-1)).tocsr()
        self._by_years = self._less @ sparse.diags_array(seen.years**-0.5)
        self._own = self._by_years @ sparse.diags_array(seen.scatter_share**0.5)
        self._scatter = (self._own @ self._own.T).tocsc()
        # Only the differences within a feeder can show that single buses stray more than chance
        # has it. With none to go by, a free scatter would explain away those between feeders.
        saifi = max(seen.customer_share @ seen.interruptions, LEAST_SAIFI)
        self._most_scatter = saifi if seen.is_by_feeder else MOST_SCATTER
        self._groups = len(kind)
        # Faults at low voltage reach one bus at a time, so their noise is part of the scatter.
        self._is_shared = kind[events.group] != LOW_VOLTAGE
        self._hit = self._spread(np.ones(len(events.event)))

    def counts(self, rate_logs: Floats) -> _Moments:
        """Return the moments of the numbers of interruptions."""
        events, per_year = self.events, self._per_year(rate_logs)
        slopes = self._by_group(per_year[events.event])
        residual = self._less @ events.observations.interruptions - slopes.sum(axis=1)
        covariance = (self._hit * per_year) @ self._hit.T
        return _Moments(residual, slopes, covariance, self._scatter, self._most_scatter)

    def hours(self, rate_logs: Floats, count_scatter: float, repair_logs: Floats) -> _Moments:
        """Return the moments of the numbers and then the hours, by repair times and then rates."""
        events, counts = self.events, self.counts(rate_logs)
        per_year, (off_h, until_repair_h) = self._per_year(rate_logs), self._off_h(repair_logs)
        by_rate, by_repair = (
            self._by_group(per_year[events.event] * hours) for hours in (off_h, until_repair_h)
        )
        residual = self._less @ events.observations.hours - by_rate.sum(axis=1)
        # The columns are independent causes of variation: how many events there are, how long each
        # one's repair and switching take, and the interruptions of single buses.
        repair = self._spread(REPAIR_VARIATION * until_repair_h)
        switching = self._spread(SWITCHING_VARIATION * (off_h - until_repair_h))
        typical_h = events.other_h
        causes = sparse.block_array(
            [
                [self._hit, None, None, self._own],
                [self._spread(off_h), repair, switching, typical_h * self._own],
            ]
        ).tocsr()
        variances = np.r_[np.tile(per_year, 3), np.full(len(residual), count_scatter)]
        return _Moments(
            np.r_[counts.residual, residual],
            np.block([[np.zeros_like(by_repair), counts.slopes], [by_repair, by_rate]]),
            (causes * variances) @ causes.T,
            sparse.block_diag([0 * self._scatter, typical_h**2 * self._scatter], "csc"),
            self._most_scatter,
        )

    def saifi(self, rate_logs: Floats) -> tuple[float, Floats]:
        """Return the network's SAIFI, and its slopes."""
        parts = self._mean(rate_logs, 1.0)
        return float(parts.sum()), parts

    def saidi_h(self, rate_logs: Floats, repair_logs: Floats) -> tuple[float, Floats]:
        """Return the network's SAIDI, and its slopes by the repair times."""
        off_h, until_repair_h = self._off_h(repair_logs)
        return float(self._mean(rate_logs, off_h).sum()), self._mean(rate_logs, until_repair_h)

    def _per_year(self, rate_logs: Floats) -> Floats:
        return self.events.per_year * np.exp(rate_logs[self.events.group])

    def _off_h(self, repair_logs: Floats) -> tuple[Floats, Floats]:
        """Return each entry's hours off, and the same with 0 where switching ends them."""
        events = self.events
        repair_h = (events.repair_hours * np.exp(repair_logs[events.group]))[events.event]
        off_h = np.minimum(events.reach.wait_h, repair_h.clip(events.shortest_h))
        return off_h, np.where(events.reach.wait_h > repair_h, off_h, 0)

    def _mean(self, rate_logs: Floats, values: Floats | float) -> Floats:
        """Add up a value of each entry over a year, for the mean customer, by group."""
        events, reach = self.events, self.events.reach
        weights = events.observations.customer_share[reach.observation] * reach.share
        parts = weights * values * self._per_year(rate_logs)[events.event]
        return np.bincount(events.group[events.event], parts, self._groups).astype(np.float64)

    def _spread(self, values: Floats) -> sparse.csr_array:
        """Return, by row and event, what one more such event in a year adds to the noise."""
        events = self.events
        entries = (
            values * self._is_shared[events.event] * events.reach.share,
            (events.reach.observation, events.event),
        )
        shape = len(events.observations), len(events.group)
        return self._by_years @ sparse.csr_array(entries, shape)

    def _by_group(self, values: Floats) -> Floats:
        """Add up a value of each entry, by row and group."""
        events, count = self.events, len(self.events.observations)
        cells = events.reach.observation * self._groups + events.group[events.event]
        sums = np.bincount(cells, values * events.reach.share, count * self._groups)
        return np.diff(sums.reshape(count, self._groups), axis=0, prepend=0)
