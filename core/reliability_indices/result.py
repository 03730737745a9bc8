"""What the reliability study finds."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from core.errors import InputError
from core.network.feeders import feeders_in
from core.network.model import Flags, Floats, Network
from core.network.topology import trace
from core.reliability_indices.fitted import Fit
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.rates import with_fit
from core.reliability_indices.record import Comparison, compare
from core.text import tr

#: The JSON keys for the columns of `Year.by_bus`.
BUS_KEYS = ("interruptions_per_year", "hours_per_year", "ens_kwh", "short_per_year")


class Indices(NamedTuple):
    """The indices of a year. `maifi` counts the short interruptions, which the others leave out."""

    saifi: float
    saidi_h: float
    ens_kwh: float
    maifi: float

    @property
    def caidi_h(self) -> float | None:
        return self.saidi_h / self.saifi if self.saifi else None

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"caidi_h": self.caidi_h}


NO_INDICES = Indices(0.0, 0.0, 0.0, 0.0)


class Saving(NamedTuple):
    """By how much the indices would rise without a tie, a contract or a generator."""

    kind: str
    id: str
    saidi_h: float
    ens_kwh: float


class Cause(NamedTuple):
    """An element, and what its failures add to the indices."""

    kind: str  # "bus" or "branch"
    id: str
    indices: Indices


@dataclass(frozen=True, eq=False)
class Year:
    """A year at one load multiplier. The columns of both arrays are those of `Indices`."""

    load_factor: float
    by_bus: Floats  # what each bus's customers see
    by_cause: Floats  # what each bus, then each branch, adds by failing
    levels: tuple[tuple[str, float, Indices], ...]  # with their shares of the year
    savings: tuple[Saving, ...]
    transfers: float  # for each customer: interruptions by an order, above the device that trips
    shed_kwh: float
    other: Indices = NO_INDICES  # what the interruptions that no element explains add

    @property
    def indices(self) -> Indices:
        return Indices(*(self.by_cause.sum(axis=0) + self.other).tolist())


@dataclass(frozen=True, eq=False)
class ReliabilityResult:
    network: Network
    options: ReliabilityOptions
    years: tuple[Year, ...]  # one for each load multiplier
    covered: float  # the share of all failures that was studied before it was stopped
    assumed: bool  # some rates come from the options
    notes: tuple[str, ...]
    seconds: float
    fitted: bool = False  # some rates come from a fit, whether made now or adopted earlier
    fit: Fit | None = None  # the one that was made now

    def fitted_network(self) -> Network:
        """Return the network with the fitted rates adopted. The entered ones stay in its tables."""
        if self.fit is None:
            raise InputError(tr("There are no fitted rates to adopt, since no fit was finished."))
        return with_fit(self.network, self.fit.by_node, self.fit.other)

    def record(self, among: Flags | bool = True) -> Comparison | None:
        """Set the record of some buses beside the indices at the first load multiplier."""
        if self.covered < 1:
            return None
        by_bus, before = self.years[0].by_bus, self.fit.before if self.fit else None
        return compare(self.network, among, *((before, by_bus) if self.fitted else (by_bus, None)))

    def feeder_records(self) -> dict[str, Comparison]:
        """Return the comparison for each feeder that has a record, by the feeder's name."""
        feeders = feeders_in(self.network)
        of_bus = feeders.of_buses(trace(self.network))
        found = ((name, self.record(of_bus == at)) for at, name in enumerate(feeders.name))
        return {name: record for name, record in found if record}

    def feeders(self, year: Year) -> list[tuple[str, float, Indices, str]]:
        """Return each feeder's name, customers, indices and first branch, the worst first."""
        customers, found = np.nan_to_num(self.network.buses.customers), []
        feeders = feeders_in(self.network)
        of_bus = feeders.of_buses(trace(self.network))
        for at in np.unique(of_bus[(of_bus >= 0) & (customers > 0)]).tolist():
            own = of_bus == at
            means = customers[own] @ year.by_bus[own] / customers[own].sum()
            indices = Indices(*means.tolist())._replace(ens_kwh=float(year.by_bus[own, 2].sum()))
            head = self.network.branches.id[feeders.head[at]]
            found.append((feeders.name[at], float(customers[own].sum()), indices, head))
        return sorted(found, key=lambda each: -each[2].saidi_h)

    def causes(self, year: Year) -> list[Cause]:
        """Return the elements that fail, beginning with those that add most to SAIDI."""
        buses, rows = self.network.buses, year.by_cause
        names = (*buses.id, *self.network.branches.id)
        return [
            Cause(
                "bus" if node < len(buses) else "branch", names[node], Indices(*rows[node].tolist())
            )
            for node in np.lexsort((-rows[:, 2], -rows[:, 1])).tolist()
            if rows[node].any()
        ]

    def to_json(self) -> dict[str, Any]:
        first, *second = map(self._year_json, self.years)
        return first | {
            "model": self.network.as_studied(self.options.balanced).model,
            "state": "normal",
            "compared": second[0] if second else None,
            "assumed": self.assumed,
            "fitted": self.fitted,
            "fit": self.fit and [each.to_json() for each in self.fit.kinds],
            "record": (record := self.record()) and record.to_json(),
            "feeder_records": [
                {"name": name, **each.to_json()} for name, each in self.feeder_records().items()
            ],
            "covered": self.covered,
            "notes": list(self.notes),
            "seconds": self.seconds,
        }

    def _year_json(self, year: Year) -> dict[str, Any]:
        buses = zip(self.network.buses.id, year.by_bus.tolist(), strict=True)
        totals = year.indices.to_json()
        return (totals if self.covered else dict.fromkeys(totals)) | {
            "load_factor": year.load_factor,
            "transfer_interruptions": year.transfers,
            "shed_kwh": year.shed_kwh,
            "other": year.other.to_json(),
            "buses": [{"id": name, **dict(zip(BUS_KEYS, row, strict=True))} for name, row in buses],
            "feeders": [
                {"id": head, "name": name, "customers": customers, **indices.to_json()}
                for name, customers, indices, head in self.feeders(year)
            ],
            "causes": [
                {"kind": c.kind, "id": c.id, **c.indices.to_json()} for c in self.causes(year)
            ],
            "levels": [{"name": n, "share": share, **i.to_json()} for n, share, i in year.levels],
            "savings": [each._asdict() for each in year.savings] if self.options.savings else None,
        }
