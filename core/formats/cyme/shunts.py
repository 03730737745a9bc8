"""CYME's sources, loads, capacitors and generators."""

import math
from collections import Counter
from collections.abc import Iterator

from core.errors import is_unknown
from core.formats.circuit.elements import (
    Capacitor,
    Circuit,
    Generator,
    Load,
    Nodes,
    Source,
    delta,
    phase_nodes,
    wye,
    zip_parts,
)
from core.formats.cyme.text import Export, Row
from core.formats.draft import SQRT3, Record
from core.formats.report import ImportReport, note
from core.text import mark, tr

GENERATORS = (
    "ELECTRONICCONVERTERGENERATORSETTING",
    "SYNCHRONOUSGENERATORSETTING",
    "INDUCTIONGENERATORSETTING",
    "PHOTOVOLTAICSETTINGS",
    "WECSSETTINGS",
    "BESSSETTINGS",
)
CAPACITORS = "SHUNTCAPACITORSETTING"
_ZIP = [f"Constant{kind}{p}" for p in "PQ" for kind in ("ImpedanceZ", "CurrentI", "PowerP")]


def is_disconnected(row: Row) -> bool:
    return row.text("ConnectionStatus") == "1"


def is_at_source_end(row: Row) -> bool:
    return row.text("Location").upper() in ("S", "1")


class Shunts:
    def __init__(self, export: Export, circuit: Circuit, report: ImportReport) -> None:
        self.export, self.circuit, self.report = export, circuit, report
        self.off: list[str] = []

    def add_all(self) -> None:
        self._add_sources()
        self._add_loads()
        self._add_capacitors()
        self._add_generators()
        note(self.report.left_out, mark("Elements out of service: {names}."), self.off)

    def _placed(self, rows: list[Row]) -> Iterator[tuple[Row, list[str], Nodes]]:
        """With the buses of its section, its own first, and the section's phases."""
        for row in rows:
            section = self.export.section(row)
            ends = [section.text("ToNodeID"), section.text("FromNodeID")]
            own = self.export.index("LOADS", "DeviceNumber").get(row.text("DeviceNumber"), row)
            if is_disconnected(row):
                self.off.append(row.text("DeviceNumber"))
            else:
                at_source = is_at_source_end(own if row.table == "CUSTOMERLOADS" else row)
                yield row, ends[::-1] if at_source else ends, phase_nodes(section.text("Phase"))

    def _add_sources(self) -> None:
        export = self.export
        named = export.index("SOURCE", "NodeID")
        for bus, row in (named | export.index("SOURCEEQUIVALENT", "NodeID")).items():
            if bus not in self.circuit.buses:
                continue
            has_type = bus in named and row.table == "SOURCE"
            station = (
                export.index("SUBSTATION").get(named[bus].text("SourceID"))
                if bus in named
                else None
            )
            own = export.equipment(row, "SourceID", "SUBSTATION") if has_type else row
            kv = own.positive("Voltage KVLL")
            held_kv = SQRT3 * row.number("OperatingVoltage1 OperatingVoltageA", 0)
            held_kv = held_kv or row.number("DesiredVoltage", own.number("KVLLdesired", 0)) or kv
            source = Source(bus, kv, held_kv / kv, own.number("OperatingAngle1 PhaseAngle", 0))
            per_unit = own.text("ImpedanceUnit") == "1"
            ohms = kv**2 / (own.number("BaseMVA", 0) or 100) if per_unit else 1
            for key, word, digit in (("z_ohm", "Positive", 1), ("z0_ohm", "Zero", 0)):
                names = (
                    f"FirstLevel{p}{digit} {word}Sequence{q} {p}{digit}"
                    for p, q in (("R", "Resistance"), ("X", "Reactance"))
                )
                setattr(source, key, own.pair(*names) * ohms)
            source.more["max_kva"] = (station and 1000 * station.number("MVA", 0)) or None
            self.circuit.sources.append(source)

    def _add_loads(self) -> None:
        export, rows = self.export, self._of_chosen_model(self.export.rows("CUSTOMERLOADS"))
        for row, ends, nodes in self._placed(rows):
            own = export.index("LOADS", "DeviceNumber").get(name := row.text("DeviceNumber"), row)
            letters = row.text("LoadPhase")
            nodes = phase_nodes(letters) or nodes
            is_delta = own.text("Connection").upper() in ("2", "3", "4", "D", "DELTA")
            pairs = delta(nodes) if is_delta else wye(nodes)
            # Half of a distributed load at each end gives the same drop at the far one.
            buses = ends if row.text("LoadType").upper() in ("DISTRIBUTED", "1") else ends[:1]
            models = _models(export.index("CUSTOMERCLASS").get(row.text("CustomerType")), _kva(row))
            for bus in buses:
                self.circuit.loads += [
                    Load(name, bus, pairs, kva / len(buses), m) for kva, m in models
                ]
            if count := row.number("NumberOfCustomer", 0):
                self.circuit.add_customers(ends[0], count)

    def _of_chosen_model(self, rows: list[Row]) -> list[Row]:
        counts = Counter(row.text("LoadModelID") for row in rows)
        if len(counts) < 2:
            return rows
        named = self.export.index("LOADMODELINFORMATION")
        choices = {key: named[key].text("Name") if key in named else key for key in sorted(counts)}
        chosen = self.report.ask("load_model", tr("Which load model should be read?"), choices)
        return [row for row in rows if row.text("LoadModelID") == chosen]

    def _add_capacitors(self) -> None:
        fixed = []
        for row, ends, nodes in self._placed(self.export.rows(CAPACITORS)):
            name, way = row.text("DeviceNumber"), row.text("Connection").upper()
            is_on = phase_nodes(
                row.text("CurrentClosedPhase", "InitiallyClosedPhase").replace("NONE", "")
            )
            kvars = {}
            for node in phase_nodes(row.text("Phase")) or nodes:
                letter = "ABC"[node - 1]
                kvars[node] = (
                    row.number(f"FixedKVAR{letter} KVAR", 0) + row.number("ThreePhaseKVAR", 0) / 3
                )
                kvars[node] += row.number(f"SwitchedKVAR{letter}", 0) * (node in is_on)
            fixed += [name] if row.text("Control") not in ("", "0") else []
            is_floating = way in ("YNG", "1") and all(kvars.get(node) for node in (1, 2, 3))
            neutral = self.circuit.neutral(name, ends[0], None if is_floating else 0)
            for node in (node for node, kvar in kvars.items() if kvar):
                pairs = delta([node]) if way in ("D", "2") else wye([node], neutral)
                kv = row.number("KV", 0) or math.nan
                self.circuit.capacitors.append(
                    Capacitor(f"{name} {'abc'[node - 1]}", ends[0], pairs, kvars[node], kv)
                )
        note(self.report.assumed, mark("Capacitors whose controls are left out: {names}."), fixed)

    def _add_generators(self) -> None:
        outputs = self.export.index("DGGENERATIONMODEL", "DeviceNumber")
        for row, ends, nodes in self._placed(self.export.rows(*GENERATORS)):
            own = outputs.get(name := row.text("DeviceNumber"), row)
            kva = _at_power_factor(
                own, own.number("ActiveGeneration", 0), own.number("PowerFactor", 100)
            )
            nodes = phase_nodes(row.text("EqPhase", "Phase")) or nodes
            self.circuit.generators.append(Generator(name, ends[0], wye(nodes), kva, abs(kva)))


