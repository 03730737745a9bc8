"""The single faults of a network, grouped so that those with the same effect are solved once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.network.faults import Faults
from core.network.model import Flags, Ints, Network
from core.network.topology import trace
from core.restoration.region import FeederMap
from core.text import tr


@dataclass(frozen=True)
class Case:
    """Faults that take out the same zone, or one branch with a switch at both ends."""

    ids: tuple[str, ...]
    faults: Faults  # the first of them
    near: tuple[int, ...]  # a bus on each feeder that the fault or its switches touch


def list_cases(
    feeders: FeederMap, kind: str, below: Sequence[str] = ()
) -> tuple[tuple[Case, ...], Ints]:
    """The cases, and the case of each bus or branch; `kind` is "buses" or "branches".

    If branches or devices are named, what is not `below` them has the case -1.
    """
    network = feeders.outage.network
    start, end = network.branches.from_bus, network.branches.to_bus
    zone, branch_zone = np.split(feeders.zone, [len(network.buses)])

    first_bus = np.unique(feeders.label, return_index=True)[1][feeders.label]
    near = defaultdict(set)
    for zones, buses in (
        (zone, first_bus),
        (zone[start], first_bus[end]),
        (zone[end], first_bus[start]),
        (branch_zone, first_bus[start]),
        (branch_zone, first_bus[end]),
    ):
        for pair in np.unique(zones * len(zone) + buses).tolist():
            near[pair // len(zone)].add(pair % len(zone))

    table, zones = (network.buses, zone) if kind == "buses" else (network.branches, branch_zone)
    if below:
        zones = np.where(_fed_through(network, below)[kind], zones, -1)
    members = defaultdict(list)
    for name, label in zip(table.id, zones.tolist(), strict=True):
        if label >= 0:
            members[label].append(name)
    cases = tuple(
        Case(tuple(ids), Faults(**{kind: (ids[0],)}), tuple(sorted(near[label])))
        for label, ids in members.items()
    )
    position = {label: index for index, label in enumerate(members)}
    return cases, np.array([position.get(label, -1) for label in zones.tolist()], np.int64)


def _fed_through(network: Network, ids: Sequence[str]) -> dict[str, Flags]:
    tree, branches = trace(network), network.branches
    buses = np.zeros(len(network.buses), bool)
    for name in ids:
        rows = network.devices.branch[network.device_rows([name], tr("Only feeders"))]
        if not len(heads := np.flatnonzero(np.isin(tree.parent_branch, rows))):
            raise InputError(tr("'{id}' feeds nothing in the normal state.", id=name))
        buses[np.concatenate([tree.subtree(head) for head in heads.tolist()])] = True
    return {"buses": buses, "branches": buses[branches.from_bus] | buses[branches.to_bus]}
