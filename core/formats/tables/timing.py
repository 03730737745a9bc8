"""Where a table of readings has its header, and which of its columns give the time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from core.errors import InputError
from core.formats.stamps import from_number, has_date, has_time, is_stamp
from core.formats.tables.channels import UNIT, names_end, names_hour, names_time, names_zone
from core.formats.tables.numbers import NOTHING
from core.formats.tables.words import unguarded
from core.network.schema import Cell, cell_text
from core.text import tr

Row = tuple[int, Sequence[Cell]]
SAMPLE_ROWS, TIME_WITHIN = 200, 12
#: A row with so many times of day is the header of a table that has a row for each day.
DAY_COLUMNS = 12
_FENCE = "```"  # Copying a table from a chat leaves one.


@dataclass(frozen=True)
class Moment:
    """The columns that together give one time: a date, a time of day and perhaps a zone."""

    columns: tuple[int, ...]
    header: str
    hour_column: int | None = None  # It holds whole hours, as plain numbers.
    has_numbers: bool = False  # The first column does, in place of dates.

    def text(self, cells: Sequence[Cell]) -> str:
        if len(self.columns) == 1 and not self.has_numbers:
            return cell_text(cells[self.columns[0]])
        parts = [cell_text(cells[at]) for at in self.columns]
        if self.has_numbers:
            parts[0] = from_number(parts[0])
        if self.hour_column is not None:
            parts[1] += ":00"
        return " ".join(parts)


def below_header(
    origin: str, rows: Iterator[Row]
) -> tuple[list[str], list[list[str]], Iterator[Row]]:
    """Return the headers, the first rows below them as text, and all the rows below them."""
    rows = (row for row in rows if any(row[1]) and row[1][0] != _FENCE)
    sample = [(n, list(map(cell_text, cells))) for n, cells in islice(rows, SAMPLE_ROWS)]
    for at, (_, cells) in enumerate(sample[:TIME_WITHIN]):
        if len(times := _times_of_day(cells)) >= DAY_COLUMNS:
            return below_header(origin, _by_reading(times, chain(sample[at:], rows)))
    first = _first_row([cells for _, cells in sample])
    if not first:
        text = tr("{file}: no header was found above rows that begin with a time.", file=origin)
        raise InputError(text)
    headers = [unguarded(cell) for cell in sample[first - 1][1]]
    if first > 1 and _are_units(headers, above := sample[first - 2][1]):
        headers = [
            f"{name} {unit}" if UNIT.fullmatch(unit) and not UNIT.search(name) else name
            for name, unit in zip(above, headers, strict=True)
        ]
    body = sample[first:]
    return headers, [cells for _, cells in body], chain(body, rows)


def _are_units(cells: list[str], above: list[str]) -> bool:
    """Return whether a row gives the units of the headers above it.

    Under the header of a time it may give a format.
    """
    return len(cells) == len(above) and all(
        name and (cell in ("", *NOTHING) or UNIT.fullmatch(cell) or names_time(name))
        for cell, name in zip(cells, above, strict=True)
    )


def _first_row(sample: list[list[str]]) -> int:
    """Return the index of the first row of data, or 0 if none is found."""
    timed = [
        at
        for at, cells in enumerate(sample)
        if at and any(map(is_stamp, cells[:TIME_WITHIN]))
    ]  # fmt: skip
    if 2 * len(timed) < len(sample) - TIME_WITHIN or not timed:
        for at in range(1, len(sample)):
            pairs = zip(sample[at - 1], sample[at], strict=False)
            if any(names_time(header) and from_number(cell) != cell for header, cell in pairs):
                return at
    # A line of the preamble may hold a date too, but a header is as full as the data.
    full = np.median([sum(map(bool, sample[at])) for at in timed]) if timed else 0
    below = (
        at for at in timed if sum(map(bool, sample[at - 1])) >= full - 1 and at - 1 not in timed
    )
    fitting = [at for at in below if sum(map(bool, sample[at])) >= full or at + 1 in timed]
    return next((at for at in fitting if at + 1 in timed), next(iter(fitting or timed), 0))


def _times_of_day(cells: list[str]) -> dict[int, str]:
    """Return the times of day in a row, by column.

    A day that begins after midnight and ends with 00:00 runs to 24:00.
    """
    found = {at: cell for at, cell in enumerate(cells) if is_stamp(cell) and not has_date(cell)}
    if len(found) > 1 and not found[max(found)].strip("0:"):
        found[max(found)] = "24:00"
    return found


def _by_reading(times: dict[int, str], rows: Iterator[Row]) -> Iterator[Row]:
    """Yield a row for each reading, from a row for each day with a column for each time."""
    number, headers = next(rows)
    kept = [at for at, header in enumerate(headers) if at not in times]
    yield number, ["time", *(headers[at] for at in kept), "value"]
    for number, cells in rows:
        filled = [*cells, *[None] * (len(headers) - len(cells))]
        for at, time in times.items():
            yield number, [time, *(filled[k] for k in kept), filled[at]]


def moments(headers: list[str], columns: list[list[str]]) -> tuple[Moment | None, Moment | None]:
    """Return the columns that say when each interval starts and ends. Either may be missing."""
    dates, times, whole, numeric = list[int](), list[int](), list[int](), set[int]()
    for at, (header, cells) in enumerate(zip(headers[:TIME_WITHIN], columns, strict=False)):
        if cells and names_time(header) and from_number(cells[0]) != cells[0]:
            cells = list(map(from_number, cells))
            numeric.add(at)
        if not cells or not is_stamp(cells[0]):
            continue
        if not has_date(cells[0]):
            times.append(at)
        else:
            (whole if any(has_date(c) and has_time(c) for c in cells) else dates).append(at)
    hours = [
        at
        for at, cells in enumerate(columns[:TIME_WITHIN])
        if dates and not times and names_hour(headers[at]) and cells[0].isdigit()
    ]
    groups: list[tuple[int, ...]] = [(at,) for at in whole]
    for at in times or hours[:1]:
        date = max((k for k in dates if k < at), default=min(dates, default=None))
        groups.append((at,) if date is None else (date, at))
    groups = sorted(groups or [(at,) for at in dates])
    # A time that is the same in every row says when the file was made.
    groups = [g for g in groups if any(len(set(columns[at])) > 1 for at in g)] or groups
    found: dict[bool, Moment] = {}
    for group in groups:
        header = " ".join(headers[at] for at in group)
        hour = group[-1] if group[-1] in hours else None
        moment = Moment(group, header, hour, group[0] in numeric)
        found.setdefault(names_end(header), _with_zone(moment, headers, columns))
    return found.get(False), found.get(True)


def _with_zone(moment: Moment, headers: list[str], columns: list[list[str]]) -> Moment:
    first = [cells[0] if cells else "" for cells in columns]
    for at, header in enumerate(headers):
        zoned = Moment((*moment.columns, at), moment.header, moment.hour_column, moment.has_numbers)
        if at not in moment.columns and first[at] and names_zone(header):
            return zoned if is_stamp(zoned.text(first)) else moment
    return moment
