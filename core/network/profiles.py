"""Factors that change with the hour, and the rows of them that a stretch of time passes through."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta, timezone
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from core.errors import InputError
from core.network.columns import Floats, Ints, Texts
from core.network.lists import distinct
from core.text import date_and_time, number, tr

DAY_MINUTES = 1440
EPOCH = datetime(1970, 1, 1)
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(?::[0-5]\d)?")


@dataclass(frozen=True, eq=False)
class Profiles:
    """Named factors through time. Each row holds until the next begins.

    Times are minutes from `EPOCH`, or from midnight for a day that repeats.
    """

    names: Texts
    factors: Floats  # by row and name; NaN is a gap
    clock: Ints  # by row: its local time, which a clock change repeats or skips
    elapsed: Ints  # the same without clock changes, and then where the last row ends
    daily: bool  # one day, which repeats
    origin: str = "profiles"
    utc_offset: int | None = None  # how far `elapsed` is ahead of UTC, if the file tells

    def __len__(self) -> int:
        return len(self.clock)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self.names)}

    def terms(self, cell: str) -> list[tuple[int, float]]:
        """Return the columns and weights of a name, or of a sum such as `0.6*homes + 0.1`.

        A constant's column is the one after the last. An unknown name raises `KeyError`.
        """
        if not cell or cell in self.index:
            return [(self.index.get(cell, len(self.names)), 1.0)]
        weight, _, name = cell.partition("*")
        is_one_term, found = name in self.index and " + " not in weight, []  # A name may have a +.
        for term in [cell] if is_one_term else cell.split(" + "):
            weight, star, name = ("1", "*", term) if term in self.index else term.partition("*")
            try:
                share = float(weight)
            except ValueError:
                share = math.nan
            if not abs(share) < 1e15 or (term == cell and not star and share != 1):
                raise KeyError(term)  # A lone number is far more likely a mistyped name.
            found.append((self.index[name.strip()] if star else len(self.names), share))
        return found

    def weights(self, cells: Texts) -> csr_array:
        """Return the weights by cell and column, with the constant in the last column."""
        different, which = distinct(cells)
        rows = [(row, *term) for row, cell in enumerate(different) for term in self.terms(cell)]
        row, column, weight = np.array(rows).reshape(-1, 3).T
        places = row.astype(np.int64), column.astype(np.int64)
        return csr_array((weight, places), shape=(len(different), len(self.names) + 1))[which]

    def mixed(self, weights: csr_array, rows: Ints) -> Floats:
        """Return the factors by row, and then by cell of the `weights`."""
        factors = np.c_[self.factors[rows], np.ones(len(rows))]
        return np.asarray((weights @ factors.T).T)

    def period(self, start: str, hours: float, cuts_minutes: tuple[float, ...] = ()) -> "Period":
        """Return as much of a stretch of time as the data cover.

        A row is split at each of the `cuts_minutes`.
        """
        first, length = self._elapsed_at(start), max(60 * hours, 1e-6)
        edges, rows, shift = self.elapsed, np.arange(len(self)), self.clock - self.elapsed[:-1]
        if self.daily:
            days = np.arange(first // DAY_MINUTES - 1, (first + length) // DAY_MINUTES + 2)
            edges = (self.clock + DAY_MINUTES * days[:, None].astype(np.int64)).ravel()
            rows = np.tile(rows, len(days))
        end = min(first + length, edges[-1])
        marks = np.unique(np.r_[first, edges, first + np.array(cuts_minutes), end])
        marks = marks[(marks >= first) & (marks <= end)]
        rows = rows[np.searchsorted(edges, marks[:-1], "right") - 1]
        clock = marks + np.r_[shift[rows], shift[rows[-1]]]
        undated, offset = self.daily and not _has_date(start), _offset_of(start)
        if offset is None or self.utc_offset is None or clock[0] == _as_written(start):
            return Period(self, rows, marks - first, clock, undated)
        return Period(self, rows, marks - first, marks - self.utc_offset + offset, undated, offset)

    def span(self) -> str:
        first, last = (EPOCH + timedelta(minutes=int(at)) for at in self.clock[[0, -1]])
        return tr("{first} to {last}", first=date_and_time(first), last=date_and_time(last))

    def summary(self) -> str:
        span = tr("one day, which repeats") if self.daily else self.span()
        counts = {"count": number(len(self.names)), "rows": number(len(self))}
        return tr("Profiles: {count}, in {rows} rows: {span}.", span=span, **counts)

    def time_text(self, row: int) -> str:
        """Return a row's time as the tables and `--at` write it."""
        return _iso(self.clock[row], self.daily)

    def stamp(self, row: int) -> str:
        """Return a row's time, with its offset from UTC where that is known."""
        ahead = int(self.clock[row] - self.elapsed[row])
        offset = None if self.utc_offset is None else self.utc_offset + ahead
        return _iso(self.clock[row], self.daily, offset)

    def _elapsed_at(self, text: str) -> int:
        """Return a time on the scale of `elapsed`.

        A time that a clock change repeats is the first of the two, unless its offset says
        otherwise.
        """
        minute = local_minutes(text)
        if self.daily:
            return minute
        if not _has_date(text):
            cause = tr("The profiles have dates, so the time '{time}' needs one too.", time=text)
            raise InputError(cause)
        starts = self.clock
        if (offset := _offset_of(text)) is not None and self.utc_offset is not None:
            minute, starts = _as_written(text) - offset + self.utc_offset, self.elapsed[:-1]
        inside = (starts <= minute) & (minute < starts + np.diff(self.elapsed))
        if not inside.any():
            raise InputError(
                tr(
                    "{file} has no row for {time}. It runs from {span}.",
                    file=self.origin,
                    time=text,
                    span=self.span(),
                )
            )
        row = int(inside.argmax())
        return int(self.elapsed[row] + minute - starts[row])


