"""The table of profiles, or a meter export: a column for each meter, or a row for each reading."""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter
from typing import Any

import numpy as np

from core.errors import InputError, must_be
from core.formats import limits
from core.formats.report import ImportReport, note
from core.formats.tables.numbers import (
    GROUPED,
    NOTHING,
    OTHER_MARK,
    TWO_WAYS,
    ask_mark,
    decimal_marks,
)
from core.formats.tables.vocabulary import fold
from core.formats.tables.words import unguarded
from core.formats.times import DATE, is_stamp, make_profiles
from core.network.columns import Floats
from core.network.profiles import Profiles, joined_profiles
from core.network.schema import Cell, Origin, Table, cell_text
from core.network.table_reader import LARGEST_NUMBER
from core.text import mark, number, tr

Row = tuple[int, Sequence[Cell]]
MOST_PROFILES, SAMPLE_ROWS, MOST_NOTES = 5000, 200, 6
_METER = re.compile(
    r"(meter|medidor|contador|profile|perfil|bus|barra|uc|instalacao|mpan|nmi)(id|no|number)?|id|name"
)
UNIT = re.compile(r"(?i)[\s_]*(?:[(\[]|\b|_)([km]?wh?)[)\]]?$")
_SWAPPED_MARKS = str.maketrans(OTHER_MARK)
_BLANKS = {"", "nan", "#n/a", *NOTHING}


def read_profile_rows(origin: str, rows: Iterator[Row], report: ImportReport) -> Profiles:
    """The rows are read one at a time, so that a year of them never stands in memory as text."""
    rows = (row for row in rows if any(row[1]))
    sample = [(n, list(map(cell_text, cells))) for n, cells in islice(rows, SAMPLE_ROWS)]
    first = next((at for at, (_, cells) in enumerate(sample) if at and _stamp_columns(cells)), 0)
    # A line of the preamble may hold a date too, but the data are all as wide as each other.
    widths = [len(cells) for _, cells in sample[first:] if _stamp_columns(cells)]
    while first and len(sample[first - 1][1]) < np.median(widths) and first + 1 < len(sample):
        first += 1
    if not first or not (timing := _stamp_columns(sample[first][1])):
        text = tr("{file}: no header was found above rows that begin with a time.", file=origin)
        raise InputError(text)
    headers, body = list(map(unguarded, sample[first - 1][1])), sample[first:]
    reader = _Reader(origin, headers, timing, [cells for _, cells in body], report)
    for row in chain(body, rows):
        reader.add(*row)
    return reader.profiles()


def _stamp_columns(cells: Sequence[str]) -> list[int]:
    """A date with its time; or a date, and then a time."""
    found = [at for at, cell in enumerate(cells[:8]) if is_stamp(cell)]
    times = [at for at in found[1:] if not DATE.match(cells[at])]
    return found[:1] + (times[:1] if found and DATE.fullmatch(cells[found[0]]) else [])


