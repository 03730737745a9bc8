"""Text that was typed or pasted, read by the same rules as an imported table. No Qt."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

from core.edits.rows import Changes, count_of, key_of
from core.errors import InputError
from core.formats.limits import check_shape
from core.formats.report import ImportReport
from core.formats.tables.layout import Page, filled_rows, header_score, make_page
from core.formats.tables.numbers import read_numbers
from core.formats.tables.tidy import tidy
from core.formats.tables.vocabulary import meaning
from core.formats.tables.words import read_words
from core.network.conductors import LENGTH, TYPE
from core.network.schema import SCHEMA, Cell, Table, Tables, cell_text
from core.text import decimal_mark, tr
from reconfig_desktop.model.clipboard import inert, tabbed
from reconfig_desktop.model.unfinished import cells_of, texts_of

Grid = list[list[str]]


def shown(cell: Cell, digits: int = 0) -> str:
    """Return a cell as it would be typed: in full, unless `digits` limits it."""
    if not isinstance(cell, float) or cell.is_integer():
        return cell_text(cell)
    rounded = float(f"{cell:.{max(digits, len(f'{cell:.0f}') + 1)}g}") if digits else float(cell)
    return cell_text(rounded).replace(".", decimal_mark())


def columns_of(tables: Tables, table: str) -> list[str]:
    """Return the schema's columns, then the user's own."""
    own = tables.get(table, Table()).columns
    names = [column.name for column in SCHEMA[table]]
    if table == "branches" and count_of(tables, "conductor_types"):
        names[3:3] = TYPE.name, LENGTH.name
    return list(dict.fromkeys([*names, *own]))


def to_text(rows: Iterable[Iterable[Cell]]) -> str:
    return tabbed([inert(c) if isinstance(c, str) else shown(c) for c in cells] for cells in rows)


def to_grid(text: str) -> Grid:
    lines = text.splitlines()
    is_csv = len(lines) > 1 and "\t" not in text and all(";" in line for line in lines)
    delimiter = ";" if is_csv else "\t"
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
    except csv.Error:
        raise InputError(tr("The clipboard does not hold a table.")) from None
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    width = max([1, *map(len, rows)])
    check_shape(tr("Clipboard"), len(rows), width)
    return [[cell.strip() for cell in row] + [""] * (width - len(row)) for row in rows]


def has_header(table: str, grid: Grid) -> bool:
    """Return whether the first row names at least two columns and has no number, above others."""
    named = header_score(table, grid[0])
    is_number = (text.lstrip("-").replace(",", "").replace(".", "").isdigit() for text in grid[0])
    return len(grid) > 1 and named >= 2 and not any(is_number)


def by_header(tables: Tables, table: str, grid: Grid, report: ImportReport) -> Changes:
    """Return the changes of a paste with headers.

    Rows go to those of the same id, and the rest to the end.
    """
    origin, key = tr("Clipboard"), key_of(table)
    rows = filled_rows(origin, ((at, list(cells)) for at, cells in enumerate(grid, 1)))
    page = make_page(table, origin, rows, "\t", report)
    if key not in page.headers:
        raise InputError(
            tr("Rows pasted with their headers need the column '{column}'.", column=key)
        )
    tidy(_with_buses(tables, page), report)
    report.close_account()
    free = {text: row for row, text in enumerate(texts_of(tables, table, key)) if text}
    places, end = [], count_of(tables, table)
    for cell in page.table.columns[key]:
        places.append(free.pop(cell_text(cell), end))
        end += places[-1] == end
    return {
        name: dict(zip(places, map(_or_none, cells), strict=True))
        for name, cells in page.table.columns.items()
    }


def by_place(
    tables: Tables, table: str, texts: Mapping[str, Mapping[int, str]], report: ImportReport
) -> Changes:
    """Return the changes that these texts make. `texts` are by column and row."""
    known = {column.name for column in SCHEMA[table]}
    rows = sorted({row for cells in texts.values() for row in cells})
    columns: dict[str, list[Cell]] = {
        key: [cells.get(row, "") for row in rows] for key, cells in texts.items()
    }
    if table == "settings" and "name" not in columns:  # How a value reads depends on its name.
        names = dict(enumerate(texts_of(tables, table, "name")))
        columns["name"] = [names.get(row, "") for row in rows]
    headers = {key: key for key in columns if key in known}
    units = {
        key: (found and found.unit) or "" for key in headers for found in [meaning(table, key)]
    }
    numbers = None if table == "settings" else [row + 1 for row in rows]
    page = Page(table, Table(columns, table, numbers), "\t", headers, units)
    read_numbers([page], report)
    read_words(_with_buses(tables, page), report)
    read = {key: dict(zip(rows, page.table.columns[key], strict=True)) for key in texts}
    return {key: {row: _or_none(read[key][row]) for row in cells} for key, cells in texts.items()}


def spread(grid: Grid, keys: Sequence[str], rows: Sequence[int]) -> dict[str, dict[int, str]]:
    """Return the grid's cells by column and row, in these rows."""
    if len(grid[0]) > len(keys):
        raise InputError(
            tr(
                "The clipboard has {count} columns, but there is room for {room} from this cell "
                "on. Copy the headers too, and each column finds its place.",
                count=len(grid[0]),
                room=len(keys),
            )
        )
    columns = zip(keys, zip(*grid, strict=True), strict=False)
    return {key: dict(zip(rows, texts, strict=False)) for key, texts in columns}


def _with_buses(tables: Tables, page: Page) -> list[Page]:
    """Return the page, after one of the buses if it refers to them."""
    if not any(c.kind == "bus" and c.name in page.headers for c in SCHEMA[page.name]):
        return [page]
    columns = {key: list(cells_of(tables, "buses", key)) for key in ("id", "kv")}
    return [Page("buses", Table(columns), "", {"id": "id", "kv": "kv"}, {"kv": "kV"}), page]


def _or_none(cell: Cell) -> Cell:
    return None if cell == "" else cell
