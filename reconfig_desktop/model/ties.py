"""Right-angled routes for a schematic's ties, in the gaps between its rows and columns. No Qt."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from core.network.model import Flags, Floats

#: Lanes are shares of the gap between rows or columns. They keep clear of where devices are drawn.
ROW_LANES = (0.5, 0.33, 0.67, 0.2, 0.8)
COLUMN_LANES = (0.36, 0.64, 0.13, 0.87)
#: It costs this much to run over a line that is always drawn, and over one drawn only while closed.
SHOWN, HIDDEN = 10, 1
POINTS = 7
CLEARANCE = 0.1


class _Lanes:
    """The stretches that are taken, on each line of one direction."""

    def __init__(self) -> None:
        self._taken: dict[float, list[tuple[float, float, int]]] = defaultdict(list)

    def cost(self, line: float, one: float, other: float) -> int:
        low, high = min(one, other) - CLEARANCE, max(one, other) + CLEARANCE
        return sum(cost for a, b, cost in self._taken[round(line, 3)] if a < high and b > low)

    def best(self, lines: Iterable[float], one: float, other: float) -> float:
        return min(lines, key=lambda line: self.cost(line, one, other))

    def take(self, line: float, one: float, other: float, cost: int) -> None:
        self._taken[round(line, 3)].append((min(one, other), max(one, other), cost))


def tie_routes(start: Floats, end: Floats, row_pitch: float, on_stubs: Flags) -> Floats:
    """Return seven points for each tie. Between stubs, the third to the fifth are left out.

    A tie leaves its bus up or down, where any line that it meets is that same bus's.
    """
    across, upright = _Lanes(), _Lanes()
    routes = np.empty((len(start), POINTS, 2))
    ends = np.column_stack((start, end)) / (1, row_pitch, 1, row_pitch)
    for tie in np.argsort(np.hypot(*(end - start).T), kind="stable").tolist():
        x, y, to_x, to_y = ends[tie].tolist()
        up, right = 1 if to_y > y - 0.1 else -1, 1 if to_x > x - 0.1 else -1
        back, cost = -up if abs(to_y - y) > 0.1 else up, HIDDEN if on_stubs[tie] else SHOWN
        is_straight = abs(to_y - y) < 1.1 and not on_stubs[tie]
        if is_straight and abs(to_x - x) < 0.1 < abs(to_y - y):
            routes[tie] = [(x, y), *[((x + to_x) / 2, (y + to_y) / 2)] * 5, (to_x, to_y)]
            continue
        turn = upright.best((x + right * lane for lane in COLUMN_LANES), y, to_y)
        last = to_x + (COLUMN_LANES[0] if turn > to_x else -COLUMN_LANES[0])
        last = turn if abs(turn - to_x) < abs(last - to_x) else last
        first_y = across.best(
            (y + up * lane for lane in ROW_LANES), x, to_x if is_straight else turn
        )
        last_y = across.best((to_y + back * lane for lane in ROW_LANES), turn, to_x)
        last_y = first_y if is_straight else last_y
        across.take(first_y, x, turn, SHOWN)
        upright.take(turn, first_y, last_y, cost)
        across.take(last_y, turn, last, cost)
        across.take(last_y, last, to_x, SHOWN)
        bends = (x, first_y), (turn, first_y), (turn, last_y), (last, last_y), (to_x, last_y)
        routes[tie] = [(x, y), *bends, (to_x, to_y)]
    routes *= (1, row_pitch)
    routes[:, 0], routes[:, -1] = start, end
    return routes
