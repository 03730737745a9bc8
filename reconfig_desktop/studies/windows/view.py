"""The tab that finds windows for planned work."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QPushButton

from core.errors import InputError
from core.monitor import Monitor
from core.network.faults import Faults
from core.operations.field import Place, as_faults
from core.operations.intake import Request
from core.reports.sheet import Sheet
from core.reports.spreadsheet import write_sheets
from core.reports.windows import sheets, verdict, windows_sheet
from core.restoration.problem import RestorationProblem
from core.text import joined, listing, mark, tr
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
from reconfig_desktop.studies.shift.job_form import JobForm
from reconfig_desktop.studies.windows.chosen import ChosenWindow
from reconfig_desktop.studies.windows.when import EDITED, WhenPicker
from reconfig_desktop.widgets.basic import column, label, panel, row
from reconfig_desktop.widgets.form import LIMITS, OptionsForm
from reconfig_desktop.widgets.table import SheetTable

_GROUPS = {
    mark("Time"): ("days", "repair_hours", "crews"),
    mark("Limits"): LIMITS["Limits"],
    SWITCHING: (
        "islands",
        "max_operations",
        "cold_load",
        "break_before_make",
        "max_angle",
        "remote_minutes",
        "manual_minutes",
    ),
}
_HIDDEN = (
    *("unserved_rate", "shed_rate", "switch_cost", "demand_response", "make_before_break"),
    *("island_reserve", "plan_on", *EDITED),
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
        self.when = WhenPicker(self.form)
        title = label(tr("Work on"), "section")
        self.inputs = panel(column(title, self.taken_out, self.when, margin=4))
        self.verdict, self.notes = label(role="strong", wrap=True), label(role="muted", wrap=True)
        hint = tr("Click what to take out, choose the first day, and press Find windows (F5).")
        self.table, self.chosen = SheetTable(hint, sortable=False), ChosenWindow(self.selection)
        self.table.give_way(tr("Operations"), tr("No."), tr("Best start"), tr("Whole job (h)"))
        self.plan = QPushButton(tr("Make the order for this window"))
        self.keep = QPushButton(tr("Keep as a job…"))
        self.keep.setToolTip(tr("Keep this work on the board until its day."))
        buttons = row(None, self.plan, self.keep)
        self.results = panel(column(self.verdict, self.notes, self.table, self.chosen, buttons))
        self.load = HoursPlot(tr("Load affected"), tr("Load (kVA)"), tr("Windows"), hint)
        self.plots = [self.load]
        self.table.row_chosen.connect(self._choose)
        self.load.picked.connect(self._pick)
        self.chosen.export.clicked.connect(self._export_list)
        self.plan.clicked.connect(self._plan)
        self.keep.clicked.connect(self._keep)
        self.state_changed.connect(self._offer)

    def reset(self) -> None:
        self._set_work([])
        super().reset()
        self.when.show_values()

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
        if self.network.profiles is None:
            raise InputError(tr("Windows need profiles. Use File > Import profiles."))
        problem = RestorationProblem(self.present, self._faults)
        return partial(_find, problem, self.form.options(at=self.when.at))

    def show_result(self, result: WindowsResult) -> None:
        self.verdict.setText(verdict(result))
        self.notes.setText(joined(result.notes))
        self.table.set_sheet(windows_sheet(result), hint=tr("No window was found."))
        spans = [window.rows for window in result.choices]
        self.load.set_curves(result.period, [Curve("", result.moved_kva)], spans)
        self.table.select_rows([0] if result.choices else [])
        self._choose()

    def clear_result(self) -> None:
        self.verdict.clear()
        self.notes.clear()
        self.chosen.clear()
        self.table.clear()
        self.load.clear()

    def sheets(self) -> list[Sheet]:
        window = self._window
        return sheets(self.result, window, self.chosen.start_minute if window else None)

    def scene(self) -> Scene:
        scene = partial(
            self.present_scene, faults=self._faults, work=self._faults, locked=self.locked_rows()
        )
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
        return self.result.choices[rows[0]] if self.result and self.result.choices else None

    def _choose(self) -> None:
        if window := self._window:
            self.chosen.show_window(self.result, window)
            self.load.set_row(
                int(self.result.period.edges_minutes.searchsorted(window.best_minute))
            )
        self.scene_changed.emit()

    def _pick(self, row: int) -> None:
        """Choose the window that a click on the plot falls in."""
        for index, window in enumerate(self.result.choices if self.result else ()):
            if row in range(*window.rows):
                self.table.select_rows([index])
                self._choose()
                return

    def _export_list(self) -> None:
        sheet = self.chosen.sheet

        def job(path: Path) -> Callable[[], None]:
            return partial(write_sheets, path, [sheet])

        formats = {end: name for end, name in self.export_formats.items() if end != ".json"}
        self.context.export_requested.emit(sheet.title, formats, job)

    def _set_work(self, places: list[Place]) -> None:
        self._work = [place for place in places if place.is_in(self.network)]
        names = listing(Element(*place).title for place in self._work)
        self.taken_out.setText(names or tr("Nothing yet. Click the diagram."))

    def _offer(self) -> None:
        for button in (self.plan, self.keep):
            button.setEnabled(self._window is not None)

    def _values(self) -> dict[str, Any]:
        """Return the parameters for the chosen window."""
        at = self.result.period.time_at(self.chosen.start_minute)
        names = (*self.form.editors, *self.form.save_state())
        return {name: self.form.value(name) for name in names} | {"at": at}

    def _plan(self) -> None:
        if self._window:
            self.make_order(Request(self._faults, planned=True), self._values())

    def _keep(self) -> None:
        if self._window:
            JobForm(self.results, self.context, self._work, self._values()).open()


def _find(problem: RestorationProblem, options: WindowOptions, monitor: Monitor) -> WindowsResult:
    from core.work_windows.study import solve

    return solve(problem, options, monitor)


STUDY = WindowsStudy
