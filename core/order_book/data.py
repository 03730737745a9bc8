"""The data that a book is made from: what each entry depends on, and how two versions differ."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from core.network.build import to_tables
from core.network.faults import Faults, isolate
from core.network.feeders import feeders_in, trunk_branches
from core.network.graph import label_nodes
from core.network.model import Flags, Network
from core.network.schema import FITTED_COLUMNS, RECORD_COLUMNS, SCHEMA, Cell, cell_text
from core.network.tables import NO_TYPES
from core.outage.options import SwitchingOptions
from core.outage.outage import Outage
from core.reports.order_facts import has_customers
from core.restoration.studied.cut import CutRegion, FeederMap, can_be_cut
from core.switching.order.readings import readings_of
from core.text import as_typed, joined, listing, tr
from core.utility.kept import key_of

#: No order depends on these. The settings reach an order as its options, and a conductor type as
#: the cells of its branches.
_IDLE_TABLES = ("levels", "settings", "conductor_types")
_IDLE_COLUMNS = ("failures_per_year", "fault_indicator", *FITTED_COLUMNS, *RECORD_COLUMNS[2:])
#: The tables whose rows belong to a bus, with the columns that name it.
_AT_BUS = {
    "buses": ("id",),
    "branches": ("from_bus", "to_bus"),
    "generators": ("bus",),
    "demand_response": ("bus",),
}
Row = dict[str, Cell]
#: By table and id: the cells that differ from their defaults.
Rows = dict[str, dict[str, Row]]


class Difference(NamedTuple):
    text: str
    buses: tuple[str, ...]  # where it is; with none, it may concern any entry


@dataclass(frozen=True, eq=False)
class Data:
    """It does not depend on the order of the rows, nor on the format that they were read from."""

    rows: Rows

    @classmethod
    def of(cls, network: Network, with_profiles: bool) -> "Data":
        tables, rows = to_tables(replace(network, conductor_types=NO_TYPES)), Rows()
        for name in (name for name in SCHEMA if name not in _IDLE_TABLES):
            defaults = {c.name: c.default for c in SCHEMA[name] if c.name not in _IDLE_COLUMNS}
            defaults |= dict.fromkeys(network.extras.get(name, {}), "")
            key, rows[name] = SCHEMA[name][0].name, {}
            for record in tables[name].records():
                cells = ((column, record.get(column)) for column in defaults)
                rows[name][str(record[key])] = {
                    column: _rounded(cell)
                    for column, cell in cells
                    if cell is not None and cell != defaults[column]
                }
        if with_profiles and (profiles := network.profiles):
            clock = profiles.clock.tobytes()
            rows["profiles"] = {
                name: {"factors": _digest(clock + profiles.factors[:, at].tobytes()).hex()}
                for at, name in enumerate(profiles.names)
            }
        return cls(rows)

    @cached_property
    def version(self) -> str:
        """Eight characters, which every page shows."""
        return key_of(self.rows)[:8]

    def buses_of(self, table: str, row: Row) -> tuple[str, ...]:
        if table == "switches":
            table, row = "branches", self.rows["branches"][str(row["branch"])]
        return tuple(str(row[column]) for column in _AT_BUS.get(table, ()))

    def since(self, old: "Data") -> Iterator[Difference]:
        for table in sorted(self.rows.keys() & old.rows.keys()):
            now, then = self.rows[table], old.rows[table]
            for name in (name for name in now | then if now.get(name) != then.get(name)):
                buses = self.buses_of(table, now[name]) if name in now else ()
                buses += old.buses_of(table, then[name]) if name in then else ()
                change = _change(table, then.get(name), now.get(name))
                yield Difference(f"{table} {name}: {change}", buses)

    def shares_with(self, other: "Data", columns: tuple[str, ...]) -> float:
        """Return the share of the smaller one's branches that are alike in these columns."""
        ours, theirs = (
            {tuple(map(row.get, columns)) for row in each.rows["branches"].values()}
            for each in (self, other)
        )
        return len(ours & theirs) / max(min(len(ours), len(theirs)), 1)


