"""A network that an importer is putting together from another program's model."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain
from types import NoneType
from typing import Any

import numpy as np

from core.formats.geography import project
from core.formats.limits import check_shape
from core.formats.report import ImportReport, note
from core.network import guesses
from core.network.lengths import looks_geographic
from core.network.profiles import Profiles, mix_text
from core.network.schema import PROFILES, SCHEMA, Cell, Table, Tables
from core.text import as_typed, mark, tr

Record = dict[str, Any]
SQRT3 = math.sqrt(3)
ENDS = ("from", "to")
#: Fault currents are checked against these columns of `switches`.
SETTINGS = ("pickup_a", "earth_pickup_a", "breaking_ka")
#: Common fuse links (K, T and H) begin to melt at about this many times their rating.
LINK_MELTS_AT = 2.0


@dataclass(eq=False)
class Device:
    """A row of `switches`. It takes its `long_id` if something else has its id."""

    id: str
    long_id: str
    end: str
    kind: str
    closed: bool = True
    locked: bool = False
    max_a: float = math.inf
    more: Record = field(default_factory=dict)

    def fit_link(self, rating_a: float, melts_at: float | None = None) -> None:
        """Give a fuse its link, which may carry its rating and melts only well above it.

        `melts_at` is the least current on the link's curve, as a multiple of the rating, where the
        file has the curve. A lower `max_a`, such as the holder's, still holds. A rating that is
        zero or not finite is not known, and changes nothing.
        """
        if 0 < rating_a < math.inf:
            self.max_a = min(self.max_a, rating_a)
            self.more["pickup_a"] = rating_a * (melts_at or LINK_MELTS_AT)

    def record(self, branch: str) -> Record:
        return {
            "id": self.id,
            "branch": branch,
            "end": self.end,
            "kind": self.kind,
            "state": "closed" if self.closed else "open",
            "remote": "no" if self.kind == "fuse" else "yes",
            "locked": "yes" if self.locked else "no",
            "max_a": self.max_a,
            **self.more,
        }


@dataclass(eq=False, slots=True)
class Link:
    """A branch: `z_ohm` and the total shunt `y_us` are on the from side's nominal voltage.

    `devices`, if it has any, take the place of `closed`, `switch` and `switch_at`.
    """

    id: str
    from_bus: str
    to_bus: str
    z_ohm: complex = 0j
    y_us: complex = 0j
    max_a: float = math.inf
    ratio: float = 1.0
    shift_deg: float = 0.0
    closed: bool = True
    switch: str = "none"
    switch_at: str = "both"
    devices: list[Device] = field(default_factory=list)
    more: Record = field(default_factory=dict)

    def record(self) -> Record:
        return {
            "id": self.id,
            "from_bus": self.from_bus,
            "to_bus": self.to_bus,
            "r_ohm": self.z_ohm.real,
            "x_ohm": self.z_ohm.imag,
            "max_a": self.max_a,
            "state": "closed" if self.closed else "open",
            "switch": self.switch,
            "switch_at": self.switch_at,
            "b_us": self.y_us.imag,
            "g_us": self.y_us.real,
            "ratio": self.ratio,
            "shift_deg": self.shift_deg,
            **self.more,
        }


class Draft:
    """The rows of a network, which an importer adds one by one before it takes the `tables`."""

    def __init__(self, origin: str, report: ImportReport) -> None:
        self.origin, self.report = origin, report
        self.buses: dict[str, Record] = {}
        self.links: list[Link] = []
        self.sources: dict[str, Record] = {}
        self.generators: list[Record] = []
        self.settings: dict[str, Cell] = {}
        self.profiles: Profiles | None = None
        #: This gives, by bus, the kW and the kvar that each profile multiplies.
        self._followed: dict[str, tuple[dict[str, float], ...]] = defaultdict(lambda: ({}, {}))
        #: These are the rows of the per-phase tables. A record's `branch` is its `Link`.
        self.details: dict[str, list[Record]] = defaultdict(list)

    def add_bus(self, name: str, kv: float, **more: Any) -> str:
        """Add a bus, and return its id, which is `name` unless that is taken."""
        name = _unused(name, self.buses)
        self.buses[name] = {"id": name, "kv": kv, "p_kw": 0.0, "q_kvar": 0.0, **more}
        return name

    def kv(self, bus: str) -> float:
        return float(self.buses[bus]["kv"])

    def add_load(self, bus: str, kva: complex, is_steady: bool = True) -> None:
        """Add to a bus's load. For a load that is not steady, call `follow` too."""
        if is_steady:
            self.follow(bus, ("", kva.real), ("", kva.imag))
        self.buses[bus]["p_kw"] += kva.real
        self.buses[bus]["q_kvar"] += kva.imag

    def follow(self, bus: str, p: tuple[str, float], q: tuple[str, float]) -> None:
        """Say which profiles a load follows, each with the kW or kvar that it multiplies."""
        for sizes, (name, size) in zip(self._followed[bus], (p, q), strict=True):
            sizes[name] = sizes.get(name, 0) + size

    def add_to(self, bus: str, column: str, value: float) -> None:
        self.buses[bus][column] = self.buses[bus].get(column, 0.0) + value

    def add_generator(
        self, name: str, bus: str, kva: complex, max_kva: float, dispatchable: bool = False
    ) -> Record:
        record = {
            "id": name,
            "bus": bus,
            "max_kva": max(abs(kva), max_kva),
            "dispatchable": "yes" if dispatchable else "no",
            "p_kw": kva.real,
            "q_kvar": kva.imag,
        }
        self.generators.append(record)
        return record

    def add_idle_unit(self, name: str, bus: str) -> Record:
        """Add a generator that gives nothing. It can still be started, so a permit locks it out."""
        guesses.assume(record := self.add_generator(name, bus, 0j, 1.0), guesses.MAY_FEED)
        return record

    def take_voltage_limits(self, limits: Iterable[tuple[float, float]]) -> None:
        """Take the voltage limits that most buses have, since studies have only one pair."""
        counts = Counter(pair for pair in limits if 0 < pair[0] < pair[1] < 2)
        if counts:
            low, high = counts.most_common(1)[0][0]
            self.settings |= {"v_min": low, "v_max": high}
            self.report.assumed.append(
                tr(
                    "The file's usual voltage limits, {low} to {high} pu, hold for every bus.",
                    low=as_typed(low),
                    high=as_typed(high),
                )
            )

    def place_strays(self) -> None:
        """Put each bus with no coordinates on its nearest neighbour that has them."""
        queue, strays = [name for name, bus in self.buses.items() if "x" in bus], []
        neighbours = defaultdict(list)
        for link in self.links if 0 < len(queue) < len(self.buses) else ():
            neighbours[link.from_bus].append(self.buses[link.to_bus])
            neighbours[link.to_bus].append(self.buses[link.from_bus])
        for name in queue:
            for other in (other for other in neighbours[name] if "x" not in other):
                other |= {axis: self.buses[name][axis] for axis in "xy"}
                queue.append(other["id"])
                if other["id"] not in self.sources and other.get("internal") != "yes":
                    strays.append(other["id"])
        text = mark("Buses with no coordinates lie on a neighbour: {names}.")
        note(self.report.assumed, text, strays)
        self.project_if_geographic()

    def project_if_geographic(self) -> None:
        buses = self.buses.values()
        x, y = (np.array([bus.get(axis, math.nan) for bus in buses], float) for axis in "xy")
        if looks_geographic(x, y):
            for bus, east, north in zip(buses, *project(x, y), strict=True):
                bus |= {"longitude": bus.get("x"), "latitude": bus.get("y")}
                bus["x"], bus["y"] = float(east), float(north)
            self.report.assumed.append(
                tr("The coordinates are longitude and latitude; the map is in metres.")
            )

    def tables(self) -> Tables:
        self._make_ids_unique()
        self.report.account.mark_elements()
        for name, bus in self.buses.items() if self.profiles else ():
            if not (followed := self._followed.get(name)):
                continue
            p, q = mix_text(followed[0], bus["p_kw"]), mix_text(followed[1], bus["q_kvar"])
            if p or q:
                bus |= {"profile": p, "q_profile": "" if q == p or not bus["q_kvar"] else q or "1"}
        records = {
            "buses": list(self.buses.values()),
            "branches": [link.record() for link in self.links],
            "switches": [device.record(link.id) for link in self.links for device in link.devices],
            "sources": list(self.sources.values()),
            "generators": self.generators,
            "settings": [{"name": name, "value": value} for name, value in self.settings.items()],
        }
        for name, rows in self.details.items():
            records[name] = [r | {"branch": r["branch"].id} if "branch" in r else r for r in rows]
        tables = {name: self.table(name, rows) for name, rows in records.items()}
        return tables | ({PROFILES: Table(profiles=self.profiles)} if self.profiles else {})

    def _make_ids_unique(self) -> None:
        """Rename what has a taken id.

        A device may share that of its own branch, but of no other.
        """
        taken: dict[str, Link | None] = {}
        for link in self.links:
            link.id = _unused(link.id, taken)
            taken[link.id] = link
        for link in self.links:
            for device in link.devices:
                if taken.get(device.id, link) is not link:
                    device.id = _unused(device.long_id, taken)
                taken[device.id] = None

    def table(self, name: str, records: list[Record]) -> Table:
        origin = tr("{file}, {table}", file=self.origin, table=name)
        required = [column.name for column in SCHEMA[name] if column.required]
        keys = dict.fromkeys(
            chain(required, chain.from_iterable(dict.fromkeys(map(tuple, records))))
        )
        check_shape(origin, len(records), len(keys))
        columns = {key: _cells([record.get(key) for record in records]) for key in keys}
        if "id" in columns:
            columns["id"] = [*_unique([str(record["id"]) for record in records])]
        return Table(columns, origin)


