"""CIM's lines and switches."""

import math

import numpy as np

from core.formats.cim.grid import Grid, phases
from core.formats.cim.model import Item
from core.formats.circuit import wires
from core.formats.circuit.elements import Line, from_sequences
from core.formats.draft import Device
from core.formats.report import note
from core.network import guesses
from core.network.model import Complexes, Floats
from core.text import mark, tr

SWITCHES = {
    "Breaker": "breaker",
    "DisconnectingCircuitBreaker": "breaker",
    "Recloser": "recloser",
    "Fuse": "fuse",
    "LoadBreakSwitch": "load_break",
    "Sectionaliser": "load_break",
    "Switch": "load_break",
    "Disconnector": "disconnector",
    "Jumper": "disconnector",
}
Matrices = tuple[Complexes, Floats]


def add_lines(grid: Grid) -> None:
    for item in grid.equipment("ACLineSegment"):
        parts = item.many("ACLineSegment", "ACLineSegmentPhase")
        if not any("sequenceNumber" in part.values for part in parts):
            parts.sort(key=lambda part: phases(part.choice("phase")) or (4,))
        line = Line(item.name, grid.buses(item, 2), grid.nodes(item, parts))
        line.z_ohm, line.b_us = _matrices(grid, item, parts, len(line.nodes))
        line.max_a, line.closed = grid.rating_a(item), grid.is_on(item)
        if math.isinf(line.max_a):
            kinds = (part.datasheet("WireInfo") for part in parts[: len(line.nodes)])
            line.max_a = (
                min((k.number("ratedCurrent", 0) for k in kinds if k), default=0) or math.inf
            )
        line.more["length_km"] = item.number("length", math.nan) * grid.km
        grid.circuit.branches.append(line)
    for item in grid.equipment("SeriesCompensator"):
        line = Line(item.name, grid.buses(item, 2), grid.nodes(item, []), closed=grid.is_on(item))
        line.z_ohm, line.max_a = _sequences(item, len(line.nodes))[0], grid.rating_a(item)
        grid.circuit.branches.append(line)


def _matrices(grid: Grid, item: Item, parts: list[Item], count: int) -> Matrices:
    if code := item.maybe("PerLengthImpedance"):
        by_phase = code.kind == "PerLengthPhaseImpedance"
        z_ohm, b_us = _by_phase(item, code, count) if by_phase else _sequences(code, count)
    elif "r" in item.values or "x" in item.values:
        return _sequences(item, count)
    elif spacing := item.datasheet("WireSpacingInfo"):
        z_ohm, b_us = _from_wires(grid, spacing, item, parts, count)
    else:
        raise item.missing("PerLengthImpedance")
    return z_ohm * item.number("length"), b_us * item.number("length")


def _sequences(item: Item, count: int) -> Matrices:
    z_ohm, b = item.pair("r", "x"), item.number("bch", 0)
    z_ohms = from_sequences(z_ohm, item.pair("r0", "x0") or z_ohm, count)
    return z_ohms, 1e6 * from_sequences(b, item.number("b0ch", b), count).real


def _by_phase(line: Item, code: Item, count: int) -> Matrices:
    """Conductors beyond the line's phases are earthed neutrals."""
    order = int(code.number("conductorCount", count))
    if not count <= order <= count + 2:
        raise line.error(tr("its phases do not fit the matrix '{id}'.", id=code.name))
    z, b = np.zeros((order, order), complex), np.zeros((order, order))
    # Up to CIM16, the lower triangle is numbered column by column.
    numbered = dict(enumerate(np.transpose(np.triu_indices(order)).tolist(), 1))
    for cell in code.many("PhaseImpedance", "PhaseImpedanceData"):
        row, column = (int(cell.number(key, 0)) - 1 for key in ("row", "column"))
        row, column = numbered.get(int(cell.number("sequenceNumber", 0)), (row, column))
        if not (0 <= row < order and 0 <= column < order):
            raise cell.error(tr("it lies outside its matrix."))
        z[row, column] = z[column, row] = cell.pair("r", "x")
        b[row, column] = b[column, row] = cell.number("b", 0)
    if not z.diagonal().all():
        raise code.missing("PhaseImpedanceData")
    return wires.without_neutrals(z, count), 1e6 * b[:count, :count]


