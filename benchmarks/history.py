"""The fit to a record, on simulated histories whose true rates are known.

python -m benchmarks.history [--histories 40] [NETWORK ...]

Each NETWORK has failure rates of its own, such as a bus of the Roy Billinton Test System. The fit
starts from those, and the histories have twice the failures and 0.6 times the repair times.
"""

import argparse
import sys
from itertools import product

import numpy as np

import core
from core.network.feeders import feeders_in
from core.network.topology import trace
from tests.reliability.histories import Simulator, fitter, kind_of, town, town_simulator

YEARS = 1, 5, 50
#: The intervals are meant to hold the truth in 95% of the histories.
LEAST_COVERED = 0.85


def towns(count: int):
    """Yield random networks, each with true values of its own and with other interruptions."""
    for seed in range(count):
        rng = np.random.default_rng(seed)
        network = town(seed, *rng.integers((2, 3, 1), (6, 6, 4)).tolist())
        line = 0.065 * np.exp(rng.uniform(-0.7, 1.6)), rng.uniform(2, 8)
        other = {"supply": (rng.uniform(0, 1), 1.0), "low_voltage": (rng.uniform(0, 0.3), 2.0)}
        yield town_simulator(network, line, **other), fitter(network), line


def with_own_rates(path: str):
    network = core.load_network(path)
    tables = network.buses, network.branches
    per_year = 2 * np.nan_to_num(np.concatenate([each.failures_per_year for each in tables]))
    repair_h = 0.6 * np.nan_to_num(np.concatenate([each.repair_hours for each in tables]))
    simulator, fit = Simulator(network, per_year, repair_h), fitter(network)
    start = kind_of(fit(simulator.history(1, 0)), "line")
    return simulator, fit, (2 * start.rate.start, 0.6 * start.repair_hours.start)


def feeder_names(network) -> list[str]:
    of_bus = feeders_in(network).of_buses(trace(network))
    return [str(at) if at >= 0 else "" for at in of_bus.tolist()]


def measure(title: str, cases: list, histories: int) -> bool:
    """Print the figures for the lines, and say whether the intervals and the errors hold."""
    print(f"\n{title}\nrecord  years | rate: bias  error covered | repair: bias  error covered")
    errors, is_sound = {}, True
    for by_feeder, years in product((False, True), YEARS):
        rows = []
        for seed in range(histories):
            simulator, fit, truth = cases[seed % len(cases)]
            names = feeder_names(simulator.network) if by_feeder else None
            line = kind_of(fit(simulator.history(years, (years, seed), names)), "line")
            pairs = zip((line.rate, line.repair_hours), truth, strict=True)
            rows.append([(f.value / true - 1, f.low <= true <= f.high) for f, true in pairs])
        miss, covered = np.transpose(rows)
        errors[by_feeder, years] = np.median(abs(miss), axis=1)
        figures = zip(
            np.median(miss, axis=1), errors[by_feeder, years], covered.mean(1), strict=True
        )
        shown = " | ".join(f"{b:+10.0%} {e:6.0%} {c:7.0%}" for b, e, c in figures)
        print(f"{'feeder' if by_feeder else 'bus':6} {years:6} | {shown}", flush=True)
        is_sound &= covered.mean() >= LEAST_COVERED
    return is_sound and bool((errors[False, YEARS[-1]] < errors[False, YEARS[0]] / 2).all())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*")
    parser.add_argument("--histories", type=int, default=40)
    given = parser.parse_args()
    print("Bias is the median relative error, and error is the median of its size.")
    sets = {"Random networks": list(towns(max(given.histories // 5, 1)))}
    sets |= {path: [with_own_rates(path)] for path in given.networks}
    results = [measure(title, cases, given.histories) for title, cases in sets.items()]
    sys.exit(not all(results))
