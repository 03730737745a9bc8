"""When each bus, transformer and priority customer is back after a storm, and what to publish."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.network.addresses import AREAS, own_text
from core.network.feeders import feeder_heads, feeders_in
from core.network.model import Network
from core.network.services import low_voltage_buses
from core.network.topology import trace
from core.reports.sheet import Heading, Sheet
from core.reports.storm_clock import StormClock
from core.storms.result import Back, StormResult
from core.text import listing, tr

#: A shorter interruption is on no list to publish.
BRIEF_MINUTES = 3.0


@dataclass(frozen=True)
class Notice:
    """Customers of one area who are told the same times."""

    area: str
    off_minute: float | None  # None if they are off already
    back_minute: float
    customers: float
    places: tuple[str, ...]  # streets, or else the ids of transformers and buses
    buses: tuple[int, ...]

    def to_json(self, clock: StormClock) -> dict[str, Any]:
        return {
            "area": str(self.area),
            "customers": self.customers,
            "off_from": clock.iso(self.off_minute),
            "back_by": clock.iso(self.back_minute),
            "places": list(self.places),
        }


def buses_back(result: StormResult) -> list[Back]:
    """Return every bus that was off, the first to be back first."""
    buses, minute = result.network.buses, result.back_minute
    rows = np.flatnonzero(~np.isnan(minute) & ~buses.internal)
    rows = rows[np.argsort(minute[rows], kind="stable")]
    columns = (values[rows].tolist() for values in (minute, result.customers, buses.priority))
    return list(map(Back, buses.ids(rows), *columns))


def back_sheet(title: str, name: str, rows: Sequence[Back], clock: StormClock) -> Sheet:
    headings = [
        *map(Heading, (name, tr("Back at"))),
        Heading(tr("After (min)"), 0),
        Heading(tr("Customers"), 0),
        Heading(tr("Priority"), 1),
    ]
    times = {minute: clock.short(minute) for minute in {each.minute for each in rows}}
    cells = [
        (id_, times[minute], minute if minute < np.inf else None, customers, priority)
        for id_, minute, customers, priority in rows
    ]
    return Sheet(title, headings, cells)


def buses_sheet(result: StormResult, clock: StormClock) -> Sheet:
    return back_sheet(tr("Buses"), tr("Bus"), buses_back(result), clock)


def transformers_sheet(result: StormResult, clock: StormClock) -> Sheet:
    return back_sheet(tr("Transformers"), tr("Transformer"), result.transformers, clock)


def priority_sheet(result: StormResult, clock: StormClock) -> Sheet:
    return back_sheet(tr("Priority customers"), tr("Bus"), result.priority_customers, clock)


def notices(result: StormResult, clock: StormClock) -> list[Notice]:
    """Return the list to publish. No time on it is earlier than the schedule's own.

    Customers who go off again later, for longer than a moment, are on it once more.
    """
    network, now, (rows, starts, ends) = result.network, result.problem.now_minute, result.spells
    told = (result.customers[rows] > 0) & (ends - starts >= BRIEF_MINUTES)
    tree, feeders = trace(network), feeders_in(network)
    transformer, feeder = feeder_heads(tree, ~low_voltage_buses(network)), feeders.of_buses(tree)
    by_feeder = [*(tr("Feeder {id}", id=name) for name in feeders.name), network.name]
    groups: dict[tuple[str, float | None, float], tuple[dict[str, None], dict[int, None]]] = {}
    for bus, start, end in zip(
        *(each[told].tolist() for each in (rows, starts, ends)), strict=True
    ):
        area, place = _area_and_place(network, bus, int(transformer[bus]))
        area = area or by_feeder[feeder[bus]]
        off = None if start <= now else max(clock.rounded(start, now, up=False), now)
        places, buses = groups.setdefault((area, off, clock.rounded(end, now)), ({}, {}))
        places[place] = buses[bus] = None
    found = (
        Notice(*key, float(result.customers[list(buses)].sum()), tuple(places), tuple(buses))
        for key, (places, buses) in groups.items()
    )
    return sorted(found, key=lambda each: (each.area, each.back_minute, each.off_minute or 0))


def _area_and_place(network: Network, bus: int, transformer: int) -> tuple[str, str]:
    """Return the area and the place to publish for a bus.

    Below a transformer, a bus's own address is a customer's, and is never published.
    """
    table, row = ("branches", transformer) if transformer >= 0 else ("buses", bus)
    name = network.branches.id[row] if transformer >= 0 else network.buses.id[row]
    if not network.extras:
        return "", name
    area = own_text(network, "buses", bus, AREAS) or own_text(network, table, row, AREAS)
    return area, own_text(network, table, row) or name


def public_sheet(
    found: Sequence[Notice], time: Callable[[float], str], most_places: int = 500
) -> Sheet:
    """Return the list to publish. `time` puts a minute into words."""
    has_later = any(each.off_minute is not None for each in found)
    headings = [
        Heading(tr("Area")),
        Heading(tr("Customers"), 0),
        *[Heading(tr("Goes off later"))] * has_later,
        *map(Heading, (tr("Expected back by"), tr("Places"))),
    ]
    rows = [
        (
            each.area,
            each.customers,
            *[None if each.off_minute is None else time(each.off_minute)] * has_later,
            time(each.back_minute),
            listing(each.places, most_places),
        )
        for each in found
    ]
    return Sheet(tr("List to publish"), headings, rows)
