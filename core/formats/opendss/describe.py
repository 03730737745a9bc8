"""The circuit that OpenDSS holds, as plain data. Only `engine.py`'s process imports this."""

import json

from dss import DSSJSONFlags, dss

from core.formats.opendss.words import Data

CONTROLS = ("regcontrol", "capcontrol", "swtcontrol", "relay", "recloser", "fuse")
#: Those that are known by their admittance, and those whose output OpenDSS works out.
PASSIVE = ("line", "reactor", "capacitor", "fault", "vsource")
ACTIVE = ("generator", "pvsystem", "storage", "isource", "indmach012")
TRANSFORMERS = ("transformer", "autotrans")
#: By OpenDSS's number for a unit of length.
_KM = dict(enumerate((1.609344, 0.3048, 1, 1e-3, 3.048e-4, 2.54e-5, 1e-5, 1e-6), 1))
_INVERTER = "kva kvar conn kvarmax kvarmaxabs"
_WINDINGS = "conns kvs kvas taps %r xscarray %noloadloss %imag normhkva ppm_antifloat leadlag"
#: The properties that are read, for the classes that have too many to take all.
_WANTED = {
    "load": "daily yearly kv kw kvar conn model status vminpu vmaxpu vlowpu cvrwatts cvrvars "
    "zipv numcust rneut xneut",
    "transformer": f"{_WINDINGS} rneut xneut maxtap mintap numtaps",
    "autotrans": f"{_WINDINGS} maxtap mintap numtaps",
    "generator": "daily yearly status kva kw kvar conn minkvar maxkvar",
    "pvsystem": f"{_INVERTER} pmpp daily yearly",
    "storage": f"{_INVERTER} kwrated kwhstored kwhrated %reserve",
    "indmach012": "kva kw conn",
    "vsource": "basekv pu angle sequence",
}


def describe(solved: bool, has_rates: bool) -> Data:
    circuit = dss.ActiveCircuit
    solution = circuit.Solution
    data: Data = {
        "converged": solved,
        "load_mult": solution.LoadMult,
        "loads_are_admittances": solution.LoadModel == 2,
        "controls_are_on": solution.ControlMode != -1,
        "loss_kw": circuit.Losses[0] / 1000 if solved else 0.0,
        "volts": dict(zip(circuit.AllNodeNames, circuit.AllBusVmag.tolist(), strict=True))
        if solved
        else {},
    }
    of = {
        kind: _elements(kind, solved, has_rates)
        for kind in (*PASSIVE, *ACTIVE, *TRANSFORMERS, "load", *CONTROLS)
    }
    for kind in ("invcontrol", "expcontrol", "gendispatcher", "storagecontroller"):
        data.setdefault("frozen", []).extend(f"{kind}.{name}" for name in _names(kind))
    data["shapes"], data["feeders"] = _shapes(of), _feeders()
    _close_everything(of)
    data["base_kv"] = {}
    for at in range(circuit.NumBuses):
        circuit.SetActiveBusi(at)
        data["base_kv"][circuit.ActiveBus.Name] = circuit.ActiveBus.kVBase
    return data | {"elements": of}


def _feeders() -> dict[str, str]:
    """By the bus below each meter: its name, or the circuit's if there is just the one meter."""
    circuit, names, found = dss.ActiveCircuit, _names("energymeter"), {}
    for name in names:
        circuit.Meters.Name = name
        if circuit.SetActiveElement(circuit.Meters.MeteredElement) >= 0:
            bus = circuit.ActiveCktElement.BusNames[-1].lower().partition(".")[0]
            found[bus] = name if len(names) > 1 else circuit.Name
    return found


def _shapes(of: dict[str, list[Data]]) -> dict[str, Data]:
    """Those that loads and generators follow."""
    given = (each["given"] for kind in ("load", "generator", "pvsystem") for each in of[kind])
    names = {str(each["yearly"] or each["daily"] or "").lower() for each in given} - {""}
    shapes, found = dss.ActiveCircuit.LoadShapes, {}
    for name in sorted(names):
        shapes.Name = name
        count, q, hours = shapes.Npts, shapes.Qmult.tolist(), shapes.TimeArray.tolist()
        found[name] = {
            "mult": shapes.Pmult.tolist()[:count],
            "qmult": q if len(q) == count and (count > 1 or q[0]) else [],
            "hours": hours,
            "interval": shapes.HrInterval,
            "useactual": bool(shapes.UseActual),
        }
    return found


