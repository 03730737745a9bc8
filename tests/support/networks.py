"""Small networks for tests: written as text, or random."""

import csv
from dataclasses import replace

import numpy as np

from core.network.blanks import with_devices_named
from core.network.build import build_network
from core.network.schema import Table
from core.powerflow.flow import solve_flow


def network_from_text(**tables):
    """`network_from_text(buses="id,kv,p_kw,q_kvar\\n...", ...)`; indentation is ignored.

    An empty `switch` cell is a load-break switch here, even beside a table `switches`.
    """
    read = {}
    for name, text in tables.items():
        header, *rows = csv.reader(line.strip() for line in text.strip().splitlines())
        read[name] = Table({key: [row[at] for row in rows] for at, key in enumerate(header)})
    return build_network("test", with_devices_named(read, "load_break"))


def random_network(
    seed, buses=10, ties=3, sources=2, contracts=0, generators=0, devices=False, electrical=False,
    headroom=None, grid_forming=False, switchgear=False,
):  # fmt: skip
    """A radial 11 kV network with open ties.

    `devices` mixes switch kinds, ends and remoteness. `electrical` adds capacitors, charging,
    taps and ideal switches. `headroom=(low, high)` sets ratings as multiples of the currents.
    `switchgear` adds a table of named devices, and parallel branches.
    """
    rng = np.random.default_rng(seed)
    p_kw = np.r_[np.zeros(sources), rng.uniform(50, 600, buses - sources).round()]
    ends = [
        (bus - sources if bus < 2 * sources else rng.integers(max(0, bus - 4), bus), bus)
        for bus in range(sources, buses)
    ]
    ends += [tuple(rng.choice(buses, 2, replace=False)) for _ in range(ties)]
    ends = [pair[::-1] if rng.random() < 0.3 else pair for pair in ends]
    count, closed = len(ends), buses - sources
    bus_table = {
        "id": [f"n{bus}" for bus in range(buses)],
        "kv": [11.0] * buses,
        "p_kw": p_kw,
        "q_kvar": (p_kw * rng.uniform(0.1, 0.6, buses)).round(),
        "customers": (p_kw / 3).round(),
        "priority": rng.choice([1.0, 1.0, 1.0, 3.0], buses),
    }
    branch_table = {
        "id": [f"s{branch}" for branch in range(count)],
        "from_bus": [f"n{a}" for a, _ in ends],
        "to_bus": [f"n{b}" for _, b in ends],
        "r_ohm": rng.uniform(0.2, 1.5, count) * min(1, 12 / buses) ** 2,
        "x_ohm": rng.uniform(0.2, 1.2, count) * min(1, 12 / buses) ** 2,
        "state": ["closed"] * closed + ["open"] * ties,
    }
    if devices:
        kinds = rng.choice(
            ["load_break", "breaker", "disconnector", "none"], count, p=[0.5, 0.15, 0.15, 0.2]
        )
        branch_table["switch"] = [
            "breaker" if min(pair) < sources
            else "load_break" if kind == "none" and row >= closed
            else str(kind)
            for row, (pair, kind) in enumerate(zip(ends, kinds, strict=True))
        ]  # fmt: skip
        branch_table["switch_at"] = rng.choice(["both", "both", "from", "to"], count)
        branch_table["remote"] = rng.choice(["yes", "no"], count)
    if electrical:
        bus_table["shunt_kvar"] = rng.choice([0.0, 0.0, 150.0], buses)
        branch_table["b_us"] = rng.choice([0.0, 300.0], count)
        branch_table["ratio"] = rng.choice([1.0, 1.0, 1.0, 0.985, 1.01], count)
        ideal = rng.random(count) < 0.1
        for name, value in (("r_ohm", 0), ("x_ohm", 0), ("b_us", 0), ("ratio", 1)):
            branch_table[name][ideal] = value
    loaded = np.arange(sources, buses)
    signed = rng.choice(loaded, min(contracts, len(loaded)), replace=False)
    rating_kva = rng.uniform(200, 900, generators).round()
    tables = {
        "buses": bus_table,
        "branches": branch_table,
        "sources": {"bus": bus_table["id"][:sources], "v_pu": rng.choice([1.0, 1.02], sources)},
        "demand_response": {
            "bus": [f"n{bus}" for bus in signed],
            "p_kw": (p_kw[signed] * rng.uniform(0.2, 0.7, len(signed))).round(),
            "dic_dec": rng.uniform(0.3, 2.5, len(signed)).round(1),
        },
        "generators": {
            "id": [f"g{unit}" for unit in range(generators)],
            "bus": [f"n{bus}" for bus in rng.choice(loaded, generators)],
            "max_kva": rating_kva,
            "p_kw": rating_kva * rng.choice([0.0, 0.3], generators),
            "dispatchable": rng.choice(["yes", "yes", "no"], generators),
            "grid_forming": ["yes" if grid_forming else "no"] * generators,
        },
    }
    if switchgear:
        tables["branches"].setdefault("switch", ["load_break"] * len(tables["branches"]["id"]))
        _add_switchgear(tables, rng)
    network = build_network(
        f"random-{seed}",
        {
            name: Table({key: np.asarray(cells).tolist() for key, cells in columns.items()})
            for name, columns in tables.items()
        },
    )
    return network if headroom is None else rate_tightly(network, rng, headroom)


def _add_switchgear(tables, rng):
    branches = {name: list(cells) for name, cells in tables["branches"].items()}
    ideal = [r == 0 for r in branches["r_ohm"]]
    for row, state in enumerate(tables["branches"]["state"]):
        if state == "closed" and not ideal[row] and rng.random() < 0.12:
            for name, cells in branches.items():
                cells.append(f"{cells[row]}p" if name == "id" else cells[row])
            branches["x_ohm"][-1] *= rng.uniform(0.7, 1.4)
    kinds = {"load_break": 0.5, "breaker": 0.15, "recloser": 0.1, "disconnector": 0.15, "fuse": 0.1}
    rows = []
    for row, name in enumerate(branches["id"]):
        ends = [[], ["from"], ["to"], ["from", "to"], ["from", "to"], ["from", "from", "to"]]
        ends = ends[rng.integers(len(ends))]
        opened = rng.integers(len(ends) or 1) if branches["state"][row] == "open" else -1
        for at, end in enumerate(ends):
            is_head = branches[f"{end}_bus"][row] in tables["sources"]["bus"] and rng.random() < 0.9
            rows.append({
                "id": f"{name}/{at}", "branch": name, "end": end,
                "kind": "breaker" if is_head else rng.choice(list(kinds), p=list(kinds.values())),
                "state": "open" if at == opened else "closed",
                "remote": rng.choice(["yes", "no"]),
                "locked": "yes" if rng.random() < 0.04 else "no",
                "max_a": rng.choice(["", "", "", "", "400", "120"]),
            })  # fmt: skip
    tables["branches"] = branches
    tables["switches"] = {name: [row[name] for row in rows] for name in rows[0]} if rows else {}


def rate_tightly(network, rng, headroom):
    """Rate each branch near its normal current, but no lower than a typical branch."""
    i_a = solve_flow(network).i_a
    max_a = np.maximum(i_a, np.median(i_a[i_a > 0])) * rng.uniform(*headroom, len(i_a))
    return replace(network, branches=replace(network.branches, max_a=max_a.round(1)))
