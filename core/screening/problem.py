"""The single faults of a network, grouped so that those with the same effect are solved once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.network.faults import Faults
from core.network.model import Flags, Ints, Network
from core.network.topology import trace
from core.restoration.studied.cut import FeederMap
from core.text import tr


@dataclass(frozen=True)
class Case:
    """Faults that take out the same zone, or one branch with a switch at both ends."""

    ids: tuple[str, ...]
    faults: Faults  # the first of them
    near: tuple[int, ...]  # a bus on each feeder that the fault or its switches touch


def list_cases(
    feeders: FeederMap, kind: str, below: Sequence[str] = (), among: Flags | bool = True
) -> tuple[tuple[Case, ...], Ints]:
    """Return the cases, and the case of each element. `kind` is "buses", "branches" or "all".

    What is not `among` those marked, or not `below` the named branches or devices, has the case -1.
    """
    network = feeders.outage.network
    start, end, count = network.branches.from_bus, network.branches.to_bus, len(network.buses)
    zone, branch_zone = np.split(feeders.zone, [count])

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

    nodes = np.arange(len(feeders.zone))[
        {"buses": np.s_[:count], "branches": np.s_[count:]}.get(kind, np.s_[:])
    ]
    chosen = among & (_fed_through(network, below) if below else np.ones(len(feeders.zone), bool))
    zones, members = np.where(chosen, feeders.zone, -1)[nodes], defaultdict(list)
    for node, label in zip(nodes.tolist(), zones.tolist(), strict=True):
        if label >= 0:
            members[label].append(node)
    names = (*network.buses.id, *network.branches.id)
    cases = tuple(
        Case(
            tuple(names[node] for node in own),
            fault_at(network, own[0]),
            tuple(sorted(near[label])),
        )
        for label, own in members.items()
    )
    position = {label: index for index, label in enumerate(members)}
    return cases, np.array([position.get(label, -1) for label in zones.tolist()], np.int64)


def fault_at(network: Network, node: int) -> Faults:
    """Return the fault at a node. Nodes are the buses, then the branches."""
    if node < len(network.buses):
        return Faults(buses=(network.buses.id[node],))
    return Faults(branches=(network.branches.id[node - len(network.buses)],))


def _fed_through(network: Network, ids: Sequence[str]) -> Flags:
    tree, branches = trace(network), network.branches
    buses = np.zeros(len(network.buses), bool)
    for name in ids:
        rows = network.devices.branch[network.device_rows([name], tr("Only feeders"))]
        if not len(heads := np.flatnonzero(np.isin(tree.parent_branch, rows))):
            raise InputError(tr("'{id}' feeds nothing in the normal state.", id=name))
        buses[np.concatenate([tree.subtree(head) for head in heads.tolist()])] = True
    return np.r_[buses, buses[branches.from_bus] | buses[branches.to_bus]]
