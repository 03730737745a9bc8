import gc

import numpy as np
import pytest
from PySide6.QtWidgets import QGraphicsScene

from core.formats.load import load_network
from reconfig_desktop.model.selection import Selection
from reconfig_desktop.plots.voltage import VoltagePlot


@pytest.fixture
def plot(qtbot):
    made = VoltagePlot(Selection(), "")
    qtbot.addWidget(made)
    made.resize(400, 260)
    made.show()
    return made


def show_drop(plot, network, drop_pu):
    plot.set_profiles(network, {"after": np.linspace(1, 1 - drop_pu, 33)}, 0.95, 1.05)
    plot.grab()


def test_redrawing_often_keeps_no_index_and_no_old_item(qapp, plot):
    """With Qt's index the crash comes only now and then, so the setting itself is checked."""
    network, scene, counts = load_network("baran-wu-33"), plot.view.scene(), set()
    assert scene.itemIndexMethod() == QGraphicsScene.ItemIndexMethod.NoIndex
    for drop_pu in np.random.default_rng(0).uniform(0.01, 0.3, 15):
        show_drop(plot, network, drop_pu)
        gc.collect(0)
        qapp.processEvents()
        counts.add(len(scene.items()))
    assert len(counts) == 1


def test_the_numbers_on_an_axis_have_the_same_decimals(plot):
    show_drop(plot, load_network("baran-wu-33"), 0.1)
    axis = plot.item.getAxis("left")
    levels = axis.tickValues(0.88, 1.06, 130)
    texts = [text for step, values in levels for text in axis.tickStrings(values, 1, step)]
    assert {"0.90", "0.95", "1.00"} <= set(texts)
