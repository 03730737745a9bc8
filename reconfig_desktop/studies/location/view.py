"""Fault location in the window."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from core.errors import InputError
from core.location.options import LocationOptions
from core.location.result import LocationResult
from core.monitor import Monitor
from core.network.faults import Faults
from core.operations.field import Place
from core.operations.intake import Request, suspecting, when_it_tripped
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
from reconfig_desktop.studies.present import PresentStudy
from reconfig_desktop.widgets.basic import column, label, panel, tip, with_role
from reconfig_desktop.widgets.form import OptionsForm
from reconfig_desktop.widgets.table import SheetTable

_GROUPS = {
    mark("The relay"): ("relay", "current", "kind", "tolerance", "fault_ohm"),
    mark("Fault indicators"): ("seen", "unseen"),
}
_HIDDEN = (
    "v_min", "v_max", "low_voltage_limits", "lv_min", "lv_max", "load_factor", "at", "reach_margin"
)  # fmt: skip


class LocationStudy(PresentStudy):
    """It starts from the present state as it was when the device tripped."""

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
        self.restore = with_role(QPushButton(tr("Restore around the suspect area")), "primary")
        self.restore.setToolTip(tip(tr("Every section in this list stays isolated.")))
        self.found = QPushButton(tr("The fault was found in this section…"))
        self.found.setToolTip(
            tip(tr("Choose its row first. The other sections are then restored."))
        )
        self.results = panel(column(self.verdict, self.table, self.restore, self.found))
        self.plots = [currents := CurrentPlot()]
        self.currents = currents
        self.restore.clicked.connect(lambda: self._restore(None))
        self.found.clicked.connect(lambda: self._restore(self._chosen))
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.state_changed.connect(self._enable)

    def standing(self) -> Present:
        return when_it_tripped(self.context.operations.room, self._relay)

    def state_text(self) -> str:
        own = suspecting(self.context.operations.room, self._relay)
        if own and not self.on_normal_state:
            return tr(
                "Present state, without the switching of incident {number}.", number=own.number
            )
        return super().state_text()

    def job(self) -> Job:
        if not self.form.value("relay"):
            raise InputError(tr("Click the device that tripped."))
        return partial(_locate, self.present, self.form.options())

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
        moved = self.present.state.closed != self.network.devices.closed
        moved[known([self._relay])] = True
        details = {"moved": moved, "faults": Faults()}
        if not found:
            return self.present_scene(caption=caption, **details)
        return self.present_scene(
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
    def _relay(self) -> str:
        """The id of the device that tripped, which the form may give by its branch."""
        devices = self.network.devices
        rows = self.network.known_devices(self.form.value("relay")[:1])
        return devices.id[rows[devices.protective[rows].argmax()]] if len(rows) else ""

    @property
    def _chosen(self) -> Place | None:
        """A place in the one section whose row is selected."""
        if not self.result or len(rows := self.table.selected_rows()) != 1:
            return None
        section = self.result.sections[rows[0]]
        if section.branches:
            return Place("branch", section.branches[0])
        return Place("bus", section.buses[0])

    def _set_indicator(self, name: str, chosen: str) -> None:
        for key in ("seen", "unseen"):
            others = (each for each in self.form.value(key) if each != name)
            self.form.set_value(key, (*others, *[name] * (key == chosen)))
        if self.form.value("relay"):
            self.run()

    def _enable(self) -> None:
        self.restore.setEnabled(bool(self.result and self.result.sections) and not self.running)
        self.found.setEnabled(self._chosen is not None and not self.running)

    def _restore(self, found: Place | None) -> None:
        result, network = self.result, self.network
        buses, branches = network.buses.ids(result.buses), network.branches.ids(result.branches)
        area = Faults(tuple(buses), tuple(branches), unconfirmed=True)
        self.make_order(Request(area, tripped=self._relay, found=found), {})


def _locate(present: Present, options: LocationOptions, monitor: Monitor) -> LocationResult:
    from core.location.study import solve

    return solve(present, options, monitor)


STUDY = LocationStudy
