"""A result's JSON as tidy tables: one value in each cell, and a table for each nested list."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from core.network.public import PlainTable
from core.switching.order.steps import Step
from core.text import Text


class Rows(NamedTuple):
    """One table. It has its `columns` even with no rows, and then any others that a row has.

    `path` names its list in the JSON. A dot leads into the rows of another list, and an underscore
    into an object. The `key` column is repeated in the tables of its own lists; if the rows have no
    such value, they are numbered from 1. A list of plain values fills the first column.
    """

    path: str
    columns: str
    key: str = ""


Layout = Mapping[str, Rows]
STEP = " ".join(item.name for item in fields(Step))
VIOLATION = "kind id value limit unit phase device time"
SECTION = "share km line_kind customers switches"
MOVE = (
    "kind minutes chance expected_customer_minutes indicator opens closes is_remote tests_cable "
    "switches fed_by is_whole_section km"
)
INDICES = "saifi saidi_h caidi_h ens_kwh maifi"
#: The unit of a violation's value and limit, by its kind.
_UNITS = {
    kind: unit
    for unit, kinds in {
        "pu": "v_min v_max",
        "A": "max_a reach pickup breaking",
        "kVA": "max_kva island_kva",
        "kW": "island_reverse output reverse_flow",
        "h": "emergency",
        "kWh": "battery",
    }.items()
    for kind in kinds.split()
}


def listed(column: str, *paths: str) -> dict[str, Rows]:
    """Return a table of one column for each of these lists of ids or sentences."""
    return {path.rpartition(".")[2]: Rows(path, column) for path in paths}


def tidy(data: Mapping[str, Any], layout: Layout) -> dict[str, PlainTable]:
    """What the layout does not name is kept too: rows as a table, and values joined in one cell."""
    layout = {"summary": Rows("", ""), **layout}
    named = {each.path: name for name, each in layout.items()}
    found: dict[str, list[dict[str, Any]]] = {name: [] for name in layout}

    def enter(path: str, rows: list[Any], above: dict[str, Any]) -> None:
        name = named.get(path, path.replace(".", "_"))
        _, columns, key = layout.get(name, Rows(path, ""))
        table, has_unit = found.setdefault(name, []), "unit" in columns.split()
        for count, row in enumerate(rows, 1):
            cells = dict(_flat(row)) if isinstance(row, Mapping) else {columns.split()[0]: row}
            keys = above | {each: cells.get(each, count) for each in key.split()} if key else above
            table.append(own := dict(keys))
            for column, value in cells.items():
                if not isinstance(value, list | tuple):
                    own[column] = value[:] if isinstance(value, Text) else value
                elif (inner := f"{path}.{column}".lstrip(".")) in named or _has_rows(value):
                    enter(inner, list(value), keys)
                elif value:
                    own[column] = ", ".join(map(str, value))
            if has_unit:
                own["unit"] = _UNITS.get(cells.get("kind", ""))

    enter("", [data], {})
    return {name: _columns(rows, _declared(layout, name)) for name, rows in found.items()}


def _has_rows(values: Any) -> bool:
    return bool(values) and isinstance(values[0], Mapping)


def _flat(row: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in row.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{name}_")
        else:
            yield prefix + name, value


def _declared(layout: Layout, name: str) -> list[str]:
    if not (own := layout.get(name)):
        return []
    above = [each for each in layout.values() if f"{own.path}.".startswith(f"{each.path}.")]
    keys = [each.key for each in sorted(above, key=lambda each: len(each.path))]
    return " ".join([*keys, own.columns]).split()


def _columns(rows: list[dict[str, Any]], declared: list[str]) -> PlainTable:
    others = (name for row in rows for name, value in row.items() if value is not None)
    return {name: [row.get(name) for row in rows] for name in dict.fromkeys([*declared, *others])}
