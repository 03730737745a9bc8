"""CYME's lines and cables, and the switches on them."""

import math
from itertools import permutations

import numpy as np

from core.formats.circuit import wires
from core.formats.circuit.elements import Line, Nodes, from_sequences, phase_nodes
from core.formats.cyme.text import Export, Row
from core.formats.draft import Device, Record
from core.formats.report import ImportReport
from core.network import guesses
from core.network.model import Complexes, Floats
from core.text import tr

#: By table of settings: the tables of equipment that it refers to.
LINES = {
    "OVERHEADLINESETTING": ("LINE",),
    "OVERHEADLINEUNBALANCEDSETTING": ("LINEUNBALANCED",),
    "UNDERGROUNDLINESETTING": ("CABLE", "CONCENTRICNEUTRALCABLE"),
    "OVERHEADBYPHASESETTING": (),
}
SWITCHES = {
    "SWITCHSETTING": "load_break",
    "SECTIONALIZERSETTING": "load_break",
    "BREAKERSETTING": "breaker",
    "LVCBSETTING": "breaker",
    "NETWORKPROTECTORSETTING": "breaker",
    "RECLOSERSETTING": "recloser",
    "FUSESETTING": "fuse",
}
#: By `ConductorPosition`: the phases at the places of the spacing.
POSITIONS = {
    str(code): phase_nodes("".join(order))
    for code, order in enumerate(o for count in (1, 2, 3) for o in permutations("ABC", count))
}
PerKm = tuple[Complexes, Floats, float]  # ohms, µS and the rating


def line(export: Export, row: Row, buses: list[str], nodes: Nodes, report: ImportReport) -> Line:
    if row.table == "OVERHEADBYPHASESETTING":
        z_ohm, b_us, max_a = _by_wires(export, row, nodes, wires.frequency(report))
        kind = export.equipment(row, f"CondID_{'ABC'[nodes[0] - 1]}", "CONDUCTOR")
    else:
        kind = export.equipment(row, "LineCableID", *LINES[row.table])
        z_ohm, b_us, max_a = (_unbalanced if kind.table == "LINEUNBALANCED" else _balanced)(
            kind, nodes
        )
    km, count = (
        row.number("Length") * row.metres / 1000,
        max(row.number("NumberOfCableInParallel", 1), 1),
    )
    made = Line("", buses, nodes, z_ohm * km / count, b_us * km * count, max_a * count or math.inf)
    made.more["length_km"] = km
    made.more |= failures(kind, km / kind.km)
    return made


def failures(kind: Row, count: float = 1.0) -> Record:
    """The permanent ones. A line's rate is for each km or mile."""
    if not (rate := kind.number("FailRate", 0)):
        return {}
    hours = kind.number("MajorRepairTime", 0) or kind.number("MinorRepairTime", 0) or None
    return {"failures_per_year": rate * count, "repair_hours": hours}


def _balanced(kind: Row, nodes: Nodes) -> PerKm:
    z_ohm = from_sequences(kind.pair("R1", "X1"), kind.pair("R0", "X0"), len(nodes))
    b_us = from_sequences(kind.number("B1", 0), kind.number("B0", 0), len(nodes)).real
    return z_ohm / kind.km, b_us / kind.km, kind.number("Amps", 0)


def _unbalanced(kind: Row, nodes: Nodes) -> PerKm:
    z_ohm, b_us = np.zeros((3, 3), complex), np.zeros((3, 3))
    for at, own in enumerate("ABC"):
        z_ohm[at, at], b_us[at, at] = kind.pair(f"R{own}", f"X{own}"), kind.number(f"B{own}", 0)
        both, places = own + "BCA"[at], ([at, (at + 1) % 3], [(at + 1) % 3, at])
        z_ohm[places] = kind.pair(f"MutualResistance{both}", f"MutualReactance{both}")
        b_us[places] = kind.number(f"MutualShuntSusceptance{both}", 0)
    kept = np.ix_(*2 * [[node - 1 for node in nodes]])
    max_a = min(kind.number(f"Amps{'ABC'[node - 1]}", 0) for node in nodes)
    return np.asarray(z_ohm[kept] / kind.km), b_us[kept] / kind.km, max_a


