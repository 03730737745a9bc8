"""What a plan pays for, and what it may use."""

import numpy as np

from core.network.model import Flags, Floats
from core.network.topology import components
from core.restoration.problem import CostOptions
from core.switching.conditions import Conditions


def unserved_costs(conditions: Conditions, options: CostOptions) -> Floats:
    """What leaving each bus dark costs."""
    return options.unserved_rate * conditions.network.buses.priority * np.abs(conditions.load_kva)


def shed_costs(conditions: Conditions, options: CostOptions) -> Floats:
    """What shedding each bus's block costs."""
    contracts, dic_dec = conditions.network.demand_response, np.zeros(len(conditions.load_kva))
    dic_dec[contracts.bus] = contracts.dic_dec
    return options.shed_rate * dic_dec * conditions.block_kva.real


def usable_switches(conditions: Conditions) -> Flags:
    """The switches that a plan may move, once the faults are isolated."""
    network, isolation = conditions.network, conditions.isolation
    start, end = network.branches.from_bus, network.branches.to_bus
    usable, is_source = isolation.healthy | isolation.affected, np.zeros(len(network.buses), bool)
    is_source[network.sources.bus] = True
    inside = usable[start] & usable[end] & ~(is_source[start] & is_source[end])
    return conditions.movable & ~isolation.boundary & inside


def island_units(conditions: Conditions, options: CostOptions) -> Flags:
    generators = conditions.network.generators
    return generators.grid_forming & conditions.isolation.affected[generators.bus] & options.islands


def reachable(conditions: Conditions, options: CostOptions) -> Flags:
    """The buses with a path to a source, or to a generator that may form an island."""
    network, isolation = conditions.network, conditions.isolation
    part = components(network, conditions.isolated.closed | usable_switches(conditions))
    roots = network.generators.bus[island_units(conditions, options)]
    return np.isin(part, np.r_[part[isolation.healthy], part[roots]])
