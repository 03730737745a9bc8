"""What an incident keeps of a storm. How far its repairs have got is read from the log."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from core.codec import Record, decode, encode
from core.network.model import Network
from core.operations.field import Place
from core.operations.saved_log import read_time
from core.options import describe
from core.storms.options import StormOptions
from core.storms.problem import Crew, Damage, Journey, MobileGenerator
from core.switching.order.saved import order_from_json, order_to_json
from core.switching.order.steps import Order, Step
from core.text import tr

_TABLES = ("damage", "roster", "generators", "journeys")
#: No saved number is as large as this, so that every minute has a date.
_LARGEST = 1e8


class Scheduled(NamedTuple):
    """A repair in the latest schedule."""

    id: str
    crew: str  # its name
    zone: str  # the place that its permit names
    start_minute: float
    end_minute: float


@dataclass(frozen=True)
class Storm:
    start: datetime  # of minute 0
    options: StormOptions
    damage: tuple[Damage, ...] = ()  # all that was ever reported
    #: Every crew that it has had. Each keeps its place here as its number in every order.
    roster: tuple[Crew, ...] = ()
    generators: tuple[MobileGenerator, ...] = ()
    journeys: tuple[Journey, ...] = ()
    schedule: tuple[Scheduled, ...] = ()  # by their start
    #: The steps that crews were given, or that happen by themselves. A new order begins with them.
    instructed: tuple[Step, ...] = ()
    lost: tuple[str, ...] = ()  # the names of the crews that have left

    @property
    def crews(self) -> tuple[Crew, ...]:
        """Those that are there now."""
        return tuple(crew for crew in self.roster if crew.name not in self.lost)

    def crew_called(self, text: str) -> Crew | None:
        """Return a crew by its name or, if that is only a number, by its title in any language."""
        words = text.casefold().split()
        named = [crew for crew in self.roster if crew.name.casefold().split() == words]
        named += [
            crew for crew in self.roster if crew.name.isdecimal() and [crew.name] == words[1:]
        ]
        return next(iter(named), None)

    def minute_of(self, time: datetime) -> float:
        return (time - self.start) / timedelta(minutes=1)

    def time_of(self, minute: float) -> datetime:
        return self.start + timedelta(seconds=round(60 * minute))

    def renamed(self, buses: Mapping[str, str], branches: Mapping[str, str]) -> "Storm":
        """After an edit. Each damaged place keeps the id that the log knows it by."""

        def bus(name: str) -> str:
            return buses.get(name, name)

        def end(name: str) -> str:
            return name if any(each.id == name for each in self.damage) else bus(name)

        return replace(
            self,
            damage=tuple(
                replace(d, name=d.id, bus=bus(d.bus), branch=branches.get(d.branch, d.branch))
                for d in self.damage
            ),
            roster=tuple(replace(crew, start=bus(crew.start)) for crew in self.roster),
            generators=tuple(
                replace(each, start=bus(each.start), sites=tuple(map(bus, each.sites)))
                for each in self.generators
            ),
            journeys=tuple(replace(j, start=end(j.start), end=end(j.end)) for j in self.journeys),
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "start": self.start.isoformat(),
            "options": encode(self.options),
            **{name: [_row_to_json(row) for row in getattr(self, name)] for name in _TABLES},
            "schedule": encode(self.schedule),
            "instructed": order_to_json(Order(self.instructed)),
            "lost": list(self.lost),
        }

    @classmethod
    def from_json(cls, network: Network, saved: Record) -> "Storm":
        """Return the storm. Call it inside `saved.reading`, which reports a damaged record."""
        storm = decode(
            cls,
            saved,
            start=read_time(saved["start"]),
            options=storm_options(saved["options"]),
            instructed=order_from_json(network, saved["instructed"]).steps,
        )
        cells = [cell for name in _TABLES for row in saved[name] for cell in row.values()]
        cells += [cell for row in saved["schedule"] for cell in row]
        if not all(abs(cell) < _LARGEST for cell in cells if isinstance(cell, int | float)):
            raise ValueError("A time or a rating is out of range.")
        return storm


def crew_title(name: str) -> str:
    return tr("Crew {number}", number=name) if name.isdecimal() else name


def damage_at(place: Place, repair_hours: float, name: str = "") -> Damage:
    bus, branch = (place.id, "") if place.kind == "bus" else ("", place.id)
    return Damage(repair_hours, bus, branch, name=name)


def place_of(damage: Damage) -> Place:
    return Place("bus", damage.bus) if damage.bus else Place("branch", damage.branch)


def storm_options(values: Mapping[str, Any]) -> StormOptions:
    """Return the storm's options among these, which may be those of a restoration."""
    known = {item.name for item in describe(StormOptions)}
    return StormOptions(**{name: value for name, value in values.items() if name in known})


def _row_to_json(row: Damage | Crew | MobileGenerator | Journey) -> dict[str, Any]:
    """Return a row's record. A shift with no end is left out, since JSON has no infinity."""
    return {k: v for k, v in encode(row, without=("origin",)).items() if v != math.inf}
