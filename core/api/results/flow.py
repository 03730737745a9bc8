"""The result of `flow`."""

import math
from typing import Any, ClassVar

from core.api.display import Card
from core.api.picture import limits_of
from core.api.results.present import PRESENT_TABLES, state_line
from core.api.results.result import Block, Result, notes_sheet
from core.api.results.tidy import VIOLATION, Layout, Rows, listed
from core.load_flow import study
from core.outage.present import Present
from core.reports import flow as reports
from core.reports.briefing import Briefing
from core.reports.sheet import Sheet


class FlowResult(Result, study.FlowResult):
    """Voltages, currents and losses.

    Attributes
    ----------
    loss_kw, v_min_pu
        The losses, and the lowest voltage of any supplied bus.
    cost
        The cost of the losses over the demand levels. With no levels, it is the kW lost.
    violations
        The limits that are broken. Each has `kind`, `element`, `value` and `limit`.
    feeders
        For each feeder: `name`, `i_a`, `customers`, `loading_pct` and `mv_min_pu`.
    """

    options: study.FlowOptions
    present: Present
    known: Briefing
    LAYOUT: ClassVar[Layout] = {
        "summary": Rows("", "loss_kw v_min_pu cost model state at seconds"),
        "buses": Rows(
            "buses",
            "id v_pu v_a_pu v_b_pu v_c_pu judged_pu "
            "ik_min_a ik_max_a ik_earth_min_a ik_earth_max_a",
        ),
        "branches": Rows("branches", "id i_a loading_pct i_a_a i_b_a i_c_a"),
        "feeders": Rows(
            "feeders", "name i_a customers loading_pct loading_branch mv_min_pu mv_min_bus"
        ),
        "violations": Rows("violations", VIOLATION),
        "regulators": Rows("regulators", "id branch ratio tap held"),
        "capacitors": Rows("capacitors", "id steps_on"),
        **listed("text", "warnings"),
        **PRESENT_TABLES,
    }

    @property
    def loss_kw(self) -> float:
        """The losses in the lines and the transformers."""
        return self.flow.loss_kw

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        for table, name in (("buses", "v_{}_pu"), ("branches", "i_{}_a")):
            names = {str(at): name.format(phase) for at, phase in enumerate("abc", 1)}
            for row in data[table]:
                row |= {names[phase]: value for phase, value in row.pop("phases", {}).items()}
        for row, rated_a in zip(data["branches"], self.network.rated_a.tolist(), strict=True):
            row["loading_pct"] = 100 * row["i_a"] / rated_a if math.isfinite(rated_a) else None
        return data

    def _state_line(self) -> str:
        return state_line(self.present) * (self.options.open is None)

    def _blocks(self) -> list[Block]:
        lines = [self._state_line(), reports.summary(self), *self.known.alarm_lines()]
        return [*reports.terminal_sheets(self), *self.known.snapshot_blocks(), *lines]

    def _card(self) -> Card:
        figures = {"loss_kw": self.loss_kw, "v_min_pu": self.v_min_pu}
        figures["violations"] = len(self.violations)
        notes = [self._state_line(), reports.summary(self)]
        return Card(figures, [reports.feeder_sheet(self)], notes, self.known.alarm_lines())

    def _sheets(self) -> list[Sheet]:
        network, flow = self.network, self.flow
        sheets = [reports.bus_sheet(network, flow), reports.branch_sheet(network, flow)]
        sheets += [*reports.control_sheets(network, flow), *reports.fault_sheets(self)]
        return [*sheets, reports.feeder_sheet(self), notes_sheet(self._blocks())]

    def _scene(self) -> dict[str, Any]:
        return limits_of(self.options) | {
            "network": self.network,
            "state": self.solved_state,
            "flow": self.flow,
            "colour": "voltage",
            "caption": self._state_line(),
        }
