"""The network tables: their columns, kinds and defaults, and a table as it was read."""

import math
from dataclasses import dataclass, field
from typing import Literal

from core.network.profiles import Profiles
from core.text import tr

Cell = str | float | None
Kind = Literal["id", "bus", "branch", "number", "choice", "flag", "text"]

#: Low voltage is this or less.
LOW_VOLTAGE_KV = 1.0
SWITCH_KINDS = ("load_break", "breaker", "disconnector", "none")
DEVICE_KINDS = (*SWITCH_KINDS, "recloser", "fuse")
LOAD_BREAK, BREAKER, DISCONNECTOR, NO_SWITCH, RECLOSER, FUSE = range(6)
#: A row of `switches` may have these kinds.
ROW_KINDS = ("load_break", "breaker", "recloser", "disconnector", "fuse")
SWITCH_ENDS = ("both", "from", "to")
AT_BOTH, AT_FROM, AT_TO = range(3)
STATES = ("closed", "open")
LINE_KINDS = ("unknown", "overhead", "cable")
UNKNOWN_LINE, OVERHEAD, CABLE = range(3)
#: A fault indicator at a branch's start is read not at all, by a crew, or over SCADA.
INDICATORS = ("none", "local", "remote")
NO_INDICATOR, LOCAL_INDICATOR, REMOTE_INDICATOR = range(3)
LOAD_CLASSES = ("residential", "commercial", "industrial")
PHASE_SETS = ("abc", "a", "b", "c", "ab", "ac", "bc")
PHASE_KW, PHASE_KVAR = (tuple(map(name.format, "abc")) for name in ("p_{}_kw", "q_{}_kvar"))
FAILURE_COLUMNS = ("failures_per_year", "repair_hours")
#: These hold what a fit to the record gives an element, and the entered rates that it replaces.
FITTED_COLUMNS = ("fitted_failures_per_year", "fitted_repair_hours", "fitted_over")
#: These hold the interruptions that a bus's customers had, and the part of them that no element
#: explains.
RECORD_COLUMNS = (
    *("fic", "dic_h", "record_years", "record_group"),
    *("fitted_other_fic", "fitted_other_dic_h"),
)
LOAD_MODELS = ("power", "current", "impedance", "exponential")
SHUNT_CONTROLS = ("none", "voltage", "current", "kvar", "pf")
#: A control senses one of these conductors.
SENSED_PHASES = ("1", "2", "3", "highest", "lowest", "mean")
#: A regulator does one of these when power flows backwards. Only with `hold` does a step have to
#: stop it.
REVERSE_MODES = ("hold", "regulate", "neutral", "cogeneration")


@dataclass(frozen=True)
class Column:
    """A column of a table, which is required if it has no default.

    NaN means not given, and infinity means no limit.
    """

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


def _text(name: str, default: str | None = "") -> Column:
    return Column(name, "text", default)


