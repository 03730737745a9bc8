"""The loading of a file or a sample, with all that the window needs to show it. No Qt."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path

from core.errors import InputError
from core.formats.load import as_drill, read_tables, summarise
from core.formats.report import Answers, ImportReport
from core.formats.samples import Sample, find_sample
from core.formats.study_file import (
    SUFFIX,
    Record,
    StudyFile,
    digest_of,
    is_drill,
    read_study,
    tables_digest,
)
from core.formats.study_upgrade import left_to_mend
from core.network.build import build_network, check_tables
from core.network.model import Network
from core.network.schema import Tables
from core.network.table_reader import Problem
from core.text import mark, tr
from reconfig_desktop.model.layout import Layout, lay_out
from reconfig_desktop.model.placing import layout_at, positions_of, with_ties
from reconfig_desktop.model.selection import Element
from reconfig_desktop.model.unfinished import drawable_part, first_tables

#: A save dialog offers these single files that a network can be written to.
WORKBOOK = {".xlsx": mark("Excel workbook")}
PANDAPOWER = {".json": mark("pandapower network")}
OPENDSS = {".dss": mark("OpenDSS script")}
GEOPACKAGE = {".gpkg": mark("GeoPackage map")}
GEOJSON = {".geojson": mark("GeoJSON map")}


@dataclass(frozen=True)
class Loaded:
    """A network that was read. With `problems`, it is only the drawable part of the tables."""

    tables: Tables
    network: Network
    layout: Layout
    problems: Sequence[Problem] = ()
    report: ImportReport = field(default_factory=ImportReport)
    path: Path | None = None
    sample: Sample | None = None
    #: These are the contents of the study file, if it was one.
    study: StudyFile | None = None

    @property
    def opens_with_report(self) -> bool:
        """Return whether to show the import's report first.

        That is so after an import. A study shows it if it needs attention, and either no window has
        saved the study or something is left to mend.
        """
        if not (study := self.study):
            return True
        return study.report.needs_attention and (
            not study.positions or bool(left_to_mend(study.tables, study.report))
        )

    def is_outdated(self) -> bool:
        if self.path and self.study and self.study.digest:
            with suppress(OSError):
                return digest_of(self.path.read_bytes()) != self.study.digest
        return False


@dataclass(frozen=True)
class Seen:
    """A study file as a window last read or wrote it, and what that window has done since."""

    digest: str = ""
    studies: Mapping[str, Record] = field(default_factory=dict)
    #: It gives `tables_digest`, which takes a while on a large network.
    digest_tables: Callable[[], str] = str
    #: This gives new ids, by the file's elements.
    renamed: Mapping[Element, str] = field(default_factory=dict)
    #: An action on the control room could not be written.
    unwritten: bool = False

    @classmethod
    def of(cls, study: StudyFile) -> "Seen":
        return cls(study.digest, study.studies, cache(partial(tables_digest, study.tables)))

    @property
    def tables_digest(self) -> str:
        return self.digest_tables()


def load(source: str | Path, answers: Answers | None = None) -> Loaded:
    """Read a file or a sample. Faulty cells are no error here, since the editor can mend them."""
    path = Path(source).absolute()
    if path.suffix.lower() == SUFFIX and not _is_folder(path):
        return replace(from_study(read_study(path)), path=path)
    read = read_tables(source, answers)
    network, problems = check_tables(read.name, read.tables)
    if network:
        summarise(network, read.report)
    elif "buses" not in read.tables:
        raise InputError(str(problems[0]))
    else:
        read.report.close_account()
    network = network or drawable_part(read.name, read.tables)
    sample = None if path.exists() else find_sample(str(source))
    layout = lay_out(network)
    return Loaded(
        read.tables, network, layout, problems, read.report, None if sample else path, sample
    )


def from_study(study: StudyFile) -> Loaded:
    network, problems = check_tables(study.name, study.tables)
    if is_drill(study.studies):
        if not network:  # A drill has no editor to mend it in.
            raise InputError(str(problems[0]))
        network = as_drill(network)
    network = network or drawable_part(study.name, study.tables)
    positions = study.positions
    if positions and not study.schematic and not positions.keys() >= {*network.buses.id}:
        fresh = lay_out(network)  # It spreads out the new buses that share a pole.
        positions = positions if fresh.schematic else positions_of(fresh) | dict(positions)
    layout = layout_at(network, positions, study.schematic)
    layout = with_ties(layout, study.ties) if study.ties else layout
    return Loaded(study.tables, network, layout, problems, study.report, study=study)


def new_network() -> Loaded:
    tables = first_tables()
    network = build_network(tr("New network"), tables)
    return Loaded(tables, network, lay_out(network))


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:  # Reading it names the cause.
        return False
