"""The results of `screen` and `reliability` for a whole utility."""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

from core.api.display import Card
from core.api.results.reliability import WithIndices
from core.api.results.result import Block, Result
from core.api.results.screen import ScreenResult
from core.api.results.tidy import Layout, Rows
from core.reliability_indices.result import Indices
from core.reports.sheet import Sheet, first_rows
from core.text import mark, tr
from core.utility import export, sheets
from core.utility.reliability import UtilityReliability
from core.utility.result import UtilityResult
from core.utility.screening import UtilityScreening

#: A terminal shows the top of each table; JSON and exports have every row.
MOST_GROUPS, MOST_OTHER_ROWS = 200, 20
GROUPS = {
    "groups": Rows(
        "groups",
        "name path status error kept feeders neighbours notes model buses buses_read seconds",
    )
}


def failures(found: UtilityResult) -> list[str]:
    failed = [f"{each.group.name}: {each.error}" for each in found.outcomes if each.error]
    return failed[:MOST_OTHER_ROWS]


def _by_group(layout: Layout) -> Layout:
    unchanged = ("summary", "notes", "not_screened")
    return GROUPS | {
        name: rows if name in unchanged else rows._replace(columns=f"group {rows.columns}")
        for name, rows in layout.items()
    }


class _OfUtility(Result, UtilityResult):
    def write_files(self) -> None:
        super().write_files()
        self.called.remarks = [*self.called.remarks, *failures(self)]
        if doubtful := sheets.imports_sheet(self).rows:
            text = mark("Groups whose import left doubts: {count}. --json and --export give them.")
            self.called.remarks.append(tr(text, count=len(doubtful)))

    def _write(self, paths: Mapping[str, str]) -> None:
        self.called.remarks = [*export.export(self, paths["export"]), *self.called.remarks]

    def _groups(self) -> Sheet:
        whole = sheets.groups_sheet(self)
        return replace(whole, headings=whole.headings[:-1], rows=[row[:-1] for row in whole.rows])

    def _blocks(self) -> list[Block]:
        ranked = (first_rows(each, MOST_OTHER_ROWS) for each in sheets.rankings(self) if each.rows)
        lines = "\n".join([*sheets.summary(self), *self.notes])
        return [first_rows(self._groups(), MOST_GROUPS), *ranked, lines]

    def _card(self) -> Card:
        figures = {"outcomes": len(self.outcomes), "finished": len(self.finished)}
        notes = [*sheets.summary(self), *self.notes]
        return Card(figures, [self._groups()], notes, name=self.name)


class UtilityScreenResult(_OfUtility, UtilityScreening):
    """As `ScreenResult`. Its tables have the column `group`, and `groups` has a row for each."""

    LAYOUT: ClassVar[Layout] = _by_group(ScreenResult.LAYOUT)


class UtilityReliabilityResult(_OfUtility, WithIndices, UtilityReliability):
    """As `ReliabilityResult`. Its tables have the column `group`, and `groups` a row for each."""

    LAYOUT: ClassVar[Layout] = _by_group(WithIndices.LAYOUT)

    def _indices(self) -> Indices | None:
        return self.indices(0) if self.finished else None

    def _card(self) -> Card:
        card = super()._card()
        return replace(card, figures=self._figures() | dict(card.figures))
