"""CYME's transformers and regulators."""

import math

from core.formats.circuit.elements import (
    Circuit,
    Line,
    Nodes,
    Transformer,
    Winding,
    between,
    delta,
    phase_nodes,
    regulator,
    turned,
    wye,
)
from core.formats.circuit.tables import RELAY_V
from core.formats.cyme.lines import failures
from core.formats.cyme.text import Export, Row
from core.formats.draft import SQRT3, Record
from core.network.cells import Pair
from core.text import tr

TRANSFORMERS = {"TRANSFORMERSETTING": "TRANSFORMER", "AUTOTRANSFORMERSETTING": "AUTOTRANSFORMER"}
#: By code: the windings. `Y` is earthed, `YNG` is not, and `O` marks an open bank of two units.
CONNECTIONS = dict(
    enumerate(
        [
            "Y_Y",
            "D_Y",
            "D_D",
            "YNG_YNG",
            "DO_DO",
            "YO_DO",
            "Y_D",
            "D_YNG",
            "YNG_D",
            "Y_YNG",
            "YNG_Y",
        ]
    )
)
#: A transformer's impedance is taken to be at least this, since the flow needs some.
LEAST_PCT = 0.01


def _is_reversed(row: Row, section: Row) -> bool:
    return row.text("FromNodeID") == section.text("ToNodeID")


def transformers(
    export: Export, circuit: Circuit, row: Row, section: Row, buses: list[str]
) -> list[Transformer]:
    kind, nodes = (
        export.equipment(row, "EqID", TRANSFORMERS[row.table]),
        phase_nodes(section.text("Phase")),
    )
    code = (row.text("Conn") or kind.text("Conn") or "0").upper().replace("YG", "Y")
    connection = CONNECTIONS.get(int(code), code) if code.isdecimal() else code
    if connection not in CONNECTIONS.values():
        raise row.error(tr("the connection '{value}' is not supported.", value=code[:60]))
    name, ways = (
        circuit.unique("unit", row.text("DeviceNumber", "SectionID")),
        connection.split("_"),
    )
    buses = buses[::-1] if _is_reversed(row, section) else buses
    cores = _cores(circuit, row, buses, ways, nodes)
    # Type 1 is a single-phase unit, of which each core is one.
    kva = kind.positive("KVA") * (len(cores[0]) if kind.text("Type") == "1" else len(cores[0]) / 3)
    z_pct, x_over_r = max(kind.number("Z1"), LEAST_PCT), kind.number("XR", 0)
    r_pct = z_pct / math.hypot(1, x_over_r)
    unit = Transformer(name, [], between(max(r_pct * x_over_r, LEAST_PCT)))
    sides = zip(buses, cores, ("KVLLprim", "KVLLsec"), ("PrimTap", "SecondaryTap"), strict=True)
    for bus, pairs, rating, tap in sides:
        kv = kind.positive(rating) * (SQRT3 if kind.text("VoltageUnit") == "1" else 1)
        kv /= 1 if set(pairs[0]) <= {1, 2, 3} else SQRT3
        unit.windings.append(
            Winding(bus, pairs, kv, kva, r_pct / 2, (row.number(tap, 0) or 100) / 100)
        )
    unit.no_load_pct = 100 * kind.number("NoLoadLosses", 0) / kind.positive("KVA")
    unit.more = failures(kind)
    unit.magnetising_pct = kind.number("MagnetizingCurrent", 0)
    if kind.text("IsLTC") == "1" and row.number("SetPoint", 0):
        unit.controls[1] = _tap_changer(row, kind)
    return [unit]


