"""Reconfiguration: how often and how soon each method reaches the best known figure, and scaling.

python -m benchmarks.reconfiguration [--seeds 20] [--buses 1000,10000,100000]
"""

import argparse
import statistics
import time

from benchmarks.city import city_network
from core.formats.load import load_network
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.study import prepare, solve
from core.reports.sheet import Heading, Sheet

#: A sample, its level at factor 1 where it has several, and its best known loss in kW.
BEST_LOSSES = (
    ("civanlar-16", None, 466.127),
    ("baran-wu-33", "medium", 139.551),
    ("baran-wu-69", "medium", 98.605),
    ("taiwan-84", None, 469.878),
    ("zhang-118", None, 869.730),
    ("brazil-136", None, 280.193),
    ("sweden-533", None, 431.670),
)
#: Over all levels. The daily sample has no published figure: the best of this run stands in.
BEST_COSTS = (("baran-wu-33", 81652.73), ("brazil-136-daily", None))


def reliability(method: str, seeds: int) -> Sheet:
    cases = [(name, level, "loss_kw", best, 6e-4) for name, level, best in BEST_LOSSES]
    cases += [(name, None, "cost", best, 6e-3) for name, best in BEST_COSTS]
    rows = []
    prepare(method)
    for name, level, figure, best, rounding in cases:
        network, runs = load_network(name), []
        for seed in range(seeds):
            chosen = {"method": method, "level": level, "seed": seed}
            started = time.process_time()
            result = solve(network, ReconfigurationOptions.for_network(network, **chosen))
            value = getattr(result.best, figure) if result.best.feasible else float("inf")
            runs.append((value, result.history[-1][0], time.process_time() - started))
        values, reached_s, whole_s = zip(*runs, strict=True)
        hits = sum(value <= (best or min(values)) + rounding for value in values)
        times_ms = [1000 * statistics.median(seconds) for seconds in (reached_s, whole_s)]
        rows.append((name, figure, best, min(values), max(values), f"{hits}/{seeds}", *times_ms))
    headings = [
        *map(Heading, ("Sample", "Figure")),
        *(Heading(label, 3) for label in ("Best known", "Best", "Worst")),
        Heading("Seeds"),
        Heading("Reached after (ms)", 2),
        Heading("Whole study (CPU ms)", 0),
    ]
    return Sheet(f"{method}, default settings; times are medians", headings, rows)


def scaling(sizes: list[int]) -> Sheet:
    rows, previous_s = [], None
    prepare("bvns")
    for buses in sizes:
        network, started = city_network(buses), time.process_time()
        result = solve(network, ReconfigurationOptions.for_network(network))
        seconds, best = time.process_time() - started, result.best
        saving = result.normal and 100 * (1 - best.cost / result.normal.cost)
        rows.append((buses, best.operations, saving, seconds, previous_s and seconds / previous_s))
        previous_s = seconds
    labels = {"Buses": 0, "Operations": 0, "Saving (%)": 2, "CPU (s)": 2, "Times the row above": 1}
    return Sheet("BVNS on generated cities", [Heading(*item) for item in labels.items()], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20, help="0 skips the samples")
    parser.add_argument("--methods", default="bvns,evolutionary")
    parser.add_argument("--buses", default="1000,10000,100000", help="empty skips the cities")
    arguments = parser.parse_args()
    for method in arguments.methods.split(",") if arguments.seeds else ():
        print(reliability(method, arguments.seeds).as_text(), end="\n\n", flush=True)
    if arguments.buses:
        print(scaling([int(size) for size in arguments.buses.split(",")]).as_text())


if __name__ == "__main__":
    main()
