"""A table of profiles or a meter export: its times, its numbers and what each row measures."""

import math
import re
import unicodedata
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from core.errors import InputError, must_be
from core.formats import limits
from core.formats.report import ImportReport, note
from core.formats.stamps import Stamps, is_stamp, read_stamps
from core.formats.tables.channels import (
    UNITS,
    describes_channel,
    names_meter,
    names_only_meter,
)
from core.formats.tables.numbers import (
    GROUPED,
    NOTHING,
    NUMBER,
    OTHER_MARK,
    TWO_WAYS,
    ask_mark,
    decimal_marks,
)
from core.formats.tables.timing import Moment, Row, below_header, moments
from core.network.columns import Floats, Ints
from core.network.schema import Cell, Origin, cell_text
from core.network.table_reader import LARGEST_NUMBER
from core.text import mark, number, tr

MOST_PROFILES = 5000
_SWAPPED_MARKS = str.maketrans(OTHER_MARK)
_BLANKS = {"", "nan", "#n/a", *NOTHING}
_SAME_METER = mark("It is another name for the meter.")
_TOTALS = mark("They are totals.")
#: A whole number of so many digits is no reading, nor a time in milliseconds. It is an id.
_ID_DIGITS = 15
#: Exports write a long id as this formula, so that a spreadsheet does not round it.
_AS_FORMULA = re.compile(r'^="([^"]*)"$')


