"""The buses and generators that a meter's readings may belong to."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from core.formats.tables.channels import PLAIN, UNIT, words
from core.network.schema import PROFILE_COLUMNS, Cell, Table, Tables, cell_text


@dataclass(frozen=True)
class Owner:
    id: str
    table: str
    row: int


class Owners:
    """The elements that may own a meter. `tables` is a copy, in which `follow` sets profiles."""

    def __init__(self, tables: Tables) -> None:
        self.tables = {name: replace(t, columns=dict(t.columns)) for name, t in tables.items()}
        named = {
            cell for table, key in PROFILE_COLUMNS.values() for cell in self._texts(table, key)
        }
        #: These are the profiles that the tables use.
        self.named = named | {t.rpartition("*")[2] for cell in named for t in cell.split(" + ")}
        self._by_id = {
            name: Owner(name, table, row)
            for table in ("generators", "buses")
            for row, name in enumerate(self._texts(table, "id"))
        }
        counts = Counter(name.casefold() for name in self._by_id)
        self._by_caseless = {
            name.casefold(): own
            for name, own in self._by_id.items()
            if counts[name.casefold()] == 1
        }
        self._named_caseless = {name.casefold(): name for name in sorted(self.named)}
        self._copied: set[tuple[str, str]] = set()

    def find(self, name: str) -> Owner | None:
        """Return the element with this id. Capitals count only where they tell two ids apart."""
        return self._by_id.get(name) or self._by_caseless.get(name.casefold())

    def sized(self) -> list[str]:
        """Return the ids of the elements that have a `p_kw` for readings to scale."""
        return [name for name, owner in self._by_id.items() if self.size(owner, "p_kw")]

    def profile(self, name: str) -> str:
        """Return a profile's name as the tables spell it, or "" if they do not use it."""
        return name if name in self.named else self._named_caseless.get(name.casefold(), "")

    def is_known(self, name: str) -> bool:
        return bool(self.find(name) or self.profile(name))

    def split(self, header: str) -> tuple[str, str]:
        """Return the id in a header such as `A import (kWh)`, and the rest of it."""
        if self.is_known(header):
            return header, ""
        unit = next(reversed(list(UNIT.finditer(header))), None)
        text = f"{header[: unit.start()]} {header[unit.end() :]}" if unit else header
        text, rest = text.strip(" _-:/,"), unit[1] if unit else ""
        ways = [(text, "")]
        for gap in re.finditer(r"[\s_:.(\[-]+", text[:200]):
            one, other = text[: gap.start()], text[gap.end() :]
            ways += [(one, other), (other, one)]
        for name, more in sorted(ways, key=lambda way: -len(way[0])):
            if self.is_known(name) and PLAIN.issuperset(words(more)):
                return name, f"{more} {rest}"
        return text, rest

    def cell(self, owner: Owner, column: str) -> Cell:
        cells = self.tables[owner.table].columns.get(column, [])
        return cells[owner.row] if owner.row < len(cells) else None

    def size(self, owner: Owner, column: str) -> float:
        return cell if isinstance(cell := self.cell(owner, column), float) else 0.0

    def follow(self, owner: Owner, column: str, profile: str | None) -> None:
        table = self.tables[owner.table]
        if profile is None and column not in table.columns:
            return
        if (owner.table, column) not in self._copied:
            table.columns[column] = table.cells(column)
            self._copied.add((owner.table, column))
        table.columns[column][owner.row] = profile

    def _texts(self, table: str, column: str) -> list[str]:
        return list(map(cell_text, self.tables.get(table, Table()).columns.get(column, [])))
