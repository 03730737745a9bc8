"""A whole utility's tables as a file, written without holding its rows."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from core.files import write_pieces
from core.reports.sheet import Heading, Sheet, Value
from core.reports.spreadsheet import csv_bytes, write_sheets
from core.text import as_typed, number, tr
from core.utility import sheets
from core.utility.finding.models import refuse_models
from core.utility.result import UtilityResult
from core.utility.sheets import Listing
from core.utility.streaming import json_pieces

#: Below the heading of a workbook's sheet.
MOST_SHEET_ROWS = 1_048_575
ROWS_AT_ONCE = 10_000


def export(result: UtilityResult, path: str | Path) -> list[str]:
    """Write a workbook, CSV or JSON. Return a sentence for each table too long for a workbook."""
    refuse_models(path, [outcome.group.model for outcome in result.outcomes])
    if Path(path).suffix.lower() == ".json":
        write_pieces(path, map(str.encode, json_pieces(result.lazy_json())))
        return []
    tables, is_csv, left_out = list[Sheet](), Path(path).suffix.lower() == ".csv", []
    for at in result.factors:
        own = [sheets.groups_sheet(result, at), *(s for s in sheets.rankings(result, at) if s.rows)]
        for listing in sheets.listings(result, at):
            sheet = Sheet(listing.title, listing.headings, _Rows(listing))
            if is_csv or not any(islice(sheet.rows, MOST_SHEET_ROWS, None)):
                own.append(sheet)
            elif not at:
                text = tr(
                    "A workbook holds {count} rows at most, so {table} is left out. Export .csv.",
                    count=number(MOST_SHEET_ROWS),
                    table=sheet.title,
                )
                left_out.append(text)
        tables += (_at_second_factor(result, sheet) if at else sheet for sheet in own)
    lines = [result.name, *sheets.summary(result), *result.notes, *left_out]
    tables.insert(1, Sheet(tr("Summary"), [Heading(tr("Notes"))], [(line,) for line in lines]))
    tables += [sheet for sheet in [sheets.imports_sheet(result)] if sheet.rows]
    write_pieces(path, _csv_pieces(tables)) if is_csv else write_sheets(path, tables)
    return left_out


def _at_second_factor(result: UtilityResult, sheet: Sheet) -> Sheet:
    factor = as_typed(result.request.options().load_factors[1])
    title = tr("{table} at ×{factor}", table=sheet.title, factor=factor)
    return Sheet(title, sheet.headings, sheet.rows)


class _Rows(Sequence[Sequence[Value]]):
    """A listing as the rows of a sheet. Every use reads them from the first."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing

    def __iter__(self) -> Iterator[Sequence[Value]]:
        return self._listing.rows()

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, rows: Any) -> Any:
        if isinstance(rows, slice):
            return list(islice(self, rows.start, rows.stop, rows.step))
        return self[rows : rows + 1][0]


def _csv_pieces(tables: Sequence[Sheet]) -> Iterator[bytes]:
    """What `csv_bytes` would give for them all, made by letting it write a few rows at a time."""
    nothing = Sheet("", [], [])
    for count, sheet in enumerate(tables):
        bare = Sheet(sheet.title, sheet.headings, [])
        head = csv_bytes([bare])
        yield csv_bytes([nothing, bare]).removeprefix(csv_bytes([nothing])) if count else head
        rows = iter(sheet.rows)
        while some := list(islice(rows, ROWS_AT_ONCE)):
            yield csv_bytes([Sheet(sheet.title, sheet.headings, some)]).removeprefix(head)
