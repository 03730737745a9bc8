"""Dates and times as people save them, and the rows of profiles that they make."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta

import numpy as np

from core.errors import InputError
from core.formats.report import ImportReport, note
from core.network.columns import Floats, Ints
from core.network.profiles import DAY_MINUTES, EPOCH, Profiles
from core.text import date_and_time, mark, tr

DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})\.?")
TIME = re.compile(
    r"(\d{1,2})[:h](\d{2})(?::(\d{2})(?:[.,]\d+)?)?\s*([ap])?\.?\s?m?\.?\s*(z|[-+]\d{2}:?\d{0,2})?"
)
#: With this many rows, and this share of them one step apart, a longer step is a gap.
REGULAR_ROWS, REGULAR_SHARE = 20, 0.9
_CHANGE_MONTHS = (2, 3, 4, 9, 10, 11)
_EPOCH_DAY = EPOCH.toordinal()


def make_profiles(
    names: Sequence[str],
    stamps: Sequence[str],
    factors: Floats,
    place: Callable[[int | None], str],
    report: ImportReport,
) -> Profiles:
    """`place` names a row in messages."""
    clock, offset, daily = _read_stamps(stamps, place, report)
    if len(clock) > 1 and not daily and np.median(np.diff(clock)) < 0:  # The newest comes first.
        clock, offset, factors = clock[::-1], offset[::-1], factors[::-1]
        return _ordered(
            names, clock, offset, factors, lambda r: place(r and len(clock) - 1 - r), report
        )
    if not daily:
        return _ordered(names, clock, offset, factors, place, report)
    if clock.max() == DAY_MINUTES and clock.min() > 0:
        report.assumed.append(_ends(place))
        clock = clock - clock.min()
    order = np.argsort(clock := clock % DAY_MINUTES, kind="stable")
    for at in np.flatnonzero(np.diff(clock[order]) == 0)[:1].tolist():
        raise _repeated(place(int(order[at + 1])))
    elapsed = np.r_[clock[order], clock.min() + DAY_MINUTES]
    return Profiles(tuple(names), factors[order], clock[order], elapsed, True, place(None))


def _ends(place: Callable[[int | None], str]) -> str:
    return tr("{file} runs to 24:00, so each time is the end of its interval.", file=place(None))


def _repeated(place: str) -> InputError:
    return InputError(
        f"{place}: " + tr("the time is repeated, or is before that of the row above.")
    )


def _ordered(
    names: Sequence[str],
    clock: Ints,
    offset: Ints,
    factors: Floats,
    place: Callable[[int | None], str],
    report: ImportReport,
) -> Profiles:
    steps = np.diff(clock - offset)
    lengths, counts = np.unique(steps[steps > 0], return_counts=True)
    usual = int(lengths[counts.argmax()]) if len(lengths) else 60
    is_regular = len(clock) >= REGULAR_ROWS and counts.max(initial=0) >= REGULAR_SHARE * len(steps)
    changes = np.flatnonzero(np.diff(offset)).tolist()
    for at in np.flatnonzero(abs(steps - usual) == 60).tolist() if not offset.any() else ():
        # A step back can be nothing else. A step forwards might be a missing hour.
        if _may_change(clock[at + 1]) and (steps[at] <= 0 or (is_regular and steps[at] > usual)):
            steps[at] = usual
            changes.append(at)
    for at in np.flatnonzero(steps <= 0)[:1].tolist():
        raise _repeated(place(at + 1))
    changed = mark("Clock changes in {file}: {names}.")
    note(report.assumed, changed, (_shown(clock[at + 1]) for at in changes), file=place(None))
    last = usual if is_regular or not len(steps) else int(steps[-1])
    elapsed = clock[0] + np.r_[0, np.cumsum(np.r_[steps, last])]
    gaps = np.flatnonzero(steps > usual) if is_regular else steps[:0]
    if len(gaps):
        elapsed = np.insert(elapsed, gaps + 1, elapsed[gaps] + usual)
        clock = np.insert(clock, gaps + 1, clock[gaps] + usual)
        factors = np.insert(factors, gaps + 1, np.nan, axis=0)
    empty = np.asarray(np.isnan(factors).any(axis=1))
    note(
        report.assumed,
        mark("Gaps in {file}, which no study may cross, begin at: {names}."),
        map(_shown, clock[empty & ~np.r_[False, empty[:-1]]]),
        file=place(None),
    )
    return Profiles(tuple(names), factors, clock.copy(), elapsed, False, place(None))


def _shown(minute: int) -> str:
    return date_and_time(EPOCH + timedelta(minutes=int(minute)))


def _may_change(minute: int) -> bool:
    """Clocks change in spring and autumn, in the night from Saturday to Sunday."""
    moment = EPOCH + timedelta(minutes=int(minute) + 60)
    return moment.month in _CHANGE_MONTHS and moment.weekday() == 6 and moment.hour <= 5


def _read_stamps(
    stamps: Sequence[str], place: Callable[[int | None], str], report: ImportReport
) -> tuple[Ints, Ints, bool]:
    """Local minutes, their offsets from UTC where given, and whether they lack dates."""
    parts = [_split(stamp) for stamp in stamps]
    days = _read_dates(list(dict.fromkeys(day for day, _ in parts if day)), place, report)
    times = {text: _read_time(text) for text in {time for _, time in parts}}
    clock, offset = np.zeros((2, len(parts)), np.int64)
    for row, (day, text) in enumerate(parts):
        time = times[text]
        if time is None or not (day or text) or (days and days.get(day) is None):
            cause = tr("'{time}' is not a date and time like the others.", time=stamps[row][:60])
            raise InputError(f"{place(row)}: {cause}")
        clock[row], offset[row] = DAY_MINUTES * (days.get(day) or 0) + time[0], time[1]
    of_day = [time[0] for time in times.values() if time]
    if days and max(of_day) == DAY_MINUTES and min(of_day) > 0:
        report.assumed.append(_ends(place))
        clock -= min(of_day)
    return clock, offset, not days


def _split(stamp: str) -> tuple[str, str]:
    stamp = stamp.strip().lower()
    found = DATE.match(stamp)
    return (found[0], stamp[found.end() :].lstrip("t ,")) if found else ("", stamp)


def is_stamp(text: str) -> bool:
    day, time = _split(text)
    return bool(day or time) and _read_time(time) is not None


def _read_time(text: str) -> tuple[int, int] | None:
    """Minutes from midnight, and the offset."""
    if not (found := TIME.fullmatch(text or "0:00")):
        return None
    hour, minute, zone = int(found[1]), int(found[2]), (found[5] or "z").replace(":", "")
    hour = hour % 12 + 12 * (found[4] == "p") if found[4] else hour
    offset = 0 if zone == "z" else int(zone[0] + "1") * (60 * int(zone[1:3]) + int(zone[3:] or 0))
    total = 60 * hour + minute + (int(found[3] or 0) >= 30)
    return (total, offset) if minute < 60 and total <= DAY_MINUTES else None


def _read_dates(
    texts: list[str], place: Callable[[int | None], str], report: ImportReport
) -> dict[str, int | None]:
    """As days from the epoch. Day and month are so ordered that the days follow each other."""
    readings = {first: [_day(text, first) for text in texts] for first in ("day", "month")}

    def oddness(first: str) -> tuple[int, int]:
        known = [day for day in readings[first] if day is not None]
        return -len(known), max(known, default=0) - min(known, default=0)

    first = min(readings, key=oddness)
    if readings["day"] != readings["month"] and oddness("day") == oddness("month"):
        question = tr("{file}: which comes first in '{date}'?", file=place(None), date=texts[0])
        first = report.ask("dates", question, {"day": tr("The day"), "month": tr("The month")})
    return dict(zip(texts, readings[first], strict=True))


def _day(text: str, first: str) -> int | None:
    one, two, three = map(int, re.findall(r"\d+", text))
    year, month, day = one, two, three
    if one <= 31:
        year = three + 2000 * (three < 100)
        day, month = (one, two) if first == "day" or "." in text else (two, one)
    try:
        return date(year, month, day).toordinal() - _EPOCH_DAY if 1900 < year < 3000 else None
    except ValueError:
        return None
