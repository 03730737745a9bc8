"""Which devices and sources trip for a fault, or are opened at once if nothing has."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.network.lost_supply import with_load
from core.network.model import Flags, Network
from core.network.schema import (
    AT_BOTH,
    AT_FROM,
    AT_TO,
    BREAKER,
    LOW_VOLTAGE_KV,
    NO_SWITCH,
    RECLOSER,
)
from core.network.state import State
from core.network.topology import Topology, live_branches, sections, trace


@dataclass(frozen=True, eq=False)
class Trips:
    """The devices and sources that open for a fault."""

    devices: Flags
    assumed: Flags  # by device: taken for a breaker, as the data name none above the fault
    stuck: Flags  # by device: it should have tripped, but is locked
    sources: Flags

    @classmethod
    def none(cls, network: Network) -> "Trips":
        devices, assumed, stuck = np.zeros((3, len(network.devices)), bool)
        return cls(devices, assumed, stuck, np.zeros(len(network.sources), bool))

    def __or__(self, other: "Trips") -> "Trips":
        return Trips(*(mine | vars(other)[name] for name, mine in vars(self).items()))


def trips(before: Topology, closed: Flags, movable: Flags, node: int) -> Trips:
    """Return the trips for a fault at a node: the nearest protective device on each way to it.

    `before` is the tree of `closed`. A way on which every such device is stuck trips its source.
    """
    network, found = before.network, Trips.none(before.network)
    protective, left = network.devices.protective, closed.copy()
    tree = before
    has_loops = len(network.parallels.rows) or len(before.loop_branches) or network.per_phase
    while (way := _way_up(tree, left, node)) is not None:
        source, devices = way
        named = [device for device in devices if protective[device]]
        chosen = next((device for device in named if movable[device]), None)
        found.stuck[named if chosen is None else named[: named.index(chosen)]] = True
        if not named and devices:
            first = _first_switch(network, devices)
            if not network.devices.never_trips[first]:
                chosen = first if movable[first] else None
                (found.stuck if chosen is None else found.assumed)[first] = True
        if chosen is None:
            found.sources[source] = True
        else:
            found.devices[chosen], left[chosen] = True, False
        if not has_loops and node < len(network.buses):
            break  # There is no other way.
        sources = network.sources.bus[~found.sources]
        tree = trace(network, left, sources[before.root[sources] == sources])
    if found.devices.sum() + found.sources.sum() > 1:
        _spare_needless(network, closed, found, node)
    return found


def openings(
    network: Network, state: State, quick: Flags, nodes: Sequence[int], as_one: bool = False
) -> Trips:
    """Return the `quick` devices, and failing those the sources, that make these nodes dead.

    Each way from a source is opened as near to them as it can be. If they count `as_one` place,
    a single device of their feeder is taken in place of several, as that is sooner done.
    """
    found, places = Trips.none(network), np.array(nodes, np.int64)

    def still_fed(devices: Flags, sources: Flags) -> tuple[Topology, Flags, list[int]]:
        closed = state.closed & ~devices
        tree = trace(network, closed, network.sources.bus[state.source_on & ~sources])
        live = np.r_[tree.supplied, live_branches(network, closed, tree.supplied)]
        return tree, closed, places[live[places]].tolist()

    ways = []
    tree, closed, fed = still_fed(found.devices, found.sources)
    while fed and (way := _way_up(tree, closed, fed[0])):
        ways.append(way[1])
        if (device := _to_open(tree, way[1], quick)) is None:
            found.sources[way[0]] = True
        else:
            found.devices[device] = True
        tree, closed, fed = still_fed(found.devices, found.sources)
        for device in _on_feeder(network, way[1]) if as_one and fed and len(ways) == 1 else ():
            single = replace(Trips.none(network), devices=np.arange(len(quick)) == device)
            if quick[device] and not still_fed(single.devices, single.sources)[2]:
                return single
    for chosen in (found.devices, found.sources) if len(ways) > 1 else ():
        for row in np.flatnonzero(chosen).tolist():  # A later one may have made it needless.
            chosen[row] = False
            chosen[row] = bool(still_fed(found.devices, found.sources)[2])
    return found


def _on_feeder(network: Network, way: list[int]) -> list[int]:
    """Return the devices of a way up, to the top of its first level above low voltage."""
    kv = network.buses.kv[network.device_buses[way]]
    top_kv = kv[kv > LOW_VOLTAGE_KV].min(initial=np.inf)
    return [device for device, own in zip(way, kv, strict=True) if own <= top_kv]


def _to_open(tree: Topology, way: list[int], quick: Flags) -> int | None:
    """Return the nearest quick device on a way up, or a breaker above it that has no more load.

    A current that has tripped nothing is below the pickup above it. So a load-break switch can
    break it, unless the data rate the switch lower than that.
    """
    network, devices = tree.network, tree.network.devices
    is_breaker = np.isin(devices.kind, (BREAKER, RECLOSER))
    able, pickup_a = list[int](), 0.0
    for device in reversed(way):
        is_weak = devices.max_a[device] * network.device_turns[device] < pickup_a
        if quick[device] and (is_breaker[device] or not is_weak):
            able.insert(0, device)
        if devices.protective[device] and devices.pickup_a[device] > 0:
            pickup_a = devices.pickup_a[device] * network.device_turns[device]
    loads = tree.sums_below(with_load(network).astype(np.int64))[devices.branch]
    breakers = [d for d in able if is_breaker[d] and loads[d] == loads[able[0]]]
    return next(iter(breakers + able), None)


def _way_up(tree: Topology, closed: Flags, node: int) -> tuple[int, list[int]] | None:
    """Return a source that feeds a node, and the devices up to it, or None if the node is dead."""
    network, count = tree.network, len(tree.network.buses)
    devices, branches = network.devices, network.branches
    bus, way = node, []
    if node >= count:
        ends = (int(branches.from_bus[node - count]), int(branches.to_bus[node - count]))
        on = list(devices.on(node - count))
        sides = (
            [d for d in on[::-1] if devices.end[d] != AT_TO],
            [d for d in on if devices.end[d] != AT_FROM],
        )
        fed = [at for at in (0, 1) if tree.supplied[ends[at]] and closed[sides[at]].all()]
        if not fed:
            return None
        side = min(fed, key=lambda at: tree.position[ends[at]])
        bus, way = ends[side], sides[side]
    if not tree.supplied[bus]:
        return None
    while (branch := int(tree.parent_branch[bus])) >= 0:
        way += devices.on(branch)[:: -1 if branches.to_bus[branch] == bus else 1]
        bus = int(tree.parent[bus])
    source = int(np.flatnonzero(network.sources.bus == bus)[0])
    return source, [device for device in way if devices.kind[device] != NO_SWITCH]


def _first_switch(network: Network, way: list[int]) -> int:
    """Return the feeder's first switch: the highest at the level of the one nearest the fault."""
    devices, branches, kv = network.devices, network.branches, network.buses.kv
    from_kv, to_kv = (kv[end[devices.branch[way]]] for end in (branches.from_bus, branches.to_bus))
    end = devices.end[way]
    level = np.select(
        [end == AT_BOTH, end == AT_FROM], [np.maximum(from_kv, to_kv), from_kv], to_kv
    )
    return way[int(np.cumprod(level == level[0]).sum()) - 1]


def _spare_needless(network: Network, closed: Flags, found: Trips, node: int) -> None:
    """Keep only the trips next to the fault, since in a loop one can make another needless."""
    label = sections(network, closed & ~found.devices)
    faulted, count = label == label[node], len(network.buses)
    found.sources[~faulted[network.sources.bus]] = False
    for device in np.flatnonzero(found.devices).tolist():
        branch = network.devices.branch[device]
        ends = [network.branches.from_bus[branch], network.branches.to_bus[branch]]
        if not faulted[[*ends, count + branch]].any():
            found.devices[device] = found.assumed[device] = False
