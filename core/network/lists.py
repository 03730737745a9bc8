"""Arrays for long columns: their distinct cells, and cells that hold a list."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from core.network.columns import Ints

Key = TypeVar("Key", bound=Hashable)


def distinct(cells: Sequence[Key]) -> tuple[list[Key], Ints]:
    """Return the different cells in the order of their first rows, and which one each row has."""
    found = {cell: at for at, cell in enumerate(dict.fromkeys(cells))}
    return list(found), np.fromiter(map(found.__getitem__, cells), np.int64, len(cells))


def unique_rows(table: NDArray[Any]) -> tuple[NDArray[Any], Ints]:
    """Return the different rows, sorted, and which one each row is. `np.unique` is far slower."""
    order = np.lexsort(table.T[::-1])
    rows, is_new, which = table.take(order, axis=0), np.ones(len(table), bool), order.copy()
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    which[order] = np.cumsum(is_new) - 1
    return rows.compress(is_new, axis=0), which


@dataclass(frozen=True, eq=False)
class Lists:
    """A column with a list in each row, which is `values[first[row] : first[row + 1]]`."""

    first: Ints
    values: NDArray[Any]

    @classmethod
    def read(
        cls, texts: Sequence[str], reader: Callable[[str], Sequence[Any]], kind: Any
    ) -> "Lists":
        """Read each different text once. `kind` is the numpy type of one value."""
        different, rows = distinct(texts)
        lists = list(map(reader, different))
        values = np.fromiter(chain.from_iterable(lists), kind)
        return cls(np.cumsum([0, *map(len, lists)]), values).take(rows)

    @classmethod
    def grouped(cls, rows: Ints, values: NDArray[Any], count: int) -> "Lists":
        """Give each of `count` rows its values, in their order. `rows` is by value."""
        first = np.r_[0, np.cumsum(np.bincount(rows, minlength=count))]
        return cls(first, values[np.argsort(rows, kind="stable")])

    def __getitem__(self, row: int) -> NDArray[Any]:
        return self.values[self.first[row] : self.first[row + 1]]

    @property
    def sizes(self) -> Ints:
        return np.diff(self.first)

    @property
    def rows(self) -> Ints:
        """Return the row that each value belongs to."""
        return np.repeat(np.arange(len(self.first) - 1), self.sizes)

    def take(self, rows: Ints) -> "Lists":
        sizes = self.sizes[rows]
        first = np.r_[0, np.cumsum(sizes)]
        places = np.arange(first[-1]) + np.repeat(self.first[rows] - first[:-1], sizes)
        return Lists(first, self.values.take(places, axis=0))

    def table(self, rows: Ints, size: int) -> NDArray[Any]:
        """Return rows whose lists have this size, or are empty and so count as zeros."""
        found = np.zeros((len(rows), size), self.values.dtype)
        found[self.sizes[rows] > 0] = self.take(rows).values.reshape(-1, size)
        return found
