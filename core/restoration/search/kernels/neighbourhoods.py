"""The steps of Cossi and Afonso's basic variable neighbourhood search (BVNS)."""

import math

from core.jit import inner, kernel
from core.restoration.search.kernels.archive import SPARE, load, offer, save
from core.restoration.search.kernels.arrays import SavedStates, SearchArrays, pick, uniform
from core.restoration.search.kernels.changes import finish, goal
from core.restoration.search.kernels.feeders import attempt, make_room
from core.restoration.search.kernels.genetic import Genetic, penalised, shed_to_fit
from core.restoration.search.kernels.moves import (
    darken,
    holds,
    near_bus,
    pick_up,
    toggle_shed,
    transfer,
)


@inner
def _prune_at(s: SearchArrays, link: int, change_ancestor: bool) -> int:
    """PAO prunes at the first switch above the tie, CAO at a random one further up."""
    at, found, seen = s.forest.position[near_bus(s, link)], -1, 0
    while s.forest.up[at] >= 0 and not holds(s, at, s.grid.link_bus[link]):
        if s.branch[s.forest.branch[at]].movable:
            if seen == 0 or (change_ancestor and uniform(s.run[0]) * seen < 1):
                found = at
            seen += 1
        at = s.forest.up[at]
    return found


@inner
def _is_live_tie(s: SearchArrays, link: int) -> bool:
    branch, near = s.branch[s.grid.link_branch[link]], s.bus[near_bus(s, link)]
    return branch.movable and not branch.closed and not near.dark


@inner
def _judge(s: SearchArrays, store: SavedStates, ga: Genetic, ceiling: float) -> float:
    """Solve the move under trial with nothing shed, then shed if it helps. Return its fitness."""
    run = s.run[0]
    for bus in range(len(s.bus) if run.shed_count else 0):
        if s.bus[bus].shed:
            toggle_shed(s, bus)
    if goal(run) >= ceiling:  # No shedding can make it cheaper.
        finish(s, False)
        return math.inf
    if not attempt(s, math.inf, False):
        return math.inf
    offer(s, store)
    if run.need > 0 and run.may_shed:
        shed_to_fit(s, store, ga)
    return penalised(s)


@kernel
def shake(s: SearchArrays, store: SavedStates, ga: Genetic, prunes: int, pao_share: float) -> float:
    """Make `prunes` random moves near the faults; with none, reconnect all at random instead."""
    run, wanted = s.run[0], prunes if prunes else s.run[0].focus
    for _ in range(20 * wanted):
        make_room(s)
        link = s.focus[pick(run, run.focus)]
        if prunes == 0:
            if _is_live_tie(s, link) and s.bus[s.grid.link_bus[link]].dark:
                pick_up(s, link, 1.0)
                attempt(s, math.inf, False)
            continue
        feeder = s.feeder[s.active[pick(run, run.active)]]
        first, end = s.node[feeder.start].first_tie, s.node[feeder.end].first_tie
        link = s.ties[first + pick(run, end - first)]
        if (
            end == first
            or s.bus[near_bus(s, link)].source >= 0
            or s.bus[s.grid.link_bus[link]].dark
        ):
            continue
        at = _prune_at(s, link, uniform(run) > pao_share)
        if at >= 0 and transfer(s, link, at) and attempt(s, math.inf, False):
            if not s.feeder[s.touched[0]].active:  # Later prunes may reach its neighbours.
                s.feeder[s.touched[0]].active, s.active[run.active] = True, s.touched[0]
                run.active += 1
            wanted -= 1
            if wanted == 0:
                break
    make_room(s)
    fitness = _judge(s, store, ga, math.inf)
    save(s, store, SPARE)
    return fitness


@kernel
def try_neighbours(
    s: SearchArrays, store: SavedStates, ga: Genetic, link: int, fitness: float
) -> float:
    """Apply PAO at one switch of an affected section, and keep it in `SPARE` if it is fitter."""
    make_room(s)
    branch, near, far = s.grid.link_branch[link], near_bus(s, link), s.grid.link_bus[link]
    at = s.forest.position[far]
    if s.branch[branch].closed:
        if s.bus[far].dark or s.forest.branch[at] != branch or s.node[at].healthy > 0:
            return fitness
        darken(s, at)
    elif s.bus[near].dark:
        return fitness
    elif s.bus[far].dark:
        pick_up(s, link, 0.0)
    else:
        back = s.grid.first_link[far]
        while s.grid.link_branch[back] != branch:
            back += 1
        at = _prune_at(s, back, False)
        if at < 0 or not transfer(s, back, at):
            return fitness
    found = _judge(s, store, ga, fitness)
    if found < fitness - s.run[0].epsilon:
        save(s, store, SPARE)
        return found
    if found < math.inf:
        load(s, store, SPARE)
    return fitness
