"""Variants in the window: draw them, have some proposed, compare them, and adopt one."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from PySide6.QtWidgets import QTabWidget

from core.errors import InputError, ReconfigError
from core.formats.candidate_ties import read_candidate_ties
from core.network.model import Network
from core.reinforcement import saved as saved_proposals
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.result import ReinforcementResult
from core.reliability_indices.options import TYPICAL
from core.reliability_indices.rates import NoRatesError, rates_of
from core.reports import reinforcement as proposal_reports
from core.reports import variants as reports
from core.reports.sheet import Sheet
from core.text import listing, mark, tr
from core.variants import saved
from core.variants.changes import Change
from core.variants.fault_plans import KeptPlans
from core.variants.options import CompareOptions
from core.variants.prices import PriceOptions
from core.variants.result import Comparison
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.model.worker import Job
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.groups import PLANNING
from reconfig_desktop.studies.study import Study
from reconfig_desktop.studies.variants.change_dialog import ChangeDialog
from reconfig_desktop.studies.variants.exchange import Exchange
from reconfig_desktop.studies.variants.list_panel import ListPanel
from reconfig_desktop.studies.variants.pencil import Pencil
from reconfig_desktop.studies.variants.proposals import ProposalsPage
from reconfig_desktop.studies.variants.results import Results
from reconfig_desktop.studies.variants.shelf import Shelf
from reconfig_desktop.studies.variants.sketch import elements_of, scene_details
from reconfig_desktop.widgets.basic import column, panel
from reconfig_desktop.widgets.form import OptionsForm

MOST_BUSES_IN_SIGHT = 200
_PRICES = tuple(item.name for item in fields(PriceOptions))
_GROUPS = {
    mark("Prices"): _PRICES,
    mark("Proposals"): ("propose", "tie_distance", "conductor", "proposals", "budget", "works"),
    mark("Load"): ("at", "levels", "profile_levels"),
    mark("Failures"): ("repair_hours", *TYPICAL, "feeder"),
    mark("Counting"): ("switching_minutes", "short_minutes"),
    **PLANNING,
}
_TABLES = {"bus": "buses", "branch": "branches", "device": "switches"}


@dataclass(frozen=True, kw_only=True)
class TabOptions(CompareOptions, ReinforcementOptions):
    """One form serves both studies, so that they share their limits and their prices."""

    @property
    def for_comparison(self) -> CompareOptions:
        return self.as_kind(CompareOptions)

    @property
    def for_proposals(self) -> ReinforcementOptions:
        return self.as_kind(ReinforcementOptions, faults="all")


class VariantsStudy(Study):
    """Its `result` is the comparison. The proposals go out of date apart from that."""

    title = mark("Variants")
    verb = mark("Compare")
    position = 18
    ignores_snapshots = True
    result: Comparison | None

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        hidden = ("savings", "plan_on", "compare_load_factor")
        self.form = OptionsForm(TabOptions, _GROUPS, hidden, _GROUPS)
        self.shelf = Shelf(self._network_and_prices)
        #: The last comparison, whose figures hold for as long as their inputs do.
        self._earlier: Comparison | None = None
        self._kept = KeptPlans()
        self.inputs = self.panel = ListPanel(self.shelf, self.selection)
        self.exchange = Exchange(self.panel, context, self.shelf, self.banner.say)
        self.panel.menu.addAction(tr("Make a variant of the last edits…"), self.exchange.take_edits)
        self.panel.menu.addAction(tr("Read variants from a table…"), self.exchange.choose_variants)
        self.panel.menu.addAction(tr("Write variants as a table…"), self.exchange.write_variants)
        self.tool = self.pencil = Pencil(context.canvas, self._drawn, self.scene_changed.emit)
        self.view_bar = self.pencil.modes
        self.compared, self.proposals = Results(self.selection), ProposalsPage(self.selection)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.compared.page, tr("Side by side"))
        self.tabs.addTab(self.compared.faults, tr("Faults that change"))
        self.tabs.addTab(self.proposals, tr("Proposals"))
        self.results, self.plots = panel(column(self.tabs)), list(self.compared.plots.values())
        self.panel.adopt.clicked.connect(self.exchange.adopt)
        self.panel.refused.connect(lambda text: self.banner.say(text, "problem"))
        self.panel.names.clicked.connect(self._leave_proposals)
        self.pencil.modes.chosen.connect(self._leave_proposals)
        self.shelf.changed.connect(self._variants_edited)
        self.shelf.turned.connect(self._show_current)
        self.compared.chosen.connect(self.shelf.turn_to_name)
        self.compared.typical.clicked.connect(self._assume)
        self.proposals.propose.clicked.connect(lambda: self.propose())
        self.proposals.ties.clicked.connect(self._choose_ties)
        self.proposals.export.clicked.connect(self._export_proposals)
        self.proposals.keep.clicked.connect(self._keep_proposal)
        self.proposals.table.row_activated.connect(self._keep_proposal)
        self.proposals.turned.connect(self._show_proposal)
        self.tabs.currentChanged.connect(self.scene_changed)
        self.state_changed.connect(self._enable_proposing)

    def job(self) -> Job:
        from core.variants.study import solve

        network, options, earlier = self.network, self.form.options().for_comparison, self._earlier
        kept = self._kept
        if not (variants := [each for each in self.shelf.variants if each.changes]):
            raise InputError(tr("Add a change to a variant first, or have some proposed."))
        self._leave_proposals()
        return lambda monitor: solve(network, variants, options, monitor, earlier, kept)

    def propose(self, ties: Any = None) -> None:
        """`ties` are those that the planner has listed, in place of those that the map offers."""
        from core.reinforcement.study import solve

        try:
            network, options = self.network, self.form.options().for_proposals
        except ReconfigError as error:
            self.banner.say(str(error), "problem")
            return
        self.proposals.set_result(None)
        kept = self._kept
        self.start(lambda monitor: solve(network, options, monitor, ties, kept), self._proposed)

    def set_result(self, result: Comparison) -> None:
        """The variants may have been edited since it was started."""
        self._earlier = result
        super().set_result(result.only(each for each in self.shelf.variants if each.changes))

    def show_result(self, result: Comparison) -> None:
        self.compared.show(result, self._lacks_rates())
        self._show_current()
        compared = {each.name for each in result.variants}
        waiting = [v.name for v in self.shelf.variants if v.changes and v.name not in compared]
        text = tr("Not compared yet: {names}. Press Compare (F5).", names=listing(waiting, 4))
        self.banner.say(text if waiting else "")

    def clear_result(self) -> None:
        self.compared.clear()

    def sheets(self) -> list[Sheet]:
        assert self.result
        return reports.sheets(self.result)

    def scene(self) -> Scene:
        is_proposing = self.tabs.currentWidget() is self.proposals
        variant = (is_proposing and self.proposals.chosen) or self.shelf.current
        changes, caption = variant.changes if variant else (), ""
        built, causes = self.shelf.fitting(changes)
        fitting = (change for at, change in enumerate(changes) if at not in causes)
        if variant and built.works:
            caption = tr("'{name}' is only drawn: no order uses it.", name=variant.name)
        return self.base_scene(
            **scene_details(self.network, fitting, built),
            highlighted_buses=[] if self.pencil.first is None else [self.pencil.first],
            caption=self.pencil.caption or caption,
        )

    def reset(self) -> None:
        self._earlier = self.result = self.pencil.first = None
        self._kept = KeptPlans()
        self.pencil.modes.set_value("select")
        self.shelf.set(())
        self.proposals.set_result(None)
        super().reset()

    def network_edited(self) -> None:
        ids: dict[str, dict[str, str]] = {}
        for element, name in self.document.renamed.items():
            ids.setdefault(_TABLES[element.kind], {})[element.id] = name
        self._earlier = self.pencil.first = None
        super().network_edited()
        self.proposals.set_result(None)
        self.shelf.set((saved.renamed(each, ids) for each in self.shelf.variants), self.shelf.at)

    def options_edited(self, name: str) -> None:
        """Each result goes out of date only with the options that its own study reads."""
        if not name or name in {item.name for item in fields(CompareOptions)}:
            super().options_edited(name)
        if self.proposals.result and not self._is_current(self.proposals.result):
            self.proposals.set_result(None)
        self.panel.refresh()
        self.edited.emit()

    def save_state(self) -> dict[str, Any]:
        proposed = self.proposals.result
        return super().save_state() | {
            "variants": list(map(saved.variant_record, self.shelf.variants)),
            "result": saved.to_record(self.result) if self.result else None,
            "proposals": saved_proposals.to_record(proposed) if proposed else None,
        }

    def load_state(self, state: Mapping[str, Any]) -> None:
        """The variants outlast options and results that cannot be read."""
        self.shelf.set(saved.variants_in(state))
        try:
            super().load_state(state)
            options = self.form.options()
            if record := state.get("result"):
                self.set_result(saved.from_record(self.network, options.for_comparison, record))
            if record := state.get("proposals"):
                read = saved_proposals.from_record(self.network, options.for_proposals, record)
                self.proposals.set_result(read)
        except InputError as error:
            self.banner.say(str(error), "notice")

    def _set_fresh(self, fresh: bool) -> None:
        """Proposals can be asked for while the comparison is out of date."""
        for widget in (self.compared.page, self.compared.faults, *self.plots):
            widget.setEnabled(fresh)

    def _network_and_prices(self) -> tuple[Network, PriceOptions]:
        return self.network, PriceOptions(**{name: self.form.value(name) for name in _PRICES})

    def _drawn(self, change: Change) -> None:
        self._leave_proposals()
        ChangeDialog(self.panel, self.shelf, change).open()

    def _variants_edited(self) -> None:
        if self.result and self._earlier:
            self.set_result(self._earlier)
        self.edited.emit()

    def _show_current(self) -> None:
        self.compared.turn_to(self.shelf.current.name if self.shelf.current else "")
        self.scene_changed.emit()

    def _lacks_rates(self) -> bool:
        try:
            rates_of(self.network, self.form.options().for_reliability)
        except ReconfigError as error:
            return isinstance(error, NoRatesError) and bool(
                (self.network.buses.customers > 0).any()
            )
        return False

    def _assume(self) -> None:
        for name, value in TYPICAL.items():
            self.form.set_value(name, value)
        self.run()

    def _is_current(self, result: ReinforcementResult) -> bool:
        try:
            options = self.form.options().for_proposals
        except ReconfigError:
            return False
        return result.network is self.network and result.options == options

    def _proposed(self, result: ReinforcementResult) -> None:
        if self._is_current(result):
            self.proposals.set_result(result)
            self.edited.emit()
        else:
            self.banner.say(
                tr("The parameters have changed, so these results are out of date."), "notice"
            )

    def _show_proposal(self) -> None:
        """On a town's map it would be too small to find."""
        self.scene_changed.emit()
        if (chosen := self.proposals.chosen) and self.proposals.isVisible():
            built = self.shelf.fitting(chosen.changes)[0]
            self.selection.set(e for w in built.works for e in elements_of(self.network, built, w))
            if self.selection.elements and len(self.network.buses) > MOST_BUSES_IN_SIGHT:
                self.context.canvas.zoom_to_selection()

    def _enable_proposing(self) -> None:
        for each in (self.proposals.propose, self.proposals.ties):
            each.setEnabled(not self.running)

    def _leave_proposals(self) -> None:
        """The diagram then shows the variant in hand again."""
        if self.tabs.currentWidget() is self.proposals:
            self.tabs.setCurrentIndex(0)

    def _keep_proposal(self) -> None:
        if chosen := self.proposals.chosen:
            self.shelf.add(chosen)

    def _choose_ties(self) -> None:
        self.exchange.choose(tr("Possible ties"), read_candidate_ties, self.propose)

    def _export_proposals(self) -> None:
        if result := self.proposals.result:
            self.exchange.write(tr("Proposals"), proposal_reports.sheets(result))


STUDY = VariantsStudy
