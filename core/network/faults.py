"""What a set of faults takes out, what trips, and who loses supply."""

from dataclasses import dataclass, replace

import numpy as np

from core.network.model import Flags, Network
from core.network.protection import Trips, trips
from core.network.schema import AT_FROM, AT_TO
from core.network.state import State
from core.network.topology import sections, trace
from core.text import tr


@dataclass(frozen=True)
class Faults:
    """Ids of the faulted elements, or of those to take out for planned work."""

    buses: tuple[str, ...] = ()
    branches: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.buses or self.branches)

    def nodes(self, network: Network) -> list[int]:
        """As `sections` numbers them: the buses, then the branches."""
        buses = network.bus_rows(self.buses, tr("Fault"))
        branches = network.branch_rows(self.branches, tr("Fault"))
        return [*buses.tolist(), *(len(network.buses) + branches).tolist()]


@dataclass(frozen=True, eq=False)
class Isolation:
    out_buses: Flags  # taken out; a source among them is out of service
    out_branches: Flags  # faulted, or joined to what is out with no device between
    boundary: Flags  # by device: around what is out, already open or not
    tripped: Flags  # by device: opened by protection
    assumed: Flags  # by device: among `tripped`, but only taken for a breaker
    stuck: Flags  # by device: locked, or else it would have tripped or isolated
    tripped_sources: Flags
    affected: Flags  # by bus: not out, but dark once the boundary is open
    healthy: Flags  # by bus: supplied once the boundary is open
    was_live: Flags  # by bus: supplied before the faults

    @classmethod
    def none(cls, network: Network, live: Flags) -> "Isolation":
        """Nothing is out, and no bus has to keep its supply."""
        bus, branch, device, source = (
            np.zeros(len(table), bool)
            for table in (network.buses, network.branches, network.devices, network.sources)
        )
        return cls(bus, branch, device, device, device, device, source, bus, bus, live)

    def after_trips(self, start: State) -> State:
        return start.changed("closed", self.tripped, False).changed(
            "source_on", self.tripped_sources, False
        )

    def isolated(self, network: Network, start: State) -> State:
        """The faults merely isolated, with the healthy part supplied."""
        in_service = ~self.out_buses[network.sources.bus]
        return replace(start, closed=start.closed & ~self.boundary, source_on=in_service)

    @property
    def takes_out(self) -> bool:
        return bool(self.out_buses.any() or self.out_branches.any())


def isolate(
    network: Network,
    faults: Faults,
    closed: Flags | None = None,
    movable: Flags | None = None,
    planned: bool = False,
) -> Isolation:
    """Isolate faults in the state `closed` (default: normal). For planned work nothing trips.

    A closed device that is not `movable` can neither isolate nor trip: it counts as no device.
    """
    devices, branches, count = network.devices, network.branches, len(network.buses)
    closed = devices.closed if closed is None else closed
    movable = network.movable() if movable is None else movable
    nodes, solid = faults.nodes(network), closed & ~movable
    out = np.zeros(count + len(branches), bool)
    if nodes:
        zone = sections(network, solid)
        out = np.isin(zone, zone[nodes])
    out_buses, out_branches = out[:count], out[count:]
    touches = devices.real & (
        out_branches[devices.branch]
        | (out_buses[branches.from_bus[devices.branch]] & (devices.end != AT_TO))
        | (out_buses[branches.to_bus[devices.branch]] & (devices.end != AT_FROM))
    )
    boundary = touches & ~solid

    before = trace(network, closed)
    before.require_radial()
    found = Trips.none(network)
    for node in [] if planned else nodes:
        found |= trips(before, closed, movable, node)

    live_sources = network.sources.bus[~out_buses[network.sources.bus]]
    healthy = trace(network, closed & ~boundary, live_sources).supplied
    is_normal = np.array_equal(closed, devices.closed)
    expected = before.supplied if is_normal else before.supplied | trace(network).supplied
    return Isolation(
        out_buses=out_buses,
        out_branches=out_branches,
        boundary=boundary,
        tripped=found.devices,
        assumed=found.assumed,
        stuck=found.stuck | (touches & solid),
        tripped_sources=found.sources,
        affected=expected & ~healthy & ~out_buses,
        healthy=healthy,
        was_live=before.supplied,
    )
