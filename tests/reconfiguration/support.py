"""Random planning problems, and their answer by enumeration on the independent power flow."""

from dataclasses import dataclass, replace
from itertools import combinations

import networkx as nx
import numpy as np

from core.network.tables import Levels
from core.powerflow.flow import solve_flow
from tests.support.networks import random_network
from tests.support.reference import reference_flow


@dataclass
class Outcome:
    open_branches: tuple
    cost: float
    excess: float
    operations: int


def random_case(seed, buses=10, ties=3):
    """A network and options that mix levels, classes, devices, locks and limits that bind."""
    rng = np.random.default_rng(seed)
    network = random_network(
        seed, buses, ties, sources=int(rng.integers(1, 4)), generators=int(rng.integers(3)),
        devices=rng.random() < 0.4, electrical=rng.random() < 0.4,
        headroom=(0.9, 2.2) if rng.random() < 0.5 else None,
    )  # fmt: skip
    flow = solve_flow(network)
    if rng.random() < 0.3:
        max_kva = abs(flow.source_kva).mean() * rng.uniform(1, 1.6, len(network.sources))
        network = replace(network, sources=replace(network.sources, max_kva=max_kva))
    if rng.random() < 0.5:
        shares = rng.dirichlet([0.4] * 3, buses).T.copy()
        classes = dict(zip(("residential", "commercial", "industrial"), shares, strict=True))
        curves = rng.uniform(0.3, 1.2, (4, 2))
        levels = Levels(("day", "night"), rng.uniform(1, 9, 2), rng.uniform(0.1, 1, 2), *curves)
        network = replace(network, buses=replace(network.buses, **classes), levels=levels)
    options = {"v_min": min(0.99, flow.v_min_pu + rng.uniform(-0.03, 0.01)), "seed": seed}
    if rng.random() < 0.3:
        options["lock"] = (str(rng.choice(network.branches.id)),)
    if rng.random() < 0.3:
        options["max_operations"] = int(rng.integers(2 * ties))
    return network, options


def enumerate_topologies(network, options):
    """Every radial topology that the options allow, the best first."""
    branches, normal = network.branches, network.branches.closed
    movable = [
        row
        for row, name in enumerate(branches.id)
        if network.devices.real[row] and name not in options.lock
    ]
    to_open = len(branches) - len(network.buses) + len(network.sources)
    to_open -= sum(not normal[row] for row in range(len(branches)) if row not in movable)
    outcomes = []
    for opened in combinations(movable, to_open):
        closed = normal.copy()
        closed[movable], closed[list(opened)] = True, False
        operations = int((closed != normal).sum())
        allowed = options.max_operations is None or operations <= options.max_operations
        if allowed and is_radial(network, closed) and (judged := judge(network, closed, options)):
            outcomes.append(Outcome(tuple(branches.ids(~closed)), *judged, operations))
    return sorted(outcomes, key=lambda outcome: (round(outcome.excess, 7), outcome.cost))


def is_radial(network, closed):
    pieces = nx.utils.UnionFind()
    pieces.union(*network.sources.bus.tolist())
    ends = network.branches.from_bus[closed].tolist(), network.branches.to_bus[closed].tolist()
    for start, end in zip(*ends, strict=True):
        if pieces[start] == pieces[end]:
            return False
        pieces.union(start, end)
    return closed.sum() == len(network.buses) - len(network.sources)


def judge(network, closed, options):
    """The cost and the summed violations, or None if a level has no solution."""
    levels, units, sources = network.levels, network.generators, network.sources
    cost = excess = 0.0
    for level, load_kva in enumerate(network.level_loads_kva() * options.load_factor):
        np.subtract.at(load_kva, units.bus, units.p_kw + 1j * units.q_kvar)
        flow = reference_flow(network, closed, load_kva)
        if flow is None:
            return None
        cost += levels.hours[level] * levels.price_per_kwh[level] * flow.loss_kw
        shares = np.r_[
            10 * (1 - flow.v_pu / options.v_min),
            10 * (flow.v_pu / options.v_max - 1),
            flow.i_a / network.branches.max_a - 1,
            np.abs([flow.root_kva[bus] for bus in sources.bus.tolist()]) / sources.max_kva - 1,
        ]
        excess += shares[shares > 1e-7].sum()
    return cost, excess
