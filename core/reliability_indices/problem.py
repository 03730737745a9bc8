"""From what each fault does to the indices of a year."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from core.errors import InputError
from core.network.model import Floats, Ints, Network
from core.network.topology import trace
from core.outage.outage import Outage
from core.reliability_indices.levels import levels_of
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.rates import rates_of
from core.reliability_indices.result import Indices, Saving, Year
from core.reliability_indices.waits import Runs, Waits
from core.screening.problem import list_cases
from core.screening.search import FaultPlanner
from core.text import tr


class Yearly(NamedTuple):
    """By failing element and run."""

    interruptions: Floats
    hours: Floats
    short: Floats


def check_inputs(network: Network, options: ReliabilityOptions) -> None:
    """Before the kernels load."""
    rates_of(network, options)
    if not np.nansum(network.buses.customers[trace(network).supplied]):
        text = tr(
            "{network} has no customers, and the indices are means over them. Fill in the buses' "
            "column 'customers'.",
            network=network.name,
        )
        raise InputError(text)
    levels_of(network, options)


class Problem:
    """`customers` and each survey's `kw` are running totals over the places of `Runs`."""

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
        #: By case: its failing buses and branches.
        self.nodes: list[Ints] = np.split(nodes, np.flatnonzero(np.diff(case_of[nodes])) + 1)
        self.customers = self._running(np.nan_to_num(network.buses.customers))
        self.kw = [self._running(_mean_kw(each.outage)) for each in planner.feeders]

    def _running(self, by_bus: Floats) -> Floats:
        return np.r_[0, np.cumsum(by_bus[self.tree.order])]

    def yearly(self, nodes: Ints, runs: Runs) -> Yearly:
        """Nobody waits for switching once the repair is done."""
        rate = self.rates.per_year[nodes, None]
        hours = np.minimum(runs[:, 2] / 60, self.rates.repair_hours[nodes, None])
        counts = 60 * hours >= self.options.short_minutes - 1e-9
        return Yearly(rate * counts, rate * counts * hours, rate * ~counts)

    def indices(self, survey: int, nodes: Ints, runs: Runs) -> Floats:
        """By failing element: what it adds to the year's `Indices` at a survey's level."""
        first, end = runs[:, :2].astype(np.int64).T
        share = (self.customers[end] - self.customers[first]) / self.customers[-1]
        kw, found = self.kw[survey][end] - self.kw[survey][first], self.yearly(nodes, runs)
        return np.c_[
            found.interruptions @ share, found.hours @ share, found.hours @ kw, found.short @ share
        ]

    def year(self, factor: int, found: Mapping[tuple[int, int], Waits]) -> Year:
        """At the first or the second load factor."""
        count = len(self.tree.order)
        by_place, causes = np.zeros((4, count)), np.zeros((len(self.rates.per_year), 4))
        saved: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(4))
        levels, transfers, shed_kwh = [], 0.0, 0.0
        for survey, level in enumerate(self.levels, factor * len(self.levels)):
            steps, total = np.zeros((count + 1, 3)), np.zeros(4)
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
            interruptions, hours, short = np.cumsum(steps[:-1], axis=0).round(12).clip(0).T
            by_place += level.share * np.array(
                [interruptions, hours, hours * np.diff(self.kw[survey]), short]
            )
            levels.append((level.name, level.share, Indices(*total.tolist())))
        by_bus = np.zeros((len(self.network.buses), 4))
        by_bus[self.tree.order] = by_place.T
        savings = (Saving(*key, float(each[1]), float(each[2])) for key, each in saved.items())
        return Year(
            self.options.load_factors[factor],
            by_bus,
            causes,
            tuple(levels),
            tuple(sorted(savings, key=lambda each: (-each.saidi_h, -each.ens_kwh, each.id))),
            float(transfers),
            float(shed_kwh),
        )


def _mean_kw(outage: Outage) -> Floats:
    if horizon := outage.horizon:
        return np.asarray(horizon.weights @ horizon.demand.load_kva[: horizon.count].real.clip(0))
    return outage.load_kva.real.clip(0)
