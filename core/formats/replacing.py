"""What a write may replace: never its own input, and a network or a study only when asked to."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from core.errors import InputError
from core.files import head_of
from core.formats import layer_files
from core.formats.bdgd.geodatabase import CATALOGUE
from core.formats.cyme.text import is_cyme
from core.formats.kinds import GIS, SIMBENCH_FILES, reader_for
from core.formats.load import read_tables
from core.formats.report import QuestionError
from core.formats.study_file import FORMAT, SUFFIX
from core.formats.tables.csv_folder import SUFFIXES, is_alone
from core.formats.tables.vocabulary import table_named
from core.network.schema import REQUIRED_TABLES
from core.text import listing, tr

_NAME_IN_SCRIPT = re.compile(r"""(?i)[^\s"'=()\[\]{}]+\.(?:dss|csv|txt|json|xlsx)\b""")
_HEAD_BYTES = 4096


def refuse_input(path: str | Path, inputs: Iterable[str | Path]) -> None:
    """Raise `InputError` if writing there would change what was read from these paths."""
    target = Path(os.path.realpath(path))
    for source in (Path(os.path.realpath(each)) for each in inputs):
        with suppress(OSError):  # What cannot be looked at is named by the write.
            if source.exists() and _belongs_to(target, source):
                text = tr(
                    "{path} is being read, or is part of what is read. Choose another name.",
                    path=path,
                )
                raise InputError(text)


def refuse_existing(path: str | Path) -> None:
    """Raise `InputError` if saving a network there would replace a file or a folder's tables."""
    if tables := tables_in(path):
        text = tr(
            "{path} already has {names}. Choose another folder, or add --overwrite to replace or "
            "remove those tables.",
            path=path,
            names=listing(tables),
        )
        raise InputError(text)
    if has_content(path):
        raise InputError(tr("{path} exists. Choose another name, or add --overwrite.", path=path))


def tables_in(folder: str | Path) -> list[str]:
    """Return the names of a folder's files that are tables of a network."""
    with suppress(OSError):
        return sorted(file.name for file in Path(folder).iterdir() if _is_table(file))
    return []


def has_content(path: str | Path) -> bool:
    with suppress(OSError):
        return Path(path).is_file() and Path(path).stat().st_size > 0
    return False


def is_study(path: str | Path) -> bool:
    """Return whether a study file is there, even under another name or behind a link."""
    if not has_content(path):
        return False
    has_suffix = Path(os.path.realpath(path)).suffix.lower() == SUFFIX
    return has_suffix or f'"{FORMAT}"'.encode() in _head(Path(path))


def is_network(path: str | Path) -> bool:
    """Return whether a file is a network or one of its tables, even with mistakes in its cells."""
    file = Path(os.path.realpath(path))
    if not has_content(file):
        return False
    if file.suffix.lower() in layer_files.SUFFIXES:
        return not layer_files.is_order_map(file)
    if file.suffix.lower() == ".json":
        return b"pandapowerNet" in _head(file)
    if _is_table(file) and not is_alone(file):
        return "buses" in (table_named(Path(name).stem) for name in tables_in(file.parent))
    if file.suffix.lower() == ".xlsx":
        from core.formats.tables.workbook import sheet_names

        if {*REQUIRED_TABLES} <= {*map(table_named, sheet_names(file))}:
            return True
    try:
        branches = read_tables(file).tables.get("branches")
    except InputError as error:  # Any table of numbers, an export too, is asked for its columns.
        return isinstance(error, QuestionError) and error.question.key != "columns"
    return branches is not None and "r_ohm" in branches.columns


def _belongs_to(target: Path, source: Path) -> bool:
    if target.exists() and target.samefile(source):
        return True
    if source.suffix.lower() == ".dss" and source.is_file():
        return target.is_file() and any(map(target.samefile, _named_by(source, {source})))
    folder = source if source.is_dir() else source.parent
    if (folder / CATALOGUE).is_file():
        return folder in (target, *target.parents)
    is_layer = target.suffix.lower() in layer_files.SUFFIXES and target.parent == folder
    if is_layer and source.is_dir() and reader_for(source)[0] == GIS:
        return True  # It would be read with the other layers from then on.
    is_simbench = all((folder / name).is_file() for name in SIMBENCH_FILES)
    if not (source.is_dir() or _is_table(source) or is_cyme(source) or is_simbench):
        return False
    if source.is_file() and _is_table(source) and is_alone(source):
        return False
    is_read = _is_table(target) or is_cyme(target) or (is_simbench and target.suffix == ".csv")
    return target == folder or (target.parent == folder and is_read)


def _named_by(script: Path, seen: set[Path]) -> Iterator[Path]:
    """Yield the files that an OpenDSS script names, and those that its other scripts name."""
    for name in _NAME_IN_SCRIPT.findall(script.read_text("utf-8", "replace").replace("\\", "/")):
        file = Path(os.path.realpath(script.parent / name))
        if file not in seen and os.path.isfile(file):  # noqa: PTH113, never raises
            seen.add(file)
            yield file
            if file.suffix.lower() == ".dss":
                yield from _named_by(file, seen)


def _is_table(file: Path) -> bool:
    return file.suffix.lower() in SUFFIXES and bool(table_named(file.stem))


def _head(file: Path) -> bytes:
    with suppress(OSError):
        return head_of(file, _HEAD_BYTES)
    return b""
