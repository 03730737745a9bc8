"""One fault in every medium-voltage zone of a large network, balanced: time and peak memory."""

import argparse
import resource
import time

import numpy as np

import core
from core.network.schema import LOW_VOLTAGE_KV
from core.network.topology import sections
from core.restoration.study import warm_up


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", help="a file in any format")
    parser.add_argument("--time-limit", type=float)
    given = parser.parse_args()
    network = core.load_network(given.network).balanced
    options = {"time_limit": given.time_limit} if given.time_limit else {}
    devices, branches = network.devices, network.branches
    zone = sections(network, ~devices.real & devices.closed)[len(network.buses) :]
    rows = np.flatnonzero(network.buses.kv[branches.from_bus] > LOW_VOLTAGE_KV)
    warm_up()
    seconds = {}
    for name in branches.ids(rows[np.unique(zone[rows], return_index=True)[1]]):
        began = time.perf_counter()
        core.restore(network, fault_branch=[name], **options).to_json()
        seconds[name] = time.perf_counter() - began
    worst = max(seconds, key=seconds.__getitem__)
    print(
        f"{len(network.buses)} buses, {len(seconds)} faults: "
        f"median {np.median(list(seconds.values())):.2f} s, "
        f"worst {seconds[worst]:.2f} s ({worst}), "
        f"peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB"
    )


if __name__ == "__main__":
    main()
