"""What stands at one bus: sources, loads, generators and capacitors."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from core.formats.draft import SQRT3
from core.formats.opendss.write.script import SENSED, Script
from core.network.cells import Pair, read_matrices, read_nodes, read_numbers, read_pairs
from core.network.schema import SHUNT_CONTROLS
from core.powerflow.phases.loads import Loads, split_demand
from core.powerflow.phases.ports import LEAST_OHM_PER_KV2

#: This is OpenDSS's number for each of `LOAD_MODELS`.
_MODELS = (1, 5, 2, 4)
_DELTA = {frozenset(pair) for pair in ((1, 2), (2, 3), (3, 1))}
NO_LIMIT_PU = 100.0
#: A load tends to an impedance below the first of these, and is one below the second. Otherwise
#: OpenDSS divides by zero once the load is dead.
LEAST_PU, LOWEST_PU = 0.3, 0.2


def write_sources(script: Script) -> None:
    """Write the sources. One that is not a balanced three-phase set is written phase by phase."""
    network, sources = script.network, script.network.sources
    for row, bus in enumerate(sources.bus.tolist()):
        nodes, kv = np.array(read_nodes(sources.nodes[row]) or (1, 2, 3)), network.buses.kv[bus]
        pu = (
            sources.v_pu[row] * np.ones(len(nodes)) * (read_numbers(sources.phase_factor[row]) or 1)
        )
        turn_deg = np.ones(len(nodes)) * (
            read_numbers(sources.phase_deg[row]) or -120.0 * (nodes - 1)
        )
        r, x, r0, x0 = (getattr(sources, f"inner_{n}_ohm")[row] for n in ("r", "x", "r0", "x0"))
        z = complex(*np.nan_to_num([r, x])) or 1j * LEAST_OHM_PER_KV2 * kv**2
        z0 = complex(z.real if np.isnan(r0) else r0, z.imag if np.isnan(x0) else x0) or z
        if (line := script.inner_line.get(bus)) is not None:
            lines = network.phase_lines
            r_ohm, x_ohm = read_matrices((lines.r_ohm[line], lines.x_ohm[line]), len(nodes))
            own, mutual = (r_ohm + 1j * x_ohm)[0, [0, -1]] * [1, len(nodes) > 1]
            bus, z, z0 = network.branches.to_bus[lines.branch[line]], own - mutual, own + 2 * mutual
        is_set = len(nodes) == 3 and not np.ptp(pu) and np.allclose(np.diff(turn_deg) % 360, 240)
        for at in range(1 if is_set else len(nodes)):
            one, zero = (z, z0) if is_set else [(2 * z + z0) / 3] * 2
            given: dict[str, Any] = {
                "bus1": script.at(bus, nodes if is_set else nodes[at : at + 1])
            }
            given |= {"phases": 3 if is_set else 1, "basekv": kv / (1 if is_set else SQRT3)}
            given |= {"pu": pu[at], "angle": sources.angle_deg[row] + turn_deg[at]}
            given |= {"z1": [one.real, one.imag], "z0": [zero.real, zero.imag]}
            if row or at:
                script.new("Vsource", f"source {network.buses.id[bus]}", given)
            else:
                script.new("Circuit", network.name, given)


def _connections(
    script: Script, bus: int, pairs: Sequence[Pair], kv: float
) -> Iterator[dict[str, Any]]:
    """Yield one wye or delta, or else a connection for each pair. `kv` is across one pair."""
    if len(pairs) == 3 and set(map(frozenset, pairs)) == _DELTA:
        yield {"phases": 3, "bus1": script.at(bus, (1, 2, 3)), "conn": "delta", "kv": kv}
        return
    is_wye = len({b for _, b in pairs}) == 1 and len(pairs) <= 3
    for own in [pairs] if is_wye else ([pair] for pair in pairs):
        nodes = [*(a for a, _ in own), own[0][1]]
        yield {
            "phases": len(own),
            "bus1": script.at(bus, nodes),
            "kv": kv * (SQRT3 if own[1:] else 1),
        }


def _power(given: dict[str, Any], pairs: Sequence[Pair], kva: complex) -> dict[str, Any]:
    share = given["phases"] / len(pairs)
    return given | {"kw": kva.real * share, "kvar": kva.imag * share}


def write_loads(script: Script) -> None:
    network, table, loads = script.network, script.network.phase_loads, Loads(script.network)
    buses, row_kva = network.buses, table.p_kw + 1j * table.q_kvar
    factor, left_kva = split_demand(loads.total_kva[: len(buses)], network.load_kva)
    size = abs(row_kva) + 1e-15
    weight = size / np.bincount(table.bus, size, len(buses))[table.bus]
    row_kva = row_kva * factor[table.bus] + left_kva[table.bus] * weight
    customers = np.nan_to_num(buses.customers).round().tolist()

    def load(
        name: str, bus: int, pairs: Sequence[Pair], kv: float, kva: complex, **more: Any
    ) -> None:
        for given in _connections(script, bus, pairs, kv):
            script.new("Load", name, _power(given, pairs, kva) | more | {"numcust": customers[bus]})
            customers[bus] = 0

    for row, bus in enumerate(table.bus.tolist()):
        more = {"model": _MODELS[table.model[row]], "vminpu": max(table.v_min_pu[row], LEAST_PU)}
        more |= {
            "vmaxpu": min(table.v_max_pu[row], NO_LIMIT_PU),
            "vlowpu": max(table.v_low_pu[row], LOWEST_PU),
        }
        if more["model"] == 4:
            more |= {"cvrwatts": table.p_exponent[row], "cvrvars": table.q_exponent[row]}
        load(table.id[row], bus, read_pairs(table.nodes[row]), table.kv[row], row_kva[row], **more)

    listed = set(table.bus.tolist())
    rest = (
        r
        for r in loads.record
        if r["owner"] not in listed and (r["kva"] or r["owner"] >= len(buses))
    )
    for (owner, _), group in groupby(rest, lambda record: (int(record["owner"]), record["kva"])):
        records = list(group)
        pairs = [(network.wiring.number(r["a"]), network.wiring.number(r["b"])) for r in records]
        kv = records[0]["volts"] / 1000
        if owner < len(buses):
            kva = records[0]["kva"] * len(records)
            load(
                buses.id[owner],
                owner,
                pairs,
                kv,
                kva,
                vminpu=LEAST_PU,
                vlowpu=LOWEST_PU,
                vmaxpu=NO_LIMIT_PU,
            )
        else:
            _generator(script, owner - len(buses), pairs, kv)


def _generator(script: Script, unit: int, pairs: list[Pair], kv: float) -> None:
    table = script.network.generators
    for given in _connections(script, table.bus[unit], pairs, kv):
        given = _power(given, pairs, complex(table.p_kw[unit], table.q_kvar[unit]))
        given |= {"kva": table.max_kva[unit] * given["phases"] / len(pairs) or None}
        script.new("Generator", table.id[unit], given | {"vminpu": 0.6, "vmaxpu": 1.5})


def write_shunts(script: Script) -> None:
    network, table = script.network, script.network.phase_shunts
    for row, bus in enumerate(table.bus.tolist()):
        pairs = read_pairs(table.nodes[row])
        g_us, b_us = (np.array(read_numbers(c[row]) or [0]) for c in (table.g_us, table.b_us))
        steps, on = int(table.steps[row]), int(min(table.steps_on[row], table.steps[row]))
        for name in _shunt(script, table.id[row], bus, pairs, g_us + 1j * b_us, steps, on):
            if table.control[row]:
                _control(script, row, name)
    kvar = network.buses.shunt_kvar.copy()
    kvar[table.bus] = 0
    for bus in np.flatnonzero(kvar).tolist():
        own = [(phase + 1, 0) for phase in np.flatnonzero(network.wiring.present[bus]).tolist()]
        y_us = 3e3j * kvar[bus] / network.buses.kv[bus] ** 2 / len(own)
        _shunt(script, network.buses.id[bus], bus, own, np.array([y_us]), 1, 1)


def _shunt(
    script: Script, name: str, bus: int, pairs: Sequence[Pair], y_us: Any, steps: int, on: int
) -> list[str]:
    """Write a shunt, and return its capacitors. Anything else becomes a reactor for each pair."""
    if not (y_us[0].imag > 0 and np.allclose(y_us, 1j * y_us[0].imag, rtol=1e-7, atol=0)):
        for (a, b), y in zip(pairs, y_us * np.ones(len(pairs)) * on / steps, strict=True):
            if y:
                ends = {"phases": 1, "bus1": script.at(bus, [a]), "bus2": script.at(bus, [b])}
                script.new("Reactor", name, ends | {"z": [(1e6 / y).real, (1e6 / y).imag]})
        return []
    kv, made = script.network.buses.kv[bus] / (1 if 0 < pairs[0][1] < 4 else SQRT3), []
    for given in _connections(script, bus, pairs, kv):
        if "conn" not in given:
            given["bus1"], _, star = given["bus1"].rpartition(".")
            given["bus2"] = script.at(bus, [int(star)] * given["phases"])
        kvar = y_us[0].imag * kv**2 * given["phases"] / 1000
        given |= {"kvar": kvar, "numsteps": steps, "states": [1] * on + [0] * (steps - on)}
        made.append(script.new("Capacitor", name, given))
    return made


def _control(script: Script, row: int, capacitor: str) -> None:
    network, table = script.network, script.network.phase_shunts
    watch, bus = table.watch[row], network.buses.index.get(table.watch_bus[row])
    sensed = (
        place
        for (name, at), place in script.terminal.items()
        if (watch or bus is not None) and watch in ("", name) and bus in (None, at)
    )
    element, terminal = next(sensed, (capacitor, 1))
    given: dict[str, Any] = {"capacitor": capacitor.partition(".")[2], "element": element}
    given |= {"terminal": terminal, "type": SHUNT_CONTROLS[table.control[row]]}
    given |= {"ptratio": 1, "ctratio": 1} | dict.fromkeys(
        ("ptphase", "ctphase"), SENSED[table.phase[row]]
    )
    given |= {"onsetting": table.on_setting[row], "offsetting": table.off_setting[row]}
    given |= {"delay": table.on_delay_s[row], "delayoff": table.off_delay_s[row]}
    if table.min_v[row] > 0 or np.isfinite(table.max_v[row]):
        given |= {
            "voltoverride": True,
            "vmin": table.min_v[row],
            "vmax": min(table.max_v[row], 1e9),
        }
    script.new("CapControl", table.id[row], given)
