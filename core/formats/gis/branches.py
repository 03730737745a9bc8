"""The branches of the graph: pieces of line with their switches, ties and transformers."""

import math
from collections import defaultdict

from core.errors import is_unknown
from core.formats.draft import SQRT3, Device, Draft, Link, Record, switches_every_line
from core.formats.gis.buses import own_cells
from core.formats.gis.features import Feature
from core.formats.gis.form import Form, conductor_data, conductor_key
from core.formats.gis.roles import BLANK, NONE
from core.formats.gis.sides import Sides
from core.formats.gis.units import check_units
from core.formats.report import note
from core.network import guesses
from core.network.schema import LOW_VOLTAGE_KV, SWITCH_KINDS
from core.text import mark, number, tr

#: The impedance of a transformer that has none in the file, and its resistance as a share of it.
USUAL_Z_PCT, USUAL_R_SHARE = 4.0, 0.25
#: The fields of a line that are shared among its pieces by their lengths.
_BY_LENGTH = ("r_ohm", "x_ohm", "b_us", "g_us", "r0_ohm", "x0_ohm", "failures_per_year")
_MANUAL = mark("Switches that are not said to be remote are worked by a crew: {names}.")
_PLACE = ("x", "y", "longitude", "latitude")
_NOT_COPIED = ("from_bus", "to_bus", "state", "switch", "switch_at", "remote", "assumed")


