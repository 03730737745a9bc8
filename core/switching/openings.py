"""Ways to begin once the faults are isolated. Each is followed to the end, and the best is kept."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from core.switching.jobs import Agenda, Job, agenda
from core.switching.operate import adjust, open_all
from core.switching.simulator import Blocked, Position, Simulator
from core.switching.supply import supply


def openings(sim: Simulator, isolated: Position) -> Iterator[Position]:
    reenergised = _reclose_in_pieces(sim, isolated)
    yield reenergised
    if (whole := _reclose_whole(sim, isolated)) is not isolated:
        yield whole
    if early := _ahead_of_crews(sim, reenergised):
        yield early


def _reclose_in_pieces(sim: Simulator, at: Position) -> Position:
    """Re-energise the healthy part; what is to change feeder is parted off while it is dead."""
    tripped = sim.incident.isolation.tripped
    left = set(np.flatnonzero(tripped & sim.target.closed).tolist())
    while left:
        todo = agenda(sim, at)
        if not (jobs := [job for job in todo.ready if job.branch in left]):
            break
        job = max(jobs, key=Job.urgency)
        left.remove(job.branch)
        with suppress(Blocked):
            at = supply(sim, at, todo, job)
    return at


def _reclose_whole(sim: Simulator, at: Position) -> Position:
    """What is to change feeder comes back with the rest, and moves later."""
    isolation, branches = sim.incident.isolation, sim.network.branches
    waiting = isolation.healthy & ~at.live
    if (at.state.closed & ~sim.target.closed & waiting[branches.from_bus]).any():
        recloses = np.flatnonzero(isolation.tripped & sim.target.closed).tolist()
        for branch in sorted(recloses, key=lambda row: sim.minutes[row]):
            with suppress(Blocked):
                at = sim.switch(at, branch, True)
    return at


def _ahead_of_crews(sim: Simulator, at: Position) -> Position | None:
    """Close quick ties before the slow switches that will divide their load have been opened."""
    branches, waiting = sim.network.branches, sim.wanted & ~at.live
    dividers = at.state.closed & ~sim.target.closed & sim.breaks_load
    dividers &= waiting[branches.from_bus] & waiting[branches.to_bus]
    if not (sim.minutes[dividers] > sim.minutes.min(initial=np.inf)).any():
        return None
    at = prepared = adjust(sim, at, [], reconnect=False)
    tried: set[int] = set()
    while True:
        todo = agenda(sim, at)
        jobs = [job for job in todo.ready if job.branch >= 0 and job.branch not in tried]
        if not (jobs := [job for job in jobs if not at.live[job.head]]):
            return None if at is prepared else at
        job = min(jobs, key=lambda job: (sim.minutes[job.branch], -job.dark_weight))
        tried.add(job.branch)
        slow = set(np.flatnonzero(dividers & (sim.minutes > sim.minutes[job.branch])).tolist())
        cut = _edge(sim, at, todo, job, slow)
        if slow.intersection(job.opens) and not slow.intersection(cut):
            with suppress(Blocked):
                at = sim.switch(open_all(sim, at, cut), job.branch, True)


def _edge(sim: Simulator, at: Position, todo: Agenda, job: Job, slow: set[int]) -> list[int]:
    """What must open around a dark piece and those that `slow` switches join to it."""
    group, cut = [job], set()
    for member in group:
        for branch in member.opens:
            if branch in slow and sim.is_dead(at, branch):
                beside = (todo.jobs[int(todo.piece[end])] for end in sim.ends(branch))
                group += [other for other in beside if other not in group]
            else:
                cut.add(branch)
    return sorted(cut)
