"""Every switching device of a network, whether a row of `switches` or a branch's own columns."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.network.columns import Flags, Floats, Ints, Named
from core.network.schema import (
    AT_BOTH,
    AT_FROM,
    AT_TO,
    BREAKER,
    DEVICE_KINDS,
    DISCONNECTOR,
    FUSE,
    NO_SWITCH,
    RECLOSER,
    ROW_KINDS,
)
from core.network.tables import Branches, Switches


@dataclass(frozen=True, eq=False)
class Devices(Named):
    """The devices, in the order of their branches, and along each from its from bus to its to bus.

    A branch with no switch has one row of kind `NO_SWITCH`, which holds its state and never moves.
    So every branch has a row, and without a `switches` table device k is branch k.
    """

    branch: Ints
    end: Ints  # AT_FROM, AT_TO, or AT_BOTH: one device that parts the branch from both its buses
    kind: Ints  # indexes `DEVICE_KINDS`
    state: Ints
    remote: Flags
    locked: Flags
    dead_only: Flags  # it may not make or break load: a disconnector, or an off-load fuse cutout
    never_trips: Flags  # it is known to stay closed through a fault
    max_a: Floats
    pickup_a: Floats
    earth_pickup_a: Floats
    breaking_ka: Floats
    row: Ints  # in the `switches` table, or -1

    @cached_property
    def index(self) -> dict[str, int]:
        """Return the row of each id. A real device goes before a switchless branch of that id."""
        rows = np.argsort(self.real, kind="stable").tolist()
        return {self.id[row]: row for row in rows}

    @property
    def closed(self) -> Flags:
        """Return the normal state, as a new array."""
        return self.state == 0

    @property
    def real(self) -> Flags:
        return self.kind != NO_SWITCH

    @property
    def protective(self) -> Flags:
        of_a_kind = (self.kind == BREAKER) | (self.kind == RECLOSER) | (self.kind == FUSE)
        return of_a_kind & ~self.never_trips

    @cached_property
    def has_pickup(self) -> Flags:
        return ~np.isnan(np.fmin(self.pickup_a, self.earth_pickup_a))

    @cached_property
    def have_settings(self) -> bool:
        """Return whether there is anything to check fault currents against."""
        return bool(self.has_pickup.any() or np.isfinite(self.breaking_ka).any())

    @cached_property
    def first(self) -> Ints:
        """Return where each branch's devices begin: those of b are `first[b]:first[b + 1]`."""
        return np.r_[0, np.cumsum(np.bincount(self.branch))].astype(np.int64)

    @cached_property
    def part_both_ends(self) -> bool:
        """Return whether every branch that is open is dead."""
        return bool((self.end == AT_BOTH).all())

    def on(self, branch: int) -> range:
        return range(self.first[branch], self.first[branch + 1])

    def all_on_branch(self, flags: Flags) -> Flags:
        """Return the branches whose devices are all marked. Given `closed`, those carry power."""
        if len(self) == len(self.first) - 1:
            return np.array(flags)
        return np.logical_and.reduceat(flags, self.first[:-1])

    def any_on_branch(self, flags: Flags) -> Flags:
        return ~self.all_on_branch(~flags)

    def joined_ends(self, closed: Flags) -> tuple[Flags, Flags]:
        """Return whether each branch is joined to its from bus, and to its to bus."""
        return (
            self.all_on_branch(closed | (self.end == AT_TO)),
            self.all_on_branch(closed | (self.end == AT_FROM)),
        )

    def open_points(self, closed: Flags, movable: Flags) -> Flags:
        """Return the devices that are open whenever their branch is.

        Those are the ones that are open now, or else the handiest on the branch: a movable one that
        can break load, by remote control if possible, and no fuse.
        """
        awkward = 8 * ~movable + 4 * self.dead_only + 2 * ~self.remote
        ranked = np.lexsort((awkward + (self.kind == FUSE), self.branch))
        chosen = ~closed
        chosen[ranked[self.first[:-1]][self.all_on_branch(closed)]] = True
        return chosen


def list_devices(branches: Branches, switches: Switches) -> Devices:
    """Return all devices. At one end of a branch, the first in `switches` is nearest to the bus."""
    own = np.flatnonzero(np.bincount(switches.branch, minlength=len(branches)) == 0)
    rows, unknown = np.arange(len(switches)), np.full(len(own), np.nan)
    kinds = np.array([DEVICE_KINDS.index(name) for name in ROW_KINDS])
    switchless = branches.switch[own] == NO_SWITCH
    kind = np.r_[branches.switch[own], kinds[switches.kind]]
    devices = Devices(
        id=(*branches.ids(own), *switches.id),
        branch=np.r_[own, switches.branch],
        end=np.r_[branches.switch_at[own] * ~switchless, switches.end + AT_FROM],
        kind=kind,
        state=np.r_[branches.state[own], switches.state],
        remote=np.r_[branches.remote[own], switches.remote],
        locked=np.r_[np.zeros(len(own), bool), switches.locked],
        dead_only=np.r_[np.zeros(len(own), bool), switches.dead_only] | (kind == DISCONNECTOR),
        never_trips=np.r_[np.zeros(len(own), bool), switches.never_trips],
        max_a=np.r_[np.full(len(own), np.inf), switches.max_a],
        pickup_a=np.r_[unknown, switches.pickup_a],
        earth_pickup_a=np.r_[unknown, switches.earth_pickup_a],
        breaking_ka=np.r_[np.full(len(own), np.inf), switches.breaking_ka],
        row=np.r_[np.full(len(own), -1), rows],
    )
    if not len(switches):
        return devices
    along = np.where(devices.end == AT_TO, -devices.row, devices.row)
    return devices.take(np.lexsort((along, devices.end, devices.branch)))
