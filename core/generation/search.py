"""Variable neighbourhood search over topology and sites together.

Shakes and descents use the quadratic model's dispatch. A local optimum that might be the best is
then sized exactly, and so are its nearest rivals.

Bueno, Macedo and Romero first give all levels one sizing, size by Fibonacci search throughout, and
run a fixed number of iterations. Here the model is cheap enough to dispatch each level for each
move, Newton steps can follow a binding limit, and the search stops when shakes no longer gain.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from core.generation.case import NO_SOLUTION, Layout
from core.generation.descent import EXCHANGES, SITES, assess, descend, make_work, shake, survey
from core.generation.fibonacci import size_level
from core.generation.newton import dispatch_level, make_slopes
from core.generation.problem import GenerationProblem
from core.network.model import Flags, Ints
from core.powerflow.grid import BASE_KVA
from core.powerflow.layout import grid_of

NEITHER, BOTH = 0, SITES | EXCHANGES
# Settling one kind of move first keeps a descent from simply undoing the shake of the other.
PHASES = [[SITES, BOTH], [EXCHANGES, BOTH], [BOTH]]
# The model would lead away from a layout that meets the limits only by a dearer dispatch.
PARTIAL_PHASES = [[NEITHER], [EXCHANGES], [SITES]]
LIMIT_PRICES = (0.0, 1.0, 30.0, 1e4)  # Of a unit of violation, in multiples of the best cost.
MODEL_ERROR = 0.01  # How far the model's dispatch may leave a cost above the exact one.
DRIFT = 0.05  # The search moves on from a solution up to this much dearer than the best.
LEAST_RELIEF = 0.01
STEP_WORK = 40_000  # Buses x levels x units in one call of `descend`, so that it soon returns.
RIVALS, FINAL_RIVALS = 6, 60
PATIENCE, LEAST_PATIENCE, PATIENCE_WORK = 1000, 30, 20_000_000

Start = tuple[Flags, Ints]  # The closed branches, and the sites of some of the new units.


class Point(NamedTuple):
    """An exactly sized layout."""

    violation: float
    cost: float
    operations: int
    layout: Layout

    @property
    def rank(self) -> tuple[float, float, int]:
        return float(f"{self.violation:.4e}"), float(f"{self.cost:.6e}"), self.operations


class Search:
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
        self.sized: dict[bytes, Point] = {}
        self.polished: set[bytes] = set()
        self.limits_bind = False
        self.report: Callable[[], None] = lambda: None

    def run(self, starts: Iterable[Start], report: Callable[[Point, float], None]) -> None:
        """`report(best, fraction done)` is called between any two slices of work."""
        points = [self.size(self._start(closed, sites)) for closed, sites in starts]
        best = current = min(points, key=lambda point: point.rank)
        shakes, stale, patience = 0, 0, self._patience() + len(points)
        self.report = lambda: report(best, min(1.0, stale / patience))
        while stale < patience and not self._pause():
            sized = len(self.sized)
            if points:
                self._load(points.pop(0).layout)
                found = self._improve(best, [BOTH], LIMIT_PRICES[-1])
            else:
                moves = 1 + shakes % self.options.neighbourhoods
                found = self._shake_and_improve(best, current, moves)
            shakes, stale = shakes + 1, stale + 1
            if best.violation and not points:  # Sizing against broken limits is slow: it counts.
                stale += (len(self.sized) - sized) // 2
            if found is None:
                continue
            if _gains(found, best):
                shakes = stale = 0
            if found.rank < best.rank:
                best = found
            if _near(found, best, DRIFT * self.rng.random() ** 2):
                current = found
        self._polish(best, FINAL_RIVALS)

    def _pause(self) -> bool:
        """Report, and say whether to stop."""
        self.report()
        return self.must_stop()

    def ranked(self, most: int) -> list[Point]:
        """The best distinct ones. One that breaks a limit is listed only if all do."""
        points = sorted(self.sized.values(), key=lambda point: point.rank)
        distinct = {point.rank[:2]: point for point in reversed(points)}
        kept = [p for p in distinct.values() if p.violation == 0] or list(distinct.values())
        return sorted(kept, key=lambda point: point.rank)[:most]

    def warm_up(self, closed: Flags) -> None:
        """Compile or load the kernels."""
        self.size(self._start(closed, np.zeros(0, np.int64)))
        descend(self.work, BOTH, 0.0, 0)
        survey(self.work, 0)
        shake(self.work, np.zeros((0, 3)), 0.0)

    def _patience(self) -> int:
        """By default, fewer shakes where each is slow, or where there is little to choose from."""
        patience = self.options.patience
        if patience is None:
            effort = self.case.load.size * (len(self.case.rating) + 1) ** 2
            patience = min(PATIENCE, max(LEAST_PATIENCE, PATIENCE_WORK // effort))
        if self.can_switch:
            return patience
        choices = math.comb(len(self.case.candidates), self.case.new_count)
        return min(patience, 20 * (choices - 1))

    def _start(self, closed: Flags, sites: Ints) -> Layout:
        """Units that have no site yet go to the largest loads."""
        candidates = self.case.candidates
        by_load = candidates[
            np.argsort(-self.case.load.real.max(axis=0)[candidates], kind="stable")
        ]
        new = np.r_[sites, by_load[~np.isin(by_load, sites)]][: self.case.new_count]
        return Layout(closed.copy(), self.problem.sites(new), np.zeros_like(self.layout.output))

    def _load(self, layout: Layout) -> None:
        for target, source in zip(self.layout, layout, strict=True):
            target[...] = source

    def _shake_and_improve(self, best: Point, current: Point, moves: int) -> Point | None:
        self._load(current.layout)
        share, order, price = self.rng.random(3)
        site_share = 0.7 * share if self.can_move and self.can_switch else float(self.can_move)
        if self.can_move or self.can_switch:
            shake(self.work, self.rng.random((moves, 3)), site_share)
        plans = PHASES + PARTIAL_PHASES if best.violation or self.limits_bind else PHASES
        phases = plans[int(len(plans) * order)]
        return self._improve(best, phases, LIMIT_PRICES[int(len(LIMIT_PRICES) * price)])

    def _improve(self, best: Point, phases: list[int], price: float) -> Point | None:
        """Descend from the layout in hand; None if where it ends is not worth sizing."""
        price *= best.cost + 1e-9 if best.cost < np.inf else 1.0
        for kinds in phases:
            for _ in range(1 + 10 * len(self.normal) // self.steps):
                cost, violation, done = descend(self.work, kinds, price, self.steps)
                if done or self._pause():
                    break
        self.limits_bind |= violation > 0 and cost < best.cost
        if best.violation == 0 and cost > best.cost * (1 + DRIFT):
            return None
        found = self.size(self.layout)
        if _near(found, best, MODEL_ERROR) or (cost < best.cost * (1 - MODEL_ERROR)):
            return self._polish(found, RIVALS)
        return found

    def _key(self, layout: Layout) -> bytes:
        sites = np.sort(layout.site[: self.case.new_count])
        return np.packbits(layout.closed).tobytes() + sites.tobytes()

    def size(self, layout: Layout) -> Point:
        key = self._key(layout)
        if key not in self.sized:
            self._load(layout)
            assess(self.work)
            work, cost, violation = self.work, 0.0, 0.0
            shared = (work.grid, work.forest, self.case, self.layout, work.meter)
            for level, weight in enumerate(self.case.weight.tolist()):
                if self.options.sizing == "newton":
                    loss, broken = dispatch_level(*shared, self.slopes, level)
                else:
                    loss, broken = size_level(*shared, level, self.options.fibonacci_kva / BASE_KVA)
                cost += weight * loss if broken < NO_SOLUTION else np.inf
                violation += broken
            operations = self.problem.planning.operations(self.layout.closed)
            self.sized[key] = Point(violation, cost, operations, _copy(self.layout))
        return self.sized[key]

    def _polish(self, point: Point, breadth: int) -> Point:
        """Descend by exact sizing, over the `breadth` most promising moves at each step."""
        while (mark := self._key(point.layout) + bytes([breadth])) not in self.polished:
            self.polished.add(mark)
            for rival in self._rivals(point, breadth):
                if self._pause():
                    return point
                if (found := self.size(rival)).rank < point.rank:
                    point = found
                    break
        return point

    def _rivals(self, point: Point, breadth: int) -> list[Layout]:
        """Neighbours that may beat `point`: limits can only add to the cost of a free dispatch."""
        if self._pause():
            return []
        self._load(point.layout)
        cost, _ = assess(self.work)
        listed, moves = survey(self.work, BOTH), self.work.moves
        ceiling = np.inf if point.violation else max(cost, point.cost) * (1 + MODEL_ERROR / 5)
        if breadth == FINAL_RIVALS:  # Any that would make the list of alternatives.
            kept = self.ranked(self.options.solutions)
            ceiling = max(ceiling, kept[-1].cost if len(kept) == self.options.solutions else np.inf)
        order = np.argsort(moves.rise[:listed], kind="stable")
        order = order[cost + moves.rise[order] <= ceiling * (1 + MODEL_ERROR)]
        shortlist = np.union1d(
            order[: 2 * breadth], order[moves.relieves[order] > 0][: 2 * breadth]
        )
        rivals = []
        for first, second in zip(moves.first[shortlist], moves.second[shortlist], strict=True):
            if self._pause():
                break
            self._load(point.layout)
            if first < 0:
                self.layout.site[~first] = second
            else:
                self.layout.closed[[first, second]] = True, False
            rival_cost, violation = assess(self.work)
            if rival_cost <= ceiling:
                rivals.append((rival_cost * (1 + LIMIT_PRICES[2] * violation), _copy(self.layout)))
        return [layout for _, layout in sorted(rivals, key=lambda rival: rival[0])[:breadth]]


def _copy(layout: Layout) -> Layout:
    return Layout(layout.closed.copy(), layout.site.copy(), layout.output.copy())


def _near(point: Point, best: Point, share: float) -> bool:
    if point.rank[0] > best.rank[0]:
        return point.violation < best.violation * (1 + share)
    return point.cost <= best.cost * (1 + share)


def _gains(point: Point, best: Point) -> bool:
    """Enough to renew the search's patience. A limit that is broken slightly less is not."""
    if best.violation > 0 and point.rank[0] != best.rank[0]:
        return point.violation < best.violation * (1 - LEAST_RELIEF)
    return point.rank[:2] < best.rank[:2]
