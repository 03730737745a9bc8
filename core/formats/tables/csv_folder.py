"""The reader and the writer of a folder of CSV files."""

import csv
import io
import re
import secrets
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.files import replace_patiently, unwritable, write_atomic
from core.formats.decode import read_text
from core.formats.report import ImportReport, note
from core.formats.tables.accounting import enter_other, mark_rows
from core.formats.tables.layout import HEADER_WITHIN, Page, filled_rows, header_score, make_page
from core.formats.tables.one_sheet import is_branch_list, sheet_tables
from core.formats.tables.profiles import ProfileReader, read_profile_rows
from core.formats.tables.tidy import pick_tables, tidy
from core.formats.tables.vocabulary import table_named
from core.formats.tables.words import became_decimals
from core.network.profiles import Profiles
from core.network.schema import PROFILES, Table, Tables, cell_text, columns_of
from core.reports.guard import GUARDED, REWRITTEN
from core.text import mark, number, tr

SUFFIXES = (".csv", ".tsv", ".txt")
DELIMITERS = ",;\t|"
#: This folder holds a complete save until its files have been moved up. Readers prefer it.
PENDING = ".reconfig-save"
LONGEST_LINE = 1_000_000
LAST_LINE = "\0"
PADDING = " \t\n\xa0\u2007\u2009\u202f\u3000\u200b\ufeff"
#: These columns of text hold an id.
ID_COLUMNS = ("transformer", "winding", "tap_winding", "watch", "watch_bus")
NEEDS_GUARD = re.compile(r"[=@]|# |[+-](?![0-9.]+$)")


def read_folder(path: Path, report: ImportReport) -> Tables:
    """Return a folder's tables.

    `path` may be one of its files, which is then preferred to others that could be that table.
    """
    folder, named = (path, None) if path.is_dir() else (path.parent, path)
    files = _table_files(folder) | _pending_files(folder, report)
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
    for name, other in files.items():
        is_table = other.suffix.lower() != ".txt" or table_named(other.stem)
        if is_table and name not in picked.values() and other.is_file():
            enter_other(report.account, name, other.stem, _filled_lines(other))
    timed = picked.pop(PROFILES, None)
    pages = [_read_page(table, files[name], report) for table, name in picked.items()]
    tables = mark_rows(report.account, tidy(pages, report))
    profiles = timed and _has_rows(files[timed]) and read_profiles(files[timed], report)
    return tables | ({PROFILES: Table(profiles=profiles)} if profiles else {})


def _filled_lines(path: Path) -> int:
    with path.open("rb") as stream:
        return sum(bool(line.strip(b" \t\r\n\0,;")) for line in stream)


def _pending_files(folder: Path, report: ImportReport) -> dict[str, Path]:
    """Return the files of a save that was cut short. They never hide a later edit."""
    pending = _table_files(folder / PENDING)
    for name, path in pending.items():
        if (own := folder / name).is_file() and own.stat().st_mtime > path.stat().st_mtime:
            raise InputError(
                tr(
                    "{file} was changed after a save that did not finish. To keep the change, "
                    "delete {pending}; to keep the save, move its files up one folder.",
                    file=name,
                    pending=folder / PENDING,
                )
            )
    note(report.assumed, mark("Tables read from a save that did not finish: {names}."), pending)
    return pending


def is_alone(path: Path) -> bool:
    """Return whether the file is no table of a folder, and so must hold a whole network."""
    tables = {table_named(file.stem) for file in _table_files(path.parent).values()}
    own = table_named(path.stem)
    return own is None or (own == "branches" and "buses" not in tables)


def read_one_sheet(path: Path, report: ImportReport) -> Tables:
    text = read_text(path, report)
    lines = [line.strip() for line in text[:100_000].split("\n")[:200] if line.strip()]
    found = (sign for sign in ";\t|," if 2 * sum(sign in line for line in lines) > len(lines))
    if not (delimiter := next(found, "")):  # Papers set their tables with spaces.
        delimiter, text = "\t", re.sub(r"(?<=\S) +(?=[^\s(\[])", "\t", text)
    rows = filled_rows(path.name, _rows(path.name, text, delimiter))
    if not is_branch_list(rows):
        return read_folder(path, ImportReport())  # For its message.
    return sheet_tables(path.name, rows, delimiter, report)


def _has_rows(path: Path) -> bool:
    return path.stat().st_size > 100 or len(path.read_bytes().split()) > 1


