"""States, limits and flows of a part of a network, and the way back into the whole."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from core.network.model import Flags, Network

#: A dataclass of arrays, each by one of a network's tables.
Columns = TypeVar("Columns")
#: This gives, for each table, the mask or the row indices of a part.
Rows = dict[str, Any]

#: This gives the table whose rows each column follows.
_TABLE_OF = {
    name: table
    for table, names in {
        "buses": "shed out_buses affected healthy was_live v_min_pu v_max_pu v_pu angle_deg "
        "inflow_kva supplied reach",
        "branches": "out_branches max_a i_a pickup_a emergency_a",
        "devices": "closed boundary tripped assumed stuck left_open urgent_devices breaking_a",
        "sources": "source_on sources_on tripped_sources urgent_sources source_kva",
        "generators": "output_kva forming urgent_islands island_kva output_kw",
    }.items()
    for name in names.split()
}


def rows_of_part(network: Network, buses: Flags) -> Rows:
    """Return the rows that `network.part(buses)` has."""
    branches = buses[network.branches.from_bus] & buses[network.branches.to_bus]
    rows = {"buses": buses, "branches": branches, "devices": branches[network.devices.branch]}
    return rows | {name: buses[getattr(network, name).bus] for name in ("sources", "generators")}


def _columns(whole: object) -> dict[str, Any]:
    """Return the columns by name. A single number holds for every row, and is left out."""
    return {name: x for name, x in vars(whole).items() if name in _TABLE_OF and np.ndim(x)}


def part_of(whole: Columns, rows: Rows) -> Columns:
    columns = {name: column[rows[_TABLE_OF[name]]] for name, column in _columns(whole).items()}
    return replace(whole, **columns)  # type: ignore[type-var]


def pasted(whole: Columns, part: Columns, rows: Rows) -> Columns:
    """Return `whole` with the values of `part` in these rows."""
    columns = {name: column.copy() for name, column in _columns(whole).items()}
    for name, column in columns.items():
        column[rows[_TABLE_OF[name]]] = vars(part)[name]
    return replace(whole, **columns)  # type: ignore[type-var]
