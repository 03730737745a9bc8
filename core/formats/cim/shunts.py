"""CIM's sources, loads, capacitors and generators."""

import math
from collections.abc import Iterator

from core.formats.cim.grid import Grid, phases
from core.formats.cim.model import Item
from core.formats.circuit.elements import Capacitor, Generator, Load, Source, delta, wye, zip_parts
from core.formats.draft import SQRT3, Record
from core.formats.report import note
from core.network.cells import Pair
from core.text import mark

LOADS = ("EnergyConsumer", "ConformLoad", "NonConformLoad", "StationSupply")
GENERATORS = ("PowerElectronicsConnection", "SynchronousMachine", "AsynchronousMachine")
_ZIP = [f"{p}Constant{kind}" for p in "pq" for kind in ("Impedance", "Current", "Power")]


def _live(grid: Grid, *kinds: str) -> Iterator[tuple[Item, str]]:
    off = []
    for item in grid.equipment(*kinds):
        if grid.is_on(item):
            yield item, grid.buses(item, 1)[0]
        else:
            off.append(item.name)
    note(grid.report.left_out, mark("Elements out of service: {names}."), off)


def add_sources(grid: Grid) -> None:
    for item, bus in _live(grid, "EnergySource", "ExternalNetworkInjection"):
        kv = item.number("nominalVoltage", 0) * grid.kv or grid.circuit.bus(bus).get("kv")
        if not kv or kv < 0:
            raise item.missing("BaseVoltage")
        control = item.maybe("RegulatingControl") or item
        held = item.number("voltageMagnitude", control.number("targetValue", 0)) * grid.kv or kv
        source = Source(bus, kv, held / kv, math.degrees(item.number("voltageAngle", 0)))
        source.z_ohm, source.z0_ohm = item.pair("r", "x"), item.pair("r0", "x0")
        for column, side in (("sc_mva", "min"), ("sc_max_mva", "max")):
            if amperes := item.number(f"{side}InitialSymShCCurrent", 0):
                source.more[column] = SQRT3 * kv * amperes / 1000
        grid.circuit.sources.append(source)


def _pairs(grid: Grid, item: Item, parts: list[Item]) -> list[Pair]:
    """In a delta, a phase stands for the pair from it to the next."""
    nodes = grid.nodes(item, parts)
    if item.choice("phaseConnection") != "D":
        return wye(nodes)
    if any(part.choice("phase").startswith("s") for part in parts):
        return [(1, 2)]
    return [pair for node in nodes for pair in delta([node])] if parts else delta(nodes)


def _kva(grid: Grid, item: Item) -> complex:
    return (item.pair("p", "q") or item.pair("pfixed", "qfixed")) * grid.kw


def add_loads(grid: Grid) -> None:
    for item, bus in _live(grid, *LOADS):
        parts = item.many("EnergyConsumer", "EnergyConsumerPhase")
        shares = [([part], _kva(grid, part)) for part in parts if phases(part.choice("phase"))]
        if not any(kva for _, kva in shares):
            shares = [(parts, _kva(grid, item))]
        for own, kva in shares:
            for part, model in _models(item.maybe("LoadResponse"), kva):
                grid.circuit.loads.append(
                    Load(item.name, bus, _pairs(grid, item, own), part, model)
                )
        grid.circuit.add_customers(bus, item.number("customerCount", 1))


def _models(response: Item | None, kva: complex) -> list[tuple[complex, Record]]:
    if response and response.flag("exponentModel"):
        exponents = {f"{p}_exponent": response.number(f"{p}VoltageExponent", 0) for p in "pq"}
        return [(kva, {"model": "exponential", **exponents})]
    return zip_parts(kva, [response.number(key, 0) if response else 0 for key in _ZIP])


def add_capacitors(grid: Grid) -> None:
    fixed = []
    for item, bus in _live(grid, "LinearShuntCompensator"):
        parts = item.many("ShuntCompensator", "LinearShuntCompensatorPhase")
        pairs, steps = _pairs(grid, item, parts), max(item.number("maximumSections", 1), 1)
        rated_kv = item.positive("nomU") * grid.kv
        kvar = item.number("bPerSection") * steps * 1000 * rated_kv**2
        is_wye = item.choice("phaseConnection") != "D"
        kv = rated_kv / SQRT3 if is_wye and len(pairs) > 1 else rated_kv
        steps_on = item.number("sections", item.number("normalSections", steps))
        bank = Capacitor(item.name, bus, pairs, kvar, kv, {"steps": steps, "steps_on": steps_on})
        controls = item.many("RegulatingCondEq", "RegulatingControl")
        control = item.maybe("RegulatingControl") or next(iter(controls), None)
        if control and control.flag("enabled", True):
            switching = _switching(grid, control, bank)
            bank.more |= switching
            fixed += [] if switching else [item.name]
        grid.circuit.capacitors.append(bank)
    note(grid.report.assumed, mark("Capacitors whose controls are left out: {names}."), fixed)


def _switching(grid: Grid, control: Item, bank: Capacitor) -> Record:
    """Only a control of the voltage at its own bus is kept."""
    terminal = control.maybe("Terminal")
    if not (
        terminal and control.choice("mode") == "voltage" and grid.name_of(terminal) == bank.bus
    ):
        return {}
    volts, band = (
        control.number(key, 0) * 1000 * grid.kv for key in ("targetValue", "targetDeadband")
    )
    # The target may be between phases, though the bank senses the voltage across itself.
    scale = min((1, 1 / SQRT3), key=lambda each: abs(each * volts / 1000 - bank.kv))
    if not (band > 0 and abs(scale * volts / 1000 / bank.kv - 1) < 0.2):
        return {}
    on_v, off_v = (scale * (volts + side * band / 2) for side in (-1, 1))
    return {"control": "voltage", "on_setting": on_v, "off_setting": off_v}


def add_generators(grid: Grid) -> None:
    for item, bus in _live(grid, *GENERATORS):
        parts, kva = item.many(item.kind, f"{item.kind}Phase"), _kva(grid, item)
        units = item.many(item.kind, "Unit")
        unit = item.maybe("PowerElectronicsUnit") or next(iter(units), item)
        state = unit.choice("batteryState")
        draws = state == "charging" or item.choice("asynchronousMachineType") == "motor"
        # The standard counts output as negative, and distribution exporters as positive.
        kva = kva if (kva.real < 0) == draws or not kva.real else -kva
        rating_kva = item.number("ratedS", 0) * grid.kw
        made = Generator(item.name, bus, wye(grid.nodes(item, parts)), kva, rating_kva)
        if unit.kind == "BatteryUnit":
            made.id = f"{item.name} battery"
            made.more["energy_kwh"] = unit.number("storedE", 0) * grid.kw
        made.more["sc_factor"] = item.number("maxIFault", math.nan)
        grid.circuit.generators.append(made)
