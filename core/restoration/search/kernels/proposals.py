"""Drawing a random move, aimed at whatever breaks a limit.

A pickup that overloads a feeder is followed by moves that relieve it, which may overload the next
feeder, and so on. Plans that first move healthy load further away come from such chains.
"""

import math
from typing import Any

from core.jit import inlined
from core.restoration.search.kernels.arrays import SearchArrays, pick, uniform
from core.restoration.search.kernels.moves import (
    darken,
    dispatch,
    holds,
    near_bus,
    pick_up,
    start_island,
    toggle_shed,
    transfer,
)

AFFECTED, UNSHED, SHED, VIOLATED = range(4)
AIMED = 0.8  # the share of moves aimed at a broken limit, while there is one


@inlined
def _find(s: SearchArrays, top: int, wanted: int) -> int:
    """A random position of the wanted kind in a subtree, or -1."""
    size, found, seen = s.forest.size[top], -1, 0
    for at in range(top, top + size):
        bus = s.bus[s.forest.bus[at]]
        if wanted == VIOLATED:
            match = s.node[at].excess > 0
        elif wanted == AFFECTED:
            via = s.forest.branch[at]
            match = bus.affected and s.node[at].healthy == 0 and (via < 0 or s.branch[via].movable)
        else:
            match = bus.sheddable and bus.shed == (wanted == SHED)
        if match and not bus.dark:
            seen += 1
            if uniform(s.run[0]) * seen < 1:
                found = at
    return found


