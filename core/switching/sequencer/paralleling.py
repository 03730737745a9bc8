"""Make before break: move a piece to its new supply through a brief parallel."""

import numpy as np

from core.network.topology import Topology, trace
from core.switching.sequencer.actions import hold_for, with_taps_set
from core.switching.sequencer.jobs import Job
from core.switching.sequencer.position import Blocked, Position
from core.switching.sequencer.simulator import Simulator

NO_SHIFT_DEG = 1e-6


def through_parallel(sim: Simulator, at: Position, job: Job) -> Position:
    """Close the new supply, then open the old one."""
    old = next((row for row in at.tree.path_up(job.head) if not sim.target.closed[row]), None)
    if old is None or sim.disconnector[[old, job.device]].any():
        raise Blocked()
    parallel_angle_deg(sim, at, job.device)

    def act(at: Position) -> Position:
        at = hold_for(sim, at, at.state.changed("closed", [job.device, old], [True, False]))
        at = sim.switch(at, job.device, True, parallel_angle_deg(sim, at, job.device))
        return sim.switch(at, old, False)

    return with_taps_set(sim, at, act)


def parallel_angle_deg(sim: Simulator, at: Position, device: int) -> float:
    """Return the angle across an open device. Raises `Blocked` if it must not close a parallel."""
    roots = at.tree.root[list(sim.ends(device))]
    if roots.min() < 0 or np.isin(roots, sim.sites[at.state.forming]).any():
        raise Blocked()
    if (angle_deg := _angle_deg(sim, at, device)) > sim.options.max_angle:
        raise Blocked()
    return angle_deg


def _angle_deg(sim: Simulator, at: Position, device: int) -> float:
    """The angle is infinite if the transformers of the two sides do not match."""
    network, branches = sim.network, sim.network.branches
    row = network.devices.branch[device]
    near, far, shift_deg = branches.from_bus[row], branches.to_bus[row], branches.shift_deg[row]
    if at.flow is None:
        return np.inf
    if branches.shift_deg.any():
        tree = trace(network, at.state.closed, at.state.roots(network))
        if _wrapped(_shift_deg(tree, near) - shift_deg - _shift_deg(tree, far)) > NO_SHIFT_DEG:
            return np.inf
    return _wrapped(at.flow.angle_deg[near] - shift_deg - at.flow.angle_deg[far])


def _shift_deg(tree: Topology, bus: int) -> float:
    """Return how far the transformers between a bus and its source turn its voltage."""
    branches, total = tree.network.branches, 0.0
    for branch in tree.path_up(bus):
        downhill = tree.parent_branch[branches.to_bus[branch]] == branch
        total += -branches.shift_deg[branch] if downhill else branches.shift_deg[branch]
    return total


def _wrapped(angle_deg: float) -> float:
    return abs((float(angle_deg) + 180) % 360 - 180)
