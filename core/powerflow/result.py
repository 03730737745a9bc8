"""The power flow of one state, on either model."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.network.model import Complexes, Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Phases:
    """A flow phase by phase. Arrays by bus and phase are NaN where it is dead or missing."""

    v_pu: Floats  # to ground
    judged_pu: Floats  # against `Wiring.reference`
    i_a: Floats  # by branch and phase: at its from end, or at either end of a line
    served: Floats  # by bus: the share of its load that has all its phases
    short: Flags  # by bus: something there has some of its phases, but not all
    control: NDArray[Any]
    root_kva: Complexes  # by source, then by generator
    loss_kw: float
    volts: Complexes  # by node of the `Wiring`


@dataclass(frozen=True, eq=False)
class Cover:
    """The *cover* of a state: which device protects each bus, and how well it sees a fault."""

    guard: Ints  # by bus: the nearest device that protects it, or `NOBODY`
    fault_a: Floats  # by bus: the least fault current, as its guard sees it
    pickup_a: Floats  # by bus: the setting which that current must pass; NaN if it is not known
    to_earth: Flags  # by bus: that fault is to earth
    in_island: Flags
    duty_a: Floats  # by device: the greatest current that it may have to break

    @property
    def reach(self) -> Floats:
        """Return each bus's fault current over its pickup, or NaN where that is no limit."""
        return np.where(self.in_island, np.nan, self.fault_a / self.pickup_a)


@dataclass(frozen=True, eq=False)
class Flow:
    """A solved power flow.

    Per phase, a bus is given at its lowest phase (see `Phases.judged_pu`), and a branch at its
    highest.
    """

    supplied: Flags  # by bus: joined to a source, in some phase
    v_pu: Floats  # by bus; NaN if it is dark
    angle_deg: Floats  # by bus, with phase shifts
    i_a: Floats  # by branch: the larger end's, referred to the from side
    inflow_kva: Complexes  # by bus, if balanced: what it and all below it draw
    source_kva: Complexes  # by source
    island_kva: Complexes  # by generator; 0 unless it forms an island
    loss_kw: float
    phases: Phases | None = None
    feeding: Ints | None = None  # by bus, if per phase: the branch that feeds it, or -1
    backwards: Flags | None = None  # by regulator: it must be held, as it is fed backwards
    sudden: "Flow | None" = None  # the same state before the controls reacted, if asked for
    cover: Cover | None = None  # if the data have settings and a fault level

    @property
    def served(self) -> Floats:
        """Return the share of each bus's load that has supply."""
        return self.phases.served if self.phases else self.supplied.astype(np.float64)

    @property
    def v_min_pu(self) -> float:
        """Return the lowest voltage, or 0 if nothing is supplied."""
        return float(np.nan_to_num(np.fmin.reduce(self.v_pu)))

    @property
    def v_min_phase(self) -> str:
        return self.lowest_phase(int(np.nan_to_num(self.v_pu, nan=np.inf).argmin()))

    def lowest_phase(self, bus: int) -> str:
        """Return the letter of a bus's lowest phase. It is empty on the balanced model."""
        if not self.phases or np.isnan(self.v_pu[bus]):
            return ""
        return "abc"[np.nanargmin(self.phases.judged_pu[bus])]

    def highest_phase(self, branch: int) -> str:
        return "abc"[self.phases.i_a[branch].argmax()] if self.phases and self.i_a[branch] else ""
