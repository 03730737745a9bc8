"""Branches as lines and transformers, with their regulators and switchgear."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from core.formats.draft import LINK_MELTS_AT, SQRT3
from core.formats.opendss.controls import REGULATOR_PROPERTIES
from core.formats.opendss.switchgear import KINDS, NEVER_A
from core.formats.opendss.transformers import coils
from core.formats.opendss.write.script import HERTZ, SENSED, Script
from core.network.cells import Pair, read_matrices, read_nodes, read_numbers, read_pairs
from core.network.model import Complexes, Floats
from core.network.phase_tables import Windings
from core.network.schema import (
    AT_FROM,
    AT_TO,
    CABLE,
    DEVICE_KINDS,
    OVERHEAD,
    PHASE_SETS,
    REVERSE_MODES,
)
from core.powerflow.phases.ports import LEAST_OHM_PER_KV2, plain_ohms

UNRATED_KVA = 100_000.0
_CONTROL_OF = {ours: theirs for theirs, ours in KINDS.items() if theirs != "swtcontrol"}
#: An element's name, and the bus of each of its terminals.
Element = tuple[str, list[int]]


def write_branches(script: Script) -> None:
    network, made = script.network, defaultdict[int, list[Element]](list)
    branches, kv, devices = network.branches, network.buses.kv, network.devices
    is_plain_switch = devices.real & ~np.isin(np.take(DEVICE_KINDS, devices.kind), [*_CONTROL_OF])
    switched = devices.any_on_branch(is_plain_switch)
    for row in np.flatnonzero(network.wiring.plain).tolist():
        is_line = (
            kv[branches.from_bus[row]] == kv[branches.to_bus[row]] and branches.ratio[row] == 1
        )
        made[row].append(
            _plain_line(script, row, switched[row]) if is_line else _plain_unit(script, row)
        )
    for row, branch in enumerate(network.phase_lines.branch.tolist()):
        if row not in script.inner_line.values():
            made[branch].append(_listed_line(script, row, switched[branch]))
    for rows in network.phase_windings.units().values():
        made[int(network.phase_windings.branch[rows[0]])] += _listed_units(script, rows)
    for row in range(len(network.phase_regulators)):
        _regulator(script, row)
    for device in range(len(devices.id)):
        _protection(script, device, made[int(devices.branch[device])])
    for device in np.flatnonzero(~devices.closed).tolist():
        for name, buses in made[int(devices.branch[device])]:
            for terminal, bus in enumerate(buses, 1):
                if devices.end[device] not in (AT_FROM, AT_TO) or bus == network.device_bus(device):
                    script.run(f"Open {name} {terminal}")


def _protection(script: Script, device: int, elements: list[Element]) -> None:
    """Write a device's relay, recloser or fuse. An unknown pickup is one that no load reaches."""
    network, devices = script.network, script.network.devices
    if devices.real[device] and (kind := _CONTROL_OF.get(DEVICE_KINDS[devices.kind[device]])):
        settings = _link(script, device) if kind == "fuse" else _trips(script, device, kind)
        names = devices.id[device].split(" + ")
        for at, (element, buses) in enumerate(elements):
            terminal = buses.index(network.device_bus(device)) + 1
            given: dict[str, Any] = {"monitoredobj": element, "monitoredterm": terminal}
            given |= {"switchedobj": element, "switchedterm": terminal}
            given |= settings
            if not devices.closed[device]:  # Or OpenDSS closes it whenever it resets its controls.
                given["state"] = ["open"] * 3 if kind == "fuse" else "open"
            script.new(kind.title(), names[at % len(names)], given)


def _trips(script: Script, device: int, kind: str) -> dict[str, Any]:
    """Return the trip settings, each with a curve, since OpenDSS trips only on one that has."""
    devices, given = script.network.devices, dict[str, Any]()
    curves = ("phasecurve", "groundcurve") if kind == "relay" else ("phasedelayed", "grounddelayed")
    stages = (("phasetrip", devices.pickup_a), ("groundtrip", devices.earth_pickup_a))
    for curve, (name, pickup_a) in zip(curves, stages, strict=True):
        given[name] = np.fmin(pickup_a[device], NEVER_A)
        given[curve] = "very_inv" if given[name] < NEVER_A else None
    return given


def _link(script: Script, device: int) -> dict[str, Any]:
    """Return a fuse's rating, and a curve that starts at its pickup if OpenDSS's own does not."""
    devices = script.network.devices
    if not (pickup_a := devices.pickup_a[device]) < NEVER_A:
        return {"ratedcurrent": NEVER_A}
    rating_a, curve = min(devices.max_a[device], pickup_a), None
    if not math.isclose(start := pickup_a / rating_a, LINK_MELTS_AT):
        points = {"npts": 2, "c_array": [start, 25 * start], "t_array": [300, 0.02]}
        curve = script.new("TCC_Curve", f"link_{devices.id[device]}", points).partition(".")[2]
    return {"ratedcurrent": rating_a, "fusecurve": curve}


