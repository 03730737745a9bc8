"""The reconfiguration study in the window."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from PySide6.QtWidgets import QMenu, QWidget

from core.errors import FlowError, InputError
from core.monitor import Progress
from core.network.model import Network
from core.network.state import State
from core.outage.present import Present
from core.powerflow.result import Flow
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.result import ReconfigurationResult, Solution
from core.reconfiguration.saved import from_saved, to_saved
from core.reports import reconfiguration as reports
from core.reports.order_document import OrderDocument
from core.reports.planning import cost_heading
from core.reports.sheet import Sheet
from core.text import mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.worker import Job
from reconfig_desktop.plots.convergence import ConvergencePlot
from reconfig_desktop.plots.voltage import VoltagePlot
from reconfig_desktop.printing.export import export_order
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.reconfiguration.level_bars import ShownLevel, StudiedLevels
from reconfig_desktop.studies.reconfiguration.levels_editor import LevelsDialog
from reconfig_desktop.studies.reconfiguration.plots import TradeoffPlot
from reconfig_desktop.studies.reconfiguration.results import ResultsPanel, rows_of
from reconfig_desktop.studies.study import Study
from reconfig_desktop.widgets.basic import panel, row
from reconfig_desktop.widgets.form import TIMED, OptionsForm

GROUPS = {
    mark("Time"): TIMED,
    mark("Limits"): ("v_min", "v_max", "load_factor", "lock", "max_operations", "ratings"),
    mark("Switching order"): ("break_before_make", "max_angle", "remote_minutes", "manual_minutes"),
}
#: An order is written unasked up to this many operations times buses. A longer one takes a while.
AUTOMATIC_ORDER_SIZE = 200_000


class ReconfigurationStudy(Study):
    title = mark("Reconfiguration")
    verb = mark("Optimise")
    position = 30
    ignores_snapshots = True
    export_formats: ClassVar = {".pdf": mark("PDF order"), **Study.export_formats}

    inputs: StudiedLevels
    result: ReconfigurationResult | None

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self.solution: Solution | None = None
        self.order: OrderDocument | None = None
        self._flows: dict[str, Flow | None] = {}
        self._loading: dict[str, Any] = {}  # A saved result, until it has been judged again.
        self.form = OptionsForm(
            ReconfigurationOptions, GROUPS, hidden=("level",), folded=("Switching order",)
        )
        self.inputs, self.shown = StudiedLevels(), ShownLevel()
        self.inputs.level.activated.connect(self._study_level)
        self.inputs.edit_button.clicked.connect(self._edit_levels)
        self.shown.level.currentIndexChanged.connect(self._show_level)
        self.shown.side.chosen.connect(self.scene_changed)
        # The shell shows and hides the outer panel, so the study is free to hide what is in it.
        self.view_bar = panel(row(self.shown))

        hint = tr("Press Optimise (F5) for the open points with the least cost of losses.")
        self.results = self.panel = ResultsPanel(self.selection, hint)
        self.panel.chosen.connect(self.choose)
        self.panel.levels.row_chosen.connect(self.shown.level.setCurrentIndex)
        self.panel.adopt_button.clicked.connect(lambda: self.document.guard(self._adopt))
        self.panel.order_button.clicked.connect(self._write_order)
        self.voltages = VoltagePlot(self.selection, tr("Before and after, at the level shown."))
        self.tradeoff = TradeoffPlot()
        self.tradeoff.picked.connect(self._choose_point)
        self.convergence = ConvergencePlot(tr("The best cost as the search goes."))
        self.plots = [self.voltages, self.tradeoff, self.convergence]
        #: The present state that the order starts from, and whether an incident held it back.
        self._start: tuple[Present, bool] | None = None
        self._ordered_on: Network | None = None  # with the tables' loads, unlike `_start`
        context.operations.changed.connect(self._follow_room)

    @staticmethod
    def warm_up() -> None:
        from core.reconfiguration.study import prepare

        prepare()

    def job(self) -> Job:
        from core.reconfiguration.study import solve

        network, options = self.network, self.form.options()
        return lambda monitor: solve(network, options, monitor)

    def reset(self) -> None:
        super().reset()
        self._list_levels()

    def network_edited(self) -> None:
        if self.form.value("level") not in (None, *self.network.levels.name):
            self.form.set_value("level", None)
        super().network_edited()
        self._list_levels()

    def options_edited(self, name: str) -> None:
        super().options_edited(name)
        if name in ("level", "") and self.document.is_open:
            self._list_levels()

    def show_progress(self, progress: Progress) -> None:
        self.convergence.add(progress)

    def show_result(self, result: ReconfigurationResult) -> None:
        self.panel.show_result(result)
        self.convergence.set_history(result.history, result.bounds, result.seconds)
        self.tradeoff.set_result(result)
        self.solution = None
        weakest = int(np.argmin(result.best.level_v_min_pu))
        self.shown.set_levels(result.problem.level_names, weakest)
        self.choose(result.best)

    def clear_result(self) -> None:
        self.solution, self.order, self._flows, self._loading = None, None, {}, {}
        self.context.worker.drop(self.panel)
        self.shown.hide()
        self.panel.clear()
        for plot in self.plots:
            plot.clear()

    def invalidate(self, reason: str) -> None:
        self.context.worker.drop(self.panel)
        self._loading, self.order = {}, None
        self.shown.hide()
        super().invalidate(reason)

    def choose(self, solution: Solution) -> None:
        """Show this topology on the diagram, in the plots and in the order."""
        if not (result := self.result):
            return
        self.solution = solution
        self.panel.show_solution(result, solution)
        self.tradeoff.set_current(next(iter(rows_of(solution, result.tradeoff)), None))
        self._say(result, solution)
        self.shown.side.set_value("after")
        self.shown.show()
        self._show_level()
        self._offer_order(solution)
        if not self._loading:
            self.edited.emit()

    def _offer_order(self, solution: Solution) -> None:
        """Withdraw the order, and make it again from the present state."""
        self.context.worker.drop(self.panel)
        operations = self.context.operations
        self.order, self._start = None, (present := operations.present, operations.is_under_way)
        self._ordered_on = operations.room.built
        moves = int((solution.closed != present.state.closed).sum())
        if operations.is_under_way:
            text = tr("An order to this topology is not safe until every incident is closed.")
            self.panel.show_no_order(text)
        elif not moves:
            self.panel.show_no_order(tr("No switch has to move."))
        elif moves * len(self.network.buses) <= AUTOMATIC_ORDER_SIZE:
            self._write_order()
        else:
            self.panel.show_no_order(tr("So long an order takes a while to check."), True)
        self.state_changed.emit()

    def scene(self) -> Scene:
        locked = self.locked_rows()
        if not (self.result and self.solution):
            return self.base_scene(locked=locked, caption=tr("Right-click a switch to lock it."))
        state = replace(
            State.normal(self.network), closed=self.result.problem.network.devices.closed
        )
        level = self.shown.level.currentText()
        moved = self.solution.closed != state.closed
        shown = self.base_scene(flow=self._flows.get(self.shown.side.value), locked=locked)
        if self.shown.side.value == "before":
            caption = tr("The normal state at level '{level}'.", level=level)
            return replace(
                shown, state=state, highlighted=self.network.devices.branch[moved], caption=caption
            )
        caption = tr("The chosen topology at level '{level}'.", level=level)
        state = replace(state, closed=self.solution.closed)
        return replace(shown, state=state, changed=moved, caption=caption)

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if hit.device is not None:
            self.add_lock_actions(menu, hit.device)

    def sheets(self) -> list[Sheet]:
        if not (self.result and self.solution):
            return []
        order = self._on_form(self.order).sheets() if self.order else []
        return [*order, *reports.sheets(self.result, self.solution)]

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"order": self.order and self.order.to_json()}

    def export_job(self, path: Path) -> Callable[[], None]:
        self._catch_up()
        if path.suffix.lower() != ".pdf":
            return super().export_job(path)
        if not self.order:
            raise InputError(tr("There is no order to export. {why}", why=self.panel.steps.hint))
        return partial(export_order, path, self._on_form(self.order))

    @property
    def can_print(self) -> bool:
        return self.can_export and self.order is not None

    def print_preview(self, parent: QWidget) -> None:
        from reconfig_desktop.printing.preview import preview_order

        try:
            self._catch_up()
        except InputError as error:
            self.banner.say(str(error), "problem")
            return
        if self.order:
            preview_order(parent, self._on_form(self.order))

    def save_state(self) -> dict[str, Any]:
        state = super().save_state() | self._loading
        if self.result and self.solution and not self.is_adopted:
            state |= {"result": to_saved(self.result), "chosen": list(self.solution.open_branches)}
        return state

    def load_state(self, state: Mapping[str, Any]) -> None:
        super().load_state(state)
        if "result" not in state:
            return

        def show(result: ReconfigurationResult) -> None:
            self.set_result(result)
            for solution in (*result.solutions[1:], *result.tradeoff):
                if list(solution.open_branches) == state.get("chosen"):
                    self.choose(solution)
            self._loading = {}

        network, options = self.network, self.form.options()
        self._loading = {"result": state["result"], "chosen": state.get("chosen")}
        self.start(lambda _: from_saved(network, options, state["result"]), show)

    def _say(self, result: ReconfigurationResult, solution: Solution) -> None:
        lines = [*result.notes, reports.bound_text(result)]
        if result.best.feasible and not solution.feasible:
            lines.insert(0, reports.broken_text(solution))
        self.banner.say(" ".join(filter(None, lines)), "info" if solution.feasible else "problem")

    def _choose_point(self, index: int) -> None:
        if self.result:
            self.panel.lists.setCurrentWidget(self.panel.tradeoff)
            self.choose(self.result.tradeoff[index])

    def _show_level(self) -> None:
        if not (self.result and self.solution):
            return
        problem, level = self.result.problem, self.shown.level.currentIndex()
        self._flows, profiles = {}, {}
        for side, closed, name in (
            ("before", problem.normal, tr("Before")),
            ("after", self.solution.closed_links, tr("After")),
        ):
            with suppress(FlowError):
                self._flows[side] = flow = problem.level_flow(closed, level)
                profiles[name] = flow.v_pu
        options, after = self.result.options, self._flows.get("after")
        self.voltages.set_profiles(problem.network, profiles, options.v_min, options.v_max, after)
        self.panel.levels.select_rows([level])
        self.scene_changed.emit()

    def _write_order(self) -> None:
        result, solution, present = self.result, self.solution, self.context.operations.present
        if not (result and solution):
            return

        def show(order: OrderDocument) -> None:
            self.order = order
            self.panel.show_order(self._on_form(order))
            self.state_changed.emit()

        self.panel.show_no_order(tr("Checking each step…"))
        self.context.worker.submit(
            self.panel,
            lambda _: reports.order_document(present, result, solution),
            show,
            failed=lambda error: self.panel.show_no_order(str(error)),
        )

    def _on_form(self, order: OrderDocument) -> OrderDocument:
        return replace(order, form=self.context.operations.room.form)

    def _catch_up(self) -> None:
        """Take in what another writer has done to the study file, which may withdraw the order."""
        operations = self.context.operations
        if self.order and not operations.act(lambda room: None) and not operations.present.as_built:
            raise InputError(
                tr("The order is not issued, since the present state may have changed. Try again.")
            )

    def _follow_room(self) -> None:
        operations = self.context.operations
        is_for_this = self.network in (self._ordered_on, self._adopted) and self._start
        if not (self.result and self.solution and is_for_this):
            return
        if self._start != (operations.present, operations.is_under_way):
            self._offer_order(self.solution)

    def _adopt(self) -> None:
        if self.result and self.solution:
            self.adopt(self.network.with_closed(self.solution.closed))
            text = tr(
                "The chosen topology is now the network's normal state. No switch has moved: the "
                "order leads there from the present state, as Restore does in Restoration."
            )
            self.banner.say(text)

    def _list_levels(self) -> None:
        self.convergence.y_label = cost_heading(self.network).label
        self.inputs.set_levels(self.network.levels.name, self.form.value("level"))

    def _study_level(self) -> None:
        if self.inputs.level.currentData() != self.form.value("level"):
            self.form.set_value("level", self.inputs.level.currentData())

    def _edit_levels(self) -> None:
        dialog = LevelsDialog(self.inputs.window(), self.network)
        dialog.accepted.connect(lambda: self.document.set_network(dialog.edited_network()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


STUDY = ReconfigurationStudy
