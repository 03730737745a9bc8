"""Which crew takes each step, and when. Steps keep their order; only journeys overlap."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from core.outage.crews import Crews

#: The number of rosters that are followed at once.
WIDTH = 24


class Task(NamedTuple):
    """A step, as far as its timing goes."""

    minutes: float  # what it takes when no crews are given
    bus: str = ""  # where a crew goes for it; empty if the control room takes it
    job: str = ""  # the device or the zone that it is about
    is_operation: bool = False  # it takes as long as remote control does, once a crew is there
    stands_by: bool = False  # the crew must then stay until it has operated the device
    weight: float = 0.0  # what each minute costs until it is done


class Slot(NamedTuple):
    """When a task ends, and which crew takes it after what journey."""

    minute: float
    crew: int | None = None  # from 1
    travel_minutes: float = 0.0


class _Crew(NamedTuple):
    bus: str
    free_minute: float = 0.0
    job: str = ""  # the device or zone where it is ready
    stands_by: bool = False


class Roster(NamedTuple):
    cost: float = 0.0
    minute: float = 0.0
    crews: tuple[_Crew, ...] = ()
    slots: tuple[Slot | None, ...] = ()  # by task; None if no crew is free to stand by for it


def assigned(crews: Crews | None, tasks: Sequence[Task], after: Roster | None = None) -> Roster:
    """Return the roster with the least time in the dark, and then the earliest end.

    It goes on from where the roster `after` leaves the crews and the clock.
    """
    after = after or Roster(crews=tuple(map(_Crew, crews.starts if crews else ())))
    if not crews:
        minutes = list(accumulate((task.minutes for task in tasks), initial=after.minute))
        return Roster(minute=minutes[-1], slots=tuple(map(Slot, minutes[1:])))
    rosters = [Roster(0.0, after.minute, after.crews)]
    for index in range(len(tasks)):
        found: dict[tuple[_Crew, ...], Roster] = {}
        grown = (new for old in rosters for new in _with_next(crews, old, tasks[index:]))
        for roster in sorted(grown, key=lambda each: each[:2]):
            found.setdefault(tuple(sorted(roster.crews)), roster)
        rosters = list(found.values())[:WIDTH]
    return rosters[0]


def _with_next(crews: Crews, old: Roster, tasks: Sequence[Task]) -> Iterator[Roster]:
    """Yield each way to give out the first of the tasks that are left."""
    task, options = tasks[0], crews.options
    earliest = old.minute + options.remote_minutes * task.is_operation

    def taking(slot: Slot, teams: tuple[_Crew, ...]) -> Roster:
        cost = old.cost + (task.weight + 1e-9) * (slot.minute - old.minute)
        return Roster(cost, slot.minute, teams, (*old.slots, slot))

    if not task.bus:
        yield taking(Slot(earliest), old.crews)
        return
    free = [at for at, crew in enumerate(old.crews) if not crew.stands_by]
    if task.stands_by and len(free) <= _is_needed_meanwhile(tasks, old.crews):
        yield old._replace(slots=(*old.slots, None))
        return
    there = [at for at, crew in enumerate(old.crews) if crew.job == task.job]
    there = [at for at in there if at not in free] or there
    for at in there[:1] or free or range(len(old.crews)):
        crew = old.crews[at]
        travel = crews.travel_minutes(crew.bus, task.bus)
        ready = crew.free_minute + (travel + options.site_minutes) * (not there)
        crew = _Crew(task.bus, minute := max(earliest, ready), task.job, task.stands_by)
        yield taking(Slot(minute, at + 1, travel), (*old.crews[:at], crew, *old.crews[at + 1 :]))


def _is_needed_meanwhile(tasks: Sequence[Task], crews: Sequence[_Crew]) -> bool:
    """Whether a crew has to go elsewhere between a hold and the operation that it is for."""
    manned = {crew.job for crew in crews if crew.stands_by}
    for task in tasks[1:]:
        if task.job == tasks[0].job:
            break
        if task.bus and not (task.stands_by or task.job in manned):
            return True
    return False
