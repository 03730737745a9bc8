"""Removing needless operations, shedding and dispatch from a valid state."""

from typing import Any

from core.jit import inlined, inner, kernel
from core.restoration.search.kernels.archive import SCRATCH, offer, save
from core.restoration.search.kernels.arrays import SavedStates, SearchArrays
from core.restoration.search.kernels.changes import cost, finish, goal
from core.restoration.search.kernels.feeders import attempt, make_room
from core.restoration.search.kernels.moves import (
    darken,
    dispatch,
    holds,
    near_bus,
    pick_up,
    toggle_shed,
    transfer,
)


@inner
def _is_leaner(run: Any, before: Any) -> bool:
    """Whether a move loses nothing and saves something."""
    effort = run.operations + run.units + run.shed_count
    return (
        cost(run) <= before.cost + run.epsilon
        and run.unserved_kva <= before.unserved_kva + run.epsilon
        and run.operations <= before.operations
        and (
            effort < before.operations + before.units + before.shed_count
            or run.unserved_kva < before.unserved_kva - run.epsilon
        )
    )


@inlined
def _undo(s: SearchArrays, item: int, way: int) -> bool:
    """Undo a generator's, a block's or a link's change, in its `way`-th way if it has one."""
    forest, bus, link = s.forest, item - len(s.unit), item - len(s.unit) - len(s.bus)
    if bus < 0:
        unit = s.unit[item]
        if way > 0 or unit.output == unit.present or not unit.dispatchable:
            return False
        dispatch(s, item, unit.present)
        return True
    if link < 0:
        if way > 0 or not s.bus[bus].shed:
            return False
        toggle_shed(s, bus)
        return True
    branch, near, far = s.grid.link_branch[link], near_bus(s, link), s.grid.link_bus[link]
    switch = s.branch[branch]
    if switch.closed == switch.start or not switch.movable or s.bus[near].dark:
        return False
    if switch.closed:
        at = forest.position[far]
        if way > 0 or s.bus[far].source >= 0 or forest.branch[at] != branch or s.node[at].healthy:
            return False
        darken(s, at)
        return True
    if s.bus[far].dark:
        if way < 2:
            pick_up(s, link, 1.0 - way)
        return way < 2
    at = forest.position[near]
    while s.bus[near].source < 0 and forest.up[at] >= 0 and not holds(s, at, far):
        way -= s.branch[forest.branch[at]].movable and not s.branch[forest.branch[at]].start
        if way < 0:
            return transfer(s, link, at)
        at = forest.up[at]
    return False


@kernel
def tidy(s: SearchArrays, store: SavedStates) -> None:
    """Improve the current state until no single undoing helps, and archive it."""
    run, gained = s.run[0], True
    while gained:
        gained = False
        save(s, store, SCRATCH)
        make_room(s)
        for item in range(len(s.unit) + len(s.bus) + len(s.grid.link_bus)):
            way = 0
            while _undo(s, item, way):
                way += 1
                if not _is_leaner(run, store.entry[SCRATCH]):
                    finish(s, False)
                elif attempt(s, goal(run), True):
                    gained = True
                    save(s, store, SCRATCH)
                    make_room(s)
                    break
    offer(s, store)
