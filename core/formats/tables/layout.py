"""Find the header and the data in the rows of a file or sheet, and name the columns."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from core.errors import InputError
from core.formats.limits import check_cells, check_shape
from core.formats.report import ImportReport, note
from core.formats.tables.vocabulary import (
    CHOICES,
    UNITS,
    Meaning,
    by_word,
    fold,
    meaning,
    unit_spellings,
)
from core.network.lengths import LENGTH_UNITS, LENGTHS
from core.network.schema import SCHEMA, Cell, Origin, Table, cell_text
from core.text import listing, mark, tr

Row = tuple[int, Sequence[Cell]]  # its number in the file, and its cells without trailing blanks
HEADER_WITHIN = 50
#: Other names for these columns, such as `type`, are common, so the cells have to show what is
#: meant.
BY_CELLS = ("line_kind", "fault_indicator")
TOTALS = re.compile(r"(grand)?total(s|es|geral|general)?|totais|sum|s[ou]ma")


@dataclass
class Page:
    """A table with its columns named, whose cells are still as they were typed."""

    name: str
    table: Table
    delimiter: str  # empty for a workbook
    headers: dict[str, str] = field(default_factory=dict)  # by column, as they were typed
    units: dict[str, str] = field(default_factory=dict)

    def place(self, row: int | None = None) -> str:
        return Origin(self.table.origin, self.table.row_numbers).place(row)

    @property
    def extras(self) -> list[str]:
        return [name for name in self.table.columns if name not in self.headers]


def filled_rows(
    origin: str, rows: Iterable[tuple[int, list[Cell]]], is_wide: bool = False
) -> list[Row]:
    """Return the rows that hold something, without trailing blanks, and check the size limits.

    `is_wide` lifts the limit on columns.
    """
    kept: list[Row] = []
    width = 0
    for number, cells in rows:
        while cells and cells[-1] in ("", None):
            cells.pop()
        if cells:
            kept.append((number, cells))
            if len(cells) > width or not len(kept) % 1000:
                width = max(width, len(cells))
                check_shape(origin, len(kept) - HEADER_WITHIN, 1 if is_wide else width)
                check_cells(origin, (len(kept) - HEADER_WITHIN) * width)
    return kept


def header_score(name: str, cells: Sequence[Cell]) -> int:
    """Return how many of the table's columns a row names."""
    found = (meaning(name, cell) for cell in cells[:300] if isinstance(cell, str))
    return len({item.column for item in found if item})


def make_page(
    name: str, origin: str, rows: list[Row], delimiter: str, report: ImportReport
) -> Page:
    if not rows:
        return Page(name, Table({}, origin, []), delimiter)
    headers, body = _split(name, origin, rows, report)
    body = _without_remarks(origin, headers, body, report)
    check_shape(origin, len(body), len(headers))
    if delimiter:
        refuse_overflow(origin, len(headers), body)
    columns = [list(cells) for cells in zip_longest(*(cells for _, cells in body))]
    columns += [[None] * len(body) for _ in range(len(headers) - len(columns))]
    headers += [""] * (len(columns) - len(headers))
    page = Page(name, Table({}, origin, [number for number, _ in body]), delimiter)
    chosen = _choose_columns(page, headers, columns, report)
    reserved = {column.name for column in SCHEMA[name]}
    for at, (header, cells) in enumerate(zip(headers, columns, strict=True)):
        if at in chosen:
            key = chosen[at].column
            page.headers[key] = header
            page.units[key] = _unit(page, header, chosen[at], cells, report)
        elif header or any(cell not in ("", None) for cell in cells):
            key = header or f"column {at + 1}"
            while key in page.table.columns or key in reserved:
                key += f" ({at + 1})"
        else:
            continue
        page.table.columns[key] = cells
    renamed = [f"'{text}' = {key}" for key, text in page.headers.items() if fold(text) != fold(key)]
    if renamed:
        report.read.append(
            tr("Columns of {file}: {names}.", file=origin, names=listing(renamed, most=30))
        )
    return page


def _split(
    name: str, origin: str, rows: list[Row], report: ImportReport
) -> tuple[list[str], list[Row]]:
    scores = [header_score(name, cells) for _, cells in rows[:HEADER_WITHIN]]
    if not max(scores):
        wanted = ", ".join(column.name for column in SCHEMA[name] if column.required)
        raise InputError(
            tr(
                "{file}: no header row was found. It must name {columns}.",
                file=origin,
                columns=wanted,
            )
        )
    at = scores.index(max(scores))
    if at:
        report.left_out.append(
            tr("The text above the header in row {row} of {file}.", row=rows[at][0], file=origin)
        )
    headers, body = [cell_text(cell) for cell in rows[at][1]], rows[at + 1 :]
    if body and _is_unit_row(body[0][1]):
        pairs = zip_longest(headers, map(cell_text, body.pop(0)[1]), fillvalue="")
        headers = [_with_unit(header, unit) for header, unit in pairs]
    return headers, body