class _Reader:
    def __init__(
        self,
        origin: str,
        headers: list[str],
        timing: list[int],
        sample: list[list[str]],
        report: ImportReport,
    ) -> None:
        self.origin, self.headers, self.timing, self.report = origin, headers, timing, report
        columns = [[c[at] for c in sample if at < len(c)] for at in range(len(headers))]
        others = [at for at, header in enumerate(headers) if header and at not in timing]
        self.meter = next((at for at in others if _is_meter(headers[at], columns[at])), None)
        self.columns = [at for at in others if at != self.meter and _is_numeric(columns[at])]
        unused = (headers[at] for at in others if at != self.meter and at not in self.columns)
        note(
            report.left_out,
            mark("Columns of {file} that hold no numbers: {names}."),
            unused,
            file=origin,
        )
        names = [headers[at] for at in self.columns]
        if not names or len(names) > MOST_PROFILES:
            text = mark("{file}: there must be from 1 to {limit} columns of numbers.")
            raise InputError(tr(text, file=origin, limit=number(MOST_PROFILES)))
        if len(set(names)) < len(names):
            name = next(name for name in names if names.count(name) > 1)
            raise InputError(tr("{file}: two columns are called '{id}'.", file=origin, id=name))
        cells: list[Cell] = [cell for at in self.columns for cell in columns[at][:50]]
        self.marks = decimal_marks(cells)
        self._pick = itemgetter(*self.columns, 0)  # One more, so that it always gives a tuple.
        self.numbers: list[int] = []
        self.stamps: list[str] = []
        self.meters: list[str] = []
        self.values = array("d")

    def place(self, row: int | None) -> str:
        return Origin(self.origin, self.numbers).place(row)

    def add(self, row: int, cells: Sequence[Cell]) -> None:
        if any(cells[len(self.headers) :]):
            cause = tr("there are more cells than headers.")
            raise InputError(tr("{file}, row {row}", file=self.origin, row=row) + f": {cause}")
        if len(cells) < len(self.headers):
            cells = [*cells, *[None] * (len(self.headers) - len(cells))]
        stamp = " ".join(cell_text(cells[at]) for at in self.timing)
        if cell_text(cells[0]).lower().startswith(("total", "sum", "soma")) and not is_stamp(stamp):
            return
        self.numbers.append(row)
        self.stamps.append(stamp)
        if self.meter is not None:
            self.meters.append(cell_text(cells[self.meter]))
        given: Sequence[Any] = self._pick(cells)[:-1]
        self.marks = self.marks or decimal_marks(list(given))  # A night of zeros shows none.
        try:
            if "," in self.marks:  # A point then fails, and is looked at below.
                given = [cell.translate(_SWAPPED_MARKS) for cell in given]
            self.values.fromlist(list(map(float, given)))
        except (AttributeError, TypeError, ValueError):
            self.values.fromlist([self._number(at, cells[at]) for at in self.columns])
        limits.check_cells(self.origin, len(self.values))

    def _number(self, column: int, cell: Cell) -> float:
        if isinstance(cell, float):
            return cell
        if (text := cell_text(cell).lower()) in _BLANKS:
            return math.nan
        digits = text.removesuffix("%")
        whole, point, fraction = digits.partition(self._mark(column, digits))
        if GROUPED.fullmatch(whole.lstrip("+-")):
            whole = re.sub(r"[^-\d]", "", whole)
        try:
            value = float(whole + (point and ".") + fraction)
        except ValueError:
            raise self._not_a_number(len(self.numbers) - 1, column, text) from None
        return value / 100 if text.endswith("%") else value

    def _mark(self, column: int, text: str) -> str:
        """The decimal mark that the text proves, or else that of the other cells."""
        self.marks |= (own := decimal_marks([text]))
        if len(marks := own or self.marks) == 1:
            return next(iter(marks))
        if not TWO_WAYS.fullmatch(text.lstrip("+-")) or "." in text:
            return "."
        return ask_mark(self.place(len(self.numbers) - 1), self.headers[column], text, self.report)

    def _not_a_number(self, row: int, column: int, text: str) -> InputError:
        cause = must_be(self.headers[column], tr("a number"), text)
        return InputError(f"{self.place(row)}: {cause}")

    def profiles(self) -> Profiles:
        values = np.frombuffer(self.values).reshape(-1, len(self.columns))
        for row, at in np.argwhere(abs(values) >= LARGEST_NUMBER)[:1].tolist():
            raise self._not_a_number(row, self.columns[at], str(values[row, at]))
        names = [self.headers[at] for at in self.columns]
        if self.meter is None:
            return make_profiles(names, self.stamps, values, self.place, self.report)
        if len(names) > 1:
            question = tr("{file}: which column holds the load?", file=self.origin)
            column = names.index(self.report.ask("reading", question, {n: n for n in names}))
            names, values = [names[column]], values[:, [column]]
        return self._by_meter(names[0], values)

    def _by_meter(self, header: str, values: Floats) -> Profiles:
        """Each meter's rows are a series of their own, and all share the times that any has."""
        rows_of: dict[str, list[int]] = defaultdict(list)
        for row, name in enumerate(self.meters):
            rows_of[name].append(row)
        unit, each = UNIT.search(header), []
        notes: dict[str, None] = {}
        for name, rows in rows_of.items():

            def place(row: int | None, rows: list[int] = rows) -> str:
                return self.place(None if row is None else rows[row])

            stamps, label = (
                [self.stamps[row] for row in rows],
                f"{name} ({unit[1]})" if unit else name,
            )
            report = replace(self.report, assumed=[])
            each.append(make_profiles([label], stamps, values[rows], place, report))
            notes |= dict.fromkeys(report.assumed)
        self.report.assumed += list(notes)[:MOST_NOTES]
        limits.check_cells(self.origin, len(each) * max(map(len, each)))
        return joined_profiles(each)


def _is_meter(header: str, cells: list[str]) -> bool:
    """A profile may be called 'bus' too, but then its cells are not whole numbers or words."""
    is_whole = all(cell.isdigit() for cell in cells) and max(map(len, cells), default=0) > 0
    return bool(_METER.fullmatch(fold(header))) and (is_whole or not _is_numeric(cells))


def _is_numeric(cells: list[str]) -> bool:
    given = [cell for cell in cells if cell.lower() not in _BLANKS]
    numbers = sum(bool(re.fullmatch(r"[-+]?[\d.,]+(e[-+]?\d+)?%?", cell.lower())) for cell in given)
    return 2 * numbers >= len(given)


def as_cells(profiles: Profiles) -> Table:
    """For a writer. A gap is an empty cell."""
    columns: dict[str, list[Cell]] = {"time": list(map(profiles.time_text, range(len(profiles))))}
    for name, factors in zip(profiles.names, profiles.factors.T, strict=True):
        columns[name] = [None if math.isnan(each) else each for each in factors.tolist()]
    return Table(columns)
