"""The result of `locate`."""

from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.present import NOTES, state_line
from core.api.results.result import Block, Result, notes_sheet
from core.api.results.tidy import MOVE, SECTION, Layout, Rows, listed
from core.location.moves import Move
from core.location.result import LocationResult
from core.location.sections import Section
from core.outage.present import Present
from core.reports import location as reports
from core.reports.sheet import Sheet


class LocateResult(Result, LocationResult):
    """Where a fault can be (`sections`), and what to do next to find it (`moves`)."""

    present: Present
    LAYOUT: ClassVar[Layout] = {
        "summary": Rows(
            "",
            "tripped tripped_sources inferred has_gone no_test cost_unit switch_device "
            "switch_remote switch_share_beyond model state seconds",
        ),
        "sections": Rows("sections", f"{SECTION} least_a most_a", "section"),
        "section_buses": Rows("sections.buses", "bus"),
        "section_branches": Rows("sections.branches", "branch"),
        "moves": Rows("moves", MOVE, "move"),
        "move_buses": Rows("moves.buses", "bus"),
        "move_branches": Rows("moves.branches", "branch"),
        **listed("bus", "buses"),
        **listed("branch", "branches"),
        **NOTES,
    }

    @property
    def sections(self) -> tuple[Section, ...]:
        """The suspect sections, each with its `buses`, its `branches` and its chance."""
        return self.area.sections

    @property
    def moves(self) -> tuple[Move, ...]:
        """What to do next, the best first."""
        return self.advice.moves

    def _json(self) -> dict[str, Any]:
        return super()._json() | {"state": self.present.name}

    def _blocks(self) -> list[Block]:
        return [*reports.located(self), state_line(self.present)]

    def _card(self) -> Card:
        figures = {"sections": len(self.sections), "moves": len(self.moves)}
        notes = [reports.summary(self.area), state_line(self.present)]
        return Card(figures, [reports.sections_sheet(self.area)], notes)

    def _sheets(self) -> list[Sheet]:
        blocks = self._blocks()
        return [*(each for each in blocks if isinstance(each, Sheet)), notes_sheet(blocks)]

    def _scene(self) -> dict[str, Any]:
        area, network = self.area, self.area.network
        tripped = network.device_rows(area.tripped, "")
        return {
            "network": network,
            "state": self.present.state.changed("closed", tripped, False),
            "tripped": tripped,
            "suspect": area.faults,
            "around": area.buses,
            "caption": reports.summary(area),
        }
