"""Find a safe path of positions to the target: the most urgent job first, with backtracking."""

import heapq
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count, pairwise
from operator import itemgetter

import numpy as np

from core.switching.board import Blocked, Board, Leeway, Position
from core.switching.jobs import Agenda, Job, agenda
from core.switching.openings import openings
from core.switching.operate import adjust, open_all, ramp, units_to_dispatch
from core.switching.prune import pruned
from core.switching.reorder import INTERRUPTION_MINUTES, reordered
from core.switching.supply import generators_first, supply, supply_otherwise, switch_off_feeder
from core.text import tr

#: The search gives up after this many flows for each change that the order has to make.
FLOWS_PER_CHANGE = 80


def find_path(board: Board, leeway: Leeway = Leeway.NONE) -> Position:
    """The last position of the best path found. Raises `Blocked` if there is none."""
    at = board.start
    isolation = board.conditions.isolation
    if not board.conditions.planned:
        at = open_all(board, at, np.flatnonzero(isolation.boundary).tolist())
    found = []
    for opening in openings(board, at):
        try:
            found.append(_Search(board, leeway).run(opening))
        except Blocked as error:
            refusal = error
    if not found:
        raise refusal
    (_, minutes), best = min(((_weighted_minutes(board, p), p) for p in found), key=itemgetter(0))
    to_beat = (minutes - _weighted_minutes(board, at)[1]) * (1 - 1e-9)
    if quicker := reordered(board, at, to_beat):
        with suppress(Blocked):
            return _Search(board, Leeway.NONE).run(quicker)
    return best


def _weighted_minutes(board: Board, last: Position) -> tuple[int, float]:
    """Cautions first, then the weighted time in the dark."""
    path, total = last.history(), 0.0
    for before, at in pairwise(path):
        total += (at.minute - before.minute) * board.weight[~before.live].sum()
        total += INTERRUPTION_MINUTES * board.weight[before.live & ~at.live].sum()
    return sum(bool(at.caution) for at in path), total


class _Search:
    def __init__(self, board: Board, leeway: Leeway) -> None:
        self.board, self.leeway = board, leeway
        self.refusal: Blocked | None = None
        self.took_detour = False

    def run(self, start: Position) -> Position:
        board, target = self.board, self.board.target
        changes = (start.state.closed != target.closed).sum() + len(target.forming) + 3
        budget = board.flows_solved + FLOWS_PER_CHANGE * int(changes)
        budget += int((start.state.shed != target.shed).sum() * changes)
        budget += int(changes) ** 2
        seen: set[bytes] = set()
        stack = [iter([start])]
        while stack and board.flows_solved < budget:
            if (at := next(stack[-1], None)) is None:
                stack.pop()
            elif self._is_done(at):
                return pruned(board, at) if self.took_detour else at
            elif at.key not in seen:
                seen.add(at.key)
                stack.append(self._successors(at))
        raise self.refusal or Blocked(tr("Every order that was tried breaks a limit."))

    def _is_done(self, at: Position) -> bool:
        state, target = at.state, self.board.target
        return (
            np.array_equal(state.closed, target.closed)
            and np.array_equal(state.shed, target.shed)
            and np.array_equal(state.forming, target.forming)
            and not units_to_dispatch(self.board, at)
        )

    def _successors(self, at: Position) -> Iterator[Position]:
        """Every next position worth trying, the best first."""
        board = self.board
        todo = agenda(board, at)
        units = units_to_dispatch(board, at)
        # A generator that has yet to change feeder would only trip again.
        sites = board.network.generators.bus
        settled = [unit for unit in units if todo.piece[sites[unit]] not in todo.jobs]
        if (after := adjust(board, at, settled, reconnect=not todo.jobs)) is not at:
            yield after
        yield from self._jobs(at, todo)
        if not todo.jobs:
            yield from self._try(_finish, board, at)
        if self.leeway == Leeway.ANY:
            yield from self._with_leeway(at, todo, units)
        self.took_detour = True
        yield from self._detours(at, todo, units)

    def _jobs(self, at: Position, todo: Agenda) -> Iterator[Position]:
        """When a limit blocks a job, the moves that would relieve it take over its urgency."""
        board, ticket = self.board, count()

        def entry(job: Job, serves: Job, delay: float) -> tuple[tuple[float, ...], Job, Job, float]:
            rank = (-serves.urgency(delay), len(job.opens) > 1, job.minutes, next(ticket))
            return rank, job, serves, delay

        queue, tried = sorted(entry(job, job, 0) for job in todo.ready), set()
        while queue:
            _, job, serves, delay = heapq.heappop(queue)
            if job in tried:
                continue
            tried.add(job)
            try:
                yield supply(board, at, todo, job)
            except Blocked as error:
                self.refusal = self.refusal or error
                for move in _relief(board, at, todo, job, error):
                    heapq.heappush(queue, entry(move, serves, delay + move.minutes))
                if self.leeway and job.branch >= 0 and not error.violation:
                    yield from self._allowing(Leeway.UNAVOIDABLE_DUTY, supply, board, at, todo, job)

    def _detours(self, at: Position, todo: Agenda, units: list[int]) -> Iterator[Position]:
        """Steps that restore nothing by themselves, but may clear the way."""
        board = self.board
        if (after := adjust(board, at, units, reconnect=False)) is not at:
            yield after
        for unit in units:
            if board.network.generators.dispatchable[unit]:
                with suppress(Blocked):
                    yield ramp(board, at, unit)
        ready = sorted(todo.ready, key=Job.urgency, reverse=True)
        for job in ready:
            yield from generators_first(board, at, todo, job, only_own=True)
        opens = np.flatnonzero(at.state.closed & ~board.target.closed).tolist()
        opens = [branch for branch in opens if not board.is_dead(at, branch)]
        opens.sort(key=lambda branch: _cost_of_opening(board, at, todo, branch))
        for hard in (False, True):
            for branch in opens:
                yield from self._try(open_all, board, at, [branch], hard)
        for job in ready:
            yield from supply_otherwise(board, at, todo, job)
        if (after := adjust(board, at, [], reconnect=True)) is not at:
            yield after
        if self.leeway and not todo.jobs:
            yield from self._allowing(Leeway.UNAVOIDABLE_DUTY, _finish, board, at)
        for job in ready:
            with suppress(Blocked):
                dead = switch_off_feeder(board, at, job)
                again = agenda(board, dead)
                for whole in (job for job in again.ready if job.branch == dead.row):
                    yield from supply_otherwise(board, dead, again, whole)

    def _with_leeway(self, at: Position, todo: Agenda, units: list[int]) -> Iterator[Position]:
        board = self.board
        for job in sorted(todo.ready, key=Job.urgency, reverse=True):
            yield from self._allowing(Leeway.ANY, supply, board, at, todo, job)
        yield from self._allowing(Leeway.ANY, _finish, board, at)
        yield from self._allowing(Leeway.ANY, adjust, board, at, units, True)

    def _allowing(
        self, leeway: Leeway, way: Callable[..., Position], *arguments: object
    ) -> list[Position]:
        self.board.leeway = leeway
        found = self._try(way, *arguments)
        self.board.leeway = Leeway.NONE
        return found

    def _try(self, way: Callable[..., Position], *arguments: object) -> list[Position]:
        try:
            return [way(*arguments)]
        except Blocked as error:
            self.refusal = self.refusal or error
            return []


