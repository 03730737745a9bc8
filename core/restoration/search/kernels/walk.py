"""The annealed walk: a chain of short episodes, each a shake followed by a local search.

An episode starts on one feeder near the faults and forces a move or two, which may not be undone
for a while. It then searches on the feeders that it has touched, crossing invalid states under a
penalty that rises while a limit is broken. Its best valid state starts the next episode if it is
better, or, with a chance that falls as the walk cools, if it is not.
"""

import math
from typing import Any

from core.jit import Records, inlined, kernel
from core.restoration.search.kernels.archive import SCRATCH, SPARE, change_to, offer, save
from core.restoration.search.kernels.arrays import SavedStates, SearchArrays, pick, uniform
from core.restoration.search.kernels.changes import SHED, SWITCH, cost, finish, goal, touch
from core.restoration.search.kernels.feeders import attempt, make_room
from core.restoration.search.kernels.moves import feeder_through, near_bus
from core.restoration.search.kernels.proposals import propose
from core.restoration.search.kernels.timetable import delay_cost

HOP = 0.25  # the chance that an episode starts one feeder further from the faults
MOST_SHAKES = 2
HELD = 0.25  # the share of an episode for which a shake is not undone
MOVE_WORK = 8  # drawing a move takes about as long as solving this many buses


@inlined
def _activate(s: SearchArrays, feeder: int) -> None:
    if not s.feeder[feeder].active:
        s.feeder[feeder].active = True
        s.active[s.run[0].active] = feeder
        s.run[0].active += 1


@inlined
def _first_feeder(s: SearchArrays) -> int:
    """Return a feeder beside the buses in focus, a neighbour of one, or an island; else -1."""
    run, found, seen = s.run[0], -1, 0
    for at in range(run.focus + len(s.unit) * run.may_dispatch):
        if at >= run.focus:
            feeder = s.unit[at - run.focus].feeder
        elif s.bus[near_bus(s, s.focus[at])].dark:
            continue
        else:
            feeder = feeder_through(s, near_bus(s, s.focus[at]), s.grid.link_branch[s.focus[at]])
        seen += feeder >= 0
        if feeder >= 0 and uniform(run) * seen < 1:
            found = feeder
    while found >= 0 and uniform(run) < HOP:
        first, end = s.node[s.feeder[found].start].first_tie, s.node[s.feeder[found].end].first_tie
        link = s.ties[first + pick(run, end - first)]
        if end > first and not s.bus[s.grid.link_bus[link]].dark:
            found = feeder_through(s, s.grid.link_bus[link], s.grid.link_branch[link])
    return found


@inlined
def _undoes_a_shake(s: SearchArrays) -> bool:
    for at in range(s.run[0].changes):
        kind, index = s.change[at].kind, s.change[at].index
        if kind == SWITCH and s.branch[index].tabu > s.run[0].step:
            return True
        if kind == SHED and s.bus[index].tabu > s.run[0].step:
            return True
    return False


@inlined
def _hold(s: SearchArrays, steps: int) -> None:
    """Forbid undoing the move just made."""
    if s.change[0].kind == SWITCH:
        s.branch[s.change[0].index].tabu = s.run[0].step + steps
    elif s.change[0].kind == SHED:
        s.bus[s.change[0].index].tabu = s.run[0].step + steps


@inlined
def _merit(run: Any) -> float:
    """What decides between valid states. A price on minutes only steers towards the least timed."""
    return cost(run) + run.delay if run.per_minute > 0 else goal(run)


@inlined
def _episode(s: SearchArrays, store: SavedStates, plan: Any) -> float:
    """Save the best valid state other than the first in `SPARE`, and return its merit."""
    run, temperature, record = s.run[0], plan.hot, math.inf
    shakes, signature, units = 1 + pick(run, MOST_SHAKES), run.signature, run.units
    run.penalty = plan.first_penalty
    run.step += plan.moves
    for _ in range(plan.moves):
        make_room(s)
        run.step += 1
        ceiling = goal(run) + run.penalty * run.need - temperature * math.log(uniform(run))
        ceiling, moved = math.inf if shakes else ceiling, propose(s, shakes == 0)
        hoped = goal(run) + run.penalty * max(run.need + run.estimate, 0.0)
        touched = run.touched
        if moved and ((hoped > ceiling and uniform(run) < run.trust) or _undoes_a_shake(s)):
            finish(s, False)
            moved = False
        moved = moved and attempt(s, ceiling, False)
        if moved:
            if shakes:
                _hold(s, int(HELD * plan.moves))
                shakes -= 1
            for at in range(touched):
                _activate(s, s.touched[at])
            if run.need == 0:
                offer(s, store)
        valid = run.need == 0 and run.operations <= run.most_operations
        is_new = run.signature != signature or run.units != units
        if moved and valid and is_new and _merit(run) < record:
            record = _merit(run)
            save(s, store, SPARE)
            if run.unserved <= plan.unserved and run.unserved_kva <= plan.unserved_kva:
                plan.cost = min(plan.cost, cost(run))
        run.penalty = max(run.penalty * (plan.fall if valid else plan.rise), plan.least_penalty)
        temperature *= plan.cooling
    return record


@kernel
def walk(s: SearchArrays, store: SavedStates, schedule: Records, work: int) -> None:
    """Run the schedule's episodes until about `work` buses are solved; call again for more."""
    run, plan = s.run[0], schedule[0]
    last_work, row = run.work + work, SPARE
    while plan.episodes > 0 and run.work < last_work:
        plan.episodes -= 1
        run.work += MOVE_WORK * plan.moves + len(s.bus) // 4
        for at in range(run.active):
            s.feeder[s.active[at]].active = False
        run.delay = delay_cost(s) if run.per_minute > 0 else math.inf
        run.active, feeder, current = 0, _first_feeder(s), _merit(run)
        if feeder < 0:
            continue
        if row == SPARE:
            save(s, store, SCRATCH)
        _activate(s, feeder)
        accept = _episode(s, store, plan) < current - plan.tolerance * math.log(uniform(run))
        row = SPARE if accept else SCRATCH
        make_room(s)
        change_to(s, store, row)
        for at in range(run.active):
            touch(s, s.active[at])
        attempt(s, math.inf, False)
        plan.tolerance *= plan.tolerance_cooling
