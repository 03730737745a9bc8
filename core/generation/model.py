"""A quadratic model of the loss, which prices every move with the units dispatched afresh.

With voltages frozen, a unit injects y = output / |v|, and at each level

    loss(y) = base - 2 sum_u Re(pull[u] conj y[u]) + sum_uw H[u, w] Re(y[u] conj y[w])

where H[u, w] is the resistance that the paths from u and w to the source share, and pull[u] is
the sum of resistance times load flow along the path from u. Moving a unit replaces one row of H;
exchanging two branches adds a term of rank two.
"""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.generation.case import Case, Layout, project, supplied_count
from core.jit import inner
from core.network.model import Complexes, Floats, Ints
from core.powerflow.forest import Forest
from core.powerflow.grid import Grid
from core.powerflow.sweep import abs2

RANKING_SWEEPS, MOST_SWEEPS = 2, 40
#: With more than `FEW_SITES` candidates, a site is priced in full only if it could save at least
#: this share of what the unit saves where it is.
FEW_SITES, LEAST_SAVING_SHARE = 300, 0.9
MOST_EXCHANGES = 1_000_000


@by_address
class Quadratic(NamedTuple):
    """The loss as a function of the units' injections, and the injections that minimise it."""

    shared: Floats  # H
    pull: Complexes  # by level and unit
    largest_y: Floats  # by level and unit: the largest |y|
    y: Complexes  # by level and unit


@by_address
class LossModel(NamedTuple):
    """The sums along the forest from which any move's `Quadratic` is made."""

    v_pu: Floats  # by level and bus
    flow: Complexes  # by level and position: the load below it, as a current
    drop: Complexes  # by level and position: the sum of resistance times flow above it
    depth: Floats  # by position: the resistance above it
    common: Floats  # by unit and position: the resistance that their paths share
    violations_above: Ints  # by position: how many branches above it feed a broken limit
    saving_by_unit: Floats  # by unit: the cost of doing without it
    now: Quadratic
    trial: Quadratic


@by_address
class Moves(NamedTuple):
    """The moves that have been priced.

    A move closes the branch `first` and opens `second`. If `first` is negative, it puts the unit
    ~`first` on the bus `second` instead.
    """

    first: Ints
    second: Ints
    rise: Floats  # of the cost, by the model
    relieves: Ints  # 1 if it takes load off a broken limit


def make_model(case: Case) -> LossModel:
    (levels, buses), units = case.load.shape, len(case.rating)

    def quadratic() -> Quadratic:
        pull = np.zeros((levels, units), np.complex128)
        return Quadratic(np.zeros((units, units)), pull, np.zeros(pull.shape), pull.copy())

    return LossModel(
        np.ones((levels, buses)), np.zeros_like(case.load), np.zeros_like(case.load),
        np.zeros(buses), np.zeros((units, buses)), np.zeros(buses, np.int64),
        np.zeros(units), quadratic(), quadratic(),
    )  # fmt: skip


def make_moves(case: Case, tie_count: int) -> Moves:
    exchanges = min(tie_count * case.load.shape[1], MOST_EXCHANGES)
    room = case.new_count * len(case.candidates) + exchanges
    first, second, relieves = np.zeros((3, room), np.int64)
    return Moves(first, second, np.zeros(room), relieves)


