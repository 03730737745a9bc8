"""The reader and the writer of an .xlsx workbook."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation

from core.errors import InputError
from core.formats import limits
from core.formats.archive import check_unpacked_size
from core.formats.report import ImportReport
from core.formats.tables.accounting import enter_other, mark_rows
from core.formats.tables.csv_folder import PADDING
from core.formats.tables.layout import Page, Row, filled_rows, make_page
from core.formats.tables.numbers import Percent
from core.formats.tables.one_sheet import is_branch_list, sheet_tables
from core.formats.tables.profiles import ProfileReader, read_profile_rows
from core.formats.tables.tidy import pick_tables, tidy
from core.formats.tables.vocabulary import table_named
from core.network.profiles import Profiles
from core.network.schema import PROFILES, Cell, Column, Table, Tables, columns_of
from core.reports.spreadsheet import book_bytes
from core.text import tr

LAST_ROW = 1_048_576
ROWS_COUNTED = 200
MOST_BLANK_CELLS = 5 * limits.MOST_CELLS  # Formatting alone can make a sheet vast.
#: In a number format, a per cent sign that is not quoted or escaped multiplies by 100.
PERCENT_FORMAT = re.compile(r'(?:[^"\\%]|"[^"]*"|\\.)*%')


class _Date(str):
    """The text of a cell that holds a date or a time."""


def read_workbook(path: Path, report: ImportReport) -> Tables:
    with _reading(path) as sheets:
        if "buses" not in map(table_named, sheets):
            for title, sheet in sheets.items():
                listed = _read_sheet(origin := sheet_origin(path, title), sheet)
                if is_branch_list(listed):
                    _enter_others(path, sheets, [title], report)
                    return sheet_tables(origin, listed, "", report)
        picked = pick_tables(sheets, report, files=False)
        _enter_others(path, sheets, picked.values(), report)
        timed = picked.pop(PROFILES, None)
        origins = {table: sheet_origin(path, title) for table, title in picked.items()}
        rows = {
            table: _read_sheet(origins[table], sheets[title]) for table, title in picked.items()
        }
        profiles = _read_profiles(path, sheets[timed], report) if timed else None
    pages = [make_page(table, origins[table], rows[table], "", report) for table in picked]
    for page in pages:
        _refuse_dates(page)
    tables = mark_rows(report.account, tidy(pages, report))
    return tables | ({PROFILES: Table(profiles=profiles)} if profiles else {})


def _enter_others(
    path: Path, sheets: dict[str, Any], read: Collection[str], report: ImportReport
) -> None:
    """Enter the sheets that are not read. A long one is taken to have the rows that it declares."""
    for title, sheet in sheets.items():
        if title not in read:
            with sheet._get_source() as source:
                rows = _SheetParser(sheet, source).rows(sheet_origin(path, title))
                count = len(list(islice(rows, ROWS_COUNTED)))
            count = count if count < ROWS_COUNTED else max(count, sheet.max_row or 0)
            enter_other(report.account, sheet_origin(path, title), title, count)


def read_sheets(path: Path, is_wide: bool = False) -> dict[str, list[Row]]:
    """Return the filled rows of every sheet, for a workbook in another program's layout."""
    with _reading(path) as sheets:
        return {
            title: _read_sheet(sheet_origin(path, title), each, is_wide)
            for title, each in sheets.items()
        }


def sheet_names(path: Path) -> list[str]:
    """Return the names of a workbook's sheets. A file that is no workbook has none."""
    with suppress(InputError), _reading(path) as sheets:
        return list(sheets)
    return []


def read_profile_book(path: Path, report: ImportReport, read: ProfileReader) -> Profiles:
    """Return the profiles from the sheet with that table's name, or else from the first."""
    with _reading(path) as sheets:
        title = next((name for name in sheets if table_named(name) == PROFILES), next(iter(sheets)))
        if profiles := _read_profiles(path, sheets[title], report, read):
            return profiles
    raise InputError(tr("{file} has no rows.", file=sheet_origin(path, title)))


def _read_profiles(
    path: Path, sheet: Any, report: ImportReport, read: ProfileReader = read_profile_rows
) -> Profiles | None:
    origin = sheet_origin(path, sheet.title)
    with sheet._get_source() as source:
        rows = _SheetParser(sheet, source).rows(origin)
        start = list(islice(rows, 2))
        return read(origin, chain(start, rows), report, "") if len(start) > 1 else None


def sheet_origin(path: Path, title: str) -> str:
    return tr("{file}, sheet '{sheet}'", file=path.name, sheet=title)


@contextmanager
def _reading(path: Path) -> Iterator[dict[str, Any]]:
    content = limits.read_bytes(path)
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles that openpyxl drops.
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                check_unpacked_size(path.name, archive.infolist())
            book = load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
            yield {sheet.title: sheet for sheet in book.worksheets}
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part causes.
        raise InputError(
            tr(
                "{file} is not a readable .xlsx workbook. It may be damaged, protected by a "
                "password, or in another format.",
                file=path.name,
            )
        ) from error


