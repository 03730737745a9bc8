"""The best valid state found for each ranking and each number of operations."""

import math

from core.jit import Records, inner, kernel
from core.restoration.search.kernels.arrays import SavedStates, SearchArrays
from core.restoration.search.kernels.changes import (
    FORMING,
    OUTPUT,
    SHED,
    SUPPLY,
    SWITCH,
    change,
    cost,
    touch,
)
from core.restoration.search.kernels.feeders import attempt, make_room, touch_rough
from core.restoration.search.kernels.timetable import delay_cost

#: `LEAST_TIMED` ranks by the cost with what the timetable is estimated to add to it.
RANKINGS = 5
CHEAPEST, NO_SHEDDING, LEAST_UNSERVED_COST, LEAST_UNSERVED_KVA, LEAST_TIMED = range(RANKINGS)
#: Rows before the archive's: the faults merely isolated, and two for a method's own use.
ISOLATED, SCRATCH, SPARE, FIRST_ROW = range(4)


@inner
def save(s: SearchArrays, store: SavedStates, row: int) -> None:
    run, entry = s.run[0], store.entry[row]
    entry.cost, entry.unserved, entry.unserved_kva = cost(run), run.unserved, run.unserved_kva
    entry.shed_cost, entry.delay = run.shed_cost, run.delay
    entry.operations, entry.units, entry.shed_count = run.operations, run.units, run.shed_count
    for index in range(len(s.branch)):
        store.closed[row, index] = s.branch[index].closed
    for index in range(len(s.bus)):
        store.dark[row, index], store.shed[row, index] = s.bus[index].dark, s.bus[index].shed
    for index in range(len(s.unit)):
        store.forming[row, index] = s.unit[index].forming
        store.output[row, index] = s.unit[index].output


@inner
def change_to(s: SearchArrays, store: SavedStates, row: int) -> None:
    """Make the move that leads to a saved state."""
    for index in range(len(s.branch)):
        if s.branch[index].closed != store.closed[row, index]:
            change(s, SWITCH, index, 0j)
    for index in range(len(s.bus)):
        if s.bus[index].dark != store.dark[row, index]:
            change(s, SUPPLY, index, 0j)
        if s.bus[index].shed != store.shed[row, index]:
            change(s, SHED, index, 0j)
    for index in range(len(s.unit)):
        if s.unit[index].forming != store.forming[row, index]:
            change(s, FORMING, index, 0j)
        change(s, OUTPUT, index, store.output[row, index])


@kernel
def load(s: SearchArrays, store: SavedStates, row: int) -> bool:
    """Go to a saved state. Return whether its flow converges."""
    change_to(s, store, row)
    for index in range(len(s.feeder) // 2):
        touch(s, index)
    make_room(s)
    return attempt(s, math.inf, True)


@inner
def _gains(s: SearchArrays, store: SavedStates, ranking: int, keep: bool) -> bool:
    """Whether the state beats every saved one with no more operations; if so, `keep` saves it."""
    run, slots = s.run[0], (len(store.entry) - FIRST_ROW) // RANKINGS
    if ranking == NO_SHEDDING and run.shed_count > 0:
        return False
    first, second = cost(run), 0.0
    if ranking == LEAST_TIMED:
        if run.delay == math.inf:
            return False
        first += run.delay
    elif ranking >= LEAST_UNSERVED_COST:
        first, second = run.unserved if ranking == LEAST_UNSERVED_COST else run.unserved_kva, first
    # Between equal plans: fewer blocks, then fewer awkward switches, then less loss.
    tie = 1e6 * run.shed_count + 1e3 * run.awkward + run.loss
    lowest = FIRST_ROW + ranking * slots
    row = lowest + min(run.operations, slots - 1)
    for other in range(row, lowest - 1, -1):
        entry = store.entry[other]
        if abs(first - entry.first) > run.epsilon:
            worse = first > entry.first
        elif abs(second - entry.second) > run.epsilon:
            worse = second > entry.second
        elif run.units != entry.units:
            worse = run.units > entry.units
        elif run.operations != entry.operations:
            worse = run.operations > entry.operations
        else:
            worse = tie > entry.tie - 1e-4
        if worse:
            return False
    if keep:
        save(s, store, row)
        store.entry[row].first, store.entry[row].second, store.entry[row].tie = first, second, tie
    return True


@kernel
def best_row(entries: Records, ranking: int, epsilon: float) -> int:
    """Generators are left alone unless that costs more; then fewer operations win."""
    slots = (len(entries) - FIRST_ROW) // RANKINGS
    lowest, first, second = FIRST_ROW + ranking * slots, math.inf, math.inf
    best = -1
    for row in range(lowest, lowest + slots):
        first = min(first, entries[row].first + epsilon)
    for row in range(lowest, lowest + slots):
        if entries[row].first <= first:
            second = min(second, entries[row].second + epsilon)
    for row in range(lowest, lowest + slots):
        is_tied = entries[row].first <= first and entries[row].second <= second
        if is_tied and (best < 0 or entries[row].units < entries[best].units):
            best = row
    return best


@inner
def offer(s: SearchArrays, store: SavedStates) -> None:
    """Archive the current state wherever it is a gain, once an exact flow confirms it."""
    run, confirmed = s.run[0], False
    if run.need > 0 or run.operations > run.most_operations:
        return
    # Only a walk that prices time pays for a timetable of every state.
    run.delay = delay_cost(s) if run.per_minute > 0 else math.inf
    for ranking in range(RANKINGS):
        if not confirmed and _gains(s, store, ranking, False):
            make_room(s)
            touch_rough(s)
            confirmed = attempt(s, math.inf, True) and run.need == 0
            if not confirmed:
                return
            run.delay = delay_cost(s)
        if confirmed:
            _gains(s, store, ranking, True)
