"""Open a network from a path or the name of a sample."""

import csv
from importlib import resources
from pathlib import Path

from core.errors import InputError
from core.network.build import build_network
from core.network.model import Network
from core.network.schema import SCHEMA, Table
from core.text import tr


def load_network(source: str | Path) -> Network:
    folder = Path(source)
    if not folder.is_dir():
        folder = Path(str(resources.files("sample_systems") / str(source)))
    if not folder.is_dir():
        raise InputError(tr("{path}: no such file, folder or sample.", path=source))
    tables = {}
    for name in SCHEMA:
        if (path := folder / f"{name}.csv").exists():
            header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
            columns = {key: [row[at] for row in rows] for at, key in enumerate(header)}
            tables[name] = Table(columns, path.name, list(range(2, len(rows) + 2)))
    return build_network(folder.name, tables)
