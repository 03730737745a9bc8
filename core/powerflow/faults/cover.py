"""Which device protects each bus of a state, how well it sees a fault there, and its duty."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from core.network.model import Flags, Floats, Ints, Network
from core.network.state import State
from core.network.topology import Topology, trace
from core.powerflow.faults.currents import fault_currents, has_fault_level
from core.powerflow.faults.impedances import transforms

#: Among devices by branch: the one above goes on protecting, or nothing that the data name does.
AS_ABOVE, NOBODY = -2, -1


@dataclass(frozen=True, eq=False)
class Cover:
    guard: Ints  # by bus: the nearest device that protects it, or `NOBODY`
    fault_a: Floats  # by bus: the least fault current, as its guard sees it
    pickup_a: Floats  # by bus: the setting which that current must pass; NaN if it is not known
    to_earth: Flags  # by bus: that fault is to earth
    in_island: Flags
    duty_a: Floats  # by device: the greatest current that it may have to break

    @property
    def reach(self) -> Floats:
        """By bus: the fault current over the pickup. NaN where that is no limit."""
        return np.where(self.in_island, np.nan, self.fault_a / self.pickup_a)


def guards_by_branch(network: Network) -> Ints:
    """What protects the far bus of each branch, fed from its from bus and from its to bus.

    A device does not reach through a transformer further on: that has protection of its own.
    """
    devices = network.devices
    guards = np.tile(np.where(transforms(network), NOBODY, AS_ABOVE), (2, 1))
    rows = np.flatnonzero(devices.protective | devices.has_pickup)
    for side, order in enumerate((rows, rows[::-1])):
        # On one branch, the last device with a setting wins over those with none.
        order = order[np.argsort(devices.has_pickup[order], kind="stable")]
        guards[side, devices.branch[order]] = order
    return guards


def guards_of(tree: Topology, by_branch: Ints) -> Ints:
    """By bus, from `guards_by_branch`."""
    fed, edge = tree.edge >= 0, np.maximum(tree.edge, 0)
    if not fed.any():
        return np.full(len(fed), NOBODY)
    backwards = tree.network.branches.to_bus[edge] != np.arange(len(fed))
    own = np.where(fed, by_branch[backwards.astype(np.int64), edge], NOBODY)
    above = np.where(own == AS_ABOVE, tree.parent, np.arange(len(fed)))
    while not np.array_equal(further := above[above], above):
        above = further
    return own[above]


def fed_backwards(network: Network, state: State) -> Flags:
    """The devices that carry power the other way round than in the normal state."""
    branches, rows = network.branches, network.devices.branch
    trees = trace(network), trace(network, state.closed, state.roots(network))
    (was_down, was_up), (down, up) = (
        [tree.edge[end[rows]] == rows for end in (branches.to_bus, branches.from_bus)]
        for tree in trees
    )
    return np.asarray(was_down & up | was_up & down)


def cover_of(network: Network, state: State) -> Cover | None:
    """None if the data have no settings, or no fault level."""
    if not network.devices.have_settings:
        return None
    return _cover(_Topology(network, state.topology_key, state))


@dataclass(frozen=True)
class _Topology:
    network: Network
    key: bytes
    state: State = field(compare=False)


@lru_cache(maxsize=64)
def _cover(case: _Topology) -> Cover | None:
    network, state, devices = case.network, case.state, case.network.devices
    if not (has_fault_level(network) or state.forming.any()):
        return None
    currents = fault_currents(network, state, bool(np.isfinite(devices.breaking_ka).any()))
    tree = trace(network, state.closed, state.roots(network))
    guard, kv = guards_of(tree, guards_by_branch(network)), network.buses.kv
    pickup_a = np.where(guard == NOBODY, np.nan, devices.pickup_a[guard])
    earth_pickup_a = np.fmin(pickup_a, np.r_[devices.earth_pickup_a, np.nan][guard])
    turns = kv / kv[network.device_buses[guard]]
    # Through a transformer, an earth fault is no earth current to the device above.
    earth_pickup_a = np.where(turns == 1, earth_pickup_a, pickup_a)
    has_one_phase = currents.min_a == currents.earth_min_a
    to_earth = has_one_phase | (
        currents.earth_min_a / earth_pickup_a < np.nan_to_num(currents.min_a / pickup_a, nan=np.inf)
    )
    duty_a = np.fmax(currents.max_a, currents.earth_max_a)[network.device_buses]
    return Cover(
        guard=guard,
        fault_a=np.where(to_earth, currents.earth_min_a, currents.min_a) * turns,
        pickup_a=np.where(to_earth, earth_pickup_a, pickup_a),
        to_earth=to_earth,
        in_island=np.isin(tree.root, network.generators.bus[state.forming]),
        duty_a=np.where(state.closed, duty_a, np.nan),
    )
