"""The control room as one call of a study finds it, with what the call adds. Nothing is saved."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import InputError
from core.formats.report import Answers
from core.measurements.points import PointMap
from core.measurements.snapshot import Snapshot
from core.network.faults import Faults
from core.network.model import Network
from core.operations import locating
from core.operations.field import places_of
from core.operations.present import Ids, present_in, problem_in, studied_room
from core.operations.room import ControlRoom
from core.operations.told import Told, tell
from core.options import StudyOptions, as_ids
from core.outage.present import Present
from core.reports.briefing import Briefing
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.text import tr

if TYPE_CHECKING:
    from core.operations.snapshots import Review
    from core.operations.storm_record import Storm
    from core.storms.problem import StormProblem

STALE_MINUTES = 15.0


def faults_of(
    fault_bus: Ids,
    fault_branch: Ids,
    planned: bool = False,
    unconfirmed: bool = False,
    no_trip: bool = False,
    supply_lost: Ids = (),
) -> Faults:
    """Return the faults that a call's flags name."""
    buses, branches, lost = (
        tuple(dict.fromkeys(as_ids(ids))) for ids in (fault_bus, fault_branch, supply_lost)
    )
    if lost and (buses or branches or planned or unconfirmed or no_trip):
        raise InputError(tr("A lost supply is an event of its own. Give it with no fault or work."))
    if no_trip and (planned or not (buses or branches)):
        raise InputError(tr("--no-trip needs a faulted bus or branch, and no --planned."))
    return Faults(buses or lost, branches, unconfirmed, no_trip=no_trip, supply_lost=bool(lost))


@dataclass(frozen=True)
class SnapshotFiles:
    snapshot: str | Path | None = None
    point_map: str | Path | None = None
    stale_minutes: float = STALE_MINUTES
    answers: Answers | None = None

    def reviewed(self, room: ControlRoom, options: StudyOptions) -> "Review | None":
        """Add the map to the room's own, and return what the snapshot would change."""
        if not (snapshot := self._read(room)):
            return None
        from core.operations.snapshots import review

        return review(room, snapshot, options)

    def proposed(self, room: ControlRoom) -> PointMap:
        """Return the room's map, with a row for each other point whose name tells what it is."""
        from core.formats.snapshot.point_map import proposed_points
        from core.formats.snapshot.read import UnmappedError

        try:
            names = snapshot.unmapped if (snapshot := self._read(room)) else ()
        except UnmappedError as error:
            names = error.points
        return proposed_points(names, room.network).joined(room.points)

    def _read(self, room: ControlRoom) -> Snapshot | None:
        if not (self.snapshot or self.point_map):
            return None
        from core.formats.snapshot.point_map import read_point_map
        from core.formats.snapshot.read import read_snapshot

        if not self.stale_minutes > 0:
            raise InputError(tr("--stale-minutes must be above 0."))
        if self.point_map:
            points = read_point_map(self.point_map, room.network, self.answers)
            room.points = room.points.joined(points)
        details = room.network, room.points, self.stale_minutes, self.answers
        return read_snapshot(self.snapshot, *details) if self.snapshot else None


class Inquiry:
    """One call's view of the control room.

    Ask it for one `present` or one `problem`. Its `briefing` then has all else that is known.
    """

    def __init__(
        self,
        network: Network,
        options: StudyOptions,
        normal_state: bool = False,
        now_open: Ids = (),
        now_closed: Ids = (),
        files: SnapshotFiles = SnapshotFiles(),
    ) -> None:
        self._options, self._switches = options, (now_open, now_closed)
        self._room = room = studied_room(network, normal_state)
        if found := files.reviewed(room, options):
            from core.operations.snapshots import take

            take(room, found)
        self.briefing = Briefing.of(room, found)

    def present(self) -> Present:
        return self._briefed(present_in(self._room, *self._switches))

    def problem(
        self,
        faults: Faults,
        planned: bool = False,
        may_close: Ids = (),
        told: Told = Told(),  # noqa: B008  It is frozen.
    ) -> RestorationProblem:
        """Return the problem of these faults.

        With something `told`, the faults are where in its suspect area the fault was found.
        """
        room, options = self._room, self._options
        plan_on = getattr(options, "plan_on", False)
        if told:
            assert isinstance(options, RestorationOptions)
            if planned or faults.unconfirmed or faults.no_trip or faults.supply_lost:
                raise InputError(tr("A trip, a call or a clue goes with no other kind of event."))
            present_in(room, *self._switches)
            tell(room, told, options, apart=False)
            room.place_faults(places_of(room.network, faults))
            problem = problem_in(room, Faults(), may_close=may_close)
        else:
            problem = problem_in(room, faults, planned, *self._switches, may_close, plan_on)
        if problem.faults and room.network.is_drill:
            from core.drills.scenario import require_adviser

            require_adviser(room.network)
        if isinstance(options, RestorationOptions):
            situation = room.situation()
            area, advice = locating.area_of(situation, options), locating.advice(situation, options)
            self.briefing = replace(self.briefing, area=area, advice=advice)
        return replace(problem, present=self._briefed(problem.present))

    def storm_under_way(self) -> "tuple[Storm, StormProblem] | None":
        """Return an open incident's storm, with what is left of it now."""
        room = self._room
        if not (
            own := next((each for each in (room.current, *room.incidents) if each.storm), None)
        ):
            return None
        from core.operations.storm_plans import problem_for

        assert own.storm
        room.select(own.number)
        present_in(room, *self._switches)
        problem = problem_for(room)
        return own.storm, replace(problem, present=self._briefed(problem.present))

    def _briefed(self, present: Present) -> Present:
        return replace(present, briefing=self.briefing.to_json())
