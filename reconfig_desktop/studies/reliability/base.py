"""What the two studies of failure rates share in the window."""

from collections.abc import Mapping, Sequence
from functools import partial
from importlib import import_module
from typing import Any, ClassVar

from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

from core.errors import ReconfigError
from core.options import StudyOptions
from core.reliability_indices.options import TYPICAL
from core.reliability_indices.rates import NoRatesError, rates_of
from core.text import mark, tr
from reconfig_desktop.model.worker import Job
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.groups import PLANNING
from reconfig_desktop.studies.study import Study
from reconfig_desktop.widgets.basic import column, label, panel
from reconfig_desktop.widgets.form import OptionsForm
from reconfig_desktop.widgets.table import SheetTable

_GROUPS = {
    mark("Devices"): ("units", "objective", "places", "device_price", "energy_value"),
    mark("Record##of interruptions"): ("fit",),
    mark("Counting"): ("switching_minutes", "short_minutes", "savings"),
    mark("Failures"): ("repair_hours", *TYPICAL, "feeder"),
    mark("Load"): ("levels", "profile_levels", "at"),
    **PLANNING,
}


class RatesStudy(Study):
    """A tab whose study needs failure rates. `engine` names the package that has its `study` and
    `saved` modules, which are loaded only when they are needed.
    """

    ignores_snapshots = True
    engine: ClassVar[str]
    inputs: QWidget

    def __init__(
        self, context: StudyContext, options: type[StudyOptions], hidden: Sequence[str]
    ) -> None:
        super().__init__(context)
        self._loading: Mapping[str, Any] | None = None
        self.form = OptionsForm(
            options, _GROUPS, [*hidden, "plan_on", "compare_load_factor"], PLANNING
        )
        self.typical = QPushButton(tr("Assume typical rates"))
        self.typical.clicked.connect(self._assume)
        why = label(tr("This network has no failure rates."), "muted", wrap=True)
        self.inputs = self.offer = panel(column(why, self.typical, margin=4))
        self.tabs = QTabWidget()
        self.scene_changed.connect(self._ask_for_rates)

    def add_tables(self, hint: str, *titles: str) -> list[SheetTable]:
        tables = [SheetTable(hint, self.selection) for _ in titles]
        for table, title in zip(tables, titles, strict=True):
            self.tabs.addTab(table, title)
        return tables

    def job(self) -> Job:
        network, options, engine = self.network, self.form.options(), self.engine
        if self._lacks_rates():
            raise NoRatesError(
                tr("Fill in failure rates under Edit network, or assume typical ones.")
            )
        return lambda monitor: import_module(f"{engine}.study").solve(network, options, monitor)

    def clear_result(self) -> None:
        self._loading = None
        for table in self.tabs.findChildren(SheetTable):
            table.clear()
        for plot in self.plots:
            plot.clear()

    def set_result(self, result: Any) -> None:
        self._loading = None
        super().set_result(result)

    def save_state(self) -> dict[str, Any]:
        saved, is_whole = import_module(f"{self.engine}.saved"), self.result and not self.is_adopted
        return super().save_state() | {
            "result": saved.to_record(self.result) if is_whole else self._loading
        }

    def load_state(self, state: Mapping[str, Any]) -> None:
        super().load_state(state)
        if record := state.get("result"):
            self._keep_defaults_of(record)
            read = import_module(f"{self.engine}.saved").from_record
            load, self._loading = partial(read, self.network, self.form.options(), record), record
            self.start(lambda monitor: load())

    def _keep_defaults_of(self, record: Mapping[str, Any]) -> None:
        """Show a result of an earlier release with the options that it was computed with."""
        chosen, settings = self.form.save_state(), self.network.settings
        earlier = import_module("core.reliability_indices.saved").defaults_of(record)
        if kept := {k: v for k, v in earlier.items() if k not in chosen and k not in settings}:
            self.form.load_state(chosen | kept)

    def _lacks_rates(self) -> bool:
        try:
            rates_of(self.network, self.form.options())
        except ReconfigError as error:
            return isinstance(error, NoRatesError)
        return False

    def _ask_for_rates(self) -> None:
        self.offer.setVisible(self._lacks_rates())

    def _assume(self) -> None:
        for name, value in TYPICAL.items():
            self.form.set_value(name, value)
