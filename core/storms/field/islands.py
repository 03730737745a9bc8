"""The work of those who bring a mobile generator: cut an island out, run it, and hand it back."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.network.model import Ints
from core.storms.field.outlook import Outlook
from core.storms.field.repairing import Repairing
from core.storms.field.teams import Process, Team
from core.storms.problem import MobileGenerator
from core.storms.result import GeneratorMove
from core.storms.roads import Place
from core.storms.trials import Change

#: An island is not started if its own supply is expected back within this time.
LEAST_MINUTES = 30.0


class Visit(NamedTuple):
    """One stay of a mobile generator, at which it is the network's generator `unit`."""

    unit: int
    bus: str
    zones: Ints
    from_minute: float
    until_minute: float  # when the load outgrows it


class Islands:
    def __init__(self, repairing: Repairing, outlook: Outlook) -> None:
        self._repairing, self._outlook, self.hands = repairing, outlook, repairing.hands
        self.board, self.area, self.roads = repairing.board, repairing.area, repairing.roads
        self.moves: list[GeneratorMove] = []

    def tour(self, generator: MobileGenerator, visits: Sequence[Visit]) -> Process:
        """One that runs an island already stays with it until that has its supply back."""
        board, start = self.board, self.area.start_of(generator)
        team = Team(None, start, Place(start, (generator.id,)))
        if (unit := self.area.running_unit(generator)) is not None:
            zones, now = board.survey.tree.subtree(int(self.area.unit_zone[unit])), board.minute
            yield from self.running(unit)
            self._moved(generator, (start, start, now, now, now, board.minute), zones)
            yield generator.connect_minutes
        yield generator.ready_minute - board.minute
        for visit in visits:
            if not self._is_wanted(visit):
                continue
            left, leave, place = team.bus, board.minute, Place(visit.bus)
            yield from self.hands.travel(
                team, visit.bus, self.roads.listed_minutes(team.anchor, place)
            )
            arrive, team.anchor = board.minute, place
            yield max(generator.connect_minutes, visit.from_minute - arrive)
            started = end = board.minute
            if self._is_wanted(visit):
                rim = self._rim(visit.zones)
                yield from self._start(team, visit, rim)
                started = board.minute
                yield from self._until_supplied(visit, rim)
                end = board.minute
                yield from self._end(team, visit, rim)
                yield generator.connect_minutes
            self._moved(generator, (left, visit.bus, leave, arrive, started, end), visit.zones)

    def _moved(
        self,
        generator: MobileGenerator,
        move: tuple[str, str, float, float, float, float],
        zones: Ints,
    ) -> None:
        has_run = move[-1] > move[-2]
        sizes = (
            has_run * float(each[zones].sum()) for each in (self.area.customers, self.area.kva)
        )
        self.moves.append(GeneratorMove(generator.id, *move, *sizes))

    def running(self, unit: int) -> Process:
        """Take over an island that runs already."""
        area, board = self.area, self.board
        zones = board.survey.tree.subtree(int(area.unit_zone[unit]))
        bus = area.network.buses.id[area.network.generators.bus[unit]]
        visit, rim = Visit(unit, bus, zones, board.minute, np.inf), self._rim(zones)
        board.hold(rim, zones)
        yield from self._until_supplied(visit, rim)
        yield from self._end(Team(None, bus, Place(bus)), visit, rim)

    def _is_wanted(self, visit: Visit) -> bool:
        board, zones = self.board, visit.zones
        is_taken = board.live[zones] | (board.out[zones] + self.hands.claimed[zones] > 0)
        end = min(float(self._outlook.normal_minute(int(zones[0]))), visit.until_minute)
        return not is_taken.any() and end > board.minute + LEAST_MINUTES

    def _rim(self, zones: Ints) -> tuple[int, ...]:
        inside = np.isin(self.area.near, zones) != np.isin(self.area.far, zones)
        return tuple(np.flatnonzero(inside & self.area.movable).tolist())

    def _start(self, team: Team, visit: Visit, rim: tuple[int, ...]) -> Process:
        """The switches are opened while the generator is connected, and so take no more time."""
        board, hands = self.board, self.hands
        board.hold(rim, visit.zones)
        yield lambda: not hands.in_hand[visit.zones].any()
        for device in rim:
            if board.state.closed[device]:
                board.take(board.switched(device, False), "prepare", hands.sign(team))
        if path := board.path_to(
            hands.target_of(Change(unit=visit.unit).of(board.state)), False, False
        ):
            yield from hands.follow([team], path, "restore")

    def _doors(self, visit: Visit, rim: tuple[int, ...]) -> list[tuple[int, int]]:
        """Return the devices around an island that are normally closed, with the zones beyond."""
        area, own = self.area, set(visit.zones.tolist())
        rows = [row for row in rim if area.aim.closed[row]]
        return [(row, zone) for row in rows for zone in area.ends(row) if zone not in own]

    def _feeding(self, doors: list[tuple[int, int]]) -> int | None:
        """Return one of them through which the island can have its normal supply now."""
        board = self.board
        for row, zone in doors:
            is_free = board.live[zone] and board.guards[row] == 1 and not board.tagged[row]
            if is_free and board.survey.normal[zone] and not self.hands.in_hand[zone]:
                return row
        return None

    def _until_supplied(self, visit: Visit, rim: tuple[int, ...]) -> Process:
        board, doors = self.board, self._doors(visit, rim)
        if visit.until_minute < np.inf:
            self.hands.events.wake_at(visit.until_minute)
        yield (
            lambda: (
                not board.state.forming[visit.unit]
                or board.minute >= visit.until_minute - 1e-6
                or self._feeding(doors) is not None
            )
        )

    def _end(self, team: Team, visit: Visit, rim: tuple[int, ...]) -> Process:
        """The team is at the switch before the generator stops, so that the break is short."""
        board, area = self.board, self.area
        if board.state.forming[visit.unit]:
            door = self._feeding(self._doors(visit, rim))
            if door is not None and not area.remote[door]:
                yield from self.hands.get_ready(team, door)
            stopped = board.state.changed("forming", visit.unit, False)
            stopped = stopped.changed("output_kva", visit.unit, area.aim.output_kva[visit.unit])
            target = self.hands.target_of(stopped)
            if path := board.path_to(target, True, True):
                yield from self.hands.follow([team], path, "return")
        board.hold(rim, visit.zones, -1)
        free = tuple(row for row in rim if not board.tagged[row])
        yield from self._repairing.go_round(team, free, tuple(visit.zones.tolist()))
