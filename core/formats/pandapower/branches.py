"""pandapower's lines and transformers as branches, and its switches as their devices."""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from core.formats.draft import ENDS, SETTINGS, Device, Draft, Link, switches_every_line
from core.formats.pandapower import transformers
from core.formats.pandapower.file import OWN, Element, NetFile
from core.formats.report import note
from core.network import guesses
from core.network.schema import SWITCH_KINDS
from core.text import mark, tr

SWITCH_TYPES = {
    "CB": "breaker",
    "LBS": "load_break",
    "LS": "load_break",
    "DS": "disconnector",
    "FUSE": "fuse",
    "RECLOSER": "recloser",
}
SWITCHED_TABLES = {"l": "line", "t": "trafo", "t3": "trafo3w"}
ALPHA_PER_KELVIN = 4e-3
STUB_OFFSET = 0.2  # of the branch's length, on the map


class BranchReader:
    """`bus_of(element, column)` gives a bus's id; `dead` holds the buses out of service."""

    def __init__(
        self, net: NetFile, draft: Draft, bus_of: Callable[[Element, str], str], dead: set[str]
    ) -> None:
        self.net, self.draft, self.bus_of, self.dead = net, draft, bus_of, dead
        self.switches = net.elements("switch")
        self.at_ends: dict[tuple[str, float], list[Element]] = defaultdict(list)
        self.notes: dict[str, list[str]] = defaultdict(list)
        self.all_switched = self.is_own = False
        self.relays = _protection_devices(net)

    def read(self, is_own: bool) -> None:
        """`is_own`: this application wrote the file, so its switches are all that there are."""
        self.is_own = is_own
        for switch in self.switches:
            if (kind := switch.text("et")) in SWITCHED_TABLES:
                self.at_ends[SWITCHED_TABLES[kind], switch.number("element")].append(switch)
            elif kind != "b":
                raise switch.error(tr("et must be one of b, l, t and t3."))
        lines = self.net.elements("line")
        if not is_own:
            self.settle_unswitched(
                [line for line in lines if ("line", line.index) not in self.at_ends]
            )
        for line in lines:
            self.add(line, self.line(line))
        self.read_transformers()
        for element in self.net.elements("impedance"):
            self.add(element, self.impedance(element))
        for switch in self.switches:
            if switch.text("et") == "b":
                self.add_coupler(switch)
        for table, index in self.at_ends:
            cause = tr("there is no {table} {index}.", table=table, index=f"{index:g}")
            raise self.at_ends[table, index][0].error(cause)
        if not is_own and any("remote" not in switch.cells for switch in self.switches):
            self.draft.report.assumed.append(tr("Every switch but a fuse is remote-controlled."))
        for sentence, names in self.notes.items():
            note(self.draft.report.assumed, sentence, names)

    def settle_unswitched(self, lines: list[Element]) -> None:
        if not lines:
            return
        report = self.draft.report
        self.all_switched = switches_every_line(report, bool(self.switches))
        if not self.all_switched:
            sentence = mark(
                "Lines with no switch in the file cannot be opened (--answer switches=all gives "
                "each one): {names}."
            )
        elif self.switches:
            sentence = mark("Lines with no switch in the file have a load-break switch: {names}.")
        else:
            sentence = mark(
                "The file has no switches, so each line has a remote load-break switch, and one "
                "out of service is an open tie (--answer switches=given prevents this)."
            )
        note(report.assumed, sentence, (line.name for line in lines))

    def line(self, line: Element) -> Link:
        km, count = line.number("length_km"), line.positive("parallel", 1)
        hertz = self.net.settings.positive("f_hz", 50)
        b_us = 2e-3 * math.pi * hertz * line.number("c_nf_per_km", 0)
        max_ka = line.number("max_i_ka", math.inf) * line.positive("df", 1) * count
        r_ohm = line.number("r_ohm_per_km")
        if self.net.options.flag("consider_line_temperature", False):
            alpha = line.number("alpha", 0) if "alpha" in line.cells else ALPHA_PER_KELVIN
            r_ohm *= 1 + alpha * (line.number("temperature_degree_celsius", 20) - 20)
        return Link(
            line.name,
            self.bus_of(line, "from_bus"),
            self.bus_of(line, "to_bus"),
            z_ohm=complex(r_ohm, line.number("x_ohm_per_km")) * km / count,
            y_us=complex(line.number("g_us_per_km", 0), b_us) * km * count,
            max_a=max_ka * 1000 or math.inf,
            switch="load_break" if self.all_switched else "none",
            more={"end_temp_c": line.number("endtemp_degree", math.nan)}
            | ({} if self.is_own else {"length_km": km}),
        )

    def impedance(self, element: Element) -> Link:
        start, end = self.bus_of(element, "from_bus"), self.bus_of(element, "to_bus")
        z, back, y, y_back = (
            complex(element.number(f"{real}_pu", 0), element.number(f"{imaginary}_pu", 0))
            for real, imaginary in (("rft", "xft"), ("rtf", "xtf"), ("gf", "bf"), ("gt", "bt"))
        )
        base_ohm = self.draft.kv(start) ** 2 / element.positive("sn_mva")
        link = Link(
            element.name, start, end, (z + back) / 2 * base_ohm, (y + y_back) * 1e6 / base_ohm
        )
        if z != back or y != y_back:
            self.notes[mark("Unsymmetrical impedances are averaged: {names}.")].append(element.name)
            guesses.assume(link.more, guesses.IMPEDANCE)
        return link

    def read_transformers(self) -> None:
        draft = self.draft
        tables, options = self.net.steps("trafo_characteristic_table"), self.net.options
        is_pi, loss_side = options.text("trafo_model") == "pi", options.text("trafo3w_losses")
        for unit in self.net.elements("trafo"):
            high, low = self.bus_of(unit, "hv_bus"), self.bus_of(unit, "lv_bus")
            self.add(unit, transformers.two_winding(draft, unit, high, low, tables, is_pi))
            if transformers.ignores_its_tap(unit):
                sentence = mark("As in pandapower, a tap with no changer type is neutral: {names}.")
                self.notes[sentence].append(unit.name)
        for unit in self.net.elements("trafo3w"):
            buses = {side: self.bus_of(unit, f"{side}_bus") for side in transformers.SIDES}
            star = self.bus_between(f"{unit.name} star", buses["hv"], buses["mv"], 0.5)
            switches = self.at_ends.pop((unit.table, unit.index), [])
            for side, winding in transformers.star_windings(unit, loss_side.lower()).items():
                ends = (buses[side], star) if side == "hv" else (star, buses[side])
                link = transformers.two_winding(draft, winding, *ends, tables, is_pi)
                own = [switch for switch in switches if self.bus_of(switch, "bus") == buses[side]]
                self.add(unit, link, own)
            self.notes[mark("Three-winding transformers have a star bus: {names}.")].append(
                unit.name
            )

    def device(self, switch: Element, end: str) -> Device:
        """`remote`, `locked` and the `SETTINGS` are columns that users add to pandapower's."""
        if (kind := switch.text("type").upper()) not in SWITCH_TYPES:
            self.notes[mark("Switches of no known type break load: {names}.")].append(switch.name)
        device = Device(
            switch.name, f"switch {switch.index}", end, SWITCH_TYPES.get(kind, "load_break")
        )
        device.closed, device.locked = switch.flag("closed", True), switch.flag("locked", False)
        device.max_a = switch.number("in_ka", math.inf) * 1000 or math.inf
        device.kind = self.relays.get(switch.index, {}).get("kind", device.kind)
        remote = switch.flag("remote", device.kind != "fuse")
        device.more = {name: switch.positive(name, math.nan) for name in SETTINGS}
        device.more |= self.relays.get(switch.index, {})
        device.more |= {"remote": "yes" if remote else "no"} | switch.own_cells()
        if kind not in SWITCH_TYPES and switch.index not in self.relays:
            guesses.assume(device.more, guesses.BREAKS_LOAD)
        return device

    def add_coupler(self, switch: Element) -> None:
        """It is a branch and a device of one name, and needs a row only for what a branch lacks."""
        link = Link(switch.name, self.bus_of(switch, "bus"), self.bus_of(switch, "element"))
        angle = complex(self.net.options.number("switch_rx_ratio", 2), 1)
        link.z_ohm = switch.number("z_ohm", 0) * angle / abs(angle)
        device = self.device(switch, "from")
        has_settings = any(math.isfinite(device.more[name]) for name in SETTINGS)
        link.max_a, link.more = (
            device.max_a,
            {k: v for k, v in device.more.items() if k not in SETTINGS},
        )
        if not self.dead.isdisjoint((link.from_bus, link.to_bus)):
            link.closed = False
        elif device.locked or has_settings or device.kind not in SWITCH_KINDS:
            link.devices, link.more = [device], {}
        else:
            link.closed, link.switch = device.closed, device.kind
        self.draft.links.append(link)

    def add(self, element: Element, link: Link, switches: list[Element] | None = None) -> None:
        if switches is None:
            switches = self.at_ends.pop((element.table, element.index), [])
        buses = {"from": link.from_bus, "to": link.to_bus}
        for switch in switches:
            end = next((end for end in ENDS if buses[end] == self.bus_of(switch, "bus")), None)
            if end is None:
                raise switch.error(tr("its bus is not an end of {name}.", name=element.name))
            link.devices.append(self.device(switch, end))
        if link.z_ohm.real < 0:
            link.z_ohm = complex(0, link.z_ohm.imag)
            self.notes[mark("A negative resistance is zero: {names}.")].append(link.id)
            guesses.assume(link.more, guesses.IMPEDANCE)
        link.max_a *= transformers.loading_share(element)
        link.more |= element.own_cells()
        self.draft.links.append(link)
        dead = [end for end in ENDS if buses[end] in self.dead]
        if not element.in_service and not self.switches and not dead:
            link.closed = False
        elif not element.in_service or len(dead) == 2 or (dead and element.table != "line"):
            link.closed, link.switch, link.devices = False, "none", []
            sentence = mark("Branches out of service stay open in every plan: {names}.")
            self.notes[sentence].append(link.id)
        elif dead:
            self.end_short(link, dead[0])
        elif self.is_own and _are_one_switch(link, switches):
            link.closed, link.switch = link.devices[0].closed, link.devices[0].kind
            link.devices = []
        if link.devices:
            link.closed, link.switch = all(device.closed for device in link.devices), "none"
        elif self.all_switched and link.switch != "none":
            guesses.assume(link.more, guesses.SWITCH)

    def end_short(self, link: Link, end: str) -> None:
        """A line to a bus that is out of service is live up to there, but never feeds that bus."""
        bus, other = (link.to_bus, link.from_bus)[:: 1 if end == "to" else -1]
        setattr(link, f"{end}_bus", self.bus_between(f"{link.id} end", bus, other, STUB_OFFSET))
        link.devices = [device for device in link.devices if device.end != end]
        link.switch_at = "from" if end == "to" else "to"
        sentence = mark("Lines to a bus that is out of service stop short of it: {names}.")
        self.notes[sentence].append(link.id)

    def bus_between(self, name: str, bus: str, other: str, share: float) -> str:
        near, far = self.draft.buses[bus], self.draft.buses[other]
        place = {
            axis: near[axis] + share * (far[axis] - near[axis])
            for axis in "xy"
            if axis in near and axis in far
        }
        return self.draft.add_bus(name, near["kv"], internal="yes", **place)


