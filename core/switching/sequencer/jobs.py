"""What is left to do in a position, and what is most urgent.

A piece is a set of zones that stay joined on the way to the target. Each piece that is not yet on
its final supply is one job: cut it loose, then close the device that feeds it in the target.
"""

import heapq
from dataclasses import dataclass, field

import numpy as np

from core.network.model import Ints
from core.switching.sequencer.position import Position
from core.switching.sequencer.simulator import Simulator

LEAST_MINUTES = 1e-6


@dataclass(eq=False)
class Job:
    head: int  # the piece's first zone in the target
    device: int  # what feeds it there; -1 for a source, or a generator that forms an island
    dark_weight: float
    minutes: float
    opens: list[int] = field(default_factory=list)  # closed switches at its edge that must open
    children: list["Job"] = field(default_factory=list)
    #: Weight and time of the most rewarding run of jobs that begins with this one.
    run_weight: float = 0.0
    run_minutes: float = 0.0

    def urgency(self, delay_minutes: float = 0.0) -> float:
        return self.run_weight / (self.run_minutes + delay_minutes)


@dataclass(frozen=True, eq=False)
class Agenda:
    piece: Ints  # by zone: its piece's head
    jobs: dict[int, Job]  # by head
    ready: list[Job]  # those whose feeding end is on its final supply


def agenda(sim: Simulator, at: Position) -> Agenda:
    goal, closed = sim.goal, at.state.closed
    fed = goal.edge >= 0
    joined = fed.copy()
    joined[fed] = closed[goal.edge[fed]]
    piece = np.where(joined, goal.parent, np.arange(len(fed)))
    while not np.array_equal(higher := piece[piece], piece):
        piece = higher
    for twin in filter(closed.__getitem__, sim.twins):
        upper, lower = sorted(piece[list(sim.ends(twin))], key=goal.position.__getitem__)
        piece[piece == lower] = upper
    is_job = fed & (piece == np.arange(len(fed)))
    is_job[sim.sites[sim.target.forming & ~at.state.forming]] = True
    sources = sim.network.sources.bus[sim.target.source_on & ~at.state.source_on]
    is_job[sim.zones.of_bus[sources]] = True
    dark_weight = np.bincount(piece, sim.weight * ~at.live, len(piece))
    jobs = {}
    for head in goal.order[is_job[goal.order]].tolist():
        device = int(goal.edge[head])
        minutes = float(sim.minutes[device]) if device >= 0 else 0.0
        jobs[head] = Job(head, device, float(dark_weight[head]), minutes + LEAST_MINUTES)
    for device in np.flatnonzero(closed & ~sim.target.closed).tolist():
        for head in {int(piece[end]) for end in sim.ends(device)} & jobs.keys():
            jobs[head].opens.append(device)
    ready: list[Job] = []
    for job in jobs.values():
        above = jobs.get(int(piece[goal.parent[job.head]])) if job.device >= 0 else None
        (above.children if above else ready).append(job)
        own_opens = [row for row in job.opens if not (above and row in above.opens)]
        job.minutes += float(sum(sim.minutes[row] for row in own_opens))
    _rate(jobs)
    return Agenda(piece, jobs, ready)


def _rate(jobs: dict[int, Job]) -> None:
    """Rate the jobs by Horn's rule, which gives the least weighted time when jobs form trees.

    A job is worth the best ratio of weight to time among the runs that start with it, so a small
    piece goes early if a hospital lies behind it.
    """
    left_over: dict[int, list[tuple[float, float, float]]] = {}
    for job in reversed(jobs.values()):
        runs = [run for child in job.children for run in left_over.pop(child.head)]
        heapq.heapify(runs)
        job.run_weight, job.run_minutes = job.dark_weight, job.minutes
        while runs and -runs[0][0] > job.urgency():
            _, weight, minutes = heapq.heappop(runs)
            job.run_weight += weight
            job.run_minutes += minutes
        left_over[job.head] = [*runs, (-job.urgency(), job.run_weight, job.run_minutes)]
