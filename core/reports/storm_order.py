"""A storm's order as a document on the utility's form."""

from dataclasses import dataclass
from typing import Any

from core.reports.sheet import Heading, Sheet
from core.reports.storm_clock import StormClock
from core.reports.storm_crews import crew_names, crew_sheets, moves_sheet, repairs_sheet
from core.reports.storm_figures import figures, savings_sheet, sorted_notes, summary_rows
from core.reports.storm_incident import StormInHandDocument
from core.reports.storm_times import (
    buses_sheet,
    notices,
    priority_sheet,
    public_sheet,
    transformers_sheet,
)
from core.storms.result import StormResult
from core.switching.form.template import USUAL, Template
from core.switching.writing.wording import lines
from core.text import joined, number, tr

#: A printed list to publish names this many places in each row.
MOST_PRINTED_PLACES = 12


@dataclass(frozen=True, eq=False, kw_only=True)
class StormDocument(StormInHandDocument):
    """A storm's order, with the schedule's figures on its cover and its repairs as annexes."""

    result: StormResult
    clock: StormClock

    @classmethod
    def of(
        cls, result: StormResult, clock: StormClock, form: Template = USUAL, reference: str = ""
    ) -> "StormDocument":
        return cls(
            result.outage,
            result.at(result.end_minute).state,
            result.order,
            result.options,
            result.problem.faults,
            purpose=tr("To repair the storm's damage. Each zone has its own permit."),
            notes=sorted_notes(result)[0],
            form=form,
            reference=reference,
            crew_names=crew_names(result),
            due={line.number - 1: clock.short(line.step.minute) for line in lines(result.order)},
            summary=figures(result, clock)[:3],
            result=result,
            clock=clock,
        )

    def outcome(self) -> list[tuple[str, str]]:
        return [row for row in summary_rows(self.result, self.clock) if row not in self.summary]

    def basis(self) -> str:
        low, high = number(self.options.v_min, 3), number(self.options.v_max, 3)
        steps = tr(
            "Each step was checked by an AC power flow at its own minute, against the ratings and "
            "a voltage of {low} to {high} pu.",
            low=low,
            high=high,
        )
        return joined([steps, *sorted_notes(self.result)[1]])

    def annexes(self, on_paper: bool = False) -> list[Sheet]:
        """Return the annexes. Paper has no room for the time of each transformer and bus."""
        result, clock = self.result, self.clock
        most = {"most_places": MOST_PRINTED_PLACES} if on_paper else {}
        sheets = [
            repairs_sheet(result, clock),
            moves_sheet(result, clock),
            priority_sheet(result, clock),
            public_sheet(notices(result, clock), clock.full, **most),
            savings_sheet(result),
        ]
        if not on_paper:
            sheets += [transformers_sheet(result, clock), buses_sheet(result, clock)]
        return [sheet for sheet in sheets if sheet.rows] + super().annexes(on_paper)

    def _crew_sheets(self) -> list[Sheet]:
        """Return each crew's sheet, with its journeys and repairs as well as its steps."""
        return list(crew_sheets(self.result, self.clock, self.form.wording))

    def head_sheet(self) -> Sheet:
        """Return what must go with a crew's sheet that is handed out alone."""
        rows = [(tr("Order number"), self.number), (tr("Kind"), self.kind)]
        rows += [(tr("Warning"), text) for text in self.warnings]
        return Sheet(tr("Order"), [Heading(tr("Item")), Heading(tr("Value"))], rows)

    def to_json(self) -> dict[str, Any]:
        issued = self.issued.isoformat(timespec="seconds")
        head = {"number": self.number, "issued": issued, "network": self.network.name}
        return head | self.result.to_json()
