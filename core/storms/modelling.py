"""From the network to the scheduler's model: jobs, crews, and what brings each block back.

The model's minutes count from `StormProblem.now_minute`.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.network.model import Ints
from core.storms.area import StormArea
from core.storms.problem import Begun, Crew
from core.storms.roads import Place, Roads
from core.storms.schedule import model as abstract
from core.storms.schedule.model import Block, Gate, Job, Model, Routes
from core.storms.ways import Cells, Way
from core.storms.work_zones import WorkZone


@dataclass(frozen=True)
class Task:
    """What a job of the model is: work in a work zone, or else closing `device` by hand."""

    place: Place
    work: int = -1
    damage: int = -1  # none if the work zone only has to be handed back
    device: int = -1  # none for a source
    entry: int = -1  # the zone that it supplies
    begun: Begun | None = None


@dataclass(frozen=True, eq=False)
class StormModel:
    model: Model
    tasks: tuple[Task, ...]  # by job
    blocks: tuple[Ints, ...]  # the zones of each
    places: tuple[Place, ...]
    earlier: Routes | None


def handback_minutes(area: StormArea, roads: Roads, tie: int, crews: int) -> float:
    """Return how long those on a tie are likely to be off when they go back to their own feeder."""
    is_alone = crews == 1 and not area.remote[tie] and not area.remote[area.movable].all()
    return roads.remote_minutes + is_alone * (roads.ready_minutes + 2 * roads.visit_minutes)


class ModelBuilder:
    def __init__(self, area: StormArea, roads: Roads, cells: Cells, crews: Sequence[Crew]) -> None:
        self._area, self._roads, self._cells, self._crews = area, roads, cells, crews
        self._now = area.problem.now_minute
        self._jobs: list[Job] = []
        self._tasks: list[Task] = []
        self._gates: list[Gate] = []
        self._errands: dict[tuple[int, int, tuple[int, ...]], int | None] = {}
        self._jobs_in: list[list[int]] = []
        self._isolated: list[int] = []
        for number, work in enumerate(area.work_zones):
            self._add_work(number, work)
        self._chain_for_the_rules()

    def build(self, ways: Sequence[Way]) -> StormModel:
        gate_of: dict[Way, int] = {}
        by_cell: dict[int, list[Way]] = defaultdict(list)
        for way in ways:
            gate_of[way] = self._add_way(way, gate_of[way.before] if way.before else None)
            by_cell[way.cell].append(way)
        blocks, zones = [], []
        order = np.argsort(self._cells.of_zone, kind="stable")
        ranked = self._cells.of_zone[order]
        for cell in (cell for cell in by_cell if self._cells.weight[cell] > 0):
            members = order[slice(*np.searchsorted(ranked, [cell, cell + 1]))]
            own = by_cell[cell]
            feeds = np.array([np.isin(members, w.part.zones if w.part else members) for w in own])
            patterns, which = np.unique(feeds, axis=1, return_inverse=True)
            for at, pattern in enumerate(patterns.T):
                gates = tuple(gate_of[way] for way, has in zip(own, pattern, strict=True) if has)
                inside = members[which.ravel() == at]
                if gates and (weight := float(self._area.weight[inside].sum())):
                    gate = gates[0] if len(gates) == 1 else self._gate(gates=gates, any=True)
                    normal = (gate_of[way] for way in own if way.is_normal)
                    blocks.append(Block(weight, gate, next(normal, None)))
                    zones.append(inside)
        places = [task.place for task in self._tasks]
        places += [Place(crew.start, (crew.name,)) for crew in self._crews]
        earlier = self._earlier()
        crews = tuple(self._crew(at, earlier) for at in range(len(self._crews)))
        model = Model(tuple(self._jobs), crews, tuple(self._gates), tuple(blocks))
        return StormModel(model, tuple(self._tasks), tuple(zones), tuple(places), earlier)

    def _gate(self, **inputs: object) -> int:
        self._gates.append(Gate(**inputs))  # type: ignore[arg-type]
        return len(self._gates) - 1

    def _job(self, task: Task, minutes: float, **details: object) -> int:
        self._tasks.append(task)
        self._jobs.append(Job(minutes, len(self._jobs), **details))  # type: ignore[arg-type]
        return len(self._jobs) - 1

    def _add_work(self, number: int, work: WorkZone) -> None:
        """The crews that repair a zone share the time of isolating it and of handing it back."""
        problem, roads, jobs = self._area.problem, self._roads, []
        stops = [*map(roads.of_device, work.boundary), *map(roads.of_guard, work.guards)]
        places = [roads.of_damage(problem.damage[at]) for at in work.damage]
        place = places[0] if places else Place(stops[0] if stops else self._crews[0].start)
        isolating, returning = self._overheads(work, place.bus, stops)
        for at, place in zip(work.damage, places, strict=True):
            damage, share = problem.damage[at], (isolating + returning) / len(places)
            names, taken = {crew.name for crew in self._crews}, {t.begun for t in self._tasks}
            begun = (each for each in problem.begun if each.damage == damage.id)
            under_way = next((b for b in begun if b.crew in names and b not in taken), None)
            task, wait = Task(place, number, at, begun=under_way), damage.ready_minute - self._now
            if under_way:
                jobs.append(self._job(task, max(under_way.end_minute - self._now, 0) + share))
            else:
                needs = self._gate(delay_minutes=wait) if wait > 0 else None
                minutes = damage.repair_minutes + share
                jobs.append(self._job(task, minutes, kind=damage.skill, needs=needs))
        if not jobs:
            jobs.append(self._job(Task(place, number), returning))
        self._jobs_in.append(jobs)
        self._isolated.append(self._gate(starts=tuple(jobs), any=True, delay_minutes=isolating))

    def _overheads(self, work: WorkZone, bus: str, stops: list[str]) -> tuple[float, float]:
        """Return the minutes from the crew's arrival to the permit, and from the repair's end."""
        area, roads = self._area, self._roads
        rows, guards = np.array(work.boundary, np.int64), area.outage.safeguards
        by_hand, is_closed = ~area.remote[rows], area.start.closed[rows]
        visits = roads.tour_minutes(bus, stops)[0] + roads.visit_minutes * len(stops)
        operating = roads.ready_minutes + roads.hand_minutes - roads.visit_minutes
        returning = visits + operating * int((by_hand & area.aim.closed[rows]).sum())
        if any(each.kind == "permit" and each.id == work.name for each in guards):
            return 0.0, returning
        remote = roads.remote_minutes * int((~by_hand & is_closed).sum())
        return max(visits + operating * int((by_hand & is_closed).sum()), remote), returning

    def _chain_for_the_rules(self) -> None:
        """Give each repair the one above it on the normal way, and the weight just below it."""
        area = self._area
        stretch, above = area.stretches
        weights = np.bincount(stretch, area.weight * ~area.live_at_start, len(above))
        last: list[int | None] = [None, None]
        chained: set[int] = set()
        for number, (upper, between) in enumerate(above[2:], 2):
            job = last[upper]
            own = set(above[upper][1])
            for work in sorted(between, key=lambda work: work not in own):
                for each in () if work in chained else self._jobs_in[work]:
                    self._jobs[each], job = replace(self._jobs[each], upstream=job), each
                chained.add(work)
                job = self._jobs_in[work][-1]
            last.append(job)
            if job is not None:
                weight = self._jobs[job].weight + float(weights[number])
                self._jobs[job] = replace(self._jobs[job], weight=weight)

    def _add_way(self, way: Way, before: int | None) -> int:
        area, roads = self._area, self._roads
        new = way.repairs - way.before.repairs if way.before else way.repairs
        ends = tuple(job for work in sorted(new) for job in self._jobs_in[work])
        gates, minutes = [] if before is None else [before], 0.0
        is_tie = way.device >= 0 and not area.aim.closed[way.device]
        if not area.live_at_start[way.entry]:
            minutes = roads.remote_minutes * (way.device < 0 or bool(area.remote[way.device]))
            if is_tie:
                minutes += handback_minutes(area, roads, way.device, len(self._crews))
            if is_tie or way.part or way.device not in area.guarding:
                key = way.device, way.cell, way.part.cuts if way.part else ()
                if key not in self._errands:
                    self._errands[key] = self._add_errand(way, is_tie, before)
                gates += [] if (errand := self._errands[key]) is None else [errand]
        return self._gate(ends=ends, gates=tuple(gates), delay_minutes=minutes)

    def _add_errand(self, way: Way, is_tie: bool, supply: int | None) -> int | None:
        """Return the gate of the switching by hand that a way needs at its last cell, if any.

        A crew may be sent for it. Otherwise the crews that repair around the cell open its points
        of isolation as they arrive, and close what has tripped as they leave.
        """
        area, roads = self._area, self._roads
        rim = self._cells.rim[way.cell]
        around = [row for row, inner, _ in rim if not way.part or inner in way.part.zones]
        around = [row for row in around if row in area.guarding and row != way.device]
        cuts = [row for row in around if area.start.closed[row] and not area.remote[row]]
        dividing = [row for row in (way.part.cuts if way.part else ()) if not area.remote[row]]
        closes = [way.device] if way.device >= 0 and not area.remote[way.device] else []
        if not (devices := cuts + dividing + closes):
            return None
        stops = [roads.of_device(row) for row in devices]
        minutes = roads.tour_minutes(stops[0], stops)[0]
        minutes += len(devices) * (roads.ready_minutes + roads.hand_minutes)
        neighbours = sorted({work for row in around for work in area.guarding[row]})
        comes_anyway = not dividing and (not closes or (bool(neighbours) and not is_tie))
        place = Place(stops[0], (area.network.devices.id[devices[0]],))
        task = Task(place, device=way.device, entry=way.entry)
        is_optional = comes_anyway or not way.is_normal
        job = self._job(task, minutes, optional=is_optional, needs=supply if is_optional else None)
        if not comes_anyway:
            return self._gate(ends=(job,))
        waits = [self._isolated[area.guarding[row][0]] for row in cuts]
        if closes:
            jobs = tuple(each for work in neighbours for each in self._jobs_in[work])
            waits.append(self._gate(ends=jobs, any=True))
        return self._gate(ends=(job,), gates=(self._gate(gates=tuple(waits)),), any=True)

    def _earlier(self) -> Routes | None:
        problem = self._area.problem
        if not problem.earlier:
            return None
        job_of = {
            problem.damage[t.damage].id: j for j, t in enumerate(self._tasks) if t.damage >= 0
        }
        routes = (problem.earlier.get(crew.name, ()) for crew in self._crews)
        return tuple(
            tuple(job_of.pop(name) for name in route if name in job_of) for route in routes
        )

    def _crew(self, at: int, earlier: Routes | None) -> abstract.Crew:
        crew, tasks = self._crews[at], self._tasks
        own = (j for j, task in enumerate(tasks) if task.begun and task.begun.crew == crew.name)
        begun, heading = next(own, None), None
        if begun is None and earlier:
            damage = self._area.problem.damage
            free = (j for j in earlier[at][:1] if not tasks[j].begun)
            heading = next((j for j in free if crew.can_repair(damage[tasks[j].damage])), None)
        return abstract.Crew(
            place=len(tasks) + at if begun is None else begun,
            from_min=0.0 if begun is not None else max(crew.shift_start_minute - self._now, 0.0),
            shift_end_min=crew.shift_end_minute - self._now,
            skills=frozenset(crew.skills) or None,
            begun=begun,
            heading=heading,
        )
