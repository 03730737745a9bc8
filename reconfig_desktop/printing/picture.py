"""The diagram as a picture for a notebook or a script. It needs no window and no display."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter
from PySide6.QtWidgets import QApplication

from core.network.model import Ints, Network
from core.text import joined
from reconfig_desktop.canvas.export import WIDEST_PITCH_PX, paint_diagram
from reconfig_desktop.canvas.labels import label_font
from reconfig_desktop.canvas.scene import Colouring, Heat, Layers, Scene
from reconfig_desktop.model.layout import Layout, lay_out
from reconfig_desktop.model.placing import layout_at, with_ties
from reconfig_desktop.model.views import view_of
from reconfig_desktop.printing.pdf import start_qt
from reconfig_desktop.widgets.images import image_bytes
from reconfig_desktop.widgets.theme import PRINT

WIDTH_PX, MARGIN_PX, LEGEND_PX = 1000, 10, 60
#: The least and the greatest height of the drawing itself.
HEIGHTS_PX = 200, 800
_WRAPPED = int(Qt.TextFlag.TextWordWrap)


def picture(
    suffix: str,
    network: Network,
    details: Mapping[str, Any],
    colouring: Colouring,
    around: Ints,
    schematic: bool | None,
    low_voltage: bool,
) -> tuple[bytes, int]:
    """Return the content of a .png or an .svg file, and its width. `details` are the scene's."""
    if QApplication.instance() is None:
        start_qt()
    heat = {"heat": Heat(**details["heat"])} if "heat" in details else {}
    scene, own = Scene(network, **{**details, **heat}), _own_layout(network)
    layout = view_of(own, own.schematic if schematic is None else schematic, not low_voltage)
    across, up = np.ptp(layout.xy[around] if len(around) else layout.xy, axis=0) + layout.pitch
    scale = min(WIDTH_PX / across, WIDEST_PITCH_PX / layout.pitch[0])
    title, font = joined([network.name, scene.caption.replace("\n", " ")], ": "), label_font(14)
    box = QRectF(MARGIN_PX, MARGIN_PX, WIDTH_PX - 2 * MARGIN_PX, HEIGHTS_PX[0])
    top = QFontMetricsF(font).boundingRect(box, _WRAPPED, title).height() + MARGIN_PX
    target = QRectF(0, top, WIDTH_PX, np.clip(scale * up + 80, *HEIGHTS_PX) + LEGEND_PX)

    def paint(painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, WIDTH_PX, top + 1), QColor(PRINT.surface))
        paint_diagram(
            painter,
            target,
            scene,
            layout,
            around=around,
            colouring=colouring,
            width_px=WIDTH_PX,
            layers=Layers(low_voltage=low_voltage),
        )
        painter.setFont(font)
        painter.setPen(QColor(PRINT.ink))
        painter.drawText(box, _WRAPPED, title)

    return image_bytes(suffix, WIDTH_PX, round(target.bottom()), paint), WIDTH_PX


def _own_layout(network: Network) -> Layout:
    """A one-line diagram stays as the user arranged it in the study file. A map follows x and y."""
    drawing = network.drawing
    if not (drawing.get("positions") and drawing["schematic"]):
        return lay_out(network)
    layout = layout_at(network, drawing["positions"], True)
    return with_ties(layout, drawing["ties"]) if drawing["ties"] else layout
