"""The tables of a screening, and a line about the fault that is chosen in them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

from core.network.model import Network
from core.reports import screening as reports
from core.reports.sheet import Sheet
from core.screening.ranking import Bottleneck
from core.screening.result import ScreeningResult, Survey
from core.text import number, tr
from reconfig_desktop.model.selection import Element, Kind, Selection
from reconfig_desktop.studies.steps import site
from reconfig_desktop.widgets.basic import Figures, Segments, column, label, row, tip
from reconfig_desktop.widgets.sheet_model import EMPTY
from reconfig_desktop.widgets.table import SheetTable


def fault_kind(result: ScreeningResult) -> Kind:
    return "bus" if result.options.faults == "buses" else "branch"


class Results(QWidget):
    """The tables of a screening.

    Each row leads to a case. For a bottleneck or a contract, it is that in which it counts most.
    """

    #: Both carry the index of a case, or None for a contract that no plan uses.
    case_chosen = Signal(object)
    case_opened = Signal(object)

    def __init__(self, selection: Selection, hint: str) -> None:
        super().__init__()
        self.figures = Figures()
        self.factors = Segments({"first": "", "second": ""})
        self.faults, self.bottlenecks, self.contracts, self.comparison = (
            SheetTable(hint, selection) for _ in range(4)
        )
        self.faults.give_way(
            tr("Main reason"), tr("Faults alike"), tr("Taken out (kVA)"), tr("Shed (kW)")
        )
        self.bottlenecks.give_way(tr("Worst fault"), tr("Most at once (kVA)"), tr("Faults"))
        self.contracts.give_way(tr("Saves most in"))
        self._cases: dict[SheetTable, list[int | None]] = {}
        self._case: int | None = None
        self.tabs = QTabWidget()
        for table, title, meaning in (
            (self.faults, tr("Faults"), tr("One row for all the faults that take out a zone.")),
            (self.bottlenecks, tr("Bottlenecks"), tr("The limits that keep most load dark.")),
            (self.contracts, tr("Contracts"), tr("What the plans would lose without each one.")),
            (self.comparison, tr("Comparison"), tr("Each fault at both load multipliers.")),
        ):
            self.tabs.setTabToolTip(self.tabs.addTab(table, title), tip(meaning))
            table.row_chosen.connect(partial(self._emit_for_row, self.case_chosen.emit, table))
            table.row_activated.connect(partial(self._emit_for_row, self.case_opened.emit, table))
        self.detail = label(wrap=True)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.open_button = QPushButton(tr("Open plans"))
        self.open_button.setToolTip(tip(tr("Restore this fault. A double click does the same.")))
        self.open_button.clicked.connect(self._open)
        foot = row(self.detail, column(self.open_button, None))
        foot.setStretch(0, 1)
        box = column(row(self.factors, None), self.figures, self.tabs, foot)
        box.setStretch(2, 1)
        self.setLayout(box)
        self.clear()

    def survey_of(self, result: ScreeningResult) -> Survey:
        """Return the survey of the load multiplier that is on show."""
        return result.surveys[-1 if self.factors.value == "second" else 0]

    def show_result(self, result: ScreeningResult) -> None:
        survey, compares = self.survey_of(result), len(result.surveys) > 1
        self.factors.setVisible(compares)
        for button, each in zip(self.factors.buttons.values(), result.surveys, strict=False):
            button.setText(reports.survey_name(each))
        found = reports.totals(survey)
        share = number(100 * found.restored / max(found.screened, 1))
        self.figures.set_figures(
            [
                (tr("Faults screened"), number(found.screened)),
                (tr("Restored in full"), tr("{share}%", share=share)),
                (tr("Most unserved"), tr("{load} kVA", load=number(found.worst_kva))),
            ]
        )
        order = reports.worst_first(survey)
        self._fill_cases(self.faults, reports.cases_sheet(survey, order), result, order)
        self._fill_rankings(result, survey)
        if compares:
            changes = reports.largest_changes(result)
            sheet, order = reports.comparison_sheet(result, changes), [i for _, i in changes]
            self._fill_cases(self.comparison, sheet, result, order)
        else:
            self.comparison.set_sheet(
                EMPTY, hint=tr("Give a load multiplier to compare with, and screen again.")
            )

    def show_case(self, result: ScreeningResult, index: int | None) -> None:
        self._case = index
        self.open_button.setEnabled(index is not None)
        if index is None:
            self.detail.setText(tr("Double-click a fault to open its plans."))
            return
        self.detail.setText(reports.case_text(result, self.survey_of(result), index))
        for table in (self.faults, self.comparison):
            cases = self._cases.get(table, [])
            if index in cases and cases.index(index) not in table.selected_rows():
                table.select_rows([cases.index(index)])

    def clear(self) -> None:
        self._cases, self._case = {}, None
        self.figures.set_figures([])
        self.factors.hide()
        self.detail.clear()
        self.open_button.setEnabled(False)
        for table in (self.faults, self.bottlenecks, self.contracts, self.comparison):
            table.clear()

    def _fill_cases(
        self, table: SheetTable, sheet: Sheet, result: ScreeningResult, order: list[int]
    ) -> None:
        kind = fault_kind(result)
        self._cases[table] = [*order]
        table.set_sheet(sheet, lambda at: [Element(kind, n) for n in result.cases[order[at]].ids])

    def _fill_rankings(self, result: ScreeningResult, survey: Survey) -> None:
        def case_of(fault: str | None) -> int | None:
            return None if fault is None else int(result.case_of[result.elements.index[fault]])

        found = survey.bottlenecks
        self._cases[self.bottlenecks] = [case_of(each.worst_fault) for each in found]
        self.bottlenecks.set_sheet(
            reports.bottlenecks_sheet(survey),
            lambda at: _elements(result.network, found[at]),
            tr("No limit keeps any load dark."),
        )
        self._cases[self.contracts] = [case_of(each.best_fault) for each in survey.contracts]
        self.contracts.set_sheet(
            reports.contracts_sheet(survey), "bus", tr("The network has no contracts.")
        )

    def _emit_for_row(self, emit: Callable[..., None], table: SheetTable, at: int) -> None:
        emit(self._cases[table][at])

    def _open(self) -> None:
        self.case_opened.emit(self._case)


def _elements(network: Network, bottleneck: Bottleneck) -> list[Element]:
    if bottleneck.kind.startswith(("island", "battery", "output")):
        return [site(network, bottleneck.id)]
    return [Element.violating(bottleneck.kind, bottleneck.id)]
