"""A menu or a mark belongs to the device that was meant."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QImage, QPainter
from PySide6.QtWidgets import QApplication, QMenu

from core.operations import records
from reconfig_desktop.canvas.symbols import paint_symbol
from reconfig_desktop.widgets.theme import LIGHT
from tests.switching.cases import two_feeders

SWITCHES = "id,branch,end,kind\nnear,a2,from,load_break\nfar,a2,to,load_break\ncb,a1,from,breaker"


def menu_title(operator, at=None):
    reasons = QContextMenuEvent.Reason
    reason, at = (reasons.Keyboard, QPoint()) if at is None else (reasons.Mouse, at)
    QApplication.sendEvent(operator.canvas, QContextMenuEvent(reason, at, at))
    menu = operator.dialog(QMenu)
    titles = [action.text() for action in menu.actions() if action.text().startswith("Switch")]
    menu.close()
    return titles


@pytest.mark.parametrize("name", ["near", "far"])
def test_the_menu_key_opens_the_menu_of_the_device_that_was_found(operator, window, name):
    operator.open(two_feeders(switches=SWITCHES))
    operator.qtbot.keyClicks(window.area.diagram.search, name)
    operator.qtbot.keyClick(window.area.diagram.search, Qt.Key.Key_Return)
    assert menu_title(operator) == [f"Switch {name}"]


def test_any_part_of_a_failed_marker_opens_its_own_menu(operator):
    study, canvas = operator.open(two_feeders(switches=SWITCHES)), operator.canvas
    study.operations.act(lambda room: records.mark_failed(room, "far"))
    canvas.zoom(0.35)
    (marks,) = (each for each in canvas.drawing.marks if each.symbol == "failed")
    centre = QPoint(*canvas.viewport.to_pixels(marks.xy)[0].round().astype(int).tolist())
    for offset in ((0, 0), (-6, -6), (0, 10), (0, -10)):
        assert menu_title(operator, centre + QPoint(*offset)) == ["Switch far"]
    assert menu_title(operator) == ["Switch far"]


@pytest.mark.parametrize("symbol", ["tagged", "locked", "failed"])
def test_a_devices_mark_surrounds_it(qapp, symbol):
    image = QImage(80, 80, QImage.Format.Format_Grayscale8)
    image.fill(255)
    with QPainter(image) as painter:
        paint_symbol(painter, symbol, LIGHT, 40, 40)
    inked = np.argwhere(np.frombuffer(image.bits(), np.uint8).reshape(80, 80) < 200) - 40
    assert (inked.min(axis=0) < -4).all() and (inked.max(axis=0) > 4).all()
    assert np.abs(inked[:, 0]).max() <= 13
