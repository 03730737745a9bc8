"""What a plan pays for, and what it may use."""

import numpy as np

from core.network.model import Flags, Floats
from core.network.topology import components
from core.restoration.options import CostOptions
from core.switching.incident import Incident


def unserved_costs(incident: Incident, options: CostOptions) -> Floats:
    """What leaving each bus dark costs."""
    return options.unserved_rate * incident.network.buses.priority * np.abs(incident.load_kva)


def shed_costs(incident: Incident, options: CostOptions) -> Floats:
    """What shedding each bus's block costs."""
    contracts, dic_dec = incident.network.demand_response, np.zeros(len(incident.load_kva))
    dic_dec[contracts.bus] = contracts.dic_dec
    return options.shed_rate * dic_dec * incident.block_kva.real


def usable_switches(incident: Incident) -> Flags:
    """By branch: those that a plan may switch, once the faults are isolated."""
    network, isolation = incident.network, incident.isolation
    start, end = network.branches.from_bus, network.branches.to_bus
    usable, is_source = isolation.healthy | isolation.affected, np.zeros(len(network.buses), bool)
    is_source[network.sources.bus] = True
    inside = usable[start] & usable[end] & ~(is_source[start] & is_source[end])
    free, devices = incident.movable & ~isolation.boundary, network.devices
    return (
        inside
        & devices.any_on_branch(free)
        & devices.all_on_branch(free | incident.isolated.closed)
    )


def island_units(incident: Incident, options: CostOptions) -> Flags:
    generators = incident.network.generators
    return generators.grid_forming & incident.isolation.affected[generators.bus] & options.islands


def reachable(incident: Incident, options: CostOptions) -> Flags:
    """The buses with a path to a source, or to a generator that may form an island."""
    network, isolation = incident.network, incident.isolation
    usable = usable_switches(incident)[network.devices.branch]
    part = components(network, incident.isolated.closed | usable)
    roots = network.generators.bus[island_units(incident, options)]
    return np.isin(part, np.r_[part[isolation.healthy], part[roots]])
