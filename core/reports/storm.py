"""A storm's result with its clock: what the command, the window and Python all give."""

from dataclasses import dataclass, fields, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from core.files import check_ending, write_atomic
from core.operations.storm_order import StormInHand
from core.reports.briefing import Briefing
from core.reports.order_document import OrderDocument
from core.reports.painters import painter
from core.reports.sheet import Sheet
from core.reports.storm_clock import StormClock
from core.reports.storm_order import StormDocument
from core.reports.storm_times import Notice, notices, public_sheet
from core.storms.problem import Crew
from core.storms.result import StormResult
from core.switching.form.template import USUAL, Template
from core.text import tr

ENDINGS = (".pdf", ".xlsx", ".csv", ".json")

#: The document takes these fields from an incident's own.
_ISSUED = ("reference", "issued", "done", "progress", "incident", "fault_time", "supersedes")


@dataclass(frozen=True, eq=False, kw_only=True)
class StormReport(StormResult):
    clock: StormClock
    form: Template = USUAL
    reference: str = ""  # the number on the exported order
    briefing: Briefing | None = None  # what else the control room knew
    own_order: OrderDocument | None = None  # an incident's own order, with its number and its ticks
    remarks: tuple[str, ...] = ()  # on how the tables were read

    @classmethod
    def of(cls, result: StormResult, clock: StormClock, **more: Any) -> "StormReport":
        own = {item.name: getattr(result, item.name) for item in fields(StormResult)}
        return cls(**own, clock=clock, **more)

    @classmethod
    def in_hand(cls, order: StormInHand, clock: StormClock, **more: Any) -> "StormReport | None":
        """Return an incident's schedule, with its steps and crews numbered as in its order.

        There is none for an order that was read from a study file.
        """
        if not (result := order.storm_result):
            return None
        crews = {crew.name: crew for crew in result.crews}
        numbers = [0, *(order.crews.index(name) + 1 for name in crews)]
        renumbered = replace(
            result,
            order=order.plan.order,
            crews=tuple(crews.get(name, Crew(name)) for name in order.crews),
            repairs=tuple(replace(each, crew=numbers[each.crew]) for each in result.repairs),
            work=tuple(replace(each, crew=numbers[each.crew]) for each in result.work),
        )
        return cls.of(renumbered, clock, **more)

    @cached_property
    def notices(self) -> list[Notice]:
        return notices(self, self.clock)

    def to_json(self) -> dict[str, Any]:
        data, iso = super().to_json(), self.clock.iso
        for name in ("restoration", "transformers", "priority_customers"):
            times = {minute: iso(minute) for minute in {row["minute"] for row in data[name]}}
            data[name] = [row | {"time": times[row["minute"]]} for row in data[name]]
        public = [each.to_json(self.clock) for each in self.notices]
        return data | {"start": iso(0), "to_publish": public, "remarks": list(self.remarks)}

    def to_publish(self) -> tuple[str, str, datetime, list[Sheet]]:
        """Return the list for the public as a document: its title, subject, time and table."""
        about = tr("These times are estimates, and may change as the work goes on.")
        sheet = replace(public_sheet(self.notices, self.clock.full), title=self.network.name)
        return tr("When supply is expected back"), about, datetime.now().astimezone(), [sheet]

    def document(self) -> StormDocument:
        document = StormDocument.of(self, self.clock, self.form, self.reference)
        if self.own_order:
            document = replace(
                document, **{name: getattr(self.own_order, name) for name in _ISSUED}
            )
        alarms = self.briefing.alarms if self.briefing else ()
        alarms += (
            tuple(n for n in self.own_order.notes if n not in self.notes) if self.own_order else ()
        )
        return replace(document, notes=list(dict.fromkeys([*alarms, *document.notes])))

    def as_file(self, path: str | Path) -> bytes:
        """Return the order and its annexes in the format that the path's ending names."""
        suffix = check_ending(path, ENDINGS)
        document = self.document()
        writers = {".xlsx": document.as_xlsx, ".csv": document.as_csv, ".json": document.as_json}
        return writers[suffix]() if suffix in writers else painter("storm").storm_pdf(document)

    def export(self, path: str | Path) -> None:
        """Write a PDF, a workbook, a CSV file or JSON. On an error, any older file stays."""
        write_atomic(path, self.as_file(path))
