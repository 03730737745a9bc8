"""A CIM distribution model (IEC 61968-13: CIM100, or CIM16 and before) as tables."""

from pathlib import Path

from core.errors import InputError
from core.formats.cim.grid import Grid
from core.formats.cim.lines import add_lines, add_switches
from core.formats.cim.model import Model
from core.formats.cim.shunts import add_capacitors, add_generators, add_loads, add_sources
from core.formats.cim.transformers import add_transformers
from core.formats.circuit.choice import chosen_feeders, keep_around, note_left_out
from core.formats.circuit.tables import circuit_tables, in_range
from core.formats.draft import Draft
from core.formats.report import ImportReport, note
from core.network.schema import Tables
from core.text import mark, tr

#: They have terminals, and change no flow.
PASSIVE = ("BusbarSection", "Junction")


def read_cim(path: Path, report: ImportReport) -> Tables:
    model = Model(path)
    if not model.of("Terminal"):
        raise InputError(tr("{file} holds no CIM equipment with terminals.", file=path.name))
    report.read.append(tr("A CIM model, phase by phase."))
    grid = Grid(model, report)
    with in_range(path.name):
        for add in (add_lines, add_switches, add_transformers, add_sources):
            add(grid)
        for add in (add_loads, add_capacitors, add_generators):
            add(grid)
        grid.equipment(*PASSIVE)
        owners = (terminal.maybe("ConductingEquipment") for terminal in model.of("Terminal"))
        unknown = (f"{item.kind} {item.name}" for item in owners if item and item not in grid.used)
        note(report.left_out, mark("Elements that are not modelled: {names}."), unknown, most=40)
        _keep_chosen(grid)
        return circuit_tables(Draft(path.name, report), grid.circuit)


def _keep_chosen(grid: Grid) -> None:
    substations, buses = {}, {}
    for feeder in grid.model.of("Feeder") or grid.model.of("Line"):
        name, station = (
            grid.circuit.unique("feeder", feeder.name),
            feeder.maybe("NormalEnergizingSubstation"),
        )
        substations[name], buses[name] = station.name if station else "", grid.contained[feeder]
    chosen = chosen_feeders(grid.model.name, substations, grid.report)
    note_left_out(grid.report, keep_around(grid.circuit, buses, chosen))
