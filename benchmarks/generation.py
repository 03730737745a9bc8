"""Generator siting against the figures and times of Bueno, Macedo and Romero.

python -m benchmarks.generation [--seeds 10] [--large sweden-533]
"""

import argparse
import statistics
import time
from typing import Any

import numpy as np
from scipy.optimize import minimize

from core.formats.load import load_network
from core.generation.options import GenerationOptions
from core.generation.result import GenerationResult, verify
from core.generation.study import solve
from core.monitor import Monitor, Progress
from core.reports.sheet import Heading, Sheet, Value

PAPER_SECONDS = 370.0  # Scenario V, 3 units, 33 buses: MATLAB on a Core i7-6700.
PAPER_COSTS = {  # Scenarios I to V, then V with 1 to 4 units.
    "baran-wu-33": (
        119_551.79, 81_652.73, 33_835.95, 29_320.81, 5_073.20,
        27_136.86, 11_235.36, 5_073.20, 3_411.90,
    ),
    "baran-wu-69": (
        133_468.78, 56_527.49, 20_081.05, 20_081.05, 2_816.03,
        11_831.95, 4_442.39, 2_816.03, 1_376.64,
    ),
}  # fmt: skip
CASES = ("I", "II", "III", "IV", "V", *(f"V, {units} unit(s)" for units in range(1, 5)))


class Stream(Monitor):
    """Notes when the cost falls."""

    wants_results = True

    def __init__(self) -> None:
        self.gains: list[tuple[float, float]] = []

    def report(self, progress: Progress) -> None:
        if progress.result is not None:
            self.gains.append((progress.seconds, progress.result.best.cost))


def run(
    name: str, monitor: Monitor | None = None, **options: Any
) -> tuple[GenerationResult, float]:
    """The result and its CPU time. Kernels must be loaded already."""
    network = load_network(name)
    started = time.process_time()
    result = solve(network, GenerationOptions.for_network(network, **options), monitor)
    return result, time.process_time() - started


def costs_sheet(name: str, seeds: int) -> Sheet:
    costs = []
    for seed in range(seeds):
        scenarios = run(name, compare="scenarios", seed=seed)[0].scenarios
        costs.append([s.placement.cost if s.placement else np.inf for s in scenarios])
        costs[-1] += [run(name, units=units, seed=seed)[0].best.cost for units in range(1, 5)]
    rows: list[list[Value]] = [
        [case, paper, found.min(), found.max(), f"{np.sum(found <= paper + 0.005)} of {seeds}"]
        for case, paper, found in zip(CASES, PAPER_COSTS[name], np.array(costs).T, strict=True)
    ]
    money = [Heading(label, 2) for label in ("Paper", "Best seed", "Worst seed")]
    return Sheet(name, [Heading("Scenario"), *money, Heading("No dearer than the paper")], rows)


def slsqp_dispatch(result: GenerationResult) -> tuple[float, float]:
    """SciPy's cost and CPU time for the best solution's sites, on the same power flow."""
    problem, best, options = result.problem, result.best, result.problem.options
    site = problem.network.bus_rows([unit.bus for unit in best.units], "")
    count, angle = len(site) * len(problem.planning.weights), np.arccos(options.min_pf)

    def cost(x: np.ndarray) -> float:
        output_kva = (options.max_kva * x[:count] * np.exp(1j * x[count:])).reshape(-1, len(site))
        return verify(problem, best.topology.closed, site, output_kva).cost / best.cost

    started, bounds = time.process_time(), [(0, 1)] * count + [(-angle, angle)] * count
    start = np.r_[np.full(count, 0.3), np.zeros(count)]
    found = minimize(cost, start, method="SLSQP", bounds=bounds, options={"ftol": 1e-9})
    return found.fun * best.cost, time.process_time() - started


def print_speed(seeds: int) -> None:
    for sizing in ("newton", "fibonacci"):
        run("baran-wu-33", sizing=sizing, patience=0)
        runs = [run("baran-wu-33", sizing=sizing, seed=seed) for seed in range(seeds)]
        cpu_s = statistics.median(seconds for _, seconds in runs)
        print(
            f"Scenario V, 3 units, 33 buses, {sizing} sizing: {runs[0][0].best.cost:,.2f} in "
            f"{cpu_s:.2f} s of CPU, {PAPER_SECONDS / cpu_s:,.0f} times faster than the paper's "
            "time (on another computer)"
        )
    best = runs[0][0].best
    network = runs[0][0].problem.network.with_closed(best.topology.closed)
    sites = tuple(unit.bus for unit in best.units)
    options = GenerationOptions.for_network(network, keep_topology=True, candidates=sites)
    started = time.process_time()
    result = solve(network, options)
    own_s, (peer_cost, peer_s) = time.process_time() - started, slsqp_dispatch(result)
    print(
        f"Dispatch at those sites: {result.best.cost:,.2f} in {1000 * own_s:.1f} ms; SLSQP "
        f"{peer_cost:,.2f} in {1000 * peer_s:.0f} ms, {peer_s / own_s:.0f} times as long"
    )


def print_large(name: str) -> None:
    stream = Stream()
    result, cpu_s = run(name, stream)
    before = f"{result.normal.cost:,.2f}" if result.normal else "no solution"
    print(
        f"{name}, 3 units: {before} to {result.best.cost:,.2f} in {cpu_s:.1f} s of CPU "
        f"({result.seconds:.1f} s elapsed); limits met: {result.best.feasible}"
    )
    print("Streamed: " + ", ".join(f"{cost:,.2f} at {s:.1f} s" for s, cost in stream.gains))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--papers", nargs="*", default=list(PAPER_COSTS), choices=list(PAPER_COSTS))
    parser.add_argument("--large", nargs="*", default=["sweden-533"], metavar="NETWORK")
    arguments = parser.parse_args()
    print_speed(arguments.seeds)
    for name in arguments.papers:
        print("\n" + costs_sheet(name, arguments.seeds).as_text())
    for name in arguments.large:
        print()
        print_large(name)


if __name__ == "__main__":
    main()
