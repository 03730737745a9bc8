"""The power flow of one state, on either model."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from core.network.model import Complexes, Flags, Floats, Ints

if TYPE_CHECKING:
    from core.powerflow.faults.cover import Cover
    from core.powerflow.phases.solver import Phases


@dataclass(frozen=True, eq=False)
class Flow:
    """Per phase, a bus has its lowest phase (see `Phases.judged_pu`) and a branch its highest."""

    supplied: Flags  # by bus: joined to a source, in some phase
    v_pu: Floats  # by bus; NaN if it is dark
    angle_deg: Floats  # by bus, with phase shifts
    i_a: Floats  # by branch: the larger end's, referred to the from side
    inflow_kva: Complexes  # by bus, if balanced: what it and all below it draw
    source_kva: Complexes  # by source
    island_kva: Complexes  # by generator; 0 unless it forms an island
    loss_kw: float
    phases: "Phases | None" = None
    feeding: Ints | None = None  # by bus, if per phase: the branch that feeds it, or -1
    backwards: Flags | None = None  # by regulator: it must be held, as it is fed backwards
    sudden: "Flow | None" = None  # the same state before the controls reacted, if asked for
    cover: "Cover | None" = None  # if the data have settings and a fault level

    @property
    def served(self) -> Floats:
        """By bus: the share of its load that has supply."""
        return self.phases.served if self.phases else self.supplied.astype(np.float64)

    @property
    def v_min_pu(self) -> float:
        """0 if nothing is supplied."""
        return float(np.nan_to_num(np.fmin.reduce(self.v_pu)))

    @property
    def v_min_phase(self) -> str:
        return self.lowest_phase(int(np.nan_to_num(self.v_pu, nan=np.inf).argmin()))

    def lowest_phase(self, bus: int) -> str:
        """Its letter; empty on the balanced model."""
        if not self.phases or np.isnan(self.v_pu[bus]):
            return ""
        return "abc"[np.nanargmin(self.phases.judged_pu[bus])]

    def highest_phase(self, branch: int) -> str:
        return "abc"[self.phases.i_a[branch].argmax()] if self.phases and self.i_a[branch] else ""