@dataclass(frozen=True, eq=False)
class Period:
    """A stretch of time, as intervals in each of which one row of the profiles holds."""

    profiles: Profiles
    rows: Ints  # by interval
    edges_minutes: Floats  # from its start: where each interval begins, and the last one ends
    clock: Floats  # the same in local time
    undated: bool
    utc_offset: int | None = None  # that of `clock`, if it was asked for in another zone
    #: If the profiles lack the period's dates, this pairs each with the day that stands for it.
    like_days: tuple[tuple[date, date], ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def hours(self) -> Floats:
        return np.diff(self.edges_minutes) / 60

    def first(self, count: int) -> "Period":
        edges, clock = self.edges_minutes[: count + 1], self.clock[: count + 1]
        return replace(self, rows=self.rows[:count], edges_minutes=edges, clock=clock)

    def cut(self, minute: float) -> "Period":
        """Return the period with the interval that holds this minute split there."""
        edges = self.edges_minutes
        if not 0 < minute < edges[-1] or np.abs(edges - minute).min() < 1e-6:
            return self
        at = int(np.searchsorted(edges, minute))
        return replace(
            self,
            rows=np.insert(self.rows, at, self.rows[at - 1]),
            edges_minutes=np.insert(edges.astype(np.float64), at, minute),
            clock=np.insert(self.clock + 0.0, at, self.clock[at - 1] + minute - edges[at - 1]),
        )

    def time(self, edge: int, later_minutes: float = 0) -> str:
        """Return the time of an edge, as `--at` takes it."""
        return _iso(self.clock[edge] + later_minutes, self.undated, self.utc_offset)

    def time_at(self, minute: float) -> str:
        """Return the time so many minutes after the period's start, even beyond its end."""
        edge = int(np.searchsorted(self.edges_minutes, minute + 1e-6, "right")) - 1
        return self.time(edge, minute - self.edges_minutes[edge])


def joined_profiles(each: Sequence[Profiles]) -> Profiles:
    """Return the profiles as one, with every time that any has. Missing data become gaps."""
    if len(each) == 1:
        return each[0]
    # Series that begin on either side of a clock change count their minutes from unlike offsets.
    longest = max(each, key=len)
    known = dict(zip(longest.clock[::-1].tolist(), longest.elapsed[-2::-1].tolist(), strict=True))
    edges = [
        p.elapsed + known.get(int(p.clock[0]), p.elapsed[0]) - p.elapsed[0]
        if p.utc_offset is None or longest.utc_offset is None
        else p.elapsed + longest.utc_offset - p.utc_offset
        for p in each
    ]
    elapsed = np.unique(np.concatenate(edges))
    starts, clock = elapsed[:-1], elapsed[:-1].copy()
    columns = []
    for one, own in zip(each, edges, strict=True):
        rows = (np.searchsorted(own, starts, "right") - 1).clip(0, len(one) - 1)
        inside = (starts >= own[0]) & (starts < own[-1])
        clock[inside] = (one.clock[rows] + starts - own[rows])[inside]
        columns.append(np.where(inside[:, None], one.factors[rows], np.nan))
    names = tuple(name for one in each for name in one.names)
    return replace(longest, names=names, factors=np.hstack(columns), clock=clock, elapsed=elapsed)


def mix_text(terms: Mapping[str, float], total: float) -> str:
    """Return the profile cell of an element of size `total`, whose parts follow these profiles.

    The name "" stands for a constant part.
    """
    terms = {name: size / total for name, size in terms.items() if size and total}
    if len(terms) == 1 and math.isclose(sum(terms.values()), 1):
        return next(iter(terms))
    text = " + ".join(f"{share:.12g}" + (name and f"*{name}") for name, share in terms.items())
    return f"{text} + 0" if list(terms) == [""] else text


def local_minutes(text: str) -> int:
    """Return the minutes of a time by the local clock.

    No clock shows UTC itself, so such a time is converted to this computer's zone.
    """
    minute = _as_written(text)
    if _offset_of(text) == 0:
        ahead = datetime.fromisoformat(text.strip()).astimezone().utcoffset() or timedelta()
        minute += ahead // timedelta(minutes=1)
    return minute


def _offset_of(text: str) -> int | None:
    ahead = datetime.fromisoformat(text.strip()).utcoffset() if _has_date(text) else None
    return None if ahead is None else ahead // timedelta(minutes=1)


def _as_written(text: str) -> int:
    """Return the minutes of `HH:MM`, or of an ISO date or time, ignoring its zone."""
    if found := _TIME_OF_DAY.fullmatch(text.strip()):
        return 60 * int(found[1]) + int(found[2])
    with suppress(ValueError):
        moment = datetime.fromisoformat(text.strip()).replace(tzinfo=None)
        if 1900 < moment.year < 3000:
            return (moment - EPOCH) // timedelta(minutes=1)
    raise InputError(
        tr("'{time}' is not a time. Write it as 2025-01-31T18:30, or as 18:30.", time=text[:60])
    )


def shown(time: str) -> str:
    """Return a time that `Period.time` gave, in the reader's language."""
    return date_and_time(datetime.fromisoformat(time)) if _has_date(time) else time


def time_of_day(time: str) -> str:
    """Return the `HH:MM` of a time that `Period.time` gave."""
    return time.rpartition("T")[2][:5]


def _has_date(text: str) -> bool:
    return not _TIME_OF_DAY.fullmatch(text.strip())


def _iso(minute: float, undated: bool, utc_offset: int | None = None) -> str:
    zone = None if utc_offset is None else timezone(timedelta(minutes=utc_offset))
    moment = (EPOCH + timedelta(minutes=round(minute))).replace(tzinfo=zone)
    return f"{moment:%H:%M}" if undated else moment.isoformat(timespec="minutes")
