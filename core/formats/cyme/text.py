"""CYME's text exports: `[TABLE]`, a `FORMAT_` line that names the columns, and rows."""

import csv
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from core.errors import InputError, is_unknown
from core.formats import limits
from core.formats.circuit.fields import Fields
from core.formats.decode import read_text
from core.formats.report import ImportReport
from core.text import tr

#: Each file is known by one of its tables, whatever it is called.
PARTS = {
    "network": ("SECTION",),
    "equipment": ("CONDUCTOR", "LINE", "SUBSTATION"),
    "load": ("LOADS", "CUSTOMERLOADS"),
}
#: Lines among the sections that begin a feeder, or some other part of the network.
GROUPS = ("FEEDER", "SUBSTATION", "SECONDARYNETWORK", "LOWVOLTAGENETWORK", "TRANSMISSIONLINE")
PERSONAL = ("customernumber", "comments", "description", "tagtext")


@dataclass(frozen=True, eq=False)
class Row(Fields):
    file: str
    line: int
    table: str
    cells: dict[str, str]  # by the column's name in lower case
    imperial: bool
    group: "Row | None" = None

    def error(self, cause: str) -> InputError:
        return InputError(tr("{file}, line {line}", file=self.file, line=self.line) + f": {cause}")

    def text(self, *names: str) -> str:
        """The first that is filled. Versions differ in what they call a column."""
        return next(filter(None, (self.cells.get(name.lower()) for name in names)), "")

    def number(self, name: str, default: float | None = None) -> float:
        text = self.text(*name.split())
        if not text and default is not None:
            return default
        return self._parsed(name.split()[0], text)

    @property
    def metres(self) -> float:
        """In its unit of length. Impedances are for each `km`, and diameters in `diameter_m`."""
        return 0.3048 if self.imperial else 1.0

    @property
    def km(self) -> float:
        return 1.609344 if self.imperial else 1.0

    @property
    def diameter_m(self) -> float:
        return 0.0254 if self.imperial else 0.01


def is_cyme(path: Path) -> bool:
    if path.suffix.lower() != ".txt" or not path.is_file():
        return False
    with path.open("rb") as stream:
        start = stream.read(400).replace(b"\0", b"")
    return b"[GENERAL]" in start and b"CYM" in start


def _tables_in(path: Path) -> set[str]:
    lines = read_text(path, ImportReport()).split("\n")
    return {_table_name(line) for line in lines if line.startswith("[")}


def _table_name(line: str) -> str:
    return "".join(filter(str.isalnum, line.partition("]")[0])).upper()


class Export:
    """The three files. A table's name has no spaces: `SWITCHSETTING`."""

    def __init__(self, path: Path, report: ImportReport) -> None:
        self.tables: dict[str, list[Row]] = defaultdict(list)
        self._indexes: dict[tuple[str, str], dict[str, Row]] = {}
        folder = path if path.is_dir() else path.parent
        held = {file: _tables_in(file) for file in sorted(folder.iterdir()) if is_cyme(file)}
        picked = []
        for part, marks in PARTS.items():
            rivals = {file.name: file for file in held if held[file].intersection(marks)}
            if not rivals:
                text = tr(
                    "{path}: CYME's {part} file is missing from the folder.", path=folder, part=part
                )
                raise InputError(text)
            name = path.name if path.name in rivals else next(iter(rivals))
            if len(rivals) > 1 and path.name not in rivals:
                question = tr("More than one table could be {table}. Which is it?", table=part)
                name = report.ask(part, question, {name: name for name in rivals})
            picked.append(rivals[name])
        self.name = picked[0].name
        for file in dict.fromkeys(picked):
            self._read(file, report)

    def rows(self, *tables: str) -> list[Row]:
        return [row for table in tables for row in self.tables.get(table, ())]

    def index(self, table: str, column: str = "ID") -> dict[str, Row]:
        if (table, column) not in self._indexes:
            self._indexes[table, column] = {row.text(column): row for row in self.rows(table)}
        return self._indexes[table, column]

    def section(self, user: Row) -> Row:
        if not (row := self.index("SECTION", "SectionID").get(name := user.text("SectionID"))):
            raise user.error(is_unknown("SectionID", name))
        return row

    def equipment(self, user: Row, column: str, *tables: str) -> Row:
        name = user.text(*column.split())
        found = (self.index(table).get(name) for table in tables)
        if not (row := next(filter(None, found), None)):
            raise user.error(is_unknown(column.split()[0], name))
        return row

    def _read(self, path: Path, report: ImportReport) -> None:
        table, imperial, group = "", False, None
        formats: dict[str, list[str]] = {}
        for number, line in enumerate(read_text(path, report).split("\n"), 1):
            key, equals, rest = (line := line.strip()).partition("=")
            if line.startswith("[") and line.endswith("]"):
                table, formats, group = _table_name(line), {}, None
                imperial = table == "IMPERIAL" or (imperial and table != "SI")
            elif key.startswith("FORMAT_") and equals:
                name = key.removeprefix("FORMAT_")
                is_group = table == "SECTION" and name in GROUPS
                formats[name if is_group else ""] = [c.strip() for c in rest.lower().split(",")]
            elif line and formats and not line.startswith("!"):
                is_group = bool(equals and key and key in formats)
                names = formats.get(key if is_group else "", [])
                cells = zip(names, _cells(rest if is_group else line), strict=False)
                kept = {k: v.strip() for k, v in cells if v and k not in PERSONAL}
                row = Row(path.name, number, key if is_group else table, kept, imperial, group)
                if is_group:
                    group = row
                else:
                    self.tables[table].append(row)
                    limits.check_shape(path.name, len(self.tables[table]))


def _cells(line: str) -> list[str]:
    try:
        return next(csv.reader([line])) if '"' in line else line.split(",")
    except csv.Error:
        return line.split(",")
