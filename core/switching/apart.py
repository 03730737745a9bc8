"""Sequence the areas of several faults apart, and judge their merged steps on the whole network."""

from collections.abc import Callable, Hashable
from weakref import WeakKeyDictionary

from core.outage.judge import judge
from core.outage.outage import Outage
from core.switching.sequencer.areas import Areas
from core.switching.sequencer.position import AllowedViolations, Blocked, Obstacle, Position
from core.switching.sequencer.prune import repeated
from core.switching.sequencer.search import is_done
from core.switching.sequencer.simulator import Simulator
from core.switching.timetable.merge import AreaPath, Leg, area_paths, merged
from core.switching.timetable.timetable import Timetable

#: It returns the safe paths that it finds to a simulator's target, or raises `Blocked`.
FindPaths = Callable[[Simulator, bool], list[Timetable]]

#: The plans of one outage are the same in many areas. An area with no path has its obstacle.
_known: WeakKeyDictionary[Outage, dict[Hashable, list[AreaPath] | Obstacle]] = WeakKeyDictionary()


def path_by_areas(sim: Simulator, must_succeed: bool, search: FindPaths) -> list[Position] | None:
    """Return the merged path, or None if all is one area. Raises `Blocked` if an area has no path.

    Areas are first taken to leave each other room at their sources. One that is blocked, alone or
    among the others, is joined with those that share a rated source with it. If none does, and it
    is blocked only among the others, then they were not apart after all.
    """
    if sim.outage.isolation.trips < 2 or sim.urgent_steps or sim.outage.crews:
        return None  # Crews go from one area to the next.
    areas, dark_weight = Areas(sim), float(sim.weight @ ~sim.wanted)
    while len(names := areas.changing()) > 1:
        ways: list[list[AreaPath]] = []
        try:
            for name in names:
                ways.append(_ways(sim.in_area(areas.target_in(name)), must_succeed, search))
            at = sim.start
            for index, leg in merged(ways, dark_weight, 60 * sim.options.repair_hours):
                name = names[index]
                at = _taken(sim, at, leg, must_succeed)
            return at.history() if is_done(sim, at) else None
        except Blocked:
            if areas.join_at_sources(name):
                continue
            if len(ways) < len(names):
                raise
            break
    return None


def _ways(sim: Simulator, must_succeed: bool, search: FindPaths) -> list[AreaPath]:
    """Return the paths to the target of one area, or raise `Blocked`."""
    known = _known.setdefault(sim.outage, {})
    key = sim.target.key, sim.options, must_succeed, tuple(hour.row for hour in sim.later)
    if (found := known.get(key)) is None:
        try:
            if not must_succeed:
                _check_sources(sim)
            timetables = search(sim, must_succeed)
            found = [way for each in timetables for way in area_paths(each, must_succeed)]
        except Blocked as error:
            found = error.obstacle or Obstacle()
        if not (sim.clock and sim.clock.overdue):
            known[key] = found
    if isinstance(found, Obstacle):
        raise Blocked(found)
    return found


def _check_sources(sim: Simulator) -> None:
    """An area's target may need the room that another area makes at a source."""
    for violation in judge(sim.outage, sim.target, sim.limits).violations:
        if violation.kind == "max_kva":
            raise Blocked(Obstacle("limit", violation=violation))


def _taken(sim: Simulator, at: Position, leg: Leg, must_succeed: bool) -> Position:
    most = AllowedViolations.ANY if must_succeed else AllowedViolations.UNAVOIDABLE
    allowed = most if leg.has_caution else AllowedViolations.NONE
    with sim.allowing(allowed), sim.untimed(must_succeed):
        for move in leg.moves:
            at = repeated(sim, at, move)
    return at