class Dependencies:
    """Digests that stay the same for as long as an entry cannot have changed."""

    def __init__(self, feeders: FeederMap, data: Data, options: SwitchingOptions) -> None:
        self._feeders, self._options = feeders, options
        network, horizon = feeders.outage.network, feeders.outage.horizon
        #: By bus: the sum of the digests of the rows at it, for its plans and for their words.
        self._plans, self._words = np.zeros((2, len(network.buses)), np.uint64)
        shared = {}
        for table, rows in data.rows.items():
            if table not in (*_AT_BUS, "switches"):
                shared[table] = rows
                continue
            known = {column.name for column in SCHEMA[table]} - {"x", "y", *RECORD_COLUMNS}
            for name, row in rows.items():
                at = [network.buses.index[bus] for bus in data.buses_of(table, row)]
                self._plans[at] += _number([table, {c: x for c, x in row.items() if c in known}])
                self._words[at] += _number([name, {c: x for c, x in row.items() if c not in known}])
        self._add_what_follows(network)
        if options.crews:  # Their journeys go by coordinates and lengths.
            self._plans += self._words
        facts = network.model, has_customers(network), network.devices.have_settings
        self._shared = key_of(shared, facts, horizon and horizon.period.time(0))
        self._known: dict[bytes, tuple[str, str]] = {}

    def of(self, faults: Faults) -> tuple[str, str]:
        """Return the digest for an entry's plan, and that for its words."""
        depended_on = buses_depended_on(self._feeders, faults, self._options)
        if (key := _digest(depended_on.tobytes())) not in self._known:
            own = int(self._plans[depended_on].sum()), self._shared, self._of_the_rest(depended_on)
            self._known[key] = key_of(own), key_of(int(self._words[depended_on].sum()))
        return self._known[key]

    def _add_what_follows(self, network: Network) -> None:
        """What is a busbar, a trunk or a feeder's name can depend on rows that are far away."""
        feeders, start = feeders_in(network), network.branches.from_bus
        trunks = np.bincount(start, trunk_branches(network), len(network.buses))
        self._plans += (feeders.busbar + 2 * trunks).astype(np.uint64)
        for name, head in zip(feeders.name, feeders.head.tolist(), strict=True):
            ends = np.array([start[head], network.branches.to_bus[head]])
            self._plans[ends[~feeders.busbar[ends]]] += _number(name)

    def _of_the_rest(self, depended_on: Flags) -> list[Any]:
        """Each step gives the extremes of the whole network, and a source's rating is shared."""
        outage = self._feeders.outage
        network, flow = outage.network, outage.normal_flow
        outside = ~(depended_on[network.branches.from_bus] & depended_on[network.branches.to_bus])
        rest = replace(flow, i_a=flow.i_a * outside, supplied=flow.supplied & ~depended_on)
        rated = depended_on[network.sources.bus] & np.isfinite(network.sources.max_kva)
        kva = flow.source_kva[rated]
        figures = [*readings_of(network, rest).values(), *kva.real.tolist(), *kva.imag.tolist()]
        return (
            []
            if depended_on.all()
            else [f"{x:.7g}" if isinstance(x, float) else x for x in figures]
        )


def buses_depended_on(feeders: FeederMap, faults: Faults, options: SwitchingOptions) -> Flags:
    """Return the buses whose data can bear on the plan for a fault.

    Per phase, sources have an impedance, so no feeder is apart. Crews may come from anywhere.
    """
    outage = feeders.outage
    network, has_ratings = outage.network, np.isfinite(outage.rated.source_kva).any()
    by_hour = outage.horizon is not None and (has_ratings or not can_be_cut(network))
    if network.per_phase or options.crews or by_hour or _trips_a_source(outage, faults):
        return np.ones(len(network.buses), bool)
    return _around(feeders, tuple(np.unique(feeders.label[feeders.near(faults)]).tolist()))


def _trips_a_source(outage: Outage, faults: Faults) -> bool:
    """Its other feeders go off too. In a network that is cut, no plan looks beyond the cut."""
    if can_be_cut(outage.network):
        return False
    return faults.supply_lost or bool(
        isolate(outage.network, faults, movable=outage.movable).tripped_sources.any()
    )


@lru_cache(maxsize=64)
def _around(feeders: FeederMap, labels: tuple[int, ...]) -> Flags:
    """A source holds its voltage, so its feeders meet only through ties and in its rating."""
    network, near = feeders.outage.network, np.isin(feeders.label, labels)
    if can_be_cut(network):
        region = feeders.around(near)
        return region.masks["buses"] if isinstance(region, CutRegion) else near | True
    start, end, apart = network.branches.from_bus, network.branches.to_bus, near & False
    apart[network.sources.bus[np.isinf(network.sources.max_kva)]] = True
    joins = ~apart[start] & ~apart[end]
    part = label_nodes(len(near), start[joins], end[joins])
    depended_on = np.isin(part, part[near])
    inside = depended_on & ~apart
    depended_on[np.r_[start[inside[end]], end[inside[start]]]] = True
    return depended_on


def option_differences(now: Mapping[str, Any], then: Mapping[str, Any]) -> list[Difference]:
    changed = (flag for flag in now if flag in then and now[flag] != then[flag])
    return [Difference(_from_to(flag, then[flag], now[flag]), ()) for flag in changed]


def _change(table: str, then: Row | None, now: Row | None) -> str:
    if then is None or now is None:
        return tr("added") if then is None else tr("removed")
    if table not in SCHEMA:
        return tr("changed")
    defaults = {column.name: column.default for column in SCHEMA[table]}
    changed = [column for column in then | now if then.get(column) != now.get(column)]
    texts = (_from_to(c, (defaults | then).get(c), (defaults | now).get(c)) for c in changed[:3])
    return joined([*texts, "…" * (len(changed) > 3)], ", ")


def _from_to(name: str, *cells: Any) -> str:
    def shown(cell: Any) -> str:
        if isinstance(cell, bool):
            return tr("yes") if cell != name.startswith("--no-") else tr("no")
        if isinstance(cell, list):
            return listing(cell, 4) or tr("not set")
        if isinstance(cell, float):
            return as_typed(float(f"{cell:.6g}")) if np.isfinite(cell) else tr("not set")
        return cell_text(cell)[:40] or tr("not set")

    return f"{name} {shown(cells[0])} → {shown(cells[1])}"


def _rounded(cell: Cell) -> Cell:
    """A number may lose its last digits on the way through another format."""
    return float(f"{cell:.11g}") if isinstance(cell, float) else cell


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()[:8]


def _number(data: object) -> np.uint64:
    return np.uint64(int.from_bytes(_digest(json.dumps(data, sort_keys=True).encode())))
