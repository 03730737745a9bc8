"""Walks side by side, each in a copy of one workspace, whose archive takes in what they find.

How many lanes there are depends on the work done and never on the cores, which only share them.
"""

from concurrent.futures import ThreadPoolExecutor
from copy import copy
from typing import Any, Self

import numpy as np

from core.jit import Records
from core.restoration.kernels.archive import FIRST_ROW
from core.restoration.kernels.walk import walk
from core.restoration.workspace import Workspace

MOST_LANES = 8
#: A lane is added each time this much work has been done, so an easy fault pays for none.
WORK_PER_LANE = 700_000
#: Some 10 ms alone. Side by side it is longer, so that most walks end within one call.
WORK_PER_CALL, WORK_PER_SHARED_CALL = 300_000, 900_000
_KEYS = ["first", "second", "units", "operations", "tie"]


class Lanes:
    def __init__(self, home: Workspace, cores: int, most: int = MOST_LANES) -> None:
        self.home, self._cores = home, cores
        self._most = 1 if home.referee else most  # It answers through Python.
        self.all, self._pool = [home], ThreadPoolExecutor(cores)
        self._walking: dict[Workspace, tuple[Records, Records]] = {}  # schedule, and first entries
        self.work = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._pool.shutdown()

    def free(self) -> Workspace | None:
        if len(self._walking) == len(self.all) < min(self._most, 1 + self.work // WORK_PER_LANE):
            self.all.append(_twin(self.home, len(self.all)))
        return next((lane for lane in self.all if lane not in self._walking), None)

    def begin(self, lane: Workspace, row: int, schedule: Records) -> None:
        """Give a lane the archive's keys, and the one row that it starts from."""
        if lane is not self.home:
            lane.store.entry[:] = self.home.store.entry
            lane.copy(row, row, self.home)
        self._walking[lane] = schedule, lane.store.entry.copy()

    def advance(self) -> list[Workspace]:
        """Take every walk on by one call. Return the lanes whose walk has ended."""
        lanes = sorted(self._walking, key=self._moves_left, reverse=True)
        work = WORK_PER_SHARED_CALL if lanes[1:] else WORK_PER_CALL

        def step(lane: Workspace) -> int:
            before = int(lane.run["work"])
            walk(lane.space, lane.store, self._walking[lane][0], work)
            return int(lane.run["work"]) - before

        self.work += sum((self._pool.map if lanes[1:] and self._cores > 1 else map)(step, lanes))
        ended = [lane for lane in lanes if not self._moves_left(lane)]
        for lane in ended:
            self._take_in(lane, self._walking.pop(lane)[1])
        return ended

    def _moves_left(self, lane: Workspace) -> int:
        plan = self._walking[lane][0][0]
        return int(plan["episodes"] * plan["moves"])

    def _take_in(self, lane: Workspace, before: Records) -> None:
        if lane is self.home:
            return
        found, kept, epsilon = lane.store.entry, self.home.store.entry, lane.run["epsilon"]
        for row in (FIRST_ROW + np.flatnonzero(found[FIRST_ROW:] != before[FIRST_ROW:])).tolist():
            pairs = zip(found[_KEYS][row].item(), kept[_KEYS][row].item(), strict=True)
            if next((new < old for new, old in pairs if abs(new - old) > epsilon), False):
                self.home.copy(row, row, lane)


def _twin(home: Workspace, number: int) -> Workspace:
    """The same problem, with memory and random numbers of its own."""
    twin, s = copy(home), home.space
    twin.space, twin.store = _copied(s)._replace(forest=_copied(s.forest)), _copied(home.store)
    twin.run = twin.space.run[0]
    seed = np.random.SeedSequence([int(home.run["random"]), number])
    twin.run["random"] = seed.generate_state(1, np.uint64)[0]
    return twin


def _copied(arrays: Any) -> Any:
    return arrays._make(each.copy() if isinstance(each, np.ndarray) else each for each in arrays)