def _protection_devices(net: NetFile) -> dict[float, dict[str, Any]]:
    """By switch: the lowest stage of its overcurrent relay, or where its fuse begins to melt."""
    found = {}
    for row in net.elements("protection"):
        saved = row.cells.get("object")
        cells = saved.get("_object") if isinstance(saved, dict) else None
        cells = net.parse(cells, f"{row.file}, protection") if isinstance(cells, str) else cells
        if isinstance(cells, dict) and row.in_service:
            plain = {k: v.get("_object") if isinstance(v, dict) else v for k, v in cells.items()}
            device = Element(row.file, row.table, row.index, plain)
            stages_a = [1000 * device.positive(name, math.inf) for name in ("I_s", "I_g", "I_gg")]
            melts_a = device.positive("i_start_a", device.positive("rated_i_a", math.inf))
            kind = "fuse" if "rated_i_a" in cells else "breaker"
            found[device.number("switch_index")] = {
                "pickup_a": min(*stages_a, melts_a),
                "kind": kind,
            }
    return found


def _are_one_switch(link: Link, switches: list[Element]) -> bool:
    """Whether they are still what the writer made of a branch's own `switch` column."""
    alike = {(d.kind, d.closed, d.locked, d.max_a) for d in link.devices}
    return (
        len(alike) == 1
        and alike.pop()[2:] == (False, math.inf)
        and link.devices[0].kind in SWITCH_KINDS
        and all(device.id == f"{link.id} {device.end}" for device in link.devices)
        and not any(switch.text(OWN + "locked") for switch in switches)
    )
