"""Removing needless operations, shedding and dispatch from a valid state."""

from core.jit import inner, kernel
from core.restoration.kernels.archive import load, offer, save
from core.restoration.kernels.changes import cost, finish, goal
from core.restoration.kernels.feeders import attempt, make_room, touch_rough
from core.restoration.kernels.moves import (
    darken,
    dispatch,
    holds,
    near_bus,
    pick_up,
    toggle_shed,
    transfer,
)
from core.restoration.kernels.space import Space, Store


@inner
def _keep_if_leaner(s: Space, store: Store, row: int) -> bool:
    """Keep the move under trial if it is valid, loses nothing against `row`, and saves something."""
    run, entry = s.run[0], store.entry[row]
    effort = run.operations + run.units + run.shed_count
    leaner = (
        cost(run) <= entry.cost + run.epsilon
        and run.unserved_kva <= entry.unserved_kva + run.epsilon
        and run.operations <= entry.operations
        and (
            effort < entry.operations + entry.units + entry.shed_count
            or run.unserved_kva < entry.unserved_kva - run.epsilon
        )
    )
    if not leaner:
        finish(s, False)
        return False
    touch_rough(s)
    kept = attempt(s, goal(run), True)
    if kept:
        save(s, store, row)
        offer(s, store)
    make_room(s)
    return kept


@inner
def _undo_switch(s: Space, store: Store, row: int, link: int) -> bool:
    """Try to put back the switch on a link that leaves a supplied bus."""
    forest, branch, far = s.forest, s.grid.link_branch[link], s.grid.link_bus[link]
    at = forest.position[far if s.branch[branch].closed else near_bus(s, link)]
    if s.branch[branch].closed:
        if s.bus[far].source >= 0 or forest.branch[at] != branch or s.node[at].healthy > 0:
            return False
        darken(s, at)
        return _keep_if_leaner(s, store, row)
    if s.bus[far].dark:
        for spread in (1.0, 0.0):
            pick_up(s, link, spread)
            if _keep_if_leaner(s, store, row):
                return True
        return False
    bus = near_bus(s, link)
    while s.bus[bus].source < 0 and forest.up[at] >= 0 and not holds(s, at, far):
        tie = not s.branch[forest.branch[at]].start
        if tie and transfer(s, link, at) and _keep_if_leaner(s, store, row):
            return True
        bus = forest.bus[forest.up[forest.position[bus]]]  # Positions shift as room is made.
        at = forest.position[bus]
    return False


@kernel
def tidy(s: Space, store: Store, row: int) -> None:
    """Improve the state in a scratch row until no single undoing helps, and archive it."""
    gained = load(s, store, row)
    save(s, store, row)
    offer(s, store)
    make_room(s)
    while gained:
        gained = False
        for index in range(len(s.unit)):
            if s.unit[index].output != s.unit[index].present:
                dispatch(s, index, s.unit[index].present)
                gained |= _keep_if_leaner(s, store, row)
        for index in range(len(s.bus)):
            if s.bus[index].shed:
                toggle_shed(s, index)
                gained |= _keep_if_leaner(s, store, row)
        for link in range(len(s.grid.link_bus)):
            branch = s.branch[s.grid.link_branch[link]]
            if branch.closed != branch.start and not s.bus[near_bus(s, link)].dark:
                gained |= _undo_switch(s, store, row, link)
