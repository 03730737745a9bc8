"""The moves. Each leaves a radial state, and an estimate of how it changes `need`.

Switches between two dark buses always rest where they started, so none is operated for nothing.
"""

import math

from core.jit import inlined, inner
from core.powerflow.sweep import abs2
from core.restoration.search.kernels.arrays import SearchArrays, uniform
from core.restoration.search.kernels.changes import (
    FORMING,
    OUTPUT,
    SHED,
    SUPPLY,
    SWITCH,
    change,
    touch,
)

#: Estimates lean to the hopeful side by this share, so that they seldom reject a good move.
CAUTION = 0.9


@inlined
def near_bus(s: SearchArrays, link: int) -> int:
    branch = s.grid.link_branch[link]
    return s.grid.from_bus[branch] + s.grid.to_bus[branch] - s.grid.link_bus[link]


@inlined
def feeder_through(s: SearchArrays, bus: int, branch: int) -> int:
    """The feeder that a load joins if it is fed from a supplied bus through a branch."""
    return s.branch[branch].feeder if s.bus[bus].source >= 0 else s.bus[bus].feeder


@inlined
def holds(s: SearchArrays, top: int, bus: int) -> bool:
    """Whether a supplied bus lies in the subtree at a position."""
    return s.bus[bus].source < 0 and top <= s.forest.position[bus] < top + s.forest.size[top]


@inner
def _need_with(s: SearchArrays, bus: int, branch: int, current: complex, moved: int) -> float:
    """Estimate a feeder's need if it also carries `current` from `bus` through `branch`.

    `moved` is the position that the load comes from (-1 if dark): above it nothing changes.
    """
    forest, feeder = s.forest, s.feeder[feeder_through(s, bus, branch)]
    current *= CAUTION
    need = math.sqrt(abs2(current)) - s.branch[branch].cap
    at = fork = forest.position[bus] if s.bus[bus].source < 0 else feeder.start
    while fork > feeder.start and not fork <= moved < fork + forest.size[fork]:
        fork = forest.up[fork]
    while at != fork:
        cap, squared = s.branch[forest.branch[at]].cap, abs2(forest.j[at] + current)
        if squared > cap * cap:
            need = max(need, math.sqrt(squared) - cap)
        drop = ((s.node[at].path_z - s.node[fork].path_z) * current).real
        need = max(need, (drop - s.node[at].margin) / feeder.most_drop)
        at = forest.up[at]
    return max(need, 0.0)


@inner
def transfer(s: SearchArrays, link: int, top: int) -> bool:
    """Open the switch above position `top` and feed its subtree through the tie `link`.

    This is the paper's PAO when the tie leaves the subtree's root, and CAO otherwise.
    """
    run, branch, bus = s.run[0], s.grid.link_branch[link], s.grid.link_bus[link]
    giver, taker = s.bus[s.forest.bus[top]].feeder, feeder_through(s, bus, branch)
    if s.feeder[taker].unit >= 0 and s.node[top].healthy > 0:
        return False
    current = s.forest.j[top]
    added = _need_with(s, bus, branch, current, top) - s.feeder[taker].need
    relief = min(s.feeder[giver].need + run.source_need, 1.5 * math.sqrt(abs2(current)))
    run.estimate = added - run.source_need if giver == taker else max(added, 0.0) - relief
    change(s, SWITCH, branch, 0j)
    change(s, SWITCH, s.forest.branch[top], 0j)
    touch(s, taker)
    touch(s, giver)
    return True


@inner
def _energise(s: SearchArrays, bus: int, via: int, spread: float) -> complex:
    """Supply a dark bus and what hangs on it, passing each closed switch with chance `spread`."""
    grid, stack, top, load = s.grid, s.forest.stack, 0, 0j
    while True:
        change(s, SUPPLY, bus, 0j)
        load += s.load[bus] + grid.bus_y[bus].conjugate()
        for link in range(grid.first_link[bus], grid.first_link[bus + 1]):
            branch = grid.link_branch[link]
            if branch != via and s.branch[branch].closed:
                if s.branch[branch].movable and uniform(s.run[0]) > spread:
                    change(s, SWITCH, branch, 0j)
                else:
                    stack[top] = link
                    top += 1
        if top == 0:
            return load
        top -= 1
        bus, via = grid.link_bus[stack[top]], grid.link_branch[stack[top]]


@inner
def pick_up(s: SearchArrays, link: int, spread: float) -> None:
    """Close the switch on a link from a supplied bus to a dark one."""
    branch, bus = s.grid.link_branch[link], near_bus(s, link)
    taker = feeder_through(s, bus, branch)
    change(s, SWITCH, branch, 0j)
    load = _energise(s, s.grid.link_bus[link], branch, spread)
    need = _need_with(s, bus, branch, load.conjugate(), -1)
    s.run[0].estimate = need - s.feeder[taker].need - s.run[0].source_need
    touch(s, taker)


@inner
def start_island(s: SearchArrays, unit: int, spread: float) -> None:
    change(s, FORMING, unit, 0j)
    _energise(s, s.unit[unit].bus, -1, spread)
    touch(s, s.unit[unit].feeder)


@inner
def darken(s: SearchArrays, top: int) -> None:
    """Cut off a subtree that holds no healthy bus, or stop the island rooted there."""
    grid, forest = s.grid, s.forest
    touch(s, s.bus[forest.bus[top]].feeder)
    if forest.branch[top] >= 0:
        change(s, SWITCH, forest.branch[top], 0j)
    for at in range(top, top + forest.size[top]):
        bus = forest.bus[at]
        change(s, SUPPLY, bus, 0j)
        if s.bus[bus].shed:
            change(s, SHED, bus, 0j)
        for index in range(len(s.unit) if s.bus[bus].has_unit else 0):
            if s.unit[index].bus == bus:
                change(
                    s, FORMING if s.unit[index].forming else OUTPUT, index, s.unit[index].present
                )
        for link in range(grid.first_link[bus], grid.first_link[bus + 1]):
            branch = s.branch[grid.link_branch[link]]
            if s.bus[grid.link_bus[link]].dark and branch.closed != branch.start:
                change(s, SWITCH, grid.link_branch[link], 0j)


@inner
def toggle_shed(s: SearchArrays, bus: int) -> None:
    change(s, SHED, bus, 0j)
    touch(s, s.bus[bus].feeder)
    state, feeder = s.bus[bus], s.bus[bus].feeder
    if not state.shed and feeder >= 0 and s.forest.branch[s.forest.position[bus]] >= 0:
        via = s.forest.branch[s.forest.position[bus]]
        need = _need_with(s, bus, via, state.block.conjugate(), -1)
        s.run[0].estimate = need - s.feeder[feeder].need - s.run[0].source_need


@inner
def dispatch(s: SearchArrays, unit: int, output: complex) -> None:
    change(s, OUTPUT, unit, output)
    touch(s, s.bus[s.unit[unit].bus].feeder)
