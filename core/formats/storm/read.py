"""Reads one of a storm's tables from a CSV file, a workbook, or rows that a program gives."""

import math
import numbers
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from core.errors import InputError
from core.formats.report import ImportReport
from core.formats.snapshot.pages import Grid, name_in, read_grids
from core.formats.snapshot.values import Numbers
from core.formats.storm.cells import Cells, Value, bare_number, is_empty
from core.formats.storm.columns import (
    CREWS,
    DAMAGE,
    KINDS,
    MINUTES,
    TRAVEL,
    UNITS,
    Header,
    TableKind,
)
from core.formats.tables.layout import HEADER_WITHIN, TOTALS, Row, refuse_overflow
from core.formats.tables.vocabulary import fold
from core.network.model import Network
from core.network.schema import Cell, cell_text
from core.text import tr

#: A path, a list of dictionaries, a dictionary of columns, or a data frame.
Source: TypeAlias = "str | os.PathLike[str] | Iterable[Mapping[str, Any]] | Mapping[str, Any]"


class Entry(NamedTuple):
    """A row that has been checked, without its empty cells. `origin` is its file and row."""

    cells: Mapping[str, Value]
    origin: str = ""


class _Found(NamedTuple):
    """Where a table lies. `headers` is by position."""

    grid: Grid
    start: int
    headers: dict[int, Header]


def read_table(
    kind: TableKind, source: Source, network: Network, report: ImportReport | None = None
) -> list[Entry]:
    """Columns that are not used go into the `report`, which also has the answers to questions."""
    report = report or ImportReport()
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        grids = read_grids(path, lambda cells: _score(kind, cells), report)
        own = _named_sheets(kind, path) if len(grids) > 1 else []
        found = _chosen(kind, [g for g in grids if g.origin in own] or grids, path.name, report)
    elif (grid := _given_grid(kind, source)).rows[1:]:
        found = _chosen(kind, [grid], grid.origin, report)
    else:
        return []
    if not (entries := list(_entries(kind, found, network, report))) and kind in (DAMAGE, CREWS):
        raise InputError(tr("{file} has no rows.", file=found.grid.origin))
    return entries


def kinds_in(path: Path) -> list[TableKind]:
    """Return the tables for which a workbook has a sheet with their name."""
    return [kind for kind in KINDS.values() if _named_sheets(kind, path)]


def _named_sheets(kind: TableKind, path: Path) -> list[str]:
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        return []
    from core.formats.tables.workbook import sheet_names, sheet_origin

    return [sheet_origin(path, title) for title in sheet_names(path) if kind.is_sheet(title)]


def _score(kind: TableKind, cells: list[str]) -> int:
    """A square table of travel times has no headings of ours."""
    score = kind.score(cell.strip(' "') for cell in cells)
    is_square = kind is TRAVEL and len(cells) > 2 and not any("," in c or ";" in c for c in cells)
    return max(2 * score, is_square)


def _given_grid(kind: TableKind, source: Any) -> Grid:
    def cell(value: Any) -> Cell:
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            return None if math.isnan(value) else float(value)
        if isinstance(value, list | tuple):
            return ", ".join(map(str, value))
        return None if value is None or str(value) in ("<NA>", "NaT") else str(value)

    try:
        if hasattr(source, "keys"):
            columns = (list(source[name]) for name in source.keys())  # noqa: SIM118
            source = [
                dict(zip(source.keys(), row, strict=True)) for row in zip(*columns, strict=True)
            ]
        records = [dict(each) for each in source]
    except (TypeError, ValueError):
        text = tr("{name} must be a file, a list of rows or a data frame.", name=kind.name)
        raise InputError(text) from None
    names = list(dict.fromkeys(name for record in records for name in record))
    rows = [(at, [cell(row.get(name)) for name in names]) for at, row in enumerate(records, 1)]
    return Grid(tr(kind.title), [(0, list(map(str, names))), *rows])


def _chosen(kind: TableKind, grids: list[Grid], name: str, report: ImportReport) -> _Found:
    fitting = [found for grid in grids if (found := _find(kind, grid, report))]
    if not fitting and kind is TRAVEL and len(grids) == 1 and (square := _unsquared(grids[0])):
        return square
    if not fitting:
        wanted = (tr("'branch' or 'bus'") if group[1:] else f"'{group[0]}'" for group in kind.needs)
        text = tr(
            "{file}: no header row was found. It must name {columns}.",
            file=grids[0].origin if len(grids) == 1 else name,
            columns=", ".join(wanted),
        )
        raise InputError(text)
    if len(fitting) == 1:
        return fitting[0]
    question = tr("{file}: which sheet is the table '{table}'?", file=name, table=tr(kind.title))
    choices = {str(at): found.grid.origin for at, found in enumerate(fitting, 1)}
    return fitting[int(report.ask(f"{kind.name}.sheet", question, choices)) - 1]


def _find(kind: TableKind, grid: Grid, report: ImportReport) -> _Found | None:
    top = [list(map(name_in, cells)) for _, cells in grid.rows[:HEADER_WITHIN]]
    for start in sorted(range(len(top)), key=lambda at: -kind.score(top[at]))[:1]:
        texts, below = top[start], top[start + 1 : start + 2]
        if below and _is_unit_row(below[0]):
            units = [*below[0], *[""] * len(texts)]
            texts = [
                both if kind.header(both := f"{text} {unit}") else text
                for text, unit in zip(texts, units, strict=False)
            ]
        claims = {at: found for at, text in enumerate(texts) if (found := kind.header(text))}
        named = {found.column for found in claims.values()}
        if all(named.intersection(group) for group in kind.needs):
            return _Found(grid, start, dict(_best(kind, claims, texts, grid.origin, report)))
    return None


