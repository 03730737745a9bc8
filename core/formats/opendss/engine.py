"""Have OpenDSS build and solve a circuit, and describe it as plain data.

This runs as a process of its own, from standard input to a file, so that a crash or a hang in
OpenDSS cannot take the application with it.
"""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from opendssdirect import DSSException, dss

from core.formats.opendss.script import CLASSES, Command, Pair, unquoted

#: Properties that load a library, or read or write a file.
UNSAFE = re.compile(r"user|shaft|dyna|dynout|debugtrace|eventlog|.*file$")
#: Properties that name a curve over time or a spectrum, which a snapshot does not use.
UNUSED = re.compile(r"t?(yearly|daily|duty)$|growth|spectrum|controlsignal")
POSITIONS = {
    "open": ["term", "cond"],
    "close": ["term", "cond"],
    "setkvbase": ["bus", "kvll", "kvln"],
}
CONTROLS = ("swtcontrol", "fuse", "relay", "recloser")
LEAST_ITERATIONS = 100
Data = dict[str, Any]


class _Refusal(Exception):
    pass


def main() -> None:
    dss.Basic.AllowDOScmd(False)
    dss.Basic.AllowEditor(False)
    dss.Basic.AllowForms(False)
    properties, place = _property_names(), ""
    dropped: list[str] = []
    try:
        for command in (Command(*fields) for fields in json.load(sys.stdin)):
            place = command.place
            dss.Text.Command(_text(command, properties, dropped))
        place = ""
        result = _describe() | {"dropped": dropped}
    except (DSSException, _Refusal) as error:
        result = {"error": " ".join(str(error).split())[:300], "place": place}
    Path(sys.argv[1]).write_text(json.dumps(result))


def _property_names() -> dict[str, list[str]]:
    dss.Text.Command("new circuit.probe")
    names = {}
    for kind in CLASSES[1:]:
        with suppress(DSSException):  # A control complains that it has nothing to control.
            dss.Text.Command(f"new {kind}.probe")
        names[kind] = [name.lower() for name in dss.Element.AllPropertyNames()]
    dss.Text.Command("clear")
    return names | {"circuit": names["vsource"]}


def _text(command: Command, properties: dict[str, list[str]], dropped: list[str]) -> str:
    """Name every property in full, so that no short name or position reaches an unsafe one."""
    words = [command.verb, f'"{command.target}"' if command.target else ""]
    pairs = command.pairs
    if command.verb != "set":
        known = POSITIONS.get(command.verb) or properties.get(command.target.partition(".")[0], [])
        pairs = list(_in_full(pairs, known))
    for name, value in pairs:
        if UNSAFE.match(name) or "=" in value:  # As in (file=...).
            dropped.append(f"{command.target}.{name}")
        elif unquoted(value) and not UNUSED.match(name):
            words.append(f"{name}={value}")
    return " ".join(words)


def _in_full(pairs: list[Pair], known: list[str]) -> Iterator[Pair]:
    at = -1
    for name, value in pairs:
        if name in known:
            at = known.index(name)
        elif name:
            at = next((at for at, full in enumerate(known) if full.startswith(name)), len(known))
        else:
            at += 1
        if at >= len(known):
            raise _Refusal(f'Unknown parameter "{name or value}"')
        yield known[at], value


def _describe() -> Data:
    converged = False
    with suppress(DSSException):
        # The defaults are too few for large circuits, whose scripts raise them elsewhere.
        dss.Solution.MaxIterations(max(dss.Solution.MaxIterations(), LEAST_ITERATIONS))
        dss.Solution.MaxControlIterations(
            max(dss.Solution.MaxControlIterations(), LEAST_ITERATIONS)
        )
        dss.Text.Command("solve")
        converged = bool(dss.Solution.Converged())
    dss.Text.Command("makebuslist")
    data: Data = {"converged": converged, "load_mult": dss.Solution.LoadMult(), "buses": {}}
    for bus in dss.Circuit.AllBusNames():
        dss.Circuit.SetActiveBus(bus)
        volts = dss.Bus.VMagAngle()[::2] if converged else []
        live = [v / 1000 for v, node in zip(volts, dss.Bus.Nodes(), strict=False) if node <= 3]
        data["buses"][bus] = {"base_kv_ln": dss.Bus.kVBase(), "kv_ln": live}
    data["loss_kw"] = dss.Circuit.Losses()[0] / 1000 if converged else 0.0
    elements = {name: _element(name, converged) for name in dss.Circuit.AllElementNames()}
    _add_admittances(elements)
    return data | {"elements": list(elements.values())}


