"""The power flow in the window."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QMenu, QTabWidget

from core.formats.load import load_network
from core.load_flow import study
from core.network.feeders import feeders_in
from core.network.profiles import shown
from core.network.state import State
from core.powerflow.flow import solve_flow
from core.powerflow.service_limits import apart_from_services
from core.reports import measurements
from core.reports.briefing import Briefing
from core.reports.flow import (
    branch_sheet,
    bus_sheet,
    control_sheets,
    fault_sheets,
    feeder_sheet,
    lowest_voltage,
)
from core.reports.sheet import Heading, Sheet
from core.text import listing, mark, money, number, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.selection import Element
from reconfig_desktop.model.worker import Job
from reconfig_desktop.plots.voltage import VoltagePlot
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.flow.measured import MeasuredTables
from reconfig_desktop.studies.present import PresentStudy
from reconfig_desktop.widgets.basic import Figures, column, panel, text_px
from reconfig_desktop.widgets.form import OptionsForm
from reconfig_desktop.widgets.table import SheetTable
from reconfig_desktop.widgets.time_bar import TimeBar

if TYPE_CHECKING:
    from core.measurements.allocation import Allocation


class FlowStudy(PresentStudy):
    title = mark("Power flow")
    verb = mark("Calculate")
    position = 12
    offers_normal_state = False

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self.form = OptionsForm(study.FlowOptions, hidden=("seed", "time_limit", "lock"))
        hint = tr("Press Calculate (F5) for the voltages, currents and losses.")
        self.figures = Figures()
        self.buses, self.branches, self.violations, self.controls, self.faults, self.feeders = (
            SheetTable(hint, self.selection) for _ in range(6)
        )
        self.violations.wrap_column(1)
        self.tabs = QTabWidget()
        self.measured = MeasuredTables(self.selection)
        self.tabs.setTabVisible(self.tabs.addTab(self.measured, tr("Measurements")), False)
        self.tabs.addTab(self.feeders, tr("Feeders"))
        self.tabs.addTab(self.buses, tr("Buses"))
        self.tabs.addTab(self.branches, tr("Branches"))
        self.tabs.addTab(self.violations, tr("Broken limits"))
        self.tabs.setTabVisible(self.tabs.addTab(self.controls, tr("Controls")), False)
        self.tabs.setTabVisible(self.tabs.addTab(self.faults, tr("Fault currents")), False)
        self.tabs.setCurrentWidget(self.feeders)
        self.results = panel(column(self.figures, self.tabs))
        self.view_bar = panel(column(time_bar := TimeBar()))
        self.time = time_bar
        self.time.setMinimumWidth(text_px(280))
        self.time.moved.connect(self._go_to_row)
        self.voltages = VoltagePlot(self.selection, hint)
        self.plots = [self.voltages]

    @staticmethod
    def warm_up() -> None:
        solve_flow(load_network("civanlar-16"))

    def come_to_front(self) -> None:
        """Run at once, since an operator wants the present flow with nothing to press."""
        if self.result is None:
            self.run()

    def job(self) -> Job:
        present, options = self.present, self.form.options()
        if not self.on_normal_state:
            briefing = Briefing.of(self.context.operations.room).to_json()
            present = replace(present, briefing=briefing)
        return lambda monitor: study.solve(present, options, monitor)

    def show_result(self, result: study.FlowResult) -> None:
        flow, broken = result.flow, result.violations
        self.figures.set_figures(
            [
                (tr("Losses"), tr("{power} kW", power=number(flow.loss_kw, 1))),
                *[(tr("Cost of losses"), money(result.cost))] * result.network.is_priced,
                (tr("Lowest voltage"), lowest_voltage(result.network, flow)),
            ]
        )
        buses, branches, violations, *_ = self.sheets()
        for table, sheets in (
            (self.controls, control_sheets(result.network, flow)),
            (self.faults, fault_sheets(result)),
        ):
            self.tabs.setTabVisible(self.tabs.indexOf(table), bool(sheets))
            for sheet in sheets:
                table.set_sheet(sheet, "bus" if table is self.faults else None)
        self._show_time(result.time)
        self._show_measured()
        heads = result.network.branches.ids(feeders_in(result.network).head)
        self.feeders.set_sheet(feeder_sheet(result), lambda row: [Element("branch", heads[row])])
        self.buses.set_sheet(buses, "bus")
        self.branches.set_sheet(branches, "branch")
        elements = [Element.violating(found.kind, found.element) for found in broken]
        self.violations.set_sheet(
            violations, lambda row: [elements[row]], tr("No limit is broken.")
        )
        if broken:
            main, services = apart_from_services(result.network, broken)
            text = tr(
                "Limits broken: {count}. The worst: {worst}.",
                count=len(broken),
                worst=[*main, *services][0],
            )
            self.banner.say(" ".join((text, *result.warnings)), "problem")
        elif result.warnings:
            self.banner.say(" ".join(result.warnings))
        limits = self.form.value("v_min"), self.form.value("v_max")
        self.voltages.set_profiles(result.network, {tr("Voltage"): flow.v_pu}, *limits, flow)

    def clear_result(self) -> None:
        self.figures.set_figures([])
        for view in self.tabs.findChildren(SheetTable):
            view.clear()
        self.voltages.clear()
        self._show_measured()

    def receive(self, request: Mapping[str, Any]) -> None:
        """With `measured`, solve the present state and show the snapshot's values."""
        if request.get("measured"):
            if self.on_normal_state:
                self.use_normal_state(False)
            if self.result is None:
                self.run()
            self.tabs.setCurrentWidget(self.measured)

    @property
    def _allocation(self) -> "Allocation | None":
        return self.context.operations.room.allocation if self.loaded.measured else None

    def _show_measured(self) -> None:
        allocation = self._allocation
        self.tabs.setTabVisible(self.tabs.indexOf(self.measured), allocation is not None)
        if allocation:
            self.measured.show_allocation(self.context.operations.room, allocation)

    def reset(self) -> None:
        super().reset()
        self._show_time(None)

    def network_edited(self) -> None:
        super().network_edited()
        self._show_time(None)

    def _show_time(self, time: str | None) -> None:
        self.time.setVisible(self.network.profiles is not None)
        if (profiles := self.network.profiles) and not self.time.slider.isSliderDown():
            row = int(profiles.period(time, 0).rows[0]) if time else 0
            self.time.set_rows(len(profiles), lambda row: shown(profiles.time_text(row)), row)
            if not time:
                self.time.time.setText(tr("No time"))

    def _go_to_row(self, row: int) -> None:
        if profiles := self.network.profiles:
            self.form.set_value("at", profiles.time_text(row))
            self.run()

    def sheets(self) -> list[Sheet]:
        network, flow = self.result.network, self.result.flow
        rows = [
            (Element.violating(found.kind, found.element).title, str(found))
            for found in self.result.violations
        ]
        broken = Sheet(tr("Broken limits"), [Heading(tr("Element")), Heading(tr("Limit"))], rows)
        controls = [
            *control_sheets(network, flow),
            *fault_sheets(self.result),
            feeder_sheet(self.result),
            *(measurements.sheets(allocation) if (allocation := self._allocation) else ()),
        ]
        return [bus_sheet(network, flow), branch_sheet(network, flow), broken, *controls]

    def scene(self) -> Scene:
        state, flow = self._state(), self.result.flow if self.result else None
        changed = state.closed != self.present.state.closed
        caption = tr("Right-click a switch to see the flow with it opened or closed.")
        return self.present_scene(state=state, flow=flow, changed=changed, caption=caption)

    def state_text(self) -> str:
        if (names := self.form.value("open")) is None:
            return super().state_text()
        return tr("A what-if, with only these open: {ids}.", ids=listing(names, 6) or tr("nothing"))

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if (row := hit.device) is not None:
            self.add_device_title(menu, row)
            state = self._state()
            text = tr("Open this switch") if state.closed[row] else tr("Close this switch")
            closed = state.changed("closed", row, not state.closed[row]).closed
            menu.addAction(text, lambda: self._solve(tuple(self.network.devices.ids(~closed))))
        if self.form.value("open") is not None:
            menu.addAction(tr("End the what-if"), lambda: self._solve(None))

    def _solve(self, open_branches: tuple[str, ...] | None) -> None:
        self.form.set_value("open", open_branches)
        self.run()

    def _state(self) -> State:
        state = self.present.state
        if (names := self.form.value("open")) is None:
            return state
        rows = self.network.known_devices(names, opening=True)
        return state.changed("closed", slice(None), True).changed("closed", rows, False)


STUDY = FlowStudy
