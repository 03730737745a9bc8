"""The windows in which work can be done."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

from core.network.model import Floats, Network
from core.network.profiles import Period
from core.outage.outage import Outage
from core.restoration.result import Plan
from core.switching.timetable.job import Job, OrderTimes, order_times
from core.work_windows.notify import Row, interruptions


@dataclass(frozen=True, eq=False)
class Window:
    """This plan's order may begin at any row from `start` to `last_start`.

    Begun at the last, its return is over at `end`. Its figures are those from `best_start`.
    """

    start: str
    last_start: str
    end: str
    hours: float
    best_start: str  # the one that leaves the least energy unsupplied
    job_minutes: float  # from the first step to the last of the return
    customers_off: float  # during the work, with those inside the zone
    customer_minutes: float
    energy_not_supplied_kwh: float
    plan: Plan = field(repr=False)
    rows: tuple[int, int]  # of the period: its first, and the one after its last
    start_minutes: tuple[float, ...] = field(repr=False)  # each start, from the start of the period
    best_minute: float

    def to_json(self) -> dict[str, Any]:
        names = ("open_branches", "open_devices", "dispatch", "operations", "interrupted_customers")
        plan, own = self.plan.to_json(), ("plan", "rows", "start_minutes", "best_minute")
        return {k: v for k, v in vars(self).items() if k not in own} | {
            k: plan[k] for k in (*names, "unserved_buses")
        }


@dataclass(frozen=True, eq=False)
class WindowsResult:
    outage: Outage
    work_hours: float
    windows: tuple[Window, ...]  # by time: nobody outside the zone is off during the work
    least_harmful: tuple[Window, ...]  # only if there are no `windows`; the best first
    zone_kva: float  # the mean load of what is taken out, which no window saves
    period: Period
    moved_kva: Floats  # by row: the net load that has to be fed some other way, or is off
    seconds: float
    notes: tuple[str, ...] = ()

    @property
    def network(self) -> Network:
        return self.outage.network

    @property
    def choices(self) -> tuple[Window, ...]:
        return self.windows or self.least_harmful

    def times(self, window: Window, start_minute: float | None = None) -> OrderTimes:
        """Return the clock times of a window's order, from one of its starts or else the best."""
        found = order_times(self.outage, window.plan.order, self.work_hours)
        moved = (m and m._replace(time=self._time(window, start_minute, m.minute)) for m in found)
        return OrderTimes._make(moved)

    def to_notify(self, window: Window, start_minute: float | None = None) -> list[Row]:
        """As `notify.to_notify`, for a window's order from the same start as `times`."""
        job = Job(self.outage, window.plan.order, self.work_hours)
        return interruptions(job, window.plan, partial(self._time, window, start_minute))

    def _time(self, window: Window, start: float | None, minute: float) -> str:
        return self.period.time_at((window.best_minute if start is None else start) + minute)

    def to_json(self) -> dict[str, Any]:
        def described(window: Window) -> dict[str, Any]:
            return window.to_json() | {"times": self.times(window).to_json()}

        return {
            "model": self.network.model,
            "windows": list(map(described, self.windows)),
            "least_harmful": list(map(described, self.least_harmful)),
            "zone_kva": self.zone_kva,
            "notes": list(self.notes),
            "seconds": self.seconds,
        }
