"""The capacity that is kept free for customers whom another incident has yet to switch back on."""

from dataclasses import dataclass, replace

import numpy as np

from core.network.model import Floats
from core.powerflow.limits import Limits
from core.powerflow.result import Flow


@dataclass(frozen=True, eq=False)
class Headroom:
    i_a: Floats  # by branch
    v_pu: Floats  # by bus
    source_kva: Floats

    @classmethod
    def between(cls, now: Flow, then: Flow) -> "Headroom":
        """Return what the flow `then` takes beyond the flow `now`."""
        more = then.i_a - now.i_a, now.v_pu - then.v_pu, abs(then.source_kva) - abs(now.source_kva)
        return cls(*(np.fmax(each, 0) for each in more))

    def taken_from(self, limits: Limits) -> Limits:
        """Limits may be by phase or by hour too, which is their second axis."""
        return replace(
            limits,
            max_a=np.maximum(limits.max_a.T - self.i_a, 0).T,
            pickup_a=np.maximum(np.transpose(limits.pickup_a) - self.i_a, 0).T,
            emergency_a=np.where(self.i_a > 0, 0, limits.emergency_a),
            v_min_pu=(limits.v_min_pu.T + self.v_pu).T,
            source_kva=np.maximum(limits.source_kva.T - self.source_kva, 0).T,
        )
