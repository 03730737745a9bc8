"""What a set of faults takes out, what trips, and who loses supply."""

from dataclasses import dataclass, replace

import numpy as np

from core.errors import InputError
from core.network.backfeed import against_back_feed
from core.network.infeeds import Infeeds, infeeds, touching
from core.network.lost_supply import infeed_side, lost_sources, with_load
from core.network.model import Flags, Network
from core.network.protection import Trips, openings, trips
from core.network.schema import AT_FROM, AT_TO
from core.network.state import State
from core.network.topology import live_branches, sections, trace
from core.text import tr

#: If crews must open more switches than this before a feeder is reclosed around a suspect area,
#: that is left for plans to weigh.
MOST_JOURNEYS = 2


@dataclass(frozen=True)
class Faults:
    """Ids of the faulted elements, or of those to take out for planned work."""

    buses: tuple[str, ...] = ()
    branches: tuple[str, ...] = ()
    #: One fault lies somewhere among them. They stay dead as one area, and get no permit.
    unconfirmed: bool = False
    #: These devices were seen to trip. They may not be those that should have.
    tripped: tuple[str, ...] = ()
    #: Nothing has cleared them, as with a fallen conductor. They are live until a step opens.
    no_trip: bool = False
    #: The buses are those of sources whose infeed is lost. Nothing is damaged, so nobody works.
    supply_lost: bool = False

    def __bool__(self) -> bool:
        return bool(self.buses or self.branches)

    def nodes(self, network: Network) -> list[int]:
        """Return the faulted nodes, numbered as in `sections`: the buses, then the branches.

        Those of a lost supply are the buses of its sources.
        """
        if self.supply_lost:
            if self.branches or self.unconfirmed or self.no_trip or self.tripped:
                raise InputError(
                    tr(
                        "A lost supply is named by buses alone. Enter a fault as an incident of "
                        "its own."
                    )
                )
            return list(network.sources.bus[lost_sources(network, self.buses)].tolist())
        buses = network.bus_rows(self.buses, tr("Fault"))
        branches = network.branch_rows(self.branches, tr("Fault"))
        return [*buses.tolist(), *(len(network.buses) + branches).tolist()]


@dataclass(frozen=True, eq=False)
class Isolation:
    """What faults take out, the devices around it, and who is left with supply.

    What is *out* is a zone to work in, a suspect area, or the side of a lost infeed.
    """

    out_buses: Flags  # taken out; a source among them is out of service
    out_branches: Flags  # faulted, or joined to what is out with no device between
    #: These devices lie around what is out or would be fed backwards, whether they are open yet or
    #: not. Unless the isolation `is_for_work`, a closed device beside a dead end is left out.
    boundary: Flags
    tripped: Flags  # by device: opened by protection
    assumed: Flags  # by device: among `tripped`, but only taken for a breaker
    stuck: Flags  # by device: locked, or else it would have tripped or isolated
    left_open: Flags  # by device: above a suspect area, and open unless a plan closes it
    urgent_devices: Flags  # the order opens these first, since what is out is still live
    urgent_sources: Flags  # and switches these off
    urgent_islands: Flags  # by generator: and stops these
    tripped_sources: Flags
    sources_on: Flags  # those in service once the boundary is open
    affected: Flags  # by bus: not out, but dark once the boundary is open
    healthy: Flags  # by bus: supplied once the boundary is open
    was_live: Flags  # by bus: supplied before the faults
    unconfirmed: bool = False  # see `Faults` for these three
    no_trip: bool = False
    supply_lost: bool = False

    @classmethod
    def none(cls, network: Network, live: Flags) -> "Isolation":
        """Return an isolation in which nothing is out, and no bus has to keep its supply."""
        tables = network.buses, network.branches, network.devices, network.sources
        bus, branch, device, source = (np.zeros(len(table), bool) for table in tables)
        urgent = device, device, source, np.zeros(len(network.generators), bool)
        return cls(
            bus, branch, device, device, device, device, *urgent, source, ~source, bus, bus, live
        )

    def infeeds(self, network: Network) -> Infeeds:
        return infeeds(network, np.r_[self.out_buses, self.out_branches], ~self.boundary)

    def after_trips(self, start: State) -> State:
        return start.changed("closed", self.tripped, False).changed(
            "source_on", self.tripped_sources, False
        )

    def made_dead(self, start: State) -> State:
        """Return the state after the trips and the urgent steps."""
        state = start.changed("closed", self.cleared_by, False)
        state = state.changed("source_on", self.tripped_sources | self.urgent_sources, False)
        return _stopped(state, self.urgent_islands)

    def without_islands(self, network: Network, start: State) -> State:
        """Return the state with the generator of each faulted island stopped.

        A generator that an urgent step has to stop is left running.
        """
        out = np.r_[self.out_buses, self.out_branches]
        return _stopped(start, _islands_with(network, start, out) & ~self.urgent_islands)

    def isolated(self, start: State) -> State:
        """Return the state with the faults isolated and only the healthy part supplied."""
        closed = start.closed & ~self.boundary & ~self.left_open
        return _stopped(
            replace(start, closed=closed, source_on=self.sources_on), self.urgent_islands
        )

    @property
    def cleared_by(self) -> Flags:
        """Return the devices that have tripped, or that an urgent step opens."""
        return self.tripped | self.urgent_devices

    @property
    def trips(self) -> int:
        """Return how many devices and sources have tripped."""
        return int(np.count_nonzero(self.tripped) + np.count_nonzero(self.tripped_sources))

    @property
    def takes_out(self) -> bool:
        return bool(self.out_buses.any() or self.out_branches.any())

    @property
    def is_for_work(self) -> bool:
        """Return whether it gets a permit. Nobody works in a suspect area, or on a lost supply."""
        return not (self.unconfirmed or self.supply_lost) and self.takes_out


