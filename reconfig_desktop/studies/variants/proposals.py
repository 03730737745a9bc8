"""The works that the reinforcement study proposes, of which a click makes a variant."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton

from core.reinforcement.result import Proposal, ReinforcementResult
from core.reports import reinforcement as reports
from core.reports.sheet import Heading, Sheet
from core.text import joined, number, tr
from core.variants.changes import Variant
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.widgets.basic import column, label, row, with_role
from reconfig_desktop.widgets.table import SheetTable


class ProposalsPage(QFrame):
    #: Another proposal is chosen, or none.
    turned = Signal()

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self.result: ReinforcementResult | None = None
        self._variants: tuple[Variant, ...] = ()
        self.propose = with_role(QPushButton(tr("Propose##verb")), "primary")
        self.ties = QPushButton(tr("From a table…"))
        self.ties.setToolTip(tr("Propose from your own table of possible ties."))
        self.export, self.keep = QPushButton(tr("Export…")), QPushButton(tr("Make a variant"))
        hint = tr("Press Propose for the works that remove the most dark load for their price.")
        self.table, self.helped = SheetTable(hint, sortable=False), SheetTable("", selection)
        self.table.wrap_column(0)
        self.detail, self.summary = label(wrap=True), label(role="muted", wrap=True)
        box = column(
            row(self.propose, self.ties, None, self.export),
            self.table,
            self.detail,
            row(self.keep, None),
            self.helped,
            self.summary,
        )
        box.setContentsMargins(0, 6, 0, 0)
        box.setStretch(1, 3)
        box.setStretch(4, 2)
        self.setLayout(box)
        self.table.row_chosen.connect(self._turn)
        self.set_result(None)

    @property
    def chosen(self) -> Variant | None:
        return next((self._variants[at] for at in self.table.selected_rows()), None)

    def set_result(self, result: ReinforcementResult | None) -> None:
        self.result, self._variants = result, result.as_variants() if result else ()
        self.export.setEnabled(result is not None)
        self.summary.setText(joined([reports.summary(result), *result.notes]) if result else "")
        headings = [
            Heading(tr("Proposal")),
            Heading(tr("Gain (kVA)"), 1),
            Heading(tr("Price ($)"), 0),
            Heading(tr("$/kVA"), 0),
        ]
        rows = []
        for at, variant in enumerate(self._variants):
            steps = self._steps(at)
            gain_kva, price = sum(e.gain_kva for e in steps), sum(e.price for e in steps)
            star = "*" * any(work.price_assumed for each in steps for work in each.works)
            rows.append((variant.name, gain_kva, number(price) + star, price / gain_kva))
        hint = tr("No work that was tried removes any dark load.") if result else ""
        self.table.set_sheet(Sheet(tr("Proposals"), headings, rows), hint=hint)
        self.table.select_rows([0] if rows else [])
        self._turn()

    def _steps(self, at: int) -> tuple[Proposal, ...]:
        """The row after the proposals is the whole programme."""
        assert self.result
        return self.result.proposals[at : at + 1] or self.result.programme

    def _turn(self) -> None:
        steps = [each for at in self.table.selected_rows()[:1] for each in self._steps(at)]
        effects = [effect for each in steps for effect in each.effects]
        sentences = [work.sentence for each in steps for work in each.works]
        self.detail.setText(joined(sentences[:3]) + " …" * (len(sentences) > 3))
        self.keep.setEnabled(bool(steps))
        headings = [
            Heading(tr("Fault")),
            Heading(tr("Dark before (kVA)"), 0),
            Heading(tr("Dark after (kVA)"), 0),
            Heading(tr("Of all faults (%)"), 1),
        ]
        rows = [(e.fault, e.before_kva, e.after_kva, 100 * e.share) for e in effects]
        self.helped.set_sheet(
            Sheet(tr("Faults that change"), headings, rows),
            lambda at: [Element("bus" if effects[at].on_bus else "branch", effects[at].fault)],
        )
        self.helped.setVisible(bool(rows))
        self.turned.emit()
