"""The tables in a pandapower JSON file.

pandapower's own loader imports and calls whatever the file names, so this reads it as plain data.
"""

import json
import math
from collections import Counter
from copy import copy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from core.errors import InputError, must_be
from core.formats import limits
from core.formats.decode import read_text
from core.formats.report import ImportReport
from core.formats.times import make_profiles
from core.network.profiles import Profiles
from core.network.schema import FAILURE_COLUMNS, Origin
from core.network.table_reader import LARGEST_NUMBER
from core.text import tr

#: Columns and tables with this prefix carry what pandapower has no place for.
OWN = "reconfig_"


@dataclass(slots=True)
class Element:
    """One row of a table. `name` is the row's own if that is unique, or else from its index."""

    file: str
    table: str
    index: Any
    cells: dict[str, Any]
    name: str = ""

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.file}, {self.table} {self.index}".rstrip() + f": {cause}")

    def number(self, column: str, default: float | None = None) -> float:
        value = self.cells.get(column)
        if default is not None and (value is None or value != value or value == math.inf):
            return default
        if value is None:
            raise self.error(tr("{column} is empty.", column=column))
        try:
            if abs(number := float(value)) < LARGEST_NUMBER:
                return number
        except (TypeError, ValueError, OverflowError):
            pass
        raise self._must_be(column, tr("a number"))

    def positive(self, column: str, default: float | None = None) -> float:
        if (value := self.number(column, default)) <= 0:
            raise self._must_be(column, tr("above {low}", low=0))
        return value

    def flag(self, column: str, default: bool) -> bool:
        value = self.cells.get(column)
        if value is None or value != value:
            return default
        if value not in (True, False):
            raise self._must_be(column, tr("one of {choices}", choices="true, false"))
        return bool(value)

    def text(self, column: str) -> str:
        value = self.cells.get(column)
        if isinstance(value, float):
            return "" if math.isnan(value) else f"{value:.15g}"
        text = str(value) if isinstance(value, str | int) else ""
        return text.encode(errors="replace").decode().strip()  # JSON can hold lone surrogates.

    @property
    def in_service(self) -> bool:
        return self.flag("in_service", True)

    def own_cells(self) -> dict[str, Any]:
        """With the failure rate and the repair time, which users add under those very names."""
        given = {key: self.number(key, math.nan) for key in FAILURE_COLUMNS if key in self.cells}
        return given | {
            key.removeprefix(OWN): self.number(key, math.nan) if _is_number(v) else self.text(key)
            for key, v in self.cells.items()
            if key.startswith(OWN) and v is not None
        }

    def _must_be(self, column: str, wanted: str) -> InputError:
        return self.error(must_be(column, wanted, self.cells.get(column)))


class NetFile:
    def __init__(self, path: Path, report: ImportReport) -> None:
        self.name = path.name
        net = self.parse(read_text(path, report), self.name)
        if isinstance(net, dict) and "_object" in net:
            net = net["_object"]
        if isinstance(net, str):
            net = self.parse(net, self.name)
        if not isinstance(net, dict) or not _is_frame(net.get("bus")):
            raise InputError(
                tr("{file} is not a pandapower network: it has no table 'bus'.", file=self.name)
            )
        self.net: dict[str, Any] = net
        plain = {k: v.get("_object") if isinstance(v, dict) else v for k, v in net.items()}
        self.settings = Element(self.name, "net", "", plain)
        saved = net.get("user_pf_options")
        saved = saved if isinstance(saved, dict) else {}
        self.options = Element(self.name, "user_pf_options", "", saved)
        self.used: set[str] = set()
        if self.settings.text("version").startswith(("0.", "1.")):
            raise InputError(
                tr("{file} is from pandapower 1. Save it again with a newer one.", file=self.name)
            )

    @staticmethod
    def parse(text: str, place: str) -> Any:
        limits.check_nesting(place, text)
        try:
            return json.loads(text)
        except ValueError as error:
            raise InputError(
                tr("{place}: this is not valid JSON ({cause}).", place=place, cause=error)
            ) from None

    def elements(self, table: str) -> list[Element]:
        self.used.add(table)
        columns, index, rows = self._frame(table)
        elements = [
            Element(self.name, table, key, dict(zip(columns, row, strict=True)))
            for key, row in zip(index, rows, strict=True)
        ]
        names = [element.text("name") for element in elements]
        counts, prefix = Counter(names), "" if table == "bus" else f"{table} "
        for element, name in zip(elements, names, strict=True):
            element.name = name if name and counts[name] == 1 else f"{prefix}{element.index}"
        return elements

    def steps(self, table: str) -> dict[tuple[float, float], Element]:
        """A table of characteristics, by their id and the step."""
        return {(e.number("id_characteristic"), e.number("step")): e for e in self.elements(table)}

    def profiles(self, report: ImportReport) -> dict[str, Profiles]:
        """By group, where SimBench keeps them."""
        groups, frames, found = self.net.get("profiles"), copy(self), {}
        frames.net = groups if isinstance(groups, dict) else {}
        place = Origin(f"{self.name}, profiles").place
        for group in frames.net:
            columns, _, rows = frames._frame(group, is_wide=True)
            if "time" in columns and len(set(columns)) == len(columns) > 1 and rows:
                stamps = [str(row.pop(columns.index("time"))) for row in rows]
                columns.remove("time")
                try:
                    factors = np.array(rows, np.float64).reshape(len(rows), len(columns))
                except (TypeError, ValueError, OverflowError):
                    cause = tr("a factor is not a number.")
                    raise InputError(f"{place(None)}, {group}: {cause}") from None
                factors[abs(factors) >= LARGEST_NUMBER] = np.nan
                found[group] = make_profiles(columns, stamps, factors, place, report)
        return found

    def unused_tables(self) -> list[str]:
        """Those that have rows and are not results."""
        names = (name for name in self.net if not name.startswith(("res_", "_")))
        others = [name for name in names if name not in self.used and _is_frame(self.net[name])]
        return [name for name in others if self._split(name).get("index")]

    def _split(self, table: str) -> dict[str, Any]:
        frame = self.net.get(table)
        if frame is None:
            return {"columns": [], "index": [], "data": []}
        frame = frame.get("_object") if isinstance(frame, dict) else None
        frame = self.parse(frame, f"{self.name}, {table}") if isinstance(frame, str) else frame
        return frame if isinstance(frame, dict) else {}

    def _frame(
        self, table: str, is_wide: bool = False
    ) -> tuple[list[str], list[int], list[list[Any]]]:
        frame, place = self._split(table), f"{self.name}, {table}"
        columns, index, rows = (frame.get(key) for key in ("columns", "index", "data"))
        if not (isinstance(columns, list) and isinstance(index, list) and isinstance(rows, list)):
            raise InputError(
                tr("{place}: this is not a table as pandapower writes it.", place=place)
            )
        limits.check_shape(place, len(rows), 1 if is_wide else len(columns))
        if len(index) != len(rows) or any(
            not isinstance(row, list) or len(row) != len(columns) for row in rows
        ):
            raise InputError(
                tr("{place}: the rows do not fit the columns or the index.", place=place)
            )
        if not all(map(_is_number, index)) or len(set(index)) < len(index):
            raise InputError(
                tr("{place}: each row needs a number of its own as index.", place=place)
            )
        return list(map(str, columns)), index, rows


def _is_frame(value: Any) -> bool:
    return isinstance(value, dict) and str(value.get("_class")).endswith("DataFrame")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float)
