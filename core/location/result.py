"""The places where a fault can be."""

from dataclasses import dataclass
from typing import Any

from core.network.model import Flags, Floats, Network


@dataclass(frozen=True)
class Section:
    """What lies between switches. `share` is its part of all that is suspect, by impedance."""

    branches: tuple[str, ...]
    buses: tuple[str, ...]
    share: float
    least_a: float | None  # the currents that faults in it give
    most_a: float | None


@dataclass(frozen=True)
class Split:
    device: str
    remote: bool
    share_beyond: float


@dataclass(frozen=True, eq=False)
class LocationResult:
    network: Network
    buses: Flags
    branches: Flags
    sections: tuple[Section, ...]  # the likeliest first
    split: Split | None  # the switch that best halves them
    #: By line of the feeder, and by end: the ohms from the device, and the least and most amperes.
    lines: Floats
    measured_a: float | None
    seconds: float
    notes: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {
            "model": self.network.model,
            "buses": self.network.buses.named(self.buses),
            "branches": self.network.branches.ids(self.branches),
            "sections": [
                vars(each) | {"branches": list(each.branches), "buses": list(each.buses)}
                for each in self.sections
            ],
            "switch": self.split and dict(vars(self.split)),
            "notes": list(self.notes),
            "seconds": self.seconds,
        }
