"""Screening in the window: every single fault as a table and a heat map."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QMenu

from core.monitor import Monitor
from core.network.model import Network
from core.network.topology import trace
from core.operations.intake import Request
from core.outage.options import CREW_OPTIONS
from core.reports import screening as reports
from core.reports.sheet import Sheet
from core.screening import maps, saved
from core.screening.options import ScreeningOptions
from core.screening.result import ScreeningResult, Survey
from core.text import mark, tr
from reconfig_desktop.canvas.feeders import feeders_of
from reconfig_desktop.canvas.scene import Heat, Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.selection import Element
from reconfig_desktop.model.worker import Job
from reconfig_desktop.plots.scatter import ScatterPlot
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.groups import PLANNING, SWITCHING, TIME
from reconfig_desktop.studies.screening.plots import RankedPlot
from reconfig_desktop.studies.screening.results import Results, fault_kind
from reconfig_desktop.studies.study import Study
from reconfig_desktop.widgets.basic import Segments, tip
from reconfig_desktop.widgets.form import OptionsForm

#: These shape an order's timetable, which screening does not show.
_HIDDEN = ("remote_minutes", "manual_minutes", "plan_on", *CREW_OPTIONS)
#: These are each heat map's button and caption.
_MAPS = {
    "fault": (mark("By fault"), mark("The load that a fault here leaves unserved.")),
    "load": (mark("By load"), mark("How many faults elsewhere leave this bus unserved.")),
    "change": (mark("Change"), mark("What the higher load adds to a fault's unserved load.")),
}


class ScreeningStudy(Study):
    title = mark("Screening")
    verb = mark("Screen")
    position = 15
    ignores_snapshots = True

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        #: This is the index of the case on show.
        self.case: int | None = None
        self._plotted: list[int] = []
        self._heat: Heat | None = None
        self._loading: Mapping[str, Any] | None = None
        self.form = OptionsForm(ScreeningOptions, TIME | PLANNING, _HIDDEN, folded=[SWITCHING])
        hint = tr("Press Screen (F5) to restore every single fault in turn.")
        self.results = self.panel = Results(self.selection, hint)
        self.view_bar = self.maps = Segments({key: tr(texts[0]) for key, texts in _MAPS.items()})
        for key, button in self.maps.buttons.items():
            button.setToolTip(tip(tr(_MAPS[key][1])))
        self.ranked = RankedPlot(hint)
        self.scatter = ScatterPlot(tr("Faults"), tr("Affected (kVA)"), tr("Unserved (kVA)"), hint)
        self.plots = [self.ranked, self.scatter]
        self.panel.case_chosen.connect(self.choose_case)
        self.panel.case_opened.connect(self.open_plans)
        self.panel.factors.chosen.connect(self._show_again)
        self.maps.chosen.connect(self._show_again)
        self.scatter.picked.connect(self._pick)
        self.state_changed.connect(self._enable_maps)

    @property
    def survey(self) -> Survey:
        return self.panel.survey_of(self.result)

    def job(self) -> Job:
        return partial(_screen, self.network, self.form.options())

    def show_result(self, result: ScreeningResult) -> None:
        self._loading = None
        if len(result.surveys) == 1 and self.maps.value == "change":
            self.maps.set_value("fault")
        self._heat = self._make_heat()
        self.panel.show_result(result)
        self.ranked.set_curves(
            {reports.survey_name(s): maps.by_fault(result, _unserved(s)) for s in result.surveys}
        )
        outcomes = self.survey.outcomes
        self._plotted = [index for index, found in outcomes.items() if found.affected_kva > 0]
        self.scatter.set_points(
            [outcomes[index].affected_kva for index in self._plotted],
            [outcomes[index].unserved_kva for index in self._plotted],
        )
        self._show_case()
        if not self.running:
            self.banner.say(" ".join(result.notes), "notice" if result.has_gaps else "info")

    def clear_result(self) -> None:
        self.case = self._heat = self._loading = None
        self.panel.clear()
        for plot in self.plots:
            plot.clear()

    def sheets(self) -> list[Sheet]:
        return reports.sheets(self.result)

    def scene(self) -> Scene:
        if self.result is None:
            return self.base_scene()
        sections = () if self.case is None else self.survey.dark_sections(self.case)
        index, caption = self.network.buses.index, [tr(_MAPS[self.maps.value][1])]
        if sections:
            caption.append(tr("Ringed buses stay dark after the chosen fault."))
        return self.base_scene(
            heat=self._heat,
            load_factor=self.survey.load_factor,
            highlighted_buses=[index[bus] for section in sections for bus in section.buses],
            caption=" ".join(caption),
        )

    # Choosing a fault

    def choose_case(self, index: int | None) -> None:
        if self.result is not None and index != self.case:
            self.case = index
            self._show_case()
            self.scene_changed.emit()

    def open_plans(self, index: int | None) -> None:
        """Restore a case in the restoration study, with the parameters it was screened with."""
        if self.result is not None and index is not None:
            options = self.result.options.for_one_fault(self.survey.load_factor)
            request = {"for": Request(self.result.cases[index].faults), "options": options}
            self.context.study_requested.emit("restoration", request)

    def click(self, hit: Hit) -> None:
        self.choose_case(self._case_at(hit.element))

    def double_click(self, hit: Hit) -> None:
        self.open_plans(self._case_at(hit.element))

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if (index := self._case_at(hit.element)) is not None:
            menu.addAction(tr("Open the plans for this fault"), partial(self.open_plans, index))
        if (feeder := self._feeder_at(hit.element)) is not None:
            menu.addAction(tr("Screen only this feeder"), partial(self._screen_feeders, feeder))
        if self.form.value("feeder"):
            menu.addAction(tr("Screen every feeder"), lambda: self._screen_feeders())

    # Saving

    def save_state(self) -> dict[str, Any]:
        record = saved.to_record(self.result) if self.result else self._loading
        shown = {"map": self.maps.value, "survey": self.panel.factors.value}
        return super().save_state() | shown | {"result": record}

    def load_state(self, state: Mapping[str, Any]) -> None:
        super().load_state(state)
        for key, segments in (("map", self.maps), ("survey", self.panel.factors)):
            if state.get(key) in list(segments.buttons):
                segments.set_value(state[key])
        if record := state.get("result"):
            load = partial(saved.from_record, self.network, self.form.options(), record)
            self._loading = record
            self.start(lambda monitor: load())

    def _case_at(self, element: Element | None) -> int | None:
        if self.result is None or element is None or element.kind != fault_kind(self.result):
            return None
        row = element.row(self.network)
        return None if row is None or (case := int(self.result.case_of[row])) < 0 else case

    def _screen_feeders(self, *heads: str) -> None:
        self.form.set_value("feeder", heads)
        self.run()

    def _feeder_at(self, element: Element | None) -> str | None:
        """Return the id of the first branch of an element's feeder."""
        network = self.network
        if element is None or (row := element.row(network)) is None:
            return None
        ends = (
            [row]
            if element.kind == "bus"
            else [network.branches.from_bus[row], network.branches.to_bus[row]]
        )
        head = feeders_of(network).heads(trace(network))[ends].max()
        return network.branches.id[head] if head >= 0 else None

    def _pick(self, point: int) -> None:
        index, kind = self._plotted[point], fault_kind(self.result)
        self.selection.set((Element(kind, name) for name in self.result.cases[index].ids), self)
        self.choose_case(index)

    def _show_case(self) -> None:
        self.panel.show_case(self.result, self.case)
        points = (point for point, index in enumerate(self._plotted) if index == self.case)
        self.scatter.set_current(next(points, None))

    def _show_again(self) -> None:
        if self.result is not None:
            self.set_result(self.result)

    def _enable_maps(self) -> None:
        self.maps.setEnabled(self.result is not None)
        self.maps.buttons["change"].setEnabled(bool(self.result and self.result.surveys[1:]))

    def _make_heat(self) -> Heat:
        result = self.result
        if self.maps.value == "load":
            return Heat(tr("Faults that leave it dark"), buses=maps.times_dark(self.survey))
        title, by_case = tr("Unserved after a fault here (kVA)"), _unserved(self.survey)
        if self.maps.value == "change":
            sign = np.sign(result.surveys[1].load_factor - result.surveys[0].load_factor)
            title = tr("More unserved at the higher load (kVA)")
            by_case = {i: max(sign * kva, 0) for i, kva in reports.change_kva(result).items()}
        values = maps.by_fault(result, by_case)
        if result.options.faults == "branches":
            return Heat(title, branches=values)
        # A source's symbol hides its colour, and its fault would flatten the scale for the rest.
        values[self.network.sources.bus] = np.nan
        return Heat(title, buses=values)


def _unserved(survey: Survey) -> dict[int, float]:
    return {index: found.unserved_kva for index, found in survey.outcomes.items()}


def _screen(network: Network, options: ScreeningOptions, monitor: Monitor) -> ScreeningResult:
    from core.screening.study import solve

    return solve(network, options, monitor)


STUDY = ScreeningStudy
