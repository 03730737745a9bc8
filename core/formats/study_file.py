"""The study file: one JSON object with the network's tables, its drawing and each study's state.

Every release must open what an earlier one saved. So a key never changes its meaning, a new key
is optional, and `VERSION` rises only when an older release would misread the file; that release
then refuses it. Elements go by id, never by row. Each version has a file in tests/formats, which
is never edited.
"""

import hashlib
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from core.edits.edit import Misfit
from core.errors import InputError, WriteError
from core.files import write_atomic
from core.formats import limits
from core.formats.baseline import Baseline
from core.formats.packed import packed, unpacked
from core.formats.report import SAVED_LISTS, ImportReport
from core.formats.study_upgrade import upgraded
from core.network.schema import (
    PROFILES,
    SCHEMA,
    Cell,
    Table,
    Tables,
)
from core.network.table_reader import LARGEST_NUMBER
from core.operations.present import STUDY
from core.operations.saved_log import SavedLog
from core.text import from_recipe, tr, with_recipes

SUFFIX = ".reconfig"
FORMAT = "reconfig-study"
#: 2 has the table `switches`, 3 phases, 4 incidents and conductor types, 5 time and protection,
#: 6 failure rates, 7 transformers' nameplates, 8 what an import assumed about each element,
#: 9 measurements, what is known of a fault that has yet to be found, and planned jobs,
#: 10 drills, storms, and orders whose steps may be done side by side, and 11 the tables as they
#: were imported, edits that are held back, variants, and the record of interruptions.
VERSION = 11

_HEAD = f'{{\n"format": "{FORMAT}",\n"version": {VERSION},\n'.encode()
#: The fields of a `StudyFile` that go with a network as its `drawing`.
_DRAWING = ("positions", "schematic", "ties", "shown", "unknown")

Pieces = list[bytes | memoryview]
Record = Mapping[str, Any]


@dataclass(frozen=True)
class StudyFile:
    """The tables are unchecked, so that unfinished work can be saved."""

    name: str
    tables: Tables
    #: Where each bus is drawn, by id.
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    schematic: bool = False
    #: The branches that a schematic draws outside its trees.
    ties: Sequence[str] = ()
    #: By study; `shown` is the one in front.
    studies: Mapping[str, Record] = field(default_factory=dict)
    shown: str = ""
    #: What the import of the network said.
    report: ImportReport = field(default_factory=ImportReport)
    #: The keys that this release does not know, nested as in the file. They are written back.
    unknown: Record = field(default_factory=dict)
    #: Stands for the bytes that it was read from: another writer's change gives another.
    digest: str = field(default="", compare=False)


def is_drill(studies: Mapping[str, Record]) -> bool:
    """Whether the control room among a file's studies is a drill's."""
    return "drill" in studies.get(STUDY, {})


def holds_a_drill(content: bytes) -> bool:
    """Whether a file is a drill's. One that this release wrote says so in its first lines."""
    if content.startswith(_HEAD):
        return content.startswith(b'"drill": true,', len(_HEAD))
    try:
        return b'"drill"' in content and is_drill(parse_study("", content).studies)
    except InputError:
        return False


def write_study(path: str | Path, study: StudyFile) -> None:
    """Write a file that nobody else uses. Any other is written through `held_study`."""
    write_atomic(path, study_bytes(path, study))


def study_bytes(path: str | Path, study: StudyFile) -> bytes:
    """Return the file, with one line to a key. Raises `WriteError` if too large to open again."""
    record = _merged(_to_json(study), study.unknown)
    for name in SCHEMA.keys() - study.tables.keys():  # Unknown keys go with their table.
        record["network"]["tables"].pop(name, None)
    lines = (b"".join((_encoded(key), b": ", *_pieces(key, record[key]))) for key in record)
    content = b"{\n" + b",\n".join(lines) + b"\n}\n"
    _check_limits(path, len(content), study.tables)
    return content


def with_studies(path: Path, content: bytes, studies: Mapping[str, Record]) -> Pieces:
    """Return a file's content with other studies in it. Joining the pieces would take too long."""
    start = 0
    while start >= 0 and not content.startswith(b'"studies": ', start):
        start = content.find(b"\n", start) + 1 or -1
    end = content.find(b"\n", start)
    if not (content.startswith(_HEAD) and start > 0 and content.startswith(b'\n"shown": ', end)):
        return [study_bytes(path, replace(parse_study(path.name, content), studies=studies))]
    old = memoryview(content)
    pieces: Pieces = [old[:start], b'"studies": ', *_pieces("studies", studies), b",", old[end:]]
    _check_limits(path, sum(map(len, pieces)), {})
    return pieces


def digest_of(*content: bytes | memoryview) -> str:
    digest = hashlib.sha256()
    for piece in content:
        digest.update(piece)
    return digest.hexdigest()


