"""An OpenDSS circuit as the tables of its balanced equivalent."""

import json
import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from statistics import fmean

import core
from core.errors import InputError, ReconfigError
from core.formats.draft import SQRT3, Draft
from core.formats.opendss.equivalent import build_equivalent
from core.formats.opendss.script import Command, Script
from core.formats.opendss.switchgear import Data
from core.formats.report import ImportReport, note
from core.formats.voltage_control import normal_flow
from core.network.build import build_network
from core.network.schema import Tables
from core.text import mark, number, tr

LEAST_SECONDS = 60.0
SECONDS_PER_COMMAND = 0.002
LIVE_PU = 0.3


def read_opendss(path: Path, report: ImportReport) -> Tables:
    script = Script(path, report)
    if not any(command.target.startswith("circuit.") for command in script.commands):
        raise InputError(
            tr(
                "{file} has no 'New Circuit' command. Open the circuit's master file.",
                file=path.name,
            )
        )
    circuit = _run_engine(path.name, script.commands)
    note(
        report.left_out,
        mark("Properties that use files or libraries: {names}."),
        circuit["dropped"],
    )
    report.read.append(tr("An OpenDSS circuit, as its balanced equivalent."))
    report.assumed.append(
        tr(
            "Unbalance is not modelled: every load and line is spread evenly over three phases. "
            "The voltage and current of a single phase can be worse than any study shows."
        )
    )
    draft = Draft(path.name, report)
    try:
        build_equivalent(draft, circuit)
    except ArithmeticError:
        raise InputError(
            tr("{file}: an impedance, a tap or a voltage is out of range.", file=path.name)
        ) from None
    _place_buses(draft, script.coordinates)
    tables = draft.tables()
    report.assumed.append(_comparison(tables, circuit))
    return tables


def _run_engine(name: str, commands: list[Command]) -> Data:
    if find_spec("opendssdirect") is None:
        raise InputError(
            tr(
                "Reading {file} needs OpenDSSDirect.py. Install it in this application's "
                "environment with: pip install opendssdirect.py",
                file=name,
            )
        )
    search_path = [str(Path(core.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder) / "circuit.json"
        try:
            subprocess.run(
                [sys.executable, "-m", "core.formats.opendss.engine", str(result)],
                input=json.dumps(commands).encode(),
                cwd=folder,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, search_path))},
                capture_output=True,
                timeout=LEAST_SECONDS + SECONDS_PER_COMMAND * len(commands),
                check=True,
            )
        except subprocess.SubprocessError as error:
            raise InputError(
                tr("{file}: OpenDSS failed on this circuit, or took too long.", file=name)
            ) from error
        circuit: Data = json.loads(result.read_text())
    if "error" in circuit:
        place, cause = circuit["place"] or name, circuit["error"]
        raise InputError(tr("{place}: OpenDSS reports: {cause}", place=place, cause=cause))
    return circuit


def _place_buses(draft: Draft, coordinates: dict[str, tuple[float, float]]) -> None:
    """A bus with no coordinates lies on its nearest neighbour that has them."""
    queue = [bus for bus in draft.buses if bus in coordinates]
    neighbours: dict[str, list[str]] = {bus: [] for bus in draft.buses}
    for link in draft.links:
        neighbours[link.from_bus].append(link.to_bus)
        neighbours[link.to_bus].append(link.from_bus)
    places = {bus: coordinates[bus] for bus in queue}
    for bus in queue:
        draft.buses[bus]["x"], draft.buses[bus]["y"] = places[bus]
        for other in neighbours[bus]:
            if other not in places:
                places[other] = places[bus]
                queue.append(other)
    guessed = (bus for bus in places if bus not in coordinates and bus not in draft.sources)
    note(
        draft.report.assumed,
        mark("Buses with no coordinates lie on a neighbour: {names}."),
        guessed,
    )
    draft.project_if_geographic()


def _comparison(tables: Tables, circuit: Data) -> str:
    if not circuit["converged"]:
        return tr("OpenDSS found no solution of its own, so the equivalent cannot be compared.")
    try:
        network = build_network("", tables)
        flow = normal_flow(network)
    except ReconfigError:
        return tr("The equivalent has no solution, so it cannot be compared with OpenDSS's.")
    from_mean, from_phase = [(0.0, "")], [(0.0, "")]
    for bus, data in circuit["buses"].items():
        row = network.buses.index[bus]
        phases = [kv * SQRT3 / network.buses.kv[row] for kv in data["kv_ln"]]
        if live := [v_pu for v_pu in phases if v_pu > LIVE_PU]:
            ours = float(flow.v_pu[row]) if flow.v_pu[row] > 0 else 0.0
            from_mean.append((abs(ours - fmean(live)), bus))
            from_phase.append((max(abs(ours - v_pu) for v_pu in live), bus))
    return tr(
        "The difference from OpenDSS's own solution is up to {mean} pu in the mean of the phases "
        "(bus {mean_bus}), and {phase} pu in one phase (bus {phase_bus}). The loss is {loss} kW "
        "here and {their_loss} kW there.",
        mean=number(max(from_mean)[0], 4),
        mean_bus=max(from_mean)[1],
        phase=number(max(from_phase)[0], 4),
        phase_bus=max(from_phase)[1],
        loss=number(flow.loss_kw, 1),
        their_loss=number(circuit["loss_kw"], 1),
    )
