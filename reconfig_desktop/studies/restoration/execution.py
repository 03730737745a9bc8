"""Stepping through the chosen order, and ticking it off as the crews report."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QInputDialog, QMenu

from core.restoration.result import Plan
from core.switching.order import Step
from core.text import tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.studies.restoration import scenes
from reconfig_desktop.studies.restoration.desk import Desk, Walk, now

if TYPE_CHECKING:
    from reconfig_desktop.studies.restoration.view import RestorationStudy


class Execution(QObject):
    """`desk` exists while there are plans, and `scene` while a step is on show."""

    def __init__(self, study: "RestorationStudy") -> None:
        super().__init__(study)
        self._study, self._panel = study, study.panel.order
        self.desk: Desk | None = None
        self.scene: Scene | None = None
        self._walk: Walk | None = None
        self._panel.stepped.connect(self.show_step)
        self._panel.tick.clicked.connect(self.tick)
        self._panel.untick.clicked.connect(self.untick)
        self._panel.failed.clicked.connect(self.fail_next_step)
        self._panel.table.menu_opening.connect(self.fill_menu)

    @property
    def begun(self) -> bool:
        return bool(self.desk and self.desk.done)

    @property
    def is_current(self) -> bool:
        """Whether the chosen order still starts with what has been done."""
        return bool(self.desk and self._walk and self.desk.fits(self._walk.plan))

    @property
    def next_step(self) -> Step | None:
        return self.desk.next_step(self._walk.plan) if self.desk and self._walk else None

    def show_plan(self, plan: Plan) -> None:
        study = self._study
        self.desk = self.desk or Desk(study.case)
        if not (self._walk and self._walk.plan is plan):
            self._walk = Walk(study.result.incident, plan)
        self._panel.show_order(study.network, plan.order, self.desk.times(plan))
        self.leave_step()
        outdated = tr("This order does not begin with the steps that are done. Restore again (F5).")
        study.banner.say("" if self.is_current else outdated, "notice")

    def clear(self) -> None:
        self.desk = self.scene = self._walk = None

    def leave_step(self) -> None:
        self.scene = None
        self._panel.show_place(None)

    def show_step(self, place: int) -> None:
        """The diagram and the voltages after this many steps."""
        if walk := self._walk:
            study, flow = self._study, walk.flow(place)
            study.set_stage("restored")
            self.scene = scenes.stepped(study.base_scene(), study.result, walk, place, flow)
            self._panel.show_place(place)
            study.charts.show_voltages(self.scene, tr("Step {number}", number=place), flow)
            study.scene_changed.emit()

    def tick(self) -> None:
        if self.desk and (step := self.next_step):
            self.desk.done.append((step, now()))
            self.follow_ticks()
            self._study.edited.emit()

    def untick(self) -> None:
        if self.desk and self.desk.done:
            self.desk.done.pop()
            self.follow_ticks()
            self._study.edited.emit()

    def fail_next_step(self) -> None:
        if step := self.next_step:
            self._study.set_case(self._study.case.with_failed(step.target))
            self._study.run()

    def follow_ticks(self) -> None:
        """The ticks decide the present state."""
        assert self.desk and self._walk
        study = self._study
        study.show_case(self.desk.case_now(self._walk))
        study.choose_plan(study.result.plans.index(self._walk.plan))
        if self.is_current:
            self.show_step(len(self.desk.done))

    def fill_menu(self, menu: QMenu, index: int) -> None:
        if self.desk and self._walk:
            plan = self._walk.plan
            if time := self.desk.times(plan).get(index):
                accept = partial(self._set_time, self.desk, index)
                ask = partial(self._ask, tr("Time done"), f"{time:%H:%M}", accept)
                menu.addAction(tr("Correct the time…"), ask)
            number = self.desk.papers[plan][0] if plan in self.desk.papers else ""
            accept = partial(self._set_number, self.desk, plan)
            ask = partial(self._ask, tr("Order number"), number, accept)
            menu.addAction(tr("Number this order…"), ask)

    def _set_time(self, desk: Desk, index: int, text: str) -> None:
        try:
            clock = datetime.strptime(text.strip(), "%H:%M")
        except ValueError:
            self._study.banner.say(
                tr("Give a time like 14:05, not '{text}'.", text=text), "problem"
            )
            return
        step, ticked = desk.done[index]
        time = ticked.replace(hour=clock.hour, minute=clock.minute, second=0)
        desk.done[index] = (step, time - timedelta(days=time > now()))  # Never in the future.
        self.follow_ticks()
        self._study.edited.emit()

    def _set_number(self, desk: Desk, plan: Plan, text: str) -> None:
        desk.papers[plan] = (text.strip(), desk.paper(plan)[1])
        self._study.edited.emit()

    def _ask(self, title: str, text: str, accept: Callable[[str], None]) -> None:
        dialog = QInputDialog(self._panel)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(title)
        dialog.setLabelText(title)
        dialog.setTextValue(text)
        dialog.textValueSelected.connect(accept)
        dialog.open()
