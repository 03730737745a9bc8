"""The AC flow, at every level, of just the feeders that a change of topology touched.

A feeder is all that hangs from one branch of a source, and is named by its first bus, its *head*.
Each is solved from a flat start, so its value depends on its topology alone and no search can
cycle on rounding. *Cost* is the weighted mean loss in per unit; *excess* is the sum, over levels
and elements, of `Violation.severity`.
"""

from typing import NamedTuple

import numpy as np

from core.by_address import by_address
from core.jit import inner, kernel
from core.network.model import Complexes, Flags, Floats, Ints
from core.powerflow.forest import Forest, attach, begin, grow, make_forest, plant
from core.powerflow.grid import BASE_KVA, Grid
from core.powerflow.layout import grid_of
from core.powerflow.limits import SLACK
from core.powerflow.sweep import abs2, branch_flow, sweep
from core.reconfiguration.problem import ReconfigurationProblem
from core.reconfiguration.tree import STAMP, UNSOLVED, WORK, Tree, clear_set

TOLERANCE_PU = 1e-8
#: A topology's value is cost + PENALTY x excess: any violation outweighs any saving.
PENALTY = 1e6
#: The excess of each bus of a feeder whose flow has no solution.
DIVERGED = 1e4
#: A search looks for related ties within a *district*: a feeder, or a piece of a large one.
LARGE_FEEDER, LEAST_DISTRICT = 800, 200
#: A search meets most feeders more than once. It caches their results, up to this many numbers.
MOST_CACHED = 1_000_000


@by_address
class Feeders(NamedTuple):
    """The loads and limits, and each feeder's results from the last flow that was kept."""

    grid: Grid
    forest: Forest  # scratch: one feeder, below its source at position 0
    load: Complexes  # by level and bus, net of generation
    weights: Floats  # by level, adding up to 1
    basis: Floats  # by level and component
    band: Floats  # the lowest and the highest voltage, by bus
    max_i: Floats  # by branch
    source_of: Ints  # by bus, at sources and heads: the row of the source
    source_v: Floats
    source_max: Floats
    drawn: Complexes  # kept and on trial, by source and level
    overload: Floats  # by source: its excess
    head: Ints  # by bus
    cost: Floats  # by head
    excess: Floats  # by head
    power: Complexes  # by head and level
    large: Flags  # by head
    district: Ints  # by bus: the first bus of its district
    breaks_limit: Flags  # by district: it breaks a limit
    tied: Ints  # a list of each district's buses that have a tie: first by district, next by bus
    touched: Ints  # scratch: the heads that a change touched, before and after; their sources
    known: Ints  # a hash table of the `Tree.key`s of the feeders solved so far
    cached: Complexes  # by slot: cost + j excess, then the power by level


