from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QTextDocument, QWheelEvent

from core.formats.load import load_network
from core.network.faults import Faults, isolate
from core.network.state import State
from reconfig_desktop.canvas.drawing import Drawing
from reconfig_desktop.canvas.export import export_diagram, paint_diagram
from reconfig_desktop.canvas.picking import pick, tooltip
from reconfig_desktop.canvas.scene import Heat, Scene
from reconfig_desktop.canvas.search import find
from reconfig_desktop.canvas.tool import Tool
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.model.layout import lay_out
from reconfig_desktop.model.selection import Element
from reconfig_desktop.widgets.theme import LIGHT, PRINT
from tests.support.networks import network_from_text

LEFT = Qt.MouseButton.LeftButton


def awkward_network():
    return network_from_text(
        buses="id,kv,p_kw,q_kvar\nSão José,10,0,0\n<b>,10,50,0\n=A1,10,50,0",
        branches="id,from_bus,to_bus,r_ohm,x_ohm\n1,São José,<b>,1,1\n2,<b>,=A1,1,1",
        sources="bus\nSão José",
        generators="id,bus,max_kva,grid_forming\ng,=A1,100,yes",
    )


def painted(scene, **details):
    image = QImage(900, 500, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        paint_diagram(painter, QRectF(image.rect()), scene, legend=False, **details)
    return np.frombuffer(image.constBits(), np.uint32).copy()


def count(pixels, colour):
    return int((pixels == QColor(colour).rgb()).sum())


@pytest.mark.parametrize("name", ["sections-53", "brazil-136", "sweden-533"])
def test_every_element_can_be_picked(name):
    network = load_network(name)
    layout = lay_out(network)
    drawing, viewport = (
        Drawing(Scene(network), layout, "feeder", LIGHT),
        Viewport(600, 400, scale=40),
    )
    for bus, at in zip(network.buses.id, viewport.to_pixels(layout.xy), strict=True):
        assert pick(drawing, viewport, *at) == Element("bus", bus)
    xy, rows = drawing.switch_points(np.ones(len(network.branches), bool))
    hits = zip(rows, viewport.to_pixels(xy), strict=True)
    found = {row for row, at in hits if pick(drawing, viewport, *at).row(network) == row}
    assert len(found) == len(network.branches)


def test_red_is_for_faults_alone_and_a_part_is_drawn_larger(qapp):
    network, faults = load_network("brazil-136"), Faults(("4",))
    assert count(painted(Scene(network)), PRINT.danger) == 0
    isolation = isolate(network, faults)
    state = State.normal(network).changed("closed", isolation.boundary, False)
    scene = Scene(network, state, faults=faults, isolation=isolation)
    whole, part = painted(scene), painted(scene, around=isolation.affected)
    assert count(whole, PRINT.danger) > 50
    assert count(part, PRINT.border) > 1.3 * count(whole, PRINT.border) > 0


def test_an_island_has_its_own_line(qapp):
    network = awkward_network()
    state = State.normal(network).changed("closed", 0, False)
    styles = lambda s: {x.style for x in Drawing(s, lay_out(network), "feeder", LIGHT).strokes}  # noqa: E731
    assert styles(Scene(network, state)) == {"open", "dark", "shade"}
    assert styles(Scene(network, state.changed("forming", 0, True))) == {"open", "island"}


def test_names_stay_text(qapp, tmp_path):
    network, page = awkward_network(), QTextDocument()
    page.setHtml(tooltip(Scene(network), Element("bus", "<b>")))
    assert "Bus <b>" in page.toPlainText() and "São José" in page.toPlainText()
    export_diagram(tmp_path / "diagram.svg", Scene(network))
    texts = {
        text.strip() for text in ElementTree.parse(tmp_path / "diagram.svg").getroot().itertext()
    }
    assert {"<b>", "=A1", "São José"} <= texts


def test_search_prefers_exact_ids():
    network = load_network("baran-wu-33")
    assert find(network, " 3")[:2] == [Element("bus", "3"), Element("branch", "3")]
    assert find(network, "Branch 37") == [Element("branch", "37")]
    assert find(network, "nowhere") == []


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(operator, qtbot, qapp):
    study, canvas, bus = operator.open("brazil-136"), operator.canvas, Element("bus", "50")
    at, scale, faults = canvas.position_of(bus), canvas.viewport.scale, study.situation.faults
    plain = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    qapp.sendEvent(canvas, QWheelEvent(at, at, QPoint(), QPoint(0, 240), *plain, False))
    assert canvas.viewport.scale > 1.4 * scale
    qtbot.mousePress(canvas, LEFT, pos=at.toPoint())
    qtbot.mouseMove(canvas, at.toPoint() + QPoint(40, 20))
    qtbot.mouseRelease(canvas, LEFT, pos=at.toPoint() + QPoint(40, 20))
    assert (canvas.position_of(bus) - at - QPointF(40, 20)).manhattanLength() < 0.01
    assert study.situation.faults == faults


def test_a_tool_can_drag_a_bus(operator, qtbot):
    document, canvas = operator.open("baran-wu-33").document, operator.canvas

    class Mover(Tool):
        def start_drag(self, hit):
            self.bus = hit.element.row(document.network)
            return True

        def drop(self, hit):
            document.set_layout(document.layout.moved(self.bus, (hit.x, hit.y)))

    canvas.tool, bus = Mover(), Element("bus", "18")
    start = canvas.position_of(bus).toPoint()
    qtbot.mousePress(canvas, LEFT, pos=start)
    qtbot.mouseMove(canvas, start - QPoint(0, 50))
    qtbot.mouseRelease(canvas, LEFT, pos=start - QPoint(0, 50))
    assert canvas.position_of(bus).toPoint() == start - QPoint(0, 50)


def test_colouring_by_voltage_solves_the_flow_and_a_heat_map_takes_over(operator):
    study, diagram = operator.open("baran-wu-33", "flow"), operator.window.area.diagram
    diagram.set_colouring("voltage")
    operator.wait()
    drawing = operator.canvas.drawing
    assert drawing.scene.flow.v_min_pu == pytest.approx(0.91309, abs=1e-5)
    assert drawing.colours.bus[17] > drawing.colours.bus[5] > drawing.colours.bus[1]
    diagram.set_scene(study.base_scene(heat=Heat("Lost (kVA)", np.arange(33.0))))
    assert operator.canvas.drawing.colours.bus[[0, 32]].tolist() == [0, len(LIGHT.ramp) - 1]
    assert "Lost (kVA): 32" in tooltip(diagram.scene, Element("bus", "33"))


def test_the_glow_follows_the_selection(operator):
    study, canvas = operator.open("baran-wu-33", "flow"), operator.canvas
    pictures = []
    for name in ("10", "20", "10"):
        study.selection.set([Element("bus", name)])
        pictures.append(canvas.grab().toImage())
    assert pictures[0] == pictures[2] != pictures[1]
