"""An estimate of what customers lose while they wait for the switching that leads to a state.

A *job* is one closing, with the openings that cut loose the piece that it feeds. Jobs are done one
after another, and next is always the one that restores most for each minute, counting the jobs that
it has to wait for. The sequencer has the last word on the real timetable.
"""

import math

from core.jit import inlined, kernel
from core.restoration.search.kernels.arrays import SearchArrays

#: The first job isolates the faults from above, and undoes the trips. It is the same in each state.
RECLOSING, NO_JOB = 0, -1


@inlined
def _list_jobs(s: SearchArrays) -> tuple[int, float]:
    """Return how many there are, or 0 if too many, and the worth of the healthy load they move."""
    forest, count, moved = s.forest, 1, 0.0
    for index in range(len(s.feeder) // 2):
        feeder, first = s.feeder[index], count
        for at in range(feeder.start, feeder.end):
            bus, job, minutes = s.bus[forest.bus[at]], NO_JOB, 0.0
            if at == feeder.start:
                is_new = feeder.unit >= 0 and s.unit[feeder.unit].forming
            else:
                branch, job = s.branch[forest.branch[at]], s.node[forest.up[at]].job
                is_new, minutes = not branch.start, branch.minutes
            if is_new:
                if count == len(s.job):
                    return 0, 0.0
                new = s.job[count]
                new.worth, new.minutes, new.feeder, new.relief = 0.0, minutes, index, 0
                new.after = 0 if job == NO_JOB else 1 << job
                job, count = count, count + 1
            elif job == NO_JOB and bus.tripped and bus.healthy:
                job = RECLOSING
            s.node[at].job = job
            if job > RECLOSING and bus.affected:
                s.job[job].worth += bus.value
                s.job[job].minutes += bus.isolating_minutes
            elif job > RECLOSING:
                moved += bus.worth
        for job in range(first, count):
            s.job[job].beside = (1 << count) - (1 << first)
    return count, moved


@inlined
def _job_at(s: SearchArrays, bus: int) -> int:
    if s.bus[bus].dark or s.bus[bus].source >= 0:
        return NO_JOB
    return int(s.node[s.forest.position[bus]].job)


@inlined
def _list_openings(s: SearchArrays, jobs: int) -> int:
    """Return how many there are. A job that takes healthy load off a feeder relieves it."""
    count = 0
    for row in range(len(s.branch)):
        branch = s.branch[row]
        if branch.closed or not branch.start or count == len(s.opening):
            continue
        opening, ends = s.opening[count], s.grid.from_bus[row] + s.grid.to_bus[row]
        opening.minutes, opening.jobs, count = branch.minutes, 0, count + 1
        for bus in (s.grid.from_bus[row], s.grid.to_bus[row]):
            job, other = _job_at(s, bus), s.bus[ends - bus]
            if job <= RECLOSING:
                continue
            opening.jobs |= 1 << job
            if s.bus[bus].healthy and _job_at(s, ends - bus) <= RECLOSING:
                relieved = branch.feeder if other.source >= 0 else other.feeder
                for each in range(1, jobs):
                    s.job[each].relief |= (s.job[each].feeder == relieved) << job
    return count


@inlined
def _with_those_before(s: SearchArrays, job: int, jobs: int, done: int) -> int:
    """A job and all that it waits for, as bits. The last on a feeder waits for its relief."""
    wanted, known = 1 << job, 0
    while wanted != known:
        known = wanted
        for at in range(jobs):
            if known >> at & 1:
                is_last = s.job[at].beside & ~(done | known) == 0
                wanted |= (s.job[at].after | s.job[at].relief * is_last) & ~done
    return wanted


@inlined
def _minutes(s: SearchArrays, batch: int, jobs: int, openings: int, done: int) -> float:
    minutes = 0.0
    for at in range(jobs):
        minutes += s.job[at].minutes * (batch >> at & 1)
    for at in range(openings):
        if s.opening[at].jobs & batch and not s.opening[at].jobs & done:
            minutes += s.opening[at].minutes
    return minutes


@inlined
def _most_urgent(s: SearchArrays, jobs: int, openings: int, done: int) -> int:
    """The batch of jobs that restores most for each minute, or 0 if nobody is waiting."""
    found, most = 0, 0.0
    for job in range(jobs):
        if not done >> job & 1:
            batch, worth = _with_those_before(s, job, jobs, done), 0.0
            for at in range(jobs):
                worth += s.job[at].worth * (batch >> at & 1)
            urgency = worth / (_minutes(s, batch, jobs, openings, done) + 1e-9)
            if urgency > most:
                found, most = batch, urgency
    return found


@kernel
def delay_cost(s: SearchArrays) -> float:
    """Return what the timetable adds to the cost of the current state. See `unserved_in_time`."""
    run = s.run[0]
    if run.repair_minutes == 0:
        return 0.0
    jobs, moved = _list_jobs(s)
    if jobs == 0:
        return math.inf
    openings, done, minute = _list_openings(s, jobs), 0, 0.0
    overtime = max(run.isolating_minutes + run.minutes - run.repair_minutes, 0.0)
    lost = moved * run.transfer_minutes + overtime * (run.unserved + run.isolated_worth)
    batch = _most_urgent(s, jobs, openings, done)
    while batch:
        for restores in (False, True):  # Those that only make room go first.
            for job in range(jobs):
                if batch >> job & 1 and (s.job[job].worth > 0) == restores:
                    minute += _minutes(s, 1 << job, jobs, openings, done)
                    done |= 1 << job
                    lost += s.job[job].worth * minute
        batch = _most_urgent(s, jobs, openings, done)
    return float(lost / run.repair_minutes)