def tables_digest(tables: Tables) -> str:
    """Return a text that is equal for equal tables, be they edited or read back from a file."""
    parts = {
        name: packed(table.profiles) if table.profiles else _cells_as_read(table)
        for name, table in tables.items()
    }
    return digest_of(json.dumps(parts, sort_keys=True, default=np.generic.item).encode())


def _cells_as_read(table: Table) -> dict[str, list[Cell]]:
    return {
        key: [_from_whole(cell) if isinstance(cell, int) else cell for cell in _finite(cells)]
        for key, cells in table.columns.items()
    }


def _encoded(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":"), default=np.generic.item).encode()


def _pieces(key: str, value: Any) -> Iterable[bytes]:
    if isinstance(value, Baseline):
        return [value.content]
    return _studies_pieces(value, 2) if key == "studies" else [_encoded(value)]


def _studies_pieces(value: Any, depth: int) -> Iterator[bytes]:
    """A control room's log brings its own text, so that a long one is not encoded at every step."""
    if isinstance(value, SavedLog):
        yield from (b"[", value.content, b"]")
    elif depth and isinstance(value, Mapping):
        yield b"{"
        for count, (key, part) in enumerate(value.items()):
            yield b"," * bool(count) + _encoded(str(key)) + b":"
            yield from _studies_pieces(part, depth - 1)
        yield b"}"
    else:
        yield _encoded(with_recipes(value))


def _check_limits(path: str | Path, size_bytes: int, tables: Tables) -> None:
    try:
        limits.check_size(str(path), size_bytes)
        for table in tables.values():
            limits.check_shape(str(path), 0 if table.profiles else len(table), len(table.columns))
    except InputError as error:
        raise WriteError(str(error)) from None


def read_study(path: Path) -> StudyFile:
    """It takes no lock: a save replaces the file in one step, so what is read is always whole."""
    return parse_study(path.name, limits.read_bytes(path))


def parse_study(file: str, content: bytes) -> StudyFile:
    record = _parse(file, content)
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(tr("{file} is not a Reconfig study.", file=file))
    reader = _Reader(file)
    version = reader.take(record, "version", int)
    if version > VERSION:
        raise InputError(
            tr(
                "{file} was saved by a newer version, {writer}, in study format {version}. This "
                "version reads formats up to {known}: update Reconfig to open it.",
                file=file,
                writer=str(record.get("written_by", "Reconfig"))[:40],
                version=version,
                known=VERSION,
            )
        )
    study = replace(reader.study(record), digest=digest_of(content))
    return replace(study, tables=upgraded(study.tables, study.report, version))


def read_study_tables(path: Path, report: ImportReport) -> Tables:
    """Return the network's tables, for a command. The studies go with the report."""
    return tables_of(read_study(path), report)


def tables_of(study: StudyFile, report: ImportReport) -> Tables:
    report.repeat(study.report)
    report.studies, report.drawing = study.studies, {key: vars(study)[key] for key in _DRAWING}
    return study.tables


def _to_json(study: StudyFile) -> dict[str, Any]:
    tables = {
        name: {"columns": {key: _finite(cells) for key, cells in table.columns.items()}}
        for name, table in study.tables.items()
        if name != PROFILES
    }
    profiles = study.tables.get(PROFILES, Table()).profiles
    report = study.report.record()
    held_back = with_recipes([each.to_json() for each in study.report.held_back])
    return {
        "format": FORMAT,
        "version": VERSION,
        **({"drill": True} if is_drill(study.studies) else {}),
        "written_by": release(),
        "network": {"name": study.name, "tables": tables, "report": with_recipes(report)}
        | ({PROFILES: packed(profiles)} if profiles else {}),
        **({"imported": study.report.baseline} if study.report.baseline else {}),
        **({"held_back": held_back} if held_back else {}),
        "layout": {
            "schematic": study.schematic,
            "ties": list(study.ties),
            "buses": dict(study.positions),
        },
        "studies": dict(study.studies),
        "shown": study.shown,
    }


def import_to_json(report: ImportReport) -> dict[str, Any]:
    """Return what a study file keeps of an import, as a record of its own."""
    return {
        "report": with_recipes(report.record()),
        "held_back": with_recipes([each.to_json() for each in report.held_back]),
    } | ({"imported": json.loads(report.baseline.content)} if report.baseline else {})


def import_from_json(name: str, record: dict[str, Any]) -> ImportReport:
    reader = _Reader(name)
    return reader.imported(reader.part(record, "report"), record)


def release() -> str:
    try:
        return f"Reconfig {metadata.version('reconfig-desktop')}"
    except metadata.PackageNotFoundError:  # Run from a checkout that is not installed.
        return "Reconfig"


def _finite(cells: list[Cell]) -> list[Cell]:
    """JSON has no infinity; as text it reads back the same."""
    return [str(c) if isinstance(c, float) and not math.isfinite(c) else c for c in cells]


