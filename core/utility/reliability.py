"""Reliability of a utility: what is kept of each group, and how the groups add up.

A record holds *sums*: the four `Indices`, with those that are means multiplied by their customers.
Sums add up over groups. A fault may also interrupt the customers of another group, as one on a
shared busbar does, so a record says what its faults do to each owner and to each foreign bus.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from core.codec import decode, encode
from core.formats.history import feeder_called
from core.monitor import Monitor
from core.network.feeders import feeders_in
from core.network.model import Flags, Floats, Network
from core.network.topology import trace
from core.reliability_indices.fitted import FittedKind
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.rates import fitted_note
from core.reliability_indices.record import Comparison, combined, recorded_customers
from core.reliability_indices.result import BUS_KEYS, Indices, ReliabilityResult, Year
from core.reliability_indices.study import solve
from core.text import listing, tr
from core.utility.result import MOST_RANKED, Outcome, Row, UtilityResult


def _weights(customers: Floats | float) -> Floats:
    """Energy is a sum already."""
    return np.stack([customers, customers, np.ones_like(customers), customers], axis=-1)


def _means(sums: Sequence[float] | Floats, customers: float) -> Indices:
    return Indices(*(np.array(sums) / _weights(customers or 1.0)).tolist())


def tables_of(
    network: Network,
    options: ReliabilityOptions,
    monitor: Monitor,
    owner: np.ndarray,
    is_own: Flags,
) -> dict[str, Any]:
    """Study a group in which only its own elements fail, and only its own buses have a record."""
    buses, count = network.buses, len(network.buses)
    branches, (own, own_branches) = network.branches, np.split(is_own, [count])
    if not is_own.all():
        rates = np.where(own_branches, branches.failures_per_year, 0.0)
        bus_rates = np.where(own, buses.failures_per_year, 0.0)
        network = replace(
            network,
            buses=replace(buses, failures_per_year=bus_rates, fic=np.where(own, buses.fic, np.nan)),
            branches=replace(branches, failures_per_year=rates),
        )
    result = solve(network, options, monitor, own=own)
    customers = np.nan_to_num(buses.customers) * trace(network).supplied
    tables: dict[str, Any] = {
        "summary": {
            "customers": float(customers[own].sum()),
            "assumed": result.assumed,
            "fitted": result.fitted,
            "has_record": result.record() is not None,
            "notes": result.notes,
            "years": [],
        },
        "buses": {"id": buses.named(own), "customers": customers[own].tolist()},
    }
    tables["fit"] = encode(result.fit.kinds if result.fit else ())
    tables["record"] = _record_table(result, own)
    for at, year in enumerate(result.years):
        foreign = ~own & year.by_bus.any(axis=1)
        sums, names = year.by_bus * _weights(customers), owner[:count]
        seen = {
            name: sums[names == name].sum(axis=0).tolist() for name in set(names[own | foreign])
        }
        transfers = year.transfers * float(customers.sum())
        other = (_weights(float(customers.sum())) * year.other).tolist()
        tables["summary"]["years"].append(
            {"seen": seen, "transfers": transfers, "shed_kwh": year.shed_kwh, "other": other}
        )
        tables[f"buses {at}"] = year.by_bus[own].tolist()
        tables[f"foreign {at}"] = dict(
            zip(buses.named(foreign), year.by_bus[foreign].tolist(), strict=True)
        )
        tables[f"feeders {at}"] = list(_feeders(network, sums, customers, own))
        tables |= {f"{k} {at}": rows for k, rows in _rankings(result, year, customers).items()}
    return tables


def _record_table(result: ReliabilityResult, own: Flags) -> dict[str, Any]:
    """Keep the group's comparisons, and where each of its buses counts in them."""
    network = result.network
    feeders, customers = feeders_in(network), recorded_customers(network)
    of_bus, rows = feeders.of_buses(trace(network)), np.flatnonzero((customers > 0) & own)
    names = np.array([*feeders.name, ""], object)
    records = result.feeder_records() | {"": result.record(of_bus < 0)}
    return {
        "feeders": encode({name: record for name, record in records.items() if record}),
        "buses": {network.buses.id[bus]: [names[of_bus[bus]], customers[bus]] for bus in rows},
    }


def _feeders(network: Network, sums: Floats, customers: Floats, own: Flags) -> Iterator[list[Any]]:
    """Yield each one's name and first branch, its customers in this group, and its sums."""
    feeders = feeders_in(network)
    of_bus = feeders.of_buses(trace(network))
    for at, (name, head) in enumerate(zip(feeders.name, feeders.head.tolist(), strict=True)):
        count, total = float(customers[own & (of_bus == at)].sum()), sums[of_bus == at].sum(axis=0)
        if count or total.any():
            yield [name, network.branches.id[head], count, total.tolist()]


