"""Remote control in the window: which devices, for what gain, and where to add a switch."""

from PySide6.QtWidgets import QPushButton

from core.reliability_indices.automation.options import AutomationOptions
from core.reliability_indices.automation.result import AutomationResult, Place, Solution
from core.reports import reliability as reports
from core.reports.record import fitted_label
from core.reports.sheet import Sheet
from core.text import listing, mark, number, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.plots.scatter import ScatterPlot
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.reliability.base import RatesStudy
from reconfig_desktop.widgets.basic import column, label, panel, row


class AutomationStudy(RatesStudy):
    title = mark("Automation")
    verb = mark("Choose")
    position = 17
    engine = "core.reliability_indices.automation"

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context, AutomationOptions, ("savings", "switching_minutes"))
        hint = tr("Press Choose (F5) for the manual devices that pay most as remote ones.")
        self.tables = self.add_tables(hint, tr("Best choices"), tr("By number"), tr("New switch"))
        for table in self.tables:
            table.give_way(tr("Devices"), tr("ENS (kWh)"), fitted_label(tr("ENS (kWh)")))
        self.verdict, self.detail = label(role="strong", wrap=True), label(wrap=True)
        self.adopt_button = QPushButton(tr("Put into the network"))
        box = column(self.verdict, self.tabs, self.detail, row(None, self.adopt_button))
        box.setStretch(1, 1)
        self.results = panel(box)
        self.curve = ScatterPlot(
            tr("Gain by number"), tr("Devices made remote"), tr("Gain (%)"), hint
        )
        self.curve.item.getAxis("bottom").names = number
        self.plots = [self.curve]
        self.curve.picked.connect(self._pick)
        self.adopt_button.clicked.connect(self._adopt)
        for signal in (self.tabs.currentChanged, *(table.row_chosen for table in self.tables)):
            signal.connect(lambda _: self.scene_changed.emit())
        self.scene_changed.connect(self._show_choice)

    @property
    def choice(self) -> Solution | Place | None:
        if self.result is None:
            return None
        tab = self.tabs.currentIndex()
        listed = (self.result.solutions, self.result.curve, self.result.places)[tab]
        rows = self.tables[tab].selected_rows()
        return listed[rows[0]] if rows and rows[0] < len(listed) else None

    def show_result(self, result: AutomationResult) -> None:
        self.verdict.setText(reports.automation_summary(result))
        hints = tr("No device is manual."), "", tr("No new switch would help.")
        for table, sheet, hint in zip(
            self.tables, reports.automation_tables(result), hints, strict=True
        ):
            table.set_sheet(sheet, hint=hint)
            table.select_rows(
                [len(sheet.rows) - 1 if table is self.tables[1] else 0] if sheet.rows else []
            )
        gains = [reports.gain_pct(result, each.indices) for each in result.curve]
        self.curve.set_points([len(each.devices) for each in result.curve], gains, joined=True)
        self.banner.say(
            " ".join(result.notes), "notice" if result.assumed or result.fitted else "info"
        )

    def clear_result(self) -> None:
        super().clear_result()
        self.verdict.clear()

    def sheets(self) -> list[Sheet]:
        return reports.automation_sheets(self.result)

    def scene(self) -> Scene:
        network, choice = self.network, self.choice
        if isinstance(choice, Place):
            return self.base_scene(
                highlighted=[network.branches.index[choice.branch]],
                highlighted_buses=[network.buses.index[choice.bus]],
                caption=tr("The new switch goes on the marked branch, at the ringed bus."),
            )
        if not (choice and choice.devices):
            return self.base_scene()
        rows = [network.devices.index[name] for name in choice.devices]
        caption = tr("The devices on the marked branches, at the ringed buses, become remote.")
        return self.base_scene(
            highlighted_buses=network.device_buses[rows],
            highlighted=network.devices.branch[rows],
            caption=caption,
        )

    def _show_choice(self) -> None:
        choice, text = self.choice, ""
        if isinstance(choice, Place):
            text = tr(
                "A new remote switch on {branch}, at bus {bus}.",
                branch=choice.branch,
                bus=choice.bus,
            )
        elif choice and choice.devices:
            text = tr("Make remote: {ids}.", ids=listing(choice.devices, 40))
        self.detail.setText(text)
        self.adopt_button.setEnabled(bool(text) and not self.is_adopted)
        self.curve.set_current(
            self.result.curve.index(choice) if choice and choice in self.result.curve else None
        )

    def _pick(self, point: int) -> None:
        self.tabs.setCurrentIndex(1)
        self.tables[1].select_rows([point])
        self.scene_changed.emit()

    def _adopt(self) -> None:
        if isinstance(choice := self.choice, Place):
            self.adopt(self.network.with_new_switch(choice.branch, choice.bus))
        elif choice:
            self.adopt(self.network.with_remote(choice.devices))
        self.banner.say(tr("The network now has this change, which Undo takes back."))
        self._show_choice()


STUDY = AutomationStudy