def _best(
    kind: TableKind, claims: dict[int, Header], texts: list[str], origin: str, report: ImportReport
) -> Iterator[tuple[int, Header]]:
    for column in dict.fromkeys(found.column for found in claims.values()):
        rivals = {at: found for at, found in claims.items() if found.column == column}
        least = min(found.rank for found in rivals.values())
        places = [at for at, found in rivals.items() if found.rank == least]
        if len(places) > 1:
            question = tr(
                "{file}: more than one column could be {column}. Which is it?",
                file=origin,
                column=column,
            )
            choices = {
                str(at + 1): tr("column {number}, '{header}'", number=at + 1, header=texts[at])
                for at in places
            }
            places = [int(report.ask(f"{kind.name}.{column}", question, choices)) - 1]
        yield places[0], rivals[places[0]]


def _unsquared(grid: Grid) -> _Found | None:
    """Turn a table with a row and a column for each place, in minutes, into a row for each cell."""
    width = max((len(cells) for _, cells in grid.rows), default=0)
    start = next((at for at, (_, cells) in enumerate(grid.rows) if len(cells) == width), 0)
    if width < 3:
        return None
    (first, ends), *body = grid.rows[start:]
    if set(map(name_in, ends[1:])).isdisjoint(name_in(cells[0]) for _, cells in body):
        return None
    rows: list[Row] = [(first, ["from", "to", "minutes"])]
    for number, cells in body:
        pairs = zip(ends[1:], cells[1:], strict=False)
        rows += [(number, [cells[0], end, time]) for end, time in pairs if not is_empty(time)]
    headers = [Header("from", 0), Header("to", 0), Header("minutes", 0, MINUTES["min"])]
    return _Found(Grid(grid.origin, rows, grid.delimiter), 0, dict(enumerate(headers)))


def _is_unit_row(cells: Sequence[str]) -> bool:
    known = {unit for units in UNITS.values() for unit in units}
    words = set(map(fold, cells))
    return bool(words & known) and words <= {"", "hhmm", *known}


def _is_remark(cells: Sequence[Cell], network: Network) -> bool:
    """Whether a row is a comment, a rule under the header, a row of units, or a total."""
    texts = list(map(cell_text, cells))
    first = next(filter(None, texts), "")
    if first in network.branches.index or first in network.buses.index:
        return False
    is_comment = first.startswith(("# ", "---", "```"))
    return is_comment or bool(TOTALS.fullmatch(fold(first))) or _is_unit_row(texts)


def _entries(
    kind: TableKind, found: _Found, network: Network, report: ImportReport
) -> Iterator[Entry]:
    grid, start, headers = found
    top = grid.rows[start][1]
    body = [r for r in grid.rows[start + 1 :] if r[1] != top and not _is_remark(r[1], network)]
    if grid.delimiter:
        refuse_overflow(grid.origin, len(top), body)
    for at, heading in enumerate(map(name_in, top)):
        filled = sum(at < len(cells) and not is_empty(cells[at]) for _, cells in body)
        if heading and filled and at not in headers:
            report.unread[f"{grid.origin}: {heading}"] = filled
    amounts = [
        at for at, each in headers.items() if kind.columns[each.column].holds in (*UNITS, "number")
    ]
    typed = [bare_number(cells[at]) for _, cells in body for at in amounts if at < len(cells)]
    reader = Cells(network, grid.origin, Numbers(typed, grid.delimiter, report), report)
    for number, cells in body:
        reader.place = tr("{file}, row {row}", file=grid.origin, row=number)
        filled_cells = {
            header: (name_in(top[at]), cells[at])
            for at, header in headers.items()
            if at < len(cells) and not is_empty(cells[at])
        }
        if filled_cells:
            yield Entry(_values(kind, filled_cells, reader), reader.place)


def _values(
    kind: TableKind, filled: Mapping[Header, tuple[str, Cell]], reader: Cells
) -> dict[str, Value]:
    """`filled` has each cell with its heading."""
    values: dict[str, Value] = {}
    for (column, _, unit), (heading, cell) in filled.items():
        holds = kind.columns[column].holds
        if holds == "shift":
            first, last = reader.shift(cell, heading, unit)
            both = (
                {"shift_hours": last}
                if first is None
                else {"shift_start": first, "shift_end": last}
            )
            values = both | values
        else:
            values[column] = reader.read(cell, holds, heading, unit)
    if kind is DAMAGE:
        values = _with_place(values, reader)
    for column, *others in kind.needs:
        if not others and column not in values:
            raise reader.error(tr("{column} is empty.", column=column))
    return values


def _with_place(values: dict[str, Value], reader: Cells) -> dict[str, Value]:
    """Beside a bus or a branch, a `place` or the two ends only describe it."""
    place, one, other = (str(values.pop(key, "")) for key in ("place", "from_bus", "to_bus"))
    if "bus" in values and "branch" in values:
        raise reader.error(tr("The row names both a bus and a branch. Give each its own row."))
    if "bus" in values or "branch" in values:
        return values
    if one and other:
        return {"branch": reader.between(one, other), **values}
    if not place:
        raise reader.error(tr("The row names no branch or bus."))
    return {**dict([reader.either(place)]), **values}
