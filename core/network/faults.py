"""What a set of faults takes out, what trips, and who loses supply."""

from dataclasses import dataclass

import numpy as np

from core.network.model import Flags, Network
from core.network.schema import AT_FROM, AT_TO, BREAKER
from core.network.topology import Topology, components, trace
from core.text import tr


@dataclass(frozen=True)
class Faults:
    """Ids of the faulted elements, or of those to take out for planned work."""

    buses: tuple[str, ...] = ()
    branches: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.buses or self.branches)


@dataclass(frozen=True, eq=False)
class Isolation:
    """Masks by bus or by branch."""

    out_buses: Flags  # taken out; a source among them is out of service
    out_branches: Flags  # faulted, or joined to a bus that is out with no switch between
    boundary: Flags  # switches around what is out, already open or not
    tripped: Flags  # opened by protection
    affected: Flags  # not out, but dark once the boundary is open
    healthy: Flags  # supplied once the boundary is open


def isolate(
    network: Network, faults: Faults, closed: Flags | None = None, movable: Flags | None = None
) -> Isolation:
    """Isolate faults in the state `closed` (default: normal).

    A closed switch that is not `movable` can neither isolate nor trip: it counts as no switch.
    """
    branches = network.branches
    closed = branches.closed if closed is None else closed
    movable = branches.switchable if movable is None else movable
    fault_buses = network.bus_rows(faults.buses, tr("Fault"))
    fault_branches = network.branch_rows(faults.branches, tr("Fault"))
    solid = closed & ~movable
    joined_from, joined_to = joined_ends(network, solid)
    seeds = np.r_[
        fault_buses,
        branches.from_bus[fault_branches[joined_from[fault_branches]]],
        branches.to_bus[fault_branches[joined_to[fault_branches]]],
    ]
    zone = components(network, solid)
    out_buses = np.isin(zone, zone[seeds])
    from_out, to_out = out_buses[branches.from_bus], out_buses[branches.to_bus]
    out_branches = (from_out & joined_from) | (to_out & joined_to)
    out_branches[fault_branches] = True
    boundary = (from_out | to_out | out_branches) & branches.switchable & ~solid

    before = trace(network, closed)
    before.require_radial()
    tripped = np.zeros(len(branches), bool)
    for bus in seeds.tolist():
        _trip(tripped, before, before.path_up(bus), movable)
    for branch in fault_branches[closed[fault_branches]].tolist():
        lower = np.flatnonzero(before.parent_branch == branch)
        joined_above = joined_from if branches.to_bus[branch] in lower else joined_to
        if len(lower) and not joined_above[branch]:  # Otherwise the bus above is a seed.
            _trip(tripped, before, before.path_up(lower[0]), movable)
    # A fault in a source's own zone has no switch above it: all its feeders trip.
    dead_sources = network.sources.bus[out_buses[network.sources.bus]]
    in_source_zone = np.isin(zone, zone[dead_sources])
    tripped |= (
        boundary & closed & (in_source_zone[branches.from_bus] | in_source_zone[branches.to_bus])
    )

    live_sources = network.sources.bus[~out_buses[network.sources.bus]]
    healthy = trace(network, closed & ~boundary, live_sources).supplied
    is_normal = np.array_equal(closed, branches.closed)
    expected = before.supplied if is_normal else before.supplied | trace(network).supplied
    affected = expected & ~healthy & ~out_buses
    return Isolation(out_buses, out_branches, boundary, tripped, affected, healthy)


def joined_ends(network: Network, solid: Flags) -> tuple[Flags, Flags]:
    """Whether each branch belongs to the zone of its from bus, and to that of its to bus.

    `solid` marks the closed branches that cannot be opened.
    """
    switchable, switch_at = network.branches.switchable, network.branches.switch_at
    return solid | switchable & (switch_at == AT_TO), solid | switchable & (switch_at == AT_FROM)


def _trip(tripped: Flags, topology: Topology, path_up: list[int], movable: Flags) -> None:
    """The nearest breaker on the path trips, or else the switch nearest to the source."""
    switches = [branch for branch in path_up if movable[branch]]
    kinds = topology.network.branches.switch
    breakers = [branch for branch in switches if kinds[branch] == BREAKER]
    tripped[breakers[:1] or switches[-1:]] = True
