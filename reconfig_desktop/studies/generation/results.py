"""The results panel: the solutions to choose from, and the details of the chosen one."""

from PySide6.QtWidgets import QCheckBox, QPushButton, QTabWidget, QWidget

from core.generation.result import GenerationResult, Placement
from core.reports import generation as reports
from core.reports.planning import saving_pct, violations_sheet
from core.reports.sheet import Sheet
from core.text import number, tr
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.widgets.basic import Figures, column, row, tip
from reconfig_desktop.widgets.table import SheetTable


class ResultsPanel(QWidget):
    def __init__(self, selection: Selection, hint: str) -> None:
        super().__init__()
        self.figures = Figures()
        self.choices = SheetTable(hint, sortable=False)
        self.choices.setSelectionMode(SheetTable.SelectionMode.SingleSelection)
        self.dispatch, self.levels, self.switches, self.violations = (
            SheetTable("", selection) for _ in range(4)
        )
        self.violations.wrap_column(1)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.dispatch, tr("Dispatch"))
        self.tabs.addTab(self.levels, tr("Levels"))
        self.tabs.addTab(self.switches, tr("Switches"))
        self.tabs.addTab(self.violations, tr("Broken limits"))
        self.add = QPushButton()
        self.add.setToolTip(
            tip(tr("They become generators of the open network, which restoration then uses."))
        )
        self.switched = QCheckBox(tr("With its topology"))
        self.switched.setChecked(True)
        self.switched.setToolTip(tip(tr("Also make its open points the network's normal state.")))
        box = column(self.figures, self.choices, self.tabs, row(self.add, self.switched, None))
        box.setStretch(1, 2)
        box.setStretch(2, 3)
        self.setLayout(box)
        self.clear()

    def show_choices(self, sheet: Sheet, chosen: int, loss_unit: str) -> None:
        saving, voltage = tr("Saving ({unit})", unit=loss_unit), tr("Lowest voltage (pu)")
        self.choices.give_way(tr("Open branches"), saving, voltage, tr("Operations"))
        self.choices.set_sheet(sheet)
        self.choices.select_rows([chosen])

    def show_placement(self, result: GenerationResult, placement: Placement) -> None:
        percent, topology = saving_pct(result.normal, placement), placement.topology
        saving = (
            [] if percent is None else [(tr("Saving"), tr("{share}%", share=number(percent, 1)))]
        )
        yearly = 8700 < result.problem.network.levels.hours.sum() < 8800
        caption = tr("Losses a year") if yearly else tr("Cost of losses")
        caption = caption if result.problem.network.is_priced else tr("Losses")
        voltage = tr("{voltage} pu", voltage=number(topology.v_min_pu, 4))
        self.figures.set_figures(
            [
                (caption, result.problem.network.loss_cost(placement.cost)),
                *saving,
                (tr("Lowest voltage"), voltage),
            ]
        )
        levels = len(placement.planning.level_names)
        self.dispatch.set_sheet(
            reports.dispatch_sheet(placement),
            lambda at: [Element("bus", placement.units[at // levels].bus)],
            tr("No unit is placed or dispatched."),
        )
        self.levels.set_sheet(reports.levels_sheet(placement))
        self.switches.set_sheet(
            reports.switching_sheet(placement), "branch", tr("No switch moves.")
        )
        broken = [Element.violating(found.kind, found.element) for _, found in placement.violations]
        self.violations.set_sheet(
            violations_sheet(placement.violations),
            lambda at: [broken[at]],
            tr("No limit is broken at any level."),
        )
        if placement.units and not placement.new_units:
            self.add.setText(tr("Apply this dispatch to the network"))
        else:
            self.add.setText(tr("Add these units to the network"))

    def clear_placement(self) -> None:
        self.figures.set_figures([])
        for table in (self.dispatch, self.levels, self.switches, self.violations):
            table.clear()
        self.add.setText(tr("Add these units to the network"))
        self.offer_add(False)

    def clear(self) -> None:
        self.choices.clear()
        self.clear_placement()

    def offer_add(self, offered: bool) -> None:
        self.add.setEnabled(offered)
        self.switched.setEnabled(offered)
