"""The tables and plots of a comparison."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QPushButton

from core.reports import variants as reports
from core.text import tr
from core.variants.result import Alternative, Comparison
from reconfig_desktop.model.selection import Element, Kind, Selection
from reconfig_desktop.plots.scatter import ScatterPlot
from reconfig_desktop.widgets.basic import column, label, panel, row
from reconfig_desktop.widgets.table import SheetTable


class Results(QObject):
    #: Carries the name of the variant that was clicked in a table or a plot.
    chosen = Signal(str)

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._result: Comparison | None = None
        self._why_no_indices = ""
        hint = tr("Press Compare (F5) to set the variants beside the network as it is.")
        self.overview, self.figures = SheetTable(hint), SheetTable("", sortable=False)
        self.faults = SheetTable(hint, selection)
        self.faults.give_way(tr("Faults alike"))
        for table in (self.overview, self.figures):
            table.wrap_column(0)
        self.name, self.notes = label(role="strong", wrap=True), label(role="muted", wrap=True)
        self.typical = QPushButton(tr("Assume typical rates"))
        box = column(self.overview, self.name, self.figures, self.notes, row(self.typical, None))
        box.setStretch(0, 1)
        box.setStretch(2, 2)
        self.page = panel(box)
        price = tr("Price (thousands of $)")
        self.plots = {
            "mean_dark_kva": ScatterPlot(tr("Dark load for the price"), price, "kVA", hint),
            "saidi_h": ScatterPlot(tr("SAIDI for the price"), price, tr("SAIDI (h)"), hint),
        }
        self.overview.row_chosen.connect(lambda at: self._choose(self._with("")[at]))
        for key, plot in self.plots.items():
            plot.picked.connect(lambda at, key=key: self._choose(self._with(key)[at]))

    def show(self, result: Comparison, lacks_rates: bool) -> None:
        self._result = result
        self.overview.set_sheet(reports.overview(result))
        self.overview.sheet_model.alarming = {
            at for at, each in enumerate(self._with("")) if each.misfit
        }
        self._why_no_indices = tr("This network has no failure rates.") if lacks_rates else ""
        self.typical.setVisible(lacks_rates)
        for key, plot in self.plots.items():
            own = self._with(key)
            prices = [(each.price or 0) / 1000 for each in own]
            plot.set_points(prices, [getattr(e.figures, key) for e in own], [e.name for e in own])
        self.plots["saidi_h"].setHidden(bool(result.no_indices))

    def turn_to(self, name: str) -> None:
        """Show the details of one variant, if it has been compared."""
        if not (result := self._result):
            return
        own = next((each for each in result.variants if each.name == name), None)
        self.notes.setText(
            "\n".join(reports.notes(result, self._why_no_indices, [own] if own else []))
        )
        self.overview.select_rows([1 + result.variants.index(own)] if own else [])
        for key, plot in self.plots.items():
            plot.set_current(next((at for at, e in enumerate(self._with(key)) if e is own), None))
        self.figures.setVisible(own is not None)
        if not own:
            for part in (self.name, self.figures, self.faults):
                part.clear()
            return
        self.name.setText(own.name)
        self.figures.set_sheet(reports.beside_base(result, own))
        kind: Kind = "bus" if result.options.faults == "buses" else "branch"
        same = tr("With '{name}', every fault leaves as much load dark as before.", name=own.name)
        self.faults.set_sheet(
            reports.faults_sheet([own], is_named=False),
            lambda at: [Element(kind, each) for each in own.faults[at].ids],
            "" if own.figures.total_dark_kva is None else same,
        )

    def clear(self) -> None:
        self._result = None
        for part in (self.overview, self.name, self.figures, self.faults, self.notes):
            part.clear()
        for plot in self.plots.values():
            plot.clear()
        self.figures.hide()
        self.typical.hide()

    def _with(self, figure: str) -> list[Alternative]:
        """Return the base and the variants that have a figure, or with no figure named, all."""
        every = (self._result.base, *self._result.variants) if self._result else ()
        return [e for e in every if not figure or getattr(e.figures, figure) is not None]

    def _choose(self, each: Alternative) -> None:
        if each.changes:
            self.chosen.emit(each.name)
