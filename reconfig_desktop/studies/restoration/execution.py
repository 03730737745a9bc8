"""Stepping through the chosen order, and ticking it off as the crews report."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QInputDialog, QMenu

from core.reports.order import Line
from core.restoration.result import Plan
from core.text import tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.studies.restoration import scenes
from reconfig_desktop.studies.restoration.progress import OrderProgress, OrderReplay, now

if TYPE_CHECKING:
    from reconfig_desktop.studies.restoration.view import RestorationStudy


class Execution(QObject):
    """`progress` exists while there are plans, and `scene` while a step is on show."""

    def __init__(self, study: "RestorationStudy") -> None:
        super().__init__(study)
        self._study, self._panel = study, study.panel.order
        self.progress: OrderProgress | None = None
        self.scene: Scene | None = None
        self._replay: OrderReplay | None = None
        self._panel.stepped.connect(self.show_step)
        self._panel.tick.clicked.connect(self.tick)
        self._panel.untick.clicked.connect(self.untick)
        self._panel.failed.clicked.connect(self.fail_next_step)
        self._panel.table.menu_opening.connect(self.fill_menu)

    @property
    def begun(self) -> bool:
        return bool(self.progress and self.progress.done)

    @property
    def is_current(self) -> bool:
        """Whether the chosen order still starts with what has been done."""
        return bool(self.progress and self._replay and self.progress.fits(self._replay.plan))

    @property
    def next_line(self) -> Line | None:
        return (
            self.progress.next_line(self._replay.plan) if self.progress and self._replay else None
        )

    def show_plan(self, plan: Plan) -> None:
        study = self._study
        self.progress = self.progress or OrderProgress(study.situation)
        if not (self._replay and self._replay.plan is plan):
            self._replay = OrderReplay(study.result.outage, plan)
        self._panel.show_order(study.network, plan.order, self.progress.times(plan))
        self.leave_step()
        outdated = tr("This order does not begin with the steps that are done. Restore again (F5).")
        study.banner.say("" if self.is_current else outdated, "notice")

    def clear(self) -> None:
        self.progress = self.scene = self._replay = None

    def leave_step(self) -> None:
        self.scene = None
        self._panel.show_place(None)

    def show_step(self, place: int) -> None:
        """The diagram and the voltages after this many lines."""
        if replay := self._replay:
            study, flow = self._study, replay.flow(place)
            study.set_stage("restored")
            self.scene = scenes.stepped(study.base_scene(), study.result, replay, place, flow)
            self._panel.show_place(place)
            study.charts.show_voltages(self.scene, tr("Step {number}", number=place), flow)
            study.scene_changed.emit()

    def tick(self) -> None:
        if self.progress and (line := self.next_line):
            self.progress.done.append((line, now()))
            self.follow_ticks()
            self._study.edited.emit()

    def untick(self) -> None:
        if self.progress and self.progress.done:
            self.progress.done.pop()
            self.follow_ticks()
            self._study.edited.emit()

    def fail_next_step(self) -> None:
        if (line := self.next_line) and line.step.device:
            self._study.set_situation(self._study.situation.with_failed(line.step.device))
            self._study.run()

    def follow_ticks(self) -> None:
        """The ticks decide the present state."""
        assert self.progress and self._replay
        study = self._study
        study.show_situation(self.progress.situation_now(self._replay))
        study.choose_plan(study.result.plans.index(self._replay.plan))
        if self.is_current:
            self.show_step(len(self.progress.done))

    def fill_menu(self, menu: QMenu, index: int) -> None:
        if self.progress and self._replay:
            plan = self._replay.plan
            if time := self.progress.times(plan).get(index):
                accept = partial(self._set_time, self.progress, index)
                ask = partial(self._ask, tr("Time done"), f"{time:%H:%M}", accept)
                menu.addAction(tr("Correct the time…"), ask)
            number = self.progress.papers[plan][0] if plan in self.progress.papers else ""
            accept = partial(self._set_number, self.progress, plan)
            ask = partial(self._ask, tr("Order number"), number, accept)
            menu.addAction(tr("Number this order…"), ask)

    def _set_time(self, progress: OrderProgress, index: int, text: str) -> None:
        try:
            clock = datetime.strptime(text.strip(), "%H:%M")
        except ValueError:
            self._study.banner.say(
                tr("Give a time like 14:05, not '{text}'.", text=text), "problem"
            )
            return
        line, ticked = progress.done[index]
        time = ticked.replace(hour=clock.hour, minute=clock.minute, second=0)
        progress.done[index] = (line, time - timedelta(days=time > now()))  # Never in the future.
        self.follow_ticks()
        self._study.edited.emit()

    def _set_number(self, progress: OrderProgress, plan: Plan, text: str) -> None:
        progress.papers[plan] = (text.strip(), progress.paper(plan)[1])
        self._study.edited.emit()

    def _ask(self, title: str, text: str, accept: Callable[[str], None]) -> None:
        dialog = QInputDialog(self._panel)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(title)
        dialog.setLabelText(title)
        dialog.setTextValue(text)
        dialog.textValueSelected.connect(accept)
        dialog.open()