@inner
def dispatch_units(problem: Quadratic, case: Case, first: int, sweeps: int) -> float:
    """Dispatch the units for the least loss, and return its cost, less that of `base`.

    The method is projected Gauss-Seidel, from the unit `first`. The loss has circular contours in
    each unit's P and Q, so the projection of its free optimum is exact.
    """
    shared, pull, y, units, cost = problem.shared, problem.pull, problem.y, len(case.rating), 0.0
    for _ in range(sweeps):
        change = 0.0
        for turn in range(units):
            u = first + turn - (units if first + turn >= units else 0)
            per = 1 / (shared[u, u] + 1e-12)
            for level in range(len(y)):
                p, q = pull[level, u].real, pull[level, u].imag
                for w in range(units):
                    p -= shared[u, w] * y[level, w].real
                    q -= shared[u, w] * y[level, w].imag
                free = y[level, u] + complex(p * per, q * per)
                new = project(free, problem.largest_y[level, u], case.cos[u], case.sin[u])
                change += abs2(new - y[level, u])
                y[level, u] = new
        if change < 1e-8:
            break
    for level in range(len(y)):
        for u in range(units):
            p, q = -2 * pull[level, u].real, -2 * pull[level, u].imag
            for w in range(units):
                p += shared[u, w] * y[level, w].real
                q += shared[u, w] * y[level, w].imag
            cost += case.weight[level] * (p * y[level, u].real + q * y[level, u].imag)
    return cost


@inner
def fit(forest: Forest, case: Case, layout: Layout, model: LossModel) -> float:
    """Build the model at `model.v_pu`, and return its cost after dispatching the units."""
    count, up, now = supplied_count(forest, case.roots), forest.up, model.now
    for level in range(len(case.weight)):
        flow, drop = model.flow[level], model.drop[level]
        for at in range(count):
            v = model.v_pu[level, forest.bus[at]]
            flow[at] = case.load[level, forest.bus[at]] * (1 / v) + forest.y[at].conjugate() * v
        for at in range(count - 1, 0, -1):
            if up[at] >= 0:
                flow[up[at]] += flow[at]
        for at in range(count):
            drop[at] = drop[up[at]] + forest.z[at].real * flow[at] if up[at] >= 0 else 0j
    for at in range(count):
        model.depth[at] = model.depth[up[at]] + forest.z[at].real if up[at] >= 0 else 0.0
    for u in range(len(layout.site)):
        home, common = forest.position[layout.site[u]], model.common[u]
        for at in range(count):
            above = at <= home < at + forest.size[at]
            common[at] = model.depth[at] if above or up[at] < 0 else common[up[at]]
        for w in range(len(layout.site)):
            now.shared[u, w] = common[forest.position[layout.site[w]]]
        for level in range(len(case.weight)):
            per = 1 / model.v_pu[level, layout.site[u]]
            now.pull[level, u], now.largest_y[level, u] = (
                model.drop[level, home],
                case.rating[u] * per,
            )
            now.y[level, u] = layout.output[level, u] * per
    return dispatch_units(now, case, 0, MOST_SWEEPS)


@inner
def _reset(trial: Quadratic, now: Quadratic) -> None:
    for u in range(len(now.shared)):
        for w in range(len(now.shared)):
            trial.shared[u, w] = now.shared[u, w]
        for level in range(len(now.y)):
            trial.pull[level, u], trial.y[level, u] = now.pull[level, u], now.y[level, u]
            trial.largest_y[level, u] = now.largest_y[level, u]


@inner
def _saving_alone(case: Case, model: LossModel, bus: int, at: int) -> float:
    """Return the most that a new unit could save at a bus, alone and at any power factor."""
    saving, depth = 0.0, model.depth[at] + 1e-12
    for level in range(len(case.weight)):
        pull = np.sqrt(abs2(model.drop[level, at]))
        y = min(pull / depth, case.rating[0] / model.v_pu[level, bus])
        saving += case.weight[level] * y * (2 * pull - depth * y)
    return saving