class Branches:
    def __init__(self, draft: Draft, sides: Sides, buses: dict[int, str], form: Form) -> None:
        self.draft, self.sides, self.graph, self.report = draft, sides, sides.graph, draft.report
        self.ends = [buses[node] for node in self.graph.node.tolist()]
        self.types = _conductor_types(sides.points.features["conductors"], form)
        self.declared = {bus.id for bus, _ in sides.points.placed["buses"] if bus.kv}
        self._used_types: dict[str, Record] = {}
        self._named: dict[str, list[str]] = defaultdict(list)
        self._on_edge: dict[int, list[tuple[Feature, str]]] = defaultdict(list)
        self._bypassed: dict[Feature, tuple[str, str]] = {}
        for switch, arm in sides.arms.items():
            edge, end = divmod(self.graph.end_of(arm), 2)
            if switch not in sides.bypasses:
                self._on_edge[edge].append((switch, ("from", "to")[end]))
            else:  # It and its bypass are branches side by side, between its node and its line.
                bus = draft.buses[self.ends[2 * edge + end]]
                place = {key: bus[key] for key in _PLACE if key in bus}
                self.ends[2 * edge + end] = draft.add_bus(f"{switch.id}/line", bus["kv"], **place)
                self._bypassed[switch] = bus["id"], self.ends[2 * edge + end]
        has_switches = bool(sides.arms) or any(
            "kind" in each.cells or "switch" in each.cells for each in self.graph.feature
        )
        self.switches_all = switches_every_line(self.report, has_switches)

    def add_all(self) -> None:
        graph, at_m, edges_of = self.graph, self.sides.drawing.at_m, defaultdict(list)
        for edge in range(graph.pieces):
            edges_of[graph.feature[edge]].append(edge)
        drawn_m: dict[Feature, float] = {}
        for line, edges in edges_of.items():
            lengths = [at_m[graph.spot[2 * e + 1]] - at_m[graph.spot[2 * e]] for e in edges]
            # To the millimetre, so that a line keeps its ohms when the map's middle moves.
            self._line(line, edges, [round(length, 3) for length in lengths])
            drawn_m[line] = sum(lengths)
        phases = self._phases_at_buses()
        for edge, feature in enumerate(graph.feature[graph.pieces :], graph.pieces):
            link = Link(feature.id, self.ends[2 * edge], self.ends[2 * edge + 1])
            if "kind" in feature.cells:
                link.devices.append(self._device(feature, "from"))
            else:
                self._transformer(link, feature, feature.cells.get("max_kva"))
                link.more["assumed"] = feature.assumed()
                feature.describe(link.more, self.report.account)
            sets = [phases[bus] for bus in (link.from_bus, link.to_bus) if bus in phases]
            if sets and 0 < len(shared := set.intersection(*sets)) < 3:
                link.more["phases"] = "".join(sorted(shared))
            self._add(link, feature)
        for main, bypasses in self.sides.bypasses.items():
            self._bypass(main, bypasses)
        self.draft.details["conductor_types"] += self._used_types.values()
        km = number(sum(drawn_m.values()) / 1000, 2)
        self.report.read.append(tr("The lines are {km} km long.", km=km))
        check_units(drawn_m, self.report)
        if self.switches_all:
            text = tr("Each line was taken to have a remote load-break switch.")
            self.report.assumed.append(text)
        for sentence, names in self._named.items():
            note(self.report.assumed, sentence, names)

    def _bypass(self, main: Feature, bypasses: list[Feature]) -> None:
        if main not in self._bypassed:
            for switch in bypasses:
                reason = mark("They bypass a regulator, which is taken for a plain line.")
                self.report.account.drop(switch.layer.name, reason)
            return
        line = self.graph.feature[self.graph.end_of(self.sides.arms[main]) // 2]
        for switch in (main, *bypasses):
            link = Link(switch.id, *self._bypassed[main], devices=[self._device(switch, "from")])
            if line.cells.get("phases", "abc") != "abc":
                link.more["phases"] = line.cells["phases"]
            self._add(link, switch)

    def _phases_at_buses(self) -> dict[str, set[str]]:
        """Return the phases that the lines bring to each bus, unless every line has all three."""
        links, found = self.draft.links, defaultdict[str, set[str]](set)
        if all(link.more.get("phases", "abc") == "abc" for link in links):
            for link in links:
                link.more.pop("phases", None)
            return {}
        for link in links:
            for bus in (link.from_bus, link.to_bus):
                found[bus].update(link.more.get("phases", "abc"))
        return found

    def _add(self, link: Link, feature: Feature) -> None:
        if link.from_bus != link.to_bus:
            self.draft.links.append(link)
        else:
            reason = mark("They start and end at the same node.")
            self.report.account.drop(feature.layer.name, reason)
            ids = [link.id, *(device.id for device in link.devices)]
            self._named[mark("Left out, as both their ends are one node: {names}.")] += ids

    def _line(self, line: Feature, edges: list[int], lengths_m: list[float]) -> None:
        cells, total_m, links = line.cells, sum(lengths_m), []
        whole_km = cells.get("length_km", total_m / 1000)
        for count, (edge, length_m) in enumerate(zip(edges, lengths_m, strict=True), 1):
            name = line.id if len(edges) == 1 else f"{line.id}.{count}"
            link = Link(name, self.ends[2 * edge], self.ends[2 * edge + 1])
            link.devices = [self._device(*each) for each in self._on_edge.get(edge, ())]
            if "kind" not in cells:
                share = length_m / total_m if total_m else 1.0
                link.more = own_cells(line, "branches", _NOT_COPIED)
                link.more |= {key: cells[key] * share for key in _BY_LENGTH if key in cells}
                link.more["length_km"] = round(whole_km * share, 6)
                self._impedance(link, line)
            links.append(link)
        if "kind" in cells:
            links[0].devices.append(self._device(line, "from"))
        else:
            self._own_switch(line, links)
        assumed = "" if "kind" in cells else line.assumed()
        for link in links:
            if assumed:
                link.more["assumed"] = assumed
            line.describe(link.more, self.report.account)
            self._add(link, line)

    def _impedance(self, link: Link, line: Feature) -> None:
        """A line's own ohms win over its conductor's, which it otherwise goes on following."""
        cells, more = line.cells, link.more
        for key in ("r_ohm", "x_ohm"):
            if f"{key}_per_km" in cells:
                more[key] = cells[f"{key}_per_km"] * more["length_km"]
        kv = self.draft.kv(link.from_bus)
        if kv != self.draft.kv(link.to_bus):
            if self.declared.isdisjoint((link.from_bus, link.to_bus)):
                raise line.error(tr("the line joins two voltages, with no transformer."))
            if "r_ohm" not in cells:
                link.more = {key: cell for key, cell in more.items() if "_ohm" not in key}
                if min(kv, self.draft.kv(link.to_bus)) > LOW_VOLTAGE_KV:
                    self._transformer(link, line, SQRT3 * kv * cells.get("max_a", 0.0))
                else:  # Its amperes may be those of its fuse, which say nothing of its size.
                    line.doubt(guesses.IMPEDANCE)
                    text = mark("Distribution transformers that have no impedance: {names}.")
                    self._named[text].append(line.id)
                return
        name = cells.get("conductor_type", BLANK)
        if kind := self.types.get(conductor_key(name)):
            self._used_types[kind["id"]] = kind
            link.more = dict.fromkeys(("r_ohm", "x_ohm", "b_us", "max_a")) | more
            link.more["conductor_type"] = kind["id"]
        elif "r_ohm" not in more or "x_ohm" not in more:
            cause = is_unknown("conductor_type", name) if name != BLANK else ""
            text = tr(
                'The line has no impedance. Give it one, or add --answer "{key}=R X AMPERES".',
                key=f"conductor.{name}",
            )
            raise line.error(f"{cause} {text}".strip())
        if "max_a" not in cells and not math.isfinite((kind or {}).get("max_a", math.inf)):
            line.doubt(guesses.RATING)
            self._named[mark("Lines with no rating have no limit: {names}.")].append(line.id)
        if line.shape is None and not ("length_km" in cells or "r_ohm" in cells):
            line.doubt(guesses.IMPEDANCE)
            self._named[mark("Lines with no length have no impedance: {names}.")].append(line.id)

    def _own_switch(self, line: Feature, links: list[Link]) -> None:
        """Apply what the line's own attributes say of its switch and its state."""
        cells, kind, end = line.cells, line.cells.get("switch", NONE), line.cells.get("switch_at")
        devices = [device for link in links for device in link.devices]
        link, remote = links[-1 if end == "to" else 0], cells.get("remote", "no")
        if self.switches_all and "switch" not in cells and not devices:
            kind, remote = "load_break", cells.get("remote", "yes")
            line.doubt(guesses.SWITCH)
        is_open = line.is_open and all(device.closed for device in devices)
        if kind == NONE and not is_open:
            return
        if kind != NONE and "remote" not in cells and remote == "no":
            self._named[_MANUAL].append(line.id)
        if is_open and (len(links) > 1 or devices) and end in (None, "both"):
            line.doubt(guesses.OPEN_LINE)
        if kind in SWITCH_KINDS and not link.devices:
            link.closed, link.switch, link.more["remote"] = not is_open, kind, remote
            link.switch_at = "from" if len(links) > 1 and end != "to" else end or "both"
            return
        device = Device(line.id, f"{line.id} switch", "to" if end == "to" else "from", kind)
        if kind == NONE:
            device.kind, device.locked = "disconnector", True
        device.closed, device.more = not is_open, {"remote": remote, "assumed": line.assumed()}
        link.devices.append(device)

    def _device(self, switch: Feature, end: str) -> Device:
        device = Device(switch.id, f"{switch.id} ({switch.layer.name})", end, switch.cells["kind"])
        device.more = {"remote": "no"} | own_cells(switch, "switches", ("branch", "end"))
        device.closed = not switch.is_open
        if "remote" not in switch.cells and device.kind != "fuse":
            self._named[_MANUAL].append(switch.id)
        if "address" in switch.cells:
            device.more["address"] = switch.cells["address"]
        switch.describe(device.more, self.report.account)
        return device

    def _transformer(self, link: Link, unit: Feature, kva: float | None) -> None:
        if not kva:
            unit.doubt(guesses.RATING)
            unit.doubt(guesses.IMPEDANCE)
            text = mark("Transformers with no rating have no limit and no impedance: {names}.")
            self._named[text].append(unit.id)
            return
        if "z_pct" not in unit.cells:
            unit.doubt(guesses.REACTANCE)
            self._named[mark("Transformers with no impedance have 4%: {names}.")].append(unit.id)
        kv, z_pct = self.draft.kv(link.from_bus), unit.cells.get("z_pct", USUAL_Z_PCT)
        r_pct = min(unit.cells.get("r_pct", USUAL_R_SHARE * z_pct), z_pct)
        link.z_ohm = complex(r_pct, math.sqrt(z_pct**2 - r_pct**2)) * 10 * kv**2 / kva
        link.max_a = link.more["nameplate_a"] = kva / SQRT3 / kv


def _conductor_types(rows: list[Feature], form: Form) -> dict[str, Record]:
    """Return the conductors of the tables and of the answers, by their names without case."""
    types = {}
    for row in rows:
        if {"r_ohm_per_km", "x_ohm_per_km"} <= row.cells.keys():
            types[conductor_key(row.id)] = {"id": row.id} | own_cells(row, "conductor_types")
    for key, typed in form.answers.items():
        name = key.removeprefix("conductor.")
        if name != key and (data := conductor_data(typed)):
            columns = "r_ohm_per_km", "x_ohm_per_km", "max_a"
            given = {"id": name} | dict(zip(columns, data, strict=True))
            types.setdefault(conductor_key(name), given)
    return types
