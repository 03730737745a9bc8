"""A checked network: read-only columns, in which buses are referred to by row index."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from core.errors import InputError
from core.network.balanced import balanced_equivalent
from core.network.columns import Complexes, Flags, Floats, Ints, Texts
from core.network.devices import Devices, list_devices
from core.network.measured import Measured
from core.network.parallels import Parallels, find_parallels
from core.network.profiles import Profiles
from core.network.public import PublicMethods
from core.network.schema import (
    AT_FROM,
    AT_TO,
    LOAD_BREAK,
    LOAD_CLASSES,
    PHASE_COLUMNS,
    PHASE_TABLES,
    PROFILE_COLUMNS,
    Cell,
    Origin,
)
from core.network.tables import (
    NO_TYPES,
    ONE_LEVEL,
    ConductorTypes,
    NetworkTables,
)
from core.network.wiring import Wiring
from core.text import money, number, tr


@dataclass(frozen=True, eq=False, repr=False)
class Network(PublicMethods, NetworkTables):
    """A checked distribution network. It never changes: `with_tables` gives a changed one.

    `tables()` and `frames()` give its data, and `diagram()` a picture. Its other attributes are the
    engine's own: read-only columns, and what is worked out from them on first use.
    """

    #: These are the user's own columns, by table. They are kept when the network is saved.
    extras: Mapping[str, Mapping[str, tuple[Cell, ...]]] = field(default_factory=dict)
    origins: Mapping[str, Origin] = field(default_factory=dict)
    conductor_types: ConductorTypes = NO_TYPES
    profiles: Profiles | None = None
    #: This is what its import said, by heading. A study file keeps it.
    import_report: Mapping[str, Any] = field(default_factory=dict)
    #: This is what its study file holds beside it, with its present state and its tags.
    studies: Mapping[str, Any] = field(default_factory=dict)
    #: This is that file's drawing, as fields of a `StudyFile`.
    drawing: Mapping[str, Any] = field(default_factory=dict)
    #: These devices were normally open in that file. Its present state is told from those.
    open_as_read: tuple[str, ...] = ()
    #: It was read from these paths, which no save may replace.
    inputs: tuple[str, ...] = ()
    #: Its loads were allocated from this snapshot, if they are not those of the user's tables.
    measured: Measured | None = None
    #: It comes from a drill's file, so nothing that is made from it is for switching.
    is_drill: bool = False

    @cached_property
    def output_factor(self) -> Complexes | None:
        """Return each generator's factor at the time of the snapshot, for `State.following`."""
        if not (known := self.measured and self.measured.output_factors):
            return None
        return np.array([known.get(name, 1) for name in self.generators.id], np.complex128)

    @cached_property
    def devices(self) -> Devices:
        return list_devices(self.branches, self.switches)

    @cached_property
    def parallels(self) -> Parallels:
        return find_parallels(self)

    @cached_property
    def guesses(self) -> tuple[tuple[str, str], ...]:
        """Return the id and the cell `assumed` of each element with one.

        A source goes by its bus.
        """
        named = [(t.id, t.assumed) for t in (self.branches, self.switches, self.generators)]
        named.append((tuple(self.buses.ids(self.sources.bus)), self.sources.assumed))
        return tuple(pair for each in named for pair in zip(*each, strict=True) if pair[1])

    @cached_property
    def per_phase(self) -> bool:
        """Return whether it has any per-phase data."""
        given = (getattr(getattr(self, t), c) for t, names in PHASE_COLUMNS.items() for c in names)
        return any(len(getattr(self, name)) for name in PHASE_TABLES) or any(map(_is_given, given))

    def loss_cost(self, value: float) -> str:
        """Return a cost of losses as text. Without levels there are no prices, and it is in kW."""
        return money(value) if self.is_priced else tr("{value} kW", value=number(value, 2))

    @property
    def is_priced(self) -> bool:
        return self.levels is not ONE_LEVEL

    @property
    def loss_unit(self) -> str:
        return tr("$") if self.is_priced else "kW"

    @property
    def model(self) -> str:
        return "per_phase" if self.per_phase else "balanced"

    @cached_property
    def wiring(self) -> Wiring:
        return Wiring(self)

    @property
    def balanced(self) -> "Network":
        """Return its balanced equivalent, which has the same rows."""
        return self._equivalent if self.per_phase else self

    def as_studied(self, balanced: bool) -> "Network":
        return self.balanced if balanced else self

    @cached_property
    def _equivalent(self) -> "Network":
        return balanced_equivalent(self)

    @cached_property
    def inside_source(self) -> Flags:
        """Return the branches that are a source's own impedance. Their loss is not counted."""
        inner = self.sources.bus[self.buses.internal[self.sources.bus]]
        return np.isin(self.branches.from_bus, inner)

    @cached_property
    def regulator_branch(self) -> Ints:
        """Return the branch of each regulator."""
        windings = self.phase_windings
        return windings.branch[[windings.index[name] for name in self.phase_regulators.winding]]

    @cached_property
    def rated_a(self) -> Floats:
        """Return the least of each branch's own rating and its devices', on its from side."""
        return self._with_devices(self.branches.max_a)

    @cached_property
    def emergency_a(self) -> Floats:
        """Return the ratings as `rated_a` does, but with the branches' emergency ratings."""
        return self._with_devices(np.fmax(self.branches.max_a, self.branches.emergency_a))

    def _with_devices(self, max_a: Floats) -> Floats:
        rated_a = max_a.copy()
        np.minimum.at(rated_a, self.devices.branch, self.devices.max_a * self.device_turns)
        rated_a.flags.writeable = False
        return rated_a

    @cached_property
    def device_turns(self) -> Floats:
        """Return, by device, the amperes on its branch's from side for each of its own."""
        branches, devices, kv = self.branches, self.devices, self.buses.kv
        turns = (kv[branches.to_bus] / kv[branches.from_bus] / branches.ratio)[devices.branch]
        return np.where(devices.end == AT_TO, turns, 1.0)

    @cached_property
    def device_buses(self) -> Ints:
        """Return the bus that each device stands at. One at both ends counts as at the from bus."""
        branches, rows = self.branches, self.devices.branch
        return np.where(self.devices.end == AT_TO, branches.to_bus[rows], branches.from_bus[rows])

    @cached_property
    def profile_weights(self) -> dict[str, csr_array]:
        """Return the `Profiles.weights` for each key of `PROFILE_COLUMNS`."""
        cells = {key: getattr(getattr(self, t), c) for key, (t, c) in PROFILE_COLUMNS.items()}
        for active, reactive in (("p", "q"), ("output", "output_q")):
            pairs = zip(cells[active], cells[reactive], strict=True)
            cells[reactive] = tuple(q or p for p, q in pairs)
        profiles = self.profiles
        return {key: profiles.weights(each) for key, each in cells.items()} if profiles else {}

    @property
    def block_kva(self) -> Complexes:
        """Return what shedding takes off each bus: its block, at the bus's power factor."""
        return self.block_share * self.load_kva

    @property
    def block_share(self) -> Floats:
        """Return the share of each bus's load that is its block."""
        share, bus = np.zeros(len(self.buses)), self.demand_response.bus
        p_kw = self.buses.p_kw[bus]
        share[bus] = self.demand_response.p_kw / np.where(p_kw > 0, p_kw, np.inf)
        return share

    def level_loads_kva(self, load_kva: Complexes | None = None) -> Complexes:
        """Return loads by level and bus. Load outside the three classes follows `factor` alone."""
        scale = np.ones((len(self.levels), len(self.buses)))
        for name in LOAD_CLASSES:
            scale += np.outer(getattr(self.levels, name) - 1, getattr(self.buses, name))
        return (
            scale * self.levels.factor[:, None] * (self.load_kva if load_kva is None else load_kva)
        )

    def with_closed(self, closed: Flags) -> "Network":
        """Return the same network with another normal state, which is by device."""
        devices, state = self.devices, self.switches.state.copy()
        state[devices.row[devices.row >= 0]] = ~closed[devices.row >= 0]
        return replace(
            self,
            branches=replace(self.branches, state=devices.any_on_branch(~closed).astype(np.int64)),
            switches=replace(self.switches, state=state),
        )

    def with_remote(self, ids: Iterable[str]) -> "Network":
        """Return it with these devices under remote control. Ids that it lacks are passed over."""
        devices = self.devices
        rows = np.array([devices.index[name] for name in ids if name in devices.index], np.int64)
        own, listed = self.branches.remote.copy(), self.switches.remote.copy()
        is_listed = devices.row[rows] >= 0
        own[devices.branch[rows[~is_listed]]] = listed[devices.row[rows[is_listed]]] = True
        branches, switches = (
            replace(self.branches, remote=own),
            replace(self.switches, remote=listed),
        )
        return replace(self, branches=branches, switches=switches)

    def with_new_switch(self, branch: str, bus: str) -> "Network":
        """Return it with a remote load-break switch on a branch that has none, at `bus`."""
        row, old = self.branches.index[branch], self.branches
        end = AT_TO if self.buses.id[old.to_bus[row]] == bus else AT_FROM
        columns = {name: getattr(old, name).copy() for name in ("switch", "switch_at", "remote")}
        for column, value in zip(columns.values(), (LOAD_BREAK, end, True), strict=True):
            column[row] = value
        return replace(self, branches=replace(old, **columns))

    def part(self, buses: Flags) -> "Network":
        """Return these buses alone, with the branches between them and all that stands on them.

        The per-phase tables are left out.
        """
        renumber = np.cumsum(buses) - 1

        def on_buses(table: Any) -> Any:
            rows = np.flatnonzero(buses[table.bus])
            return table.take(rows, bus=renumber[table.bus[rows]])

        start, end = self.branches.from_bus, self.branches.to_bus
        inside = buses[start] & buses[end]
        rows, switches = np.flatnonzero(inside), np.flatnonzero(inside[self.switches.branch])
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
            switches=self.switches.take(
                switches, branch=(np.cumsum(inside) - 1)[self.switches.branch[switches]]
            ),
            sources=on_buses(self.sources),
            generators=on_buses(self.generators),
            demand_response=on_buses(self.demand_response),
            **{name: getattr(self, name).take(rows[:0]) for name in PHASE_TABLES},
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

    def generator_rows(self, ids: Iterable[str], purpose: str) -> Ints:
        try:
            return np.array([self.generators.index[name] for name in ids], np.int64)
        except KeyError as error:
            cause = tr("{network} has no generator '{id}'.", network=self.name, id=error.args[0])
            raise InputError(f"{purpose}: {cause}") from None

    def branch_rows(self, ids: Iterable[str], purpose: str) -> Ints:
        """Look up ids of branches.

        An id such as `T1 + T2`, if no branch has it, means both. A unit's id means its bank.
        """
        rows: list[int | None] = []
        for name in ids:
            if not self._knows_branches(name):
                cause = tr("{network} has no branch '{id}'.", network=self.name, id=name)
                raise InputError(f"{purpose}: {cause}")
            parts = [name] if name in self.branches.index else name.split(" + ")
            rows += dict.fromkeys(map(self._branch_row, parts))
        return np.array(rows, np.int64)

    def _branch_row(self, name: str) -> int | None:
        return self.branches.index[name] if name in self.branches.index else self._units.get(name)

    @cached_property
    def _units(self) -> dict[str, int]:
        """Return the branch of each line and transformer of the per-phase tables."""
        lines, windings = self.phase_lines, self.phase_windings
        names, rows = (*windings.transformer, *lines.id), np.r_[windings.branch, lines.branch]
        return dict(zip(names, rows.tolist(), strict=True))

    def device_rows(self, ids: Iterable[str], purpose: str, opening: bool = False) -> Ints:
        """Look up ids of devices or of branches. A branch stands for all its devices.

        If they are `opening`, it stands for its `Devices.open_points` alone.
        """
        devices, rows, of_branches = self.devices, [], []
        for name in ids:
            row = devices.index.get(name)
            if row is not None and (opening or self.branches.id[devices.branch[row]] != name):
                rows.append(row)
            elif row is None and self.switches and not self._knows_branches(name):
                cause = tr("{network} has no branch or device '{id}'.", network=self.name, id=name)
                raise InputError(f"{purpose}: {cause}")
            else:
                of_branches += [d for b in self.branch_rows([name], purpose) for d in devices.on(b)]
        if opening and of_branches:
            points = devices.open_points(devices.closed, self.movable())
            of_branches = [row for row in of_branches if points[row]]
        return np.array(rows + of_branches, np.int64)

    def known_devices(self, ids: Iterable[str], opening: bool = False) -> Ints:
        """Return `device_rows` without the unknown ids, as one is while it is being typed."""
        known = (name for name in ids if name in self.devices.index or self._knows_branches(name))
        return self.device_rows(known, "", opening)

    def _knows_branches(self, name: str) -> bool:
        return name in self.branches.index or None not in map(self._branch_row, name.split(" + "))

    def movable(self, lock: Iterable[str] = ()) -> Flags:
        """Return the devices that are not locked in the tables, by `lock`, or by unlike phases."""
        movable = self.devices.real & ~self.devices.locked
        if self.per_phase:
            movable &= self.devices.closed | ~self.wiring.crossed[self.devices.branch]
        movable[self.device_rows(lock, tr("Locked switches"))] = False
        return movable

    def open_branches(self, closed: Flags) -> list[str]:
        """Return the ids of the branches with an open device."""
        return self.branches.ids(self.devices.any_on_branch(~closed))

    def open_devices(self, closed: Flags) -> list[str]:
        return self.devices.ids(~closed & self.devices.real)

    def device_bus(self, device: int) -> int:
        return int(self.device_buses[device])

    def place(self, table: str, row: int | None = None) -> str:
        """Return the file and row that an element came from."""
        return self.origins.get(table, Origin(table)).place(row)

    def place_of_setting(self, name: str) -> str:
        return self.place("settings", list(self.settings).index(name))


def _is_given(column: Texts | np.ndarray) -> bool:
    if isinstance(column, tuple):
        return any(column)
    return bool(column.any() if column.dtype == np.int64 else ~np.isnan(column).all())
