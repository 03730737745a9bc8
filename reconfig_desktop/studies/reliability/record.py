"""The record in the window: reading it, showing it beside the indices, and adopting a fit."""

from pathlib import Path

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtWidgets import QPushButton

from core.errors import ReconfigError
from core.formats.history import with_history
from core.formats.report import Answers, ImportReport, QuestionError
from core.reliability_indices.rates import has_fit, without_fit
from core.reliability_indices.result import ReliabilityResult
from core.reports import reliability as reports
from core.reports.record import SOURCES, brief_fit_sheet, fit_text, sources_of
from core.reports.sheet import Sheet
from core.text import tr
from reconfig_desktop.model.selection import Element
from reconfig_desktop.plots.bars import BarsPlot
from reconfig_desktop.studies.reliability.base import RatesStudy
from reconfig_desktop.widgets.basic import column, label, panel, row, tip
from reconfig_desktop.widgets.dialogs import ask, choose_table
from reconfig_desktop.widgets.table import SheetTable


class RecordPanel(QObject):
    """The parts of the reliability tab that concern the record. The tab places them."""

    def __init__(self, study: RatesStudy, hint: str) -> None:
        super().__init__(study)
        self._study = study
        self.table, *self.fit_tables = (SheetTable(hint, study.selection) for _ in range(3))
        self.about_fit = label(role="muted", wrap=True)
        self.adopt_button = QPushButton(tr("Adopt the fitted rates"))
        self.read_button = QPushButton(tr("Read a record by feeder…"))
        self.read_button.setToolTip(
            tip(tr("A table of each feeder's recorded SAIFI and SAIDI, to compare with or fit to."))
        )
        self.remove_button = QPushButton(tr("Remove the fitted rates"))
        self.buttons = panel(column(self.read_button, self.remove_button))
        box = column(*self.fit_tables, self.about_fit, row(None, self.adopt_button))
        box.setStretch(0, 1)
        box.setStretch(1, 1)
        self.fit_page = panel(box)
        self.plots = [
            BarsPlot(tr("SAIDI"), tr("SAIDI (h)"), hint),
            BarsPlot(tr("SAIFI"), tr("SAIFI"), hint),
        ]
        self.read_button.clicked.connect(self._choose)
        self.adopt_button.clicked.connect(self._adopt)
        self.remove_button.clicked.connect(self._remove)
        self.fit_tables[1].hide()
        study.scene_changed.connect(self._follow_network)

    def show_result(self, result: ReliabilityResult) -> None:
        sheet, whole = reports.comparison_sheet(result), result.record()
        heads = {name: head for name, _, _, head in result.feeders(result.years[0])}
        before_fit = [sheet.headings[at].label for at in (1, 4) if result.fit]
        self.table.give_way(tr("Customers"), tr("Years"), *before_fit)
        self.table.set_sheet(
            sheet,
            lambda at: [Element("branch", heads[str(sheet.rows[at][0])])] if at else [],
            tr(
                "This network has no record. Read one by feeder, or fill in the buses' recorded "
                "interruptions and hours under Edit network."
            ),
        )
        kinds = result.fit.kinds if result.fit else ()
        fit = brief_fit_sheet(kinds)
        for at, table in enumerate(self.fit_tables, 2):  # One has the rates, the other the times.
            rows = [(*cells[:2], cells[at]) for cells in fit.rows]
            part = Sheet(fit.title, [*fit.headings[:2], fit.headings[at]], rows)
            table.set_sheet(part, hint=tr("Tick Fit to the record, and compute again."))
        self.fit_tables[1].setVisible(bool(kinds))
        self.about_fit.setText(fit_text(kinds) if kinds else "")
        records = [whole, *result.feeder_records().values()] if whole else []
        for plot, index in zip(self.plots, (1, 0), strict=True):
            series = {
                tr(SOURCES[key]): [getattr(each, key)[index] for each in records]
                for key in sources_of(records)
            }
            plot.set_bars([str(cells[0]) for cells in sheet.rows], series)

    def read(self, path: Path, answers: Answers | None = None) -> None:
        """Put a table's record into the network, as one step that Undo takes back."""
        study, report = self._study, ImportReport(answers=answers or {})
        try:
            network = with_history(study.network, path, report)
        except QuestionError as error:
            ask(
                self.buttons, error.question, lambda new: self.read(path, {**report.answers, **new})
            )
        except ReconfigError as error:
            study.banner.say(str(error), "problem")
        else:
            study.document.set_network(network, tr("Read a record"))
            study.banner.say(tr("The network now has this record. Press Compute (F5) to compare."))

    def _choose(self) -> None:
        choose_table(self.buttons, tr("Read a record"), self._study.document.path, self.read)

    def _adopt(self) -> None:
        study = self._study
        with QSignalBlocker(study.form):  # A plain study now gives the result that is on show.
            study.form.set_value("fit", False)
        study.adopt(study.result.fitted_network())
        study.banner.say(tr("The network now has the fitted rates, which Undo takes back."))
        self._follow_network()

    def _remove(self) -> None:
        network = without_fit(self._study.network)
        self._study.document.set_network(network, tr("Remove the fitted rates"))

    def _follow_network(self) -> None:
        study = self._study
        self.remove_button.setVisible(has_fit(study.network))
        self.adopt_button.setEnabled(
            bool(study.result and study.result.fit and not study.is_adopted)
        )
