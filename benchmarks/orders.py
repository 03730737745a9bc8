"""How long a switching order takes to make and to verify, counted in power flows."""

import argparse
import time
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np

from core.formats.load import load_network
from core.network.faults import Faults
from core.outage.present import Present
from core.powerflow.remembered import switched_flows
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve
from core.switching.sequence import sequence
from core.switching.verify import verify


def cpu_ms(work: Callable[[], object], repeats: int = 3) -> float:
    started = time.process_time()
    for _ in range(repeats):
        switched_flows.clear()  # Or a repeat would solve no flow.
        work()
    return 1000 * (time.process_time() - started) / repeats


def measure(sample: str, fault_count: int, cases: int) -> str:
    network, rng = load_network(sample), np.random.default_rng(0)
    options = RestorationOptions.for_network(network, effort=0.05)
    rows = []
    for _ in range(cases):
        buses = rng.choice(network.buses.id[3:], fault_count, replace=False).tolist()
        result = solve(RestorationProblem(Present.normal(network), Faults(tuple(buses))), options)
        outage, plan = result.outage, result.plans[0]
        rows.append(
            (
                len(plan.order.steps),
                cpu_ms(partial(sequence, outage, plan.state, options, with_return=False)),
                cpu_ms(partial(sequence, outage, plan.state, options)),
                cpu_ms(partial(verify, outage, plan.state, plan.order, options)),
                cpu_ms(partial(outage.flow, plan.state), 20),
            )
        )
    steps, forward, both, checked, flow = map(median, zip(*rows, strict=True))
    return (
        f"{sample:12} {fault_count:6} {steps:6.0f} {forward:9.1f} {both:15.1f} {checked:10.1f} "
        f"{forward / flow:15.0f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=10, help="fault sets for each row")
    cases = parser.parse_args().cases
    print("network      faults  steps  order ms  with return ms  verify ms  order in flows")
    for sample, faults in (("brazil-136", 1), ("sweden-533", 1), ("sweden-533", 20)):
        print(measure(sample, faults, cases), flush=True)


if __name__ == "__main__":
    main()
