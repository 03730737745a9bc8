"""Restoration in the window: click the fault, restore, export."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QMenu, QWidget

from core.errors import InputError, ReconfigError
from core.monitor import Monitor, Progress
from core.network.faults import Faults
from core.network.model import Floats
from core.powerflow.flow import solve_flow
from core.reports.restoration import plan_document
from core.restoration.problem import RestorationOptions, RestorationProblem
from core.restoration.result import Plan, RestorationResult
from core.text import mark, number, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.panels.form import LIMITS, OptionsForm
from reconfig_desktop.panels.widgets import Segments
from reconfig_desktop.plots.convergence import ConvergencePlot
from reconfig_desktop.plots.scatter import ScatterPlot
from reconfig_desktop.plots.voltage import VoltagePlot
from reconfig_desktop.printing.export import FORMATS, export_order
from reconfig_desktop.selection import Element
from reconfig_desktop.studies.restoration import scenes
from reconfig_desktop.studies.restoration.case import Case
from reconfig_desktop.studies.restoration.faults_panel import FaultsPanel
from reconfig_desktop.studies.restoration.plans_panel import PlansPanel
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
    """The state is `case`, `result`, `plan` and the stage; the widgets only show it."""

    title = mark("Restoration")
    verb = mark("Restore")
    position = 10
    export_formats = FORMATS

    case: Case

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plan: Plan | None = None
        self._chosen_by_hand = False
        self._v_before: Floats | None = None
        self.form = OptionsForm(RestorationOptions, _GROUPS, hidden=["prove"], folded=[_SWITCHING])
        self.inputs = self.faults_panel = FaultsPanel(self.selection)
        self.results = self.panel = PlansPanel(self.selection)
        self.view_bar = self.stages = Segments({k: tr(v) for k, v in scenes.STAGES.items()})
        self.voltages = VoltagePlot(self.selection, tr("Restore to compare the voltages."))
        self.convergence = ConvergencePlot(tr("Restore to follow the search."))
        self.tradeoff = ScatterPlot(
            tr("Plans"),
            tr("Load restored (kVA)"),
            tr("Cost ($)"),
            tr("Restore to weigh the plans."),
        )
        self.plots = [self.voltages, self.convergence, self.tradeoff]
        self.faults_panel.removed.connect(self.toggle_fault)
        self.faults_panel.clear_button.clicked.connect(self.clear_faults)
        self.panel.plan_chosen.connect(self.choose_plan)
        self.panel.prove.clicked.connect(self.prove)
        self.tradeoff.picked.connect(self.choose_plan)
        self.stages.chosen.connect(self.scene_changed)
        self.state_changed.connect(self._enable_controls)

    # Faults

    def set_case(self, case: Case) -> None:
        self.case = replace(case, lock=self.form.value("lock"))
        self.faults_panel.show_case(self.case, self.form.value("load_factor"))
        self.stages.set_value("faulted")
        self.discard()
        self.edited.emit()

    def toggle_fault(self, element: Element) -> None:
        self.set_case(self.case.toggled(element))

    def clear_faults(self) -> None:
        self.set_case(self.case.with_faults(Faults()))

    def click(self, hit: Hit) -> None:
        # With plans on show a click only selects: a stray one must not throw them away.
        if hit.element and self.plan is None:
            self.toggle_fault(hit.element)

    def double_click(self, hit: Hit) -> None:
        if hit.element and self.plan is not None:
            self.toggle_fault(hit.element)

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if element := hit.element:
            placed = element in self.case.elements
            text = tr("Clear this fault") if placed else tr("Place a fault here")
            menu.addAction(text, partial(self.toggle_fault, element))
        menu.addAction(tr("Clear all faults"), self.clear_faults).setEnabled(
            bool(self.case.elements)
        )

    def reset(self) -> None:
        self.form.set_network(self.network, reset=True)
        faults = self.document.sample.faults if self.document.sample else Faults()
        self.set_case(Case(self.network).with_faults(faults, suggested=bool(faults)))

    def network_edited(self) -> None:
        self.form.set_network(self.network)
        self._follow_form(self.case.on(self.network))
        super().network_edited()

    def options_edited(self, name: str) -> None:
        self._follow_form(self.case)
        super().options_edited(name)

    def receive(self, request: Mapping[str, Any]) -> None:
        """`faults`, and optionally `options` as `OptionsForm.save_state` gives them."""
        if "options" in request:
            self.form.load_state(request["options"])
        self.set_case(Case(self.network).with_faults(request["faults"]))
        self.run()

    # The search

    @staticmethod
    def warm_up() -> None:
        from core.restoration.solve import warm_up

        warm_up()

    def job(self, **overrides: Any) -> Job:
        if not self.case.elements:
            raise InputError(tr("Place a fault first: click a bus or a branch on the diagram."))
        return partial(_solve, self.case.problem, self.form.options(**overrides))

    def prove(self) -> None:
        """The plans stay on show meanwhile."""
        self.convergence.clear()
        self.start(self.job(prove=True))

    def show_progress(self, progress: Progress) -> None:
        self.convergence.add(progress)

    def show_result(self, result: RestorationResult) -> None:
        plans, first = result.plans, self.plan is None
        if self._v_before is None:
            self._v_before = _voltages_before(result)
        self.panel.show_result(result)
        names = [number(count) for count in range(1, len(plans) + 1)]
        self.tradeoff.set_points(
            [p.restored_kva for p in plans], [p.cost.total for p in plans], names
        )
        kept = self.plan if self._chosen_by_hand else None
        self._show_plan(next((at for at, p in enumerate(plans) if kept and _same(p, kept)), 0))
        if first:
            self.stages.set_value("restored")
        if not self.running:
            self.convergence.set_history(result.history, self.convergence.bounds, result.seconds)
            self._zoom_to_plan()

    def choose_plan(self, index: int) -> None:
        self._chosen_by_hand = True
        self._show_plan(index)
        self.stages.set_value("restored")
        self.scene_changed.emit()

    def clear_result(self) -> None:
        self.plan, self._v_before, self._chosen_by_hand = None, None, False
        self.panel.clear()
        for plot in self.plots:
            plot.clear()

    def scene(self) -> Scene:
        base, stage = self.base_scene(), self.stages.value
        if stage == "restored" and self.result and self.plan:
            return scenes.restored(base, self.result, self.plan)
        scene = (scenes.before if stage == "before" else scenes.faulted)(base, self.case)
        return replace(scene, caption=tr(scenes.WITH_PLANS[stage])) if self.plan else scene

    # Out of the window

    def export(self, path: Path) -> None:
        assert self.plan
        export_order(path, plan_document(self.result, self.plan))

    @property
    def can_print(self) -> bool:
        return self.can_export

    def print_preview(self, parent: QWidget) -> None:
        from reconfig_desktop.printing.preview import preview_order

        assert self.plan
        preview_order(parent, plan_document(self.result, self.plan))

    def save_state(self) -> dict[str, Any]:
        faults = self.case.faults
        placed = {"fault_buses": list(faults.buses), "fault_branches": list(faults.branches)}
        return super().save_state() | placed

    def load_state(self, state: Mapping[str, Any]) -> None:
        super().load_state(state)
        faults = Faults(tuple(state.get("fault_buses", ())), tuple(state.get("fault_branches", ())))
        self.set_case(Case(self.network).with_faults(faults))

    def _follow_form(self, case: Case) -> None:
        self.case, self.plan = replace(case, lock=self.form.value("lock")), None
        self.faults_panel.show_case(self.case, self.form.value("load_factor"))
        if self.stages.value == "restored":
            self.stages.set_value("faulted")

    def _show_plan(self, index: int) -> None:
        result = self.result
        plan = self.plan = result.plans[index]
        self.panel.show_plan(result, plan)
        self.tradeoff.set_current(index)
        profiles = {} if self._v_before is None else {tr("Before"): self._v_before}
        profiles[tr("After")] = plan.flow.v_pu
        self.voltages.set_profiles(
            self.network, profiles, result.options.v_min, result.options.v_max
        )

    def _zoom_to_plan(self) -> None:
        """Only if the whole network is in view, and too dense to read."""
        canvas, layout, conditions = (
            self.workspace.canvas,
            self.document.layout,
            self.result.conditions,
        )
        dense = layout.pitch.min() * canvas.viewport.scale < 8
        if self.plan and canvas.tool is self and canvas.fitted and dense:
            moved, isolation = (
                self.plan.state.closed != conditions.start.closed,
                conditions.isolation,
            )
            buses = layout.xy[isolation.affected | isolation.out_buses]
            canvas.zoom_to(np.concatenate((buses, *layout.routes[moved])), pitch_px=45)

    def _enable_controls(self) -> None:
        self.stages.buttons["restored"].setEnabled(self.plan is not None)
        self.panel.prove.setEnabled(self.can_export)


def _solve(
    problem: RestorationProblem, options: RestorationOptions, monitor: Monitor
) -> RestorationResult:
    from core.restoration.solve import solve

    return solve(problem, options, monitor)


def _voltages_before(result: RestorationResult) -> Floats | None:
    """One sweep, on kernels that the search has just loaded."""
    conditions = result.conditions
    try:
        return solve_flow(conditions.network, conditions.start, conditions.load_kva).v_pu
    except ReconfigError:
        return None


def _same(one: Plan, other: Plan) -> bool:
    return (one.open_branches, one.shed_buses) == (other.open_branches, other.shed_buses)


STUDY = RestorationStudy
