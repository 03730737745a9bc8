"""Tables as read-only columns."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Complexes = NDArray[np.complex128]
Texts = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Columns:
    """A table whose fields are its columns, which are read-only."""

    def __post_init__(self) -> None:
        for item in fields(self):
            column = getattr(self, item.name)
            if isinstance(column, np.ndarray):
                column.flags.writeable = False

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def take(self, rows: Ints, **changes: Any) -> Self:
        """Return only these rows, with the named columns replaced."""
        listed = rows.tolist()
        for item in fields(self):
            if item.name not in changes:
                column = getattr(self, item.name)
                is_text = isinstance(column, tuple)
                taken = tuple(map(column.__getitem__, listed)) if is_text else column[rows]
                changes[item.name] = taken
        return replace(self, **changes)


@dataclass(frozen=True, eq=False)
class Named(Columns):
    """A table in which each row has an id."""

    id: tuple[str, ...]

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.id)}

    def ids(self, rows: Iterable[int] | Flags) -> list[str]:
        """Return the ids of row indices, or of the rows set in a mask."""
        if isinstance(rows, np.ndarray) and rows.dtype == bool:
            rows = np.flatnonzero(rows)
        return [self.id[row] for row in rows]