@inner
def price_sites(
    forest: Forest, case: Case, layout: Layout, model: LossModel, moves: Moves, present: float
) -> int:
    """List every move of a new unit to a free candidate bus, and return how many there are."""
    trial, listed = model.trial, 0
    for u in range(case.new_count):
        _reset(trial, model.now)
        for level in range(len(case.weight)):
            trial.largest_y[level, u] = 0.0
        model.saving_by_unit[u] = dispatch_units(trial, case, u, RANKING_SWEEPS) - present
    for bus in case.candidates:
        at, taken = forest.position[bus], False
        for u in range(case.new_count):
            taken |= layout.site[u] == bus
        alone = _saving_alone(case, model, bus, at) if len(case.candidates) > FEW_SITES else np.inf
        for u in range(0 if taken else case.new_count):
            moves.first[listed], moves.second[listed] = ~u, bus
            moves.relieves[listed] = (
                model.violations_above[at] > model.violations_above[forest.position[layout.site[u]]]
            )
            moves.rise[listed], listed = model.saving_by_unit[u] - alone, listed + 1
            if alone < LEAST_SAVING_SHARE * model.saving_by_unit[u]:
                continue
            _reset(trial, model.now)
            for w in range(len(layout.site)):
                trial.shared[u, w] = trial.shared[w, u] = model.common[w, at]
            trial.shared[u, u] = model.depth[at]
            for level in range(len(case.weight)):
                trial.pull[level, u] = model.drop[level, at]
                trial.largest_y[level, u] = case.rating[u] / model.v_pu[level, bus]
            moves.rise[listed - 1] = dispatch_units(trial, case, u, RANKING_SWEEPS) - present
    return listed


@inner
def _exchanged_cost(
    forest: Forest, case: Case, layout: Layout, model: LossModel, near: int, far: int, cut: int,
    loop_r: float,
) -> float:  # fmt: skip
    """Return the model's cost after closing a tie and opening the branch above `cut`.

    The net flow c of that branch then goes round the loop, through the tie from `far` to `near`.
    The loss rises by loop_r |c|^2 - 2 Re(conj c (net drop at near - net drop at far)).
    """
    trial, end, cost = model.trial, cut + forest.size[cut], 0.0
    _reset(trial, model.now)
    for level in range(len(case.weight)):
        flow, gap = model.flow[level, cut], model.drop[level, near] - model.drop[level, far]
        cost += case.weight[level] * (loop_r * abs2(flow) - 2 * (flow.conjugate() * gap).real)
        for u in range(len(layout.site)):
            trial.pull[level, u] -= flow * (model.common[u, near] - model.common[u, far])
            if cut <= forest.position[layout.site[u]] < end:
                trial.pull[level, u] += loop_r * flow - gap
    for u in range(len(layout.site)):
        if cut <= forest.position[layout.site[u]] < end:
            for w in range(len(layout.site)):
                coupling = model.common[w, near] - model.common[w, far]
                if cut <= forest.position[layout.site[w]] < end:
                    coupling -= 0.5 * loop_r
                trial.shared[u, w] -= coupling
                trial.shared[w, u] -= coupling
    return cost + dispatch_units(trial, case, 0, RANKING_SWEEPS)


@inner
def loop_top(forest: Forest, near: int, far: int) -> int:
    """Return the lowest position above both, or `near`'s source if their sources differ."""
    while forest.up[near] >= 0 and not near <= far < near + forest.size[near]:
        near = forest.up[near]
    return near


@inner
def price_exchanges(
    grid: Grid, forest: Forest, case: Case, layout: Layout, model: LossModel, moves: Moves,
    present: float, listed: int,
) -> int:  # fmt: skip
    """Add every branch exchange to the `listed` moves, and return their new number."""
    for tie in range(len(layout.closed)):
        if layout.closed[tie] or not case.movable[tie]:
            continue
        near, far = forest.position[grid.from_bus[tie]], forest.position[grid.to_bus[tie]]
        for _ in range(2):
            near, far = far, near
            top, cut = loop_top(forest, near, far), near
            loop_r = model.depth[near] + model.depth[far] - 2 * model.depth[top] + grid.z[tie].real
            while cut != top and listed < len(moves.rise):
                if case.movable[forest.branch[cut]]:
                    cost = _exchanged_cost(forest, case, layout, model, near, far, cut, loop_r)
                    moves.first[listed], moves.second[listed] = tie, forest.branch[cut]
                    moves.rise[listed] = cost - present
                    moves.relieves[listed] = (
                        model.violations_above[near] > model.violations_above[far]
                    )
                    listed += 1
                cut = forest.up[cut]
    return listed
