"""The single faults of a network, grouped so that those with the same effect are solved once."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from core.network.faults import Faults
from core.network.model import Ints
from core.restoration.region import FeederMap


@dataclass(frozen=True)
class Case:
    """Faults that take out the same zone, or one branch with a switch at both ends."""

    ids: tuple[str, ...]
    faults: Faults  # the first of them
    near: tuple[int, ...]  # a bus on each feeder that the fault or its switches touch


def list_cases(feeders: FeederMap, kind: str) -> tuple[tuple[Case, ...], Ints]:
    """The cases, and the case of each bus or branch; `kind` is "buses" or "branches"."""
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
    members = defaultdict(list)
    for name, label in zip(table.id, zones.tolist(), strict=True):
        members[label].append(name)
    cases = tuple(
        Case(tuple(ids), Faults(**{kind: (ids[0],)}), tuple(sorted(near[label])))
        for label, ids in members.items()
    )
    position = {label: index for index, label in enumerate(members)}
    return cases, np.array([position[label] for label in zones.tolist()], np.int64)
