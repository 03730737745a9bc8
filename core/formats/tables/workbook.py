"""An .xlsx workbook, in and out."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.utils import column_index_from_string, get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from core.errors import InputError
from core.formats import limits
from core.formats.archive import check_unpacked_size
from core.formats.report import ImportReport, note
from core.formats.tables.csv_folder import PADDING
from core.formats.tables.layout import HEADER_WITHIN, Page, Row, filled_rows, make_page
from core.formats.tables.numbers import Percent
from core.formats.tables.one_sheet import is_branch_list, sheet_tables
from core.formats.tables.profiles import read_profile_rows
from core.formats.tables.tidy import pick_tables, tidy
from core.formats.tables.vocabulary import table_named
from core.network.profiles import Profiles
from core.network.schema import PROFILES, Cell, Column, Table, Tables, columns_of
from core.reports.spreadsheet import book_bytes
from core.text import mark, tr

LAST_ROW = 1_048_576
MOST_BLANK_CELLS = 5 * limits.MOST_CELLS  # Formatting alone can make a sheet vast.
PREFIX = re.compile(rb"(</?)[\w.-]+:")
UNSAVED_FORMULA = re.compile(rb"(?:</f>|<f\b[^<>]*/>)\s*+(?:<v\s*/>|<v></v>)?\s*+</c>")
MERGED = re.compile(rb"<mergeCell\s+ref=.([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})\b")
#: In a number format, a per cent sign that is not quoted or escaped multiplies by 100.
PERCENT_FORMAT = re.compile(r'(?:[^"\\%]|"[^"]*"|\\.)*%')


class _Date(str):
    """The text of a cell that holds a date or a time."""


def read_workbook(path: Path, report: ImportReport) -> Tables:
    with _reading(path) as (content, sheets):
        if "buses" not in map(table_named, sheets):
            for title, sheet in sheets.items():
                listed = _read_sheet(origin := _origin(path, title), sheet, content)
                if is_branch_list(listed):
                    others = mark("Files or sheets that are not tables of the network: {names}.")
                    note(report.left_out, others, (name for name in sheets if name != title))
                    return sheet_tables(origin, listed, "", report)
        picked = pick_tables(sheets, report, files=False)
        timed = picked.pop(PROFILES, None)
        origins = {table: _origin(path, title) for table, title in picked.items()}
        rows = {
            table: _read_sheet(origins[table], sheets[title], content)
            for table, title in picked.items()
        }
        profiles = _read_profiles(path, sheets[timed], report) if timed else None
    pages = [make_page(table, origins[table], rows[table], "", report) for table in picked]
    for page in pages:
        _refuse_dates(page)
    return tidy(pages, report) | ({PROFILES: Table(profiles=profiles)} if profiles else {})


def sheet_names(path: Path) -> list[str]:
    """A file that is no workbook has none."""
    with suppress(InputError), _reading(path) as (_, sheets):
        return list(sheets)
    return []


def read_profile_book(path: Path, report: ImportReport) -> Profiles:
    """From the sheet with the name of that table, or else the first."""
    with _reading(path) as (_, sheets):
        title = next((name for name in sheets if table_named(name) == PROFILES), next(iter(sheets)))
        if profiles := _read_profiles(path, sheets[title], report):
            return profiles
    raise InputError(tr("{file} has no rows.", file=_origin(path, title)))


def _read_profiles(path: Path, sheet: Any, report: ImportReport) -> Profiles | None:
    sheet.reset_dimensions()
    origin = _origin(path, sheet.title)
    rows = _numbered(origin, sheet.iter_rows(values_only=True))
    start = list(islice(rows, 2))
    return read_profile_rows(origin, chain(start, rows), report) if len(start) > 1 else None


def _origin(path: Path, title: str) -> str:
    return tr("{file}, sheet '{sheet}'", file=path.name, sheet=title)


@contextmanager
def _reading(path: Path) -> Iterator[tuple[bytes, dict[str, Any]]]:
    content = limits.read_bytes(path)
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles that openpyxl drops.
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                check_unpacked_size(path.name, archive.infolist())
            yield content, {sheet.title: sheet for sheet in _open(content, values=True).worksheets}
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


def _open(content: bytes, values: bool) -> Any:
    return load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)


def _read_sheet(origin: str, sheet: Any, content: bytes) -> list[Row]:
    # openpyxl's streaming reader tells nothing of merged cells or formulas never calculated.
    with sheet._get_source() as stream:
        xml = stream.read()
    xml = PREFIX.sub(rb"\1", xml) if b":sheetData" in xml else xml
    full_rows = xml.count(b"</v></c></row>") + xml.count(b"</is></c></row>")
    limits.check_shape(origin, full_rows - HEADER_WITHIN)
    merged, unsaved = MERGED.findall(xml), bool(UNSAVED_FORMULA.search(xml))
    del xml
    sheet.reset_dimensions()  # Some programs declare them wrongly.
    values = _with_formulas(sheet, content) if unsaved else map(_values, sheet.iter_rows())
    rows = filled_rows(origin, _numbered(origin, values))
    _fill_merged(rows, merged)
    return rows


def _values(cells: Any) -> list[Any]:
    return [
        Percent(cell.value)
        if type(cell.value) in (int, float) and PERCENT_FORMAT.match(cell.number_format)
        else cell.value
        for cell in cells
    ]


def _with_formulas(sheet: Any, content: bytes) -> Iterator[list[Any]]:
    """A formula with no saved value gives its text, so that it is not taken for an empty cell."""
    typed = _open(content, values=False)[sheet.title]
    typed.reset_dimensions()
    for cells, formulas in zip(sheet.iter_rows(), typed.iter_rows(values_only=True), strict=True):
        yield [
            formula if value is None and cell.data_type == "n" else value
            for cell, value, formula in zip(cells, _values(cells), formulas, strict=True)
        ]


def _numbered(origin: str, rows: Iterator[Any]) -> Iterator[tuple[int, list[Cell]]]:
    cells = 0
    for count, values in enumerate(rows, 1):
        cells += len(values)
        if count > LAST_ROW or cells > MOST_BLANK_CELLS:
            limits.check_shape(origin, count, max(len(values), cells // count))
        if values.count(None) < len(values):
            yield count, [None if value is None else _cell(value) for value in values]


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip(PADDING)
    if isinstance(value, Percent):
        return value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return float(value) if abs(value) < 2**53 else str(value)
    return _Date(str(value).removesuffix(" 00:00:00"))


def _fill_merged(rows: list[Row], merged: list[tuple[bytes, bytes, bytes]]) -> None:
    """A cell that is merged downwards holds for each of its rows."""
    position = {row: at for at, (row, _) in enumerate(rows)} if merged else {}
    filled_to: dict[int, int] = {}
    for letters, first, last in sorted(merged, key=lambda cells: int(cells[1])):
        column, at = column_index_from_string(letters.decode()) - 1, position.get(int(first), -1)
        if at <= filled_to.get(column, -1) or column >= len(rows[at][1]):
            continue
        value = rows[at][1][column]
        while at + 1 < len(rows) and rows[at + 1][0] <= int(last):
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
    """With `hints`, each header has a note on what it takes."""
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
