"""The network editor, which the window shows as one more tab."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QMenu

from core.checking import study
from core.checking.connections import dead_buses, loops
from core.checking.finding import Finding
from core.errors import InputError
from core.formats.save import save_tables
from core.monitor import Monitor
from core.network.model import Network
from core.network.topology import meshes
from core.options import StudyOptions
from core.text import listing, mark, number, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.model.loading import GEOJSON, GEOPACKAGE, OPENDSS, PANDAPOWER, WORKBOOK
from reconfig_desktop.model.selection import Element, elements_of
from reconfig_desktop.model.unfinished import texts_of
from reconfig_desktop.model.worker import Job
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.editor import findings, menus
from reconfig_desktop.studies.editor.actions import Actions
from reconfig_desktop.studies.editor.pen import Pen
from reconfig_desktop.studies.editor.side_panel import SidePanel
from reconfig_desktop.studies.editor.tables_panel import TablesPanel
from reconfig_desktop.studies.study import Study
from reconfig_desktop.widgets.basic import Segments
from reconfig_desktop.widgets.form import OptionsForm

_MODES = {"select": mark("Select"), "bus": mark("Add bus"), "branch": mark("Add branch")}
_CAPTIONS = {
    "select": mark(
        "Drag to move, Shift-drag to select many, Delete to remove; right-click for more."
    ),
    "bus": mark("Click where the bus should be."),
    "branch": mark("Click a bus, then another bus or an empty spot, and so on. Esc ends the line."),
}


class Editor(Study):
    """The editor's tab.

    Its run is the check, which finds the mistakes that no single cell shows.
    """

    title = mark("Edit network")
    verb = mark("Check")
    position = 90
    ignores_snapshots = True
    export_formats: ClassVar = WORKBOOK | PANDAPOWER | OPENDSS | GEOPACKAGE | GEOJSON

    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self.edits = Actions(self.document)
        self.form = OptionsForm(StudyOptions)
        self.results = self.side = SidePanel(self.banner)
        self.wide_panel = self.tables = TablesPanel(self.edits, self.selection)
        self.view_bar = self.modes = Segments({key: tr(text) for key, text in _MODES.items()})
        self.pen = Pen(context, self.edits, self.side.new_values)
        self._found: list[Finding] = []
        self._loops: list[Finding] = []
        self.modes.chosen.connect(self.set_mode)
        self.side.chosen.connect(self.go_to)
        self.side.open_loops.clicked.connect(self.open_loops)
        self.document.layout_changed.connect(self._moved)

    def set_mode(self, mode: str) -> None:
        self.pen.rest()
        self.pen.mode = mode
        self.modes.set_value(mode)
        self.side.new_values.setVisible(mode != "select")
        self.scene_changed.emit()

    def reset(self) -> None:
        self.form.set_network(self.network, reset=True)
        self._catch_up(afresh=True)
        self.set_mode("select")

    def network_edited(self) -> None:
        self.form.set_network(self.network)
        self._catch_up()

    def receive(self, request: Mapping[str, Any]) -> None:
        """Start drawing branches for `draw`, and open the loops for `open_loops`."""
        if request.get("draw"):
            self.set_mode("branch")
        if request.get("open_loops"):
            self.open_loops()

    def scene(self) -> Scene:
        drawn = self.document.drawn
        rows = [drawn.branches.index[name] for loop in self._loops for name in loop.ids]
        flow = self.result.flow if self.result else None
        caption = tr(_CAPTIONS[self.pen.mode])
        return self.base_scene(network=drawn, flow=flow, highlighted=rows, caption=caption)

    def go_to(self, found: Finding) -> None:
        elements = elements_of(self.document.drawn, found)
        about = findings.element_columns(found.table)
        if not elements and about and found.row is not None:
            name = texts_of(self.document.tables, found.table, about[1])[found.row]
            elements = [Element(about[0], name)]
        self.selection.set(elements, self.tables)
        canvas = self.context.canvas
        if self.document.layout.pitch[0] * canvas.viewport.scale < 20:
            canvas.zoom_to_selection(30)
        self.tables.go_to(found.table, found.row, found.column).setFocus()

    def open_loops(self) -> None:
        def done(names: list[str]) -> None:
            rows = network.device_rows(names, "")
            self.edits.set_devices(tr("Open the loops"), rows.tolist(), "state", "open")
            branches = network.branches.ids(network.devices.branch[rows])
            self.selection.set((Element("branch", name) for name in branches), self)
            self.banner.say(tr("Opened for the least losses: {ids}.", ids=listing(names)))

        network = self.network
        if self._loops and not self.document.problems:
            self.start(lambda monitor: _best_open_points(network, monitor), done)

    # The check

    def set_result(self, result: Any) -> None:
        if isinstance(result, study.CheckResult):  # The search for open points streams others.
            super().set_result(result)

    def job(self) -> Job:
        if self.document.problems:
            raise InputError(tr("Mend the problems in the list first."))
        network, report, options = self.network, self.document.report, self.form.options()
        return lambda monitor: study.solve(network, report, options, monitor)

    def show_result(self, result: study.CheckResult) -> None:
        listed = ("loop", "dead_buses", "no_solution")
        broken = findings.first(each for each in result.findings if each.kind not in listed)
        self._list(broken)
        if not result.flow:
            self.banner.say(result.findings[0].text, "problem")
            return
        text = tr(
            "The power flow solves: losses {loss} kW, lowest voltage {voltage} pu.",
            loss=number(result.flow.loss_kw, 1),
            voltage=number(result.flow.v_min_pu, 4),
        )
        self.banner.say(text, "notice" if broken else "info")

    def clear_result(self) -> None:
        self._list([])

    @property
    def can_export(self) -> bool:
        return True

    def export_job(self, path: Path) -> Callable[[], None]:
        return partial(save_tables, self.document.tables, path)

    def save_state(self) -> dict[str, Any]:
        return {}

    # The mouse and the keys

    def click(self, hit: Hit) -> None:
        self.pen.click(hit)

    def double_click(self, hit: Hit) -> None:
        if self.pen.mode == "branch":
            self.pen.rest()
        elif hit.element and self.pen.mode == "select":
            self.tables.view.setFocus()

    def hover(self, hit: Hit) -> None:
        self.pen.hover(hit)

    def start_drag(self, hit: Hit) -> bool:
        return self.pen.start_drag(hit)

    def drag(self, hit: Hit) -> None:
        self.pen.drag(hit)

    def drop(self, hit: Hit) -> None:
        self.pen.drop(hit)

    def press_key(self, key: Qt.Key) -> bool:
        if key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.edits.remove(self.selection.elements)
        elif key == Qt.Key.Key_Escape:
            self.set_mode(self.pen.mode if self.pen.start else "select")
        else:
            return False
        return True

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        self.pen.rest()
        if hit.element:
            menus.fill_menu(self.tables, menu, hit.element, hit.device)

    def paint_overlay(self, painter: QPainter, viewport: Viewport) -> None:
        self.pen.paint_overlay(painter, viewport)

    def _catch_up(self, afresh: bool = False) -> None:
        document = self.document
        topology = meshes(document.drawn)
        self._loops = findings.first(loops(topology))
        self._found = findings.errors(document.tables, document.problems) + self._loops
        if not document.problems:  # Otherwise a row that cannot be drawn may be the only cause.
            self._found += findings.first(dead_buses(topology))
            self._found += findings.wrong_settings(self.network)
        self.pen.end_drag()
        self.tables.refresh(afresh)
        self.discard()

    def _moved(self) -> None:
        self.tables.refresh()

    def _list(self, more: list[Finding]) -> None:
        self.side.show_findings(
            self._found + more, bool(self._loops and not self.document.problems)
        )


def _best_open_points(network: Network, monitor: Monitor) -> list[str]:
    """Return the devices to open. Only as many may move as there are loops, so none is closed."""
    from core.reconfiguration.options import ReconfigurationOptions
    from core.reconfiguration.study import solve

    count = len(meshes(network).loop_branches)
    options = ReconfigurationOptions.for_network(
        network, method="bvns", max_operations=count, tradeoff=False, solutions=1
    )
    return list(solve(network, options, monitor).best.devices_to_open)


STUDY = Editor
