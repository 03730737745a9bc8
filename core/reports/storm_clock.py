"""The minutes of a storm's schedule as times of day."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

from core.text import date_and_time, day, joined, tr, weekday

#: A time to publish is rounded up to the step of the first of these that it is no later than.
#: Both are in minutes. The further off a time is, the less sure it is.
ROUNDING = ((240, 30), (1440, 60), (math.inf, 180))


@dataclass(frozen=True)
class StormClock:
    start: datetime  # of minute 0

    def time(self, minute: float) -> datetime:
        return self.start + timedelta(minutes=round(minute))

    def minute(self, time: datetime) -> float:
        return (time - self.start) / timedelta(minutes=1)

    def iso(self, minute: float | None) -> str | None:
        is_known = minute is not None and math.isfinite(minute)
        return self.time(minute or 0).isoformat(timespec="minutes") if is_known else None

    def short(self, minute: float) -> str:
        """Return a time of day. One on a later day has its weekday, or from a week on its date."""
        if not math.isfinite(minute):
            return tr("No time yet")
        time = self.time(minute)
        if (days := (time.date() - self.start.date()).days) > 6:
            return date_and_time(time)
        return joined([weekday(time.weekday()) if days else "", f"{time:%H:%M}"])

    def full(self, minute: float) -> str:
        if not math.isfinite(minute):
            return tr("No time yet")
        return joined([day(self.time(minute).date()), f"{self.time(minute):%H:%M}"])

    def rounded(self, minute: float, now_minute: float, up: bool = True) -> float:
        """Return the minute at which the clock shows a round time."""
        if not math.isfinite(minute):
            return minute
        step = next(step for within, step in ROUNDING if minute - now_minute <= within)
        ahead = 60 * self.start.hour + self.start.minute
        steps = round((minute + ahead) / step, 9)
        return step * (math.ceil(steps) if up else math.floor(steps)) - ahead
