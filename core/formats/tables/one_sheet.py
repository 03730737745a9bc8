"""A network on one sheet: a row for each branch, with the load of its to bus."""

from collections.abc import Sequence
from contextlib import suppress

from core.errors import InputError
from core.formats.account import Amounts
from core.formats.report import ImportReport, note
from core.formats.tables.accounting import mark_rows
from core.formats.tables.layout import HEADER_WITHIN, Page, Row, header_score, make_page
from core.formats.tables.numbers import NUMBER
from core.formats.tables.tidy import ohms_per_unit, read_cells
from core.formats.tables.vocabulary import meaning
from core.formats.tables.words import became_decimals, whole
from core.network.schema import Cell, Table, Tables, cell_text
from core.text import mark, tr

#: A row may hold these columns of `buses`.
AT_BUS = ("p_kw", "q_kvar", "kv", "customers", "priority", "shunt_kvar")
USUAL = "from_bus,to_bus,r_ohm,x_ohm,p_kw,q_kvar"
USUAL_KV = ("11", "12.47", "12.66", "13.8", "20", "22", "34.5")


def is_branch_list(rows: list[Row]) -> bool:
    """Return whether the rows have both loads and impedances, or else nothing but numbers."""
    if (at := _header_row(rows)) is None:
        return bool(rows) and _is_data(rows[-1][1])
    return any(_at_bus(cell_text(cell)) == "p_kw" for cell in rows[at][1])


def _header_row(rows: list[Row]) -> int | None:
    scores = [header_score("branches", cells) for _, cells in rows[:HEADER_WITHIN]]
    return scores.index(max(scores)) if max(scores, default=0) > 2 else None


def _is_data(cells: Sequence[Cell]) -> bool:
    return sum(bool(NUMBER.fullmatch(cell_text(cell))) for cell in cells) >= 4


def _at_bus(header: str) -> str:
    found = None if meaning("branches", header) else meaning("buses", header)
    return found.column if found and found.column in AT_BUS else ""


def sheet_tables(origin: str, rows: list[Row], delimiter: str, report: ImportReport) -> Tables:
    if (at := _header_row(rows)) is None:
        data = [row for row in rows if _is_data(row[1])]
        reason = mark("They hold fewer than four numbers.")
        report.account.drop(origin, reason, len(rows) - len(data))
        rows, at = [(0, _ask_columns(origin, data, report)), *data], 0
    loads = [k for k, cell in enumerate(rows[at][1]) if _at_bus(cell_text(cell))]
    rest = [(n, [c for k, c in enumerate(cells) if k not in loads]) for n, cells in rows]
    branches = make_page(
        "branches", origin, [row for row in rest if any(row[1])], delimiter, report
    )
    for name in ("from_bus", "to_bus"):
        if name not in branches.headers:
            raise InputError(f"{origin}: " + tr("{name} is missing.", name=name))
    typed = branches.table.columns
    if became_decimals([cell_text(cell) for cell in (*typed["from_bus"], *typed["to_bus"])]):
        for key in ("from_bus", "to_bus"):
            typed[key] = [whole(cell_text(cell)) for cell in typed[key]]
    buses = _bus_page(branches, dict(rows), rows[at][1], loads, report)
    tables = read_cells([buses, branches], report)
    columns = tables["branches"].columns
    columns.setdefault("id", [str(k + 1) for k in range(len(tables["branches"]))])
    ends = list(zip(*(map(cell_text, columns[key]) for key in ("from_bus", "to_bus")), strict=True))
    if "state" not in columns:
        columns["state"] = _states(ends)
        opened = (cell_text(n) for n, s in zip(columns["id"], columns["state"], strict=True) if s)
        note(report.assumed, mark("Rows that would close a loop are open ties: {names}."), opened)
    sources = _sources(origin, ends, report)
    tables["buses"] = _each_once(tables["buses"], [start for start, _ in ends], origin, report)
    ohms_per_unit(branches, tables["buses"], report)
    report.read.append(tr("A list of branches, each with the load of its to bus."))
    return mark_rows(report.account, tables) | {"sources": Table({"bus": list(sources)}, origin)}


def _ask_columns(origin: str, rows: list[Row], report: ImportReport) -> list[Cell]:
    width = max(len(cells) for _, cells in rows)
    orders = [USUAL, f"id,{USUAL}", f"{USUAL},max_a", f"id,{USUAL},max_a"]
    orders += [order.replace("p_kw,q_kvar", "p_mw,q_mvar") for order in orders]
    choices = {order: order for order in orders if order.count(",") + 1 == width}
    text = tr("{file} has no header. What are its {count} columns?", file=origin, count=width)
    names = report.ask("columns", text, choices or {USUAL: USUAL}, is_open=True).split(",")
    if len(names) != width or header_score("branches", names) < 3:
        raise InputError(
            tr(
                "{file}: name all {count} columns, as in {example}.",
                file=origin,
                count=width,
                example=USUAL,
            )
        )
    return [name.strip() for name in names]


