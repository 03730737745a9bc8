"""The pickups with which a state that only its protection forbids would be allowed."""

import math
from collections.abc import Sequence

import numpy as np

from core.network.model import Floats
from core.network.state import State
from core.outage.outage import Outage
from core.powerflow.faults.cover import cover_of
from core.powerflow.limits import Violation
from core.restoration.result import Setting


def settings_for(
    outage: Outage, state: State, broken: Sequence[Violation], load_a: Floats, margin: float
) -> tuple[Setting, ...]:
    """Empty if any other limit is `broken`, or if no pickup lies between load and fault."""
    if any(each.kind not in ("reach", "pickup") for each in broken):
        return ()
    network, found = outage.network, []
    devices, cover = network.devices, cover_of(network, state)
    load_a = np.maximum(load_a, outage.normal_flow.i_a)
    for name in dict.fromkeys(each.device or each.element for each in broken):
        row = devices.index[name]
        least_a = math.floor(load_a[devices.branch[row]] / network.device_turns[row]) + 1
        most_a, earth = None, False
        if cover and (own := (cover.guard == row) & ~np.isnan(cover.reach)).any():
            # A bus that was short of reach already asks for no more than it had.
            needs = np.minimum(np.asarray(outage.limits.reach), margin).clip(1e-9)
            most_a = math.floor((cover.fault_a / needs)[own].min())
            short = own & (cover.reach < needs)
            earth = short.any() and (cover.pickup_a[short] == devices.earth_pickup_a[row]).all()
        if not earth and most_a is not None and most_a < least_a:
            return ()
        found.append(Setting(name, 0 if earth else least_a, most_a, bool(earth)))
    return tuple(found)
