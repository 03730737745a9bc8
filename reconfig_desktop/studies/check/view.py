"""The check in the window."""

from collections.abc import Mapping
from typing import Any

from core.checking import page, study
from core.checking.finding import Finding
from core.options import StudyOptions
from core.reports.sheet import Sheet
from core.text import mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.model.selection import elements_of
from reconfig_desktop.model.worker import Job
from reconfig_desktop.plots.voltage import VoltagePlot
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.study import Study
from reconfig_desktop.widgets.form import OptionsForm
from reconfig_desktop.widgets.report_page import ReportPage


class CheckStudy(Study):
    """The tab that shows the import's report at once. A run adds the health of the data."""

    title = mark("Check##tab")
    verb = mark("Check")
    position = 85
    ignores_snapshots = True

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self.form = OptionsForm(StudyOptions, hidden=("seed", "time_limit", "lock"))
        self.results = self.page = ReportPage()
        self.voltages = VoltagePlot(self.selection, tr("Press Check (F5) for the voltages."))
        self.plots = [self.voltages]
        self.page.chosen.connect(self.go_to)

    def receive(self, request: Mapping[str, Any]) -> None:
        if request.get("run") and self.result is None:
            self.run()

    def invalidate(self, reason: str) -> None:
        """Drop the findings, but keep the import's report readable, since it still holds."""
        self.discard()

    def job(self) -> Job:
        network, report, options = self.network, self.document.report, self.form.options()
        return lambda monitor: study.solve(network, report, options, monitor)

    def show_result(self, result: study.CheckResult) -> None:
        self.page.show_sections(page.sections(result.report, result.findings))
        is_clean = not (result.findings or result.report.needs_attention)
        is_wrong = result.report.differences or not result.flow
        kind = "problem" if is_wrong else "info" if is_clean else "notice"
        self.banner.say(page.verdict(result), kind)
        if flow := result.flow:
            limits = self.form.value("v_min"), self.form.value("v_max")
            self.voltages.set_profiles(result.network, {tr("Voltage"): flow.v_pu}, *limits, flow)

    def clear_result(self) -> None:
        self.page.show_sections(page.sections(self.document.report))
        self.voltages.clear()
        self.banner.say(
            tr("Press Check (F5) to look for loops, dead buses, overloads and implausible values.")
        )

    def go_to(self, finding: Finding) -> None:
        self.selection.set(elements_of(self.network, finding), self)
        self.context.canvas.zoom_to_selection()

    def scene(self) -> Scene:
        return self.base_scene(flow=self.result.flow if self.result else None)

    def sheets(self) -> list[Sheet]:
        return page.sheets(self.result)


STUDY = CheckStudy