class Readings:
    """The readings of one file.

    The rows are read one at a time, so that a year of them never stands in memory as text.

    `is_known` tells which ids the network has, for a file in which several columns name the meter.
    Unless `has_points` says that a point is the decimal mark, the file's own numbers must show it.
    """

    def __init__(
        self,
        origin: str,
        rows: Iterator[Row],
        report: ImportReport,
        is_known: Callable[[str], bool] = lambda _: False,
        has_points: bool = True,
    ) -> None:
        self.origin, self.report, self._has_points = origin, report, has_points
        self.headers, sample, rows = below_header(origin, rows)
        width = range(len(self.headers))
        columns = [[cells[at] if at < len(cells) else "" for cells in sample] for at in width]
        self._start, self._end = moments(self.headers, columns)
        if not (moment := self._start or self._end):
            text = tr("{file}: no header was found above rows that begin with a time.", file=origin)
            raise InputError(text)
        self.moment: Moment = moment
        self._sort_columns(columns, is_known)
        self._numbers: list[int] = []
        self._texts: list[str] = []
        self._end_texts: list[str] = []
        self._series: dict[tuple[Cell, ...], list[int]] = defaultdict(list)
        self._values, self._held = array("d"), Counter[int]()
        #: These rows have numbers such as 1.200, and wait for a later one to show the decimal mark.
        self._undecided: dict[int, Sequence[Cell]] = {}
        for row in rows:
            self._add(*row)
        #: The values are by row, and then by one of the `columns`.
        self.values = self._finished_values()
        self.stamps: Stamps = read_stamps(self._texts, self.place, report, moment.header)

    def _sort_columns(self, columns: list[list[str]], is_known: Callable[[str], bool]) -> None:
        headers, origin = self.headers, self.origin
        timing = {at for each in (self._start, self._end) if each for at in each.columns}
        others = [at for at, header in enumerate(headers) if at not in timing]
        ids = {at: list(map(as_id, columns[at])) for at in others}
        meters = [at for at in others if _is_meter(headers[at], ids[at], is_known)]
        meters.sort(key=lambda at: not any(map(is_known, ids[at])))
        if meters:  # The headers are no ids then, and a group of columns may come again.
            seen = Counter[str]()
            for at, header in enumerate(headers):
                seen[header] += 1
                headers[at] += f" ({seen[header]})" if header and seen[header] > 1 else ""
        #: This column names each row's meter, in a file with a row for each reading.
        self.meter = next(iter(meters), None)
        others = [at for at in others if at not in meters]
        #: `columns` hold numbers, and those `described` say what a row measures.
        self.columns = [at for at in others if headers[at] and _is_numeric(columns[at])]
        texts = sorted({*others} - {*self.columns})
        self.described = [at for at in texts if describes_channel(headers[at], columns[at])]
        self._unused = [at for at in (*meters[1:], *texts) if at not in self.described]
        self._used = {*timing, *meters[:1]}
        self._spare = meters[1:]
        names = [headers[at] for at in self.columns]
        if not names or len(names) > MOST_PROFILES:
            text = mark("{file}: there must be from 1 to {limit} columns of numbers.")
            raise InputError(tr(text, file=origin, limit=number(MOST_PROFILES)))
        if len(set(names)) < len(names):
            name = next(name for name in names if names.count(name) > 1)
            raise InputError(tr("{file}: two columns are called '{id}'.", file=origin, id=name))
        #: This is the unit that each column's cells carry, as in `400 kW`.
        self.cell_units = {at: _unit_in(columns[at]) for at in self.columns}
        self._marks = decimal_marks([cell for at in self.columns for cell in columns[at][:50]])
        self._pick = itemgetter(*self.columns, 0)  # With one item more, it always gives a tuple.
        self._keys = [*meters[:1], *self.described]
        self._key = itemgetter(*self._keys, self._keys[0] if self._keys else 0)  # Also a tuple.

    def place(self, row: int | None) -> str:
        return Origin(self.origin, self._numbers).place(row)

    @property
    def are_ends(self) -> bool:
        """Return whether the header says that each time is the end of its interval."""
        return self._start is None

    def stated_minutes(self) -> Ints | None:
        """Return the length of each row's interval, if the file gives its start and its end."""
        if not self._end_texts:
            return None
        quiet = ImportReport(answers=self.report.answers)
        ends = read_stamps(
            self._end_texts, self.place, quiet, self._end.header if self._end else ""
        )
        minutes = (ends.instants - self.stamps.instants) % (24 * 60)
        # An interval may be written as 00:00 to 00:14.
        return np.asarray(minutes + (minutes % 5 == 4))

    def series(self) -> Iterator[tuple[str, dict[int, str], Ints]]:
        """Yield each meter's id, the `described` cells that its rows share, and those rows."""
        for key, rows in self._series.items():
            cells = dict(zip(self._keys, map(cell_text, key), strict=False))
            name = "" if self.meter is None else as_id(cells.pop(self.meter))
            yield name, cells, np.array(rows)

    def account_for(self, used: Sequence[int]) -> None:
        """Enter every column in the report, given which of them the caller has made use of."""
        counts = dict(zip(self.columns, (~np.isnan(self.values)).sum(axis=0).tolist(), strict=True))
        counts |= dict.fromkeys((*self._used, *self.described), len(self.values)) | self._held
        names = {at: self.headers[at] or f"#{at + 1}" for at in sorted(counts) if counts[at]}
        kind = self.report.account.kind(self.origin)
        kind.enter_table(len(self.values), {name: counts[at] for at, name in names.items()})
        kind.used |= {names[at] for at in (*self._used, *used) if at in names}
        spare = (re.sub(r"[\s\[*]", "?", f"{self.origin}.{self.headers[at]}") for at in self._spare)
        self.report.account.declare_irrelevant({_SAME_METER: " ".join(spare)})
        unused = (n for at, n in names.items() if n not in kind.used and at not in self._spare)
        text = mark("Columns of {file} that nothing uses: {names}.")
        note(self.report.left_out, text, unused, file=self.origin)

    def _add(self, row: int, cells: Sequence[Cell]) -> None:
        if any(cells[len(self.headers) :]):
            cause = tr("there are more cells than headers.")
            raise InputError(tr("{file}, row {row}", file=self.origin, row=row) + f": {cause}")
        if len(cells) < len(self.headers):
            cells = [*cells, *[None] * (len(self.headers) - len(cells))]
        stamp, at = self.moment.text(cells), len(self._numbers)
        if cell_text(cells[0]).lower().startswith(("total", "sum", "soma")) and not is_stamp(stamp):
            self.report.account.drop(self.origin, _TOTALS)
            return
        self._numbers.append(row)
        self._texts.append(stamp)
        if self._start and self._end:
            self._end_texts.append(self._end.text(cells))
        if self._keys:
            self._series[self._key(cells)].append(at)
        for column in self._unused:
            self._held[column] += bool(cell_text(cells[column]))
        given: Sequence[Any] = self._pick(cells)[:-1]
        if not self._marks:  # Rows of zeros, as at night, show no decimal mark.
            self._marks = decimal_marks(list(given))
            if not self._marks and any(map(self._reads_two_ways, given)):
                self._undecided[at], given = given, ["nan"] * len(given)
        self._values.fromlist(self._floats(at, given))
        if len(self._values) > limits.MOST_CELLS:
            limits.check_cells(self.origin, len(self._values))

    def _reads_two_ways(self, cell: Cell) -> bool:
        return isinstance(cell, str) and ("," in cell or ("." in cell and not self._has_points))

    def _floats(self, row: int, cells: Sequence[Any]) -> list[float]:
        try:
            if "," in self._marks:  # A point then fails, and is looked at below.
                return [float(cell.translate(_SWAPPED_MARKS)) for cell in cells]
            return list(map(float, cells))
        except (AttributeError, TypeError, ValueError):
            return [self._number(row, *each) for each in zip(self.columns, cells, strict=True)]

    def _finished_values(self) -> Floats:
        values = np.frombuffer(self._values).reshape(-1, len(self.columns))
        for row, cells in self._undecided.items():
            values[row] = [self._number(row, *c) for c in zip(self.columns, cells, strict=True)]
        for row, at in np.argwhere(abs(values) >= LARGEST_NUMBER)[:1].tolist():
            raise self._not_a_number(row, self.columns[at], str(values[row, at]))
        return values

    def _number(self, row: int, column: int, cell: Cell) -> float:
        if isinstance(cell, float):
            return cell
        if (text := unicodedata.normalize("NFKC", cell_text(cell)).lower()) in _BLANKS:
            return math.nan
        digits = text.removesuffix(self.cell_units[column]).removesuffix("%").strip()
        digits = re.sub("^[−–]", "-", digits)
        whole, point, fraction = digits.partition(self._mark(row, column, digits))
        if GROUPED.fullmatch(whole.lstrip("+-")):
            whole = re.sub(r"[^-\d]", "", whole)
        try:
            value = float(whole + (point and ".") + fraction)
        except ValueError:
            raise self._not_a_number(row, column, text) from None
        return value / 100 if text.endswith("%") else value

    def _mark(self, row: int, column: int, text: str) -> str:
        """Return the decimal mark that the text proves, or else that of the other cells."""
        self._marks |= (own := decimal_marks([text]))
        if len(marks := own or self._marks) == 1:
            return next(iter(marks))
        if not TWO_WAYS.fullmatch(text.lstrip("+-")) or not self._reads_two_ways(text):
            return "."
        return ask_mark(self.place(row), self.headers[column], text, self.report)

    def _not_a_number(self, row: int, column: int, text: str) -> InputError:
        cause = must_be(self.headers[column], tr("a number"), text)
        return InputError(f"{self.place(row)}: {cause}")