@inlined
def _trouble(s: SearchArrays) -> int:
    """A position whose subtree must lose load, or -1."""
    run, forest = s.run[0], s.forest
    share = uniform(run) * run.need
    for index in range(len(s.source)):
        source = s.source[index]
        share -= source.need
        if share < 0 and source.end_feeder > source.first_feeder:
            index = source.first_feeder + pick(run, source.end_feeder - source.first_feeder)
            return s.feeder[index].start
    for index in range(len(s.feeder) // 2):
        share -= s.feeder[index].need
        if share < 0:
            at = _find(s, s.feeder[index].start, VIOLATED)
            if at >= 0 and s.node[at].by_voltage:  # Any load on the way there pulls it down.
                stay = 0.15 * uniform(run)
                while forest.up[at] >= 0 and uniform(run) > stay:
                    at = forest.up[at]
            return at
    return -1


@inlined
def _spread(s: SearchArrays) -> float:
    chance = uniform(s.run[0])
    return 0.0 if chance < 0.45 else 1.0 if chance > 0.75 else math.sqrt(uniform(s.run[0]))


@inlined
def _switch_above(s: SearchArrays, link: int) -> int:
    """Choose the switch to open when a tie closes: the position below it, or -1."""
    run, forest, far = s.run[0], s.forest, s.grid.link_bus[link]
    at, found, total = forest.position[near_bus(s, link)], -1, 0.0
    weight, fade = 1.0, 0.4 if uniform(run) < 0.6 else 1.0
    while forest.up[at] >= 0 and not holds(s, at, far):
        branch = s.branch[forest.branch[at]]
        if branch.movable:
            chance = weight if branch.start else weight + 0.5  # Reopening a tie saves an operation.
            total += chance
            if uniform(run) * total < chance:
                found = at
            weight *= fade
        at = forest.up[at]
    return found


@inlined
def _use_tie(s: SearchArrays, top: int) -> bool:
    first = s.node[top].first_tie
    count = s.node[top + s.forest.size[top]].first_tie - first
    if count == 0:
        return False
    link = s.ties[first + pick(s.run[0], count)]
    if s.bus[s.grid.link_bus[link]].dark or s.bus[near_bus(s, link)].source >= 0:
        return False
    at = _switch_above(s, link)
    return at >= 0 and transfer(s, link, at)


@inlined
def _unit_nearby(s: SearchArrays) -> int:
    """A random generator, with a bias to those that can be dispatched on an active feeder."""
    first = pick(s.run[0], len(s.unit))
    for offset in range(len(s.unit)):
        index = (first + offset) % len(s.unit)
        bus = s.bus[s.unit[index].bus]
        if bus.dark or bus.feeder < 0:
            if offset == 0 and (s.unit[index].feeder >= 0 or not bus.dark):
                break
        elif s.unit[index].dispatchable and s.feeder[bus.feeder].active:
            return index
    return first


@inlined
def _within_limits(unit: Any, p: float, q: float) -> complex:
    """An output near p + jq that the unit's own limits allow; failing that, none."""
    if not (unit.min_p <= p <= unit.max_p and unit.min_q <= q <= unit.max_q):
        p = min(max(p, unit.min_p), unit.max_p, unit.rating)
        most_q = min(p * unit.tan_phi, math.sqrt(max(unit.rating**2 - p * p, 0.0)))
        q = min(max(q, -most_q, unit.min_q), most_q, unit.max_q)
        if p < unit.min_p or q < max(unit.min_q, -most_q):
            return 0j
    return complex(p, q)


@inlined
def _use_generator(s: SearchArrays, index: int) -> bool:
    run = s.run[0]
    unit, chance = s.unit[index], uniform(run)
    if s.bus[unit.bus].dark:
        if unit.feeder >= 0:
            start_island(s, index, _spread(s))
        return unit.feeder >= 0
    if unit.forming or not unit.dispatchable:
        return False
    output, widest = unit.present, math.atan(unit.tan_phi)
    if chance > 0.15:
        size, angle = unit.rating, 1.2 * uniform(run) - 0.1
        if chance > 0.9:
            size, angle = unit.rating * uniform(run), widest * (2.4 * uniform(run) - 1.2)
        elif chance > 0.4:
            step = uniform(run) ** 3
            size = abs(unit.output) + step * unit.rating * (uniform(run) - 0.5)
            angle = math.atan2(unit.output.imag, unit.output.real) + step * (uniform(run) - 0.5)
        size, angle = min(max(size, 0.0), unit.rating), min(max(angle, -widest), widest)
        output = _within_limits(unit, size * math.cos(angle), size * math.sin(angle))
    if output == unit.output:
        return False
    dispatch(s, index, output)
    return True


@inlined
def _tie_to_dark(s: SearchArrays, feeder: Any) -> int:
    found, seen = -1, 0
    for tie in range(s.node[feeder.start].first_tie, s.node[feeder.end].first_tie):
        if s.bus[s.grid.link_bus[s.ties[tie]]].dark:
            seen += 1
            if uniform(s.run[0]) * seen < 1:
                found = s.ties[tie]
    return found


@inlined
def propose(s: SearchArrays, may_aim: bool) -> bool:
    """Make a random move on the active feeders, unless the one drawn is not possible."""
    run = s.run[0]
    top = _trouble(s) if may_aim and run.need > 0 and uniform(run) < AIMED else -1
    aimed, feeder = top >= 0, s.feeder[s.active[pick(run, run.active)]]
    idle_island = not aimed and feeder.unit >= 0 and not s.unit[feeder.unit].forming
    if idle_island or (run.may_dispatch and uniform(run) < 0.15):
        return _use_generator(s, feeder.unit if idle_island else _unit_nearby(s))
    if not aimed:
        link = _tie_to_dark(s, feeder) if uniform(run) < 0.35 else -1
        if link >= 0:
            pick_up(s, link, _spread(s))
            return True
        top = feeder.start
    chance = uniform(run)
    if chance < 0.15:
        at = _find(s, top, AFFECTED)
        if at >= 0:
            darken(s, at)
            return True
    elif chance < 0.45 and run.may_shed:
        at = _find(s, top, UNSHED if aimed or chance < 0.19 else SHED)
        if at >= 0:
            toggle_shed(s, s.forest.bus[at])
            return True
    return _use_tie(s, top)
