"""What every plot shares: the theme, a hint while it is empty, a legend, and export."""

from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGraphicsScene, QMenu, QStackedWidget, QWidget

from core.network.model import Floats
from core.text import number, tr
from reconfig_desktop.canvas.labels import label_font
from reconfig_desktop.canvas.symbols import translucent
from reconfig_desktop.widgets.basic import column, label, row
from reconfig_desktop.widgets.images import PNG_DENSITY, write_image
from reconfig_desktop.widgets.theme import PRINT, Theme, themes

EXPORT_SIZE = (900, 450)
DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)


class Axis(pg.AxisItem):
    """An axis that shows numbers in the user's language, or else `names` at whole positions."""

    names: Callable[[int], str] | None = None

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        """Give each level of ticks the finest spacing, and so the same number of decimals."""
        levels = super().tickValues(low, high, size)
        return [(levels[-1][0], values) for _, values in levels]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.names:
            return [self.names(round(v)) if abs(v - round(v)) < 1e-6 else "" for v in values]
        decimals = next(
            (d for d in range(9) if abs(round(spacing, d) - spacing) < spacing / 1e3), 9
        )
        return [number(value, decimals) for value in values]


class Plot(QFrame):
    """The base of plots.

    A subclass keeps its data, implements `draw`, and calls `redraw` when the data change.
    """

    #: The user asked to save this plot; the window asks where.
    export_requested = Signal(object)

    def __init__(self, title: str, x_label: str, y_label: str, hint: str) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.title, self.x_label, self.y_label = title, x_label, y_label
        self.has_data = False
        self._density = 1.0
        self._keys: list[tuple[str, Any]] = []
        self.view = pg.PlotWidget(
            axisItems={side: Axis(side, maxTickLength=3) for side in ("left", "bottom")},
            enableMenu=False,
        )
        # With Qt's default index of items, painting after frequent redraws crashes the process.
        self.view.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.view.setAntialiasing(True)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.item = self.view.getPlotItem()
        # This leaves room for the last number on the x axis.
        self.item.setContentsMargins(0, 4, 16, 0)
        self.item.showGrid(x=False, y=True, alpha=0.14)
        self.view.scene().sigMouseClicked.connect(self._clicked)
        self._legend = _Legend(self._keys)
        hint_label = label(hint, "veil", wrap=True)
        hint_label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedWidget()
        self._pages.addWidget(hint_label)
        self._pages.addWidget(self.view)
        heading = label(title, "strong")
        heading.setMinimumWidth(40)
        top = row(heading, self._legend)
        top.setContentsMargins(6, 2, 4, 0)
        top.setStretch(1, 1)
        box = column(top, margin=4, spacing=0)
        box.addWidget(self._pages, 1)
        self.setLayout(box)
        self.setMinimumSize(150, 120)
        themes().changed.connect(self._retheme)

    def draw(self, theme: Theme) -> None:
        """Add items to `self.item`, which is empty."""
        raise NotImplementedError

    def clicked(self, at: QPointF) -> None:
        """Handle a left click, given in the scene's pixels. `nearest` finds the point under it."""

    def redraw(self) -> None:
        self.has_data = True
        self._render(themes().current)
        self._pages.setCurrentIndex(int(self.isEnabled()))

    def clear(self) -> None:
        self.has_data = False
        self.item.clear()
        self._keys.clear()
        self._legend.update()
        self._pages.setCurrentIndex(0)

    def line(
        self, x: Any, y: Any, colour: str, name: str = "", dashes: int = 0, **details: Any
    ) -> pg.PlotDataItem:
        """Add a curve, with gaps at NaN. `dashes` is 0 for solid, 1 for dashed and 2 for dotted."""
        smooth = len(x) <= 1000
        pen = pg.mkPen(
            colour, width=1.6 * self._density if smooth else 1, style=DASHES[dashes % 4 * smooth]
        )
        if name:
            self.add_key(name, pen)
        return self.item.plot(x, y, pen=pen, connect="finite", antialias=smooth, **details)

    def add_key(self, name: str, pen: Any) -> None:
        """Add an entry to the legend."""
        self._keys.append((name, pen))

    def hold_range(self, values: Any, axis: str) -> None:
        """Show `values` along "x" or "y", with room for their symbols even if all are equal."""
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        margin = 0.16 * (high - low if high - low > 1e-6 * abs(high) else abs(high) or 6)
        self.item.setRange(**{f"{axis}Range": (low - margin, high + margin)}, padding=0)

    def nearest(self, at: QPointF, x: Floats, y: Floats, within_px: float = 14) -> int | None:
        """Return the index of the data point under a click, if there is one."""
        point = self.item.vb.mapSceneToView(at)
        across, up = self.item.vb.viewPixelSize()
        gaps = np.nan_to_num(np.hypot((x - point.x()) / across, (y - point.y()) / up), nan=np.inf)
        return int(gaps.argmin()) if len(gaps) and gaps.min() <= within_px else None

    def export(self, path: str | Path) -> None:
        """Write PNG or SVG, in the light colours of paper."""
        shown = self.item.geometry()
        width, height = EXPORT_SIZE
        area = QRectF(0, 0, width - 20, height - 50)

        def paint(painter: QPainter) -> None:
            painter.fillRect(QRectF(0, 0, width, height), QColor(PRINT.surface))
            painter.setFont(label_font(14, bold=True))
            painter.drawText(QPointF(16, 24), self.title)
            _paint_keys(painter, self._keys, width - 20, 20, PRINT)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.view.scene().render(painter, area.translated(10, 40), area)

        try:
            self.item.setGeometry(area)
            self._render(PRINT)
            self.item.layout.activate()
            self.view.scene().prepareForPaint()
            for item in self.view.scene().items():
                if hasattr(item, "setExportMode"):
                    item.setExportMode(True, {"antialias": True})
            write_image(path, width, height, paint)
        finally:
            self.item.setGeometry(shown)
            self._retheme()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.EnabledChange:  # A stale result is not plotted.
            self._pages.setCurrentIndex(int(self.has_data and self.isEnabled()))
            self._legend.setVisible(self.isEnabled())
        super().changeEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.has_data:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction(tr("Show all"), self.redraw)
            menu.addAction(tr("Export plot…"), lambda: self.export_requested.emit(self))
            menu.popup(event.globalPos())

    def _retheme(self) -> None:
        if self.has_data:
            self._render(themes().current)

    def _render(self, theme: Theme) -> None:
        # pyqtgraph's pens are in device pixels.
        self._density = PNG_DENSITY * 0.75 if theme is PRINT else self.devicePixelRatioF()
        self.item.clear()
        self._keys.clear()
        self.view.setBackground(theme.surface)
        for side, text in (("left", self.y_label), ("bottom", self.x_label)):
            axis = self.item.getAxis(side)
            axis.setPen(theme.border)
            axis.setTickPen(theme.muted)
            axis.setTextPen(theme.muted)
            axis.setStyle(tickFont=label_font(10), maxTickLevel=1, hideOverlappingLabels=False)
            axis.enableAutoSIPrefix(False)
            axis.setLabel(escape(text), **{"color": theme.muted, "font-size": "10px"})
        self.item.enableAutoRange()
        self.draw(theme)
        self._legend.update()

    def _clicked(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.has_data:
            self.clicked(event.scenePos())


def ring(theme: Theme) -> pg.ScatterPlotItem:
    """Return an item that draws a ring round the selected points."""
    pen = pg.mkPen(theme.accent, width=2)
    return pg.ScatterPlotItem(size=14, pen=pen, brush=translucent(theme.accent, 40))


def _paint_keys(
    painter: QPainter, keys: list[tuple[str, Any]], right: float, y: float, theme: Theme
) -> None:
    """Paint the legend from the right, and leave out the entries that do not fit."""
    painter.setFont(label_font(10))
    for name, pen in reversed(keys):
        right -= painter.fontMetrics().horizontalAdvance(name) + 26
        if right < -4:
            return
        painter.setPen(pen)
        painter.drawLine(QPointF(right + 5, y), QPointF(right + 21, y))
        painter.setPen(QColor(theme.muted))
        painter.drawText(QPointF(right + 25, y + 4), name)


class _Legend(QWidget):
    def __init__(self, keys: list[tuple[str, Any]]) -> None:
        super().__init__()
        self._keys = keys

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            _paint_keys(painter, self._keys, self.width(), self.height() / 2, themes().current)