def _from_wires(grid: Grid, spacing: Item, line: Item, parts: list[Item], count: int) -> Matrices:
    places = spacing.many("WireSpacingInfo", "WirePosition")
    if not any("sequenceNumber" in place.values for place in places):
        places.sort(key=lambda place: phases(place.choice("phase")) or (4,))
    if len(places) != len(parts):
        raise line.error(tr("its wires do not fit the spacing '{id}'.", id=spacing.name))
    strung = sorted(zip(parts, places, strict=True), key=lambda p: p[0].choice("phase") == "N")
    known = [each.number("frequency") for each in grid.model.of("BaseFrequency")]
    hertz = known[0] if known else wires.frequency(grid.report)
    z_ohm, b_us = wires.matrices_per_m([_wire(*each) for each in strung], count, hertz)
    return z_ohm * 1000 * grid.km, b_us * 1000 * grid.km


def _wire(part: Item, place: Item) -> wires.Wire:
    if not (kind := part.datasheet("WireInfo")):
        raise part.missing("WireInfo")
    screen, ohm_per_m = None, kind.number("rAC50", 0) or kind.number("rAC25", 0)
    if kind.kind.endswith("CableInfo"):
        diameters_m = kind.positive("diameterOverCore"), kind.positive("diameterOverInsulation")
        farad = wires.insulation_farad_per_m(kind.number("relativePermittivity", 2.3), *diameters_m)
        if kind.kind == "TapeShieldCableInfo":
            sizes_m = kind.positive("diameterOverScreen"), kind.positive("tapeThickness")
            screen = wires.tape(*sizes_m, kind.number("tapeLap", 50), farad)
        else:
            count, gmr_m, ohms = (
                kind.positive(f"neutralStrand{k}") for k in ("Count", "Gmr", "RDC20")
            )
            radius_m = kind.positive("diameterOverNeutral") / 2 - kind.number("neutralStrandRadius")
            screen = wires.strands(count, gmr_m, ohms, radius_m, farad)
    ohm_per_m = ohm_per_m or kind.positive("rDC20")
    sizes_m = kind.positive("radius"), kind.positive("gmr")
    return wires.Wire(place.pair("xCoord", "yCoord"), *sizes_m, ohm_per_m, screen)


def _note_guesses(device: Device, item: Item, poles: list[Item]) -> None:
    positions = {pole.flag("normalOpen") for pole in poles if "normalOpen" in pole.values}
    for sentence, applies in (
        (guesses.BREAKS_LOAD, item.kind == "Switch"),
        (guesses.POSITION, not positions and item.values.keys().isdisjoint(("normalOpen", "open"))),
        (guesses.POLES, len(positions) > 1 and device.closed),
        (guesses.PRESENT, item.flag("open", not device.closed) == device.closed),
    ):
        if applies:
            guesses.assume(device.more, sentence)


def add_switches(grid: Grid) -> None:
    abnormal = []
    for item in grid.equipment(*SWITCHES):
        poles, kind = item.many("Switch", "SwitchPhase"), SWITCHES[item.kind]
        is_open = item.flag("normalOpen", item.flag("open"))
        if poles and all("normalOpen" in pole.values for pole in poles):
            is_open = all(pole.flag("normalOpen") for pole in poles)
        abnormal += [item.name] if item.flag("open", is_open) != is_open else []
        device = Device(item.name, item.name, "from", kind, not is_open, item.flag("locked"))
        device.max_a = item.number("ratedCurrent", 0) or grid.rating_a(item)
        if kind == "fuse":
            device.more["pickup_a"] = device.max_a
        # Some exporters write the rated current here.
        if (breaking_a := item.number("breakingCapacity", 0)) > 2 * device.max_a:
            device.more["breaking_ka"] = breaking_a / 1000
        if item.kind == "Jumper":
            device.more["remote"] = "no"
        if not grid.is_on(item):
            device.closed, device.locked = False, True
        else:
            _note_guesses(device, item, poles)
        line = Line(item.name, grid.buses(item, 2), grid.nodes(item, poles, "phaseSide1"))
        line.to_nodes, line.devices = grid.nodes(item, poles, "phaseSide2"), [device]
        if len(line.to_nodes) != len(line.nodes):
            line.to_nodes = line.nodes
        grid.circuit.branches.append(line)
    assumed = grid.report.assumed
    note(
        assumed,
        mark("Switches are in their normal state, not their present one: {names}."),
        abnormal,
    )
    if grid.model.of(*SWITCHES):
        assumed.append(tr("Fuses and jumpers need a crew. All other switches are remote."))