def _triangle(matrix: Floats) -> list[Any]:
    return [cell for at, row in enumerate(matrix.tolist()) for cell in (*row[: at + 1], "|")][:-1]


def _line(
    script: Script, name: str, branch: int, nodes: Any, z_ohm: Complexes, b_us: Floats, switch: bool
) -> Element:
    branches, count = script.network.branches, len(z_ohm)
    buses = [int(branches.from_bus[branch]), int(branches.to_bus[branch])]
    least_ohm = LEAST_OHM_PER_KV2 * script.network.buses.kv[buses[0]] ** 2
    z_ohm = z_ohm + np.diag(least_ohm * (abs(z_ohm.diagonal()) < least_ohm))
    # OpenDSS ignores a switch's matrices, unless its number of phases changes after `switch`.
    given: dict[str, Any] = {"ph": count + 1, "switch": True} if switch else {}
    given["phases"] = count
    given |= {f"bus{at + 1}": script.at(buses[at], nodes[at]) for at in range(2)}
    ohms: dict[str, Any] = {"rmatrix": _triangle(z_ohm.real), "xmatrix": _triangle(z_ohm.imag)}
    ohms["cmatrix"] = _triangle(b_us * 1000 / (2 * math.pi * HERTZ))
    rated_a = np.nan_to_num(script.network.rated_a[branch], posinf=0)
    most_a = np.fmax(np.nan_to_num(script.network.emergency_a[branch], posinf=0), rated_a)
    given |= ohms | {"length": 1, "normamps": rated_a, "emergamps": most_a}
    if kind := {OVERHEAD: "oh", CABLE: "ug"}.get(int(branches.line_kind[branch])):
        given["linetype"] = kind
    element = script.new("Line", name, given)
    script.terminal |= {(name, bus): (element, at) for at, bus in enumerate(buses, 1)}
    return element, buses


def _plain_line(script: Script, row: int, switch: bool) -> Element:
    branches = script.network.branches
    nodes = read_nodes(" ".join(PHASE_SETS[branches.phases[row]]))
    z_ohm = plain_ohms(branches, np.array([row]), len(nodes))[0]
    b_us = branches.b_us[row] * np.eye(len(nodes))
    element = _line(script, branches.id[row], row, (nodes, nodes), z_ohm, b_us, switch)
    for bus in element[1] if branches.g_us[row] and branches.closed[row] else ():
        given = {"phases": len(nodes), "bus1": script.at(bus, nodes), "r": 2e6 / branches.g_us[row]}
        script.new("Reactor", f"{branches.id[row]} leak", given | {"x": 0})
    return element


def _listed_line(script: Script, row: int, switch: bool) -> Element:
    lines = script.network.phase_lines
    near = read_nodes(lines.from_nodes[row])
    nodes = near, read_nodes(lines.to_nodes[row]) or near
    r_ohm, x_ohm, b_us = read_matrices(
        (c[row] for c in (lines.r_ohm, lines.x_ohm, lines.b_us)), len(near)
    )
    element = _line(
        script, lines.id[row], lines.branch[row], nodes, r_ohm + 1j * x_ohm, b_us, switch
    )
    for end, cut in enumerate((lines.open_from[row], lines.open_to[row])):
        for node in set(read_nodes(cut)).intersection(nodes[end]):
            script.run(f"Open {element[0]} {end + 1} {nodes[end].index(node) + 1}")
    return element


def _plain_unit(script: Script, row: int) -> Element:
    """Write a transformer with no rows of windings. It has grounded wyes, and so no phase shift."""
    network, branches = script.network, script.network.branches
    buses = [int(branches.from_bus[row]), int(branches.to_bus[row])]
    nodes, kv = read_nodes(" ".join(PHASE_SETS[branches.phases[row]])), network.buses.kv[buses]
    kva = min(network.rated_a[row] * len(nodes) * kv[0] / SQRT3, UNRATED_KVA)
    base_ohm = 1000 * kv[0] ** 2 / 3 * len(nodes) / kva
    given: dict[str, Any] = {"phases": len(nodes), "windings": 2}
    given |= {"buses": [script.at(bus, nodes) for bus in buses], "kvas": [kva, kva]}
    given |= {"kvs": list(kv / (SQRT3 if len(nodes) == 1 else 1)), "taps": [branches.ratio[row], 1]}
    given |= {"%rs": [50 * branches.r_ohm[row] / base_ohm] * 2, "ppm_antifloat": 0}
    given |= {"xhl": 100 * branches.x_ohm[row] / base_ohm or 1e-6, "normhkva": kva}
    given |= {"%noloadloss": branches.g_us[row] * base_ohm / 1e4}
    given |= {"%imag": -branches.b_us[row] * base_ohm / 1e4}
    return script.new("Transformer", branches.id[row], given), buses


