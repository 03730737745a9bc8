"""A folder of CSV files, in and out."""

import csv
import io
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

from core.errors import InputError, WriteError
from core.files import write_atomic
from core.formats.decode import read_text
from core.formats.report import ImportReport
from core.formats.tables.layout import HEADER_WITHIN, Page, filled_rows, header_score, make_page
from core.formats.tables.profiles import read_profile_rows
from core.formats.tables.tidy import pick_tables, tidy
from core.formats.tables.vocabulary import table_named
from core.formats.tables.words import GUARDED, became_decimals
from core.network.profiles import Profiles
from core.network.schema import PROFILES, Table, Tables, cell_text, columns_of
from core.text import number, tr

SUFFIXES = (".csv", ".tsv", ".txt")
DELIMITERS = ",;\t|"
#: Holds a complete save until its files have been moved into the folder; readers prefer it.
PENDING = ".reconfig-save"
LONGEST_LINE = 1_000_000
LAST_LINE = "\0"
PADDING = " \t\n\xa0\u2007\u2009\u202f\u3000\u200b\ufeff"
NEEDS_GUARD = re.compile(r"[=@]|# |[+-](?![0-9.]+$)")


def read_folder(folder: Path, report: ImportReport, named: Path | None = None) -> Tables:
    """`named` is a file of the folder that the user pointed at: it wins over its rivals."""
    files = _table_files(folder) | _table_files(folder / PENDING)
    if named and (table := table_named(named.stem)):
        files = {
            name: path
            for name, path in files.items()
            if name == named.name or table_named(path.stem) != table
        }
    picked = pick_tables(files, report, files=True)
    if not picked or (named and named.name not in picked.values()):
        raise InputError(
            tr(
                "{path}: a network in CSV files is a folder with buses.csv, branches.csv and "
                "sources.csv.",
                path=named or folder,
            )
        )
    timed = picked.pop(PROFILES, None)
    tables = tidy(
        [_read_page(table, files[name], report) for table, name in picked.items()], report
    )
    profiles = timed and _has_rows(files[timed]) and read_profiles(files[timed], report)
    return tables | ({PROFILES: Table(profiles=profiles)} if profiles else {})


def _has_rows(path: Path) -> bool:
    return path.stat().st_size > 100 or len(path.read_bytes().split()) > 1


def read_profiles(path: Path, report: ImportReport) -> Profiles:
    text = read_text(path, report)
    lines = text[:100_000].split("\n")[:-1][:200] or [text]
    # A decimal comma is in most lines too, so the comma comes last.
    found = (mark for mark in ";\t|" if 2 * sum(mark in line for line in lines) > len(lines))
    return read_profile_rows(path.name, _rows(path.name, text, next(found, ","), False), report)


def _table_files(folder: Path) -> dict[str, Path]:
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    return {
        path.name: path
        for path in paths
        if path.suffix.lower() in SUFFIXES and not path.name.startswith((".", "~"))
    }


def _read_page(table: str, path: Path, report: ImportReport) -> Page:
    text = read_text(path, report)
    if declared := re.match(r'"?sep=(.)"?[,;]*(?=\n)', text):
        delimiter, text = declared[1].replace('"', ","), text[declared.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda mark: _score(table, text[:100_000], mark))
    rows = filled_rows(path.name, _rows(path.name, text, delimiter))
    return make_page(table, path.name, rows, delimiter, report)


def _score(table: str, start: str, delimiter: str) -> int:
    lines = islice((line for line in start.split("\n") if line.strip(DELIMITERS)), HEADER_WITHIN)
    return max((header_score(table, line.split(delimiter)) for line in lines), default=0)


def _lines(name: str, text: str) -> Iterator[str]:
    """A block at a time, so that a file beyond the limits is refused before it fills the memory."""
    start = 0
    while start < len(text):
        end = start + LONGEST_LINE
        if end < len(text) and not (end := text.rfind("\n", start, end) + 1):
            limit = number(LONGEST_LINE)
            raise InputError(
                tr(
                    "{file}: a row is longer than the limit of {limit} characters.",
                    file=name,
                    limit=limit,
                )
            )
        yield from io.StringIO(text[start:end])
        start = end


def _rows(
    name: str, text: str, delimiter: str, trim: bool = True
) -> Iterator[tuple[int, list[Any]]]:
    # An open quote swallows the rest of the file, and with it the line that is added here.
    lines = chain(_lines(name, text), ["\n", LAST_LINE])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    row = 1
    with suppress(csv.Error):
        for cells in reader:
            if cells == [LAST_LINE]:
                return
            if cells and cells[-1].endswith(LAST_LINE):
                break
            if cells:
                yield row, [cell.strip(PADDING) for cell in cells] if trim else cells
            row = reader.line_num + 1
    raise InputError(
        tr(
            "{file}, row {row}: a quote is never closed, or a cell is too long.",
            file=name,
            row=row,
        )
    )


def write_folder(folder: Path, tables: Tables) -> None:
    """Replace the folder's tables all at once, and touch none of its other files."""
    try:
        is_new = not folder.exists()
        if is_new:
            folder.parent.mkdir(parents=True, exist_ok=True)
        _finish_save(folder)
        present = _table_files(folder).values()
        # An empty table hides an older one until that is removed, and for good if it has
        # another name, which makes it the user's file.
        older = {held for path in present if (held := table_named(path.stem))} - tables.keys()
        blanks = {name: Table({c.name: [] for c in columns_of(name)}) for name in older}
        scratch = (folder.parent if is_new else folder) / f".{secrets.token_hex(6)}.tmp"
        scratch.mkdir()
        try:
            for name, table in (tables | blanks).items():
                write_atomic(scratch / f"{name}.csv", _csv_bytes(name, table))
            scratch.rename(folder if is_new else folder / PENDING)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
        _finish_save(folder)
        for name in older:
            if all(p.name == f"{name}.csv" for p in present if table_named(p.stem) == name):
                (folder / f"{name}.csv").unlink()
    except OSError as error:
        raise WriteError(
            tr("Cannot write {path}: {cause}.", path=folder, cause=error.strerror or error)
        ) from error


def _finish_save(folder: Path) -> None:
    if (pending := folder / PENDING).is_dir():
        for path in list(pending.iterdir()):
            path.replace(folder / path.name)
        pending.rmdir()


def _csv_bytes(name: str, table: Table) -> bytes:
    ids = {column.name for column in columns_of(name) if column.kind == "id"}
    columns = []
    for key, cells in table.columns.items():
        texts = [_guarded(cell) if isinstance(cell, str) else cell_text(cell) for cell in cells]
        if key in ids and became_decimals(texts):
            texts = [text if text.isdigit() else f"'{text}" for text in texts]
        columns.append([_guarded(key), *texts])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(zip(*columns, strict=True))
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig")  # Excel needs the mark.


def _guarded(text: str) -> str:
    """An apostrophe stops a spreadsheet from running the text; reading takes it off again."""
    return f"'{text}" if NEEDS_GUARD.match(text) or GUARDED.match(text) else text
