"""The centre of the window: the canvas with its controls, caption and legend."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QComboBox, QGridLayout, QWidget

from core.network.demand import moment_of
from core.text import tr
from reconfig_desktop.canvas.drawing import Drawing
from reconfig_desktop.canvas.export import export_diagram
from reconfig_desktop.canvas.layers import LayersButton
from reconfig_desktop.canvas.legend import Legend
from reconfig_desktop.canvas.scene import NEAR_LIMIT_PCT, Colouring, Scene
from reconfig_desktop.canvas.search import SearchBox
from reconfig_desktop.canvas.view import Canvas
from reconfig_desktop.model.document import Document
from reconfig_desktop.model.layout import Layout
from reconfig_desktop.model.selection import Element, device_elements
from reconfig_desktop.model.views import view_of
from reconfig_desktop.model.worker import Worker
from reconfig_desktop.widgets.basic import OneLine, column, icon_button, panel, row
from reconfig_desktop.widgets.theme import themes

if TYPE_CHECKING:
    from core.powerflow.result import Flow

ZOOM_STEP = 1.5
NARROWEST_PX, CAPTION_PX, LEGEND_PX = 320, 14, 40
READABLE_PITCH_PX = 30


class Diagram(QWidget):
    def __init__(self, canvas: Canvas, document: Document, worker: Worker) -> None:
        super().__init__()
        self.canvas, self._document, self._worker = canvas, document, worker
        self.scene: Scene | None = None
        self.search = SearchBox(document)
        self.search.found.connect(self._go_to)
        self.colour_by = QComboBox()
        self.colour_by.setToolTip(tr("What the colours show"))
        self.colour_by.setAccessibleName(self.colour_by.toolTip())
        self.colour_by.addItem(tr("By feeder"), "feeder")
        self.colour_by.addItem(tr("By voltage"), "voltage")
        self.colour_by.addItem(tr("By loading"), "loading")
        self.colour_by.activated.connect(self._redraw)
        zoom_out, zoom_in = icon_button("minus", tr("Zoom out")), icon_button("plus", tr("Zoom in"))
        fit = icon_button("fit", tr("Fit the network"))
        zoom_out.clicked.connect(self.zoom_out)
        zoom_in.clicked.connect(self.zoom_in)
        self._zoom_buttons = zoom_out, zoom_in
        fit.clicked.connect(self.canvas.fit)
        self.layers = LayersButton()
        self.layers.changed.connect(self._redraw)
        #: The editor works on the document's own layout.
        self.shows_own_layout = False
        #: This layout holds the view bar of each study.
        self.view_bars = row()
        self._tools = panel(
            row(self.search, self.colour_by, row(self.layers, zoom_out, zoom_in, fit, spacing=0))
        )
        self._bar = row(self.view_bars, None, self._tools, margin=5, spacing=4)
        self.setMinimumWidth(NARROWEST_PX)
        self.caption, self._legend = OneLine("overlay"), Legend()
        # They lie over the canvas, so that the diagram does not jump as the legend grows.
        layers = QGridLayout()
        layers.addWidget(self.canvas, 0, 0, 3, 1)
        layers.addWidget(self.caption, 0, 0)
        layers.addWidget(self._legend, 2, 0)
        layers.setRowStretch(1, 1)
        box = column(panel(self._bar, "strip"), spacing=0)
        box.addLayout(layers, 1)
        self.setLayout(box)
        document.opened.connect(self.layers.forget)
        document.layout_changed.connect(self._redraw)
        themes().changed.connect(self._redraw)

    @property
    def colouring(self) -> Colouring:
        return self.colour_by.currentData()

    def set_colouring(self, colouring: Colouring) -> None:
        self.colour_by.setCurrentIndex(max(self.colour_by.findData(colouring), 0))
        self._redraw()

    def set_scene(self, scene: Scene) -> None:
        """Show a scene. A heat map is offered, and chosen, for as long as scenes have one."""
        self._offer("phase", tr("By phase"), scene.network.per_phase)
        if self._offer("heat", tr("Heat map"), scene.heat is not None):
            self.colour_by.setCurrentIndex(self.colour_by.count() - 1)
        self.scene = scene
        self._wrap_bar()
        self._redraw()

    def _offer(self, colouring: Colouring, title: str, wanted: bool) -> bool:
        """Add a colouring to the list or take it off, and return whether it is new."""
        at = self.colour_by.findData(colouring)
        if wanted and at < 0:
            self.colour_by.addItem(title, colouring)
        elif not wanted and at >= 0:
            if self.colouring == colouring:
                self.colour_by.setCurrentIndex(0)
            self.colour_by.removeItem(at)
        return wanted and at < 0

    def zoom_in(self) -> None:
        self.canvas.zoom(ZOOM_STEP)

    def zoom_out(self) -> None:
        self.canvas.zoom(1 / ZOOM_STEP)

    def start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def export_job(self, path: Path) -> Callable[[], None]:
        assert self.scene
        return partial(
            export_diagram, path, self.scene, self._layout(), self.colouring, self.layers.value
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._wrap_bar()
        self._keep_clear()

    def _keep_clear(self) -> None:
        """Keep room for the caption and two lines of legend, so that the diagram seldom jumps."""
        covered_px = CAPTION_PX, max(self._legend.height(), LEGEND_PX)
        if covered_px != self.canvas.covered_px:
            self.canvas.covered_px = covered_px
            if self.canvas.fitted:
                self.canvas.fit()

    def _wrap_bar(self) -> None:
        """In a narrow bar, hide the zoom buttons, and then move the tools under the view bar."""
        for is_roomy in (True, False):
            for button in self._zoom_buttons:
                button.setVisible(is_roomy)
            self._tools.adjustSize()
            needed = self.view_bars.sizeHint().width() + self._tools.minimumSizeHint().width() + 16
            if needed <= self.width():
                break
        ways = QBoxLayout.Direction
        self._bar.setDirection(ways.LeftToRight if needed <= self.width() else ways.TopToBottom)
        self._bar.invalidate()  # `adjustSize` may have left the tools wider than their place.

    def _redraw(self) -> None:
        scene, worker, document = self.scene, self._worker, self._document
        if scene is None or not document.layout.suits(scene.network):
            return
        worker.drop(self)
        self._set_caption(scene.caption)
        if scene.flow is None and not document.problems:
            if self.colouring in ("voltage", "loading"):
                worker.submit(self, lambda _: _solve(scene), self._solved, failed=self._failed)
            elif scene.wants_loading and np.isfinite(scene.network.rated_a).any():
                worker.submit(self, lambda _: _solve(scene), self._show_loading, failed=_ignore)
        before, layout = self.canvas.drawing, self._layout()
        self.layers.offer(document, self.shows_own_layout)
        drawing = Drawing(scene, layout, self.colouring, themes().current, self.layers.value)
        self.canvas.set_drawing(drawing)
        self._legend.set_drawing(drawing)
        self._keep_clear()
        if before and _kind_of(before.layout) != _kind_of(layout):
            self.canvas.fit()

    def _layout(self) -> Layout:
        own, schematic = self._document.layout, self.layers.schematic
        if self.shows_own_layout:
            return own
        schematic = own.schematic if schematic is None else schematic
        return view_of(own, schematic, not self.layers.value.low_voltage)

    def _solved(self, flow: "Flow") -> None:
        assert self.scene
        self.set_scene(replace(self.scene, flow=flow))

    def _show_loading(self, flow: "Flow") -> None:
        assert self.scene
        loading_pct = replace(self.scene, flow=flow).loading_pct
        loading_pct = np.where(self._layout().shown_branches, loading_pct, np.nan)
        if (loading_pct >= NEAR_LIMIT_PCT).any():
            self.set_scene(replace(self.scene, wants_loading=False, known_loading_pct=loading_pct))

    def _failed(self, error: Exception) -> None:
        self._set_caption(tr("Coloured by feeder, as there is no flow. {cause}", cause=error))

    def _set_caption(self, text: str) -> None:
        self.caption.set_text(text)
        self.caption.setVisible(bool(text))

    def _go_to(self, element: Element) -> None:
        network, chosen = self._document.drawn, [element]
        if element.kind == "device":
            chosen = device_elements(network, network.devices.index[element.id])
        layout, element = self._layout(), chosen[0]
        row = element.row(network)
        if not (layout.shown_buses if element.kind == "bus" else layout.shown_branches)[row]:
            self.layers.switches["low_voltage"].trigger()
        self.canvas.selection.set(chosen, self)
        pitch_px = self._layout().pitch[0] * self.canvas.viewport.scale
        if pitch_px < READABLE_PITCH_PX / 1.5:
            self.canvas.zoom_to_selection(READABLE_PITCH_PX)
        self.canvas.setFocus()


def _ignore(error: Exception) -> None:
    """Ignore a flow that nobody asked for. A study that needs it says why there is none."""


def _kind_of(layout: Layout) -> tuple[bool, bool]:
    """Return a layout's kind. Layouts of one kind have their buses in about the same places."""
    return layout.schematic, layout.schematic and layout.folded is not None


def _solve(scene: Scene) -> "Flow":
    from core.powerflow.flow import solve_flow, with_holds

    network = scene.network
    _, load_kva, state = moment_of(network, scene.shown_state, scene.at, scene.load_factor)
    load_kva = load_kva * (1 - network.block_share * state.shed)
    if scene.isolation is not None:
        state = state.changed("source_on", scene.isolation.out_buses[network.sources.bus], False)
    return solve_flow(network, with_holds(network, state), load_kva)
