"""Sheets as CSV and XLSX files, in which a user's text is never taken for a formula."""

import csv
import io
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.files import unwritable, write_atomic
from core.reports.guard import REWRITTEN
from core.reports.sheet import Heading, Sheet, Value
from core.text import decimal_mark, tr

WIDEST_COLUMN = 70
_TIME = re.compile(r"\d\d:\d\d(:\d\d)?|20\d\d-\d\d-\d\d|\d\d/\d\d/20\d\d")


def write_sheets(path: str | Path, sheets: Sequence[Sheet]) -> None:
    """Write a workbook, or a CSV file with one block for each sheet, by the path's extension."""
    write_atomic(path, sheets_bytes(path, sheets))


def sheets_bytes(path: str | Path, sheets: Sequence[Sheet]) -> bytes:
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise InputError(tr("{path}: the name must end in .csv or .xlsx.", path=path))
    return csv_bytes(sheets) if suffix == ".csv" else xlsx_bytes(sheets)


def csv_bytes(sheets: Sequence[Sheet]) -> bytes:
    """Return CSV in UTF-8, with the mark that Excel needs. Later sheets follow their titles."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_mark() == "," else ",")
    for count, sheet in enumerate(sheets):
        if count:
            writer.writerows([[], [_defused(sheet.title)]])
        writer.writerow(_defused(heading.label) for heading in sheet.headings)
        for row in sheet.rows:
            writer.writerow(map(_csv_cell, map(_rounded, sheet.headings, row)))
    return text.getvalue().encode("utf-8-sig")


def xlsx_bytes(sheets: Sequence[Sheet]) -> bytes:
    return book_bytes(lambda book: _fill(book, sheets))


def book_bytes(fill: Callable[[Any], None]) -> bytes:
    """Return a workbook that `fill` writes. Its sheets pass through temporary files."""
    from openpyxl import Workbook

    book, content = Workbook(write_only=True), io.BytesIO()
    try:
        fill(book)
        book.save(content)
    except OSError as error:
        for page in book.worksheets:  # Left open, each would fail again when it is collected.
            for stream in filter(None, (page._rows, page._writer)):
                with suppress(OSError, ValueError):
                    stream.close()
        raise unwritable(tempfile.tempdir or tr("a temporary file"), error) from error
    return content.getvalue()


def _fill(book: Any, sheets: Sequence[Sheet]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(heading: Heading, value: Value, bold: bool = False) -> object:
        made = WriteOnlyCell(page)
        if isinstance(value, str):
            made.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", value)
            made.data_type = "s"
        elif value is not None:
            made.value = value
            if heading.decimals is not None:
                made.number_format = ("#,##0." + "0" * heading.decimals).rstrip(".")
        if bold:
            made.font = Font(bold=True)
        return made

    for sheet in sheets:
        page = book.create_sheet(re.sub(r"[\[\]:*?/\\]", " ", sheet.title)[:31])
        page.freeze_panes = "A2"
        for column, heading in enumerate(sheet.headings):
            texts = [heading.label, *(heading.show(row[column]) for row in sheet.rows[:200])]
            width = min(max(map(len, texts)) + 3, WIDEST_COLUMN)
            page.column_dimensions[get_column_letter(column + 1)].width = width
        page.append([cell(heading, heading.label, bold=True) for heading in sheet.headings])
        for row in sheet.rows:
            page.append(list(map(cell, sheet.headings, row)))


def _rounded(heading: Heading, value: Value) -> Value:
    if value is None or isinstance(value, str) or heading.decimals is None:
        return value
    return round(float(value), heading.decimals or None)


def _csv_cell(value: Value) -> Value:
    if isinstance(value, float):
        return str(value).replace(".", decimal_mark())
    return _defused(value)


def _defused(value: Value) -> Value:
    if not isinstance(value, str) or _TIME.fullmatch(value):
        return value
    is_formula = value.startswith(("=", "+", "-", "@", "\t", "\r"))
    return "'" + value if is_formula or REWRITTEN.match(value) else value
