"""CPU time and memory to read each format, by size, beside the bare parser of its file type.

python -m benchmarks.reading [--buses 20000,200000] [--formats csv,xlsx,m,json,dss]

Reading is linear if the time and memory per bus stay level. Each run has a process of its own.
"""

import argparse
import csv
import json
import multiprocessing
import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from core.formats.load import load_network
from core.formats.save import save_tables
from core.network.schema import Table
from core.reports.sheet import Heading, Sheet, Value

HEADINGS = (
    Heading("Format"),
    Heading("Buses", 0),
    Heading("Read, s", 2),
    Heading("Per bus, µs", 0),
    Heading("Memory per bus, kB", 1),
    Heading("Times the bare parser", 1),
)


def _ends(count: int) -> list[tuple[int, int]]:
    """Feeders of 50 buses on bus 1."""
    return [(1 if bus % 50 == 2 else bus - 1, bus) for bus in range(2, count + 1)]


def _table(names: str, rows: list[Any]) -> Table:
    return Table(dict(zip(names.split(), map(list, zip(*rows, strict=True)), strict=True)))


def write_tables(path: Path, count: int) -> None:
    buses = [(f"n{bus}", 11.0, 1 + bus % 97 / 8, 0.5) for bus in range(1, count + 1)]
    branches = [(f"s{b}", f"n{a}", f"n{b}", 0.01 + b / 2**20, 0.02) for a, b in _ends(count)]
    tables = {
        "buses": _table("id kv p_kw q_kvar", buses),
        "branches": _table("id from_bus to_bus r_ohm x_ohm", branches),
        "sources": _table("bus", [("n1",)]),
    }
    save_tables(tables, path)


def write_matpower(path: Path, count: int) -> None:
    lines = ["mpc.baseMVA = 1;", "mpc.gen = [1 0 0 9 -9 1 1 1 9 0];", "mpc.bus = ["]
    lines += [f"{b} {1 + 2 * (b == 1)} 2 1 0 0 1 1 0 11 1 1.1 0.9;" for b in range(1, count + 1)]
    lines += [
        "];",
        "mpc.branch = [",
        *(f"{a} {b} 1e-4 1e-4 0 0 0 0 0 0 1;" for a, b in _ends(count)),
    ]
    path.write_text("\n".join([*lines, "];", "mpc.bus(:, [3 4]) = mpc.bus(:, [3 4]) / 1e3;"]))


def write_pandapower(path: Path, count: int) -> None:
    def frame(names: str, rows: list[Any]) -> dict[str, str]:
        split = {"columns": names.split(), "index": list(range(1, len(rows) + 1)), "data": rows}
        return {"_class": "DataFrame", "_object": json.dumps(split)}

    lines = [(*ends, 0.1, 0.1, 0.2) for ends in _ends(count)]
    net = {
        "bus": frame("vn_kv", [(11,)] * count),
        "load": frame("bus p_mw", [(bus, 0.002) for bus in range(1, count + 1)]),
        "line": frame("from_bus to_bus length_km r_ohm_per_km x_ohm_per_km", lines),
        "ext_grid": frame("bus vm_pu", [(1, 1.0)]),
    }
    path.write_text(json.dumps({"_object": net}))


def write_opendss(path: Path, count: int) -> None:
    lines = ["New Circuit.c basekv=11 bus1=1 mvasc3=1e6 mvasc1=1e6"]
    for a, b in _ends(count):
        lines += [f"New Line.{b} {a} {b} r1=0.01 x1=0.02", f"New Load.{b} bus1={b} kv=11 kw=2"]
    path.write_text("\n".join(lines))


def parse_csv(path: Path) -> object:
    return [list(csv.reader(file.read_text().splitlines())) for file in path.iterdir()]


def parse_xlsx(path: Path) -> object:
    from openpyxl import load_workbook

    return [list(sheet.values) for sheet in load_workbook(path, read_only=True)]


def parse_json(path: Path) -> object:
    frames = json.loads(path.read_text())["_object"].values()
    return [json.loads(frame["_object"]) for frame in frames]


FORMATS = {
    "csv": ("net", write_tables, parse_csv),
    "xlsx": ("net.xlsx", write_tables, parse_xlsx),
    "m": ("net.m", write_matpower, None),
    "json": ("net.json", write_pandapower, parse_json),
    "dss": ("net.dss", write_opendss, None),
}


def _peak_kb() -> float:
    if sys.platform == "win32":
        return 0.0
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1024 if sys.platform == "darwin" else peak


def _cost(work: Callable[..., object], *arguments: object) -> tuple[float, float]:
    start_s, start_kb = sum(os.times()[:4]), _peak_kb()
    work(*arguments)
    return sum(os.times()[:4]) - start_s, _peak_kb() - start_kb


def cost(work: Callable[..., object], *arguments: object) -> tuple[float, float]:
    """CPU seconds, with those of child processes, and the rise of peak memory in kB."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_cost, work, *arguments).result()


def measure(kind: str, count: int) -> list[Value]:
    name, write, parse = FORMATS[kind]
    with tempfile.TemporaryDirectory() as folder:
        cost(write, path := Path(folder) / name, count)
        seconds, memory_kb = cost(load_network, path)
        ratio = seconds / max(cost(parse, path)[0], 0.01) if parse else None
    return [kind, count, seconds, seconds / count * 1e6, memory_kb / count, ratio]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--buses", default="20000,200000")
    parser.add_argument("--formats", default="csv,xlsx,m,json")
    arguments = parser.parse_args()
    sizes = [int(size) for size in arguments.buses.split(",")]
    rows = [measure(kind, size) for kind in arguments.formats.split(",") for size in sizes]
    print(Sheet("Reading", HEADINGS, rows).as_text())


if __name__ == "__main__":
    main()
