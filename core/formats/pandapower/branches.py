"""pandapower's lines, transformers and switches as branches."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from core.formats.draft import BOTH_ENDS, STRENGTH, Draft, Link
from core.formats.pandapower import transformers
from core.formats.pandapower.file import Element, NetFile
from core.formats.report import note
from core.text import mark, tr

SWITCH_KINDS = {"CB": "breaker", "LBS": "load_break", "LS": "load_break", "DS": "disconnector"}
SWITCHED_TABLES = {"l": "line", "t": "trafo", "t3": "trafo3w"}
SWITCH_Z_ANGLE = complex(2, 1) / math.sqrt(5)  # pandapower's R/X for a switch is 2.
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
        self.all_switched = False

    def read(self, is_own: bool) -> None:
        """`is_own`: this application wrote the file, so its switches are all that there are."""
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
        if self.switches and not is_own:
            self.draft.report.assumed.append(tr("Every switch is remote-controlled."))
        for sentence, names in self.notes.items():
            note(self.draft.report.assumed, sentence, names)

    def settle_unswitched(self, lines: list[Element]) -> None:
        if not lines:
            return
        report = self.draft.report
        choices = {"given": tr("Only where the file has one"), "all": tr("On every line")}
        if not self.switches:
            choices = dict(reversed(choices.items()))
        self.all_switched = report.choose("switches", tr("Where are switches?"), choices) == "all"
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
        return Link(
            line.name,
            self.bus_of(line, "from_bus"),
            self.bus_of(line, "to_bus"),
            z_ohm=complex(line.number("r_ohm_per_km"), line.number("x_ohm_per_km")) * km / count,
            y_us=complex(line.number("g_us_per_km", 0), b_us) * km * count,
            max_a=max_ka * 1000 or math.inf,
            switch="load_break" if self.all_switched else "none",
        )

    def impedance(self, element: Element) -> Link:
        start, end = self.bus_of(element, "from_bus"), self.bus_of(element, "to_bus")
        z, back, y, y_back = (
            complex(element.number(f"{real}_pu", 0), element.number(f"{imaginary}_pu", 0))
            for real, imaginary in (("rft", "xft"), ("rtf", "xtf"), ("gf", "bf"), ("gt", "bt"))
        )
        if z != back or y != y_back:
            self.notes[mark("Unsymmetrical impedances are averaged: {names}.")].append(element.name)
        base_ohm = self.draft.kv(start) ** 2 / element.positive("sn_mva")
        return Link(
            element.name, start, end, (z + back) / 2 * base_ohm, (y + y_back) * 1e6 / base_ohm
        )

    def read_transformers(self) -> None:
        draft = self.draft
        tables = {
            (step.number("id_characteristic"), step.number("step")): step
            for step in self.net.elements("trafo_characteristic_table")
        }
        for unit in self.net.elements("trafo"):
            high, low = self.bus_of(unit, "hv_bus"), self.bus_of(unit, "lv_bus")
            self.add(unit, transformers.two_winding(draft, unit, high, low, tables))
            if transformers.ignores_its_tap(unit):
                sentence = mark("As in pandapower, a tap with no changer type is neutral: {names}.")
                self.notes[sentence].append(unit.name)
        for unit in self.net.elements("trafo3w"):
            buses = {side: self.bus_of(unit, f"{side}_bus") for side in transformers.SIDES}
            star = self.bus_between(f"{unit.name} star", buses["hv"], buses["mv"], 0.5)
            switches = self.at_ends.pop((unit.table, unit.index), [])
            for side, winding in transformers.star_windings(unit).items():
                ends = (buses[side], star) if side == "hv" else (star, buses[side])
                link = transformers.two_winding(draft, winding, *ends, tables)
                own = [switch for switch in switches if self.bus_of(switch, "bus") == buses[side]]
                self.add(unit, link, own)
            self.notes[mark("Three-winding transformers have a star bus: {names}.")].append(
                unit.name
            )

    def kind(self, switch: Element) -> str:
        if (kind := switch.text("type").upper()) not in SWITCH_KINDS:
            self.notes[mark("Switches of no known type break load: {names}.")].append(switch.name)
        return SWITCH_KINDS.get(kind, "load_break")

    def add_coupler(self, switch: Element) -> None:
        link = Link(switch.name, self.bus_of(switch, "bus"), self.bus_of(switch, "element"))
        link.z_ohm = switch.number("z_ohm", 0) * SWITCH_Z_ANGLE
        link.max_a = switch.number("in_ka", math.inf) * 1000 or math.inf
        link.more = switch.own_cells()
        usable = self.dead.isdisjoint((link.from_bus, link.to_bus))
        link.closed = usable and switch.flag("closed", True)
        link.switch = self.kind(switch) if usable else "none"
        self.draft.links.append(link)

    def add(self, element: Element, link: Link, switches: list[Element] | None = None) -> None:
        if switches is None:
            switches = self.at_ends.pop((element.table, element.index), [])
        buses = {"from": link.from_bus, "to": link.to_bus}
        at: dict[str, list[Element]] = defaultdict(list)
        for switch in switches:
            end = next((end for end in buses if buses[end] == self.bus_of(switch, "bus")), None)
            if end is None:
                raise switch.error(tr("its bus is not an end of {name}.", name=element.name))
            at[end].append(switch)
        if link.z_ohm.real < 0:
            link.z_ohm = complex(0, link.z_ohm.imag)
            self.notes[mark("A negative resistance is zero: {names}.")].append(link.id)
        link.more = element.own_cells()
        self.draft.links.append(link)
        dead = {end for end in buses if buses[end] in self.dead}
        cut = dead | {end for end in at if not all(s.flag("closed", True) for s in at[end])}
        if not element.in_service and not self.switches and not dead:
            link.closed = False
        elif not element.in_service or (dead and (len(cut) == 2 or element.table != "line")):
            link.closed, link.switch = False, "none"
            self.notes[mark("Branches out of service stay open in every plan: {names}.")].append(
                link.id
            )
        elif len(cut) == 1 and (link.y_us or dead):
            (end,) = cut
            self.add_stub(link, end, at.pop(end, []), bool(dead))
            self.set_switch(link, at)
        else:
            link.closed = not cut
            self.set_switch(link, at)

    def set_switch(self, link: Link, at: dict[str, list[Element]]) -> None:
        kinds = {self.kind(switch) for switches in at.values() for switch in switches}
        if kinds:
            link.switch, link.switch_ends = max(kinds, key=STRENGTH.index), frozenset(at)
        if len(kinds) > 1:
            sentence = mark("A branch with unlike switches takes the most capable kind: {names}.")
            self.notes[sentence].append(link.id)

    def add_stub(self, link: Link, end: str, switches: list[Element], is_dead: bool) -> None:
        """A branch open at one end is still live: its switch there becomes a branch itself."""
        bus, other = (link.to_bus, link.from_bus)[:: 1 if end == "to" else -1]
        stub = self.bus_between(f"{link.id} end", bus, other, STUB_OFFSET)
        opened = [switch for switch in switches if not switch.flag("closed", True)]
        name = " + ".join(switch.name for switch in opened) or f"{link.id} end"
        tie = Link(name, stub, bus, closed=False)
        if not is_dead:
            tie.switch = min(map(self.kind, opened), key=STRENGTH.index)
            tie.switch_ends = frozenset(["to"])
        setattr(link, f"{end}_bus", stub)
        link.switch_ends = BOTH_ENDS - {end}
        self.draft.links.append(
            replace(tie, more={k: v for k, v in link.more.items() if k == "remote"})
        )
        sentence = mark(
            "A branch open at one end stays live up to a bus added there, and its open switch is "
            "a branch of its own: {names}."
        )
        self.notes[sentence].append(name)

    def bus_between(self, name: str, bus: str, other: str, share: float) -> str:
        near, far = self.draft.buses[bus], self.draft.buses[other]
        place = {
            axis: near[axis] + share * (far[axis] - near[axis])
            for axis in "xy"
            if axis in near and axis in far
        }
        return self.draft.add_bus(name, near["kv"], **place)
