"""A second opinion on what a step asks of a piece of equipment. A check returns its objection."""

from collections.abc import Container

import numpy as np

from core.network.model import Flags, Network
from core.network.topology import Topology
from core.outage.outage import Outage
from core.outage.safeguards import GuardKey
from core.powerflow.result import Flow
from core.switching.order.steps import Step
from core.text import tr

SAME_KVA = 1e-6


def impossible(outage: Outage, step: Step, live: Flags, guards: Container[GuardKey]) -> str:
    """Return why a generator, a block or a regulator cannot do what a step says."""
    network = outage.network
    if step.action in ("dispatch", "follow"):
        return _bad_dispatch(outage, step, live, guards)
    if step.action == "shed" and not network.block_share[network.buses.index[step.target]]:
        return tr("bus {id} has no block to shed", id=step.target)
    return _bad_tap(network, step) if step.action == "hold_tap" else ""


def _bad_dispatch(outage: Outage, step: Step, live: Flags, guards: Container[GuardKey]) -> str:
    generators = outage.network.generators
    unit = generators.index[step.target]
    kva, is_live = complex(step.p_kw or 0, step.q_kvar or 0), live[generators.bus[unit]]
    given = [0, outage.start.output_kva[unit], generators.present_kva[unit]]
    kva = given[-1] if step.follows else kva
    if (kva or step.grid_forming) and ("lock_out", step.target) in guards:
        return tr("generator {id} is locked out", id=step.target)
    if step.grid_forming:
        if is_live or not generators.grid_forming[unit]:
            return tr("generator {id} cannot start an island here", id=step.target)
    elif kva and not is_live:
        return tr("generator {id} is dispatched on a dead bus", id=step.target)
    elif all(abs(kva - known) > SAME_KVA for known in given) and not (
        generators.dispatchable[unit] and generators.can_give(unit, kva)
    ):
        return tr("generator {id} cannot give that output", id=step.target)
    return ""


def _bad_tap(network: Network, step: Step) -> str:
    table, ratio = network.phase_regulators, step.ratio or 0
    units = network.regulator_branch == network.branches.index[step.target]
    in_range = (table.min_tap - 1e-6 <= ratio) & (ratio <= table.max_tap + 1e-6)
    if units.any() and (ratio == 1 or in_range[units].all()):
        return ""
    return tr("regulator {id} has no such tap", id=step.target)


def bad_parallel(tree: Topology, flow: Flow, row: int, max_angle_deg: float) -> str:
    """Return why a branch must not close a parallel. `tree` and `flow` are from before it does."""
    network, branches = tree.network, tree.network.branches
    start, end = branches.from_bus[row], branches.to_bus[row]
    if not np.isin(tree.root[[start, end]], network.sources.bus).all():
        return tr("an island is closed onto a live section")
    turn_deg = {}
    for bus in (start, end):
        rows = tree.path_up(bus)
        downhill = tree.parent_branch[branches.to_bus[rows]] == rows
        turn_deg[bus] = np.where(downhill, -1, 1) @ branches.shift_deg[rows]
    shift, angle = (
        abs(np.angle(np.exp(1j * np.radians(near - branches.shift_deg[row] - far))))
        for near, far in ((turn_deg[start], turn_deg[end]), flow.angle_deg[[start, end]])
    )
    if shift > 1e-6:
        return tr("a parallel is closed across a phase shift")
    if np.degrees(angle) > max_angle_deg + 1e-9:
        return tr("the angle across the parallel is too large")
    return ""


def is_unbacked(outage: Outage, device: int, tree: Topology) -> bool:
    """Whether it must be operated in any order, with no load-break switch above its branch.

    Once an order is under way, a device that tripped is known only by having been closed before.
    """
    network, isolation = outage.network, outage.isolation
    has_opened = outage.home.closed[device] and not outage.start.closed[device]
    if not (isolation.cleared_by[device] or isolation.boundary[device] or has_opened):
        return False
    row, devices = network.devices.branch[device], network.devices
    ends = network.branches.from_bus[row], network.branches.to_bus[row]
    above = list({*tree.path_up(ends[0]), *tree.path_up(ends[1])} - {row})
    return not devices.any_on_branch(outage.movable & ~devices.dead_only)[above].any()
