"""Restoration in the window: click the fault, restore, export; then carry the order out."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from core.errors import InputError
from core.monitor import Progress
from core.network.faults import Faults
from core.reports.order_document import OrderDocument
from core.restoration.options import RestorationOptions
from core.restoration.result import Plan, RestorationResult
from core.text import listing, mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.selection import Element
from reconfig_desktop.model.worker import Job
from reconfig_desktop.printing.export import FORMATS, export_order
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.restoration import jobs, menus, saved, scenes
from reconfig_desktop.studies.restoration.compare import Comparison
from reconfig_desktop.studies.restoration.execution import Execution
from reconfig_desktop.studies.restoration.faults_panel import FaultsPanel
from reconfig_desktop.studies.restoration.plans_panel import PlansPanel
from reconfig_desktop.studies.restoration.plots import Plots
from reconfig_desktop.studies.restoration.present_panel import PresentPanel
from reconfig_desktop.studies.restoration.progress import OrderProgress, OrderReplay
from reconfig_desktop.studies.restoration.situation import Situation
from reconfig_desktop.studies.restoration.trial import Trial
from reconfig_desktop.studies.restoration.what_if import WhatIfPanel
from reconfig_desktop.studies.study import Study
from reconfig_desktop.widgets.basic import Segments, column, panel
from reconfig_desktop.widgets.dialogs import prompt
from reconfig_desktop.widgets.form import LIMITS, OptionsForm

_LOST = mark(
    "Switching is under way, and this edit removed a fault or a switch that had moved: {names}. "
    "Undo does not bring its state back: set that again before you restore."
)
_SWITCHING = mark("Switching")
_GROUPS = {
    mark("What plans may do"): ("demand_response", "islands", "max_operations"),
    **LIMITS,
    mark("Costs"): ("unserved_rate", "shed_rate", "switch_cost"),
    _SWITCHING: (
        "cold_load", "repair_hours", "remote_minutes", "manual_minutes", "make_before_break",
        "break_before_make", "max_angle", "island_reserve",
    ),
}  # fmt: skip


class RestorationStudy(Study):
    """`situation` is the situation now; `result` holds the plans made for it when the search ran.

    The two part as steps are ticked off, so running again always plans from the present state.
    """

    title = mark("Restoration")
    verb = mark("Restore")
    position = 10
    export_formats = FORMATS

    situation: Situation

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self.plan: Plan | None = None
        self._picked = False
        self._loading: Mapping[str, Any] | None = None
        self.form = OptionsForm(RestorationOptions, _GROUPS, hidden=["prove"], folded=[_SWITCHING])
        self.faults_panel, self.present_panel = FaultsPanel(self.selection), PresentPanel()
        self.inputs = panel(column(self.present_panel, self.faults_panel))
        self.panel, self.what_if = PlansPanel(self.selection), WhatIfPanel(context)
        self.results = self._pages = QStackedWidget()
        self._pages.addWidget(self.panel)
        self._pages.addWidget(self.what_if)
        self.view_bar = self.stages = Segments({k: tr(v) for k, v in scenes.STAGES.items()})
        self.charts = Plots(self.selection)
        self.plots = self.charts.every
        self.execution, self._trial = Execution(self), Trial(self)
        self._connect()

    def _connect(self) -> None:
        faults, plans = self.faults_panel, self.panel
        faults.removed.connect(self.toggle_fault)
        faults.clear_button.clicked.connect(self.clear_faults)
        faults.planned.clicked.connect(self._set_planned)
        self.present_panel.forgotten.connect(self._forget_present)
        plans.plan_chosen.connect(self.choose_plan)
        plans.prove.clicked.connect(self.prove)
        plans.compare.clicked.connect(self.compare)
        self.charts.tradeoff.picked.connect(self.choose_plan)
        self.stages.chosen.connect(self._choose_stage)
        self.state_changed.connect(self._enable_controls)

    @property
    def by_hand(self) -> bool:
        return self._pages.currentWidget() is self.what_if

    @property
    def is_under_way(self) -> bool:
        return self.situation.is_under_way

    # The situation

    def set_situation(self, situation: Situation) -> None:
        self.show_situation(situation)
        self.set_stage("faulted")
        self.discard()
        self.edited.emit()

    def toggle_fault(self, element: Element) -> None:
        self._change_faults(self.situation.toggled(element))

    def clear_faults(self) -> None:
        self._change_faults(self.situation.with_faults(Faults()))

    def _change_faults(self, situation: Situation) -> None:
        """Clearing one in the middle of an order asks first."""
        is_cleared = len(situation.elements) < len(self.situation.elements)
        if not (is_cleared and (self.situation.safeguards or self.execution.begun)):
            self.set_situation(situation)
            return
        details = tr("Every switch stays as it stands.")
        if tagged := listing(self.situation.tagged):
            details += " " + tr("The tags on {ids} stay until an order takes them off.", ids=tagged)
        choices: dict[str, Callable[[], object]] = {
            tr("Keep the order"): lambda: None,
            tr("Leave it"): partial(self.set_situation, situation),
        }
        prompt(self.panel, tr("Leave the unfinished order?"), details, choices, cancel=None)

    def click(self, hit: Hit) -> None:
        if hit.element and self.by_hand:
            self.what_if.operate(hit.element, hit.device)
        elif hit.element and self.plan is None:  # A stray click must not throw plans away.
            self.toggle_fault(hit.element)

    def double_click(self, hit: Hit) -> None:
        if hit.element and self.plan is not None and not self.by_hand:
            self.toggle_fault(hit.element)

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if hit.element and self.by_hand:
            self.what_if.fill_menu(menu, hit.element)
            menu.addSeparator()
        menus.fill_diagram_menu(self, menu, hit)

    def reset(self) -> None:
        self.form.set_network(self.network, reset=True)
        faults = self.document.sample.faults if self.document.sample else Faults()
        self.set_situation(Situation(self.network).with_faults(faults, suggested=bool(faults)))

    def network_edited(self) -> None:
        self.form.set_network(self.network)
        situation = self.situation.renamed(self.document.renamed)
        if self.is_under_way and (lost := situation.missing_from(self.network)):
            self.context.problem.emit(tr(_LOST, names=listing(lost)))
        self._outdate(situation.on(self.network))
        super().network_edited()

    def options_edited(self, name: str) -> None:
        if self.by_hand:
            self._trial.follow_options()
            self.edited.emit()
        else:
            self._outdate(self.situation)
            super().options_edited(name)

    def receive(self, request: Mapping[str, Any]) -> None:
        """`faults`, and optionally `options` as `OptionsForm.save_state` gives them."""
        if self.is_under_way:
            text = tr("Switching is under way. Finish it before you study another fault.")
            self.banner.say(text, "notice")
            return
        if "options" in request:
            self.form.load_state(request["options"])
        self.set_situation(Situation(self.network).with_faults(request["faults"]))
        self.run()

    # The search

    @staticmethod
    def warm_up() -> None:
        from core.restoration.study import warm_up

        warm_up()

    def job(self, **overrides: Any) -> Job:
        if not (self.situation.elements or self.situation.present or self.situation.safeguards):
            raise InputError(tr("Place a fault first: click a bus or a branch on the diagram."))
        return partial(jobs.restore, self.situation.problem, self.options(**overrides))

    def run(self) -> None:
        self.set_stage("faulted")
        super().run()

    def prove(self) -> None:
        """The plans stay on show meanwhile, and those made by hand stay on the list."""
        own = tuple(plan for plan in self.result.plans if "manual" in plan.roles)
        self.charts.convergence.clear()
        self.start(self.job(prove=True), lambda r: self.set_result(replace(r, plans=r.plans + own)))

    def show_progress(self, progress: Progress) -> None:
        self.charts.convergence.add(progress)

    def show_result(self, result: RestorationResult) -> None:
        if self.plan is None:
            self.set_stage("restored")
        self.panel.show_result(result)
        self.charts.show_result(result, final=not self.running)
        same = (plan for plan in result.plans if self._picked and _same(plan, self.plan))
        self._show_plan(next(same, self.panel.best))
        if not self.running:
            self._zoom_to_plan()
            if self._loading is None:
                self.edited.emit()

    def choose_plan(self, index: int) -> None:
        self._picked = True
        self.set_stage("restored")
        self._show_plan(self.result.plans[index])
        self._announce()

    def compare(self) -> None:
        assert self.plan
        dialog = Comparison(self.panel, self.result, self.plan)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def clear_result(self) -> None:
        self.plan, self._loading, self._picked = None, None, False
        self.execution.clear()
        self.panel.clear()
        self.charts.clear()

    def base_scene(self, **details: Any) -> Scene:
        locked, failed = (
            self.situation.rows(self.situation.lock),
            self.situation.rows(self.situation.failed),
        )
        return super().base_scene(
            locked=locked, failed=failed, tagged=self.situation.under_tags, **details
        )

    def scene(self) -> Scene:
        base, stage = self.base_scene(), self.stages.value
        if self.by_hand:
            return scenes.by_hand(base, self.situation, self.what_if.state, self.what_if.flow)
        if stage == "restored" and self.result and self.plan:
            return self.execution.scene or scenes.restored(base, self.result, self.plan)
        scene = (scenes.before if stage == "before" else scenes.faulted)(base, self.situation)
        if self.plan and not self.situation.present:
            return replace(scene, caption=tr(scenes.WITH_PLANS[stage]))
        return scene

    # Out of the window

    @property
    def can_export(self) -> bool:
        """Never an order that starts from a state which the ticks have left behind."""
        return super().can_export and self.execution.is_current and not self.by_hand

    def export(self, path: Path) -> None:
        export_order(path, self._document())

    @property
    def can_print(self) -> bool:
        return self.can_export

    def print_preview(self, parent: QWidget) -> None:
        from reconfig_desktop.printing.preview import preview_order

        preview_order(parent, self._document())

    def save_state(self) -> dict[str, Any]:
        state = super().save_state() | saved.situation_to_json(self.situation)
        state |= {"rank": self.panel.rank.currentData(), "result": self._loading}
        if self.result and self.plan and (progress := self.execution.progress):
            state["result"] = saved.result_to_json(self.result, progress, self.plan)
        return state

    def load_state(self, state: Mapping[str, Any]) -> None:
        """The plans follow from the worker, which verifies them again."""

        def show(loaded: tuple[RestorationResult, OrderProgress, Plan]) -> None:
            result, progress, chosen = loaded
            self.execution.progress = progress
            self.show_situation(progress.situation_now(OrderReplay(result.outage, chosen)))
            self.set_result(result)
            self.choose_plan(result.plans.index(chosen))
            if self.execution.begun:
                self.execution.follow_ticks()
            self._loading = None

        super().load_state(state)
        self.set_situation(saved.situation_from_json(self.network, state))
        self.panel.rank.setCurrentIndex(max(0, self.panel.rank.findData(state.get("rank"))))
        if record := state.get("result"):
            job = partial(saved.result_from_json, self.network, self.options(), record)
            self._loading = record
            self.start(lambda monitor: job(), show)

    # Keeping the widgets in step

    def options(self, **overrides: Any) -> RestorationOptions:
        return self.form.options(lock=self.situation.immovable, **overrides)

    def _set_planned(self, planned: bool) -> None:
        self.set_situation(replace(self.situation, planned=planned))

    def _forget_present(self) -> None:
        self.set_situation(replace(self.situation, present=None, failed=(), log=()))

    def _document(self) -> OrderDocument:
        assert self.execution.progress and self.plan
        return self.execution.progress.document(self.result, self.plan)

    def show_situation(self, situation: Situation) -> None:
        self.situation = replace(situation, lock=self.form.value("lock"))
        self.faults_panel.show_situation(self.situation, self.form.value("load_factor"))
        self.present_panel.show_situation(self.situation)

    def _outdate(self, situation: Situation) -> None:
        self.plan = self._loading = None
        self.execution.clear()
        self.show_situation(situation)
        if self.stages.value != "before":
            self.set_stage("faulted")

    def set_stage(self, stage: str) -> None:
        self.execution.leave_step()
        self.what_if.end()
        self.stages.set_value(stage)
        self._pages.setCurrentWidget(self.panel)

    def _choose_stage(self, stage: str) -> None:
        if stage != "hand":
            self.set_stage(stage)
            flow = self.plan.flow if self.plan else None
            self.charts.show_voltages(self.base_scene(), tr("After"), flow)
        elif self.by_hand or self._trial.begin():
            self._pages.setCurrentWidget(self.what_if)
        else:
            self.set_stage("faulted")
        self._announce()

    def _show_plan(self, plan: Plan) -> None:
        self.plan = plan
        self.execution.show_plan(plan)
        assert self.execution.progress
        self.panel.show_plan(self.result, plan, self.execution.progress.notes(self.result))
        self.charts.tradeoff.set_current(self.result.plans.index(plan))
        self.charts.show_voltages(self.base_scene(), tr("After"), plan.flow)

    def _zoom_to_plan(self) -> None:
        """Only if the whole network is in view, and too dense to read."""
        canvas, layout = self.context.canvas, self.document.layout
        outage = self.result.outage
        dense = layout.pitch.min() * canvas.viewport.scale < 8
        if self.plan and canvas.tool is self and canvas.fitted and dense:
            moved = self.plan.state.closed != outage.start.closed
            buses = layout.xy[outage.isolation.affected | outage.isolation.out_buses]
            canvas.zoom_to(
                np.concatenate((buses, *layout.routes[self.network.devices.branch[moved]])),
                pitch_px=45,
            )

    def _enable_controls(self) -> None:
        ready, begun = self.plan is not None and not self.running, self.execution.begun
        self.stages.buttons["restored"].setEnabled(self.plan is not None)
        self.stages.buttons["hand"].setEnabled(self.by_hand or not self.running)
        self.panel.prove.setEnabled(ready and bool(self.situation.elements) and not begun)
        self.panel.compare.setEnabled(ready and len(self.result.plans) > 1)
        self.panel.order.offer(self.execution.next_line if ready else None, ready and begun)


def _same(one: Plan, other: Plan | None) -> bool:
    return other is not None and (one.open_devices, one.shed_buses) == (
        other.open_devices,
        other.shed_buses,
    )


STUDY = RestorationStudy
