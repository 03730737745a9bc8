"""The panels of the Restoration tab, kept in step with the control room's current incident."""

from collections.abc import Callable
from dataclasses import replace

from core.errors import ReconfigError
from core.monitor import Progress
from core.operations import orders
from core.operations.order_in_hand import OrderInHand
from core.operations.restoration_times import restoration_times
from core.operations.room import ControlRoom
from core.operations.situation import Situation
from core.operations.storm_order import StormInHand
from core.operations.storms import damage_of
from core.reports.present import normal_state_text, state_text
from core.reports.restoration import plan_number
from core.reports.storm_incident import repairs_sheet, times_sheet
from core.restoration.options import RestorationOptions
from core.restoration.result import Plan, RestorationResult
from core.text import tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.suspects import buses_around
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.present import cause_of
from reconfig_desktop.studies.restoration import scenes
from reconfig_desktop.studies.restoration.clue_tool import ClueTool
from reconfig_desktop.studies.restoration.compare import Comparison
from reconfig_desktop.studies.restoration.controls import Controls
from reconfig_desktop.studies.restoration.danger_card import DangerCard
from reconfig_desktop.studies.restoration.desk import Desk
from reconfig_desktop.studies.restoration.event_tool import EventTool
from reconfig_desktop.studies.restoration.execution import Execution
from reconfig_desktop.studies.restoration.fault_tool import FaultTool
from reconfig_desktop.studies.restoration.headline import Headline
from reconfig_desktop.studies.restoration.inputs import Inputs, parameters_form
from reconfig_desktop.studies.restoration.log_panel import LogPanel
from reconfig_desktop.studies.restoration.mouse import Mouse
from reconfig_desktop.studies.restoration.results import ResultsPanel
from reconfig_desktop.studies.restoration.rota_panel import RotaPanel
from reconfig_desktop.studies.restoration.search import FaultSearch
from reconfig_desktop.studies.restoration.search_panel import SearchPanel
from reconfig_desktop.studies.restoration.search_scene import with_search
from reconfig_desktop.studies.restoration.viewer import Viewer
from reconfig_desktop.studies.study import Study


