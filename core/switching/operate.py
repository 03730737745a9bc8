"""Ways to operate a switch that cannot simply be operated, and to change loads and generators."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from core.network.topology import Topology
from core.switching.simulator import Blocked, Leeway, Position, Simulator
from core.text import tr

RAMP_HALVINGS = 5


def lower_end(sim: Simulator, tree: Topology, branch: int) -> int:
    near, far = sim.ends(branch)
    return far if tree.parent_branch[far] == branch else near


def devices_above(sim: Simulator, at: Position, bus: int) -> list[int]:
    """The switches that can take the supply off a bus, the nearest first."""
    return [branch for branch in sim.tree(at).path_up(bus) if sim.breaks_load[branch]]


def edge_below(
    sim: Simulator, at: Position, tree: Topology, head: int, through: Iterable[int] = ()
) -> tuple[list[int], list[int]]:
    """The buses that cannot be switched off `head`, and the closed switches just below them.

    The branches `through` count as closed, with no switch.
    """
    inside, switches, kept = {head}, [], set(through)
    for bus in tree.subtree(head)[1:].tolist():
        branch = int(tree.parent_branch[bus])
        if tree.parent[bus] not in inside:
            continue
        if branch in kept or (at.state.closed[branch] and not sim.breaks_load[branch]):
            inside.add(bus)
        elif at.state.closed[branch]:
            switches.append(branch)
    return list(inside), switches


def unload(sim: Simulator, at: Position, tree: Topology, head: int) -> Position:
    """Open the switches below `head`, if that leaves the branch above it with no current."""
    buses, switches = edge_below(sim, at, tree, head)
    if sim.incident.load_kva[buses].any():
        raise Blocked(tr("The section cannot be unloaded."))
    for branch in switches:
        at = sim.switch(at, branch, False)
    return at


def open_all(sim: Simulator, at: Position, branches: Iterable[int], hard: bool = False) -> Position:
    """Open dead switches, then live ones from the far end, so that load is dark for least time.

    A disconnector waits until it is dead. `hard` allows the same for a switch whose opening
    would break a limit.
    """
    left = sorted(branches, key=lambda branch: sim.minutes[branch])
    while left := [branch for branch in left if at.state.closed[branch]]:
        if dead := [branch for branch in left if sim.is_dead(at, branch)]:
            for branch in dead:
                at = sim.switch(at, branch, False)
            continue
        tree = sim.tree(at)
        left.sort(key=lambda branch: -tree.position[lower_end(sim, tree, branch)])
        for branch in sorted(left, key=lambda branch: bool(sim.disconnector[branch])):
            try:
                at = _cleanly(sim, at, branch)
                break
            except Blocked as error:
                refusal = error
        else:
            if not (hard or sim.leeway or sim.disconnector[left[-1]]):
                raise refusal
            at = _open_indirectly(sim, at, left[-1], refusal)
    return at


def _cleanly(sim: Simulator, at: Position, branch: int) -> Position:
    after = sim.switch(at, branch, False)
    if after.caution and after is not at.before:
        raise Blocked(after.caution)
    return after


def _open_indirectly(sim: Simulator, at: Position, branch: int, refusal: Blocked) -> Position:
    tree = sim.tree(at)
    below = lower_end(sim, tree, branch)
    if sim.disconnector[branch]:
        with suppress(Blocked):
            return _cleanly(sim, unload(sim, at, tree, below), branch)
    elif sim.leeway == Leeway.ANY:
        return sim.switch(at, branch, False)
    else:
        with suppress(Blocked):
            return sim.switch(_curtail(sim, at, tree, below), branch, False)
    for device in devices_above(sim, at, int(tree.parent[below])):
        with suppress(Blocked):
            after = sim.switch(sim.switch(at, device, False), branch, False)
            if sim.target.closed[device]:
                with suppress(Blocked):  # Otherwise it is a job like any other.
                    after = sim.switch(after, device, True)
            return after
    if sim.leeway:
        return sim.switch(at, branch, False)
    raise refusal


def _curtail(sim: Simulator, at: Position, tree: Topology, leaving: int) -> Position:
    """Stop the generators that would push the voltage up once the load at `leaving` is gone."""
    generators = sim.network.generators
    staying = tree.feeder[generators.bus] == tree.feeder[leaving]
    staying &= ~np.isin(generators.bus, tree.subtree(leaving))
    running = (at.state.output_kva != 0) & ~at.tripped & ~at.state.forming
    for unit in np.flatnonzero(staying & running & generators.dispatchable).tolist():
        at = sim.dispatch(at, unit, 0)
    return at


def units_to_dispatch(sim: Simulator, at: Position) -> list[int]:
    """Generators on live buses that are not yet at their final output."""
    state, target, sites = at.state, sim.target, sim.network.generators.bus
    differs = (state.output_kva != target.output_kva) | (at.tripped & (target.output_kva != 0))
    due = differs & at.live[sites] & sim.wanted[sites] & ~state.forming & ~target.forming
    return np.flatnonzero(due).tolist()


def adjust(sim: Simulator, at: Position, units: Iterable[int], reconnect: bool) -> Position:
    """Do the shedding and dispatch that is safe now; one change may make room for another."""
    buses = np.flatnonzero((at.state.shed != sim.target.shed) & (sim.target.shed | reconnect))
    left = [(True, bus) for bus in buses.tolist()] + [(False, unit) for unit in units]
    while left:
        refused = []
        for is_bus, row in left:
            try:
                if is_bus:
                    at = sim.shed(at, row, bool(sim.target.shed[row]))
                else:
                    at = sim.dispatch(at, row, sim.target.output_kva[row])
            except Blocked:
                refused.append((is_bus, row))
        left = refused if len(refused) < len(left) else []
    return at


def ramp(sim: Simulator, at: Position, unit: int) -> Position:
    """Take a generator as far towards its final output as the limits allow for now."""
    present = 0 if at.tripped[unit] else at.state.output_kva[unit]
    change = sim.target.output_kva[unit] - present
    best, share = None, 0.0
    for halving in range(1, RAMP_HALVINGS + 1):
        with suppress(Blocked):
            best = sim.dispatch(at, unit, present + (share + 0.5**halving) * change)
            share += 0.5**halving
    if best is None or abs(share * change) < 0.02 * sim.network.generators.max_kva[unit]:
        raise Blocked(tr("The generator cannot be ramped."))
    return best
