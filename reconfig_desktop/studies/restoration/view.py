"""Restoration in the window: click the fault, restore, export; then carry the order out."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from core.errors import InputError, ReconfigError
from core.monitor import Progress
from core.network.faults import Faults
from core.reports.restoration import plan_number
from core.restoration.problem import RestorationOptions
from core.restoration.result import Plan, RestorationResult
from core.text import mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.panels.form import LIMITS, OptionsForm
from reconfig_desktop.panels.widgets import Segments, column, panel
from reconfig_desktop.printing.export import FORMATS, export_order
from reconfig_desktop.selection import Element
from reconfig_desktop.studies.restoration import jobs, menus, saved, scenes
from reconfig_desktop.studies.restoration.case import Case
from reconfig_desktop.studies.restoration.compare import Comparison
from reconfig_desktop.studies.restoration.desk import Desk, Walk, now
from reconfig_desktop.studies.restoration.faults_panel import FaultsPanel
from reconfig_desktop.studies.restoration.hand import HandPanel
from reconfig_desktop.studies.restoration.plans_panel import PlansPanel
from reconfig_desktop.studies.restoration.plots import Plots
from reconfig_desktop.studies.restoration.present_panel import PresentPanel
from reconfig_desktop.studies.study import Study
from reconfig_desktop.worker import Job
from reconfig_desktop.workspace import Workspace

_SWITCHING = mark("Switching")
_GROUPS = {
    mark("What plans may do"): ("demand_response", "islands", "max_operations"),
    **LIMITS,
    mark("Costs"): ("unserved_rate", "shed_rate", "switch_cost"),
    _SWITCHING: (
        "cold_load", "repair_hours", "remote_minutes", "manual_minutes", "make_before_break",
        "max_angle", "island_reserve",
    ),
}  # fmt: skip


class RestorationStudy(Study):
    """`case` is the situation now; `result` holds the plans that were made for `desk.case`.

    The two part as steps are ticked off, so running again always plans from the present state.
    """

    title = mark("Restoration")
    verb = mark("Restore")
    position = 10
    export_formats = FORMATS

    case: Case

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plan: Plan | None = None
        self.desk: Desk | None = None
        self._walk: Walk | None = None
        self._step_scene: Scene | None = None
        self._picked = False
        self._loading: Mapping[str, Any] | None = None
        self.form = OptionsForm(RestorationOptions, _GROUPS, hidden=["prove"], folded=[_SWITCHING])
        self.faults_panel, self.present_panel = FaultsPanel(self.selection), PresentPanel()
        self.inputs = panel(column(self.present_panel, self.faults_panel))
        self.panel, self.hand = PlansPanel(self.selection), HandPanel(workspace)
        self.results = self._pages = QStackedWidget()
        self._pages.addWidget(self.panel)
        self._pages.addWidget(self.hand)
        self.view_bar = self.stages = Segments({k: tr(v) for k, v in scenes.STAGES.items()})
        self.charts = Plots(self.selection)
        self.plots = self.charts.every
        self._connect()

    def _connect(self) -> None:
        faults, plans, order = self.faults_panel, self.panel, self.panel.order
        faults.removed.connect(self.toggle_fault)
        faults.clear_button.clicked.connect(self.clear_faults)
        faults.planned.clicked.connect(self._set_planned)
        self.present_panel.forgotten.connect(self._forget_present)
        plans.plan_chosen.connect(self.choose_plan)
        plans.prove.clicked.connect(self.prove)
        plans.compare.clicked.connect(self.compare)
        order.stepped.connect(self.show_step)
        order.tick.clicked.connect(self.tick)
        order.untick.clicked.connect(self.untick)
        order.failed.clicked.connect(self.fail_next_step)
        order.table.menu_opening.connect(self._fill_order_menu)
        self.hand.changed.connect(self._show_hand)
        self.hand.make_plan.clicked.connect(self.make_plan)
        self.charts.tradeoff.picked.connect(self.choose_plan)
        self.stages.chosen.connect(self._choose_stage)
        self.state_changed.connect(self._enable_controls)

    # The situation

    def set_case(self, case: Case) -> None:
        self._show_case(case)
        self._set_stage("faulted")
        self.discard()
        self.edited.emit()

    def toggle_fault(self, element: Element) -> None:
        self.set_case(self.case.toggled(element))

    def clear_faults(self) -> None:
        self.set_case(self.case.with_faults(Faults()))

    def click(self, hit: Hit) -> None:
        if hit.element and self.by_hand:
            self.hand.operate(hit.element)
        elif hit.element and self.plan is None:  # A stray click must not throw plans away.
            self.toggle_fault(hit.element)

    def double_click(self, hit: Hit) -> None:
        if hit.element and self.plan is not None and not self.by_hand:
            self.toggle_fault(hit.element)

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if hit.element and self.by_hand:
            self.hand.fill_menu(menu, hit.element)
            menu.addSeparator()
        menus.fill_diagram_menu(self, menu, hit.element)

    def reset(self) -> None:
        self.form.set_network(self.network, reset=True)
        faults = self.document.sample.faults if self.document.sample else Faults()
        self.set_case(Case(self.network).with_faults(faults, suggested=bool(faults)))

    def network_edited(self) -> None:
        self.form.set_network(self.network)
        self._outdate(self.case.on(self.network))
        super().network_edited()

    def options_edited(self, name: str) -> None:
        if not self.by_hand:
            self._outdate(self.case)
            super().options_edited(name)
            return
        self._show_case(self.case)
        self.discard()
        try:
            self.hand.follow(self.case, self._options())
        except ReconfigError as error:
            self.banner.say(str(error), "problem")
        self.edited.emit()

    def receive(self, request: Mapping[str, Any]) -> None:
        """`faults`, and optionally `options` as `OptionsForm.save_state` gives them."""
        if "options" in request:
            self.form.load_state(request["options"])
        # Faults that are being worked on stay, since the present state makes no sense without them.
        case = self.case if self.case.present else replace(self.case, elements=(), planned=False)
        added = case.with_faults(request["faults"]).elements
        elements = tuple(dict.fromkeys(case.elements + added))
        self.set_case(replace(case, elements=elements, suggested=False))
        self.run()

    # The search

    @staticmethod
    def warm_up() -> None:
        from core.restoration.solve import warm_up

        warm_up()

    def job(self, **overrides: Any) -> Job:
        if not (self.case.elements or self.case.present):
            raise InputError(tr("Place a fault first: click a bus or a branch on the diagram."))
        return partial(jobs.restore, self.case.problem, self._options(**overrides))

    def run(self) -> None:
        self._set_stage("faulted")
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
            self._set_stage("restored")
        self.desk = self.desk or Desk(self.case)
        self.panel.show_result(result)
        self.charts.show_result(result, final=not self.running)
        same = (plan for plan in result.plans if self._picked and _same(plan, self.plan))
        self._show_plan(next(same, self.panel.best))
        if not self.running:
            self._zoom_to_plan()
            self.edited.emit()

    def choose_plan(self, index: int) -> None:
        self._picked = True
        self._set_stage("restored")
        self._show_plan(self.result.plans[index])
        self._announce()

    def compare(self) -> None:
        assert self.plan
        base = scenes.with_locks(self.base_scene(), self.case)
        dialog = Comparison(self.panel, self.result, self.plan, base, self.document.layout)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def clear_result(self) -> None:
        self.plan = self.desk = self._walk = self._step_scene = self._loading = None
        self._picked = False
        self.panel.clear()
        self.charts.clear()

    def scene(self) -> Scene:
        base, stage = scenes.with_locks(self.base_scene(), self.case), self.stages.value
        if self.by_hand:
            return scenes.by_hand(base, self.case, self.hand.state, self.hand.flow)
        if stage == "restored" and self.result and self.plan:
            return self._step_scene or scenes.restored(base, self.result, self.plan)
        scene = (scenes.before if stage == "before" else scenes.faulted)(base, self.case)
        if self.plan and not self.case.present:
            return replace(scene, caption=tr(scenes.WITH_PLANS[stage]))
        return scene

    # Carrying out an order

    def show_step(self, place: int) -> None:
        """The diagram and the voltages after this many steps."""
        if walk := self._walk:
            base, flow = scenes.with_locks(self.base_scene(), self.case), walk.flow(place)
            self._set_stage("restored")
            self._step_scene = scenes.stepped(base, self.result, walk, place, flow)
            self.panel.order.show_place(place)
            self.charts.show_voltages(base, tr("Step {number}", number=place), flow)
            self.scene_changed.emit()

    def tick(self) -> None:
        if self.desk and self.plan and (step := self.desk.next_step(self.plan)):
            self.desk.done.append((step, now()))
            self.follow_desk()

    def untick(self) -> None:
        if self.desk and self.desk.done:
            self.desk.done.pop()
            self.follow_desk()

    def fail_next_step(self) -> None:
        if self.desk and self.plan and (step := self.desk.next_step(self.plan)):
            self.set_case(self.case.with_failed(step.target))
            self.run()

    def follow_desk(self) -> None:
        """The ticks have changed, and with them the present state."""
        assert self.desk and self.plan
        self._show_case(self.desk.case_now(self.result.conditions))
        self._picked = True
        self._show_plan(self.plan)
        if self.desk.fits(self.plan):
            self.show_step(len(self.desk.done))
        self._announce()
        self.edited.emit()

    # By hand

    @property
    def by_hand(self) -> bool:
        return self._pages.currentWidget() is self.hand

    def make_plan(self) -> None:
        def add(made: RestorationResult) -> None:
            if self.result and self.desk and not self.desk.done:
                others = [plan for plan in self.result.plans if plan is not made.plans[0]]
                made = replace(self.result, plans=(*others, *made.plans))
            else:
                self.clear_result()
            self.set_result(made)
            self.choose_plan(len(made.plans) - 1)

        try:
            job = partial(jobs.check, self.case.problem, self._options(), self.hand.state)
        except ReconfigError as error:
            self.banner.say(str(error), "problem")
        else:
            self.start(lambda monitor: job(), add)

    # Out of the window

    @property
    def can_export(self) -> bool:
        """Never an order that starts from a state which the ticks have left behind."""
        fits = self.desk and self.plan and self.desk.fits(self.plan)
        return super().can_export and bool(fits) and not self.by_hand

    def export(self, path: Path) -> None:
        assert self.desk and self.plan
        export_order(path, self.desk.document(self.result, self.plan))

    @property
    def can_print(self) -> bool:
        return self.can_export

    def print_preview(self, parent: QWidget) -> None:
        from reconfig_desktop.printing.preview import preview_order

        assert self.desk and self.plan
        preview_order(parent, self.desk.document(self.result, self.plan))

    def save_state(self) -> dict[str, Any]:
        state = super().save_state() | saved.case_to_json(self.case)
        state |= {"rank": self.panel.rank.currentData(), "result": self._loading}
        if self.result and self.desk and self.plan:
            state["result"] = saved.result_to_json(self.result, self.desk, self.plan)
        return state

    def load_state(self, state: Mapping[str, Any]) -> None:
        """The plans follow from the worker, which verifies them again."""

        def show(loaded: tuple[RestorationResult, Desk, Plan]) -> None:
            result, self.desk, chosen = loaded
            self._loading = None
            self.set_result(result)
            self.choose_plan(result.plans.index(chosen))
            if self.desk.done:
                self.follow_desk()

        super().load_state(state)
        self.set_case(saved.case_from_json(self.network, state))
        self.panel.rank.setCurrentIndex(max(0, self.panel.rank.findData(state.get("rank"))))
        if record := state.get("result"):
            job = partial(saved.result_from_json, self.network, self._options(), record)
            self._loading = record
            self.start(lambda monitor: job(), show)

    # Keeping the widgets in step

    def _options(self, **overrides: Any) -> RestorationOptions:
        return self.form.options(lock=self.case.immovable, **overrides)

    def _set_planned(self, planned: bool) -> None:
        self.set_case(replace(self.case, planned=planned))

    def _forget_present(self) -> None:
        self.set_case(replace(self.case, present=None, failed=(), log=()))

    def _fill_order_menu(self, menu: QMenu, index: int) -> None:
        menus.fill_order_menu(self, menu, index)

    def _show_case(self, case: Case) -> None:
        self.case = replace(case, lock=self.form.value("lock"))
        self.faults_panel.show_case(self.case, self.form.value("load_factor"))
        self.present_panel.show_case(self.case)

    def _outdate(self, case: Case) -> None:
        self.plan = self._walk = self._loading = None
        self._show_case(case)
        if self.stages.value != "before":
            self._set_stage("faulted")

    def _set_stage(self, stage: str) -> None:
        self._step_scene = None
        self.hand.end()
        self.stages.set_value(stage)
        self._pages.setCurrentWidget(self.panel)
        self.panel.order.show_place(None)

    def _choose_stage(self, stage: str) -> None:
        if stage == "hand":
            self._take_in_hand()
        else:
            self._set_stage(stage)
            self.charts.show_voltages(self.base_scene(), tr("After"), self.plan and self.plan.flow)
        self._announce()

    def _take_in_hand(self) -> None:
        if self.by_hand:
            return
        if self.result is None:
            self.discard()
        plan, start = self.plan, None
        if plan and self.desk and not self.desk.done:
            start = (tr("Plan {number}", number=plan_number(self.result, plan)), plan.state)
        try:
            self.hand.begin(self.case, self._options(), start)
        except ReconfigError as error:
            self._set_stage("faulted")
            self.banner.say(str(error), "problem")
        else:
            self._pages.setCurrentWidget(self.hand)

    def _show_hand(self) -> None:
        if self.by_hand:
            if self.hand.flow:
                self.charts.show_voltages(self.base_scene(), tr("By hand"), self.hand.flow)
            self.scene_changed.emit()

    def _show_plan(self, plan: Plan) -> None:
        assert self.desk
        if plan is not self.plan:
            self.plan, self._walk = plan, Walk(self.result.conditions, plan)
        self._step_scene = None
        self.panel.show_plan(self.result, plan)
        self.panel.order.show_order(self.network, plan.order, self.desk.times(plan))
        self.panel.order.show_place(None)
        self.charts.tradeoff.set_current(self.result.plans.index(plan))
        self.charts.show_voltages(self.base_scene(), tr("After"), plan.flow)
        outdated = tr("This order does not begin with the steps that are done. Restore again (F5).")
        self.banner.say("" if self.desk.fits(plan) else outdated, "notice")

    def _zoom_to_plan(self) -> None:
        """Only if the whole network is in view, and too dense to read."""
        canvas, layout = self.workspace.canvas, self.document.layout
        conditions = self.result.conditions
        dense = layout.pitch.min() * canvas.viewport.scale < 8
        if self.plan and canvas.tool is self and canvas.fitted and dense:
            moved = self.plan.state.closed != conditions.start.closed
            buses = layout.xy[conditions.isolation.affected | conditions.isolation.out_buses]
            canvas.zoom_to(np.concatenate((buses, *layout.routes[moved])), pitch_px=45)

    def _enable_controls(self) -> None:
        desk, plan = (None, None) if self.running else (self.desk, self.plan)
        ticked = bool(desk and desk.done)
        self.stages.buttons["restored"].setEnabled(self.plan is not None)
        self.stages.buttons["hand"].setEnabled(self.by_hand or not self.running)
        self.panel.prove.setEnabled(bool(plan and self.case.elements) and not ticked)
        self.panel.compare.setEnabled(bool(plan) and len(self.result.plans) > 1)
        self.panel.order.offer(desk.next_step(plan) if desk and plan else None, ticked)


def _same(one: Plan, other: Plan | None) -> bool:
    return other is not None and (one.open_branches, one.shed_buses) == (
        other.open_branches,
        other.shed_buses,
    )


STUDY = RestorationStudy