def _numbers(default: float, *names: str, low: float = -math.inf) -> list[Column]:
    return [Column(name, default=default, low=low) for name in names]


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
        *map(_text, ("profile", "q_profile")),
        *_numbers(math.nan, *PHASE_KW, *PHASE_KVAR),
        *_numbers(math.nan, *FAILURE_COLUMNS, low=0),
        _text("feeder"),
        Column("motor_sc_kva", default=0.0, low=0),
        Column("motor_rx", default=math.nan, low=0),
        *_numbers(math.nan, *FITTED_COLUMNS[:2], low=0),
        _text("fitted_over"),
        *_numbers(math.nan, "fic", "dic_h", low=0),
        _positive("record_years", 1.0, high=1000),
        _text("record_group"),
        *_numbers(0.0, "fitted_other_fic", "fitted_other_dic_h", low=0),
    ),
    "branches": (
        Column("id", "id"),
        Column("from_bus", "bus"),
        Column("to_bus", "bus"),
        Column("r_ohm"),  # Below 0 only at an internal bus, as in a transformer's star.
        Column("x_ohm"),
        _positive("max_a", math.inf),
        _choice("state", STATES),
        _choice("switch", SWITCH_KINDS),  # But "none" where `switches` has rows.
        _choice("switch_at", SWITCH_ENDS),
        _flag("remote", "yes"),
        Column("b_us", default=0.0),
        Column("g_us", default=0.0),
        Column("ratio", default=1.0, low=0.01, high=100),
        Column("shift_deg", default=0.0),
        _positive("emergency_a", math.nan),
        *(_positive(name, math.nan) for name in ("nameplate_a", "nameplate_kv")),
        Column("end_temp_c", default=20.0, low=-100, high=1000),
        *(Column(name, default=1.0, low=0.01, high=100) for name in ("from_tap", "to_tap")),
        _choice("phases", PHASE_SETS),
        Column("r0_ohm", default=math.nan, low=0),
        Column("x0_ohm", default=math.nan),
        *_numbers(math.nan, *FAILURE_COLUMNS, low=0),
        _choice("line_kind", LINE_KINDS),
        _choice("fault_indicator", INDICATORS),
        _text("assumed"),
        *_numbers(math.nan, *FITTED_COLUMNS[:2], low=0),
        _text("fitted_over"),
    ),
    "switches": (
        Column("id", "id"),
        Column("branch", "branch"),
        Column("end", "choice", choices=SWITCH_ENDS[1:]),
        Column("kind", "choice", choices=ROW_KINDS),
        _choice("state", STATES),
        _flag("remote", "yes"),  # But "no" for a fuse.
        _flag("locked", "no"),
        _flag("dead_only", "no"),  # A disconnector is, whatever this says.
        _flag("never_trips", "no"),
        _positive("max_a", math.inf),
        _positive("pickup_a", math.nan),
        _positive("earth_pickup_a", math.nan),
        _positive("breaking_ka", math.inf),
        _text("assumed"),
    ),
    "conductor_types": (
        Column("id", "id"),
        Column("r_ohm_per_km", low=0),
        Column("x_ohm_per_km"),
        _positive("max_a", math.inf),
        Column("b_us_per_km", default=0.0),
        *_numbers(math.nan, "failures_per_km_year", "repair_hours", "price_per_km", low=0),
    ),
    "sources": (
        Column("bus", "bus"),
        _positive("v_pu", 1.0, high=2),
        _positive("max_kva", math.inf),
        Column("angle_deg", default=0.0),
        *(_positive(name, math.nan) for name in ("sc_mva", "sc_max_mva")),
        Column("rx", default=0.1, low=0),
        Column("rx_max", default=math.nan, low=0),
        *map(_text, ("nodes", "phase_factor", "phase_deg")),
        *_numbers(math.nan, "inner_r_ohm", "inner_x_ohm", "inner_r0_ohm", "inner_x0_ohm"),
        *(_positive(name, math.nan) for name in ("x0_x1", "x0_x1_max")),
        *_numbers(math.nan, "r0_x0", "r0_x0_max", low=0),
        _text("assumed"),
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
        *map(_text, ("profile", "q_profile")),
        Column("energy_kwh", default=math.inf, low=0),
        Column("sc_factor", default=math.nan, low=0, high=100),
        *(_positive(name, math.nan) for name in ("xd_pu", "nameplate_kva", "nameplate_kv")),
        _positive("nameplate_pf", math.nan, high=1),
        _positive("locked_rotor_pu", math.nan, high=100),
        Column("sc_rx", default=math.nan, low=0),
        _text("nodes"),
        _text("assumed"),
    ),
    "demand_response": (
        Column("bus", "bus"),
        Column("p_kw", low=0),
        Column("dic_dec", low=0),
        _text("profile"),
    ),
    "levels": (
        Column("name", "id"),
        Column("hours", low=0),
        Column("price_per_kwh", low=0),
        Column("factor", low=0),
        *(Column(name, default=1.0, low=0) for name in LOAD_CLASSES),
    ),
    "settings": (Column("name", "id"), Column("value", "text", "")),
    "phase_lines": (
        Column("id", "id"),
        Column("branch", "branch"),
        _text("from_nodes", None),
        _text("to_nodes"),
        _text("r_ohm", None),
        _text("x_ohm", None),
        *map(_text, ("b_us", "open_from", "open_to")),
    ),
    "phase_windings": (
        Column("id", "id"),
        _text("transformer", None),
        Column("branch", "branch"),
        Column("bus", "bus"),
        _text("nodes", None),
        _positive("kv"),
        _positive("kva"),
        Column("r_pct", default=0.0),
        _text("x_pct"),
        Column("tap", default=1.0, low=0.01, high=100),
        *_numbers(0.0, "no_load_pct", "magnetising_pct"),
        Column("ground_ppm", default=1.0),
        Column("neutral_ppm", default=0.0),
    ),
    "phase_loads": (
        Column("id", "id"),
        Column("bus", "bus"),
        _text("nodes", None),
        _positive("kv"),
        Column("p_kw"),
        Column("q_kvar"),
        _choice("model", LOAD_MODELS),
        *(Column(name, default=0.0, low=-20, high=20) for name in ("p_exponent", "q_exponent")),
        Column("v_min_pu", default=0.0, low=0),
        _positive("v_max_pu", math.inf),
        Column("v_low_pu", default=0.0, low=0),
    ),
    "phase_shunts": (
        Column("id", "id"),
        Column("bus", "bus"),
        _text("nodes", None),
        _text("b_us", None),
        _text("g_us"),
        Column("steps", default=1.0, low=1, high=100),
        Column("steps_on", default=math.inf, low=0),
        _choice("control", SHUNT_CONTROLS),
        *map(_text, ("watch", "watch_bus")),
        _choice("phase", SENSED_PHASES),
        *_numbers(0.0, "on_setting", "off_setting", "min_v"),
        _positive("max_v", math.inf),
        *_numbers(15.0, "on_delay_s", "off_delay_s", low=0),
        _flag("in_losses", "no"),
    ),
    "phase_regulators": (
        Column("id", "id"),
        _text("winding", None),
        _positive("set_v"),
        Column("band_v", low=0),
        _positive("pt_ratio"),
        _positive("ct_a", 300.0),
        *_numbers(0.0, "r_v", "x_v", "z_v"),
        _choice("phase", SENSED_PHASES),
        _text("tap_winding"),
        _positive("step_pu", 0.00625, high=1),
        Column("min_tap", default=0.9, low=0.01),
        Column("max_tap", default=1.1, high=100),
        Column("most_steps", default=16.0, low=0),
        Column("delay_s", default=15.0, low=0),
        _positive("limit_v", math.inf),
        *map(_text, ("watch_bus", "watch_nodes")),
        _choice("reverse", REVERSE_MODES),
        Column("reverse_kw", default=100.0),
        *_numbers(math.nan, "reverse_set_v", "reverse_band_v", low=0),
        *_numbers(0.0, "reverse_r_v", "reverse_x_v"),
        Column("reverse_delay_s", default=60.0, low=0),
    ),
}
PHASE_TABLES = tuple(name for name in SCHEMA if name.startswith("phase_"))
#: Only a per-phase study reads these columns of the other tables.
PHASE_COLUMNS = {
    "buses": (*PHASE_KW, *PHASE_KVAR),
    "branches": ("phases", "r0_ohm", "x0_ohm"),
    "sources": tuple(column.name for column in SCHEMA["sources"][8:-1]),
    "generators": ("nodes",),
}
#: This table holds factors by time. Its columns are the user's own, so it is not in the `SCHEMA`.
PROFILES = "profiles"
#: The table in which Python's users get a study's tags. A column of `sources` has this name too, so
#: that tables which have been parted from their tags are known.
PRESENT_STATE = "present_state"
#: This gives the table and the column that name profiles, by what those profiles multiply.
PROFILE_COLUMNS = {
    "p": ("buses", "profile"),
    "q": ("buses", "q_profile"),
    "output": ("generators", "profile"),
    "output_q": ("generators", "q_profile"),
    "price": ("demand_response", "profile"),
}
REQUIRED_TABLES = ("buses", "branches", "sources")


