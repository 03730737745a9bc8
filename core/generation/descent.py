"""Kernels of the search, in which the loss model ranks moves and the AC flow confirms them."""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.generation.case import (
    NO_SOLUTION,
    ROUNDING,
    ROWS,
    Case,
    Layout,
    LevelArrays,
    excess,
    make_level_arrays,
    project,
    run_level,
    supplied_count,
)
from core.generation.model import (
    LossModel,
    Moves,
    fit,
    loop_top,
    make_model,
    make_moves,
    price_exchanges,
    price_sites,
)
from core.jit import inner, kernel
from core.network.model import Complexes, Floats
from core.powerflow.forest import Forest, build_forest, make_forest
from core.powerflow.grid import Grid
from core.powerflow.sweep import abs2

SITES, EXCHANGES = 1, 2  # The neighbourhoods, as bits.
TOLERANCE_PU = 1e-6
LEAST_GAIN = 1e-5  # As a share of the cost; the flow's tolerance hides a smaller one.
MOST_TRIES = 100
MOST_RELIEF_TRIES = 40


@by_address
class Work(NamedTuple):
    """All the arrays that a search's kernels read and write."""

    grid: Grid
    forest: Forest
    case: Case
    layout: Layout
    arrays: LevelArrays
    model: LossModel
    moves: Moves
    v_pu: Floats  # by level and bus, from the latest `assess`
    output: Complexes  # of the layout that the moves start from


def make_work(grid: Grid, case: Case, layout: Layout, ties: int) -> Work:
    buses = case.load.shape[1]
    return Work(
        grid, make_forest(buses), case, layout, make_level_arrays(buses), make_model(case),
        make_moves(case, ties), np.ones(case.load.shape), layout.output.copy(),
    )  # fmt: skip


