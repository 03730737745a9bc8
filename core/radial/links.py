"""A network as searches see it, made of *links*.

A link is a branch, or a set of parallel branches, with all its devices taken as one switch.
"""

from dataclasses import dataclass, replace

import numpy as np

from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.schema import AT_BOTH, AT_FROM, AT_TO, DISCONNECTOR, LOAD_BREAK, NO_SWITCH
from core.network.tables import Branches


@dataclass(frozen=True, eq=False)
class Links:
    """The links of a network. Link k is branch k of `whole`, and device k of `network`.

    The two networks have the same buses. A branch in parallel with an earlier one is merged into
    it, and is left open with no switch. So is the branch that closes a standing mesh (its *twin*),
    and the other links of that mesh neither move nor have a rating of their own. Only then do flows
    differ from those of `whole`, so a result is always checked on `whole`.
    """

    whole: Network
    network: Network
    movable: Flags  # by link
    operations: Ints  # by link: how many devices move when it does
    leader: Ints  # by branch: the link that it moves with
    closed: Flags  # by link, in the state that the links were made in
    base: Flags  # by device: closed in that state
    points: Flags  # by device: open whenever its link is

    def to_devices(self, closed: Flags) -> Flags:
        """Return the devices that are closed when these links are."""
        moved = (closed != self.closed)[self.leader][self.whole.devices.branch]
        return self.base ^ (moved & self.points)

    def from_devices(self, closed: Flags) -> Flags:
        """Return the links that are closed when these devices are."""
        carrying = self.whole.devices.all_on_branch(closed)
        return np.bincount(self.leader, carrying, len(carrying)).astype(bool) & (
            self.movable | self.closed
        )

    def ratings_a(self, max_a: Floats) -> Floats:
        """Return the links' ratings from the branches'. Parallels share current by admittance."""
        if self.network is self.whole:
            return max_a
        merged = np.flatnonzero(np.bincount(self.leader)[self.leader] > 1)
        own, joint = _z_pu(self.whole, merged), _z_pu(self.network, self.leader[merged])
        kv, start = self.whole.buses.kv, self.whole.branches.from_bus
        turns = kv[start[merged]] / kv[start[self.leader[merged]]]
        limits = np.where(np.isinf(self.network.branches.max_a), np.inf, max_a)
        limits[merged] = np.inf
        np.minimum.at(limits, self.leader[merged], max_a[merged] * abs(own / joint) * turns)
        return limits


def make_links(
    network: Network, closed: Flags, movable: Flags, opens: Flags | None = None
) -> Links:
    """Return the links of a network in a state. `closed` and `movable` are by device.

    A mesh with a switch among the branches `opens` is left as a loop, for the search to open.
    """
    devices, branches = network.devices, network.branches
    if not len(network.switches) and not len(network.parallels.rows):
        each, one = np.arange(len(closed)), np.ones(len(closed), np.int64)
        return Links(network, network, movable, one, each, closed, closed, one > 0)
    carrying, points = devices.all_on_branch(closed), devices.open_points(closed, movable)
    parallels, leader = network.parallels, np.arange(len(branches))
    staying = carrying.copy()
    if opens is not None:
        staying[parallels.open_points(carrying, opens & devices.any_on_branch(movable))] = False
    twins = parallels.twins(staying)
    for twin, beside in twins.items():
        leader[twin] = twin if beside < 0 else beside

    def count(marked: Flags) -> Ints:
        return np.bincount(leader[devices.branch], marked & points, len(leader)).astype(np.int64)

    at_from, at_to = devices.joined_ends(~points)
    switch = np.where(count(devices.dead_only), DISCONNECTOR, LOAD_BREAK)
    switch[~devices.any_on_branch(devices.real)] = NO_SWITCH
    state, max_a = (~carrying).astype(np.int64), network.rated_a.copy()
    free = count(~movable) == 0
    if twins:
        fixed, couplers = parallels.meshed(staying), parallels.rows[: parallels.couplers]
        fixed[couplers] = parallels.looped(staying)[couplers]
        free[fixed], max_a[fixed] = False, np.inf  # The twins change what they carry.
        rows = list(twins)
        free[rows], switch[rows], state[rows] = False, NO_SWITCH, 1
    plain = replace(
        _merged(network, leader) if twins else branches,
        max_a=max_a,
        state=state,
        switch=switch,
        switch_at=np.select([at_from & ~at_to, at_to & ~at_from], [AT_TO, AT_FROM], AT_BOTH),
        remote=count(~devices.remote) == 0,
    )
    no_rows = network.switches.take(np.zeros(0, np.int64))
    searched = replace(network, branches=plain, switches=no_rows)
    links = Links(network, searched, free, count(points), leader, state == 0, closed, points)
    if twins:
        plain = replace(plain, max_a=links.ratings_a(network.rated_a))
        links = replace(links, network=replace(searched, branches=plain))
    return links


def _z_pu(network: Network, rows: Ints) -> Complexes:
    branches = network.branches
    z_ohm = branches.r_ohm[rows] + 1j * branches.x_ohm[rows]
    return np.asarray(z_ohm / network.buses.kv[branches.from_bus[rows]] ** 2, complex)


def _merged(network: Network, leader: Ints) -> Branches:
    """Return the branches, in which each leader has its parallels' admittance and mean ratio."""
    branches, kv = network.branches, network.buses.kv
    start, count = branches.from_bus, len(leader)
    rows = np.flatnonzero(np.bincount(leader)[leader] > 1)
    into, heads = leader[rows], np.unique(leader[rows])
    y = 1 / _z_pu(network, rows)
    ratio = np.where(
        kv[start[rows]] == kv[start[into]], branches.ratio[rows], 1 / branches.ratio[rows]
    )
    shunt = (branches.g_us[rows] + 1j * branches.b_us[rows]) * kv[start[rows]] ** 2
    sums = np.zeros((3, count), np.complex128)
    for total, values in zip(sums, (y, y / ratio, shunt), strict=True):
        np.add.at(total, into, values)
    y, through, shunt = sums[:, heads]
    z_ohm, y_us = kv[start[heads]] ** 2 / y, shunt / kv[start[heads]] ** 2
    new = {"r_ohm": z_ohm.real, "x_ohm": z_ohm.imag, "g_us": y_us.real, "b_us": y_us.imag}
    columns = {}
    for name, values in (new | {"ratio": abs(y / through)}).items():
        columns[name] = getattr(branches, name).copy()
        columns[name][heads] = values
    return replace(branches, **columns)