def as_id(cell: str) -> str:
    return _AS_FORMULA.sub(r"\1", cell)


def _is_meter(header: str, cells: list[str], is_known: Callable[[str], bool]) -> bool:
    """Return whether a column holds the ids of meters.

    A profile may be called 'bus' too, but then its cells are not whole numbers or words.
    """
    given = [cell for cell in cells if cell and not cell.lower().startswith(("total", "sum"))]
    if not _is_numeric(cells):
        return names_meter(header) or 2 * sum(map(is_known, given)) > len(given)
    is_whole = all(cell.isdigit() for cell in given)
    is_id = is_whole and (names_meter(header) or all(len(cell) >= _ID_DIGITS for cell in given))
    return bool(given) and (names_only_meter(header) or is_id)


def _is_numeric(cells: list[str]) -> bool:
    given = [cell for cell in cells if cell.lower() not in _BLANKS]
    found = (NUMBER.fullmatch(cell) for cell in given)
    numbers = sum(bool(m and (m["unit"] or "%").lower() in (*UNITS, "%")) for m in found)
    return 2 * numbers >= len(given)


def _unit_in(cells: list[str]) -> str:
    found = NUMBER.fullmatch(next((cell for cell in cells if cell[-1:].isalpha()), ""))
    return unit if found and (unit := (found["unit"] or "").lower()) in UNITS else ""
