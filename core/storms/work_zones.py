"""The zones that crews work in. Each has one permit, however many damaged places are in it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.network.faults import Faults
from core.network.graph import label_nodes
from core.network.infeeds import infeeds
from core.network.model import Flags, Ints, Network
from core.network.schema import AT_FROM, AT_TO
from core.network.topology import sections
from core.outage.outage import Outage
from core.outage.safeguards import Safeguard, ids_of, tagged_ids
from core.radial.zones import Zones
from core.restoration.studied.region import Region
from core.storms.problem import StormProblem
from core.switching.verify_permit import nodes_named


@dataclass(frozen=True, eq=False)
class WorkZone:
    """One with no damage has been repaired, and only its permit or its tags have to come off."""

    permits: tuple[str, ...]  # the place that each names; parallel branches may need one each
    damage: tuple[int, ...]  # positions in the problem's
    boundary: tuple[int, ...]  # the devices that are its points of isolation
    guards: tuple[Safeguard, ...] = ()  # the other ways in which it could be made live
    zones: tuple[int, ...] = ()  # a branch that has one switch for both its ends is in none

    @property
    def name(self) -> str:
        return next(iter(self.permits), "")


def work_zones(
    problem: StormProblem, region: Region, outage: Outage, zones: Zones
) -> list[WorkZone]:
    network, solid = outage.network, outage.start.closed & ~outage.movable
    label = sections(network, solid)
    places = [
        region.own_faults(Faults((each.bus,)) if each.bus else Faults((), (each.branch,)))
        for each in problem.damage
    ]
    labels = [label[each.nodes(network)] for each in places]
    is_damaged = np.isin(label, np.concatenate([[], *labels]))
    standing = {
        int(label[_permit_node(network, outage, name, is_damaged)]): name
        for name in ids_of(outage.safeguards, "permit")
    }
    own = {each.place for each in problem.damage}
    permit = _permit_names(network, label, is_damaged, own) | standing
    # An id such as `T1 + T2` is one repair in two sections, and one name is one permit.
    pairs = [(each[0], other) for each in labels for other in each]
    for section, name in permit.items():
        pairs += [(section, label[at]) for at in nodes_named(network, name) if is_damaged[at]]
    group = label_nodes(label.max() + 1, *np.array(pairs, np.int64).reshape(-1, 2).T)
    members: dict[int, list[int]] = {}
    for position, each in enumerate(labels):
        members.setdefault(int(group[each[0]]), []).append(position)
    members |= {int(group[each]): [] for each in standing if group[each] not in members}

    found, group_of = [], group[label]
    zone_of = np.r_[zones.of_bus, _zones_of_branches(network, zones, solid)]
    for number, damage in members.items():
        inside = group_of == number
        ways, nodes = infeeds(network, inside, solid), np.flatnonzero(inside)
        permits = dict.fromkeys(permit[section] for section in np.unique(label[nodes]).tolist())
        needed = {
            "open_point": network.branches.ids(ways.open_points),
            "backfeed": network.branches.ids(ways.transformers),
            "lock_out": network.generators.ids(ways.generators),
            "exporter": network.buses.ids(ways.exporters),
            "infeed": network.buses.ids(network.sources.bus[ways.sources]),
        }
        guards = [
            Safeguard(kind, name, kind == "infeed") for kind in needed for name in needed[kind]
        ]
        boundary = tuple(np.flatnonzero(ways.devices).tolist())
        own_zones = tuple(sorted(set(zone_of[nodes].tolist()) - {-1}))
        found.append(WorkZone(tuple(permits), tuple(damage), boundary, tuple(guards), own_zones))
    return found + list(_left_over(outage, found))


def _permit_names(network: Network, label: Ints, damaged: Flags, own: set[str]) -> dict[int, str]:
    """Name each damaged section by its damaged place, unless another name is less ambiguous."""
    names, count = network.buses.id + network.branches.id, len(network.buses)

    def rank(node: int) -> tuple[bool, ...]:
        others = [at for at in nodes_named(network, names[node]) if label[at] != label[node]]
        is_hidden = node < count and network.buses.internal[node]
        is_read_as_bus = node >= count and bool(others)
        return bool(is_hidden), bool(damaged[others].any()), is_read_as_bus, names[node] not in own

    ranked = sorted(np.flatnonzero(damaged).tolist(), key=rank)
    return {int(label[node]): names[node] for node in reversed(ranked)}


def _permit_node(network: Network, outage: Outage, name: str, is_damaged: Flags) -> int:
    """Where a bus and a branch share the id, it is the branch if only that is out of service."""
    bus, branch = network.buses.index.get(name), network.branches.index.get(name)
    if bus is None or branch is None:
        return len(network.buses) + (branch or 0) if bus is None else bus
    if is_damaged[bus] or is_damaged[len(network.buses) + branch]:
        return bus if is_damaged[bus] else len(network.buses) + branch
    solid, tagged = outage.start.closed & ~outage.movable, {*tagged_ids(outage.safeguards)}
    label = sections(network, solid)
    around = network.devices.ids(infeeds(network, label == label[bus], solid).devices)
    return bus if tagged.issuperset(around) else len(network.buses) + branch


def _zones_of_branches(network: Network, zones: Zones, solid: Flags) -> Ints:
    devices, branches = network.devices, network.branches
    at_from, at_to = devices.joined_ends(solid)
    between = np.full(len(branches), -1)
    rows = np.flatnonzero((devices.end[:-1] == AT_FROM) & (devices.end[1:] == AT_TO))
    rows = rows[devices.branch[rows] == devices.branch[rows + 1]]
    between[devices.branch[rows]] = zones.far[rows]
    ends = [zones.of_bus[branches.from_bus], zones.of_bus[branches.to_bus]]
    return np.select([at_from, at_to], ends, between)


def _left_over(outage: Outage, known: list[WorkZone]) -> Iterator[WorkZone]:
    """Yield what a return that is half done has yet to take off."""
    bounding = {device for work in known for device in work.boundary}
    guarded = {(each.kind, each.id) for work in known for each in work.guards}
    tagged = [outage.network.devices.index[name] for name in tagged_ids(outage.safeguards)]
    guards = tuple(
        each
        for each in outage.safeguards
        if each.kind not in ("permit", "tag", "lock") and (each.kind, each.id) not in guarded
    )
    devices = [device for device in tagged if device not in bounding]
    if guards:  # No tag comes off before these do.
        yield WorkZone((), (), tuple(devices), guards)
    else:
        yield from (WorkZone((), (), (device,)) for device in devices)