def isolate(
    network: Network,
    faults: Faults,
    start: State | None = None,
    movable: Flags | None = None,
    planned: bool = False,
    home: State | None = None,
    by_hand: bool = False,
) -> Isolation:
    """Isolate faults in the state `start` (default: normal). For planned work nothing trips.

    A closed device that is not `movable` can neither isolate nor trip: it counts as no device.
    What is dark both in `start` and in `home`, the state before the incident, is not affected.
    With `by_hand`, a crew opens a switch as soon as remote control does.
    """
    branches, devices, count = network.branches, network.devices, len(network.buses)
    start = start or State.normal(network)
    home, closed = home or start, start.closed
    movable = network.movable() if movable is None else movable
    nodes, found = faults.nodes(network), Trips.none(network)
    fed = before = trace(network, closed, network.sources.bus[start.source_on])
    # If the place is dead already, its trip is past, and the device may have been closed since.
    if faults.tripped and _live_nodes(network, closed, before.supplied)[nodes].any():
        found.devices[network.known_devices(faults.tripped)] = True
        found.devices[~closed] = False
        fed = trace(network, closed & ~found.devices, network.sources.bus[start.source_on])
    solid = closed & ~movable & ~found.devices
    out = np.zeros(count + len(branches), bool)
    if nodes:
        zone = sections(network, solid)
        out = np.isin(zone, zone[nodes])
    inner = np.zeros(len(closed), bool)
    if faults.supply_lost and nodes:
        lost = np.isin(network.sources.bus, nodes)
        out, inner = _as_one_area(network, closed, infeed_side(network, lost, solid))
    if faults.unconfirmed:
        out, inner = _as_one_area(network, closed, out)
        area = sections(network, solid | inner)[nodes]
        nodes = [nodes[at] for at in np.unique(area, return_index=True)[1].tolist()]
    out_buses, out_branches = out[:count], out[count:]
    boundary = infeeds(network, out, solid | inner).devices | found.devices & (inner | ~movable)
    sources_on = (start.source_on | home.source_on) & ~out_buses[network.sources.bus]
    for state in (home, start)[: 1 + (home is not start)] if nodes else ():
        parted = replace(state, closed=state.closed & ~boundary, source_on=sources_on)
        boundary = boundary | against_back_feed(network, parted, home, solid)

    left, free, urgent = closed & ~found.devices, movable & ~inner, Trips.none(network)
    if faults.supply_lost:
        found.sources[:] = out_buses[network.sources.bus]
    if planned:
        pass
    elif faults.no_trip or faults.supply_lost or (faults.unconfirmed and faults.tripped):
        quick = free & ~devices.dead_only & (devices.remote | by_hand | faults.supply_lost)
        state = replace(start, closed=left, source_on=start.source_on & ~found.sources)
        urgent = openings(network, state, quick, nodes, faults.unconfirmed)
    else:
        for node in nodes:
            found |= trips(fed, left, free, node)
    opened, left_open = found.devices | urgent.devices, np.zeros(len(closed), bool)
    if faults.unconfirmed or faults.supply_lost:
        joined = (closed | movable) & ~boundary
        boundary &= ~closed | opened | _beside_supply(network, joined, sources_on, out)
    roots = network.sources.bus[sources_on]
    if faults.unconfirmed and not planned:
        reclosed = closed & ~boundary
        above = _live_nodes(network, reclosed, trace(network, reclosed, roots).supplied)
        by_crew = boundary & left & touching(network, above) & ~(devices.remote | by_hand)
        if by_crew.sum() > MOST_JOURNEYS:
            left_open = openings(network, start, free & ~devices.dead_only, nodes, True).devices
        left_open = _left_open(network, start, boundary, opened, left_open)

    healthy = trace(network, closed & ~boundary & ~left_open, roots).supplied
    expected = before.supplied
    if (closed != home.closed).any() or (start.source_on != home.source_on).any():
        sources = network.sources.bus[home.source_on]
        expected = expected | trace(network, home.closed, sources).supplied
    return Isolation(
        out_buses=out_buses,
        out_branches=out_branches,
        boundary=boundary,
        tripped=found.devices,
        assumed=found.assumed,
        stuck=(found.stuck | touching(network, out) & solid) & ~inner,
        left_open=left_open,
        urgent_devices=urgent.devices,
        urgent_sources=urgent.sources,
        urgent_islands=_islands_with(network, start, out & faults.no_trip),
        tripped_sources=found.sources,
        sources_on=sources_on,
        affected=expected & ~healthy & ~out_buses,
        healthy=healthy,
        was_live=before.supplied,
        unconfirmed=faults.unconfirmed,
        no_trip=faults.no_trip,
        supply_lost=faults.supply_lost,
    )


