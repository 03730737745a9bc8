"""What the subcommands share in printing and exporting their tables."""

from dataclasses import replace
from pathlib import Path

from core.errors import InputError
from core.reports.sheet import Sheet
from core.text import number, tr


def check_tables_path(path: str | None) -> None:
    """Refuse a wrong name before the study, which may take minutes."""
    if path is not None and Path(path).suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(tr("{path}: the name must end in .csv or .xlsx.", path=path))


def first_rows(sheet: Sheet, most: int) -> Sheet:
    """For a terminal; an export has every row."""
    if len(sheet.rows) <= most:
        return sheet
    text = tr("{title}: the first {shown} of {count}")
    title = text.format(title=sheet.title, shown=most, count=number(len(sheet.rows)))
    return replace(sheet, title=title, rows=sheet.rows[:most])
