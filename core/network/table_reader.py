"""The reader of unchecked tables, which works column by column."""

import math
from dataclasses import dataclass
from types import NoneType
from typing import Any

import numpy as np

from core.errors import InputError, must_be
from core.network.columns import Floats
from core.network.schema import (
    PROFILES,
    REQUIRED_TABLES,
    SCHEMA,
    Cell,
    Column,
    Origin,
    Table,
    Tables,
    cell_text,
)
from core.text import as_typed, mark, tr

MOST_PROBLEMS = 1000
LARGEST_NUMBER = 1e15

_UNKNOWN = {
    "bus": mark("{column} '{value}' is an unknown bus."),
    "branch": mark("{column} '{value}' is an unknown branch."),
}


@dataclass(frozen=True)
class Problem:
    """Something wrong with a table; `row` counts its data rows from 0."""

    table: str
    row: int | None
    column: str | None
    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


class TableReader:
    """A reader that turns cells into typed columns, and notes each cell that it cannot use."""

    def __init__(self, name: str, tables: Tables) -> None:
        self.tables, self.profiles = tables, tables.get(PROFILES, Table()).profiles
        self.problems: list[Problem] = []
        self.extras: dict[str, dict[str, tuple[Cell, ...]]] = {}
        self.origins = {table: Origin(name) for table in SCHEMA if table not in tables}
        self.origins |= {key: Origin(t.origin or key, t.row_numbers) for key, t in tables.items()}
        self.rows: dict[str, dict[str, int]] = {}  # by kind of column, and id

    def report(self, table: str, row: int | None, column: str | None, cause: str) -> None:
        if len(self.problems) < MOST_PROBLEMS:
            place = self.origins[table].place(row)
            self.problems.append(Problem(table, row, column, place, cause))

    def read(self, name: str) -> dict[str, Any]:
        table = self.tables.get(name, Table())
        count = len(table)
        if name in REQUIRED_TABLES and name not in self.tables:
            self.report(name, None, None, tr("the table '{table}' is missing.", table=name))
        elif name == "buses" and not count:
            self.report(name, None, None, tr("there is no bus."))
        elif name == "sources" and not count:
            self.report(name, None, None, tr("there is no source; name at least one source bus."))
        padded = {key: table.cells(key) for key in table.columns}
        columns = {}
        for column in SCHEMA[name]:
            cells = padded.pop(column.name, None)
            if cells is not None:
                values = self._if_plain(name, column, cells)
                values = self._each(name, column, cells) if values is None else values
            elif not column.required:
                values = [self._value(column, None)] * count
            else:
                values = []
                if count:
                    cause = tr("the column '{column}' is missing.", column=column.name)
                    self.report(name, None, column.name, cause)
            columns[column.name] = _typed(column, values)
        if padded:
            self.extras[name] = {key: tuple(cells) for key, cells in padded.items()}
        if kind := {"buses": "bus", "branches": "branch"}.get(name):
            self.rows[kind] = dict(zip(columns["id"], range(count), strict=False))
        return columns

    def _if_plain(self, table: str, column: Column, cells: list[Any]) -> Any:
        """Read a whole column at once. Return None at any doubt, which `_each` then settles."""
        kinds = set(map(type, cells))
        if column.required and NoneType in kinds:
            return None
        if kinds == {NoneType}:
            return [self._value(column, None)] * len(cells)
        if column.kind == "number":
            return _plain_numbers(column, cells) if kinds <= {float, NoneType} else None
        if not kinds <= {str, NoneType}:
            return None
        if column.kind == "id":
            ids = set(cells := list(map(str.strip, cells)))
            return cells if len(ids) == len(cells) and "" not in ids else None
        if column is SCHEMA[table][0]:  # It may not repeat, and its table is short.
            return None
        try:
            if column.kind in _UNKNOWN:
                return list(map(self.rows[column.kind].__getitem__, cells))
            values = {cell: self._value(column, cell) for cell in set(cells)}
        except (KeyError, InputError):
            return None
        return list(map(values.__getitem__, cells))

    def _each(self, table: str, column: Column, cells: list[Cell]) -> list[Any]:
        values = []
        unique = column is SCHEMA[table][0]
        seen = set()
        for row, cell in enumerate(cells):
            try:
                value = self._value(column, cell)
                if unique and value in seen:
                    text = cell_text(cell)
                    raise InputError(
                        tr("{column} '{value}' is repeated.", column=column.name, value=text)
                    )
            except InputError as error:
                self.report(table, row, column.name, str(error))
                value = 0
            else:
                if unique:
                    seen.add(value)
            values.append(value)
        return values

    def _value(self, column: Column, cell: Cell) -> Any:
        if cell is None or (isinstance(cell, str) and not cell.strip()):
            if column.default is None:
                raise InputError(tr("{column} is empty.", column=column.name))
            return column.choices.index(column.default) if column.choices else column.default
        if column.kind == "number":
            return _number(column, cell)
        text = cell_text(cell)
        if column.kind in _UNKNOWN:
            if text not in self.rows[column.kind]:
                raise InputError(tr(_UNKNOWN[column.kind], column=column.name, value=text))
            return self.rows[column.kind][text]
        if column.choices:
            if text.lower() not in column.choices:
                wanted = tr("one of {choices}", choices=", ".join(column.choices))
                raise _must_be(column, wanted, cell)
            return column.choices.index(text.lower())
        return text


def _plain_numbers(column: Column, cells: list[Any]) -> Floats | None:
    values = np.fromiter(cells, np.float64, len(cells))  # An empty cell becomes NaN.
    above = values > column.low if column.above_low else values >= column.low
    is_sound = above & (values <= column.high) & (abs(values) < LARGEST_NUMBER)
    if not is_sound.all():
        if cells.count(None) != np.count_nonzero(~is_sound):
            return None
        values[~is_sound] = column.default
    return values


def _number(column: Column, cell: str | float) -> float:
    try:
        value = math.nan if isinstance(cell, str) and "_" in cell else float(cell)
    except (ValueError, OverflowError):
        value = math.nan
    if math.isinf(value) and value == column.default:
        return value
    if not abs(value) < LARGEST_NUMBER:
        raise _must_be(column, tr("a number"), cell)
    if column.above_low and value <= column.low:
        raise _must_be(column, tr("above {low}", low=as_typed(column.low)), cell)
    if value < column.low:
        raise _must_be(column, tr("at least {low}", low=as_typed(column.low)), cell)
    if value > column.high:
        raise _must_be(column, tr("at most {high}", high=as_typed(column.high)), cell)
    return value


def _must_be(column: Column, wanted: str, cell: Cell) -> InputError:
    return InputError(must_be(column.name, wanted, cell_text(cell)))


def _typed(column: Column, values: Any) -> Any:
    if column.kind in ("id", "text"):
        return tuple(values)
    return np.asarray(values, {"number": np.float64, "flag": np.bool_}.get(column.kind, np.int64))
