"""Write out what an empty cell of `branches` stands for, before its meaning changes."""

from dataclasses import replace

from core.network.schema import Cell, Table, Tables, cell_number, cell_text


def default_switch(tables: Tables) -> str:
    """Return what an empty `switch` cell means.

    If the table `switches` has rows, it lists every device, and an empty cell means none.
    """
    return "none" if len(tables.get("switches", Table())) else "load_break"


def with_devices_named(tables: Tables, kind: str) -> Tables:
    """Put `kind` in the empty `switch` cells of `branches`."""
    branches = tables.get("branches", Table())
    cells = [cell if cell_text(cell) else kind for cell in branches.cells("switch")]
    return _with_column(tables, "switch", cells)


def with_nameplates(tables: Tables) -> Tables:
    """Take `max_a` for the nameplate of each transformer that has none."""
    buses, branches = (tables.get(name, Table()) for name in ("buses", "branches"))
    kv = dict(zip(map(cell_text, buses.cells("id")), buses.cells("kv"), strict=True))
    cells = branches.cells("nameplate_a")
    rows = zip(*map(branches.cells, ("from_bus", "to_bus", "max_a")), strict=True)
    for row, (start, end, max_a) in enumerate(rows):
        one, other = kv.get(cell_text(start)), kv.get(cell_text(end))
        transforms = one != other and abs(cell_number(one) - cell_number(other)) > 0
        if transforms and not cell_text(cells[row]) and 0 < cell_number(max_a) < 1e15:
            cells[row] = cell_number(max_a)
    return _with_column(tables, "nameplate_a", cells)


def _with_column(tables: Tables, column: str, cells: list[Cell]) -> Tables:
    branches = tables.get("branches", Table())
    if cells == branches.cells(column):
        return tables
    return tables | {"branches": replace(branches, columns=branches.columns | {column: cells})}
