"""The windows in which work can be done."""

from dataclasses import dataclass
from typing import Any

from core.network.model import Floats, Network
from core.network.profiles import Period
from core.restoration.result import Plan


@dataclass(frozen=True, eq=False)
class Window:
    """The work may begin at any row from `start` to `last_start`, with this plan's switches."""

    start: str
    last_start: str
    end: str
    hours: float
    plan: Plan
    rows: tuple[int, int]  # of the period: its first, and the one after its last

    def to_json(self) -> dict[str, Any]:
        names = ("open_branches", "open_devices", "dispatch", "operations", "interrupted_customers")
        plan = self.plan.to_json()
        return {k: v for k, v in vars(self).items() if k not in ("plan", "rows")} | {
            k: plan[k] for k in names
        }


@dataclass(frozen=True, eq=False)
class WindowsResult:
    network: Network
    windows: tuple[Window, ...]  # by time
    zone_kva: float  # the mean load of what is taken out, which no window saves
    period: Period
    moved_kva: Floats  # by row: the net load that has to be fed some other way
    seconds: float
    notes: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {
            "model": self.network.model,
            "windows": [window.to_json() for window in self.windows],
            "zone_kva": self.zone_kva,
            "notes": list(self.notes),
            "seconds": self.seconds,
        }