@kernel
def assess(work: Work) -> tuple[float, float]:
    """Build the forest, dispatch by the model, and return the AC flow's cost and violation."""
    grid, forest, case, layout, model = work.grid, work.forest, work.case, work.layout, work.model
    count = build_forest(grid, layout.closed, case.roots, case.root_v, forest)
    fit(forest, case, layout, model)
    for at in range(count):
        model.violations_above[at] = 0
    cost = violation = 0.0
    for level in range(len(case.weight)):
        for u in range(len(layout.site)):
            output = model.now.y[level, u] * model.v_pu[level, layout.site[u]]
            layout.output[level, u] = project(output, case.rating[u], case.cos[u], case.sin[u])
        loss, broken = run_level(grid, forest, case, layout, work.arrays, level, TOLERANCE_PU)
        for at in range(count):
            work.v_pu[level, forest.bus[at]] = np.sqrt(abs2(forest.v[at]))
        for row in range(ROWS * count if 0 < broken < NO_SOLUTION else 0):
            if excess(work.arrays.rows[row], row % ROWS > 1) > ROUNDING:
                model.violations_above[row // ROWS] |= 1 if row % ROWS > 1 else 2
        cost, violation = cost + case.weight[level] * loss, violation + broken
    return cost if violation < NO_SOLUTION else np.inf, violation


@kernel
def price_moves(work: Work, kinds: int) -> int:
    """Price every move from the layout that was just assessed, and return how many there are.

    The layout's outputs are kept, so that a move can be undone.
    """
    forest, case, layout, model = work.forest, work.case, work.layout, work.model
    count, violations_above = supplied_count(forest, case.roots), model.violations_above
    for level in range(len(case.weight)):
        for bus in range(work.v_pu.shape[1]):
            model.v_pu[level, bus] = work.v_pu[level, bus]
        for u in range(len(layout.site)):
            work.output[level, u] = layout.output[level, u]
    for at in range(count - 1, 0, -1):  # A voltage depends on every branch above it.
        if forest.up[at] >= 0:
            violations_above[forest.up[at]] |= violations_above[at] & 2
    for at in range(count):
        violations_above[at] = min(violations_above[at], 1) + (
            violations_above[forest.up[at]] if forest.up[at] >= 0 else 0
        )
    present, listed = fit(forest, case, layout, model), 0
    if kinds & SITES:
        listed = price_sites(forest, case, layout, model, work.moves, present)
    if kinds & EXCHANGES:
        listed = price_exchanges(
            work.grid, forest, case, layout, model, work.moves, present, listed
        )
    return listed


@inner
def _swap(layout: Layout, moves: Moves, move: int) -> None:
    """Make a listed move. Making it again undoes it."""
    first, second = moves.first[move], moves.second[move]
    if first < 0:
        moves.second[move], layout.site[~first] = layout.site[~first], second
    else:
        layout.closed[first], layout.closed[second] = layout.closed[second], layout.closed[first]


@kernel
def descend(work: Work, kinds: int, price: float, most_steps: int) -> tuple[float, float, bool]:
    """Take the best-ranked move that the AC flow confirms, until there is none.

    `price` is the cost of a unit of violation. Return the cost, the violation, and whether this
    is a local optimum. While the flow has no solution, the model alone chooses the moves.
    """
    layout, rise, relieves = work.layout, work.moves.rise, work.moves.relieves
    cost, violation = assess(work)
    for _ in range(most_steps):
        listed, tries, relief_tries = price_moves(work, kinds), 0, 0
        least = LEAST_GAIN * (cost if violation < NO_SOLUTION else 1e-6)
        while True:
            best = -1
            for move in range(listed):
                if rise[move] < -least:
                    is_worth_trying = tries < MOST_TRIES
                else:
                    is_worth_trying = relieves[move] > 0 and rise[move] < price * violation
                if is_worth_trying and (best < 0 or rise[move] < rise[best]):
                    best = move
            if best < 0 or relief_tries == MOST_RELIEF_TRIES:
                return cost, violation, True
            tries, relief_tries = tries + 1, relief_tries + (rise[best] >= -least)
            _swap(layout, work.moves, best)
            new_cost, new_violation = assess(work)
            gain = cost - new_cost + price * (violation * (1 - LEAST_GAIN) - new_violation)
            if gain > least or violation >= NO_SOLUTION:
                cost, violation = new_cost, new_violation
                break
            _swap(layout, work.moves, best)
            rise[best] = np.inf
            for level in range(len(work.output)):
                for u in range(len(layout.site)):
                    layout.output[level, u] = work.output[level, u]
    return cost, violation, False


@kernel
def shake(work: Work, draws: Floats, site_share: float) -> None:
    """Make one random move for each row of `draws`, which holds three numbers in [0, 1)."""
    grid, forest, case, layout = work.grid, work.forest, work.case, work.layout
    found = work.moves.first
    for turn in range(len(draws)):
        kind, which, where = draws[turn, 0], draws[turn, 1], draws[turn, 2]
        if kind < site_share:
            unit = int(which * case.new_count)
            bus = case.candidates[int(where * len(case.candidates))]
            for other in range(case.new_count):
                if layout.site[other] == bus:
                    layout.site[other] = layout.site[unit]
            layout.site[unit] = bus
            continue
        count = 0
        for branch in range(len(layout.closed)):
            if case.movable[branch] and not layout.closed[branch]:
                found[count], count = branch, count + 1
        tie, count = found[int(which * count)], 0
        build_forest(grid, layout.closed, case.roots, case.root_v, forest)
        near, far = forest.position[grid.from_bus[tie]], forest.position[grid.to_bus[tie]]
        for _ in range(2):
            near, far = far, near
            top, cut = loop_top(forest, near, far), near
            while cut != top:
                if case.movable[forest.branch[cut]]:
                    found[count], count = forest.branch[cut], count + 1
                cut = forest.up[cut]
        if count:
            layout.closed[tie], layout.closed[found[int(where * count)]] = True, False
