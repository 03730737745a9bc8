"""What a study is to the window. Each `studies/<name>/view.py` names a subclass as `STUDY`.

`studies/flow/view.py` is a short example.
"""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from importlib import import_module, resources
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from core.errors import InputError, ReconfigError
from core.files import write_atomic
from core.monitor import Progress
from core.network.model import Network
from core.reports.present import normal_state_text
from core.reports.sheet import Sheet
from core.reports.spreadsheet import write_sheets
from core.text import mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Tool
from reconfig_desktop.model.selection import Element
from reconfig_desktop.model.worker import Job
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.widgets.basic import Banner
from reconfig_desktop.widgets.form import OptionsForm

#: These are the two workspaces.
OPERATE, PLAN = "operate", "plan"
_OPERATING = ("restoration", "storm", "flow", "windows", "drill", "book")


class Study(QObject, Tool):
    """A study's tab, which is made when it is first shown.

    While it is in front it is the canvas's `Tool`, or has one. A subclass builds `form`, `results`
    and `plots` in `__init__`, and implements `job`, `show_result`, `clear_result` and `scene`. It
    must not use the network before `reset`.
    """

    title: ClassVar[str]  # marked, as is `verb`
    verb: ClassVar[str] = mark("Run")
    position: ClassVar[int] = 50  # among the tabs; the first is in front when a network opens
    #: These go by extension, and the first is the default.
    export_formats: ClassVar[Mapping[str, str]] = {
        ".xlsx": mark("Excel workbook"),
        ".csv": mark("CSV table"),
        ".json": mark("JSON data"),
    }

    #: `load_state` takes over these keys of older study files. They are not written back.
    old_keys: ClassVar[Collection[str]] = ()

    #: These say whether the operator may choose the normal state in place of the present one, and
    #: whether they have.
    offers_normal_state: ClassVar[bool] = False
    on_normal_state = False
    #: It never studies the present state, so a snapshot's loads are not for it.
    ignores_snapshots: ClassVar[bool] = False
    #: It shows another time than now, so who is off at present is not shown above it.
    hides_headlines: ClassVar[bool] = False

    #: Emit when `scene()` would now give something else.
    scene_changed = Signal()
    #: `running`, `result`, `can_export` or `can_print` changed.
    state_changed = Signal()
    progressed = Signal(object)
    #: Something changed that `save_state` would record.
    edited = Signal()
    #: It is like `edited`, for a change that must survive a crash that comes at once.
    recorded = Signal()

    form: OptionsForm
    results: QWidget
    #: `inputs` is shown above the form, and `view_bar` above the diagram.
    inputs: QWidget | None = None
    view_bar: QWidget | None = None
    plots: Sequence[Plot] = ()
    #: This is shown across the top of the window.
    headline: QWidget | None = None
    #: These belong to the control room. `log` is its page under the diagram. `guards` lists what
    #: must not be touched, and is in sight throughout the operating workspace.
    log: QWidget | None = None
    guards: QWidget | None = None
    #: This is shown under the diagram at full width. `results` then stand alone beside it.
    wide_panel: QWidget | None = None
    #: This takes the mouse in the study's place.
    tool: Tool | None = None

    def __init__(self, context: StudyContext) -> None:
        super().__init__()
        self.context = context
        self.document, self.selection = context.document, context.selection
        #: This is the latest result, interim or final, and None once that is stale.
        self.result: Any = None
        self.running = self._has_progressed = False
        self._adopted: Network | None = None
        #: It shows errors and notes above the results.
        self.banner = Banner()

    @property
    def network(self) -> Network:
        return self.document.network

    @property
    def loaded(self) -> Network:
        """Return `network` with the loads that this tab is about. Its rows are the same."""
        if self.ignores_snapshots or self.on_normal_state:
            return self.network
        room = self.context.operations.room
        return room.loaded if room.built is self.network else self.network

    # What a study supplies

    @staticmethod
    def warm_up() -> None:
        """Load the study's kernels. This runs once, in the background."""

    def job(self) -> Job:
        """Read the inputs now, and return a job that touches no widget.

        Wrong inputs raise `InputError`.
        """
        raise NotImplementedError

    def show_result(self, result: Any) -> None:
        """Fill the tables and plots. Interim results come while `running`."""
        raise NotImplementedError

    def show_progress(self, progress: Progress) -> None:
        """Show a running study's progress, as with `ConvergencePlot.add`."""

    def clear_result(self) -> None:
        """Empty the tables and plots."""
        raise NotImplementedError

    def scene(self) -> Scene:
        return self.base_scene()

    def state_text(self) -> str:
        """Return which state of the network the tab shows. It is read along with `scene`."""
        return normal_state_text()

    def explain(self, error: Exception) -> str:
        """Return what to tell the operator about an error that stopped the study."""
        return str(error)

    def use_normal_state(self, is_normal: bool) -> None:
        """Turn to the normal or the present state. It is called only if `offers_normal_state`."""

    def reset(self) -> None:
        """Start afresh on a newly opened network. A subclass forgets its inputs, and calls this."""
        self.form.set_network(self.network, reset=True)
        self.discard()

    def network_edited(self) -> None:
        """Follow an edit. A subclass drops inputs that name what has gone, and calls this."""
        self.form.set_network(self.network)
        if self.network is self._adopted:
            return
        self.invalidate(tr("The network has changed, so these results are out of date."))

    def options_edited(self, name: str) -> None:
        self.invalidate(tr("The parameters have changed, so these results are out of date."))
        self.edited.emit()

    def come_to_front(self) -> None:
        """React when the user turns to this tab while no study is running."""

    def receive(self, request: Mapping[str, Any]) -> None:
        """Act on what another study sent through `context.study_requested`."""

    def sheets(self) -> list[Sheet]:
        """Return the tables to export."""
        return []

    def to_json(self) -> dict[str, Any]:
        """Return the data to export."""
        return dict(self.result.to_json())

    @property
    def has_results(self) -> bool:
        """Return whether `results` has anything to show. If not, the diagram takes its room."""
        return True

    @property
    def can_run(self) -> bool:
        return True

    @property
    def can_export(self) -> bool:
        return self.result is not None and not self.running

    def export_job(self, path: Path) -> Callable[[], None]:
        """Read the results now, and return a job that writes them on another thread."""
        if self.result is None:  # They went out of date while the file was being chosen.
            raise InputError(self.banner.text)
        if path.suffix.lower() != ".json":
            return partial(write_sheets, path, self.sheets())
        data = self.to_json()
        return lambda: write_atomic(path, json.dumps(data, indent=2, ensure_ascii=False).encode())

    @property
    def can_print(self) -> bool:
        return False

    def print_preview(self, parent: QWidget) -> None:
        """Show what would be printed. It is called only if the study `can_print`."""

    def save_state(self) -> dict[str, Any]:
        """Return JSON data for the study file."""
        return {"options": self.form.save_state()}

    def load_state(self, state: Mapping[str, Any]) -> None:
        """Take back what `save_state` returned. It is called after `reset`."""
        self.form.load_state(state.get("options", {}))

    # What a study may call

    def base_scene(self, **details: Any) -> Scene:
        """Return a scene of the open network, with the form's limits and load multiplier."""
        names = ("v_min", "v_max", "lv_min", "lv_max", "load_factor", "at")
        given: dict[str, Any] = {name: self.form.value(name) for name in names}
        given["network"] = self.loaded
        return Scene(**(given | details))

    def adopt(self, network: Network) -> None:
        """Put the result into the network. It can still be seen and exported, but not saved."""
        self._adopted = network
        self.document.set_network(network, adopts=True)

    @property
    def is_adopted(self) -> bool:
        return self._adopted is not None

    def locked_rows(self) -> list[int]:
        """Return the devices that the form locks."""
        return self.network.known_devices(self.form.value("lock")).tolist()

    def add_lock_actions(self, menu: QMenu, device: int) -> None:
        """Add the action that locks or unlocks a device.

        A lock that names the device's branch gives way to one on each of its other devices.
        """
        self.add_device_title(menu, device)
        devices, locks = self.network.devices, self.form.value("lock")
        if devices.locked[device]:
            menu.addAction(tr("Locked in the network's tables")).setEnabled(False)
        elif device in (rows := self.locked_rows()):
            others = tuple(devices.ids(row for row in dict.fromkeys(rows) if row != device))
            menu.addAction(tr("Unlock this switch"), lambda: self.form.set_value("lock", others))
        else:
            more = (*locks, devices.id[device])
            menu.addAction(tr("Lock this switch"), lambda: self.form.set_value("lock", more))

    def add_device_title(self, menu: QMenu, device: int) -> None:
        """Add a title that says which of a branch's devices the next actions are for."""
        if self.network.devices.row[device] >= 0:
            title = Element("device", self.network.devices.id[device]).title
            menu.addAction(title.replace("&", "&&")).setEnabled(False)

    def run(self) -> None:
        try:
            job = self.job()
        except ReconfigError as error:
            self.banner.say(str(error), "problem")
            return
        self.discard()
        self.start(job)

    def start(self, job: Job, done: Callable[[Any], None] | None = None) -> None:
        """Run any job as this study's, with progress and cancel. `done` replaces `set_result`."""

        def finish(result: Any) -> None:
            self.running = False
            (done or self.set_result)(result)
            self.state_changed.emit()

        worker = self.context.worker
        worker.cancel()  # Another study stops early, and keeps the best it has.
        self.banner.clear()
        self.running, self._has_progressed = True, False
        worker.submit(self, job, finish, self._follow, self._fail)
        self.state_changed.emit()

    def cancel(self) -> None:
        """Stop early and keep the best so far. A job still waiting for its kernels has none."""
        worker = self.context.worker
        if self.running and worker.warming and not self._has_progressed:
            worker.drop(self)
            self.running = False
            self.state_changed.emit()
        worker.cancel(self)

    def set_result(self, result: Any) -> None:
        self.result = result
        self._set_fresh(True)
        self.show_result(result)
        self._announce()

    def discard(self) -> None:
        """Stop, and empty the results."""
        self._stop()
        self.banner.clear()
        self._set_fresh(True)
        self.clear_result()
        self._announce()

    def invalidate(self, reason: str) -> None:
        """Stop, and grey the results out: they can no longer be drawn, exported or printed."""
        if self.result is not None:
            self._stop()
            self._set_fresh(False)
            self.banner.say(reason, "notice")
            self._announce()
        elif self.running:
            self.discard()
        else:
            if self.results.isEnabled():
                self.banner.clear()
            self._announce()

    def _stop(self) -> None:
        self.context.worker.drop(self)
        self.result, self.running, self._adopted = None, False, None

    def _set_fresh(self, fresh: bool) -> None:
        for widget in (self.results, *self.plots):
            widget.setEnabled(fresh)

    def _announce(self) -> None:
        self.scene_changed.emit()
        self.state_changed.emit()

    def _follow(self, progress: Progress) -> None:
        self._has_progressed = True
        if progress.result is not None:
            self.set_result(progress.result)
        self.show_progress(progress)
        self.progressed.emit(progress)

    def _fail(self, error: Exception) -> None:
        self.running = False
        expected = isinstance(error, ReconfigError)
        text = self.explain(error) if expected else tr("The study stopped on an unexpected error.")
        self.banner.say(text, "problem")
        self.state_changed.emit()


def workspace_of(name: str) -> str:
    """Return the workspace that has the study of this folder."""
    return OPERATE if name in _OPERATING else PLAN


def discover() -> dict[str, type[Study]]:
    """Return the studies by the names of their folders, in the order of their tabs."""
    found = {
        folder.name: import_module(f"reconfig_desktop.studies.{folder.name}.view").STUDY
        for folder in resources.files("reconfig_desktop.studies").iterdir()
        if folder.is_dir() and (folder / "view.py").is_file()
    }
    return dict(sorted(found.items(), key=lambda item: (item[1].position, item[0])))
