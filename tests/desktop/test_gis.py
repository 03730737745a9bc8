"""The window asks about GIS layers once, remembers, and writes a GeoPackage."""

import pytest
from PySide6.QtCore import QCoreApplication, Qt

pytest.importorskip("pyogrio")

from core.formats.load import load_network
from reconfig_desktop.shell.gis.dialog import LayersDialog
from reconfig_desktop.shell.import_dialog import ImportDialog
from tests.formats.gis.support import two_feeders, write_layers
from tests.formats.gis.test_files import brazilian
from tests.formats.gis.test_joining import check_two_feeders


def answer(operator, key, text):
    """Type in a question's box, or pick from its list with the mouse."""
    box, qtbot = operator.dialog(LayersDialog).boxes[key], operator.qtbot
    if box.isEditable():
        box.lineEdit().selectAll()
        qtbot.keyClicks(box, text)
        qtbot.keyClick(box, Qt.Key.Key_Return)
    else:
        box.showPopup()
        view = box.view()
        view.scrollTo(index := box.model().index(box.findText(text), 0))
        qtbot.mouseClick(
            view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center()
        )
    QCoreApplication.processEvents()


def start(operator, path):
    operator.window.opener.open(path)
    operator.wait()
    return operator.dialog(LayersDialog)


def test_layers_are_asked_about_once_and_next_years_open_alike(operator, tmp_path):
    dialog = start(operator, write_layers(tmp_path / "2026.gpkg", brazilian()))
    assert not dialog.go.isEnabled() and "Chaves.state.A" in dialog.boxes
    answer(operator, "Chaves.kind.SC", "Load-break switch")
    answer(operator, "Rede_MT.conductor_type", "BITOLA")
    answer(operator, "conductor.4 CA", "thick")
    assert not dialog.go.isEnabled()
    answer(operator, "conductor.4 CA", "1.5 0.45 130")
    operator.press(dialog.go)
    operator.wait()
    document = operator.window.context.document
    check_two_feeders(document.network)
    ohms = document.network.branches.r_ohm.sum()

    operator.press(operator.dialog(ImportDialog).again)
    answer(operator, "conductor.4 CA", "2.5 0.45 130")
    operator.press(operator.dialog(LayersDialog).go)
    operator.wait()
    assert document.network.branches.r_ohm.sum() == pytest.approx(ohms + 0.4)
    operator.dialog(ImportDialog).accept()

    newer = brazilian()
    newer["Cargas"][0]["MW"] = 0.3
    assert not start(operator, write_layers(tmp_path / "2027.gpkg", newer))
    assert document.network.buses.p_kw.sum() == 900
    operator.dialog(ImportDialog).accept()
    operator.export(tmp_path / "out.gpkg", "to_gpkg")
    check_two_feeders(load_network(tmp_path / "out.gpkg"))

    newer["Chaves"][0]["POS_NORM"] = "X"  # A new value is never guessed.
    dialog = start(operator, write_layers(tmp_path / "2028.gpkg", newer))
    assert [entry.question.key for entry in dialog.form.pending] == ["Chaves.state.X"]
    dialog.reject()


def test_an_answer_that_fails_can_be_changed(operator, tmp_path):
    layers = two_feeders()
    del layers["sources"]
    start(operator, write_layers(tmp_path / "n.gpkg", layers))
    answer(operator, "lines.kv", "13.8")
    answer(operator, "sources", "nowhere")
    operator.press(operator.dialog(LayersDialog).go)
    operator.wait()
    assert "'nowhere' is no node" in operator.dialog(LayersDialog).verdict.text
    answer(operator, "sources", "BW, e1")
    operator.press(operator.dialog(LayersDialog).go)
    operator.wait()
    assert len(operator.window.context.document.network.sources) == 2