def _cores(
    circuit: Circuit, row: Row, buses: list[str], ways: list[str], nodes: Nodes
) -> list[list[Pair]]:
    """By winding: its coil on each core."""
    if ways[1] == "DO":
        first = phase_nodes(row.text("ODPrimPh").replace("NONE", "")) or nodes
        both = first[:2] if len(first) > 1 else (first[0], first[0] % 3 + 1)
        between_phases = [pair for node in both for pair in delta([node])]
        return [wye(both) if ways[0] == "YO" else between_phases, between_phases]
    if len(nodes) < 3:
        if "D" not in ways:
            return [wye(nodes)] * 2
        if len(nodes) == 1 or ways[0] != "D":
            raise row.error(tr("a delta winding needs more phases than its section has."))
        return [delta(nodes), delta(nodes) if ways[1] == "D" else wye(nodes[:1])]
    cores = []
    for bus, way, side in zip(buses, ways, ("Prim", "Sec"), strict=True):
        earth_ohm = row.pair(f"Rg{side}", f"Xg{side}") if way == "Y" else None
        name = f"{row.text('DeviceNumber')} {side}"
        cores.append(
            delta((1, 2, 3))
            if way == "D"
            else wye((1, 2, 3), circuit.neutral(name, bus, earth_ohm))
        )
    return [cores[0], turned(cores[1], cores[0], (ways[0] == "D") != (ways[1] == "D"))]


def _tap_changer(row: Row, kind: Row) -> Record:
    """Its set point and band are in per cent."""
    buck, boost = (row.number(key, 0) / 100 or 0.1 for key in ("MaxBuck", "MaxBoost"))
    set_pct = row.number("SetPoint")
    low, high = (row.number(f"{side}BandWidth", 0) for side in ("Lower", "Upper"))
    band_pct = high - low if low > 50 else high + low
    record: Record = {"set_v": set_pct * RELAY_V / 100, "band_v": band_pct * RELAY_V / 100 or 2.0}
    record |= {"min_tap": 1 - buck, "max_tap": 1 + boost}
    return record | {"step_pu": (buck + boost) / (kind.number("Taps", 0) or 32)}


def regulators(
    export: Export, circuit: Circuit, row: Row, section: Row, buses: list[str]
) -> list[Line | Transformer]:
    """A unit on each regulated phase, or one for all three. The other phases pass by."""
    kind, nodes = export.equipment(row, "EqID", "REGULATOR"), phase_nodes(section.text("Phase"))
    name = circuit.unique("unit", row.text("DeviceNumber", "SectionID"))
    buses = buses[::-1] if _is_reversed(row, section) else buses
    sensed = [node for node in phase_nodes(row.text("PhaseON")) if node in nodes]
    is_ganged = kind.text("Type") == "1" and len(nodes) == 3 and bool(sensed)
    buck, boost = (row.number(key, 0) / 100 or 0.1 for key in ("MaxBuck", "MaxBoost"))
    step_pu, kv = (buck + boost) / (kind.number("Taps", 0) or 32), kind.positive("KVLN")
    amperes = kind.positive("KVA") / kv / (kind.number("MaxBoost", 0) / 100 or 0.1)
    units: list[Line | Transformer] = []
    for node in sensed[:1] if is_ganged else sensed:
        own, letter = nodes if is_ganged else (node,), "ABC"[node - 1]
        unit = regulator(name, buses, own, amperes, kv, 1 + row.number(f"Tap{letter}", 0) * step_pu)
        control: Record = {"set_v": row.number(f"Vset{letter}", 0) or RELAY_V, "step_pu": step_pu}
        control |= {"band_v": row.number(f"BandWidth{letter} BandWidth", 2), "min_tap": 1 - buck}
        control |= {"max_tap": 1 + boost, "phase": str(own.index(node) + 1)}
        control |= {"pt_ratio": ratio} if (ratio := row.number("PT", 0)) else {}
        option = row.text("SettingOption").upper()
        if option == "R":
            control |= {
                "r_v": row.number(f"Rset{letter}", 0),
                "x_v": row.number(f"Xset{letter}", 0),
            }
            control["ct_a"] = row.number("CT", 0) or None
        unit.controls[1] = control | ({"most_steps": 0} if option == "F" else {})
        units.append(unit)
    passing = () if is_ganged else tuple(node for node in nodes if node not in sensed)
    return units + ([Line(name, buses, passing)] if passing else [])
