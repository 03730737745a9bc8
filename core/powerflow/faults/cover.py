"""Which device protects each bus of a state, how well it sees a fault there, and its duty."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.network.model import Flags, Ints, Network
from core.network.state import State
from core.network.switched import Switched
from core.network.topology import Topology, components, trace
from core.powerflow.faults.currents import fault_currents, has_fault_level
from core.powerflow.faults.impedances import transforms
from core.powerflow.result import Cover

#: In place of a device: the one further up protects here too, or none that the data name does.
AS_ABOVE, NOBODY = -2, -1


def guards_by_branch(network: Network) -> Ints:
    """Return the device that protects the far bus of each branch, which is that bus's *guard*.

    The first row holds while the branch is fed from its from bus, and the second from its to bus. A
    device does not reach through a transformer further on, which has protection of its own.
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
    """Return each bus's guard in a topology. `by_branch` comes from `guards_by_branch`."""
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
    """Mark the devices that are fed from the other side than in the normal state."""
    branches, rows = network.branches, network.devices.branch
    trees = trace(network), trace(network, state.closed, state.roots(network))
    (was_down, was_up), (down, up) = (
        [tree.edge[end[rows]] == rows for end in (branches.to_bus, branches.from_bus)]
        for tree in trees
    )
    return np.asarray(was_down & up | was_up & down)


def cover_of(network: Network, state: State) -> Cover | None:
    """Return a state's cover, or None if the data have no settings or no fault level."""
    if not network.devices.have_settings:
        return None
    return _cover(Switched(network, state.topology_key, state))


@lru_cache(maxsize=64)
def _cover(case: Switched) -> Cover | None:
    network, state, devices = case.network, case.state, case.network.devices
    if not (has_fault_level(network) or state.forming.any()):
        return None
    found = _as_if_radial(network, state)
    carrying = devices.all_on_branch(state.closed)
    ways = network.parallels.looped(carrying)[devices.branch] & devices.has_pickup
    return _in_loops(network, state, found, ways) if ways.any() else found


def _in_loops(network: Network, state: State, found: Cover, ways: Flags) -> Cover:
    """Return the cover where several devices, among `ways`, feed one protected zone.

    They share a fault's current, so one of them is sure to pick up only if it passes the sum of
    their pickups. Once one has tripped, the others must see what is left.
    """
    devices, branches = network.devices, network.branches
    zone = components(network, state.closed & ~(devices.protective | devices.has_pickup))
    shared, rows = np.r_[ways, False][found.guard], np.flatnonzero(ways).tolist()
    sides = zone[branches.from_bus[devices.branch]], zone[branches.to_bus[devices.branch]]
    beside = {row: shared & ((zone == sides[0][row]) | (zone == sides[1][row])) for row in rows}
    level_kv = network.buses.kv[network.device_buses]
    earth_a, others_a = np.fmin(devices.pickup_a, devices.earth_pickup_a), np.zeros(len(zone))
    for row, buses in beside.items():
        pickup_a = np.nan_to_num(np.where(found.to_earth, earth_a[row], devices.pickup_a[row]))
        is_other = buses & (found.guard != row)
        others_a += is_other * pickup_a * level_kv[row] / level_kv[found.guard]
    share = np.nan_to_num(1 / (1 + others_a / found.pickup_a), nan=1.0)
    found = replace(found, fault_a=found.fault_a * share)
    for row, buses in beside.items():
        alone = _as_if_radial(network, state.changed("closed", row, False), greatest=False)
        is_worse = buses & (alone.reach < found.reach)
        names = ("guard", "fault_a", "pickup_a", "to_earth")
        worst = {n: np.where(is_worse, getattr(alone, n), getattr(found, n)) for n in names}
        found = replace(found, **worst)
    return found


def _as_if_radial(network: Network, state: State, greatest: bool = True) -> Cover:
    """Return the cover if the device on the shortest way to a source carries all the current."""
    devices = network.devices
    currents = fault_currents(
        network, state, greatest and bool(np.isfinite(devices.breaking_ka).any())
    )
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
