"""Seeded restoration cases in which ratings, not the lack of a path, keep load dark.

Ratings, priorities and contracts are illustrative, except those that `sections-53` comes with.
"""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from core.formats.load import load_network
from core.network.faults import Faults, isolate
from core.network.model import Network
from core.network.tables import Contracts
from core.network.topology import trace
from core.powerflow.flow import solve_flow

SAMPLES = ("baran-wu-33", "sections-53", "baran-wu-69", "taiwan-84", "zhang-118", "brazil-136")
#: The share of all load that the faults must cut off while leaving a path to it.
LEAST_SHARE = 0.08

_sample = cache(load_network)


def hard_case(index: int) -> tuple[Network, Faults, dict[str, Any]]:
    """The network, faults and option overrides. Each run of 18 holds every sample x 1-3 faults."""
    rng = np.random.default_rng([index, 7])
    network = _tighten(_sample(SAMPLES[index % len(SAMPLES)]), rng)
    faults = _draw_faults(network, 1 + index // len(SAMPLES) % 3, rng)
    overrides: dict[str, Any] = {}
    if rng.random() < 0.25:
        overrides["switch_cost"] = float(rng.choice([5, 25]))
    if rng.random() < 0.15:
        overrides["demand_response"] = False
    if rng.random() < 0.1:
        overrides["max_operations"] = int(isolate(network, faults).boundary.sum()) + 5
    return replace(network, name=f"{network.name}-hard-{index}"), faults, overrides


def crowded_case(index: int) -> tuple[Network, Faults, dict[str, Any]]:
    """Two faults on `brazil-136` with every branch at 145 A, about what its feeders carry now."""
    rng = np.random.default_rng([index, 145])
    network = _tighten(_sample("brazil-136"), rng)
    branches = replace(network.branches, max_a=np.full(len(network.branches), 145.0))
    buses = replace(network.buses, priority=np.ones(len(network.buses)))
    network = replace(network, name=f"crowded-{index}", branches=branches, buses=buses)
    return network, _draw_faults(network, 2, rng), {}


def _tighten(network: Network, rng: np.random.Generator) -> Network:
    """Rate trunks a little above their normal current, and laterals and ties like a light trunk."""
    i_a = solve_flow(network).i_a
    light_trunk_a = np.quantile(i_a[i_a > 0], rng.uniform(0.55, 0.8))
    max_a = np.maximum(i_a, light_trunk_a) * rng.uniform(1.1, 1.6, len(i_a))
    branches = replace(network.branches, max_a=np.minimum(network.branches.max_a, max_a.round(1)))
    priority = rng.choice([1.0, 2.0, 5.0], len(network.buses), p=[0.85, 0.1, 0.05])
    contracts = network.demand_response
    if not len(contracts):
        loaded = np.flatnonzero(network.buses.p_kw > 0)
        bus = np.sort(rng.choice(loaded, len(loaded) // 3, replace=False))
        p_kw = network.buses.p_kw[bus] * rng.uniform(0.2, 0.6, len(bus))
        contracts = Contracts(
            bus, p_kw.round(2), rng.uniform(0.4, 2.4, len(bus)).round(1), ("",) * len(bus)
        )
    buses = replace(network.buses, priority=priority)
    return replace(network, buses=buses, branches=branches, demand_response=contracts)


def _draw_faults(network: Network, count: int, rng: np.random.Generator) -> Faults:
    normal, kva = trace(network), np.abs(network.load_kva)
    fed = np.flatnonzero(normal.parent >= 0)
    below_kva = np.array([kva[normal.subtree(bus)].sum() for bus in fed])
    while True:
        buses = rng.choice(fed, count, replace=False, p=below_kva / below_kva.sum())
        on_bus = rng.random(count) < 0.5
        faults = Faults(
            tuple(network.buses.ids(buses[on_bus])),
            tuple(network.branches.ids(normal.parent_branch[buses[~on_bus]])),
        )
        isolation = isolate(network, faults)
        reachable = trace(network, ~isolation.boundary).supplied & isolation.affected
        if kva[reachable].sum() >= LEAST_SHARE * kva.sum():
            return faults