def columns_of(table: str) -> tuple[Column, ...]:
    return (_text("time", None),) if table == PROFILES else SCHEMA[table]


@dataclass
class Table:
    """Unchecked cells by column name. `origin` and `row_numbers` say where they were read.

    The table `PROFILES` is too long for cells: it has no columns, and its data are in `profiles`.
    """

    columns: dict[str, list[Cell]] = field(default_factory=dict)
    origin: str = ""
    row_numbers: list[int] | None = None
    profiles: Profiles | None = None

    def __len__(self) -> int:
        return max(map(len, self.columns.values()), default=len(self.profiles or ()))

    def cells(self, column: str) -> list[Cell]:
        """Return a new list with a cell for every row, even if the column is short or missing."""
        given = self.columns.get(column, [])
        return [*given, *[None] * (len(self) - len(given))]

    def records(self) -> list[dict[str, Cell]]:
        rows = zip(*map(self.cells, self.columns), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]


Tables = dict[str, Table]


@dataclass(frozen=True)
class Origin:
    """Where a table was read, for naming the place of a row in messages."""

    name: str
    row_numbers: list[int] | None = None

    def place(self, row: int | None) -> str:
        if row is None:
            return self.name
        shown = self.row_numbers[row] if self.row_numbers else row + 1
        return tr("{file}, row {row}", file=self.name, row=shown)


def cell_text(cell: Cell) -> str:
    """Return a cell as text. A whole number has no decimal point."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).strip()


def cell_number(cell: Cell) -> float:
    """Return a cell's number, with a decimal point or comma, or NaN if it is no number."""
    try:
        return float(cell_text(cell).replace(",", "."))
    except ValueError:
        return math.nan