def _element(full_name: str, solved: bool) -> Data:
    dss.Circuit.SetActiveElement(full_name)
    kind, _, name = full_name.lower().partition(".")
    element, value = dss.CktElement, dss.Properties.Value
    data: Data = {"kind": kind, "name": name, "enabled": bool(element.Enabled())}
    if kind in CONTROLS:
        switched = value("switchedobj") or value("monitoredobj")
        data |= {"switched": switched.lower(), "terminal": int(value("switchedterm"))}
        if kind == "swtcontrol":
            return data | {"locked": value("lock").lower() in ("yes", "true")}
        return data | {"pickup_a": float(value("ratedcurrent" if kind == "fuse" else "phasetrip"))}
    if kind.endswith("control"):
        return data
    terminals, phases = range(1, element.NumTerminals() + 1), element.NumPhases()
    data |= {"buses": [bus.lower() for bus in element.BusNames()], "phases": phases}
    data["open"] = [bool(element.IsOpen(terminal, 0)) for terminal in terminals]
    powers = element.Powers()[: 2 * element.NumConductors()] if solved and data["enabled"] else []
    data["kw"], data["kvar"] = sum(powers[::2]), sum(powers[1::2])
    numbers = {
        "vsource": ("basekv", "pu", "angle"),
        "load": ("kw", "kvar", "numcust"),
        "line": ("normamps",),
        "transformer": ("xhl", "xht", "xlt", "%noloadloss", "%imag", "normhkva"),
        "generator": ("kva", "kw", "minkvar", "maxkvar"),
        "pvsystem": ("kva", "pmpp", "kvarmax", "kvarmaxabs"),
        "storage": ("kva", "kwrated", "kvarmax", "kvarmaxabs"),
    }.get(kind, ())
    data["given"] = {key: float(value(key)) for key in numbers}
    if kind == "line":
        data["is_switch"] = value("switch").lower() in ("yes", "true")
    elif kind == "load":
        data["is_fixed"] = value("status").lower() != "variable"
    elif kind == "transformer":
        data["lags"] = value("leadlag").lower() in ("lag", "ansi")
        data["windings"] = [_winding(name, terminal) for terminal in terminals]
    return data


def _winding(name: str, number: int) -> Data:
    unit = dss.Transformers
    unit.Name(name)
    unit.Wdg(number)
    return {
        "kv": unit.kV(),
        "kva": unit.kVA(),
        "r": unit.R(),
        "tap": unit.Tap(),
        "delta": unit.IsDelta(),
    }


def _add_admittances(elements: dict[str, Data]) -> None:
    """Balanced admittances, with each line closed so that open ones have theirs too."""
    kinds = ("line", "reactor", "capacitor", "vsource")
    wanted = {
        name: data
        for name, data in elements.items()
        if data["kind"] in kinds and (data["enabled"] or data["kind"] == "line")
    }
    for name, data in wanted.items():
        if data["kind"] == "line" and (any(data["open"]) or not data["enabled"]):
            for text in ('enable "{}"', 'close "{}" 1', 'close "{}" 2'):
                dss.Text.Command(text.format(name))
    dss.Solution.BuildYMatrix(2, True)
    for name, data in wanted.items():
        dss.Circuit.SetActiveElement(name)
        count, matrix = (
            dss.CktElement.NumConductors(),
            np.array(dss.CktElement.YPrim()).view(complex),
        )
        matrix = matrix.reshape(2 * [count * len(data["buses"])])
        nodes = np.array(dss.CktElement.NodeOrder()[:count])
        # Unit voltages of a balanced set; a neutral has none.
        pattern = np.where((nodes >= 1) & (nodes <= 3), np.exp(-2j * np.pi * nodes / 3), 0)
        own = complex(pattern.conj() @ matrix[:count, :count] @ pattern)
        across = 0j
        if len(matrix) > count:
            across = complex(pattern.conj() @ matrix[:count, count : 2 * count] @ pattern)
        data["own"], data["across"] = [own.real, own.imag], [across.real, across.imag]


if __name__ == "__main__":
    main()
