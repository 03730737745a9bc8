"""What an incident knows of a fault that has yet to be found."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from core.codec import Record, decode, encode
from core.location.clues import Clue
from core.network.faults import Faults
from core.network.model import Network
from core.network.state import State
from core.operations.field import Place, as_places
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.switching.order.saved import state_from_json, state_to_json
from core.text import listing, mark, number, tr

if TYPE_CHECKING:
    from core.location.area import SuspectArea

Names = Mapping[str, str]
_TEXTS = {
    "tripped": mark("{devices} has tripped."),
    "seen": mark("The indicator at {devices} saw the fault."),
    "unseen": mark("The indicator at {devices} did not see the fault."),
    "current": mark("The relay measured {amperes} A."),
    "call": mark("Customers at {places} report that they are off."),
    "patrolled": mark("A patrol found nothing on {places}."),
    "held": mark("A test held on {places}."),
    "retripped": mark("A test of {places} tripped {devices}."),
    "wire_down": mark("A fallen conductor is reported near {places}."),
}


class Known(NamedTuple):
    clue: Clue
    entry: int | None = None  # in the log; None for what has been found sound by having supply
    closed: str = ""  # the device that a test closed


@dataclass(frozen=True, eq=False)
class Finding:
    at_trip: State  # the state in which the fault's current flowed
    known: tuple[Known, ...] = ()
    patrols: tuple[Clue, ...] = ()  # for each crew that is out: its clue if it finds nothing
    #: `tolerance` and `fault_ohm` when the last clue came, so that the area changes only by a clue.
    margins: tuple[float, float] = (0.0, 0.0)

    @property
    def clues(self) -> tuple[Clue, ...]:
        """Those that were reported."""
        return tuple(each.clue for each in self.known if each.entry)

    @property
    def is_inferred(self) -> bool:
        """Whether calls alone tell which device has tripped."""
        return not any(clue.kind == "tripped" for clue in self.clues)

    @property
    def wires(self) -> list[Place]:
        """Where conductors are reported down, and no patrol has been since."""
        found: dict[Place, None] = {}
        for clue in self.clues:
            places = as_places(Faults(clue.buses, clue.branches))
            if clue.kind == "wire_down":
                found |= dict.fromkeys(places)
            elif clue.kind == "patrolled":
                found = {place: None for place in found if place not in places}
        return list(found)

    @property
    def has_unplaced_wire(self) -> bool:
        wires = [clue for clue in self.clues if clue.kind == "wire_down"]
        return bool(wires) and not (wires[-1].buses or wires[-1].branches)

    def with_clue(self, clue: Clue, entry: int | None = None) -> "Finding":
        return replace(self, known=(*self.known, Known(clue, entry)))

    def area(
        self, network: Network, fixed: tuple[str, ...], options: RestorationOptions
    ) -> "SuspectArea":
        """Return what agrees with all that is known. The `fixed` devices cannot move."""
        options = replace(options, tolerance=self.margins[0], fault_ohm=self.margins[1])
        return _area(network, self.at_trip, tuple(k.clue for k in self.known), fixed, options)

    def renamed(self, devices: Names, buses: Names, branches: Names) -> "Finding":
        """An indicator goes by its device or its branch."""

        def ids(old: tuple[str, ...], new: Names) -> tuple[str, ...]:
            return tuple(new.get(name, name) for name in old)

        def new(clue: Clue) -> Clue:
            clue = replace(clue, devices=ids(clue.devices, {**branches, **devices}))
            return replace(
                clue, buses=ids(clue.buses, buses), branches=ids(clue.branches, branches)
            )

        known = (Known(new(clue), entry, devices.get(by, by)) for clue, entry, by in self.known)
        return replace(self, known=tuple(known), patrols=tuple(map(new, self.patrols)))

    def to_json(self, network: Network) -> dict[str, Any]:
        return {
            "at_trip": state_to_json(network, self.at_trip),
            "known": [[_clue_to_json(clue), entry, name] for clue, entry, name in self.known],
            "patrols": [_clue_to_json(patrol) for patrol in self.patrols],
            "margins": encode(self.margins),
        }

    @classmethod
    def from_json(cls, network: Network, saved: Record) -> "Finding":
        """Return the finding. Call it inside `saved.reading`, which reports a damaged record."""
        at_trip = state_from_json(network, saved["at_trip"])
        return decode(cls, saved, at_trip=at_trip, known=decode(tuple[Known, ...], saved["known"]))


def clue_text(clue: Clue) -> str:
    places = listing(clue.branches or clue.buses, 6)
    if clue.kind == "wire_down" and not places:
        return tr("A fallen conductor is reported.")
    amperes = number(clue.amperes or 0)
    return tr(_TEXTS[clue.kind], devices=listing(clue.devices), places=places, amperes=amperes)


@lru_cache(maxsize=4)
def _area(
    network: Network,
    state: State,
    clues: tuple[Clue, ...],
    fixed: tuple[str, ...],
    options: RestorationOptions,
) -> "SuspectArea":
    from core.location.area import suspect_area

    return suspect_area(Present(network, state, state, state, fixed=fixed), clues, options)


def _clue_to_json(clue: Clue) -> dict[str, Any]:
    return {key: value for key, value in encode(clue).items() if value}