def read_profiles(
    path: Path, report: ImportReport, read: ProfileReader = read_profile_rows
) -> Profiles:
    text = read_text(path, report)
    lines = text[:100_000].split("\n")[:-1][:200] or [text]
    # A decimal comma is in most lines too, so the comma comes last.
    found = (sign for sign in ";\t|" if 2 * sum(sign in line for line in lines) > len(lines))
    delimiter = next(found, ",")
    return read(path.name, _rows(path.name, text, delimiter, False), report, delimiter)


def _table_files(folder: Path) -> dict[str, Path]:
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    return {
        path.name: path
        for path in paths
        if path.suffix.lower() in SUFFIXES and not path.name.startswith((".", "~"))
    }


def _read_page(table: str, path: Path, report: ImportReport) -> Page:
    text, score = read_text(path, report), partial(header_score, table)
    delimiter, rows = split_text(path.name, text, score)
    return make_page(table, path.name, filled_rows(path.name, rows), delimiter, report)


def split_text(
    name: str, text: str, score: Callable[[list[str]], int]
) -> tuple[str, Iterator[tuple[int, list[Any]]]]:
    """Return the separator that gives the header with the highest `score`, and the rows."""
    if declared := re.match(r'"?sep=(.)"?[,;]*(?=\n)', text):
        delimiter, text = declared[1].replace('"', ","), text[declared.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda sign: _score(score, text[:100_000], sign))
    return delimiter, _rows(name, text, delimiter)


def _score(score: Callable[[list[str]], int], start: str, delimiter: str) -> tuple[int, bool]:
    filled = (line for line in start.split("\n") if line.strip(DELIMITERS))
    lines = list(islice(filled, HEADER_WITHIN))
    best = max((score(line.split(delimiter)) for line in lines), default=0)
    # With no header, the separator is the sign that every line has. A comma may be a decimal mark.
    return best, not best and delimiter != "," and all(delimiter in line for line in lines)


def _lines(name: str, text: str) -> Iterator[str]:
    """Yield the lines a block at a time, so that a huge file is refused before it fills memory."""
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
            if is_new:
                scratch.rename(folder)
            else:
                _swap_in(scratch, folder)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
        for name in older:
            if all(p.name == f"{name}.csv" for p in present if table_named(p.stem) == name):
                (folder / f"{name}.csv").unlink()
    except OSError as error:
        raise unwritable(error.filename2 or folder, error) from error


def _swap_in(scratch: Path, folder: Path) -> None:
    """Move new files into a folder.

    If one cannot be replaced, as when Excel holds it open, all go back to what they were.
    """
    names, pending = [path.name for path in scratch.iterdir()], folder / PENDING
    with tempfile.TemporaryDirectory(".tmp", ".", folder) as kept:
        for name in (name for name in names if (folder / name).is_file()):
            shutil.copy2(folder / name, kept)
        scratch.rename(pending)
        try:
            _finish_save(folder)
        except OSError:
            for name in (name for name in names if not (pending / name).exists()):
                (folder / name).replace(pending / name)
                with suppress(FileNotFoundError):
                    Path(kept, name).replace(folder / name)
            pending.rename(scratch)
            raise


def _finish_save(folder: Path) -> None:
    if (pending := folder / PENDING).is_dir():
        for path in list(pending.iterdir()):
            replace_patiently(path, folder / path.name)
        pending.rmdir()


def _csv_bytes(name: str, table: Table) -> bytes:
    kinds = {column.name: column.kind for column in columns_of(name)}
    columns = []
    for key, cells in table.columns.items():
        texts = [_guarded(cell) if isinstance(cell, str) else cell_text(cell) for cell in cells]
        if kinds.get(key) == "id" and became_decimals(texts):
            texts = [text if text.isdigit() else f"'{text}" for text in texts]
        elif kinds.get(key) in ("id", "bus", "branch") or key in ID_COLUMNS:
            texts = [f"'{text}" if REWRITTEN.match(text) else text for text in texts]
        columns.append([_guarded(key), *texts])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(zip(*columns, strict=True))
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig")  # Excel needs the mark.


def _guarded(text: str) -> str:
    """Return the text with an apostrophe before it, if a spreadsheet might run it.

    Reading takes the apostrophe off again.
    """
    return f"'{text}" if NEEDS_GUARD.match(text) or GUARDED.match(text) else text
