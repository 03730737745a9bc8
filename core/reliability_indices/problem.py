"""Adds up what each fault does to the customers, to give the indices of a year."""

from collections import defaultdict
from collections.abc import Mapping
from copy import copy
from typing import NamedTuple, Self

import numpy as np

from core.errors import InputError
from core.network.model import Floats, Ints, Network
from core.network.topology import trace
from core.outage.outage import Outage
from core.reliability_indices.levels import levels_of
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.rates import rates_in_use, rates_of
from core.reliability_indices.record import require_record
from core.reliability_indices.result import Indices, Saving, Year
from core.reliability_indices.waits import Runs, Waits
from core.screening.problem import list_cases
from core.screening.search import FaultPlanner
from core.text import tr


class Yearly(NamedTuple):
    """What each failing element does in a year to each run of buses."""

    interruptions: Floats
    hours: Floats
    short: Floats


def check_inputs(network: Network, options: ReliabilityOptions) -> None:
    """Raise `InputError` for bad data now, so that the user does not wait for the kernels."""
    rates_of(network, options)
    if not np.nansum(network.buses.customers[trace(network).supplied]):
        text = tr(
            "{network} has no customers, and the indices are means over them. Fill in the buses' "
            "column 'customers'.",
            network=network.name,
        )
        raise InputError(text)
    levels_of(network, options)
    if options.is_fit:
        require_record(network)


class Problem:
    """The faults to plan, with their rates and the customers and load that they can interrupt.

    A *survey* plans every fault at one level of load. `customers`, and each survey's `kw`, are
    running totals over the positions that `Runs` use.
    """

    def __init__(
        self, network: Network, options: ReliabilityOptions, planner: FaultPlanner
    ) -> None:
        self.network, self.options, self.tree = network, options, trace(network)
        self.rates, self.levels = rates_of(network, options), levels_of(network, options)
        failing = self.rates.per_year > 0
        self.cases, case_of = list_cases(planner.feeders[0], "all", options.feeder, failing)
        if not self.cases:
            raise InputError(tr("Nothing on those feeders has a failure rate."))
        nodes = np.argsort(case_of, kind="stable")[(case_of < 0).sum() :]
        #: The failing buses and branches of each case, which all share one plan.
        self.nodes: list[Ints] = np.split(nodes, np.flatnonzero(np.diff(case_of[nodes])) + 1)
        self.customers = self._running(np.nan_to_num(network.buses.customers))
        self.kw = [self._running(_mean_kw(each.outage)) for each in planner.feeders]

    def with_rates_of(self, network: Network) -> Self:
        """Return the same faults with the rates of a fitted network. Their plans still hold."""
        changed = copy(self)
        changed.rates = rates_in_use(network, self.options)
        return changed

    def _running(self, by_bus: Floats) -> Floats:
        return np.r_[0, np.cumsum(by_bus[self.tree.order])]

    def yearly(self, nodes: Ints, runs: Runs) -> Yearly:
        """Each customer waits for switching or for the repair, whichever ends sooner."""
        rate = self.rates.per_year[nodes, None]
        hours = np.minimum(runs[:, 2] / 60, self.rates.repair_hours[nodes, None])
        counts = 60 * hours >= self.options.short_minutes - 1e-9
        return Yearly(rate * counts, rate * counts * hours, rate * ~counts)

    def indices(self, survey: int, nodes: Ints, runs: Runs) -> Floats:
        """Return what each failing element adds to the year's `Indices` at a survey's level."""
        first, end = runs[:, :2].astype(np.int64).T
        share = (self.customers[end] - self.customers[first]) / self.customers[-1]
        kw, found = self.kw[survey][end] - self.kw[survey][first], self.yearly(nodes, runs)
        return np.c_[
            found.interruptions @ share, found.hours @ share, found.hours @ kw, found.short @ share
        ]

    def other_indices(self, factor: int = 0) -> Floats:
        """Return what the interruptions that no element explains add to the year's `Indices`."""
        surveys = enumerate(self.levels, factor * len(self.levels))
        return sum((level.share * self._other_at(at) for at, level in surveys), np.zeros(4))

    def _other_at(self, survey: int) -> Floats:
        other = self.rates.other[self.tree.order]
        means = np.diff(self.customers) @ other / self.customers[-1]
        return np.r_[means, np.diff(self.kw[survey]) @ other[:, 1], 0]

    def year(self, factor: int, found: Mapping[tuple[int, int], Waits]) -> Year:
        """Add up the year at the first or the second load multiplier."""
        other = np.c_[self.rates.other[self.tree.order], np.zeros(len(self.tree.order))]
        count = len(self.tree.order)
        by_position, causes = np.zeros((4, count)), np.zeros((len(self.rates.per_year), 4))
        saved: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(4))
        levels, transfers, shed_kwh = [], 0.0, 0.0
        for survey, level in enumerate(self.levels, factor * len(self.levels)):
            steps, total = np.zeros((count + 1, 3)), self._other_at(survey)
            for index, nodes in enumerate(self.nodes):
                if (waits := found.get((survey, index))) is None:
                    continue
                own = self.indices(survey, nodes, waits.runs)
                causes[nodes] += level.share * own
                total += own.sum(axis=0)
                by_run = np.sum(self.yearly(nodes, waits.runs), axis=1).T
                steps[waits.runs[:, 0].astype(np.int64)] += by_run
                steps[waits.runs[:, 1].astype(np.int64)] -= by_run
                rate = level.share * self.rates.per_year[nodes]
                transfers += float(rate.sum()) * waits.transferred / self.customers[-1]
                shed_kwh += float(rate @ self.rates.repair_hours[nodes]) * waits.shed_kw
                for kind, name, runs in waits.without:
                    saved[kind, name] += level.share * (
                        self.indices(survey, nodes, runs) - own
                    ).sum(axis=0)
            caused = np.cumsum(steps[:-1], axis=0).round(12).clip(0)
            interruptions, hours, short = (caused + other).T
            by_position += level.share * np.array(
                [interruptions, hours, hours * np.diff(self.kw[survey]), short]
            )
            levels.append((level.name, level.share, Indices(*total.tolist())))
        by_bus = np.zeros((len(self.network.buses), 4))
        by_bus[self.tree.order] = by_position.T
        savings = (Saving(*key, float(each[1]), float(each[2])) for key, each in saved.items())
        return Year(
            self.options.load_factors[factor],
            by_bus,
            causes,
            tuple(levels),
            tuple(sorted(savings, key=lambda each: (-each.saidi_h, -each.ens_kwh, each.id))),
            float(transfers),
            float(shed_kwh),
            Indices(*self.other_indices(factor).tolist()),
        )


def _mean_kw(outage: Outage) -> Floats:
    if horizon := outage.horizon:
        return np.asarray(horizon.weights @ horizon.demand.load_kva[: horizon.count].real.clip(0))
    return outage.load_kva.real.clip(0)
