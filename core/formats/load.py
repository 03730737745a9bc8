"""Open a network from a path, in any supported format, or from the name of a sample."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module, resources
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.formats.baseline import Baseline
from core.formats.compact import compact
from core.formats.comparison import reconcile
from core.formats.kinds import reader_for
from core.formats.limits import unreadable
from core.formats.report import Answers, ImportReport, note
from core.formats.samples import find_sample, list_samples
from core.formats.study_file import StudyFile, is_drill, tables_of
from core.formats.tables import csv_folder
from core.network.build import build_network, to_tables
from core.network.model import Network
from core.network.schema import Tables
from core.network.topology import meshes
from core.text import mark, number, tr, wording

_SIZE = mark(
    "Buses: {buses}. Branches: {branches} ({switches} with a switch, {open} open). "
    "Sources: {sources}. Generators: {generators}. Contracts: {contracts}. Load: {load} kW."
)
_LOOPS = mark("Closed loops, which are solved as they are: {count}.")
_DARK = mark("Buses that no source supplies: {names}.")
_OF_THE_NETWORK = (_SIZE, _LOOPS, _DARK)


@dataclass(frozen=True)
class Unchecked:
    """Tables as they were read, which may still hold mistakes."""

    name: str
    tables: Tables
    report: ImportReport


@dataclass(frozen=True)
class Imported(Unchecked):
    network: Network


def load_network(source: str | Path) -> Network:
    return import_network(source).network


def import_network(
    source: str | Path, answers: Answers | None = None, profiles: str | Path | None = None
) -> Imported:
    """Raise `InputError` for the first mistake, or `QuestionError` for what `answers` lacks."""
    with collector_paused():
        return _checked(read_tables(source, answers), source, profiles)


def import_study(
    path: Path, study: StudyFile, answers: Answers, profiles: str | Path | None
) -> Imported:
    """As `import_network`, for a study file that has been read already."""
    report = ImportReport(answers=answers)
    with collector_paused():
        return _checked(Unchecked(path.stem, tables_of(study, report), report), path, profiles)


def _checked(read: Unchecked, source: str | Path, profiles: str | Path | None) -> Imported:
    tables, report = read.tables, read.report
    if profiles is not None:
        from core.formats.meters.read import with_profiles

        tables = with_profiles(tables, Path(profiles), report)
    network, record = build_network(read.name, tables), dict[str, Any]()
    if profiles is None and report.baseline and not report.original:
        # The network holds the same data in far less memory than the cells do.
        report.baseline = report.baseline.with_source(partial(to_tables, network))
    paths = (Path(each) for each in (source, profiles) if each)
    network = replace(
        network,
        import_report=record,
        studies=report.studies,
        drawing=report.drawing,
        open_as_read=tuple(network.devices.ids(~network.devices.closed)),
        inputs=tuple(str(path.absolute()) for path in paths if path.exists()),
    )
    if is_drill(report.studies):
        network = as_drill(network)
    summarise(network, report)  # On the final object, which keeps the solver that this builds.
    record.update(report.kept())
    return Imported(read.name, tables, report, network)


def as_drill(network: Network) -> Network:
    """Every report names its network, so that is where a drill's mark goes."""
    if network.is_drill:
        return network
    return replace(network, name=tr("DRILL: {name}", name=network.name), is_drill=True)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Reading makes many objects and no garbage, so collecting only takes time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def read_tables(source: str | Path, answers: Answers | None = None) -> Unchecked:
    """Read without checking the cells, so that a faulty file can be opened and mended."""
    report = ImportReport(answers=answers or {})
    try:
        name, tables, format = _read(source, report)
    except OSError as error:
        raise unreadable(source, error) from None
    if not report.original:
        report.baseline = Baseline.of(tables, Path(source).name, report.answers, format)
    return Unchecked(name, tables, report)


def read_sample(name: str) -> Unchecked:
    """As `read_tables`, even where a file or a folder has the sample's name."""
    report = ImportReport()
    name, tables = _read_sample(name, report)
    report.baseline = Baseline.of(tables, name, {})
    return Unchecked(name, tables, report)


def _read(source: str | Path, report: ImportReport) -> tuple[str, Tables, str]:
    """Return the network's name, its tables and the format that they came in."""
    path = Path(source)
    if not str(source) or not path.exists():
        return *_read_sample(str(source), report), ""
    (module, function), path, name = reader_for(path)
    tables = getattr(import_module(f"core.formats.{module}"), function)(path, report)
    if module != "study_file":  # Its cells are made side by side.
        compact(tables)
    return name, tables, module.partition(".")[0]


def _read_sample(name: str, report: ImportReport) -> tuple[str, Tables]:
    sample = find_sample(name)
    if sample is None:
        raise InputError(
            tr(
                "'{path}': no such file, folder or sample. The samples are {names}.",
                path=name,
                names=", ".join(sample.name for sample in list_samples()),
            )
        )
    report.credit = tr("{credit} Licence: {licence}", credit=sample.credit, licence=sample.licence)
    report.caveats = list(sample.caveats)
    with resources.as_file(sample.folder) as folder:
        return sample.name, csv_folder.read_folder(folder, report)


def summarise(network: Network, report: ImportReport) -> None:
    """Finish the report of an import, once the network is built."""
    reconcile(network, report)
    if report.compare:
        report.compare(network)
        report.compare = None
    report.close_account()
    describe(network, report)


def size_of(network: Network) -> str:
    branches = network.branches
    return tr(
        _SIZE,
        buses=number(len(network.buses)),
        branches=number(len(branches)),
        switches=number(network.devices.any_on_branch(network.devices.real).sum()),
        open=number((~branches.closed).sum()),
        sources=number(len(network.sources)),
        generators=number(len(network.generators)),
        contracts=number(len(network.demand_response)),
        load=number(network.buses.p_kw.sum()),
    )


def describe(network: Network, report: ImportReport) -> None:
    """Give the report new lists, with the size of the network, its loops and its dark buses.

    They take the place of those in a saved report, since the network may have been edited.
    """
    branches, topology, size = network.branches, meshes(network), size_of(network)
    read = [size, *(entry for entry in report.read if wording(entry) not in _OF_THE_NETWORK)]
    read += [network.profiles.summary()] if network.profiles else []
    if loops := len(topology.loop_branches):
        read.append(tr(_LOOPS, count=number(loops)))
    note(read, _DARK, network.buses.named(~topology.supplied))
    empty = [] if len(branches) else [tr("{file} has no rows.", file=network.place("branches"))]
    report.read = list(dict.fromkeys(read))
    report.assumed = list(dict.fromkeys([*report.assumed, *empty]))