def _as_one_unit(
    pairs: list[tuple[Pair, ...]], table: Windings, rows: list[int]
) -> dict[str, Any] | None:
    """Return the connections with which OpenDSS joins the same coils, or None if it has none."""
    phases, is_wye = len(pairs[0]), [len({b for _, b in own}) == 1 for own in pairs]
    kv, leaks = table.kv[rows], table.neutral_ppm[rows]
    if phases == 1:  # A wye differs from a delta only by the leak at its neutral.
        is_wye = [bool(leak or not own[0][1]) for own, leak in zip(pairs, leaks, strict=True)]
    nodes = [
        [*(a for a, _ in own), own[0][1] * (wye or phases == 1)]
        for own, wye in zip(pairs, is_wye, strict=True)
    ]
    given: dict[str, Any] = {"conns": ["wye" if wye else "delta" for wye in is_wye]}
    given["kvs"] = list(kv * np.where(np.array(is_wye) & (phases > 1), SQRT3, 1))
    element = {"kind": "transformer", "nodes": nodes, "phases": phases, "given": given}
    for given["leadlag"] in ("lag", "lead") if phases <= 3 else ():
        if all(tuple(coils(element, at)) == own for at, own in enumerate(pairs)):
            return given | {"nodes": nodes}
    return None


def _listed_units(script: Script, rows: list[int]) -> list[Element]:
    """Write these windings as one transformer, or else as one for each core."""
    network, table = script.network, script.network.phase_windings
    pairs, buses = [read_pairs(table.nodes[row]) for row in rows], table.bus[rows].tolist()
    whole, cores = _as_one_unit(pairs, table, rows), len(pairs[0])
    apart = (_as_one_unit([own[k : k + 1] for own in pairs], table, rows) for k in range(cores))
    x_pct = [read_numbers(table.x_pct[row]) for row in rows]
    count, branch, made = len(rows), table.branch[rows[0]], []
    for unit in [whole] if whole else filter(None, apart):
        nodes, phases = unit.pop("nodes"), cores if whole else 1
        given: dict[str, Any] = {"phases": phases, "windings": count}
        given |= {"buses": list(map(script.at, buses, nodes)), **unit}
        given |= {"kvas": list(table.kva[rows] * phases / cores), "%rs": list(table.r_pct[rows])}
        given["xscarray"] = [x_pct[b][a] or 1e-6 for a in range(count) for b in range(a + 1, count)]
        given |= {
            "taps": list(table.tap[rows]),
            "ppm_antifloat": max(table.ground_ppm[rows], key=abs),
        }
        given |= {
            "%noloadloss": table.no_load_pct[rows].sum(),
            "%imag": table.magnetising_pct[rows].sum(),
        }
        is_between = phases == 1 and set(nodes[0]) <= {1, 2, 3}
        kv = network.buses.kv[network.branches.from_bus[branch]] / (1 if is_between else SQRT3)
        given["normhkva"] = min(network.rated_a[branch] * phases * kv, UNRATED_KVA)
        name = script.new("Transformer", table.transformer[rows[0]], given)
        script.terminal |= {(table.id[r], buses[at]): (name, at + 1) for at, r in enumerate(rows)}
        made.append((name, buses))
    return made


def _regulator(script: Script, row: int) -> None:
    table, windings = script.network.phase_regulators, script.network.phase_windings
    (element, own), (_, tapped) = (
        script.terminal[name, windings.bus[windings.index[name]]]
        for name in (table.winding[row], table.tap_winding[row] or table.winding[row])
    )
    low, high, reverse = table.min_tap[row], table.max_tap[row], REVERSE_MODES[table.reverse[row]]
    steps = max(round((high - low) / table.step_pu[row]), 1)
    script.run(f"Edit {element}", {"wdg": tapped, "mintap": low, "maxtap": high, "numtaps": steps})
    given: dict[str, Any] = {"transformer": element.partition(".")[2], "winding": own}
    for ours, theirs in REGULATOR_PROPERTIES.items():
        value = getattr(table, ours)[row]
        given[theirs] = (
            getattr(table, ours.removeprefix("reverse_"))[row] if np.isnan(value) else value
        )
    given |= {"tapwinding": tapped, "ptphase": SENSED[table.phase[row]]}
    given |= {
        "maxtapchange": table.most_steps[row],
        "vlimit": np.nan_to_num(table.limit_v[row], posinf=0),
    }
    given |= {"reversible": reverse in ("regulate", "neutral"), "revneutral": reverse == "neutral"}
    given["cogen"] = reverse == "cogeneration"
    if table.watch_bus[row]:
        pairs = read_pairs(
            table.watch_nodes[row] or windings.nodes[windings.index[table.winding[row]]]
        )
        given["bus"] = script.at(
            script.network.buses.index[table.watch_bus[row]], (a for a, _ in pairs)
        )
    script.new("RegControl", table.id[row], given)