def _finish(board: Board, at: Position) -> Position:
    """With every supplied piece in place, switch off what is to end dead."""
    target = board.target
    for unit in np.flatnonzero(at.state.forming & ~target.forming).tolist():
        at = board.dispatch(at, unit, 0)
    at = open_all(board, at, np.flatnonzero(at.state.closed & ~target.closed).tolist())
    for branch in np.flatnonzero(target.closed & ~at.state.closed).tolist():
        if not board.wanted[board.ends(branch)[0]]:
            at = board.switch(at, branch, True)
    return at


def _shared_path(board: Board, at: Position, job: Job, bus: int) -> int:
    """How many branches feed both a live bus and the point where a job would draw its load."""
    if job.branch < 0:
        return 0
    feeding = board.goal.path_up(int(board.goal.parent[job.head]))
    return len(set(feeding).intersection(board.tree(at).path_up(bus)))


def _relief(board: Board, at: Position, todo: Agenda, job: Job, error: Blocked) -> list[Job]:
    """The moves that take load off what a blocked job would overload."""
    moves = [other for other in todo.ready if other is not job and at.live[other.head]]
    violation, network = error.violation, board.network
    if violation and violation.kind == "max_a":
        branch = network.branches.index[violation.element]
        return [move for move in moves if branch in board.tree(at).path_up(move.head)]
    if violation and violation.kind == "max_kva":
        source = network.buses.index[violation.element]
        return [move for move in moves if board.tree(at).root[move.head] == source]
    return [move for move in moves if _shared_path(board, at, job, move.head)]


def _cost_of_opening(board: Board, at: Position, todo: Agenda, branch: int) -> tuple[bool, float]:
    """Opens that relieve a waiting job come first, and of those the one that darkens least."""
    tree = board.tree(at)
    below = max(board.ends(branch), key=lambda bus: tree.position[bus])
    helps = any(_shared_path(board, at, job, below) for job in todo.ready)
    return not helps, float(board.weight[tree.subtree(below)].sum())
