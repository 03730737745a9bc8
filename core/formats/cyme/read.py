"""A CYME network, from its three text files, as tables."""

from collections import defaultdict
from pathlib import Path

from core.formats.circuit.choice import chosen_feeders, keep_around, note_left_out
from core.formats.circuit.elements import Circuit, Line, Transformer, phase_nodes
from core.formats.circuit.tables import circuit_tables, in_range
from core.formats.cyme.lines import LINES, SWITCHES, device, line
from core.formats.cyme.shunts import (
    CAPACITORS,
    GENERATORS,
    Shunts,
    is_at_source_end,
    is_disconnected,
)
from core.formats.cyme.text import Export, Row
from core.formats.cyme.transformers import TRANSFORMERS, regulators, transformers
from core.formats.draft import Draft
from core.formats.report import ImportReport, note
from core.network import guesses
from core.network.schema import Tables
from core.text import mark, tr

REGULATORS = "REGULATORSETTING"
IN_SERIES = (*LINES, *TRANSFORMERS, REGULATORS)
KNOWN = (*IN_SERIES, *SWITCHES, *GENERATORS, CAPACITORS)
BYPASSED = "2"


def read_cyme(path: Path, report: ImportReport) -> Tables:
    export, circuit = Export(path, report), Circuit()
    report.read.append(tr("A CYME network, phase by phase."))
    on_section = defaultdict(list)
    for table in (name for name in export.tables if "SETTING" in name):
        for row in (row for row in export.rows(table) if row.text("SectionID")):
            on_section[export.section(row)].append(row)
    with in_range(export.name):
        for section in export.index("SECTION", "SectionID").values():
            circuit.branches += _Section(export, circuit, report, section).build(
                on_section[section]
            )
        _place_buses(export, circuit)
        Shunts(export, circuit, report).add_all()
        _report_the_rest([row for rows in on_section.values() for row in rows], report)
        _keep_chosen(export, circuit, report)
        return circuit_tables(Draft(export.name, report), circuit)


class _Section:
    """Its devices in a row, from the source end to the load end."""

    def __init__(self, export: Export, circuit: Circuit, report: ImportReport, row: Row) -> None:
        self.export, self.circuit, self.report, self.row = export, circuit, report, row
        self.name, self.nodes = row.text("SectionID"), phase_nodes(row.text("Phase"))
        for column in ("SectionID", "FromNodeID", "ToNodeID", "Phase"):
            if not row.text(column) or (column == "Phase" and not self.nodes):
                raise row.error(tr("{name} is missing.", name=column))

    def build(self, rows: list[Row]) -> list[Line | Transformer]:
        used = [row for row in rows if row.text("ConnectionStatus") != BYPASSED]
        switches = [row for row in used if row.table in SWITCHES]
        chain: list[Row | None] = [*sorted((r for r in used if r.table in IN_SERIES), key=_rank)]
        ends = ["to" if _rank(row) == 2 else "from" for row in switches]
        # A switch stands on a line, so one of no length is added where the end has none.
        for end, at in (("from", 0), ("to", -1)):
            if not chain or (end in ends and (last := chain[at]) and last.table not in LINES):
                chain.insert(len(chain) if at else 0, None)
        inner = [self.circuit.unique("bus", f"{self.name} ({k})") for k in range(1, len(chain))]
        buses = [self.row.text("FromNodeID"), *inner, self.row.text("ToNodeID")]
        for bus in buses:
            self.circuit.bus(bus).update({"internal": "yes"} if bus in inner else {})
        parts = [
            part for at, row in enumerate(chain) for part in self._parts(row, buses[at : at + 2])
        ]
        for row, end in zip(switches, ends, strict=True):
            host = parts[0 if end == "from" else -1]
            assert isinstance(host, Line)
            host.devices.append(device(self.export, row, end, self.nodes))
        if any(row.table not in KNOWN for row in used):
            guesses.assume(parts[0].more, guesses.UNMODELLED)
        series = (row for row in rows if row.table in (*IN_SERIES, *SWITCHES))
        if any(map(is_disconnected, series)) or any(map(_cannot_be_crossed, used)):
            for part in parts:
                part.closed = False
                for each in part.devices if isinstance(part, Line) else ():
                    each.closed, each.locked = False, True
        return parts

    def _parts(self, row: Row | None, buses: list[str]) -> list[Line | Transformer]:
        if row is None:
            return [Line(self.name, buses, self.nodes)]
        if row.table in LINES:
            made = line(self.export, row, buses, self.nodes, self.report)
            made.id = self.name
            return [made]
        build = regulators if row.table == REGULATORS else transformers
        units: list[Line | Transformer] = [*build(self.export, self.circuit, row, self.row, buses)]
        for unit in units if _is_in_delta(row) else ():
            guesses.assume(unit.more, guesses.WYE)
        return units


def _is_in_delta(row: Row) -> bool:
    return row.table == REGULATORS and row.text("Conn") not in ("", "0")


def _rank(row: Row) -> int:
    return 0 if is_at_source_end(row) else 2 if row.text("Location").upper() in ("L", "2") else 1


def _cannot_be_crossed(row: Row) -> bool:
    """A plain conductor in its place would join unlike voltages."""
    return (
        "TRANSFORMER" in row.table
        and row.table not in TRANSFORMERS
        and "GROUNDING" not in row.table
    )


def _place_buses(export: Export, circuit: Circuit) -> None:
    for name, row in export.index("NODE", "NodeID").items():
        if name in circuit.buses and row.text("CoordX", "CoordX1"):
            for axis in "xy":
                first = row.number(f"Coord{axis} Coord{axis}1")
                circuit.buses[name][axis] = (first + row.number(f"Coord{axis}2", first)) / 2


def _report_the_rest(rows: list[Row], report: ImportReport) -> None:
    def named(row: Row) -> str:
        return (
            f"{row.table.rpartition('SETTING')[0].lower()} {row.text('DeviceNumber', 'SectionID')}"
        )

    unknown = [row for row in rows if row.table not in KNOWN]
    note(
        report.left_out,
        mark("Elements that are not modelled: {names}."),
        map(named, unknown),
        most=40,
    )
    opened = (row.text("SectionID") for row in unknown if _cannot_be_crossed(row))
    note(
        report.assumed,
        mark("Sections left open, since their transformers are not modelled: {names}."),
        opened,
    )
    units = [row for row in rows if row.table == REGULATORS]
    deltas = (named(row) for row in units if _is_in_delta(row))
    note(report.assumed, mark("Regulators in delta are taken as a wye: {names}."), deltas)
    remote = (
        named(row) for row in units if row.text("SettingOption").upper() not in ("F", "R", "T")
    )
    note(
        report.assumed,
        mark("Regulators that hold the voltage at their own terminal: {names}."),
        remote,
    )


def _keep_chosen(export: Export, circuit: Circuit, report: ImportReport) -> None:
    buses: dict[str, set[str]] = defaultdict(set)
    substations = {}
    for section in export.index("SECTION", "SectionID").values():
        if (group := section.group) and group.table == "FEEDER":
            name = group.text("NetworkID")
            # The far end of an open switch may be another feeder's.
            buses[name].add(section.text("FromNodeID"))
            substations[name] = group.text("Group1")
    note_left_out(
        report, keep_around(circuit, buses, chosen_feeders(export.name, substations, report))
    )
