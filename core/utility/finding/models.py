"""The models at a path: one network, or the many of a whole utility."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from core.errors import InputError
from core.files import head_of
from core.formats import archive, limits
from core.formats.account import Account
from core.formats.bdgd.geodatabase import CATALOGUE, Geodatabase
from core.formats.cyme.text import is_cyme
from core.formats.kinds import BDGD, OPEN_SUFFIXES, SIMBENCH_FILES, reader_for
from core.formats.replacing import is_network
from core.formats.report import note
from core.formats.study_file import SUFFIX as STUDY
from core.formats.tables import csv_folder
from core.formats.tables.vocabulary import table_named
from core.text import mark, tr
from core.utility.finding.masters import masters_among

HEAD_BYTES = 16_000
#: The ending of a folder in which a BDGD is unpacked for a study. It holds no model.
STORE = ".bdgd-store"
_EQUIPMENT = b"Terminal.ConductingEquipment"
_NODE = re.compile(rb"""Terminal\.(?:Connectivity|Topological)Node\s+\w+:resource=["']([^"']*)""")


class Model(NamedTuple):
    path: Path  # what is opened
    files: tuple[Path, ...]  # all that it may be read from
    is_split: bool = False  # a BDGD that is too large to study at once


@dataclass
class Holdings:
    """`notes` name the files that are left out."""

    path: Path
    models: list[Model] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: What to open as one network, if it is no utility.
    alone: str | Path | None = None

    def name_of(self, path: Path) -> str:
        return path.name if path == self.path else path.relative_to(self.path).as_posix()


def holdings_at(
    source: str | Path, most_segments: float, tick: Callable[[], None] = lambda: None
) -> Holdings:
    """What is wrong with a single network, or with a folder that has none, is left to its reader.

    A BDGD with more medium-voltage segments than `most_segments` is split.
    """
    if not (str(source) and os.path.exists(source)):  # noqa: PTH110, never raises
        return Holdings(Path(source), alone=source)
    path = Path(os.path.abspath(source))  # noqa: PTH100, a link keeps its name
    if path.suffix.lower().startswith(".gdb") and (path.parent / CATALOGUE).is_file():
        path = path.parent
    found, versions = Holdings(path), list[Path]()
    if path.is_dir():
        versions = _search(found, tick)
    else:
        found.models = [Model(path, (path,))]
    found.models = [m._replace(is_split=_segments(m.path) > most_segments) for m in found.models]
    if len(found.models) < 2 and not (versions or any(m.is_split for m in found.models)):
        is_inside = found.models and found.models[0].path != path and not _is_cim(found.models[0])
        found.alone = found.models[0].path if is_inside else source
    return found


def refuse_models(path: str | Path, models: Sequence[Model]) -> None:
    """Raise `InputError` if writing there would change one of the models."""
    if Path(path).exists() and any(
        file.name.lower() == Path(os.path.realpath(path)).name.lower() and file.samefile(path)
        for model in models
        for file in model.files
    ):
        text = tr(
            "{path} is being read, or is part of what is read. Choose another name.", path=path
        )
        raise InputError(text)


def _search(found: Holdings, tick: Callable[[], None]) -> list[Path]:
    """Fill in the models and the notes. Return the files that are another version of a model."""
    models, scripts, others, closed = list[Model](), list[Path](), list[Path](), list[str]()
    visited = set[str]()
    for name, inner, names in os.walk(
        found.path, onerror=lambda error: closed.append(error.filename), followlinks=True
    ):
        tick()
        if (real := os.path.realpath(name)) in visited:
            inner.clear()
            continue
        visited.add(real)
        inner[:] = sorted(each for each in inner if each[0] != "." and not each.endswith(STORE))
        shown = (Path(name, each) for each in sorted(names) if not each.startswith((".", "~$")))
        files = list(filter(os.path.isfile, shown))
        if whole := _files_of_one_network(Path(name), files):
            models.append(Model(Path(name), whole))
            inner.clear()
            continue
        scripts += (own := [file for file in files if file.suffix.lower() == ".dss"])
        rest = [f for f in files if f.suffix.lower() in OPEN_SUFFIXES and f not in own]
        models += _models_among(rest, bool(own), tick)
        others += (file for file in rest if file.suffix.lower() != ".txt")
    masters, versions = masters_among(scripts, tick)
    models += (Model(each.path, tuple(each.files)) for each in masters)
    read = {os.path.realpath(file) for model in models for file in model.files}

    # A study is saved beside its source, under the same name, and has the user's edits.
    namesakes = defaultdict(list)
    for model in sorted(models, key=lambda each: (each.path.suffix.lower() != STUDY, each.path)):
        namesakes[model.path if model.path.is_dir() else model.path.with_suffix("")].append(model)
    found.models = sorted(first for first, *_ in namesakes.values())
    versions += (model.path for _, *more in namesakes.values() for model in more)

    unread = (file for file in others if os.path.realpath(file) not in read)
    for text, paths in (
        (mark("Left out, as another version of a model that is studied: {names}."), versions),
        (mark("Files that hold no model: {names}."), unread),
        (mark("Folders that cannot be read: {names}."), map(Path, closed)),
    ):
        note(found.notes, text, sorted(map(found.name_of, paths)))
    return versions


def _files_of_one_network(folder: Path, files: list[Path]) -> tuple[Path, ...]:
    """Return a folder's files if it is one network, whatever else lies in it."""
    names = {file.name for file in files}
    if CATALOGUE in names:
        return tuple(file for file in files if file.suffix != ".lock")
    tables = [file for file in files if file.suffix.lower() in csv_folder.SUFFIXES]
    pending = sorted((folder / csv_folder.PENDING).glob("*"))
    has_tables = {"buses", "branches"} <= {table_named(file.stem) for file in tables + pending}
    try:
        is_export = names.issuperset(SIMBENCH_FILES) or any(map(is_cyme, tables))
    except OSError:
        is_export = True
    return tuple(tables + pending) if has_tables or is_export else ()


def _models_among(
    files: list[Path], beside_scripts: bool, tick: Callable[[], None]
) -> Iterator[Model]:
    """A file that is damaged counts as a model, so that it is reported."""
    cim = []
    for file in files:
        tick()
        suffix = file.suffix.lower()
        try:
            if suffix in (".xml", ".rdf") or (suffix == ".zip" and _holds_xml(file)):
                cim += [file] * (suffix == ".zip" or b"rdf-syntax-ns" in _head(file))
            elif not (beside_scripts and suffix in csv_folder.SUFFIXES) and _is_model(file):
                yield Model(file, (file,))
        except (InputError, OSError):
            yield Model(file, (file,))
    yield from _cim_models(cim, tick)


def _is_model(file: Path) -> bool:
    match file.suffix.lower():
        case ".zip":
            return any(name.endswith(CATALOGUE) for name in _members(file))
        case ".m":
            return b"basemva" in limits.read_bytes(file).lower()
        case ".json":
            return is_network(file)
        case ".xlsx" | ".xlsm":
            from core.formats.tables.workbook import sheet_names

            tables = {table_named(name) for name in sheet_names(file)}
            return not tables or {"buses", "branches"} <= tables or is_network(file)
        case ".csv" | ".tsv":  # One table of a folder that has lost the other is reported too.
            return table_named(file.stem) in ("buses", "branches") or is_network(file)
    return file.suffix.lower() == STUDY


def _cim_models(files: list[Path], tick: Callable[[], None]) -> Iterator[Model]:
    """Each file with equipment is a model, unless two share a node: then their folder is one."""
    equipped, nodes, is_joined = [], set[int](), False
    for file in files:
        tick()
        try:
            texts = [text for text in _texts(file) if _EQUIPMENT in text]
        except (InputError, OSError):
            texts = [b""]
        own = {hash(node.rpartition(b"#")[2]) for text in texts for node in _NODE.findall(text)}
        equipped += [file] * bool(texts)
        is_joined |= not nodes.isdisjoint(own)
        nodes |= own
    if is_joined or len(equipped) == 1:
        yield Model(files[0].parent, tuple(files))
    else:
        beside = sorted(set(files) - set(equipped))
        yield from (Model(file, (file, *beside)) for file in equipped)


def _is_cim(model: Model) -> bool:
    """Its reader finds it, and its other profiles, from the top folder."""
    return model.path.is_dir() and model.files[0].suffix.lower() in (".xml", ".rdf", ".zip")


def _texts(file: Path) -> Iterator[bytes]:
    if file.suffix.lower() != ".zip":
        yield limits.read_bytes(file).replace(b"\0", b"")
        return
    with archive.opened(file) as zipped:
        archive.check_unpacked_size(file.name, parts := archive.members(zipped))
        for part in parts:  # A zip file within it is left to the reader.
            yield _EQUIPMENT if part.filename.lower().endswith(".zip") else zipped.read(part)


def _holds_xml(file: Path) -> bool:
    names = _members(file)
    is_bdgd = any(name.endswith(CATALOGUE) for name in names)
    return not is_bdgd and any(name.endswith((".xml", ".rdf", ".zip")) for name in names)


def _members(file: Path) -> list[str]:
    with archive.opened(file) as zipped:
        return [part.filename.lower() for part in archive.members(zipped)]


def _head(file: Path) -> bytes:
    return head_of(file, HEAD_BYTES).replace(b"\0", b"")


def _segments(path: Path) -> int:
    """Of a BDGD. Anything else has none, as has one that is damaged."""
    with suppress(InputError, OSError):
        if (path / CATALOGUE).is_file() or (
            path.suffix.lower() == ".zip" and reader_for(path)[0] == BDGD
        ):
            return Geodatabase(path, Account(), glance=True).count("SSDMT")
    return 0