def _names(kind: str) -> list[str]:
    circuit = dss.ActiveCircuit
    circuit.SetActiveClass(kind)
    return list(circuit.ActiveClass.AllNames) if circuit.ActiveClass.Count else []


def _elements(kind: str, solved: bool, has_rates: bool) -> list[Data]:
    circuit, names = dss.ActiveCircuit, _names(kind)
    given: list[Data] = [{} for _ in names]
    if names and (kind in _WANTED or kind in CONTROLS):
        flags = DSSJSONFlags.Full | DSSJSONFlags.LowercaseKeys
        given = json.loads(circuit.ActiveClass.ToJSON(flags))
        if wanted := _WANTED.get(kind, "").split():
            given = [{key: each[key] for key in wanted} for each in given]
    found, element, lines = [], circuit.ActiveCktElement, circuit.Lines
    for name, properties in zip(names, given, strict=True):
        circuit.ActiveClass.Name = name
        data: Data = {"kind": kind, "name": name, "enabled": element.Enabled, "given": properties}
        found.append(data)
        if kind in CONTROLS:
            continue
        buses, count = element.BusNames, element.NumConductors
        data |= {
            "buses": [bus.lower().partition(".")[0] for bus in buses],
            "phases": element.NumPhases,
        }
        #: By terminal: the positions of its open conductors.
        data["open"] = [
            [at for at in range(count) if element.IsOpen(end, at + 1)]
            if element.IsOpen(end, 0)
            else []
            for end in range(1, len(buses) + 1)
        ]
        if kind in ACTIVE and solved and data["enabled"]:
            powers = element.Powers[: 2 * count]
            data["kw"], data["kvar"] = -powers[::2].sum(), -powers[1::2].sum()
        if has_rates and kind in ("line", *TRANSFORMERS):
            data["failures"] = _failures(kind)
        if kind in ("line", "reactor"):
            properties["normamps"] = element.NormalAmps
            properties["switch"] = kind == "line" and element.Properties("switch").Val[0] in "YyTt"
            if kind == "line" and not properties["switch"]:
                lines.Name = name
                properties["km"] = lines.Length * _KM.get(lines.Units, 0)
        elif kind == "capacitor":
            circuit.Capacitors.Name = name
            properties["states"] = circuit.Capacitors.States.tolist()
    return found


def _failures(kind: str) -> Data:
    """The permanent ones of the active element. A line's rate is for each unit of its length."""
    given = dss.ActiveCircuit.ActiveCktElement.Properties
    rate, pct, hours = (float(given(name).Val or 0) for name in ("faultrate", "pctperm", "repair"))
    if kind == "line":
        rate *= float(given("length").Val) * (given("switch").Val[0] not in "YyTt")
    return {"failures_per_year": rate * pct / 100, "repair_hours": hours or None}


def _close_everything(of: dict[str, list[Data]]) -> None:
    """Add nodes and admittances, with each line and capacitor closed so that it has its own."""
    circuit, element = dss.ActiveCircuit, dss.ActiveCircuit.ActiveCktElement
    switched = {str(control["given"]["capacitor"]).lower() for control in of["capcontrol"]}
    for data in (*of["line"], *of["reactor"], *of["capacitor"]):
        name, states = f"{data['kind']}.{data['name']}", data["given"].get("states")
        if data["kind"] == "line" and not data["enabled"]:
            circuit.Enable(name)
        if states and data["enabled"] and (data["name"] in switched or not any(states)):
            circuit.Capacitors.Name = data["name"]
            circuit.Capacitors.States = [1] * len(states)
            data["steps"] = len(states)
        for end, conductors in enumerate(data["open"], 1):
            for at in conductors:
                circuit.SetActiveElement(name)
                element.Close(end, at + 1)
    dss.Text.Command = "makebuslist"
    circuit.Solution.BuildYMatrix(2, True)
    for kind, elements in of.items():
        circuit.SetActiveClass(kind)
        for data in elements:
            if kind not in CONTROLS and (data["enabled"] or kind == "line"):
                circuit.ActiveClass.Name = data["name"]
                data["nodes"] = element.NodeOrder.reshape(len(data["buses"]), -1).tolist()
                if kind in PASSIVE or (kind in TRANSFORMERS and len(set(data["buses"])) == 1):
                    data["y"] = element.Yprim.tolist()