class _SheetParser(WorkSheetParser):
    """openpyxl's streaming parser. Unlike its read-only sheets, it tells of merged cells."""

    def __init__(self, sheet: Any, source: IO[bytes]) -> None:
        book = sheet.parent
        formats = book._date_formats, book._timedelta_formats
        super().__init__(source, sheet._shared_strings, True, book.epoch, *formats)
        self.is_percent = cache(partial(_is_percent, sheet))

    def parse_cell(self, element: Any) -> tuple[int, Cell]:
        """Return a cell's column and value.

        A formula with no saved value gives its text, since it would otherwise pass for empty.
        """
        cell = super().parse_cell(element)
        value, is_number = cell["value"], cell["data_type"] == "n"
        if value is None:
            formula = element.findtext(FORMULA_TAG) if is_number else None
            return cell["column"], None if formula is None else f"={formula}"
        is_percent = is_number and self.is_percent(cell["style_id"])
        return cell["column"], Percent(value) if is_percent else _cell(value)

    def rows(self, origin: str) -> Iterator[tuple[int, list[Cell]]]:
        """Yield the rows that hold something, each with its number."""
        seen = 0
        for number, cells in self.parse():
            filled = {column: value for column, value in cells if value is not None}
            width = max(filled, default=0)
            seen += max(len(cells), width)
            if number > LAST_ROW or seen > MOST_BLANK_CELLS:
                limits.check_shape(origin, number, max(len(cells), width, seen // number))
            if filled:
                yield number, list(map(filled.get, range(1, width + 1)))


def _is_percent(sheet: Any, style: int) -> bool:
    shown = ReadOnlyCell(sheet, 1, 1, 0, style_id=style or 0).number_format
    return bool(PERCENT_FORMAT.match(shown))


def _read_sheet(origin: str, sheet: Any, is_wide: bool = False) -> list[Row]:
    with sheet._get_source() as source:
        parser = _SheetParser(sheet, source)
        rows = filled_rows(origin, parser.rows(origin), is_wide)
    _fill_merged(rows, parser.merged_cells.mergeCell if parser.merged_cells else [])
    return rows


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value.strip(PADDING))
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return float(value) if abs(value) < 2**53 else str(value)
    return _Date(str(value).removesuffix(" 00:00:00"))


def _fill_merged(rows: list[Row], merged: list[CellRange]) -> None:
    """Copy each cell that is merged downwards into all its rows."""
    position = {row: at for at, (row, _) in enumerate(rows)} if merged else {}
    filled_to: dict[int, int] = {}
    for area in sorted(merged, key=lambda area: area.min_row):
        column, at = area.min_col - 1, position.get(area.min_row, -1)
        if at <= filled_to.get(column, -1) or column >= len(rows[at][1]):
            continue
        value = rows[at][1][column]
        while at + 1 < len(rows) and rows[at + 1][0] <= area.max_row:
            at += 1
            row, cells = rows[at]
            padded = [*cells, *[None] * (column + 1 - len(cells))]
            padded[column] = value
            rows[at] = row, padded
        filled_to[column] = at


def _refuse_dates(page: Page) -> None:
    for name in page.headers:
        for row, cell in enumerate(page.table.columns[name]):
            if isinstance(cell, _Date):
                raise InputError(
                    tr(
                        "{place}: the spreadsheet has turned {column} into a date ({value}). "
                        "Format the cell as text or a number, and type it again.",
                        place=page.place(row),
                        column=name,
                        value=cell,
                    )
                )


def workbook_bytes(tables: Tables, hints: bool = False) -> bytes:
    """Return a workbook of the tables. With `hints`, each header has a note on what it takes."""
    return book_bytes(lambda book: _fill(book, tables, hints))


def _fill(book: Workbook, tables: Tables, hints: bool) -> None:
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        known = {column.name: column for column in columns_of(name)}
        _format_columns(sheet, table, known)
        headers = [_written(sheet, key, header=True) for key in table.columns]
        for header, key in zip(headers, table.columns, strict=True):
            header.font = Font(bold=True, italic=key not in known or not known[key].required)
            if hints:
                header.comment = Comment(_hint(known[key]), "")
        sheet.append(headers)
        for row in zip(*table.columns.values(), strict=True):
            sheet.append([None if cell is None else _written(sheet, cell) for cell in row])


def _format_columns(sheet: Any, table: Table, known: dict[str, Column]) -> None:
    sheet.freeze_panes = "A2"
    for at, key in enumerate(table.columns, 1):
        letter, column = get_column_letter(at), known.get(key)
        sheet.column_dimensions[letter].width = min(max(len(key) + 4, 12), 40)
        if column and column.kind in ("id", "bus"):  # Or 007 would become 7, and 1-2 a date.
            sheet.column_dimensions[letter].number_format = "@"
        if column and column.choices:
            choices = DataValidation("list", f'"{",".join(column.choices)}"', allow_blank=True)
            choices.add(f"{letter}2:{letter}{LAST_ROW}")
            sheet.data_validations.append(choices)


def _written(sheet: Any, value: str | float, header: bool = False) -> Any:
    if not isinstance(value, str):
        if float(f"{value:.16g}") == value:
            return value
        cell = WriteOnlyCell(sheet, repr(float(value)))  # openpyxl would drop the 17th digit.
        cell.data_type = "n"
        return cell
    text = ILLEGAL_CHARACTERS_RE.sub("\ufffd", value)
    if not header and not text.startswith(("=", "#")):
        return text
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell


def _hint(column: Column) -> str:
    if column.required:
        return tr("Required.")
    if isinstance(column.default, float) and not abs(column.default) < 1e15:
        return tr("Optional.")
    default = f"{column.default:g}" if isinstance(column.default, float) else column.default
    return tr("Optional. Empty means {default}.", default=default) if default else tr("Optional.")
