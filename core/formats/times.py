"""The rows of profiles that a file's times make: their order, their lengths and their gaps."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from core.errors import InputError
from core.formats.report import ImportReport, note
from core.formats.stamps import Place, Stamps, read_stamps
from core.network.columns import Floats, Ints
from core.network.profiles import DAY_MINUTES, EPOCH, Profiles
from core.text import date_and_time, mark, tr

#: So many equal steps in a row show a meter's interval. Fewer are enough at either end of a series.
RUN_STEPS, END_RUN_STEPS = 8, 3
#: A table of factors has gaps only with this many rows, and this share of them at its interval.
#: In any other, a row holds until the next. A meter's reading never outlasts its interval.
REGULAR_ROWS, REGULAR_SHARE = 20, 0.9
_CHANGE_MONTHS = (2, 3, 4, 9, 10, 11)


def make_profiles(
    names: Sequence[str], texts: Sequence[str], factors: Floats, place: Place, report: ImportReport
) -> Profiles:
    """Return the profiles of a table of factors. `place` names a row in messages."""
    stamps = read_stamps(texts, place, report)
    profiles = on_rows(names, stamps, factors, ends_at_24(stamps, report))
    say_breaks(profiles, report)
    return profiles


def ends_at_24(stamps: Stamps, report: ImportReport) -> bool:
    if stamps.runs_to_24:
        text = mark("{file} runs to 24:00, so each time is the end of its interval.")
        report.assumed.append(tr(text, file=stamps.place(None)))
    return stamps.runs_to_24


def on_rows(
    names: Sequence[str],
    stamps: Stamps,
    values: Floats,
    are_ends: bool = False,
    is_measured: bool = False,
    stated_minutes: Ints | None = None,
) -> Profiles:
    """Return series with the same stamps as profiles.

    The stamps begin their intervals, unless they `are_ends`.

    `stated_minutes` are the lengths of the intervals, where the file gives them.
    """
    if stamps.daily:
        return _one_day(names, stamps, values, are_ends)
    order = _order(stamps, is_measured)
    if (np.diff(order) != 1).any():
        stamps, values = stamps.take(order), values[order]
    steps, clock = _steps(stamps), stamps.clock
    elapsed = clock[0] + np.r_[0, np.cumsum(steps)]
    if are_ends:
        lengths = _lengths(steps[::-1], is_measured)[::-1]
        elapsed, clock = elapsed - lengths, _starts(clock, steps, lengths)
    else:
        lengths = _lengths(steps, is_measured)
    if stated_minutes is not None:
        lengths = np.where(stated_minutes[order] > 0, stated_minutes[order], lengths)
    gaps = np.flatnonzero(np.diff(elapsed) > lengths[:-1])
    elapsed = np.r_[elapsed, elapsed[-1] + lengths[-1]]
    if len(gaps):
        elapsed = np.insert(elapsed, gaps + 1, elapsed[gaps] + lengths[gaps])
        clock = np.insert(clock, gaps + 1, clock[gaps] + lengths[gaps])
        values = np.insert(values, gaps + 1, np.nan, axis=0)
    offset = None if stamps.offset is None else int(stamps.offset[0])
    return Profiles(tuple(names), values, clock.copy(), elapsed, False, stamps.place(None), offset)


def _one_day(names: Sequence[str], stamps: Stamps, values: Floats, are_ends: bool) -> Profiles:
    order = np.argsort(stamps.clock % DAY_MINUTES, kind="stable")
    clock = stamps.clock[order] % DAY_MINUTES
    for at in np.flatnonzero(np.diff(clock) == 0)[:1].tolist():
        raise _repeated(stamps.place(int(order[at + 1])))
    values = values[np.roll(order, -1) if are_ends else order]
    elapsed = np.r_[clock, clock[0] + DAY_MINUTES]
    return Profiles(tuple(names), values, clock, elapsed, True, stamps.place(None))


def _repeated(place: str) -> InputError:
    return InputError(
        f"{place}: " + tr("the time is repeated, or is before that of the row above.")
    )


def _order(stamps: Stamps, is_measured: bool) -> Ints:
    """Return the rows in order of time.

    The newest row may come first. Readings may be in any order, if no time is repeated. The hour
    that a clock change repeats may have been sorted, so that each time is there twice in a row. The
    first of each two is then taken for the earlier.
    """
    instants, rows = stamps.instants, np.arange(len(stamps))
    rows = rows[::-1] if len(rows) > 1 and np.median(np.diff(instants)) < 0 else rows
    if not is_measured:
        return rows
    order = rows[np.argsort(instants[rows], kind="stable")]
    again = np.flatnonzero(np.diff(instants[order]) == 0) + 1
    if not all(map(_may_change, stamps.clock[order[again]])):
        return rows
    places = np.arange(len(order), dtype=float)
    for hour in np.split(again, np.flatnonzero(np.diff(instants[order[again]]) >= 60) + 1):
        places[hour] = hour[-1:]
    return order[np.argsort(places, kind="stable")]


def _steps(stamps: Stamps) -> Ints:
    """Return the minutes that truly pass from each row to the next."""
    steps = np.diff(stamps.instants)
    if stamps.offset is None:
        before, _ = _intervals_around(steps)
        is_regular = _is_regular(steps, before)
        for at in np.flatnonzero(abs(steps - before) == 60).tolist():
            # A step back can be nothing else. A step forwards might be a missing hour.
            is_change = steps[at] <= 0 or (is_regular and steps[at] > before[at])
            if is_change and _may_change(stamps.clock[at + 1]):
                steps[at] = before[at]
    for at in np.flatnonzero(steps <= 0)[:1].tolist():
        raise _repeated(stamps.place(at + 1))
    return steps


def _intervals_around(steps: Ints) -> tuple[Ints, Ints]:
    """Return the interval of the last run of equal steps up to each step, and of the next run.

    A meter's interval may change, so there may be several. With no run, it is the usual step.
    """
    starts = np.flatnonzero(np.diff(steps, prepend=steps[:1] - 1))
    counts = np.diff(np.r_[starts, len(steps)])
    is_at_end = (starts == 0) | (starts + counts == len(steps))
    is_run = (counts >= np.where(is_at_end, END_RUN_STEPS, RUN_STEPS)) & (steps[starts] > 0)
    known = np.flatnonzero(np.repeat(is_run, counts))
    if not len(known):
        lengths, counts = np.unique(steps[steps > 0], return_counts=True)
        usual = np.full(len(steps), lengths[counts.argmax()] if len(lengths) else 60)
        return usual, usual
    rows = np.arange(len(steps))
    last = (np.searchsorted(known, rows, "right") - 1).clip(0)
    following = np.searchsorted(known, rows).clip(max=len(known) - 1)
    return steps[known[last]], steps[known[following]]


def _is_regular(steps: Ints, intervals: Ints) -> bool:
    return len(steps) + 1 >= REGULAR_ROWS and bool((steps == intervals).mean() >= REGULAR_SHARE)


def _lengths(steps: Ints, is_measured: bool) -> Ints:
    """Return the minutes for which each row holds. Where the next row is later, a gap follows."""
    if not len(steps):
        return np.array([60])
    before, after = _intervals_around(steps)
    is_on_grid = is_measured and (steps == before).sum() >= max(END_RUN_STEPS, len(steps) / 2)
    # Months are of unlike lengths, so a step a little over the interval is no gap.
    is_gap = (2 * steps >= 3 * before) & (steps != after)
    lengths = np.where(is_gap, before, steps) if is_on_grid or _is_regular(steps, before) else steps
    return np.r_[lengths, lengths[-1]]


def _starts(ends: Ints, steps: Ints, lengths: Ints) -> Ints:
    """Return the local time at which each interval began.

    Across a clock change that is the time of the row above, unless the meter stamps the moment of
    the change itself by the old clock.
    """
    above = np.r_[ends[0] - lengths[0], ends[:-1]]
    is_next = np.r_[True, steps == lengths[1:]] & ((above % 60 > 0) | (lengths >= 60))
    return np.where(is_next, above, ends - lengths)


def _may_change(minute: int) -> bool:
    """Return whether clocks may change then: in spring or autumn, in the night before a Sunday."""
    moment = EPOCH + timedelta(minutes=int(minute) + 60)
    return moment.month in _CHANGE_MONTHS and moment.weekday() == 6 and moment.hour <= 5


def say_breaks(profiles: Profiles, report: ImportReport) -> None:
    """Report the clock changes and the gaps."""
    if profiles.daily:
        return
    clock, file = profiles.clock, profiles.origin
    changes = clock[1:][np.diff(clock - profiles.elapsed[:-1]) != 0]
    note(report.assumed, mark("Clock changes in {file}: {names}."), map(_shown, changes), file=file)
    empty = np.asarray(np.isnan(profiles.factors).any(axis=1))
    note(
        report.assumed,
        mark("Gaps in {file}, which no study may cross, begin at: {names}."),
        map(_shown, clock[empty & ~np.r_[False, empty[:-1]]]),
        file=file,
    )


def _shown(minute: int) -> str:
    return date_and_time(EPOCH + timedelta(minutes=int(minute)))
