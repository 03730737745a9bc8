"""The reliability and automation studies against screening, and against enumeration.

python -m benchmarks.reliability [--buses 500] [--units 10] [--small 0]
"""

import argparse
import time
from itertools import combinations

import core
from benchmarks.city import city_network
from core.network.schema import FUSE
from core.reliability_indices.automation import search
from tests.reliability.networks import small, with_rates


def timed(study, network, **options):
    began = time.perf_counter()
    return study(network, **options).to_json(), time.perf_counter() - began


def against_screening(buses: int, units: int) -> None:
    network = with_rates(city_network(buses), 0)
    network = network.with_remote(network.devices.ids(network.devices.protective))
    core.restore(network, fault_bus=network.buses.id[-1])
    screen_s = timed(core.screen, network, faults="branches")[1]
    found, seconds = timed(core.reliability, network)
    print(
        f"{buses} buses: screening {screen_s:.1f} s, reliability {seconds / screen_s:.2f} of that"
    )
    if units:
        chosen, seconds = timed(core.automate, network, units=units)
        best = chosen["solutions"][0]
        again = core.reliability(network.with_remote(best["devices"])).to_json()["saidi_h"]
        print(
            f"{units} devices in {seconds / screen_s:.1f} screenings: SAIDI {found['saidi_h']:.4f} "
            f"to {best['saidi_h']:.4f} h; adopted, {again:.4f} h"
        )


def against_enumeration(count: int, units: int = 2) -> None:
    equal = {search.MOST_CHOICES: 0, 0: 0}
    for seed in range(count):
        devices = (network := small(seed)).devices
        manual = devices.ids(network.movable() & ~devices.remote & (devices.kind != FUSE))
        least = min(
            core.reliability(network.with_remote(choice), workers=1).to_json()["saidi_h"]
            for choice in combinations(manual, min(units, len(manual)))
        )
        for most in equal:
            search.MOST_CHOICES = most
            found = core.automate(network, units=units, places=0, workers=1).to_json()
            saidi_h = (found["solutions"] or [found["base"]])[0]["saidi_h"]
            equal[most] += (is_equal := abs(saidi_h - least) < 1e-9)
            if not is_equal:
                print(f"Seed {seed}, {'all' if most else 'guided'}: {saidi_h:.5f} for {least:.5f}")
    print(
        "Equal to enumeration in {} of {count}; the guided search alone in {}".format(
            *equal.values(), count=count
        )
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("buses", 500), ("units", 10), ("small", 0)):
        parser.add_argument(f"--{name}", type=int, default=default)
    given = parser.parse_args()
    against_enumeration(given.small) if given.small else against_screening(given.buses, given.units)
