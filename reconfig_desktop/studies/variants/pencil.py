"""Adding a change by clicking the diagram."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from core.errors import InputError
from core.network.model import Floats
from core.network.schema import FUSE
from core.text import mark, tr
from core.variants.changes import Change, NewTie, Reconductor, RemoteSwitch
from core.variants.geometry import route_between
from core.variants.ties import tie_nodes
from reconfig_desktop.canvas.painter import paint_lines
from reconfig_desktop.canvas.tool import Hit, Tool
from reconfig_desktop.canvas.view import Canvas
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.widgets.basic import Segments
from reconfig_desktop.widgets.theme import themes

#: On a map, poles and switches are too small to hit, so a click takes the nearest within this.
BUS_HIT_PX, DEVICE_HIT_PX = 24.0, 10.0
#: By mode: its button, and what to click first and second.
_MODES = {
    "select": (mark("Select"), "", ""),
    "tie": (
        mark("New tie"),
        mark("Click the bus at which the new line starts."),
        mark("Click the bus at which it ends, where its open switch will stand."),
    ),
    "conductor": (
        mark("Reconductor"),
        mark("Click the bus at one end of the route."),
        mark("Click the bus at its other end."),
    ),
    "remote": (
        mark("Remote switch"),
        mark("Click a manual switch, or a line that is to get a new one."),
        "",
    ),
}


class Pencil(Tool):
    """`drawn` gets each change. `moved` is called when the caption or the first bus changes."""

    def __init__(
        self, canvas: Canvas, drawn: Callable[[Change], None], moved: Callable[[], None]
    ) -> None:
        self._canvas, self._drawn, self._moved = canvas, drawn, moved
        self.modes = Segments({key: tr(texts[0]) for key, texts in _MODES.items()})
        self.modes.chosen.connect(lambda _: self.lift())
        #: The bus that was clicked first.
        self.first: int | None = None
        self._pointer, self._refusal = (0.0, 0.0), ""

    @property
    def caption(self) -> str:
        text = _MODES[self.modes.value][1 if self.first is None else 2]
        return self._refusal or (tr(text) if text else "")

    def lift(self) -> None:
        self.first, self._refusal = None, ""
        self._moved()

    def press_key(self, key: Qt.Key) -> bool:
        if key != Qt.Key.Key_Escape or self.modes.value == "select":
            return False
        if self.first is None:
            self.modes.set_value("select")
        self.lift()
        return True

    def hover(self, hit: Hit) -> None:
        self._pointer = hit.x, hit.y
        if self.first is not None:
            self._canvas.update()

    def paint_overlay(self, painter: QPainter, viewport: Viewport) -> None:
        if self.first is not None and self.modes.value == "tie" and self._canvas.drawing:
            line = np.r_[self._canvas.drawing.layout.xy[self.first], self._pointer][None]
            theme = themes().current
            paint_lines(painter, viewport.to_pixels(line), "sketch", theme.island, 1.5, theme)

    def click(self, hit: Hit) -> None:
        self._pointer = hit.x, hit.y
        if self.modes.value == "remote":
            self._click_switch(hit)
        elif self.modes.value != "select" and (bus := self._bus(hit)) is not None:
            self._click_bus(bus)

    def _click_bus(self, bus: int) -> None:
        """A second bus that will not do is refused, and the first stays for another try."""
        assert self._canvas.drawing
        network, is_tie = self._canvas.drawing.scene.network, self.modes.value == "tie"
        if self.first in (None, bus):
            self.first, self._refusal = bus if self.first is None else None, ""
            self._moved()
            return
        assert self.first is not None
        try:
            (tie_nodes if is_tie else route_between)(network, self.first, bus)
        except InputError as error:
            self._refusal = str(error)
            self._moved()
            return
        start, end = network.buses.ids((self.first, bus))
        self.lift()
        self._drawn(NewTie(start, end) if is_tie else Reconductor("", (), start, end))

    def _click_switch(self, hit: Hit) -> None:
        drawing = self._canvas.drawing
        assert drawing
        network = drawing.scene.network
        devices, shown = network.devices, drawing.layout.shown_branches[network.devices.branch]
        is_manual = devices.real & ~devices.remote & (devices.kind != FUSE)
        xy, rows = drawing.device_points(is_manual & shown)
        device = hit.device
        if (device is None or not is_manual[device]) and (
            at := self._nearest(xy, hit, DEVICE_HIT_PX)
        ) is not None:
            device = int(rows[at])
        if device is not None:
            self._drawn(RemoteSwitch(devices.id[device]))
        elif hit.element and hit.element.kind == "branch":
            self._drawn(RemoteSwitch(hit.element.id))

    def _bus(self, hit: Hit) -> int | None:
        drawing = self._canvas.drawing
        assert drawing
        network = drawing.scene.network
        is_fit = drawing.layout.shown_buses & ~network.buses.internal
        if (bus := hit.row(network, "bus")) is not None and is_fit[bus]:
            return bus
        rows = np.flatnonzero(is_fit)
        at = self._nearest(drawing.layout.xy[rows], hit, BUS_HIT_PX)
        return None if at is None else int(rows[at])

    def _nearest(self, xy: Floats, hit: Hit, reach_px: float) -> int | None:
        gaps_px = np.hypot(*(xy - (hit.x, hit.y)).T) * self._canvas.viewport.scale
        return int(gaps_px.argmin()) if len(xy) and gaps_px.min() <= reach_px else None
