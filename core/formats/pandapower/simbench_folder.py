"""A folder of SimBench's own CSV files, as the pandapower tables that they stand for.

The columns are those of the SimBench documentation (Meinecke et al., 2020).
"""

import csv
import io
import math
from collections import Counter
from pathlib import Path
from typing import Any

from core.errors import InputError, is_unknown
from core.formats.decode import read_text
from core.formats.pandapower.file import Element, NetFile
from core.formats.report import ImportReport, note
from core.formats.tables.csv_folder import read_profiles
from core.network.profiles import Profiles
from core.text import mark, tr

Row = dict[str, Any]
_PROFILES = {"load": "Load", "renewables": "RES", "powerplants": "PowerPlant", "storage": "Storage"}
_NOT_MODELLED = ("Transformer3W", "Shunt")
_HERTZ = 50


class SimBenchFolder(NetFile):
    def __init__(self, folder: Path, report: ImportReport) -> None:
        self.folder, self.report, self.name = folder, report, folder.resolve().name
        self.used, self.settings = set(), Element(self.name, "net", "", {"f_hz": _HERTZ})
        self.options = Element(self.name, "net", "", {})
        self._nodes = self._by_id("Node")
        self._rows: dict[str, list[Row]] = {"switch": []}
        switches, lines, units = map(self._read, ("Switch", "Line", "Transformer"))
        # An auxiliary node only joins a switch to a line or a transformer, so it is no bus.
        ends = Counter(each.text(end) for each in switches for end in ("nodeA", "nodeB"))
        self._switch_at = {
            each.text(end): (each, other)
            for each in switches
            for end, other in (("nodeA", "nodeB"), ("nodeB", "nodeA"))
            if self._node(each, end).text("type") == "auxiliary" and ends[each.text(end)] == 1
        }
        self._taken: set[int] = set()
        self._gone: set[str] = set()
        self._add_branches(lines, units)
        for each in (each for each in switches if each.index not in self._taken):
            self._add_switch(each, "nodeA", "b", self._node(each, "nodeB").index)
        self._add_buses()
        self._add_injections()
        self.net = {name: _frame(rows) for name, rows in self._rows.items()}
        unread = (name for name in _NOT_MODELLED if self._read(name))
        note(report.left_out, mark("Tables that no study uses: {names}."), unread)

    def profiles(self, report: ImportReport) -> dict[str, Profiles]:
        paths = {group: self.folder / f"{name}Profile.csv" for group, name in _PROFILES.items()}
        return {group: read_profiles(p, report) for group, p in paths.items() if _has_columns(p)}

    def _read(self, table: str) -> list[Element]:
        """Each has the number of its row in the file."""
        if not (path := self.folder / f"{table}.csv").is_file():
            return []
        try:
            rows = list(csv.DictReader(io.StringIO(read_text(path, self.report)), delimiter=";"))
        except csv.Error as error:
            raise InputError(f"{path.name}: {error}") from None
        cells = ({k: None if v in ("", "NULL") else v for k, v in row.items()} for row in rows)
        return [Element(path.name, tr("row"), at, each) for at, each in enumerate(cells, 2)]

    def _by_id(self, table: str) -> dict[str, Element]:
        return {each.text("id"): each for each in self._read(table)}

    def _node(self, element: Element, column: str) -> Element:
        return _find(self._nodes, element, column)

    def _add_branches(self, lines: list[Element], units: list[Element]) -> None:
        kinds, self._rows["line"], self._rows["trafo"] = self._by_id("LineType"), [], []
        for line in lines:
            kind = _find(kinds, line, "type")
            row = self._branch(line, "l", from_bus="nodeA", to_bus="nodeB")
            row |= _numbers(kind, r_ohm_per_km="r", x_ohm_per_km="x")
            row["c_nf_per_km"] = 1000 * kind.number("b", 0) / (2 * math.pi * _HERTZ)
            row["max_i_ka"] = kind.number("iMax", 0) / 1000
            self._rows["line"].append(row | _numbers(line, length_km="length"))
        kinds = self._by_id("TransformerType")
        for unit in units:
            kind = _find(kinds, unit, "type")
            row = self._branch(unit, "t", hv_bus="nodeHV", lv_bus="nodeLV")
            row |= _numbers(kind, sn_mva="sR", vn_hv_kv="vmHV", vn_lv_kv="vmLV", vk_percent="vmImp")
            row |= _given(kind, shift_degree="va0", pfe_kw="pFe", i0_percent="iNoLoad")
            row |= _given(
                kind, tap_step_percent="dVm", tap_step_degree="dVa", tap_neutral="tapNeutr"
            )
            row["vkr_percent"] = kind.number("pCu", 0) / 10 / kind.positive("sR")
            row |= {"tap_side": kind.text("tapside").lower(), "tap_changer_type": "Ratio"}
            self._rows["trafo"].append(row | _given(unit, tap_pos="tappos"))

    def _branch(self, element: Element, kind: str, **ends: str) -> Row:
        row = {"index": element.index, "name": element.text("id")}
        for key, column in ends.items():
            row[key] = self._node(element, column).index
            if found := self._switch_at.pop(element.text(column), None):
                switch, other = found
                self._switch_at.pop(switch.text(other), None)
                row[key] = self._node(switch, other).index
                self._add_switch(switch, other, kind, element.index)
                self._gone.add(element.text(column))
        return row

    def _add_switch(self, switch: Element, end: str, kind: str, element: int) -> None:
        self._taken.add(switch.index)
        row = {"index": switch.index, "name": switch.text("id"), "type": switch.text("type")}
        row |= {"bus": self._node(switch, end).index, "et": kind, "element": element}
        self._rows["switch"].append(row | {"closed": switch.number("cond") != 0})

    def _add_buses(self) -> None:
        places, self._rows["bus"], self._rows["bus_geodata"] = self._by_id("Coordinates"), [], []
        for node in (node for name, node in self._nodes.items() if name not in self._gone):
            row = {"index": node.index, "name": node.text("id")} | _numbers(node, vn_kv="vmR")
            self._rows["bus"].append(row | _given(node, min_vm_pu="vmMin", max_vm_pu="vmMax"))
            if place := places.get(node.text("coordID")):
                self._rows["bus_geodata"].append(
                    {"index": node.index} | _given(place, x="x", y="y")
                )

    def _add_injections(self) -> None:
        for table, name, ending in (
            ("load", "Load", "Load"),
            ("sgen", "RES", "RES"),
            ("gen", "PowerPlant", "PP"),
            ("storage", "Storage", "Stor"),
            ("ext_grid", "ExternalNet", "ExtNet"),
        ):
            for each in self._read(name):
                node, mode = self._node(each, "node"), each.text("calc_type")
                row = {"name": each.text("id"), "bus": node.index, "profile": each.text("profile")}
                row |= _given(each, p_mw=f"p{ending}", q_mvar=f"q{ending}", sn_mva="sR")
                row |= _given(each, min_q_mvar="qMin", max_q_mvar="qMax", max_e_mwh="eStore")
                row |= _given(node, vm_pu="vmSetp", va_degree="vaSetp")
                row["soc_percent"] = 100 * each.number("chargeLevel", 0)
                held = {"vavm": "ext_grid", "pvm": "gen", "pq": "sgen"}.get(mode, table)
                self._rows.setdefault(held, []).append(row)


def _find(rows: dict[str, Element], element: Element, column: str) -> Element:
    if (name := element.text(column)) not in rows:
        raise element.error(is_unknown(column, name))
    return rows[name]


def _numbers(element: Element, **columns: str) -> Row:
    return {key: element.number(column) for key, column in columns.items()}


def _given(element: Element, **columns: str) -> Row:
    return {key: element.number(column, math.nan) for key, column in columns.items()}


def _frame(rows: list[Row]) -> Row:
    columns = list(rows[0]) if rows else []
    index = [row.get("index", at) for at, row in enumerate(rows)]
    data = [[row[key] for key in columns] for row in rows]
    return {"_object": {"columns": columns, "index": index, "data": data}}


def _has_columns(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return b";" in file.readline(1000)