def _by_wires(export: Export, row: Row, nodes: Nodes, hertz: float) -> PerKm:
    spacing = export.equipment(row, "SpacingID", "SPACINGTABLEFORLINE")
    order = POSITIONS.get(row.text("ConductorPosition")) or phase_nodes(
        row.text("ConductorPosition")
    )
    order = order if set(nodes) <= set(order) else nodes
    strung = {f"CondID_{'ABC'[n - 1]}": f"PosOfCond{order.index(n) + 1}" for n in nodes}
    for column, place in (
        ("CondID_N1 CondID_N", "PosOfNeutralCond"),
        ("CondID_N2", "PosOfNeutralCond_N2"),
    ):
        if row.text(*column.split()).upper() not in ("", "NONE"):
            strung[column] = place
    kinds, places_m = [export.equipment(row, c, "CONDUCTOR") for c in strung], []
    for place in strung.values():
        places_m.append(_place(spacing, place) * spacing.metres)
    if len(set(places_m)) < len(places_m):
        raise row.error(tr("its wires do not fit the spacing '{id}'.", id=spacing.text("ID")))
    every = [_wire(kind, place_m) for kind, place_m in zip(kinds, places_m, strict=True)]
    earth_ohm_m = row.number("EarthResistivity", 0) or wires.EARTH_OHM_M
    z_ohm, b_us = wires.matrices_per_m(every, len(nodes), hertz, earth_ohm_m)
    return 1000 * z_ohm, 1000 * b_us, min(k.number("Amps", 0) for k in kinds[: len(nodes)])


def _place(spacing: Row, name: str) -> complex:
    """A spacing with only mean distances is a triangle, with the neutral that far below it."""
    if spacing.text("PosOfCond1_Y"):
        return complex(spacing.number(f"{name}_X"), spacing.number(f"{name}_Y"))
    middle, apart = 1j * spacing.positive("AvgPhCondHeight"), spacing.positive("GMDPh-Ph")
    if "Neutral" in name:
        return middle - 1j * spacing.positive("GMDPh-N")
    return complex(middle + apart / math.sqrt(3) * 1j * np.exp(2j * math.pi / 3 * int(name[-1])))


def _wire(kind: Row, place_m: complex) -> wires.Wire:
    sizes_m = (
        kind.positive("Diameter") / 2 * kind.diameter_m,
        kind.positive("GMR") * kind.diameter_m,
    )
    ohms = kind.number("R50 SecondResistance", 0) or kind.positive("R25 FirstResistance")
    return wires.Wire(place_m, *sizes_m, ohms / kind.km / 1000)


def device(export: Export, row: Row, end: str, nodes: Nodes) -> Device:
    name, kind = row.text("DeviceNumber", "SectionID"), SWITCHES[row.table]
    rating = export.equipment(row, "EqID", table := row.table.removesuffix("SETTING"))
    poles = row.text("ClosedPhase").upper()
    is_closed = poles not in ("NONE", "0") if poles else row.text("NStatus") != "1"
    made = Device(name, f"{name} {table.lower()}", end, kind, is_closed, row.text("Locked") == "1")
    made.max_a = rating.number("Amps", 0) or math.inf
    made.more["remote"] = "yes" if "1" in (row.text("RC"), row.text("Automated")) else "no"
    if not poles and not row.text("NStatus"):
        guesses.assume(made.more, guesses.POSITION)
    elif (closed := set(phase_nodes(poles))) and is_closed and not closed >= set(nodes):
        guesses.assume(made.more, guesses.POLES)
    if kind != "load_break":
        pickup_a = row.number("PhPickup", 0) or (made.max_a if kind == "fuse" else None)
        made.more |= {"pickup_a": pickup_a, "earth_pickup_a": row.number("GrdPickup", 0) or None}
    return made
