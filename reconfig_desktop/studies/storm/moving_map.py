"""The map that moves with a clock: its slider, its scene, and the crews painted over it."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QToolButton, QWidget

from core.network.model import Network
from core.operations.storm_record import place_of
from core.reports.storm import StormReport
from core.reports.storm_crews import damage_by_id
from core.storms.result import Moment
from core.text import joined, number, tr
from reconfig_desktop.canvas.drawing import Drawing
from reconfig_desktop.canvas.labels import label_font
from reconfig_desktop.canvas.scene import Pin, Scene
from reconfig_desktop.canvas.symbols import SYMBOLS, paint_symbol
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.model.selection import Element
from reconfig_desktop.widgets.basic import icon_button, row, text_px, with_role
from reconfig_desktop.widgets.icons import set_icon
from reconfig_desktop.widgets.time_bar import TimeBar

#: A whole storm plays in this many frames, each of which lasts this long.
FRAMES, FRAME_MS = 300, 100
#: More damaged places than this have no labels, which would hide the network.
MOST_LABELLED = 15
#: The first lie on top, and get the room for their labels.
_PINS = ("repairing", "damage", "repaired")


class ClockBar(QWidget):
    #: The clock shows another minute.
    moved = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self._first = 0.0
        self.play, self.bar = icon_button("run", tr("Play")), TimeBar()
        self.bar.slider.setMinimumWidth(text_px(115))
        self._timer = QTimer(self, interval=FRAME_MS)
        #: In an incident. While it is down, the map shows the real state and not the schedule.
        self.now = with_role(QToolButton(), "segment")
        self.now.setText(tr("Now"))
        self.now.setCheckable(True)
        self.now.hide()
        self.setLayout(row(self.now, self.play, self.bar, spacing=2))
        self.bar.moved.connect(lambda: self.now.setChecked(False))
        self.play.clicked.connect(lambda: self.set_playing(not self._timer.isActive()))
        self.bar.slider.sliderPressed.connect(lambda: self.set_playing(False))
        self.bar.moved.connect(lambda at: self.moved.emit(self._first + at))
        self._timer.timeout.connect(self._advance)
        self.set_report(None)

    @property
    def minute(self) -> float:
        return self._first + self.bar.slider.value()

    @property
    def shows_now(self) -> bool:
        return self.now.isChecked()

    def set_report(self, report: StormReport | None) -> None:
        """An interim result has no steps to play."""
        self.set_playing(False)
        for part in (self.play, self.bar):
            part.setVisible(report is not None)
            part.setEnabled(report is not None and not report.is_interim)
        if report:
            self._first = first = report.problem.now_minute
            minutes, short = math.ceil(report.end_minute - first), report.clock.short
            widths = (self.fontMetrics().horizontalAdvance(short(first + m)) for m in (0, minutes))
            self.bar.time.setMinimumWidth(round(1.2 * max(widths)))
            self.bar.set_rows(minutes + 1, lambda at: short(first + at))

    def go_to(self, minute: float) -> None:
        if self.bar.isEnabled():
            self.set_playing(False)
            self.bar.slider.setValue(math.ceil(minute - self._first - 1e-6))

    def set_playing(self, is_playing: bool) -> None:
        slider = self.bar.slider
        if is_playing and slider.value() == slider.maximum():
            slider.setValue(0)
        self._timer.start() if is_playing else self._timer.stop()
        set_icon(self.play, "stop" if is_playing else "run")
        self.play.setToolTip(tr("Pause") if is_playing else tr("Play"))

    def _advance(self) -> None:
        slider = self.bar.slider
        slider.setValue(slider.value() + math.ceil(slider.maximum() / FRAMES))
        if slider.value() == slider.maximum() or not self.isVisible():
            self.set_playing(False)


def damage_pins(network: Network, places: Iterable[tuple[str, Element, str]]) -> list[Pin]:
    """Each of the `places` is a symbol, where it is, and its label."""
    found = [
        Pin(symbol, row + len(network.buses) * (place.kind == "branch"), text)
        for symbol, place, text in places
        if (row := place.row(network)) is not None
    ]
    is_crowded = sum(pin.symbol != "repaired" for pin in found) > MOST_LABELLED
    found = [p._replace(label="") if is_crowded or p.symbol == "repaired" else p for p in found]
    return sorted(found, key=lambda pin: _PINS.index(pin.symbol))


def legend_of(scene: Scene, has_generators: bool) -> list[str]:
    """Return a storm's own symbols, and those of what must not be touched."""
    guards = {"tagged": scene.tagged, "locked": scene.locked, "failed": scene.failed}
    guards |= {"earth": scene.earthed, "mobile": [True] * has_generators}
    return [
        "damage",
        "repairing",
        "repaired",
        "crew",
        *(name for name, rows in guards.items() if np.any(rows)),
    ]


