"""The result of `drill`."""

from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.result import Block, Result
from core.api.results.tidy import Layout, Rows
from core.formats import drill_call
from core.reports.drill import banner, currents_sheet, status_sheets
from core.reports.painters import painter
from core.text import tr

MOST_OVERLOADS = 5


class DrillResult(Result, drill_call.DrillResult):
    """A training drill as it stands.

    Attributes
    ----------
    drill
        The drill itself, which can be played on with `operate`, `wait` and `follow_adviser`.
    score
        Its mark from 0 to 100, as it now stands.
    """

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows(
            "",
            "title time minute crews ended complete customers_off score customer_minutes "
            "best_customer_minutes",
        ),
        "messages": Rows("messages", "minute kind text alarm ids"),
        "jobs": Rows("jobs", "action incident crew text expected_minute"),
        "actions": Rows("actions", "number minute text"),
        "currents": Rows("currents", "id i_a"),
        "unsafe_actions": Rows("unsafe_actions", "action minute kind id text cap"),
        "decisions": Rows("decisions", "action minute text best customer_minutes"),
        "best_play": Rows("best_play", "minute text"),
        "events": Rows("events", "kind id minute repair_minutes"),
    }

    @property
    def score(self) -> float:
        """The mark from 0 to 100, for the drill as it now stands."""
        return self.report.found.score

    @property
    def _is_being_played(self) -> bool:
        return not (self.is_marked or self.called.given.out)

    def _json(self) -> dict[str, Any]:
        data, out = super()._json(), self.called.given.out
        if self._is_being_played:
            data["currents"] = [{"id": name, "i_a": i_a} for name, i_a in self.drill.currents()]
            data["overloads"] = self.drill.overloads
        return data | ({"out": out} if out else {})

    def _content(self, keyword: str, path: str) -> bytes:
        return painter("export").report_bytes(path, self.report)

    def _drill_mark(self) -> list[str]:
        return [banner(self.drill)]

    def _blocks(self) -> list[Block]:
        drill, out = self.drill, self.called.given.out
        blocks: list[Block] = []
        if self.is_marked:
            blocks += self.report.sheets()
            blocks += [tr("--finish ends it, and gives the debrief.")] * (
                not self.report.found.ended
            )
        else:
            blocks += [drill.scenario.briefing] * (not drill.acts and not drill.minute)
            blocks += status_sheets(drill, drill.messages[self.known :])
        if self._is_being_played:
            blocks += [currents_sheet(currents)] if (currents := drill.currents()) else []
            blocks += [tr("ALARM: {text}", text=text) for text in drill.overloads[:MOST_OVERLOADS]]
        if hint := self.extra.get("hint"):
            blocks.append(tr("The adviser: {text}", text=hint))
        return [*blocks, tr("Saved {path}", path=out) if out else ""]

    def _card(self) -> Card:
        drill = self.drill
        figures = {"drill.minute": drill.minute, "drill.customers_off": drill.customers_off}
        if self.is_marked:
            return Card(figures | {"score": self.score}, [self.report.summary_sheet()])
        return Card(figures, status_sheets(drill, drill.messages[-5:]), name=drill.network.name)

    def _scene(self) -> dict[str, Any]:
        """The control room's own record, which tells nothing that is hidden."""
        return {"network": self.drill.room.network, "state": self.drill.room.state}
