"""The result of `windows`."""

from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.present import NOTES, PRESENT_TABLES, state_line
from core.api.results.restore import plan_scene
from core.api.results.result import Block, Result
from core.api.results.tidy import Layout, Rows
from core.outage.present import Present
from core.reports import windows as reports
from core.reports.briefing import Briefing
from core.reports.sheet import Sheet, first_rows
from core.work_windows import result

#: A terminal shows the top of the list to notify; JSON and exports have every row.
MOST_ROWS = 20
_MOMENTS = ("first_step", "first_off", "permit", "work_end", "last_back", "last_step")


class WindowsResult(Result, result.WindowsResult):
    """When planned work does the least harm.

    Attributes
    ----------
    windows
        The times at which nobody else goes off. Each has `start`, `last_start` and `end`.
    least_harmful
        If there is no such time, those at which the fewest go off, with `customers_off`.
    chosen
        The one that `window=` named, whose customers are listed to be notified.
    """

    chosen: result.Window | None
    present: Present
    known: Briefing
    LAYOUT: ClassVar[Layout] = {
        "summary": Rows("", "zone_kva model state seconds"),
        "windows": Rows(
            "windows",
            "least_harmful start last_start end hours best_start job_minutes customers_off "
            "customer_minutes energy_not_supplied_kwh operations interrupted_customers "
            "open_branches open_devices "
            + " ".join(f"times_{name}_minute times_{name}_time" for name in _MOMENTS),
            "window",
        ),
        "unserved_buses": Rows("windows.unserved_buses", "bus"),
        "dispatch": Rows("windows.dispatch", "generator p_kw q_kvar grid_forming"),
        "to_notify": Rows(
            "to_notify", "kind id feeder customers priority brief off_minute back_minute off back"
        ),
        **NOTES,
        **PRESENT_TABLES,
    }

    def _to_notify(self) -> list[Any]:
        return self.to_notify(self.chosen) if self.chosen else []

    def _json(self) -> dict[str, Any]:
        own = {"to_notify": self._to_notify(), "state": self.present.name}
        return super()._json() | own | dict(self.present.briefing)

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        rows = data["windows"] + data.pop("least_harmful")
        return data | {"windows": [row | {"least_harmful": not self.windows} for row in rows]}

    def _blocks(self) -> list[Block]:
        tables = []
        if self.chosen:
            tables = [reports.windows_sheet(self), reports.times_sheet(self.times(self.chosen))]
        if rows := self._to_notify():
            tables.append(first_rows(reports.notify_sheet(rows), MOST_ROWS))
        lines = [state_line(self.present), reports.summary(self), *self.known.alarm_lines()]
        return [*self.known.snapshot_blocks(), *tables, *lines]

    def _card(self) -> Card:
        figures = {"windows": len(self.windows), "least_harmful": len(self.least_harmful)}
        notes = [state_line(self.present), reports.summary(self)]
        return Card(figures, [reports.windows_sheet(self)], notes, self.known.alarm_lines())

    def _sheets(self) -> list[Sheet]:
        return reports.sheets(self, self.chosen)

    def _scene(self) -> dict[str, Any]:
        scene = plan_scene(self.outage, self.chosen.plan) if self.chosen else {}
        return scene | {"caption": reports.verdict(self)}
