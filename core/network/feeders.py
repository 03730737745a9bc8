"""Where feeders begin, what they are called, and which of their branches are the trunk."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.network.graph import label_nodes
from core.network.model import Flags, Ints, Network
from core.network.parallels import COUPLER_OHM_PER_KV2
from core.network.schema import BREAKER, LOW_VOLTAGE_KV
from core.network.services import low_voltage_buses, spurs
from core.network.state import State
from core.network.topology import Topology, trace

#: A switch stands for its feeder if at least this share of the feeder's load passes through it.
MAIN_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Feeders:
    """The feeders that carry load in the normal state."""

    busbar: Flags  # by bus
    head: Ints  # the first branch of each
    name: tuple[str, ...]
    named_at: Ints  # the buses whose cells gave names

    def of_buses(self, topology: Topology) -> Ints:
        """Return the feeder that each bus is on in a state, or -1."""
        number = np.full(len(topology.network.branches) + 1, -1)
        number[self.head] = np.arange(len(self.head))
        return number[feeder_heads(topology, self.busbar)]


@lru_cache(maxsize=4)
def feeders_in(network: Network) -> Feeders:
    """Return the feeders. Each is named by its buses, or else by its breaker or first branch."""
    tree, cells, load_kva = trace(network), network.buses.feeder, abs(network.load_kva)
    busbar = busbars(tree)
    head_of, below_kva = feeder_heads(tree, busbar), tree.sums_below(load_kva)
    heads = np.unique(head_of[(head_of >= 0) & ((load_kva > 0) | (network.buses.customers > 0))])
    ends = network.branches.from_bus[heads], network.branches.to_bus[heads]
    firsts = np.where(tree.edge[ends[0]] == heads, *ends).tolist()
    is_named = np.array([bool(cell) for cell in cells])
    above = [_named_above(tree, is_named, first) for first in firsts]
    sharing, names, named_at = Counter(above), [], []
    for head, first, upper in zip(heads.tolist(), firsts, above, strict=True):
        buses = tree.subtree(first)
        own = [*buses[is_named[buses]][:1], *[upper] * (upper >= 0 and sharing[upper] == 1)]
        main = tree.edge[buses][below_kva[tree.edge[buses]] >= MAIN_SHARE * below_kva[head]]
        names.append(cells[own[0]] if own else _breaker_name(network, main.tolist()))
        named_at += own[:1]
    twice = {name for name, count in Counter(names).items() if count > 1}
    pairs = zip(names, network.branches.ids(heads), strict=True)
    distinct = tuple(f"{name} ({head})" if name in twice else name for name, head in pairs)
    return Feeders(busbar, heads, distinct, np.array(named_at, np.int64))


def _named_above(tree: Topology, is_named: Flags, bus: int) -> int:
    while bus >= 0 and not is_named[bus]:
        bus = int(tree.parent[bus])
    return bus


def _breaker_name(network: Network, main: list[int]) -> str:
    """Return the id of the first breaker on these branches, or else of the first switch or line."""
    devices = network.devices
    rows = np.array([row for branch in main for row in devices.on(branch)])
    best = rows[(1 * devices.real[rows] + (devices.kind[rows] == BREAKER)).argmax()]
    return devices.id[best]


@lru_cache(maxsize=4)
def trunk_branches(network: Network) -> Flags:
    """Return the branches above the distribution transformers whose load switching can change.

    A network with no tie has no such branch, so there all its medium voltage counts.
    """
    low, branches = low_voltage_buses(network), network.branches
    above = ~low[branches.from_bus] & ~low[branches.to_bus] & ~network.inside_source
    found = above & ~spurs(network, State.normal(network))
    return found if (found & branches.closed & np.isfinite(network.rated_a)).any() else above


def busbars(normal: Topology) -> Flags:
    """Return the sources' buses, and those next to them that only pass power on to feeders."""
    network, parent = normal.network, normal.parent
    buses, branches, count = network.buses, network.branches, len(parent)
    fed = np.flatnonzero(parent >= 0)
    above, through = parent[fed], normal.parent_branch[fed]
    children = np.bincount(above, minlength=count)
    has_breaker = network.devices.any_on_branch(network.devices.kind == BREAKER)
    breakers = np.bincount(above, has_breaker[through], count)
    coupled = (branches.r_ohm[through] == 0) & (branches.x_ohm[through] == 0)
    z_ohm, devices = np.hypot(branches.r_ohm, branches.x_ohm)[through], network.devices
    is_short = z_ohm <= COUPLER_OHM_PER_KV2 * buses.kv[fed] ** 2
    coupled |= is_short & ~devices.any_on_branch(devices.real)[through]
    is_lead = (children[above] == 1) & ~has_breaker[through]  # A breaker begins a feeder.
    forks = (buses.p_kw[fed] == 0) & (children[fed] > 1) & (coupled | is_lead)
    transformed = (buses.kv[fed] != buses.kv[above]) & (buses.kv[fed] > 1) & (children[fed] > 0)
    could_be = _sub_transmission(network) & (parent >= 0)
    could_be[fed] |= forks | transformed | (breakers[fed] > 1)
    busbar = np.zeros(count, bool)
    busbar[network.sources.bus] = True
    for bus in normal.order[could_be[normal.order]].tolist():
        busbar[bus] = busbar[parent[bus]]
    return busbar


def _sub_transmission(network: Network) -> Flags:
    """Return the buses of the voltage levels that have no customers and feed substations."""
    kv, start, end = network.buses.kv, network.branches.from_bus, network.branches.to_bus
    same, lower = kv[start] == kv[end], np.minimum(kv[start], kv[end])
    level = label_nodes(len(kv), start[same], end[same])
    above = level[np.where(kv[start] > kv[end], start, end)]
    serves = np.r_[level[network.buses.p_kw != 0], above[~same & (lower <= LOW_VOLTAGE_KV)]]
    return np.isin(level, above[~same]) & ~np.isin(level, serves)


def feeder_heads(topology: Topology, busbar: Flags) -> Ints:
    """Return the first branch of each bus's feeder: -1 for busbars, island roots and dark buses."""
    order = topology.order
    parent = topology.parent[order]
    # Pointer jumping: each bus ends up at the nearest head above it.
    up = np.arange(len(busbar))
    up[order] = np.where((parent < 0) | busbar[parent] | busbar[order], order, parent)
    while not np.array_equal(further := up[up], up):
        up = further
    return np.where(busbar, -1, topology.parent_branch[up])
