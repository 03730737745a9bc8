"""What the subcommands share in printing and exporting their tables."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from core.errors import InputError
from core.reports.sheet import Sheet
from core.reports.sheet import first_rows as first_rows
from core.reports.spreadsheet import write_sheets
from core.text import tr


def check_tables_path(path: str | None) -> None:
    """Refuse a wrong name before the study, which may take minutes."""
    if path is not None and Path(path).suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(tr("{path}: the name must end in .csv or .xlsx.", path=path))


def add_tables_export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--export", metavar="FILE", help=tr("Write every table as .xlsx or .csv."))


def exported(path: str | None, sheets: Callable[[], Sequence[Sheet]]) -> list[str]:
    """With the line that says so, if there is a path."""
    if path is None:
        return []
    write_sheets(path, sheets())
    return [tr("Wrote {path}.", path=path)]
