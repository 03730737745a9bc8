"""The result of `storm`."""

from dataclasses import replace
from textwrap import fill
from typing import Any, ClassVar

import numpy as np

from core.api.display import Card
from core.api.results.present import NOTES, PRESENT_TABLES, state_line
from core.api.results.result import Block, Result, adopted
from core.api.results.step import Step, public_steps
from core.api.results.tidy import STEP, Layout, Rows, listed
from core.reports import storm_crews, storm_figures, storm_times
from core.reports.order import steps_text
from core.reports.painters import painter
from core.reports.sheet import first_rows
from core.reports.storm import StormReport
from core.switching.writing.wording import lines
from core.text import joined, mark, number, tr

#: A terminal shows this many rows of a table, and names this many places in one.
MOST_ROWS, MOST_PLACES = 50, 4
_BACK = "id minute time customers priority"


class StormResult(Result, StormReport):
    """The schedule after a storm.

    Attributes
    ----------
    repairs
        Each has `id`, `crew`, `start_minute` and `end_minute`.
    steps
        The one switching order of the whole schedule.
    customer_minutes, end_minute
        The sum of all customers' time without supply, and the minute at which all is done.
    """

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows(
            "",
            "customer_minutes weighted_customer_minutes end_minute start estimate lower_bound gap "
            "model state for_switching seconds",
        ),
        "repairs": Rows("repairs", "id crew crew_name start_minute end_minute zone"),
        "restoration": Rows("restoration", "bus minute time off_minutes"),
        "transformers": Rows("transformers", _BACK),
        "priority_customers": Rows("priority_customers", _BACK),
        "to_publish": Rows("to_publish", "area customers off_from back_by places"),
        "steps": Rows("steps", STEP, "number"),
        "curve": Rows("curve", "minute customers_off kva_off"),
        "crews": Rows("crews", "name", "crew"),
        "work": Rows("crews.work", "kind start_minute end_minute bus id from_bus"),
        "generator_moves": Rows(
            "generator_moves",
            "generator from_bus bus leave_minute arrive_minute start_minute end_minute customers "
            "load_kva",
        ),
        "savings": Rows("savings", "kind like customer_minutes weighted_minutes end_minutes"),
        **listed("device", "tripped_devices"),
        **listed("text", "warnings", "remarks"),
        **NOTES,
        **PRESENT_TABLES,
    }

    @property
    def steps(self) -> tuple[Step, ...]:
        """The one switching order of the whole schedule."""
        return public_steps(self.order.steps)

    def _content(self, keyword: str, path: str) -> bytes:
        if keyword == "export_public":
            files = painter("export")
            return files.tables_bytes(path, files.Tables(*self.to_publish()))
        return adopted(StormReport, self, form=self.called.form(to_print=True)).as_file(path)

    def _warnings(self) -> list[str]:
        return [tr("Warning: {text}", text=text) for text in storm_figures.warnings_of(self)]

    def _blocks(self) -> list[Block]:
        clock, briefing = self.clock, self.briefing
        sheets = [
            storm_figures.summary_sheet(self, clock),
            storm_crews.repairs_sheet(self, clock),
            storm_crews.moves_sheet(self, clock),
            storm_times.priority_sheet(self, clock),
            storm_times.public_sheet(self.notices, clock.short, MOST_PLACES),
            storm_figures.savings_sheet(self),
        ]
        return [
            *([*briefing.alarm_lines(), *briefing.snapshot_blocks()] if briefing else []),
            joined([state_line(self.problem.present), *self.remarks], "\n"),
            *(first_rows(sheet, MOST_ROWS) for sheet in sheets if sheet.rows),
            fill(storm_figures.comparison(self), 100),
            *self._order_blocks(),
            "\n".join(self._warnings()),
        ]

    def _order_blocks(self) -> list[Block]:
        if not self.called.given.steps:
            text = mark(
                "Steps in the order: {count}. Add --steps to see them, or --export to write them."
            )
            return [tr(text, count=number(len(lines(self.order))))]
        names, wording = storm_crews.crew_names(self), self.form.wording
        return [
            steps_text(self.network, self.order, tr("Switching order"), wording, names),
            *(
                replace(each, headings=each.headings[:-2], rows=[row[:-2] for row in each.rows])
                for each in storm_crews.crew_sheets(self, self.clock, wording)
            ),
        ]

    def _card(self) -> Card:
        figures = {"repairs": len(self.repairs), "customer_minutes": self.customer_minutes}
        figures["end_minute"] = self.end_minute
        alerts = self.briefing.alarm_lines() if self.briefing else []
        alerts += [
            tr("NOT FOR SWITCHING: this order ignores the present state and its tags.")
        ] * self.problem.present.as_built
        notes = [state_line(self.problem.present), *self._warnings(), *self.remarks]
        return Card(figures, [storm_crews.repairs_sheet(self, self.clock)], notes, alerts)

    def _scene(self) -> dict[str, Any]:
        off_hours = np.where(self.off_minutes > 0, self.off_minutes / 60, np.nan)
        heat = {"label": tr("Hours without supply"), "buses": off_hours, "decimals": 1}
        return {"network": self.network, "faults": self.problem.faults, "heat": heat}
