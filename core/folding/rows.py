"""Adding rows to a table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from core.network.columns import Columns

Table = TypeVar("Table", bound=Columns)


def extended(table: Table, rows: Sequence[Mapping[str, Any]], **defaults: Any) -> Table:
    """Return the table with more rows. A cell that is not given is its default, or else blank."""
    columns: dict[str, Any] = {}
    for name in table.__dataclass_fields__:
        old = getattr(table, name)
        blank = defaults.get(name, "" if isinstance(old, tuple) else 0)
        new = [row.get(name, blank) for row in rows]
        columns[name] = (
            (*old, *new) if isinstance(old, tuple) else np.r_[old, np.array(new, old.dtype)]
        )
    return replace(table, **columns)
