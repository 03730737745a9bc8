"""The elements of a per-phase circuit. A voltage of NaN stands for the nominal one at its bus."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from core.formats.draft import SQRT3, Device, Record
from core.network.cells import PHASE_NODES, Pair
from core.network.model import Complexes, Floats

Nodes = tuple[int, ...]
#: These are the voltages of a balanced set, by node. A neutral has none.
BALANCED = {node: cmath.exp(-2j * math.pi * node / 3) for node in PHASE_NODES}
FIRST_NEUTRAL = 4


@dataclass(eq=False, slots=True)
class Line:
    """A line, or a switch or jumper if it has no `z_ohm`. Matrices are for the whole length.

    A three-phase line may instead give its ohms in `more`, as columns of `branches`, with `r0_ohm`.
    """

    id: str
    buses: Sequence[str]
    nodes: Sequence[int]
    z_ohm: Complexes | None = None
    b_us: Floats | None = None
    max_a: float = math.inf
    closed: bool = True
    devices: list[Device] = field(default_factory=list)
    to_nodes: Sequence[int] = ()
    #: The poles of these `nodes` stay open.
    open_nodes: Sequence[int] = ()
    more: Record = field(default_factory=dict)
    #: This is the cell `fault_indicator`. It is not in `more`, which the parts of a line may share.
    indicator: str = ""

    @property
    def carries(self) -> bool:
        return self.closed and all(device.closed for device in self.devices)


@dataclass(eq=False)
class Winding:
    """A winding, with `kv` across each of its `pairs`.

    Its resistance is on the first winding's `kva`.
    """

    bus: str
    pairs: Sequence[Pair]
    kv: float
    kva: float
    r_pct: float = 0.0
    tap: float = 1.0
    more: Record = field(default_factory=dict)
    #: A zigzag or a phase shifter leads a plain wye on its pairs by this angle, and has three nodes
    #: from `Circuit.inner_nodes`. See `zigzag.py`.
    lead_deg: float = 0.0
    inner_nodes: Sequence[int] = ()
    #: The first of two windings may give its part of the reactance between them, if that is not
    #: half.
    x_pct: float | None = None
    #: These are columns of `branches` for its arm, where the transformer is a star of branches.
    arm: Record = field(default_factory=dict)

    @property
    def line_kv(self) -> float:
        """Return its rating, as the line-to-line voltage of the system that it is on."""
        return self.kv * SQRT3 / span(self.pairs)


@dataclass(eq=False)
class Transformer:
    """A transformer, with `x_pct` between its windings.

    Units with the same `bank` are one branch of that name.
    """

    id: str
    windings: list[Winding]
    x_pct: Floats
    no_load_pct: float = 0.0
    magnetising_pct: float = 0.0
    most_kva: float = math.nan
    bank: str = ""
    closed: bool = True
    #: A winding may have a row of `phase_regulators`. With no `pt_ratio`, nominal voltage is 120 V.
    controls: dict[int, Record] = field(default_factory=dict)
    more: Record = field(default_factory=dict)
    #: These stand at its first winding's bus. The units of a bank may share one.
    devices: list[Device] = field(default_factory=list)

    @property
    def buses(self) -> list[str]:
        return [winding.bus for winding in self.windings]

    def winding_id(self, at: int) -> str:
        return f"{self.id} {at + 1}"


@dataclass(eq=False)
class Load:
    """A load. `model` holds its columns of `phase_loads`, and `follows` the kW of each profile."""

    id: str
    bus: str
    pairs: Sequence[Pair]
    kva: complex
    model: Record = field(default_factory=dict)
    follows: dict[str, float] = field(default_factory=dict)


@dataclass(eq=False)
class Capacitor:
    """A capacitor bank. `kvar` is that of all pairs and steps, with `kv` across each pair."""

    id: str
    bus: str
    pairs: Sequence[Pair]
    kvar: float
    kv: float = math.nan
    more: Record = field(default_factory=dict)


@dataclass(eq=False)
class Generator:
    id: str
    bus: str
    pairs: Sequence[Pair]
    kva: complex
    max_kva: float
    more: Record = field(default_factory=dict)


@dataclass(eq=False)
class Source:
    bus: str
    kv: float
    v_pu: float = 1.0
    angle_deg: float = 0.0
    z_ohm: complex = 0j
    z0_ohm: complex = 0j
    more: Record = field(default_factory=dict)


@dataclass(eq=False)
class Earth:
    id: str
    bus: str
    node: int
    z_ohm: complex


@dataclass
class Circuit:
    """The elements that an importer has found."""

    #: This gives each bus's columns of `buses`. A bus with no `kv` takes it from its neighbours.
    buses: dict[str, Record] = field(default_factory=dict)
    branches: list[Line | Transformer] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    capacitors: list[Capacitor] = field(default_factory=list)
    generators: list[Generator] = field(default_factory=list)
    earths: list[Earth] = field(default_factory=list)
    _neutrals: Counter[str] = field(default_factory=Counter)
    _names: Counter[tuple[str, str]] = field(default_factory=Counter)

    def unique(self, kind: str, name: str) -> str:
        self._names[kind, name] += 1
        count = self._names[kind, name]
        return name if count == 1 else self.unique(kind, f"{name} #{count}")

    def neutral(self, name: str, bus: str, earth_ohm: complex | None) -> int:
        """Return a star point's node: ground itself, or a new one. `None` leaves it unearthed."""
        if earth_ohm == 0:
            return 0
        node = FIRST_NEUTRAL + self._neutrals[bus]
        self._neutrals[bus] += 1
        self.earths += [Earth(name, bus, node, earth_ohm)] if earth_ohm else []
        return node

    def inner_nodes(self, bus: str) -> Nodes:
        """Return three new nodes inside a winding. The first neutral is kept for the bus."""
        first = FIRST_NEUTRAL + max(self._neutrals[bus], 1)
        self._neutrals[bus] = first + 3 - FIRST_NEUTRAL
        return tuple(range(first, first + 3))

    def bus(self, name: str) -> Record:
        return self.buses.setdefault(name, {})

    def add_customers(self, bus: str, count: float) -> None:
        self.bus(bus)["customers"] = self.bus(bus).get("customers", 0) + count


