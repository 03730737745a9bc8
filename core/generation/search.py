"""Variable neighbourhood search over topology and sites together.

A *shake* makes a few random moves, and a *descent* then makes the best moves until none gains. Both
use the quadratic model's dispatch. A local optimum that might be the best is then *sized*, which is
to dispatch it on the AC flow, and so are its most promising neighbours.

Bueno, Macedo and Romero first give all levels one sizing, size by Fibonacci search throughout, and
run a fixed number of iterations. Here the model is cheap enough to dispatch each level for each
move, Newton steps can follow a binding limit, and the search stops when shakes no longer gain.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from core.generation.case import NO_SOLUTION, Layout
from core.generation.descent import EXCHANGES, SITES, assess, descend, make_work, price_moves, shake
from core.generation.fibonacci import size_level
from core.generation.newton import dispatch_level, make_slopes
from core.generation.problem import GenerationProblem
from core.network.model import Flags, Ints
from core.powerflow.grid import BASE_KVA
from core.powerflow.layout import grid_of

NEITHER, BOTH = 0, SITES | EXCHANGES
# Settling one kind of move first keeps a descent from simply undoing the shake of the other.
MOVE_ORDERS = [[SITES, BOTH], [EXCHANGES, BOTH], [BOTH]]
# The model would lead away from a layout that meets the limits only by a dearer dispatch.
PARTIAL_MOVE_ORDERS = [[NEITHER], [EXCHANGES], [SITES]]
LIMIT_PRICES = (0.0, 1.0, 30.0, 1e4)  # For a unit of violation, in multiples of the best cost.
MODEL_ERROR = 0.01  # How far the model's dispatch may leave a cost above the exact one.
ACCEPTED_SHARE = 0.05  # The search moves on from a solution up to this much dearer than the best.
LEAST_RELIEF = 0.01  # A violation must fall by this share to count as a gain.
STEP_WORK = 40_000  # Buses x levels x units in one call of `descend`, so that it soon returns.
NEIGHBOURS, FINAL_NEIGHBOURS = 6, 60
PATIENCE, LEAST_PATIENCE, PATIENCE_WORK = 1000, 30, 20_000_000

Start = tuple[Flags, Ints]  # The closed branches, and the sites of some of the new units.


class SizedLayout(NamedTuple):
    """A layout whose units have been dispatched on the AC flow."""

    violation: float
    cost: float
    operations: int
    layout: Layout

    @property
    def rank(self) -> tuple[float, float, int]:
        return float(f"{self.violation:.4e}"), float(f"{self.cost:.6e}"), self.operations


class PlacementSearch:
    """The search for the best topology and sites. `ranked` gives what `run` has found."""

    def __init__(self, problem: GenerationProblem, must_stop: Callable[[], bool]) -> None:
        self.problem, self.options, self.must_stop = problem, problem.options, must_stop
        self.case = case = problem.case()
        self.normal = problem.planning.normal
        (levels, buses), units = case.load.shape, len(case.rating)
        output = np.zeros((levels, units), np.complex128)
        self.layout = Layout(self.normal.copy(), np.zeros(units, np.int64), output)
        ties = int(np.sum(case.movable & ~self.normal)) + problem.planning.loops
        self.work = make_work(grid_of(problem.planning.links.network), case, self.layout, ties)
        self.slopes = make_slopes(buses, units)
        self.steps = max(1, STEP_WORK // (buses * levels * max(units, 1)))
        self.can_move = 0 < case.new_count < len(case.candidates)
        self.can_switch = ties > 0 and bool(case.movable.any())
        self.rng = np.random.default_rng(self.options.seed)
        self.sized: dict[bytes, SizedLayout] = {}
        self.polished: set[bytes] = set()
        self.limits_bind = False
        self.report: Callable[[], None] = lambda: None

    def run(self, starts: Iterable[Start], report: Callable[[SizedLayout, float], None]) -> None:
        """Search from these starts, and call `report(best, fraction done)` every so often."""
        points = [self.size(self._start(closed, sites)) for closed, sites in starts]
        best = current = min(points, key=lambda point: point.rank)
        shakes, stale, patience = 0, 0, self._patience() + len(points)
        self.report = lambda: report(best, min(1.0, stale / patience))
        while stale < patience and not self._report_and_check():
            sized = len(self.sized)
            if points:
                self._load(points.pop(0).layout)
                found = self._improve(best, [BOTH], LIMIT_PRICES[-1])
            else:
                moves = 1 + shakes % self.options.neighbourhoods
                found = self._shake_and_improve(best, current, moves)
            shakes, stale = shakes + 1, stale + 1
            if best.violation and not points:  # Sizing against broken limits is slow, so it counts.
                stale += (len(self.sized) - sized) // 2
            if found is None:
                continue
            if _gains(found, best):
                shakes = stale = 0
            if found.rank < best.rank:
                best = found
            if _near(found, best, ACCEPTED_SHARE * self.rng.random() ** 2):
                current = found
        self._polish(best, FINAL_NEIGHBOURS)

    def _report_and_check(self) -> bool:
        """Report progress, and return whether the search must stop."""
        self.report()
        return self.must_stop()

    def ranked(self, most: int) -> list[SizedLayout]:
        """Return the best distinct layouts. One that breaks a limit is listed only if all do."""
        points = sorted(self.sized.values(), key=lambda point: point.rank)
        distinct = {point.rank[:2]: point for point in reversed(points)}
        kept = [p for p in distinct.values() if p.violation == 0] or list(distinct.values())
        return sorted(kept, key=lambda point: point.rank)[:most]

    def warm_up(self, closed: Flags) -> None:
        """Compile or load the kernels."""
        self.size(self._start(closed, np.zeros(0, np.int64)))
        descend(self.work, BOTH, 0.0, 0)
        price_moves(self.work, 0)
        shake(self.work, np.zeros((0, 3)), 0.0)

    def _patience(self) -> int:
        """Return how many shakes in a row may fail before the search ends.

        By default there are fewer where each is slow, or where there is little to choose from.
        """
        patience = self.options.patience
        if patience is None:
            effort = self.case.load.size * (len(self.case.rating) + 1) ** 2
            patience = min(PATIENCE, max(LEAST_PATIENCE, PATIENCE_WORK // effort))
        if self.can_switch:
            return patience
        choices = math.comb(len(self.case.candidates), self.case.new_count)
        return min(patience, 20 * (choices - 1))

    def _start(self, closed: Flags, sites: Ints) -> Layout:
        """Return a first layout, in which units that have no site yet go to the largest loads."""
        candidates = self.case.candidates
        by_load = candidates[
            np.argsort(-self.case.load.real.max(axis=0)[candidates], kind="stable")
        ]
        new = np.r_[sites, by_load[~np.isin(by_load, sites)]][: self.case.new_count]
        return Layout(closed.copy(), self.problem.sites(new), np.zeros_like(self.layout.output))

    def _load(self, layout: Layout) -> None:
        for target, source in zip(self.layout, layout, strict=True):
            target[...] = source

    def _shake_and_improve(
        self, best: SizedLayout, current: SizedLayout, moves: int
    ) -> SizedLayout | None:
        self._load(current.layout)
        share, order, price = self.rng.random(3)
        site_share = 0.7 * share if self.can_move and self.can_switch else float(self.can_move)
        if self.can_move or self.can_switch:
            shake(self.work, self.rng.random((moves, 3)), site_share)
        plans = (
            MOVE_ORDERS + PARTIAL_MOVE_ORDERS if best.violation or self.limits_bind else MOVE_ORDERS
        )
        move_order = plans[int(len(plans) * order)]
        return self._improve(best, move_order, LIMIT_PRICES[int(len(LIMIT_PRICES) * price)])

    def _improve(
        self, best: SizedLayout, move_order: list[int], price: float
    ) -> SizedLayout | None:
        """Descend from the present layout. Return where it ends, or None if not worth sizing."""
        price *= best.cost + 1e-9 if best.cost < np.inf else 1.0
        for kinds in move_order:
            for _ in range(1 + 10 * len(self.normal) // self.steps):
                cost, violation, done = descend(self.work, kinds, price, self.steps)
                if done or self._report_and_check():
                    break
        self.limits_bind |= violation > 0 and cost < best.cost
        if best.violation == 0 and cost > best.cost * (1 + ACCEPTED_SHARE):
            return None
        found = self.size(self.layout)
        if _near(found, best, MODEL_ERROR) or (cost < best.cost * (1 - MODEL_ERROR)):
            return self._polish(found, NEIGHBOURS)
        return found

    def _key(self, layout: Layout) -> bytes:
        sites = np.sort(layout.site[: self.case.new_count])
        return np.packbits(layout.closed).tobytes() + sites.tobytes()

    def size(self, layout: Layout) -> SizedLayout:
        """Return a layout with its units dispatched on the AC flow. Each layout is sized once."""
        key = self._key(layout)
        if key not in self.sized:
            self._load(layout)
            assess(self.work)
            work, cost, violation = self.work, 0.0, 0.0
            shared = (work.grid, work.forest, self.case, self.layout, work.arrays)
            for level, weight in enumerate(self.case.weight.tolist()):
                if self.options.sizing == "newton":
                    loss, broken = dispatch_level(*shared, self.slopes, level)
                else:
                    loss, broken = size_level(*shared, level, self.options.fibonacci_kva / BASE_KVA)
                cost += weight * loss if broken < NO_SOLUTION else np.inf
                violation += broken
            operations = self.problem.planning.operations(self.layout.closed)
            self.sized[key] = SizedLayout(violation, cost, operations, _copy(self.layout))
        return self.sized[key]

    def _polish(self, point: SizedLayout, breadth: int) -> SizedLayout:
        """Descend by exact sizing, over the `breadth` most promising moves at each step."""
        while (mark := self._key(point.layout) + bytes([breadth])) not in self.polished:
            self.polished.add(mark)
            for neighbour in self._neighbours(point, breadth):
                if self._report_and_check():
                    return point
                if (found := self.size(neighbour)).rank < point.rank:
                    point = found
                    break
        return point

    def _neighbours(self, point: SizedLayout, breadth: int) -> list[Layout]:
        """Return the neighbouring layouts that may beat `point`, the most promising first.

        The model ignores limits, and these can only add to a layout's cost.
        """
        if self._report_and_check():
            return []
        self._load(point.layout)
        cost, _ = assess(self.work)
        listed, moves = price_moves(self.work, BOTH), self.work.moves
        ceiling = np.inf if point.violation else max(cost, point.cost) * (1 + MODEL_ERROR / 5)
        if breadth == FINAL_NEIGHBOURS:  # Any that would make the list of alternatives.
            kept = self.ranked(self.options.solutions)
            ceiling = max(ceiling, kept[-1].cost if len(kept) == self.options.solutions else np.inf)
        order = np.argsort(moves.rise[:listed], kind="stable")
        order = order[cost + moves.rise[order] <= ceiling * (1 + MODEL_ERROR)]
        shortlist = np.union1d(
            order[: 2 * breadth], order[moves.relieves[order] > 0][: 2 * breadth]
        )
        neighbours = []
        for first, second in zip(moves.first[shortlist], moves.second[shortlist], strict=True):
            if self._report_and_check():
                break
            self._load(point.layout)
            if first < 0:
                self.layout.site[~first] = second
            else:
                self.layout.closed[[first, second]] = True, False
            neighbour_cost, violation = assess(self.work)
            if neighbour_cost <= ceiling:
                neighbours.append(
                    (neighbour_cost * (1 + LIMIT_PRICES[2] * violation), _copy(self.layout))
                )
        return [
            layout for _, layout in sorted(neighbours, key=lambda neighbour: neighbour[0])[:breadth]
        ]


def _copy(layout: Layout) -> Layout:
    return Layout(layout.closed.copy(), layout.site.copy(), layout.output.copy())


def _near(point: SizedLayout, best: SizedLayout, share: float) -> bool:
    """Return whether a layout's violation, or else its cost, is within a share of the best's."""
    if point.rank[0] > best.rank[0]:
        return point.violation < best.violation * (1 + share)
    return point.cost <= best.cost * (1 + share)


def _gains(point: SizedLayout, best: SizedLayout) -> bool:
    """Return whether a layout is better by enough to renew the search's patience.

    A limit that is broken only slightly less is not enough.
    """
    if best.violation > 0 and point.rank[0] != best.rank[0]:
        return point.violation < best.violation * (1 - LEAST_RELIEF)
    return point.rank[:2] < best.rank[:2]
