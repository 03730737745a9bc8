"""A network, or its balanced equivalent, as pandapower JSON, written by pandapower itself."""

import cmath
import json
import math
import warnings
from collections import defaultdict
from dataclasses import replace
from typing import Any

from core.errors import InputError
from core.formats.draft import SQRT3, Record
from core.formats.pandapower.branches import SWITCH_TYPES
from core.formats.pandapower.buses import CHARGING_OF
from core.formats.pandapower.file import OWN
from core.formats.pandapower.loads import VOLTAGE_DEPENDENCE
from core.formats.pandapower.read import OWN_TABLES, ROW
from core.formats.tables.profiles import as_cells
from core.network.build import to_tables
from core.network.model import Network
from core.network.schema import FAILURE_COLUMNS, FITTED_COLUMNS, RECORD_COLUMNS, SCHEMA
from core.network.tables import NO_TYPES
from core.text import tr

HERTZ = 50.0
TYPE_OF = {kind: name for name, kind in reversed(SWITCH_TYPES.items())} | {"none": "LBS"}
LEAST_OHM_PER_KV2 = 1e-7  # pandapower needs an impedance in all but a switch between buses.
UNRATED_MVA = 100.0
#: The columns that pandapower has no place for. They travel under a prefix, as the user's do.
CARRIED = {
    "buses": (
        "customers",
        "priority",
        "residential",
        "commercial",
        "industrial",
        "internal",
        "profile",
        "q_profile",
        "motor_sc_kva",
        "motor_rx",
        *RECORD_COLUMNS,
        *FITTED_COLUMNS,
        *FAILURE_COLUMNS,
    ),
    "branches": (
        "remote",
        "emergency_a",
        "nameplate_a",
        "nameplate_kv",
        "end_temp_c",
        "from_tap",
        "to_tap",
        "fault_indicator",
        *FITTED_COLUMNS,
        "assumed",
        *FAILURE_COLUMNS,
    ),
    "switches": (
        *("remote", "locked", "dead_only", "never_trips"),
        *("pickup_a", "earth_pickup_a", "breaking_ka", "assumed"),
    ),
    "sources": ("max_kva", "sc_max_mva", "rx_max", "assumed"),
    "generators": (
        *("min_pf", "grid_forming", "profile", "q_profile", "energy_kwh", "xd_pu", "assumed"),
        *("nameplate_kva", "nameplate_kv", "nameplate_pf", "locked_rotor_pu", "sc_rx"),
    ),
}


def pandapower_bytes(network: Network) -> bytes:
    with warnings.catch_warnings(action="ignore"):
        try:
            import pandapower
            import pandas
        except ImportError:
            raise InputError(
                tr(
                    "Writing pandapower JSON needs pandapower. Install it in this application's "
                    "environment with: pip install pandapower"
                )
            ) from None
        net = pandapower.create_empty_network(network.name, f_hz=HERTZ)
        for name, records in _Writer(network.balanced).elements().items():
            frame = pandas.DataFrame(records)
            if name in net and not records:
                continue
            if name in net:  # Keep the columns and types that pandapower expects.
                for column, kind in net[name].dtypes.items():
                    blank = False if kind == "bool" else None
                    if column not in frame and kind.kind in "iu":  # Plain integers have no blank.
                        kind = float
                    cells = frame.get(column, pandas.Series([blank] * len(frame)))
                    frame[column] = cells.astype(kind)
            net[name] = frame
        if network.profiles:  # Where SimBench keeps them.
            net["profiles"] = {"load": pandas.DataFrame(as_cells(network.profiles).columns)}
        return str(pandapower.to_json(net)).encode()


def _carried(table: str, row: Record, *more: str) -> Record:
    known = {column.name for column in SCHEMA[table]}.difference(CARRIED[table], more)
    return {OWN + key: value for key, value in row.items() if key not in known}


