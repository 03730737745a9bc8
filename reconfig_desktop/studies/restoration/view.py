"""Restoration in the window: click the fault, restore, export; then carry the order out."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from core.errors import InputError, ReconfigError
from core.monitor import Progress
from core.network.faults import Faults
from core.operations import orders
from core.operations.edits import follow_edit
from core.operations.field import as_places
from core.operations.incident import Incident
from core.operations.migrate import OLD_KEYS, read_room
from core.operations.order_in_hand import OrderInHand
from core.operations.room import ControlRoom
from core.operations.saved import room_to_json
from core.operations.situation import Situation
from core.operations.watch import read_order, take_up
from core.reports.incident import order_document
from core.reports.restoration import plan_number
from core.restoration.options import RestorationOptions
from core.restoration.result import Plan, RestorationResult
from core.text import listing, mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.model.worker import Job
from reconfig_desktop.printing.export import FORMATS, export_order
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.restoration import jobs, scenes
from reconfig_desktop.studies.restoration.compare import Comparison
from reconfig_desktop.studies.restoration.controls import Controls
from reconfig_desktop.studies.restoration.execution import Execution
from reconfig_desktop.studies.restoration.fault_tool import FaultTool
from reconfig_desktop.studies.restoration.headline import Headline
from reconfig_desktop.studies.restoration.inputs import Inputs
from reconfig_desktop.studies.restoration.log_panel import LogPanel
from reconfig_desktop.studies.restoration.mouse import Mouse
from reconfig_desktop.studies.restoration.results import ResultsPanel
from reconfig_desktop.studies.restoration.viewer import Viewer
from reconfig_desktop.studies.study import Study

_LOST = mark(
    "This edit removed switches that had moved or failed: {names}. "
    "Undo does not bring their state back: record that again before you restore."
)


class RestorationStudy(Study):
    """It shows the control room's current incident, whose order in hand holds the plans.

    While a search runs, `result` holds its interim plans, and there is no order.
    """

    title = mark("Restoration")
    verb = mark("Restore")
    position = 10
    export_formats = FORMATS
    old_keys = OLD_KEYS

    inputs: Inputs
    headline: Headline

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self.operations = operations = context.operations
        self._picked = False
        self._shown: tuple[object, ...] = ()
        self.inputs = Inputs(context)
        self.form = self.inputs.form
        self.panel = ResultsPanel(self.selection)
        self.viewer = viewer = Viewer(context, self.panel, self.base_scene)
        self.results, self.what_if, self.charts = viewer.pages, viewer.what_if, viewer.charts
        self.view_bar = self.stages = viewer.stages
        self.headline = Headline(operations)
        self.beside_plots = self.log = LogPanel(context)
        self.plots = self.charts.every
        self.execution = Execution(context, self.panel, self.log)
        self.faults = FaultTool(operations, self.panel, self.execution.leaving)
        self.tool = Mouse(viewer, self.faults, self.add_lock_actions)
        self._controls = Controls(operations, viewer, self.panel, self.log, self.execution)
        self._connect()

    def _connect(self) -> None:
        faults, plans = self.inputs.faults, self.panel.plans
        self.operations.changed.connect(self._follow_room)
        self.operations.refused.connect(lambda text: self.banner.say(text, "problem"))
        faults.removed.connect(lambda place: self.faults.clear([place]))
        faults.clear_button.clicked.connect(lambda: self.faults.clear())
        faults.planned.clicked.connect(self._set_planned)
        self.document.guard = partial(self.execution.leaving, every=True)
        self.faults.reported.connect(self._reported)
        self.execution.advancing.connect(lambda: self.viewer.set_stage("now"))
        self.execution.plans_wanted.connect(self.run)
        self.viewer.changed.connect(self.scene_changed)
        plans.plan_chosen.connect(self.choose_plan)
        plans.prove.clicked.connect(self.prove)
        self.panel.hours.plan_on.clicked.connect(self.plan_on)
        plans.compare.clicked.connect(self.compare)
        self.charts.tradeoff.picked.connect(self.choose_plan)
        self.stages.chosen.connect(self._choose_stage)
        self.what_if.make_plan.clicked.connect(self._make_plan)
        self.state_changed.connect(lambda: self._controls.update(self.running))

    @property
    def room(self) -> ControlRoom:
        return self.operations.room

    @property
    def situation(self) -> Situation:
        return self.operations.situation

    @property
    def order(self) -> OrderInHand | None:
        return self.room.current.order

    @property
    def by_hand(self) -> bool:
        return self.viewer.by_hand

    @property
    def plan(self) -> Plan | None:
        """The one on show."""
        return self.viewer.shown[1] if self.viewer.shown else None

    @property
    def is_begun(self) -> bool:
        return bool(self.order and self.order.is_begun)

    # What comes from outside

    def reset(self) -> None:
        self.form.set_network(self.network, reset=True)
        room, sample = ControlRoom(self.network), self.document.sample
        room.lock = self.form.value("lock")
        room.place_faults(as_places(sample.faults if sample else Faults()), suggested=True)
        self._use(room)

    def network_edited(self) -> None:
        def follow(room: ControlRoom) -> None:
            room.lock = self.form.value("lock")
            if lost := follow_edit(room, self.network, self.document.renamed):
                self.context.problem.emit(tr(_LOST, names=listing(lost)))

        self.form.set_network(self.network)
        self._outdate(follow, super().network_edited)
        if self.situation.conflict:
            self.context.problem.emit(self.situation.conflict)

    def options_edited(self, name: str) -> None:
        """An order that has begun goes on under its own parameters, but not past a new lock."""

        follow = partial(orders.follow_options, lock=self.form.value("lock"))
        if self.by_hand:
            self.operations.act(follow)
            self._try(lambda: self.what_if.follow(self.situation, self.options()))
        elif self.is_begun:
            self.operations.act(follow)
            self.banner.say(tr("The new parameters are for the next plans."))
        else:
            self._outdate(follow, partial(super().options_edited, name))

    def receive(self, request: Mapping[str, Any]) -> None:
        """`faults`; optionally `planned`, and `options` as `OptionsForm.save_state` gives them."""
        if self.room.is_under_way:
            text = tr("An incident is under way. Close it before you study another fault.")
            self.banner.say(text, "notice")
            return
        if "options" in request:
            locks = self.form.value("lock")  # The operator's own outlive another study's options.
            self.form.load_state(request["options"])
            if lost := [name for name in locks if name not in self.form.value("lock")]:
                self.form.set_value("lock", (*self.form.value("lock"), *lost))
        self.faults.clear()
        self.operations.act(lambda room: room.set_planned(request.get("planned", False)))
        self.operations.act(lambda room: room.place_faults(as_places(request["faults"])))
        self.run()

    # The search

    @staticmethod
    def warm_up() -> None:
        from core.restoration.study import warm_up

        warm_up()

    def options(self, **overrides: Any) -> RestorationOptions:
        return self.form.options(**overrides)

    def job(self, **overrides: Any) -> Job:
        if not self.situation.has_work:
            raise InputError(tr("Place a fault first: click a bus or a branch on the diagram."))
        return partial(jobs.restore, self.situation.problem, self.options(**overrides))

    def run(self) -> None:
        def search() -> None:
            self.operations.act(ControlRoom.leave_order)
            self.viewer.set_stage()
            Study.run(self)

        if self._try(self.job):
            self.execution.leaving(search)

    def plan_on(self) -> None:
        """No switching is left undone, so it leaves the order without asking."""
        if not (self.order and (course := self.order.plan.course)):
            return
        chosen = course.options_to_go_on(self.order.result.options)
        self.operations.act(ControlRoom.leave_order)
        for name, value in chosen.items():
            if name != "plan_on":
                self.form.set_value(name, value)
        self.discard()
        self._try(lambda: self.start(self.job(plan_on=True)))

    def prove(self) -> None:
        """The plans stay on show meanwhile, and those made by hand stay on the list."""
        own = tuple(plan for plan in self.result.plans if "manual" in plan.roles)
        self.charts.convergence.clear()
        self.start(self.job(prove=True), lambda r: self.set_result(replace(r, plans=r.plans + own)))

    def show_progress(self, progress: Progress) -> None:
        self.charts.convergence.add(progress)

    def show_result(self, result: RestorationResult) -> None:
        order, plans = self.order, self.panel.plans
        if self.plan is None:
            self.viewer.set_stage("now" if self.is_begun else "restored")
        plans.show_result(result)
        self.charts.show_result(result, final=not self.running)
        same = (plan for plan in result.plans if self._picked and _same(plan, self.plan))
        is_in_hand = order and order.result is result
        plan = order.plan if order and is_in_hand else next(same, plans.best)
        self.viewer.shown = result, plan
        if not (self.running or is_in_hand):
            self.operations.act(lambda room: orders.offer(room, result, plan))
        self._show_plan()
        if not self.running and self.context.canvas.tool is self.tool:
            self.context.canvas.frame(*scenes.involved(result, plan))

    def choose_plan(self, index: int) -> None:
        self._picked, self.viewer.shown = True, (self.result, self.result.plans[index])
        self.viewer.set_stage("restored")
        if (order := self.order) and order.result is self.result:
            self.operations.act(lambda room: order.follow(order.result.plans[index]))
        else:
            self._show_plan()
            self._announce()

    def compare(self) -> None:
        assert self.plan
        dialog = Comparison(self.panel, self.result, self.plan)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def clear_result(self) -> None:
        self.viewer.shown, self._picked = None, False
        self.panel.clear()
        self.charts.clear()

    def scene(self) -> Scene:
        return self.viewer.scene()

    # Out of the window

    @property
    def can_export(self) -> bool:
        """Never an order that starts from a state which the network has left behind."""
        return super().can_export and self.execution.is_current(self.plan) and not self.by_hand

    def export_job(self, path: Path) -> Callable[[], None]:
        return partial(export_order, path, order_document(self.room))

    @property
    def can_print(self) -> bool:
        return self.can_export

    def print_preview(self, parent: QWidget) -> None:
        from reconfig_desktop.printing.preview import preview_order

        preview_order(parent, order_document(self.room))

    def save_state(self) -> dict[str, Any]:
        rank = {"rank": self.panel.plans.rank.currentData()}
        return super().save_state() | room_to_json(self.room) | rank

    def load_state(self, state: Mapping[str, Any]) -> None:
        """An incident's plans follow from the worker, which verifies them again."""
        super().load_state(state)
        rank = self.panel.plans.rank
        rank.setCurrentIndex(max(0, rank.findData(state.get("rank"))))
        self._use(read_room(self.network, state))

    # Keeping the widgets in step

    def _use(self, room: ControlRoom) -> None:
        self._shown = ()
        self.operations.use(room)

    def _follow_room(self) -> None:
        room, order, was_shown = self.room, self.order, self._shown
        self._shown = room.current, self.situation.key, self.situation.faults, len(room.log)
        is_other = was_shown[:1] != self._shown[:1]
        has_moved = was_shown[:3] != self._shown[:3] and self.results.isEnabled()
        if is_other or (not order and (has_moved or (self.result and not self.running))):
            self.discard()
            if is_other or not self.by_hand:
                self.viewer.set_stage()
        self.inputs.show_room(self.base_scene())
        self.headline.show_room(self.form.value("load_factor"))
        self.log.show_room()
        if order and self.result is None:
            self.set_result(order.result)
        elif self.plan and self.result:
            self._show_plan()
        elif room.current.saved_order and not self.running:
            own = room.current
            self.start(lambda monitor: read_order(room, own), partial(self._take_up, own))
        self._announce()
        (self.recorded if was_shown and was_shown[3] != len(room.log) else self.edited).emit()

    def _take_up(self, incident: Incident, found: OrderInHand | str) -> None:
        """A saved order, or why it no longer holds."""
        self.operations.act(lambda room: take_up(room, incident, found))
        if isinstance(found, str):
            self.banner.say(found, "problem")

    def _outdate(self, change: Callable[[ControlRoom], None], grey: Callable[[], None]) -> None:
        """The plans stay on show, in grey."""
        self.viewer.shown = None
        self.result, result = None, self.result
        self.results.setEnabled(self.results.isEnabled() and result is None)
        self.operations.act(change)
        self.result = result
        self.viewer.set_stage("before" if self.stages.value == "before" else "")
        grey()

    def _reported(self) -> None:
        if not self.is_begun:
            self.discard()
        self._choose_stage("now" if self.room.is_under_way else "faulted")

    def _set_planned(self, planned: bool) -> None:
        self.operations.act(lambda room: room.set_planned(planned))
        self._reported()

    def _try(self, action: Callable[[], object]) -> bool:
        try:
            action()
        except ReconfigError as error:
            self.banner.say(str(error), "problem")
            return False
        return True

    def _choose_stage(self, stage: str) -> None:
        if stage != "hand":
            self.viewer.set_stage(stage)
            self.viewer.show_voltages()
        elif self.by_hand or self._try(self._begin_what_if):
            self.viewer.pages.setCurrentWidget(self.what_if)
        else:
            self.viewer.set_stage()
        self._announce()

    def _show_plan(self) -> None:
        assert self.plan
        self.panel.show_plan(self.result, self.plan)
        self.execution.show_plan(self.result, self.plan)
        self.charts.show_course(self.result, self.plan)
        self.charts.tradeoff.set_current(self.result.plans.index(self.plan))
        self.viewer.show_voltages()

    # A what-if by hand

    def _begin_what_if(self) -> None:
        """From the chosen plan, unless its order has begun: then from the present state."""
        start = None
        if self.result is None:
            self.discard()
        elif self.plan and not self.is_begun:
            start = tr("Plan {number}", number=plan_number(self.result, self.plan)), self.plan.state
        self.what_if.begin(self.situation, self.options(), start)

    def _make_plan(self) -> None:
        """It joins the other plans, if they start from the same state."""

        def add(made: RestorationResult) -> None:
            if self.result and not self.is_begun:
                made = replace(self.result, plans=self.result.plans + made.plans)
            else:
                self.operations.act(ControlRoom.leave_order)
            self.set_result(made)
            self.choose_plan(len(made.plans) - 1)

        def check() -> None:
            job = partial(jobs.check, self.situation.problem, self.options(), self.what_if.state)
            self.start(lambda monitor: job(), add)

        self.execution.leaving(partial(self._try, check))


def _same(one: Plan, other: Plan | None) -> bool:
    return other is not None and (one.open_devices, one.shed_buses) == (
        other.open_devices,
        other.shed_buses,
    )


STUDY = RestorationStudy
