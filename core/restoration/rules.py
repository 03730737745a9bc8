"""What a plan pays for, and what it may use."""

import numpy as np

from core.network.backfeed import at_upper_end, upper_buses
from core.network.model import Flags, Floats
from core.network.services import low_voltage_networks
from core.network.state import State
from core.network.topology import components
from core.outage.judge import judge
from core.outage.outage import Outage
from core.restoration.options import CostOptions


def unserved_costs(outage: Outage, options: CostOptions) -> Floats:
    """Return what leaving each bus dark costs."""
    return options.unserved_rate * outage.network.buses.priority * outage.size_kva


def shed_costs(outage: Outage, options: CostOptions) -> Floats:
    """Return what shedding each bus's block until the repair costs."""
    return options.shed_rate * outage.block_worth_kw


def usable_switches(outage: Outage) -> Flags:
    """Return the branches that a plan may switch, once the faults are isolated."""
    network, isolation = outage.network, outage.isolation
    start, end = network.branches.from_bus, network.branches.to_bus
    usable, is_source = isolation.healthy | isolation.affected, np.zeros(len(network.buses), bool)
    is_source[network.sources.bus] = True
    inside = usable[start] & usable[end] & ~(is_source[start] & is_source[end])
    free, devices = outage.movable & ~isolation.boundary, network.devices
    if (upper := upper_buses(network) >= 0).any():
        # A transformer that cannot be parted from its low-voltage side bars the ties there.
        free &= ~(at_upper_end(network) & outage.isolated.closed)
        at_from, at_to = devices.joined_ends(outage.isolated.closed)
        is_from_upper = upper_buses(network) == start
        exposed = upper & np.where(is_from_upper, at_to & ~at_from, at_from & ~at_to)
        label = low_voltage_networks(network)
        lower = np.where(is_from_upper, end, start)[exposed]
        dark = np.isin(label, label[lower]) & ~isolation.healthy
        inside &= ~((label[start] == label[end]) & (dark[start] | dark[end]))
    return (
        inside & devices.any_on_branch(free) & devices.all_on_branch(free | outage.isolated.closed)
    )


def has_tripped(outage: Outage, state: State) -> bool:
    """Return whether a state counts on the output of a generator in the dark area."""
    return bool(state.output_kva[outage.isolation.affected[outage.network.generators.bus]].any())


def holds_without_tripped(outage: Outage, state: State) -> bool:
    """Return whether all that a state restores can be picked up before tripped generators run."""
    tripped = outage.isolation.affected[outage.network.generators.bus] & ~state.forming
    return not judge(outage, state, off=tripped).objection


def island_units(outage: Outage, options: CostOptions) -> Flags:
    generators = outage.network.generators
    return generators.grid_forming & outage.isolation.affected[generators.bus] & options.islands


def with_a_path(outage: Outage, options: CostOptions) -> Flags:
    """Return the buses with a path to a source, or to a generator that may form an island."""
    network, isolation = outage.network, outage.isolation
    usable = usable_switches(outage)[network.devices.branch]
    part = components(network, outage.isolated.closed | usable)
    roots = network.generators.bus[island_units(outage, options)]
    return np.isin(part, np.r_[part[isolation.healthy], part[roots]])