class RestorationPanels(Study):
    """It shows the current incident, whose order in hand holds the plans. It starts no search.

    While a search runs, `result` holds its interim plans, and there is no order.
    """

    inputs: Inputs
    headline: Headline
    log: LogPanel

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self.operations = operations = context.operations
        self._picked = False
        #: What the panels were last filled from.
        self._shown: tuple[object, ...] = ()
        self.form = parameters_form()
        self.panel = ResultsPanel(self.selection)
        self.viewer = viewer = Viewer(context, self.panel, self.base_scene)
        self.what_if, self.charts = viewer.what_if, viewer.charts
        self.view_bar = self.stages = viewer.stages
        self.headline = Headline(operations)
        self.log = LogPanel(context)
        self.plots = self.charts.every
        self.execution = Execution(context, self.panel, self.log)
        self.faults = FaultTool(operations, self.panel, self.execution.leaving)
        self.search = search = FaultSearch(context, self._last_valid_options)
        self.events, self.clues = EventTool(self.faults, search), ClueTool(self.faults, search)
        self.inputs = Inputs(context, self.events, self.clues, self.panel)
        self.guards = self.inputs.present.guard_box
        self.results = self.desk = Desk(
            DangerCard(self.faults, search),
            SearchPanel(context, search, self.clues),
            viewer.pages,
            RotaPanel(context),
        )
        reports = self.clues.fill_menu, self.events.fill_menu
        self.tool = Mouse(viewer, self.faults, self.add_lock_actions, reports)
        self._controls = Controls(operations, viewer, self.panel, self.execution)

        faults, plans = self.inputs.faults, self.panel.plans
        operations.refused.connect(lambda text: self.banner.say(text, "problem"))
        faults.removed.connect(self.faults.clear)
        faults.clear_button.clicked.connect(lambda: self.faults.clear())
        faults.planned.clicked.connect(self.faults.set_planned)
        faults.supply_back.clicked.connect(self.events.regain_supply)
        self.inputs.clues.clear_button.clicked.connect(lambda: self.faults.clear())
        self.faults.reported.connect(self.show_report)
        self.faults.opening.connect(self.events.record_open)
        self.events.area_opened.connect(self._show_area)
        search.changed.connect(self.scene_changed)
        self.desk.tabs.chosen.connect(self._follow_page)
        self.desk.rota.changed.connect(self._arrange_desk)
        self.state_changed.connect(self._arrange_desk)
        self.execution.advancing.connect(lambda: viewer.set_stage("now"))
        self.execution.advancing.connect(self.banner.clear)  # It was about an earlier click.
        viewer.changed.connect(self.scene_changed)
        self.execution.picked.connect(self.scene_changed)
        plans.plan_chosen.connect(self.choose_plan)
        plans.compare.clicked.connect(self.compare)
        self.charts.tradeoff.picked.connect(self.choose_plan)
        self.stages.chosen.connect(self._choose_stage)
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

    @property
    def is_storm(self) -> bool:
        """Whether the order in hand is a storm's."""
        return isinstance(self.order, StormInHand)

    @property
    def has_results(self) -> bool:
        is_working = self.running or self.by_hand or self.room.is_under_way
        return is_working or self.panel.is_filled or self.desk.is_in_use

    def scene(self) -> Scene:
        scene, opening = self.viewer.scene(), self.desk.danger.line
        if self.stages.value not in ("now", "faulted"):
            return scene
        if opening and opening.step.device:
            scene = replace(scene, next_device=self.network.known_devices([opening.step.device]))
        elif self.stages.value == "now" and self.execution.is_under_way and self.execution.line:
            device = self.execution.line.step.device
            scene = replace(
                scene, next_device=self.network.known_devices([device] if device else [])
            )
        return with_search(scene, self.search, self.desk.page == "search")

    def state_text(self) -> str:
        is_normal = self.stages.value == "before"
        return normal_state_text() if is_normal else state_text(self.operations.present)

    def explain(self, error: Exception) -> str:
        return cause_of(error, self.situation)

    def show_progress(self, progress: Progress) -> None:
        self.charts.convergence.add(progress)

    def show_result(self, result: RestorationResult) -> None:
        order, plans = self.order, self.panel.plans
        if self.plan is None:
            is_urgent = bool(result.problem.tested or self.situation.danger or self.is_storm)
            self.viewer.set_stage("now" if self.is_begun or is_urgent else "restored")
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

    def clear_result(self) -> None:
        self.viewer.shown, self._picked = None, False
        self.panel.clear()
        self.charts.clear()

    def choose_plan(self, index: int) -> None:
        self._picked, self.viewer.shown = True, (self.result, self.result.every_plan[index])
        self.viewer.set_stage("restored")
        if (order := self.order) and order.result is self.result:
            self.operations.act(lambda room: order.follow(order.result.every_plan[index]))
        else:
            self._show_plan()
            self._announce()

    def compare(self) -> None:
        assert self.plan
        dialog = Comparison(self.panel, self.result, self.plan)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def use(self, room: ControlRoom) -> None:
        """Show another control room from scratch."""
        self._shown = ()
        self.operations.use(room)

    def show_room(self) -> None:
        """Plans leave the screen with their order, and a search with the state it began in."""
        room, order, was_shown = self.room, self.order, self._shown
        self._shown = room.current, self.situation.key, self.situation.faults, len(room.log)
        is_other = was_shown[:1] != self._shown[:1]
        has_moved = was_shown[:3] != self._shown[:3] and self.viewer.pages.isEnabled()
        if is_other or (not order and (has_moved or (self.result and not self.running))):
            self.discard()
            if is_other or not self.by_hand:
                self.viewer.set_stage()
        self.search.follow_room()
        self.desk.danger.show_room()
        self.desk.rota.follow_room()
        self.inputs.show_room(self.base_scene())
        self.headline.show_room(self.form.value("load_factor"))
        self.log.show_room()
        if order and (self.result is None or not (self.running or self.result is order.result)):
            self.set_result(order.result)
        elif self.plan and self.result:
            self._show_plan()
        self._announce()
        (self.recorded if was_shown and was_shown[3] != len(room.log) else self.edited).emit()

    def show_report(self) -> None:
        """Turn from the plans to the network, after the operator has reported something."""
        if not self.order:
            self.discard()
        self._choose_stage("now" if self.room.is_under_way else "faulted")

    def outdate(self, change: Callable[[ControlRoom], None], grey: Callable[[], None]) -> None:
        """Make a change that ends the plans, which stay on show in grey."""
        self.viewer.shown = None
        self.result, result = None, self.result
        self.viewer.pages.setEnabled(self.viewer.pages.isEnabled() and result is None)
        self.operations.act(change)
        self.result = result
        self.viewer.set_stage("before" if self.stages.value == "before" else "")
        grey()

    def attempt(self, action: Callable[[], object]) -> bool:
        """Return whether it worked. If not, the banner says why."""
        try:
            action()
        except ReconfigError as error:
            self.banner.say(self.explain(error), "problem")
            return False
        return True

    def invalidate(self, reason: str) -> None:
        """Plans that are grey already keep the banner that says why."""
        if self.result is None and not (self.running or self.viewer.pages.isEnabled()):
            self._announce()
        else:
            super().invalidate(reason)

    def _set_fresh(self, fresh: bool) -> None:
        """Only the plans go grey: a danger and the search never wait for new ones."""
        for widget in (self.viewer.pages, self.panel.choice, *self.plots):
            widget.setEnabled(fresh)

    def _last_valid_options(self) -> RestorationOptions:
        """A slip in some field must not keep a trip or a danger out of the log."""
        chosen = {name: self.form.value(name) for name in self.form.save_state()}
        return RestorationOptions.for_network(self.network, **chosen)

    def _arrange_desk(self) -> None:
        page, order = self.desk.page, self.order
        has_order = self.running or self.by_hand or bool(order and order.left)
        self.panel.choice.setVisible(self.panel.is_filled and not self.by_hand)
        self.desk.arrange(self.room.current.number, bool(self.search.finding), has_order)
        if page != self.desk.page:
            self._follow_page()

    def _follow_page(self) -> None:
        """The search is about the network as it stands."""
        if self.desk.page == "search":
            self.viewer.set_stage("now")
        self.scene_changed.emit()

    def _show_area(self) -> None:
        if not self.running:
            self.context.worker.cancel()  # The advice must not wait for another tab's study.
        if area := self.search.area:
            self.context.canvas.frame(around := buses_around(area), around)

    def _choose_stage(self, stage: str) -> None:
        if stage != "hand":
            self.viewer.set_stage(stage)
            self.viewer.show_voltages()
        elif self.by_hand or self.attempt(self._begin_what_if):
            self.viewer.pages.setCurrentWidget(self.what_if)
        else:
            self.viewer.set_stage()
        self._announce()

    def _show_plan(self) -> None:
        assert self.plan
        if self.is_storm:
            repairs = repairs_sheet(self.room, damage_of(self.room))
            times = times_sheet(self.room, restoration_times(self.room, self.room.current))
            self.panel.show_storm(repairs, times)
        else:
            self.panel.show_plan(self.result, self.plan)
        self.execution.show_plan(self.result, self.plan)
        self.charts.show_course(self.result, self.plan)
        self.charts.tradeoff.set_current(self.result.every_plan.index(self.plan))
        self.viewer.show_voltages()

    def _begin_what_if(self) -> None:
        """From the chosen plan, unless its order has begun: then from the present state."""
        start = None
        if self.result is None:
            self.discard()
        elif self.plan and not self.is_begun:
            start = tr("Plan {number}", number=plan_number(self.result, self.plan)), self.plan.state
        self.what_if.begin(self.situation, self.form.options(), start)


def _same(one: Plan, other: Plan | None) -> bool:
    return other is not None and (one.open_devices, one.shed_buses) == (
        other.open_devices,
        other.shed_buses,
    )
