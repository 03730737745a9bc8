"""The plans, and the order and lists of the one that is chosen."""

import math
from typing import cast

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox, QPushButton, QScrollArea, QSplitter, QTabWidget, QWidget

from core.reports import restoration as reports
from core.reports.order_document import has_customers
from core.restoration.result import Plan, RestorationResult
from core.text import money, number, tr
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.studies.restoration.order_panel import OrderPanel
from reconfig_desktop.studies.steps import site
from reconfig_desktop.widgets.basic import Figures, column, label, panel, row
from reconfig_desktop.widgets.icons import set_icon
from reconfig_desktop.widgets.table import SheetTable

OPTIMAL_GAP = 1e-6


class PlansPanel(QWidget):
    #: Carries the index in `result.plans`.
    plan_chosen = Signal(int)

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._result: RestorationResult | None = None
        self._ranked: list[Plan] = []
        self.figures = Figures()
        self.rank = QComboBox()
        self.rank.setToolTip(tr("How the plans are ranked"))
        self.rank.setAccessibleName(self.rank.toolTip())
        for key, text in reports.RANKINGS.items():
            self.rank.addItem(tr(text), key)
        self.rank.activated.connect(self._rank_again)
        self.compare = QPushButton(tr("Compare"))
        self.compare.setToolTip(tr("Show two plans side by side."))
        self.verdict = label(role="muted", wrap=True)
        self.prove = QPushButton(tr("Prove"))
        self.prove.setToolTip(tr("Find out how far from the least possible cost these plans are."))
        set_icon(self.prove, "proof")
        self.plans = SheetTable(tr("With a fault in place, press Restore (F5)."))
        self.plans.setSelectionMode(SheetTable.SelectionMode.SingleSelection)
        self.plans.row_chosen.connect(self._choose)
        hint = tr("The chosen plan's details appear here.")
        self.order = OrderPanel(selection)
        self.unserved, self.shed, self.dispatch = (SheetTable(hint, selection) for _ in range(3))
        self.notes = label(wrap=True)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.notes.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        notes_page = QScrollArea(widgetResizable=True)
        notes_page.setWidget(panel(column(self.notes, margin=8), "card"))
        self.tabs = QTabWidget()
        self._titles = [tr("Order"), tr("Unserved"), tr("Shed"), tr("Dispatch"), tr("Warnings")]
        for page in (self.order, self.unserved, self.shed, self.dispatch, notes_page):
            self.tabs.addTab(page, "")
        heading = row(
            label(tr("Plans by"), "section"), self.rank, None, self.compare, self.prove, spacing=4
        )
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(panel(column(heading, self.plans, self.verdict, spacing=4)))
        split.addWidget(self.tabs)
        split.setSizes([1000, 2000])
        box = column(self.figures, split)
        box.setStretch(1, 1)
        self.setLayout(box)

    def show_result(self, result: RestorationResult) -> None:
        counted = has_customers(result.problem.network)
        by_customers = self.rank.findData("customer-minutes")
        cast(QStandardItemModel, self.rank.model()).item(by_customers).setEnabled(counted)
        if not counted and self.rank.currentIndex() == by_customers:
            self.rank.setCurrentIndex(0)
        by = self.rank.currentData()
        self._result, self._ranked = result, reports.ranked(result.plans, by)
        self.plans.set_sheet(reports.plans_sheet(result, by))
        self.verdict.setText(verdict(result))
        self.verdict.setVisible(bool(self.verdict.text()))

    @property
    def best(self) -> Plan:
        return self._ranked[0]

    def show_plan(self, result: RestorationResult, plan: Plan, progress_notes: list[str]) -> None:
        network, dark = result.problem.network, plan.dark_sections
        self.plans.select_rows([self._ranked.index(plan)])
        self.figures.set_figures(
            [
                (tr("Restored"), tr("{value} kVA", value=number(plan.restored_kva))),
                (tr("Unserved"), tr("{value} kVA", value=number(plan.unserved_kva))),
                (tr("Operations"), number(plan.operations)),
                (tr("Cost"), money(plan.cost.total)),
            ]
        )
        self.unserved.set_sheet(
            reports.unserved_sheet(plan),
            lambda row: [Element("bus", name) for name in dark[row].buses],
            tr("This plan restores every affected bus."),
        )
        self.shed.set_sheet(reports.shed_sheet(result, plan), "bus", tr("This plan sheds nothing."))
        self.dispatch.set_sheet(
            reports.dispatch_sheet(result, plan),
            lambda row: [site(network, plan.dispatch[row].generator)],
            tr("This plan leaves the generators as they are."),
        )
        notes = [*progress_notes, *plan.order.warnings, *reports.plan_notes(plan), *result.notes]
        self.notes.setText("\n\n".join(notes) or tr("This plan has no warnings."))
        self._count([0, len(dark), len(plan.shed_buses), len(plan.dispatch), len(notes)])

    def clear(self) -> None:
        self.figures.set_figures([])
        self._result, self._ranked = None, []
        self.verdict.clear()
        self.verdict.hide()
        self.notes.setText(tr("The chosen plan's details appear here."))
        for table in (self.plans, self.order, self.unserved, self.shed, self.dispatch):
            table.clear()
        self._count([0] * len(self._titles))

    def _choose(self, index: int) -> None:
        if self._result:
            self.plan_chosen.emit(self._result.plans.index(self._ranked[index]))

    def _rank_again(self) -> None:
        if self._result:
            self.show_result(self._result)
            self._choose(0)

    def _count(self, counts: list[int]) -> None:
        for index, (title, count) in enumerate(zip(self._titles, counts, strict=True)):
            self.tabs.setTabText(index, f"{title} ({number(count)})" if count else title)


def verdict(result: RestorationResult) -> str:
    """What is proven about the cheapest plan."""
    cost, bound = result.plans[0].cost.total, result.lower_bound
    if bound is None:
        return ""
    if cost - bound <= OPTIMAL_GAP * cost + 1e-9:
        return tr("Plan 1 is optimal.")
    gap_pct = math.ceil(1e4 * (cost - bound) / cost) / 100  # Rounded up: never claim too much.
    return tr("Plan 1 is within {gap}% of optimal.", gap=number(gap_pct, 2))