def _live_nodes(network: Network, closed: Flags, supplied: Flags) -> Flags:
    return np.r_[supplied, live_branches(network, closed, supplied)]


def _islands_with(network: Network, state: State, nodes: Flags) -> Flags:
    """Return the generators that run an island with one of these buses or branches in it."""
    if not state.forming.any():
        return state.forming
    island = sections(network, state.closed)
    return state.forming & np.isin(island[network.generators.bus], island[nodes])


def _stopped(state: State, units: Flags) -> State:
    if not units.any():
        return state
    return state.changed("forming", units, False).changed("output_kva", units, 0)


def _left_open(
    network: Network, start: State, boundary: Flags, opened: Flags, covering: Flags
) -> Flags:
    """Return the devices that isolating alone leaves open above a suspect area.

    They are those `opened` that would re-energise no load and no generator, and those `covering`
    the area's pieces, unless they lie beyond such a device.
    """
    parted, sources = start.closed & ~boundary & ~covering, network.sources.bus
    piece = sections(network, parted & ~opened)
    used = np.r_[np.flatnonzero(with_load(network)), network.generators.bus]
    used = used[trace(network, parted).supplied[used]]
    waiting = np.isin(piece, piece[used]) & ~np.isin(piece, piece[sources])
    idle = opened & ~touching(network, waiting)
    live = trace(network, (closed := parted & ~idle)).supplied
    return (idle | covering & touching(network, _live_nodes(network, closed, live))) & ~boundary


def _beside_supply(network: Network, joined: Flags, sources_on: Flags, out: Flags) -> Flags:
    """Return the devices beside what a source or an island could reach through those `joined`."""
    units, piece = network.generators, sections(network, joined)
    roots = np.r_[network.sources.bus[sources_on], units.bus[units.grid_forming]]
    return touching(network, np.isin(piece, piece[roots[~out[roots]]]) & ~out)


def _as_one_area(network: Network, closed: Flags, out: Flags) -> tuple[Flags, Flags]:
    """Return what is out with the branches between, and the closed devices within it."""
    branches, devices, buses = network.branches, network.devices, out[: len(network.buses)]
    at_from, at_to = buses[branches.from_bus], buses[branches.to_bus]
    lines = out[len(buses) :] | at_from & at_to & devices.all_on_branch(closed)
    inner = closed & lines[devices.branch]
    inner &= at_from[devices.branch] | (devices.end == AT_TO)
    inner &= at_to[devices.branch] | (devices.end == AT_FROM)
    return np.r_[buses, lines], inner