def scene_at(base: Scene, report: StormReport, moment: Moment) -> Scene:
    """`base` has what must not be touched at present."""
    symbols = dict.fromkeys(moment.waiting, "damage")
    symbols |= dict.fromkeys(moment.under_repair, "repairing")
    places = [
        (symbols.get(name, "repaired"), Element(*place_of(damage)), name)
        for name, damage in damage_by_id(report).items()
    ]
    network, off = report.network, float(report.customers @ moment.off)
    caption = [
        tr("Customers off: {count}.", count=number(off)),
        tr("Waiting for a crew: {count}.", count=number(len(moment.waiting))),
        tr("Under repair: {count}.", count=number(len(moment.under_repair))),
    ]
    return replace(
        base,
        network=network,
        state=moment.state,
        moved=(),
        pins=damage_pins(network, places),
        legend=legend_of(base, bool(moment.generators)),
        caption=joined([tr("As scheduled, not as it stands."), *caption]),
    )


def paint_travellers(
    painter: QPainter, drawing: Drawing, viewport: Viewport, report: StormReport, moment: Moment
) -> None:
    """Each stands beside its place, on a stalk. One on the road has a line to where it is going."""
    theme, network, damage = drawing.theme, report.network, damage_by_id(report)
    index, standing = network.buses.index, Counter[object]()
    travellers = [(str(at), True, where) for at, where in enumerate(moment.crews, 1)]
    travellers += [(name, False, where) for name, where in moment.generators.items()]
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setFont(label_font(10, bold=True))
    for name, is_crew, where in travellers:
        if where.from_bus not in index or where.bus not in index:
            continue
        start, end = viewport.to_pixels(
            drawing.layout.xy[[index[where.from_bus], index[where.bus]]]
        )
        if (
            where.doing == "repair"
            and (row := network.branches.index.get(damage[where.id].branch)) is not None
        ):
            start = end = viewport.to_pixels(drawing.layout.anchors[[row]])[0]
        at = QPointF(*(start + where.share * (end - start)).tolist())
        colour = QColor(theme.accent if is_crew else theme.island)
        if where.doing == "travel":
            painter.setPen(QPen(colour, 1.3, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(at, QPointF(*end.tolist())))
        elif where.doing == "supply":  # It stands on the symbol of its island's source.
            at += QPointF(*SYMBOLS["forming"].centre)
        else:  # Those at one place stand round it, in rings.
            ring, seat = divmod(standing[spot := at.toPoint().toTuple()], 7)
            standing[spot] += 1
            angle, radius = np.radians(45 - 51.4 * seat), 21 + 19 * ring
            stalk = QLineF(at, at + QPointF(radius * math.cos(angle), -radius * math.sin(angle)))
            painter.setPen(QPen(colour, 1.0))
            painter.drawLine(QLineF(stalk.pointAt(9 / radius), at := stalk.p2()))
        if not is_crew:
            paint_symbol(painter, "mobile", theme, at.x(), at.y())
            continue
        is_idle = where.doing == "wait"
        painter.setPen(QPen(colour if is_idle else QColor(theme.surface), 1.3))
        painter.setBrush(QColor(theme.surface) if is_idle else colour)
        painter.drawEllipse(at, 8.5, 8.5)
        painter.setPen(colour if is_idle else QColor(theme.on_accent))
        box = QRectF(at.x() - 12, at.y() - 9, 24, 18)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)
