"""BVNS and Benders against SCIP on the plain cone model, at factor 1, in CPU seconds.

python -m benchmarks.benders [--limit 120] [--samples baran-wu-33,taiwan-84]
"""

import argparse
from dataclasses import replace

from benchmarks import plain_cone
from benchmarks.cpu_time import cpu_clocks
from core.formats.load import load_network
from core.network.tables import ONE_LEVEL
from core.options import split_ids
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.study import solve
from core.reports.sheet import Heading, Sheet, Value

SAMPLES = "civanlar-16,baran-wu-33,baran-wu-69,taiwan-84,zhang-118,brazil-136"
HEADINGS = (
    Heading("Sample"),
    Heading("Loss, kW", 3),
    Heading("BVNS to it, ms", 2),
    Heading("SCIP to it, s", 2),
    Heading("Ratio", 0),
    Heading("Benders, s", 2),
    Heading("Gap, %", 3),
    Heading("SCIP, s", 2),
    Heading("Gap, %", 3),
    Heading("Ratio", 1),
)


def measure(name: str, limit_s: float) -> list[Value]:
    """Benders' time includes the BVNS run that starts it. '>' marks where SCIP ran out of time."""
    network = replace(load_network(name), levels=ONE_LEVEL)
    options = ReconfigurationOptions.for_network(network, tradeoff=False)
    searched = solve(network, options)
    proved = solve(network, replace(options, method="benders", time_limit=limit_s))
    cost = proved.best.cost
    bvns_s = next((s for s, found in searched.history if found <= cost * 1.0001), None)
    peer = plain_cone.reconfigure(proved.problem, limit_s, options.gap / 100)
    peer_s = peer.seconds_to(cost)
    sooner: Value = "missed"
    if bvns_s is not None:
        sooner = f">{peer.seconds / bvns_s:,.0f}" if peer_s is None else peer_s / bvns_s
    faster = peer.seconds / proved.seconds
    return [
        name, cost, bvns_s and 1000 * bvns_s, f">{peer.seconds:.0f}" if peer_s is None else peer_s,
        sooner, proved.seconds, proved.gap and 100 * proved.gap, peer.seconds,
        100 * (1 - peer.lower_bound / cost), faster if peer.proven else f">{faster:.1f}",
    ]  # fmt: skip


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=split_ids, default=SAMPLES)
    parser.add_argument("--limit", type=float, default=120.0, help="seconds for each solver")
    arguments = parser.parse_args()
    with cpu_clocks():
        rows = [measure(name, arguments.limit) for name in arguments.samples]
    print(Sheet("Time to the optimum, then time to prove it", HEADINGS, rows).as_text())


if __name__ == "__main__":
    main()
