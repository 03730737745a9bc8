"""Fault location in the window."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from core.errors import InputError
from core.location.options import LocationOptions
from core.location.result import LocationResult
from core.monitor import Monitor
from core.network.faults import Faults
from core.network.state import State
from core.outage.present import Present
from core.reports.location import sections_sheet, summary
from core.reports.sheet import Sheet
from core.text import mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.selection import Element
from reconfig_desktop.model.worker import Job
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.location.plot import CurrentPlot
from reconfig_desktop.studies.study import Study
from reconfig_desktop.widgets.basic import column, label, panel, row
from reconfig_desktop.widgets.form import OptionsForm
from reconfig_desktop.widgets.table import SheetTable

_GROUPS = {
    mark("The relay"): ("relay", "current", "kind", "tolerance", "fault_ohm"),
    mark("Fault indicators"): ("seen", "unseen"),
}
_HIDDEN = (
    "v_min", "v_max", "low_voltage_limits", "lv_min", "lv_max", "load_factor", "at", "reach_margin"
)  # fmt: skip


class LocationStudy(Study):
    """It starts from the control room's present state, with the tripped device closed."""

    title = mark("Fault location")
    verb = mark("Locate")
    position = 12

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self.form = OptionsForm(LocationOptions, _GROUPS, (*_HIDDEN, "seed", "time_limit", "lock"))
        self.verdict = label(role="strong", wrap=True)
        hint = tr("Click the device that tripped, enter its current, and press Locate (F5).")
        self.table = SheetTable(hint, self.selection)
        self.table.wrap_column(0)
        self.restore = QPushButton(tr("Restore for this section"))
        self.results = panel(column(self.verdict, self.table, row(None, self.restore)))
        self.plots = [currents := CurrentPlot()]
        self.currents = currents
        self.restore.clicked.connect(self._restore)
        self.state_changed.connect(self._enable)

    def job(self) -> Job:
        if not self.form.value("relay"):
            raise InputError(tr("Click the device that tripped."))
        return partial(_locate, self.context.operations.present, self.form.options())

    def show_result(self, result: LocationResult) -> None:
        def elements(at: int) -> list[Element]:
            found = result.sections[at]
            buses = [Element("bus", name) for name in found.buses]
            return [*(Element("branch", name) for name in found.branches), *buses]

        self.verdict.setText(summary(result))
        self.currents.set_result(result)
        self.table.set_sheet(sections_sheet(result), elements)
        if result.sections and self.context.canvas.tool is self:
            near = result.buses.copy()
            for ends in (result.network.branches.from_bus, result.network.branches.to_bus):
                near[ends[result.branches]] = True
            self.context.canvas.frame(near, near)

    def clear_result(self) -> None:
        self.verdict.clear()
        self.table.clear()
        self.currents.clear()

    def sheets(self) -> list[Sheet]:
        return [sections_sheet(self.result)]

    def scene(self) -> Scene:
        known, found = self.network.known_devices, self.result
        caption = tr("Click the device that tripped. Right-click a switch to enter its indicator.")
        details = {"state": self._before, "moved": known(self.form.value("relay"), opening=True)}
        if not found:
            return self.base_scene(caption=caption, **details)
        return self.base_scene(
            highlighted=found.branches,
            highlighted_buses=() if found.branches.any() else found.buses,
            next_device=known([found.split.device] if found.split else []),
            caption=tr("The fault can be in what is marked."),
            **details,
        )

    def click(self, hit: Hit) -> None:
        if hit.device is not None and not self.form.value("relay"):
            self.form.set_value("relay", (self.network.devices.id[hit.device],))

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if hit.device is not None:
            self.add_device_title(menu, hit.device)
            name = self.network.devices.id[hit.device]
            menu.addAction(tr("This device tripped"), lambda: self.form.set_value("relay", (name,)))
        elif hit.element and hit.element.kind == "branch":
            name = hit.element.id
        else:
            return
        for key, text in (
            ("seen", tr("Its indicator saw the fault")),
            ("unseen", tr("Its indicator did not")),
            ("", tr("It has no indicator")),
        ):
            menu.addAction(text, partial(self._set_indicator, name, key))

    @property
    def _before(self) -> State:
        return self.context.operations.present.state

    def _set_indicator(self, name: str, chosen: str) -> None:
        for key in ("seen", "unseen"):
            others = (each for each in self.form.value(key) if each != name)
            self.form.set_value(key, (*others, *[name] * (key == chosen)))
        if self.form.value("relay"):
            self.run()

    def _enable(self) -> None:
        self.restore.setEnabled(bool(self.result and self.result.sections))

    def _restore(self) -> None:
        found = self.result.sections[next(iter(self.table.selected_rows()), 0)]
        faults = Faults(branches=found.branches[:1]) if found.branches else Faults(found.buses[:1])
        self.context.study_requested.emit("restoration", {"faults": faults})


def _locate(present: Present, options: LocationOptions, monitor: Monitor) -> LocationResult:
    from core.location.study import solve

    return solve(present, options, monitor)


STUDY = LocationStudy
