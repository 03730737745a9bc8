"""Where the regulators and switched capacitors stand in a flow, for people and for JSON."""

from typing import Any

import numpy as np

from core.network.model import Floats, Ints, Network
from core.powerflow.result import Flow
from core.text import tr


def tap_steps(network: Network, flow: Flow | None) -> Ints:
    """Return how many steps above neutral each regulator stands."""
    step_pu = network.phase_regulators.step_pu
    ratio = flow.phases.control["position"][: len(step_pu)] if flow and flow.phases else 1
    return np.asarray(np.round((ratio - 1) / step_pu), np.int64)


def band_top_pu(network: Network) -> Floats:
    """Return the highest voltage at which each regulator rests, without line compensation."""
    units, windings = network.phase_regulators, network.phase_windings
    rated_v = 1000 * windings.kv[[windings.index[name] for name in units.winding]]
    return np.asarray((units.set_v + units.band_v / 2) * units.pt_ratio / rated_v)


def holds_forwards(flow: Flow) -> bool:
    """Return whether a regulator is held although fed forwards, as for one step of an order."""
    if not flow.phases or flow.backwards is None:
        return False
    return bool((flow.phases.control["held"][: len(flow.backwards)] > flow.backwards).any())


def taps_moved(network: Network, before: Flow | None, after: Flow | None) -> str:
    """Return where each regulator that has moved now stands, as in `reg1a +3, reg1b 0`."""
    if not (before and after and after.phases):
        return ""
    was, now = tap_steps(network, before), tap_steps(network, after)
    names = network.phase_regulators.id
    moved = np.flatnonzero(was != now).tolist()
    return ", ".join(f"{names[row]} {tap_text(now[row])}" for row in moved)


def tap_text(steps: int) -> str:
    return f"{steps:+d}".replace("-", "−") if steps else "0"


def controls_to_json(network: Network, flow: Flow) -> dict[str, Any]:
    if not flow.phases:
        return {}
    regulators, shunts = network.phase_regulators, network.phase_shunts
    steps = tap_steps(network, flow)
    taps, banks = np.split(flow.phases.control, [len(regulators)])
    return {
        "regulators": [
            {
                "id": name,
                "branch": network.branches.id[network.regulator_branch[row]],
                "ratio": float(taps["position"][row]),
                "tap": int(steps[row]),
                "held": bool(taps["held"][row]),
            }
            for row, name in enumerate(regulators.id)
        ],
        "capacitors": [
            {"id": name, "steps_on": int(position)}
            for name, position in zip(
                shunts.ids(shunts.control > 0), banks["position"], strict=True
            )
        ],
    }


def flow_warnings(network: Network, flow: Flow) -> list[str]:
    """Return warnings of controls that never settle, and of sections that nothing grounds."""
    if not flow.phases:
        return []
    shunts = network.phase_shunts
    names = (*network.phase_regulators.id, *shunts.ids(shunts.control > 0))
    hunting = [
        tr("The control '{id}' never settles; it is left where it last stood.", id=names[at])
        for at in np.flatnonzero(flow.phases.control["hunts"]).tolist()
    ]
    return hunting + network.wiring.floating()
