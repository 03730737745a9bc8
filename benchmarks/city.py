"""Seeded networks the size of a city. All their data are illustrative.

Buses stand on a street grid, with a substation in the middle of each district. Its feeders run
outwards along main roads, and every other bus hangs from the nearest of them.

    python -m benchmarks.city OUT --buses 10000
"""

import argparse
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.network.build import build_network
from core.network.model import Flags, Floats, Ints, Network
from core.network.schema import Table

KV, SOURCE_PU, BLOCK_KM = 13.8, 1.02, 0.22
FEEDERS_PER_SUBSTATION, BUSES_PER_FEEDER, FEEDER_KVA = 6, 100, 4500
FEWEST_BUSES = 30
#: Overhead conductors, the thinnest first.
RATING_A = np.array([100, 140, 170, 200, 235, 275, 320, 370, 430, 500, 600, 750, 950.0])
R_OHM_KM = 0.35 * (235 / RATING_A) ** 1.5
X_OHM_KM = np.linspace(0.47, 0.33, len(RATING_A))

Columns = dict[str, Any]


@dataclass(frozen=True)
class Streets:
    """`point` is x + jy in blocks; a street joins the buses `left` and `right`."""

    point: np.ndarray
    left: Ints
    right: Ints
    sources: Ints
    heads: Ints  # by substation and feeder: the first bus
    district: Ints
    on_main_road: Flags


@dataclass(frozen=True)
class Trees:
    parent: Ints  # -1 at a source
    feeder: Ints  # its first bus; -1 at a source
    upwards: list[int]  # the buses that have a parent, each before that parent

    def gathered(self, values: np.ndarray) -> Floats:
        """Each bus's value plus those of all buses below it."""
        totals, parent = values.astype(float).tolist(), self.parent.tolist()
        for bus in self.upwards:
            totals[parent[bus]] += totals[bus]
        return np.array(totals)


def city_network(buses: int, seed: int = 0) -> Network:
    """A radial network of exactly that many buses, within its limits but with little to spare."""
    if buses < FEWEST_BUSES:
        raise ValueError(f"A city has at least {FEWEST_BUSES} buses.")
    rng = np.random.default_rng(seed)
    streets = _streets(buses, rng)
    trees = _trees(streets, rng)
    table = _buses(streets, trees, rng)
    kva = np.hypot(table["p_kw"], table["q_kvar"])
    below_kva = 1.03 * trees.gathered(kva)  # With an allowance for losses.
    rating_kva = below_kva[streets.sources] / rng.uniform(0.75, 0.93, len(streets.sources))
    tables = {
        "buses": table,
        "branches": _branches(streets, trees, table, below_kva / (math.sqrt(3) * KV), rng),
        "sources": {
            "bus": table["id"][streets.sources],
            "v_pu": np.full(len(rating_kva), SOURCE_PU),
            "max_kva": 500 * np.ceil(rating_kva / 500),
        },
        "demand_response": _contracts(table, rng),
        "generators": _generators(table, rng),
    }
    return build_network(
        f"city-{buses}",
        {
            name: Table({key: cells.tolist() for key, cells in columns.items()})
            for name, columns in tables.items()
        },
    )


