"""Open a seeded network of GIS lines with no node ids, and check what is built from it.

    python -m benchmarks.gis [--lines 100000] [--format gpkg|shp|geojson] [--jitter 0.2]

Each measurement is a whole process of its own. Plain reading with pyogrio is the yardstick. The
exit status is 1 if the network is wrong, or if 100,000 lines take over 20 s or 1 GB.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import psutil

SPAN_M, TRUNK_SPANS, SPUR_SPANS, KW = 40.0, 50, 9, 5.0
#: A feeder is a trunk with a spur at the middle of each span. Two feeders face each other.
FEEDER_LINES = TRUNK_SPANS * (1 + SPUR_SPANS)
ORIGIN = np.array([400_000.0, 6_890_000.0])
MOST_SECONDS, MOST_MB = 20.0, 1000.0


def make_layers(pairs: int, jitter_m: float) -> dict[str, list[dict]]:
    layers: dict[str, list[dict]] = {"lines": [], "switches": [], "sources": [], "loads": []}

    def add(layer: str, name: str, *places: tuple[float, float], **cells: object) -> None:
        layers[layer].append({"id": name, "places": places, **cells})

    for pair in range(pairs):
        middle, north = 4200.0 * (pair % 10), 450.0 * (pair // 10)
        add("switches", f"tie{pair}", (middle, north), state="open", kind="load_break")
        for way in (1, -1):
            feeder, head = f"F{2 * pair + (way < 0)}", middle - way * SPAN_M * TRUNK_SPANS
            add("sources", feeder, (head, north), kv=13.8)
            add("switches", f"{feeder}-B", (head, north), state="closed", kind="breaker")
            for span in range(TRUNK_SPANS):
                start, name = head + way * SPAN_M * span, f"{feeder}-{span}"
                add("lines", name, (start, north), (start + way * SPAN_M, north))
                spur = [(start + way * SPAN_M / 2, north + SPAN_M * k) for k in range(10)]
                add("switches", f"{name}-F", (spur[0][0], north + 5), state="closed", kind="fuse")
                for k in range(SPUR_SPANS):
                    add("lines", f"{name}-{k}", spur[k], spur[k + 1])
                for k in (3, 6, 9):
                    add("loads", f"{name}-L{k}", spur[k], p_kw=KW, q_kvar=1.0, customers=2.0)
    chance = np.random.default_rng(0)
    for row in layers["lines"]:
        places = np.array(row["places"])[:: chance.choice([1, -1])]
        row["places"] = places + chance.uniform(-jitter_m, jitter_m, (2, 2))
        row |= {"r_ohm_km": 0.5, "x_ohm_km": 0.4, "max_a": 200.0}
    chance.shuffle(layers["lines"])
    return layers


def write_layers(folder: Path, layers: dict[str, list[dict]], ending: str) -> Path:
    import shapely
    from pyogrio.raw import write

    for name, rows in layers.items():
        places = np.array([row["places"] for row in rows]) + ORIGIN
        is_line = name == "lines"
        shapes = shapely.linestrings(places) if is_line else shapely.points(places[:, 0])
        fields = [key for key in rows[0] if key != "places"]
        kinds = [object if isinstance(rows[0][key], str) else float for key in fields]
        cells = [np.array([row[k] for row in rows], t) for k, t in zip(fields, kinds, strict=True)]
        file = folder / ("network.gpkg" if ending == "gpkg" else f"{name}.{ending}")
        kind = "LineString" if is_line else "Point"
        more = {"layer": name, "crs": "EPSG:31982", "geometry_type": kind}
        write(str(file), shapely.to_wkb(shapes), cells, fields, **more)
    return folder


def read_plainly(folder: Path) -> dict:
    from pyogrio import list_layers
    from pyogrio.raw import read

    files = [file for file in folder.iterdir() if file.suffix in (".gpkg", ".shp", ".geojson")]
    return {"rows": sum(len(read(f, layer=n)[2]) for f in files for n, _ in list_layers(f))}


def read_network(folder: Path) -> dict:
    from core.formats.load import import_network
    from core.network.topology import meshes

    network = import_network(folder).network
    cost = own_cost()
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    branches, ids = network.branches, network.buses.id
    ends = branches.from_bus[branches.closed], branches.to_bus[branches.closed]
    matrix = coo_array((np.ones(len(ends[0])), ends), (len(ids), len(ids)))
    island = connected_components(matrix, directed=False)[1]
    source = {island[bus]: ids[bus] for bus in network.sources.bus}
    loads = np.flatnonzero(network.buses.p_kw)
    return cost | {
        "on_own_feeder": sum(source.get(island[b]) == ids[b].split("-")[0] for b in loads),
        "loops": len(meshes(network).loop_branches),
        "switches": len(network.switches),
        "km": float(branches.r_ohm.sum() / 0.5),
    }


def own_cost() -> dict:
    """Return this process's CPU time and its peak memory so far."""
    process = psutil.Process()
    if sys.platform == "win32":
        peak = process.memory_info().peak_wset
    else:
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        peak *= 1 if sys.platform == "darwin" else 1024
    return {"seconds": sum(process.cpu_times()[:2]), "mb": peak / 1e6}


def measure(job: str, folder: Path) -> dict:
    command = [sys.executable, "-m", "benchmarks.gis", "--job", job, str(folder)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=100_000)
    parser.add_argument("--format", choices=("gpkg", "shp", "geojson"), default="gpkg")
    parser.add_argument("--jitter", type=float, default=0.2, help="metres, at each end")
    parser.add_argument("--job", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.job:
        job, folder = arguments.job
        found = (read_plainly if job == "plain" else read_network)(Path(folder))
        print(json.dumps(own_cost() | found))
        return 0
    pairs = max(arguments.lines // (2 * FEEDER_LINES), 1)
    layers = make_layers(pairs, arguments.jitter)
    counts = {name: len(rows) for name, rows in layers.items()}
    with tempfile.TemporaryDirectory() as scratch:
        folder = write_layers(Path(scratch), layers, arguments.format)
        del layers
        plain, ours = measure("plain", folder), measure("network", folder)
    print(f"{arguments.format}: " + ", ".join(f"{n:,} {name}" for name, n in counts.items()))
    for name, cost in (("pyogrio alone", plain), ("Reconfig", ours)):
        print(f"{name}: {cost['seconds']:.1f} s of CPU, {cost['mb']:.0f} MB")
    print(f"ratio of times: {ours['seconds'] / plain['seconds']:.1f}")
    scale = max(counts["lines"] / 100_000, 1)
    checks = {
        "every load is on its own feeder": ours["on_own_feeder"] == counts["loads"],
        "there is no loop": not ours["loops"],
        "every switch is there": ours["switches"] == counts["switches"],
        "the length is right": abs(ours["km"] * 1000 / SPAN_M / counts["lines"] - 1) < 0.002,
        "it is within the time": ours["seconds"] <= MOST_SECONDS * scale,
        "it is within the memory": ours["mb"] <= MOST_MB * scale,
    }
    for text in (text for text, holds in checks.items() if not holds):
        print(f"FAILED: {text}")
    return int(not all(checks.values()))


if __name__ == "__main__":
    sys.exit(main())
