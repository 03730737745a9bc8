"""The windows for planned work, in the window."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtWidgets import QPushButton

from core.errors import InputError
from core.monitor import Monitor
from core.network.faults import Faults
from core.operations.field import Place, as_faults
from core.operations.intake import Request
from core.outage.options import CREW_OPTIONS
from core.reports.sheet import Sheet
from core.reports.windows import summary, windows_sheet
from core.restoration.problem import RestorationProblem
from core.text import listing, mark, tr
from core.work_windows.options import WindowOptions
from core.work_windows.result import Window, WindowsResult
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.selection import Element
from reconfig_desktop.model.worker import Job
from reconfig_desktop.plots.hours import Curve, HoursPlot
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.groups import SWITCHING
from reconfig_desktop.studies.present import PresentStudy
from reconfig_desktop.widgets.basic import column, label, panel, row
from reconfig_desktop.widgets.form import LIMITS, OptionsForm
from reconfig_desktop.widgets.table import SheetTable

_GROUPS = {
    mark("Time"): ("at", "days", "repair_hours"),
    mark("Limits"): LIMITS["Limits"],
    SWITCHING: ("islands", "max_operations", "cold_load", "break_before_make", "max_angle"),
}
_HIDDEN = (
    *("unserved_rate", "shed_rate", "switch_cost", "demand_response", "make_before_break"),
    *("remote_minutes", "manual_minutes", "island_reserve", "plan_on", *CREW_OPTIONS),
)


class WindowsStudy(PresentStudy):
    title = mark("Work windows")
    verb = mark("Find windows")
    position = 14

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self._work: list[Place] = []
        self.form = OptionsForm(WindowOptions, _GROUPS, _HIDDEN, folded=[SWITCHING])
        self.taken_out = label(role="muted", wrap=True)
        self.inputs = panel(column(label(tr("Work on"), "section"), self.taken_out, margin=4))
        self.verdict = label(role="strong", wrap=True)
        hint = tr("Click what to take out, enter the first day, and press Find windows (F5).")
        self.table = SheetTable(hint)
        self.plan = QPushButton(tr("Make the order for this window"))
        self.results = panel(column(self.verdict, self.table, row(None, self.plan)))
        self.load = HoursPlot(tr("Load to move"), tr("Load (kVA)"), tr("Windows"), hint)
        self.plots = [self.load]
        self.table.row_chosen.connect(lambda _: self.scene_changed.emit())
        self.plan.clicked.connect(self._plan)
        self.state_changed.connect(lambda: self.plan.setEnabled(self._window is not None))

    def reset(self) -> None:
        self._set_work([])
        super().reset()

    def network_edited(self) -> None:
        self._set_work(self._work)
        super().network_edited()

    def click(self, hit: Hit) -> None:
        if hit.element and hit.element.kind != "device":
            place = Place(hit.element.kind, hit.element.id)
            others = [each for each in self._work if each != place]
            self._set_work(others if place in self._work else [*others, place])
            self.discard()
            self.edited.emit()

    def job(self) -> Job:
        if not self._work:
            raise InputError(tr("Click the buses and branches to take out."))
        if self.network.profiles is None or self.form.value("at") is None:
            raise InputError(tr("Windows need profiles, and a time to look from."))
        problem = RestorationProblem(self.present, self._faults)
        return partial(_find, problem, self.form.options())

    def show_result(self, result: WindowsResult) -> None:
        self.verdict.setText(summary(result))
        self.table.set_sheet(windows_sheet(result), hint=tr("No window was found."))
        spans = [window.rows for window in result.windows]
        self.load.set_curves(result.period, [Curve("", result.moved_kva)], spans)
        self.table.select_rows([0] if result.windows else [])

    def clear_result(self) -> None:
        self.verdict.clear()
        self.table.clear()
        self.load.clear()

    def sheets(self) -> list[Sheet]:
        return [windows_sheet(self.result)]

    def scene(self) -> Scene:
        scene = partial(self.present_scene, faults=self._faults, locked=self.locked_rows())
        if not (window := self._window):
            return scene(caption=tr("Click a bus or a branch to take it out, or to put it back."))
        state = window.plan.state
        changed = state.closed != self.present.state.closed
        caption = tr("As the network would stand during the work.")
        return scene(state=state, flow=window.plan.flow, changed=changed, caption=caption)

    def save_state(self) -> dict[str, Any]:
        return super().save_state() | {"work": [list(place) for place in self._work]}

    def load_state(self, state: Mapping[str, Any]) -> None:
        super().load_state(state)
        self._set_work([Place(*place) for place in state.get("work", ())])

    @property
    def _faults(self) -> Faults:
        return as_faults(self._work)

    @property
    def _window(self) -> Window | None:
        rows = self.table.selected_rows() or [0]
        return self.result.windows[rows[0]] if self.result and self.result.windows else None

    def _set_work(self, places: list[Place]) -> None:
        self._work = [place for place in places if place.is_in(self.network)]
        names = listing(Element(*place).title for place in self._work)
        self.taken_out.setText(names or tr("Nothing yet. Click the diagram."))

    def _plan(self) -> None:
        if window := self._window:
            names = (*self.form.editors, *self.form.save_state())
            values = {name: self.form.value(name) for name in names} | {"at": window.start}
            self.make_order(Request(self._faults, planned=True), values)


def _find(problem: RestorationProblem, options: WindowOptions, monitor: Monitor) -> WindowsResult:
    from core.work_windows.study import solve

    return solve(problem, options, monitor)


STUDY = WindowsStudy