class _Writer:
    def __init__(self, network: Network) -> None:
        self.network, self.index = network, network.buses.index
        tables = to_tables(replace(network, conductor_types=NO_TYPES))  # With all their ohms.
        self.rows: dict[str, list[Record]] = {
            name: table.records() for name, table in tables.items()
        }
        self.joined = network.devices.joined_ends(network.devices.closed)
        names = ("bus", "load", "shunt", "line", "trafo", "switch", "ext_grid", "sgen")
        self.out: dict[str, list[Record]] = {name: [] for name in names}

    def elements(self) -> dict[str, list[Record]]:
        for row in self.rows["buses"]:
            self.bus(row)
        devices = defaultdict(list)
        for at, row in enumerate(self.rows["switches"]):
            devices[row["branch"]].append(row | {ROW: at})
        for at, row in enumerate(self.rows["branches"]):
            self.branch(row | {ROW: at}, devices[row["id"]])
        for row in self.rows["sources"]:
            level = {
                "s_sc_min_mva": row["sc_mva"],
                "s_sc_max_mva": row["sc_max_mva"] or row["sc_mva"],
            }
            level |= {
                "rx_min": row["rx"],
                "rx_max": row["rx"] if row["rx_max"] is None else row["rx_max"],
            }
            level = {key: math.nan if value is None else value for key, value in level.items()}
            self.add(
                "ext_grid",
                **level,
                bus=self.index[row["bus"]],
                vm_pu=row["v_pu"],
                slack_weight=1.0,
                va_degree=row["angle_deg"],
                **_carried("sources", row),
            )
        for row in self.rows["generators"]:
            self.generator(row)
        for name in OWN_TABLES:
            self.out[OWN + name] = [{OWN + k: v for k, v in row.items()} for row in self.rows[name]]
        return self.out

    def add(self, table: str, /, **cells: Any) -> int:
        self.out[table].append(cells if table == "switch" else {"in_service": True} | cells)
        return len(self.out[table]) - 1

    def bus(self, row: Record) -> None:
        place = [row["x"], row["y"]]
        geo = None if None in place else json.dumps({"coordinates": place, "type": "Point"})
        at = self.add("bus", name=row["id"], vn_kv=row["kv"], type="b", geo=geo,
                      **_carried("buses", row))  # fmt: skip
        if row["p_kw"] or row["q_kvar"]:
            constant = dict.fromkeys(VOLTAGE_DEPENDENCE, 0.0)  # Versions differ in their names.
            self.add("load", name=row["id"], bus=at, type="wye", **_power(row), **constant)
        if row["shunt_kvar"]:
            self.shunt(at, row["kv"], -1e-3j * row["shunt_kvar"])

    def generator(self, row: Record) -> None:
        cells = {"name": row["id"], "bus": self.index[row["bus"]], "current_source": True}
        cells |= {"sn_mva": row["max_kva"] / 1000, "controllable": row["dispatchable"] == "yes"}
        for bound in ("min", "max"):
            for ours, theirs in (("kw", "p_mw"), ("kvar", "q_mvar")):
                given = row[f"{bound}_{ours}"]
                cells[f"{bound}_{theirs}"] = math.nan if given is None else given / 1000
        cells["k"] = math.nan if row["sc_factor"] is None else row["sc_factor"]
        self.add("sgen", **cells, **_power(row), **_carried("generators", row))

    def shunt(self, bus: int, kv: float, mva: complex, **more: Any) -> None:
        self.add("shunt", bus=bus, vn_kv=kv, p_mw=mva.real, q_mvar=mva.imag, step=1, max_step=1,
                 step_dependency_table=False, **more)  # fmt: skip

    def branch(self, row: Record, devices: list[Record]) -> None:
        ends = {end: self.index[row[f"{end}_bus"]] for end in ("from", "to")}
        kv = {end: float(self.network.buses.kv[bus]) for end, bus in ends.items()}
        z, y = complex(row["r_ohm"], row["x_ohm"]), complex(row["g_us"], row["b_us"])
        closed, max_ka = row["state"] == "closed", (row["max_a"] or math.nan) / 1000
        is_line = kv["from"] == kv["to"] and row["ratio"] == 1 and not row["shift_deg"]
        switch = {"type": TYPE_OF[row["switch"]], "closed": closed, "z_ohm": 0.0}
        if is_line and not z and not y and not devices:
            self.add("switch", name=row["id"], bus=ends["from"], element=ends["to"], et="b",
                     in_ka=max_ka, **switch,
                     **_carried("branches", row, "switch", "switch_at", "line_kind"))  # fmt: skip
            return
        kept = ["switch_at", *(["switch"] if devices else []), *([] if z else ["x_ohm"])]
        kept += [] if is_line else ["line_kind"]
        z = z or 1j * LEAST_OHM_PER_KV2 * kv["from"] ** 2
        common = {"name": row["id"], "df": 1.0, "parallel": 1, **_carried("branches", row, *kept)}
        common["in_service"] = closed or row["switch"] != "none" or bool(devices)
        if is_line:
            at = self.add(
                "line",
                from_bus=ends["from"],
                to_bus=ends["to"],
                length_km=1.0,
                type={"cable": "cs", "overhead": "ol"}.get(row["line_kind"]),
                endtemp_degree=row["end_temp_c"],
                r_ohm_per_km=z.real,
                x_ohm_per_km=z.imag,
                g_us_per_km=y.real,
                c_nf_per_km=y.imag / (2e-3 * math.pi * HERTZ),
                max_i_ka=max_ka,
                **common,
            )
        else:
            at = self.add("trafo", **common | self.transformer(row, ends, kv, z, y * 1e-6))
        on = {"element": at, "et": "l" if is_line else "t", "z_ohm": 0.0}
        for device in devices:
            cells = {"type": TYPE_OF[device["kind"]], "closed": device["state"] == "closed"}
            cells |= {"name": device["id"], "in_ka": (device["max_a"] or math.nan) / 1000}
            self.add(
                "switch", bus=ends[device["end"]], **cells, **on, **_carried("switches", device)
            )
        for end, bus in ends.items():
            if not devices and row["switch"] != "none" and row["switch_at"] in ("both", end):
                self.add("switch", name=f"{row['id']} {end}", bus=bus, **switch | on)

    def transformer(
        self, row: Record, ends: dict[str, int], kv: dict[str, float], z: complex, y: complex
    ) -> Record:
        """The from side is the high side, rated at the voltage that gives the ratio."""
        rated_kv = kv["from"] * row["ratio"]
        own_a = row["nameplate_a"] or row["max_a"]
        sn_mva = SQRT3 * rated_kv * own_a / 1000 if own_a else UNRATED_MVA
        pi_to_t, carried = 1 + z * y / 4, {}
        if y and ((y * pi_to_t).imag > 0 or (z / pi_to_t).real < 0):  # No magnetising branch fits.
            joined = [bool(at_end[row[ROW]]) for at_end in self.joined]
            end_y = y / 2 * (1 if all(joined) else 1 + 1 / (1 + z * y / 2))
            for end, gain, is_on in zip(ends, (1 / row["ratio"], 1), joined, strict=True):
                mva = end_y.conjugate() * (kv["from"] * gain) ** 2
                marks = {"in_service": is_on, OWN + CHARGING_OF: row["id"]}
                self.shunt(ends[end], kv[end], mva, **marks)
            carried = {OWN + key: row[key] for key in ("g_us", "b_us")}
            y, pi_to_t = 0j, 1
        base_ohm = kv["from"] ** 2 / sn_mva
        z, y = z / pi_to_t / base_ohm, y * pi_to_t * base_ohm
        return {
            "hv_bus": ends["from"],
            "lv_bus": ends["to"],
            "sn_mva": sn_mva,
            "max_loading_percent": 100 * (row["max_a"] / own_a) if row["max_a"] else math.nan,
            "vn_hv_kv": rated_kv,
            "vn_lv_kv": kv["to"],
            "vk_percent": math.copysign(100 * abs(z), cmath.phase(z)),
            "vkr_percent": 100 * z.real,
            "pfe_kw": 1000 * y.real * sn_mva,
            "i0_percent": 100 * abs(y),
            "shift_degree": row["shift_deg"],
            "tap_dependency_table": False,
            f"{OWN}max_a": None if row["max_a"] else "",  # Read back as no limit.
            f"{OWN}nameplate_a": row["nameplate_a"] or "",  # Read back as not known.
            f"{OWN}nameplate_kv": row["nameplate_kv"] or "",
            **carried,
        }


def _power(row: Record) -> Record:
    return {"p_mw": row["p_kw"] / 1000, "q_mvar": row["q_kvar"] / 1000, "scaling": 1.0}
