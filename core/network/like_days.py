"""The day of the profiles that stands for a date which they do not have."""

from datetime import date, datetime, timedelta

import numpy as np

from core.errors import InputError
from core.network.columns import Flags
from core.network.profiles import DAY_MINUTES, EPOCH, Period, Profiles, local_minutes
from core.text import tr

#: A day of the same kind (working day, Saturday or Sunday), or of the same weekday, is preferred to
#: one that is up to this many days nearer in the year.
LIKE_DAY_WORTH, SAME_WEEKDAY_WORTH = 45, 4
LEAP_YEAR = 2000


def unlikeness(day: date, wanted: date) -> int:
    """Return how badly a day stands for the one wanted, in days of the year."""
    apart = abs((day.replace(year=LEAP_YEAR) - wanted.replace(year=LEAP_YEAR)).days)
    other_kind = max(day.weekday(), 4) != max(wanted.weekday(), 4)
    other_weekday = day.weekday() != wanted.weekday()
    return (
        min(apart, 366 - apart) + LIKE_DAY_WORTH * other_kind + SAME_WEEKDAY_WORTH * other_weekday
    )


def date_of(minute: float) -> date:
    return (EPOCH + timedelta(minutes=float(minute))).date()


def is_outside(profiles: Profiles, at: str) -> bool:
    """Return whether a time is on a date before or after those of dated profiles."""
    if profiles.daily or (minute := local_minutes(at)) in range(DAY_MINUTES):
        return False
    last = profiles.clock[-1] + profiles.elapsed[-1] - profiles.elapsed[-2] - 1
    return not date_of(profiles.clock[0]) <= date_of(minute) <= date_of(last)


def like_period(profiles: Profiles, whole: Flags, at: str, hours: float) -> Period:
    """Return a period on the clock of `at`, in which each date has the rows of its like day.

    Only days whose rows are all `whole`, and which have no clock change, stand for others.
    """
    first, days = local_minutes(at), _whole_days(profiles, whole)
    if not days:
        raise InputError(
            tr(
                "{file} has no whole day that could stand for {time}. It runs from {span}.",
                file=profiles.origin,
                time=at,
                span=profiles.span(),
            )
        )
    end = first + max(60 * hours, 1e-6)
    rows, starts, likes = [], [], []
    for midnight in range(first - first % DAY_MINUTES, int(np.ceil(end)), DAY_MINUTES):
        wanted = date_of(midnight)
        like = min(days, key=lambda day: (unlikeness(day, wanted), abs(day - wanted)))
        start = datetime.combine(like, datetime.min.time())
        period = profiles.period(start.isoformat(), 24)
        rows.append(period.rows)
        starts.append(midnight + period.edges_minutes[:-1])
        likes.append((wanted, like))
    edges = np.concatenate(starts)
    marks = np.r_[first, edges[(edges > first) & (edges < end)], end]
    taken = np.concatenate(rows)[np.searchsorted(edges, marks[:-1], "right") - 1]
    return Period(profiles, taken, marks - first, marks, False, like_days=tuple(likes))


def _whole_days(profiles: Profiles, whole: Flags) -> list[date]:
    starts, ends = profiles.clock, profiles.clock + np.diff(profiles.elapsed)
    midnights = np.arange(starts[0] // DAY_MINUTES, ends[-1] // DAY_MINUTES + 1) * DAY_MINUTES

    def until_midnights(rows: Flags) -> np.ndarray:
        """Return the minutes that these rows cover before each midnight."""
        passed = [np.sort(each[rows]) for each in (starts, ends)]
        counts = [np.searchsorted(each, midnights) for each in passed]
        sums = [np.r_[0, each.cumsum()][n] for each, n in zip(passed, counts, strict=True)]
        return np.asarray((counts[0] - counts[1]) * midnights - sums[0] + sums[1])

    is_whole = np.diff(until_midnights(whole)) == DAY_MINUTES
    is_whole &= np.diff(until_midnights(~whole)) == 0
    return [date_of(minute) for minute in midnights[:-1][is_whole].tolist()]
