"""A pandapower network as network tables."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from core.errors import InputError
from core.formats.draft import Draft, Record, limit
from core.formats.pandapower.branches import BranchReader
from core.formats.pandapower.file import OWN, Element, NetFile
from core.formats.pandapower.profiles import SimBench
from core.formats.pandapower.simbench_folder import SimBenchFolder
from core.formats.report import ImportReport, note
from core.formats.voltage_control import hold_voltages
from core.network.schema import Table, Tables
from core.text import mark, tr

OWN_TABLES = ("demand_response", "levels", "settings")
ROW = "_row"  # an own column that keeps the order of the branches and of the switches
CHARGING_OF = "charging_of"  # marks a shunt that stands in for a branch's own
#: Those of `user_pf_options` that change pandapower's result but not ours, with their defaults.
UNUSED_OPTIONS = dict.fromkeys(
    ("run_control", "distributed_slack", "tdpf", "neglect_open_switch_branches"), False
) | {"ac": True}
VOLTAGE_DEPENDENCE = [f"const_{kind}{power}_percent" for kind in "zi" for power in ("", "_p", "_q")]


def read_pandapower(path: Path, report: ImportReport) -> Tables:
    net = NetFile(path, report)
    report.read.append(
        tr("A pandapower network. An id is the element's name if that is unique, or its index.")
    )
    return _read(net, path, report)


def read_simbench(folder: Path, report: ImportReport) -> Tables:
    report.read.append(tr("A SimBench grid. Its transformers keep the taps that the files give."))
    return _read(SimBenchFolder(folder, report), folder.resolve(), report)


def _read(net: NetFile, path: Path, report: ImportReport) -> Tables:
    try:
        tables = _Reader(net, Draft(path.name, report)).read()
    except (ArithmeticError, ValueError):
        raise InputError(
            tr("{file}: an impedance, a tap or a voltage is out of range.", file=path.name)
        ) from None
    note(report.left_out, mark("Tables that no study uses: {names}."), net.unused_tables())
    unused = (
        name for name, usual in UNUSED_OPTIONS.items() if net.options.flag(name, usual) != usual
    )
    note(report.left_out, mark("Options of the file's own power flow: {names}."), unused)
    return tables


class _Reader:
    def __init__(self, net: NetFile, draft: Draft) -> None:
        self.net, self.draft, self.report = net, draft, draft.report
        self.is_own = f"{OWN}settings" in net.net
        self.ids: dict[float, str] = {}
        self.dead: set[str] = set()
        self.off: list[str] = []
        self.simbench = SimBench(net, draft.report)
        draft.profiles = self.simbench.profiles

    def read(self) -> Tables:
        draft = self.draft
        self.read_buses()
        BranchReader(self.net, draft, self.bus_of, self.dead).read(self.is_own)
        if self.is_own:
            rows = {link: link.more.pop(ROW, None) for link in draft.links}
            draft.links.sort(key=lambda k: r if isinstance(r := rows[k], float) else math.inf)
        self.read_loads()
        self.read_shunts()
        self.read_sources()
        self.read_generators()
        note(self.report.left_out, mark("Elements out of service: {names}."), self.off)
        tables = draft.tables()
        if self.is_own:
            _restore_order(tables["switches"])
        for name in OWN_TABLES if self.is_own else ():
            tables[name] = draft.table(name, [e.own_cells() for e in self.net.elements(OWN + name)])
        return tables

    def bus_of(self, element: Element, column: str) -> str:
        if (index := element.number(column)) not in self.ids:
            cause = tr(
                "{column} '{value}' is an unknown bus.", column=column, value=f"{index:.15g}"
            )
            raise element.error(cause)
        return self.ids[index]

    def live(self, table: str) -> Iterator[tuple[Element, str]]:
        """The table's elements in service, with their buses."""
        for element in self.net.elements(table):
            bus = self.bus_of(element, "bus")
            if element.text(OWN + CHARGING_OF):
                continue
            if element.in_service and bus not in self.dead:
                yield element, bus
            else:
                self.off.append(element.name)

    def read_buses(self) -> None:
        draft, buses = self.draft, self.net.elements("bus")
        places = {place.index: place for place in self.net.elements("bus_geodata")}  # pandapower 2
        for bus in buses:
            more = bus.own_cells()
            if place := self.point(bus) or places.get(bus.index):
                more |= {axis: place.number(axis, math.nan) for axis in "xy"}
            self.ids[bus.index] = name = draft.add_bus(bus.name, bus.positive("vn_kv"))
            draft.buses[name] = more | draft.buses[name]
            if not bus.in_service:
                self.dead.add(name)
                self.off.append(name)
        if not self.is_own:
            draft.project_if_geographic()
            draft.take_voltage_limits(
                (bus.number("min_vm_pu", 0), bus.number("max_vm_pu", 0)) for bus in buses
            )

    def point(self, bus: Element) -> Element | None:
        geo = bus.cells.get("geo")
        if isinstance(geo, str) and geo.strip():
            geo = self.net.parse(geo, f"{bus.file}, bus {bus.index}")
        pair = geo.get("coordinates") if isinstance(geo, dict) else None
        if not isinstance(pair, list):
            return None
        return Element(bus.file, "bus", bus.index, dict(zip("xy", pair, strict=False)))

    def read_loads(self) -> None:
        draft, dependent, balanced = self.draft, [], []
        for load, bus in self.live("load"):
            kva, name = _kva(load), partial(self.simbench.name, "load", load.text("profile"))
            draft.add_load(bus, kva, is_steady=False)
            draft.follow(bus, (name("_pload"), kva.real), (name("_qload"), kva.imag))
            if any(load.number(column, 0) for column in VOLTAGE_DEPENDENCE):
                dependent.append(load.name)
        for motor, bus in self.live("motor"):
            share = motor.number("loading_percent", 100) / motor.positive("efficiency_percent", 100)
            p_kw = 1000 * motor.number("pn_mech_mw") * share * motor.number("scaling", 1)
            draft.add_load(bus, p_kw * complex(1, math.tan(math.acos(motor.number("cos_phi")))))
        for table, sign in (("asymmetric_load", 1), ("asymmetric_sgen", -1)):
            for element, bus in self.live(table):
                phases = (_kva(element, f"p_{phase}_mw", f"q_{phase}_mvar") for phase in "abc")
                draft.add_load(bus, sign * sum(phases))
                balanced.append(element.name)
        assumed = self.report.assumed
        note(assumed, mark("Loads that depend on voltage draw constant power: {names}."), dependent)
        note(assumed, mark("Unbalanced elements are spread over the phases: {names}."), balanced)

    def read_shunts(self) -> None:
        draft, lossy = self.draft, []
        steps = self.net.steps("shunt_characteristic_table")

        def add(element: Element, bus: str, kva: complex) -> None:
            draft.add_to(bus, "shunt_kvar", -kva.imag)
            if kva.real:
                draft.add_load(bus, kva.real)
                lossy.append(element.name)

        for shunt, bus in self.live("shunt"):
            rated = (draft.kv(bus) / shunt.positive("vn_kv", draft.kv(bus))) ** 2
            step = shunt.number("step", 1)
            if not shunt.flag("step_dependency_table", False):
                add(shunt, bus, _kva(shunt) * step * rated)
            elif row := steps.get((shunt.number("id_characteristic_table"), step)):
                add(shunt, bus, _kva(row) * rated)
            elif step:
                raise shunt.error(tr("its step is not in shunt_characteristic_table."))
        for ward, bus in (*self.live("ward"), *self.live("xward")):
            draft.add_load(bus, _kva(ward, "ps_mw", "qs_mvar"))
            add(ward, bus, _kva(ward, "pz_mw", "qz_mvar"))
            if ward.table == "xward":
                self.report.left_out.append(tr("The voltage source of {name}.", name=ward.name))
        note(self.report.assumed, mark("A shunt's loss is a constant load: {names}."), lossy)

    def read_sources(self) -> None:
        for grid, bus in self.live("ext_grid"):
            source = {
                "bus": bus,
                "v_pu": grid.number("vm_pu"),
                "angle_deg": grid.number("va_degree", 0),
                "sc_mva": grid.positive("s_sc_min_mva", math.nan),
                "sc_max_mva": grid.positive("s_sc_max_mva", math.nan),
                "rx": grid.number("rx_min", grid.number("rx_max", 0.1)),
                "rx_max": grid.number("rx_max", math.nan),
            }
            if self.is_own and f"{OWN}rx_max" in grid.cells:  # Their own are empty if not given.
                del source["sc_max_mva"], source["rx_max"]
            self.draft.sources[bus] = grid.own_cells() | source

    def read_generators(self) -> None:
        draft, held, options = self.draft, [], self.net.options
        for table, sign in (("sgen", 1), ("storage", -1), ("gen", 1)):
            for unit, bus in self.live(table):
                if table == "gen" and unit.flag("slack", False):
                    draft.sources.setdefault(bus, {"bus": bus, "v_pu": unit.number("vm_pu")})
                    continue
                rating = 1000 * (unit.number("sn_mva", 0) or unit.number("max_p_mw", 0))
                profile = self.simbench.name(table, unit.text("profile"))
                free = unit.flag("controllable", False)
                kva = sign * _kva(unit if table == "storage" else self.within_limits(unit))
                record = draft.add_generator(unit.name, bus, kva, rating, free)
                record["profile"] = profile
                if table == "storage":
                    self.read_battery(unit, record)
                else:
                    least, most = unit.number("min_p_mw", 0), unit.number("max_p_mw", math.inf)
                    limit(record, "kw", max(1000 * least, 0), 1000 * most)
                    least, most = (
                        unit.number("min_q_mvar", -math.inf),
                        unit.number("max_q_mvar", math.inf),
                    )
                    limit(record, "kvar", 1000 * least, 1000 * most)
                if table == "gen":
                    record["xd_pu"] = unit.positive("xdss_pu", math.nan)
                elif table == "sgen":
                    record["sc_factor"] = unit.number("k", math.nan)
                record |= unit.own_cells()
                if self.is_own and rating:
                    record["max_kva"] = rating
                if table == "gen":
                    held.append((record, unit.number("vm_pu")))
        if not draft.sources:
            raise InputError(
                tr("{file}: there is no source: no ext_grid is in service.", file=draft.origin)
            )
        if draft.generators and not self.is_own:
            self.report.assumed.append(
                tr("Plans dispatch only the generators and batteries marked controllable.")
            )
        hold_voltages(draft, held, options.flag("enforce_q_lims", False))

    def within_limits(self, unit: Element) -> Element:
        """As the file's own options have pandapower cut it."""
        cells = dict(unit.cells)
        for power, column in (("p", "p_mw"), ("q", "q_mvar")):
            if column in cells and self.net.options.flag(f"enforce_{power}_lims", False):
                least = max(unit.number(column), unit.number(f"min_{column}", -math.inf))
                cells[column] = min(least, unit.number(f"max_{column}", math.inf))
        return replace(unit, cells=cells)

    def read_battery(self, unit: Element, record: Record) -> None:
        """One that only follows a profile is charged as that has it: its energy is no limit."""
        charge = unit.number("soc_percent", math.nan) / 100
        stored_mwh = charge * unit.number("max_e_mwh", math.nan) - unit.number("min_e_mwh", 0)
        if math.isnan(stored_mwh):
            record["dispatchable"] = "no"
        elif record["dispatchable"] == "yes" or not record["profile"]:
            record["energy_kwh"] = 1000 * max(stored_mwh, 0)
            limit(record, "kw", 0, -1000 * unit.number("min_p_mw", -math.inf))


def _restore_order(table: Table) -> None:
    rows = [row if isinstance(row, float) else math.inf for row in table.columns.pop(ROW, [])]
    if rows:
        order = sorted(range(len(rows)), key=rows.__getitem__)
        table.columns = {key: [cells[at] for at in order] for key, cells in table.columns.items()}


def _kva(element: Element, p: str = "p_mw", q: str = "q_mvar") -> complex:
    power = complex(element.number(p), element.number(q, 0))
    return power * 1000 * element.number("scaling", 1)
