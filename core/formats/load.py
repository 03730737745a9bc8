"""Open a network from a path or the name of a sample."""

import csv
from dataclasses import dataclass
from pathlib import Path

from core.errors import InputError
from core.formats.report import Answers, ImportReport
from core.formats.samples import find_sample
from core.network.build import build_network
from core.network.model import Network
from core.network.schema import SCHEMA, Table, Tables
from core.text import tr


@dataclass(frozen=True)
class Unchecked:
    name: str
    tables: Tables
    report: ImportReport


@dataclass(frozen=True)
class Imported(Unchecked):
    network: Network


def load_network(source: str | Path) -> Network:
    return import_network(source).network


def import_network(source: str | Path, answers: Answers | None = None) -> Imported:
    read = read_tables(source, answers)
    return Imported(read.name, read.tables, read.report, build_network(read.name, read.tables))


def read_tables(source: str | Path, answers: Answers | None = None) -> Unchecked:
    folder, report = Path(source), ImportReport(answers=answers or {})
    if not folder.is_dir() and (sample := find_sample(str(source))):
        folder = Path(str(sample.folder))
        report.credit, report.caveats = sample.credit, list(sample.caveats)
    if not folder.is_dir():
        raise InputError(tr("{path}: no such file, folder or sample.", path=source))
    tables = {}
    for name in SCHEMA:
        if (path := folder / f"{name}.csv").exists():
            header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
            columns = {key: [row[at] for row in rows] for at, key in enumerate(header)}
            tables[name] = Table(columns, path.name, list(range(2, len(rows) + 2)))
    return Unchecked(folder.name, tables, report)
