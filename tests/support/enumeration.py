"""Every valid final state of a small restoration problem, by brute force.

Generators keep their present output, or form an island where the options allow.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from core.errors import FlowError
from core.network.state import State


@dataclass
class Outcome:
    cost: float
    operations: int
    unserved_kva: float
    state: State


def enumerate_outcomes(outage, options):
    """All valid outcomes, the cheapest first and then by operations."""
    network, isolation, isolated = outage.network, outage.isolation, outage.isolated
    free = np.flatnonzero(outage.movable & ~isolation.boundary)
    kva = np.abs(outage.load_kva)
    contracts, generators = network.demand_response, network.generators
    price = np.zeros(len(kva))
    price[contracts.bus] = contracts.dic_dec * outage.block_kva.real[contracts.bus]
    formers = np.flatnonzero(
        generators.grid_forming & isolation.affected[generators.bus] & options.islands
    )
    cap = np.inf if options.max_operations is None else options.max_operations
    cap = max(cap, (isolated.closed != outage.start.closed).sum())
    outcomes = []
    for bits, forming in product(_choices(free), _choices(formers)):
        state = isolated.changed("closed", free, bits).changed("forming", formers, forming)
        operations = int((state.closed != outage.start.closed).sum())
        supplied = _supplied(outage, state) if operations <= cap else None
        if supplied is None:
            continue
        dark = isolation.affected & ~supplied
        cost = options.unserved_rate * (network.buses.priority * kva)[dark].sum()
        cost += options.switch_cost * operations
        blocks = contracts.bus[supplied[contracts.bus] & options.demand_response]
        for shed in _choices(blocks):
            trial = replace(state, shed=state.changed("shed", blocks, shed).shed)
            if _holds(outage, trial):
                total = cost + options.shed_rate * price[trial.shed].sum()
                outcomes.append(Outcome(float(total), operations, kva[dark].sum(), trial))
                if not any(shed):
                    break  # Shedding on top of this only costs more.
    return sorted(outcomes, key=lambda outcome: (round(outcome.cost, 6), outcome.operations))


def _choices(rows):
    return product([False, True], repeat=len(rows))


def _supplied(outage, state):
    """The supplied buses, or None if the model forbids the topology."""
    network, isolation = outage.network, outage.isolation
    count = len(network.buses)
    leader = list(range(count))

    def find(bus):
        while leader[bus] != bus:
            bus = leader[bus]
        return bus

    rows = network.devices.all_on_branch(state.closed) & ~isolation.out_branches
    feeding = network.sources.bus[~isolation.out_buses[network.sources.bus]]
    rows = network.parallels.radial(rows, feeding)
    ends = network.branches.from_bus[rows].tolist(), network.branches.to_bus[rows].tolist()
    for a, b in zip(*ends, strict=True):
        if find(a) == find(b):
            return None
        leader[find(a)] = find(b)
    tree = np.array([find(bus) for bus in range(count)])
    sources = tree[feeding]
    roots = [*sources, *tree[network.generators.bus[state.forming]]]
    if len(set(roots)) < len(roots) or not set(tree[isolation.healthy]) <= set(sources):
        return None
    supplied = np.isin(tree, roots)
    return None if (supplied & ~isolation.healthy & ~isolation.affected).any() else supplied


def _holds(outage, state):
    try:
        return not outage.limits.violations(outage.network, outage.flow(state))
    except FlowError:
        return False
