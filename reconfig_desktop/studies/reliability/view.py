"""Reliability in the window: the indices, a map of them, and what causes them."""

import numpy as np

from core.network.model import Network
from core.reliability_indices.options import IndicesOptions
from core.reliability_indices.record import recorded_customers
from core.reliability_indices.result import ReliabilityResult
from core.reports import reliability as reports
from core.reports.record import fitted_label, record_text
from core.reports.sheet import Sheet
from core.text import joined, mark, tr
from reconfig_desktop.canvas.scene import Heat, Scene
from reconfig_desktop.model.selection import Element
from reconfig_desktop.plots.scatter import ScatterPlot
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.reliability.base import RatesStudy
from reconfig_desktop.studies.reliability.record import RecordPanel
from reconfig_desktop.studies.steps import site
from reconfig_desktop.widgets.basic import Figures, Segments, column, label, panel
from reconfig_desktop.widgets.table import SheetTable

#: Each map's button, legend and decimals. The first three follow the columns of `Year.by_bus`.
_MAPS = {
    "count": (mark("Interruptions"), mark("Interruptions a year"), 2),
    "hours": (mark("Hours off"), mark("Hours without supply a year"), 2),
    "energy": (mark("Energy"), mark("Energy not supplied a year (kWh)"), 0),
    "causes": (mark("Causes"), mark("Share of SAIDI that failures here cause (%)"), 1),
}
MOST_POINTS, MOST_NAMED = 40, 8


class ReliabilityStudy(RatesStudy):
    title = mark("Reliability")
    verb = mark("Compute")
    position = 16
    engine = "core.reliability_indices"

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context, IndicesOptions, ())
        hint = tr("Press Compute (F5) to plan every failure, and add up a year.")
        titles = tr("Feeders"), tr("Buses"), tr("Causes"), tr("Savings"), tr("Levels")
        self.tables = self.add_tables(hint, *titles)
        for table in self.tables:
            caidi = tr("CAIDI (h)")
            table.give_way(caidi, fitted_label(caidi), tr("Customers"), tr("Kind"))
        self.record = RecordPanel(self, hint)
        self.tabs.insertTab(1, self.record.table, tr("Record##of interruptions"))
        self.tabs.insertTab(2, self.record.fit_page, tr("Fit##noun"))
        self.inputs = panel(column(self.offer, self.record.buttons, margin=4))
        self.figures, self.besides = Figures(), label(role="muted", wrap=True)
        box = column(self.figures, self.besides, self.tabs)
        box.setStretch(2, 1)
        self.results = panel(box)
        self.view_bar = self.maps = Segments({key: tr(each[0]) for key, each in _MAPS.items()})
        self.maps.set_value("hours")
        self.maps.chosen.connect(lambda _: self.scene_changed.emit())
        self.state_changed.connect(lambda: self.maps.setEnabled(self.result is not None))
        self.spread = ScatterPlot(tr("Feeders"), tr("SAIFI"), tr("SAIDI (h)"), hint)
        self.pareto = ScatterPlot(
            tr("Causes"), tr("Elements, the worst first"), tr("Of SAIDI (%)"), hint
        )
        self.plots = [*self.record.plots, self.pareto, self.spread]
        self.spread.picked.connect(lambda at: self._show_row(self.tables[0], at))
        for plot in self.record.plots:
            plot.picked.connect(lambda at: self._show_row(self.record.table, at))
        self.scene_changed.connect(self._choose_plots)

    def show_result(self, result: ReliabilityResult) -> None:
        year = result.years[0]
        causes, feeders = result.causes(year), result.feeders(year)
        self.figures.set_figures(reports.figures(year.indices, result) if result.covered else [])
        self.record.show_result(result)
        text = joined([record_text(result.record()), reports.besides(result, year)])
        self.besides.setText(text)
        self.besides.setVisible(bool(text))
        sheets, saved = reports.rankings(result, year), year.savings
        unasked = tr("Tick Savings, and compute again.")
        self.tables[0].set_sheet(sheets[0], lambda at: [Element("branch", feeders[at][3])])
        self.tables[1].set_sheet(sheets[1], "bus")
        self.tables[2].set_sheet(
            sheets[2],
            lambda at: [Element("bus" if causes[at].kind == "bus" else "branch", causes[at].id)],
        )
        self.tables[3].set_sheet(
            sheets[3],
            lambda at: [_element(result.network, saved[at].kind, saved[at].id)],
            tr("No plan uses a tie, a contract or a generator.")
            if result.options.savings
            else unasked,
        )
        self.tables[4].set_sheet(sheets[4], hint=tr("One level of load was studied."))
        self.spread.x_label = reports.labelled(tr("SAIFI"), result)
        self.spread.y_label = reports.labelled(tr("SAIDI (h)"), result)
        self.spread.set_points(
            [each[2].saifi for each in feeders],
            [each[2].saidi_h for each in feeders],
            [each[0] for each in feeders if len(feeders) <= MOST_NAMED],
        )
        total_h = np.cumsum([each.indices.saidi_h for each in causes])
        rows = np.unique(np.linspace(0, len(causes) - 1, MOST_POINTS * bool(causes)).astype(int))
        shares = 100 * total_h[rows] / (year.indices.saidi_h or 1)
        self.pareto.set_points((rows + 1).tolist(), shares.tolist(), joined=True)
        needs_care = result.assumed or result.fitted or result.covered < 1
        self.banner.say(" ".join(result.notes), "notice" if needs_care else "info")
        if result.fit:
            self.tabs.setCurrentWidget(self.record.fit_page)

    def clear_result(self) -> None:
        super().clear_result()
        self.figures.set_figures([])
        self.besides.hide()
        self.record.about_fit.clear()

    def sheets(self) -> list[Sheet]:
        return reports.sheets(self.result)

    def scene(self) -> Scene:
        if self.result is None:
            return self.base_scene()
        year, (_, legend, decimals) = self.result.years[0], _MAPS[self.maps.value]
        legend = fitted_label(tr(legend)) if self.result.fitted else tr(legend)
        if self.maps.value != "causes":
            values = year.by_bus[:, list(_MAPS).index(self.maps.value)]
            return self.base_scene(heat=Heat(legend, values, decimals=decimals))
        shares = 100 * year.by_cause[:, 1] / (year.indices.saidi_h or 1)
        buses, branches = np.split(shares, [len(self.network.buses)])
        return self.base_scene(heat=Heat(legend, buses, branches, decimals))

    def _show_row(self, table: SheetTable, row: int) -> None:
        self.tabs.setCurrentWidget(table)
        table.select_rows([row])

    def _choose_plots(self) -> None:
        """The feeders are plotted beside their record, if there is one."""
        has_record = bool(recorded_customers(self.network).any())
        if self.spread.parent():  # Until the window has placed a plot, it would show on its own.
            self.spread.setVisible(not has_record)
            for plot in self.record.plots:
                plot.setVisible(has_record)


def _element(network: Network, kind: str, name: str) -> Element:
    if kind == "tie":
        return Element(
            "branch", network.branches.id[network.devices.branch[network.devices.index[name]]]
        )
    return site(network, name) if kind == "generator" else Element("bus", name)


STUDY = ReliabilityStudy
