"""A checked network: read-only columns, in which buses are referred to by row index."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.network.schema import LOAD_CLASSES, NO_SWITCH, Cell, Origin
from core.text import tr

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Columns:
    def __post_init__(self) -> None:
        for item in fields(self):
            column = getattr(self, item.name)
            if isinstance(column, np.ndarray):
                column.flags.writeable = False

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def take(self, rows: Ints, **changes: Any) -> Self:
        """Those rows alone, with the named columns replaced."""
        for item in fields(self):
            if item.name not in changes:
                column = getattr(self, item.name)
                is_text = isinstance(column, tuple)
                changes[item.name] = (
                    tuple(column[row] for row in rows.tolist()) if is_text else column[rows]
                )
        return replace(self, **changes)


@dataclass(frozen=True, eq=False)
class Named(Columns):
    id: tuple[str, ...]

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.id)}

    def ids(self, rows: Iterable[int] | Flags) -> list[str]:
        """The ids of row indices, or of the rows set in a mask."""
        if isinstance(rows, np.ndarray) and rows.dtype == bool:
            rows = np.flatnonzero(rows)
        return [self.id[row] for row in rows]


@dataclass(frozen=True, eq=False)
class Buses(Named):
    kv: Floats
    p_kw: Floats
    q_kvar: Floats
    x: Floats
    y: Floats
    customers: Floats
    priority: Floats
    shunt_kvar: Floats
    residential: Floats
    commercial: Floats
    industrial: Floats


@dataclass(frozen=True, eq=False)
class Branches(Named):
    """`state`, `switch` and `switch_at` index the schema's lists of choices."""

    from_bus: Ints
    to_bus: Ints
    r_ohm: Floats
    x_ohm: Floats
    max_a: Floats
    state: Ints
    switch: Ints
    switch_at: Ints
    remote: Flags
    b_us: Floats
    g_us: Floats
    ratio: Floats
    shift_deg: Floats

    @property
    def closed(self) -> Flags:
        """The normal state, as a new array."""
        return self.state == 0

    @property
    def switchable(self) -> Flags:
        return self.switch != NO_SWITCH


@dataclass(frozen=True, eq=False)
class Sources(Columns):
    bus: Ints
    v_pu: Floats
    max_kva: Floats
    angle_deg: Floats


@dataclass(frozen=True, eq=False)
class Generators(Named):
    bus: Ints
    max_kva: Floats
    min_pf: Floats
    dispatchable: Flags
    p_kw: Floats
    q_kvar: Floats
    grid_forming: Flags


@dataclass(frozen=True, eq=False)
class Contracts(Columns):
    bus: Ints
    p_kw: Floats
    dic_dec: Floats


@dataclass(frozen=True, eq=False)
class Levels(Columns):
    name: tuple[str, ...]
    hours: Floats
    price_per_kwh: Floats
    factor: Floats
    residential: Floats
    commercial: Floats
    industrial: Floats


ONE_LEVEL = Levels(("base",), *(np.ones(1) for _ in range(6)))


@dataclass(frozen=True, eq=False)
class Network:
    """May hold closed loops, so that it can be opened and mended; studies refuse them."""

    name: str
    buses: Buses
    branches: Branches
    sources: Sources
    generators: Generators
    demand_response: Contracts
    levels: Levels
    settings: Mapping[str, str]
    #: The user's own columns, by table: not used, but kept when the network is saved.
    extras: Mapping[str, Mapping[str, tuple[Cell, ...]]] = field(default_factory=dict)
    origins: Mapping[str, Origin] = field(default_factory=dict)

    @property
    def load_kva(self) -> Complexes:
        """P + jQ at each bus at factor 1, as a new array."""
        return self.buses.p_kw + 1j * self.buses.q_kvar

    @property
    def block_kva(self) -> Complexes:
        """What shedding takes off each bus: its block, at the bus's power factor."""
        block = np.zeros(len(self.buses), complex)
        bus = self.demand_response.bus
        p_kw = self.buses.p_kw[bus]
        share = self.demand_response.p_kw / np.where(p_kw > 0, p_kw, np.inf)
        block[bus] = share * self.load_kva[bus]
        return block

    def level_loads_kva(self) -> Complexes:
        """Loads by level and bus. Load outside the three classes follows `factor` alone."""
        scale = np.ones((len(self.levels), len(self.buses)))
        for name in LOAD_CLASSES:
            scale += np.outer(getattr(self.levels, name) - 1, getattr(self.buses, name))
        return scale * self.levels.factor[:, None] * self.load_kva

    def with_closed(self, closed: Flags) -> "Network":
        """The same network with another normal state."""
        return replace(self, branches=replace(self.branches, state=(~closed).astype(np.int64)))

    def part(self, buses: Flags) -> "Network":
        """Those buses alone, with the branches between them and all that stands on them."""
        renumber = np.cumsum(buses) - 1

        def on_buses(table: Any) -> Any:
            rows = np.flatnonzero(buses[table.bus])
            return table.take(rows, bus=renumber[table.bus[rows]])

        start, end = self.branches.from_bus, self.branches.to_bus
        rows = np.flatnonzero(buses[start] & buses[end])
        origin = self.origins.get("branches", Origin("branches"))
        shown = [
            origin.row_numbers[row] if origin.row_numbers else row + 1 for row in rows.tolist()
        ]
        return replace(
            self,
            buses=self.buses.take(np.flatnonzero(buses)),
            branches=self.branches.take(
                rows, from_bus=renumber[start[rows]], to_bus=renumber[end[rows]]
            ),
            sources=on_buses(self.sources),
            generators=on_buses(self.generators),
            demand_response=on_buses(self.demand_response),
            extras={},
            origins={"branches": Origin(origin.name, shown)},
        )

    def bus_rows(self, ids: Iterable[str], purpose: str) -> Ints:
        """Look up ids that a user gave; `purpose` starts the message if one is unknown."""
        try:
            return np.array([self.buses.index[name] for name in ids], np.int64)
        except KeyError as error:
            cause = tr("{network} has no bus '{id}'.", network=self.name, id=error.args[0])
            raise InputError(f"{purpose}: {cause}") from None

    def branch_rows(self, ids: Iterable[str], purpose: str) -> Ints:
        try:
            return np.array([self.branches.index[name] for name in ids], np.int64)
        except KeyError as error:
            cause = tr("{network} has no branch '{id}'.", network=self.name, id=error.args[0])
            raise InputError(f"{purpose}: {cause}") from None

    def movable(self, lock: Iterable[str] = ()) -> Flags:
        """The branches that have a switch which is not locked."""
        movable = self.branches.switchable
        movable[self.branch_rows(lock, tr("Locked switches"))] = False
        return movable

    def place(self, table: str, row: int | None = None) -> str:
        """The file and row that an element came from."""
        return self.origins.get(table, Origin(table)).place(row)

    def place_of_setting(self, name: str) -> str:
        return self.place("settings", list(self.settings).index(name))