def _at_power_factor(row: Row, p_kw: float, given: float) -> complex:
    """It is in per cent, and negative when it leads."""
    factor = given / 100 if abs(given) > 1 else given
    if p_kw and not 0 < abs(factor) <= 1:
        raise row.error(tr("the power factor is out of range."))
    return p_kw * complex(1, math.sqrt(1 - factor**2) / factor) if p_kw else 0j


def _kva(row: Row) -> complex:
    kind, first, second = (
        row.text("ValueType").upper(),
        row.number("Value1", 0),
        row.number("Value2", 0),
    )
    if kind in ("0", "KW_KVAR"):
        return complex(first, second)
    if kind not in ("1", "KVA_PF", "2", "KW_PF"):
        raise row.error(is_unknown("ValueType", kind))
    kva = _at_power_factor(row, first, second)
    return kva * abs(first / kva) if kva and kind in ("1", "KVA_PF") else kva


def _models(kind: Row | None, kva: complex) -> list[tuple[complex, Record]]:
    if kind and kind.text("IsExponentialModel") == "1":
        exponents = {f"{p}_exponent": kind.number(f"ExponentialModel{p}", 0) for p in "pq"}
        return [(kva, {"model": "exponential", **exponents})]
    # Old versions have one share for P and Q.
    shares = [kind.number(f"{key} {key[:-2]}", 0) if kind else 0 for key in _ZIP]
    return zip_parts(kva, shares)