def make_feeders(problem: ReconfigurationProblem) -> Feeders:
    grid, limits = grid_of(problem.links.network), problem.link_limits
    sources = problem.network.sources
    load = problem.net_kva / BASE_KVA
    levels, buses = load.shape
    total = problem.weights.sum()
    weights = problem.weights / total if total > 0 else np.zeros(levels)
    source_of = np.zeros(buses, np.int64)
    source_of[sources.bus] = np.arange(len(sources))
    own = (load[:, sources.bus] + grid.bus_y[sources.bus].conj() * sources.v_pu**2).T
    source_max = limits.source_kva / BASE_KVA
    return Feeders(
        grid=grid,
        forest=make_forest(buses),
        load=np.ascontiguousarray(load),
        weights=weights,
        basis=_level_basis(load, weights),
        band=np.array([limits.v_min_pu, limits.v_max_pu]),
        max_i=limits.max_a / grid.base_a,
        source_of=source_of,
        source_v=sources.v_pu.copy(),
        source_max=source_max,
        drawn=np.ascontiguousarray([own, own]),
        overload=np.zeros(len(sources)),
        head=np.full(buses, -1, np.int64),
        cost=np.zeros(buses),
        excess=np.zeros(buses),
        power=np.zeros((buses, levels), np.complex128),
        large=np.zeros(buses, bool),
        district=np.arange(buses, dtype=np.int64),
        breaks_limit=np.zeros(buses, bool),
        tied=np.full((2, buses), -1, np.int64),
        touched=np.zeros((3, buses), np.int64),
        known=np.zeros(slots := min(100 * buses, MOST_CACHED // (1 + levels)), np.int64),
        cached=np.zeros((slots, 1 + levels), np.complex128),
    )


def _level_basis(load: Complexes, weights: Floats) -> Floats:
    """Return the principal components of the weighted loads. Each load class adds about one."""
    root = np.sqrt(weights)[:, None]
    if len(weights) == 1:
        return root
    sample = load[:, :: 1 + load.shape[1] // 500] * root
    vectors, sizes, _ = np.linalg.svd(np.hstack((sample.real, sample.imag)), full_matrices=False)
    return np.ascontiguousarray(vectors[:, : max(1, (sizes > 1e-3 * sizes[0]).sum())] * root)


@inner
def _lay_out(tree: Tree, feeders: Feeders, head: int) -> int:
    """Put a feeder in the forest in node-depth order. Return the position after its last bus."""
    grid, forest, source = feeders.grid, feeders.forest, tree.up[head]
    begin(forest)
    plant(forest, 0, source, feeders.source_v[feeders.source_of[source]], 0j)
    attach(grid, forest, 1, head, 0, tree.branch[head])
    return grow(grid, tree.closed, forest, 1, grid.first_link[head], grid.first_link[head + 1])


@inner
def _record_feeder(tree: Tree, feeders: Feeders, end: int) -> None:
    """Record the head, the districts and the ties of the feeder that is in the forest."""
    forest, head = feeders.forest, feeders.forest.bus[1]
    feeders.large[head] = end > LARGE_FEEDER
    for at in range(1, end):
        tree.key[forest.bus[at]] = tree.mark[forest.branch[at]]
    for at in range(end - 1, 1, -1):
        tree.key[forest.bus[forest.up[at]]] += tree.key[forest.bus[at]]
    for at in range(end - 1 if feeders.large[head] else 0, 1, -1):
        if forest.size[at] < LEAST_DISTRICT:
            forest.size[forest.up[at]] += forest.size[at]
    for at in range(1, end):
        bus = district = forest.bus[at]
        if at == 1 or forest.size[at] >= LEAST_DISTRICT:
            feeders.tied[0, bus], feeders.breaks_limit[bus] = -1, False
        else:
            district = feeders.district[tree.up[bus]]
        feeders.head[bus], feeders.district[bus] = head, district
        for part in range(tree.current.shape[1]):
            tree.current[bus, part] = 0
        if forest.open_links[at]:
            feeders.tied[1, bus], feeders.tied[0, district] = feeders.tied[0, district], bus


@inner
def _diverged_excess(forest: Forest, end: int, load: Complexes) -> float:
    """Return the excess of a feeder whose flow has no solution.

    It grows with the currents at no-load voltage, so that the search still has a slope to follow.
    """
    for at in range(1, end):
        forest.v[at] = forest.v[forest.up[at]] * forest.gain[at]
        forest.j[at] = load[forest.bus[at]].conjugate()
    strain = 0.0
    for at in range(end - 1, 0, -1):
        forest.j[forest.up[at]] += forest.j[at]
        strain += np.sqrt(abs2(forest.z[at])) * abs2(forest.j[at])
    return DIVERGED * (end + strain)


@inner
def _solve_feeder(tree: Tree, feeders: Feeders, head: int, keep: bool) -> tuple[float, float]:
    """Return a feeder's cost and excess, and add its power to its source's trial total."""
    forest, source = feeders.forest, feeders.source_of[tree.up[head]]
    slot = (tree.key[head] >> 8) % len(feeders.known)
    if not keep and feeders.known[slot] == tree.key[head]:
        for level in range(len(feeders.weights)):
            feeders.drawn[1, source, level] += feeders.cached[slot, 1 + level]
        tree.counters[WORK] += 20
        return feeders.cached[slot, 0].real, feeders.cached[slot, 0].imag
    end = _lay_out(tree, feeders, head)
    if keep:
        _record_feeder(tree, feeders, end)
        slot = (tree.key[head] >> 8) % len(feeders.known)
    cost = excess = 0.0
    for level in range(len(feeders.weights)):
        if not sweep(forest, 1, end, feeders.load[level], TOLERANCE_PU):
            excess += _diverged_excess(forest, end, feeders.load[level])
        for at in range(1, end):
            bus, before = forest.bus[at], excess
            squared, loss = branch_flow(feeders.grid, forest, at)
            cost += feeders.weights[level] * loss
            most = feeders.max_i[forest.branch[at]]
            if squared > (most * (1 + SLACK)) ** 2:
                excess += np.sqrt(squared) / most - 1
            squared, low, high = abs2(forest.v[at]), feeders.band[0, bus], feeders.band[1, bus]
            if squared < (low * (1 - SLACK)) ** 2:
                excess += 10 * (1 - np.sqrt(squared) / low)
            elif squared > (high * (1 + SLACK)) ** 2:
                excess += 10 * (np.sqrt(squared) / high - 1)
            if keep:
                feeders.breaks_limit[feeders.district[bus]] |= excess > before or excess >= DIVERGED
                for part in range(tree.current.shape[1]):
                    tree.current[bus, part] += feeders.basis[level, part] * forest.j[at]
        power = forest.v[0] * (forest.gain[1] * forest.j[1] + forest.y[0] * forest.v[0]).conjugate()
        feeders.drawn[1, source, level] += power
        feeders.cached[slot, 1 + level] = power
        if keep:
            feeders.power[head, level] = power
    if keep:
        feeders.cost[head], feeders.excess[head], feeders.source_of[head] = cost, excess, source
    feeders.known[slot], feeders.cached[slot, 0] = tree.key[head], complex(cost, excess)
    tree.counters[WORK] += 12 * end * len(feeders.weights)
    return cost, excess


@inner
def _find_touched(tree: Tree, feeders: Feeders) -> tuple[int, int]:
    """List the changed feeders' heads as they were and as they are, and return both counts."""
    old = new = 0
    for now in range(2):
        tree.counters[STAMP] += 1
        stamp = tree.counters[STAMP]
        for end in range(2 * tree.counters[UNSOLVED]):
            branch = tree.members[UNSOLVED, end // 2]
            bus = tree.from_bus[branch] if end % 2 else tree.to_bus[branch]
            if now:
                while tree.up[bus] >= 0 and tree.seen[bus] != stamp:
                    tree.seen[bus] = stamp
                    if tree.up[tree.up[bus]] < 0:
                        feeders.touched[1, new] = bus
                        new += 1
                    bus = tree.up[bus]
            elif feeders.head[bus] >= 0 and tree.seen[feeders.head[bus]] != stamp:
                tree.seen[feeders.head[bus]] = stamp
                feeders.touched[0, old] = feeders.head[bus]
                old += 1
    return old, new


@inner
def _settle_source(feeders: Feeders, source: int, keep: bool) -> float:
    """Keep or drop a source's trial total of power. Return the change of its excess."""
    drawn, before, overload = feeders.drawn, feeders.overload[source], 0.0
    for level in range(drawn.shape[2]):
        share = np.sqrt(abs2(drawn[1, source, level])) / feeders.source_max[source]
        overload += share - 1 if share > 1 + SLACK else 0.0
        drawn[0 if keep else 1, source, level] = drawn[1 if keep else 0, source, level]
    if keep:
        feeders.overload[source] = overload
    return overload - before


@kernel
def solve(tree: Tree, feeders: Feeders, keep: bool) -> tuple[float, float, float]:
    """Solve what changed since the last call that kept its result.

    Return the change of cost, the change of excess, and the cost of those feeders before it.
    """
    old, new = _find_touched(tree, feeders)
    touched, drawn = feeders.touched, feeders.drawn
    before = cost = excess = 0.0
    for at in range(old):
        head = touched[0, at]
        before += feeders.cost[head]
        excess -= feeders.excess[head]
        touched[2, at] = feeders.source_of[head]
        for level in range(drawn.shape[2]):
            drawn[1, feeders.source_of[head], level] -= feeders.power[head, level]
        if keep:
            feeders.cost[head] = feeders.excess[head] = 0.0
    for at in range(new):
        found = _solve_feeder(tree, feeders, touched[1, at], keep)
        cost, excess = cost + found[0], excess + found[1]
    tree.counters[STAMP] += 1
    for at in range(old + new):
        source = feeders.source_of[tree.up[touched[1, at - old]]] if at >= old else touched[2, at]
        if tree.seen[source] != tree.counters[STAMP]:  # There are no more sources than buses.
            tree.seen[source] = tree.counters[STAMP]
            excess += _settle_source(feeders, source, keep)
    if keep:
        clear_set(tree, UNSOLVED)
    return cost - before, excess, before