def _bus_page(
    branches: Page,
    rows: dict[int, Sequence[Cell]],
    header: Sequence[Cell],
    loads: list[int],
    report: ImportReport,
) -> Page:
    """Return a page of buses with a row for each branch, so that a bus may have several."""
    numbers, ends = branches.table.row_numbers or [], branches.table.columns["to_bus"]
    # A row of units may stand below the header.
    below = [n for n in rows if rows[n] is header] + [numbers[0] - 1] if numbers else []
    listed: list[Row] = [(0, ["id", *(header[k] for k in loads)])]
    if len(below) == 2 and below[1] == below[0] + 1 and below[1] in rows:
        listed.append((below[1], ["", *(_cell(rows[below[1]], k) for k in loads)]))
    listed += [
        (n, [bus, *(_cell(rows[n], k) for k in loads)])
        for n, bus in zip(numbers, ends, strict=True)
    ]
    return make_page("buses", branches.table.origin, listed, branches.delimiter, report)


def _cell(cells: Sequence[Cell], at: int) -> Cell:
    return cells[at] if at < len(cells) else None


def _states(ends: list[tuple[str, str]]) -> list[Cell]:
    """Return each branch's state, which is open if it would close a loop.

    Such lists give the feeders first, and then the ties. The heads of all feeders count as one bus.
    """
    from networkx.utils import UnionFind  # It is slow to load.

    fed = {end for _, end in ends}
    parts, states = UnionFind(), []
    parts.union(*(start for start, _ in ends if start not in fed))
    for start, end in ends:
        states.append("open" if parts[start] == parts[end] else None)
        parts.union(start, end)
    return list(states)


def _sources(origin: str, ends: list[tuple[str, str]], report: ImportReport) -> list[str]:
    fed = {end for _, end in ends}
    heads = ",".join(dict.fromkeys(start for start, _ in ends if start not in fed))
    likely = heads or (ends[0][0] if ends else "1")
    text = tr("{file}: which bus is the source?", file=origin)
    answer = report.ask("source", text, {likely: likely}, is_open=True)
    found = [name.strip() for name in answer.split(",")]
    for name in set(found) - {bus for pair in ends for bus in pair}:
        raise InputError(
            f"{origin}: "
            + tr("{column} '{value}' is an unknown bus.", column="source", value=name[:60])
        )
    return list(dict.fromkeys(found))


def _each_once(table: Table, starts: list[str], origin: str, report: ImportReport) -> Table:
    """Return a table with each bus once.

    A bus that a tie names again keeps the load given for it.
    """
    rows: dict[Cell, int] = {}
    cells, loaded = table.columns, [bool(cell) for cell in table.columns.get("p_kw", [])]
    for at, bus in enumerate(cells["id"]):
        first = rows.setdefault(bus, at)
        if loaded and loaded[at] and first != at:
            if loaded[first] and cells["p_kw"][at] != cells["p_kw"][first]:
                place = tr("{file}, row {row}", file=origin, row=(table.row_numbers or [])[at])
                raise InputError(
                    f"{place}: " + tr("bus {id} has another load in an earlier row.", id=bus)
                )
            rows[bus] = at
    _enter_loads(origin, cells.get("p_kw", []), set(rows.values()), report)
    heads = [bus for bus in dict.fromkeys(starts) if bus not in rows]
    blank: list[Cell] = [None] * len(heads)
    columns = {key: blank + [own[at] for at in rows.values()] for key, own in cells.items()}
    columns["id"][: len(heads)] = heads
    if not any(columns.get("q_kvar", ())):
        report.assumed.append(tr("{file} gives no reactive load.", file=origin))
    for key in ("p_kw", "q_kvar"):
        columns[key] = [cell or 0.0 for cell in columns.get(key, [0.0] * len(columns["id"]))]
    given = [cell for cell in columns.get("kv", ()) if cell]
    kv = given[0] if given else _ask_kv(origin, report)
    columns["kv"] = [cell or kv for cell in columns.get("kv", [None] * len(columns["id"]))]
    numbers = table.row_numbers or []
    return Table(columns, origin, numbers[:1] * len(heads) + [numbers[at] for at in rows.values()])


def _enter_loads(origin: str, p_kw: list[Cell], kept: set[int], report: ImportReport) -> None:
    loads = {at: cell for at, cell in enumerate(p_kw) if cell and isinstance(cell, float)}
    again = [load_kw for at, load_kw in loads.items() if at not in kept]
    report.account.totals["load_kw"] = sum(loads.values())
    reason = mark("They repeat the load of a bus, which counts once.")
    report.account.drop(origin, reason, len(again), Amounts(load_kw=sum(again)))


def _ask_kv(origin: str, report: ImportReport) -> float:
    text = tr("{file}: what is the voltage between phases, in kV?", file=origin)
    answer = report.ask("kv", text, {kv: kv for kv in USUAL_KV}, is_open=True)
    with suppress(ValueError):
        if 0.1 <= (kv := float(answer.lower().removesuffix("kv").replace(",", "."))) <= 1000:
            return kv
    raise InputError(tr("'{value}' is not a voltage in kV.", value=answer[:60]))