def span(pairs: Sequence[Pair]) -> float:
    """Return the nominal voltage across each pair, in phase voltages."""
    return SQRT3 if set(pairs[0]) <= set(PHASE_NODES) else 1.0


def phase_nodes(letters: str) -> Nodes:
    """Return the phases' nodes in the order of their letters, as in `CAN`."""
    return tuple(dict.fromkeys("ABC".index(k) + 1 for k in letters.upper() if k in "ABC"))


def wye(nodes: Iterable[int], neutral: int = 0) -> list[Pair]:
    return [(node, neutral) for node in nodes]


def delta(nodes: Sequence[int]) -> list[Pair]:
    """Return a delta's pairs. Two phases have one between them, and one phase runs to the next."""
    if len(nodes) == 2:
        return [(nodes[0], nodes[1])]
    return [(node, node % 3 + 1) for node in nodes]


def across(pair: Pair) -> complex:
    return BALANCED.get(pair[0], 0) - BALANCED.get(pair[1], 0)


def turned(pairs: Sequence[Pair], first: Sequence[Pair], clock: float) -> list[Pair]:
    """Return a winding's three coils, placed on the cores to lag the `first` by `clock` hours."""
    wanted = across(first[0]) * cmath.rect(1, math.radians(30 * clock))
    ways = [[*pairs[at:], *pairs[:at]] for at in range(3)]
    ways += [[(b, a) for a, b in way] for way in ways]
    return min(ways, key=lambda way: round(abs(cmath.phase(across(way[0]) / wanted)), 6))


def between(x_pct: float) -> Floats:
    """Return the reactances of a transformer with two windings."""
    return np.array([[0.0, x_pct], [x_pct, 0.0]])


def from_sequences(positive: complex, zero: complex, count: int) -> Complexes:
    return np.asarray(np.eye(count) * positive + (zero - positive) / 3, complex)


def zip_parts(kva: complex, shares: Sequence[float]) -> list[tuple[complex, Record]]:
    """Return a load of each model.

    The shares are of impedance, current and power, in P and then in Q.
    """
    halves = (half if sum(half) else (0, 0, 1) for half in (shares[:3], shares[3:6]))
    shares = [share / sum(half) for half in halves for share in half]
    return [
        (complex(kva.real * shares[at], kva.imag * shares[at + 3]), {"model": name})
        for at, name in enumerate(("impedance", "current", "power"))
        if shares[at] or shares[at + 3]
    ]


def regulator(
    bank: str, buses: Sequence[str], nodes: Nodes, amperes: float, kv: float, tap: float
) -> Transformer:
    """Return a step regulator from each of its phases to ground, with next to no impedance."""
    kva = len(nodes) * amperes * kv
    windings = [Winding(bus, wye(nodes), kv, kva, 0.005) for bus in buses]
    windings[1].tap = tap
    name = bank if len(nodes) == 3 else f"{bank} {'abc'[nodes[0] - 1]}"
    return Transformer(name, windings, between(0.01), bank=bank)