def _streets(buses: int, rng: Generator) -> Streets:
    substations = max(1, round(buses / (FEEDERS_PER_SUBSTATION * BUSES_PER_FEEDER)))
    down = max(1, round(math.sqrt(substations / 1.4)))
    across = round(substations / down)
    width = round(math.sqrt(buses * across / down))
    height = buses // width  # Full rows; the rest make a short one.
    bus = np.arange(buses)
    x, y = bus % width, bus // width
    point = x + 1j * y
    tile = np.arange(across * down)
    shift = rng.uniform(0.42, 0.58, (2, len(tile)))
    sources = ((tile // across + shift[0]) * height / down).astype(int) * width
    sources += ((tile % across + shift[1]) * width / across).astype(int)
    district = np.minimum(y * down // height, down - 1) * across + x * across // width

    feeders = min(FEEDERS_PER_SUBSTATION, max(2, buses // 50))
    turn, sector = rng.uniform(0, 2 * np.pi, len(tile)), 2 * np.pi / feeders
    step = min(2, height // 4) * np.exp(1j * (turn[:, None] + sector * np.arange(feeders)))
    heads = sources[:, None] + (np.round(step.imag) * width + np.round(step.real)).astype(int)
    offset = (point - point[sources][district]) * np.exp(-1j * turn[district])
    off_road = np.abs(offset) * np.sin((np.angle(offset) + sector / 2) % sector - sector / 2)

    east, south = bus[(x < width - 1) & (bus < buses - 1)], bus[: buses - width]
    left, right = np.r_[east, south], np.r_[east + 1, south + width]
    free = ~np.isin(left, sources) & ~np.isin(right, sources)
    return Streets(point, left[free], right[free], sources, heads, district, abs(off_road) < 0.75)


def _trees(streets: Streets, rng: Generator) -> Trees:
    left, right, count = streets.left, streets.right, len(streets.point)
    main = streets.on_main_road[left] & streets.on_main_road[right]
    effort = np.where(main, 0.2, 1) * rng.uniform(0.4, 1.6, len(left))
    effort[streets.district[left] != streets.district[right]] += 2
    distance, parent, feeder = dijkstra(
        csr_array((effort, (left, right)), shape=(count, count)),
        directed=False,
        indices=streets.heads.ravel(),
        return_predecessors=True,
        min_only=True,
    )
    parent, feeder = parent.astype(np.int64), feeder.astype(np.int64)
    parent[streets.heads] = streets.sources[:, None]
    parent[streets.sources] = feeder[streets.sources] = -1
    order = np.argsort(-distance, kind="stable")
    return Trees(parent, feeder, order[parent[order] >= 0].tolist())


def _buses(streets: Streets, trees: Trees, rng: Generator) -> Columns:
    count, fed = len(streets.point), trees.parent >= 0
    kva = rng.lognormal(0, 0.6, count) * (rng.random(count) < 0.8) * fed
    large = (rng.random(count) < 0.03) & (kva > 0)
    kva[large] = rng.uniform(4, 9, large.sum())
    # Planners even out the feeders, so a long one has lighter loads than a short one.
    feeder = trees.feeder[fed]
    size, total = np.bincount(feeder)[feeder], np.bincount(feeder, kva[fed])[feeder]
    wanted = FEEDER_KVA * np.sqrt(size / BUSES_PER_FEEDER) * rng.uniform(0.75, 1.15, count)[feeder]
    kva[fed] *= np.minimum(wanted, 1.5 * FEEDER_KVA) / np.maximum(total, 1)
    power_factor = rng.uniform(0.88, 0.97, count)
    place = streets.point + rng.uniform(-0.25, 0.25, count) + 1j * rng.uniform(-0.25, 0.25, count)
    ids = np.char.add("B", np.arange(1, count + 1).astype(str))
    ids[streets.sources] = [f"S{index + 1}" for index in range(len(streets.sources))]
    return {
        "id": ids,
        "kv": np.full(count, KV),
        "p_kw": np.round(kva * power_factor, 1),
        "q_kvar": np.round(kva * np.sqrt(1 - power_factor**2), 1),
        "x": np.round(1000 * BLOCK_KM * place.real),
        "y": np.round(1000 * BLOCK_KM * place.imag),
        "customers": np.where(large, 1, np.ceil(kva / rng.uniform(1.5, 3, count))),
        "priority": rng.choice([1.0, 3, 10], count, p=[0.97, 0.025, 0.005]),
    }


def _ties(streets: Streets, trees: Trees, below_a: Floats, rng: Generator) -> tuple[Ints, Ints]:
    """One tie between most feeders that share a long border, where their lines are strongest."""
    a, b = trees.feeder[streets.left], trees.feeder[streets.right]
    border = np.flatnonzero(a != b)
    left, right = streets.left[border], streets.right[border]
    pair = np.minimum(a, b)[border] * len(below_a) + np.maximum(a, b)[border]
    reach = np.abs(streets.point - streets.point[streets.sources][streets.district])
    merit = reach[left] * np.sqrt(np.minimum(below_a[left], below_a[right]) + 1)
    order = np.argsort(-merit * rng.uniform(0.5, 1, len(merit)), kind="stable")
    _, best, length = np.unique(pair[order], return_index=True, return_counts=True)
    kept = (length >= 4) & (rng.random(len(best)) < 0.85) | (len(best) < 4)
    return left[order[best[kept]]], right[order[best[kept]]]


def _sectionalised(trees: Trees, rng: Generator) -> Flags:
    """The buses below a switch: there is one above every ten or so."""
    count, parent = len(trees.parent), trees.parent.tolist()
    enough, zone, cut = rng.integers(5, 13, count).tolist(), [1] * count, np.zeros(count, bool)
    for bus in trees.upwards:
        if zone[bus] >= enough[bus]:
            cut[bus] = True
        else:
            zone[parent[bus]] += zone[bus]
    return cut


def _branches(
    streets: Streets, trees: Trees, buses: Columns, below_a: Floats, rng: Generator
) -> Columns:
    count, fed = len(below_a), np.flatnonzero(trees.parent >= 0)
    left, right = _ties(streets, trees, below_a, rng)
    # Lines on the way to a tie are built to carry part of a neighbour.
    backbone = trees.gathered(np.bincount(np.r_[left, right], minlength=count)) > 0
    head_a = below_a[trees.feeder]
    use, reserve = rng.uniform(0.62, 0.9, count), rng.uniform(0.5, 0.95, count)
    need_a = np.maximum(below_a / use[trees.feeder], backbone * reserve[trees.feeder] * head_a)
    need_a = np.r_[need_a[fed], np.minimum(need_a[left], need_a[right])]
    conductor = np.minimum(np.searchsorted(RATING_A, need_a), len(RATING_A) - 1)

    start, end = np.r_[trees.parent[fed], left], np.r_[fed, right]
    km = np.hypot(*(buses[axis][start] - buses[axis][end] for axis in "xy")) / 1000
    tie, head = np.arange(len(end)) >= len(fed), np.isin(start, streets.sources)
    inline = _sectionalised(trees, rng)[end] & ~tie & ~head
    main, draw = backbone[end], rng.random(len(end))
    recloser, disconnector = (
        inline & main & (draw < 0.08),
        inline & (draw > np.where(main, 0.92, 0.7)),
    )
    return {
        "id": np.r_[
            np.char.add("L", (fed + 1).astype(str)),
            np.char.add("T", np.arange(1, len(left) + 1).astype(str)),
        ],
        "from_bus": buses["id"][start],
        "to_bus": buses["id"][end],
        "r_ohm": np.round(R_OHM_KM[conductor] * km, 4),
        "x_ohm": np.round(X_OHM_KM[conductor] * km, 4),
        "max_a": RATING_A[conductor],
        "state": np.where(tie, "open", "closed"),
        "switch": np.select(
            [head | recloser, disconnector, inline | tie],
            ["breaker", "disconnector", "load_break"],
            "none",
        ),
        "switch_at": np.where(inline, "from", "both"),
        "remote": np.where(
            head | recloser | ~disconnector & (rng.random(len(end)) < 0.7), "yes", "no"
        ),
    }


def _contracts(buses: Columns, rng: Generator) -> Columns:
    """Most large customers, and a few others, have one."""
    p_kw = buses["p_kw"]
    chance = np.where(buses["customers"] == 1, 0.7, 0.03) * (p_kw > 40) * (buses["priority"] == 1)
    rows = np.flatnonzero(rng.random(len(p_kw)) < chance)
    return {
        "bus": buses["id"][rows],
        "p_kw": np.round(p_kw[rows] * rng.uniform(0.3, 0.7, len(rows))),
        "dic_dec": np.round(rng.uniform(0.3, 1.5, len(rows)), 2),
    }


def _generators(buses: Columns, rng: Generator) -> Columns:
    """Standby sets, and solar plants that cannot be dispatched."""
    loaded = np.flatnonzero(buses["p_kw"] > 0)
    rows = np.sort(rng.choice(loaded, len(buses["id"]) // 500, replace=False))
    max_kva, solar = rng.choice([300.0, 500, 800], len(rows)), rng.random(len(rows)) < 0.4
    return {
        "id": np.array([f"G{index + 1}" for index in range(len(rows))]),
        "bus": buses["id"][rows],
        "max_kva": max_kva,
        "dispatchable": np.where(solar, "no", "yes"),
        "p_kw": 0.4 * max_kva * solar,
        "grid_forming": np.where(solar, "no", "yes"),
    }


def main() -> None:
    from core.formats.save import save_network

    parser = argparse.ArgumentParser(description="Write an illustrative city network.")
    parser.add_argument("out", help="a folder or an .xlsx file")
    parser.add_argument("--buses", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    save_network(city_network(arguments.buses, arguments.seed), arguments.out, overwrite=True)


if __name__ == "__main__":
    main()