def _rankings(result: ReliabilityResult, year: Year, customers: Floats) -> dict[str, Any]:
    weights = _weights(float(customers.sum()))
    causes = [[kind, name, (weights * each).tolist()] for kind, name, each in result.causes(year)]
    return {
        "causes": causes,
        "worst causes": causes[:MOST_RANKED],
        "levels": [[name, share, (weights * each).tolist()] for name, share, each in year.levels],
        "savings": [
            [each.kind, each.id, [0, each.saidi_h * weights[1], each.ens_kwh, 0]]
            for each in year.savings
        ],
    }


class Part(NamedTuple):
    """A feeder, a cause or a saving."""

    outcome: Outcome
    kind: str  # or a feeder's name
    id: str
    indices: Indices
    customers: float = 0.0


@dataclass(frozen=True, eq=False)
class UtilityReliability(UtilityResult):
    """Means are over the customers of the finished groups."""

    @cached_property
    def customers(self) -> float:
        return float(sum(each.summary["customers"] for each in self.finished))

    @property
    def assumed(self) -> bool:
        return any(each.summary["assumed"] for each in self.finished)

    @property
    def fitted(self) -> bool:
        return any(each.summary["fitted"] for each in self.finished)

    @property
    def notes(self) -> list[str]:
        notes, found = super().notes, tuple(name for _, name, _ in self.feeder_records)
        if self.fitted:
            notes.insert(0, fitted_note())
        if unknown := [n for n in self.request.history if feeder_called(n, found) is None]:
            text = tr(
                "Feeders of the record that no finished group has: {names}.", names=listing(unknown)
            )
            notes.append(text)
        return notes

    @cached_property
    def _records(self) -> list[tuple[Outcome, str, Comparison]]:
        """The comparison of each feeder. Customers on a group's busbars have an empty name."""
        parts = defaultdict(list)
        for outcome in (each for each in self.finished if each.summary["has_record"]):
            table = self.kept.read(outcome.group.key, "record")
            added: dict[str, Floats] = defaultdict(lambda: np.zeros(2))
            for foreign in self._foreign(outcome, 0):
                for bus in foreign.keys() & table["buses"].keys():
                    name, customers = table["buses"][bus]
                    added[name] += customers * np.array(foreign[bus][:2])
            for name, record in decode(dict[str, Comparison], table["feeders"]).items():
                record = record.plus(added[name] / record.customers)
                parts[outcome.group.model.path, name].append((outcome, record))
        return [
            (max(own, key=lambda each: each[1].customers)[0], name, combined([r for _, r in own]))
            for (_, name), own in parts.items()
        ]

    @property
    def feeder_records(self) -> list[tuple[Outcome, str, Comparison]]:
        return [each for each in self._records if each[1]]

    @property
    def record(self) -> Comparison | None:
        """The record of all finished groups beside their indices at the first load multiplier."""
        return combined([each[2] for each in self._records]) if self._records else None

    def fits(self) -> Iterator[tuple[Outcome, FittedKind]]:
        """Yield the fitted values. Each group is fitted to its own record."""
        for outcome, rows in self.tables_named("fit"):
            yield from ((outcome, each) for each in decode(list[FittedKind], rows))

    def _foreign(self, outcome: Outcome, at: int) -> Iterator[dict[str, list[float]]]:
        """Yield, for each other group that reaches this one, what its faults do to each bus."""
        group = outcome.group
        reaching = (self._reaching.get((group.model.path, name), ()) for name in group.owners)
        for other in dict.fromkeys(o for each in reaching for o in each if o is not outcome):
            yield self.kept.read(other.group.key, f"foreign {at}")

    @cached_property
    def _reaching(self) -> dict[tuple[Path, str], list[Outcome]]:
        """By file and owner: the groups whose faults reach it."""
        found = defaultdict(list)
        for outcome in self.finished:
            for name in {name for year in outcome.summary["years"] for name in year["seen"]}:
                found[outcome.group.model.path, name].append(outcome)
        return found

    def _sums(self, outcome: Outcome, at: int) -> Floats:
        total, group = np.zeros(4), outcome.group
        for name in group.owners:
            for other in self._reaching.get((group.model.path, name), ()):
                total += other.summary["years"][at]["seen"].get(name, 0)
        return total

    def indices(self, at: int, outcome: Outcome | None = None) -> Indices:
        """Return what the customers of one group see, or those of all."""
        if outcome:
            return _means(self._sums(outcome, at), outcome.summary["customers"])
        return _means(sum((self._sums(o, at) for o in self.finished), np.zeros(4)), self.customers)

    def total(self, key: str, at: int) -> float:
        return float(sum(each.summary["years"][at][key] for each in self.finished))

    def buses(self, at: int) -> Iterator[tuple[str, str, list[float], float]]:
        """Yield each bus's group and id, what it sees in a year, and its customers."""
        for outcome, buses in self.tables_named("buses"):
            group, rows = outcome.group, self.kept.read(outcome.group.key, f"buses {at}")
            for foreign in self._foreign(outcome, at):
                rows = [
                    np.add(row, foreign[name]).tolist() if name in foreign else row
                    for name, row in zip(buses["id"], rows, strict=True)
                ]
            for name, row, customers in zip(buses["id"], rows, buses["customers"], strict=True):
                yield group.name, name, row, customers

    def feeders(self, at: int) -> list[Part]:
        """Those with customers, the worst first. Each goes under the group with most of them."""
        parts = defaultdict(list)
        for outcome, rows in self.tables_named(f"feeders {at}"):
            for name, head, customers, sums in rows:
                parts[outcome.group.model.path, name].append((customers, outcome, head, sums))
        found = []
        for (_, name), own in parts.items():
            if customers := sum(each[0] for each in own):
                _, outcome, head, _ = max(own, key=lambda each: each[0])
                indices = _means(np.sum([each[3] for each in own], axis=0), customers)
                found.append(Part(outcome, name, head, indices, customers))
        return sorted(found, key=lambda each: -each.indices.saidi_h)

    def causes(self, at: int, table: str = "causes") -> Iterator[Part]:
        """Yield what each element adds to the utility's indices: group by group, the most first."""
        for outcome, rows in self.tables_named(f"{table} {at}"):
            means = np.reshape([row[2] for row in rows], (-1, 4)) / _weights(self.customers or 1.0)
            for (kind, name, _), each in zip(rows, means.tolist(), strict=True):
                yield Part(outcome, kind, name, Indices(*each))

    def worst_causes(self, at: int) -> list[Part]:
        every = self.causes(at, "worst causes")
        return heapq.nlargest(MOST_RANKED, every, key=lambda each: each.indices[1:3])

    def savings(self, at: int) -> list[Part]:
        """A tie between two groups saves in both."""
        found: dict[tuple[Path, str, str], Part] = {}
        for part in self.causes(at, "savings"):
            if first := found.get(key := (part.outcome.group.model.path, part.kind, part.id)):
                part = first._replace(
                    indices=Indices(*np.add(first.indices, part.indices).tolist())
                )
            found[key] = part
        return sorted(found.values(), key=lambda each: each.indices[1:3], reverse=True)

    def lazy_json(self) -> dict[str, Any]:
        return super().lazy_json() | {
            "assumed": self.assumed,
            "fitted": self.fitted,
            "fit": [{"group": o.group.name, **each.to_json()} for o, each in self.fits()] or None,
            "record": (record := self.record) and record.to_json(),
            "feeder_records": [
                {"name": name, "group": outcome.group.name, **each.to_json()}
                for outcome, name, each in self.feeder_records
            ],
        }

    def _json_at(self, at: int) -> dict[str, Any]:
        totals = self.indices(at).to_json()
        other = (np.array(each.summary["years"][at]["other"]) for each in self.finished)
        savings = [
            {"group": o.group.name, "kind": k, "id": n, "saidi_h": i.saidi_h, "ens_kwh": i.ens_kwh}
            for o, k, n, i, _ in self.savings(at)
        ]
        return {
            **(totals if self.finished else dict.fromkeys(totals)),
            **super()._json_at(at),
            "customers": self.customers,
            "transfer_interruptions": self.total("transfers", at) / (self.customers or 1),
            "shed_kwh": self.total("shed_kwh", at),
            "other": _means(sum(other, np.zeros(4)), self.customers).to_json(),
            "buses": (
                {"id": name, "group": group, **dict(zip(BUS_KEYS, row, strict=True))}
                for group, name, row, _ in self.buses(at)
            ),
            "feeders": [
                {"id": head, "group": o.group.name, "name": name, "customers": count, **i.to_json()}
                for o, name, head, i, count in self.feeders(at)
            ],
            "causes": (
                {"kind": kind, "id": name, "group": outcome.group.name, **indices.to_json()}
                for outcome, kind, name, indices, _ in self.causes(at)
            ),
            "levels": (
                {"name": name, "group": outcome.group.name, "share": share, **indices.to_json()}
                for outcome, name, share, indices, _ in self.causes(at, "levels")
            ),
            "savings": savings if savings or self.request.chosen.get("savings") else None,
        }

    def _group_figures(self, outcome: Outcome, at: int) -> Row:
        if not outcome.summary:
            return dict.fromkeys(("customers", *Indices._fields, "caidi_h"))
        return {"customers": outcome.summary["customers"], **self.indices(at, outcome).to_json()}
