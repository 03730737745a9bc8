"""A *trial* computes the indices with some devices made remote.

Only the faults that those devices can affect are planned again.
On a large network a trial searches for no new plans. It finds new orders for the final states that
were best without the change, which takes a fraction of the time.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from core.network.model import Flags, Floats, Ints
from core.network.schema import FUSE
from core.outage.outage import Outage
from core.reliability_indices.automation.layout import TreePositions
from core.reliability_indices.final_states import FinalState
from core.reliability_indices.problem import Problem
from core.reliability_indices.waits import Waits
from core.screening.problem import Case
from core.screening.runner import CASES_PER_BATCH, Found, Runner
from core.screening.search import Batch

#: The rows of the devices to make remote.
Choice = frozenset[int]
#: The number of a survey, and that of a case in it.
Key = tuple[int, int]
Change = Callable[[Outage], Outage]
NONE: Choice = frozenset()
#: Up to this size, each trial is planned in full.
MOST_SEARCHED_BUSES = 1000


class Stopped(Exception):
    """The time limit or the user ended a trial."""


class Job(NamedTuple):
    """A fault to plan on a changed network. With `earlier`, only its orders are made again."""

    survey: int
    case: Case
    remote: Choice = NONE
    change: Change | None = None
    earlier: tuple[FinalState, ...] = ()


class Trials:
    """Makes trials, and remembers each fault's waits for each set of devices that affect it."""

    def __init__(self, runner: Runner, problem: Problem, base: Found) -> None:
        self.runner, self.problem = runner, problem
        self.devices, feeders = problem.network.devices, runner.planner.feeders[0]
        movable, self._label = feeders.outage.movable, feeders.label
        self.layout = TreePositions(problem, movable)
        self.manual = movable & ~self.devices.remote & (self.devices.kind != FUSE)
        self.base: dict[Key, Waits] = dict(sorted(base.items()))
        self.affecting = {key: self._affecting(key, waits) for key, waits in self.base.items()}
        self.candidates = sorted(NONE.union(*self.affecting.values()))
        self.planned, self.searches = 0, len(problem.network.buses) <= MOST_SEARCHED_BUSES
        self.report: Callable[[], None] = lambda: None
        #: The `Indices` of each choice that has been tried.
        self.known: dict[Choice, Floats] = {}
        self._waits = {
            (key, NONE): (waits, self.part(key, waits)) for key, waits in self.base.items()
        }

    def dark(self, waits: Waits) -> Flags:
        """Flag the positions that a fault cuts off. A last entry stands for unsupplied buses."""
        found = np.zeros(len(self.layout.tree.order) + 1, bool)
        for first, end in waits.runs[:, :2].astype(np.int64).tolist():
            found[first:end] = True
        return found

    def _affecting(self, key: Key, waits: Waits) -> Choice:
        """Return the manual devices that can affect a fault.

        They are those that its order moves, and those in the dark that lead to it or to a tie.
        """
        layout, dark = self.layout, self.dark(waits)
        found = np.zeros(len(self.devices), bool)
        found[[self.devices.index[name] for name, _ in waits.moves]] = True
        within = dark[layout.ends[layout.branch]].max(axis=1)
        if (found & ~within).any():  # Load moves between neighbours, which may do so elsewhere.
            branches = self.problem.network.branches
            ends = self._label[np.c_[branches.from_bus, branches.to_bus]][layout.branch]
            within |= np.isin(ends, ends[found]).any(axis=1)
        ties = layout.ties[within[layout.ties]]
        found[ties] = True
        positions = np.sort(
            np.r_[
                layout.ends[layout.branch[ties]].ravel(),
                layout.position_of(self.problem.nodes[key[1]][:1]),
            ]
        )
        leads = np.searchsorted(positions, layout.first) < np.searchsorted(positions, layout.end)
        leads |= self.devices.any_on_branch(found)
        return frozenset(
            np.flatnonzero((found | (within & leads[layout.branch])) & self.manual).tolist()
        )

    def part(self, key: Key, waits: Waits, nodes: Ints | None = None) -> Floats:
        """Return what a case, or some of its elements, adds to the year's `Indices`."""
        problem, (survey, index) = self.problem, key
        nodes = problem.nodes[index] if nodes is None else nodes
        own = problem.indices(survey, nodes, waits.runs).sum(axis=0)
        return np.asarray(problem.levels[survey].share * own)

    def waits(self, choice: Choice) -> dict[Key, Waits]:
        """Return every fault's waits under a choice that has been tried."""
        return {key: self._waits[key, choice & own][0] for key, own in self.affecting.items()}

    def missing(self, choices: Iterable[Choice]) -> list[tuple[Key, Choice]]:
        """Return the faults that trying these choices would have to plan, with their devices."""
        wanted = ((key, choice & own) for choice in choices for key, own in self.affecting.items())
        return [each for each in dict.fromkeys(wanted) if each not in self._waits]

    def try_all(self, choices: Iterable[Choice]) -> None:
        choices = [choice for choice in dict.fromkeys(choices) if choice not in self.known]
        missing = self.missing(choices)
        jobs = [self.job(key, self.searches)._replace(remote=own) for key, own in missing]
        for (key, own), waits in zip(missing, self.plan(jobs), strict=True):
            self._waits[key, own] = waits, self.part(key, waits)
        for choice in choices:
            parts = (self._waits[key, choice & own][1] for key, own in self.affecting.items())
            self.known[choice] = sum(parts, np.zeros(4))

    def whole(self, choice: Choice) -> Floats:
        """Return the indices with every fault planned in full, as the reliability study would."""
        left = [key for key, own in self.affecting.items() if not (self.searches and choice <= own)]
        found = self.plan([self.job(key, True)._replace(remote=choice) for key in left])
        every = self.waits(choice) | dict(zip(left, found, strict=True))
        return sum((self.part(key, waits) for key, waits in every.items()), np.zeros(4))

    def job(self, key: Key, searches: bool) -> Job:
        earlier = () if searches else self.base[key].quickest
        return Job(key[0], self.problem.cases[key[1]], earlier=earlier)

    def plan(self, jobs: Sequence[Job]) -> list[Waits]:
        groups = defaultdict(list)
        for at, job in enumerate(jobs):
            groups[job.survey, job.case.near, job.remote, job.change].append(at)
        batches = [
            Batch(
                survey,
                near,
                tuple((at, jobs[at].case.faults) for at in some),
                change=change,
                remote=tuple(self.devices.ids(sorted(remote))),
                earlier={at: jobs[at].earlier for at in some if jobs[at].earlier},
            )
            for (survey, near, remote, change), rows in groups.items()
            for first in range(0, len(rows), CASES_PER_BATCH)
            for some in [rows[first : first + CASES_PER_BATCH]]
        ]
        found = self.runner.run(batches, self.report)
        self.planned += len(found)
        if len(found) < len(jobs):
            raise Stopped
        return [found[job.survey, at] for at, job in enumerate(jobs)]
