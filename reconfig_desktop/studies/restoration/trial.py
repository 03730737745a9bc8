"""Takes the study into a what-if by hand, and brings the outcome back as a plan."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from core.errors import ReconfigError
from core.reports.restoration import plan_number
from core.restoration.result import RestorationResult
from core.text import tr
from reconfig_desktop.studies.restoration import jobs

if TYPE_CHECKING:
    from reconfig_desktop.studies.restoration.view import RestorationStudy


class Trial(QObject):
    def __init__(self, study: "RestorationStudy") -> None:
        super().__init__(study)
        self._study, self._what_if = study, study.what_if
        self._what_if.changed.connect(self._show)
        self._what_if.make_plan.clicked.connect(self._make_plan)

    def begin(self) -> bool:
        """From the chosen plan, unless steps are done: then from the present state."""
        study, start = self._study, None
        if study.result is None:
            study.discard()
        elif study.plan and not study.execution.begun:
            name = tr("Plan {number}", number=plan_number(study.result, study.plan))
            start = (name, study.plan.state)
        try:
            self._what_if.begin(study.situation, study.options(), start)
        except ReconfigError as error:
            study.banner.say(str(error), "problem")
            return False
        return True

    def follow_options(self) -> None:
        study = self._study
        study.show_situation(study.situation)
        study.discard()
        try:
            self._what_if.follow(study.situation, study.options())
        except ReconfigError as error:
            study.banner.say(str(error), "problem")

    def _show(self) -> None:
        study = self._study
        if study.by_hand:
            if self._what_if.flow:
                study.charts.show_voltages(study.base_scene(), tr("By hand"), self._what_if.flow)
            study.scene_changed.emit()

    def _make_plan(self) -> None:
        study = self._study
        try:
            job = partial(jobs.check, study.situation.problem, study.options(), self._what_if.state)
        except ReconfigError as error:
            study.banner.say(str(error), "problem")
        else:
            study.start(lambda monitor: job(), self._add)

    def _add(self, made: RestorationResult) -> None:
        """It joins the other plans, if they start from the same state."""
        study = self._study
        if study.result and not study.execution.begun:
            made = replace(study.result, plans=study.result.plans + made.plans)
        else:
            study.clear_result()
        study.set_result(made)
        study.choose_plan(len(made.plans) - 1)