def _with_unit(header: str, unit: str) -> str:
    has_it = LENGTHS.get(fold(header)) == LENGTH_UNITS.get(fold(unit), 0)
    return f"{header} {unit}".strip() if fold(unit) and not has_it else header


def _is_unit_row(cells: Sequence[Cell]) -> bool:
    units = {spelling for column in UNITS for spelling in unit_spellings(column)}
    units.update(LENGTH_UNITS)
    unnamed = cell_text(cells[0]).strip("-–[]()") == ""
    return unnamed and all(fold(cell_text(cell)) in units for cell in cells)


def _without_remarks(
    origin: str, headers: list[str], body: list[Row], report: ImportReport
) -> list[Row]:
    """Return the rows without repeated headers, comments and a last row of totals."""
    dropped = {
        number
        for number, cells in body
        if cells == headers or (isinstance(cells[0], str) and cells[0].startswith("# "))
        if cells == headers or len(cells) < max(len(headers), 2)
    }
    if body and _ends_in_totals(body):
        dropped.add(body[-1][0])
    note(
        report.left_out,
        mark("Rows of {file} that hold a comment, a total or the header again: {names}."),
        map(str, sorted(dropped)),
        file=origin,
    )
    return [row for row in body if row[0] not in dropped]


def _ends_in_totals(body: list[Row]) -> bool:
    """Return whether the last row holds totals.

    A bus may be called Total too, so the row must also have a gap or hold a column's sum.
    """

    def value(cells: Sequence[Cell], at: int) -> float:
        try:
            return float(cell_text(cells[at]).replace(",", "."))
        except (IndexError, ValueError):
            return 0.0

    *above, last = (cells for _, cells in body)
    if not TOTALS.fullmatch(fold(cell_text(last[0]))):
        return False
    if len(last) < 2 or last[1] in ("", None):
        return True
    columns = ([value(cells, at) for cells in above] for at in range(1, len(last)))
    return any(
        value(last, at) not in (0, *terms)
        and math.isclose(value(last, at), sum(terms), rel_tol=1e-3)
        for at, terms in enumerate(columns, 1)
    )


def refuse_overflow(origin: str, width: int, body: list[Row]) -> None:
    for number, cells in body:
        if len(cells) > width:
            raise InputError(
                tr(
                    "{file}, row {row}: there are {count} cells but {width} headers. Put quotes "
                    "around a value that holds the separator, such as a decimal comma.",
                    file=origin,
                    row=number,
                    count=len(cells),
                    width=width,
                )
            )


def _is_own(found: Meaning, cells: list[Cell]) -> bool:
    """Return whether a column is the user's own, though its header might be one of ours.

    That is so of a column of phases that never names one, as when it counts them. A column in
    `BY_CELLS` that goes by another name is ours only if it holds nothing but our words.
    """
    column = found.column
    if column != "phases" and not (column in BY_CELLS and found.rank):
        return False
    words, ours = {fold(cell_text(cell)) for cell in cells} - {""}, by_word(CHOICES[column])
    if column == "phases":
        return bool(words) and words.isdisjoint(ours)
    return not words or not words.issubset(ours) or any(cell_text(c)[:1] == "-" for c in cells)


def _choose_columns(
    page: Page, headers: list[str], columns: list[list[Cell]], report: ImportReport
) -> dict[int, Meaning]:
    claims: dict[str, dict[int, Meaning]] = defaultdict(dict)
    for at, header in enumerate(headers):
        if (found := meaning(page.name, header)) and not _is_own(found, columns[at]):
            claims[found.column][at] = found
    chosen = {}
    for column, rivals in claims.items():
        best = min(item.rank for item in rivals.values())
        places = [at for at, item in rivals.items() if item.rank == best]
        at = places[0]
        if len(places) > 1 and not (column in BY_CELLS and best):
            question = tr(
                "{file}: more than one column could be {column}. Which is it?",
                file=page.place(),
                column=column,
            )
            choices = {
                str(at + 1): tr("column {number}, '{header}'", number=at + 1, header=headers[at])
                for at in places
            }
            at = int(report.ask(f"{page.name}.{column}", question, choices)) - 1
        chosen[at] = rivals[at]
    return chosen


def _unit(page: Page, header: str, found: Meaning, cells: list[Cell], report: ImportReport) -> str:
    if found.unit is not None:
        return found.unit
    units = list(UNITS[found.column])
    if all(cell in ("", None) for cell in cells):
        return units[0]
    question = tr(
        "{file}: the column '{header}' names no unit. Which is it in?",
        file=page.place(),
        header=header,
    )
    return report.ask(f"{page.name}.{found.column}.unit", question, {unit: unit for unit in units})
