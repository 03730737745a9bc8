"""Generator siting and dispatch in the window."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QMenu

from core.formats.load import load_network
from core.generation.options import GenerationOptions
from core.generation.result import GenerationResult, Placement
from core.monitor import Progress
from core.network.model import Complexes
from core.network.state import State
from core.network.topology import trace
from core.reports import generation as reports
from core.reports.planning import cost_heading, saving_pct
from core.reports.sheet import Sheet
from core.text import listing, mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.worker import Job
from reconfig_desktop.plots.convergence import ConvergencePlot
from reconfig_desktop.plots.voltage import VoltagePlot
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.generation.inputs import InputsPanel
from reconfig_desktop.studies.generation.plots import DispatchPlot, SavingPlot
from reconfig_desktop.studies.generation.results import ResultsPanel
from reconfig_desktop.studies.study import Study
from reconfig_desktop.widgets.basic import label, panel, row
from reconfig_desktop.widgets.form import LIMITS, OptionsForm

GROUPS = {
    mark("Units"): (
        "units", "max_kva", "min_pf", "candidates", "keep_topology", "dispatch_existing",
    ),
    **LIMITS,
    mark("Limits"): (*LIMITS["Limits"], "reverse_flow"),
}  # fmt: skip


class GenerationStudy(Study):
    title = mark("Generators")
    verb = mark("Place")
    position = 40
    ignores_snapshots = True

    inputs: InputsPanel
    results: ResultsPanel

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        hint = tr("Press Place (F5) for the best sites and dispatch, or choose a comparison.")
        self.form = OptionsForm(GenerationOptions, GROUPS, hidden=("compare",))
        self.inputs, self.results = InputsPanel(), ResultsPanel(self.selection, hint)
        self.level = QComboBox()
        self.level.setAccessibleName(tr("Level"))
        self.level.setMaximumWidth(160)
        self.view_bar = panel(row(label(tr("Level"), "muted"), self.level))
        self.voltages = VoltagePlot(self.selection, tr("Voltages before and after."))
        self.dispatch = DispatchPlot(self.selection, tr("Each unit's output at each level."))
        self.saving = SavingPlot(tr("The saving against the network as given."))
        self.convergence = ConvergencePlot(tr("The best cost, as the search goes."))
        self.plots = [self.voltages, self.dispatch, self.saving, self.convergence]
        self.saving.hide()
        self._compare = "none"
        self._chosen: int | None = None  # None follows the best
        self._connect()

    def _connect(self) -> None:
        self.inputs.pick.toggled.connect(self.scene_changed)
        self.inputs.clear.clicked.connect(lambda: self.form.set_value("candidates", ()))
        self.inputs.scenarios.clicked.connect(lambda: self.compare("scenarios"))
        self.inputs.by_units.clicked.connect(lambda: self.compare("units"))
        self.results.choices.row_chosen.connect(self.choose)
        self.results.levels.row_chosen.connect(self.level.setCurrentIndex)
        self.results.tabs.currentChanged.connect(self.scene_changed)
        self.results.add.clicked.connect(lambda: self.document.guard(self.add_units))
        self.saving.picked.connect(self.choose)
        self.level.currentIndexChanged.connect(self._show_level)

    @staticmethod
    def warm_up() -> None:
        from core.generation.study import solve

        solve(load_network("civanlar-16"), GenerationOptions(units=1, patience=0))

    # Running

    def run(self) -> None:
        self.compare("none")

    def compare(self, what: str) -> None:
        self._compare = what
        self.inputs.pick.setChecked(False)
        super().run()

    def job(self) -> Job:
        from core.generation.study import solve

        network, options = self.network, self.form.options(compare=self._compare)
        return lambda monitor: solve(network, options, monitor)

    def show_progress(self, progress: Progress) -> None:
        if self._compare == "none":
            self.convergence.add(progress)

    def reset(self) -> None:
        self._compare = "none"
        self.inputs.pick.setChecked(False)
        super().reset()
        self._follow_network()

    def network_edited(self) -> None:
        super().network_edited()
        self._follow_network()

    def options_edited(self, name: str) -> None:
        self.inputs.show_candidates(len(self._candidates()))
        super().options_edited(name)

    def _follow_network(self) -> None:
        self.convergence.y_label = cost_heading(self.network).label
        self.level.clear()
        self._list_levels(self.network.levels.name, self.network.level_loads_kva())
        if len(known := self._candidates()) < len(self.form.value("candidates")):
            self._set_candidates(known)
        self.inputs.show_candidates(len(known))

    def _list_levels(self, names: tuple[str, ...], load_kva: Complexes) -> None:
        """List the levels. If they have changed, choose the heaviest."""
        if names != tuple(map(self.level.itemText, range(self.level.count()))):
            with QSignalBlocker(self.level):
                self.level.clear()
                self.level.addItems(list(names))
                self.level.setCurrentIndex(int(np.abs(load_kva).sum(axis=1).argmax()))
            self.level.setEnabled(len(names) > 1)

    # Results

    @property
    def placement(self) -> Placement | None:
        """Return the solution that is on show."""
        return self.result and self._listed()[1][self._row()]

    def choose(self, at: int) -> None:
        if self.result is not None:
            self._chosen = at
            self.show_result(self.result)
            self.scene_changed.emit()

    def show_result(self, result: GenerationResult) -> None:
        at, placement = self._row(), self.placement
        self._list_levels(result.problem.planning.level_names, result.problem.planning.load_kva)
        self.results.show_choices(self._listed()[0], at, self.network.loss_unit)
        self._show_saving(result, at)
        if placement is None:
            self.results.clear_placement()
            self.dispatch.clear()
            self.banner.say(tr("The power flow of this case has no solution."), "problem")
            return
        self.results.show_placement(result, placement)
        self.results.offer_add(bool(placement.units) and not (self.running or self.is_adopted))
        self.dispatch.set_placement(placement)
        self._show_voltages(placement)
        notes = [] if self.running else reports.warnings(result, placement, most=1)
        self.banner.say(" ".join(notes), "notice" if placement.feasible else "problem")
        if not self.running and self.convergence.has_data:
            self.convergence.add(Progress(seconds=result.seconds, cost=result.best.cost))

    def clear_result(self) -> None:
        self._chosen = None
        self.results.clear()
        for plot in self.plots:
            plot.clear()
        self.saving.setVisible(self._compare != "none")
        self.convergence.setVisible(self._compare == "none")

    def sheets(self) -> list[Sheet]:
        return reports.export_sheets(self.result, self.placement or self.result.best)

    def add_units(self) -> None:
        if (placement := self.placement) is None:
            return
        switched = self.results.switched.isChecked() and placement.topology.operations > 0
        known = len(self.network.generators)
        self.adopt(self.result.network_with(placement, switched))
        self.results.offer_add(False)
        if added := self.network.generators.id[known:]:
            lines = [tr("Added to the network: {generators}.", generators=listing(added))]
        else:
            lines = [tr("The generators' present output is now this dispatch.")]
        if switched:
            lines.append(tr("This topology is now its normal state."))
        self.banner.say(" ".join([*lines, tr("Restoration and the other studies now use them.")]))

    def _listed(self) -> tuple[Sheet, list[Placement | None]]:
        """Return the table of choices, and the solution on each row."""
        result = self.result
        if result.scenarios:
            return reports.scenarios_sheet(result), [s.placement for s in result.scenarios]
        if result.by_units:
            return reports.by_units_sheet(result), list(result.by_units)
        return reports.solutions_sheet(result), list(result.solutions)

    def _row(self) -> int:
        compared = len(self.result.scenarios or self.result.by_units)
        if self._chosen is None:
            return max(0, compared - 1)
        return min(self._chosen, (compared or len(self.result.solutions)) - 1)

    def _show_saving(self, result: GenerationResult, marked: int) -> None:
        rows = {s.numeral: s.placement for s in result.scenarios}
        rows = rows or {str(units): found for units, found in enumerate(result.by_units)}
        percent = {key: saving_pct(result.normal, found) for key, found in rows.items()}
        x_label = tr("Scenario") if result.scenarios else tr("New units")
        self.saving.set_savings(x_label, percent, marked, joined=not result.scenarios)

    def _show_level(self) -> None:
        if placement := self.placement:
            self._show_voltages(placement)
        self.scene_changed.emit()

    def _show_voltages(self, placement: Placement) -> None:
        level, options = self.level.currentIndex(), self.result.problem.options
        shown = reports.profiles(self.result, placement)
        flows = {title: found.flow(level) for title, found in shown}
        profiles, last = {title: flow.v_pu for title, flow in flows.items()}, [*flows.values()][-1]
        self.voltages.set_profiles(self.network, profiles, options.v_min, options.v_max, last)

    # The diagram

    def scene(self) -> Scene:
        network, placement, level = self.network, self.placement, self.level.currentIndex()
        caption = tr("Click a bus to make it a candidate, or to drop it.")
        scene = self.base_scene(
            candidates=self._candidates(),
            locked=self.locked_rows(),
            caption=caption if self.inputs.pick.isChecked() else "",
        )
        if placement is None:
            factor = network.levels.factor[min(level, len(network.levels) - 1)]
            return replace(scene, load_factor=scene.load_factor * float(factor))
        state = replace(State.normal(network), closed=placement.topology.closed)
        for unit in placement.units:
            if unit.generator is not None:
                at = network.generators.index[unit.generator]
                state = state.changed("output_kva", at, unit.output_kva[level])
        # The switches' labels would hide the units, so they are shown only with their own tab.
        switching = self.results.tabs.currentWidget() is self.results.switches
        return replace(
            scene,
            state=state,
            flow=placement.flow(level),
            changed=state.closed != self.result.problem.network.devices.closed if switching else (),
            new_units=[network.buses.index[unit.bus] for unit in placement.new_units],
            caption=scene.caption or reports.headline(self.result, placement),
        )

    def click(self, hit: Hit) -> None:
        if self.inputs.pick.isChecked() and (bus := hit.row(self.network, "bus")) is not None:
            if self._usable()[bus]:
                self._set_candidates(set(self._candidates()) ^ {bus})
            else:
                self.context.status.emit(tr("A unit cannot go on a source or an unsupplied bus."))

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        bus, picked = hit.row(self.network, "bus"), set(self._candidates())
        if bus is not None and (usable := self._usable())[bus]:
            text = tr("Drop this candidate") if bus in picked else tr("Make this bus a candidate")
            menu.addAction(text, lambda: self._set_candidates(picked ^ {bus}))
            below = {int(at) for at in trace(self.network).subtree(bus) if usable[at]}
            if len(below) > 1:
                text = tr("Make candidates of this bus and all that it feeds")
                menu.addAction(text, lambda: self._set_candidates(picked | below))
        if picked:
            menu.addAction(tr("Drop every candidate"), lambda: self._set_candidates(()))

    def _usable(self) -> np.ndarray:
        return trace(self.network).parent >= 0

    def _candidates(self) -> list[int]:
        index = self.network.buses.index
        return sorted({index[name] for name in self.form.value("candidates") if name in index})

    def _set_candidates(self, buses: Iterable[int]) -> None:
        self.form.set_value("candidates", tuple(self.network.buses.ids(sorted(buses))))

    # The study file

    def save_state(self) -> dict[str, Any]:
        state = super().save_state() | {"level": self.level.currentText()}
        if self.can_export and not self.is_adopted:
            state |= {"result": self.result.to_json(), "compare": self._compare, "row": self._row()}
        return state

    def load_state(self, state: Mapping[str, Any]) -> None:
        from core.generation.saved import from_saved

        super().load_state(state)
        self.level.setCurrentText(str(state.get("level", "")))
        if saved := state.get("result"):
            network, options = self.network, self.form.options(compare=state.get("compare", "none"))
            self._compare, at = options.compare, state.get("row")
            self.discard()
            self._chosen = at if isinstance(at, int) and at >= 0 else None
            self.start(lambda monitor: from_saved(network, options, saved))


STUDY = GenerationStudy
