"""The call from the search's kernels to the per-phase estimate, and its answer to them."""

import ctypes

import numpy as np

from core.network.state import State
from core.powerflow.grid import BASE_KVA
from core.restoration.estimate.estimate import Estimate, Hour
from core.restoration.search.kernels.arrays import SearchArrays

#: What a known answer costs, in buses solved.
RECALL_WORK = 700
#: The share of moves that the balanced rule of thumb may reject unsolved.
TRUST = 0.5


class PhaseCallback:
    """Solves the state under trial phase by phase. An error is kept for `raise_any`."""

    def __init__(self, arrays: SearchArrays, estimate: Estimate, start: State) -> None:
        self.arrays, self.start_shed = arrays, start.shed
        self.hours = [Hour(0, estimate, False), *estimate.others]
        self.estimate = estimate
        self.roots = np.flatnonzero(start.source_on), len(start.source_on) + estimate.generators
        self.error: BaseException | None = None

    def attach(self) -> object:
        """Return the callback, which must be kept for as long as the arrays are searched."""
        callback = ctypes.CFUNCTYPE(ctypes.c_int64)(self._called)
        self.arrays.run["callback"] = ctypes.cast(callback, ctypes.c_void_p).value
        self.arrays.run["trust"] = TRUST
        return callback

    def raise_any(self) -> None:
        if self.error:
            raise self.error

    def _called(self) -> int:
        try:
            return self.error is None and self._answer()
        except BaseException as error:  # An interrupt too: nothing can pass through a kernel.
            self.error = error
            return False

    def _answer(self) -> bool:
        s = self.arrays
        bus, unit, run = s.bus, s.unit, s.run[0]
        found, output_kva = None, unit["output"] * BASE_KVA
        for hour in self.hours:
            if not (phases := hour.estimate.phases):
                continue
            if found:
                own_kva = hour.estimate.outage.running(hour.estimate.outage.start).output_kva
                own_kva = own_kva * ~self.estimate.off_in(hour)
                output_kva = np.where(unit["output"] == unit["present"], own_kva, output_kva)
            shed = self.start_shed if hour.is_light else bus["shed"] | self.start_shed
            asked = s.branch["closed"], shed, output_kva, unit["forming"]
            run["work"] += RECALL_WORK if phases.knows(phases.key(*asked)) else phases.size
            if (more := phases.assess(*asked)) is None or more.hunts:
                return False
            found = found.worse(more) if found else more
        if not found:
            return False
        bus["beyond"], bus["margin"], bus["short"] = (
            found.beyond_pu,
            found.margin_pu,
            found.is_short,
        )
        s.branch["loading"] = found.loading
        lost = np.where(bus["dark"], 0, found.lost)
        run["trial_lost"], run["trial_lost_kva"] = lost @ bus["value"], lost @ bus["kva"]
        s.source["supply"], unit["supply"] = (
            found.root_kva[rows] / BASE_KVA for rows in self.roots
        )
        return True