def switches_every_line(report: ImportReport, has_switches: bool) -> bool:
    """Return whether every line gets a switch. By default it does only if the file has none."""
    choices = {"given": tr("Only where the file has one"), "all": tr("On every line")}
    if not has_switches:
        choices = dict(reversed(choices.items()))
    return report.choose("switches", tr("Where are switches?"), choices) == "all"


def limit(generator: Record, unit: str, least: float, most: float) -> None:
    """Keep a generator's range of "kw" or of "kvar", unless it is empty or not a range at all."""
    if least <= most:
        generator |= {f"min_{unit}": least, f"max_{unit}": most}


def _unused(name: str, taken: dict[str, Any]) -> str:
    name = name.strip()
    while name in taken:
        name = f"{name} #{len(taken) + 1}"
    return name


def _unique(names: list[str]) -> Iterable[str]:
    taken = dict.fromkeys(map(str.strip, names))
    if len(taken) < len(names):
        taken = {}
        for name in names:
            taken[_unused(name, taken)] = None
    return taken


def _cells(values: list[Any]) -> list[Cell]:
    """Return values as cells, rounding each different number only once."""
    if set(map(type, values)) <= {str, NoneType}:
        return values
    cells = {value: _cell(value) for value in set(values)}
    return list(map(cells.__getitem__, values))


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, str):
        return value
    if value == 0:
        return 0.0
    # 15 digits leave out the binary noise of a change of units.
    return None if not math.isfinite(value) else float(f"{value:.15g}") + 0.0
