"""The result of `screen`."""

from typing import Any, ClassVar

import numpy as np

from core.api.display import Card
from core.api.results.present import NOTES
from core.api.results.result import Block, Result
from core.api.results.tidy import Layout, Rows, listed
from core.reports import screening as reports
from core.reports.sheet import Sheet, first_rows
from core.screening import maps
from core.screening.ranking import Bottleneck
from core.screening.result import ScreeningResult
from core.text import tr

#: A terminal shows the top of each ranking; JSON and exports have every row.
MOST_FAULTS, MOST_OTHER_ROWS = 200, 20


class ScreenResult(Result, ScreeningResult):
    """What every single fault leaves dark. The table `faults` has a row for each."""

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows("", "load_factor model state seconds"),
        "faults": Rows(
            "faults", "id faulted_kva affected_kva unserved_kva shed_kw cost operations error"
        ),
        "bottlenecks": Rows(
            "bottlenecks", "kind id faults blocked_kva worst_fault worst_kva limit needed unit"
        ),
        "contracts": Rows("contracts", "bus p_kw faults saving restored_kva best_fault"),
        **listed("id", "not_screened"),
        **NOTES,
    }

    @property
    def totals(self) -> reports.Totals:
        """The counts of faults `screened`, `restored` in full and `blocked`, and `worst_kva`."""
        return reports.totals(self.surveys[0])

    @property
    def bottlenecks(self) -> list[Bottleneck]:
        """The limits that keep load dark, each with `kind`, `id` and `blocked_kva`."""
        return self.surveys[0].bottlenecks

    def _worst(self) -> Sheet:
        return reports.cases_sheet(self.surveys[0], reports.worst_first(self.surveys[0]))

    def _lines(self) -> list[str]:
        return [*map(reports.summary, self.surveys), *self.notes]

    def _blocks(self) -> list[Block]:
        survey = self.surveys[0]
        rankings = [reports.bottlenecks_sheet(survey), reports.contracts_sheet(survey)]
        if len(self.surveys) > 1:
            rankings.append(reports.comparison_sheet(self, reports.largest_changes(self)))
        tables = (first_rows(sheet, MOST_OTHER_ROWS) for sheet in rankings if sheet.rows)
        return [first_rows(self._worst(), MOST_FAULTS), *tables, "\n".join(self._lines())]

    def _card(self) -> Card:
        totals = vars(self.totals)
        figures = {f"totals.{n}": totals[n] for n in ("screened", "restored", "worst_kva")}
        return Card(figures, [self._worst()], self._lines())

    def _sheets(self) -> list[Sheet]:
        return reports.sheets(self)

    def _scene(self) -> dict[str, Any]:
        by_case = {case: found.unserved_kva for case, found in self.surveys[0].outcomes.items()}
        values = maps.by_fault(self, by_case)
        if (table := "branches" if self.options.faults == "branches" else "buses") == "buses":
            values[self.network.sources.bus] = np.nan  # Its fault would flatten the scale.
        return {"heat": {"label": tr("Unserved after a fault here (kVA)"), table: values}}
