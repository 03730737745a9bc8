"""A network's tables while a change is written into them."""

import math
from collections.abc import Mapping

import numpy as np

from core.edits.rows import texts_of, with_cells, with_row
from core.errors import InputError
from core.network.blanks import default_switch, with_devices_named
from core.network.lengths import length_column
from core.network.model import Network
from core.network.schema import Cell, Tables
from core.text import tr
from core.variants.conductors import Catalogue
from core.variants.geometry import geometry_of
from core.variants.prices import PriceOptions

Cells = Mapping[str, Cell]


class MadeError(InputError):
    """The network has this change already."""


class Site:
    """`network` is what `tables` made before the change. The tables given are never altered."""

    def __init__(
        self, network: Network, tables: Tables, catalogue: Catalogue, prices: PriceOptions
    ) -> None:
        self.network, self.tables, self.catalogue, self.prices = network, tables, catalogue, prices
        self.geometry = geometry_of(network)
        #: The header of the branches' lengths and the km in its unit, if any branch has a length.
        self.lengths = length_column(network)

    def bus(self, name: str) -> int:
        buses = self.network.buses
        if name not in buses.index or buses.internal[buses.index[name]]:
            raise InputError(tr("{network} has no bus '{id}'.", network=self.network.name, id=name))
        return buses.index[name]

    def set(self, table: str, cells_by_id: Mapping[str, Cells]) -> None:
        row_of = {key: row for row, key in enumerate(texts_of(self.tables, table, "id"))}
        changes: dict[str, dict[int, Cell]] = {}
        for key, cells in cells_by_id.items():
            for column, cell in cells.items():
                if cell is not None or column in self.tables[table].columns:
                    changes.setdefault(column, {})[row_of[key]] = cell
        self.tables = with_cells(self.tables, table, changes)

    def add(self, table: str, cells: Cells) -> None:
        filled = {column: cell for column, cell in cells.items() if cell is not None}
        self.tables = with_row(self.tables, table, {**filled})

    def add_switch(self, branch: str, end: str, kind: str, state: str, remote: bool) -> None:
        """Give a branch its one device, in the way that the network lists its other devices."""
        cells: dict[str, Cell] = {"state": state, "remote": "yes" if remote else "no"}
        if not len(self.network.switches) and kind != "recloser":
            self.set("branches", {branch: cells | {"switch": kind, "switch_at": end}})
            return
        self.tables = with_devices_named(self.tables, default_switch(self.tables))
        name = branch
        while name in self.network.switches.index:
            name += "+"
        self.add("switches", {"id": name, "branch": branch, "end": end, "kind": kind} | cells)


def cell_of(value: float) -> Cell:
    """An unknown value, or no limit, is an empty cell."""
    return float(f"{value:.12g}") if math.isfinite(value) else None


def by_sequence(positive: complex, zero: complex, order: int) -> np.ndarray:
    return np.asarray((zero - positive) / 3 + positive * np.eye(order))
