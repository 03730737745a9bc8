"""The network tables: their columns, kinds and defaults, and a table as it was read."""

import math
from dataclasses import dataclass, field
from typing import Literal

from core.text import tr

Cell = str | float | None
Kind = Literal["id", "bus", "branch", "number", "choice", "flag", "text"]

SWITCH_KINDS = ("load_break", "breaker", "disconnector", "none")
DEVICE_KINDS = (*SWITCH_KINDS, "recloser", "fuse")
LOAD_BREAK, BREAKER, DISCONNECTOR, NO_SWITCH, RECLOSER, FUSE = range(6)
#: The kinds that a row of `switches` may have.
ROW_KINDS = ("load_break", "breaker", "recloser", "disconnector", "fuse")
SWITCH_ENDS = ("both", "from", "to")
AT_BOTH, AT_FROM, AT_TO = range(3)
STATES = ("closed", "open")
LOAD_CLASSES = ("residential", "commercial", "industrial")


@dataclass(frozen=True)
class Column:
    """A column with no default is required. NaN means not given, and infinity no limit."""

    name: str
    kind: Kind = "number"
    default: Cell = None
    choices: tuple[str, ...] = ()
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False

    @property
    def required(self) -> bool:
        return self.default is None


def _positive(name: str, default: float | None = None, high: float = math.inf) -> Column:
    return Column(name, default=default, low=0, high=high, above_low=True)


def _choice(name: str, choices: tuple[str, ...]) -> Column:
    return Column(name, "choice", choices[0], choices)


def _flag(name: str, default: str) -> Column:
    return Column(name, "flag", default, ("no", "yes"))


SCHEMA: dict[str, tuple[Column, ...]] = {
    "buses": (
        Column("id", "id"),
        Column("kv", low=0.001),
        Column("p_kw"),
        Column("q_kvar"),
        Column("x", default=math.nan),
        Column("y", default=math.nan),
        Column("customers", default=math.nan, low=0),
        Column("priority", default=1.0, low=0),
        Column("shunt_kvar", default=0.0),
        *(Column(name, default=0.0, low=0, high=1) for name in LOAD_CLASSES),
        _flag("internal", "no"),
    ),
    "branches": (
        Column("id", "id"),
        Column("from_bus", "bus"),
        Column("to_bus", "bus"),
        Column("r_ohm", low=0),
        Column("x_ohm"),
        _positive("max_a", math.inf),
        _choice("state", STATES),
        _choice("switch", SWITCH_KINDS),
        _choice("switch_at", SWITCH_ENDS),
        _flag("remote", "yes"),
        Column("b_us", default=0.0),
        Column("g_us", default=0.0),
        Column("ratio", default=1.0, low=0.01, high=100),
        Column("shift_deg", default=0.0),
    ),
    "switches": (
        Column("id", "id"),
        Column("branch", "branch"),
        Column("end", "choice", choices=SWITCH_ENDS[1:]),
        Column("kind", "choice", choices=ROW_KINDS),
        _choice("state", STATES),
        _flag("remote", "yes"),  # But "no" for a fuse.
        _flag("locked", "no"),
        _positive("max_a", math.inf),
        _positive("pickup_a", math.nan),
    ),
    "sources": (
        Column("bus", "bus"),
        _positive("v_pu", 1.0, high=2),
        _positive("max_kva", math.inf),
        Column("angle_deg", default=0.0),
    ),
    "generators": (
        Column("id", "id"),
        Column("bus", "bus"),
        Column("max_kva", low=0),
        Column("min_pf", default=0.8, low=0, high=1),
        _flag("dispatchable", "yes"),
        Column("p_kw", default=0.0),
        Column("q_kvar", default=0.0),
        _flag("grid_forming", "no"),
        Column("min_kw", default=0.0, low=0),
        Column("max_kw", default=math.inf, low=0),
        Column("min_kvar", default=-math.inf),
        Column("max_kvar", default=math.inf),
    ),
    "demand_response": (Column("bus", "bus"), Column("p_kw", low=0), Column("dic_dec", low=0)),
    "levels": (
        Column("name", "id"),
        Column("hours", low=0),
        Column("price_per_kwh", low=0),
        Column("factor", low=0),
        *(Column(name, default=1.0, low=0) for name in LOAD_CLASSES),
    ),
    "settings": (Column("name", "id"), Column("value", "text", "")),
}
REQUIRED_TABLES = ("buses", "branches", "sources")


@dataclass
class Table:
    """Unchecked cells by column name. `origin` and `row_numbers` say where they were read."""

    columns: dict[str, list[Cell]] = field(default_factory=dict)
    origin: str = ""
    row_numbers: list[int] | None = None

    def __len__(self) -> int:
        return max(map(len, self.columns.values()), default=0)


Tables = dict[str, Table]


@dataclass(frozen=True)
class Origin:
    """Names the place of a row in messages."""

    name: str
    row_numbers: list[int] | None = None

    def place(self, row: int | None) -> str:
        if row is None:
            return self.name
        shown = self.row_numbers[row] if self.row_numbers else row + 1
        return tr("{file}, row {row}", file=self.name, row=shown)
