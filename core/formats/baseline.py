"""The tables as they were imported, which a study file keeps apart from today's tables.

They are packed once, and unpacked only to find the user's edits. So a study file that is opened and
saved again merely copies them. Of each profile only a digest is kept.
"""

import json
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np

from core.codec import deflated, inflated
from core.edits.profiles import digest_table
from core.errors import InputError
from core.formats import limits
from core.network.schema import PROFILES, SCHEMA, Table, Tables
from core.text import tr


@dataclass(frozen=True, eq=False)
class Baseline:
    #: This is the name of the file that was imported, without its folder.
    file: str
    #: These are the user's answers to the questions of that import.
    answers: Mapping[str, str]
    read: Callable[[], Tables] = field(repr=False)
    #: These are the packed tables, if they came from a study file.
    text: str = field(default="", repr=False)
    #: This is the format of the file, such as `bdgd` or `tables`. It is empty for a sample.
    format: str = ""

    @classmethod
    def of(cls, tables: Tables, file: str, answers: Mapping[str, str], format: str = "") -> Self:
        kept = {name: replace(t, columns=dict(t.columns)) for name, t in tables.items()}
        return cls(file, dict(answers), kept.copy, format=format)

    def with_source(self, read: Callable[[], Tables]) -> Self:
        return replace(self, read=read)

    @cached_property
    def content(self) -> bytes:
        """Return its value in a study file, as JSON."""
        record = {"file": self.file, "format": self.format, "answers": dict(self.answers)}
        return json.dumps(record | {"tables": self.text or _pack(self.read())}).encode()

    @classmethod
    def from_json(cls, record: Mapping[str, Any], study: str) -> Self | None:
        """Return None if the record is damaged. Damage to its tables shows once they are read."""
        match record:
            case {"file": str(file), "answers": dict(answers), "tables": str(text)} if text:
                if all(isinstance(answer, str) for answer in answers.values()):
                    read, format = partial(_unpack, text, study), str(record.get("format", ""))
                    return cls(file, answers, read, text, format)
        return None


def _pack(tables: Tables) -> str:
    record = {
        name: _filled_columns(digest_table(table.profiles) if table.profiles else table)
        for name, table in tables.items()
    }
    content = json.dumps(record, separators=(",", ":"), default=np.generic.item).encode()
    return deflated(content)


def _filled_columns(table: Table) -> dict[str, Any]:
    return {key: cells for key, cells in table.columns.items() if cells.count(None) < len(cells)}


def _unpack(text: str, study: str) -> Tables:
    try:
        content = inflated(text, limits.MOST_FILE_BYTES)
        record = json.loads(content, parse_int=float)
        tables = {name: _table(record[name]) for name in SCHEMA if name in record}
        if "name" in record.get(PROFILES, ()):
            tables[PROFILES] = _table(record[PROFILES])
    except (ValueError, TypeError, AttributeError, RecursionError, zlib.error):
        tables = {}
    if "buses" not in tables:
        raise InputError(
            tr("{file} is damaged: its '{key}' is missing or wrong.", file=study, key="imported")
        )
    return tables


def _table(columns: Mapping[str, Any]) -> Table:
    for cells in columns.values():
        if not (isinstance(cells, list) and set(map(type, cells)) <= {str, float, type(None)}):
            raise TypeError
    return Table(dict(columns))
