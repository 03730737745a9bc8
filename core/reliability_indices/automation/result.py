"""What the automation study finds."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from core.network.model import Network
from core.reliability_indices.automation.options import AutomationOptions
from core.reliability_indices.result import Indices


class Solution(NamedTuple):
    """Some devices to make remote, and the indices that the network then has."""

    devices: tuple[str, ...]
    indices: Indices


class Place(NamedTuple):
    """A new switch on a branch, at the end where the bus is."""

    branch: str
    bus: str
    indices: Indices


@dataclass(frozen=True, eq=False)
class AutomationResult:
    network: Network
    options: AutomationOptions
    solutions: tuple[Solution, ...]  # the best first
    curve: tuple[Solution, ...]  # the best for each number of devices, from none
    places: tuple[Place, ...]  # the best first
    exhaustive: bool  # every choice was tried
    assumed: bool
    notes: tuple[str, ...]
    seconds: float
    fitted: bool = False  # some rates come from an adopted fit

    @property
    def base(self) -> Indices:
        return self.curve[0].indices

    def payback_years(self, solution: Solution) -> float | None:
        """Return the undiscounted pay-back, or None if there is no price or nothing is saved."""
        saved = (self.base.ens_kwh - solution.indices.ens_kwh) * self.options.energy_value
        if self.options.device_price is None or saved < 1e-9:
            return None
        return self.options.device_price * len(solution.devices) / saved

    def to_json(self) -> dict[str, Any]:
        def listed(each: Solution) -> dict[str, Any]:
            payback = {"payback_years": self.payback_years(each)}
            return {"devices": list(each.devices), **each.indices.to_json(), **payback}

        return {
            "state": "normal",
            "solutions": list(map(listed, self.solutions)),
            "base": self.base.to_json(),
            "curve": list(map(listed, self.curve)),
            "places": [
                {"branch": p.branch, "at_bus": p.bus, **p.indices.to_json()} for p in self.places
            ],
            "exhaustive": self.exhaustive,
            "assumed": self.assumed,
            "fitted": self.fitted,
            "model": self.network.as_studied(self.options.balanced).model,
            "notes": list(self.notes),
            "seconds": self.seconds,
        }
