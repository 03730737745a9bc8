"""From a user's table, be it a data frame, a dictionary of columns or a list of rows, to cells."""

import numbers
from collections.abc import Iterable, Mapping
from datetime import date, time
from decimal import Decimal
from types import NoneType
from typing import Any

import numpy as np

from core.api.keyword import wrong_type
from core.errors import InputError
from core.formats.tables.words import unguarded
from core.network.schema import Cell, Origin, Table
from core.text import mark, tr

#: A larger whole number would lose digits as a float.
_LARGEST_EXACT = 2**53
_MISSING = ("NAType", "NaTType", "MaskedConstant")


def table_of(name: str, given: Any, key: str = "") -> Table:
    """`key` is the column that names a row, which may have been made a data frame's index."""
    columns = _columns(name, given, key)
    sizes = {column: len(cells) for column, cells in columns.items() if isinstance(cells, list)}
    first, count = next(iter(sizes.items()), ("", 1))
    for column, size in sizes.items():
        if size != count:
            text = mark(
                "{table}: the column '{column}' has {size} cells, but '{first}' has {count}."
            )
            raise InputError(
                tr(text, table=name, column=column, size=size, first=first, count=count)
            )
    return Table(
        {
            column: _cells(name, column, cells if isinstance(cells, list) else [cells] * count)
            for column, cells in columns.items()
        },
        name,
    )


def _columns(name: str, given: Any, key: str) -> dict[str, Any]:
    """A single value stands for the whole of its column."""
    if hasattr(given, "columns") and hasattr(given, "index"):
        pairs = [*_index_columns(given, key), *given.items()]
    elif isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        is_listed = isinstance(given, Iterable) and not isinstance(given, str | bytes)
        rows = list(given) if is_listed else [given] * (given is not None)
        if not all(isinstance(row, Mapping) for row in rows):
            wanted = tr("a data frame, a dictionary of columns or a list of rows")
            raise wrong_type(name, wanted, given)
        names = dict.fromkeys(column for row in rows for column in row)
        pairs = [(column, [row.get(column) for row in rows]) for column in names]
    columns: dict[str, Any] = {}
    for column, values in pairs:
        if (label := str(column).strip()) in columns:
            text = mark("{table}: the column '{column}' is repeated.")
            raise InputError(tr(text, table=name, column=label))
        columns[label] = _listed(values)
    return columns


def _index_columns(frame: Any, key: str) -> list[tuple[str, Any]]:
    """An index with no name counts only if the key is missing, and it does not just number rows."""
    index = frame.index
    if index.names == [None]:
        is_key = key and key not in frame.columns and index.dtype.kind not in "iuf"
        return [(key, index)] if is_key else []
    names = (name for name in index.names if name is not None and name not in frame.columns)
    return [(name, index.get_level_values(name)) for name in names]


def _listed(values: Any) -> Any:
    if isinstance(values, np.ndarray) and values.dtype.kind == "M":
        return values.astype("datetime64[s]").tolist()
    if hasattr(values, "tolist"):
        return values.tolist()
    if isinstance(values, Mapping):
        return list(values.values())
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else values


def _cells(table: str, column: str, values: list[Any]) -> list[Cell]:
    """`read_csv` keeps the apostrophe that our own CSV files put before an id such as 3-4."""
    if set(map(type, values)) <= {str, float, NoneType}:
        return [unguarded(v) if isinstance(v, str) else v if v == v else None for v in values]
    cells = []
    for row, value in enumerate(values):
        try:
            cells.append(_cell(value))
        except TypeError:
            cause = wrong_type(column, tr("a number or a text"), value)
            raise InputError(f"{Origin(table).place(row)}: {cause}") from None
    return cells


def _cell(value: Any) -> Cell:
    if value is None or type(value).__name__ in _MISSING:
        return None
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, str):
        return unguarded("".join(value))  # A plain text, whatever its class.
    if isinstance(value, numbers.Integral) and abs(int(value)) > _LARGEST_EXACT:
        return str(value)
    if isinstance(value, numbers.Real | Decimal):
        return float(value) if value == value else None
    if isinstance(value, date | time):
        return value.isoformat()
    raise TypeError
