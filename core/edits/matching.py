"""Which row of a new import is which row of an earlier one.

Rows are matched by id, unless the id now stands for something else. A row whose id has changed is
followed only if exactly one new row has its place and its connections.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from core.edits.difference import unique_pairs
from core.edits.places import places_of
from core.edits.plain import Plain
from core.network.schema import LOW_VOLTAGE_KV, SCHEMA, Cell, cell_number

#: By table: the column that names what a row stands on, that table, and the cells that tell apart
#: the rows on one element.
_STANDS_ON = {
    "switches": ("branch", "branches", ("kind",)),
    "generators": ("bus", "buses", ("nodes", "max_kva")),
    "phase_lines": ("branch", "branches", ("from_nodes",)),
    "phase_windings": ("bus", "buses", ("nodes", "kva", "kv")),
    "phase_loads": ("bus", "buses", ("nodes", "model")),
    "phase_shunts": ("bus", "buses", ("nodes",)),
    "phase_regulators": ("winding", "phase_windings", ()),
}
#: The tables whose key is a bus.
BY_BUS = tuple(table for table, columns in SCHEMA.items() if columns[0].kind == "bus")


@dataclass(frozen=True)
class Matching:
    #: By table and old key: the new key, for each row that is still there.
    keys: dict[str, dict[str, str]] = field(default_factory=dict)
    #: The old keys of the branches that the new import has the other way round.
    turned: set[str] = field(default_factory=set)


def ends_of(tables: Plain, branch: str) -> tuple[Cell, Cell]:
    branches = tables["branches"]
    return branches.cell(branch, "from_bus"), branches.cell(branch, "to_bus")


def match(old: Plain, new: Plain) -> Matching:
    return _Matcher(old, new).run()


class _Matcher:
    def __init__(self, old: Plain, new: Plain) -> None:
        self.old, self.new, self.places = old, new, places_of(old, new)
        self.poles = self.places.poles()
        self.taken_poles = set(self.poles[0].values()), set(self.poles[1].values())
        self.links = _links(old), _links(new)
        self.keys: dict[str, dict[str, str]] = {}

    def run(self) -> Matching:
        self._match_buses()
        buses = self.keys["buses"]
        self.old_buses = {now: was for was, now in buses.items()}
        self._by_id("branches", self._is_same_branch)
        self._by_sign("branches", self._branch_sign)
        for table in (table for table in SCHEMA if table not in self.keys):
            if table in BY_BUS:
                rows = (key for key in self.old[table].keys if key in buses)
                self.keys[table] = {k: buses[k] for k in rows if buses[k] in self.new[table].index}
            elif table in _STANDS_ON:
                self._match_standing(table)
            else:
                self._by_id(table, lambda key: True)
        turned = set()
        for was, now in self.keys["branches"].items():
            start, end = (buses.get(str(bus)) for bus in ends_of(self.old, was))
            new_start, new_end = ends_of(self.new, now)
            if (start == new_end or end == new_start) and start != new_start and end != new_end:
                turned.add(was)
        return Matching(self.keys, turned)

    def _by_id(self, table: str, is_same: Callable[[str], bool]) -> None:
        shared = (key for key in self.old[table].keys if key in self.new[table].index)
        self.keys[table] = {key: key for key in shared if is_same(key)}

    def _left(self, table: str) -> tuple[list[str], list[str]]:
        found, taken = self.keys[table], set(self.keys[table].values())
        return (
            [key for key in self.old[table].keys if key not in found],
            [key for key in self.new[table].keys if key not in taken],
        )

    def _by_sign(self, table: str, sign: Callable[[int, str], Hashable]) -> None:
        """`sign` is given the side, which is 0 for the old import and 1 for the new, and a key."""
        found = unique_pairs(*self._left(table), lambda k: sign(0, k), lambda k: sign(1, k))
        self.keys[table] |= found

    def _side(self, side: int) -> Plain:
        return self.new if side else self.old

    def _as_new(self, side: int, table: str, key: Cell) -> Cell:
        return key if side else self.keys[table].get(str(key))

    # Buses

    def _match_buses(self) -> None:
        self._by_id("buses", self._is_same_bus)
        self._by_sign("buses", self._pole_and_neighbours)
        self._by_sign("buses", self._pole_and_branches)
        candidates = defaultdict(list)
        gone, fresh = self._left("buses")
        for bus in fresh:
            candidates[self._pole(1, bus)].append(bus)
        candidates.pop(None, None)
        pairs = [
            (was, now)
            for was in gone
            for now in candidates.get(self._pole(0, was), ())
            if self._surroundings(0, was) & self._surroundings(1, now)
        ]
        counts: dict[tuple[int, str], int] = defaultdict(int)
        for pair in pairs:
            for each in enumerate(pair):
                counts[each] += 1
        self.keys["buses"] |= {a: b for a, b in pairs if counts[0, a] == 1 == counts[1, b]}

    def _is_same_bus(self, bus: str) -> bool:
        levels = (cell_number(each["buses"].cell(bus, "kv")) for each in (self.old, self.new))
        was_kv, now_kv = levels
        if min(was_kv, now_kv) <= LOW_VOLTAGE_KV < max(was_kv, now_kv):
            return False
        was, now = (self.links[side][bus] for side in (0, 1))
        is_linked = bool(was.keys() & now.keys() or {*was.values()} & {*now.values()})
        distance = self.places.distance(bus, bus)
        if distance <= self.places.same_pole:
            return True
        if distance > self.places.same_pole:
            # Its old pole still has a bus, and its new pole had one: the ids have moved, not it.
            before, after = self.poles[0][bus], self.poles[1][bus]
            if before in self.taken_poles[1] and after in self.taken_poles[0]:
                return is_linked and not self.places.is_on_ground and was == now
            if distance <= self.places.far:
                return True
            return is_linked and not self.places.is_on_ground
        return is_linked or not (was and now)

    def _pole(self, side: int, bus: str) -> Hashable:
        pole = self.poles[side].get(bus)
        return None if pole is None else (pole, self._side(side)["buses"].cell(bus, "kv"))

    def _neighbours(self, side: int, bus: str) -> frozenset[Hashable]:
        return frozenset(self._pole(side, other) for other in self.links[side][bus].values())

    def _pole_and_neighbours(self, side: int, bus: str) -> Hashable:
        pole, neighbours = self._pole(side, bus), self._neighbours(side, bus)
        return None if pole is None or not neighbours - {None} else (pole, neighbours)

    def _pole_and_branches(self, side: int, bus: str) -> Hashable:
        """Where the data have no positions, the ids of all its branches must say it alone."""
        kv, branches = self._side(side)["buses"].cell(bus, "kv"), self.links[side][bus]
        pole = self._pole(side, bus)
        return (pole, kv, frozenset(branches)) if branches else None

    def _surroundings(self, side: int, bus: str) -> set[Hashable]:
        others = self._neighbours(side, bus) - {None, self._pole(side, bus)}
        return {*others, *self.links[side][bus]}

    # Branches, and what stands on buses and branches

    def _is_near(self, old_buses: tuple[Cell, ...], new_buses: tuple[Cell, ...]) -> bool:
        return any(
            self._as_new(0, "buses", was) == now
            or self.places.distance(was, now) <= self.places.far
            for was in old_buses
            for now in new_buses
        )

    def _is_same_branch(self, branch: str) -> bool:
        was, now = ends_of(self.old, branch), ends_of(self.new, branch)
        ends = [self._as_new(0, "buses", bus) for bus in was]
        if set(ends) == set(now):
            return True
        # If another branch has taken its place, or it has taken another's, only the id has moved.
        earlier = [self.old_buses.get(str(bus)) for bus in now]
        if self._joining(1, *ends) - self._joining(0, *was):
            return False
        if self._joining(0, *earlier) - self._joining(1, *now):
            return False
        return self._is_near(was, now)

    def _joining(self, side: int, start: Cell, end: Cell) -> set[str]:
        links = self.links[side][str(start)].items() if start else ()
        return {branch for branch, bus in links if bus == end}

    def _branch_sign(self, side: int, branch: str) -> Hashable:
        ends = frozenset(self._as_new(side, "buses", b) for b in ends_of(self._side(side), branch))
        return None if None in ends else ends

    def _match_standing(self, table: str) -> None:
        column, owners, telling = _STANDS_ON[table]

        def is_same(key: str) -> bool:
            was, now = (str(each[table].cell(key, column)) for each in (self.old, self.new))
            if self.keys[owners].get(was) == now:
                # If it is now at the other end, and its own end has a like one, the ids have moved.
                return place(0, key) == place(1, key) or place(0, key) not in new_places
            if was not in self.old[owners].index:
                return True
            if now not in self.new[owners].index or owners == "phase_windings":
                return False
            if sign(0, key) in new_signs or sign(1, key) in old_signs:
                return False
            if owners == "buses":
                return self._is_near((was,), (now,))
            return self._is_near(ends_of(self.old, was), ends_of(self.new, now))

        def sign(side: int, key: str) -> Hashable:
            rows = self._side(side)[table]
            owner = self._as_new(side, owners, rows.cell(key, column))
            return owner and (owner, *(rows.cell(key, name) for name in telling))

        def place(side: int, key: str) -> Hashable:
            """Tell apart the devices at the two ends of one branch."""
            tables = self._side(side)
            if table != "switches" or not (own := sign(side, key)):
                return None
            ends = ends_of(tables, str(tables[table].cell(key, "branch")))
            return own, self._as_new(side, "buses", ends[tables[table].cell(key, "end") == "to"])

        new_places = {place(1, key) for key in self.new[table].keys}
        old_signs, new_signs = ({sign(s, k) for k in self._side(s)[table].keys} for s in (0, 1))
        self._by_id(table, is_same)
        self._by_sign(table, place)
        self._by_sign(table, sign)


def _links(tables: Plain) -> dict[str, dict[str, str]]:
    """Return by bus its branches, each with the bus at its other end."""
    branches, links = tables["branches"], defaultdict[str, dict[str, str]](dict)
    starts, ends = (map(str, branches.column(name)) for name in ("from_bus", "to_bus"))
    for key, start, end in zip(branches.keys, starts, ends, strict=True):
        links[start][key], links[end][key] = end, start
    return links