def _merged(known: Record, unknown: Record) -> dict[str, Any]:
    merged = dict(known)
    for key, value in unknown.items():
        if key not in known:
            merged[key] = value
        elif isinstance(known[key], dict) and isinstance(value, dict):
            merged[key] = _merged(known[key], value)
    return merged


def _parse(file: str, content: bytes) -> Any:
    try:
        text = content.decode("utf-8-sig")
        limits.check_nesting(file, text)
        return json.loads(text, object_hook=from_recipe)
    except (ValueError, OverflowError):
        raise InputError(
            tr("{file} is damaged or cut short, or is not a Reconfig study.", file=file)
        ) from None


class _Reader:
    """Takes the known keys out of the record, so that the unknown ones are what remains."""

    def __init__(self, file: str) -> None:
        self.file = file

    def study(self, record: dict[str, Any]) -> StudyFile:
        network, layout = self.part(record, "network"), self.part(record, "layout")
        tables, studies = self.part(network, "tables"), self.take(record, "studies", dict, {})
        self.require("tables", "buses" in tables)
        self.require("studies", all(isinstance(state, dict) for state in studies.values()))
        del record["format"]
        record.pop("written_by", None)
        self.require("drill", self.take(record, "drill", bool, False) == is_drill(studies))
        return StudyFile(
            self.take(network, "name", str),
            {name: self.table(name, self.part(tables, name)) for name in SCHEMA if name in tables}
            | self.profiles(network),
            self.positions(self.take(layout, "buses", dict, {})),
            self.take(layout, "schematic", bool, False),
            self.texts(layout, "ties"),
            studies,
            self.take(record, "shown", str, ""),
            self.imported(self.part(network, "report"), record),
            record,
        )

    def table(self, name: str, record: dict[str, Any]) -> Table:
        columns = self.take(record, "columns", dict)
        self.require(name, all(isinstance(cells, list) for cells in columns.values()))
        table = Table(columns, f"{self.file}, {name}")
        limits.check_shape(table.origin, len(table), len(columns))
        for key, cells in columns.items():
            kinds = set(map(type, cells))
            self.require(name, kinds <= {str, float, int, type(None)})
            if int in kinds:  # Another program may have written 1.0 as 1.
                columns[key] = [_from_whole(c) if isinstance(c, int) else c for c in cells]
        return table

    def profiles(self, network: dict[str, Any]) -> Tables:
        if PROFILES not in network:
            return {}
        found = unpacked(self.take(network, PROFILES, dict), f"{self.file}, {PROFILES}")
        self.require(PROFILES, found is not None)
        return {PROFILES: Table(profiles=found)}

    def positions(self, record: Record) -> dict[str, tuple[float, float]]:
        for xy in record.values():
            self.require("layout", isinstance(xy, list) and len(xy) == 2 and all(map(_is_at, xy)))
        return {bus: (x, y) for bus, (x, y) in record.items()}

    def imported(self, report: dict[str, Any], record: dict[str, Any]) -> ImportReport:
        found = self.report(report)
        return replace(found, baseline=self.baseline(record), held_back=self.held_back(record))

    def report(self, record: dict[str, Any]) -> ImportReport:
        lists = {key: self.texts(record, key) for key in SAVED_LISTS}
        unread = self.take(record, "unread", dict, {})
        self.require("unread", all(isinstance(rows, int) for rows in unread.values()))
        return ImportReport(**lists, unread=unread, credit=self.take(record, "credit", str, ""))

    def baseline(self, record: dict[str, Any]) -> Baseline | None:
        if "imported" not in record:
            return None
        found = Baseline.from_json(self.take(record, "imported", dict), self.file)
        self.require("imported", found is not None)
        return found

    def held_back(self, record: dict[str, Any]) -> tuple[Misfit, ...]:
        found = []
        for each in self.take(record, "held_back", list, []):
            try:
                found.append(Misfit.from_json(each))
            except InputError:
                self.require("held_back", False)
        return tuple(found)

    def texts(self, record: dict[str, Any], key: str) -> Any:
        texts = self.take(record, key, list, [])
        self.require(key, all(isinstance(text, str) for text in texts))
        return texts

    def part(self, record: dict[str, Any], key: str) -> dict[str, Any]:
        part = record.setdefault(key, {})
        self.require(key, isinstance(part, dict))
        return part

    def take(self, record: dict[str, Any], key: str, kind: type, default: Any = None) -> Any:
        value = record.pop(key, default)
        self.require(key, type(value) is kind or (kind is str and isinstance(value, str)))
        return value

    def require(self, key: str, sound: bool) -> None:
        if not sound:
            raise InputError(
                tr("{file} is damaged: its '{key}' is missing or wrong.", file=self.file, key=key)
            )


def _from_whole(cell: int) -> Cell:
    return float(cell) if abs(cell) < LARGEST_NUMBER else str(cell)


def _is_at(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 10 * LARGEST_NUMBER
